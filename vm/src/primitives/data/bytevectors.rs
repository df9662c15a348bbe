//! Bytevectors.

use super::range::{PIECE, pieces, range};
use crate::fault::{Fault, Result};
use crate::memory::{Bytes, Str, Value};
use crate::primitives::text::{decode, encode, reserve_bytes};
use crate::primitives::{Context, Operand, primitives};

/// A new bytevector with these contents.
pub fn copy_bytes(vm: &Context, bytes: &[u8]) -> Result<Value> {
    reserve_bytes(vm, bytes.len())?;
    Ok(vm.heap.bytes(bytes))
}

pub fn select_bytes(
    vm: &Context,
    bytes: Bytes,
    start: Option<usize>,
    end: Option<usize>,
) -> Result<&[u8]> {
    Ok(&bytes.as_slice(&vm.heap)[range(start, end, bytes.len())?])
}

/// A byte, signed or not.
struct Fill(u8);

impl Operand for Fill {
    const EXPECTED: &'static str = "an exact integer from -128 to 255";

    fn from_value(value: Value) -> Option<Fill> {
        value.as_fixnum().filter(|byte| (-128..=255).contains(byte)).map(|byte| Fill(byte as u8))
    }
}

primitives! {
    /// `(bytevector? obj)`: whether `obj` is a bytevector.
    #[primitive("bytevector?", Total)]
    fn is_bytevector(_: &mut Context, value: Value) -> bool {
        value.as_bytes().is_some()
    }

    /// `(make-bytevector k [byte])`: a new bytevector of `k` bytes, each of them `byte` or 0.
    #[primitive("make-bytevector", Reads)]
    fn make_bytevector(vm: &mut Context, length: usize, fill: Option<Fill>) -> Result<Bytes> {
        reserve_bytes(vm, length)?;
        Ok(vm.heap.make_bytes(length, fill.map_or(0, |fill| fill.0))?)
    }

    /// `(bytevector byte ...)`: a new bytevector of its operands.
    #[primitive("bytevector", Reads)]
    fn bytevector(vm: &mut Context, items: &[Value]) -> Result<Bytes> {
        let bytes = make_bytevector(vm, items.len(), None)?;
        for (byte, &item) in bytes.as_mut_slice(&mut vm.heap).iter_mut().zip(items) {
            *byte = u8::check(item)?;
        }
        Ok(bytes)
    }

    /// `(bytevector-length bytevector)`: the number of its bytes.
    #[primitive("bytevector-length", Reads, intrinsic = BytesLength)]
    fn bytevector_length(_: &mut Context, bytes: Bytes) -> usize {
        bytes.len()
    }

    /// `(bytevector-u8-ref bytevector k)`: the byte at index `k`.
    #[primitive("bytevector-u8-ref", Reads, intrinsic = BytesRef)]
    fn byte_ref(vm: &mut Context, bytes: Bytes, index: usize) -> Result<u8> {
        let byte = bytes.as_slice(&vm.heap).get(index);
        byte.copied().ok_or_else(|| Fault::out_of_range(index, bytes.len()))
    }

    /// `(bytevector-u8-set! bytevector k byte)`: changes the byte at index `k`.
    #[primitive("bytevector-u8-set!", Writes, intrinsic = BytesSet)]
    fn byte_set(vm: &mut Context, bytes: Bytes, index: usize, byte: u8) -> Result<()> {
        let slot = bytes.as_mut_slice(&mut vm.heap).get_mut(index);
        slot.map(|slot| *slot = byte).ok_or_else(|| Fault::out_of_range(index, bytes.len()))
    }

    /// `(bytevector-copy bytevector [start [end]])`: a new bytevector with the same bytes.
    #[primitive("bytevector-copy", Reads)]
    fn bytevector_copy(vm: &mut Context, bytes: Bytes, start: Option<usize>, end: Option<usize>) -> Result<Value> {
        copy_bytes(vm, select_bytes(vm, bytes, start, end)?)
    }

    /// `(bytevector-copy! to at from [start [end]])`: copies bytes of `from` into `to`, from index
    /// `at` on. The two may overlap.
    #[primitive("bytevector-copy!", Writes)]
    pub fn bytevector_copy_into(vm: &mut Context, to: Bytes, at: usize, from: Bytes, start: Option<usize>, end: Option<usize>) -> Result<()> {
        let mut held = [0; PIECE];
        for (source, destination) in pieces(range(start, end, from.len())?, at, to.len())? {
            vm.meter.charge(source.len() / 32)?;
            let held = &mut held[..source.len()];
            held.copy_from_slice(&from.as_slice(&vm.heap)[source]);
            to.as_mut_slice(&mut vm.heap)[destination].copy_from_slice(held);
        }
        Ok(())
    }

    /// `(bytevector-copy! from start to at count)`: copies `count` bytes of `from` into `to`, from
    /// index `at` on. The two may overlap.
    #[primitive("%r6rs:bytevector-copy!", Writes)]
    fn copy_counted(vm: &mut Context, from: Bytes, start: usize, to: Bytes, at: usize, count: usize) -> Result<()> {
        bytevector_copy_into(vm, to, at, from, Some(start), Some(start.saturating_add(count)))
    }

    /// `(bytevector-fill! bytevector byte [start [end]])`: stores `byte` at each index.
    #[primitive("bytevector-fill!", Writes)]
    fn bytevector_fill(vm: &mut Context, bytes: Bytes, fill: Fill, start: Option<usize>, end: Option<usize>) -> Result<()> {
        let part = range(start, end, bytes.len())?;
        vm.meter.charge(part.len() / 32)?;
        bytes.as_mut_slice(&mut vm.heap)[part].fill(fill.0);
        Ok(())
    }

    /// `(bytevector=? bytevector1 bytevector2)`: whether they have the same bytes.
    #[primitive("bytevector=?", Reads)]
    fn same_bytes(vm: &mut Context, left: Bytes, right: Bytes) -> Result<bool> {
        vm.meter.charge(left.len().min(right.len()) / 32)?;
        Ok(left.as_slice(&vm.heap) == right.as_slice(&vm.heap))
    }

    /// `(bytevector-append bytevector ...)`: a new bytevector of all their bytes in order.
    #[primitive("bytevector-append", Reads)]
    fn bytevector_append(vm: &mut Context, parts: &[Value]) -> Result<Bytes> {
        let add = |sum: usize, &part| Bytes::check(part).map(|part| sum.saturating_add(part.len()));
        let whole = make_bytevector(vm, parts.iter().try_fold(0, add)?, None)?;
        let mut at = 0;
        for part in parts.iter().filter_map(|part| part.as_bytes()) {
            bytevector_copy_into(vm, whole, at, part, None, None)?;
            at += part.len();
        }
        Ok(whole)
    }

    /// `(utf8->string bytevector [start [end]])`: the string that the bytes encode in UTF-8.
    #[primitive("utf8->string", Reads)]
    fn utf8_to_string(vm: &mut Context, bytes: Bytes, start: Option<usize>, end: Option<usize>) -> Result<Value> {
        let bytes = select_bytes(vm, bytes, start, end)?;
        if let Err(error) = str::from_utf8(bytes) {
            vm.meter.charge(error.valid_up_to() / 32)?;
            let index = Value::count(start.unwrap_or(0) + error.valid_up_to());
            return Err(Fault::error("the bytes are not valid UTF-8 at index", &[index]));
        }
        decode(vm, bytes)
    }

    /// `(string->utf8 string [start [end]])`: a new bytevector of its characters in UTF-8.
    #[primitive("string->utf8", Reads)]
    fn string_to_utf8(vm: &mut Context, string: Str, start: Option<usize>, end: Option<usize>) -> Result<Value> {
        let characters = string.chars(&vm.heap).slice(range(start, end, string.len())?);
        copy_bytes(vm, encode(vm, characters)?.as_bytes())
    }
}
