//! Calls of operators and procedures: their signatures, and the primitives that they become.

use super::expressions::float;
use super::resolution::Meaning;
use super::session::Operands;
use super::types::{Place, Type};
use super::vocabulary::{Builtin, Operator};
use super::{Checker, Global, Kind};
use crate::diagnostic::Diagnostic;
use crate::dialect::rewrite::symbol;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};

impl<'a> Checker<'a, '_, '_> {
    pub(super) fn operands(&mut self, operands: &[Syntax<'a>], place: Place) -> Vec<Syntax<'a>> {
        operands.iter().map(|&operand| self.expression(operand, place)).collect()
    }

    pub(super) fn call(
        &mut self,
        span: Span,
        (name, name_span): (Name, Span),
        meaning: Meaning<'a>,
        operands: &[Syntax<'a>],
        place: Place,
    ) -> Syntax<'a> {
        let callee = symbol(name_span, name);
        let result = Type::of_name(self.spelling(name));
        if let Some(error) = self.wrong_count(name, name_span, meaning, operands.len()) {
            self.unplaced(operands);
            return self.out.reject(error);
        }
        let call = match meaning {
            Meaning::Builtin(Builtin::Operator(operator)) => {
                return self.operation(span, name, operator, operands, place);
            }
            Meaning::Builtin(Builtin::Function(primitive, _)) => {
                let place =
                    Place::Argument { procedure: name, wanted: Type::Real, parameter: Span::NONE };
                let operands = self.operands(operands, place);
                self.exact_call(span, name, &operands)
                    .unwrap_or_else(|| self.out.form(span, primitive, &operands))
            }
            Meaning::Global(Global { kind: Kind::Procedure(parameters), .. }) => {
                let mut items = vec![callee];
                for (&operand, &(wanted, parameter)) in operands.iter().zip(parameters) {
                    items.push(self.expression(
                        operand,
                        Place::Argument { procedure: name, wanted, parameter },
                    ));
                }
                let types = if self.out.interactive { parameters } else { &[] };
                self.note_use(
                    name,
                    Some(types.iter().map(|parameter| Some(parameter.0)).collect()),
                );
                self.out.list(span, &items)
            }
            Meaning::Unknown if self.may_come_later() => {
                self.unknown(name, name_span, true);
                let types: Operands =
                    operands.iter().map(|&operand| self.evident_type(operand)).collect();
                self.note_use(name, Some(types));
                let mut items = self.operands(operands, Place::Statement);
                items.insert(0, self.out.form(name_span, "%global", &[callee]));
                self.out.list(span, &items)
            }
            _ => {
                match meaning {
                    Meaning::Unknown => self.unknown(name, name_span, true),
                    Meaning::Faulty => {}
                    _ => self.not_callable(name, name_span, meaning),
                }
                self.unplaced(operands);
                return Syntax { form: Form::Invalid, span };
            }
        };
        self.typed(call, result, place)
    }

    /// A list that starts with something other than a name.
    pub(super) fn nameless_call(
        &mut self,
        head: Syntax<'a>,
        operands: &[Syntax<'a>],
    ) -> Syntax<'a> {
        let checked = self.expression(head, Place::Printed);
        if matches!(checked.form, Form::Invalid) {
            return checked;
        }
        let message = "a call must start with the name of a procedure";
        let error = Diagnostic::error("ML14", head.span, message);
        self.out.reject(match (head.form, operands) {
            (_, []) => error.help("remove the outer parentheses, which make this a call"),
            (Form::List(_), _) => error.help("to run several forms in turn, write `(let () ...)`"),
            _ => error.help("the operator comes first, as in `(+ 1 2)`"),
        })
    }

    fn wrong_count(
        &self,
        name: Name,
        span: Span,
        meaning: Meaning<'a>,
        given: usize,
    ) -> Option<Diagnostic> {
        let (least, is_exact) = match meaning {
            Meaning::Global(Global { kind: Kind::Procedure(parameters), .. }) => {
                (parameters.len(), true)
            }
            Meaning::Builtin(Builtin::Function(_, count)) => (count, true),
            Meaning::Builtin(Builtin::Operator(operator)) => match operator {
                Operator::Arithmetic(_) => (1, false),
                Operator::Comparison(_) => (2, false),
                Operator::Not | Operator::Display => (1, true),
                Operator::Newline => (0, true),
            },
            _ => return None,
        };
        if given == least || given > least && !is_exact {
            return None;
        }
        let bound = if is_exact { "" } else { "at least " };
        let wanted = format!("{bound}{least} operand{}", if least == 1 { "" } else { "s" });
        let message =
            format!("`{}` takes {wanted}, but this call has {given}", self.spelling(name));
        let error = Diagnostic::error("ML04", span, message).label(format!("called with {given}"));
        Some(error.also(meaning.span(), format!("defined with {least}")))
    }

    /// With exact numbers, an operator is the Scheme procedure of the same name, which may fail.
    fn exact_call(
        &mut self,
        span: Span,
        name: Name,
        operands: &[Syntax<'a>],
    ) -> Option<Syntax<'a>> {
        self.out.exact.then(|| {
            self.note_action();
            let spelling = self.spelling(name).to_owned();
            self.out.form(span, &spelling, operands)
        })
    }

    fn operation(
        &mut self,
        span: Span,
        name: Name,
        operator: Operator,
        operands: &[Syntax<'a>],
        place: Place,
    ) -> Syntax<'a> {
        let (form, found) = match operator {
            Operator::Arithmetic(primitive) => {
                let operands = self.operands(operands, Place::Operand(name, Type::Real));
                let exact = self.exact_call(span, name, &operands);
                (exact.unwrap_or_else(|| self.arithmetic(span, primitive, &operands)), Type::Real)
            }
            Operator::Comparison(primitive) => {
                let operands = self.operands(operands, Place::Operand(name, Type::Real));
                let exact = self.exact_call(span, name, &operands);
                (exact.unwrap_or_else(|| self.comparison(span, primitive, &operands)), Type::Bool)
            }
            Operator::Not => {
                let operands = self.operands(operands, Place::Operand(name, Type::Bool));
                (self.out.form(span, "not", &operands), Type::Bool)
            }
            Operator::Display | Operator::Newline => {
                let operands = self.operands(operands, Place::Printed);
                let procedure = match operands[..] {
                    [] => "newline",
                    [Syntax { form: Form::String(_), .. }] => "display",
                    _ if self.out.exact => "%display-exact",
                    _ => "%display-real",
                };
                let form = self.out.form(span, procedure, &operands);
                return self.valueless(form, place);
            }
        };
        self.typed(form, found, place)
    }

    fn arithmetic(&mut self, span: Span, primitive: &str, operands: &[Syntax<'a>]) -> Syntax<'a> {
        // Even `(+ x)` computes something, in order to fail when `x` has no value.
        match (primitive, operands) {
            ("%fl-", &[only]) => self.out.form(span, "%flneg", &[only]),
            ("%fl+", &[only]) => self.out.form(span, primitive, &[float(span, -0.0), only]),
            (_, &[only]) => self.out.form(span, primitive, &[float(span, 1.0), only]),
            _ => self.out.fold(span, primitive, operands),
        }
    }

    fn comparison(&mut self, span: Span, primitive: &str, operands: &[Syntax<'a>]) -> Syntax<'a> {
        if operands.len() == 2 {
            return self.out.form(span, primitive, operands);
        }
        let bindings: Vec<_> =
            operands.iter().map(|&value| [self.out.temporary("operand"), value]).collect();
        let compare =
            |pair: &[[Syntax<'a>; 2]]| self.out.form(span, primitive, &[pair[0][0], pair[1][0]]);
        let links: Vec<_> = bindings.windows(2).map(compare).collect();
        let chain = self.out.form(span, "and", &links);
        self.out.let_(span, &bindings, &[chain])
    }
}
