//! Warns of calls that cannot match their procedure. They are errors only if they are reached.
//!
//! A macro often writes one call for each shape of its operands, and a test of constants that picks
//! among them. The calls that such a test rules out are no fault of the user's.

use super::fold::evaluate;
use crate::core::{Expr, Kind, Lambda, Primitive, Program};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use microlisp_bytecode::{Constant, Effect};
use std::borrow::Cow;

/// The most nodes of a test that are looked at to see whether it is constant.
const LARGEST_TEST: u32 = 32;

/// A warning for each call in the user's code that gives a known procedure the wrong number of
/// arguments. Run it before any other pass.
pub fn check_calls(program: &Program<'_>) -> Vec<Diagnostic> {
    let globals = vec![Held::Undefined; program.globals.len()];
    let locals = vec![None; program.variables.len()];
    let mut checker = Checker { program, globals, locals, warnings: Vec::new() };
    for definition in &program.library {
        checker.globals[definition.global.index()] = Held::Always(definition.value);
    }
    program.body.iter().for_each(|form| checker.learn(form));
    program.body.iter().for_each(|form| checker.scan(form, None));
    checker.warnings
}

/// What a global holds.
#[derive(Clone, Copy)]
enum Held<'a> {
    Undefined,
    Always(Expr<'a>),
    Varying,
}

struct Checker<'p, 'a> {
    program: &'p Program<'a>,
    globals: Vec<Held<'a>>,
    locals: Vec<Option<Expr<'a>>>,
    warnings: Vec<Diagnostic>,
}

/// The least and the most arguments.
type Arity = (usize, Option<usize>);

/// What is known of the value of a test, or of a part of one.
enum TestValue<'p> {
    Known(Cow<'p, Constant>),
    /// It depends on constants alone, but in a way that only the VM can work out.
    Fixed,
    Varying,
}

impl TestValue<'_> {
    /// Whether the consequent, and the alternative, of this test may never run.
    fn rules_out(&self) -> [bool; 2] {
        match self {
            TestValue::Known(value) if matches!(**value, Constant::Boolean(false)) => [true, false],
            TestValue::Known(_) => [false, true],
            TestValue::Fixed => [true, true],
            TestValue::Varying => [false, false],
        }
    }
}

impl<'p, 'a> Checker<'p, 'a> {
    /// Notes the variables that have one value.
    fn learn(&mut self, expr: Expr<'a>) {
        match expr.kind {
            Kind::DefineGlobal(global, value) => {
                let known = &mut self.globals[global.index()];
                *known = if matches!(known, Held::Undefined) {
                    Held::Always(value)
                } else {
                    Held::Varying
                };
            }
            Kind::SetGlobal(global, _) => self.globals[global.index()] = Held::Varying,
            Kind::Let(bindings, _) | Kind::Letrec(bindings, _) => {
                for binding in bindings.iter().filter(|b| !self.program.is_assigned(b.variable)) {
                    self.locals[binding.variable.index()] = Some(binding.value);
                }
            }

            _ => {}
        }
        expr.for_each_child(|child| self.learn(child));
    }

    /// Checks the calls in `expr`, but for those that the macro used at `excused` wrote. What a
    /// macro writes has the span of its use.
    fn scan(&mut self, expr: Expr<'a>, excused: Option<Span>) {
        let span = expr.site.span;
        let Kind::If(test, ..) = expr.kind else {
            if !expr.site.is_library() && excused != Some(span) {
                self.warnings.extend(self.check(expr));
            }
            return expr.for_each_child(|child| self.scan(child, excused));
        };
        let is_ruled_out = self.test_value(test, &mut { LARGEST_TEST }).rules_out();
        expr.for_each_numbered_child(|index, child| match index > 0 && is_ruled_out[index - 1] {
            false => self.scan(child, excused),
            true if test.site.span == span => {}
            true => self.scan(child, Some(span)),
        });
    }

    fn test_value(&self, expr: Expr<'a>, reach: &mut u32) -> TestValue<'p> {
        let Some(less) = reach.checked_sub(1) else { return TestValue::Varying };
        *reach = less;
        match expr.kind {
            Kind::Constant(id) => TestValue::Known(Cow::Borrowed(&self.program.constants[id])),
            Kind::Primitive(_) | Kind::Lambda(_) | Kind::CaseLambda(_) => TestValue::Fixed,
            Kind::Local(variable) if let Some(value) = self.locals[variable.index()] => {
                self.test_value(value, reach)
            }
            Kind::Let(_, result) | Kind::Sequence(_, result) => self.test_value(result, reach),
            Kind::If(test, then, otherwise) => match self.test_value(test, reach).rules_out() {
                [false, true] => self.test_value(then, reach),
                [true, false] => self.test_value(otherwise, reach),
                [true, true] => TestValue::Fixed,
                [false, false] => TestValue::Varying,
            },
            Kind::Operation(primitive, operands @ [_, ..])
                if matches!(primitive.effect(), Effect::Total | Effect::Reads) =>
            {
                let mut known = Vec::new();
                for operand in operands {
                    match self.test_value(operand, reach) {
                        TestValue::Known(value) => known.push(value),
                        TestValue::Fixed => {}
                        TestValue::Varying => return TestValue::Varying,
                    }
                }
                let known: Vec<_> = known.iter().map(|value| &**value).collect();
                let result = evaluate(primitive.builtin, &known);
                let result = result.filter(|_| known.len() == operands.len());
                result.map_or(TestValue::Fixed, |value| TestValue::Known(Cow::Owned(value)))
            }
            _ => TestValue::Varying,
        }
    }

    fn check(&self, call: Expr<'a>) -> Option<Diagnostic> {
        let Kind::Call(operator, operands) = call.kind else { return None };
        let (name, procedure) = match operator.kind {
            Kind::Local(local) => (self.program.name_of(local), self.locals[local.index()]?),
            Kind::Global(global) => match self.globals[global.index()] {
                Held::Always(value) => (self.program.globals[global.index()].name, value),
                Held::Undefined | Held::Varying => return None,
            },
            Kind::Primitive(primitive) => (primitive.signature.name, operator),
            _ => ("", operator),
        };
        let of_lambda =
            |lambda: &Lambda| (lambda.required(), (!lambda.rest).then_some(lambda.required()));
        let (arities, definition): (Vec<Arity>, _) = match procedure.kind {
            Kind::Lambda(lambda) => (vec![of_lambda(lambda)], lambda.span),
            Kind::CaseLambda(clauses) => {
                (clauses.iter().map(|c| of_lambda(c)).collect(), procedure.site.span)
            }
            Kind::Primitive(Primitive { signature, .. }) => {
                let most = signature.max_operands.map(|most| most as usize);
                (vec![(signature.min_operands as usize, most)], Span::NONE)
            }
            _ => return None,
        };
        let given = operands.len();
        if arities.iter().any(|&(least, most)| (least..=most.unwrap_or(given)).contains(&given)) {
            return None;
        }
        let subject = if name.is_empty() { "this procedure".into() } else { format!("`{name}`") };
        let message =
            format!("{subject} takes {}, but this call gives it {given}", describe(arities));
        let warning = Diagnostic::warning("CG01", call.site.span, message);
        Some(warning.label("this call fails if it is reached").also(definition, "defined here"))
    }
}

/// "1 argument", "2 to 4 arguments", "1 or at least 3 arguments".
fn describe(mut arities: Vec<Arity>) -> String {
    arities.sort_unstable();
    arities.dedup_by(|(least, most), (_, earlier_most)| {
        let overlaps = earlier_most.is_none_or(|earlier| *least <= earlier + 1);
        if overlaps {
            *earlier_most = earlier_most.zip(*most).map(|(a, b)| a.max(b));
        }
        overlaps
    });
    let range = |arity: &Arity| match *arity {
        (least, None) => format!("at least {least}"),
        (least, Some(most)) if most == least => least.to_string(),
        (least, Some(most)) if most == least + 1 => format!("{least} or {most}"),
        (least, Some(most)) => format!("{least} to {most}"),
    };
    match arities[..] {
        [] => "no number of arguments".into(),
        [(0, Some(0))] => "no arguments".into(),
        [only @ (1, Some(1) | None)] => format!("{} argument", range(&only)),
        _ => format!("{} arguments", arities.iter().map(range).collect::<Vec<_>>().join(" or ")),
    }
}
