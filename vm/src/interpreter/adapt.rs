//! Moving a running frame between the versions of its routine: the general one, and the latest
//! that is specialised for floats. They have the same frames, but for which slots are raw.
//!
//! Every method requires that the saved registers are at the instruction of the site it is given.
#![allow(unsafe_op_in_unsafe_fn)]

use super::Flow;
use super::code::{Site, Start};
use crate::lower::{self, Action, SlotSet, members, only};
use crate::machine::Machine;
use crate::memory::Value;

/// How many operations on tagged floats pass between two looks at the routine that is running. It
/// is prime, so that the look does not always fall on the same instruction of a loop.
pub const HEAT: i32 = if cfg!(debug_assertions) { 7 } else { 503 };

impl Machine {
    /// Handles `Exit::Heat`. The instruction has not run yet.
    pub(super) unsafe fn heat(&mut self) -> Flow {
        self.core.heat = HEAT;
        let site = self.site();
        if let Some(routine) = site.routine() {
            lower::specialise(routine, self.core.instrumentation);
            let start =
                routine.versions.borrow().last().and_then(|latest| latest.start(site.op.index));
            start.inspect(|start| self.transfer(site.op.raw, start));
        }
        Ok(())
    }

    /// Goes on in the general version, after an operation that was to give a float has not.
    pub(super) unsafe fn generalise(&mut self, site: &Site) {
        let (Some(routine), op) = (site.routine(), &site.op) else { return };
        let mut feedback = routine.feedback.borrow_mut();
        match op.action {
            Action::Convert { .. } => {
                *feedback.mixed_at_labels.entry(op.index).or_default() |= op.writes()
            }
            _ => drop(feedback.mixed.insert(op.origin)),
        }
        drop(feedback);
        lower::specialise(routine, self.core.instrumentation);
        let start = routine.versions.borrow()[0].start(op.index + 1);
        self.transfer(
            op.raw & op.live,
            &start.expect("general code can start after any arithmetic"),
        );
    }

    /// Does nothing unless the slots that `start` takes for floats hold them.
    unsafe fn transfer(&mut self, raw: SlotSet, start: &Start) {
        let cpu = &mut self.core.cpu;
        let frame = *cpu;
        let float = |slot| match frame.get(slot) {
            value if raw & only(slot) != 0 => Some(f64::from_bits(value.bits())),
            value => value.as_float(),
        };
        if members(start.raw).chain(start.float_mirrored).any(|slot| float(slot).is_none()) {
            return;
        }
        cpu.float = start.float_mirrored.and_then(float).unwrap_or_default();
        for slot in members(raw ^ start.raw) {
            let float = float(slot).unwrap_or_default();
            let becomes_raw = start.raw & only(slot) != 0;
            cpu.set(
                slot,
                if becomes_raw {
                    Value::from_bits(float.to_bits())
                } else {
                    self.context.heap.float(float)
                },
            );
        }
        cpu.acc = start.mirrored.map_or(Value::ZERO, |slot| frame.get(slot));
        cpu.ip = start.instr;
    }
}
