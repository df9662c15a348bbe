//! A value is one 64-bit word, whose low three bits say what it is.
//!
//! | Tag | Meaning |
//! |---|---|
//! | 0 | a 61-bit integer |
//! | 1 | the address of a pair: two values, no header |
//! | 2, 3, 4 | the address of a vector, a closure, a record |
//! | 5 | the address of any other object; its header gives the kind |
//! | 6 | a float, rotated so that three bits of its exponent are the tag |
//! | 7 | another immediate: the low byte says which, the high half holds its payload |
//!
//! **Invariant.** Objects move only at the machine's safe points, and a `Value` that is not in
//! a root is never kept across one. No primitive contains a safe point, and no `Value` leaves this
//! crate. That is why following a value's address is safe.
#![allow(unsafe_code)]

mod field;
mod fixnum;
mod header;
mod native;
mod numbers;
mod object;
mod string;

pub use field::Field;
pub use fixnum::Fixnum;
pub use header::{Header, Kind};
pub use native::{Native, NativeClass};
pub use numbers::{Element, Numbers};
pub use object::{
    Bytes, Closure, Condition, Ephemeron, Fields, Pair, Record, Table, Tuple, Vector,
};
pub use string::{Chars, CharsMut, Str};

pub const TAG_BITS: u32 = 3;
pub const TAG_MASK: u64 = 7;
pub const FIXNUM_TAG: u64 = 0;
pub const PAIR_TAG: u64 = 1;
pub const VECTOR_TAG: u64 = 2;
pub const CLOSURE_TAG: u64 = 3;
pub const RECORD_TAG: u64 = 4;
pub const OBJECT_TAG: u64 = 5;
pub const FLOAT_TAG: u64 = 6;

const CHAR_BYTE: u8 = 0x0f;
const SYMBOL_BYTE: u8 = 0x17;
const RECORD_TYPE_BYTE: u8 = 0x1f;
pub const PAYLOAD_SHIFT: u32 = 32;

/// Added to a float's bits, it gives the float tag to zero, the infinities, NaN, and every
/// magnitude from 2^-63 to 2^65. Other floats are boxed.
pub const FLOAT_BIAS: u64 = (1 + 2 * FLOAT_TAG) << 58;
pub const FLOAT_ROTATION: u32 = 5;

/// Comparing two values with `==` is `eq?`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[cfg_attr(target_pointer_width = "64", repr(transparent))]
#[cfg_attr(not(target_pointer_width = "64"), repr(C, align(8)))]
pub struct Value(u64);

// Objects are aligned as values are, which must leave room for the tag in their addresses. Some
// 32-bit targets align a `u64` to only four bytes.
const _: () = assert!(align_of::<Value>() == 1 << TAG_BITS && size_of::<Value>() == 8);

/// An index into the heap's table of names.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Symbol(pub(crate) u32);

/// A record type is an uninterned symbol, which names it, and a number of fields.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct RecordType {
    pub name: Symbol,
    pub fields: u16,
}

/// A value, taken apart for `match`.
#[derive(Clone, Copy)]
pub enum View {
    Fixnum(i64),
    Float(f64),
    Boolean(bool),
    Null,
    Unspecified,
    Eof,
    Char(char),
    Symbol(Symbol),
    Pair(Pair),
    Vector(Vector),
    String(Str),
    Bytes(Bytes),
    Numbers(Numbers),
    Procedure(Closure),
    Record(Record),
    RecordType(RecordType),
    Tuple(Tuple),
    Condition(Condition),
    Table(Table),
    /// A Rust value, such as a bignum or a port, with its `Native::NAME`; or an ephemeron.
    Native(&'static str),
    /// What well-formed programs never see: boxes, stack segments and markers.
    Internal,
}

impl Value {
    pub const FALSE: Value = Value(0x007);
    pub const TRUE: Value = Value(0x107);
    pub const NULL: Value = Value(0x207);
    pub const UNSPECIFIED: Value = Value(0x307);
    pub const EOF: Value = Value(0x407);
    /// Fills a global that has no value yet.
    pub const UNDEFINED: Value = Value(0x507);
    /// Fills a `letrec` variable that has no value yet.
    pub const UNASSIGNED: Value = Value(0x607);
    pub const ZERO: Value = Value(0);

    pub const FIXNUM_MIN: i64 = i64::MIN >> TAG_BITS;
    pub const FIXNUM_MAX: i64 = i64::MAX >> TAG_BITS;

    /// # Safety
    /// If the bits have a pointer tag, they are the address of a live object of that kind.
    #[inline(always)]
    pub const unsafe fn from_bits(bits: u64) -> Value {
        Value(bits)
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub const fn tag(self) -> u64 {
        self.0 & TAG_MASK
    }

    /// Written as a subtraction, which the load that follows can share.
    #[inline(always)]
    pub const fn has_tag(self, tag: u64) -> bool {
        self.0.wrapping_sub(tag) & TAG_MASK == 0
    }

    /// Whether this is the address of something in the heap, and so may move.
    #[inline(always)]
    pub const fn is_pointer(self) -> bool {
        self.tag().wrapping_sub(PAIR_TAG) <= OBJECT_TAG - PAIR_TAG
    }

    /// The first word of the object; meaningful for pointers only.
    #[inline(always)]
    pub const fn address(self) -> *mut Value {
        (self.0 & !TAG_MASK) as *mut Value
    }

    /// As `address`, for a known tag, which then folds into the offset of a load.
    #[inline(always)]
    pub const fn untagged(self, tag: u64) -> *mut Value {
        self.0.wrapping_sub(tag) as *mut Value
    }

    #[inline(always)]
    pub const fn boolean(truth: bool) -> Value {
        if truth { Value::TRUE } else { Value::FALSE }
    }

    /// Everything but `#f` is true.
    #[inline(always)]
    pub fn is_true(self) -> bool {
        self != Value::FALSE
    }

    #[inline(always)]
    pub fn as_boolean(self) -> Option<bool> {
        (self == Value::TRUE || self == Value::FALSE).then(|| self.is_true())
    }

    /// `None` if the integer needs a bignum.
    #[inline(always)]
    pub const fn fixnum(integer: i64) -> Option<Value> {
        let shifted = integer << TAG_BITS;
        if shifted >> TAG_BITS == integer { Some(Value(shifted as u64)) } else { None }
    }

    /// A length, an index or a count of things in memory, which always fits.
    #[inline(always)]
    pub const fn count(count: usize) -> Value {
        Value((count as u64) << TAG_BITS)
    }

    #[inline(always)]
    pub const fn small(integer: i32) -> Value {
        Value(((integer as i64) << TAG_BITS) as u64)
    }

    #[inline(always)]
    pub const fn as_fixnum(self) -> Option<i64> {
        if self.has_tag(FIXNUM_TAG) { Some(self.0 as i64 >> TAG_BITS) } else { None }
    }

    /// `None` if the float needs a box; `Heap::float` makes either.
    #[inline(always)]
    pub const fn immediate_float(float: f64) -> Option<Value> {
        let value = Value(float.to_bits().wrapping_add(FLOAT_BIAS).rotate_left(FLOAT_ROTATION));
        if value.has_tag(FLOAT_TAG) { Some(value) } else { None }
    }

    /// Meaningful for values with the float tag only.
    #[inline(always)]
    pub const fn untag_float(self) -> f64 {
        f64::from_bits(self.0.rotate_right(FLOAT_ROTATION).wrapping_sub(FLOAT_BIAS))
    }

    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        if self.has_tag(FLOAT_TAG) {
            return Some(self.untag_float());
        }
        // SAFETY: a boxed float is a header and then its eight bytes.
        self.is_object(Kind::Float).then(|| unsafe { *self.untagged(OBJECT_TAG).add(1).cast() })
    }

    /// A float, or a fixnum that a float holds exactly.
    #[inline(always)]
    pub fn as_real(self) -> Option<f64> {
        match self.as_fixnum() {
            Some(integer) => (integer.unsigned_abs() < 1 << 53).then_some(integer as f64),
            None => self.as_float(),
        }
    }

    /// A fixnum as an index. Rotating makes any other value larger than every length.
    #[inline(always)]
    pub fn as_index(self) -> usize {
        self.0.rotate_right(TAG_BITS).try_into().unwrap_or(usize::MAX)
    }

    #[inline(always)]
    pub const fn char(character: char) -> Value {
        Value((character as u64) << PAYLOAD_SHIFT | CHAR_BYTE as u64)
    }

    #[inline(always)]
    pub fn as_char(self) -> Option<char> {
        // SAFETY: only `Value::char` makes a word with this low byte.
        (self.0 as u8 == CHAR_BYTE).then(|| unsafe { char::from_u32_unchecked(self.payload()) })
    }

    #[inline(always)]
    pub fn as_symbol(self) -> Option<Symbol> {
        (self.0 as u8 == SYMBOL_BYTE).then(|| Symbol(self.payload()))
    }

    #[inline(always)]
    pub fn as_record_type(self) -> Option<RecordType> {
        (self.0 as u8 == RECORD_TYPE_BYTE)
            .then(|| RecordType { name: Symbol(self.payload()), fields: (self.0 >> 16) as u16 })
    }

    #[inline(always)]
    const fn payload(self) -> u32 {
        (self.0 >> PAYLOAD_SHIFT) as u32
    }

    /// The header of an object with tag 5.
    #[inline(always)]
    pub fn object_header(self) -> Option<Header> {
        // SAFETY: the tag says that a live object with a header is there.
        self.has_tag(OBJECT_TAG).then(|| unsafe { *self.untagged(OBJECT_TAG).cast() })
    }

    #[inline(always)]
    pub fn is_object(self, kind: Kind) -> bool {
        self.object_header().is_some_and(|header| header.is(kind))
    }

    pub fn view(self) -> View {
        match self.tag() {
            FIXNUM_TAG => View::Fixnum(self.0 as i64 >> TAG_BITS),
            PAIR_TAG => View::Pair(Pair(self)),
            VECTOR_TAG => View::Vector(Vector(self)),
            CLOSURE_TAG => View::Procedure(Closure(self)),
            RECORD_TAG => View::Record(Record(self)),
            FLOAT_TAG => View::Float(self.untag_float()),
            OBJECT_TAG => self.view_object().unwrap_or(View::Internal),
            _ => match self {
                Value::FALSE | Value::TRUE => View::Boolean(self.is_true()),
                Value::NULL => View::Null,
                Value::UNSPECIFIED => View::Unspecified,
                Value::EOF => View::Eof,
                _ => (self.as_symbol().map(View::Symbol))
                    .or_else(|| self.as_char().map(View::Char))
                    .or_else(|| self.as_record_type().map(View::RecordType))
                    .unwrap_or(View::Internal),
            },
        }
    }

    fn view_object(self) -> Option<View> {
        match self.object_header()?.kind() {
            Kind::NarrowString | Kind::WideString | Kind::WidenedString => {
                self.as_string().map(View::String)
            }
            Kind::Bytes => self.as_bytes().map(View::Bytes),
            Kind::Numbers => self.as_numbers().map(View::Numbers),
            Kind::Float => self.as_float().map(View::Float),
            Kind::Tuple => self.as_tuple().map(View::Tuple),
            Kind::Condition => self.as_condition().map(View::Condition),
            Kind::Table => self.as_table().map(View::Table),
            Kind::Ephemeron => Some(View::Native("ephemeron")),
            Kind::Native => self.native_class().map(|class| View::Native(class.name)),
            _ => None,
        }
    }
}

impl From<Symbol> for Value {
    #[inline(always)]
    fn from(symbol: Symbol) -> Value {
        Value(u64::from(symbol.0) << PAYLOAD_SHIFT | u64::from(SYMBOL_BYTE))
    }
}

impl From<RecordType> for Value {
    fn from(RecordType { name, fields }: RecordType) -> Value {
        let payload = u64::from(name.0) << PAYLOAD_SHIFT | u64::from(fields) << 16;
        Value(payload | u64::from(RECORD_TYPE_BYTE))
    }
}
