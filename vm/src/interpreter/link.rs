//! Linking: drafts get their addresses, their safe points and their fused handlers. The few
//! instructions that come from no operation are made here too.
#![allow(unsafe_code)]

use bumpalo::Bump;

use super::cpu::{Handler, StepId};
#[cfg(threaded)]
use super::fusion::fuse;
use super::instr::{Instr, Trailer};
use super::select::{Draft, Reference, Selection};
use super::steps::{
    Diverted, Enter, EnterPrimitive, EnterVariadic, JumpTable, Lower, Underflow, Unhandled,
};
use crate::code::op::{Action, Label, Op};
use crate::code::{Address, Callee, Entry, OsrEntry, ReturnAddress, Routine, SafePoint, Version};

/// No call has this many arguments.
const NO_ARITY: u16 = u16::MAX;

pub fn link(routine: &Routine, ops: &[Op], Selection { drafts, labels, osr_entries }: Selection) {
    let unit = routine.unit();
    let safe_point =
        |draft: &Draft| Some(SafePoint::new(Some(routine), ops[draft.op?].clone(), draft.in_acc));
    let safe_points: Vec<SafePoint> = drafts.iter().filter_map(safe_point).collect();
    let mut unclaimed = safe_points.iter();
    let steps: Vec<StepId> = drafts.iter().map(|draft| draft.step).collect();
    let code = unit.arena.alloc_slice_fill_copy(1 + drafts.len(), header(routine));
    let body = code.as_mut_ptr().wrapping_add(1);
    let address = |label: Label| body.wrapping_add(labels[&label]).cast_const();
    for (index, draft) in drafts.iter().enumerate() {
        let here = body.wrapping_add(index);
        let handler = fuse(&steps[index..]).unwrap_or(draft.step.handler);
        let mut instr = Instr { handler, ..draft.instr };
        if let Some(safe_point) = draft.op.and_then(|_| unclaimed.next()) {
            instr.trailer = Trailer(&raw const *safe_point as u64);
            // SAFETY: the trailer is the last word of this instruction.
            unsafe { safe_point.place_before(Address::new(here.wrapping_add(1))) };
        }
        match &draft.refers_to {
            Reference::Nothing | Reference::Procedure(_) => {}
            Reference::Branch(label) => {
                instr.set_distance((address(*label) as isize - here as isize) as i32)
            }
            Reference::Jump(label) => instr.x = address(*label) as u64,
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
        let instr = super::counts::register(here, instr, draft.step);
        // SAFETY: the instruction is in the unit's arena, and nothing runs it yet.
        unsafe {
            here.write(instr);
            if let Reference::Procedure(callee) = draft.refers_to {
                unit.routines[callee as usize].refer_from(&raw mut (*here).x);
            }
        }
    }
    // SAFETY: each address is of a draft, and both entries follow headers. No handler is running.
    unsafe {
        let place = |(index, draft, entry): (u32, usize, OsrEntry)| {
            (index, OsrEntry { address: Address::new(body.add(draft)), ..entry })
        };
        let osr_entries = osr_entries.into_iter().map(place).collect();
        // Closures of the former code now take the general path, which updates them.
        let former = routine.entry().address().pointer::<Instr>().cast_mut();
        let x = routine.entry().native() as u64;
        former.sub(1).write(Instr { x, ..general_header(Callee::Compiled(routine)) });
        routine.add_version(Entry::new(Address::new(body)), Version { safe_points, osr_entries });
    }
}

/// The portable loop does without, as thousands of handlers are slow to compile unoptimised.
#[cfg(not(threaded))]
fn fuse(_: &[StepId]) -> Option<Handler> {
    None
}

fn header_with(handler: Handler, callee: Callee<'_>) -> Instr {
    Instr { a: NO_ARITY, trailer: Trailer(callee.word()), ..Instr::new(handler) }
}

/// Leaves every call to the machine.
fn general_header(callee: Callee<'_>) -> Instr {
    header_with(StepId::of::<Enter>().handler, callee)
}

fn header(routine: &Routine) -> Instr {
    let (callee, required) = (Callee::Compiled(routine), routine.procedure().required as u16);
    match routine.procedure().rest {
        true => Instr { b: required, ..header_with(StepId::of::<EnterVariadic>().handler, callee) },
        false => Instr { a: required, ..general_header(callee) },
    }
}

/// The address of the second.
fn place_pair(arena: &Bump, pair: [Instr; 2]) -> Address {
    // SAFETY: an instruction is there.
    unsafe { Address::new(arena.alloc(pair).as_mut_ptr().add(1)) }
}

/// Stands for a routine that has not been lowered.
pub fn stub(routine: &Routine) -> Entry {
    let callee = Callee::Compiled(routine);
    let pair = [general_header(callee), header_with(StepId::of::<Lower>().handler, callee)];
    // SAFETY: the address follows a header.
    unsafe { Entry::new(place_pair(&routine.unit().arena, pair)) }
}

/// An entry for what is not compiled code, and so is only ever reached through its header.
pub fn builtin_entry(arena: &Bump, callee: Callee<'_>) -> Entry {
    let header = match callee {
        Callee::Primitive(primitive) if primitive.marks.service.is_none() => {
            header_with(StepId::of::<EnterPrimitive>().handler, callee)
        }
        _ => general_header(callee),
    };
    // SAFETY: the address follows a header.
    unsafe { Entry::new(place_pair(arena, [header; 2])) }
}

/// Where the machine's own frames wait, which have no slots and no procedure. A return to one exits
/// for the reason of its name.
pub struct ReturnPoints {
    pub underflow: ReturnAddress,
    pub unhandled: ReturnAddress,
    pub diverted: ReturnAddress,
}

impl ReturnPoints {
    pub fn new(arena: &Bump) -> ReturnPoints {
        let safe_point = arena.alloc(SafePoint::new(None, Op::new(Action::Jump), None));
        let trailer = Trailer(&raw const *safe_point as u64);
        let point = |step: StepId| {
            let exit = Instr::new(step.handler);
            // SAFETY: the address follows a call that has a safe point.
            unsafe {
                ReturnAddress::new(place_pair(arena, [Instr { a: 1, trailer, ..exit }, exit]))
            }
        };
        ReturnPoints {
            underflow: point(StepId::of::<Underflow>()),
            unhandled: point(StepId::of::<Unhandled>()),
            diverted: point(StepId::of::<Diverted>()),
        }
    }
}
