//! The sampled stacks, with recursion folded so that a deep one stays short.

use std::collections::HashMap;
use std::time::Duration;

use super::procedures::RowId;

/// The longest cycle of calls that is folded.
const LONGEST_CYCLE: usize = 8;
/// A stack that is still long keeps at least this many calls at each end.
const KEPT: usize = 128;

#[derive(Clone, Copy, Default)]
pub struct Times {
    /// As the newest call.
    pub own: Duration,
    /// Anywhere on the stack.
    pub total: Duration,
    /// The last sample that it was in, counting from 1.
    seen_in: u64,
}

#[derive(Default)]
pub struct Stacks {
    /// Each newest first.
    pub times_by_stack: HashMap<Vec<RowId>, Duration>,
    pub times_by_row: Vec<Times>,
    pub samples: u64,
    /// The sample in hand, or else the last one, and its distinct rows.
    stack: Vec<RowId>,
    members: Vec<RowId>,
    is_open: bool,
}

impl Stacks {
    /// Adds the next older call to the sample in hand.
    pub fn push(&mut self, row: RowId) {
        if !std::mem::replace(&mut self.is_open, true) {
            self.samples += 1;
            self.stack.clear();
            self.members.clear();
        }
        if self.times_by_row.len() <= row {
            self.times_by_row.resize(row + 1, Times::default());
        }
        if std::mem::replace(&mut self.times_by_row[row].seen_in, self.samples) != self.samples {
            self.members.push(row);
        }
        let stack = &mut self.stack;
        stack.push(row);
        let repeats = |&length: &usize| {
            let (earlier, latest) = stack.split_at(stack.len() - length);
            earlier.last() == Some(&row) && earlier.ends_with(latest)
        };
        if let Some(length) = (1..=LONGEST_CYCLE.min(stack.len() / 2)).find(repeats) {
            stack.truncate(stack.len() - length);
        } else if stack.len() == 3 * KEPT {
            stack.drain(KEPT..2 * KEPT);
        }
    }

    /// Gives its time to the sample in hand. If the program has no calls left, the last one gets it.
    pub fn finish(&mut self, time: Duration) {
        self.is_open = false;
        let Some(&newest) = self.stack.first() else { return };
        self.times_by_row[newest].own += time;
        self.members.iter().for_each(|&row| self.times_by_row[row].total += time);
        *self.times_by_stack.entry(self.stack.clone()).or_default() += time;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folded(rows: impl IntoIterator<Item = RowId>) -> Vec<RowId> {
        let mut stacks = Stacks::default();
        rows.into_iter().for_each(|row| stacks.push(row));
        stacks.stack
    }

    #[test]
    fn recursion_is_folded_whether_direct_or_mutual() {
        assert_eq!(folded([3, 1, 1, 1, 0]), [3, 1, 0]);
        assert_eq!(folded([3, 1, 2, 1, 2, 1, 2, 0]), [3, 1, 2, 0]);
        assert_eq!(folded([1, 2, 3, 1, 0]), [1, 2, 3, 1, 0]);
    }

    #[test]
    fn a_long_stack_keeps_both_ends() {
        let stack = folded(0..10_000);
        assert!(stack.len() < 3 * KEPT);
        assert_eq!(stack[..KEPT], Vec::from_iter(0..KEPT));
        assert!(stack.ends_with(&Vec::from_iter(10_000 - KEPT..10_000)));
    }

    #[test]
    fn a_recursive_call_is_timed_once() {
        let (mut stacks, second) = (Stacks::default(), Duration::from_secs(1));
        for stack in [&[1, 2, 1, 0][..], &[2, 1, 0]] {
            stack.iter().for_each(|&row| stacks.push(row));
            stacks.finish(second);
        }
        let seconds = stacks.times_by_row.iter().map(|it| (it.own.as_secs(), it.total.as_secs()));
        assert_eq!(Vec::from_iter(seconds), [(0, 2), (1, 2), (1, 2)]);
    }
}
