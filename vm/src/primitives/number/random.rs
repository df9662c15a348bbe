//! Pseudo-random numbers, by the xoshiro256++ algorithm.
//!
//! A generator's state is a bytevector, which library code can copy, print and restore.

use std::hash::{BuildHasher, RandomState};

use dashu_int::UBig;
use microlisp_datum::number::{IBig, Real, RealRef};

use super::operand::{afford_copying, exact_integer, real_such_that};
use crate::fault::Result;
use crate::memory::{Bytes, Value};
use crate::primitives::{Context, Operand, primitives};

const STATE_BYTES: usize = size_of::<Generator>();

struct Generator([u64; 4]);

impl Generator {
    /// Stirs a word into all of the state, by the SplitMix64 algorithm.
    fn absorb(&mut self, mut word: u64) {
        for part in &mut self.0 {
            word = (word ^ *part).wrapping_add(0x9e37_79b9_7f4a_7c15);
            word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            *part = word ^ (word >> 31);
        }
    }

    fn next(&mut self) -> u64 {
        let [a, b, c, d] = self.0;
        self.0 = [a ^ b ^ d, a ^ b ^ c, a ^ c ^ (b << 17), (b ^ d).rotate_left(45)];
        a.wrapping_add(d).rotate_left(23).wrapping_add(a)
    }

    /// Strictly between zero and one.
    fn real(&mut self) -> f64 {
        ((self.next() >> 12) as f64 + 0.5) * f64::EPSILON
    }

    /// Draws as many bits as the limit needs until they are below it, which favours no number.
    fn below(&mut self, limit: RealRef<'_>) -> Real {
        if let RealRef::Small(limit) = limit {
            let mask = (limit as u64).next_power_of_two() - 1;
            loop {
                let n = (self.next() & mask) as i64;
                if n < limit {
                    return Real::Small(n);
                }
            }
        }
        let bits = limit.bit_length();
        loop {
            let words = (0..bits.div_ceil(64)).flat_map(|_| self.next().to_le_bytes());
            let mut n = UBig::from_le_bytes(&words.collect::<Vec<_>>());
            n.clear_high_bits(bits);
            if *n.as_ibig() < *limit.integer() {
                return IBig::from(n).into();
            }
        }
    }

    fn to_bytes(&self) -> [[u8; 8]; 4] {
        self.0.map(u64::to_le_bytes)
    }
}

#[derive(Clone, Copy)]
struct State(Bytes);

impl Operand for State {
    const EXPECTED: &'static str = "the state of a random source";

    fn from_value(value: Value) -> Option<State> {
        value.as_bytes().filter(|bytes| bytes.len() == STATE_BYTES).map(State)
    }
}

impl State {
    fn load(self, vm: &Context) -> Generator {
        let (words, _) = self.0.as_slice(&vm.heap).as_chunks();
        let mut generator = Generator(std::array::from_fn(|at| u64::from_le_bytes(words[at])));
        // The one state that never changes.
        if generator.0 == [0; 4] {
            generator.absorb(0);
        }
        generator
    }

    fn save(self, vm: &mut Context, generator: &Generator) {
        self.0.as_mut_slice(&mut vm.heap).copy_from_slice(generator.to_bytes().as_flattened());
    }
}

/// A number from zero up to `limit`, and as exact as it is.
fn draw(
    vm: &mut Context,
    state: State,
    limit: Value,
    expected: &str,
    inexact: bool,
) -> Result<Real> {
    let limit = real_such_that(vm, limit, expected, |x| {
        x > RealRef::Small(0)
            && (x.is_exact_integer() || (inexact && !x.is_exact() && x.is_finite()))
    })?;
    afford_copying(vm, limit)?;
    let mut generator = state.load(vm);
    let number = match limit {
        RealRef::Float(limit) => Real::Float((generator.real() * limit).min(limit.next_down())),
        _ => generator.below(limit),
    };
    state.save(vm, &generator);
    Ok(number)
}

primitives! {
    /// `(%random-state seed ...)`: a new state that depends on these exact integers alone.
    #[primitive("%random-state", Reads)]
    fn random_state(vm: &mut Context, seeds: &[Value]) -> Result<Value> {
        let mut generator = Generator([0; 4]);
        for &seed in seeds {
            let seed = exact_integer(vm, seed)?;
            afford_copying(vm, seed)?;
            let bytes = seed.integer().to_le_bytes();
            generator.absorb(bytes.len() as u64);
            bytes.iter().for_each(|&byte| generator.absorb(byte.into()));
        }
        Ok(vm.heap.bytes(generator.to_bytes().as_flattened()))
    }

    /// `(%random-entropy)`: an integer that differs from call to call and from run to run.
    #[primitive("%random-entropy", Writes)]
    fn random_entropy(_: &mut Context) -> Real {
        Real::Small((RandomState::new().hash_one(()) >> 4) as i64)
    }

    /// `(%random-integer state n)`: an exact integer from 0 to `n` - 1.
    #[primitive("%random-integer", Writes)]
    fn random_integer(vm: &mut Context, state: State, limit: Value) -> Result<Real> {
        draw(vm, state, limit, "a positive exact integer", false)
            .map_err(|fault| fault.named("random-integer"))
    }

    /// `(%random-real state)`: a float strictly between 0 and 1.
    #[primitive("%random-real", Writes)]
    fn random_real(vm: &mut Context, state: State) -> f64 {
        let mut generator = state.load(vm);
        let x = generator.real();
        state.save(vm, &generator);
        x
    }

    /// `(%random state limit)`: a number below `limit`, an exact integer or a float as it is.
    #[primitive("%random", Writes)]
    fn random(vm: &mut Context, state: State, limit: Value) -> Result<Real> {
        draw(vm, state, limit, "a positive exact integer or a positive float", true)
            .map_err(|fault| fault.named("random"))
    }
}
