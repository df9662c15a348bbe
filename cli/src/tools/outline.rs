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

/// The procedure of which this one is only the body. A dialect with special variables wraps each
/// body in a thunk of the same name and place, which is no call to its user.
pub fn owner_of_body(image: &Image, index: u32) -> Option<&Procedure> {
    let (body, earlier) = image.procedures.get(..=index as usize)?.split_last()?;
    if body.parameters() > 0 || body.debug.position.is_none() {
        return None;
    }
    earlier.iter().find(|owner| {
        owner.debug.position == body.debug.position
            && owner.debug.name == body.debug.name
            && owner.code.contains(&Instruction::Closure(index))
    })
}
