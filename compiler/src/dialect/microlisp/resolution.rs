//! What a name means where it stands, and the errors for a name in the wrong role.

use super::session::Operands;
use super::vocabulary::{self, BUILTINS, Builtin};
use super::{Checker, Global, Kind, Local, Role};
use crate::diagnostic::Diagnostic;
use crate::dialect::rewrite::name_of;
use crate::dialect::scopes::Mark;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};

#[derive(Clone, Copy)]
pub(super) enum Meaning<'a> {
    Local(Local),
    Global(Global<'a>),
    Builtin(Builtin),
    /// Defined, but wrongly.
    Faulty,
    Unknown,
}

impl Meaning<'_> {
    /// What it is, with its article.
    pub fn noun(self) -> &'static str {
        match self {
            Meaning::Local(Local { role: Role::Parameter, .. }) => "a parameter",
            Meaning::Local(_) => "a local variable",
            Meaning::Global(Global { kind: Kind::Variable, .. }) => "a variable",
            Meaning::Builtin(Builtin::Constant(_)) => "a constant",
            Meaning::Builtin(Builtin::Keyword(_)) => "a keyword",
            _ => "a procedure",
        }
    }

    /// Where the program defines it.
    pub fn span(self) -> Span {
        match self {
            Meaning::Local(Local { span, .. }) | Meaning::Global(Global { span, .. }) => span,
            _ => Span::NONE,
        }
    }
}

impl<'a> Checker<'a, '_, '_> {
    /// Looks `name` up, and counts that as a use.
    pub(super) fn resolve(&mut self, name: Name) -> Meaning<'a> {
        if let Some(local) = self.locals.get_mut(name) {
            local.is_used = true;
            return if local.role == Role::Faulty {
                Meaning::Faulty
            } else {
                Meaning::Local(*local)
            };
        }
        if let Some(global) = self.globals.get_mut(&name) {
            // A procedure that only calls itself is still unused.
            global.is_used |= global.form != Some(self.uses.len() - 1);
        }
        self.global_meaning(name)
    }

    fn global_meaning(&self, name: Name) -> Meaning<'a> {
        match self.globals.get(&name) {
            Some(Global { kind: Kind::Faulty, .. }) => {
                match vocabulary::builtin(self.spelling(name)) {
                    Some(keyword @ Builtin::Keyword(_)) => Meaning::Builtin(keyword),
                    _ => Meaning::Faulty,
                }
            }
            Some(&global) => Meaning::Global(global),
            None => vocabulary::builtin(self.spelling(name))
                .map(Meaning::Builtin)
                .or_else(|| self.recall(name).map(Meaning::Global))
                .unwrap_or(Meaning::Unknown),
        }
    }

    pub(super) fn note_use(&mut self, name: Name, operands: Option<Operands>) {
        if let Some(uses) = self.uses.last_mut() {
            uses.globals.push((name, operands));
        }
    }

    pub(super) fn note_action(&mut self) {
        if let Some(uses) = self.uses.last_mut() {
            uses.may_act = true;
        }
    }

    /// Brings a parameter or local into the scope that began at `scope`.
    pub(super) fn bind(&mut self, target: Syntax<'a>, role: Role, scope: Mark) {
        let Some(name) = name_of(target) else {
            if !matches!(target.form, Form::Invalid) {
                self.malformed(target.span, "a name is needed here", "");
            }
            return;
        };
        if let Some(first) = self.locals.since(scope, name) {
            let (code, what) = match role {
                Role::Parameter => ("ML08", "two parameters are"),
                _ => ("ML11", "two local variables of one block are"),
            };
            let error = Diagnostic::error(
                code,
                target.span,
                format!("{what} named `{}`", self.spelling(name)),
            )
            .label("the second")
            .also(first.span, "the first")
            .help("rename one of them");
            self.out.reject(error);
        }
        self.locals.bind(name, Local { role, span: target.span, is_used: false });
    }

    pub(super) fn close(&mut self, scope: Mark) {
        while let Some((name, local)) = self.locals.pop_since(scope) {
            if local.role == Role::Variable && !local.is_used {
                let message = format!("the local variable `{}` is never used", self.spelling(name));
                self.out.diagnostics.push(Diagnostic::warning("ML18", local.span, message));
            }
        }
    }

    /// Whether a name that is unknown here may yet be defined, by a later entry of a session.
    pub(super) fn may_come_later(&self) -> bool {
        self.out.interactive && self.in_procedure
    }

    /// Reports a name that is defined nowhere, and `is_called` or else used as a variable.
    pub(super) fn unknown(&mut self, name: Name, span: Span, is_called: bool) {
        if self.is_truncated {
            return;
        }
        let spelling = self.out.names.spelling(name);
        let (code, noun) = if is_called { ("ML01", "procedure") } else { ("ML05", "variable") };
        let mut report = if self.may_come_later() {
            Diagnostic::warning(code, span, format!("the {noun} `{spelling}` is not defined yet"))
        } else {
            Diagnostic::error(code, span, format!("the {noun} `{spelling}` is not defined"))
        };
        if let Some(&(_, sibling)) =
            self.initialising.iter().rev().take(64).find(|entry| entry.0 == name)
        {
            report = report
                .also(sibling, "this variable is visible only in the body of its `let`")
                .help("to use it in an initialiser, put one `let` inside another");
        } else if is_called && vocabulary::is_scheme_procedure(spelling) {
            report = report
                .with_note(format!("`{spelling}` belongs to Scheme, not to MicroLisp"))
                .help("define it yourself, or compile the file with `--lang scheme`");
        } else if let Some(negated) = spelling.strip_prefix('-').filter(|rest| self.is_known(rest))
        {
            report = report.help(format!("to negate `{negated}`, write `(- {negated})`"));
        } else if self.suggestions_left > 0 {
            self.suggestions_left -= 1;
            let defined = self.locals.names().chain(self.globals.keys().copied());
            let known = defined.map(|name| self.out.names.spelling(name));
            let known = known.chain(self.out.memory.microlisp.names());
            report = report.suggest(spelling, known.chain(BUILTINS.iter().map(|entry| entry.0)));
        }
        self.out.diagnostics.push(report);
    }

    pub(super) fn is_known(&self, spelling: &str) -> bool {
        let is_defined = |name| self.locals.contains(name) || self.globals.contains_key(&name);
        vocabulary::builtin(spelling).is_some()
            || self.out.names.find(spelling).is_some_and(is_defined)
    }

    pub(super) fn not_callable(&mut self, name: Name, span: Span, meaning: Meaning<'a>) {
        let (spelling, noun) = (self.spelling(name), meaning.noun());
        let is_local = matches!(meaning, Meaning::Local(_));
        let masked = self.global_meaning(name);
        let masks_procedure = matches!(
            masked,
            Meaning::Global(Global { kind: Kind::Procedure(_), .. })
                | Meaning::Builtin(Builtin::Function(..) | Builtin::Operator(_))
        );
        let error = if is_local && masks_procedure {
            let role = noun.trim_start_matches("a ");
            let message = format!(
                "`{spelling}` is {noun} here, which masks the procedure, so it cannot be called"
            );
            Diagnostic::error("ML14", span, message)
                .also(meaning.span(), format!("this {role} masks the procedure `{spelling}`"))
                .help(format!("rename the {role}"))
        } else {
            Diagnostic::error(
                "ML14",
                span,
                format!("`{spelling}` is {noun}, so it cannot be called"),
            )
            .also(meaning.span(), "defined here")
            .help(format!("for its value, write `{spelling}` without the parentheses"))
        };
        self.out.reject(error.label("called here"));
    }

    pub(super) fn malformed(&mut self, span: Span, message: &str, shape: &str) -> Syntax<'a> {
        let error = Diagnostic::error("ML17", span, message);
        self.out.reject(if shape.is_empty() {
            error
        } else {
            error.help(format!("write `{shape}`"))
        })
    }

    pub(super) fn outside_microlisp(
        &mut self,
        span: Span,
        what: &str,
        advice: Option<&str>,
    ) -> Syntax<'a> {
        let message = format!("{what} is not part of MicroLisp; for Scheme, use `--lang scheme`");
        let mut error = Diagnostic::error("ML16", span, message);
        error.help.extend(advice.map(String::from));
        self.out.reject(
            error.help(
                "if this file is Scheme, pass `--lang scheme` or start it with `; lang: scheme`",
            ),
        )
    }
}
