//! A routine's general operations, cut into basic blocks, and the order in which to compile them.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::code::op::{Action, Label, Op, SlotSet};
use crate::code::{Profile, Routine};
use crate::lower::{self, Cases, Instrumentation};

/// A loop of up to this many operations has its first turn peeled off.
const PEELED: usize = 60;

pub struct Body {
    pub ops: Vec<Op>,
    pub blocks: Vec<Block>,
    /// The block of each operation.
    block_at: Vec<u32>,
    labels: FxHashMap<Label, usize>,
    /// By the index of the first test that each stands for.
    pub tables: FxHashMap<usize, Cases>,
}

pub struct Block {
    pub ops: Range<usize>,
    /// A tail call is taken to lead to the first block, since it may be a loop.
    successors: SmallVec<[usize; 2]>,
    pub predecessors: SmallVec<[usize; 2]>,
}

#[derive(Clone, Copy)]
pub enum Visit {
    Plain(usize),
    Header(usize, Effects),
    /// A block in the first turn of a loop. What that turn checks and loads, the others need not.
    Peeled(usize),
}

/// What can be seen of a loop before it is built.
#[derive(Clone, Copy)]
pub struct Effects {
    pub assigned: SlotSet,
    pub has_called: bool,
}

impl Body {
    pub fn new(routine: &Routine, instrumentation: Instrumentation) -> Body {
        let ops = lower::general(routine, instrumentation);
        let (mut blocks, mut block_at) = (Vec::<Block>::new(), Vec::new());
        for index in 0..ops.len() {
            match blocks.last_mut() {
                Some(block) if !lower::starts_block(&ops, index) => block.ops.end += 1,
                _ => {
                    let (successors, predecessors) = Default::default();
                    blocks.push(Block { ops: index..index + 1, successors, predecessors })
                }
            }
            block_at.push(blocks.len() as u32 - 1);
        }
        let (labels, tables) = (lower::label_indices(&ops), lower::jump_tables(routine.unit(), &ops));
        let mut body = Body { ops, blocks, block_at, labels, tables };
        for block in 0..body.blocks.len() {
            body.blocks[block].successors = body.find_successors(block);
            for next in body.blocks[block].successors.clone() {
                body.blocks[next].predecessors.push(block);
            }
        }
        body
    }

    fn find_successors(&self, block: usize) -> SmallVec<[usize; 2]> {
        let index = self.blocks[block].ops.end - 1;
        if let Some(cases) = self.tables.get(&index) {
            return self.case_blocks(cases).into();
        }
        let last = &self.ops[index];
        let taken = last.branch.map(|(label, _)| self.block_of(label));
        let again = matches!(last.action, Action::TailCall { .. }).then_some(0);
        taken.into_iter().chain(last.falls_through().then_some(block + 1)).chain(again).collect()
    }

    /// The blocks to which a table leads, each once. The last is for a key that is not in it.
    pub fn case_blocks(&self, cases: &Cases) -> Vec<usize> {
        let otherwise = self.block_of(cases.otherwise);
        let mut blocks: Vec<_> = cases.targets.iter().map(|&label| self.block_of(label)).collect();
        blocks.retain(|&block| block != otherwise);
        blocks.sort_unstable();
        blocks.dedup();
        blocks.push(otherwise);
        blocks
    }

    pub fn block_of(&self, label: Label) -> usize {
        self.block_at(self.labels[&label])
    }

    pub fn block_at(&self, op: usize) -> usize {
        self.block_at[op] as usize
    }

    /// How often the interpreter has run the block.
    pub fn count(&self, profile: &Profile, block: usize) -> u32 {
        profile.count(self.blocks[block].ops.start)
    }

    /// The operations of a block that do something.
    pub fn actions(&self, block: usize) -> impl Iterator<Item = &Op> + Clone {
        let is_real = |op: &&Op| !matches!(op.action, Action::Label(_) | Action::Hotspot);
        self.ops[self.blocks[block].ops.clone()].iter().filter(is_real)
    }

    /// The operations that have ever run, copies aside.
    pub fn size(&self, profile: &Profile) -> usize {
        let seen = (0..self.blocks.len()).filter(|&block| self.count(profile, block) > 0);
        seen.flat_map(|block| self.actions(block)).filter(|op| op.action != Action::Move).count()
    }

    /// Reverse postorder: each block comes after those that lead to it, but for a loop's header.
    pub fn schedule(&self, start: usize, profile: &Profile) -> Vec<Visit> {
        let order = self.reverse_postorder(start);
        let mut ranks = vec![usize::MAX; self.blocks.len()];
        order.iter().enumerate().for_each(|(rank, &block)| ranks[block] = rank);
        let is_latch = |from: usize, to: usize| (ranks[to]..usize::MAX).contains(&ranks[from]);
        let is_header = |block: usize| {
            self.blocks[block].predecessors.iter().any(|&from| is_latch(from, block))
        };
        let mut visits = Vec::new();
        for &block in &order {
            if !is_header(block) {
                visits.push(Visit::Plain(block));
                continue;
            }
            // Whether a tail call is a loop is known only once its callee is.
            let members = if block == 0 { Vec::new() } else { self.loop_of(block, &ranks) };
            let seen = members.iter().filter(|&&member| self.count(profile, member) > 0);
            let mut seen = seen.flat_map(|&member| self.actions(member));
            let has_called = seen.clone().any(|op| matches!(op.action, Action::Call { .. }));
            let is_simple = seen.nth(PEELED).is_none()
                && !has_called
                && !members.iter().any(|&member| member != block && is_header(member));
            if is_simple {
                visits.extend(members.iter().map(|&member| Visit::Peeled(member)));
            }
            let ops = members.iter().flat_map(|&member| self.actions(member));
            let assigned = ops.fold(0, |slots, op| slots | op.writes());
            visits.push(Visit::Header(block, Effects { assigned, has_called }));
        }
        visits
    }

    fn reverse_postorder(&self, start: usize) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.blocks.len()]);
        let mut path = vec![(start, 0)];
        seen[start] = true;
        while let Some((block, tried)) = path.pop() {
            let Some(&next) = self.blocks[block].successors.get(tried) else {
                order.push(block);
                continue;
            };
            path.push((block, tried + 1));
            if !std::mem::replace(&mut seen[next], true) {
                path.push((next, 0));
            }
        }
        order.reverse();
        order
    }

    /// The header, and the later blocks that can come back to it, in order.
    fn loop_of(&self, header: usize, ranks: &[usize]) -> Vec<usize> {
        let (mut members, mut seen) = (vec![header], vec![false; self.blocks.len()]);
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            for &from in &self.blocks[member].predecessors {
                let is_later = (ranks[header] + 1..usize::MAX).contains(&ranks[from]);
                if is_later && !std::mem::replace(&mut seen[from], true) {
                    members.push(from);
                }
            }
            next += 1;
        }
        members.sort_unstable_by_key(|&member| ranks[member]);
        members
    }
}
