//! Reading and changing a run that has stopped, for the tracer, the debugger and the profiler.
//!
//! All of this is for use between runs, when every frame is waiting. Debug information is not
//! verified, so none of it is trusted: a slot is touched only if its safe point says that it is live.

use std::ptr;

use microlisp_bytecode::{Home, Instruction};

use super::{Machine, Pending};
use crate::code::op::{Action, Event, Slot};
use crate::code::{Callee, Routine};
use crate::frames::{Continuation, Height, WaitingFrame};
use crate::memory::{Closure, Field, Fields, Value};
use crate::primitives::register;

/// A waiting frame of compiled code.
#[derive(Clone, Copy)]
pub struct Activation<'m> {
    machine: &'m Machine,
    frame: WaitingFrame<'m>,
    pub routine: &'m Routine,
    pub height: Height,
}

impl<'m> Activation<'m> {
    /// The index of the stack instruction at which it waits.
    pub fn origin(&self) -> u32 {
        self.frame.safe_point.op.origin
    }

    pub fn is_marker(&self) -> bool {
        ptr::eq(self.routine, self.machine.marker)
    }

    /// Only observed code keeps each position of the stack in its own slot.
    fn slot(&self, index: u32) -> Option<Value> {
        let is_live = self.frame.safe_point.op.live_slots().any(|live| live == index as usize);
        let is_readable = is_live && self.machine.instrumentation.observed;
        is_readable.then(|| self.frame.slots.get(index as Slot))
    }

    fn closure(&self) -> Option<Closure> {
        match self.routine.procedure() {
            procedure if procedure.captures > 0 => self.slot(procedure.parameters())?.as_closure(),
            _ => self.routine.unit().closure(self.routine.index).get().as_closure(),
        }
    }

    /// The variable's value, or its box.
    fn stored(&self, home: Home) -> Option<Value> {
        match home {
            Home::Local(index) => self.slot(index),
            Home::Captured(index) => self.closure()?.get(index as usize),
        }
    }

    /// `None` if the variable has no value here.
    pub fn variable(&self, home: Home) -> Option<Value> {
        let stored = self.stored(home)?;
        let value = stored.box_field().map_or(stored, Field::get);
        (value != Value::UNASSIGNED).then_some(value)
    }

    /// The value of one of its unit's globals.
    pub fn global(&self, index: usize) -> Option<Value> {
        let value = self.routine.unit().globals.get(index)?.get();
        (value != Value::UNDEFINED).then_some(value)
    }

    /// The value that it is about to return.
    pub fn result(&self) -> Option<Value> {
        let op = &self.frame.safe_point.op;
        let top = u32::from(op.kept).checked_sub(1);
        self.slot(top.filter(|_| op.action == Action::Observe(Event::Return))?)
    }

    /// The call that it has just begun or is about to end with: the callee, and a list of arguments.
    pub fn call(&self) -> Option<[Value; 2]> {
        let (op, procedure) = (&self.frame.safe_point.op, self.routine.procedure());
        let (callee, slots, rest) = match (op.action, procedure.code[op.origin as usize]) {
            (Action::Observe(Event::Enter), _) => {
                let rest =
                    if procedure.rest { self.slot(procedure.required)? } else { Value::NULL };
                (self.closure()?.into(), 0..procedure.required, rest)
            }
            (Action::Observe(Event::TailCall), Instruction::TailCall(count)) => {
                let callee = u32::from(op.kept).checked_sub(count + 1)?;
                (self.slot(callee)?, callee + 1..op.kept.into(), Value::NULL)
            }
            _ => return None,
        };
        let arguments = slots.map(|slot| self.slot(slot)).collect::<Option<Vec<_>>>()?;
        Some([callee, self.machine.runtime.context.heap.list_with_tail(arguments, rest)])
    }

    /// The compiled code that its `call` is of.
    pub fn tail_callee(&self) -> Option<&'m Routine> {
        Callee::routine(self.call()?[0].as_closure()?)
    }

    /// Whether it has been called to handle what the program raised.
    pub fn is_raise_hook(&self) -> bool {
        self.frame.returns_to(self.machine.return_points.unhandled)
    }
}

impl Machine {
    /// Chooses how all code will be lowered. It is too late, and this gives `false`, once any is loaded.
    pub fn instrument(&mut self, observed: bool, profiled: bool) -> bool {
        let is_early = self.code.units().next().is_none();
        if is_early {
            self.instrumentation.observed = observed;
            self.instrumentation.profiled = profiled;
        }
        is_early
    }

    /// Has backtraces leave out the frames of this procedure.
    pub fn set_marker(&mut self, marker: Value) {
        let routine = marker.as_closure().and_then(Callee::routine);
        self.marker = routine.map_or(ptr::null(), ptr::from_ref);
    }

    /// Newest first.
    pub fn activations(&self) -> impl Iterator<Item = Activation<'_>> {
        self.runtime.stack.frames().filter_map(move |(frame, height)| {
            Some(Activation { machine: self, frame, routine: frame.safe_point.routine()?, height })
        })
    }

    /// Drops the activation with this number and all newer ones. The run goes on with a call in their
    /// place, even if it had failed.
    pub fn replace_activation(
        &mut self,
        number: usize,
        callee: Value,
        arguments: &[Value],
    ) -> Option<()> {
        let height = self.activations().nth(number)?.height;
        // What lies under compiled code always waits in a call, so a value may be returned to it.
        self.runtime.stack.truncate(height);
        self.arguments.clear();
        self.arguments.extend(arguments.iter().copied().chain([callee]));
        self.pending = Pending::Start;
        Some(())
    }

    /// Assigns a variable of the activation with this number, if it can be.
    pub fn assign_variable(&mut self, number: usize, home: Home, value: Value) -> Option<()> {
        let activation = self.activations().nth(number)?;
        let (stored, procedure) = (activation.stored(home)?, activation.routine.procedure());
        match (stored.box_field(), home) {
            (Some(field), _) => self.runtime.context.heap.store(field, value),
            (None, Home::Captured(index)) => {
                activation.closure()?.set(&mut self.runtime.context.heap, index as usize, value);
            }
            // The code reads its captures from this slot without a check.
            (None, Home::Local(slot))
                if procedure.captures > 0 && slot == procedure.parameters() =>
            {
                return None;
            }
            // The slot was read just now, so it is live, and in code that assumes nothing about it.
            (None, Home::Local(slot)) => {
                let height = activation.height;
                self.runtime.stack.assign(&self.runtime.context.heap, height, slot as Slot, value)
            }
        }
        Some(())
    }

    /// Assigns a global of the unit of the activation with this number.
    pub fn assign_global(&mut self, number: usize, index: usize, value: Value) -> Option<()> {
        let global = *self.activations().nth(number)?.routine.unit().globals.get(index)?;
        self.define(global, value);
        Some(())
    }

    /// Puts the run aside while `work` runs something else on the machine, and then brings it back.
    pub fn with_run_shelved<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        self.runtime.stack.spill(&self.runtime.context.heap);
        let (frames, pending) =
            (self.runtime.continuation(self.runtime.stack.saved()), self.pending);
        let dynamic = register::DYNAMIC.map(|index| self.runtime.context.registers[index]);
        let saved = [&[frames], &dynamic[..], &self.arguments].concat();
        let roots: Vec<_> =
            saved.into_iter().map(|value| self.runtime.context.heap.root(value)).collect();

        let outcome = work(self);

        self.abandon();
        let values: Vec<_> = roots.iter().map(|&root| self.heap().rooted(root)).collect();
        roots.into_iter().for_each(|root| self.runtime.context.heap.release(root));
        let (dynamic, arguments) = values[1..].split_at(dynamic.len());
        for (index, &value) in register::DYNAMIC.into_iter().zip(dynamic) {
            self.runtime.context.registers[index] = value;
        }
        self.arguments.extend(arguments);
        self.pending = pending;
        if let Some(continuation) = values[0].as_closure().and_then(Continuation::of) {
            self.runtime.stack.reinstate(continuation.frames());
            // A suspended frame is resumed on the stack, so that is where the newest must be.
            self.runtime.stack.refill();
        }
        outcome
    }

    /// How often each probe has been passed: its routine, its instruction, and the count.
    pub fn for_each_probe(&self, mut visit: impl FnMut(&Routine, u32, u64)) {
        for routine in self.code.units().flat_map(|unit| &unit.routines) {
            let versions = routine.versions();
            let safe_points = versions.iter().flat_map(|version| &version.safe_points);
            for safe_point in safe_points.filter(|safe_point| safe_point.passes.get() > 0) {
                visit(routine, safe_point.op.origin, safe_point.passes.get());
            }
        }
    }
}
