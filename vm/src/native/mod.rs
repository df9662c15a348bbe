//! The native tier: it compiles what is hot to machine code.
//!
//! ```text
//! lowered operations -> build -> passes -> allocate -> layout -> x64 -> executable memory
//! ```
//!
//! **Invariant.** Native code is only a cache of the interpreter's work. It never collects, and
//! whenever it hands control back, every frame that it made is rewritten as the interpreter's. So the
//! collector, continuations, backtraces and limits know nothing of it, and any of it can be thrown
//! away whenever the machine has control. Whatever is rare or surprising is left to the interpreter
//! in that way, by a *side exit*, at the operation that met it.
//!
//! | Module | Job |
//! |---|---|
//! | `ir` | The intermediate representation, its printer and its validator |
//! | `body`, `build` | From operations and type feedback to the IR, with inlining |
//! | `passes`, `allocate`, `layout` | Optimisation, registers, and the order of blocks |
//! | `x64` | The only part that knows a machine |
//! | `crossing`, `services`, `exits` | Entering code, what it calls in Rust, and leaving it |
//! | `catalogue`, `executable` | What code relies on, and the memory that it lies in |
//! | `compile`, `tier` | The pipeline; and when code is made, entered and thrown away |

macro_rules! modules {
    ($($name:ident)*) => { $(#[cfg(native)] mod $name;)* };
}

modules!(allocate body build catalogue compile crossing executable exits ir layout listing);
modules!(passes services tier x64);
#[cfg(not(native))]
#[path = "absent.rs"]
mod tier;

use std::io::Write;
use std::time::Duration;

pub use tier::Tier;

use crate::code::op::Slot;
use crate::code::{Routine, SafePoint};
use crate::memory::Value;

/// When procedures are compiled to machine code. Where that cannot be done, they are interpreted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NativeMode {
    /// Never.
    #[default]
    Never,
    /// When they have run often.
    Auto,
    /// At their first call. That is slower, and is for tests.
    Always,
}

/// What the native tier has done so far.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct NativeStatistics {
    /// Procedures and loops that were compiled.
    pub compilations: u64,
    /// Those that were thrown away, because a guess was wrong or a global changed.
    pub discarded: u64,
    /// Bytes of machine code that were made.
    pub bytes: u64,
    /// How often the interpreter has passed control to native code.
    pub entries: u64,
    /// How often that has passed it back because of something unexpected.
    pub side_exits: u64,
    /// The time spent in compiling.
    pub compile_time: Duration,
}

#[derive(Default)]
pub struct Settings {
    pub mode: NativeMode,
    /// For tests: the seed by which code is compiled after a few runs, and made to exit at random.
    pub chaos: Option<u64>,
    /// Gets each function as text, after each pass.
    pub listing: Option<Box<dyn Write + Send>>,
    /// Gets a line for each function, in the format that `perf` reads.
    pub perf_map: Option<Box<dyn Write + Send>>,
}

/// What is to be done in the running frame, once native code has left.
pub enum Departure<'a> {
    /// It has returned this value.
    Returned(Value),
    /// A continuation has been called, and the running frame is ready to go on.
    Delivered,
    /// The interpreter goes on at the operation with this index.
    At(&'a Routine, u32),
    /// The machine must finish this primitive, whose operands lie in a row from the slot.
    AfterPrimitive(&'a SafePoint, Slot),
    /// It is a call of this many arguments, with the closure after them.
    Call(Slot),
    /// The same, but the callee is a primitive that has been applied.
    EnteredPrimitive(Slot),
}
