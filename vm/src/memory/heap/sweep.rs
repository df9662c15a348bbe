//! Sweeping: turning what a marking did not reach into holes, and giving memory back to the system.
//!
//! The counts of the chunks say at once how much is live and which chunks are empty. The others are
//! swept later, one at a time, by the slices or by a search for a hole.

use std::mem::take;

use super::WORD;
use super::block::poison;
use super::chunk::{CHUNK_BYTES, CHUNK_CAPACITY, Chunk, Run, words_in};
use super::holes::Holes;
use super::segments::words_in_use;
use super::space::{Large, OldSpace};
use crate::memory::value::{Header, Kind};

/// What each job is worth, beside the marking of one word.
const WORK_PER_CHUNK: usize = 4096;
const WORK_PER_HOLE: usize = 4;
const WORK_PER_RELEASE: usize = 16 << 10;
/// Only the start of a long hole is poisoned, which is where objects go first.
const POISONED_WORDS: usize = 4096;

impl OldSpace {
    /// Takes stock, when a marking has ended and everything has been scanned.
    pub fn start_sweeping(&mut self) {
        self.leave_hole();
        // No hole is marked, so the sweep finds each again, joined to its dead neighbours.
        self.holes = Holes::default();
        self.large_words = 0;
        for mut large in take(&mut self.large) {
            if large.survives() {
                self.large_words += large.words;
                self.large.push(large);
            } else {
                self.dead_words += large.words;
                self.dead.push(large);
            }
        }
        self.taken_words = self.large_words;
        for mut chunk in take(&mut self.chunks) {
            if chunk.marked_words() == 0 || self.condemned.contains(&chunk.address()) {
                chunk.sweep(|_| {});
                if self.poisons {
                    poison_start(&chunk.room());
                }
                self.spare.push(chunk);
            } else {
                self.taken_words += chunk.marked_words();
                self.unswept.push(chunk);
            }
        }
        self.condemned.clear();
        // The fullest are swept, and so filled, first. That gives the others time to become empty.
        self.unswept.sort_by_key(Chunk::marked_words);
    }

    /// Sweeps a chunk, if any is left, and gives the work done.
    pub fn sweep_chunk(&mut self) -> Option<usize> {
        let mut chunk = self.unswept.pop()?;
        let is_reused = !self.condemned.contains(&chunk.address());
        let mut work = WORK_PER_CHUNK;
        chunk.sweep(|hole| {
            work += WORK_PER_HOLE;
            if self.poisons {
                poison_start(&hole);
            }
            if is_reused {
                // SAFETY: nothing that is live was left unmarked.
                unsafe { self.holes.add(hole) }
            }
        });
        self.chunks.push(chunk);
        Some(work)
    }

    /// Does about this much work, and tells whether that was all.
    pub fn sweep(&mut self, mut budget: usize) -> bool {
        while budget > 0 {
            let Some(work) = self.release(0).or_else(|| self.sweep_chunk()) else { return true };
            budget = budget.saturating_sub(work);
        }
        false
    }

    /// Gives back a dead block, or else an empty chunk that would be over the ceiling if this many
    /// more bytes were taken. Gives the work done, if there was any.
    pub fn release(&mut self, wanted: usize) -> Option<usize> {
        if let Some(Large { words, .. }) = self.dead.pop() {
            self.dead_words -= words;
            return Some(WORK_PER_RELEASE * (words * WORD).div_ceil(CHUNK_BYTES));
        }
        let is_over = self.footprint().saturating_add(wanted) > self.ceiling;
        self.spare.pop_if(|_| is_over).map(|_| WORK_PER_RELEASE)
    }

    /// Gives back as many bytes as are about to be taken, if it can, so that the process does not
    /// grow while garbage waits to be swept.
    pub fn make_way(&mut self, bytes: usize) {
        let target = self.footprint().saturating_sub(bytes);
        while self.footprint() > target && self.release(bytes).is_some() {}
    }

    /// The bytes of the holes that the sweep will find.
    pub fn unswept_hole_bytes(&self) -> usize {
        self.unswept.iter().map(|chunk| (CHUNK_CAPACITY - chunk.marked_words()) * WORD).sum()
    }
}

impl Large {
    /// Whether it was marked, which it no longer is. A stack segment of which half has returned
    /// gives that part back.
    fn survives(&mut self) -> bool {
        let object = self.block.start();
        // SAFETY: the block starts with its object's header. No frame beyond those in use is read.
        unsafe {
            let header = object.cast::<Header>().read();
            object.cast::<Header>().write(header.with_mark(false));
            if header.is_marked() && header.is(Kind::Segment) {
                let in_use = words_in_use(object);
                if 2 * in_use <= self.words {
                    self.block.discard_from(in_use);
                    self.words = in_use;
                }
            }
            header.is_marked()
        }
    }
}

fn poison_start(hole: &Run) {
    // SAFETY: the callers pass runs that hold nothing live.
    unsafe { poison(hole.start, words_in(hole).min(POISONED_WORDS)) }
}
