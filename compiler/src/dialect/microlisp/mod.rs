//! MicroLisp: first-order, with the types `real` and `bool`, checked before anything runs.
//!
//! One walk both checks a form and builds its Scheme. It starts from a table of all the globals,
//! since each is visible in the whole program.

mod calls;
mod expressions;
mod order;
mod resolution;
mod session;
mod types;
mod vocabulary;

use rustc_hash::FxHashMap;
pub(super) use session::Earlier;
use types::{Place, Type};

use super::Rewriter;
use super::rewrite::{items_of, name_of};
use super::scopes::Scopes;
use crate::diagnostic::Diagnostic;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};

struct Checker<'a, 'r, 'c> {
    out: &'r mut Rewriter<'a, 'c>,
    globals: FxHashMap<Name, Global<'a>>,
    locals: Scopes<Local>,
    /// The variables of each `let` whose initialisers are being checked.
    initialising: Vec<(Name, Span)>,
    /// What each top-level form uses. The last belongs to the form being checked.
    uses: Vec<Uses>,
    /// Whether the form being checked is a procedure's definition.
    in_procedure: bool,
    /// Whether the reader gave up before the end, so that definitions may be missing.
    is_truncated: bool,
    suggestions_left: usize,
}

#[derive(Clone, Copy)]
struct Global<'a> {
    kind: Kind<'a>,
    span: Span,
    /// The index of its definition among the top-level forms; `None` if an earlier entry made it.
    form: Option<usize>,
    is_used: bool,
    /// Whether each use must first see to it that the definition has run.
    is_lazy: bool,
}

#[derive(Clone, Copy)]
enum Kind<'a> {
    Variable,
    /// With the type and place of each parameter.
    Procedure(&'a [(Type, Span)]),
    /// Its definition is at fault, so no use of it is.
    Faulty,
}

#[derive(Clone, Copy)]
struct Local {
    role: Role,
    span: Span,
    is_used: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Parameter,
    Variable,
    Faulty,
}

#[derive(Default)]
struct Uses {
    /// Each global, with its operands if it is called.
    globals: Vec<(Name, Option<session::Operands>)>,
    /// Whether it may print or fail, even if it uses no global.
    may_act: bool,
}

/// A `define`, taken apart.
#[derive(Clone, Copy)]
struct Definition<'a> {
    name: Name,
    target: Syntax<'a>,
    parameters: Option<&'a [Syntax<'a>]>,
    body: &'a [Syntax<'a>],
}

impl<'a> Definition<'a> {
    /// From what follows `define`.
    fn parse(operands: &'a [Syntax<'a>]) -> Option<Self> {
        let (&heading, body) = operands.split_first()?;
        let (target, parameters) = match heading.form {
            Form::List([target, parameters @ ..]) | Form::Dotted([target, parameters @ ..], _) => {
                (*target, Some(parameters))
            }
            _ => (heading, None),
        };
        Some(Definition { name: name_of(target)?, target, parameters, body })
    }
}

pub(super) fn rewrite<'a>(out: &mut Rewriter<'a, '_>, forms: &'a [Syntax<'a>]) -> &'a [Syntax<'a>] {
    /// Each search for a similar name looks at every name, so they are rationed.
    const SUGGESTIONS: usize = 100;
    let mut checker = Checker {
        out,
        globals: FxHashMap::default(),
        locals: Scopes::new(),
        initialising: Vec::new(),
        uses: Vec::new(),
        in_procedure: false,
        is_truncated: matches!(forms.last(), Some(Syntax { form: Form::Invalid, .. })),
        suggestions_left: SUGGESTIONS,
    };
    for (index, &form) in forms.iter().enumerate() {
        checker.declare(index, form);
    }
    let mut translated = checker.check_all(forms);
    if checker.out.diagnostics.iter().any(Diagnostic::is_error) {
        // What a faulty form was meant to use is unknown, so "unused" would be a guess.
        checker.out.diagnostics.retain(|diagnostic| diagnostic.code != "ML18");
        return &[];
    }
    if checker.find_lazy_globals(forms) {
        let reported = checker.out.diagnostics.len();
        translated = checker.check_all(forms);
        checker.out.diagnostics.truncate(reported);
    }
    if checker.out.interactive {
        checker.remember(forms);
    } else {
        checker.warn_of_unused_globals();
    }
    checker.arrange(forms, &translated)
}

impl<'a> Checker<'a, '_, '_> {
    fn spelling(&self, name: Name) -> &str {
        self.out.names.spelling(name)
    }

    /// The parts of a top-level `define`.
    fn definition(&self, form: Syntax<'a>) -> Option<Definition<'a>> {
        let (&head, operands) = items_of(form)?.split_first()?;
        (self.out.spelling_of(head)? == "define").then(|| Definition::parse(operands))?
    }

    fn declare(&mut self, index: usize, form: Syntax<'a>) {
        let Some(Definition { name, target, parameters, body }) = self.definition(form) else {
            return;
        };
        let is_lambda = |value: &Syntax<'a>| {
            let head = items_of(*value).and_then(<[_]>::first);
            head.is_some_and(|&head| matches!(self.out.spelling_of(head), Some("lambda" | "λ")))
        };
        let is_dotted =
            items_of(form).is_some_and(|items| matches!(items[1].form, Form::Dotted(..)));
        let typed = |parameter: &Syntax<'a>| {
            Some((Type::of_name(self.out.spelling_of(*parameter)?), parameter.span))
        };
        let mut kind =
            match parameters.map(|list| list.iter().map(typed).collect::<Option<Vec<_>>>()) {
                Some(Some(typed)) if !is_dotted => {
                    Kind::Procedure(self.out.arena.alloc_slice_copy(&typed))
                }
                None if body.len() == 1 && !is_lambda(&body[0]) => Kind::Variable,
                _ => Kind::Faulty,
            };
        let spelling = self.spelling(name);
        let conflict = if vocabulary::builtin(spelling).is_some() {
            let message = format!("`{spelling}` is predefined, so it cannot be defined again");
            Some(Diagnostic::error("ML06", target.span, message))
        } else {
            self.globals.get(&name).map(|first| {
                Diagnostic::error("ML06", target.span, format!("`{spelling}` is defined twice"))
                    .label("defined again here")
                    .also(first.span, "first defined here")
            })
        };
        if let Some(error) = conflict {
            self.out.reject(error.help("choose another name"));
            kind = Kind::Faulty;
        }
        let global =
            Global { kind, span: target.span, form: Some(index), is_used: false, is_lazy: false };
        self.globals.entry(name).or_insert(global).kind = kind;
    }

    /// Gives each form's Scheme; for a definition, that of its value.
    fn check_all(&mut self, forms: &[Syntax<'a>]) -> Vec<Syntax<'a>> {
        self.uses.clear();
        forms.iter().map(|&form| self.top_level(form)).collect()
    }

    fn top_level(&mut self, form: Syntax<'a>) -> Syntax<'a> {
        self.uses.push(Uses::default());
        let definition = self.definition(form);
        self.in_procedure = definition.is_some_and(|definition| definition.parameters.is_some());
        let Some(definition) = definition else { return self.expression(form, Place::Printed) };
        let Some(parameters) = definition.parameters else {
            return self.initialiser(form, definition);
        };
        let mark = self.locals.mark();
        for &parameter in parameters {
            self.bind(parameter, Role::Parameter, mark);
        }
        if let Form::List([_, Syntax { form: Form::Dotted(_, rest), .. }, ..]) = form.form {
            self.outside_microlisp(rest.span, "a parameter after a dot", None);
            self.bind(**rest, Role::Faulty, mark);
        }
        let result = Place::Result(definition.name, definition.target.span);
        let body = self.body(form.span, definition.body, result, self.locals.mark());
        self.close(mark);
        self.out.form(form.span, "lambda", &[self.out.list(form.span, parameters), body])
    }

    fn warn_of_unused_globals(&mut self) {
        let mut unused: Vec<_> =
            self.globals.iter().filter(|(_, global)| !global.is_used).collect();
        unused.sort_by_key(|(_, global)| global.form);
        for (&name, global) in unused {
            let noun = if matches!(global.kind, Kind::Variable) { "variable" } else { "procedure" };
            let message = format!("the {noun} `{}` is never used", self.out.names.spelling(name));
            self.out.diagnostics.push(Diagnostic::warning("ML18", global.span, message));
        }
    }
}
