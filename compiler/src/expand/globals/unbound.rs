//! Warnings about names that nothing defines. Such a name is an error only if it is reached.
//!
//! If it starts a form, it may be a macro that is missing. Its operands are then no expressions, and
//! what is wrong with them as expressions is not reported.

use super::Linker;
use crate::diagnostic::{Diagnostic, Severity};
use crate::expand::code;
use crate::expand::environment::{Environment, TopLevel};
use crate::expand::shape::{identifier, split};
use crate::name::{ModuleId, Name};
use crate::source::Span;
use crate::syntax::Syntax;
use rustc_hash::{FxHashMap, FxHashSet};

/// A search for a near name looks at every name in scope, so only the first few warnings get one.
const MOST_SUGGESTIONS: usize = 40;
const MOST_LOCALS_SEARCHED: usize = 32;

/// How the names of macros tend to start.
const KEYWORD_STARTS: [&str; 8] = ["def", "let", "with-", "for/", "match", "case", "do-", "lambda"];

/// A use of a name that was unbound when it was expanded.
struct Mention {
    variable: TopLevel,
    span: Span,
    /// The innermost local names at that place.
    locals: Vec<Name>,
    /// The form that it starts, and the first name after it.
    form: Option<(Span, Option<Name>)>,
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
        let is_placed = span != Span::NONE || env.phase == 0 || variable.module == ModuleId::SYSTEM;
        if self.is_wanted && is_placed {
            let locals = env.locals.names().iter().rev().take(MOST_LOCALS_SEARCHED);
            let locals = locals.copied().collect();
            self.mentions.push(Mention { variable, span, locals, form: None });
        }
        variable
    }

    /// Says that the name that was noted last starts this form.
    pub fn note_form(&mut self, form: Syntax<'_>) {
        let &[operator, mut subject, ..] = split(form).0 else { return };
        subject = split(subject).0.first().copied().unwrap_or(subject);
        if let Some(mention) = self.mentions.last_mut().filter(|last| last.span == operator.span) {
            mention.form = Some((form.span, identifier(subject)));
        }
    }

    pub fn count(&self) -> usize {
        self.mentions.len()
    }

    /// Forgets all but the first `count` uses.
    pub fn truncate(&mut self, count: usize) {
        self.mentions.truncate(count);
    }

    pub fn excuse(&mut self, module: ModuleId) {
        self.excused.insert(module);
    }

    pub fn is_excused(&self, module: ModuleId) -> bool {
        self.excused.contains(&module)
    }
}

/// What is known of an unbound name from all its mentions.
#[derive(Default)]
struct Verdict {
    is_macro: bool,
    /// Whether its operands had errors, for which it now answers.
    hides_errors: bool,
}

/// Whether `error` is what the patterns or the body of a macro's use give when read as expressions.
fn is_misreading(error: &Diagnostic) -> bool {
    error.code == code::MISPLACED
        || error.code == code::MALFORMED && error.message.contains("a call")
}

fn is_within(inner: Span, outer: Span) -> bool {
    outer.start < inner.start && inner.end <= outer.end
}

impl Linker<'_, '_, '_> {
    pub fn report_unbound(&mut self) {
        let mut mentions = std::mem::take(&mut self.globals.unbound.mentions);
        mentions.retain(|mention| self.is_still_unbound(mention.variable));
        mentions.sort_by_key(|mention| mention.span.start);
        let mut verdicts = self.find_missing_macros(&mut mentions);
        let loads = self.globals.reach.blind_loads > 0;
        let mut suggestions = MOST_SUGGESTIONS;
        for mention in mentions {
            let Some(verdict) = verdicts.remove(&mention.variable) else { continue };
            // A check runs nothing, so it need not refuse what a loaded file may give a meaning.
            let is_error = verdict.hides_errors && !(loads && self.job.follows_loads);
            if self.globals.unbound.is_excused(mention.variable.module) {
                continue;
            }
            suggestions = suggestions.saturating_sub(1);
            let mut warning = self.unbound_warning(&mention, suggestions > 0 && !loads);
            // Where more definitions may come, only a likely slip is worth a word.
            if (self.job.is_defined.is_some() || loads) && warning.help.is_empty() && !is_error {
                continue;
            }
            if verdict.is_macro {
                warning =
                    warning.with_note("it seems to be a macro, so its operands were not checked");
            }
            warning.severity = if is_error { Severity::Error } else { Severity::Warning };
            self.cx.report(warning);
        }
    }

    fn is_still_unbound(&self, variable @ TopLevel { module, name, .. }: TopLevel) -> bool {
        let env = &self.cx.env;
        !(env.world.binding(module, name).is_some_and(|binding| env.is_variable(binding))
            || env.claims.contains((module, name))
            || self.job.has_defined(&env.world.link_name(variable)))
    }

    /// Drops the `mentions` and the diagnostics that stand among the operands of a missing macro,
    /// and the mentions of what such a macro may have defined.
    fn find_missing_macros(&mut self, mentions: &mut Vec<Mention>) -> FxHashMap<TopLevel, Verdict> {
        let mut verdicts = FxHashMap::<TopLevel, Verdict>::default();
        let (mut forms, mut defined) = (Vec::<Span>::new(), Vec::new());
        let mut errors = Vec::from_iter(
            self.cx
                .diagnostics
                .iter()
                .filter(|each| is_misreading(each))
                .map(|each| each.primary.span),
        );
        errors.sort_by_key(|span| span.start);
        for mention in mentions.iter() {
            if forms.last().is_some_and(|&form| is_within(mention.span, form)) {
                continue;
            }
            let verdict = verdicts.entry(mention.variable).or_default();
            let Some((form, subject)) = mention.form else { continue };
            let next_error = errors.get(errors.partition_point(|span| span.start <= form.start));
            let has_errors = next_error.is_some_and(|&span| is_within(span, form));
            let spelling = self.cx.spelling(mention.variable.name);
            if has_errors || self.seems_macro(mention.variable) {
                forms.push(form);
                (verdict.is_macro, verdict.hides_errors) =
                    (true, verdict.hides_errors || has_errors);
                let defines = spelling.starts_with("def") && defined.len() < 1000;
                defined.extend(
                    subject.filter(|_| defines).map(|name| self.cx.spelling(name).to_owned()),
                );
            }
        }
        let is_hidden = |span: Span| {
            let before = &forms[..forms.partition_point(|form| form.start < span.start)];
            before.last().is_some_and(|&form| is_within(span, form))
        };
        mentions.retain(|mention| {
            let spelling = self.cx.spelling(mention.variable.name);
            // `(define-struct point ...)` may define `make-point` and `point-x`.
            let is_made =
                |name: &String| spelling == name || name.len() > 2 && spelling.contains(name);
            let starts_form = mention.form.is_some_and(|(form, _)| {
                forms.binary_search_by_key(&form.start, |each| each.start).is_ok()
            });
            starts_form || !(is_hidden(mention.span) || defined.iter().any(is_made))
        });
        self.cx.diagnostics.retain(|each| {
            !is_hidden(each.primary.span) || each.is_error() && !is_misreading(each)
        });
        verdicts
    }

    fn seems_macro(&self, TopLevel { module, name, .. }: TopLevel) -> bool {
        let (spelling, world) = (self.cx.spelling(name), &self.cx.env.world);
        let is_bundled_keyword =
            world.system.find(spelling).is_some_and(|id| !world.system.is_variable(id));
        self.globals.unbound.is_excused(module)
            || world.binding(module, name).is_some()
            || is_bundled_keyword
            || KEYWORD_STARTS.iter().any(|start| spelling.starts_with(start))
    }

    fn with_suggestion(&self, warning: Diagnostic, mention: &Mention) -> Diagnostic {
        let TopLevel { module, name, .. } = mention.variable;
        let locals = mention.locals.iter().map(|&local| self.cx.spelling(local));
        warning
            .suggest(self.cx.spelling(name), locals.chain(self.cx.env.world.visible_names(module)))
    }

    fn unbound_warning(&self, mention: &Mention, suggest: bool) -> Diagnostic {
        let TopLevel { module, name, .. } = mention.variable;
        let (spelling, world) = (self.cx.spelling(name), &self.cx.env.world);
        let warning = |problem: &str| {
            Diagnostic::warning(code::UNBOUND, mention.span, format!("`{spelling}` {problem}"))
        };
        if module == ModuleId::SYSTEM {
            return warning("is used by the bundled library, but this host does not provide it");
        }
        if world.binding(module, name).is_some() {
            return warning("is used here before it is defined as a macro")
                .help("move the definition of the macro above this form");
        }
        let exporter = self.exporter(name, module);
        // Among so many bundled names, one that the default environment lacks may well be a slip.
        let is_sure = |library: &&str| {
            !world.fallback(module).default || world.libraries().contains_key(*library)
        };
        if let Some(library) = exporter.filter(is_sure) {
            return warning(&format!("is not imported: it is in the library {library}"))
                .help(format!("add `(import {library})`"));
        }
        if !suggest {
            return warning("is not defined");
        }
        let warning = self.with_suggestion(warning("is not defined"), mention);
        // A program that opens with an import sees nothing else, unless it asks for it.
        let kept = if self.job.is_defined.is_some() { "" } else { "(microlisp) " };
        match exporter.filter(|_| world.system.find_public(spelling).is_none()) {
            Some(library) => {
                warning.help(format!("the library {library} has one: `(import {kept}{library})`"))
            }
            None => warning,
        }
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
