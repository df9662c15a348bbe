//! The intrinsics on numbers that are packed in a bytevector or in a numeric vector.

use super::Builder;
use super::operations::Outcome;
use super::state::Region;
use super::values::{Place, word_offset};
use crate::memory::{Element, OBJECT_TAG, TAG_BITS, WORD};
use crate::native::ir::{Access, Binary, Relation, Test, Type, Var, Width};
use crate::primitives::Intrinsic::{self, *};

#[derive(Clone, Copy)]
struct Format {
    element: Element,
    width: Width,
    /// `None` for a float.
    is_signed: Option<bool>,
}

impl Format {
    fn of(element: Element) -> Option<Format> {
        let (width, is_signed) = match element {
            Element::S8 => (Width::S8, Some(true)),
            Element::U16 => (Width::U16, Some(false)),
            Element::S16 => (Width::S16, Some(true)),
            Element::U32 => (Width::U32, Some(false)),
            Element::S32 => (Width::S32, Some(true)),
            Element::U64 => (Width::Word, Some(false)),
            Element::S64 => (Width::Word, Some(true)),
            Element::F32 => (Width::F32, None),
            Element::F64 => (Width::F64, None),
            Element::C64 | Element::C128 => return None,
        };
        Some(Format { element, width, is_signed })
    }

    fn size(self) -> i64 {
        self.element.size() as i64
    }
}

impl Builder<'_> {
    pub fn on_packed(&mut self, intrinsic: Intrinsic, operands: &[Var]) -> Option<Outcome> {
        let format = Format::of(intrinsic.element()?)?;
        let is_swapped = matches!(intrinsic, SwappedRef(_) | SwappedSet(_));
        let place = match (intrinsic, operands) {
            _ if is_swapped && format.is_signed.is_none() => return None,
            (NumbersLength(_), &[numbers]) => {
                let length = self.numbers_length(numbers, format);
                return Some(Outcome::Value(self.tag_fixnum(length)));
            }
            (NumbersRef(_), &[numbers, index]) | (NumbersSet(_), &[numbers, index, _]) => {
                self.in_numbers(numbers, index, format)
            }
            (NativeRef(_) | SwappedRef(_), &[bytes, index])
            | (NativeSet(_) | SwappedSet(_), &[bytes, index, _]) => {
                self.in_bytes(bytes, index, format)
            }
            _ => return None,
        };
        Some(match operands.get(2) {
            None => Outcome::Value(self.unpack(place, format, is_swapped)),
            Some(&number) => {
                self.pack(place, number, format, is_swapped);
                Outcome::Done
            }
        })
    }

    fn numbers_length(&mut self, numbers: Var, format: Format) -> Var {
        self.require_type(numbers, Type::NUMBERS);
        let element = self.integer(format.element as i64);
        self.require(self.test(Test::HasWord(word_offset(OBJECT_TAG, 1)), numbers, element));
        let length = self.length(numbers, OBJECT_TAG);
        let bytes = self.with(Binary::Subtract, length, WORD as i64);
        self.with(Binary::ShiftRight, bytes, format.size().ilog2().into())
    }

    fn in_numbers(&mut self, numbers: Var, index: Var, format: Format) -> Place {
        let length = self.numbers_length(numbers, format);
        self.require_type(index, Type::FIXNUM);
        let index = self.untag_fixnum(index);
        self.require(self.compare(Relation::Below, index, length));
        let (offset, scale) = (word_offset(OBJECT_TAG, 2), format.size() as u8);
        let access = Access { width: format.width, offset, scale };
        Place { object: numbers, index: Some(index), access, region: Region::Bytes }
    }

    fn in_bytes(&mut self, bytes: Var, index: Var, format: Format) -> Place {
        let mut place = self.unit(bytes, Type::BYTES, index, Width::U8);
        let misalignment = self.integer((format.size() - 1) << TAG_BITS);
        self.require(self.test(Test::Disjoint, index, misalignment));
        let (start, bound) = (self.untag_fixnum(index), self.bound(bytes, OBJECT_TAG));
        let end = self.with(Binary::Add, start, format.size());
        self.require(self.compare(Relation::AtMost, end, bound));
        place.access.width = format.width;
        place
    }

    /// The low bytes of an integer in the other order, and extended as the format says.
    fn swapped(&mut self, integer: Var, format: Format) -> Var {
        let reversed = self.with(Binary::SwapBytes, integer, 0);
        let is_signed = format.is_signed == Some(true);
        let shift = if is_signed { Binary::ShiftRight } else { Binary::ShiftRightUnsigned };
        self.with(shift, reversed, 64 - 8 * format.size())
    }

    fn unpack(&mut self, place: Place, format: Format, is_swapped: bool) -> Var {
        let number = self.load(place);
        let Some(is_signed) = format.is_signed else { return number };
        let integer = if is_swapped { self.swapped(number, format) } else { number };
        if format.width != Width::Word {
            return self.tag_fixnum(integer);
        }
        if !is_signed {
            let is_huge = self.compare_with(Relation::Less, integer, 0);
            self.require(!is_huge);
        }
        let one = self.integer(1 << TAG_BITS);
        self.checked(Binary::Multiply, integer, one)
    }

    fn pack(&mut self, place: Place, number: Var, format: Format, is_swapped: bool) {
        let Some(is_signed) = format.is_signed else {
            let float = self.untagged(number);
            return self.store_plain(place, float);
        };
        self.require_type(number, Type::FIXNUM);
        let integer = self.untag_fixnum(number);
        // Every fixnum lies within 62 bits.
        let range = 1 << (8 * format.size()).min(62);
        let biased = self.with(Binary::Add, integer, if is_signed { range / 2 } else { 0 });
        let fits = self.compare_with(Relation::Below, biased, range);
        self.require(fits);
        let stored = if is_swapped { self.swapped(integer, format) } else { integer };
        self.store_plain(place, stored);
    }
}
