//! Speculative unboxing: specialising a procedure for the floats that it has been seen to use.
//!
//! ```text
//! s2 = * s0 s0; s2 = + s2 s1; return s2   =>   f2 = float * s0 s0; s2 = float + f2 s1; return s2
//! ```
//!
//! Arithmetic that has met floats is assumed to give floats, and those stay raw in their slots for
//! as long as arithmetic will read them again. Each slot has one representation at each label, and
//! every path converts to it. Any choice of representations is correct: where a guess fails, the
//! machine deoptimises: the frame goes back to the general code.

use rustc_hash::FxHashMap;

use super::jumps::{first_free_label, label_indices};
use super::shape::FloatShape;
use crate::code::op::{Action, Label, Op, Slot, SlotSet, Source, members, only};
use crate::code::{Feedback, Import, Unit};
use crate::memory::Value;
use crate::primitives::{Domain, Intrinsic};

/// Each pass carries the choices through one more level of loops.
const PASSES: usize = 4;
/// How far ahead a result is looked for in use as a value.
const REACH: usize = 16;

struct Specialiser<'a> {
    unit: &'a Unit,
    ops: &'a [Op],
    feedback: &'a Feedback,
    labels: FxHashMap<Label, usize>,
    /// After each operation: the slots that float arithmetic will read.
    wanted: Vec<SlotSet>,
    /// By the index of a label: the slots that are raw there.
    agreed: FxHashMap<usize, SlotSet>,
    /// By the index of a label: those that are raw on all paths from above, and on any from below.
    from_above: FxHashMap<usize, SlotSet>,
    from_below: FxHashMap<usize, SlotSet>,
    raw: SlotSet,
    specialised: Vec<Op>,
    /// Conversions that only a taken branch needs; they go after everything else.
    detours: Vec<Op>,
    next_label: Label,
}

pub fn specialise(unit: &Unit, ops: &[Op], feedback: &Feedback) -> Vec<Op> {
    let labels = label_indices(ops);
    let mut specialiser = Specialiser {
        unit,
        ops,
        feedback,
        next_label: first_free_label(ops),
        labels,
        wanted: vec![0; ops.len()],
        agreed: FxHashMap::default(),
        from_above: FxHashMap::default(),
        from_below: FxHashMap::default(),
        raw: 0,
        specialised: Vec::new(),
        detours: Vec::new(),
    };
    (0..PASSES).for_each(|_| specialiser.find_wanted());
    (0..=PASSES).for_each(|pass| specialiser.pass(pass < PASSES));
    specialiser.specialised.append(&mut specialiser.detours);
    specialiser.specialised
}

impl Specialiser<'_> {
    /// The import, if the operation can work on raw floats, and has never been wrong to.
    fn float_import(&self, op: &Op) -> Option<u32> {
        let Action::Primitive(import) = op.action else { return None };
        let shape = FloatShape::of(&self.unit.imports[import as usize])?;
        let is_literal =
            |constant: Value| match self.unit.imports[import as usize].primitive.marks.domain {
                Domain::Flonums => constant.as_float().is_some(),
                _ => constant.as_real().is_some(),
            };
        let mut constants = op.operands.iter().filter_map(|&operand| self.unit.value(operand));
        let fits = constants.clone().count() < op.operands.len()
            && constants.all(is_literal)
            && (shape == FloatShape::Test) == op.branch.is_some();
        (fits && !self.feedback.mixed.contains(&op.origin)).then_some(import)
    }

    /// Whether the operation is to work on raw floats, given the slots that are raw.
    fn is_float(&self, op: &Op, raw: SlotSet) -> bool {
        self.float_import(op).is_some_and(|import| {
            is_always_inexact(&self.unit.imports[import as usize])
                || self.feedback.inexact.contains(&op.origin)
                || op.reads() & raw != 0
        })
    }

    fn find_wanted(&mut self) {
        let mut wanted = 0;
        for (index, op) in self.ops.iter().enumerate().rev() {
            if !op.falls_through() {
                wanted = 0;
            }
            if let Some((target, _)) = op.branch {
                wanted |= self.wanted[self.labels[&target]];
            }
            wanted &= !self.feedback.mixed_at_labels.get(&(index as u32)).unwrap_or(&0);
            self.wanted[index] = wanted;
            let passes_on = op.action == Action::Move && wanted & op.writes() != 0;
            // A function of one operand has no feedback of its own, but follows its operand.
            let reads = passes_on || self.is_float(op, if op.operands.len() == 1 { !0 } else { 0 });
            wanted = wanted & !op.writes() | if reads { op.reads() } else { 0 };
        }
    }

    /// Whether the result of an operation is best left raw.
    fn stays_raw(&self, index: usize) -> bool {
        let result = self.ops[index].writes();
        let ahead = self.ops[index + 1..].iter().take(REACH);
        for op in
            ahead.take_while(|op| op.branch.is_none() && !matches!(op.action, Action::Label(_)))
        {
            if op.reads() & result != 0 && op.action != Action::Move && !self.is_float(op, result) {
                return false;
            }
            if op.writes() & result != 0 {
                break;
            }
        }
        self.wanted[index] & result != 0
    }

    /// While `choosing`, the representations at labels may change, so the code is not yet right.
    fn pass(&mut self, choosing: bool) {
        self.specialised.clear();
        self.detours.clear();
        self.from_above.clear();
        self.raw = 0;
        let mut falls_in = true;
        for (index, op) in self.ops.iter().enumerate() {
            if let Action::Label(_) = op.action {
                self.arrive(index, falls_in, choosing);
            }
            let first = self.specialised.len();
            self.operation(index);
            if let Some((target, when)) = op.branch {
                self.leave(index, self.labels[&target], when);
            }
            if let Some(op) = self.specialised.get_mut(first) {
                op.is_entry = true;
            }
            falls_in = op.falls_through();
        }
    }

    fn arrive(&mut self, label: usize, falls_in: bool, choosing: bool) {
        if choosing {
            let above = [self.from_above.get(&label).copied(), falls_in.then_some(self.raw)];
            let above = above.into_iter().flatten().reduce(|one, other| one & other).unwrap_or(0);
            let below = self.from_below.get(&label).unwrap_or(&0);
            self.agreed.insert(label, (above | below) & self.wanted[label] & self.ops[label].live);
        }
        if falls_in {
            let conversions = self.conversions(label);
            self.specialised.extend(conversions);
        }
        self.raw = self.agreed[&label];
    }

    /// Makes the branch just emitted reach its label with the right representations.
    fn leave(&mut self, from: usize, label: usize, when: bool) {
        if label > from {
            *self.from_above.entry(label).or_insert(!0) &= self.raw;
        } else {
            *self.from_below.entry(label).or_default() |= self.raw;
        }
        let conversions = self.conversions(label);
        let Some(branch) = self.specialised.pop_if(|_| !conversions.is_empty()) else { return };
        if branch.action == Action::Jump {
            return self.specialised.extend(conversions.into_iter().chain([branch]));
        }
        let detour = self.next_label;
        self.next_label += 1;
        self.detours.push(Op::new(Action::Label(detour)));
        self.detours.extend(conversions);
        self.detours.push(Op { branch: branch.branch, ..Op::new(Action::Jump) });
        self.specialised.push(Op { branch: Some((detour, when)), ..branch });
    }

    /// What turns the present representations into those of a label.
    fn conversions(&self, label: usize) -> Vec<Op> {
        let at = &self.ops[label];
        let mut raw = self.raw & at.live;
        let changes = members(raw ^ self.agreed.get(&label).unwrap_or(&0));
        let convert = |slot: Slot| {
            let op = conversion(at, slot, slot, at.live, raw, raw & only(slot) == 0);
            raw ^= only(slot);
            op
        };
        changes.map(convert).collect()
    }

    fn operation(&mut self, index: usize) {
        let op = &self.ops[index];
        let needed = op.live & !op.writes() | op.reads();
        self.raw &= needed;
        let mut gives_raw = op.result.is_some() && self.stays_raw(index);
        let mut specialised = Op { is_entry: false, ..op.clone() };
        if let Some(import) = self.float_import(op).filter(|_| self.is_float(op, self.raw)) {
            specialised.action = Action::Float { import, raw: gives_raw };
        } else if let (Action::Move, Some(to)) = (op.action, op.result) {
            let constant = self.unit.value(op.operands[0]).and_then(|value| value.as_float());
            match op.operands[0].slot().filter(|&from| self.raw & only(from) != 0) {
                Some(from) if !gives_raw => {
                    specialised = conversion(op, from, to, op.live, self.raw, false)
                }
                Some(_) => {}
                None if gives_raw && constant.is_some() => {
                    specialised.action = Action::Convert { raw: true };
                    specialised.live &= !only(to);
                }
                None => gives_raw = false,
            }
        } else {
            for slot in members(op.reads() & self.raw) {
                self.specialised.push(conversion(op, slot, slot, needed, self.raw, false));
                self.raw &= !only(slot);
            }
            gives_raw = false;
        }
        self.specialised.push(Op { raw: self.raw, ..specialised });
        self.raw = self.raw & !op.writes() | if gives_raw { op.writes() } else { 0 };
    }
}

fn is_always_inexact(import: &Import) -> bool {
    import.intrinsic() == Some(Intrinsic::Inexact)
        || import.primitive.marks.domain == Domain::Flonums
}

/// Tags or untags a float on behalf of the operation `at`.
fn conversion(at: &Op, from: Slot, to: Slot, live: SlotSet, raw: SlotSet, untags: bool) -> Op {
    Op {
        operands: [Source::Slot(from)].into_iter().collect(),
        result: Some(to),
        live: live & !only(to),
        raw,
        kept: at.kept,
        origin: at.origin,
        index: at.index,
        ..Op::new(Action::Convert { raw: untags })
    }
}
