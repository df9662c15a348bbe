//! Turns an early exit through `call/cc` into a jump, where every use of the continuation is a call
//! in the same frame.
//!
//! ```text
//! (call/cc (lambda (k) (f (if p (k 0) x))))   =>   (labels ((k (v) v)) (f (if p (goto k 0) x)))
//! ```
//!
//! A continuation also restores the dynamic environment, so this is done only in a program that
//! never changes that.

use crate::core::{Builtin, Expr, Function, Kind, Lambda, Program, Variable};
use crate::source::Span;
use rustc_hash::FxHashMap;

pub fn to_jumps<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    if program.is_open || !program.may_use(Builtin::CallWithContinuation) {
        return expr;
    }
    let mut finder = ExitFinder { exits: FxHashMap::default(), changes_environment: false };
    finder.scan(expr, 0);
    if finder.changes_environment || finder.exits.is_empty() {
        expr
    } else {
        finder.rewrite(program, expr)
    }
}

struct ExitFinder {
    /// The continuations that have only been called so far, and how many procedures are around them.
    exits: FxHashMap<Variable, u32>,
    changes_environment: bool,
}

/// The parameter and the body of `(call/cc (lambda (k) body))`.
fn receiver(expr: Expr<'_>) -> Option<(Variable, Expr<'_>)> {
    let Kind::Call(operator, [operand]) = expr.kind else { return None };
    match (operator.kind, operand.kind) {
        (
            Kind::Primitive(primitive),
            Kind::Lambda(&Lambda { parameters: &[exit], rest: false, body, .. }),
        ) => (primitive.builtin == Builtin::CallWithContinuation).then_some((exit, body)),
        _ => None,
    }
}

impl ExitFinder {
    fn scan(&mut self, expr: Expr<'_>, level: u32) {
        if let Some((exit, _)) = receiver(expr) {
            self.exits.insert(exit, level + 1);
        }
        // The children before this one are the bodies of procedures.
        let procedures = match expr.kind {
            Kind::Call(operator, [value])
                if operator.as_local().is_some_and(|k| self.exits.get(&k) == Some(&level)) =>
            {
                return crate::deep(|| self.scan(value, level));
            }
            Kind::Local(variable) | Kind::SetLocal(variable, _) => {
                self.exits.remove(&variable);
                0
            }
            Kind::Operation(primitive, _) | Kind::Primitive(primitive) => {
                self.changes_environment |= primitive.builtin == Builtin::SetRegister;
                0
            }
            Kind::Lambda(_) => 1,
            Kind::Fix(functions, _) => functions.len(),
            _ => 0,
        };
        expr.for_each_numbered_child(|index, child| {
            self.scan(child, level + u32::from(index < procedures))
        });
    }

    fn rewrite<'a>(&self, program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
        let expr = expr.map_children(program.arena, |child| self.rewrite(program, child));
        if let Some((exit, body)) = receiver(expr).filter(|(exit, _)| self.exits.contains_key(exit))
        {
            let result = program.variable("");
            let lambda =
                program.clause(&[result], None, program.local(result, expr.site), Span::NONE);
            return program.node(
                Kind::Labels(program.slice(&[Function { variable: exit, lambda }]), body),
                expr.site,
            );
        }
        match expr.kind {
            Kind::Call(operator, operands)
                if let Some(exit) = operator.as_local().filter(|k| self.exits.contains_key(k)) =>
            {
                program.node(Kind::Goto(exit, operands), expr.site)
            }
            _ => expr,
        }
    }
}
