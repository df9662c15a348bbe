//! A chunk of the old space, and its mark bits.
//!
//! ```text
//! | count | one bit for each word of the chunk | objects and holes ...                        |
//! ```
//!
//! The bits lie at the side, since a pair has no header to hold one. Marking an object sets the bit
//! of every word in it, so a run of clear bits is a hole, and sweeping need read no object. A chunk
//! is aligned to its size, so an address leads to its bit by arithmetic alone.

use std::ops::Range;

use super::block::HUGE_PAGE;
use super::{Block, WORD};
use crate::memory::value::Value;

pub const CHUNK_BYTES: usize = HUGE_PAGE;
const CHUNK_WORDS: usize = CHUNK_BYTES / WORD;
const BITS: usize = u64::BITS as usize;
/// The words that the bits take. They need no bits themselves, so the count lies where those would.
const BITMAP_WORDS: usize = CHUNK_WORDS / BITS;
/// The words that are left for objects.
pub const CHUNK_CAPACITY: usize = CHUNK_WORDS - BITMAP_WORDS;

/// Whole objects, or free words, that lie side by side.
pub type Run = Range<*mut Value>;

pub fn words_in(run: &Run) -> usize {
    (run.end as usize - run.start as usize) / WORD
}

/// The address of the chunk that this word lies in, if it lies in any.
#[inline(always)]
pub fn chunk_of(word: *mut Value) -> usize {
    word as usize & !(CHUNK_BYTES - 1)
}

/// The group of bits that holds this word's, and its place there.
#[inline(always)]
fn bit_of(word: *mut Value) -> (*mut u64, usize) {
    let index = word as usize % CHUNK_BYTES / WORD;
    ((chunk_of(word) as *mut u64).wrapping_add(index / BITS), index % BITS)
}

/// # Safety
/// The word is in a chunk.
#[inline(always)]
pub unsafe fn is_marked(word: *mut Value) -> bool {
    let (group, bit) = bit_of(word);
    // SAFETY: the chunk has a bit for each of its words.
    unsafe { *group >> bit & 1 != 0 }
}

/// # Safety
/// The words are in one chunk. There is at least one, and none is marked.
#[inline(always)]
pub unsafe fn mark(first: *mut Value, mut words: usize) {
    let (mut group, mut bit) = bit_of(first);
    // SAFETY: the chunk starts with its count, and has a bit for each of its words.
    unsafe {
        *(chunk_of(first) as *mut usize) += words;
        while bit + words > BITS {
            *group |= u64::MAX << bit;
            (group, words, bit) = (group.add(1), words - (BITS - bit), 0);
        }
        *group |= u64::MAX >> (BITS - words) << bit;
    }
}

pub struct Chunk(Block);

impl Chunk {
    /// One with nothing marked, unless the system refuses.
    pub fn try_new(expects_to_fill: bool) -> Option<Chunk> {
        let block = Block::try_aligned(CHUNK_WORDS, BITMAP_WORDS)?;
        if expects_to_fill {
            block.expect_to_fill(0);
        }
        Some(Chunk(block))
    }

    pub fn address(&self) -> usize {
        self.0.start() as usize
    }

    /// Where objects may lie.
    pub fn room(&self) -> Run {
        self.0.start().wrapping_add(BITMAP_WORDS)..self.0.end()
    }

    pub fn marked_words(&self) -> usize {
        // SAFETY: the count is the first word.
        unsafe { self.0.start().cast::<usize>().read() }
    }

    /// The first word from this one on whose bit is as wanted, or else the chunk's end.
    #[inline]
    fn seek(&self, from: usize, marked: bool) -> usize {
        let flip = if marked { 0 } else { u64::MAX };
        let mut wanted = u64::MAX << (from % BITS);
        for group in from / BITS..BITMAP_WORDS {
            // SAFETY: the group is in the bitmap.
            let found = (unsafe { self.0.start().cast::<u64>().add(group).read() } ^ flip) & wanted;
            if found != 0 {
                return group * BITS + found.trailing_zeros() as usize;
            }
            wanted = u64::MAX;
        }
        CHUNK_WORDS
    }

    /// The runs of marked objects, in order.
    pub fn marked_runs(&self) -> impl Iterator<Item = Run> {
        let (mut end, mut unseen) = (BITMAP_WORDS, self.marked_words());
        std::iter::from_fn(move || {
            let start = (unseen > 0).then(|| self.seek(end, true))?;
            end = self.seek(start, false);
            unseen -= end - start;
            Some(self.0.start().wrapping_add(start)..self.0.start().wrapping_add(end))
        })
    }

    /// Gives each run of unmarked words to `free`, and clears the marks.
    #[inline]
    pub fn sweep(&mut self, mut free: impl FnMut(Run)) {
        let mut hole = self.room().start;
        for run in self.marked_runs() {
            free(hole..run.start);
            hole = run.end;
        }
        free(hole..self.0.end());
        let groups = words_in(&(self.0.start()..hole)).div_ceil(BITS);
        // SAFETY: these are the count, and the groups up to the last marked word's.
        unsafe { self.0.start().write_bytes(0, groups) }
    }
}
