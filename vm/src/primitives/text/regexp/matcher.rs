//! Backtracking with memoization. Choices wait on a stack of their own, and only a look-around
//! recurses.

use smallvec::{SmallVec, smallvec};

use super::assertion::Subject;
use super::compile::{Instruction, Look, Program};
use super::memo::Memo;
use super::tree::Backref;
use crate::fault::Result;
use crate::primitives::Context;
use crate::primitives::text::case::simple_fold;
use crate::primitives::text::char_set::CharSet;

/// The units of work between two looks at the limits, and how many of them make a step.
const STRIDE: usize = 2048;
const WORK_PER_STEP: usize = 4;

/// The start and the end of the match, and of each submatch.
pub type Slots = SmallVec<[Option<usize>; 8]>;

/// What to do on the way back from a failure.
#[derive(Clone, Copy)]
enum Frame {
    /// Goes on at `next` from `position`, and then from each earlier one down to `lowest`.
    Retry {
        next: usize,
        position: usize,
        lowest: usize,
    },
    Restore {
        slot: usize,
        old: Option<usize>,
    },
    /// A join that a look-around's present path has passed.
    Passed {
        mark: usize,
        position: usize,
    },
}

struct Matcher<'a, Unit> {
    vm: &'a Context,
    program: &'a Program,
    subject: Subject<'a, Unit>,
    must_reach_end: bool,
    slots: Slots,
    stack: SmallVec<[Frame; 16]>,
    memo: Memo,
    unpaid_work: usize,
}

/// The leftmost match from the index `from` on; or without one, a match of the whole text.
pub fn find<Unit: Copy + Into<char>>(
    vm: &Context,
    program: &Program,
    text: &[Unit],
    from: Option<usize>,
) -> Result<Option<Slots>> {
    let mut matcher = Matcher {
        vm,
        program,
        subject: Subject::new(text),
        must_reach_end: from.is_none(),
        slots: smallvec![None; program.slots],
        stack: SmallVec::new(),
        memo: Memo::new(program.marks, from.unwrap_or(0)),
        unpaid_work: program.slots,
    };
    let last_start = if from.is_none() || program.is_anchored { 0 } else { text.len() };
    let found = matcher.search(from.unwrap_or(0), last_start)?;
    matcher.pay()?;
    matcher.slots.truncate(2 * (program.submatches.count() + 1));
    Ok(found.then_some(matcher.slots))
}

impl<Unit: Copy + Into<char>> Matcher<'_, Unit> {
    fn search(&mut self, mut start: usize, last_start: usize) -> Result<bool> {
        let starters = &self.program.starters;
        let cannot_start =
            |unit: &&Unit| u8::try_from((**unit).into()).is_ok_and(|byte| !starters.contains(byte));
        while start <= last_start {
            let skipped =
                self.subject.units()[start..last_start].iter().take_while(cannot_start).count();
            self.unpaid_work += skipped;
            start += skipped;
            if !self.program.looks_behind {
                self.memo.advance(start);
            }
            if self.run(0, start)? {
                self.slots[0] = Some(start);
                return Ok(true);
            }
            start += 1;
        }
        Ok(false)
    }

    fn pay(&mut self) -> Result<()> {
        self.vm.heap.reserve(2 * (size_of_val(&self.stack[..]) + self.memo.bytes()))?;
        self.vm.meter.charge(std::mem::take(&mut self.unpaid_work) / WORK_PER_STEP)
    }

    /// After a success, the frames of its path are left on the stack.
    fn run(&mut self, mut next: usize, mut position: usize) -> Result<bool> {
        let (base, program, heap) = (self.stack.len(), self.program, &self.vm.heap);
        loop {
            self.unpaid_work += 1;
            if self.unpaid_work > STRIDE {
                self.pay()?;
            }
            let instruction = &program.instructions[next];
            next += 1;
            let only_if = |holds: bool| holds.then_some(position);
            let reached = match instruction {
                Instruction::Char(wanted) => {
                    (self.subject.after(position) == Some(*wanted)).then_some(position + 1)
                }
                Instruction::Class(set) => self
                    .subject
                    .after(position)
                    .filter(|&one| set.contains(one))
                    .map(|_| position + 1),
                Instruction::ClassBefore(set) => self
                    .subject
                    .before(position)
                    .filter(|&one| set.contains(one))
                    .map(|_| position - 1),
                Instruction::Run(set, mark) => self.run_of(set, *mark, next, position)?,
                &Instruction::Split(first, second) => {
                    self.stack.push(Frame::Retry { next: second, position, lowest: position });
                    next = first;
                    continue;
                }
                &Instruction::Jump(target) => {
                    next = target;
                    continue;
                }
                &Instruction::Join(mark) => only_if(self.memo.set(heap, mark, position)?),
                &Instruction::LookJoin(mark) => {
                    if self.memo.is_set(mark + 1, position) {
                        return Ok(true);
                    }
                    self.stack.push(Frame::Passed { mark, position });
                    only_if(self.memo.set(heap, mark, position)?)
                }
                &Instruction::Save(slot) => {
                    let old = self.slots[slot].replace(position);
                    self.stack.push(Frame::Restore { slot, old });
                    continue;
                }
                &Instruction::Progress(slot) => only_if(self.slots[slot] != Some(position)),
                &Instruction::Assert(assertion) => {
                    only_if(self.subject.satisfies(assertion, position))
                }
                Instruction::Look(look) => {
                    let body = std::mem::replace(&mut next, look.next);
                    only_if(self.look_around(look, body, position)?)
                }
                Instruction::Backref { to, backward } => self.backref(to, *backward, position),
                Instruction::Accept => return Ok(true),
                Instruction::Match
                    if self.must_reach_end && position < self.subject.units().len() =>
                {
                    None
                }
                Instruction::Match => {
                    self.slots[1] = Some(position);
                    return Ok(true);
                }
            };
            (next, position) =
                match reached.map(|reached| (next, reached)).or_else(|| self.backtrack(base)) {
                    Some(state) => state,
                    None => return Ok(false),
                };
        }
    }

    /// The instruction and position of the latest choice above `base`.
    #[inline]
    fn backtrack(&mut self, base: usize) -> Option<(usize, usize)> {
        while self.stack.len() > base {
            match self.stack.pop()? {
                Frame::Retry { next, position, lowest } => {
                    if position > lowest {
                        self.stack.push(Frame::Retry { next, position: position - 1, lowest });
                    }
                    return Some((next, position));
                }
                Frame::Restore { slot, old } => self.slots[slot] = old,
                Frame::Passed { .. } => {}
            }
        }
        None
    }

    /// The furthest position that members of `set` lead to, and that the loop has not tried.
    #[inline]
    fn run_of(
        &mut self,
        set: &CharSet,
        mark: Option<usize>,
        next: usize,
        start: usize,
    ) -> Result<Option<usize>> {
        let (heap, memo) = (&self.vm.heap, &mut self.memo);
        let mut is_new = |position| mark.map_or(Ok(true), |mark| memo.set(heap, mark, position));
        if !is_new(start)? {
            return Ok(None);
        }
        let mut end = start;
        while self.subject.after(end).is_some_and(|one| set.contains(one)) && is_new(end + 1)? {
            end += 1;
        }
        if end > start {
            self.stack.push(Frame::Retry { next, position: end - 1, lowest: start });
        }
        self.unpaid_work += end - start;
        Ok(Some(end))
    }

    fn look_around(&mut self, look: &Look, body: usize, position: usize) -> Result<bool> {
        let base = self.stack.len();
        if !self.run(body, position)? {
            return Ok(look.negated);
        }
        // The body is never tried in another way, but its submatches may yet have to be undone.
        let mut kept = base;
        for index in base..self.stack.len() {
            match (self.stack[index], &look.forgets) {
                (Frame::Retry { .. }, _) => {}
                (restore @ Frame::Restore { .. }, _) => {
                    self.stack[kept] = restore;
                    kept += 1;
                }
                (Frame::Passed { mark, position }, None) => {
                    self.memo.set(&self.vm.heap, mark + 1, position)?;
                }
                (Frame::Passed { position, .. }, Some(marks)) => {
                    marks.clone().for_each(|mark| self.memo.clear(mark, position));
                    self.vm.meter.charge(marks.len() / WORK_PER_STEP)?;
                }
            }
        }
        self.stack.truncate(kept);
        Ok(!look.negated)
    }

    fn backref(&mut self, to: &Backref, backward: bool, position: usize) -> Option<usize> {
        let text = self.subject.units();
        let submatch =
            |&number: &usize| text.get(self.slots[2 * number]?..self.slots[2 * number + 1]?);
        self.unpaid_work += to.numbers.len();
        let earlier = to.numbers.iter().find_map(submatch)?;
        let start = if backward { position.checked_sub(earlier.len())? } else { position };
        let key =
            |&unit: &Unit| if to.ignores_case { simple_fold(unit.into()) } else { unit.into() };
        let pairs = earlier.iter().zip(&text[start..]);
        let same = pairs.take_while(|(a, b)| key(a) == key(b)).count();
        self.unpaid_work += same;
        (same == earlier.len()).then_some(if backward { start } else { start + same })
    }
}
