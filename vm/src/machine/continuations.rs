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
    /// `call/cc`: calls the one argument on the waiting frames.
    pub(super) fn capture(&mut self) -> Result<Progress> {
        self.runtime.spill()?;
        let continuation = self.runtime.continuation(self.runtime.stack.saved());
        self.arguments.insert(0, continuation);
        Ok(Progress::Again)
    }

    /// Gives the arguments to a continuation, by way of the rewind hook if it has other winds.
    #[inline(always)]
    pub(super) fn throw(&mut self, continuation: Continuation) -> Progress {
        let values = self.heap().values(&self.arguments);
        self.arguments.clear();
        if let Err(winds) = self.runtime.reinstate(continuation) {
            let hook = self.runtime.context.registers[register::REWIND_HOOK];
            self.arguments.extend([winds, continuation.into(), values, hook]);
            return Progress::Again;
        }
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
            Continuation::capture(
                self.heap(),
                self.runtime.continuation_entry,
                frames,
                &register::INITIAL,
            )
        }))
    }

    /// `%call-on-frames`: pushes a copy of the first argument's frames, and calls the second.
    pub(super) fn call_on_frames(&mut self) -> Result<Progress> {
        // The copy counts against the stack's limit, not the heap's.
        let frames = frames_of(self.arguments.remove(0))?;
        self.runtime.context.meter.charge(frames.words() / WORDS_PER_STEP)?;
        self.runtime.spill()?;
        let below = self.runtime.stack.saved();
        if (below.words() + frames.words()) * WORD > self.runtime.max_stack {
            return Err(Cause::Limit(Limit::Stack).into());
        }
        self.runtime.stack.reinstate(frames.onto(self.heap(), below));
        self.runtime.check_depth().map(|()| Progress::Again)
    }
}
