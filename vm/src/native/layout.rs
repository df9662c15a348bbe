//! Block layout, after Pettis and Hansen: the heaviest edges are the first to become fall-throughs.

use super::allocate::{Allocation, Step};
use super::ir::{BlockId, Function, Opcode};

/// A chain whose blocks all run less often than this goes after the others.
const COLD: f32 = 0.02;

pub struct Layout {
    pub order: Vec<BlockId>,
    /// For each block, where a jump to it may go: a block that only jumps is left out.
    destinations: Vec<BlockId>,
}

impl Layout {
    pub fn new(function: &Function, allocation: &Allocation) -> Layout {
        let mut destinations: Vec<_> = (0..function.blocks.len() as u32).map(BlockId).collect();
        // Backwards, so that a run of such blocks is skipped whole. One that is a loop stays.
        for &block in function.order.iter().rev() {
            if let [Step::Do(only)] = &allocation.steps[block.index()][..]
                && only.opcode == Opcode::Jump
                && let next = function[block].successors[0]
                && find(&destinations, next) != block
            {
                destinations[block.index()] = find(&destinations, next);
            }
        }
        let mut layout = Layout { order: Vec::new(), destinations };
        layout.order = layout.chains(function);
        layout
    }

    pub fn destination(&self, block: BlockId) -> BlockId {
        find(&self.destinations, block)
    }

    fn chains(&self, function: &Function) -> Vec<BlockId> {
        let kept = || function.order.iter().copied().filter(|&block| self.destination(block) == block);
        let mut edges = Vec::new();
        for from in kept() {
            let block = &function[from];
            let weight = |to: BlockId| if block.successors.len() == 1 { block.weight } else { function[to].weight };
            edges.extend(block.successors.iter().map(|&to| (weight(to), from, self.destination(to))));
        }
        edges.sort_by(|one, other| other.0.total_cmp(&one.0));
        let entries: Vec<_> = function.entries.iter().map(|(entry, _)| self.destination(*entry)).collect();
        let (mut next, mut is_head) = (vec![None; function.blocks.len()], vec![true; function.blocks.len()]);
        // For a block at either end of a chain, the block at the other.
        let mut other_end: Vec<_> = (0..function.blocks.len() as u32).map(BlockId).collect();
        for (_, from, to) in edges {
            let is_open = next[from.index()].is_none() && is_head[to.index()];
            if is_open && other_end[from.index()] != to && !entries.contains(&to) {
                (next[from.index()], is_head[to.index()]) = (Some(to), false);
                let (first, last) = (other_end[from.index()], other_end[to.index()]);
                (other_end[first.index()], other_end[last.index()]) = (last, first);
            }
        }
        let chain = |head: BlockId| std::iter::successors(Some(head), |block| next[block.index()]);
        let mut heads: Vec<_> = kept().filter(|block| is_head[block.index()]).collect();
        heads.sort_by_cached_key(|&head| {
            let rank = entries.iter().position(|&entry| entry == head).unwrap_or(entries.len());
            (rank, chain(head).all(|block| function[block].weight < COLD))
        });
        heads.into_iter().flat_map(chain).collect()
    }
}

fn find(destinations: &[BlockId], mut block: BlockId) -> BlockId {
    while destinations[block.index()] != block {
        block = destinations[block.index()];
    }
    block
}
