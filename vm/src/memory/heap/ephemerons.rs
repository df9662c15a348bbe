//! Ephemerons: each keeps its datum only while something else keeps its key.
//!
//! The scan passes them over. When all else has been traced, those whose keys were reached are
//! visited, which may reach more keys. The rest wait by their keys' old addresses, and the scan
//! wakes them as it meets those, so a chain in any order takes linear time. What still waits at the
//! end is broken. An ephemeron never changes, so it is no older than what it holds and needs no
//! write barrier.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Collector, Heap, Roots};
use crate::memory::value::{Ephemeron, Header, Kind, Value};

/// The key and the datum of an ephemeron that has not been visited.
type Fields = *mut [Value; 2];

#[derive(Default)]
pub(super) struct Ephemerons {
    /// Those whose keys are to be looked at.
    pub met: Vec<Fields>,
    waiting: FxHashMap<Value, SmallVec<[Fields; 1]>>,
}

impl Ephemerons {
    /// Notes that the scan is about to visit this value.
    #[inline]
    pub fn wake(&mut self, value: Value) {
        if value.is_pointer() {
            self.met.extend(self.waiting.remove(&value).into_iter().flatten());
        }
    }
}

impl Heap {
    pub fn ephemeron(&self, key: Value, datum: Value) -> Value {
        self.row(Header::new(Kind::Ephemeron, 2), &[key, datum])
    }
}

impl Collector<'_> {
    /// Visits or breaks every ephemeron that has been met. All else has been traced.
    pub(super) fn settle_ephemerons(&mut self, roots: &mut impl Roots) {
        while !self.ephemerons.met.is_empty() {
            while let Some(fields) = self.ephemerons.met.pop() {
                // SAFETY: the ephemeron is in its final place, and has not been visited.
                let [key, datum] = unsafe { &mut *fields };
                if self.survivor(*key).is_none() {
                    self.ephemerons.waiting.entry(*key).or_default().push(fields);
                    continue;
                }
                self.ephemerons.wake(*datum);
                self.visit(key);
                self.visit(datum);
                self.drain::<true>(roots);
            }
            // Frames and constants are visited without the scan, and so wake nothing.
            let keys = self.ephemerons.waiting.keys().copied();
            let reached: Vec<_> = keys.filter(|&key| self.survivor(key).is_some()).collect();
            reached.into_iter().for_each(|key| self.ephemerons.wake(key));
        }
        for fields in self.ephemerons.waiting.drain().flat_map(|(_, waiting)| waiting) {
            // SAFETY: as above.
            unsafe { fields.write(Ephemeron::BROKEN) }
        }
    }
}
