//! Where in a procedure's code the debugger may stop, and which of those places begin a line.

use microlisp_bytecode::{Flow, Instruction, Position, Procedure};

/// The position of the stretch of code that starts at `instruction`, if it is worth a stop. A
/// procedure's prologue is not, nor is tidying the stack, nor defining a procedure at top level.
pub fn stop_at(procedure: &Procedure, instruction: u32) -> Option<Position> {
    use Instruction::{Closure, DefineGlobal, Jump, Pop, Return, Slide};
    let Procedure { code, debug, .. } = procedure;
    let index = debug.places.binary_search_by_key(&instruction, |place| place.start).ok()?;
    let end = debug.places.get(index + 1).map_or(code.len(), |next| next.start as usize);
    let defines = |at: usize| matches!(code.get(at..at + 2), Some([Closure(_), DefineGlobal(_)]));
    let is_work = |at: usize| {
        !matches!(code[at], Pop(_) | Slide(_) | Jump(_) | Return)
            && !defines(at)
            && !defines(at.saturating_sub(1))
    };
    let position = debug.places[index].position;
    let is_wanted = !debug.library && position != debug.position;
    position.filter(|_| is_wanted && (instruction as usize..end.min(code.len())).any(is_work))
}

/// Every stop of a procedure, with its instruction.
pub fn stops(procedure: &Procedure) -> impl Iterator<Item = (u32, Position)> {
    let places = procedure.debug.places.iter();
    places.filter_map(|place| Some((place.start, stop_at(procedure, place.start)?)))
}

pub fn is_same_line(one: Position, other: Position) -> bool {
    (one.file, one.line) == (other.file, other.line)
}

/// Whether some way leads to this stop without passing another of its line. The code of a line is
/// in pieces, since operands run before their call; a breakpoint is for the first piece alone.
pub fn begins_line(procedure: &Procedure, instruction: u32, line: Position) -> bool {
    let mut is_reached = vec![false; instruction as usize + 1];
    is_reached[0] = true;
    for (index, step) in (0..instruction).zip(&procedure.code) {
        let is_on_line = || stop_at(procedure, index).is_some_and(|at| is_same_line(at, line));
        if is_reached[index as usize] && !is_on_line() {
            let onward = matches!(step.flow(), Flow::Next | Flow::Branch).then_some(index + 1);
            for next in onward.into_iter().chain(step.target()).filter(|&next| next <= instruction)
            {
                is_reached[next as usize] = true;
            }
        }
    }
    is_reached[instruction as usize]
}
