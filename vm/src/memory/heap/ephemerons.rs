//! Ephemerons: each keeps its datum only while something else keeps its key.
//!
//! A scan passes them over. Later those whose keys were reached are visited, which may reach more
//! keys. The rest wait by their keys' addresses, and are woken as those are reached, so a chain in
//! any order takes linear time. What still waits at the end is broken. An ephemeron never changes,
//! so it is no older than what it holds and needs no write barrier.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Collector, Heap, Roots};
use crate::memory::value::{Ephemeron, Header, Kind, Value};

/// The key and the datum of an ephemeron that has not been visited.
pub(super) type Fields = *mut [Value; 2];

#[derive(Default)]
pub(super) struct Ephemerons {
    /// Those whose keys are to be looked at.
    pub met: Vec<Fields>,
    waiting: FxHashMap<Value, SmallVec<[Fields; 1]>>,
}

impl Ephemerons {
    /// Notes that this value has been reached.
    #[inline(always)]
    pub fn wake(&mut self, value: Value) {
        if !self.waiting.is_empty() && value.is_pointer() {
            self.wake_key(value);
        }
    }

    #[inline(never)]
    fn wake_key(&mut self, key: Value) {
        self.met.extend(self.waiting.remove(&key).into_iter().flatten());
    }

    pub fn wait(&mut self, key: Value, fields: Fields) {
        self.waiting.entry(key).or_default().push(fields);
    }

    /// Those whose keys have not been reached.
    pub fn waiting(&self) -> impl Iterator<Item = Fields> {
        self.waiting.values().flatten().copied()
    }

    /// Breaks those that still wait, when nothing more can be reached.
    pub fn break_waiting(&mut self) {
        // SAFETY: each is in its final place, and nothing else refers to its fields.
        self.waiting().for_each(|fields| unsafe { fields.write(Ephemeron::BROKEN) });
        self.waiting = FxHashMap::default();
    }
}

impl Heap {
    pub fn ephemeron(&self, key: Value, datum: Value) -> Value {
        self.row(Header::new(Kind::Ephemeron, 2), &[key, datum])
    }
}

impl Collector<'_> {
    /// Marks what an ephemeron holds if its key is marked, and otherwise lets it wait for that.
    pub(super) fn mark_ephemeron(&mut self, fields: Fields) {
        // SAFETY: the ephemeron is marked, so it stays in place until the marking ends.
        let [key, datum] = unsafe { &mut *fields };
        if self.survivor(*key).is_none() {
            return self.marking.ephemerons.wait(*key, fields);
        }
        self.mark_slot(key);
        self.mark_slot(datum);
    }

    /// Visits or breaks every ephemeron that copying has met. All else has been copied.
    pub(super) fn settle_ephemerons<const EVACUATES: bool>(&mut self, roots: &mut impl Roots) {
        while !self.ephemerons.met.is_empty() {
            while let Some(fields) = self.ephemerons.met.pop() {
                // SAFETY: the ephemeron is in its final place, and has not been visited.
                let [key, datum] = unsafe { &mut *fields };
                if self.survivor(*key).is_none() {
                    self.ephemerons.wait(*key, fields);
                    continue;
                }
                self.ephemerons.wake(*datum);
                self.visit(key);
                self.visit(datum);
                self.drain::<EVACUATES, true>(roots);
            }
            // Frames and constants are visited without the scan, and so wake nothing.
            let keys = self.ephemerons.waiting.keys().copied();
            let reached: Vec<_> = keys.filter(|&key| self.survivor(key).is_some()).collect();
            reached.into_iter().for_each(|key| self.ephemerons.wake(key));
        }
        self.ephemerons.break_waiting();
    }
}
