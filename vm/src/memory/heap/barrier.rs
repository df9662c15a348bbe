//! The write barrier. One remembered set keeps both of the heap's invariants.
//!
//! At rest it takes the old slots that are given a young value. While marking it takes every old
//! slot that is given anything, and the next minor collection marks what those hold (an insertion
//! barrier, after Dijkstra). The test is the same in both: only the window of values widens.

use super::collector::Task;
use super::{Heap, WORD};
use crate::memory::value::{Field, Value};

/// A collection is asked for when this many slots have been remembered.
const REMEMBERED_LIMIT: usize = 64 << 10;

impl Heap {
    /// The first address and the size. A field in this range needs no write barrier.
    #[inline(always)]
    pub fn nursery_range(&self) -> (u64, u64) {
        (self.nursery.start() as u64, (self.nursery.words() * WORD) as u64)
    }

    /// As `nursery_range`, of the bits of the values that may need the write barrier. It changes only
    /// at a safe point.
    #[inline(always)]
    pub fn barrier_window(&self) -> (u64, u64) {
        self.window
    }

    /// Whether storing `value` may need more than the store itself.
    #[inline(always)]
    fn needs_barrier(&self, field: Field, value: Value) -> bool {
        let (start, bytes) = self.barrier_window();
        value.bits().wrapping_sub(start) < bytes && !self.nursery.contains(field.address() as u64)
    }

    /// One that was pointing into the nursery is remembered already, or is in a new object.
    #[inline(always)]
    fn must_remember(&self, field: Field, value: Value) -> bool {
        self.needs_barrier(field, value) && !self.is_young(field.get())
    }

    /// Changes a field, with the write barrier.
    #[inline(always)]
    pub fn store(&mut self, field: Field, value: Value) {
        if self.store_without_growing(field, value).is_none() {
            self.store_growing(field, value);
        }
    }

    #[cold]
    fn store_growing(&mut self, field: Field, value: Value) {
        let slot = field.address();
        // SAFETY: the field holds a value, and the barrier follows.
        unsafe { slot.write(value) };
        let is_full = self.remembered.len() >= REMEMBERED_LIMIT;
        if is_full {
            self.ask_for_collection();
        }
        if !is_full || self.is_young(value) {
            self.old.get_mut().standby.push(&mut self.remembered, slot);
        } else if self.is_marking() {
            // A primitive is filling a huge vector, and the set would grow as large.
            // SAFETY: nothing else refers to the field.
            self.collector(Task::Mark).mark_slot(unsafe { &mut *slot });
        }
    }

    /// As `store`, unless the barrier may have work to do: then it does nothing.
    #[inline(always)]
    pub fn store_if_plain(&mut self, field: Field, value: Value) -> Option<()> {
        // SAFETY: no barrier is needed.
        (!self.needs_barrier(field, value)).then(|| unsafe { field.address().write(value) })
    }

    /// As `store`, unless the remembered set must grow or is full: then it does nothing.
    #[inline(always)]
    pub fn store_without_growing(&mut self, field: Field, value: Value) -> Option<()> {
        // SAFETY: the set has room for what is added, and so the barrier has been passed.
        unsafe {
            if self.must_remember(field, value) {
                let length = self.remembered.len();
                if length >= self.remembered.capacity().min(REMEMBERED_LIMIT) {
                    return None;
                }
                self.remembered.as_mut_ptr().add(length).write(field.address());
                self.remembered.set_len(length + 1);
            }
            field.address().write(value);
        }
        Some(())
    }
}
