//! The old space: chunks whose holes are filled in place, and large objects in blocks of their own.
//!
//! Objects are bump-allocated in one hole at a time, and a cursor trails them. What lies past it has
//! not been scanned, whether a collection has just copied it or a primitive made it here because
//! the nursery was full.

use std::ptr::null_mut;

use rustc_hash::FxHashSet;

use super::block::Standby;
use super::chunk::{CHUNK_BYTES, Chunk, Run, words_in};
use super::holes::Holes;
use super::{Block, WORD};
use crate::memory::value::Value;

/// Objects of this size or more have blocks of their own, and their marks in their headers.
pub const LARGE_WORDS: usize = CHUNK_BYTES / WORD / 16;
/// A search for a hole sweeps no more chunks than this before it takes an empty one.
const SWEEPS_PER_SEARCH: usize = 4;

pub struct Large {
    pub block: Block,
    /// Less than the block has, once the end of a stack segment has been given back.
    pub words: usize,
}

pub struct OldSpace {
    /// What is left of the hole that is being filled.
    top: *mut Value,
    end: *mut Value,
    cursor: *mut Value,
    /// Objects that have not been scanned, other than those past the cursor.
    pub unscanned: Vec<Run>,
    pub holes: Holes,

    /// Those that have been swept since the last marking ended.
    pub chunks: Vec<Chunk>,
    pub unswept: Vec<Chunk>,
    /// Empty chunks, whose pages are committed already.
    pub spare: Vec<Chunk>,
    /// The addresses of the sparse chunks that the next marking will empty. Their holes are not used.
    pub condemned: FxHashSet<usize>,
    pub large: Vec<Large>,
    /// The blocks of large objects that have died, until they are given back.
    pub dead: Vec<Large>,
    pub standby: Standby,

    /// The words of all objects, garbage included, and of the rest of the hole that is being filled.
    pub taken_words: usize,
    pub large_words: usize,
    pub dead_words: usize,
    /// The words of the holes that were all too small when the space last had to grow.
    pub stranded_words: usize,
    /// The bytes allocated here directly since the last minor collection.
    pub direct_bytes: usize,
    /// What the system was found to have to spare, since the last request or minor collection.
    pub assured_bytes: usize,
    /// Empty chunks are kept while the space takes no more bytes than this.
    pub ceiling: usize,
    /// Whether freed memory is overwritten, so that a stale value is noticed.
    pub poisons: bool,
}

impl OldSpace {
    pub fn new(standby: Standby, poisons: bool) -> OldSpace {
        OldSpace {
            top: null_mut(),
            end: null_mut(),
            cursor: null_mut(),
            unscanned: Vec::new(),
            holes: Holes::default(),
            chunks: Vec::new(),
            unswept: Vec::new(),
            spare: Vec::new(),
            condemned: FxHashSet::default(),
            large: Vec::new(),
            dead: Vec::new(),
            standby,
            taken_words: 0,
            large_words: 0,
            dead_words: 0,
            stranded_words: 0,
            direct_bytes: 0,
            assured_bytes: 0,
            ceiling: 0,
            poisons,
        }
    }

    /// The bytes of the objects that the last marking found, and of those made since.
    pub fn bytes(&self) -> usize {
        (self.taken_words - words_in(&(self.top..self.end))) * WORD
    }

    /// The bytes of the chunks and blocks that those objects lie in.
    pub fn occupied_bytes(&self) -> usize {
        (self.chunks.len() + self.unswept.len()) * CHUNK_BYTES + self.large_words * WORD
    }

    /// The bytes taken from the system.
    pub fn footprint(&self) -> usize {
        self.occupied_bytes() + self.spare.len() * CHUNK_BYTES + self.dead_words * WORD
    }

    /// Room for an object that is not large.
    #[inline(always)]
    pub fn bump(&mut self, words: usize) -> *mut Value {
        if self.top.wrapping_add(words) > self.end {
            self.enter_hole(words);
        }
        let object = self.top;
        self.top = object.wrapping_add(words);
        object
    }

    #[cold]
    #[inline(never)]
    fn enter_hole(&mut self, words: usize) {
        self.leave_hole();
        let hole = self.holes.take(words).unwrap_or_else(|| self.find_hole(words));
        self.taken_words += words_in(&hole);
        (self.cursor, self.top, self.end) = (hole.start, hole.start, hole.end);
    }

    #[inline]
    pub fn leave_hole(&mut self) {
        if self.cursor < self.top {
            self.standby.push(&mut self.unscanned, self.cursor..self.top);
        }
        self.taken_words -= words_in(&(self.top..self.end));
        // SAFETY: nothing has been put in the rest of the hole.
        unsafe { self.holes.add(self.top..self.end) };
        (self.cursor, self.top, self.end) = (null_mut(), null_mut(), null_mut());
    }

    /// Sweeps for a hole (lazy sweeping), or else takes an empty chunk.
    #[cold]
    fn find_hole(&mut self, words: usize) -> Run {
        for _ in 0..SWEEPS_PER_SEARCH.min(self.unswept.len()) {
            self.sweep_chunk();
            if let Some(hole) = self.holes.take(words) {
                return hole;
            }
        }
        if self.unswept.is_empty() {
            self.stranded_words = self.holes.words();
        }
        let chunk = self.spare.pop().unwrap_or_else(|| {
            self.make_way(CHUNK_BYTES);
            // A small program should not pay for a huge page.
            let is_first = self.chunks.is_empty() && self.unswept.is_empty();
            self.insist(CHUNK_BYTES, || Chunk::try_new(!is_first))
        });
        let room = chunk.room();
        self.chunks.push(chunk);
        room
    }

    /// Asks the system for memory, and once more after giving back all that holds nothing.
    pub fn request<T>(&mut self, ask: impl Fn() -> Option<T>) -> Option<T> {
        self.assured_bytes = 0;
        ask().or_else(|| {
            (self.spare, self.dead, self.dead_words) = (Vec::new(), Vec::new(), 0);
            ask()
        })
    }

    /// Whether the system would give this many bytes now. Asking costs system calls, and a primitive
    /// may ask at each step as its working memory grows, so it asks for more and keeps the answer.
    pub fn could_take(&mut self, bytes: usize) -> bool {
        if bytes > self.assured_bytes {
            let ample = bytes.saturating_add(bytes / 4);
            self.assured_bytes = match Block::try_new(ample / WORD) {
                Some(_) => ample,
                None => self.request(|| Block::try_new(bytes / WORD)).map_or(0, |_| bytes),
            };
        }
        bytes <= self.assured_bytes
    }

    /// As `request`, for work that cannot stop half done.
    pub fn insist<T>(&mut self, bytes: usize, ask: impl Fn() -> Option<T>) -> T {
        self.request(&ask).unwrap_or_else(|| self.standby.spend(bytes, ask))
    }

    /// Takes a block for one large object, which the caller must then write there.
    pub fn adopt(&mut self, block: Block) -> *mut Value {
        block.expect_to_fill(0);
        let (object, words) = (block.start(), block.words());
        self.taken_words += words;
        self.large_words += words;
        self.direct_bytes += words * WORD;
        self.unscanned.push(object..block.end());
        self.large.push(Large { block, words });
        object
    }

    /// The next run of whole objects that has not been scanned.
    #[inline]
    pub fn take_unscanned(&mut self) -> Option<Run> {
        self.unscanned.pop().or_else(|| {
            let start = std::mem::replace(&mut self.cursor, self.top);
            (start < self.top).then_some(start..self.top)
        })
    }
}
