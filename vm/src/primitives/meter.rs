//! Counting steps, so that fuel, time-outs, interruption and pausing all work.
//!
//! A step is a call, a turn of a loop, or about as much work inside a primitive. Steps are taken
//! from a small allowance, and everything else is looked at only when that runs out.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::fault::{Cause, Limit, Result};

/// The steps between two looks at the clock and at the interrupt flag.
const ALLOWANCE: u64 = 10_000;

#[derive(Default)]
pub struct Meter {
    /// Below zero, a review is due.
    pub allowance: Cell<i64>,
    /// The steps taken by the time the allowance is used up.
    granted: Cell<u64>,
    /// The count of steps at which the fuel is gone.
    fuel_ends: Option<u64>,
    /// The count of steps at which the interpreter hands control back to the host.
    pause_at: Option<u64>,
    pub deadline: Option<Instant>,
    pub interrupt: Arc<AtomicBool>,
}

impl Meter {
    pub fn steps(&self) -> u64 {
        self.granted.get().wrapping_sub(self.allowance.get() as u64)
    }

    /// Allows this many more steps, or any number.
    pub fn set_fuel(&mut self, fuel: Option<u64>) {
        self.fuel_ends = self.after(fuel);
    }

    pub fn fuel(&self) -> Option<u64> {
        self.fuel_ends.map(|end| end.saturating_sub(self.steps()))
    }

    pub fn pause_after(&mut self, steps: Option<u64>) {
        self.pause_at = self.after(steps);
    }

    /// Also gives up the allowance, which may reach past the new bound.
    fn after(&self, steps: Option<u64>) -> Option<u64> {
        self.granted.set(self.steps());
        self.allowance.set(0);
        steps.map(|steps| self.steps().saturating_add(steps))
    }

    pub fn should_pause(&self) -> bool {
        self.pause_at.is_some_and(|pause| self.steps() > pause)
    }

    /// Pays for work in a primitive: before it, or piece by piece as it goes.
    #[inline]
    pub fn charge(&self, steps: usize) -> Result<()> {
        self.allowance.set(self.allowance.get() - (steps as u64).min(1 << 48) as i64);
        if self.allowance.get() < 0 { self.review() } else { Ok(()) }
    }

    /// Checks every limit, and renews the allowance.
    #[cold]
    pub fn review(&self) -> Result<()> {
        let steps = self.steps();
        let bounds = [self.fuel_ends, self.pause_at].into_iter().flatten();
        let allowance =
            bounds.fold(ALLOWANCE, |least, bound| least.min(bound.saturating_sub(steps)));
        self.granted.set(steps.wrapping_add(allowance));
        self.allowance.set(allowance as i64);
        let limit = if self.fuel_ends.is_some_and(|end| steps > end) {
            Limit::Fuel
        } else if self.interrupt.swap(false, Ordering::Relaxed) {
            Limit::Interrupt
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Limit::Time
        } else {
            return Ok(());
        };
        Err(Cause::Limit(limit).into())
    }
}
