//! Switch recovery: a chain of tests of one slot against constants, which is what `case` compiles
//! to, becomes one jump through a table.
//!
//! ```text
//! eqv? s0 1; if true go to L1; eqv? s0 2; if true go to L2; ...   =>   s0: [L1, L2, ...]
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::jumps::{first_free_label, label_indices};
use crate::code::Unit;
use crate::code::op::{Action, Label, Op, Slot, Source};
use crate::memory::{PAYLOAD_SHIFT, TAG_BITS, Value};
use crate::primitives::Intrinsic;

const FEWEST_CASES: usize = 4;
/// A table may have this many entries for each case.
const SPARSENESS: u64 = 64;

pub struct Cases {
    pub key: Slot,
    pub first: u64,
    pub shift: u32,
    pub targets: Vec<Label>,
    pub otherwise: Label,
}

/// The slot and the constant that an operation compares.
fn comparison(unit: &Unit, op: &Op) -> Option<(Slot, Value)> {
    let (Action::Primitive(import), Some(_)) = (op.action, op.branch) else { return None };
    match (unit.imports[import as usize].primitive.marks.intrinsic, &op.operands[..]) {
        (
            Some(Intrinsic::IsEq | Intrinsic::IsEqv),
            &[Source::Slot(key), Source::Immediate(value)]
            | &[Source::Immediate(value), Source::Slot(key)],
        ) => Some((key, value)),
        _ => None,
    }
}

/// Puts a label after each comparison, so that a table can name both of its ways.
pub fn label_comparisons(unit: &Unit, ops: Vec<Op>) -> Vec<Op> {
    let first_free = first_free_label(&ops);
    let mut labelled = Vec::with_capacity(ops.len());
    for (index, op) in ops.into_iter().enumerate() {
        let is_comparison = comparison(unit, &op).is_some();
        labelled.push(op);
        if is_comparison {
            labelled.push(Op::new(Action::Label(first_free + index as Label)));
        }
    }
    labelled
}

/// The tables, by the index of the first test that each stands for. The other tests stay, unused.
pub fn jump_tables(unit: &Unit, ops: &[Op]) -> FxHashMap<usize, Cases> {
    let labels = label_indices(ops);
    let (mut tables, mut chained) = (FxHashMap::default(), FxHashSet::default());
    for start in 0..ops.len() {
        let Some((key, _)) = comparison(unit, &ops[start]) else { continue };
        let (mut cases, mut otherwise, mut index) = (Vec::new(), 0, start);
        while let Some((slot, value)) = comparison(unit, &ops[index])
            && let (Some((target, when)), Action::Label(next)) =
                (ops[index].branch, ops[index + 1].action)
            && slot == key
            && chained.insert(index)
        {
            let (equal, different) = if when { (target, next) } else { (next, target) };
            cases.push((value.bits(), equal));
            (otherwise, index) = (different, labels[&different]);
            while let Action::Label(_) = ops[index].action {
                index += 1;
            }
        }
        tables.extend(tabulate(key, &cases, otherwise).map(|table| (start, table)));
    }
    tables
}

fn tabulate(key: Slot, cases: &[(u64, Label)], otherwise: Label) -> Option<Cases> {
    let first = cases.iter().map(|&(bits, _)| bits as i64).min()? as u64;
    let shift = if first.trailing_zeros() >= TAG_BITS { TAG_BITS } else { PAYLOAD_SHIFT };
    let index = |bits: u64| bits.wrapping_sub(first).rotate_right(shift);
    let last = cases.iter().map(|&(bits, _)| index(bits)).max()?;
    if cases.len() < FEWEST_CASES || last >= SPARSENESS * cases.len() as u64 {
        return None;
    }
    let mut targets = vec![otherwise; last as usize + 1];
    // Of two equal constants, the first wins.
    cases.iter().rev().for_each(|&(bits, label)| targets[index(bits) as usize] = label);
    Some(Cases { key, first, shift, targets, otherwise })
}
