//! Seeded tests of the compiler and the VM together. `EFFORT=100` makes them try a hundred times
//! as many cases.

mod arithmetic;
mod generate;
mod pipeline;
mod primitives;
mod reference;

use pipeline::Mode;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

fn effort() -> u64 {
    std::env::var("EFFORT").map_or(1, |factor| factor.parse().expect("EFFORT is a whole number"))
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
    let (seeds, mut compared) = (60 * effort(), 0);
    for seed in 0..seeds {
        let program = generate::program(seed);
        let Some(expected) = reference::output_of(&program) else { continue };
        for mode in [Mode::Unoptimised, Mode::Optimised, Mode::Stressed] {
            let actual = pipeline::output_of(&program, mode);
            assert_eq!(actual, expected, "seed {seed}, {mode:?}:\n{program}");
        }
        compared += 1;
    }
    assert!(compared * 4 >= seeds * 3, "only {compared} of {seeds} programs were small enough");
}
