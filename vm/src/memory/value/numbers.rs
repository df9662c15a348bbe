//! Numeric vectors, whose elements are stored untagged, in native byte order.

use std::slice;

use super::object::handles;
use super::{Header, Kind, OBJECT_TAG, Value};
use crate::memory::heap::{Heap, WORD};

/// What a numeric vector holds. One of unsigned bytes is a bytevector.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u64)]
#[rustfmt::skip]
pub enum Element { S8, U16, S16, U32, S32, U64, S64, F32, F64, C64, C128 }

impl Element {
    /// In bytes.
    #[inline(always)]
    pub const fn size(self) -> usize {
        match self {
            Element::S8 => 1,
            Element::U16 | Element::S16 => 2,
            Element::U32 | Element::S32 | Element::F32 => 4,
            Element::U64 | Element::S64 | Element::F64 | Element::C64 => 8,
            Element::C128 => 16,
        }
    }
}

handles! {
    /// A numeric vector.
    Numbers, as_numbers, |value| value.is_object(Kind::Numbers);
}

impl Numbers {
    #[inline(always)]
    pub fn element(self) -> Element {
        // SAFETY: `Heap::make_numbers` wrote this word, and no slice includes it.
        unsafe { *self.0.untagged(OBJECT_TAG).add(1).cast() }
    }

    /// The number of elements.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.bytes().1 / self.element().size()
    }

    #[inline(always)]
    fn bytes(self) -> (*mut u8, usize) {
        let object = self.0.untagged(OBJECT_TAG);
        // SAFETY: the object has a header.
        let length = unsafe { *object.cast::<Header>() }.length() - WORD;
        (object.wrapping_add(2).cast(), length)
    }

    /// The bytes of the elements.
    #[inline(always)]
    pub fn as_slice(self, _: &Heap) -> &[u8] {
        let (first, length) = self.bytes();
        // SAFETY: while the heap is borrowed, the bytes neither move nor change.
        unsafe { slice::from_raw_parts(first, length) }
    }

    #[inline(always)]
    pub fn as_mut_slice(self, _: &mut Heap) -> &mut [u8] {
        let (first, length) = self.bytes();
        // SAFETY: while the heap is borrowed mutably, no other slice of it exists.
        unsafe { slice::from_raw_parts_mut(first, length) }
    }
}
