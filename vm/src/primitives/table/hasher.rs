//! Hashing values so that equivalent ones agree.
//!
//! Only the start of a large structure is hashed, which also ends the walk of a cyclic one.

use microlisp_datum::number::{IBig, RealRef};
use smallvec::SmallVec;

use crate::memory::{Chars, Fields, Heap, Value, View};
use crate::primitives::{data, number};

/// The most work that is spent on one structure, in steps.
const BUDGET: usize = 4096;
const BYTES_PER_STEP: usize = 64;
/// Keys that differ only in these bits get neighbouring hashes, so a run of integers or of
/// addresses shares cache lines.
const NEIGHBOURS: u64 = 0xff;

/// Which collections change a hash, because it depends on an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Changes {
    Never,
    AtMajor,
    AtAny,
}

#[derive(Clone, Copy)]
pub struct Hash {
    pub bits: u64,
    pub changes: Changes,
    /// What it cost to compute.
    pub steps: usize,
}

/// Folds a product, so that every bit of the result depends on every bit of both words.
#[inline(always)]
fn mix(state: u64, word: u64) -> u64 {
    let product = u128::from(state ^ word) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

/// The hash of a value that is equivalent to itself alone.
#[inline(always)]
pub fn identity(heap: &Heap, seed: u64, value: Value) -> Hash {
    let changes = match value.is_pointer() {
        false => Changes::Never,
        true if heap.is_young(value) => Changes::AtAny,
        true => Changes::AtMajor,
    };
    // One round leaves keys that differ only in their high bits, as symbols do, in clumps.
    let block = mix(seed, mix(seed, value.bits() & !NEIGHBOURS));
    let bits = block.wrapping_add((value.bits() & NEIGHBOURS) >> 3);
    Hash { bits, changes, steps: 0 }
}

pub struct Hasher<'a> {
    heap: &'a Heap,
    seed: u64,
    /// Whether the program will see the hash, which then must not depend on where things are.
    visible: bool,
    hash: Hash,
}

impl<'a> Hasher<'a> {
    /// For a table, which hides its seed and follows objects as they move.
    #[inline]
    pub fn seeded(heap: &'a Heap, seed: u64) -> Self {
        let hash = Hash { bits: seed, changes: Changes::Never, steps: 0 };
        Hasher { heap, seed, visible: false, hash }
    }

    /// Gives the same hashes on every run.
    pub fn visible(heap: &'a Heap) -> Self {
        Hasher { visible: true, ..Hasher::seeded(heap, 0) }
    }

    /// Agrees with `eqv?`.
    pub fn eqv(mut self, value: Value) -> Hash {
        self.atom(value);
        self.finish()
    }

    /// Agrees with `equal?`.
    pub fn equal(mut self, value: Value) -> Hash {
        if let Some(string) = value.as_string() {
            let chars = string.chars(self.heap);
            return self.string(chars);
        }
        let mut pending = SmallVec::<[Value; 16]>::new();
        let mut next = Some(value);
        while let Some(value) = next.filter(|_| self.hash.steps < BUDGET) {
            if let Some(pair) = value.as_pair() {
                self.word(1);
                self.hash.steps += 1;
                pending.push(pair.cdr());
                next = Some(pair.car());
                continue;
            }
            match value.view() {
                View::Vector(vector) => {
                    self.word(vector.len() as u64);
                    let items = &vector.items(self.heap)[..vector.len().min(BUDGET / 2)];
                    self.hash.steps += items.len();
                    pending.extend(items.iter().rev().copied());
                }
                View::String(string) => self.chars(string.chars(self.heap)),
                View::Bytes(bytes) => self.bytes(bytes.as_slice(self.heap)),
                View::Numbers(numbers) => self.bytes(numbers.as_slice(self.heap)),
                View::Record(record) if data::is_compared_by_fields(self.heap, record) => {
                    self.word(2);
                    self.hash.steps += record.len();
                    pending.extend(record.items(self.heap).iter().rev().copied());
                }
                _ => self.atom(value),
            }
            next = pending.pop();
        }
        self.finish()
    }

    #[inline]
    pub fn string(mut self, chars: Chars<'_>) -> Hash {
        self.chars(chars);
        self.finish()
    }

    pub fn text(mut self, text: &str) -> Hash {
        self.bytes(text.as_bytes());
        self.finish()
    }

    #[inline(always)]
    fn finish(self) -> Hash {
        Hash { bits: mix(self.hash.bits, self.seed), ..self.hash }
    }

    /// The seed goes in at each step, so no choice of words cancels what came before.
    #[inline(always)]
    fn word(&mut self, word: u64) {
        self.hash.bits = mix(self.hash.bits, word).wrapping_add(self.seed);
    }

    fn atom(&mut self, value: Value) {
        if value.as_fixnum().is_some() {
            self.word(value.bits());
        } else if let Some(z) = number::view(self.heap, value) {
            self.real(z.re);
            self.real(z.im);
        } else if !self.visible {
            let Hash { bits, changes, .. } = identity(self.heap, self.seed, value);
            self.hash.changes = self.hash.changes.max(changes);
            self.word(bits);
        } else if let Some(symbol) = value.as_symbol() {
            self.bytes(self.heap.name(symbol).as_bytes());
        } else if value.as_record_type().is_some() {
            self.word(value.tag());
        } else {
            self.word(self.heap.identity_number(value));
        }
    }

    fn real(&mut self, x: RealRef<'_>) {
        match x {
            RealRef::Small(n) => self.word(n as u64),
            RealRef::Float(x) => self.word(x.to_bits()),
            RealRef::Big(n) => self.integer(n),
            RealRef::Ratio(ratio) => {
                self.integer(ratio.numerator());
                self.integer(ratio.denominator().as_ibig());
            }
        }
    }

    fn integer(&mut self, n: &IBig) {
        let (sign, words) = n.as_sign_words();
        self.word(sign as u64);
        #[allow(clippy::useless_conversion, reason = "words are narrower on some targets")]
        words.iter().for_each(|&word| self.word(word.into()));
        self.hash.steps += size_of_val(words) / BYTES_PER_STEP;
    }

    #[inline]
    fn bytes(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        words.iter().for_each(|&word| self.word(u64::from_le_bytes(word)));
        self.word(rest.iter().fold(rest.len() as u64, |word, &byte| word << 8 | u64::from(byte)));
        self.hash.steps += bytes.len() / BYTES_PER_STEP;
    }

    /// A string hashes alike whether it is stored narrow or wide.
    fn chars(&mut self, chars: Chars<'_>) {
        let wide = match chars {
            Chars::Narrow(bytes) => return self.bytes(bytes),
            Chars::Wide(wide) => wide,
        };
        if wide.iter().all(|&character| u8::try_from(character).is_ok()) {
            return self.bytes(&wide.iter().map(|&character| character as u8).collect::<Vec<_>>());
        }
        for three in wide.chunks(3) {
            self.word(three.iter().fold(1, |word, &character| word << 21 | u64::from(character)));
        }
        self.hash.steps += size_of_val(wide) / BYTES_PER_STEP;
    }
}
