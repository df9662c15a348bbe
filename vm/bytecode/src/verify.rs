//! The verifier. It visits each instruction once, and proves what lets a VM run code unchecked:
//! every index is in range, every instruction has one stack depth, no instruction reads above the
//! top or pops what the procedure was entered with, and control never leaves the code.
//!
//! Types are not proved: the VM checks boxes and closures as it checks any operand.

use crate::{
    Constant, Flow, Home, Image, Instruction, MAX_STACK_DEPTH, Operand, Position, Procedure,
};
use std::fmt;

/// An image that has passed the verifier, with the stack depths that it found.
#[derive(Clone, Debug)]
pub struct Verified {
    image: Image,
    frames: Vec<Frame>,
}

#[derive(Clone, Debug)]
struct Frame {
    depths: Vec<Option<u32>>,
    max_depth: u32,
}

/// Why an image must not run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError {
    pub procedure: Option<u32>,
    pub instruction: Option<u32>,
    pub reason: String,
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the bytecode is damaged: {}", self.reason)?;
        match (self.procedure, self.instruction) {
            (Some(procedure), Some(at)) => write!(f, " (procedure {procedure}, instruction {at})"),
            (Some(procedure), None) => write!(f, " (procedure {procedure})"),
            (None, _) => Ok(()),
        }
    }
}

impl std::error::Error for VerifyError {}

type Checked<T = ()> = Result<T, VerifyError>;

fn require(holds: bool, reason: &str) -> Checked {
    if holds {
        return Ok(());
    }
    Err(VerifyError { procedure: None, instruction: None, reason: reason.into() })
}

impl Verified {
    pub fn new(image: Image) -> Result<Verified, VerifyError> {
        check_tables(&image)?;
        let frames = (0..).zip(&image.procedures).map(|(index, procedure)| {
            check_procedure(&image, procedure)
                .map_err(|error| VerifyError { procedure: Some(index), ..error })
        });
        Ok(Verified { frames: frames.collect::<Checked<_>>()?, image })
    }

    pub fn image(&self) -> &Image {
        &self.image
    }

    /// The depth of the stack before each instruction; `None` where control never arrives.
    pub fn depths(&self, procedure: u32) -> &[Option<u32>] {
        &self.frames[procedure as usize].depths
    }

    /// The greatest depth of the procedure's stack, at most [`MAX_STACK_DEPTH`].
    pub fn max_depth(&self, procedure: u32) -> u32 {
        self.frames[procedure as usize].max_depth
    }
}

fn check_tables(image: &Image) -> Checked {
    let is_constant = |index: &u32| (*index as usize) < image.constants.len();
    for constant in &image.constants {
        let (items, tail) = match constant {
            Constant::List { items, tail } => {
                require(!items.is_empty(), "a list constant has no items")?;
                (items, *tail)
            }
            Constant::Vector(items) => (items, None),
            _ => continue,
        };
        require(items.iter().chain(&tail).all(is_constant), "a part of a constant is missing")?;
    }
    for import in &image.imports {
        require(import.operands <= MAX_STACK_DEPTH, "a primitive has too many operands")?;
    }
    let is_thunk = |main: &Procedure| main.required == 0 && !main.rest && main.captures == 0;
    require(!image.procedures.is_empty(), "there are no procedures")?;
    require(is_thunk(&image.procedures[0]), "procedure 0 takes or captures values")
}

fn check_procedure(image: &Image, procedure: &Procedure) -> Checked<Frame> {
    let fits = procedure.required <= MAX_STACK_DEPTH && procedure.entry_depth() <= MAX_STACK_DEPTH;
    require(fits, "there are too many parameters")?;
    require(procedure.captures <= MAX_STACK_DEPTH, "there are too many captured values")?;
    require(!procedure.code.is_empty(), "there is no code")?;
    let at = |index: usize| move |error| VerifyError { instruction: Some(index as u32), ..error };
    for (index, &instruction) in procedure.code.iter().enumerate() {
        check_operand(image, procedure, instruction).map_err(at(index))?;
    }

    let entry = procedure.entry_depth();
    let mut frame = Frame { depths: vec![None; procedure.code.len()], max_depth: entry };
    frame.depths[0] = Some(entry);
    let mut pending = vec![(0, entry)];
    while let Some((index, before)) = pending.pop() {
        let instruction = procedure.code[index];
        let after = depth_after(image, procedure, instruction, before).map_err(at(index))?;
        frame.max_depth = frame.max_depth.max(after);
        let next = matches!(instruction.flow(), Flow::Next | Flow::Branch).then_some(index + 1);
        for successor in instruction.target().map(|target| target as usize).into_iter().chain(next)
        {
            require(successor < procedure.code.len(), "control runs off the end")
                .map_err(at(index))?;
            match frame.depths[successor].replace(after) {
                None => pending.push((successor, after)),
                Some(known) => require(known == after, "paths meet with different stack depths")
                    .map_err(at(successor))?,
            }
        }
    }
    check_debug(image, procedure, frame.max_depth)?;
    Ok(frame)
}

/// The checks that do not depend on the depth, and so hold for unreachable code too.
fn check_operand(image: &Image, procedure: &Procedure, instruction: Instruction) -> Checked {
    let (row, operand) = instruction.describe();
    let (limit, reason) = match row.operand {
        None | Some(Operand::Integer) => return Ok(()),
        Some(Operand::Constant) => (image.constants.len(), "there is no such constant"),
        Some(Operand::Global) => (image.globals.len(), "there is no such global"),
        Some(Operand::Procedure) => (image.procedures.len(), "there is no such procedure"),
        Some(Operand::Import) => (image.imports.len(), "there is no such primitive"),
        Some(Operand::Capture) => (procedure.captures as usize, "there is no such captured value"),
        Some(Operand::Target) => (procedure.code.len(), "a jump leaves the procedure"),
        Some(Operand::Local | Operand::Field | Operand::Count) => {
            (MAX_STACK_DEPTH as usize, "an operand is past the limit of the stack")
        }
    };
    require((operand as usize) < limit, reason)
}

fn depth_after(
    image: &Image,
    procedure: &Procedure,
    instruction: Instruction,
    before: u32,
) -> Checked<u32> {
    let (pops, pushes) = instruction.stack_effect(image).unwrap_or((u32::MAX, 0));
    require(pops <= before - procedure.entry_depth(), "more values are popped than were pushed")?;
    let rest = before - pops;
    if let Instruction::Local(local) | Instruction::SetLocal(local) = instruction {
        require(local < rest, "a local lies above the top of the stack")?;
    }
    let sets_own_slot = instruction == Instruction::SetLocal(procedure.parameters());
    require(!(sets_own_slot && procedure.captures > 0), "the closure's own slot is assigned")?;
    require(rest + pushes <= MAX_STACK_DEPTH, "the stack grows past its limit")?;
    Ok(rest + pushes)
}

fn check_debug(image: &Image, procedure: &Procedure, max_depth: u32) -> Checked {
    let debug = &procedure.debug;
    let length = procedure.code.len();
    let check_source = |position: Option<Position>, within: Option<u32>, calls: usize| {
        let is_valid =
            |p: Position| (p.file as usize) < image.files.len() && p.line > 0 && p.column > 0;
        require(position.is_none_or(is_valid), "a position is in no source file")?;
        require(within.is_none_or(|call| (call as usize) < calls), "there is no such inlined call")
    };
    check_source(debug.position, None, 0)?;
    require(debug.places.is_sorted_by_key(|place| place.start), "source places are out of order")?;
    for place in &debug.places {
        require((place.start as usize) < length, "a source place is past the end of the code")?;
        check_source(place.position, place.within, debug.inlined.len())?;
    }
    for (earlier, call) in debug.inlined.iter().enumerate() {
        check_source(call.position, call.within, earlier)?;
    }
    for variable in &debug.variables {
        let exists = match variable.home {
            Home::Local(local) => local < max_depth,
            Home::Captured(capture) => capture < procedure.captures,
        };
        require(exists, "a variable has no such home")?;
        let is_inside = variable.start <= variable.end && variable.end as usize <= length;
        require(is_inside, "a variable's scope is outside the code")?;
    }
    Ok(())
}
