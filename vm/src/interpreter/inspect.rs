//! Reading and changing a run that has stopped, for the tracer, the debugger and the profiler.
//!
//! All of this is for use between runs, when every frame is waiting. Debug information is not
//! verified, so none of it is trusted: a slot is touched only if its site says that it is live.

use std::ptr;

use microlisp_bytecode::{Home, Instruction};

use super::Pending;
use super::callee::Callee;
use super::code::Routine;
use super::stack::{Link, Waiting};
use crate::lower::{Action, Event};
use crate::machine::Machine;
use crate::memory::{Closure, Fields, Kind, OBJECT_TAG, Value, WORD};
use crate::primitives::register;

/// A waiting frame of compiled code.
#[derive(Clone, Copy)]
pub struct Activation<'m> {
    machine: &'m Machine,
    frame: Waiting<'m>,
    pub routine: &'m Routine,
    /// The words of all the frames below it.
    pub height: usize,
}

/// The frames of one segment.
struct Run {
    link: Link,
    lowest: *mut Value,
    top: *mut Value,
    below: Link,
}

impl Run {
    fn of(link: Link) -> Option<Run> {
        link.frames().map(|(lowest, top, below)| Run { link, lowest, top, below })
    }
}

impl<'m> Activation<'m> {
    /// The index of the stack instruction at which it waits.
    pub fn origin(&self) -> u32 {
        self.frame.site.op.origin
    }

    pub fn is_marker(&self) -> bool {
        ptr::eq(self.routine, self.machine.core.marker)
    }

    /// Only observed code keeps each position of the stack in its own slot.
    fn slot(&self, index: u32) -> Option<Value> {
        let is_live = self.frame.site.op.live_slots().any(|live| live == index as usize);
        let is_readable = is_live && self.machine.core.instrumentation.observed;
        // SAFETY: a live slot holds a value, and nothing runs while the machine is borrowed.
        is_readable.then(|| unsafe { *self.frame.fp.add(index as usize) })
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
        // SAFETY: a box holds one value, after its header.
        let value = contents(stored).map_or(stored, |place| unsafe { *place });
        (value != Value::UNASSIGNED).then_some(value)
    }

    /// The value of one of its unit's globals.
    pub fn global(&self, index: usize) -> Option<Value> {
        // SAFETY: a unit's globals live as long as it does.
        let value = unsafe { **self.routine.unit().globals.get(index)? };
        (value != Value::UNDEFINED).then_some(value)
    }

    /// The value that it is about to return.
    pub fn result(&self) -> Option<Value> {
        let op = &self.frame.site.op;
        let top = u32::from(op.kept).checked_sub(1);
        self.slot(top.filter(|_| op.action == Action::Observe(Event::Return))?)
    }

    /// The call that it has just begun or is about to end with: the callee, and a list of arguments.
    pub fn call(&self) -> Option<[Value; 2]> {
        let (op, procedure) = (&self.frame.site.op, self.routine.procedure());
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
        Some([callee, self.machine.context.heap.list_with_tail(arguments, rest)])
    }

    /// The compiled code that its `call` is of.
    pub fn tail_callee(&self) -> Option<&'m Routine> {
        Callee::routine(self.call()?[0].as_closure()?)
    }

    /// Whether it has been called to handle what the program raised.
    pub fn is_raise_hook(&self) -> bool {
        // SAFETY: the word before a frame is its return address.
        unsafe { (*self.frame.caller()).bits() == self.machine.core.after_raise as u64 }
    }
}

/// Where a box keeps its value.
fn contents(stored: Value) -> Option<*mut Value> {
    stored.is_object(Kind::Box).then(|| stored.untagged(OBJECT_TAG).wrapping_add(1))
}

impl Machine {
    /// Chooses how all code will be lowered. It is too late, and this gives `false`, once any is loaded.
    pub fn instrument(&mut self, observed: bool, profiled: bool) -> bool {
        let is_early = self.core.program.units().next().is_none();
        if is_early {
            self.core.instrumentation.observed = observed;
            self.core.instrumentation.profiled = profiled;
        }
        is_early
    }

    /// Has backtraces leave out the frames of this procedure.
    pub fn set_marker(&mut self, marker: Value) {
        let routine = marker.as_closure().and_then(Callee::routine);
        self.core.marker = routine.map_or(ptr::null(), ptr::from_ref);
    }

    /// Newest first.
    pub fn activations(&self) -> impl Iterator<Item = Activation<'_>> {
        let (stack, top) = (&self.core.stack, self.core.top);
        let mut height = (stack.below.depth() + top as usize - stack.base() as usize) / WORD;
        // SAFETY: between runs this is the top, and nothing runs while the machine is borrowed.
        unsafe { stack.waiting(top) }.filter_map(move |frame| {
            height -= frame.site.size + 1;
            Some(Activation { machine: self, frame, routine: frame.site.routine()?, height })
        })
    }

    /// The segment that holds the frame at `fp`, last after all the newer ones. Empty if it is on
    /// the stack.
    fn runs_down_to(&self, fp: *mut Value) -> Vec<Run> {
        let mut runs = Vec::new();
        let (mut lowest, mut top, mut below) =
            (self.core.stack.base(), self.core.top, self.core.stack.below);
        while !(lowest < fp && fp <= top)
            && let Some(run) = Run::of(below)
        {
            (lowest, top, below) = (run.lowest, run.top, run.below);
            runs.push(run);
        }
        runs
    }

    /// Drops the activation with this number and all newer ones. The run goes on with a call in their
    /// place, even if it had failed.
    pub fn replace_activation(
        &mut self,
        number: usize,
        callee: Value,
        arguments: &[Value],
    ) -> Option<()> {
        let frame = self.activations().nth(number)?.frame;
        let (caller, run) = (frame.caller(), self.runs_down_to(frame.fp).pop());
        let core = &mut self.core;
        // What lies under compiled code always waits in a call, so a value may be returned to it.
        (core.top, core.stack.below) = match run {
            None => (caller, core.stack.below),
            Some(run) => match (caller as usize - run.lowest as usize) / WORD {
                0 => (core.stack.base(), run.below),
                top => (core.stack.base(), Link { top, ..run.link }),
            },
        };
        core.arguments.clear();
        core.arguments.extend(arguments.iter().copied().chain([callee]));
        core.pending = Pending::Start;
        Some(())
    }

    /// Assigns a variable of the activation with this number, if it can be.
    pub fn assign_variable(&mut self, number: usize, home: Home, value: Value) -> Option<()> {
        let activation = self.activations().nth(number)?;
        let (stored, procedure) = (activation.stored(home)?, activation.routine.procedure());
        match (contents(stored), home) {
            // SAFETY: a box holds one value, and moves only in a collection.
            (Some(place), _) => unsafe { self.context.heap.store(place, value) },
            (None, Home::Captured(index)) => {
                activation.closure()?.set(&mut self.context.heap, index as usize, value);
            }
            // The code reads its captures from this slot without a check.
            (None, Home::Local(slot))
                if procedure.captures > 0 && slot == procedure.parameters() =>
            {
                return None;
            }
            // SAFETY: the slot was read just now, so it is a live one of observed code.
            (None, Home::Local(slot)) => unsafe {
                self.assign_slot(activation.frame.fp, slot, value)
            },
        }
        Some(())
    }

    /// Continuations share the segments, so those from the slot's up are replaced by copies.
    ///
    /// # Safety
    /// The slot is live in the waiting frame at `fp`, whose code assumes nothing about its value.
    unsafe fn assign_slot(&mut self, fp: *mut Value, slot: u32, value: Value) {
        let mut runs = self.runs_down_to(fp);
        let slot = fp.wrapping_add(slot as usize);
        let Some(oldest) = runs.last() else {
            // SAFETY: the caller vouches for the slot, and the stack needs no write barrier.
            return unsafe { slot.write(value) };
        };
        let mut offset = Some((slot as usize - oldest.lowest as usize) / WORD);
        let (bottom, was_on_stack) = (oldest.below, self.spill_all());
        if was_on_stack {
            runs.splice(..0, Run::of(self.core.stack.below));
        }
        let stack = &mut self.core.stack;
        stack.below = bottom;
        for Run { lowest, top, .. } in runs.into_iter().rev() {
            // SAFETY: the stack is empty, and has room for frames that were on it together before.
            // Allocation never collects, so the old segments stay where they are.
            unsafe {
                let words = top.offset_from_unsigned(lowest);
                ptr::copy_nonoverlapping(lowest.add(1), stack.base().add(1), words);
                if let Some(offset) = offset.take() {
                    stack.base().add(offset).write(value);
                }
                stack.spill(&self.context.heap, stack.base().add(words));
            }
        }
        self.refill_newest();
    }

    /// Assigns a global of the unit of the activation with this number.
    pub fn assign_global(&mut self, number: usize, index: usize, value: Value) -> Option<()> {
        let place = *self.activations().nth(number)?.routine.unit().globals.get(index)?;
        // SAFETY: the frame keeps its unit alive, and so the unit's globals.
        unsafe { self.context.heap.store(place, value) };
        Some(())
    }

    /// Gives whether there were any frames on the stack.
    fn spill_all(&mut self) -> bool {
        let core = &mut self.core;
        let top = std::mem::replace(&mut core.top, core.stack.base());
        // SAFETY: between runs this is the top.
        unsafe { core.stack.spill(&self.context.heap, top) };
        top != core.top
    }

    /// A suspended frame is resumed on the stack, so that is where the newest must be.
    fn refill_newest(&mut self) {
        self.core.top = self.core.stack.refill().unwrap_or(self.core.stack.base());
    }

    /// Puts the run aside while `work` runs something else on the machine, and then brings it back.
    pub fn with_run_shelved<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        self.spill_all();
        let (Link { segment, top }, pending) = (self.core.stack.below, self.core.pending);
        let saved = [&[segment], &self.context.registers[..register::SAVED], &self.core.arguments];
        let roots: Vec<_> =
            saved.concat().into_iter().map(|value| self.context.heap.root(value)).collect();

        let outcome = work(self);

        self.abandon();
        let values: Vec<_> = roots.iter().map(|&root| self.context.heap.rooted(root)).collect();
        roots.into_iter().for_each(|root| self.context.heap.release(root));
        let (registers, arguments) = values[1..].split_at(register::SAVED);
        self.context.registers[..register::SAVED].copy_from_slice(registers);
        self.core.arguments.extend(arguments);
        (self.core.stack.below, self.core.pending) = (Link { segment: values[0], top }, pending);
        self.refill_newest();
        outcome
    }

    /// How often each probe has been passed: its routine, its instruction, and the count.
    pub fn for_each_probe(&self, mut visit: impl FnMut(&Routine, u32, u64)) {
        for routine in self.core.program.units().flat_map(|unit| &unit.routines) {
            let versions = routine.versions.borrow();
            let sites = versions.iter().flat_map(|version| &version.sites);
            for site in sites.filter(|site| site.passes.get() > 0) {
                visit(routine, site.op.origin, site.passes.get());
            }
        }
    }
}
