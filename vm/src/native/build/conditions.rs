//! Conditions: deciding them where possible, guarding on them, and branching on them.

use std::ops::Not;

use smallvec::{SmallVec, smallvec};

use super::Builder;
use super::state::{Path, Region, State};
use super::values::word_offset;
use crate::memory::{RECORD_TAG, Value};
use crate::native::ir::{Cause, Opcode, Relation, Test, Type, Var};

/// The share of control that is taken to leave a fast path which has been left before.
const MISSES: f32 = 0.05;

#[derive(Clone)]
pub enum Condition {
    Known(bool),
    /// It holds if the test of these operands comes out so.
    If(Test, SmallVec<[Var; 2]>, bool),
}

impl Not for Condition {
    type Output = Condition;

    fn not(self) -> Condition {
        match self {
            Condition::Known(truth) => Condition::Known(!truth),
            Condition::If(test, operands, truth) => Condition::If(test, operands, !truth),
        }
    }
}

impl Builder<'_> {
    pub fn is(&self, var: Var, wanted: Type) -> Condition {
        let known = self.type_of(var);
        match known {
            _ if known.is_within(wanted) => Condition::Known(true),
            _ if !known.meets(wanted) => Condition::Known(false),
            _ => Condition::If(Test::Is { wanted: wanted & known, known }, smallvec![var], true),
        }
    }

    /// Any test but that of a type.
    pub fn test(&self, test: Test, left: Var, right: Var) -> Condition {
        let has_come_out =
            |truth| self.path.state.find(&Opcode::Guard(test, truth), &[left, right]).is_some();
        Condition::Known(match (test, self.bits(left), self.bits(right)) {
            (Test::Compare(relation), Some(left), Some(right)) => match relation {
                Relation::Equal => left == right,
                Relation::Less => left < right,
                Relation::AtMost => left <= right,
                Relation::Below => (left as u64) < right as u64,
            },
            (Test::Disjoint, Some(left), Some(right)) => left & right == 0,
            (Test::HasWord(offset), _, Some(word))
                if let Some(known) = self.known_word(left, offset) =>
            {
                known == word
            }
            _ if has_come_out(true) => true,
            _ if has_come_out(false) => false,
            _ => return Condition::If(test, smallvec![left, right], true),
        })
    }

    /// The constant that an object has been found to have at an offset.
    pub fn known_word(&self, object: Var, offset: i32) -> Option<i64> {
        let opcode = Opcode::Guard(Test::HasWord(offset), true);
        let mut facts = self.path.state.facts.iter();
        self.bits(facts.find(|fact| fact.opcode == opcode && fact.operands[0] == object)?.operands[1])
    }

    pub fn compare(&self, relation: Relation, left: Var, right: Var) -> Condition {
        self.test(Test::Compare(relation), left, right)
    }

    pub fn compare_with(&mut self, relation: Relation, left: Var, right: i64) -> Condition {
        let right = self.integer(right);
        self.compare(relation, left, right)
    }

    /// `eq?`.
    pub fn same(&mut self, left: Var, right: Var) -> Condition {
        match (self.value(left), self.value(right)) {
            _ if left == right => Condition::Known(true),
            _ if !self.type_of(left).meets(self.type_of(right)) => Condition::Known(false),
            (Some(left), Some(right)) => Condition::Known(left == right),
            (Some(_), None) => self.same(right, left),
            (None, Some(Value::FALSE)) => !self.is_true(left),
            (None, Some(Value::NULL)) => self.is(left, Type::NULL),
            _ => {
                let (left, right) = (self.tagged(left), self.tagged(right));
                self.compare(Relation::Equal, left, right)
            }
        }
    }

    /// Whether a value counts as true. For a boolean that was just made, that is its own test.
    pub fn is_true(&self, value: Var) -> Condition {
        let by_type = !self.is(value, Type::FALSE);
        let made = self.path.state.facts.iter().find_map(|fact| match fact.opcode {
            Opcode::Truth(test) if fact.result == Some(value) => Some((test, &fact.operands)),
            _ => None,
        });
        match (&by_type, made) {
            (Condition::If(..), Some((test, operands))) => {
                Condition::If(test, operands[..].into(), true)
            }
            _ => by_type,
        }
    }

    /// The condition as a boolean.
    pub fn truth(&mut self, condition: Condition) -> Var {
        match condition {
            Condition::Known(truth) => self.immediate(Value::boolean(truth)),
            Condition::If(test, operands, true) => {
                self.pure(Opcode::Truth(test), &operands, Type::BOOLEAN)
            }
            Condition::If(..) => {
                let opposite = self.truth(!condition);
                let test = Test::Is { wanted: Type::FALSE, known: Type::BOOLEAN };
                self.pure(Opcode::Truth(test), &[opposite], Type::BOOLEAN)
            }
        }
    }

    /// Notes that a test has come out so.
    pub fn assume(&mut self, test: Test, operands: &[Var], truth: bool) {
        match test {
            Test::Is { wanted, .. } => {
                self.typed(operands[0], if truth { wanted } else { !wanted });
            }
            Test::IsRecord if truth => {
                self.typed(operands[0], Type::RECORD);
                self.assume(Test::HasWord(word_offset(RECORD_TAG, 0)), operands, true);
            }
            _ => self.path.state.learn(Opcode::Guard(test, truth), operands, None, Region::Check),
        }
    }

    /// Goes on only where the condition holds. Where it does not, the operation is tried in its next
    /// way if it has one, and otherwise left to the interpreter.
    pub fn require(&mut self, condition: Condition) {
        match condition {
            Condition::Known(true) => {}
            _ if self.misses.is_some() => {
                let missed = self.fork(condition, 1.0 - MISSES);
                self.misses.get_or_insert_default().push(missed);
            }
            Condition::Known(false) => self.exit(self.cause),
            Condition::If(test, operands, truth) => {
                self.check(Opcode::Guard(test, truth), &operands, self.cause);
                self.assume(test, &operands, truth);
            }
        }
    }

    pub fn require_type(&mut self, var: Var, of: Type) {
        self.require(self.is(var, of));
    }

    /// Ends the path by leaving to the interpreter.
    pub fn exit(&mut self, cause: Cause) {
        self.check(Opcode::Exit, &[], cause);
        self.take_path();
    }

    /// Gives the path, and leaves a dead one in its place.
    pub fn take_path(&mut self) -> Path {
        let dead = Path { block: self.nowhere, state: State::default(), is_dead: true };
        self.function[self.nowhere].insts.clear();
        std::mem::replace(&mut self.path, dead)
    }

    /// A new successor of the present block, which gets this share of its control.
    pub fn successor(&mut self, share: f32, state: State) -> Path {
        if self.path.is_dead {
            return Path { state, ..self.path };
        }
        let from = self.path.block;
        let block = self.function.block(self.function[from].weight * share);
        self.function.order.push(block);
        self.function[from].successors.push(block);
        Path { block, state, is_dead: false }
    }

    /// Goes on where the condition holds, which it does with this likelihood, and gives the path on
    /// which it does not.
    pub fn fork(&mut self, condition: Condition, likelihood: f32) -> Path {
        let Condition::If(test, operands, truth) = condition else {
            let path = self.take_path();
            return match condition {
                Condition::Known(true) => std::mem::replace(&mut self.path, path),
                _ => path,
            };
        };
        self.push(Opcode::Branch(test), &operands, None, None);
        let share = if truth { likelihood } else { 1.0 - likelihood };
        let state = std::mem::take(&mut self.path.state);
        let passed = self.successor(share, state.clone());
        let failed = self.successor(1.0 - share, state);
        let (holding, other) = if truth { (passed, failed) } else { (failed, passed) };
        self.path = other;
        self.assume(test, &operands, !truth);
        let other = std::mem::replace(&mut self.path, holding);
        self.assume(test, &operands, truth);
        other
    }

    /// `(if condition one other)`, within one operation.
    pub fn choose(
        &mut self,
        condition: Condition,
        one: impl FnOnce(&mut Self) -> Var,
        other: impl FnOnce(&mut Self) -> Var,
    ) -> Var {
        let otherwise = match condition {
            Condition::Known(true) => return one(self),
            Condition::Known(false) => return other(self),
            Condition::If(..) => self.fork(condition, 0.6),
        };
        // The result passes through the join in a slot above the others.
        let above = self.path.state.slots.len() as u16;
        let first = one(self);
        self.path.state.set(above, first);
        let first_path = std::mem::replace(&mut self.path, otherwise);
        let second = other(self);
        self.path.state.set(above, second);
        let second_path = self.take_path();
        self.join(vec![first_path, second_path]);
        let result = self.path.state.get(above).unwrap_or(second);
        self.path.state.slots.truncate(above.into());
        result
    }
}
