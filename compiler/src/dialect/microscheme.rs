//! Micro Scheme: `define` is an expression, and `begin` opens a scope.
//!
//! Each body is first searched for the names that it defines. Until the walk has passed a name's
//! definition, a use outside any inner `lambda` means the variable further out.

use super::Rewriter;
use super::rewrite::{items_of, name_of, symbol};
use super::scheme_forms::{Shape, Walker, pairs, variables_of};
use super::scopes::Scopes;
use crate::deep;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::Syntax;

struct MicroScheme<'a, 'r, 'c> {
    out: &'r mut Rewriter<'a, 'c>,
    variables: Scopes<Variable>,
    /// How many procedures and how many bodies of any kind are open.
    procedures: usize,
    bodies: usize,
    /// While a body is searched, the definitions found so far.
    found: Option<Vec<Name>>,
}

#[derive(Clone, Copy)]
struct Variable {
    /// Its name in Scheme, which differs if the local that it masks must stay within reach.
    name: Name,
    /// Before its definition: how many procedures are open around its body.
    pending_in: Option<usize>,
    /// Whether its first definition is inside an expression, and so might not run.
    is_uncertain: bool,
}

pub(super) fn rewrite<'a>(out: &mut Rewriter<'a, '_>, forms: &'a [Syntax<'a>]) -> &'a [Syntax<'a>] {
    let arena = out.arena;
    out.note_definitions(forms);
    let mut walker =
        MicroScheme { out, variables: Scopes::new(), procedures: 0, bodies: 0, found: None };
    let top_level = |&form: &Syntax<'a>| match walker.as_definition(form) {
        Some((target, values)) => {
            let value = walker.last_value(form.span, values);
            walker.out.form(form.span, "define", &[target, value])
        }
        None => walker.expression(form, false),
    };
    arena.alloc_slice_fill_iter(forms.iter().map(top_level))
}

impl<'a, 'c> Walker<'a, 'c> for MicroScheme<'a, '_, 'c> {
    fn out(&mut self) -> &mut Rewriter<'a, 'c> {
        self.out
    }

    fn is_variable(&self, name: Name) -> bool {
        self.variables.contains(name)
    }

    fn with_variable<R>(&mut self, name: Name, walk: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.variables.mark();
        self.bind(name);
        let result = walk(self);
        self.variables.close(mark);
        result
    }

    fn expression(&mut self, syntax: Syntax<'a>, _: bool) -> Syntax<'a> {
        let shape = self.shape(syntax);
        deep(|| {
            if self.found.is_some() {
                self.search(syntax, shape)
            } else {
                self.translate(syntax, shape)
            }
        })
    }
}

impl<'a> MicroScheme<'a, '_, '_> {
    /// Notes the definitions that belong to the body being searched, and enters no other body.
    fn search(&mut self, syntax: Syntax<'a>, shape: Shape<'a>) -> Syntax<'a> {
        match shape {
            Shape::Definition { target, values: values @ [_, ..] } => {
                self.sequence(values, false);
                self.found.get_or_insert_default().extend(name_of(target));
            }
            Shape::Assignment { value: inner, .. } | Shape::Derived(inner) => {
                self.expression(inner, false);
            }
            Shape::Let { bindings, .. } => {
                drop(self.sequence(&Vec::from_iter(pairs(bindings).map(|pair| pair[1])), false))
            }
            Shape::Compound(items) => drop(self.parts(syntax.span, items, false)),
            Shape::Call(items) => drop(self.sequence(items, false)),
            _ => {}
        }
        syntax
    }

    fn translate(&mut self, syntax: Syntax<'a>, shape: Shape<'a>) -> Syntax<'a> {
        let span = syntax.span;
        match shape {
            Shape::Inert | Shape::Begin([]) | Shape::Definition { values: [], .. } => syntax,
            Shape::Variable(_) => match self.locate(syntax) {
                (variable, true) => {
                    let name = self.out.form(span, "quote", &[syntax]);
                    self.out.form(span, "%assigned", &[variable, name])
                }
                (variable, false) => variable,
            },
            Shape::Assignment { target, value } => {
                let value = self.expression(value, false);
                let target = self.locate(target).0;
                self.out.form(span, "set!", &[target, value])
            }
            Shape::Definition { target, values } => {
                let (variable, definition) = self.define(span, target, values, "set!");
                self.out.let_(span, &[], &[definition, variable])
            }
            Shape::Begin(forms) => {
                let body = self.body(None, forms);
                self.out.let_(span, &[], &body)
            }
            Shape::Lambda { formals, body } => {
                let body = self.procedure(formals, body);
                self.out.form_with_body(span, "lambda", &[formals], &body)
            }
            Shape::CaseLambda(clauses) => {
                let clause = |items: &[Syntax<'a>]| {
                    let body = self.procedure(items[0], &items[1..]);
                    self.out.list(span, &[&items[..1], &body].concat())
                };
                let clauses: Vec<_> =
                    clauses.iter().filter_map(|&c| items_of(c)).map(clause).collect();
                self.out.form(span, "case-lambda", &clauses)
            }
            Shape::Let { keyword, bindings, body } => {
                let binding = |[formals, value]: [Syntax<'a>; 2]| {
                    let value = self.expression(value, false);
                    self.out.list(span, &[formals, value])
                };
                let rewritten: Vec<_> = pairs(bindings).map(binding).collect();
                let body = self.body(pairs(bindings).flat_map(|pair| variables_of(pair[0])), body);
                self.out
                    .list(span, &[&[keyword, self.out.list(span, &rewritten)], &body[..]].concat())
            }
            Shape::Derived(simpler) => self.expression(simpler, false),
            Shape::Compound(items) => self.parts(span, items, false),
            Shape::Call(items) => {
                let items = self.sequence(items, false);
                self.out.list(span, &items)
            }
        }
    }

    fn as_definition(&mut self, form: Syntax<'a>) -> Option<(Syntax<'a>, &'a [Syntax<'a>])> {
        match self.shape(form) {
            Shape::Definition { target, values: values @ [_, ..] } => Some((target, values)),
            Shape::Derived(simpler) => self.as_definition(simpler),
            _ => None,
        }
    }

    /// Evaluates `values` in turn, in no scope of their own.
    fn last_value(&mut self, span: Span, values: &[Syntax<'a>]) -> Syntax<'a> {
        match self.sequence(values, false)[..] {
            [only] => only,
            ref several => self.out.form(span, "begin", several),
        }
    }

    /// The variable that a definition gives a value to, and the form that does so with `keyword`.
    fn define(
        &mut self,
        span: Span,
        target: Syntax<'a>,
        values: &[Syntax<'a>],
        keyword: &str,
    ) -> (Syntax<'a>, Syntax<'a>) {
        let value = self.last_value(span, values);
        let local = name_of(target)
            .filter(|_| self.bodies > 0)
            .and_then(|name| self.variables.get_mut(name));
        let Some(local) = local else {
            return (target, self.out.form(span, "%define-global", &[target, value]));
        };
        let is_first = local.pending_in.take().is_some() && !local.is_uncertain;
        let variable = symbol(target.span, local.name);
        (variable, self.out.form(span, if is_first { keyword } else { "set!" }, &[variable, value]))
    }

    /// What a name means here, and whether that variable might have no value yet.
    fn locate(&mut self, syntax: Syntax<'a>) -> (Syntax<'a>, bool) {
        let Some(name) = name_of(syntax).filter(|&name| self.variables.contains(name)) else {
            return (syntax, false);
        };
        let visible =
            self.variables.all(name).find(|variable| variable.pending_in != Some(self.procedures));
        match visible {
            Some(variable) => (symbol(syntax.span, variable.name), variable.is_uncertain),
            None => (self.out.form(syntax.span, "%global", &[syntax]), false),
        }
    }

    fn bind(&mut self, name: Name) {
        self.variables.bind(name, Variable { name, pending_in: None, is_uncertain: false });
    }

    fn procedure(&mut self, formals: Syntax<'a>, body: &[Syntax<'a>]) -> Vec<Syntax<'a>> {
        self.procedures += 1;
        let body = self.body(variables_of(formals), body);
        self.procedures -= 1;
        body
    }

    fn body(
        &mut self,
        parameters: impl IntoIterator<Item = Name>,
        forms: &[Syntax<'a>],
    ) -> Vec<Syntax<'a>> {
        let mark = self.variables.mark();
        parameters.into_iter().for_each(|name| self.bind(name));
        self.bodies += 1;
        let mut body = self.declare_definitions(forms);
        for (index, &form) in forms.iter().enumerate() {
            let Some((target, values)) = self.as_definition(form) else {
                body.push(self.expression(form, false));
                continue;
            };
            let (variable, definition) = self.define(form.span, target, values, "define");
            body.push(definition);
            body.extend((index + 1 == forms.len()).then_some(variable));
        }
        self.bodies -= 1;
        self.variables.close(mark);
        body
    }

    /// Binds the names that `forms` define. Gives Scheme's definitions for those that are first
    /// defined inside an expression, where Scheme allows only an assignment.
    fn declare_definitions(&mut self, forms: &[Syntax<'a>]) -> Vec<Syntax<'a>> {
        let (own, mut declarations) = (self.variables.mark(), Vec::new());
        for &form in forms {
            self.found = Some(Vec::new());
            self.expression(form, false);
            let found = self.found.take().unwrap_or_default();
            let nested = found.len() - usize::from(self.as_definition(form).is_some());
            for (index, written) in found.into_iter().enumerate() {
                if self.variables.since(own, written).is_some() {
                    continue;
                }
                let name = if self.variables.contains(written) {
                    self.out.names.alias(written)
                } else {
                    written
                };
                let is_uncertain = index < nested;
                self.variables.bind(
                    written,
                    Variable { name, pending_in: Some(self.procedures), is_uncertain },
                );
                if is_uncertain {
                    let marker = self.out.form(form.span, "%unassigned", &[]);
                    declarations.push(self.out.form(
                        form.span,
                        "define",
                        &[symbol(form.span, name), marker],
                    ));
                }
            }
        }
        declarations
    }
}
