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
    layout: Layout,
}

impl Block {
    pub fn new(words: usize) -> Block {
        Block::try_new(words).unwrap_or_else(|| alloc::handle_alloc_error(Layout::new::<Value>()))
    }

    pub fn try_new(words: usize) -> Option<Block> {
        Block::with_layout(Layout::array::<Value>(words.max(1)).ok()?)
    }

    /// One that starts at a huge page, with this many words of zeros.
    pub(super) fn try_aligned(words: usize, zeros: usize) -> Option<Block> {
        let block = Block::with_layout(Layout::from_size_align(words * WORD, HUGE_PAGE).ok()?)?;
        if !is_mapped(block.bytes()) {
            // SAFETY: the words are in the block. A mapping is all zeros already.
            unsafe { block.start().write_bytes(0, zeros.min(words)) }
        }
        Some(block)
    }

    fn with_layout(layout: Layout) -> Option<Block> {
        let start = match is_mapped(layout.size()) {
            true => system::map(layout.size()),
            // SAFETY: the layout is not empty.
            false => unsafe { alloc::alloc(layout) },
        };
        Some(Block { start: NonNull::new(start.cast())?, layout })
    }

    #[inline(always)]
    fn bytes(&self) -> usize {
        self.layout.size()
    }

    /// Gives the pages from this word on back to the system.
    ///
    /// # Safety
    /// What they hold is not read again.
    pub(super) unsafe fn discard_from(&self, word: usize) {
        // SAFETY: the caller gives up that part of the block.
        unsafe { system::discard(self.start().wrapping_add(word) as usize, self.end() as usize) }
    }

    /// Asks for huge pages from this byte on. Each saves 512 page faults, but is committed whole.
    pub fn expect_to_fill(&self, from: usize) {
        if is_mapped(self.bytes()) && from < self.bytes() {
            system::prefer_huge_pages(
                self.start().cast::<u8>().wrapping_add(from),
                self.bytes() - from,
            );
        }
    }

    #[inline(always)]
    pub fn start(&self) -> *mut Value {
        self.start.as_ptr()
    }

    #[inline(always)]
    pub fn end(&self) -> *mut Value {
        self.start().wrapping_byte_add(self.bytes())
    }

    pub fn words(&self) -> usize {
        self.bytes() / WORD
    }

    #[inline(always)]
    pub fn contains(&self, address: u64) -> bool {
        address.wrapping_sub(self.start() as u64) < self.bytes() as u64
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        let (start, bytes) = (self.start().cast(), self.bytes());
        // SAFETY: the memory is returned the way it came, with the same size.
        unsafe {
            if is_mapped(bytes) {
                system::unmap(start, bytes);
            } else {
                alloc::dealloc(start, self.layout);
            }
        }
    }
}

/// Address space that is held, and never touched, against the day that the system refuses memory.
///
/// A collection cannot stop half done, nor can most primitives. Giving this up lets them finish. The
/// heap then counts as over its limit, unless a full collection lets it take the standby again.
pub(super) struct Standby {
    block: Option<Block>,
    bytes: usize,
}

impl Standby {
    pub fn new(bytes: usize) -> Standby {
        Standby { block: Block::try_new(bytes / WORD), bytes }
    }

    pub fn is_spent(&self) -> bool {
        self.block.is_none()
    }

    /// Another of the same size, unless the system refuses.
    pub fn renewed(&self) -> impl Fn() -> Option<Standby> + use<> {
        let bytes = self.bytes;
        move || Some(Standby::new(bytes)).filter(|standby| !standby.is_spent())
    }

    pub fn give_up(&mut self) {
        self.block = None;
    }

    /// Makes a request again that has been refused.
    #[cold]
    pub fn spend<T>(&mut self, bytes: usize, ask: impl Fn() -> Option<T>) -> T {
        self.give_up();
        let layout = Layout::array::<u8>(bytes).unwrap_or(Layout::new::<u8>());
        ask().unwrap_or_else(|| alloc::handle_alloc_error(layout))
    }

    /// Adds to one of the collector's work lists.
    #[inline(always)]
    pub fn push<T>(&mut self, list: &mut Vec<T>, item: T) {
        if list.len() == list.capacity() {
            self.grow(list);
        }
        list.push(item);
    }

    /// A list doubles if it can, and otherwise grows by as little as the standby can make up for.
    #[cold]
    #[inline(never)]
    fn grow<T>(&mut self, list: &mut Vec<T>) {
        const SMALL_STEP: usize = 4096;
        if list.try_reserve(1).is_err() && list.try_reserve_exact(SMALL_STEP).is_err() {
            self.give_up();
            list.reserve_exact(SMALL_STEP);
        }
    }
}

/// Fills freed words, in stress mode, with what reads as a pair at an impossible address.
///
/// # Safety
/// They hold nothing that is live.
pub(super) unsafe fn poison(start: *mut Value, words: usize) {
    // SAFETY: the caller gives up the words.
    unsafe { start.write_bytes(0xa9, words) }
}

/// Has the allocator give back what it holds free: smaller blocks, bignums, names and code.
pub(super) fn trim_allocator() {
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    // SAFETY: this changes no memory that is in use.
    unsafe {
        libc::malloc_trim(0);
    }
}

fn is_mapped(bytes: usize) -> bool {
    cfg!(target_os = "linux") && bytes >= HUGE_PAGE
}

#[cfg(target_os = "linux")]
mod system {
    use std::ptr::null_mut;

    use super::HUGE_PAGE;

    fn page() -> usize {
        // SAFETY: this only reads a setting.
        unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
    }

    /// Memory that starts at a huge page, or null.
    pub fn map(bytes: usize) -> *mut u8 {
        let length = bytes.next_multiple_of(page());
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
        unsafe { libc::munmap(start.cast(), bytes.next_multiple_of(page())) };
    }

    pub unsafe fn discard(start: usize, end: usize) {
        let (start, end) = (start.next_multiple_of(page()), end - end % page());
        if start < end {
            // SAFETY: the caller gives up what these whole pages hold.
            unsafe { libc::madvise(start as *mut _, end - start, libc::MADV_DONTNEED) };
        }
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

    pub unsafe fn discard(_: usize, _: usize) {}

    pub fn prefer_huge_pages(_: *mut u8, _: usize) {}
}
