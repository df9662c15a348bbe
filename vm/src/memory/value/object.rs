//! Typed handles on heap objects. A handle is a value whose kind has been checked.
//!
//! A slice of an object borrows the heap, and every change borrows it mutably, so Rust's rules on
//! aliasing hold although handles are copied freely.

use std::slice;

use super::{
    CLOSURE_TAG, Field, Header, Kind, OBJECT_TAG, PAIR_TAG, RECORD_TAG, RecordType, VECTOR_TAG,
    Value,
};
use crate::memory::heap::Heap;

macro_rules! handles {
    ($($(#[$doc:meta])* $handle:ident, $cast:ident, |$value:ident| $test:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub struct $handle(pub(super) Value);

        impl From<$handle> for Value {
            #[inline(always)]
            fn from(handle: $handle) -> Value {
                handle.0
            }
        }

        impl Value {
            #[inline(always)]
            pub fn $cast(self) -> Option<$handle> {
                let $value = self;
                $test.then_some($handle(self))
            }
        }
    )*};
}
pub(super) use handles;

handles! {
    Pair, as_pair, |value| value.has_tag(PAIR_TAG);
    Vector, as_vector, |value| value.has_tag(VECTOR_TAG);
    /// Any procedure: primitives and continuations are closures too.
    Closure, as_closure, |value| value.has_tag(CLOSURE_TAG);
    Record, as_record, |value| value.has_tag(RECORD_TAG);
    /// A bytevector.
    Bytes, as_bytes, |value| value.is_object(Kind::Bytes);
    /// Any number of values but one.
    Tuple, as_tuple, |value| value.is_object(Kind::Tuple);
    /// An error object or a compound condition.
    Condition, as_condition, |value| value.is_object(Kind::Condition);
    /// A hash table; its primitives give the fields their meaning.
    Table, as_table, |value| value.is_object(Kind::Table);
    Ephemeron, as_ephemeron, |value| value.is_object(Kind::Ephemeron);
}

impl Pair {
    #[inline(always)]
    pub fn car(self) -> Value {
        self.car_field().get()
    }

    #[inline(always)]
    pub fn cdr(self) -> Value {
        self.cdr_field().get()
    }

    #[inline(always)]
    pub fn set_car(self, heap: &mut Heap, value: Value) {
        heap.store(self.car_field(), value)
    }

    #[inline(always)]
    pub fn set_cdr(self, heap: &mut Heap, value: Value) {
        heap.store(self.cdr_field(), value)
    }
}

/// An object that is a row of values.
///
/// # Safety
/// `row` gives the address and number of values that are fields of the object.
pub unsafe trait Fields: Copy {
    fn row(self) -> (*mut Value, usize);

    #[inline(always)]
    fn len(self) -> usize {
        self.row().1
    }

    #[inline(always)]
    fn field(self, index: usize) -> Option<Field> {
        let (first, length) = self.row();
        // SAFETY: the index is within the row.
        (index < length).then(|| unsafe { Field::at(first.add(index)) })
    }

    #[inline(always)]
    fn get(self, index: usize) -> Option<Value> {
        self.field(index).map(Field::get)
    }

    #[inline(always)]
    fn items(self, _: &Heap) -> &[Value] {
        let (first, length) = self.row();
        // SAFETY: while the heap is borrowed, the row neither moves nor changes.
        unsafe { slice::from_raw_parts(first, length) }
    }

    /// Panics if the index is out of range.
    #[inline(always)]
    fn set(self, heap: &mut Heap, index: usize, value: Value) {
        heap.store(self.field(index).expect("the index has been checked"), value)
    }
}

#[inline(always)]
fn header(object: Value, tag: u64) -> Header {
    // SAFETY: callers pass handles on objects that have headers, with their own tags.
    unsafe { *object.untagged(tag).cast() }
}

macro_rules! rows {
    ($($handle:ident: $tag:ident from $first:literal, |$header:ident| $length:expr;)*) => {$(
        // SAFETY: the header gives the number of words, and those from `$first` on are values.
        unsafe impl Fields for $handle {
            #[inline(always)]
            fn row(self) -> (*mut Value, usize) {
                let $header = header(self.0, $tag);
                (self.0.untagged($tag).wrapping_add($first), $length)
            }
        }
    )*};
}

rows! {
    Vector: VECTOR_TAG from 1, |header| header.length();
    Closure: CLOSURE_TAG from 2, |header| header.length() - 1;
    Record: RECORD_TAG from 1, |header| usize::from(header.record_type().fields);
    Tuple: OBJECT_TAG from 1, |header| header.length();
    Condition: OBJECT_TAG from 1, |header| header.length();
    Table: OBJECT_TAG from 1, |header| header.length();
}

impl Closure {
    /// The address of its first instruction.
    #[inline(always)]
    pub fn entry(self) -> usize {
        // SAFETY: every closure has this word after its header.
        unsafe { (*self.0.untagged(CLOSURE_TAG).add(1)).bits() as usize }
    }
}

impl Record {
    #[inline(always)]
    pub fn header(self) -> Header {
        header(self.0, RECORD_TAG)
    }

    pub fn record_type(self) -> RecordType {
        self.header().record_type()
    }
}

impl Condition {
    fn field(self, index: usize) -> Value {
        self.get(index).unwrap_or(Value::FALSE)
    }

    pub fn message(self) -> Value {
        self.field(0)
    }

    pub fn irritants(self) -> Value {
        self.field(1)
    }

    /// A vector of its simple conditions, or `#f` if they have not been made yet.
    pub fn components(self) -> Value {
        self.field(2)
    }

    pub fn set_components(self, heap: &mut Heap, components: Value) {
        self.set(heap, 2, components);
    }

    /// Whether it was made of simple conditions, and so has no origin.
    pub fn is_compound(self) -> bool {
        !self.field(3).is_true()
    }

    /// What its simple conditions are made from: the number of its category, who raised it, and a
    /// list of further fields.
    pub fn origin(self) -> (usize, Value, Value) {
        (self.field(3).as_fixnum().unwrap_or_default() as usize, self.field(4), self.field(5))
    }
}

impl Ephemeron {
    /// The key and the datum of one that is broken. No program has this key.
    pub const BROKEN: [Value; 2] = [Value::UNDEFINED, Value::FALSE];

    /// `None` if it is broken.
    pub fn key_and_datum(self) -> Option<(Value, Value)> {
        // SAFETY: it has two values after its header.
        let fields = unsafe { *self.0.untagged(OBJECT_TAG).add(1).cast::<[Value; 2]>() };
        (fields != Ephemeron::BROKEN).then_some((fields[0], fields[1]))
    }
}

impl Bytes {
    #[inline(always)]
    pub fn len(self) -> usize {
        header(self.0, OBJECT_TAG).length()
    }

    #[inline(always)]
    fn first(self) -> *mut u8 {
        self.0.untagged(OBJECT_TAG).wrapping_add(1).cast()
    }

    #[inline(always)]
    pub fn as_slice(self, _: &Heap) -> &[u8] {
        // SAFETY: while the heap is borrowed, the bytes neither move nor change.
        unsafe { slice::from_raw_parts(self.first(), self.len()) }
    }

    #[inline(always)]
    pub fn as_mut_slice(self, _: &mut Heap) -> &mut [u8] {
        // SAFETY: while the heap is borrowed mutably, no other slice of it exists.
        unsafe { slice::from_raw_parts_mut(self.first(), self.len()) }
    }
}
