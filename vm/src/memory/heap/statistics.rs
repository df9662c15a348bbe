//! The collector's figures.

use std::time::Duration;

use super::Heap;

/// What the collector has done so far.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// Bytes allocated.
    pub allocated: u64,
    /// Bytes that collections copied.
    pub copied: u64,
    /// The most bytes that the heap held outside the nursery.
    pub peak: u64,
    /// Collections of the nursery.
    pub minor_collections: u64,
    /// Markings of the whole heap that have ended.
    pub major_collections: u64,
    /// The time for which the collector has stopped the program.
    pub total_pause: Duration,
    /// The longest that it has done so at once.
    pub longest_pause: Duration,
    /// The part of the pauses that went on minor collections.
    pub minor_time: Duration,
    /// The part that went on marking the old space.
    pub marking_time: Duration,
    /// The part that went on freeing what was not marked.
    pub sweeping_time: Duration,
    /// The part that went on moving objects out of sparse memory.
    pub compacting_time: Duration,
}

impl Heap {
    /// The figures so far, with what has been allocated since the last collection.
    pub fn current_statistics(&self) -> Statistics {
        let young = self.top.get() as usize - self.nursery.start() as usize;
        let direct = self.old.borrow().direct_bytes + self.young_external.get();
        Statistics {
            allocated: self.statistics.allocated + (young + direct) as u64,
            peak: self.statistics.peak.max(self.held() as u64),
            ..self.statistics
        }
    }
}
