//! Giving drafts their addresses, their sites and their fused handlers.

use super::op::{Label, Op, SlotSet};
use super::select::{Draft, Reference, Selection};
use crate::interpreter::callee::Callee;
use crate::interpreter::code::{Routine, Site, Start, Version};
use crate::interpreter::cpu::{Code, Instr};
#[cfg(threaded)]
use crate::interpreter::fusion::fuse;
use crate::interpreter::steps::JumpTable;

/// Gives the address of the header, which the body follows.
pub fn link(
    routine: &Routine,
    ops: &[Op],
    Selection { drafts, labels, starts }: Selection,
) -> *mut Instr {
    let unit = routine.unit();
    let sites: Vec<Site> = drafts.iter().filter_map(|draft| site(routine, ops, draft)).collect();
    let codes: Vec<Code> = drafts.iter().map(|draft| draft.code).collect();
    let mut unclaimed_sites = sites.iter();
    let code =
        unit.arena.alloc_slice_fill_copy(1 + drafts.len(), Callee::Compiled(routine).header());
    let header = code.as_mut_ptr();
    let address = |label: Label| header.wrapping_add(1 + labels[&label]).cast_const();
    for (index, draft) in drafts.iter().enumerate() {
        let here = header.wrapping_add(1 + index);
        let fused = fuse(&codes[index..]);
        let mut instr = Instr { handler: fused.unwrap_or(draft.code.handler), ..draft.instr };
        if let Some(site) = draft.op.and_then(|_| unclaimed_sites.next()) {
            instr.site = site;
        }
        match &draft.refers_to {
            Reference::Nothing => {}
            Reference::Branch(label) => {
                instr.set_distance((address(*label) as isize - here as isize) as i32)
            }
            Reference::Jump(label) => instr.x = address(*label) as u64,
            Reference::Procedure(index) => {
                let callee = &unit.routines[*index as usize];
                instr.x = callee.entry.get() as u64;
                callee.references.borrow_mut().push(here);
            }
            Reference::Table(cases) => {
                let targets =
                    unit.arena.alloc_slice_fill_iter(cases.targets.iter().map(|&to| address(to)));
                let (first, shift, otherwise) =
                    (cases.first, cases.shift, address(cases.otherwise));
                let table: *const JumpTable =
                    unit.arena.alloc(JumpTable { first, shift, targets, otherwise });
                instr.x = table as u64;
            }
        }
        #[cfg(feature = "count-steps")]
        let instr = crate::interpreter::counts::register(here, instr, draft.code);
        code[1 + index] = instr;
    }
    let place = |(index, draft, start): (u32, usize, Start)| {
        (index, Start { instr: header.wrapping_add(1 + draft), ..start })
    };
    let starts = starts.into_iter().map(place).collect();
    routine.versions.borrow_mut().push(Version { sites, starts });
    header
}

fn site(routine: &Routine, ops: &[Op], draft: &Draft) -> Option<Site> {
    let op = ops[draft.op?].clone();
    let size = usize::from(op.kept).max((SlotSet::BITS - op.live.leading_zeros()) as usize);
    let (met_floats, passes) = Default::default();
    Some(Site { routine, size, mirrored: draft.mirrored, met_floats, passes, op })
}

/// The portable loop does without, as thousands of handlers are slow to compile unoptimised.
#[cfg(not(threaded))]
fn fuse(_: &[Code]) -> Option<crate::interpreter::cpu::Handler> {
    None
}
