//! Tail duplication and loop inversion: a jump is replaced by the little that it leads to.
//!
//! ```text
//! L0: test; if true go to L1; body; go to L0   =>   test; if true go to L1;
//!                                                   L2: body; test; if false go to L2; go to L1
//! ```

use rustc_hash::FxHashMap;

use crate::code::op::{Action, Label, Op};

/// The most operations that are copied in place of a jump.
const COPIED: usize = 5;

/// Replaces a jump to a return with the return, and a jump back to a loop's test with the test.
pub fn shorten(ops: Vec<Op>) -> Vec<Op> {
    let first_free = first_free_label(&ops);
    let labels = label_indices(&ops);
    let label_after = |index: usize| first_free + index as Label;
    let mut needs_label = vec![false; ops.len()];
    let mut replacements: FxHashMap<usize, Vec<Op>> = FxHashMap::default();
    for (index, jump) in ops.iter().enumerate().filter(|(_, op)| op.action == Action::Jump) {
        let Some(start) = jump.branch.map(|(target, _)| labels[&target] + 1) else { continue };
        let Some(end) = end_of_short_run(&ops, start) else { continue };
        let mut copy = ops[start..=end].to_vec();
        match ops[end].branch {
            Some((target, when)) if ops[end].falls_through() && end < index => {
                // The test jumps to whichever of its two ways stays in the loop.
                let onward = label_after(end);
                let (stay, leave) = match (end..index).contains(&labels[&target]) {
                    true => ((target, when), onward),
                    false => ((onward, !when), target),
                };
                copy[end - start].branch = Some(stay);
                copy.push(Op { branch: Some((leave, true)), ..jump.clone() });
                needs_label[end] = true;
            }
            _ if ops[end].action == Action::Return => {}
            _ => continue,
        }
        replacements.insert(index, copy);
    }
    let mut shortened = Vec::with_capacity(ops.len());
    for (index, op) in ops.into_iter().enumerate() {
        match replacements.remove(&index) {
            Some(copy) => shortened.extend(copy),
            None => shortened.push(op),
        }
        if needs_label[index] {
            shortened.push(Op::new(Action::Label(label_after(index))));
        }
    }
    shortened
}

/// The first operation from `start` on that does not simply go on to the next, if it is near.
fn end_of_short_run(ops: &[Op], start: usize) -> Option<usize> {
    for (index, op) in ops.iter().enumerate().skip(start).take(COPIED) {
        match op.action {
            Action::Label(_) | Action::Call { .. } => break,
            _ if op.operands.len() > COPIED => break,
            _ if op.branch.is_some() || !op.falls_through() => return Some(index),
            _ => {}
        }
    }
    None
}

/// Whether a basic block starts at this operation. One does after each call and each hotspot, too.
pub fn starts_block(ops: &[Op], index: usize) -> bool {
    let Some(before) = index.checked_sub(1).map(|before| &ops[before]) else { return true };
    match (before.action, ops[index].action) {
        (_, Action::Label(_)) | (Action::Call { .. } | Action::Hotspot, _) => true,
        _ => before.branch.is_some() || !before.falls_through(),
    }
}

pub fn label_indices(ops: &[Op]) -> FxHashMap<Label, usize> {
    let label = |(index, op): (usize, &Op)| match op.action {
        Action::Label(label) => Some((label, index)),
        _ => None,
    };
    ops.iter().enumerate().filter_map(label).collect()
}

/// Labels from this one on are unused.
pub fn first_free_label(ops: &[Op]) -> Label {
    let after = |op: &Op| if let Action::Label(label) = op.action { label + 1 } else { 0 };
    ops.iter().map(after).max().unwrap_or(0)
}
