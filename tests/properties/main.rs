//! Seeded tests of the compiler and the VM together. `EFFORT=100` makes them try a hundred times
//! as many cases, and `SEED=5000` starts the generated programs from that one. `STRESS=0` has none
//! of them collect at every safe point, which is slow.

mod arithmetic;
mod generate;
mod pipeline;
mod primitives;
mod reference;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod tiers;

use pipeline::Mode;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

fn setting(name: &str) -> Option<u64> {
    let value = std::env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} must be a whole number")))
}

fn effort() -> u64 {
    setting("EFFORT").unwrap_or(1)
}

/// Random choices that are the same on every run.
struct Dice(TestRng);

impl Dice {
    fn new(seed: u64) -> Dice {
        Dice(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0.next_u32() as usize % limit
    }
}

#[test]
fn generated_programs_agree_with_the_reference_evaluator() {
    // The reference evaluator recurses when it drops a long chain of closures or pairs.
    let thread = std::thread::Builder::new().stack_size(256 << 20);
    thread.spawn(compare_programs).unwrap().join().unwrap();
}

fn compare_programs() {
    let (first, seeds) = (setting("SEED").unwrap_or(0), 200 * effort());
    let mut compared = 0;
    for seed in first..first + seeds {
        let program = generate::program(seed);
        // The optimiser and the native tier have the most to get wrong, so they have the most programs.
        let mode = match seed % 11 {
            0 | 1 => Mode::Unoptimised,
            2 if setting("STRESS") != Some(0) => Mode::Stressed,
            4 if setting("STRESS") != Some(0) => Mode::StressedNative,
            2 | 3 => Mode::Optimised,
            4..7 => Mode::Native,
            _ => Mode::ForcedExits(seed),
        };
        let outputs = std::panic::catch_unwind(|| {
            reference::output_of(&program).map(|it| (pipeline::output_of(&program, mode), it))
        });
        let outputs = outputs.unwrap_or_else(|_| panic!("seed {seed}, {mode:?}:\n{program}"));
        if let Some((actual, expected)) = outputs {
            assert_eq!(actual, expected, "seed {seed}, {mode:?}:\n{program}");
            compared += 1;
        }
    }
    println!("{compared} of {seeds} programs were small enough to compare");
    assert!(compared * 4 >= seeds * 3);
}
