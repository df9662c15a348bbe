//! Where variables are at the start of a block, and the moves that put them there.

use rustc_hash::{FxHashMap, FxHashSet};

use super::placement::{Holding, Placement};
use super::{Allocator, Move};
use crate::native::ir::{BlockId, Class, Location, Var};

/// A loop that calls on this share of its turns keeps its invariants in the frame.
const OFTEN: f32 = 0.25;
/// The registers that a loop's header leaves free for what its body computes.
const WORKING_ROOM: usize = 3;

/// What a loop does.
#[derive(Default)]
struct Loop {
    calls_often: bool,
    reads: FxHashMap<Var, f32>,
}

impl Allocator<'_> {
    pub(super) fn placement_at_start(&mut self, block: BlockId) -> Placement {
        let (function, live) = (self.function, self.liveness.at_start(block));
        let parameters = &function[block].parameters;
        let is_done = |from: &&BlockId| self.at_ends[from.index()].is_some();
        let predecessors = &self.predecessors[block.index()];
        let done = predecessors.iter().filter(is_done);
        let Some(&from) = done.max_by(|&&a, &&b| function[a].weight.total_cmp(&function[b].weight)) else {
            let entry = function.entries.iter().filter(|(entry, _)| *entry == block);
            let given = parameters.iter().zip(entry.flat_map(|(_, locations)| locations));
            let given = given.filter(|(var, _)| live.contains(**var));
            return Placement(given.map(|(&var, &at)| Holding::at(var, function[var].class, at)).collect());
        };
        let before = self.at_ends[from.index()].clone().unwrap_or_default();
        let mut placement = before.clone();
        placement.0.retain(|holding| live.contains(holding.var) && !parameters.contains(&holding.var));
        let is_header = !predecessors.iter().all(|from| is_done(&from));
        let within = is_header.then(|| self.survey(block));
        if within.as_ref().is_some_and(|within| within.calls_often) {
            (0..placement.0.len()).for_each(|index| self.put_away(&mut placement, index));
        }
        // A parameter stays where it is given if it can, so those are placed first.
        let mut displaced = Vec::new();
        for (&var, &given) in parameters.iter().zip(&function[from].last().operands) {
            let (class, given) = (function[var].class, before.find(given));
            let is_free = |at: &Location| !placement.0.iter().any(|it| it.locations().any(|other| other == *at));
            match given.and_then(|given| given.locations().next()).filter(is_free) {
                Some(Location::Slot(_)) if is_header => displaced.push(var),
                Some(location) => placement.0.push(Holding::at(var, class, location)),
                None => displaced.push(var),
            }
        }
        for var in displaced {
            let class = function[var].class;
            let register = placement.free_register(class, self.registers, self.preferred(var));
            let slot = register.is_none().then(|| placement.free_slot(self.wishes[var.index()].slot));
            placement.0.push(Holding { var, class, register, slot });
        }
        if let Some(within) = within.filter(|within| !within.calls_often) {
            for class in [Class::Word, Class::Float] { self.favour(&mut placement, class, &within, parameters); }
        }
        for holding in placement.0.iter().filter(|holding| parameters.contains(&holding.var)) {
            self.wishes[holding.var.index()].register = holding.register;
        }
        placement
    }

    fn put_away(&self, placement: &mut Placement, index: usize) {
        let holding = placement.0[index];
        let slot = holding.slot.unwrap_or_else(|| placement.free_slot(self.wishes[holding.var.index()].slot));
        placement.0[index] = Holding { register: None, slot: Some(slot), ..holding };
    }

    /// Gives the registers of a class to what a loop reads most, so that it has no loads and stores.
    fn favour(&self, placement: &mut Placement, class: Class, within: &Loop, parameters: &[Var]) {
        let reads = |index: usize| within.reads.get(&placement.0[index].var).copied().unwrap_or(0.0);
        let ranked = (0..placement.0.len()).filter(|&index| placement.0[index].class == class);
        let mut ranked: Vec<_> = ranked.map(|index| (index, reads(index))).collect();
        ranked.sort_by(|one, other| other.1.total_cmp(&one.1));
        let room = usize::from(self.registers.count(class)) - WORKING_ROOM;
        ranked.iter().skip(room).for_each(|&(index, _)| self.put_away(placement, index));
        for &(index, reads) in ranked.iter().take(room) {
            let Holding { var, register, .. } = placement.0[index];
            if register.is_none() && reads > 0.0 {
                placement.0[index].register = placement.free_register(class, self.registers, None);
                placement.0[index].slot.take_if(|_| parameters.contains(&var));
            }
        }
    }

    /// The loop is the blocks that have not been done and can come back to this header.
    fn survey(&self, header: BlockId) -> Loop {
        let (mut pending, mut seen) = (vec![header], FxHashSet::from_iter([header]));
        let (mut within, mut calls) = (Loop::default(), 0.0);
        while let Some(member) = pending.pop() {
            let block = &self.function[member];
            for inst in &block.insts {
                calls += if inst.opcode.is_call() { block.weight } else { 0.0 };
                inst.operands.iter().for_each(|&var| *within.reads.entry(var).or_default() += block.weight);
            }
            let from = self.predecessors[member.index()].iter();
            pending.extend(from.filter(|from| self.at_ends[from.index()].is_none() && seen.insert(**from)));
        }
        within.calls_often = calls >= OFTEN * self.function[header].weight;
        within
    }

    /// What the jump at the end of a block must do first.
    pub(super) fn edge_moves(&self, block: BlockId) -> Vec<Move> {
        let (function, next) = (self.function, self.function[block].successors[0]);
        let (Some(here), Some(there)) = (&self.at_ends[block.index()], &self.at_starts[next.index()]) else {
            return Vec::new();
        };
        let mut moves = Vec::new();
        for wanted in &there.0 {
            let position = function[next].parameters.iter().position(|&var| var == wanted.var);
            let given = position.map_or(wanted.var, |index| function[block].last().operands[index]);
            let is_there = |at: &Location| here.find(given).is_some_and(|it| it.locations().any(|has| has == *at));
            let (class, from) = (wanted.class, here.location(function, given));
            moves.extend(wanted.locations().filter(|to| !is_there(to)).map(|to| Move { class, from, to }));
        }
        moves
    }
}
