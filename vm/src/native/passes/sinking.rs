//! Allocation sinking: an object that only side exits need is made by them, if one is ever taken.
//!
//! ```text
//! v3 = Construct v1 v2; Guard ... ; exit s0=v3   =>   Guard ... ; exit s0=(v1 . v2)
//! ```
//!
//! Loads from a new object were forwarded when the code was built. So this is what removes the
//! closure of an inlined lambda, the tuple of multiple values and the list of rest arguments.

use rustc_hash::FxHashMap;

use super::dead_code;
use crate::native::ir::{Function, Held, Inst, Opcode, Snapshot, Var};

/// No object is sunk that holds others nested this deeply.
const DEEPEST: u8 = 4;

pub fn sink_allocations(function: &mut Function) {
    let insts = || function.order.iter().flat_map(|&block| &function[block].insts);
    let is_object = |inst: &&Inst| matches!(inst.opcode, Opcode::Construct(_));
    let mut escapes = vec![false; function.vars.len()];
    for inst in insts().filter(|inst| !is_object(inst)) {
        // The words of an object might not fit in a frame that waits.
        match inst.opcode.is_call() {
            true => function.uses(inst).for_each(|var| escapes[var.index()] = true),
            false => inst.operands.iter().for_each(|var| escapes[var.index()] = true),
        }
    }
    // An object is made after its words, so it is met first here.
    let (mut sunk, mut depths) = (FxHashMap::default(), vec![0; function.vars.len()]);
    for inst in insts().rev().filter(is_object) {
        let Some(object) = inst.result else { continue };
        let depth = depths[object.index()];
        let is_made = escapes[object.index()] || depth >= DEEPEST;
        for word in &inst.operands {
            escapes[word.index()] |= is_made;
            depths[word.index()] = depths[word.index()].max(if is_made { 0 } else { depth + 1 });
        }
        sunk.extend((!is_made).then(|| (object, inst.clone())));
    }
    if sunk.is_empty() {
        return;
    }
    keep_floats_raw(function, &mut sunk);
    let objects = Objects(sunk);
    function.snapshots.iter_mut().for_each(|snapshot| objects.rewrite(snapshot));
    for block in &mut function.blocks {
        let is_sunk = |inst: &Inst| inst.result.is_some_and(|it| objects.0.contains_key(&it));
        let mut kept: Vec<Inst> = Vec::with_capacity(block.insts.len());
        for inst in block.insts.drain(..) {
            // Its reservation comes just before it.
            if is_sunk(&inst) { drop(kept.pop()) } else { kept.push(inst) }
        }
        block.insts = kept;
    }
    dead_code::eliminate(function);
}

/// An exit can tag a float too, if no call has come since it was raw.
fn keep_floats_raw(function: &Function, sunk: &mut FxHashMap<Var, Inst>) {
    for &block in &function.order {
        let mut raw = FxHashMap::default();
        for inst in &function[block].insts {
            match inst.result {
                _ if inst.opcode.is_call() => raw.clear(),
                Some(tagged) if inst.opcode == Opcode::Tag => raw.extend([(tagged, inst.operands[0])]),
                Some(object) if let Some(object) = sunk.get_mut(&object) => {
                    object.operands.iter_mut().for_each(|word| *word = *raw.get(word).unwrap_or(word))
                }
                _ => {}
            }
        }
    }
}

/// Those that are sunk, each with the instruction that made it.
struct Objects(FxHashMap<Var, Inst>);

impl Objects {
    fn rewrite(&self, snapshot: &mut Snapshot) {
        let mut made = Vec::new();
        for index in 0..snapshot.slots.len() {
            if let Held::In(var) = snapshot.slots[index].1 {
                snapshot.slots[index].1 = self.held(var, snapshot, &mut made);
            }
        }
    }

    /// `made` has the variable of each object in the snapshot, so that one is not made twice.
    fn held(&self, var: Var, snapshot: &mut Snapshot, made: &mut Vec<Var>) -> Held {
        let Some(Inst { opcode: Opcode::Construct(tag), operands, .. }) = self.0.get(&var) else {
            return Held::In(var);
        };
        if !made.contains(&var) {
            let word = |&word| self.held(word, snapshot, made);
            let words = operands.iter().map(word).collect();
            snapshot.sunk.push((*tag, words));
            made.push(var);
        }
        Held::Sunk(made.iter().position(|&other| other == var).unwrap_or_default() as u16)
    }
}
