//! What the roots are shown to. One walk over them serves for copying, marking and checking.

use std::cell::Cell;

use super::Heap;
use super::chunk::chunk_of;
use super::copy::forwarded;
use super::ephemerons::Ephemerons;
use super::mark::{Marking, is_marked};
use super::space::OldSpace;
use crate::memory::value::{Closure, Value};

/// What the heap cannot trace by itself.
pub trait Roots {
    /// Visits each root once. A minor collection needs only those that change without a barrier.
    fn trace(&mut self, collector: &mut Collector<'_>);

    /// Visits the values in the part of a stack segment that is in use. Not for marking.
    ///
    /// # Safety
    /// `segment` is the address of a segment's header.
    unsafe fn trace_segment(&mut self, collector: &mut Collector<'_>, segment: *mut Value);

    /// Marks the frames of one segment from `top` down, and asks for those below to be kept.
    ///
    /// # Safety
    /// The two were given to `Collector::keep_frames`.
    unsafe fn mark_frames(&mut self, collector: &mut Collector<'_>, segment: Value, top: usize);

    /// Marks a closure's code, or keeps the frames of a continuation.
    fn mark_closure(&mut self, collector: &mut Collector<'_>, closure: Closure);

    /// Visits again the constants and globals of the code that has been marked, for the checker.
    fn retrace_code(&mut self, collector: &mut Collector<'_>);

    /// How much every collection has to scan.
    fn bytes(&self) -> usize;

    /// Frees the code that a marking did not reach, and gives the bytes of the rest.
    ///
    /// # Safety
    /// That marking has just ended.
    unsafe fn sweep(&mut self) -> usize;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Task {
    /// Copies what is live out of the nursery: a minor collection.
    Promote,
    Mark,
    /// Copies what is live out of the condemned chunks, when a marking has ended.
    Evacuate,
    Check,
}

pub struct Collector<'a> {
    pub(super) task: Task,
    pub(super) old: &'a mut OldSpace,
    pub(super) marking: &'a mut Marking,
    /// The nursery's first address, and its size.
    nursery: (u64, u64),
    /// Those that copying has met. A marking keeps its own from slice to slice.
    pub(super) ephemerons: Ephemerons,
}

impl Heap {
    pub(super) fn collector(&mut self, task: Task) -> Collector<'_> {
        let nursery = self.nursery_range();
        let (old, marking) = (self.old.get_mut(), &mut self.marking);
        Collector { task, old, marking, nursery, ephemerons: Ephemerons::default() }
    }

    /// Visits the heap's own roots, and the others.
    pub(super) fn trace_roots(&mut self, task: Task, roots: &mut impl Roots) -> Collector<'_> {
        let mut handles = std::mem::take(&mut self.handles.values);
        let mut collector = self.collector(task);
        roots.trace(&mut collector);
        handles.iter_mut().for_each(|value| collector.visit(value));
        let Collector { ephemerons, .. } = collector;
        self.handles.values = handles;
        Collector { ephemerons, ..self.collector(task) }
    }
}

impl Collector<'_> {
    #[inline(always)]
    pub fn is_minor(&self) -> bool {
        self.task == Task::Promote
    }

    /// Whether this is a major collection's marking, which must be shown the code that is in use.
    #[inline(always)]
    pub fn is_major(&self) -> bool {
        self.task == Task::Mark
    }

    /// Keeps the slot's value alive, and updates the slot if the value moves.
    #[inline(always)]
    pub fn visit(&mut self, slot: &mut Value) {
        if self.is_minor() { self.relocate::<false>(slot) } else { self.visit_for_major(slot) }
    }

    #[inline(never)]
    fn visit_for_major(&mut self, slot: &mut Value) {
        match self.task {
            Task::Mark if self.marking.is_at_roots => self.shade(*slot),
            Task::Mark => self.mark_slot(slot),
            Task::Check => self.check_slot(slot),
            Task::Promote | Task::Evacuate => self.relocate::<true>(slot),
        }
    }

    /// As `visit`, for a slot of loaded code, which stays in place and is not a root.
    pub fn visit_cell(&mut self, cell: &Cell<Value>) {
        // SAFETY: nothing else uses the cell meanwhile.
        let slot = unsafe { &mut *cell.as_ptr() };
        if self.is_major() { self.mark_slot(slot) } else { self.visit(slot) }
    }

    #[inline(always)]
    pub(super) fn is_young(&self, value: Value) -> bool {
        value.bits().wrapping_sub(self.nursery.0) < self.nursery.1 && value.is_pointer()
    }

    #[inline(always)]
    pub(super) fn is_condemned(&self, value: Value) -> bool {
        value.is_pointer() && self.old.condemned.contains(&chunk_of(value.address()))
    }

    /// Where a value from before this collection is now, if it has been reached.
    pub(super) fn survivor(&self, value: Value) -> Option<Value> {
        // SAFETY: the memory of objects that have moved or died has not been reused yet.
        unsafe {
            match self.task {
                Task::Promote if self.is_young(value) => forwarded(value),
                Task::Promote => Some(value),
                Task::Evacuate if self.is_condemned(value) => forwarded(value),
                _ => (!value.is_pointer() || is_marked(value)).then_some(value),
            }
        }
    }
}
