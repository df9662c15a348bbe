//! A continuation is a closure that captures saved frames and the dynamic environment.

use super::SavedFrames;
use crate::code::{Callee, Entry};
use crate::memory::{Closure, Collector, Fields, Heap, Value};
use crate::primitives::register;

// What it captures.
const SEGMENT: usize = 0;
const TOP: usize = 1;
const REGISTERS: usize = 2;
const CAPTURES: usize = REGISTERS + register::SAVED;

/// **Invariant.** Only `capture` makes a closure of `Callee::Continuation`, and none is changed.
#[derive(Clone, Copy)]
pub struct Continuation(Closure);

impl Continuation {
    /// `entry` is that of every continuation. Of the registers, it takes those that are saved.
    #[inline]
    pub fn capture(heap: &Heap, entry: Entry, frames: SavedFrames, registers: &[Value]) -> Value {
        let mut captures = [Value::ZERO; CAPTURES];
        (captures[SEGMENT], captures[TOP]) = (frames.segment, Value::count(frames.top));
        captures[REGISTERS..].copy_from_slice(&registers[..register::SAVED]);
        entry.closure(heap, &captures)
    }

    #[inline(always)]
    pub fn of(closure: Closure) -> Option<Continuation> {
        matches!(Callee::of(closure), Callee::Continuation).then_some(Continuation(closure))
    }

    #[inline(always)]
    fn captures(self) -> *mut [Value; CAPTURES] {
        self.0.row().0.cast()
    }

    #[inline(always)]
    pub fn frames(self) -> SavedFrames {
        // SAFETY: the invariant.
        let captures = unsafe { &*self.captures() };
        let top = captures[TOP].as_fixnum().unwrap_or_default() as usize;
        SavedFrames { segment: captures[SEGMENT], top }
    }

    #[inline(always)]
    pub fn registers(self) -> [Value; register::SAVED] {
        // SAFETY: the invariant.
        std::array::from_fn(|index| unsafe { (*self.captures())[REGISTERS + index] })
    }

    /// Has a marking keep its frames.
    pub fn mark(self, collector: &mut Collector<'_>) {
        self.frames().keep(collector);
    }
}

impl From<Continuation> for Value {
    fn from(continuation: Continuation) -> Value {
        continuation.0.into()
    }
}
