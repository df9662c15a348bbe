//! Deoptimisation: rewriting native frames as the interpreter's.
//!
//! A native frame takes exactly the slots that its interpreted frames would, but it keeps its values
//! wherever the allocator chose, its floats raw and its constants nowhere, and it writes no return
//! address there. A descriptor says how to put all that right. Each frame is rewritten at most once,
//! since it then belongs to the interpreter, so the cost is in proportion to the calls that were made.
#![allow(unsafe_code)]

use rustc_hash::FxHashMap;

use super::allocate::Descriptor;
use super::catalogue::Link;
use super::crossing::Crossing;
use super::ir::{Class, Constant, Held, Location, argument_location};
use crate::code::op::Slot;
use crate::code::SafePoint;
use crate::frames::FramePointer;
use crate::memory::{Header, Heap, PAIR_TAG, Value};

/// What a return address in native code stands for.
#[derive(Clone, Copy)]
pub struct Site {
    pub descriptor: *const Descriptor,
    /// That of the code which it is in.
    pub hotspot: *const SafePoint,
}

#[derive(Default)]
pub struct Exits {
    /// **Invariant.** Each is removed before its code is dropped.
    pub sites: FxHashMap<usize, Site>,
    /// All of a frame's values are read before any is written.
    values: Vec<Value>,
}

impl Crossing {
    /// Rewrites the frame that has taken a side exit, and gives that. The crossing is left as if the
    /// frame had been called and had left at once.
    ///
    /// # Safety
    /// Native code has just left by a side exit.
    pub unsafe fn rewrite_running(&mut self, heap: &Heap) -> Site {
        // SAFETY: the exit's return address is on top, and its descriptor is that of the frame.
        unsafe {
            let site = self.exits.sites[&*self.returns];
            self.returns = self.returns.add(1);
            self.rewrite(&*site.descriptor, self.frame, heap);
            site
        }
    }

    /// Rewrites all the frames that are waiting below the crossing's, and drops their return addresses.
    ///
    /// # Safety
    /// Native code has just left, or is waiting in `services::call`.
    #[inline(always)]
    pub unsafe fn rewrite_waiting(&mut self, heap: &Heap) {
        let mut frame = self.frame;
        // SAFETY: each address but the oldest follows a call. That call made the newer frame at the
        // distance that its descriptor gives.
        unsafe {
            while self.returns < self.oldest_return {
                let descriptor = &*self.exits.sites[&*self.returns].descriptor;
                frame = FramePointer::at(frame.address(0).sub(descriptor.frame.into()));
                self.rewrite(descriptor, frame, heap);
                self.returns = self.returns.add(1);
            }
        }
    }

    #[inline(always)]
    unsafe fn rewrite(&mut self, descriptor: &Descriptor, frame: FramePointer, heap: &Heap) {
        // SAFETY: the descriptor is the frame's.
        unsafe {
            if !descriptor.slots.is_empty() {
                self.fill_slots(descriptor, frame, heap);
            }
            for &(slot, address) in &*descriptor.returns {
                frame.address(slot.into()).cast::<u64>().write(address.bits());
            }
        }
    }

    unsafe fn fill_slots(&mut self, descriptor: &Descriptor, frame: FramePointer, heap: &Heap) {
        let mut values = std::mem::take(&mut self.exits.values);
        // SAFETY: each place holds what the descriptor says, and an object's words are those that
        // native code would have written.
        unsafe {
            let value = |held: &Held<_>, objects: &[Value]| match *held {
                Held::In((class, location)) => read(class, location, frame, self, heap),
                Held::Sunk(index) => objects[usize::from(index)],
            };
            for (tag, words) in &descriptor.sunk {
                let words: Vec<_> = words.iter().map(|word| value(word, &values)).collect();
                values.push(construct(heap, u64::from(*tag), &words));
            }
            for (_, held) in &descriptor.slots {
                values.push(value(held, &values));
            }
        }
        for ((slot, _), &value) in descriptor.slots.iter().zip(&values[descriptor.sunk.len()..]) {
            frame.set(*slot, value);
        }
        values.clear();
        self.exits.values = values;
    }
}

/// Puts in its frame the arguments of a call that has found a link without code.
///
/// # Safety
/// Native code has just left by that link.
pub unsafe fn store_arguments(link: &Link, crossing: &Crossing, heap: &Heap) {
    let frame = crossing.frame;
    // SAFETY: the call has passed what the routine and the signature say.
    unsafe {
        let procedure = (*link.routine).procedure();
        for index in 0..procedure.parameters() as usize {
            let (class, _) = link.signature.parameter(index);
            let location = argument_location(index, class, 0);
            frame.set(index as Slot, read(class, location, frame, crossing, heap));
        }
        if procedure.captures > 0 {
            let closure = read(Class::Word, super::ir::CLOSURE, frame, crossing, heap);
            frame.set(procedure.parameters() as Slot, closure);
        }
    }
}

/// # Safety
/// The place holds something of that class.
#[inline(always)]
unsafe fn read(class: Class, location: Location, frame: FramePointer, crossing: &Crossing, heap: &Heap) -> Value {
    // SAFETY: the caller vouches for the place, and code depends on the unit of each of its cells.
    unsafe {
        let bits = match location {
            Location::Register(class, index) => crossing.register(class, index),
            Location::Slot(slot) => frame.get(slot).bits(),
            Location::Constant(Constant::Bits(bits)) => bits,
            Location::Constant(Constant::Cell(address)) => *(address as *const u64),
        };
        if class == Class::Float { heap.float(f64::from_bits(bits)) } else { Value::from_bits(bits) }
    }
}

/// # Safety
/// These are all the words of an object that has this tag.
unsafe fn construct(heap: &Heap, tag: u64, words: &[Value]) -> Value {
    let header = Header::recognise(words[0].bits()).filter(|_| tag != PAIR_TAG);
    let Some(header) = header else { return heap.cons(words[0], words[1]) };
    // SAFETY: every word after the header is written.
    unsafe {
        let (object, first) = heap.object(header);
        first.copy_from_nonoverlapping(words[1..].as_ptr(), words.len() - 1);
        object
    }
}
