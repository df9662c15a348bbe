//! Warns of calls that cannot match their procedure. They are errors only if they are reached.

use crate::core::{Expr, Kind, Lambda, Program};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// A warning for each call in the user's code that gives a known procedure the wrong number of
/// arguments. Run it before any other pass.
pub fn check_calls(program: &Program<'_>) -> Vec<Diagnostic> {
    let globals = vec![Value::Undefined; program.globals.len()];
    let locals = vec![None; program.variables.len()];
    let mut checker = Checker { program, globals, locals, calls: Vec::new() };
    for definition in &program.library {
        checker.globals[definition.global.index()] = Value::Always(definition.value);
    }
    program.body.iter().for_each(|form| checker.scan(form));
    checker.calls.iter().filter_map(|call| checker.check(call)).collect()
}

#[derive(Clone, Copy)]
enum Value<'a> {
    Undefined,
    Always(Expr<'a>),
    Varying,
}

struct Checker<'p, 'a> {
    program: &'p Program<'a>,
    globals: Vec<Value<'a>>,
    locals: Vec<Option<Expr<'a>>>,
    calls: Vec<Expr<'a>>,
}

/// The least and the most arguments.
type Arity = (usize, Option<usize>);

impl<'a> Checker<'_, 'a> {
    fn scan(&mut self, expr: Expr<'a>) {
        match expr.kind {
            Kind::DefineGlobal(global, value) => {
                let known = &mut self.globals[global.index()];
                *known = if matches!(known, Value::Undefined) {
                    Value::Always(value)
                } else {
                    Value::Varying
                };
            }
            Kind::SetGlobal(global, _) => self.globals[global.index()] = Value::Varying,
            Kind::Let(bindings, _) | Kind::Letrec(bindings, _) => {
                for binding in bindings.iter().filter(|b| !self.program.is_assigned(b.variable)) {
                    self.locals[binding.variable.index()] = Some(binding.value);
                }
            }
            Kind::Call(..) if !expr.site.is_library() => self.calls.push(expr),
            _ => {}
        }
        expr.for_each_child(|child| self.scan(child));
    }

    fn check(&self, call: Expr<'a>) -> Option<Diagnostic> {
        let Kind::Call(operator, operands) = call.kind else { return None };
        let (name, procedure) = match operator.kind {
            Kind::Local(local) => {
                (self.program.variables[local.index()].name, self.locals[local.index()]?)
            }
            Kind::Global(global) => match self.globals[global.index()] {
                Value::Always(value) => (self.program.globals[global.index()].name, value),
                Value::Undefined | Value::Varying => return None,
            },
            Kind::Primitive(signature) => (signature.name, operator),
            _ => ("", operator),
        };
        let of_lambda =
            |lambda: &Lambda| (lambda.required(), (!lambda.rest).then_some(lambda.required()));
        let (arities, definition): (Vec<Arity>, _) = match procedure.kind {
            Kind::Lambda(lambda) => (vec![of_lambda(lambda)], lambda.span),
            Kind::CaseLambda(clauses) => {
                (clauses.iter().map(|c| of_lambda(c)).collect(), procedure.site.span)
            }
            Kind::Primitive(signature) => {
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
