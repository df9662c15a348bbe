//! What becomes of a fault: a call of the program's handler, or the end of the run.

use super::run::{Failure, Flow};
use super::{Machine, Stop};
use crate::fault::{Cause, Fault, Limit};
use crate::frames::backtrace;
use crate::memory::Value;
use crate::primitives::control::as_raised;
use crate::primitives::register;

impl Machine {
    /// Every frame is waiting.
    pub(super) fn fail(&mut self, fault: Fault) -> Flow {
        self.prepare_raise(fault)?;
        self.call()
    }

    /// Ends the run, or puts a call of the raise hook in `arguments`.
    #[cold]
    pub(super) fn prepare_raise(&mut self, fault: Fault) -> Flow {
        self.arguments.clear();
        let raised = match as_raised(&mut self.runtime.context, *fault.0) {
            Cause::Raise(value) => value,
            Cause::HeapFull => return self.end_with(Cause::Limit(Limit::Heap)),
            cause => return self.end_with(cause),
        };
        let registers = &self.runtime.context.registers;
        if registers[register::HANDLERS] == Value::NULL {
            return self.end_with(Cause::Raise(raised));
        }
        self.arguments.extend([raised, registers[register::RAISE_HOOK]]);
        // A frame of no slots stands between, so that nothing returns to a suspended one.
        self.runtime.stack.push_empty(self.return_points.unhandled);
        Ok(())
    }

    /// Handles `Exit::Unhandled`.
    pub(super) fn unhandled(&mut self) -> Flow {
        self.runtime.stack.pop(self.runtime.running.slots);
        self.runtime.context.registers[register::HANDLERS] = Value::NULL;
        self.fail(Fault::error("an exception handler returned from `raise`", &[]).named(""))
    }

    fn end_with(&mut self, cause: Cause) -> Flow {
        let backtrace = match cause {
            Cause::Exit(_) => Vec::new(),
            _ => backtrace(&self.runtime.stack, self.marker),
        };
        Err(Box::new(Stop::Failed(Failure { cause, backtrace })))
    }
}
