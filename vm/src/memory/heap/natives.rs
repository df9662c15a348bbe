//! Finding native objects by their type.

use super::Heap;
use crate::memory::value::Native;

impl Heap {
    /// Every object of a type with a destructor that has not been dropped yet, reachable or not.
    pub fn natives_of<T: Native>(&self) -> Vec<&T> {
        self.natives.borrow().iter().filter_map(|native| native.as_native(self)).collect()
    }
}
