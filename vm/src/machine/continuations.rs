//! Capturing and reinstating continuations, whole or in part. Prompts and winds are the library's.

use super::Machine;
use super::call::Progress;
use crate::fault::{Cause, Fault, Limit, Result};
use crate::frames::{Continuation, SavedFrames};
use crate::memory::{Value, WORD};
use crate::primitives::register;

/// Copying this many words of frames is one step on the meter.
const WORDS_PER_STEP: usize = 8;

fn frames_of(value: Value) -> Result<SavedFrames> {
    let continuation = value.as_closure().and_then(Continuation::of);
    Ok(continuation.ok_or_else(|| Fault::wrong_type("a continuation", value))?.frames())
}

/// `%continuation-depth`.
#[cold]
pub(super) fn depth(continuation: Value) -> Result<Value> {
    Ok(Value::count(frames_of(continuation)?.words()))
}

impl Machine {
    /// Moves the waiting frames to the heap.
    #[inline(always)]
    pub(super) fn spill(&mut self) -> Result<()> {
        self.runtime.stack.spill(&self.runtime.context.heap);
        self.check_depth()
    }

    #[inline(always)]
    fn check_depth(&mut self) -> Result<()> {
        let bytes = self.runtime.stack.saved().words() * WORD;
        self.runtime.context.heap.stack_bytes = bytes;
        if bytes > self.max_stack { Err(Cause::Limit(Limit::Stack).into()) } else { Ok(()) }
    }

    /// With the dynamic environment that is in force.
    #[inline(always)]
    pub(super) fn continuation(&self, frames: SavedFrames) -> Value {
        let context = &self.runtime.context;
        Continuation::capture(&context.heap, self.continuation_entry, frames, &context.registers)
    }

    /// `call/cc`: calls the one argument on the waiting frames.
    pub(super) fn capture(&mut self) -> Result<Progress> {
        self.spill()?;
        let continuation = self.continuation(self.runtime.stack.saved());
        self.arguments.insert(0, continuation);
        Ok(Progress::Again)
    }

    /// Gives the arguments to a continuation, by way of the rewind hook if it has other winds.
    #[inline(always)]
    pub(super) fn throw(&mut self, continuation: Continuation) -> Progress {
        let values = self.heap().values(&self.arguments);
        self.arguments.clear();
        let (saved, registers) = (continuation.registers(), &mut self.runtime.context.registers);
        let winds = saved[register::WINDS];
        if winds != registers[register::WINDS] {
            let hook = registers[register::REWIND_HOOK];
            self.arguments.extend([winds, continuation.into(), values, hook]);
            return Progress::Again;
        }
        registers[..register::SAVED].copy_from_slice(&saved);
        self.runtime.stack.reinstate(continuation.frames());
        Progress::Returned(values)
    }

    fn pay_for_copy(&self, words: usize) -> Result<()> {
        self.heap().reserve(words * WORD)?;
        self.runtime.context.meter.charge(words / WORDS_PER_STEP)
    }

    /// `%frames-above`. Its result is a continuation that holds nothing but those frames.
    #[cold]
    pub(super) fn frames_above(&mut self, inner: Value, outer: Value) -> Result<Value> {
        let (inner, outer) = (frames_of(inner)?, frames_of(outer)?);
        self.pay_for_copy(inner.words().saturating_sub(outer.words()))?;
        Ok(inner.above(self.heap(), outer).map_or(Value::FALSE, |frames| {
            Continuation::capture(self.heap(), self.continuation_entry, frames, &register::INITIAL)
        }))
    }

    /// `%call-on-frames`: pushes a copy of the first argument's frames, and calls the second.
    pub(super) fn call_on_frames(&mut self) -> Result<Progress> {
        // The copy counts against the stack's limit, not the heap's.
        let frames = frames_of(self.arguments.remove(0))?;
        self.runtime.context.meter.charge(frames.words() / WORDS_PER_STEP)?;
        self.spill()?;
        let below = self.runtime.stack.saved();
        if (below.words() + frames.words()) * WORD > self.max_stack {
            return Err(Cause::Limit(Limit::Stack).into());
        }
        self.runtime.stack.reinstate(frames.onto(self.heap(), below));
        self.check_depth().map(|()| Progress::Again)
    }
}
