//! What the interpreter notes of a routine, for the native tier to speculate on.

use std::cell::Cell;
use std::num::NonZero;
use std::ops::{BitAnd, BitOr, Not};

use super::Callee;
use crate::memory::{FIXNUM_TAG, VECTOR_TAG, Value};

/// Of a routine that has been lowered with hotspots.
pub struct Profile {
    /// How often each block has run, at the index of its first operation.
    counts: Box<[Cell<u32>]>,
    /// What the first arguments have been, and how many of those there are.
    pub arguments: [Cell<Kinds>; Profile::SAMPLED],
    sampled: usize,
    /// Whether a check that was hoisted out of a loop has failed.
    pub has_misled_loops: Cell<bool>,
    /// Where native code takes the routine's arguments, if there is any.
    pub entry: Cell<Option<NonZero<usize>>>,
}

/// Of one operation.
#[derive(Default)]
pub struct Observations {
    pub seen: Cell<Seen>,
    /// For a call: the word of its one `Callee`, or zero before the first, or `SEVERAL`.
    callee: Cell<u64>,
    /// For a hotspot: how often it has been passed, its native code, and how many it has had.
    pub heat: Cell<i64>,
    pub entry: Cell<Option<NonZero<usize>>>,
    pub versions: Cell<u8>,
}

const SEVERAL: u64 = u64::MAX;

/// A set of the kinds of operands that an operation has met.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Seen(u8);

/// A set of the kinds of value that an argument has been.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Kinds(u8);

impl Seen {
    pub const NOTHING: Seen = Seen(0);
    /// The interpreter's fast path does not note this, as it is what is assumed.
    pub const FIXNUMS: Seen = Seen(1);
    pub const FLOATS: Seen = Seen(2);
    /// A fixnum and a float.
    pub const MIXED: Seen = Seen(4);
    /// Other numbers, or a result that is one.
    pub const TOWER: Seen = Seen(8);
    /// Native code has been wrong about something else.
    pub const FAILURE: Seen = Seen(16);
    pub const ALL: Seen = Seen(31);

    #[inline]
    pub fn of(left: Value, right: Value) -> Seen {
        let kind = |value| match Kinds::of(value) {
            Kinds::FIXNUM => Seen::FIXNUMS,
            Kinds::FLOAT => Seen::FLOATS,
            _ => Seen::TOWER,
        };
        match kind(left) | kind(right) {
            both if both.meets(Seen::TOWER) => Seen::TOWER,
            both if both == Seen::FIXNUMS | Seen::FLOATS => Seen::MIXED,
            both => both,
        }
    }

    #[inline(always)]
    pub fn meets(self, other: Seen) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Seen {
    type Output = Seen;

    #[inline(always)]
    fn bitor(self, other: Seen) -> Seen {
        Seen(self.0 | other.0)
    }
}

impl BitAnd for Seen {
    type Output = Seen;

    fn bitand(self, other: Seen) -> Seen {
        Seen(self.0 & other.0)
    }
}

impl Not for Seen {
    type Output = Seen;

    fn not(self) -> Seen {
        Seen(!self.0) & Seen::ALL
    }
}

impl Kinds {
    pub const FIXNUM: Kinds = Kinds(1);
    pub const FLOAT: Kinds = Kinds(2);
    pub const VECTOR: Kinds = Kinds(4);
    const OTHER: Kinds = Kinds(8);

    #[inline(always)]
    fn of(value: Value) -> Kinds {
        match value.tag() {
            FIXNUM_TAG => Kinds::FIXNUM,
            VECTOR_TAG => Kinds::VECTOR,
            _ if value.as_float().is_some() => Kinds::FLOAT,
            _ => Kinds::OTHER,
        }
    }
}

impl Profile {
    pub const SAMPLED: usize = 8;

    pub fn new(operations: usize, parameters: u32) -> Profile {
        Profile {
            counts: vec![Cell::new(0); operations].into(),
            arguments: Default::default(),
            sampled: Profile::SAMPLED.min(parameters as usize),
            has_misled_loops: Cell::new(false),
            entry: Cell::new(None),
        }
    }

    pub fn counter(&self, op: usize) -> &Cell<u32> {
        &self.counts[op]
    }

    pub fn count(&self, op: usize) -> u32 {
        self.counts[op].get()
    }

    /// Notes the arguments of a call.
    #[inline(always)]
    pub fn sample(&self, argument: impl Fn(usize) -> Value) {
        for (index, kinds) in self.arguments.iter().enumerate().take(self.sampled) {
            kinds.set(Kinds(kinds.get().0 | Kinds::of(argument(index)).0));
        }
    }
}

impl Observations {
    #[inline(always)]
    pub fn note(&self, seen: Seen) {
        self.seen.set(self.seen.get() | seen);
    }

    #[inline(always)]
    pub fn note_callee(&self, callee: Callee<'_>) {
        let word = callee.word();
        self.callee.update(|known| if known == 0 || known == word { word } else { SEVERAL });
    }

    pub fn only_callee<'a>(&self) -> Option<Callee<'a>> {
        let word = Some(self.callee.get()).filter(|&word| word != 0 && word != SEVERAL)?;
        // SAFETY: `forget_dying_callee` is called before any unit is freed.
        Some(unsafe { Callee::from_word(word) })
    }

    pub(super) fn forget_dying_callee(&self) {
        if matches!(self.only_callee(), Some(Callee::Compiled(routine)) if !routine.unit().reached.get())
        {
            self.callee.set(SEVERAL);
        }
    }
}
