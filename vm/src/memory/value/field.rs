//! The address of a word that holds a value.

use super::{Kind, OBJECT_TAG, PAIR_TAG, Pair, Value};

/// A field of an object, a global or a constant. It changes only through the heap's write barrier.
///
/// **Invariant.** It is used only while its owner stays in place. For an object that is until the
/// next safe point, as with the `Value` from which it came.
#[derive(Clone, Copy)]
pub struct Field(*mut Value);

impl Field {
    /// # Safety
    /// The word holds a value, and a major collection visits it.
    #[inline(always)]
    pub unsafe fn at(word: *mut Value) -> Field {
        Field(word)
    }

    #[inline(always)]
    pub fn address(self) -> *mut Value {
        self.0
    }

    #[inline(always)]
    pub fn get(self) -> Value {
        // SAFETY: the invariant.
        unsafe { *self.0 }
    }
}

impl Pair {
    #[inline(always)]
    pub fn car_field(self) -> Field {
        Field(self.0.untagged(PAIR_TAG))
    }

    #[inline(always)]
    pub fn cdr_field(self) -> Field {
        Field(self.0.untagged(PAIR_TAG).wrapping_add(1))
    }
}

impl Value {
    /// The contents, if this is the box of an assigned variable.
    #[inline(always)]
    pub fn box_field(self) -> Option<Field> {
        self.is_object(Kind::Box).then(|| Field(self.untagged(OBJECT_TAG).wrapping_add(1)))
    }
}
