//! Type feedback: where a routine has met floats, and where it was wrong to expect them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::op::SlotSet;

const INSTRUCTIONS_PER_REQUEST: usize = 64;

/// What running the procedure has shown.
#[derive(Default)]
pub struct Feedback {
    /// The origins of the operations that have met floats.
    pub inexact: FxHashSet<u32>,
    /// The origins of those that were taken to give floats, and then did not.
    pub mixed: FxHashSet<u32>,
    /// By the index of a label: the slots that were taken to hold floats there, and then did not.
    pub mixed_at_labels: FxHashMap<u32, SlotSet>,
    /// How many of these facts have been acted on.
    used: usize,
    /// How often a new version has been asked for since the last time that it was granted.
    requests: usize,
}

impl Feedback {
    /// Counts a request. A long procedure must make many, so that lowering it again and again
    /// takes no longer than running it.
    pub fn has_earned_lowering(&mut self, instructions: usize) -> bool {
        self.requests += 1;
        if self.requests <= instructions / INSTRUCTIONS_PER_REQUEST {
            return false;
        }
        self.requests = 0;
        true
    }

    /// Whether anything has been added since the last call.
    pub fn take_news(&mut self) -> bool {
        let slots = self.mixed_at_labels.values().map(|slots| slots.count_ones() as usize);
        let facts = self.inexact.len() + self.mixed.len() + slots.sum::<usize>();
        std::mem::replace(&mut self.used, facts) != facts
    }
}
