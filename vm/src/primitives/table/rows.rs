//! A hash table's entries, and the chains that index them.
//!
//! Entries lie in a vector in the order they were added, so iteration never depends on a hash.
//! Each bucket's chain runs from its newest entry to its oldest.

use super::hasher::{Changes, Hash};
use crate::fault::{Fault, Result};
use crate::memory::{Bytes, Fields, Heap, Value, Vector};

const SMALLEST_CAPACITY: usize = 4;
/// A bucket costs far less memory than an entry, and each collision costs a cache miss.
const BUCKETS_PER_ENTRY: usize = 2;
/// An entry is a key, its value and its code; a deleted one is all `#f`.
const ENTRY_WORDS: usize = 3;
/// The links for one entry: its buckets' and its own.
const LINK_BYTES: usize = (BUCKETS_PER_ENTRY + 1) * size_of::<u32>();

/// A hash as it is stored: a fixnum, whose sign says whether it depends on an address.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Code(Value);

impl Code {
    #[inline(always)]
    pub fn of(hash: Hash) -> Code {
        let bits = (hash.bits & Value::FIXNUM_MAX as u64) as i64;
        let signed = if hash.changes == Changes::Never { bits } else { bits | Value::FIXNUM_MIN };
        Code(Value::fixnum(signed).unwrap_or(Value::ZERO))
    }

    #[inline(always)]
    pub fn bucket(self, capacity: usize) -> usize {
        self.0.as_fixnum().unwrap_or(0) as usize & (capacity * BUCKETS_PER_ENTRY - 1)
    }

    pub fn is_deleted(self) -> bool {
        self.0 == Value::FALSE
    }

    pub fn depends_on_address(self) -> bool {
        self.0.as_fixnum().is_some_and(|code| code < 0)
    }
}

/// The entries and their links.
#[derive(Clone, Copy)]
pub struct Rows {
    pub entries: Vector,
    pub links: Bytes,
    pub capacity: usize,
}

impl Rows {
    pub fn new(heap: &Heap, size: usize) -> Result<Rows> {
        let capacity = size.max(SMALLEST_CAPACITY).next_power_of_two();
        u32::try_from(capacity).map_err(|_| Fault::heap_full())?;
        let entries = heap.make_vector(capacity * ENTRY_WORDS, Value::FALSE)?;
        Ok(Rows { entries, links: heap.make_bytes(capacity * LINK_BYTES, 0)?, capacity })
    }

    #[inline(always)]
    pub fn of(entries: Value, links: Value) -> Option<Rows> {
        let (entries, links) = (entries.as_vector()?, links.as_bytes()?);
        Some(Rows { entries, links, capacity: links.len() / LINK_BYTES })
    }

    #[inline(always)]
    pub fn entry(self, heap: &Heap, entry: usize) -> (Value, Value, Code) {
        let [key, value, code] = self.entries.items(heap).as_chunks().0[entry];
        (key, value, Code(code))
    }

    #[inline(always)]
    fn set_entry(self, heap: &mut Heap, entry: usize, (key, value, code): (Value, Value, Code)) {
        for (word, item) in [key, value, code.0].into_iter().enumerate() {
            self.entries.set(heap, entry * ENTRY_WORDS + word, item);
        }
    }

    #[inline(always)]
    pub fn set_value(self, heap: &mut Heap, entry: usize, value: Value) {
        self.entries.set(heap, entry * ENTRY_WORDS + 1, value);
    }

    /// The entry that a link leads to.
    #[inline(always)]
    fn follow(self, heap: &Heap, link: usize) -> Option<usize> {
        (u32::from_ne_bytes(self.links.as_slice(heap).as_chunks().0[link]) as usize).checked_sub(1)
    }

    #[inline(always)]
    fn point(self, heap: &mut Heap, link: usize, entry: Option<usize>) {
        let stored = entry.map_or(0, |entry| entry as u32 + 1);
        self.links.as_mut_slice(heap).as_chunks_mut().0[link] = stored.to_ne_bytes();
    }

    /// The link that leads on from an entry.
    #[inline(always)]
    fn link_after(self, entry: usize) -> usize {
        self.capacity * BUCKETS_PER_ENTRY + entry
    }

    /// Writes an entry, which must be newer than all that are linked, and links it.
    #[inline(always)]
    pub fn push(self, heap: &mut Heap, entry: usize, contents: (Value, Value, Code)) {
        let bucket = contents.2.bucket(self.capacity);
        self.set_entry(heap, entry, contents);
        self.point(heap, self.link_after(entry), self.follow(heap, bucket));
        self.point(heap, bucket, Some(entry));
    }

    #[inline(always)]
    pub fn unlink(self, heap: &mut Heap, place: Place) {
        self.point(heap, place.link, self.follow(heap, self.link_after(place.entry)));
    }

    pub fn delete(self, heap: &mut Heap, place: Place) {
        self.unlink(heap, place);
        self.set_entry(heap, place.entry, (Value::FALSE, Value::FALSE, Code(Value::FALSE)));
    }

    /// The entries that have this code, newest first.
    #[inline(always)]
    pub fn with_code(self, heap: &Heap, code: Code) -> impl Iterator<Item = Place> {
        let mut link = code.bucket(self.capacity);
        let chain = std::iter::from_fn(move || {
            let place = Place { link, entry: self.follow(heap, link)? };
            link = self.link_after(place.entry);
            Some(place)
        });
        chain.filter(move |place| self.entry(heap, place.entry).2 == code)
    }
}

/// An entry, and the link that leads to it.
#[derive(Clone, Copy)]
pub struct Place {
    pub link: usize,
    pub entry: usize,
}
