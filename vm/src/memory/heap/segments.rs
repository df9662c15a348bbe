//! Stack segments in a major collection. Only the `frames` layer knows what is in one.
//!
//! A segment's first word says how many of its words were last found to be in use: frames above
//! that have returned. One that survives a major collection gets a block of its own, of that size.
//! So a deep stack is not copied again and again, however finely it is cut, and the room of frames
//! that have returned is given back.

use super::collect::{forward, forwarded};
use super::{Block, Collector, Heap};
use crate::memory::value::{Header, Kind, OBJECT_TAG, Value};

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
    /// Keeps a segment, but nothing in it. If it is reached for the first time, this gives `true`
    /// and sets the words in use to none; the caller then visits and counts those that it needs.
    /// It does no harm to `visit` the slot afterwards.
    ///
    /// # Safety
    /// The collection is a major one, and the slot holds a segment.
    pub unsafe fn keep_segment(&mut self, slot: &mut Value) -> bool {
        // SAFETY: the segment was live before this collection, and a copy has room for what is used.
        unsafe {
            if let Some(moved) = forwarded(*slot) {
                *slot = moved;
                return false;
            }
            let mut segment = slot.address();
            let mut header = segment.cast::<Header>().read();
            if header.is_marked() {
                return false;
            }
            let words = needed_words(segment);
            if !header.is_large() || words < header.words() {
                let copy = self.old.keep_copy(Block::new(words));
                copy.copy_from_nonoverlapping(segment, words);
                *slot = forward(segment, copy as u64 + OBJECT_TAG);
                (segment, header) = (copy, Header::new(Kind::Segment, words - 1).as_large());
            }
            segment.cast::<Header>().write(header.with_mark(true));
            segment.add(SEGMENT_IN_USE).cast::<usize>().write(0);
            true
        }
    }
}

/// The size that the next major collection will leave a segment: it is cut once half is unused.
///
/// # Safety
/// `segment` is the address of a segment's header.
pub(super) unsafe fn needed_words(segment: *mut Value) -> usize {
    // SAFETY: every segment has these two words.
    let (words, in_use) = unsafe {
        (
            segment.cast::<Header>().read().words(),
            segment.add(SEGMENT_IN_USE).cast::<usize>().read(),
        )
    };
    if 2 * in_use <= words { in_use } else { words }
}
