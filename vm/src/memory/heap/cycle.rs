//! What a pause does. A major collection is a cycle of phases, spread over many pauses:
//!
//! ```text
//! Resting -> Marking -> (the last pause of marking) -> Sweeping -> Resting
//! ```
//!
//! Roots change without a barrier, so they are marked again whenever nothing is grey. The marking
//! ends in the first pause that empties the nursery, marks the roots, and is left with nothing grey.
//! All that is weak is settled in that same pause, so the program never sees it half done.

use std::ptr::null_mut;
use std::time::{Duration, Instant};

use super::block::trim_allocator;
use super::chunk::{CHUNK_BYTES, words_in};
use super::collector::Task;
use super::{Heap, Roots, Statistics, WORD};

/// A full collection marks no more often than this to compact the heap.
const COMPACTING_ROUNDS: usize = 16;
/// When a marking frees this much, and most of the heap, the allocator is asked to give memory back too.
const WORTH_TRIMMING: usize = 16 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Resting,
    Marking,
    Sweeping,
}

impl Heap {
    /// One pause: a minor collection, a slice of a major one, or both. With `thorough`, or if the
    /// limit is at stake, it frees all that is unreachable now.
    ///
    /// # Safety
    /// No value is used afterwards that is not reached from `roots`, or from the heap's own.
    pub unsafe fn collect(&mut self, roots: &mut impl Roots, thorough: bool) {
        let started = Instant::now();
        if !thorough && !self.limit.get().is_null() && self.top.get() < self.end && self.can_slice()
        {
            let work = self.pace.slice();
            self.slice(roots, work, false);
        } else {
            if self.is_stress_due(1) && self.can_slice() {
                let work = self.stressed_slice();
                self.slice(roots, work, false);
            }
            self.timed(|time| &mut time.minor_time, |heap| heap.collect_nursery(roots));
            self.assure_external();
            if thorough || self.is_over_limit() || self.is_crowded() {
                self.collect_fully(roots, thorough);
            } else {
                self.advance(roots);
            }
            self.pace.resume(self.held(), self.phase == Phase::Resting);
        }
        self.set_next_pause();
        let pause = started.elapsed();
        self.statistics.total_pause += pause;
        self.statistics.longest_pause = self.statistics.longest_pause.max(pause);
    }

    pub(super) fn is_marking(&self) -> bool {
        self.phase == Phase::Marking
    }

    /// Whether there is work that need not wait for a minor collection. An object made in the old
    /// space since the last one may hold young values that are not remembered, so it must not be scanned.
    fn can_slice(&self) -> bool {
        match self.phase {
            Phase::Resting => false,
            Phase::Marking => self.marking.has_grey() && self.old.borrow().direct_bytes == 0,
            Phase::Sweeping => true,
        }
    }

    /// Inline allocation stops short of the nursery's end while work is owed. So the work that a
    /// large nursery's survivors bring is spread over its next filling.
    fn set_next_pause(&mut self) {
        let top = self.top.get();
        let words = self.pace.words_until_slice(words_in(&(top..self.end)));
        self.limit.set(if self.stress { null_mut() } else { top.wrapping_add(words) });
    }

    /// The major collection's share of a pause that has emptied the nursery.
    fn advance(&mut self, roots: &mut impl Roots) {
        let (held, is_stressed) = (self.held(), self.is_stress_due(0));
        if self.phase == Phase::Resting {
            let is_due = self.pace.is_due(held, self.statistics.allocated);
            if !is_due && !is_stressed {
                self.set_ceiling();
                self.old.get_mut().release(0);
                return;
            }
            self.start_marking();
            self.pace.begin();
        }
        let work = self.pace.charge_growth(held, self.nursery_bytes());
        if !self.stress {
            self.slice(roots, work, true);
        } else if is_stressed || held > self.pace.goal {
            let work = self.stressed_slice();
            self.slice(roots, work, true);
        }
    }

    /// Under stress the slices are tiny, and come as often as checking the heap after each allows.
    fn is_stress_due(&self, turn: u64) -> bool {
        let period = || {
            let kibibytes = (self.old.borrow().bytes() / 1024 + self.old_external / 16384) as u64;
            2 + kibibytes + kibibytes * kibibytes / 16
        };
        self.stress && self.minor_epoch() % period() == turn
    }

    fn stressed_slice(&self) -> usize {
        8 + self.old.borrow().bytes() / WORD / 8
    }

    /// Does this much work. A marking can end only if the nursery is empty.
    fn slice(&mut self, roots: &mut impl Roots, work: usize, may_end: bool) {
        if self.is_marking() {
            if !self.timed(|time| &mut time.marking_time, |heap| heap.mark(roots, work, may_end)) {
                return;
            }
            self.end_marking(roots, false);
        }
        self.sweep(work);
    }

    pub(super) fn start_marking(&mut self) {
        (self.phase, self.window) = (Phase::Marking, (0, u64::MAX));
    }

    /// Tells whether the marking is complete.
    fn mark(&mut self, roots: &mut impl Roots, work: usize, may_end: bool) -> bool {
        let until = self.marking.work.saturating_add(work);
        let mut is_complete = self.collector(Task::Mark).mark_until(until, roots) && may_end;
        if is_complete {
            self.marking.is_at_roots = true;
            self.trace_roots(Task::Mark, roots);
            self.marking.is_at_roots = false;
            is_complete = self.collector(Task::Mark).mark_until(until, roots);
        }
        if self.stress {
            self.check_marking(roots, is_complete);
        }
        is_complete
    }

    /// Settles all that is weak, frees what lies outside the old space, and plans the next cycle.
    /// Tells whether that should come at once, to compact the heap.
    fn end_marking(&mut self, roots: &mut impl Roots, is_urgent: bool) -> bool {
        self.marking.ephemerons.break_waiting();
        if !self.old.get_mut().condemned.is_empty() {
            self.timed(|time| &mut time.compacting_time, |heap| heap.evacuate(roots));
        }
        self.timed(|time| &mut time.sweeping_time, |heap| heap.free_unmarked(roots));
        (self.phase, self.window) = (Phase::Sweeping, self.nursery_range());
        self.statistics.major_collections += 1;

        let (live, room) = (self.held(), self.available().max(self.max_bytes / 32));
        self.pace.plan(live, room, self.statistics.allocated);
        self.set_ceiling();
        let is_urgent = is_urgent && self.excess() > 0;
        let gain = self.condemn_sparse_chunks(self.pace.goal - live, is_urgent);
        // Another marking costs in proportion to what is live, so it must gain as much.
        let is_worthwhile = gain > 0 && !self.stress && (is_urgent || gain > live / 16);
        if is_worthwhile {
            self.pace.hurry();
        }
        is_worthwhile
    }

    fn free_unmarked(&mut self, roots: &mut impl Roots) {
        let before = self.held();
        let side_bytes = self.sweep_side_tables(Task::Evacuate);
        let mut symbols = std::mem::take(&mut self.marking).symbols;
        symbols.resize(self.symbols.len(), false);
        let type_bytes = self.record_types.sweep(&mut symbols);
        // SAFETY: the marking has just ended.
        let code_bytes = unsafe { roots.sweep() };
        self.old_external = side_bytes + type_bytes + self.symbols.sweep(&symbols) + code_bytes;
        self.old.get_mut().start_sweeping();
        self.has_shrunk = before.saturating_sub(self.held()) > WORTH_TRIMMING.max(before / 4 * 3);
    }

    fn sweep(&mut self, work: usize) {
        self.timed(
            |time| &mut time.sweeping_time,
            |heap| {
                if heap.old.get_mut().sweep(work) {
                    heap.phase = Phase::Resting;
                    if std::mem::take(&mut heap.has_shrunk) {
                        trim_allocator();
                    }
                }
            },
        );
    }

    /// Stops the program for as long as it takes. The nursery is empty.
    fn collect_fully(&mut self, roots: &mut impl Roots, thorough: bool) {
        // A marking that is under way keeps what has died since it began, but may free enough.
        let was_marking = self.is_marking();
        let mut compacts = self.finish_cycle(roots);
        if thorough || !was_marking || self.is_over_limit() {
            self.start_marking();
            compacts = self.finish_cycle(roots);
        }
        for _ in 0..COMPACTING_ROUNDS {
            if !compacts || self.is_over_limit() {
                break;
            }
            self.start_marking();
            compacts = self.finish_cycle(roots);
        }
        // What could not be compacted now is not tried again at each pause.
        self.tolerated_excess = self.excess() + self.max_bytes / 32;
    }

    fn finish_cycle(&mut self, roots: &mut impl Roots) -> bool {
        let compacts = self.is_marking() && {
            self.timed(|time| &mut time.marking_time, |heap| heap.mark(roots, usize::MAX, true));
            self.end_marking(roots, true)
        };
        self.sweep(usize::MAX);
        let old = self.old.get_mut();
        if old.standby.is_spent()
            && let Some(standby) = old.request(old.standby.renewed())
        {
            old.standby = standby;
        }
        self.assure_external();
        compacts
    }

    /// The bytes by which holes, which the limit does not count, take the heap well past it.
    fn excess(&self) -> usize {
        let occupied = self.old.borrow().occupied_bytes() + self.old_external;
        let allowed = self.max_bytes.saturating_add(self.max_bytes / 32 + 2 * CHUNK_BYTES);
        occupied.saturating_sub(self.stack_bytes).saturating_sub(allowed)
    }

    fn is_crowded(&self) -> bool {
        self.excess() > self.tolerated_excess
    }

    /// Empty chunks are kept only if they will be filled before the next marking ends.
    fn set_ceiling(&mut self) {
        let goal = self.pace.goal + self.nursery_bytes() + CHUNK_BYTES;
        let most = goal.min(self.max_bytes.saturating_add(self.stack_bytes));
        self.old.get_mut().ceiling = most.saturating_sub(self.old_external) + CHUNK_BYTES;
    }

    fn timed<T>(
        &mut self,
        total: fn(&mut Statistics) -> &mut Duration,
        work: impl FnOnce(&mut Heap) -> T,
    ) -> T {
        let started = Instant::now();
        let result = work(self);
        *total(&mut self.statistics) += started.elapsed();
        result
    }
}
