//! All that a primitive can reach.

use super::Meter;
use super::io::World;
use crate::fault::Result;
use crate::memory::{Closure, Heap, Pair, Value};

/// The part of a machine that primitives are given. It has no stack and no code, and so no roots
/// to collect from: every `Value` that a primitive holds stays good until it returns.
pub struct Context {
    pub heap: Heap,
    pub meter: Meter,
    pub registers: [Value; register::INITIAL.len()],
    /// Ports, arguments and permissions.
    pub world: World,
    namer: ProcedureNamer,
}

/// How the layer that knows code finds the name of a closure.
pub type ProcedureNamer = fn(&Heap, Closure) -> Option<&str>;

impl Context {
    pub fn new(heap: Heap, namer: ProcedureNamer) -> Context {
        let (meter, world) = (Meter::default(), World::default());
        Context { heap, meter, registers: register::INITIAL, world, namer }
    }

    /// The innermost pair of a parameter's key and its value, if there is one.
    #[inline]
    pub fn binding(&self, key: Value) -> Result<Option<Pair>> {
        for list in [register::PARAMETERS, register::OUTER_PARAMETERS, register::GLOBAL_PARAMETERS]
        {
            let mut bindings = self.registers[list];
            while let Some(pair) = bindings.as_pair() {
                match pair.car().as_pair() {
                    Some(binding) if binding.car() == key => return Ok(Some(binding)),
                    _ => bindings = pair.cdr(),
                }
                self.meter.charge(1)?;
            }
        }
        Ok(None)
    }

    /// `None` for an anonymous procedure.
    pub fn procedure_name(&self, closure: Closure) -> Option<&str> {
        (self.namer)(&self.heap, closure)
    }
}

/// The indices of `Context::registers`, which library code knows by number.
pub mod register {
    use crate::memory::Value;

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

    /// The innermost prompt, or `#f`. Prompts are among the winds, which keep this up to date.
    pub const PROMPT: usize = 6;
    /// As `PARAMETERS`, for those that are bound outside that prompt. Those inside come first.
    pub const OUTER_PARAMETERS: usize = 7;
    // Register 8 holds the procedure by which `guard` escapes inside a prompt.
    /// As `PARAMETERS`, for the current ports that have been set where nothing had bound them.
    pub const GLOBAL_PARAMETERS: usize = 9;

    /// Those that hold the dynamic environment, which ends with a run.
    pub const DYNAMIC: [usize; 6] = [0, 1, 2, 3, PROMPT, OUTER_PARAMETERS];

    pub const INITIAL: [Value; 10] = {
        let mut initial = [Value::FALSE; 10];
        (initial[WINDS], initial[HANDLERS]) = (Value::NULL, Value::NULL);
        (initial[PARAMETERS], initial[OUTER_PARAMETERS]) = (Value::NULL, Value::NULL);
        initial[GLOBAL_PARAMETERS] = Value::NULL;
        initial
    };
}
