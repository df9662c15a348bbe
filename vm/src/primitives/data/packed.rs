//! Numbers of fixed sizes, packed in bytevectors.
//!
//! An accessor that takes an endianness is Scheme, which picks `%little:NAME` or `%big:NAME`. So a
//! constant endianness costs nothing, and each primitive can have a fast path.

use std::ops::Range;

use crate::fault::{Fault, Result};
use crate::memory::{Bytes, Element, Heap, Value};
use crate::primitives::marks::Intrinsic;
use crate::primitives::number::{afford_copying, from_wide_integer, real, view};
use crate::primitives::{Context, primitives};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Endianness {
    Little,
    Big,
}

impl Endianness {
    const NATIVE: Endianness = if cfg!(target_endian = "big") { Self::Big } else { Self::Little };

    pub fn check(vm: &Context, value: Value) -> Result<Endianness> {
        match value.as_symbol().map(|symbol| vm.heap.name(symbol)) {
            Some("little") => Ok(Endianness::Little),
            Some("big") => Ok(Endianness::Big),
            _ => Err(Fault::wrong_type("the endianness `little` or `big`", value)),
        }
    }

    /// Turns bytes in this order into little-endian ones, and back.
    #[inline(always)]
    pub fn arrange(self, bytes: &mut [u8]) {
        if self == Endianness::Big {
            bytes.reverse();
        }
    }

    const fn choose(self, native: Intrinsic, swapped: Intrinsic) -> Intrinsic {
        if self as u8 == Endianness::NATIVE as u8 { native } else { swapped }
    }
}

/// The place of `size` bytes at `index`.
#[inline]
pub fn place(bytes: Bytes, index: usize, size: usize) -> Result<Range<usize>> {
    match bytes.len().checked_sub(size) {
        Some(last) if index <= last => Ok(index..index + size),
        Some(last) => Err(Fault::out_of_range(index, last + 1)),
        None => Err(Fault::error(
            format!("{size} bytes are needed, but the length is"),
            &[Value::count(bytes.len())],
        )),
    }
}

fn aligned(index: usize, element: Element) -> Result<usize> {
    let size = element.size();
    let misplaced = || {
        Fault::error(
            format!("the index must be a multiple of {size}, but is"),
            &[Value::count(index)],
        )
    };
    index.is_multiple_of(size).then_some(index).ok_or_else(misplaced)
}

/// The values of an integer element.
fn integers(element: Element) -> Range<i128> {
    let count = 1 << (8 * element.size());
    let is_unsigned = matches!(element, Element::U16 | Element::U32 | Element::U64);
    if is_unsigned { 0..count } else { -count / 2..count / 2 }
}

#[inline(always)]
fn load(
    heap: &Heap,
    bytes: Bytes,
    index: usize,
    element: Element,
    order: Endianness,
) -> Result<Value> {
    let (mut word, size) = ([0; 8], element.size());
    word[..size].copy_from_slice(&bytes.as_slice(heap)[place(bytes, index, size)?]);
    order.arrange(&mut word[..size]);
    let bits = u64::from_le_bytes(word);
    Ok(match element {
        Element::F32 => heap.float(f32::from_bits(bits as u32).into()),
        Element::F64 => heap.float(f64::from_bits(bits)),
        _ if integers(element).contains(&bits.into()) => from_wide_integer(heap, bits.into()),
        _ => from_wide_integer(heap, i128::from(bits) - (1 << (8 * size))),
    })
}

#[inline(always)]
fn bits_of(vm: &Context, value: Value, element: Element) -> Result<u64> {
    if let Element::F32 | Element::F64 = element {
        let x = real(vm, value)?;
        let x = afford_copying(vm, x).map(|()| x.to_f64())?;
        return Ok(if element == Element::F32 { (x as f32).to_bits().into() } else { x.to_bits() });
    }
    let integer = view(&vm.heap, value).and_then(|z| z.as_real()).filter(|x| x.is_exact_integer());
    let range = integers(element);
    match integer.and_then(|n| i128::try_from(&*n.integer()).ok()) {
        Some(n) if range.contains(&n) => Ok(n as u64),
        _ => Err(Fault::wrong_type(
            &format!("an exact integer from {} to {}", range.start, range.end - 1),
            value,
        )),
    }
}

#[inline(always)]
fn store(
    vm: &mut Context,
    bytes: Bytes,
    index: usize,
    value: Value,
    element: Element,
    order: Endianness,
) -> Result<()> {
    let place = place(bytes, index, element.size())?;
    let word = &mut bits_of(vm, value, element)?.to_le_bytes()[..element.size()];
    order.arrange(word);
    bytes.as_mut_slice(&mut vm.heap)[place].copy_from_slice(word);
    Ok(())
}

/// Declares a module with the six primitives of each element.
macro_rules! accessors {
    ($($module:ident $name:literal $element:ident $what:literal;)*) => {$(
        mod $module {
            use super::Endianness::{Big, Little};
            use super::*;

            const ELEMENT: Element = Element::$element;

            primitives! {
                #[doc = concat!(" `(bytevector-", $name, "-native-ref bytevector k)`: ", $what, " at index `k`,")]
                /// a multiple of its size, in the machine's byte order.
                #[primitive(concat!("bytevector-", $name, "-native-ref"), Reads,
                    intrinsic = NativeRef(ELEMENT))]
                fn native_ref(vm: &mut Context, bytes: Bytes, index: usize) -> Result<Value> {
                    load(&vm.heap, bytes, aligned(index, ELEMENT)?, ELEMENT, Endianness::NATIVE)
                }

                #[doc = concat!(" `(bytevector-", $name, "-native-set! bytevector k n)`: changes ", $what)]
                /// at index `k`, a multiple of its size, in the machine's byte order.
                #[primitive(concat!("bytevector-", $name, "-native-set!"), Writes,
                    intrinsic = NativeSet(ELEMENT))]
                fn native_set(vm: &mut Context, bytes: Bytes, index: usize, value: Value) -> Result<()> {
                    store(vm, bytes, aligned(index, ELEMENT)?, value, ELEMENT, Endianness::NATIVE)
                }

                #[primitive(concat!("%little:bytevector-", $name, "-ref"), Reads,
                    intrinsic = Little.choose(NativeRef(ELEMENT), SwappedRef(ELEMENT)))]
                fn little_ref(vm: &mut Context, bytes: Bytes, index: usize) -> Result<Value> {
                    load(&vm.heap, bytes, index, ELEMENT, Little)
                }

                #[primitive(concat!("%big:bytevector-", $name, "-ref"), Reads,
                    intrinsic = Big.choose(NativeRef(ELEMENT), SwappedRef(ELEMENT)))]
                fn big_ref(vm: &mut Context, bytes: Bytes, index: usize) -> Result<Value> {
                    load(&vm.heap, bytes, index, ELEMENT, Big)
                }

                #[primitive(concat!("%little:bytevector-", $name, "-set!"), Writes,
                    intrinsic = Little.choose(NativeSet(ELEMENT), SwappedSet(ELEMENT)))]
                fn little_set(vm: &mut Context, bytes: Bytes, index: usize, value: Value) -> Result<()> {
                    store(vm, bytes, index, value, ELEMENT, Little)
                }

                #[primitive(concat!("%big:bytevector-", $name, "-set!"), Writes,
                    intrinsic = Big.choose(NativeSet(ELEMENT), SwappedSet(ELEMENT)))]
                fn big_set(vm: &mut Context, bytes: Bytes, index: usize, value: Value) -> Result<()> {
                    store(vm, bytes, index, value, ELEMENT, Big)
                }
            }
        })*

        pub static TABLES: &[&[crate::primitives::Primitive]] =
            &[PRIMITIVES, $($module::PRIMITIVES),*];
    };
}

accessors! {
    unsigned_16 "u16" U16 "the unsigned 16-bit integer";
    signed_16 "s16" S16 "the signed 16-bit integer";
    unsigned_32 "u32" U32 "the unsigned 32-bit integer";
    signed_32 "s32" S32 "the signed 32-bit integer";
    unsigned_64 "u64" U64 "the unsigned 64-bit integer";
    signed_64 "s64" S64 "the signed 64-bit integer";
    single "ieee-single" F32 "the 32-bit float";
    double "ieee-double" F64 "the 64-bit float";
}

primitives! {
    /// `(native-endianness)`: the machine's byte order, `little` or `big`.
    #[primitive("native-endianness", Total)]
    fn native_endianness(vm: &mut Context) -> Value {
        vm.heap.intern(if Endianness::NATIVE == Endianness::Big { "big" } else { "little" }).into()
    }

    /// `(bytevector-s8-ref bytevector k)`: the byte at index `k`, from -128 to 127.
    #[primitive("bytevector-s8-ref", Reads, intrinsic = NativeRef(S8))]
    fn signed_byte_ref(vm: &mut Context, bytes: Bytes, index: usize) -> Result<Value> {
        load(&vm.heap, bytes, index, Element::S8, Endianness::NATIVE)
    }

    /// `(bytevector-s8-set! bytevector k n)`: stores `n`, from -128 to 127, at index `k`.
    #[primitive("bytevector-s8-set!", Writes, intrinsic = NativeSet(S8))]
    fn signed_byte_set(vm: &mut Context, bytes: Bytes, index: usize, value: Value) -> Result<()> {
        store(vm, bytes, index, value, Element::S8, Endianness::NATIVE)
    }
}
