//! Inlines a small recursive procedure into itself once, which halves the number of its calls.

use super::census::{first_result, measure, variable_of};
use super::copy::copy_for_call;
use crate::core::{Expr, Function, Kind, Program};

/// The most nodes of a procedure that is unrolled, and the most copies of it that are made.
const LARGEST: u32 = 48;
const MOST_COPIES: u32 = 3;

pub fn unroll<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    let arena = program.arena;
    let expr = expr.map_children(arena, |child| unroll(program, child));
    let Kind::Fix(functions, body) = expr.kind else { return expr };
    let functions = arena.alloc_slice_fill_iter(functions.iter().map(|&function| {
        let lambda = function.lambda;
        if lambda.rest || measure(lambda, LARGEST).is_none() || makes_procedures(lambda.body) {
            return function;
        }
        let body = Unroller { program, function, copies: 0 }.rewrite(lambda.body, true);
        Function { lambda: lambda.with_body(arena, body), ..function }
    }));
    program.node(Kind::Fix(functions, body), expr.site)
}

fn makes_procedures(expr: Expr<'_>) -> bool {
    let mut makes = matches!(expr.kind, Kind::Lambda(_) | Kind::Fix(..));
    expr.for_each_child(|child| makes |= makes_procedures(child));
    makes
}

struct Unroller<'p, 'a> {
    program: &'p mut Program<'a>,
    function: Function<'a>,
    copies: u32,
}

impl<'a> Unroller<'_, 'a> {
    /// Tail calls are left alone, as they become jumps.
    fn rewrite(&mut self, expr: Expr<'a>, is_tail: bool) -> Expr<'a> {
        let mut is_result =
            (0..).map(|index| first_result(expr).is_some_and(|first| index >= first));
        let expr = expr.map_children(self.program.arena, |child| {
            self.rewrite(child, is_result.next() == Some(true) && is_tail)
        });
        let Function { variable, lambda } = self.function;
        match expr.kind {
            Kind::Call(operator, operands)
                if !is_tail
                    && self.copies < MOST_COPIES
                    && variable_of(operator) == Some(variable)
                    && lambda.accepts(operands.len()) =>
            {
                self.copies += 1;
                let (copy, _) = copy_for_call(self.program, lambda, expr.site);
                self.program.bind_as_call(copy.parameters, operands, copy.body, expr.site)
            }
            _ => expr,
        }
    }
}
