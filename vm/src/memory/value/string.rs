//! Strings, with constant-time indexing. A string takes one byte a character while all of them are
//! below U+0100, and four otherwise.

use std::slice;

use super::object::handles;
use super::{Header, Kind, OBJECT_TAG, Value};
use crate::memory::heap::Heap;

handles! {
    Str, as_string, |value| value.object_header().is_some_and(|header| {
        matches!(header.kind(), Kind::NarrowString | Kind::WideString | Kind::WidenedString)
    });
}

/// The characters of a string. A wide string may happen to hold only narrow ones.
#[derive(Clone, Copy, Debug)]
pub enum Chars<'a> {
    /// Latin-1.
    Narrow(&'a [u8]),
    Wide(&'a [char]),
}

pub enum CharsMut<'a> {
    Narrow(&'a mut [u8]),
    Wide(&'a mut [char]),
}

impl Str {
    #[inline(always)]
    fn header(self) -> Header {
        // SAFETY: a string has a header.
        unsafe { *self.0.untagged(OBJECT_TAG).cast() }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.header().length()
    }

    /// Where the characters are, and whether they are narrow.
    #[inline(always)]
    fn body(self) -> (*mut Value, bool) {
        let first = self.0.untagged(OBJECT_TAG).wrapping_add(1);
        match self.header().kind() {
            Kind::NarrowString => (first, true),
            Kind::WideString => (first, false),
            // SAFETY: the first word of a widened string is a wide string of the same length.
            _ => (unsafe { (*first).untagged(OBJECT_TAG).add(1) }, false),
        }
    }

    #[inline(always)]
    pub fn chars(self, _: &Heap) -> Chars<'_> {
        // SAFETY: while the heap is borrowed, the characters neither move nor change.
        unsafe {
            match self.body() {
                (first, true) => Chars::Narrow(slice::from_raw_parts(first.cast(), self.len())),
                (first, false) => Chars::Wide(slice::from_raw_parts(first.cast(), self.len())),
            }
        }
    }

    #[inline(always)]
    pub fn chars_mut(self, _: &mut Heap) -> CharsMut<'_> {
        let length = self.len();
        // SAFETY: while the heap is borrowed mutably, no other slice of it exists.
        unsafe {
            match self.body() {
                (first, true) => CharsMut::Narrow(slice::from_raw_parts_mut(first.cast(), length)),
                (first, false) => CharsMut::Wide(slice::from_raw_parts_mut(first.cast(), length)),
            }
        }
    }

    /// Makes room for any character, without changing the string's identity.
    pub fn widen(self, heap: &mut Heap) {
        let Chars::Narrow(narrow @ [_, ..]) = self.chars(heap) else { return };
        let wide = heap.wide_string(narrow.len(), narrow.iter().map(|&byte| char::from(byte)));
        let object = self.0.untagged(OBJECT_TAG);
        // SAFETY: the string is not empty, so it has a word after its header. That word is cleared
        // first, since the write barrier reads it as a value.
        unsafe {
            *object.cast() = self.header().with_kind(Kind::WidenedString);
            *object.add(1) = Value::ZERO;
            heap.store(super::Field::at(object.add(1)), wide.0);
        }
    }

    /// Panics if the index is out of range.
    #[inline]
    pub fn set(self, heap: &mut Heap, index: usize, character: char) {
        if u8::try_from(character).is_err() {
            self.widen(heap);
        }
        match self.chars_mut(heap) {
            CharsMut::Narrow(bytes) => bytes[index] = character as u8,
            CharsMut::Wide(chars) => chars[index] = character,
        }
    }

    pub fn text(self, heap: &Heap) -> String {
        self.chars(heap).iter().collect()
    }
}

impl<'a> Chars<'a> {
    #[inline(always)]
    pub fn len(self) -> usize {
        match self {
            Chars::Narrow(bytes) => bytes.len(),
            Chars::Wide(chars) => chars.len(),
        }
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Option<char> {
        match self {
            Chars::Narrow(bytes) => bytes.get(index).map(|&byte| char::from(byte)),
            Chars::Wide(chars) => chars.get(index).copied(),
        }
    }

    /// Panics if the range is out of bounds.
    #[inline]
    pub fn slice(self, range: std::ops::Range<usize>) -> Chars<'a> {
        match self {
            Chars::Narrow(bytes) => Chars::Narrow(&bytes[range]),
            Chars::Wide(chars) => Chars::Wide(&chars[range]),
        }
    }

    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator + Clone + 'a {
        (0..self.len()).map(move |index| self.get(index).unwrap_or_default())
    }
}

impl Value {
    /// The characters of a string that takes one byte for each.
    #[inline(always)]
    pub fn as_narrow_string(self, _: &mut Heap) -> Option<&mut [u8]> {
        let header = self.object_header().filter(|header| header.is(Kind::NarrowString))?;
        let first = self.untagged(OBJECT_TAG).wrapping_add(1).cast();
        // SAFETY: while the heap is borrowed mutably, no other slice of it exists.
        Some(unsafe { std::slice::from_raw_parts_mut(first, header.length()) })
    }
}
