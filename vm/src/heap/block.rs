//! Raw memory from the system. Pages that are never touched are never committed.

use std::alloc::{self, Layout};
use std::ptr::NonNull;

use super::WORD;
use crate::value::Value;

/// Uninitialised words, freed on drop.
pub struct Block {
    start: NonNull<Value>,
    bytes: usize,
}

impl Block {
    pub fn new(words: usize) -> Block {
        Block::try_new(words).unwrap_or_else(|| alloc::handle_alloc_error(Layout::new::<Value>()))
    }

    pub fn try_new(words: usize) -> Option<Block> {
        let layout = Layout::array::<Value>(words.max(1)).ok()?;
        // SAFETY: the layout is not empty.
        let start = NonNull::new(unsafe { alloc::alloc(layout) }.cast())?;
        Some(Block { start, bytes: layout.size() })
    }

    #[inline(always)]
    pub fn start(&self) -> *mut Value {
        self.start.as_ptr()
    }

    #[inline(always)]
    pub fn end(&self) -> *mut Value {
        self.start().wrapping_byte_add(self.bytes)
    }

    pub fn words(&self) -> usize {
        self.bytes / WORD
    }

    #[inline(always)]
    pub fn contains(&self, address: u64) -> bool {
        address.wrapping_sub(self.start() as u64) < self.bytes as u64
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        // SAFETY: the memory came from `alloc` with this layout.
        unsafe {
            let layout = Layout::from_size_align_unchecked(self.bytes, align_of::<Value>());
            alloc::dealloc(self.start().cast(), layout);
        }
    }
}
