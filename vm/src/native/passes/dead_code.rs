//! Dead code elimination. Marking starts from the instructions that have effects, so a variable that
//! only feeds itself round a loop goes too.

use smallvec::SmallVec;

use super::parameters;
use crate::native::ir::{Function, Opcode, Var};

pub fn eliminate(function: &mut Function) {
    // What each variable is made from.
    let mut sources: Vec<SmallVec<[Var; 2]>> = vec![SmallVec::new(); function.vars.len()];
    let mut pending = Vec::new();
    for block in function.order.iter().map(|&block| &function[block]) {
        for inst in &block.insts {
            match inst.result {
                _ if inst.opcode == Opcode::Jump => {
                    let parameters = &function[block.successors[0]].parameters;
                    for (parameter, &given) in parameters.iter().zip(&inst.operands) {
                        sources[parameter.index()].push(given);
                    }
                }
                Some(result) if !inst.has_effect() => {
                    sources[result.index()].extend(function.uses(inst))
                }
                _ => pending.extend(function.uses(inst)),
            }
        }
    }
    let mut is_needed = vec![false; function.vars.len()];
    while let Some(var) = pending.pop() {
        if !std::mem::replace(&mut is_needed[var.index()], true) {
            pending.extend(&sources[var.index()]);
        }
    }
    parameters::retain(function, |parameter| is_needed[parameter.index()]);
    for block in &mut function.blocks {
        block.insts.retain(|inst| inst.has_effect() || inst.result.is_some_and(|it| is_needed[it.index()]));
    }
}
