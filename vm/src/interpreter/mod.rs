//! The threaded back end: it makes instructions of lowered operations, and runs them.
//!
//! | Module | Job |
//! |---|---|
//! | `steps` | The meaning of each instruction, as a fast path. Safe code |
//! | `select` | Chooses a step for each operation, and fills in its fields. Safe code |
//! | `fusion` | Handlers that run two or three neighbouring steps |
//! | `link` | Gives instructions their addresses and safe points |
//! | `cpu` | The registers, and every unchecked operation that a step may use |
//!
//! Handlers run the common cases and jump from one to the next. For anything else they exit to the
//! machine.

#[cfg(feature = "count-steps")]
pub mod counts;
mod cpu;
#[cfg(threaded)]
mod fusion;
mod instr;
mod link;
mod select;
mod steps;

pub use cpu::run;
pub use instr::Stopped;
pub use link::{ReturnPoints, builtin_entry, stub};

use crate::code::Routine;
use crate::code::op::Op;

/// Makes these operations the routine's latest version.
pub fn install(routine: &Routine, ops: &[Op]) {
    link::link(routine, ops, select::select(routine, ops));
}
