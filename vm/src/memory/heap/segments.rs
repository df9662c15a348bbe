//! Stack segments in a major collection. Only the `frames` layer knows what is in one.
//!
//! A segment's first word says how many of its words were last found to be in use: frames above
//! that have returned. Only those words are marked, so the room of the others is swept like any
//! garbage, while the header goes on giving the size that the segment was made with.

use super::mark::is_marked;
use super::{Collector, Heap, chunk};
use crate::memory::value::{Header, Kind, Value};

/// The word that counts those in use, the header and itself among them.
pub const SEGMENT_IN_USE: usize = 1;

impl Heap {
    /// A segment of this many words in all.
    ///
    /// # Safety
    /// The caller writes those after `SEGMENT_IN_USE` before anything can read them.
    #[inline(always)]
    pub unsafe fn segment(&self, words: usize) -> Value {
        // SAFETY: the caller initialises the rest.
        unsafe {
            let (segment, in_use) = self.object(Header::new(Kind::Segment, words - 1));
            in_use.cast::<usize>().write(words);
            segment
        }
    }
}

impl Collector<'_> {
    /// Has a marking keep the frames of a segment from `top` down, by `Roots::mark_frames`.
    pub fn keep_frames(&mut self, segment: Value, top: usize) {
        self.old.standby.push(&mut self.marking.frames, (segment, top));
    }

    /// Marks the first words of a segment, but nothing that they hold. Gives the number that were
    /// marked before: the caller visits what lies between.
    ///
    /// # Safety
    /// This is a marking, and the value is an old segment with that many words in use.
    pub unsafe fn mark_segment(&mut self, segment: Value, words: usize) -> usize {
        let start = segment.address();
        // SAFETY: the words are the segment's, and the count says which of them are marked.
        unsafe {
            let marked = if is_marked(segment) { words_in_use(start) } else { 0 };
            if words > marked {
                let header = start.cast::<Header>().read();
                match header.is_large() {
                    true => start.cast::<Header>().write(header.with_mark(true)),
                    false => chunk::mark(start.add(marked), words - marked),
                }
                start.add(SEGMENT_IN_USE).cast::<usize>().write(words);
                self.marking.work += words - marked;
            }
            marked
        }
    }
}

/// # Safety
/// `segment` is the address of a segment's header.
pub(super) unsafe fn words_in_use(segment: *mut Value) -> usize {
    // SAFETY: every segment has this word.
    unsafe { segment.add(SEGMENT_IN_USE).cast::<usize>().read() }
}
