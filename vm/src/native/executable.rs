//! Memory from the system, for machine code and for its return addresses.
//!
//! No page is ever both writable and executable: code is copied in while its pages are writable, and
//! then they are made executable again. No native code runs meanwhile.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::ops::Range;
use std::rc::{Rc, Weak};
use std::sync::atomic::{AtomicUsize, Ordering};

use libc::{PROT_EXEC, PROT_NONE, PROT_READ, PROT_WRITE};

const PAGE: usize = 4096;
const CHUNK: usize = 64 << 10;
/// Of each function.
const ALIGNMENT: usize = 32;
/// Below the return addresses: room for the handler of a signal.
const SIGNAL_ROOM: usize = 256 << 10;

struct Mapping {
    start: *mut u8,
    bytes: usize,
}

impl Mapping {
    /// It can be neither read nor written yet.
    fn new(bytes: usize, hint: usize) -> Option<Mapping> {
        let (bytes, flags) = (bytes.next_multiple_of(PAGE), libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: a new mapping changes no memory that is in use, as the address is only a hint.
        let start = unsafe { libc::mmap(hint as *mut _, bytes, PROT_NONE, flags, -1, 0) };
        (start != libc::MAP_FAILED).then(|| Mapping { start: start.cast(), bytes })
    }

    /// Sets the access to the pages that hold these bytes.
    fn protect(&self, range: Range<usize>, access: i32) -> Option<()> {
        assert!(range.end <= self.bytes);
        let first = range.start - range.start % PAGE;
        // SAFETY: the pages are this mapping's, and Rust holds no reference to them.
        let status = unsafe { libc::mprotect(self.start.add(first).cast(), range.end - first, access) };
        (status == 0).then_some(())
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: it is returned as it came, and is used no more.
        unsafe { libc::munmap(self.start.cast(), self.bytes) };
    }
}

/// An address a little below the VM's own code. Processors predict a jump badly if it is to a place
/// more than 4 GiB away, as that code is from where mappings usually go.
fn near_executable(bytes: usize) -> usize {
    const GAP: usize = 256 << 20;
    const RANGE: usize = 512 << 20;
    static TAKEN: AtomicUsize = AtomicUsize::new(0);
    let here = near_executable as fn(usize) -> usize as usize / CHUNK * CHUNK;
    here.saturating_sub(GAP + bytes + TAKEN.fetch_add(bytes, Ordering::Relaxed) % RANGE)
}

/// Functions are put one after another. It is freed with the last of them.
struct Chunk {
    mapping: Mapping,
    used: Cell<usize>,
}

#[derive(Default)]
pub struct CodeMemory {
    chunks: Vec<Weak<Chunk>>,
}

/// A function's code, which stays while this does.
pub struct Executable {
    _chunk: Rc<Chunk>,
    pub address: usize,
}

impl CodeMemory {
    /// `None` if the system refuses. Code that is there already may then be unable to run.
    pub fn add(&mut self, code: &[u8]) -> Option<Executable> {
        let has_room = |chunk: &Rc<Chunk>| chunk.used.get() + code.len() <= chunk.mapping.bytes;
        let chunk = self.chunks.last().and_then(Weak::upgrade).filter(has_room).or_else(|| {
            let bytes = code.len().next_multiple_of(CHUNK);
            let mapping = Mapping::new(bytes, near_executable(bytes))?;
            let chunk = Rc::new(Chunk { mapping, used: Cell::new(0) });
            self.chunks.retain(|chunk| chunk.strong_count() > 0);
            self.chunks.push(Rc::downgrade(&chunk));
            Some(chunk)
        })?;
        let range = chunk.used.get()..chunk.used.get() + code.len();
        let start = chunk.mapping.start.wrapping_add(range.start);
        chunk.used.set(range.end.next_multiple_of(ALIGNMENT));
        chunk.mapping.protect(range.clone(), PROT_READ | PROT_WRITE)?;
        // SAFETY: these bytes are writable, and are no other function's.
        unsafe { start.copy_from_nonoverlapping(code.as_ptr(), code.len()) };
        chunk.mapping.protect(range, PROT_READ | PROT_EXEC)?;
        Some(Executable { _chunk: chunk, address: start as usize })
    }

    /// All that has been written to the chunks that remain.
    pub fn bytes(&self) -> usize {
        self.chunks.iter().filter_map(Weak::upgrade).map(|chunk| chunk.used.get()).sum()
    }
}

/// The stack on which native code runs. Only pages that are reached are ever committed.
pub struct ReturnStack(Mapping);

impl ReturnStack {
    /// With room for this many return addresses, and a guard page below.
    pub fn new(addresses: usize) -> Option<ReturnStack> {
        let mapping = Mapping::new(PAGE + SIGNAL_ROOM + addresses * size_of::<usize>(), 0)?;
        mapping.protect(PAGE..mapping.bytes, PROT_READ | PROT_WRITE)?;
        Some(ReturnStack(mapping))
    }

    pub fn top(&self) -> *const usize {
        self.0.start.wrapping_add(self.0.bytes).cast()
    }
}
