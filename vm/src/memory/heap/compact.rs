//! Emptying sparse chunks, so that a few survivors do not keep much memory from the system.
//!
//! It is rare, and takes two cycles. When one marking ends, the sparsest chunks are *condemned*, and
//! nothing more is put in them. The next records each slot that it finds to point into them. Its last
//! pause then *evacuates* them, just as a minor collection empties the nursery, with the recorded
//! slots for a remembered set. So that pause depends on what is moved, and not on the heap's size.

use super::chunk::{CHUNK_BYTES, CHUNK_CAPACITY, chunk_of};
use super::collector::Task;
use super::{Collector, Heap, Roots, WORD};
use crate::memory::value::Value;

/// The most live bytes that one pause moves, unless the limit is at stake.
const MOVED_BYTES: usize = 4 << 20;
/// The most slots that it updates. If more point into the chunks, they are let off.
const RECORDED_SLOTS: usize = 1 << 20;
/// Holes that come to less than this are not worth moving anything for.
const TOLERATED_BYTES: usize = 4 * CHUNK_BYTES;

#[derive(Default)]
pub(super) struct Evacuation {
    /// Slots outside the condemned chunks, other than roots, that have pointed into them.
    slots: Vec<*mut Value>,
    slot_limit: usize,
    /// What was live in those chunks when they were condemned.
    live_bytes: usize,
}

impl Collector<'_> {
    #[inline(never)]
    pub(super) fn record(&mut self, slot: &mut Value) {
        if self.is_condemned(*slot) && !self.old.condemned.contains(&chunk_of(slot)) {
            let Evacuation { slots, slot_limit, .. } = &mut self.marking.evacuation;
            if slots.len() < *slot_limit && slots.try_reserve(1).is_ok() {
                slots.push(slot);
            } else {
                self.old.condemned.clear();
            }
        }
    }
}

impl Heap {
    /// Chooses the chunks for the next marking to empty, before any is swept. `wanted` is the bytes
    /// of holes that the program will fill by then. Gives the bytes that will be gained.
    pub(super) fn condemn_sparse_chunks(&mut self, wanted: usize, is_urgent: bool) -> usize {
        let is_forced = self.stress && self.statistics.major_collections % 3 == 1;
        let (tolerated, old) = (TOLERATED_BYTES.max(self.held() / 8), self.old.get_mut());
        let stranded = std::mem::take(&mut old.stranded_words) * WORD;
        let idle = old.unswept_hole_bytes().saturating_sub(wanted).max(stranded);
        let (surplus, budget, fullest) = match () {
            _ if is_forced => (usize::MAX, MOVED_BYTES, CHUNK_CAPACITY),
            _ if is_urgent => (usize::MAX, self.max_bytes / 16, CHUNK_CAPACITY / 8 * 7),
            _ if idle > tolerated => (idle, MOVED_BYTES, CHUNK_CAPACITY / 8 * 5),
            _ => return 0,
        };
        let (mut live_bytes, mut gain) = (0, 0);
        for chunk in old.unswept.iter().take_while(|chunk| chunk.marked_words() <= fullest) {
            if live_bytes >= budget || gain >= surplus {
                break;
            }
            old.condemned.insert(chunk.address());
            live_bytes += chunk.marked_words() * WORD;
            gain += CHUNK_BYTES - chunk.marked_words() * WORD;
        }
        let slot_limit = RECORDED_SLOTS.max(budget / WORD);
        self.marking.evacuation = Evacuation { slots: Vec::new(), slot_limit, live_bytes };
        gain
    }

    /// Moves what is live out of the condemned chunks. The marking is complete, and nothing has
    /// been swept or freed, so every recorded slot is still in place and holds a marked value.
    pub(super) fn evacuate(&mut self, roots: &mut impl Roots) {
        let Evacuation { slots, live_bytes, .. } = std::mem::take(&mut self.marking.evacuation);
        let old = self.old.get_mut();
        // This may be put off, so it is not worth the standby.
        if !old.could_take(live_bytes + 2 * CHUNK_BYTES) {
            return old.condemned.clear();
        }
        let before = old.bytes();
        let mut collector = self.trace_roots(Task::Evacuate, roots);
        // SAFETY: see above.
        slots.into_iter().for_each(|slot| collector.visit(unsafe { &mut *slot }));
        collector.finish_copying::<true>(roots);
        self.statistics.copied += (self.old.get_mut().bytes() - before) as u64;
        self.compactions += 1;
    }
}
