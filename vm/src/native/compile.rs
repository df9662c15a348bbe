//! The pipeline, from a request to machine code.

use super::allocate::{Descriptor, allocate};
use super::build::{Request, Start, build};
use super::catalogue::{Catalogue, Dependency};
use super::ir::{self, Function};
use super::layout::Layout;
use super::listing;
use super::passes::PASSES;
use super::x64::{self, MachineCode};

pub struct Compiled {
    pub code: MachineCode,
    pub descriptors: Vec<Descriptor>,
    pub dependencies: Vec<Dependency>,
    /// Its instructions in the IR.
    pub size: usize,
}

/// `None` if the routine is to stay interpreted. Each stage is added to the listing, if there is one.
pub fn compile(request: &Request<'_>, catalogue: &mut Catalogue, mut listing: Option<&mut String>) -> Option<Compiled> {
    let mut after = |title: &str, function: &Function| {
        if cfg!(debug_assertions)
            && let Err(flaw) = ir::validate(function)
        {
            panic!("{flaw}, {title}:\n{}", ir::print(function));
        }
        if let Some(listing) = &mut listing {
            **listing += &format!(";; {title}\n{}", ir::print(function));
        }
    };
    let (mut function, dependencies) = build(request, catalogue)?;
    after("as built", &function);
    for (title, pass) in PASSES {
        pass(&mut function);
        after(title, &function);
    }
    let allocation = allocate(&function, x64::REGISTERS);
    let layout = Layout::new(&function, &allocation);
    let procedure = request.routine.procedure();
    let has_general_entry = matches!(request.start, Start::Call(_)) && !procedure.rest;
    let code = x64::generate(&function, &allocation, &layout, has_general_entry.then_some(procedure.required));
    if let Some(listing) = listing {
        *listing += &format!(";; machine code\n{}", listing::print(&function, &allocation, &layout, &code));
    }
    Some(Compiled { code, descriptors: allocation.descriptors, dependencies, size: function.size() })
}
