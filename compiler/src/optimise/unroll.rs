//! Inlines a small recursive procedure into itself once, which halves the number of its calls.
//!
//! ```text
//! (define (len l) (if (null? l) 0 (+ 1 (len (cdr l)))))
//! =>   (define (len l)
//!        (if (null? l) 0 (+ 1 (let ((l (cdr l))) (if (null? l) 0 (+ 1 (len (cdr l))))))))
//! ```

use super::copy::copy_for_call;
use super::size::node_count;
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
        if lambda.rest || node_count(lambda, LARGEST).is_none() || makes_procedures(lambda.body) {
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
        let expr = expr.map_numbered_children(self.program.arena, |index, child| {
            self.rewrite(child, is_tail && expr.is_result(index))
        });
        let Function { variable, lambda } = self.function;
        match expr.kind {
            Kind::Call(operator, operands)
                if !is_tail
                    && self.copies < MOST_COPIES
                    && self.program.meter.status().is_ok()
                    && operator.as_local() == Some(variable)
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
