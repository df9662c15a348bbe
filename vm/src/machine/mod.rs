//! One virtual machine: the run loop, every slow path, and the choice of what to lower and when.
//!
//! **Safe points.** The heap is collected only from the slow paths here, when every frame is waiting
//! and every other value in use is in `Machine::arguments`.

mod call;
mod continuations;
mod datum;
mod eval;
mod fallback;
mod host;
mod inspect;
mod load;
mod native;
mod raise;
mod roots;
mod run;
mod tiers;

pub use host::HostProcedure;
pub use inspect::Activation;
use microlisp_bytecode::Evaluator;
use run::Pending;
pub use run::Stop;
use rustc_hash::FxHashMap;

use crate::code::{Callee, CodeSpace, Entry, Routine};
use crate::frames::Stack;
use crate::interpreter::{ReturnPoints, builtin_entry};
use crate::lower::Instrumentation;
use crate::memory::{Closure, Fields, Heap, Root, Value};
use crate::native::{Settings, Tier};
use crate::primitives::Context;
use crate::runtime::Runtime;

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
    pub runtime: Runtime,
    pub evaluator: Option<Box<dyn Evaluator>>,
    tier: Option<Box<Tier>>,
    code: CodeSpace,
    /// The values that a slow path holds; they are roots.
    arguments: Vec<Value>,
    pending: Pending,
    instrumentation: Instrumentation,
    /// The entry that all host procedures share.
    host_entry: Entry,
    return_points: ReturnPoints,
    /// The procedure that a tool puts among the frames, and backtraces leave out.
    marker: *const Routine,
    /// The sessions of loaded images that the evaluator has not been told of yet.
    unresumed: Vec<Vec<u8>>,
    /// The one closure of each primitive that has been used as a value.
    primitive_closures: FxHashMap<&'static str, Root>,
}

impl Machine {
    pub fn new(config: Config, native: Settings) -> Machine {
        let code = CodeSpace::default();
        let return_points = ReturnPoints::new(&code.arena);
        let context = Context::new(Heap::new(config.max_heap, config.stress), procedure_name);
        let stack = Stack::new(config.max_stack, config.stress, return_points.underflow);
        let continuation_entry = builtin_entry(&code.arena, Callee::Continuation);
        let mut runtime = Runtime::new(context, stack, config.max_stack, continuation_entry);
        let tier = Tier::new(native, &mut runtime);
        let (metered, tiered) = (config.metered, tier.is_some());
        let machine = Machine {
            runtime,
            tier,
            evaluator: None,
            arguments: Vec::new(),
            pending: Pending::Nothing,
            instrumentation: Instrumentation { metered, tiered, ..Default::default() },
            host_entry: builtin_entry(&code.arena, Callee::Host),
            return_points,
            marker: std::ptr::null(),
            unresumed: Vec::new(),
            primitive_closures: FxHashMap::default(),
            code,
        };
        machine.opened(continuation_entry);
        machine.opened(machine.host_entry);
        machine
    }

    #[inline(always)]
    pub fn heap(&self) -> &Heap {
        &self.runtime.context.heap
    }

    /// The value of a global that has this link name.
    pub fn global(&self, name: &str) -> Option<Value> {
        self.code.global(name)
    }

    pub fn set_global(&mut self, name: &str, value: Value) {
        let global = self.code.share(name);
        self.define(global, value);
    }

    pub fn global_names(&self) -> impl Iterator<Item = &str> {
        self.code.global_names()
    }
}

#[cfg(feature = "count-steps")]
impl Drop for Machine {
    fn drop(&mut self) {
        crate::interpreter::counts::report();
    }
}

/// `None` for an anonymous procedure.
fn procedure_name(heap: &Heap, closure: Closure) -> Option<&str> {
    let name = match Callee::of(closure) {
        Callee::Compiled(routine) => &routine.procedure().debug.name,
        Callee::Primitive(primitive) => primitive.shown_name(),
        Callee::Host => &closure.get(0)?.as_native::<HostProcedure>(heap)?.name,
        Callee::Continuation => "continuation",
    };
    Some(name).filter(|name| !name.is_empty())
}
