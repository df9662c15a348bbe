//! Redundant phi elimination: a parameter that is only ever given one other variable is that one.
//!
//! ```text
//! Jump v1 -> b2;  b2(v5): ... Jump v5 -> b2   =>   Jump -> b2;  b2(): ... Jump -> b2
//! ```

use crate::native::ir::{BlockId, Function, Held, Var};

pub fn remove_redundant(function: &mut Function) {
    let predecessors = function.predecessors();
    let mut same_as: Vec<Var> = (0..function.vars.len() as u32).map(Var).collect();
    let find = |same_as: &[Var], mut var: Var| {
        while same_as[var.index()] != var {
            var = same_as[var.index()];
        }
        var
    };
    // Removing one parameter can make another redundant, one level of loops further out.
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &block in &function.order {
            for (index, &parameter) in function[block].parameters.iter().enumerate() {
                let given = |from: &BlockId| find(&same_as, function[*from].last().operands[index]);
                let mut others = predecessors[block.index()].iter().map(given).filter(|&it| it != parameter);
                if same_as[parameter.index()] == parameter
                    && let Some(only) = others.next()
                    && others.all(|other| other == only)
                {
                    (same_as[parameter.index()], changed) = (only, true);
                }
            }
        }
    }
    retain(function, |parameter| same_as[parameter.index()] == parameter);
    let insts = function.blocks.iter_mut().flat_map(|block| &mut block.insts);
    insts.flat_map(|inst| &mut inst.operands).for_each(|var| *var = find(&same_as, *var));
    for held in function.snapshots.iter_mut().flat_map(|snapshot| snapshot.held_mut()) {
        if let Held::In(var) = held {
            *var = find(&same_as, *var);
        }
    }
}

/// Removes the other parameters, and what is given to them. Those of entries stay.
pub fn retain(function: &mut Function, keeps: impl Fn(Var) -> bool) {
    let predecessors = function.predecessors();
    for block in function.order.clone() {
        let from = &predecessors[block.index()];
        for index in (0..function[block].parameters.len()).rev() {
            if !from.is_empty() && !keeps(function[block].parameters[index]) {
                function[block].parameters.remove(index);
                for &from in from {
                    function[from].last_mut().operands.remove(index);
                }
            }
        }
    }
}
