//! The rows of the index of bundled Scheme, shared with the build script that writes them.
//!
//! They hold offsets and no pointers, so the loader of the executable has nothing to relocate, and
//! a library costs nothing until it is used.

/// The library that exports the whole default environment.
pub const DEFAULT_LIBRARY: &str = "(microlisp)";

/// In place of the number of an [`Entry`].
pub const NONE: u16 = u16::MAX;

/// A stretch of a text or a table.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub start: u32,
    pub length: u32,
}

impl Extent {
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.length) as usize
    }
}

/// A name that the bundled files define or export.
#[derive(Debug)]
pub struct Entry {
    pub spelling: Extent,
    /// Its definition. It is empty for a primitive or a special form.
    pub form: Extent,
    /// The entry that this spelling means in the default environment.
    pub default: u16,
    pub is_macro: bool,
    /// Whether the default environment of the first release had this spelling.
    pub is_original: bool,
}

/// Libraries are sorted by title.
#[derive(Debug)]
pub struct Library {
    pub title: Extent,
    pub form: Extent,
    pub exports: Extent,
    /// Whether the first release bundled it.
    pub is_original: bool,
}

/// The entries of an export's name in the system environment, and of its name outside.
#[derive(Debug)]
pub struct Export {
    pub inner: u16,
    pub outer: u16,
}

/// FNV-1a.
pub fn hash(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// Where `name` may be in a hash table whose size is a power of two, in order.
pub fn slots(name: &str, size: usize) -> impl Iterator<Item = usize> {
    let first = hash(name) as usize % size;
    (first..first + size).map(move |slot| slot & (size - 1))
}

/// `%r6rs:error` is the `error` of R6RS. The qualifier keeps it apart from another `error` in the
/// system environment, and users never see it.
pub fn unqualified(name: &str) -> &str {
    name.strip_prefix('%').and_then(|name| name.split_once(':')).map_or(name, |(_, name)| name)
}
