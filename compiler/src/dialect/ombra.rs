//! Ombra: floats, strings, booleans, symbols, proper lists and procedures.
//!
//! Its `car` evaluates what it takes, among the variables in scope at the call. So each `lambda`
//! keeps its variables in an association list, which any call with one operand hands on.

use super::Rewriter;
use super::rewrite::{as_float, items_of, name_of};
use super::scopes::Scopes;
use crate::deep;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Form, Syntax};

struct Ombra<'a, 'r, 'c> {
    out: &'r mut Rewriter<'a, 'c>,
    parameters: Scopes<()>,
    /// An expression for the list of the variables in scope.
    scope: Syntax<'a>,
}

pub(super) fn rewrite<'a>(out: &mut Rewriter<'a, '_>, forms: &'a [Syntax<'a>]) -> &'a [Syntax<'a>] {
    let arena = out.arena;
    let scope = out.form(Span::NONE, "quote", &[out.list(Span::NONE, &[])]);
    let mut ombra = Ombra { out, parameters: Scopes::new(), scope };
    arena.alloc_slice_copy(&ombra.expressions(forms))
}

impl<'a> Ombra<'a, '_, '_> {
    fn expressions(&mut self, forms: &[Syntax<'a>]) -> Vec<Syntax<'a>> {
        forms.iter().map(|&form| self.expression(form)).collect()
    }

    fn expression(&mut self, syntax: Syntax<'a>) -> Syntax<'a> {
        match syntax.form {
            Form::List([]) => self.malformed(syntax.span, "`()` has no value", "'()"),
            Form::List([head, operands @ ..]) => {
                deep(|| self.combination(syntax.span, *head, operands))
            }
            _ => match self.global(syntax) {
                Some("quote") => {
                    self.malformed(syntax.span, "`quote` is not a value", "(quote datum)")
                }
                Some("lambda") => self.malformed(syntax.span, "`lambda` is not a value", LAMBDA),
                _ => self.datum(syntax),
            },
        }
    }

    /// The spelling of a name that no parameter masks.
    fn global(&self, syntax: Syntax<'a>) -> Option<&str> {
        let name = name_of(syntax).filter(|&name| !self.parameters.contains(name))?;
        Some(self.out.names.spelling(name))
    }

    fn combination(&mut self, span: Span, head: Syntax<'a>, operands: &[Syntax<'a>]) -> Syntax<'a> {
        let primitive = match (self.global(head), operands) {
            (Some("quote"), &[datum]) => {
                let datum = self.datum(datum);
                return self.out.form(span, "quote", &[datum]);
            }
            (Some("quote"), _) => {
                return self.malformed(span, "`quote` takes one datum", "(quote datum)");
            }
            (Some("lambda"), _) => return self.lambda(span, operands),
            (Some("progn"), [_, ..]) => {
                let steps = self.expressions(operands);
                return self.out.let_(span, &[], &steps);
            }
            (Some("+"), [_, _, ..]) => "%fl+",
            (Some("-"), [_, _, ..]) => "%fl-",
            (Some("*"), [_, _, ..]) => "%fl*",
            _ => return self.call(span, head, operands),
        };
        let operands = self.expressions(operands);
        self.out.fold(span, primitive, &operands)
    }

    fn call(&mut self, span: Span, head: Syntax<'a>, operands: &[Syntax<'a>]) -> Syntax<'a> {
        let is_lambda = items_of(head)
            .and_then(<[_]>::first)
            .is_some_and(|&k| self.global(k) == Some("lambda"));
        let is_evident = is_lambda || self.global(head).is_some();
        let may_be_car = !is_evident || self.global(head) == Some("car");
        let mut items = vec![self.expression(head)];
        items.append(&mut self.expressions(operands));
        if !is_evident {
            items[0] = self.out.form(head.span, "%ombra-operator", &[items[0], self.scope]);
        }
        if may_be_car && let [_, operand] = &mut items[..] {
            *operand = self.out.form(span, "%ombra-in-scope", &[*operand, self.scope]);
        }
        self.out.list(span, &items)
    }

    fn lambda(&mut self, span: Span, operands: &[Syntax<'a>]) -> Syntax<'a> {
        let &[list @ Syntax { form: Form::List(parameters), .. }, body] = operands else {
            return self.malformed(
                span,
                "`lambda` takes a list of parameters and one body form",
                LAMBDA,
            );
        };
        let (mark, outer) = (self.parameters.mark(), self.scope);
        let mut entries = Vec::with_capacity(parameters.len());
        for &parameter in parameters {
            match name_of(parameter) {
                Some(name) => self.parameters.bind(name, ()),
                None => drop(self.malformed(parameter.span, "a parameter must be a name", LAMBDA)),
            }
            entries.push([self.out.form(span, "quote", &[parameter]), parameter]);
        }
        let variables = entries.iter().fold(outer, |rest, entry| {
            let entry = self.out.form(span, "cons", entry);
            self.out.form(span, "cons", &[entry, rest])
        });
        let scope = self.out.temporary("scope");
        self.scope = scope;
        let body = self.expression(body);
        self.scope = outer;
        self.parameters.close(mark);
        let body = self.out.let_(span, &[[scope, variables]], &[body]);
        self.out.form(span, "lambda", &[list, body])
    }

    /// Checks that Ombra has such a value, and makes its numbers floats.
    fn datum(&mut self, syntax: Syntax<'a>) -> Syntax<'a> {
        let what = match syntax.form {
            Form::Boolean(_)
            | Form::String(_)
            | Form::Symbol(_)
            | Form::Foreign(_)
            | Form::Invalid => {
                return syntax;
            }
            Form::List(items) => {
                let items: Vec<_> = deep(|| items.iter().map(|&item| self.datum(item)).collect());
                return self.out.list(syntax.span, &items);
            }
            Form::Integer(_) | Form::Float(_) | Form::Number(_) => match as_float(syntax.form) {
                Some(value) => return Syntax { form: Form::Float(value), ..syntax },
                None => "complex numbers",
            },
            Form::Character(_) => "characters",
            Form::Dotted(..) => "lists with a dot",
            Form::Vector(_) | Form::Bytevector(_) => "vectors",
            Form::Labelled(..) | Form::Reference(_) => "datum labels",
        };
        let error = Diagnostic::error("DL01", syntax.span, format!("Ombra has no {what}"));
        self.out.reject(
            error.with_note("its data are floats, strings, booleans, symbols and proper lists"),
        )
    }

    fn malformed(&mut self, span: Span, message: &str, shape: &str) -> Syntax<'a> {
        self.out.reject(Diagnostic::error("DL02", span, message).help(format!("write `{shape}`")))
    }
}

const LAMBDA: &str = "(lambda (parameter ...) body)";
