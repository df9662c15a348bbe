//! Frames in the heap: a chain of segments, each of which is shared and never changed.
//!
//! ```text
//! | header | in use | segment below | its top | words below | (unused) | frames ... top ... |
//! ```

use std::ptr;

use super::frame::{self, WaitingFrame};
use crate::memory::{Collector, Heap, OBJECT_TAG, SEGMENT_IN_USE, Value};

const BELOW_SEGMENT: usize = SEGMENT_IN_USE + 1;
const BELOW_TOP: usize = SEGMENT_IN_USE + 2;
const WORDS_BELOW: usize = SEGMENT_IN_USE + 3;
/// The top of none of the segment's frames. It stands where the oldest has its return address.
const LOWEST: usize = SEGMENT_IN_USE + 4;

/// The frames of a segment from one of its tops down, and those of the segments below.
///
/// **Invariant.** There are no frames, or `top` is the top of at least one in the segment. Whatever
/// keeps one across a collection calls `trace`: frames above every such top are not traced.
#[derive(Clone, Copy)]
pub struct SavedFrames {
    /// `#f` if there are no frames.
    pub(super) segment: Value,
    /// In words from the segment's lowest.
    pub(super) top: usize,
}

/// The frames that lie in one place.
pub(super) struct Run {
    pub lowest: *mut Value,
    pub top: *mut Value,
    pub below: SavedFrames,
}

impl SavedFrames {
    pub const NONE: SavedFrames = SavedFrames { segment: Value::FALSE, top: 0 };

    #[inline(always)]
    fn word(self, index: usize) -> *mut Value {
        self.segment.untagged(OBJECT_TAG).wrapping_add(index)
    }

    /// A new segment on top of these frames, and the address of its lowest word.
    ///
    /// # Safety
    /// The caller puts whole frames, of this many words and not none, after that word.
    #[inline(always)]
    pub(super) unsafe fn extend(self, heap: &Heap, words: usize) -> (SavedFrames, *mut Value) {
        // SAFETY: every word before the frames is written.
        unsafe {
            let extended = SavedFrames { segment: heap.segment(LOWEST + 1 + words), top: words };
            extended.word(BELOW_SEGMENT).write(self.segment);
            extended.word(BELOW_TOP).cast::<usize>().write(self.top);
            extended.word(WORDS_BELOW).cast::<usize>().write(self.words());
            extended.word(LOWEST).write(Value::ZERO);
            (extended, extended.word(LOWEST))
        }
    }

    #[inline(always)]
    pub(super) fn newest_run(self) -> Option<Run> {
        // SAFETY: the invariant.
        self.segment.is_true().then(|| unsafe {
            let top = self.word(BELOW_TOP).cast::<usize>().read();
            let below = SavedFrames { segment: *self.word(BELOW_SEGMENT), top };
            Run { lowest: self.word(LOWEST), top: self.word(LOWEST + self.top), below }
        })
    }

    /// The size of all the frames, however they are cut into segments.
    #[inline]
    pub fn words(self) -> usize {
        if !self.segment.is_true() {
            return 0;
        }
        // SAFETY: the invariant.
        unsafe { self.word(WORDS_BELOW).cast::<usize>().read() + self.top }
    }

    /// The oldest frames, of this many words.
    ///
    /// # Safety
    /// A frame ends there.
    pub(super) unsafe fn oldest(mut self, words: usize) -> SavedFrames {
        while let Some(Run { below, .. }) = self.newest_run() {
            if below.words() < words {
                return SavedFrames { top: words - below.words(), ..self };
            }
            self = below;
        }
        self
    }

    /// Copies the newest frames, of this many words, to one new segment on top of `onto`.
    ///
    /// # Safety
    /// A frame starts there.
    pub(super) unsafe fn copy_newest(
        mut self,
        heap: &Heap,
        mut words: usize,
        onto: SavedFrames,
    ) -> SavedFrames {
        if words == 0 {
            return onto;
        }
        // SAFETY: the runs fill the new segment from its end. Allocation moves nothing.
        unsafe {
            let (copy, lowest) = onto.extend(heap, words);
            while let Some(run) = self.newest_run().filter(|_| words > 0) {
                let taken = self.top.min(words);
                words -= taken;
                ptr::copy_nonoverlapping(run.top.sub(taken).add(1), lowest.add(1 + words), taken);
                self = run.below;
            }
            copy
        }
    }

    /// A copy of the frames that lie above `base`, in time that is in proportion to them. `None`
    /// unless these frames have one where `base` has its newest, which waits at the same call.
    pub fn above(self, heap: &Heap, base: SavedFrames) -> Option<SavedFrames> {
        let words = self.words().checked_sub(base.words())?;
        let mut frames = self.iter();
        let mut passed = 0;
        while passed < words {
            passed += 1 + frames.next()?.safe_point.size;
        }
        let call = |frame: WaitingFrame<'_>| frame.resumes_at;
        let fits = passed == words && frames.next().map(call) == base.iter().next().map(call);
        // SAFETY: the walk has found that a frame starts there.
        fits.then(|| unsafe { self.copy_newest(heap, words, SavedFrames::NONE) })
    }

    /// A copy of all these frames, on top of others.
    pub fn onto(self, heap: &Heap, below: SavedFrames) -> SavedFrames {
        // SAFETY: the oldest frame starts there.
        unsafe { self.copy_newest(heap, self.words(), below) }
    }

    fn iter<'a>(self) -> impl Iterator<Item = WaitingFrame<'a>> {
        // SAFETY: an empty run has no frames to walk.
        unsafe { Run { lowest: ptr::null_mut(), top: ptr::null_mut(), below: self }.frames() }
    }

    /// Keeps these frames through a collection.
    pub(super) fn trace(&mut self, collector: &mut Collector<'_>) {
        collector.visit(&mut self.segment);
        if collector.is_major() {
            self.keep(collector);
        }
    }

    /// Has a marking come to these frames. Visiting the segment alone marks none of it.
    pub(super) fn keep(self, collector: &mut Collector<'_>) {
        if self.segment.is_true() {
            collector.keep_frames(self.segment, self.top);
        }
    }
}

impl Run {
    /// These frames and those below, newest first.
    ///
    /// # Safety
    /// The run is one of whole frames, and nothing runs while they are in use.
    pub unsafe fn frames<'a>(mut self) -> impl Iterator<Item = WaitingFrame<'a>> {
        std::iter::from_fn(move || {
            if self.top == self.lowest {
                self = self.below.newest_run()?;
            }
            // SAFETY: the walk goes from top to top, and no saved run is empty.
            let frame = unsafe { WaitingFrame::at(self.top) };
            self.top = frame.slots.caller();
            Some(frame)
        })
    }
}

/// Marks a segment only as far up as something still leads, so that a frame that has returned keeps
/// nothing. The segments below are left for later, which lets a slice end within a deep stack.
///
/// # Safety
/// The segment and the top are those of some saved frames.
pub unsafe fn mark_frames(collector: &mut Collector<'_>, segment: Value, top: usize) {
    let frames = SavedFrames { segment, top };
    // SAFETY: the words that are marked always end at a top, and only the frames beyond are visited.
    unsafe {
        let marked = collector.mark_segment(segment, LOWEST + top + 1);
        if marked == 0 {
            collector.visit(&mut *frames.word(BELOW_SEGMENT));
            frames.newest_run().inspect(|run| run.below.keep(collector));
        }
        let traced = marked.saturating_sub(1).max(LOWEST);
        frame::trace(collector, frames.word(traced), frames.word(LOWEST + top));
    }
}

/// Visits all that is in use in a segment.
///
/// # Safety
/// `segment` is the address of the header of one.
pub unsafe fn trace_segment(collector: &mut Collector<'_>, segment: *mut Value) {
    // SAFETY: the last word in use is a top.
    unsafe {
        collector.visit(&mut *segment.add(BELOW_SEGMENT));
        let words = segment.add(SEGMENT_IN_USE).cast::<usize>().read();
        frame::trace(collector, segment.add(LOWEST), segment.add(words - 1));
    }
}
