//! The whole state of one virtual machine.

mod datum;
mod eval;
mod load;

use std::sync::Arc;

use microlisp_bytecode::Evaluator;
use rustc_hash::FxHashMap;

use crate::fault::Result;
use crate::interpreter::{Core, procedure_name};
pub use crate::interpreter::{Frame, Stop};
use crate::memory::{Heap, Native, Root, Value};
use crate::primitives::Context;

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
    pub context: Context,
    pub core: Core,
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
            context: Context::new(Heap::new(config.max_heap, config.stress), procedure_name),
            core: Core::new(&config),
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
        self.core.program.set_global(&mut self.context.heap, name, value);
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
