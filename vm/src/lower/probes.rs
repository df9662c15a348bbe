//! Where profiled code counts its passes and offers a sample.
//!
//! Every stretch of one procedure's code ends at a probe, so the time that has passed when a probe
//! takes a sample was spent in the code just before it. Every call, inlined or not, starts at one.

use microlisp_bytecode::{Instruction, Procedure};

/// Whether a probe comes before the instruction at `index`.
pub fn is_probed(procedure: &Procedure, index: u32) -> bool {
    use Instruction::{Call, Return, TailCall};
    let instruction = procedure.code[index as usize];
    let within = |index| procedure.debug.place(index).and_then(|place| place.within);
    index == 0
        || matches!(instruction, Call(_) | TailCall(_) | Return)
        || instruction.target().is_some_and(|target| target <= index)
        || within(index) != within(index - 1)
}
