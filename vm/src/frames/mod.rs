//! The stack, continuations and backtraces. Nothing here knows how an instruction runs.
//!
//! ```text
//!  ... | return address | arguments, closure, operand stack | return address | arguments ...
//!                        ^ a frame pointer                    ^ the top, while that frame waits
//! ```
//!
//! A run of frames is named by its *top*: the word that holds the address at which its newest
//! frame goes on. That address leads to a safe point, which gives the frame's size and its live
//! slots, and so the next top.
//!
//! `call/cc` and overflow share one mechanism: the frames move to an immutable segment in the heap,
//! and a few at a time are copied back as they are returned to. So capture takes constant time,
//! amortised, and a deep recursion is not scanned again at each minor collection.
#![allow(unsafe_code)]

mod backtrace;
mod continuation;
mod frame;
mod saved;
mod stack;

pub use backtrace::{Frame, backtrace};
pub use continuation::Continuation;
pub use frame::{FramePointer, WaitingFrame};
pub use saved::{SavedFrames, mark_frames, trace_segment};
pub use stack::{Height, Stack};
