//! Warnings about names that nothing defines. Such a name is an error only if it is reached.

use super::environment::TopLevel;
use super::{Expander, code};
use crate::diagnostic::Diagnostic;
use crate::name::{ModuleId, Name};
use crate::source::Span;
use rustc_hash::FxHashSet;

/// A search for a near name looks at every name in scope, so only the first few warnings get one.
const MOST_SUGGESTIONS: usize = 40;
const MOST_LOCALS_SEARCHED: usize = 32;

/// A use of a name that was unbound when it was expanded.
pub struct Mention {
    variable: TopLevel,
    span: Span,
    /// The innermost local names at that place.
    locals: Vec<Name>,
}

impl Expander<'_, '_> {
    /// Gives back `variable`, which is reported in the end unless it is defined by then.
    pub(super) fn unbound_variable(&mut self, variable: TopLevel, span: Span) -> TopLevel {
        if self.job.warnings {
            let locals = self.locals.names().iter().rev().take(MOST_LOCALS_SEARCHED);
            self.unbound.push(Mention { variable, span, locals: locals.copied().collect() });
        }
        variable
    }

    pub(super) fn report_unbound(&mut self) {
        let mut mentions = std::mem::take(&mut self.unbound);
        mentions.sort_by_key(|mention| mention.span.start);
        let mut reported = FxHashSet::default();
        for mention in mentions {
            let TopLevel { module, name, .. } = mention.variable;
            if self.world.binding(module, name).is_some_and(|binding| self.is_variable(binding))
                || self.libraries.incomplete.contains(&module)
                || self.is_defined(&self.world.link_name(mention.variable))
                || !reported.insert(mention.variable)
            {
                continue;
            }
            let suggest = reported.len() <= MOST_SUGGESTIONS && !self.globals.reach.load;
            let warning = self.unbound_warning(&mention, suggest);
            // Where more definitions may come, only a likely slip is worth a word.
            let may_be_defined_later = self.job.is_defined.is_some() || self.globals.reach.load;
            if !(may_be_defined_later && warning.help.is_empty()) {
                self.report(warning);
            }
        }
    }

    fn unbound_warning(&self, mention: &Mention, suggest: bool) -> Diagnostic {
        let TopLevel { module, name, .. } = mention.variable;
        let spelling = self.spelling(name);
        let warning = |problem: &str| {
            Diagnostic::warning(code::UNBOUND, mention.span, format!("`{spelling}` {problem}"))
        };
        if module == ModuleId::SYSTEM {
            return warning("is used by the bundled library, but this host does not provide it");
        }
        if self.world.binding(module, name).is_some() {
            return warning("is used here before it is defined as a macro")
                .help("move the definition of the macro above this form");
        }
        if let Some(library) = self.exporter(name, module) {
            return warning(&format!("is not imported: it is in the library {library}"))
                .help(format!("add `(import {library})`"));
        }
        if !suggest {
            return warning("is not defined");
        }
        let locals = mention.locals.iter().map(|&local| self.spelling(local));
        warning("is not defined").suggest(spelling, locals.chain(self.world.visible_names(module)))
    }

    /// A library that `module` could import `name` from.
    fn exporter(&self, name: Name, module: ModuleId) -> Option<&str> {
        if !self.world.fallback(module).dialect.is_empty() {
            return None;
        }
        let mut users = self.world.libraries().iter();
        let user = users.find(|(_, library)| library.exports.contains_key(&name));
        user.map(|(title, _)| title.as_str())
            .or_else(|| self.world.system.exporter(self.spelling(name)))
    }
}
