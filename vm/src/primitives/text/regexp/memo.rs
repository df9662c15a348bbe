//! The matcher's memory of where it has been: a few marks for each position.

use smallvec::SmallVec;

use crate::fault::Result;
use crate::memory::Heap;

/// It grows outward from where the search began, so a search pays only for the text that it reads.
pub struct Memo {
    marks_per_position: usize,
    origin: usize,
    /// The bits of the positions from the origin on, and of those before it.
    sides: [SmallVec<[u64; 16]>; 2],
}

impl Memo {
    pub fn new(marks_per_position: usize, origin: usize) -> Memo {
        Memo { marks_per_position, origin, sides: Default::default() }
    }

    pub fn bytes(&self) -> usize {
        self.sides.iter().map(|side| size_of_val(&side[..])).sum()
    }

    /// The side, the word and the bit.
    #[inline(always)]
    fn locate(&self, mark: usize, position: usize) -> (usize, usize, u64) {
        let index = position
            .abs_diff(self.origin)
            .saturating_mul(self.marks_per_position)
            .saturating_add(mark);
        (usize::from(position < self.origin), index / 64, 1 << (index % 64))
    }

    pub fn is_set(&self, mark: usize, position: usize) -> bool {
        let (side, word, bit) = self.locate(mark, position);
        self.sides[side].get(word).is_some_and(|bits| bits & bit != 0)
    }

    /// Says whether the mark is new.
    #[inline(always)]
    pub fn set(&mut self, heap: &Heap, mark: usize, position: usize) -> Result<bool> {
        let (side, word, bit) = self.locate(mark, position);
        let bits = match self.sides[side].get_mut(word) {
            Some(bits) => bits,
            None => self.grow(heap, side, word)?,
        };
        let is_new = *bits & bit == 0;
        *bits |= bit;
        Ok(is_new)
    }

    fn grow(&mut self, heap: &Heap, side: usize, word: usize) -> Result<&mut u64> {
        heap.reserve(word.saturating_mul(2 * size_of::<u64>()))?;
        self.sides[side].resize(word + 1, 0);
        Ok(&mut self.sides[side][word])
    }

    pub fn clear(&mut self, mark: usize, position: usize) {
        let (side, word, bit) = self.locate(mark, position);
        if let Some(bits) = self.sides[side].get_mut(word) {
            *bits &= !bit;
        }
    }

    /// Drops the marks if all are before `position`, to which the matcher will not go back.
    #[inline]
    pub fn advance(&mut self, position: usize) {
        if self.locate(0, position).1 >= self.sides[0].len() {
            self.sides[0].clear();
            self.origin = position;
        }
    }
}
