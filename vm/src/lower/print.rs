//! Lowered operations as text, one to a line.
//!
//! ```text
//!     3  < s0 2; if false go to L7         live s0
//!     9  s2 = call procedure:1 (s3)        live s1
//! ```
//!
//! First comes the index of the stack instruction. Where the frame can wait, the slots that the
//! collector keeps come last. A slot is `s` and its number, or `f` while it holds a raw float.

use crate::code::op::{Action, Op, Slot, SlotSet, Source, members, only};
use crate::code::{Routine, Unit};
use crate::memory::{Value, View};

pub fn print(routine: &Routine, ops: &[Op]) -> String {
    ops.iter().map(|op| line(routine.unit(), op) + "\n").collect()
}

fn line(unit: &Unit, op: &Op) -> String {
    if let Action::Label(label) = op.action {
        return format!("L{label}:");
    }
    let gives_raw = match op.action {
        Action::Float { raw, .. } | Action::Convert { raw } => raw,
        Action::Move => op.reads() & op.raw != 0,
        _ => false,
    };
    let result = op.result.map(|to| format!("{} =", slot(to, if gives_raw { !0 } else { 0 })));
    let operands = op.operands.iter().map(|&operand| source(operand, op.raw));
    let arguments = match op.action {
        Action::Call { frame, count } => Some(frame + 1..frame + 1 + count),
        Action::TailCall { count } => Some(0..count),
        _ => None,
    };
    let arguments = arguments.map(|slots| format!("({})", list(slots, 0)));
    let words = result.into_iter().chain(action(unit, op.action)).chain(operands).chain(arguments);
    let mut text = words.collect::<Vec<_>>().join(" ");
    match op.branch {
        Some((label, _)) if op.action == Action::Jump => text += &format!(" L{label}"),
        Some((label, when)) => text += &format!("; if {when} go to L{label}"),
        None => {}
    }
    if op.is_safe_point() && op.live != 0 {
        text = format!("{text:<40} live {}", list(members(op.live), op.raw));
    }
    format!("{:>6}  {text}", op.origin)
}

/// `None` for a copy.
fn action(unit: &Unit, action: Action) -> Option<String> {
    let primitive = |import: u32| unit.imports[import as usize].primitive.signature.name;
    let global = |verb: &str, index: u32| match &*unit.verified.image().globals[index as usize].name
    {
        "" => format!("{verb} {index}"),
        name => format!("{verb} {name}"),
    };
    Some(match action {
        Action::Label(_) | Action::Move => return None,
        Action::Captured(index) => format!("captured {index}"),
        Action::SetCaptured(index) => format!("set-captured {index}"),
        Action::Global(index) => global("global", index),
        Action::SetGlobal(index) => global("set-global", index),
        Action::DefineGlobal(index) => global("define-global", index),
        Action::Closure(index) => format!("closure procedure:{index}"),
        Action::Box => "box".into(),
        Action::Unbox => "unbox".into(),
        Action::SetBox => "set-box".into(),
        Action::Primitive(import) => primitive(import).into(),
        Action::Float { import, .. } => format!("float {}", primitive(import)),
        Action::Convert { .. } => "convert".into(),
        Action::Call { .. } => "call".into(),
        Action::TailCall { .. } => "tail-call".into(),
        Action::Return => "return".into(),
        Action::Test => "test".into(),
        Action::Jump => "go to".into(),
        Action::Hotspot => "hotspot".into(),
        Action::Tick => "tick".into(),
        Action::Observe(event) => format!("observe {event:?}"),
    })
}

fn slot(slot: Slot, raw: SlotSet) -> String {
    format!("{}{slot}", if raw & only(slot) != 0 { 'f' } else { 's' })
}

fn list(slots: impl Iterator<Item = Slot>, raw: SlotSet) -> String {
    slots.map(|one| slot(one, raw)).collect::<Vec<_>>().join(" ")
}

fn source(source: Source, raw: SlotSet) -> String {
    match source {
        Source::Slot(one) => slot(one, raw),
        Source::Immediate(value) => immediate(value),
        Source::Pooled(index) => format!("constant:{index}"),
        Source::Procedure(index) => format!("procedure:{index}"),
    }
}

/// The name of a symbol is the heap's to know, so only its number is shown.
fn immediate(value: Value) -> String {
    match value.view() {
        View::Fixnum(integer) => integer.to_string(),
        View::Float(float) => format!("{float:?}"),
        View::Boolean(truth) => if truth { "#t" } else { "#f" }.into(),
        View::Null => "()".into(),
        View::Char(character) => format!("{character:?}"),
        View::Symbol(symbol) => format!("symbol:{}", symbol.0),
        View::RecordType(of) => format!("type:{}", of.name.0),
        View::Eof => "eof".into(),
        View::Unspecified => "unspecified".into(),
        _ => "unassigned".into(),
    }
}
