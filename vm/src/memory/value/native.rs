//! Rust values that live in the heap: bignums, ports and the host's objects.
//!
//! The object is a header, the address of its class, and the Rust value itself, which the
//! collector moves like any other bytes and drops when it is unreachable.

use std::any::TypeId;

use super::{Kind, OBJECT_TAG, Value};
use crate::memory::heap::Heap;

/// A Rust type that programs can hold. It must not contain a `Value`, as it is not traced.
pub trait Native: Send + 'static {
    /// What messages call it.
    const NAME: &'static str;

    /// The bytes that it owns outside the heap, which count toward the heap limit.
    fn footprint(&self) -> usize;
}

/// What the collector knows of a `Native` type.
pub struct NativeClass {
    id: TypeId,
    pub name: &'static str,
    pub footprint: unsafe fn(*const Value) -> usize,
    pub drop: unsafe fn(*mut Value),
}

impl NativeClass {
    /// The word at which the Rust value starts.
    pub const BODY: usize = 2;

    pub fn of<T: Native>() -> &'static NativeClass {
        const {
            assert!(align_of::<T>() <= align_of::<Value>() && size_of::<T>() <= 1024);
            &NativeClass {
                id: TypeId::of::<T>(),
                name: T::NAME,
                // SAFETY: callers pass the body of a live object of this class.
                footprint: |body| unsafe { (*body.cast::<T>()).footprint() },
                // SAFETY: callers pass the body of a dead object of this class, once.
                drop: |body| unsafe { body.cast::<T>().drop_in_place() },
            }
        }
    }
}

impl Value {
    #[inline]
    pub fn native_class(self) -> Option<&'static NativeClass> {
        // SAFETY: a native object has its class after its header.
        self.is_object(Kind::Native).then(|| unsafe { *self.untagged(OBJECT_TAG).add(1).cast() })
    }

    #[inline]
    pub fn is_native<T: Native>(self) -> bool {
        self.native_class().is_some_and(|class| class.id == TypeId::of::<T>())
    }

    /// A type that changes does so through a `Cell` or `RefCell` of its own.
    #[inline]
    pub fn as_native<T: Native>(self, _: &Heap) -> Option<&T> {
        let body = self.untagged(OBJECT_TAG).wrapping_add(NativeClass::BODY);
        // SAFETY: the class says that a `T` is there, and it stays while the heap is borrowed.
        self.is_native::<T>().then(|| unsafe { &*body.cast() })
    }
}
