//! The first word of every object but a pair.
//!
//! From the low end: a byte that no value has, so that a scan of the heap can tell a header from
//! the car of a pair; the kind, with two flags; and the length. A record keeps its type where the
//! length's high bits would be, so that one comparison checks its type and its size.

use super::{
    CLOSURE_TAG, OBJECT_TAG, PAYLOAD_SHIFT, RECORD_TAG, RecordType, Symbol, VECTOR_TAG, Value,
};

const HEADER_BYTE: u8 = 0xf7;
const KIND_MASK: u64 = 0x3f00;
const LARGE: u64 = 0x4000;
const MARKED: u64 = 0x8000;
const LENGTH_SHIFT: u32 = 16;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Kind {
    // The length counts values.
    Vector,
    Record,
    Box,
    Tuple,
    Condition,
    Table,
    /// A key and a datum, which the collector may let go of.
    Ephemeron,
    /// The address of its code, then its captured values.
    Closure,
    /// Frames moved off the stack; only `frames` knows which of their slots are values.
    Segment,
    // The length counts characters.
    /// One byte a character.
    NarrowString,
    /// Four bytes a character.
    WideString,
    /// A narrow string that was given a wide character. Its first word is now a wide string.
    WidenedString,
    // The length counts bytes.
    Bytes,
    /// A word that holds an `Element`, then the elements.
    Numbers,
    Float,
    Native,
}

impl Kind {
    /// The tag of the values that point to objects of this kind.
    #[inline(always)]
    pub const fn tag(self) -> u64 {
        match self {
            Kind::Vector => VECTOR_TAG,
            Kind::Closure => CLOSURE_TAG,
            Kind::Record => RECORD_TAG,
            _ => OBJECT_TAG,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(transparent)]
pub struct Header(u64);

impl Header {
    pub const KIND_MASK: u64 = KIND_MASK;
    pub const LENGTH_SHIFT: u32 = LENGTH_SHIFT;
    /// No object is longer.
    pub const MAX_LENGTH: usize = isize::MAX as usize >> (if usize::BITS > 32 { 20 } else { 4 });

    #[inline(always)]
    pub const fn new(kind: Kind, length: usize) -> Header {
        Header((length as u64) << LENGTH_SHIFT | (kind as u64) << 8 | HEADER_BYTE as u64)
    }

    #[inline(always)]
    pub const fn of_record(of: RecordType) -> Header {
        Header(
            Header::new(Kind::Record, of.fields as usize).0 | (of.name.0 as u64) << PAYLOAD_SHIFT,
        )
    }

    /// The bits of `of_record` if the value is a record type, and otherwise those of no record.
    #[inline(always)]
    pub fn bits_for_type(of: Value) -> u64 {
        let any = RecordType { name: Symbol(0), fields: 0 };
        of.bits() ^ Value::from(any).bits() ^ Header::of_record(any).0
    }

    /// Reads a word that a scan of the heap has reached.
    #[inline(always)]
    pub fn recognise(word: u64) -> Option<Header> {
        (word as u8 == HEADER_BYTE).then_some(Header(word))
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        // SAFETY: `new` put a `Kind` in these bits.
        unsafe { std::mem::transmute(((self.0 & KIND_MASK) >> 8) as u8) }
    }

    #[inline(always)]
    pub fn is(self, kind: Kind) -> bool {
        self.0 & KIND_MASK == (kind as u64) << 8
    }

    /// The length of anything but a record.
    #[inline(always)]
    pub fn length(self) -> usize {
        (self.0 >> LENGTH_SHIFT) as usize
    }

    #[inline(always)]
    pub fn record_type(self) -> RecordType {
        RecordType { name: Symbol((self.0 >> PAYLOAD_SHIFT) as u32), fields: self.length() as u16 }
    }

    /// The size of the object, header included.
    #[inline(always)]
    pub fn words(self) -> usize {
        let kind = self.kind();
        1 + if kind == Kind::Record {
            usize::from(self.record_type().fields)
        } else if kind as u8 <= Kind::Segment as u8 {
            self.length()
        } else if kind == Kind::WideString {
            self.length().div_ceil(2)
        } else {
            self.length().div_ceil(8)
        }
    }

    /// Whether any of the object's words may be a value.
    #[inline(always)]
    pub fn may_hold_values(self) -> bool {
        self.kind() as u8 <= Kind::Segment as u8 || self.is(Kind::WidenedString)
    }

    pub fn with_kind(self, kind: Kind) -> Header {
        Header(self.0 & !KIND_MASK | (kind as u64) << 8)
    }

    /// A large object has a block of its own, and its mark in its header.
    #[inline(always)]
    pub fn is_large(self) -> bool {
        self.0 & LARGE != 0
    }

    pub fn as_large(self) -> Header {
        Header(self.0 | LARGE)
    }

    pub fn is_marked(self) -> bool {
        self.0 & MARKED != 0
    }

    pub fn with_mark(self, marked: bool) -> Header {
        Header(self.0 & !MARKED | if marked { MARKED } else { 0 })
    }
}
