//! The validator, which debug builds run after each pass. It follows forwards which variables hold
//! something, and so shares nothing with the liveness analysis that relies on the same facts.

use rustc_hash::FxHashSet;

use super::{BlockId, Function, Opcode, Var};

pub fn validate(function: &Function) -> Result<(), String> {
    let predecessors = function.predecessors();
    for &block in &function.order {
        check_edges(function, block, |next| predecessors[next.index()].len())
            .map_err(|flaw| format!("b{} {flaw}", block.0))?;
    }
    let mut at_starts: Vec<Option<FxHashSet<Var>>> = vec![None; function.blocks.len()];
    function.entries.iter().for_each(|(entry, _)| at_starts[entry.index()] = Some(<_>::default()));
    // A pass can only take away from what is held, so a flaw that it finds is final.
    loop {
        let mut changed = false;
        for &block in &function.order {
            let at_start = at_starts[block.index()].clone();
            let at_start = at_start.ok_or(format!("b{} precedes all that lead to it", block.0))?;
            let at_end = follow(function, block, at_start)?;
            for next in &function[block].successors {
                let held = at_starts[next.index()].get_or_insert_with(|| at_end.clone());
                let before = held.len();
                held.retain(|var| at_end.contains(var));
                changed |= held.len() != before;
            }
        }
        if !changed {
            return Ok(());
        }
    }
}

fn check_edges(
    function: &Function,
    block: BlockId,
    ways_into: impl Fn(BlockId) -> usize,
) -> Result<(), &'static str> {
    let (last, successors) = (function[block].last(), &function[block].successors);
    let classes = |vars: &[Var]| vars.iter().map(|&var| function[var].class).collect::<Vec<_>>();
    let is_private = |&next: &BlockId| ways_into(next) == 1 && function[next].parameters.is_empty();
    match (&last.opcode, &successors[..]) {
        (Opcode::Jump, &[next]) if classes(&last.operands) == classes(&function[next].parameters) => {
            Ok(())
        }
        (Opcode::Jump, _) => Err("does not give its successor's parameters"),
        (Opcode::Branch(_), [_, _]) | (Opcode::Switch(_), _) if successors.iter().all(is_private) => {
            Ok(())
        }
        (Opcode::TailCall(_) | Opcode::Return | Opcode::Exit, []) => Ok(()),
        _ => Err("has the wrong successors"),
    }
}

/// Gives what is held at the end of the block.
fn follow(
    function: &Function,
    block: BlockId,
    mut held: FxHashSet<Var>,
) -> Result<FxHashSet<Var>, String> {
    held.extend(&function[block].parameters);
    for inst in &function[block].insts {
        let is_missing = |var: &Var| function[*var].constant.is_none() && !held.contains(var);
        if let Some(var) = function.uses(inst).find(is_missing) {
            return Err(format!("b{} uses v{}, which is not held there", block.0, var.0));
        }
        if let Some(snapshot) = inst.snapshot.filter(|_| inst.opcode.is_call()) {
            held = function[snapshot].vars().collect();
        }
        held.extend(inst.result);
    }
    Ok(held)
}
