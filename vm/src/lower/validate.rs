//! The validator: it checks what back ends and the collector take on trust, by following forwards
//! what each slot holds. It shares nothing with the analyses whose results it checks.

use rustc_hash::FxHashMap;

use crate::code::op::{Action, Label, Op, Slot, SlotSet, below};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flaw {
    /// The index of the operation.
    pub at: usize,
    pub kind: FlawKind,
    pub slot: Slot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlawKind {
    /// The slot is needed, but is raw on one path here and a value on another.
    DisagreesAtJoin,
    /// It is read, but was never written, or a collection may have passed it over.
    ReadsDeadSlot,
    /// As that, but it is the collector that would read it.
    KeepsDeadSlot,
    /// `Op::raw` is wrong about it.
    WrongRepresentation,
    /// It is raw, and the operation takes only values.
    ReadsRawFloat,
}

/// What the slots hold, on every path to a place.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Holdings {
    values: SlotSet,
    raw: SlotSet,
    /// A value on some paths, and a raw float on the others.
    either: SlotSet,
}

impl Holdings {
    fn any(self) -> SlotSet {
        self.values | self.raw | self.either
    }

    fn meet(self, other: Holdings) -> Holdings {
        let (values, raw) = (self.values & other.values, self.raw & other.raw);
        Holdings { values, raw, either: self.any() & other.any() & !(values | raw) }
    }

    fn after(self, op: &Op) -> Holdings {
        let kept = !op.writes() & if op.is_safe_point() { op.live } else { !0 };
        let result = op.result.map_or(0, crate::code::op::only);
        let raw_result = match op.action {
            Action::Float { raw: true, .. } | Action::Convert { raw: true } => result,
            Action::Move if op.reads() & self.raw != 0 => result,
            _ => 0,
        };
        Holdings {
            values: self.values & kept | result & !raw_result,
            raw: self.raw & kept | raw_result,
            either: self.either & kept,
        }
    }

    fn flaw(self, op: &Op) -> Option<(FlawKind, SlotSet)> {
        let traced = if op.is_safe_point() { op.live } else { 0 };
        let needed = op.reads() | traced;
        let takes_raw =
            matches!(op.action, Action::Float { .. } | Action::Convert { .. } | Action::Move);
        let checks = [
            (FlawKind::DisagreesAtJoin, needed & self.either),
            (FlawKind::ReadsDeadSlot, op.reads() & !self.any()),
            (FlawKind::KeepsDeadSlot, traced & !self.any()),
            (FlawKind::WrongRepresentation, needed & (op.raw ^ self.raw)),
            (FlawKind::ReadsRawFloat, if takes_raw { 0 } else { op.reads() & self.raw }),
        ];
        checks.into_iter().find(|&(_, slots)| slots != 0)
    }
}

/// The first `entry_depth` slots hold values at the start.
pub fn validate(ops: &[Op], entry_depth: u32) -> Result<(), Flaw> {
    let at_entry = Holdings { values: below(entry_depth as Slot), raw: 0, either: 0 };
    let mut at_labels: FxHashMap<Label, Holdings> = FxHashMap::default();
    // A pass can only take away from what is held, so a flaw that it finds is final.
    loop {
        let (mut here, mut changed) = (Some(at_entry), false);
        let mut arrive = |label: Label, from: Option<Holdings>| {
            let before = at_labels.get(&label).copied();
            let met = before.into_iter().chain(from).reduce(Holdings::meet)?;
            at_labels.insert(label, met);
            changed |= before != Some(met);
            Some(met)
        };
        for (at, op) in ops.iter().enumerate() {
            if let Action::Label(label) = op.action {
                here = arrive(label, here);
            }
            let Some(before) = here else { continue };
            if let Some((kind, slots)) = before.flaw(op) {
                return Err(Flaw { at, kind, slot: slots.trailing_zeros() as Slot });
            }
            let after = Some(before.after(op));
            if let Some((target, _)) = op.branch {
                arrive(target, after);
            }
            here = after.filter(|_| op.falls_through());
        }
        if !changed {
            return Ok(());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::FlawKind::*;
    use super::*;
    use crate::code::op::Source;

    fn op(action: Action, operands: &[Slot], result: Option<Slot>, live: SlotSet) -> Op {
        let operands = operands.iter().copied().map(Source::Slot).collect();
        Op { operands, result, live, ..Op::new(action) }
    }

    fn test(slot: Slot, label: Label) -> Op {
        Op { branch: Some((label, true)), ..op(Action::Test, &[slot], None, 0) }
    }

    fn returning(slot: Slot) -> Op {
        op(Action::Return, &[slot], None, 0)
    }

    fn untag(slot: Slot, live: SlotSet) -> Op {
        op(Action::Convert { raw: true }, &[slot], Some(slot), live)
    }

    /// With two parameters.
    fn flaw(ops: &[Op]) -> Option<(usize, FlawKind, Slot)> {
        validate(ops, 2).err().map(|flaw| (flaw.at, flaw.kind, flaw.slot))
    }

    #[test]
    fn a_slot_is_dead_unless_each_safe_point_keeps_it() {
        assert_eq!(flaw(&[op(Action::Tick, &[], None, 0b10), returning(1)]), None);
        let dropped = [op(Action::Tick, &[], None, 0b01), returning(1)];
        assert_eq!(flaw(&dropped), Some((1, ReadsDeadSlot, 1)));
    }

    #[test]
    fn the_collector_is_not_given_an_unwritten_slot() {
        let ops = [op(Action::Tick, &[], None, 0b101), returning(0)];
        assert_eq!(flaw(&ops), Some((0, KeepsDeadSlot, 2)));
    }

    #[test]
    fn a_slot_is_written_on_every_path() {
        let copy = op(Action::Move, &[1], Some(2), 0);
        let ops = [test(0, 9), copy, Op::new(Action::Label(9)), returning(2)];
        assert_eq!(flaw(&ops), Some((3, ReadsDeadSlot, 2)));
    }

    #[test]
    fn representations_agree_at_a_join() {
        let ops = |read| [test(0, 9), untag(1, 0b01), Op::new(Action::Label(9)), returning(read)];
        assert_eq!(flaw(&ops(0)), None);
        assert_eq!(flaw(&ops(1)), Some((3, DisagreesAtJoin, 1)));
    }

    #[test]
    fn representations_agree_around_a_loop() {
        let ops = [Op::new(Action::Label(9)), untag(1, 0b01), test(0, 9), returning(0)];
        assert_eq!(flaw(&ops), Some((1, DisagreesAtJoin, 1)));
    }

    #[test]
    fn a_raw_float_is_never_taken_for_a_value() {
        assert_eq!(flaw(&[untag(1, 0), returning(1)]), Some((1, WrongRepresentation, 1)));
        let declared = Op { raw: 0b10, ..returning(1) };
        assert_eq!(flaw(&[untag(1, 0), declared]), Some((1, ReadsRawFloat, 1)));
    }
}
