//! The whole state of one virtual machine.

mod datum;
mod eval;
mod load;
mod meter;

use std::sync::Arc;

pub use meter::Meter;
use microlisp_bytecode::Evaluator;
use rustc_hash::FxHashMap;

use crate::fault::Result;
use crate::heap::{Heap, Root};
use crate::interpreter::Core;
pub use crate::interpreter::{Frame, Stop};
use crate::primitives::io::World;
use crate::value::{Native, Value};

/// The indices of `Machine::registers`, which library code knows by number.
pub mod register {
    use crate::value::Value;

    /// The `dynamic-wind` calls in force, innermost first.
    pub const WINDS: usize = 0;
    /// The exception handlers in force, innermost first.
    pub const HANDLERS: usize = 1;
    /// An association list of the parameters that `parameterize` has bound.
    pub const PARAMETERS: usize = 2;
    /// A continuation saves this many: those above, and one that a dialect may use.
    pub const SAVED: usize = 4;
    /// The procedure that passes a raised value to the handlers.
    pub const RAISE_HOOK: usize = 4;
    /// The procedure that runs `dynamic-wind` thunks on the way to a continuation.
    pub const REWIND_HOOK: usize = 5;

    pub const INITIAL: [Value; 6] =
        [Value::NULL, Value::NULL, Value::NULL, Value::FALSE, Value::FALSE, Value::FALSE];
}

#[derive(Clone, Copy, Debug)]
pub struct Config {
    pub max_heap: usize,
    pub max_stack: usize,
    /// Collect at every safe point, and overflow the stack every few calls.
    pub stress: bool,
    /// Count calls and loops on the meter.
    pub metered: bool,
}

pub struct Machine {
    pub heap: Heap,
    pub core: Core,
    pub meter: Meter,
    pub registers: [Value; register::INITIAL.len()],
    pub world: World,
    pub evaluator: Option<Box<dyn Evaluator>>,
    /// The sessions of loaded images that the evaluator has not been told of yet.
    unresumed: Vec<Vec<u8>>,
    /// The one closure of each primitive that has been used as a value.
    primitive_closures: FxHashMap<&'static str, Root>,
}

pub type HostBody = dyn Fn(&mut Machine, &[Value]) -> Result<Value> + Send + Sync;

#[derive(Clone)]
pub struct HostProcedure {
    pub name: Arc<str>,
    pub min: u32,
    pub max: Option<u32>,
    pub body: Arc<HostBody>,
}

impl Native for HostProcedure {
    const NAME: &'static str = "host procedure";

    fn footprint(&self) -> usize {
        self.name.len() + size_of_val(&*self.body)
    }
}

impl Machine {
    pub fn new(config: Config) -> Machine {
        Machine {
            heap: Heap::new(config.max_heap, config.stress),
            core: Core::new(&config),
            meter: Meter::default(),
            registers: register::INITIAL,
            world: World::default(),
            evaluator: None,
            unresumed: Vec::new(),
            primitive_closures: FxHashMap::default(),
        }
    }

    /// The value of a global that has this link name.
    pub fn global(&self, name: &str) -> Option<Value> {
        self.core.program.global(name)
    }

    pub fn set_global(&mut self, name: &str, value: Value) {
        self.core.program.set_global(&mut self.heap, name, value);
    }

    pub fn global_names(&self) -> impl Iterator<Item = &str> {
        self.core.program.global_names()
    }

    /// A procedure that runs `body`, which is bound by the same rules as a primitive.
    pub fn host_procedure(
        &self,
        name: &str,
        min: u32,
        max: Option<u32>,
        body: Box<HostBody>,
    ) -> Value {
        self.host_closure(HostProcedure { name: name.into(), min, max, body: body.into() })
    }
}
