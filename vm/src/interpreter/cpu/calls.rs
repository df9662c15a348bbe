//! Calls and returns.
//!
//! The caller evaluates the arguments where the callee will find them, and the result replaces the
//! return address. A call keeps the distance between the two frames in `a`, for the return to read.

use std::slice;

use super::{Cpu, MANY};
use crate::code::{Callee, Entry};
use crate::frames::FramePointer;
use crate::interpreter::instr::Instr;
use crate::memory::{Closure, PAIR_TAG, Value};
use crate::primitives::{Body, Primitive};

impl Cpu {
    /// Moves to the callee's frame, which is `a` slots up, unless the stack is full.
    #[inline(always)]
    pub fn push_frame(&mut self) -> Option<()> {
        let first = self.frame.address(self.instr().a.into());
        if !self.runtime().stack.has_room_at(first) {
            std::hint::cold_path();
            return None;
        }
        // SAFETY: the frame starts within the limit, just past the live slots of this one.
        unsafe {
            first.cast::<u64>().sub(1).write(self.ip.add(1) as u64);
            self.frame = FramePointer::at(first);
        }
        Some(())
    }

    /// With the `c` arguments in place, jumps to the closure's entry if it takes exactly that many.
    /// Otherwise it jumps to the header, with their number in the accumulator.
    #[inline(always)]
    pub fn enter(mut self, closure: Closure, entry: Entry) {
        let (count, entry) = (self.instr().c, entry.address().pointer::<Instr>());
        self.set(count, closure.into());
        // SAFETY: every entry follows a header, and the frame is as either expects.
        unsafe {
            if (*entry.sub(1)).a != count {
                std::hint::cold_path();
                return Cpu { acc: Value::count(count.into()), ..self }.jump(entry.sub(1));
            }
            self.jump(entry)
        }
    }

    /// Returns to the caller.
    #[inline(always)]
    pub fn leave(self, acc: Value) {
        let first = self.frame.address(0);
        // SAFETY: below a frame is the address after the call that made it.
        unsafe {
            let ip = first.sub(1).replace(acc).bits() as *const Instr;
            let frame = FramePointer::at(first.sub((*ip.sub(1)).a.into()));
            Cpu { frame, acc, ..self }.jump(ip)
        }
    }

    /// At a header, how many arguments there are.
    #[inline(always)]
    pub fn argument_count(&self) -> u16 {
        self.acc.as_index() as u16
    }

    /// At a header: makes a list of the arguments after the first `b`, and puts the closure after it.
    #[inline(always)]
    pub fn collect_rest(&mut self) -> Option<()> {
        let (required, count) = (self.instr().b, self.argument_count());
        let first = self.allocate(2 * usize::from(count.checked_sub(required)?))?;
        let (closure, mut list) = (self.get(count), Value::NULL);
        for slot in (required..count).rev() {
            // SAFETY: the room is fresh, and has a pair for each of these slots.
            unsafe {
                let pair = first.add(2 * usize::from(slot - required));
                pair.cast::<[Value; 2]>().write([self.get(slot), list]);
                list = Value::from_bits(pair as u64 + PAIR_TAG);
            }
        }
        self.set(required, list);
        self.set(required + 1, closure);
        Some(())
    }

    /// Applies the primitive whose body is at the address in `x` to the operands.
    #[inline(always)]
    pub fn apply_primitive<const COUNT: usize>(&mut self) -> Option<Value> {
        // SAFETY: the invariant; and the scratch words have room for operands that are gathered.
        unsafe {
            let first = if COUNT == 1 || COUNT == MANY {
                self.frame.address(self.instr().a.into())
            } else {
                let scratch = self.runtime().stack.scratch();
                self.gather::<COUNT>(scratch);
                scratch
            };
            let body = std::mem::transmute::<*const (), Body>(self.instr().x as *const ());
            self.run_body(body, slice::from_raw_parts(first, self.operand_count::<COUNT>()))
        }
    }

    /// At the header of a primitive.
    #[inline(always)]
    pub fn entered_primitive(&self) -> &'static Primitive {
        // SAFETY: the invariant.
        unsafe {
            let Callee::Primitive(primitive) = Callee::from_word(self.instr().trailer.0) else {
                std::hint::unreachable_unchecked()
            };
            primitive
        }
    }

    /// At a header: applies a primitive to the arguments.
    #[inline(always)]
    pub fn apply_to_arguments(&mut self, body: Body) -> Option<Value> {
        let count = self.argument_count();
        self.runtime().argument_count = count;
        // SAFETY: the frame starts with that many values, and a primitive cannot reach it.
        self.run_body(body, unsafe { slice::from_raw_parts(self.frame.address(0), count.into()) })
    }

    /// `None` if the machine must help: the body has failed, or a collection is due. Then any result
    /// is in the accumulator.
    #[inline(always)]
    fn run_body(&mut self, body: Body, operands: &[Value]) -> Option<Value> {
        let hp = self.hp;
        // SAFETY: all that has been allocated is filled.
        unsafe { self.heap().set_allocation_pointer(hp) };
        let result = body(&mut self.runtime().context, operands);
        (self.hp, self.float) = (self.heap().allocation_pointer(), 0.0);
        match result {
            Ok(value) => {
                self.acc = value;
                (!self.heap().wants_collection()).then_some(value)
            }
            Err(fault) => {
                std::hint::cold_path();
                // There is nothing to drop: the place is empty whenever handlers run.
                std::mem::forget(self.runtime().fault.replace(fault));
                self.acc = Value::ZERO;
                None
            }
        }
    }
}
