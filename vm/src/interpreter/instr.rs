//! An instruction, as it lies in memory.
//!
//! ```text
//! | handler | a b c d | x | trailer |
//! ```
//!
//! The instruction before a procedure's entry is its *header*. There `a` is the one number of
//! arguments with which a call may jump straight to the entry; any other call runs the header. Its
//! `x` is the native word of the entry.
#![allow(unsafe_code)]

use super::cpu::Handler;
use crate::code::{Address, Callee, Entry, ReturnAddress, SafePoint};
use crate::runtime::RunningFrame;

/// As a rule `a`, `b` and `c` are the slots of the operands, `d` is the slot of the result, and `x`
/// is a constant or an address.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub struct Instr {
    pub handler: Handler,
    pub a: u16,
    pub b: u16,
    pub c: u16,
    pub d: u16,
    pub x: u64,
    pub trailer: Trailer,
}

/// The word that `code::address` wants before the next instruction: a header's `Callee`, or the
/// address of a `SafePoint`. It is zero if there is neither.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub struct Trailer(pub u64);

const _: () = assert!(
    std::mem::offset_of!(Instr, x) as i32 - size_of::<Instr>() as i32 == Entry::NATIVE_OFFSET
);
const _: () = assert!(std::mem::offset_of!(Instr, trailer) + 8 == size_of::<Instr>());

impl Instr {
    pub fn new(handler: Handler) -> Instr {
        Instr { handler, a: 0, b: 0, c: 0, d: 0, x: 0, trailer: Trailer(0) }
    }

    /// A branch keeps the distance to its target, in bytes, in `c` and `d`.
    #[inline(always)]
    pub fn distance(&self) -> isize {
        (u32::from(self.c) | u32::from(self.d) << 16) as i32 as isize
    }

    pub fn set_distance(&mut self, bytes: i32) {
        (self.c, self.d) = (bytes as u16, (bytes >> 16) as u16);
    }
}

/// The instruction at which the handlers have exited.
///
/// **Invariant.** It is asked only what its `Exit` implies: a header or a stub for its callee, and any
/// other for the rest. Every instruction that can exit in mid-frame has a safe point.
#[derive(Clone, Copy)]
pub struct Stopped(*const Instr);

impl Stopped {
    #[inline(always)]
    pub fn at(running: &RunningFrame) -> Stopped {
        Stopped(running.at.pointer())
    }

    /// The one at which a frame was suspended.
    pub fn before(resumes_at: ReturnAddress) -> Stopped {
        Stopped(resumes_at.address().pointer::<Instr>().wrapping_sub(1))
    }

    pub fn address(self) -> Address {
        // SAFETY: an instruction is there.
        unsafe { Address::new(self.0) }
    }

    #[inline(always)]
    pub fn next(self) -> ReturnAddress {
        // SAFETY: the invariant, and verified code never runs off its end.
        unsafe { ReturnAddress::new(Address::new(self.0.add(1))) }
    }

    #[inline(always)]
    pub fn safe_point<'a>(self) -> &'a SafePoint {
        self.next().safe_point()
    }

    /// For an operation that has a branch.
    #[inline(always)]
    pub fn branch_target(self) -> Address {
        // SAFETY: linking set the distance to that of an instruction of the same procedure.
        unsafe { Address::new(self.0.byte_offset((*self.0).distance())) }
    }

    #[inline(always)]
    pub fn callee<'a>(self) -> Callee<'a> {
        // SAFETY: the invariant.
        unsafe { Callee::from_word((*self.0).trailer.0) }
    }
}
