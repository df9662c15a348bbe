//! The outline of Scheme's forms, for the dialects that change how Scheme binds its variables.
//!
//! It tells only where the expressions, bindings and tail positions are. Whatever is malformed
//! passes through as it is, for the expander to report.

use std::sync::LazyLock;

use super::Rewriter;
use super::rewrite::{items_of, name_of};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::System;

type Forms<'a> = &'a [Syntax<'a>];

#[derive(Clone, Copy)]
pub(super) enum Shape<'a> {
    /// It holds no expression that a dialect could change.
    Inert,
    Variable(Name),
    Assignment {
        target: Syntax<'a>,
        value: Syntax<'a>,
    },
    Definition {
        target: Syntax<'a>,
        values: Forms<'a>,
    },
    Begin(Forms<'a>),
    Lambda {
        formals: Syntax<'a>,
        body: Forms<'a>,
    },
    /// Each clause is a list of formals and a body.
    CaseLambda(Forms<'a>),
    /// `let` or `let-values`. Each binding is a list of formals and a value.
    Let {
        keyword: Syntax<'a>,
        bindings: Forms<'a>,
        body: Forms<'a>,
    },
    /// A form that means the same as this simpler one.
    Derived(Syntax<'a>),
    /// A conditional, or the use of a macro. [`Walker::parts`] finds its expressions.
    Compound(Forms<'a>),
    Call(Forms<'a>),
}

/// A pass that rewrites each expression of a program.
pub(super) trait Walker<'a, 'c> {
    fn out(&mut self) -> &mut Rewriter<'a, 'c>;

    /// Whether the program has made `name` a variable here, so that it is no keyword.
    fn is_variable(&self, name: Name) -> bool;

    fn expression(&mut self, syntax: Syntax<'a>, is_tail: bool) -> Syntax<'a>;

    /// Runs `walk` in the scope of the variable of a `guard`.
    fn with_variable<R>(&mut self, name: Name, walk: impl FnOnce(&mut Self) -> R) -> R;

    /// Only the last of these may be in tail position.
    fn sequence(&mut self, forms: &[Syntax<'a>], is_tail: bool) -> Vec<Syntax<'a>> {
        let last = forms.len().saturating_sub(1);
        forms
            .iter()
            .enumerate()
            .map(|(at, &form)| self.expression(form, is_tail && at == last))
            .collect()
    }

    fn shape(&mut self, syntax: Syntax<'a>) -> Shape<'a> {
        let head = match syntax.form {
            Form::Symbol(_) => syntax,
            Form::List([head, ..]) => *head,
            _ => return Shape::Inert,
        };
        let is_keyword =
            name_of(head).is_some_and(|name| !self.is_variable(name) && self.out().is_syntax(name));
        match syntax.form {
            Form::Symbol(name) if !is_keyword => Shape::Variable(name),
            Form::List(items) if is_keyword => {
                self.out().special_shape(syntax.span, items).unwrap_or(Shape::Inert)
            }
            Form::List(items) => Shape::Call(items),
            _ => Shape::Inert,
        }
    }

    /// Rewrites the expressions in a [`Shape::Compound`]. A macro's operands all count as such.
    fn parts(&mut self, span: Span, items: Forms<'a>, is_tail: bool) -> Syntax<'a> {
        let (keyword, operands) = (items[0], &items[1..]);
        let spelling = self.out().spelling_of(keyword).unwrap_or_default().to_owned();
        let (first, rest) = match (spelling.as_str(), operands) {
            ("if", [test, branches @ ..]) => (
                Some(self.expression(*test, false)),
                branches.iter().map(|&branch| self.expression(branch, is_tail)).collect(),
            ),
            ("when" | "unless" | "and" | "or", _) => (None, self.sequence(operands, is_tail)),
            ("cond", _) => (None, self.clauses(operands, 0, is_tail)),
            ("case", [key, clauses @ ..]) => {
                (Some(self.expression(*key, false)), self.clauses(clauses, 1, is_tail))
            }
            ("quasiquote", &[template]) => (Some(self.template(template, 1)), Vec::new()),
            ("define-values", [formals, value @ ..]) => {
                (Some(*formals), self.sequence(value, false))
            }
            ("guard", [handler, body @ ..]) => {
                let body = self.out().let_(span, &[], body);
                (Some(self.handler(*handler)), vec![self.expression(body, false)])
            }
            _ => (None, self.sequence(operands, false)),
        };
        let items: Vec<_> = [keyword].into_iter().chain(first).chain(rest).collect();
        self.out().list(span, &items)
    }

    /// The clauses of a conditional, each of which starts with `data` items that are not evaluated.
    fn clauses(&mut self, clauses: Forms<'a>, data: usize, is_tail: bool) -> Vec<Syntax<'a>> {
        let rewrite = |&clause: &Syntax<'a>| {
            let Some(items @ [_, ..]) = items_of(clause) else { return clause };
            let has_arrow =
                items.get(1).is_some_and(|&item| self.out().spelling_of(item) == Some("=>"));
            let rest = self.sequence(&items[data..], is_tail && items.len() > 1 && !has_arrow);
            self.out().list(clause.span, &[&items[..data], &rest].concat())
        };
        clauses.iter().map(rewrite).collect()
    }

    fn handler(&mut self, handler: Syntax<'a>) -> Syntax<'a> {
        let Some([variable @ Syntax { form: Form::Symbol(name), .. }, clauses @ ..]) =
            items_of(handler)
        else {
            return handler;
        };
        let mut items = self.with_variable(*name, |walker| walker.clauses(clauses, 0, false));
        items.insert(0, *variable);
        self.out().list(handler.span, &items)
    }

    /// The template of a quasiquote, inside `depth` of them.
    fn template(&mut self, template: Syntax<'a>, mut depth: usize) -> Syntax<'a> {
        let (Form::List(items) | Form::Vector(items) | Form::Dotted(items, _)) = template.form
        else {
            return template;
        };
        // `(a . ,b)` is `(a unquote b)`, so the mark is always second from the end.
        let mark = items.len().checked_sub(2).filter(|_| matches!(template.form, Form::List(_)));
        let mut rewritten = Vec::with_capacity(items.len());
        for (index, &item) in items.iter().enumerate() {
            rewritten.push(match depth {
                0 => self.expression(item, false),
                _ => crate::deep(|| self.template(item, depth)),
            });
            match self.out().spelling_of(item).filter(|_| mark == Some(index)) {
                Some("unquote" | "unquote-splicing") => depth -= 1,
                Some("quasiquote") => depth += 1,
                _ => {}
            }
        }
        let items = self.out().arena.alloc_slice_copy(&rewritten);
        let form = match template.form {
            Form::Dotted(_, tail) => Form::Dotted(items, tail),
            Form::Vector(_) => Form::Vector(items),
            _ => Form::List(items),
        };
        Syntax { form, ..template }
    }
}

/// The variables that the formals of a `lambda` or a binding name.
pub(super) fn variables_of(formals: Syntax<'_>) -> impl Iterator<Item = Name> {
    parameters_of(formals).filter_map(name_of)
}

pub(super) fn parameters_of(formals: Syntax<'_>) -> impl Iterator<Item = Syntax<'_>> {
    let (required, rest) = match formals.form {
        Form::List(required) => (required, None),
        Form::Dotted(required, rest) => (required, Some(*rest)),
        _ => (&[][..], Some(formals)),
    };
    required.iter().copied().chain(rest)
}

/// The two parts of each binding of a [`Shape::Let`].
pub(super) fn pairs<'a>(bindings: Forms<'a>) -> impl Iterator<Item = [Syntax<'a>; 2]> {
    bindings.iter().filter_map(|&binding| items_of(binding)?.try_into().ok())
}

/// The bindings in `list`, if each has two parts.
fn bindings_of(list: Syntax<'_>) -> Option<Forms<'_>> {
    items_of(list).filter(|bindings| pairs(bindings).count() == bindings.len())
}

impl<'a> Rewriter<'a, '_> {
    /// Notes which names these top-level forms make variables, though they were keywords.
    pub(super) fn note_definitions(&mut self, forms: &[Syntax<'a>]) {
        for &form in forms {
            if let Some(&[keyword, heading, ..]) = items_of(form)
                && self.spelling_of(keyword) == Some("define")
                && let Some(name) =
                    name_of(self.split_heading(heading).map_or(heading, |parts| parts.0))
                && self.is_syntax(name)
            {
                self.memory.is_macro.insert(self.names.spelling(name).into(), false);
            }
        }
    }

    fn is_syntax(&self, name: Name) -> bool {
        static SYSTEM: LazyLock<System> = LazyLock::new(|| System::new([]));
        let spelling = self.names.spelling(name);
        let defined = self.memory.is_macro.get(spelling).filter(|_| self.names.plain(name) == name);
        // These dialects may use the name of a later keyword for a variable.
        let is_known = |_: &_| spelling.starts_with('%') || SYSTEM.is_original(spelling);
        let keyword = || SYSTEM.find(spelling).filter(is_known);
        defined.copied().unwrap_or_else(|| keyword().is_some_and(|id| !SYSTEM.is_variable(id)))
    }

    /// The shape of a form that starts with a keyword, or `None` if it is malformed.
    fn special_shape(&mut self, span: Span, items: Forms<'a>) -> Option<Shape<'a>> {
        let keyword = items[0];
        Some(match (self.spelling_of(keyword)?, &items[1..]) {
            ("set!", &[target, value]) if name_of(target).is_some() => {
                Shape::Assignment { target, value }
            }
            ("define", &[target, ref values @ ..]) if name_of(target).is_some() => {
                Shape::Definition { target, values }
            }
            ("define", [heading, body @ ..]) => {
                let (target, formals) = self.split_heading(*heading)?;
                let procedure = self.form_with_body(span, "lambda", &[formals], body);
                Shape::Derived(self.form(span, "define", &[target, procedure]))
            }
            ("begin", forms) => Shape::Begin(forms),
            ("lambda", &[formals, ref body @ ..]) if !body.is_empty() => {
                Shape::Lambda { formals, body }
            }
            ("named-lambda", [heading, body @ ..]) if !body.is_empty() => {
                Shape::Lambda { formals: self.split_heading(*heading)?.1, body }
            }
            ("case-lambda", clauses)
                if clauses.iter().all(|&c| matches!(c.form, Form::List([_, _, ..]))) =>
            {
                Shape::CaseLambda(clauses)
            }
            ("let", [label, list, body @ ..]) if name_of(*label).is_some() => Shape::Derived(
                self.named_let(span, *label, &Vec::from_iter(pairs(bindings_of(*list)?)), body),
            ),
            ("let" | "let-values", [list, body @ ..]) if !body.is_empty() => {
                Shape::Let { keyword, bindings: bindings_of(*list)?, body }
            }
            ("receive", [formals, value, body @ ..]) => {
                let bindings = self.list(span, &[self.list(span, &[*formals, *value])]);
                Shape::Derived(self.form_with_body(span, "let-values", &[bindings], body))
            }
            (sequential @ ("let*" | "let*-values"), [list, body @ ..]) => {
                let parallel = if sequential == "let*" { "let" } else { "let-values" };
                let innermost = self.let_(span, &[], body);
                let nest = |inner, binding: &Syntax<'a>| {
                    self.form(span, parallel, &[self.list(span, &[*binding]), inner])
                };
                Shape::Derived(bindings_of(*list)?.iter().rev().fold(innermost, nest))
            }
            ("letrec" | "letrec*", [list, body @ ..]) => {
                let define = |pair: [Syntax<'a>; 2]| self.form(span, "define", &pair);
                let mut forms: Vec<_> = pairs(bindings_of(*list)?).map(define).collect();
                forms.push(self.let_(span, &[], body));
                Shape::Derived(self.let_(span, &[], &forms))
            }
            ("do", [variables, exit, body @ ..]) => {
                Shape::Derived(self.do_loop(span, items_of(*variables)?, items_of(*exit)?, body)?)
            }
            ("define-syntax", [name, ..]) => {
                let name = self.spelling_of(*name)?.to_owned();
                self.memory.is_macro.insert(name, true);
                Shape::Inert
            }
            (
                "quote" | "let-syntax" | "letrec-syntax" | "syntax-rules" | "define-record-type"
                | "define-library" | "import" | "include" | "include-ci" | "cond-expand" | "set!"
                | "lambda" | "case-lambda" | "let" | "do",
                _,
            ) => Shape::Inert,
            _ => Shape::Compound(items),
        })
    }

    /// The name and the formals of `(name . formals)`.
    fn split_heading(&self, heading: Syntax<'a>) -> Option<(Syntax<'a>, Syntax<'a>)> {
        let (name, form) = match heading.form {
            Form::List([name, formals @ ..]) => (name, Form::List(formals)),
            Form::Dotted([name], rest) => return Some((*name, *rest)),
            Form::Dotted([name, formals @ ..], rest) => (name, Form::Dotted(formals, rest)),
            _ => return None,
        };
        Some((*name, Syntax { form, ..heading }))
    }

    fn named_let(
        &mut self,
        span: Span,
        label: Syntax<'a>,
        bindings: &[[Syntax<'a>; 2]],
        body: &[Syntax<'a>],
    ) -> Syntax<'a> {
        let variables: Vec<_> = bindings.iter().map(|binding| binding[0]).collect();
        let procedure = self.form_with_body(span, "lambda", &[self.list(span, &variables)], body);
        let definition = self.form(span, "define", &[label, procedure]);
        let operator = self.let_(span, &[], &[definition, label]);
        let call: Vec<_> =
            [operator].into_iter().chain(bindings.iter().map(|binding| binding[1])).collect();
        self.list(span, &call)
    }

    fn do_loop(
        &mut self,
        span: Span,
        variables: Forms<'a>,
        exit: Forms<'a>,
        body: Forms<'a>,
    ) -> Option<Syntax<'a>> {
        let label = self.temporary("do");
        let (mut bindings, mut again) = (Vec::new(), vec![label]);
        for &variable in variables {
            let (&[name @ step, first] | &[name, first, step]) = items_of(variable)? else {
                return None;
            };
            bindings.push([name, first]);
            again.push(step);
        }
        let (&test, results) = exit.split_first()?;
        let finish = match results {
            [] => self.form(span, "void", &[]),
            _ => self.let_(span, &[], results),
        };
        let repeat = self.let_(span, &[], &[body, &[self.list(span, &again)]].concat());
        let step = self.form(span, "if", &[test, finish, repeat]);
        Some(self.named_let(span, label, &bindings, &[step]))
    }
}
