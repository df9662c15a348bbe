//! When a major collection starts, and how much of it each pause does.
//!
//! ```text
//! held:   live ------------- allowance ------------- start ---- runway ---- goal
//!         sweeping, then resting                     marking
//! ```
//!
//! Each word by which the old space grows adds to a *debt* of work, at a rate that gets the marking
//! done within the runway. Pauses pay it off in slices. No clock is read, so runs repeat exactly.

use super::WORD;

/// The old space may grow by this much between two markings, however little is live.
const LEAST_ALLOWANCE: usize = 4 << 20;
/// The words that one pause marks.
const SLICE: usize = 256 << 10;
/// What each minor collection adds to the debt, so that a cycle ends even if nothing is promoted.
const LEAST_WORK: usize = SLICE / 16;
/// A store costs more while marking, so a program that makes many should be done with it sooner.
const WORK_PER_STORE: usize = 4;
/// A heap of this size is marked now and then even if it does not grow, in case it has shrunk.
const WORTH_REVISITING: usize = 32 << 20;
/// That is once the program has allocated this many times what is live, and less often each time.
const FIRST_PATIENCE: u64 = 4;

pub(super) struct Pace {
    /// The bytes held at which the next marking starts, and by which it should have ended.
    start: usize,
    pub goal: usize,
    /// The bytes allocated at which it starts anyway.
    revisit_at: u64,
    patience: u64,
    /// What the last marking found.
    live: usize,
    /// The words of work for each word of growth.
    rate: usize,
    debt: usize,
    /// The bytes held when the debt was last added to.
    charged: usize,
    /// A pause is asked for when the bytes held pass this.
    pub next_pause_at: usize,
}

impl Pace {
    pub fn new(max_bytes: usize) -> Pace {
        let (revisit_at, patience) = (u64::MAX, FIRST_PATIENCE);
        let mut pace = Pace {
            start: 0,
            goal: 0,
            revisit_at,
            patience,
            live: 0,
            rate: 0,
            debt: 0,
            charged: 0,
            next_pause_at: 0,
        };
        pace.plan(0, max_bytes, 0);
        pace.next_pause_at = pace.start;
        pace
    }

    /// Lets the heap grow in proportion to what is live, so that collection takes linear time, but
    /// by no more than `room`.
    pub fn plan(&mut self, live: usize, room: usize, allocated: u64) {
        let allowance = live.max(LEAST_ALLOWANCE).min(room / 3 * 2);
        let runway = (allowance / 4).max(WORD);
        self.start = live + allowance;
        self.goal = self.start + runway;
        // What is promoted meanwhile must be marked too.
        self.rate = self.goal.div_ceil(runway);

        let was_fruitless = allocated >= self.revisit_at && live > self.live / 2;
        self.patience =
            if was_fruitless { self.patience.saturating_mul(4) } else { FIRST_PATIENCE };
        self.revisit_at = match live >= WORTH_REVISITING {
            true => allocated.saturating_add(self.patience.saturating_mul(live as u64)),
            false => u64::MAX,
        };
        (self.live, self.charged) = (live, live);
    }

    /// Has the next marking start as soon as the sweep is done.
    pub fn hurry(&mut self) {
        self.start = 0;
    }

    pub fn is_due(&self, held: usize, allocated: u64) -> bool {
        held > self.start || allocated >= self.revisit_at
    }

    /// A small heap is marked in its first slice.
    pub fn begin(&mut self) {
        self.debt = SLICE;
    }

    pub fn charge_stores(&mut self, count: usize) {
        self.debt = self.debt.saturating_add(count * WORK_PER_STORE);
    }

    /// Adds the growth since the last minor collection to the debt, and gives the work for the pause
    /// of this one. That is more than a slice only if the slices are falling behind, as they do when
    /// a program makes huge objects and little else.
    pub fn charge_growth(&mut self, held: usize, nursery_bytes: usize) -> usize {
        let (arrears, grown) = (self.debt, held.saturating_sub(self.charged) / WORD);
        self.debt =
            arrears.saturating_add(grown.saturating_mul(self.rate)).saturating_add(LEAST_WORK);
        let is_overdue = held > self.goal.saturating_add(2 * nursery_bytes);
        self.pay(if is_overdue { usize::MAX } else { SLICE + arrears / 16 })
    }

    /// The work for a pause between two minor collections.
    pub fn slice(&mut self) -> usize {
        self.pay(SLICE)
    }

    fn pay(&mut self, most: usize) -> usize {
        let work = self.debt.min(most);
        self.debt -= work;
        work
    }

    /// How many of the nursery's free words may be used before the next slice, so that the debt is
    /// paid by the time that they all are.
    pub fn words_until_slice(&self, free: usize) -> usize {
        free / (1 + self.debt / SLICE)
    }

    /// Notes the end of a pause that collected the nursery.
    pub fn resume(&mut self, held: usize, is_resting: bool) {
        self.charged = held;
        self.next_pause_at = if is_resting { self.start } else { held + SLICE * WORD / self.rate };
        if is_resting {
            self.debt = 0;
        }
    }
}
