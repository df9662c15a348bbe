//! Passing control to the native tier and back, and telling it what changes.

use super::Machine;
use super::run::Flow;
use crate::code::op::{Action, Op, Slot};
use crate::code::{Callee, Entry, Routine, SafePoint};
use crate::interpreter::Stopped;
use crate::memory::{Field, Value};
use crate::native::{Departure, NativeStatistics};

impl Machine {
    /// Handles `Exit::Hot`.
    #[inline(always)]
    pub(super) fn go_native(&mut self) -> Flow {
        let hotspot = self.stopped().safe_point();
        if self.tier.as_mut().is_some_and(|tier| tier.owes_collection()) {
            return self.collect_for_native(hotspot);
        }
        let tier = self.tier.as_mut();
        match tier.and_then(|tier| tier.run(&mut self.runtime, hotspot, self.instrumentation)) {
            None => self.go_on(hotspot, hotspot.resumes_at().address()),
            Some(Departure::Returned(value)) => {
                self.runtime.stack.pop(self.runtime.running.slots);
                self.deliver(value)
            }
            Some(Departure::Delivered) => Ok(()),
            Some(Departure::At(routine, op)) => {
                let entry = routine.versions()[0].osr_entry(op);
                self.transfer(
                    0,
                    &entry.expect("native code leaves where general code can be entered"),
                );
                Ok(())
            }
            Some(Departure::AfterPrimitive(safe_point, first)) => {
                let running = &mut self.runtime.running;
                running.at = Stopped::before(safe_point.resumes_at()).address();
                let operands = first..first + safe_point.op.operands.len() as Slot;
                self.arguments.clear();
                self.arguments.extend(operands.map(|slot| running.slots.get(slot)));
                self.suspend();
                self.finish_primitive(safe_point)
            }
            Some(Departure::Call(count)) => self.call_in_frame(count),
            Some(Departure::EnteredPrimitive(count)) => {
                match self.runtime.running.slots.get(count).as_closure().map(Callee::of) {
                    Some(Callee::Primitive(primitive)) => {
                        self.finish_entered_primitive(primitive, count)
                    }
                    _ => unreachable!("the primitive's closure is after its arguments"),
                }
            }
        }
    }

    /// The interpreter takes this pass. The code may have left at this very hotspot, and under stress
    /// it would do so again after every collection.
    #[cold]
    fn collect_for_native(&mut self, hotspot: &SafePoint) -> Flow {
        self.suspend();
        if self.heap().wants_collection()
            && let Err(fault) = self.collect(false)
        {
            return self.fail(fault);
        }
        self.go_on(hotspot, hotspot.resumes_at().address())
    }

    /// Every entry passes through here before a closure of it is made, or can be called.
    pub(super) fn opened(&self, entry: Entry) -> Entry {
        self.tier.as_ref().inspect(|tier| tier.open(entry));
        entry
    }

    /// These operations are about to be able to run.
    pub(super) fn announce_assignments(&mut self, routine: &Routine, ops: &[Op]) {
        let Some(tier) = &mut self.tier else { return };
        for op in ops {
            if let Action::SetGlobal(index) = op.action {
                tier.assign(routine.unit().globals[index as usize]);
            }
        }
    }

    /// How a global is given a value by anything but `set!`.
    pub(super) fn define(&mut self, global: Field, value: Value) {
        if let Some(tier) = &mut self.tier {
            tier.redefine(global);
        }
        self.runtime.context.heap.store(global, value);
    }

    pub fn native_statistics(&self) -> NativeStatistics {
        self.tier.as_ref().map(|tier| tier.statistics()).unwrap_or_default()
    }
}
