//! The simulated stack.
//!
//! Pushing a constant or a local emits nothing: the position just
//! remembers its source, for whatever uses it to read directly. A position is *settled* when its
//! value is really in its own slot, and only settled positions are ever a source.

use smallvec::SmallVec;

use super::{SHUFFLED, Translator};
use crate::code::op::{Action, Label, Slot, Source};
use crate::lower::GATHERED;

impl Translator<'_> {
    /// Settles the operands from `first` up, if they are too many to gather.
    pub(super) fn settle_row(&mut self, first: Slot) {
        if usize::from(self.depth - first) > GATHERED {
            (first..self.depth).for_each(|position| self.settle(position));
        }
    }

    pub(super) fn all_settled(&self) -> Vec<Source> {
        (0..self.depth.min(self.window)).map(Source::Slot).collect()
    }

    pub(super) fn source(&self, position: Slot) -> Source {
        self.sources.get(usize::from(position)).copied().unwrap_or(Source::Slot(position))
    }

    pub(super) fn push(&mut self, source: Source) {
        let position = self.depth;
        self.depth += 1;
        if position < self.window {
            self.sources.push(source);
        }
        // A slot above this position is about to be reused.
        if position >= self.window || source.slot().is_some_and(|slot| slot > position) {
            self.place(position, source);
        }
    }

    /// Pushes the result of the operation just emitted.
    pub(super) fn push_result(&mut self) {
        self.last().result = Some(self.depth);
        self.push(Source::Slot(self.depth));
    }

    pub(super) fn pop(&mut self, count: Slot) -> SmallVec<[Source; 2]> {
        let operands = (self.depth - count..self.depth).map(|at| self.source(at)).collect();
        self.drop(count);
        operands
    }

    pub(super) fn drop(&mut self, count: Slot) {
        self.depth -= count;
        self.sources.truncate(self.depth.into());
    }

    pub(super) fn settle(&mut self, position: Slot) {
        self.place(position, self.source(position));
    }

    fn place(&mut self, position: Slot, source: Source) {
        if source != Source::Slot(position) {
            self.copy(position, source);
        }
        if let Some(known) = self.sources.get_mut(usize::from(position)) {
            *known = Source::Slot(position);
        }
    }

    fn copy(&mut self, to: Slot, from: Source) {
        self.emit(Action::Move, [from]).result = Some(to);
    }

    /// Emits moves that have the effect of all happening at once.
    pub(super) fn assign(&mut self, mut moves: Vec<(Slot, Source)>) {
        moves.retain(|&(to, from)| from != Source::Slot(to));
        if moves.len() > SHUFFLED + 1 {
            return moves.into_iter().for_each(|(to, from)| self.copy(to, from));
        }
        let highest = moves.iter().map(|&(to, from)| to.max(from.slot().unwrap_or(0))).max();
        let spare = self.depth.max(highest.unwrap_or(0) + 1);
        while let Some(&(first, _)) = moves.first() {
            let is_read = |slot: Slot| moves.iter().any(|&(_, from)| from == Source::Slot(slot));
            if let Some(free) = moves.iter().position(|&(to, _)| !is_read(to)) {
                let (to, from) = moves.remove(free);
                self.copy(to, from);
                continue;
            }
            // Only cycles are left; one is broken by saving a slot of it.
            self.copy(spare, Source::Slot(first));
            for (_, from) in moves.iter_mut().filter(|(_, from)| *from == Source::Slot(first)) {
                *from = Source::Slot(spare);
            }
        }
    }

    /// Settles the positions whose sources differ among the paths to the label.
    pub(super) fn agree_with(&mut self, label: Label) {
        let mut agreed = self.joins.remove(&label).unwrap_or_else(|| self.sources.clone());
        for (position, agreed) in (0..).zip(&mut agreed) {
            if *agreed != self.source(position) {
                self.stale |= *agreed != Source::Slot(position);
                *agreed = Source::Slot(position);
                self.settle(position);
            }
        }
        self.joins.insert(label, agreed);
    }
}
