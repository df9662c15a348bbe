//! What a back end runs code on, and how it hands control back to the machine.

use std::sync::Arc;
use std::sync::atomic::AtomicU16;

use crate::code::{Address, Entry};
use crate::fault::{Cause, Fault, Limit, Result};
use crate::frames::{Continuation, FramePointer, SavedFrames, Stack};
use crate::memory::{Value, WORD};
use crate::primitives::{Context, register};

/// How many operations on tagged floats pass between two looks at the routine that is running. It
/// is prime, so that the look does not always fall on the same instruction of a loop.
pub const HEAT: i32 = if cfg!(debug_assertions) { 7 } else { 503 };

/// All that running code can reach, through one register.
pub struct Runtime {
    pub context: Context,
    pub stack: Stack,
    /// In bytes, with the frames that are in the heap.
    pub max_stack: usize,
    /// The entry that all continuations share.
    pub continuation_entry: Entry,
    /// Where code is entered, and where it has exited.
    pub running: RunningFrame,
    pub exit: Exit,
    /// How the latest primitive failed.
    pub fault: Option<Fault>,
    /// How many arguments the latest primitive that was called as a procedure had.
    pub argument_count: u16,
    /// The bits of the events at which a run stops. Another thread may set them.
    pub watched: Arc<AtomicU16>,
    /// Counts operations on tagged floats down to `Exit::Heat`.
    pub heat: i32,
    /// How often a hotspot is passed before `Exit::Hot`.
    pub hot: i64,
}

#[derive(Clone, Copy)]
pub struct RunningFrame {
    /// The instruction that is running.
    pub at: Address,
    pub slots: FramePointer,
    /// The accumulator: a copy of the latest result, so that the next operation need not wait for
    /// memory.
    pub acc: Value,
    /// A copy of the latest raw float.
    pub float: f64,
}

/// Why a back end has handed control back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// It is only to be entered again.
    Next,
    /// The operation's fast path does not apply, and it has done nothing.
    Fallback,
    /// A primitive has returned the accumulator, and a collection is due or it has failed.
    Primitive,
    /// The callee needs more than a jump; the accumulator counts its arguments.
    Enter,
    /// As `Primitive`, for a primitive that was called as a procedure.
    EnteredPrimitive,
    /// The procedure is called for the first time.
    Lower,
    /// The last frame on the stack has returned the accumulator.
    Underflow,
    /// The meter's allowance is used up.
    Review,
    /// A tool has asked to see this event.
    Observe,
    /// Tagged floats are in much use, so the routine may be worth specialising.
    Heat,
    /// A hotspot has native code, or has earned some.
    Hot,
    /// The raise hook has returned.
    Unhandled,
    /// A procedure that was called in place of a primitive has returned the accumulator.
    Diverted,
}

impl Runtime {
    pub fn new(
        context: Context,
        stack: Stack,
        max_stack: usize,
        continuation_entry: Entry,
    ) -> Runtime {
        let (at, slots) = (Address::default(), FramePointer::NONE);
        Runtime {
            context,
            stack,
            max_stack,
            continuation_entry,
            running: RunningFrame { at, slots, acc: Value::ZERO, float: 0.0 },
            exit: Exit::Next,
            fault: None,
            argument_count: 0,
            watched: Arc::default(),
            heat: HEAT,
            hot: i64::MAX,
        }
    }

    /// Moves the waiting frames to the heap.
    #[inline(always)]
    pub fn spill(&mut self) -> Result<()> {
        self.stack.spill(&self.context.heap);
        self.check_depth()
    }

    #[inline(always)]
    pub fn check_depth(&mut self) -> Result<()> {
        let bytes = self.stack.saved().words() * WORD;
        self.context.heap.stack_bytes = bytes;
        if bytes > self.max_stack { Err(Cause::Limit(Limit::Stack).into()) } else { Ok(()) }
    }

    /// With the dynamic environment that is in force.
    #[inline(always)]
    pub fn continuation(&self, frames: SavedFrames) -> Value {
        let context = &self.context;
        Continuation::capture(&context.heap, self.continuation_entry, frames, &context.registers)
    }

    /// Makes a continuation's frames the waiting ones. If it has other winds, this does nothing but
    /// give those.
    #[inline(always)]
    pub fn reinstate(&mut self, continuation: Continuation) -> std::result::Result<(), Value> {
        let (saved, registers) = (continuation.registers(), &mut self.context.registers);
        if saved[register::WINDS] != registers[register::WINDS] {
            return Err(saved[register::WINDS]);
        }
        registers[..register::SAVED].copy_from_slice(&saved);
        self.stack.reinstate(continuation.frames());
        Ok(())
    }
}
