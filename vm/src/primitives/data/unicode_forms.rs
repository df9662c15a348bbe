//! R6RS's conversions between strings and bytevectors. What cannot be decoded becomes U+FFFD.

use std::char::REPLACEMENT_CHARACTER;

use super::bytevectors::copy_bytes;
use super::packed::Endianness;
use crate::fault::Result;
use crate::memory::{Bytes, Str, Value};
use crate::primitives::text::{decode, reserve_bytes};
use crate::primitives::{Context, primitives};

const BYTE_ORDER_MARK: u32 = 0xfeff;

fn order_or_big(vm: &Context, order: Option<Value>) -> Result<Endianness> {
    order.map_or(Ok(Endianness::Big), |order| Endianness::check(vm, order))
}

/// A bytevector of the code units, in `SIZE` bytes each.
fn encoded<const SIZE: usize>(
    vm: &Context,
    units: impl Iterator<Item = u32> + Clone,
    order: Option<Value>,
) -> Result<Value> {
    let order = order_or_big(vm, order)?;
    reserve_bytes(vm, units.clone().count().saturating_mul(2 * SIZE))?;
    let mut bytes = Vec::new();
    for unit in units {
        let unit = &mut unit.to_le_bytes()[..SIZE];
        order.arrange(unit);
        bytes.extend_from_slice(unit);
    }
    copy_bytes(vm, &bytes)
}

fn unit<const SIZE: usize>(bytes: &[u8; SIZE], order: Endianness) -> u32 {
    let mut word = [0; 4];
    word[..SIZE].copy_from_slice(bytes);
    order.arrange(&mut word[..SIZE]);
    u32::from_le_bytes(word)
}

/// A string of what `characters` makes of the code units. A byte order mark overrides `order`, and
/// is dropped, unless `order` is mandatory.
fn decoded<const SIZE: usize>(
    vm: &Context,
    (bytes, order, mandatory): (Bytes, Option<Value>, Option<Value>),
    characters: fn(&mut dyn Iterator<Item = u32>) -> String,
) -> Result<Value> {
    let mut order = order_or_big(vm, order)?;
    reserve_bytes(vm, bytes.len().saturating_mul(4))?;
    let (mut units, left_over) = bytes.as_slice(&vm.heap).as_chunks::<SIZE>();
    if let ([first, rest @ ..], false) = (units, mandatory.is_some_and(Value::is_true)) {
        let is_marked = |&order: &Endianness| unit(first, order) == BYTE_ORDER_MARK;
        if let Some(marked) = [Endianness::Big, Endianness::Little].into_iter().find(is_marked) {
            (order, units) = (marked, rest);
        }
    }
    let mut text = characters(&mut units.iter().map(|bytes| unit(bytes, order)));
    text.extend(left_over.first().map(|_| REPLACEMENT_CHARACTER));
    decode(vm, text.as_bytes())
}

primitives! {
    /// `(utf8->string bytevector)`: the string that it encodes in UTF-8, with U+FFFD for what is
    /// not valid.
    #[primitive("%r6rs:utf8->string", Reads)]
    fn from_utf8(vm: &mut Context, bytes: Bytes) -> Result<Value> {
        decode(vm, bytes.as_slice(&vm.heap))
    }

    /// `(string->utf16 string [endianness])`: its characters in UTF-16, by default big-endian.
    #[primitive("string->utf16", Reads)]
    fn to_utf16(vm: &mut Context, string: Str, order: Option<Value>) -> Result<Value> {
        let units = string.chars(&vm.heap).iter().flat_map(|character| {
            let mut pair = [0; 2];
            let length = character.encode_utf16(&mut pair).len();
            pair.into_iter().take(length).map(u32::from)
        });
        encoded::<2>(vm, units, order)
    }

    /// `(string->utf32 string [endianness])`: its characters in UTF-32, by default big-endian.
    #[primitive("string->utf32", Reads)]
    fn to_utf32(vm: &mut Context, string: Str, order: Option<Value>) -> Result<Value> {
        encoded::<4>(vm, string.chars(&vm.heap).iter().map(u32::from), order)
    }

    /// `(utf16->string bytevector [endianness [mandatory?]])`: the string that it encodes in UTF-16.
    /// A byte order mark overrides `endianness`, unless that is mandatory.
    #[primitive("utf16->string", Reads)]
    fn from_utf16(vm: &mut Context, bytes: Bytes, order: Option<Value>, mandatory: Option<Value>) -> Result<Value> {
        decoded::<2>(vm, (bytes, order, mandatory), |units| {
            let characters = char::decode_utf16(units.map(|unit| unit as u16));
            characters.map(|character| character.unwrap_or(REPLACEMENT_CHARACTER)).collect()
        })
    }

    /// `(utf32->string bytevector [endianness [mandatory?]])`: as `utf16->string`, for UTF-32.
    #[primitive("utf32->string", Reads)]
    fn from_utf32(vm: &mut Context, bytes: Bytes, order: Option<Value>, mandatory: Option<Value>) -> Result<Value> {
        decoded::<4>(vm, (bytes, order, mandatory), |units| {
            units.map(|unit| char::from_u32(unit).unwrap_or(REPLACEMENT_CHARACTER)).collect()
        })
    }
}
