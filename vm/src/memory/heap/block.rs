//! Raw memory from the system. Pages that are never touched are never committed.

use std::alloc::{self, Layout};
use std::ptr::NonNull;

use super::WORD;
use crate::memory::value::Value;

/// The size of a huge page. Blocks of this size or more are mapped directly where that is possible,
/// so that freeing one returns it to the system.
pub const HUGE_PAGE: usize = 2 << 20;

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
        let bytes = layout.size();
        let start = match is_mapped(bytes) {
            true => system::map(bytes),
            // SAFETY: the layout is not empty.
            false => unsafe { alloc::alloc(layout) },
        };
        Some(Block { start: NonNull::new(start.cast())?, bytes })
    }

    /// Asks for huge pages from this byte on. Each saves 512 page faults, but is committed whole.
    pub fn expect_to_fill(&self, from: usize) {
        if is_mapped(self.bytes) && from < self.bytes {
            system::prefer_huge_pages(
                self.start().cast::<u8>().wrapping_add(from),
                self.bytes - from,
            );
        }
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
        let (start, bytes) = (self.start().cast(), self.bytes);
        // SAFETY: the memory is returned the way it came, with the same size.
        unsafe {
            if is_mapped(bytes) {
                system::unmap(start, bytes);
            } else {
                alloc::dealloc(
                    start,
                    Layout::from_size_align_unchecked(bytes, align_of::<Value>()),
                );
            }
        }
    }
}

fn is_mapped(bytes: usize) -> bool {
    cfg!(target_os = "linux") && bytes >= HUGE_PAGE
}

#[cfg(target_os = "linux")]
mod system {
    use std::ptr::null_mut;

    use super::HUGE_PAGE;

    /// Memory that starts at a huge page, or null.
    pub fn map(bytes: usize) -> *mut u8 {
        let length = bytes.next_multiple_of(HUGE_PAGE);
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: a new mapping is made one huge page too long, and both its ends are trimmed.
        unsafe {
            let mapping = libc::mmap(null_mut(), length + HUGE_PAGE, access, flags, -1, 0);
            if mapping == libc::MAP_FAILED {
                return null_mut();
            }
            let head = (mapping as usize).next_multiple_of(HUGE_PAGE) - mapping as usize;
            if head > 0 {
                libc::munmap(mapping, head);
            }
            libc::munmap(mapping.byte_add(head + length), HUGE_PAGE - head);
            mapping.byte_add(head).cast()
        }
    }

    pub unsafe fn unmap(start: *mut u8, bytes: usize) {
        // SAFETY: the caller passes what `map` gave, and uses it no more.
        unsafe { libc::munmap(start.cast(), bytes.next_multiple_of(HUGE_PAGE)) };
    }

    pub fn prefer_huge_pages(start: *mut u8, bytes: usize) {
        // SAFETY: this advice changes no contents.
        unsafe { libc::madvise(start.cast(), bytes, libc::MADV_HUGEPAGE) };
    }
}

/// Elsewhere no block is mapped.
#[cfg(not(target_os = "linux"))]
mod system {
    pub fn map(_: usize) -> *mut u8 {
        std::ptr::null_mut()
    }

    pub unsafe fn unmap(_: *mut u8, _: usize) {}

    pub fn prefer_huge_pages(_: *mut u8, _: usize) {}
}
