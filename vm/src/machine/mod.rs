//! The whole state of one virtual machine.

mod meter;

pub use meter::Meter;

use crate::heap::Heap;
use crate::primitives::data::World;
use crate::primitives::number::Random;
use crate::value::Value;

/// The indices of `Machine::registers`, which library code knows by number.
pub mod register {
    /// The `dynamic-wind` calls in force, innermost first.
    pub const WINDS: usize = 0;
    /// The exception handlers in force, innermost first.
    pub const HANDLERS: usize = 1;
    /// An association list of the parameters that `parameterize` has bound.
    pub const PARAMETERS: usize = 2;
}

pub struct Machine {
    pub heap: Heap,
    pub meter: Meter,
    pub registers: [Value; 6],
    pub world: World,
    pub random: Random,
}
