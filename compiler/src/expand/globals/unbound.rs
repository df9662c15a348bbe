//! Warnings about names that nothing defines. Such a name is an error only if it is reached.

use super::Linker;
use crate::diagnostic::Diagnostic;
use crate::expand::code;
use crate::expand::environment::{Environment, TopLevel};
use crate::name::{ModuleId, Name};
use crate::source::Span;
use rustc_hash::FxHashSet;

/// A search for a near name looks at every name in scope, so only the first few warnings get one.
const MOST_SUGGESTIONS: usize = 40;
const MOST_LOCALS_SEARCHED: usize = 32;

/// A use of a name that was unbound when it was expanded.
struct Mention {
    variable: TopLevel,
    span: Span,
    /// The innermost local names at that place.
    locals: Vec<Name>,
}

#[derive(Default)]
pub struct Unbound {
    /// Whether anyone will read the warnings.
    is_wanted: bool,
    mentions: Vec<Mention>,
    /// The top levels in which an import failed, so that unbound names are to be expected.
    excused: FxHashSet<ModuleId>,
}

impl Unbound {
    pub fn new(is_wanted: bool) -> Self {
        Unbound { is_wanted, ..Unbound::default() }
    }

    /// Gives back `variable`, which is reported in the end unless it is defined by then.
    pub fn note(&mut self, variable: TopLevel, span: Span, env: &Environment<'_>) -> TopLevel {
        // A definition that is expanded again for a transformer may have lost its spans.
        if self.is_wanted
            && (span != Span::NONE || env.phase == 0 || variable.module == ModuleId::SYSTEM)
        {
            let locals = env.locals.names().iter().rev().take(MOST_LOCALS_SEARCHED);
            self.mentions.push(Mention { variable, span, locals: locals.copied().collect() });
        }
        variable
    }

    pub fn excuse(&mut self, module: ModuleId) {
        self.excused.insert(module);
    }

    pub fn is_excused(&self, module: ModuleId) -> bool {
        self.excused.contains(&module)
    }
}

impl Linker<'_, '_, '_> {
    pub fn report_unbound(&mut self) {
        let mut mentions = std::mem::take(&mut self.globals.unbound.mentions);
        mentions.sort_by_key(|mention| mention.span.start);
        let loads = self.globals.reach.blind_loads > 0;
        let mut reported = FxHashSet::default();
        for mention in mentions {
            let TopLevel { module, name, .. } = mention.variable;
            if self
                .cx
                .env
                .world
                .binding(module, name)
                .is_some_and(|binding| self.cx.env.is_variable(binding))
                || self.globals.unbound.is_excused(module)
                || self.cx.env.claims.contains((module, name))
                || self.job.has_defined(&self.cx.env.world.link_name(mention.variable))
                || !reported.insert(mention.variable)
            {
                continue;
            }
            let suggest = reported.len() <= MOST_SUGGESTIONS && !loads;
            let warning = self.unbound_warning(&mention, suggest);
            // Where more definitions may come, only a likely slip is worth a word.
            let may_be_defined_later = self.job.is_defined.is_some() || loads;
            if !(may_be_defined_later && warning.help.is_empty()) {
                self.cx.report(warning);
            }
        }
    }

    fn unbound_warning(&self, mention: &Mention, suggest: bool) -> Diagnostic {
        let TopLevel { module, name, .. } = mention.variable;
        let spelling = self.cx.spelling(name);
        let warning = |problem: &str| {
            Diagnostic::warning(code::UNBOUND, mention.span, format!("`{spelling}` {problem}"))
        };
        if module == ModuleId::SYSTEM {
            return warning("is used by the bundled library, but this host does not provide it");
        }
        if self.cx.env.world.binding(module, name).is_some() {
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
        let locals = mention.locals.iter().map(|&local| self.cx.spelling(local));
        warning("is not defined")
            .suggest(spelling, locals.chain(self.cx.env.world.visible_names(module)))
    }

    /// A library that `module` could import `name` from.
    fn exporter(&self, name: Name, module: ModuleId) -> Option<&str> {
        if !self.cx.env.world.fallback(module).dialect.is_empty() {
            return None;
        }
        let mut users = self.cx.env.world.libraries().iter();
        let user = users.find(|(_, library)| library.exports.contains_key(&name));
        user.map(|(title, _)| title.as_str())
            .or_else(|| self.cx.env.world.system.exporter(self.cx.spelling(name)))
    }
}
