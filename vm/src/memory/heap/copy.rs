//! Cheney's copying algorithm. It empties the nursery, and with `EVACUATES` the condemned chunks.
//!
//! The copies are the work list, so nothing here recurses on data. They go to the old space's holes.

use std::ptr;

use super::chunk::{self, Run, words_in};
use super::{Collector, Roots};
use crate::memory::value::{Header, Kind, PAIR_TAG, Value};

/// The low byte of a word that has replaced the first of a moved object; the rest is the new value.
const FORWARDED: u8 = 0xff;

impl Collector<'_> {
    /// Copies the slot's value if it must move and has not yet, and updates the slot.
    #[inline(always)]
    pub(super) fn relocate<const EVACUATES: bool>(&mut self, slot: &mut Value) {
        let value = *slot;
        if self.moves::<EVACUATES>(value) {
            // SAFETY: the value points to an object that was live before this collection.
            *slot = unsafe {
                match forwarded(value) {
                    Some(moved) => moved,
                    None if value.has_tag(PAIR_TAG) => self.copy_list::<EVACUATES>(value),
                    None => self.copy_object(value),
                }
            };
        }
    }

    #[inline(always)]
    fn moves<const EVACUATES: bool>(&self, value: Value) -> bool {
        if EVACUATES { self.is_condemned(value) } else { self.is_young(value) }
    }

    /// Copies a pair and the pairs that follow it, so that a list stays together in memory. The
    /// scan updates their fields later, like any others.
    #[inline(always)]
    unsafe fn copy_list<const EVACUATES: bool>(&mut self, first: Value) -> Value {
        // SAFETY: each pair is checked to be movable and not yet moved before it is read.
        unsafe {
            let (head, mut next) = self.copy_pair(first);
            while next.has_tag(PAIR_TAG)
                && self.moves::<EVACUATES>(next)
                && forwarded(next).is_none()
            {
                next = self.copy_pair(next).1;
            }
            head
        }
    }

    /// Gives the copy and its cdr.
    #[inline(always)]
    unsafe fn copy_pair(&mut self, pair: Value) -> (Value, Value) {
        let (from, to) = (pair.untagged(PAIR_TAG), self.old.bump(2));
        // SAFETY: both places hold two words.
        unsafe {
            let fields = from.cast::<[Value; 2]>().read();
            to.cast::<[Value; 2]>().write(fields);
            (forward(from, to as u64 + PAIR_TAG), fields[1])
        }
    }

    #[inline(always)]
    unsafe fn copy_object(&mut self, value: Value) -> Value {
        let from = value.address();
        // SAFETY: the object has a header, which gives its size.
        unsafe {
            let words = from.cast::<Header>().read().words();
            let to = self.old.bump(words);
            copy_words(from, to, words);
            forward(from, to as u64 + value.tag())
        }
    }

    /// Copies all that the visited slots lead to.
    pub(super) fn finish_copying<const EVACUATES: bool>(&mut self, roots: &mut impl Roots) {
        self.drain::<EVACUATES, false>(roots);
        self.settle_ephemerons::<EVACUATES>(roots);
    }

    /// Visits the fields of everything copied, until nothing more is. With `WAKES`, it wakes the
    /// ephemerons whose keys it meets.
    pub(super) fn drain<const EVACUATES: bool, const WAKES: bool>(
        &mut self,
        roots: &mut impl Roots,
    ) {
        while let Some(run) = self.old.take_unscanned() {
            // SAFETY: it is a run of whole, initialised objects. Evacuated ones are in a hole, and
            // must be marked for the sweep that follows.
            unsafe {
                if EVACUATES {
                    chunk::mark(run.start, words_in(&run));
                }
                self.scan::<EVACUATES, WAKES>(run, roots);
            }
        }
    }

    /// Every word is a value, unless a header says that those after it are not.
    #[inline(always)]
    unsafe fn scan<const EVACUATES: bool, const WAKES: bool>(
        &mut self,
        run: Run,
        roots: &mut impl Roots,
    ) {
        let mut word = run.start;
        // SAFETY: the run holds whole objects, so each step stays within it.
        unsafe {
            while word < run.end {
                let Some(header) = Header::recognise((*word).bits()) else {
                    if WAKES {
                        self.ephemerons.wake(*word);
                    }
                    self.relocate::<EVACUATES>(&mut *word);
                    word = word.add(1);
                    continue;
                };
                let skipped = match header.kind() {
                    Kind::Vector
                    | Kind::Record
                    | Kind::Box
                    | Kind::Tuple
                    | Kind::Condition
                    | Kind::Table => 1,
                    Kind::Closure => 2,
                    Kind::Ephemeron => {
                        self.ephemerons.met.push(word.add(1).cast());
                        header.words()
                    }
                    Kind::Segment => {
                        roots.trace_segment(self, word);
                        header.words()
                    }
                    Kind::WidenedString => {
                        self.visit(&mut *word.add(1));
                        header.words()
                    }
                    Kind::NarrowString
                    | Kind::WideString
                    | Kind::Bytes
                    | Kind::Numbers
                    | Kind::Float
                    | Kind::Native => header.words(),
                };
                word = word.add(skipped);
            }
        }
    }
}

/// Most objects are a few words long, which a call to `memcpy` would not repay.
#[inline(always)]
unsafe fn copy_words(from: *const Value, to: *mut Value, words: usize) {
    // SAFETY: the caller passes two separate places of `words` words. The halves may overlap.
    unsafe {
        match words {
            2..=4 => {
                ptr::copy_nonoverlapping(from, to, 2);
                ptr::copy_nonoverlapping(from.add(words - 2), to.add(words - 2), 2);
            }
            5..=8 => {
                ptr::copy_nonoverlapping(from, to, 4);
                ptr::copy_nonoverlapping(from.add(words - 4), to.add(words - 4), 4);
            }
            _ => ptr::copy_nonoverlapping(from, to, words),
        }
    }
}

#[inline(always)]
unsafe fn forward(from: *mut Value, moved: u64) -> Value {
    // SAFETY: the caller has copied the object at `from` to the address in `moved`.
    unsafe {
        from.cast::<u64>().write(moved << 8 | u64::from(FORWARDED));
        Value::from_bits(moved)
    }
}

#[inline(always)]
pub(super) unsafe fn forwarded(value: Value) -> Option<Value> {
    // SAFETY: the caller passes a pointer; a forwarding word holds a valid value.
    unsafe {
        let first = value.address().cast::<u64>().read();
        (first as u8 == FORWARDED).then(|| Value::from_bits(first >> 8))
    }
}
