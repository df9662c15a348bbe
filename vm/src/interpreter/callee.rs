//! What a closure is a closure of.
//!
//! The instruction before a closure's entry is its *header*. There `a` is the one number of
//! arguments with which a call may jump straight to the entry; any other call runs the header.

use super::code::Routine;
use super::cpu::{Code, Enter, Instr};
use super::steps::{EnterPrimitive, EnterVariadic};
use crate::memory::Closure;
use crate::primitives::Primitive;

/// No call has this many arguments.
const NO_ARITY: u16 = u16::MAX;

#[derive(Clone, Copy)]
pub enum Callee<'a> {
    Compiled(&'a Routine),
    Primitive(&'static Primitive),
    /// Captures its `HostProcedure`.
    Host,
    /// Captures a segment, a place in it, and the registers that continuations save.
    Continuation,
}

// The variant is kept in the header's `c`, and its payload in `x`.
const COMPILED: u16 = 0;
const PRIMITIVE: u16 = 1;
const HOST: u16 = 2;
const CONTINUATION: u16 = 3;

impl<'a> Callee<'a> {
    /// The result is good until the next collection.
    #[inline(always)]
    pub fn of(closure: Closure) -> Callee<'a> {
        // SAFETY: a live closure keeps its code alive.
        unsafe { Callee::at(closure.entry()) }
    }

    /// # Safety
    /// The address is the entry of a closure that is live.
    #[inline(always)]
    pub unsafe fn at(entry: usize) -> Callee<'a> {
        // SAFETY: every entry follows an instruction that `header` made.
        unsafe {
            let header = &*(entry as *const Instr).sub(1);
            match header.c {
                COMPILED => Callee::Compiled(&*(header.x as *const Routine)),
                PRIMITIVE => Callee::Primitive(&*(header.x as *const Primitive)),
                HOST => Callee::Host,
                _ => Callee::Continuation,
            }
        }
    }

    #[inline(always)]
    pub fn routine(closure: Closure) -> Option<&'a Routine> {
        match Callee::of(closure) {
            Callee::Compiled(routine) => Some(routine),
            _ => None,
        }
    }

    pub fn header(self) -> Instr {
        let general = Instr { a: NO_ARITY, ..Instr::new(Code::of::<Enter>().handler) };
        match self {
            Callee::Compiled(routine) => {
                let header = Callee::stale_header(routine);
                let required = routine.procedure().required as u16;
                if routine.procedure().rest {
                    Instr { handler: Code::of::<EnterVariadic>().handler, b: required, ..header }
                } else {
                    Instr { a: required, ..header }
                }
            }
            Callee::Primitive(primitive) => {
                let header = Instr { c: PRIMITIVE, x: &raw const *primitive as u64, ..general };
                match primitive.marks.service {
                    Some(_) => header,
                    None => Instr { handler: Code::of::<EnterPrimitive>().handler, ..header },
                }
            }
            Callee::Host => Instr { c: HOST, ..general },
            Callee::Continuation => Instr { c: CONTINUATION, ..general },
        }
    }

    /// The header of code that is not the routine's latest.
    pub fn stale_header(routine: &Routine) -> Instr {
        let handler = Code::of::<Enter>().handler;
        Instr { a: NO_ARITY, c: COMPILED, x: &raw const *routine as u64, ..Instr::new(handler) }
    }
}
