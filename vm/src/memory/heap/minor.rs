//! A minor collection: whatever is live in the nursery is promoted to the old space.

use super::block::{HUGE_PAGE, poison};
use super::collector::Task;
use super::{Heap, LARGEST_NURSERY, Roots, SMALLEST_NURSERY, WORD};

const LARGE_HEAP: usize = 4 * LARGEST_NURSERY;
/// One that is copied whole in a few milliseconds.
const BRIEF_NURSERY: usize = 1 << 20;

impl Heap {
    pub(super) fn collect_nursery(&mut self, roots: &mut impl Roots) {
        self.statistics = self.current_statistics();
        let before = self.old.get_mut().bytes();
        let mut remembered = std::mem::take(&mut self.remembered);
        let mut collector = self.trace_roots(Task::Promote, roots);
        // SAFETY: a remembered slot is in an old object or in loaded code, still in place.
        remembered.iter().for_each(|&slot| collector.relocate::<false>(unsafe { &mut *slot }));
        collector.finish_copying::<false>(roots);
        self.old_external += self.sweep_side_tables(Task::Promote);

        if self.is_marking() {
            let mut collector = self.collector(Task::Mark);
            // SAFETY: as above.
            remembered.iter().for_each(|&slot| collector.mark_slot(unsafe { &mut *slot }));
            self.pace.charge_stores(remembered.len());
        }
        remembered.clear();
        self.remembered = remembered;

        let copied = self.old.get_mut().bytes() - before;
        self.statistics.copied += copied as u64;
        self.statistics.minor_collections += 1;
        self.old.get_mut().direct_bytes = 0;
        self.old.get_mut().assured_bytes = 0;
        self.young_external.set(0);
        self.empty_nursery();
        self.resize_nursery(copied, roots.bytes());
    }

    /// Forgets the natives and the identity numbers of the objects that this task did not reach.
    /// Gives the bytes of the others that it has looked at.
    pub(super) fn sweep_side_tables(&mut self, task: Task) -> usize {
        let (mut natives, mut identities) = (self.natives.take(), self.identities.take());
        let collector = self.collector(task);
        let bytes = natives.sweep(&collector) + identities.sweep(&collector);
        (*self.natives.get_mut(), *self.identities.get_mut()) = (natives, identities);
        bytes
    }

    /// Trades cache for time to die: the nursery doubles while much of it survives.
    fn resize_nursery(&mut self, copied: usize, root_bytes: usize) {
        let (size, survived) = (self.nursery_bytes(), copied + root_bytes);
        // All of it may survive the next collection, so it must shrink as the limit comes near.
        let mut room = self.available() / 2;
        // If most of it goes on into a large heap anyway, more time to die only lengthens the pause.
        if copied > size / 2 && self.held() > LARGE_HEAP {
            room = room.min(BRIEF_NURSERY);
        }
        if survived > size / 32 && 2 * size <= room {
            if size == HUGE_PAGE {
                self.nursery.expect_to_fill(HUGE_PAGE);
            }
            self.end = self.end.wrapping_byte_add(size).min(self.nursery.end());
        } else if (survived < size / 1024 || size > room) && size >= 2 * SMALLEST_NURSERY {
            self.end = self.nursery.start().wrapping_add(size / WORD / 2);
            if size > room {
                // SAFETY: the nursery is empty.
                unsafe { self.nursery.discard_from(size / WORD / 2) }
            }
        }
    }

    fn empty_nursery(&mut self) {
        let start = self.nursery.start();
        let used = self.top.replace(start) as usize - start as usize;
        if self.stress {
            // SAFETY: that part of the nursery holds nothing that is live.
            unsafe { poison(start, used / WORD) }
        }
    }
}
