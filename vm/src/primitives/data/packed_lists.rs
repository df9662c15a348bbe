//! Integers of any size in bytevectors, singly and as lists.

use microlisp_datum::number::IBig;

use self::Sign::{Signed, Unsigned};
use super::bytevectors::copy_bytes;
use super::packed::{Endianness, place};
use super::{Walk, reserve_list};
use crate::fault::{Fault, Result};
use crate::memory::{Bytes, Value};
use crate::primitives::number::{exact_integer, from_real};
use crate::primitives::text::reserve_bytes;
use crate::primitives::{Context, Operand, primitives};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Unsigned,
    Signed,
}

/// How an integer is stored.
#[derive(Clone, Copy)]
struct Layout {
    sign: Sign,
    order: Endianness,
    size: usize,
}

/// The items of a list that is known to end.
fn items(list: Value) -> impl Iterator<Item = Value> {
    std::iter::successors(list.as_pair(), |pair| pair.cdr().as_pair()).map(|pair| pair.car())
}

fn complement(bytes: &mut [u8]) {
    bytes.iter_mut().for_each(|byte| *byte = !*byte);
}

impl Layout {
    fn new(vm: &Context, sign: Sign, order: Value, size: usize) -> Result<Layout> {
        if size == 0 {
            return Err(Fault::wrong_type("a positive size", Value::ZERO));
        }
        Ok(Layout { sign, order: Endianness::check(vm, order)?, size })
    }

    fn load(self, vm: &Context, bytes: Bytes, index: usize) -> Result<Value> {
        let place = place(bytes, index, self.size)?;
        reserve_bytes(vm, 2 * self.size)?;
        let mut digits = bytes.as_slice(&vm.heap)[place].to_vec();
        self.order.arrange(&mut digits);
        let is_negative = self.sign == Signed && digits[self.size - 1] >= 0x80;
        if is_negative {
            complement(&mut digits);
        }
        digits.push(0);
        let size = IBig::from_le_bytes(&digits);
        Ok(from_real(&vm.heap, (if is_negative { !size } else { size }).into()))
    }

    fn store(self, vm: &mut Context, bytes: Bytes, index: usize, value: Value) -> Result<()> {
        let (place, n) = (place(bytes, index, self.size)?, exact_integer(vm, value)?);
        reserve_bytes(vm, 2 * self.size)?;
        let bits = n.bit_length() + usize::from(self.sign == Signed);
        if bits.div_ceil(8) > self.size || (self.sign == Unsigned && n.is_negative()) {
            let kind = if self.sign == Signed { "a signed" } else { "an unsigned" };
            return Err(Fault::wrong_type(
                &format!("{kind} integer of {} bits", 8 * self.size),
                value,
            ));
        }
        let size = if n.is_negative() { !&*n.integer() } else { n.integer().into_owned() };
        let mut digits = size.to_le_bytes().into_vec();
        digits.resize(self.size, 0);
        if n.is_negative() {
            complement(&mut digits);
        }
        self.order.arrange(&mut digits);
        bytes.as_mut_slice(&mut vm.heap)[place].copy_from_slice(&digits);
        Ok(())
    }

    fn unpack(self, vm: &Context, bytes: Bytes) -> Result<Value> {
        if !bytes.len().is_multiple_of(self.size) {
            let message = format!("the length must be a multiple of {}, but is", self.size);
            return Err(Fault::error(message, &[Value::count(bytes.len())]));
        }
        reserve_list(vm, bytes.len() / self.size)?;
        (0..bytes.len()).step_by(self.size).rev().try_fold(Value::NULL, |rest, index| {
            Ok(vm.heap.cons(self.load(vm, bytes, index)?, rest))
        })
    }

    fn pack(self, vm: &mut Context, list: Value) -> Result<Bytes> {
        let length = Walk::new(vm, list).finish()?.saturating_mul(self.size);
        reserve_bytes(vm, length)?;
        let bytes = vm.heap.make_bytes(length, 0)?;
        for (position, n) in items(list).enumerate() {
            self.store(vm, bytes, position * self.size, n)?;
        }
        Ok(bytes)
    }
}

primitives! {
    /// `(bytevector-uint-ref bytevector k endianness size)`: the unsigned integer of `size` bytes
    /// at index `k`.
    #[primitive("bytevector-uint-ref", Reads)]
    fn unsigned_ref(vm: &mut Context, bytes: Bytes, index: usize, order: Value, size: usize) -> Result<Value> {
        Layout::new(vm, Unsigned, order, size)?.load(vm, bytes, index)
    }

    /// `(bytevector-uint-set! bytevector k n endianness size)`: changes the unsigned integer of
    /// `size` bytes at index `k`.
    #[primitive("bytevector-uint-set!", Writes)]
    fn unsigned_set(vm: &mut Context, bytes: Bytes, index: usize, n: Value, order: Value, size: usize) -> Result<()> {
        Layout::new(vm, Unsigned, order, size)?.store(vm, bytes, index, n)
    }

    /// `(bytevector->uint-list bytevector endianness size)`: its unsigned integers of `size` bytes
    /// each.
    #[primitive("bytevector->uint-list", Reads)]
    fn unsigned_list(vm: &mut Context, bytes: Bytes, order: Value, size: usize) -> Result<Value> {
        Layout::new(vm, Unsigned, order, size)?.unpack(vm, bytes)
    }

    /// `(uint-list->bytevector list endianness size)`: a new bytevector of these unsigned integers,
    /// in `size` bytes each.
    #[primitive("uint-list->bytevector", Reads)]
    fn from_unsigned_list(vm: &mut Context, list: Value, order: Value, size: usize) -> Result<Bytes> {
        Layout::new(vm, Unsigned, order, size)?.pack(vm, list)
    }

    /// `(bytevector-sint-ref bytevector k endianness size)`: the signed integer of `size` bytes at
    /// index `k`.
    #[primitive("bytevector-sint-ref", Reads)]
    fn signed_ref(vm: &mut Context, bytes: Bytes, index: usize, order: Value, size: usize) -> Result<Value> {
        Layout::new(vm, Signed, order, size)?.load(vm, bytes, index)
    }

    /// `(bytevector-sint-set! bytevector k n endianness size)`: changes the signed integer of
    /// `size` bytes at index `k`.
    #[primitive("bytevector-sint-set!", Writes)]
    fn signed_set(vm: &mut Context, bytes: Bytes, index: usize, n: Value, order: Value, size: usize) -> Result<()> {
        Layout::new(vm, Signed, order, size)?.store(vm, bytes, index, n)
    }

    /// `(bytevector->sint-list bytevector endianness size)`: its signed integers of `size` bytes
    /// each.
    #[primitive("bytevector->sint-list", Reads)]
    fn signed_list(vm: &mut Context, bytes: Bytes, order: Value, size: usize) -> Result<Value> {
        Layout::new(vm, Signed, order, size)?.unpack(vm, bytes)
    }

    /// `(sint-list->bytevector list endianness size)`: a new bytevector of these signed integers,
    /// in `size` bytes each.
    #[primitive("sint-list->bytevector", Reads)]
    fn from_signed_list(vm: &mut Context, list: Value, order: Value, size: usize) -> Result<Bytes> {
        Layout::new(vm, Signed, order, size)?.pack(vm, list)
    }

    /// `(bytevector->u8-list bytevector)`: a list of its bytes.
    #[primitive("bytevector->u8-list", Reads)]
    fn byte_list(vm: &mut Context, bytes: Bytes) -> Result<Value> {
        reserve_list(vm, bytes.len())?;
        let items = bytes.as_slice(&vm.heap).iter().map(|&byte| Value::small(byte.into()));
        Ok(vm.heap.list_with_tail(items, Value::NULL))
    }

    /// `(u8-list->bytevector list)`: a new bytevector of these bytes.
    #[primitive("u8-list->bytevector", Reads)]
    fn from_byte_list(vm: &mut Context, list: Value) -> Result<Value> {
        Walk::new(vm, list).finish()?;
        copy_bytes(vm, &items(list).map(u8::check).collect::<Result<Vec<_>>>()?)
    }
}
