//! What an image's debug information says about its procedures. It may be missing or wrong, so
//! nothing here relies on an index being in range.

use microlisp_bytecode::{Image, InlinedCall, Instruction, Position, Procedure, SourceFile};

pub fn is_stripped(image: &Image) -> bool {
    let is_bare = |procedure: &Procedure| procedure.debug.places.is_empty();
    image.files.is_empty() && image.procedures.iter().all(is_bare)
}

/// Whether the program can gain procedures while it runs.
pub fn can_grow(image: &Image) -> bool {
    image.imports.iter().any(|import| matches!(&*import.name, "%eval" | "%load"))
}

/// The program's own file, whose forms come after those of its libraries.
pub fn main_file(image: &Image) -> Option<&SourceFile> {
    let places = &image.procedures.first()?.debug.places;
    let last = places.iter().rev().find_map(|place| place.position);
    image.files.get(last.map_or(0, |at| at.file as usize))
}

/// The names of the procedures that the program itself defines, inlined or not.
pub fn own_names(image: &Image) -> impl Iterator<Item = &str> {
    let own = image.procedures.iter().filter(|procedure| !procedure.debug.library);
    own.flat_map(|procedure| {
        let inlined = procedure.debug.inlined.iter().map(|call| &*call.name);
        inlined.chain([&*procedure.debug.name]).filter(|name| !name.is_empty())
    })
}

pub fn position(procedure: &Procedure, instruction: u32) -> Option<Position> {
    procedure.debug.place(instruction)?.position
}

/// The inlined calls that an instruction is in, innermost first, each with its index.
pub fn inlined_at(
    procedure: &Procedure,
    instruction: u32,
) -> impl Iterator<Item = (usize, &InlinedCall)> {
    let entry = |index: u32| Some((index as usize, procedure.debug.inlined.get(index as usize)?));
    let innermost = procedure.debug.place(instruction).and_then(|place| entry(place.within?));
    std::iter::successors(innermost, move |&(index, call)| {
        entry(call.within.filter(|&outer| (outer as usize) < index)?)
    })
}

/// The first instruction of each inlined call, if any of it is left.
pub fn inlined_starts(procedure: &Procedure) -> Vec<Option<u32>> {
    let mut starts = vec![None; procedure.debug.inlined.len()];
    for place in &procedure.debug.places {
        for (index, _) in inlined_at(procedure, place.start) {
            if starts[index].is_some() {
                break;
            }
            starts[index] = Some(place.start);
        }
    }
    starts
}

/// The procedures that are only the body of another, each with that other. A dialect with special
/// variables wraps each body in a thunk of the same name and place, which is no call to its user.
pub fn bodies(image: &Image) -> impl Iterator<Item = (u32, &Procedure)> {
    let placed = (0..).zip(&image.procedures).filter(|(_, owner)| owner.debug.position.is_some());
    placed.flat_map(move |(own, owner)| {
        let is_body = move |&index: &u32| {
            let debug = &image.procedures[index as usize].debug;
            index > own && debug.position == owner.debug.position && debug.name == owner.debug.name
        };
        procedures_used(owner).filter(is_body).map(move |index| (index, owner))
    })
}

/// The procedures that it names, or makes closures of.
pub fn procedures_used(procedure: &Procedure) -> impl Iterator<Item = u32> {
    procedure.code.iter().filter_map(|instruction| match *instruction {
        Instruction::Closure(index) => Some(index),
        _ => None,
    })
}
