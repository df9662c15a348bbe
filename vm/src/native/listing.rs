//! Machine code as text: each step of the allocator's output, beside its offset and its bytes.
//!
//! ```text
//! 0010  rsi = Load Word+7 rdi                       48 8b 77 07
//! ```

use super::allocate::{Allocation, Move, Step};
use super::ir::{self, Constant, Function, Location};
use super::layout::Layout;
use super::x64::{MachineCode, register_name};

pub fn print(function: &Function, allocation: &Allocation, layout: &Layout, code: &MachineCode) -> String {
    let (mut text, mut start) = (String::new(), 0);
    let mut ends = code.steps.iter().copied().chain([code.bytes.len()]);
    let mut line = |text: &mut String, what: &str| {
        let end = ends.next().unwrap_or(start);
        let bytes: Vec<_> = code.bytes[start..end].iter().map(|byte| format!("{byte:02x}")).collect();
        *text += format!("{start:04x}  {what:<48}  {}", bytes.join(" ")).trim_end();
        *text += "\n";
        start = end;
    };
    line(&mut text, "(the number of arguments)");
    for &block in &layout.order {
        text += &format!("b{}:\n", block.0);
        for step in &allocation.steps[block.index()] {
            let what = match step {
                Step::Move(Move { from, to, .. }) => format!("{} = {}", name(*to), name(*from)),
                Step::Do(placed) => {
                    let result = placed.result.map(|result| format!("{} =", name(result)));
                    let operands = placed.operands.iter().map(|&operand| name(operand));
                    let words = result.into_iter().chain([ir::mnemonic(&placed.opcode)]).chain(operands);
                    let leads = function[block].successors.iter().filter(|_| placed.opcode.has_successors());
                    let leads = leads.map(|&next| format!("b{}", layout.destination(next).0));
                    words.chain(leads).collect::<Vec<_>>().join(" ")
                }
            };
            line(&mut text, &what);
        }
    }
    line(&mut text, "(rare paths, exits and literals)");
    text
}

fn name(location: Location) -> String {
    match location {
        Location::Register(class, index) => register_name(class, index),
        Location::Slot(slot) => format!("s{slot}"),
        Location::Constant(Constant::Bits(bits)) => format!("{bits:#x}"),
        Location::Constant(Constant::Cell(address)) => format!("[{address:#x}]"),
    }
}
