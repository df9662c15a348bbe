//! Values, objects, allocation and the collector. Code is known here only as opaque roots.

mod heap;
mod value;

pub use heap::*;
pub use value::*;

/// An object would not fit under the heap's limit.
#[derive(Debug)]
pub struct HeapFull;
