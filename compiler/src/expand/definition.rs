//! Definitions of variables, wherever they stand.
//!
//! A definition is parsed first, so that its names can be bound, and its values are expanded later,
//! when the rest of the body or program has been seen.

use super::context::Formals;
use super::expression::Exprs;
use super::forms::RecordType;
use super::shape::{join, split};
use super::{Expander, Failed, Outcome};
use crate::core;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use smallvec::{SmallVec, smallvec};

pub struct Definition<'a> {
    /// The identifiers that it defines.
    pub names: SmallVec<[Syntax<'a>; 1]>,
    pub span: Span,
    value: Value<'a>,
}

enum Value<'a> {
    Unspecified,
    Expression(Syntax<'a>),
    Procedure { formals: Syntax<'a>, body: &'a [Syntax<'a>] },
    Values(Formals<'a>, Syntax<'a>),
    RecordType(Box<RecordType<'a>>),
}

/// The expanded values of a definition.
pub struct Initialisers<'a> {
    /// What must be bound before the values are computed.
    pub temporary: Option<core::Binding<'a>>,
    /// One for each name.
    pub values: Exprs<'a>,
}

impl<'a> Expander<'a, '_> {
    /// Parses a `define`, `define-values` or `define-record-type`.
    pub(super) fn definition(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
    ) -> Outcome<Definition<'a>> {
        self.cx.budget.charge_node(form.span)?;
        let (names, value) = match keyword {
            Special::DefineValues => {
                let [formals, value] =
                    self.cx.exactly(keyword, form, "variables and an expression")?;
                let formals = self.cx.formals(keyword, formals)?;
                (formals.names().collect(), Value::Values(formals, value))
            }
            Special::DefineRecordType => {
                let record = self.record_type(form)?;
                (record.names().collect(), Value::RecordType(Box::new(record)))
            }
            _ => {
                let (name, value) = self.define(form)?;
                (smallvec![name], value)
            }
        };
        self.cx.check_distinct(names.iter().copied(), "name")?;
        Ok(Definition { names, span: form.span, value })
    }

    fn define(&mut self, form: Syntax<'a>) -> Outcome<(Syntax<'a>, Value<'a>)> {
        let (mut target, mut body) =
            self.cx.first_and_rest(Special::Define, form, "a name and a value")?;
        // `(define ((f a) b) ...)` defines a procedure that returns a procedure.
        while let ([head, parameters @ ..], tail) = split(target) {
            let formals = join(self.cx.arena, parameters, tail, target.span);
            if let Form::Symbol(_) = head.form {
                return Ok((*head, Value::Procedure { formals, body }));
            }
            let keyword =
                Syntax { form: Form::Symbol(self.cx.env.world.names.system("lambda")), ..form };
            let lambda = self.cx.arena.alloc_slice_copy(&[&[keyword, formals], body].concat());
            body = self.cx.arena.alloc([Syntax { form: Form::List(lambda), ..form }]);
            target = *head;
        }
        self.cx.expect_name(Special::Define, target)?;
        let value = match *body {
            [] => Value::Unspecified,
            [value] => Value::Expression(value),
            [_, extra, ..] => {
                // The name is still defined, so that its uses are not reported too.
                self.cx.malformed(
                    Special::Define,
                    extra.span,
                    "takes only one value for a variable",
                );
                Value::Unspecified
            }
        };
        Ok((target, value))
    }

    /// Whether the values of `definition` are made without running any of the user's code.
    pub(super) fn only_makes_procedures(&self, definition: &Definition<'a>) -> bool {
        match definition.value {
            Value::Procedure { .. } | Value::RecordType(_) => true,
            Value::Expression(value) => split(value).0.first().is_some_and(|&head| {
                self.cx.env.is_keyword(head, Special::Lambda)
                    || self.cx.env.is_keyword(head, Special::CaseLambda)
            }),
            Value::Unspecified | Value::Values(..) => false,
        }
    }

    pub(super) fn initialisers(&mut self, definition: &Definition<'a>) -> Initialisers<'a> {
        let span = definition.span;
        let value = match &definition.value {
            Value::Unspecified => self.program.unspecified(span),
            &Value::Expression(value) => self.expression(value),
            &Value::Procedure { formals, body } => {
                match self.nested(span, |this| this.clause(Special::Define, formals, body, span)) {
                    Ok(clause) => self.program.lambda(clause),
                    Err(Failed) => self.program.unspecified(span),
                }
            }
            &Value::Values(formals, producer) => {
                let producer = self.expression(producer);
                return self.unpack_values(formals, producer, span);
            }
            Value::RecordType(record) => return self.record_procedures(record),
        };
        Initialisers { temporary: None, values: smallvec![value] }
    }
}
