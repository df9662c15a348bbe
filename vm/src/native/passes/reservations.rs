//! Allocation folding: one check of the nursery serves all the objects that a block makes in a row.
//!
//! ```text
//! Reserve(2); Construct; Reserve(3); Construct   =>   Reserve(5); Construct; Construct
//! ```

use crate::native::ir::{Function, Inst, Opcode};

/// The end of the nursery that is left unused is less than this many words.
const MOST: u32 = 128;

pub fn merge(function: &mut Function) {
    for block in &mut function.blocks {
        let (mut kept, mut open) = (Vec::<Inst>::with_capacity(block.insts.len()), None::<usize>);
        for inst in block.insts.drain(..) {
            match (&inst.opcode, open.map(|index| &mut kept[index].opcode)) {
                (Opcode::Reserve(more), Some(Opcode::Reserve(words))) if *words + more <= MOST => {
                    *words += more;
                    continue;
                }
                (Opcode::Reserve(_), _) => open = Some(kept.len()),
                // These may take room of their own.
                (opcode, _) if opcode.is_call() || *opcode == Opcode::Tag => open = None,
                _ => {}
            }
            kept.push(inst);
        }
        block.insts = kept;
    }
}
