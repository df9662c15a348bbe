//! The passes that rewrite core programs, in order.
//!
//! Each keeps the order of evaluation and every run-time error, and takes time in proportion to the
//! size of the program. Debug builds validate the tree after each.

mod arity;
mod case_lambda;
mod contify;
mod copy;
mod escapes;
mod field_names;
mod fold;
mod forward;
mod globals;
mod let_floating;
mod letrec;
mod link;
mod lists;
mod schedule;
mod simplify;
mod size;
mod static_arguments;
mod subexpressions;
mod top_level;
mod unroll;
mod uses;
mod values;

pub use arity::check_calls;

use crate::core::Grammar::{Expanded, WithFix, WithLabels, WithoutCaseLambda};
use crate::core::{Exhausted, Expr, Grammar, Program, validate};
use crate::source::Span;

struct Pass {
    name: &'static str,
    run: for<'a> fn(&mut Program<'a>, Expr<'a>) -> Expr<'a>,
    output: Grammar,
}

macro_rules! passes {
    ($($run:path => $output:expr,)*) => {
        &[$(Pass { name: stringify!($run), run: $run, output: $output }),*]
    };
}

/// What every program needs before it can be resolved.
const REQUIRED: &[Pass] = passes![
    field_names::drop_unused => Expanded,
    case_lambda::split => WithoutCaseLambda,
    letrec::sort => WithFix,
];

const OPTIMISING: &[Pass] = passes![
    field_names::drop_unused => Expanded,
    // Find out which procedure each name stands for.
    let_floating::float => Expanded,
    globals::promote => Expanded,
    case_lambda::split => WithoutCaseLambda,
    letrec::sort => WithFix,
    // Replace calls with code.
    static_arguments::extract => WithFix,
    simplify::simplify => WithFix,
    unroll::unroll => WithFix,
    // Replace calls with jumps.
    contify::contify => WithLabels,
    values::unpack => WithLabels,
    escapes::to_jumps => WithLabels,
    // Save single steps of the VM.
    subexpressions::eliminate => WithLabels,
    forward::substitute => WithLabels,
    lists::build_with_cons => WithLabels,
];

/// The whole program as one expression, ready to be resolved.
pub fn rewrite<'a>(program: &mut Program<'a>) -> Result<Expr<'a>, Exhausted> {
    let forms = link::link(program);
    let mut whole = program.sequence(&forms, Span::NONE);
    check(program, whole, "the expander", Expanded);
    program.meter.survey(whole);
    for pass in if program.is_optimised { OPTIMISING } else { REQUIRED } {
        program.charge_pass()?;
        whole = (pass.run)(program, whole);
        check(program, whole, pass.name, pass.output);
    }
    Ok(whole)
}

fn check(program: &Program<'_>, whole: Expr<'_>, maker: &str, grammar: Grammar) {
    if cfg!(debug_assertions)
        && let Err(fault) = validate(program, whole, grammar)
    {
        panic!("{maker} made an invalid tree: {fault}");
    }
}
