//! The free runs of the old space, in lists by size (segregated fits).
//!
//! The smallest hole that fits is taken first. That keeps the large ones whole for the objects that
//! need them, so a heap of mixed sizes does not creep. A hole's first two words link it into its
//! list, and so the lists take no memory.

use std::ptr::null_mut;

use super::chunk::{Run, words_in};

/// Each size below this has a list of its own. Above, four lists share each doubling.
const EXACT_SIZES: usize = 32;
const LISTS: usize = u128::BITS as usize;

#[repr(C, align(8))]
struct Hole {
    next: *mut Hole,
    words: usize,
}

pub struct Holes {
    lists: [*mut Hole; LISTS],
    /// A bit for each list that is not empty.
    occupied: u128,
    words: usize,
}

impl Default for Holes {
    fn default() -> Holes {
        Holes { lists: [null_mut(); LISTS], occupied: 0, words: 0 }
    }
}

#[inline]
fn list_for(words: usize) -> usize {
    if words < EXACT_SIZES {
        return words;
    }
    let doublings = (words.ilog2() - EXACT_SIZES.ilog2()) as usize;
    EXACT_SIZES + 4 * doublings + (words >> (words.ilog2() - 2)) % 4
}

impl Holes {
    /// The size of them all.
    pub fn words(&self) -> usize {
        self.words
    }

    /// A run that is too short to be linked is left for a later sweep to join to its neighbours.
    ///
    /// # Safety
    /// Nothing else uses the run until it is taken again, or these lists are dropped.
    #[inline]
    pub unsafe fn add(&mut self, run: Run) {
        let words = words_in(&run);
        if words >= 2 {
            let (hole, list) = (run.start.cast::<Hole>(), list_for(words));
            // SAFETY: the run is free, and has room for a `Hole`.
            unsafe { hole.write(Hole { next: self.lists[list], words }) };
            self.lists[list] = hole;
            self.occupied |= 1 << list;
            self.words += words;
        }
    }

    /// A hole of at least this size.
    #[inline]
    pub fn take(&mut self, words: usize) -> Option<Run> {
        let own = list_for(words);
        // SAFETY: `add` has written each hole that is in a list.
        unsafe {
            // The holes in its own list may be a little too small; those in later lists are not.
            let fits = self.lists[own].as_ref().is_some_and(|first| first.words >= words);
            let larger = self.occupied >> own >> 1;
            let list = match fits {
                true => own,
                false if larger == 0 => return None,
                false => own + 1 + larger.trailing_zeros() as usize,
            };
            let hole = self.lists[list];
            let Hole { next, words } = hole.read();
            self.lists[list] = next;
            if next.is_null() {
                self.occupied &= !(1 << list);
            }
            self.words -= words;
            let start = hole.cast();
            Some(start..start.add(words))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::memory::Block;

    #[test]
    fn the_smallest_hole_that_fits_is_taken() {
        let block = Block::new(2000);
        let (mut holes, mut start) = (Holes::default(), block.start());
        for words in [1000, 2, 1, 100, 7, 97] {
            // SAFETY: the runs are apart, and within the block.
            unsafe { holes.add(start..start.add(words)) };
            start = start.wrapping_add(words);
        }
        assert_eq!(holes.words(), 1206);
        let taken = [1001, 3, 96, 101, 100, 1, 1].map(|words| Some(words_in(&holes.take(words)?)));
        assert_eq!(taken, [None, Some(7), Some(97), Some(1000), Some(100), Some(2), None]);
    }
}
