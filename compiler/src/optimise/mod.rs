//! The passes that rewrite core programs, in order.
//!
//! Each keeps the order of evaluation and every run-time error, and takes time in proportion to the
//! size of the program.

mod arity;
mod case_lambda;
mod census;
mod contify;
mod copy;
mod escapes;
mod fold;
mod forward;
mod globals;
mod letrec;
mod link;
mod lists;
mod modules;
mod reuse;
mod schedule;
mod simplify;
mod static_arguments;
mod top_level;
mod unroll;
mod values;

pub use arity::check_calls;

use crate::core::{Expr, Program};
use crate::source::Span;

type Pass = for<'a> fn(&mut Program<'a>, Expr<'a>) -> Expr<'a>;

/// What every program needs: after these, no `CaseLambda` or `Letrec` is left.
const REQUIRED: &[Pass] = &[case_lambda::split, letrec::sort];

const OPTIMISING: &[Pass] = &[
    // Find out which procedure each name stands for.
    modules::open,
    globals::promote,
    case_lambda::split,
    letrec::sort,
    // Replace calls with code.
    static_arguments::extract,
    simplify::simplify,
    unroll::unroll,
    // Replace calls with jumps.
    contify::contify,
    values::unpack,
    escapes::to_jumps,
    // Save single steps of the VM.
    reuse::reuse,
    forward::forward,
    lists::build_with_cons,
];

/// Rewrites the program to run faster. Its body is then a single expression.
pub fn optimise(program: &mut Program<'_>) {
    run(program, OPTIMISING);
    program.is_optimised = true;
}

/// The whole program as one expression, in the part of the core language that can be resolved.
pub(crate) fn normalise<'a>(program: &mut Program<'a>) -> Expr<'a> {
    if program.is_optimised { program.body[0] } else { run(program, REQUIRED) }
}

fn run<'a>(program: &mut Program<'a>, passes: &[Pass]) -> Expr<'a> {
    let forms = link::link(program);
    let whole = program.sequence(&forms, Span::NONE);
    let whole = passes.iter().fold(whole, |expr, pass| pass(program, expr));
    program.body = vec![whole];
    whole
}
