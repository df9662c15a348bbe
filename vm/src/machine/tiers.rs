//! When a routine is lowered, and how a running frame moves between its versions.
//!
//! The first call lowers the general version. A routine that meets many floats gets another, which
//! is specialised for them, and the frame moves there at once: on-stack replacement. If a guess then
//! fails, the frame moves back: deoptimisation. All versions have the same frames, but for which
//! slots are raw. A routine that the native tier may take is left to that instead.

use super::Machine;
use super::run::Flow;
use crate::code::op::{Action, SlotSet, TRACKED, members, only};
use crate::code::{Callee, Entry, OsrEntry, Routine, SafePoint, Seen};
use crate::lower::Instrumentation;
use crate::memory::Value;
use crate::native::Tier;
use crate::runtime::HEAT;
use crate::{interpreter, lower};

/// A routine whose floats keep surprising it goes back to general code at this many versions.
const MAX_VERSIONS: usize = 12;

impl Machine {
    /// The routine's entry, lowered now if it has not been.
    #[inline]
    pub(super) fn lowered_entry(&mut self, routine: &Routine) -> Entry {
        if routine.versions().is_empty() {
            self.install_general(routine);
        }
        routine.entry()
    }

    #[cold]
    fn install_general(&mut self, routine: &Routine) {
        let tiered = self.instrumentation.tiered && Tier::accepts(routine);
        let ops = lower::general(routine, Instrumentation { tiered, ..self.instrumentation });
        if ops.first().is_some_and(|op| op.action == Action::Hotspot) {
            routine.start_profile(ops.len());
        }
        self.announce_assignments(routine, &ops);
        interpreter::install(routine, &ops);
    }

    /// Handles `Exit::Lower`.
    pub(super) fn lower_and_enter(&mut self) -> Flow {
        if let Callee::Compiled(routine) = self.stopped().callee() {
            self.runtime.running.at = self.lowered_entry(routine).address();
        }
        Ok(())
    }

    /// The general operations of every routine, as text.
    pub fn print_lowered(&self) -> String {
        let routines = self.code.units().flat_map(|unit| &unit.routines);
        let listing = |routine: &Routine| {
            let ops = lower::general(routine, self.instrumentation);
            let title = format!("procedure {} {}", routine.index, routine.procedure().debug.name);
            format!("{}\n{}", title.trim_end(), lower::print(routine, &ops))
        };
        routines.map(listing).collect::<Vec<_>>().join("\n")
    }

    /// Lowers the routine again, if more is known of its floats than the last time.
    fn specialise(&mut self, routine: &Routine) {
        if routine.profile().is_some() {
            return;
        }
        let versions = routine.versions();
        let count = versions.len();
        // Only tracked slots can be raw, and only optimised code can be entered in the middle.
        let is_small = routine.unit().verified.max_depth(routine.index) + 2 <= TRACKED.into();
        if count >= MAX_VERSIONS || !is_small || versions[0].osr_entries.is_empty() {
            return;
        }
        let mut feedback = routine.feedback.borrow_mut();
        if !feedback.has_earned_lowering(routine.procedure().code.len()) {
            return;
        }
        let safe_points = versions.iter().flat_map(|version| &version.safe_points);
        let inexact = safe_points
            .filter(|safe_point| safe_point.feedback.seen.get().meets(Seen::FLOATS | Seen::MIXED));
        feedback.inexact.extend(inexact.map(|safe_point| safe_point.op.origin));
        drop(versions);
        if !feedback.take_news() {
            return;
        }
        let instrumentation = Instrumentation { tiered: false, ..self.instrumentation };
        if count + 1 == MAX_VERSIONS {
            self.install_general(routine);
        } else if let Some(ops) = lower::specialised(routine, instrumentation, &feedback) {
            interpreter::install(routine, &ops);
        }
    }

    /// Handles `Exit::Heat`. The operation has not run yet.
    pub(super) fn heat(&mut self) -> Flow {
        self.runtime.heat = HEAT;
        let safe_point = self.stopped().safe_point();
        if let (Some(routine), op) = (safe_point.routine(), &safe_point.op) {
            self.specialise(routine);
            let entry = routine.versions().last().and_then(|latest| latest.osr_entry(op.index));
            entry.inspect(|entry| self.transfer(op.raw, entry));
        }
        Ok(())
    }

    /// Goes on in the general version, after an operation that was to give a float has not.
    pub(super) fn deoptimise(&mut self, safe_point: &SafePoint) {
        let (Some(routine), op) = (safe_point.routine(), &safe_point.op) else { return };
        let mut feedback = routine.feedback.borrow_mut();
        match op.action {
            Action::Convert { .. } => {
                *feedback.mixed_at_labels.entry(op.index).or_default() |= op.writes()
            }
            _ => drop(feedback.mixed.insert(op.origin)),
        }
        drop(feedback);
        self.specialise(routine);
        let entry = routine.versions()[0].osr_entry(op.index + 1);
        let entry = entry.expect("general code can be entered after any arithmetic");
        self.transfer(op.raw & op.live, &entry);
    }

    /// Does nothing unless the slots that `entry` takes for floats hold them.
    pub(super) fn transfer(&mut self, raw: SlotSet, entry: &OsrEntry) {
        let (running, heap) = (&mut self.runtime.running, &self.runtime.context.heap);
        let slots = running.slots;
        let float = |slot| match raw & only(slot) {
            0 => slots.get(slot).as_float(),
            _ => Some(slots.get_raw(slot)),
        };
        if members(entry.raw).chain(entry.in_float).any(|slot| float(slot).is_none()) {
            return;
        }
        running.float = entry.in_float.and_then(float).unwrap_or_default();
        for slot in members(raw ^ entry.raw) {
            let float = float(slot).unwrap_or_default();
            match entry.raw & only(slot) {
                0 => slots.set(slot, heap.float(float)),
                _ => slots.set_raw(slot, float),
            }
        }
        running.acc = entry.in_acc.map_or(Value::ZERO, |slot| slots.get(slot));
        running.at = entry.address;
    }
}
