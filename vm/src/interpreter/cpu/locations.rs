//! Addressing modes: where an operand lies. A step is generic over these.

use std::marker::PhantomData;

use super::Cpu;
use crate::memory::{Field, Fixnum, Value};

pub trait Location: 'static {
    /// Whether selection has checked it: it is no pointer, and a fixnum if only those are taken.
    const IS_CONSTANT: bool = false;

    /// Whether storing it may add to the remembered set.
    const REMEMBERS: bool = false;

    fn read(cpu: &Cpu) -> Value;
}

macro_rules! locations {
    ($($(#[$doc:meta])* $name:ident, constant: $constant:literal, |$cpu:pat_param| $read:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl Location for $name {
            const IS_CONSTANT: bool = $constant;

            #[inline(always)]
            fn read($cpu: &Cpu) -> Value {
                $read
            }
        }
    )*};
}

locations! {
    /// The slot that field `a` names.
    A, constant: false, |cpu| cpu.get(cpu.instr().a);
    /// The slot that field `b` names.
    B, constant: false, |cpu| cpu.get(cpu.instr().b);
    /// The accumulator.
    Acc, constant: false, |cpu| cpu.acc;
    /// An immediate value, in field `x`.
    Imm, constant: true, |cpu| cpu.immediate();
    /// The constant or the global at the address in field `x`.
    Pool, constant: false, |cpu| cpu.pooled().get();
    /// The second operand of an operation that has one.
    Absent, constant: true, |_| Value::ZERO;
}

/// The operand of a store's second try.
pub struct Remembered<V>(PhantomData<V>);

impl<V: Location> Location for Remembered<V> {
    const REMEMBERS: bool = true;

    #[inline(always)]
    fn read(cpu: &Cpu) -> Value {
        V::read(cpu)
    }
}

/// Both operands, if they are fixnums. The right one was read from `R`, for a step that takes no
/// other constants.
#[inline(always)]
pub fn fixnums<R: Location>(left: Value, right: Value) -> Option<(Fixnum, Fixnum)> {
    let both = match R::IS_CONSTANT {
        // SAFETY: selection has checked the constant.
        true => Fixnum::of(left).map(|left| (left, unsafe { Fixnum::of_unchecked(right) })),
        false => Fixnum::both(left, right),
    };
    if both.is_none() {
        std::hint::cold_path();
    }
    both
}

/// For `COUNT` up to 3, the operands are in slots `a`, `b` and `c`. For `MANY`, there are `b` of
/// them, in a row from slot `a`.
pub const MANY: usize = usize::MAX;

impl Cpu {
    #[inline(always)]
    fn immediate(&self) -> Value {
        // SAFETY: the invariant.
        unsafe { Value::from_bits(self.instr().x) }
    }

    /// The constant or the global at the address in `x`.
    #[inline(always)]
    pub fn pooled(&self) -> Field {
        // SAFETY: the invariant.
        unsafe { Field::at(self.instr().x as *mut Value) }
    }

    /// Stores a value that was read from `V`, unless the write barrier has more to do than `V` allows.
    #[inline(always)]
    pub fn store<V: Location>(&mut self, field: Field, value: Value) -> Option<()> {
        if V::IS_CONSTANT {
            // SAFETY: it is no pointer, so it needs no barrier.
            unsafe { field.address().write(value) };
            Some(())
        } else if V::REMEMBERS {
            self.heap().store_without_growing(field, value)
        } else {
            self.heap().store_if_plain(field, value)
        }
    }

    #[inline(always)]
    pub fn operand_count<const COUNT: usize>(&self) -> usize {
        if COUNT == MANY { self.instr().b.into() } else { COUNT }
    }

    /// # Safety
    /// There is room for the operands at `to`.
    #[inline(always)]
    pub(super) unsafe fn gather<const COUNT: usize>(&self, to: *mut Value) {
        let instr = self.instr();
        // SAFETY: the caller vouches for the room, and the invariant for the slots.
        unsafe {
            if COUNT == MANY {
                let row = self.frame.address(instr.a.into());
                for index in 0..usize::from(instr.b) {
                    // Volatile, or the loop would become a call to `memcpy`.
                    to.add(index).write(row.add(index).read_volatile());
                }
            } else {
                let slots = [instr.a, instr.b, instr.c];
                for (index, slot) in slots.into_iter().take(COUNT).enumerate() {
                    to.add(index).write(self.get(slot));
                }
            }
        }
    }
}
