//! Finds the literal lists that a program might change.
//!
//! A literal is an ordinary object, and inlining can bring one that others hold to the place of a
//! search. Its items are known for good only if the program does nothing with it but ask `memq` or
//! `memv` whether something is there, as `case` does.

use crate::core::{Builtin, ConstantId, Expr, Kind, Program};
use microlisp_bytecode::Constant;
use rustc_hash::FxHashSet;

/// The lists that `whole` can get hold of.
pub fn exposed_lists(program: &Program<'_>, whole: Expr<'_>) -> FxHashSet<ConstantId> {
    // A datum label can make a list part of another literal.
    let mut exposed = program.constants.labelled().collect();
    scan(program, whole, false, &mut exposed);
    exposed
}

fn scan(
    program: &Program<'_>,
    expr: Expr<'_>,
    is_only_tested: bool,
    exposed: &mut FxHashSet<ConstantId>,
) {
    if let Kind::Constant(id) = expr.kind
        && matches!(program.constants[id], Constant::List { .. })
    {
        exposed.insert(id);
    }
    let builtin = expr.as_operation().map(|(builtin, _)| builtin);
    let is_membership = is_only_tested && matches!(builtin, Some(Builtin::Memq | Builtin::Memv));
    expr.for_each_numbered_child(|index, child| {
        let is_test = match expr.kind {
            Kind::If(..) => index == 0 || is_only_tested,
            Kind::Let(..) | Kind::Sequence(..) | Kind::Fix(..) => {
                is_only_tested && expr.is_result(index)
            }
            _ => builtin == Some(Builtin::Not),
        };
        if !(is_membership && index == 1 && child.is_leaf()) {
            scan(program, child, is_test, exposed);
        }
    });
}
