//! The old space: chunks that fill in order, and large objects in blocks of their own.
//!
//! A cursor trails the objects as they are added. What lies past it has not been scanned, whether
//! a collection has just copied it or a primitive made it here because the nursery was full.

use std::ptr::null_mut;

use super::block::HUGE_PAGE;
use super::segments::needed_words;
use super::{Block, WORD};
use crate::memory::value::{Header, Kind, Value};

const CHUNK_WORDS: usize = HUGE_PAGE / WORD;
/// Objects of this size or more are never copied.
pub const LARGE_WORDS: usize = CHUNK_WORDS / 16;
/// What a block of its own costs an object: its entry here, and the allocator's word.
const BLOCK_OVERHEAD: usize = 32;

struct Chunk {
    block: Block,
    /// Where its objects end, once a later chunk has been started.
    top: *mut Value,
}

pub struct OldSpace {
    chunks: Vec<Chunk>,
    pub top: *mut Value,
    pub end: *mut Value,
    scanned_chunks: usize,
    cursor: *mut Value,
    /// Emptied chunks, whose pages are committed already.
    spare: Vec<Block>,
    large: Vec<Block>,
    large_bytes: usize,
    pub unscanned_large: Vec<*mut Value>,
    /// The bytes allocated here directly since the last collection.
    pub direct_bytes: usize,
    /// The bytes that this collection has copied to blocks of their own.
    pub copied_to_blocks: usize,
}

impl Default for OldSpace {
    fn default() -> OldSpace {
        OldSpace {
            chunks: Vec::new(),
            top: null_mut(),
            end: null_mut(),
            scanned_chunks: 0,
            cursor: null_mut(),
            spare: Vec::new(),
            large: Vec::new(),
            large_bytes: 0,
            unscanned_large: Vec::new(),
            direct_bytes: 0,
            copied_to_blocks: 0,
        }
    }
}

impl OldSpace {
    pub fn chunk_bytes(&self) -> usize {
        self.chunks.len() * CHUNK_WORDS * WORD - (self.end as usize - self.top as usize)
    }

    pub fn bytes(&self) -> usize {
        self.chunk_bytes() + self.large_bytes
    }

    /// Room for an object that is not large.
    #[inline(always)]
    pub fn bump(&mut self, words: usize) -> *mut Value {
        if self.top.wrapping_add(words) > self.end {
            self.start_chunk();
        }
        let object = self.top;
        self.top = object.wrapping_add(words);
        object
    }

    #[cold]
    fn start_chunk(&mut self) {
        let block = self.spare.pop().unwrap_or_else(|| Block::new(CHUNK_WORDS));
        if !self.chunks.is_empty() {
            block.expect_to_fill(0);
        }
        match self.chunks.last_mut() {
            Some(full) => full.top = self.top,
            None => self.cursor = block.start(),
        }
        (self.top, self.end) = (block.start(), block.end());
        self.chunks.push(Chunk { block, top: null_mut() });
    }

    /// Takes a block for one large object, which the caller must then write there.
    pub fn adopt(&mut self, block: Block) -> *mut Value {
        block.expect_to_fill(0);
        let object = block.start();
        self.large_bytes += block.words() * WORD;
        self.large.push(block);
        self.unscanned_large.push(object);
        object
    }

    /// Takes a block for an object that a major collection copies, marks and scans itself.
    pub fn keep_copy(&mut self, block: Block) -> *mut Value {
        let object = block.start();
        self.copied_to_blocks += block.words() * WORD;
        self.large.push(block);
        object
    }

    /// The next run of whole objects that has not been scanned.
    pub fn take_unscanned(&mut self) -> Option<(*mut Value, *mut Value)> {
        while self.scanned_chunks + 1 < self.chunks.len() {
            let run = (self.cursor, self.chunks[self.scanned_chunks].top);
            self.scanned_chunks += 1;
            self.cursor = self.chunks[self.scanned_chunks].block.start();
            if run.0 < run.1 {
                return Some(run);
            }
        }
        let start = std::mem::replace(&mut self.cursor, self.top);
        (start < self.top).then_some((start, self.top))
    }

    /// Starts a major collection: the space is empty again, and its former chunks are returned.
    pub fn flip(&mut self) -> Vec<Block> {
        (self.top, self.end, self.cursor) = (null_mut(), null_mut(), null_mut());
        self.scanned_chunks = 0;
        self.unscanned_large.clear();
        self.chunks.drain(..).map(|chunk| chunk.block).collect()
    }

    /// Frees the large objects that a major collection did not mark.
    pub fn sweep_large(&mut self) {
        self.large_bytes = 0;
        // SAFETY: each block starts with the header of its object, unless that has moved out.
        self.large.retain(|block| unsafe {
            let header = Header::recognise((*block.start()).bits());
            let Some(header) = header.filter(|header| header.is_marked()) else { return false };
            block.start().cast::<Header>().write(header.with_mark(false));
            let is_segment = header.is(Kind::Segment);
            let words = if is_segment { needed_words(block.start()) } else { block.words() };
            self.large_bytes += words * WORD + BLOCK_OVERHEAD;
            true
        });
    }

    /// Keeps as many emptied chunks as will be filled before the next major collection.
    pub fn recycle(&mut self, emptied: Vec<Block>, wanted_bytes: usize) {
        self.spare.extend(emptied);
        self.spare.truncate(wanted_bytes.div_ceil(CHUNK_WORDS * WORD));
    }
}
