//! Snapshots: what the interpreter would have on its stack at a point of native code.

use std::rc::Rc;

use super::Var;
use crate::code::op::Slot;
use crate::code::{ReturnAddress, Routine, Seen};

/// Slots are counted from the frame of the procedure that is compiled.
#[derive(Clone)]
pub struct Snapshot<T = Var> {
    pub cause: Cause,
    /// The innermost procedure, which may be an inlined one, and the index of its operation.
    pub routine: *const Routine,
    pub op: u32,
    /// Where the newest frame starts: that procedure's, or at a call the callee's.
    pub frame: Slot,
    /// For each frame after the first: the slot below it, and the return address that belongs there.
    pub returns: Rc<[(Slot, ReturnAddress)]>,
    pub slots: Vec<(Slot, Held<T>)>,
    /// The objects that have not been made, because only snapshots need them: a tag, and the words.
    pub sunk: Vec<(u8, Vec<Held<T>>)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Held<T = Var> {
    In(T),
    /// An index into `Snapshot::sunk`. An object refers only to earlier ones.
    Sunk(u16),
}

/// Why native code leaves a frame to the interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The operands are not as expected. The code allowed for these kinds of number.
    Guess(Seen),
    /// The types with which a loop starts are not those with which it goes round.
    LoopTypes,
    /// The arguments do not fit the signature.
    Signature,
    /// The code had never run, and so was not compiled.
    Unseen,
    /// A collection is due.
    Allocation,
    /// The operation is the interpreter's to do, and no guess was wrong.
    Routine,
    /// A primitive has failed, or has made a collection due. Its operands start at this slot.
    AfterPrimitive(Slot),
    /// The frame is waiting in a call, and a newer one has exited.
    Waiting,
}

impl Snapshot {
    fn held(&self) -> impl Iterator<Item = &Held> {
        let words = self.sunk.iter().flat_map(|(_, words)| words);
        self.slots.iter().map(|(_, held)| held).chain(words)
    }

    pub fn held_mut(&mut self) -> impl Iterator<Item = &mut Held> {
        let words = self.sunk.iter_mut().flat_map(|(_, words)| words);
        self.slots.iter_mut().map(|(_, held)| held).chain(words)
    }

    /// The same, with something else in place of each variable.
    pub fn map<T>(&self, place: impl Fn(Var) -> T) -> Snapshot<T> {
        let held = |held: &Held| match *held {
            Held::In(var) => Held::In(place(var)),
            Held::Sunk(index) => Held::Sunk(index),
        };
        let Snapshot { cause, routine, op, frame, .. } = *self;
        let slots = self.slots.iter().map(|(slot, it)| (*slot, held(it))).collect();
        let sunk = self.sunk.iter().map(|(tag, words)| (*tag, words.iter().map(held).collect()));
        let (returns, sunk) = (self.returns.clone(), sunk.collect());
        Snapshot { cause, routine, op, frame, returns, slots, sunk }
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.held().filter_map(|held| match held {
            Held::In(var) => Some(*var),
            Held::Sunk(_) => None,
        })
    }
}
