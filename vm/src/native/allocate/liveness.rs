//! Which variables are live where, by the usual backward analysis.

use smallvec::SmallVec;

use crate::native::ir::{BlockId, Function, Var};

#[derive(Clone, PartialEq)]
pub struct VarSet(Vec<u64>);

impl VarSet {
    pub fn contains(&self, var: Var) -> bool {
        self.0[var.index() / 64] >> (var.index() % 64) & 1 != 0
    }

    /// Gives whether it was not there.
    fn insert(&mut self, var: Var) -> bool {
        let is_new = !self.contains(var);
        self.0[var.index() / 64] |= 1 << (var.index() % 64);
        is_new
    }

    fn remove(&mut self, var: Var) {
        self.0[var.index() / 64] &= !(1 << (var.index() % 64));
    }
}

pub struct Liveness {
    /// At the start of each block, once its parameters have been given.
    at_starts: Vec<VarSet>,
}

impl Liveness {
    pub fn new(function: &Function) -> Liveness {
        let none = VarSet(vec![0; function.vars.len().div_ceil(64)]);
        let mut liveness = Liveness { at_starts: vec![none; function.blocks.len()] };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in function.order.iter().rev() {
                let live = liveness.walk(function, block, |_, _| {});
                changed |= live != liveness.at_starts[block.index()];
                liveness.at_starts[block.index()] = live;
            }
        }
        liveness
    }

    pub fn at_start(&self, block: BlockId) -> &VarSet {
        &self.at_starts[block.index()]
    }

    /// For each instruction of a block: the variables that it uses or makes, and nothing later needs.
    pub fn deaths(&self, function: &Function, block: BlockId) -> Vec<SmallVec<[Var; 4]>> {
        let mut deaths = vec![SmallVec::new(); function[block].insts.len()];
        self.walk(function, block, |index, var| deaths[index].push(var));
        deaths
    }

    /// Goes backwards through a block, and gives what is live at its start.
    fn walk(&self, function: &Function, block: BlockId, mut dies: impl FnMut(usize, Var)) -> VarSet {
        let mut live = VarSet(vec![0; function.vars.len().div_ceil(64)]);
        for &next in &function[block].successors {
            live.0.iter_mut().zip(&self.at_start(next).0).for_each(|(bits, more)| *bits |= more);
            function[next].parameters.iter().for_each(|&parameter| live.remove(parameter));
        }
        for (index, inst) in function[block].insts.iter().enumerate().rev() {
            match inst.result {
                Some(result) if live.contains(result) => live.remove(result),
                Some(result) => dies(index, result),
                None => {}
            }
            for var in function.uses(inst) {
                if function[var].constant.is_none() && live.insert(var) {
                    dies(index, var);
                }
            }
        }
        live
    }
}
