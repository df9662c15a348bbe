//! Native code does just what the interpreter does: the same output, errors, backtraces and count of
//! steps, however often it is made to leave.

mod kernels;
mod operations;

use microlisp_suite::embedding::{Capture, builder};
use microlisp_vm::{Builder, NativeMode, Program};

use crate::pipeline::{Mode, compile};
use crate::{Dice, effort, generate, setting};

/// No generated program needs more, unless it has very many turns.
const FUEL: u64 = 300_000;

/// All that can be seen of a run.
#[derive(Debug, PartialEq)]
struct Outcome {
    output: String,
    error: Option<(String, Vec<microlisp_vm::Frame>)>,
    /// Unless they are not counted.
    steps: Option<u64>,
}

/// Also gives how many pieces of native code were made.
fn run(builder: Builder, program: &Program, fuel: Option<u64>) -> (Outcome, u64) {
    let stdout = Capture::default();
    let builder = builder.stdout(stdout.clone()).interruptible(false);
    let mut vm = fuel.into_iter().fold(builder, Builder::fuel).build();
    let error = vm.run(program).err().map(|error| (error.to_string(), error.backtrace().to_vec()));
    let outcome = Outcome { output: stdout.take(), error, steps: fuel.map(|_| vm.steps()) };
    (outcome, vm.native_statistics().compilations)
}

/// Gives how many pieces of native code were made.
fn compare(source: &str, seed: u64) -> u64 {
    let mut dice = Dice::new(seed);
    let mode = if dice.below(3) == 0 { Mode::Unoptimised } else { Mode::Optimised };
    let program = compile(source, mode);
    // Some runs are cut short, or have little stack, to see that they end at the same place.
    let (mut fuel, max_stack) = match dice.below(8) {
        0 => (Some(dice.below(2000) as u64), 1 << 20),
        1 => (Some(FUEL), 64 + 8 * dice.below(40)),
        _ => (Some(FUEL), 1 << 20),
    };
    let stress = dice.below(16) == 0 && source.len() < 4000;
    let base = || builder().max_stack(max_stack).gc_stress(stress);
    let (mut expected, _) = run(base(), &program, fuel);
    if expected.error.is_none() && dice.below(2) == 0 {
        (fuel, expected.steps) = (None, None);
    }
    let forced = base().native(NativeMode::Auto).native_stress(seed);
    let mut compilations = 0;
    for (way, builder) in [("always", base().native(NativeMode::Always)), ("forced exits", forced)]
    {
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| run(builder, &program, fuel)));
        let context =
            format!("seed {seed}, {way}, {mode:?}, fuel {fuel:?}, stack {max_stack}:\n{source}");
        let (actual, made) = outcome.unwrap_or_else(|_| panic!("{context}"));
        let lines = actual.output.lines().zip(expected.output.lines());
        assert_eq!(lines.enumerate().find(|(_, (one, other))| one != other), None, "{context}");
        assert_eq!(actual, expected, "{context}");
        compilations += made;
    }
    compilations
}

/// A debug build, which validates the IR after each pass, has time for only a few.
fn compare_many(count: u64, program: fn(u64) -> String) {
    let count = effort() * if cfg!(debug_assertions) { count / 20 } else { count };
    let first = setting("SEED").unwrap_or(0);
    let compilations: u64 = (first..first + count).map(|seed| compare(&program(seed), seed)).sum();
    println!("{count} programs made {compilations} pieces of native code");
    assert!(compilations >= count);
}

#[test]
fn generated_programs_do_the_same_in_both_tiers() {
    compare_many(1000, generate::program);
}

#[test]
fn programs_whose_types_change_do_the_same_in_both_tiers() {
    compare_many(200, kernels::program);
}

#[test]
fn each_operation_does_the_same_in_both_tiers() {
    compare_many(operations::COUNT as u64, operations::program);
}

/// The float comes raw, but is a value round the loop, so it is boxed before anything else is done.
#[test]
fn code_that_leaves_where_it_is_entered_still_lets_the_program_go_on() {
    let source = "(define (spin n x) (if (= n 0) x (spin (- n 1) (real-part (sqrt (* x x))))))
        (display (< 0 (spin 3 1e-100) 1e-99))";
    let builder = builder().gc_stress(true).native(NativeMode::Always);
    assert_eq!(run(builder, &compile(source, Mode::Unoptimised), None).0.output, "#t");
}
