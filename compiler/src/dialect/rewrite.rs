//! What a front end works with: the arena, the names, and short ways to build Scheme forms.
//!
//! The forms that it builds name system procedures by aliases that no program can mask.

use std::collections::HashMap;

use bumpalo::Bump;
use microlisp_datum::number::{self, Number};

use super::{microlisp, pieces};
use crate::diagnostic::Diagnostic;
use crate::name::{Name, Names};
use crate::source::Span;
use crate::syntax::{Form, Syntax};

/// What a front end remembers from one entry of a session to the next.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    pub(super) microlisp: microlisp::Earlier,
    pub(super) specials: pieces::Specials,
    /// The program's own macros, and the keywords that it has made variables.
    pub(super) is_macro: HashMap<String, bool>,
}

impl Memory {
    pub fn is_special(&self, name: &str) -> bool {
        self.specials.contains(name)
    }
}

pub struct Rewriter<'a, 'c> {
    pub arena: &'a Bump,
    pub names: &'c mut Names,
    pub diagnostics: &'c mut Vec<Diagnostic>,
    pub memory: &'c mut Memory,
    /// Whether MicroLisp's numbers are Scheme's.
    pub exact: bool,
    /// Whether more of the program may come in later entries.
    pub interactive: bool,
    /// Whether neither the host nor a debugger will add code, so that unseen work can be left out.
    pub is_whole_program: bool,
}

impl<'a> Rewriter<'a, '_> {
    pub(super) fn list(&self, span: Span, items: &[Syntax<'a>]) -> Syntax<'a> {
        Syntax { form: Form::List(self.arena.alloc_slice_copy(items)), span }
    }

    pub(super) fn system(&mut self, span: Span, name: &str) -> Syntax<'a> {
        symbol(span, self.names.system(name))
    }

    /// `(head operand ...)`, where `head` is a system name.
    pub(super) fn form(&mut self, span: Span, head: &str, operands: &[Syntax<'a>]) -> Syntax<'a> {
        self.form_with_body(span, head, operands, &[])
    }

    /// `(head operand ... body ...)`.
    pub(super) fn form_with_body(
        &mut self,
        span: Span,
        head: &str,
        operands: &[Syntax<'a>],
        body: &[Syntax<'a>],
    ) -> Syntax<'a> {
        let head = self.system(span, head);
        let items = self.arena.alloc_slice_fill_copy(1 + operands.len() + body.len(), head);
        items[1..=operands.len()].copy_from_slice(operands);
        items[1 + operands.len()..].copy_from_slice(body);
        Syntax { form: Form::List(items), span }
    }

    /// `(let ((variable value) ...) body ...)`.
    pub(super) fn let_(
        &mut self,
        span: Span,
        bindings: &[[Syntax<'a>; 2]],
        body: &[Syntax<'a>],
    ) -> Syntax<'a> {
        let bindings: Vec<_> = bindings.iter().map(|pair| self.list(span, pair)).collect();
        self.form_with_body(span, "let", &[self.list(span, &bindings)], body)
    }

    /// A variable that nothing else can name.
    pub(super) fn temporary(&mut self, spelling: &str) -> Syntax<'a> {
        let name = self.names.intern(spelling);
        symbol(Span::NONE, self.names.alias(name))
    }

    /// `'name`.
    pub(super) fn quoted(&mut self, span: Span, spelling: &str) -> Syntax<'a> {
        let name = self.names.intern(spelling);
        self.form(span, "quote", &[symbol(span, name)])
    }

    /// `(primitive (primitive a b) c)` for the operands `a b c`, of which there is at least one.
    pub(super) fn fold(
        &mut self,
        span: Span,
        primitive: &str,
        operands: &[Syntax<'a>],
    ) -> Syntax<'a> {
        let combine = |left, right: &Syntax<'a>| self.form(span, primitive, &[left, *right]);
        operands[1..].iter().fold(operands[0], combine)
    }

    pub(super) fn spelling_of(&self, syntax: Syntax<'_>) -> Option<&str> {
        name_of(syntax).map(|name| self.names.spelling(name))
    }

    /// Reports an error, and gives the form that stands in for the faulty one.
    pub(super) fn reject(&mut self, error: Diagnostic) -> Syntax<'a> {
        let span = error.primary.span;
        self.diagnostics.push(error);
        Syntax { form: Form::Invalid, span }
    }
}

pub(super) fn symbol<'a>(span: Span, name: Name) -> Syntax<'a> {
    Syntax { form: Form::Symbol(name), span }
}

pub(super) fn name_of(syntax: Syntax<'_>) -> Option<Name> {
    let Form::Symbol(name) = syntax.form else { return None };
    Some(name)
}

pub(super) fn items_of(syntax: Syntax<'_>) -> Option<&[Syntax<'_>]> {
    let Form::List(items) = syntax.form else { return None };
    Some(items)
}

/// The float nearest to a literal, if that is a real number.
pub(super) fn as_float(form: Form<'_>) -> Option<f64> {
    match form {
        Form::Integer(value) => Some(value as f64),
        Form::Float(value) => Some(value),
        Form::Number(text) => match number::parse(text, 10)? {
            Number::Real(real) => Some(real.to_f64()),
            Number::Complex(_) => None,
        },
        _ => None,
    }
}
