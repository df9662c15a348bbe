//! Liveness analysis, and what it allows: removing dead copies, and coalescing.
//!
//! ```text
//! s3 = cdr s0; s0 = s3; s4 = s1; go to L0   =>   s0 = cdr s0; go to L0
//! ```
//!
//! The collector visits live slots only. So it never sees a stale one, and a dead variable keeps
//! nothing alive.

use rustc_hash::FxHashMap;

use crate::code::op::{Action, Label, Op, Slot, SlotSet, TRACKED, below, only};

/// Each pass carries the facts through one more level of loops.
const MAX_PASSES: usize = 32;
/// How far back `coalesce` looks for the operation that made a value.
const REACH: usize = 12;

/// Sets `Op::live`, and removes copies to dead slots. Gives up on loops nested too deeply.
pub fn analyse(ops: &mut Vec<Op>) -> Option<()> {
    let mut at_labels: FxHashMap<Label, SlotSet> = FxHashMap::default();
    (0..MAX_PASSES).find(|_| !pass(ops, &mut at_labels))?;
    ops.retain(|op| !is_idle(op));
    Some(())
}

/// For code in which every position is settled: all of them are live.
pub fn keep_everything(ops: &mut [Op]) {
    ops.iter_mut().for_each(|op| op.live = below(op.kept));
}

/// A copy keeps its result in `live`, as nothing is ever suspended there.
fn is_idle(op: &Op) -> bool {
    op.action == Action::Move
        && op.result.is_some_and(|slot| slot < TRACKED && op.live & only(slot) == 0)
}

/// Gives whether anything that an earlier jump relied on has changed.
fn pass(ops: &mut [Op], at_labels: &mut FxHashMap<Label, SlotSet>) -> bool {
    let (mut live, mut changed) = (0, false);
    for op in ops.iter_mut().rev() {
        if !op.falls_through() {
            live = 0;
        }
        if let Some((target, _)) = op.branch {
            live |= *at_labels.entry(target).or_default();
        }
        if let Action::Label(label) = op.action {
            changed |= at_labels.insert(label, live).is_some_and(|before| before != live);
        }
        op.live = if op.action == Action::Move { live } else { live & !op.writes() };
        if !is_idle(op) {
            live = live & !op.writes() | op.reads();
        }
    }
    changed
}

/// Where a value is computed only to be copied, computes it in its final slot.
pub fn coalesce(ops: &mut Vec<Op>) {
    let mut kept: Vec<Op> = Vec::with_capacity(ops.len());
    for op in ops.drain(..) {
        if op.action == Action::Move
            && let (Some(from), Some(to)) = (op.operands[0].slot(), op.result)
            && from.max(to) < TRACKED
            && op.live & only(from) == 0
            && let Some(maker) = maker(&mut kept, from, to)
        {
            maker.result = Some(to);
        } else {
            kept.push(op);
        }
    }
    *ops = kept;
}

/// The operation that wrote `from`, if nothing since would notice its writing `to` instead.
fn maker(ops: &mut [Op], from: Slot, to: Slot) -> Option<&mut Op> {
    let both = only(from) | only(to);
    for op in ops.iter_mut().rev().take(REACH) {
        if op.result == Some(from) && !matches!(op.action, Action::Call { .. }) {
            return Some(op);
        }
        let is_boundary = matches!(op.action, Action::Label(_)) || op.branch.is_some();
        if is_boundary || (op.reads() | op.writes()) & both != 0 {
            break;
        }
    }
    None
}
