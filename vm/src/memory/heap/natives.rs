//! The native objects that have destructors, which run when a collection finds them dead.

use super::{Collector, Heap};
use crate::memory::value::{Native, NativeClass, Value};

/// What one costs beyond its footprint: its entry here, and what the allocator adds to its memory.
const OVERHEAD: usize = 40;

/// **Invariant.** It lists each that has not been dropped, once.
#[derive(Default)]
pub(super) struct Natives {
    objects: Vec<Value>,
    /// This many, at the start, have survived a minor collection.
    settled: usize,
}

impl Natives {
    /// Drops those that died, and gives the footprint of the others that it has looked at.
    pub fn sweep(&mut self, collector: &Collector<'_>) -> usize {
        let first = if collector.is_minor() { self.settled } else { 0 };
        let (mut kept, mut bytes) = (first, 0);
        for index in first..self.objects.len() {
            let native = self.objects[index];
            // SAFETY: the memory of objects that have moved or died has not been reused yet.
            unsafe {
                let Some(live) = collector.survivor(native) else {
                    drop_native(native);
                    continue;
                };
                let body = live.address().add(NativeClass::BODY);
                bytes += OVERHEAD + live.native_class().map_or(0, |class| (class.footprint)(body));
                self.objects[kept] = live;
                kept += 1;
            }
        }
        self.objects.truncate(kept);
        self.settled = kept;
        bytes
    }
}

/// # Safety
/// The value is a native object that is never used again.
unsafe fn drop_native(native: Value) {
    if let Some(class) = native.native_class() {
        // SAFETY: the class is the object's own.
        unsafe { (class.drop)(native.address().add(NativeClass::BODY)) }
    }
}

impl Heap {
    pub(super) fn drop_when_dead(&self, native: Value) {
        self.add_external(OVERHEAD);
        self.old.borrow_mut().standby.push(&mut self.natives.borrow_mut().objects, native);
    }

    /// Every object of a type with a destructor that has not been dropped yet, reachable or not.
    pub fn natives_of<T: Native>(&self) -> Vec<&T> {
        self.natives.borrow().objects.iter().filter_map(|native| native.as_native(self)).collect()
    }
}

impl Drop for Heap {
    fn drop(&mut self) {
        for native in self.natives.take().objects {
            // SAFETY: the invariant.
            unsafe { drop_native(native) }
        }
    }
}
