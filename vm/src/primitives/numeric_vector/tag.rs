//! The twelve types of element, and how a number of each is stored.

use microlisp_datum::number::{ElementType, Number, NumberRef, Real, RealRef};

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

/// In the order of `ElementType::ALL`, which after its first is that of `Element`.
const TAGS: [Tag; 12] = {
    use Tag::Of;
    [
        Tag::U8,
        Of(S8),
        Of(U16),
        Of(S16),
        Of(U32),
        Of(S32),
        Of(U64),
        Of(S64),
        Of(F32),
        Of(F64),
        Of(C64),
        Of(C128),
    ]
};

impl From<ElementType> for Tag {
    fn from(element: ElementType) -> Tag {
        TAGS.into_iter().find(|tag| tag.element_type() == element).expect("every type has a tag")
    }
}

impl Tag {
    fn element_type(self) -> ElementType {
        match self {
            Tag::U8 => ElementType::ALL[0],
            Tag::Of(element) => ElementType::ALL[element as usize + 1],
        }
    }

    pub fn name(self) -> &'static str {
        self.element_type().name()
    }

    /// In bytes.
    #[inline]
    pub fn size(self) -> usize {
        match self {
            Tag::U8 => 1,
            Tag::Of(element) => element.size(),
        }
    }

    fn storable(self, heap: &Heap, value: Value) -> Option<NumberRef<'_>> {
        number::view(heap, value).filter(|&z| self.element_type().can_store(z))
    }

    pub fn can_store(self, heap: &Heap, value: Value) -> bool {
        self.storable(heap, value).is_some()
    }

    /// Whether the value is an element as it stands, without being made inexact.
    pub fn includes(self, heap: &Heap, value: Value) -> bool {
        self.storable(heap, value).is_some_and(|z| z.is_exact() == self.element_type().is_exact())
    }

    pub fn encode(self, heap: &Heap, value: Value) -> Result<Encoded> {
        let Some(z) = self.storable(heap, value) else {
            return Err(Fault::wrong_type(&self.element_type().expected(), value));
        };
        let integer = || match z.re {
            RealRef::Small(n) => n as u64,
            big => i128::try_from(&*big.integer()).unwrap_or_default() as u64,
        };
        let parts = || [z.re.to_f64(), z.im.to_f64()];
        Ok(match self {
            Tag::U8 | Tag::Of(S8) => padded([(integer() as u8).to_ne_bytes()]),
            Tag::Of(U16 | S16) => padded([(integer() as u16).to_ne_bytes()]),
            Tag::Of(U32 | S32) => padded([(integer() as u32).to_ne_bytes()]),
            Tag::Of(U64 | S64) => padded([integer().to_ne_bytes()]),
            Tag::Of(F32 | C64) => padded(parts().map(|x| (x as f32).to_ne_bytes())),
            Tag::Of(F64 | C128) => padded(parts().map(f64::to_ne_bytes)),
        })
    }

    /// The element that `bytes` start with. A complex one whose imaginary part is 0.0 is given as a
    /// real, so that a real that is stored comes back the same.
    pub fn decode(self, bytes: &[u8]) -> Number {
        let integer = |n: i128| match i64::try_from(n) {
            Ok(n) => Number::Real(Real::Small(n)),
            Err(_) => Number::Real(Real::Big(n.into())),
        };
        let complex = |re: f64, im: f64| match im.to_bits() {
            0 => Number::Real(Real::Float(re)),
            _ => Number::rectangular(Real::Float(re), Real::Float(im)),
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
            Tag::Of(F32) => complex(single(0), 0.0),
            Tag::Of(F64) => complex(double(0), 0.0),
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
