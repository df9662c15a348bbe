//! Block layout, by static branch prediction: the likelier way of each test comes next.
//!
//! ```text
//! null? s0; if false go to L1; return 0; L1: ...   =>   null? s0; if true go to L2; ...; L2: return 0
//! ```

use std::collections::VecDeque;

use super::jumps::{first_free_label, label_indices};
use crate::code::Unit;
use crate::code::op::{Action, Label, Op};
use crate::primitives::Intrinsic::{Equal, IsEof, IsEq, IsEqv, IsNull, IsPair, IsZero};

/// A way that returns within this many operations is taken for the base case of a recursion.
const BASE_CASE: usize = 2;

/// Moves the unlikely ways to the end.
pub fn arrange(unit: &Unit, ops: &[Op]) -> Vec<Op> {
    let first_free = first_free_label(ops);
    let labels = label_indices(ops);
    let mut arranged = Vec::with_capacity(ops.len());
    // Nothing falls off the end of a stretch.
    let mut stretches = VecDeque::from([(None, 0, ops.len())]);
    while let Some((label, mut index, end)) = stretches.pop_front() {
        arranged.extend(label.map(|label| Op::new(Action::Label(label))));
        while index < end {
            let mut op = ops[index].clone();
            index += 1;
            if let Some((target, when)) = op.branch.filter(|_| op.falls_through())
                && let other_way = labels[&target]
                && (index + 1..end).contains(&other_way)
                && !ops[other_way - 1].falls_through()
                && is_likely_taken(unit, &op, when, &ops[index..other_way])
            {
                let label = first_free + index as Label;
                stretches.push_back((Some(label), index, other_way));
                (op.branch, index) = (Some((label, !when)), other_way);
            }
            arranged.push(op);
        }
    }
    arranged
}

/// Things are seldom equal, and lists seldom at their end.
fn is_likely_taken(unit: &Unit, test: &Op, when: bool, skipped: &[Op]) -> bool {
    let intrinsic = match test.action {
        Action::Primitive(import) => unit.imports[import as usize].primitive.marks.intrinsic,
        _ => None,
    };
    match intrinsic {
        Some(IsNull | IsEq | IsEqv | Equal | IsZero | IsEof) => !when,
        Some(IsPair) => when,
        _ => skipped.iter().take(BASE_CASE).any(|op| op.action == Action::Return),
    }
}
