//! The run loop. It enters the back end, and gives each exit to its slow path.

use super::Machine;
use crate::code::op::{Action, Event};
use crate::code::{Address, SafePoint};
use crate::fault::Cause;
use crate::frames::{Frame, SavedFrames};
use crate::interpreter::{self, Stopped};
use crate::memory::Value;
use crate::primitives::register;
use crate::runtime::Exit;

/// Why `Machine::run` has returned.
#[derive(Debug)]
pub enum Stop {
    Returned(Value),
    /// The steps given to `Meter::pause_after` are taken; `run` goes on from here.
    Paused,
    /// An event that is being watched has come; `run` goes on from here.
    Observed(Event),
    /// The frames stay for inspection until the next `start`.
    Failed(Failure),
}

#[derive(Debug)]
pub struct Failure {
    /// Never `Error` or `HeapFull`: those have become `Raise` and `Limit`.
    pub cause: Cause,
    pub backtrace: Vec<Frame>,
}

/// What a slow path does next: `Ok` to enter the running frame, which it has left at an instruction
/// that may run there. Otherwise every frame is waiting.
pub(super) type Flow = Result<(), Box<Stop>>;

/// What `run` does first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pending {
    Nothing,
    /// Calls the last of `arguments` on the others.
    Start,
    /// Goes on after the suspended operation.
    Resume,
}

impl Machine {
    /// Prepares a call for `run`, and abandons any run that has not ended.
    pub fn start(&mut self, procedure: Value, arguments: &[Value]) {
        self.abandon();
        self.arguments.extend(arguments.iter().copied().chain([procedure]));
        self.pending = Pending::Start;
    }

    /// Drops the frames of a run that has failed or paused, and what it had bound dynamically.
    pub fn abandon(&mut self) {
        self.runtime.stack.reinstate(SavedFrames::NONE);
        self.pending = Pending::Nothing;
        self.arguments.clear();
        let context = &mut self.runtime.context;
        context.heap.stack_bytes = 0;
        register::DYNAMIC.iter().for_each(|&at| context.registers[at] = register::INITIAL[at]);
    }

    pub fn run(&mut self) -> Stop {
        let mut flow = match std::mem::replace(&mut self.pending, Pending::Nothing) {
            Pending::Nothing => return Stop::Returned(Value::UNSPECIFIED),
            Pending::Start => self.call(),
            Pending::Resume => self.resume(),
        };
        loop {
            if let Err(stop) = flow {
                return *stop;
            }
            flow = match interpreter::run(&mut self.runtime) {
                Exit::Next => Ok(()),
                Exit::Fallback => self.fall_back(),
                Exit::Primitive => self.after_primitive(),
                Exit::Diverted => self.after_diversion(),
                Exit::Enter => self.enter(),
                Exit::EnteredPrimitive => self.after_entered_primitive(),
                Exit::Lower => self.lower_and_enter(),
                Exit::Hot => self.go_native(),
                Exit::Heat => self.heat(),
                Exit::Underflow => self.underflow(),
                Exit::Review => self.review(),
                Exit::Observe => self.observe(),
                Exit::Unhandled => self.unhandled(),
            };
        }
    }

    #[inline(always)]
    pub(super) fn stopped(&self) -> Stopped {
        Stopped::at(&self.runtime.running)
    }

    /// Makes the running frame wait, as if its operation were a call.
    #[inline(always)]
    pub(super) fn suspend(&mut self) {
        self.runtime.stack.suspend(self.runtime.running.slots, self.stopped().next());
    }

    /// Goes on after the operation that was suspended.
    fn resume(&mut self) -> Flow {
        let frame = self.runtime.stack.resume();
        self.runtime.running.slots = frame.slots;
        self.go_on(frame.safe_point, frame.resumes_at.address())
    }

    /// Leaves an operation for `next`. The accumulator is read again, since a collection may have
    /// moved what it was a copy of.
    #[inline(always)]
    pub(super) fn go_on(&mut self, from: &SafePoint, next: Address) -> Flow {
        let running = &mut self.runtime.running;
        if let Some(slot) = from.in_acc {
            running.acc = running.slots.get(slot);
        }
        running.at = next;
        Ok(())
    }

    /// Gives a value to the newest waiting frame.
    pub(super) fn deliver(&mut self, value: Value) -> Flow {
        let Some(frame) = self.runtime.stack.deliver(value) else {
            return Err(Box::new(Stop::Returned(value)));
        };
        let running = &mut self.runtime.running;
        (running.at, running.slots, running.acc) = (frame.resumes_at.address(), frame.slots, value);
        Ok(())
    }

    fn underflow(&mut self) -> Flow {
        self.runtime.stack.underflow();
        self.deliver(self.runtime.running.acc)
    }

    fn review(&mut self) -> Flow {
        self.suspend();
        let meter = &self.runtime.context.meter;
        match meter.review() {
            Err(fault) => self.fail(fault),
            Ok(()) if meter.should_pause() => self.pause(Stop::Paused),
            Ok(()) => self.resume(),
        }
    }

    fn observe(&mut self) -> Flow {
        self.suspend();
        match self.stopped().safe_point().op.action {
            Action::Observe(event) => self.pause(Stop::Observed(event)),
            _ => self.resume(),
        }
    }

    fn pause(&mut self, stop: Stop) -> Flow {
        self.pending = Pending::Resume;
        Err(Box::new(stop))
    }
}
