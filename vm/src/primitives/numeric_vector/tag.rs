//! The twelve types of element, and how a number of each is stored.

use microlisp_datum::number::{FloatComplex, IBig};

use crate::fault::{Fault, Result};
use crate::memory::{Element, Element::*, Heap, Value};
use crate::primitives::number;

/// The type of a numeric vector's elements, as in `f64vector`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tag {
    /// The vector is a bytevector.
    U8,
    Of(Element),
}

/// An element as it is stored, in the first `Tag::size` bytes.
pub type Encoded = [u8; 16];

impl Tag {
    pub fn named(name: &str) -> Option<Tag> {
        let others = [S8, U16, S16, U32, S32, U64, S64, F32, F64, C64, C128].map(Tag::Of);
        others.into_iter().chain([Tag::U8]).find(|tag| tag.name() == name)
    }

    pub fn name(self) -> &'static str {
        const NAMES: [&str; 11] =
            ["s8", "u16", "s16", "u32", "s32", "u64", "s64", "f32", "f64", "c64", "c128"];
        match self {
            Tag::U8 => "u8",
            Tag::Of(element) => NAMES[element as usize],
        }
    }

    /// In bytes.
    #[inline]
    pub fn size(self) -> usize {
        match self {
            Tag::U8 => 1,
            Tag::Of(element) => element.size(),
        }
    }

    /// The least and the greatest element, if they are integers.
    fn limits(self) -> Option<(i128, i128)> {
        let count = || 1 << (8 * self.size());
        match self {
            Tag::U8 | Tag::Of(U16 | U32 | U64) => Some((0, count() - 1)),
            Tag::Of(S8 | S16 | S32 | S64) => Some((-count() / 2, count() / 2 - 1)),
            Tag::Of(F32 | F64 | C64 | C128) => None,
        }
    }

    /// Whether the value is an element as it stands, without being made inexact.
    pub fn includes(self, heap: &Heap, value: Value) -> bool {
        let is_inexact = || number::view(heap, value).is_some_and(|z| !z.is_exact());
        self.try_encode(heap, value).is_some() && (self.limits().is_some() || is_inexact())
    }

    pub fn encode(self, heap: &Heap, value: Value) -> Result<Encoded> {
        self.try_encode(heap, value).ok_or_else(|| match self.limits() {
            Some((least, greatest)) => {
                Fault::wrong_type(&format!("an exact integer from {least} to {greatest}"), value)
            }
            None if matches!(self, Tag::Of(F32 | F64)) => Fault::wrong_type("a real number", value),
            None => Fault::wrong_type("a number", value),
        })
    }

    fn try_encode(self, heap: &Heap, value: Value) -> Option<Encoded> {
        if let Some((least, greatest)) = self.limits() {
            let n = match value.as_fixnum() {
                Some(n) => i128::from(n),
                None => value.as_native::<IBig>(heap)?.try_into().ok()?,
            };
            return (least..=greatest).contains(&n).then(|| match self.size() {
                1 => padded([(n as u8).to_ne_bytes()]),
                2 => padded([(n as u16).to_ne_bytes()]),
                4 => padded([(n as u32).to_ne_bytes()]),
                _ => padded([(n as u64).to_ne_bytes()]),
            });
        }
        let z = number::view(heap, value)?;
        let FloatComplex { re, im } = z.to_floats();
        match self {
            Tag::Of(F32) => z.is_real().then(|| padded([(re as f32).to_ne_bytes()])),
            Tag::Of(F64) => z.is_real().then(|| padded([re.to_ne_bytes()])),
            Tag::Of(C64) => Some(padded([re as f32, im as f32].map(f32::to_ne_bytes))),
            _ => Some(padded([re, im].map(f64::to_ne_bytes))),
        }
    }

    /// The element that `bytes` start with. A complex one whose imaginary part is 0.0 is given as a
    /// real, so that a real that is stored comes back the same.
    pub fn decode(self, heap: &Heap, bytes: &[u8]) -> Value {
        let integer = |n: i128| match i64::try_from(n).ok().and_then(Value::fixnum) {
            Some(fixnum) => fixnum,
            None => heap.native(IBig::from(n)),
        };
        let complex = |re: f64, im: f64| match im.to_bits() {
            0 => heap.float(re),
            _ => heap.native(FloatComplex { re, im }),
        };
        let single = |index| f64::from(f32::from_ne_bytes(part(bytes, index)));
        let double = |index| f64::from_ne_bytes(part(bytes, index));
        match self {
            Tag::U8 => integer(bytes[0].into()),
            Tag::Of(S8) => integer(i8::from_ne_bytes(part(bytes, 0)).into()),
            Tag::Of(U16) => integer(u16::from_ne_bytes(part(bytes, 0)).into()),
            Tag::Of(S16) => integer(i16::from_ne_bytes(part(bytes, 0)).into()),
            Tag::Of(U32) => integer(u32::from_ne_bytes(part(bytes, 0)).into()),
            Tag::Of(S32) => integer(i32::from_ne_bytes(part(bytes, 0)).into()),
            Tag::Of(U64) => integer(u64::from_ne_bytes(part(bytes, 0)).into()),
            Tag::Of(S64) => integer(i64::from_ne_bytes(part(bytes, 0)).into()),
            Tag::Of(F32) => heap.float(single(0)),
            Tag::Of(F64) => heap.float(double(0)),
            Tag::Of(C64) => complex(single(0), single(1)),
            Tag::Of(C128) => complex(double(0), double(1)),
        }
    }
}

fn padded<const SIZE: usize, const COUNT: usize>(parts: [[u8; SIZE]; COUNT]) -> Encoded {
    let mut encoded = Encoded::default();
    encoded[..SIZE * COUNT].copy_from_slice(parts.as_flattened());
    encoded
}

fn part<const SIZE: usize>(bytes: &[u8], index: usize) -> [u8; SIZE] {
    bytes.as_chunks().0[index]
}
