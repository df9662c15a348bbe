//! A function as text.
//!
//! ```text
//! b2(v4: fixnum):                          ; weight 9.50
//!     v6: fixnum = Add v4 0x8              ; exit Guess at 5: s0=v4
//!     Jump v6 -> b2
//! ```
//!
//! A word is `v` and its number, and a raw float `f`. After an exit's cause comes the index of the
//! operation at which the interpreter goes on, and what its slots are given.

use super::{Cause, Class, Constant, Function, Held, Inst, Opcode, Snapshot, Test, Type, Var};

pub fn print(function: &Function) -> String {
    let mut text = String::new();
    for &id in &function.order {
        let block = &function[id];
        let parameters: Vec<_> = block.parameters.iter().map(|&var| typed(function, var)).collect();
        let title = format!("b{}({}):", id.0, parameters.join(", "));
        text += &format!("{title:<48} ; weight {:.2}\n", block.weight);
        for (index, inst) in block.insts.iter().enumerate() {
            let mut line = format!("    {}", instruction(function, inst));
            if index + 1 == block.insts.len() && !block.successors.is_empty() {
                line += " ->";
                block.successors.iter().for_each(|next| line += &format!(" b{}", next.0));
            }
            if let Some(snapshot) = inst.snapshot {
                line = format!("{line:<48} ; {}", exit(function, &function[snapshot]));
            }
            text += &(line + "\n");
        }
    }
    text
}

pub fn mnemonic(opcode: &Opcode) -> String {
    match opcode {
        Opcode::Binary(binary) => format!("{binary:?}"),
        Opcode::Float(operation) => format!("Float{operation:?}"),
        Opcode::Truth(of) => format!("Truth {}", test(*of)),
        Opcode::Branch(of) => format!("Branch {}", test(*of)),
        Opcode::Guard(of, true) => format!("Guard {}", test(*of)),
        Opcode::Guard(of, false) => format!("Guard not {}", test(*of)),
        Opcode::Load(at) => format!("Load {:?}{:+}", at.width, at.offset),
        Opcode::Store(at) => format!("Store {:?}{:+}", at.width, at.offset),
        Opcode::StoreValue(at) => format!("StoreValue {:+}", at.offset),
        Opcode::Call(call) => format!("Call {:x?} at s{}", call.target, call.frame),
        Opcode::TailCall(call) => format!("TailCall {:x?}", call.target),
        Opcode::CallPrimitive(primitive, _) => format!("CallPrimitive {primitive:?}"),
        Opcode::Switch(_) => "Switch".into(),
        other => format!("{other:?}"),
    }
}

fn instruction(function: &Function, inst: &Inst) -> String {
    let result = inst.result.map(|var| format!("{} =", typed(function, var)));
    let operands = inst.operands.iter().map(|&var| name(function, var));
    result.into_iter().chain([mnemonic(&inst.opcode)]).chain(operands).collect::<Vec<_>>().join(" ")
}

fn test(test: Test) -> String {
    match test {
        Test::Compare(relation) | Test::CompareFloats(relation) => format!("{relation:?}"),
        Test::Is { wanted, .. } => format!("Is({wanted:?})"),
        other => format!("{other:?}"),
    }
}

fn exit(function: &Function, snapshot: &Snapshot) -> String {
    let mut text = match snapshot.cause {
        Cause::Guess(_) => "exit Guess".into(),
        cause => format!("exit {cause:?}"),
    };
    text += &format!(" at {}:", snapshot.op);
    for &(slot, held) in &snapshot.slots {
        text += &match held {
            Held::In(var) => format!(" s{slot}={}", name(function, var)),
            Held::Sunk(index) => format!(" s{slot}=sunk:{index}"),
        };
    }
    text
}

fn name(function: &Function, var: Var) -> String {
    match (function[var].constant, function[var].class) {
        (Some(Constant::Bits(bits)), Class::Float) => format!("{:?}", f64::from_bits(bits)),
        (Some(Constant::Bits(bits)), Class::Word) => format!("{bits:#x}"),
        (Some(Constant::Cell(address)), _) => format!("[{address:#x}]"),
        (None, Class::Word) => format!("v{}", var.0),
        (None, Class::Float) => format!("f{}", var.0),
    }
}

fn typed(function: &Function, var: Var) -> String {
    match (function[var].class, function[var].of) {
        (Class::Float, _) | (_, Type::ANY) => name(function, var),
        (_, of) => format!("{}: {of:?}", name(function, var)),
    }
}
