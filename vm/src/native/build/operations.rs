//! Each operation of `lower`, and the ways in which a primitive is tried.
//!
//! A primitive has up to three ways: on fixnums, on floats or data, and by calling its body. Type
//! feedback says which of them are compiled. Where one does not apply the next is tried, and after
//! the last comes a side exit. The interpreter notes what was met, so the next compilation allows it.

use smallvec::{SmallVec, smallvec};

use super::Builder;
use super::conditions::Condition;
use super::state::Region;
use super::values::Place;
use super::{fixnums, floats};
use crate::code::op::{Action, Op, Slot, Source};
use crate::code::{Import, Seen};
use crate::memory::{CLOSURE_TAG, Field, Header, Kind, OBJECT_TAG, Value};
use crate::native::catalogue::Dependency;
use crate::native::ir::{
    Access, Binary, Cause, Class, Counter, Opcode, Operands, PrimitiveRef, Test, Type, Var, Width,
};
use crate::primitives::{Domain, Intrinsic};

pub enum Outcome {
    Value(Var),
    Truth(Condition),
    /// It is a store.
    Done,
}

#[derive(Clone, Copy)]
enum Way {
    Fixnums(Intrinsic),
    /// Whether a fixnum may stand for a float.
    Floats(Intrinsic, floats::Mixing),
    Data(Intrinsic),
    Body,
}

impl Builder<'_> {
    pub fn slot(&mut self, slot: Slot) -> Var {
        let var = self.path.state.get(self.scope.frame + slot);
        var.expect("lowered code reads only live slots")
    }

    pub fn read(&mut self, source: Source) -> Var {
        let unit = self.scope.routine.unit();
        match source {
            Source::Slot(slot) => self.slot(slot),
            Source::Immediate(value) => self.immediate(value),
            Source::Pooled(index) => self.constant(unit.constant(index)),
            Source::Procedure(index) => self.constant(unit.closure(index)),
        }
    }

    pub fn operation(&mut self, op: &Op) {
        if self.request.is_chaotic && op.is_safe_point() && op.action != Action::Hotspot {
            self.check(Opcode::CountDown(Counter::Chaos), &[], Cause::Routine);
        }
        let operands: Operands = op.operands.iter().map(|&operand| self.read(operand)).collect();
        let unit = self.scope.routine.unit();
        let outcome = match op.action {
            Action::Label(_) | Action::Hotspot => return,
            Action::Call { count, .. } | Action::TailCall { count } => return self.call(op, count),
            Action::Return => return self.return_value(operands[0]),
            Action::Primitive(import) => {
                return self.primitive(op, &unit.imports[import as usize], &operands);
            }
            Action::Tick => return self.check(Opcode::CountDown(Counter::Fuel), &[], Cause::Routine),
            Action::Observe(event) => return self.probe(event as i64),
            Action::Jump => {
                return op.branch.into_iter().for_each(|(to, _)| self.go_to(self.scope.body.block_of(to)));
            }
            Action::Test => Outcome::Truth(self.is_true(operands[0])),
            Action::Move => Outcome::Value(operands[0]),
            Action::Global(index) => Outcome::Value(self.global(unit.globals[index as usize])),
            Action::SetGlobal(index) => {
                let place = self.defined(unit.globals[index as usize]);
                self.store(place, operands[0]);
                Outcome::Done
            }
            Action::Closure(index) => Outcome::Value(self.closure(index, &operands)),
            Action::Captured(index) => Outcome::Value(self.load(capture(operands[0], index))),
            Action::SetCaptured(index)
                if self.closures.get(&operands[0]).is_some_and(|it| index < it.procedure().captures) =>
            {
                self.store(capture(operands[0], index), operands[1]);
                Outcome::Done
            }
            Action::Box => {
                let header = Header::new(Kind::Box, 1);
                Outcome::Value(self.object(header, Type::BOX, &operands, Region::Boxes))
            }
            Action::Unbox => {
                let place = self.contents(operands[0]);
                Outcome::Value(self.load(place))
            }
            Action::SetBox => {
                let place = self.contents(operands[0]);
                self.store(place, operands[1]);
                Outcome::Done
            }
            // A definition may invalidate this very code.
            Action::DefineGlobal(_)
            | Action::SetCaptured(_)
            | Action::Float { .. }
            | Action::Convert { .. } => return self.exit(Cause::Routine),
        };
        self.conclude(op, outcome);
    }

    fn conclude(&mut self, op: &Op, outcome: Outcome) {
        let result = match (outcome, op.branch) {
            (Outcome::Done, _) => return,
            (Outcome::Truth(truth), Some(_)) => return self.branch(op, truth),
            (Outcome::Value(value), Some(_)) => return self.branch(op, self.is_true(value)),
            (Outcome::Truth(truth), None) => self.truth(truth),
            (Outcome::Value(value), None) => value,
        };
        if let Some(slot) = op.result {
            self.path.state.set(self.scope.frame + slot, result);
        }
    }

    fn absolute(&mut self, address: usize, width: Width, region: Region) -> Place {
        let access = Access { width, offset: 0, scale: 1 };
        Place { object: self.integer(address as i64), index: None, access, region }
    }

    /// A global that nothing has assigned is a constant, until something does.
    fn global(&mut self, global: Field) -> Var {
        if global.get() != Value::UNDEFINED && !self.catalogue.is_variable(global) {
            self.depend_on(Dependency::Constant(global.address()));
            return self.constant(global);
        }
        let place = self.defined(global);
        self.load(place)
    }

    /// A global that has a value always will.
    fn defined(&mut self, global: Field) -> Place {
        let place = self.absolute(global.address() as usize, Width::Word, Region::Globals);
        if global.get() == Value::UNDEFINED {
            let (value, undefined) = (self.load(place), self.immediate(Value::UNDEFINED));
            let is_undefined = self.same(value, undefined);
            self.require(!is_undefined);
        }
        place
    }

    fn closure(&mut self, index: u32, captures: &[Var]) -> Var {
        let routine = &self.scope.routine.unit().routines[index as usize];
        let entry = if routine.versions().is_empty() {
            let place = self.absolute(routine.entry_word() as usize, Width::Word, Region::Pure);
            self.load(place)
        } else {
            self.integer(routine.entry().address().bits() as i64)
        };
        let header = self.integer(Header::new(Kind::Closure, 1 + captures.len()).bits() as i64);
        let words = [&[header, entry], captures].concat();
        let region = |index| (index >= 2).then_some(Region::Captures);
        let closure = self.construct(CLOSURE_TAG, Type::CLOSURE, &words, region);
        self.closures.insert(closure, routine);
        closure
    }

    fn contents(&mut self, boxed: Var) -> Place {
        self.require_type(boxed, Type::BOX);
        Place::word(boxed, OBJECT_TAG, 1, Region::Boxes)
    }

    /// Counts a pass for the profiler, or exits if that wants a sample.
    fn probe(&mut self, event: i64) {
        let Some(site) = self.site() else { return };
        let watched = self.absolute(self.request.watched, Width::U16, Region::Bytes);
        let (watched, event) = (self.load(watched), self.integer(event));
        self.cause = Cause::Routine;
        self.require(self.test(Test::Disjoint, watched, event));
        let place = self.absolute(site.passes.as_ptr() as usize, Width::Word, Region::Bytes);
        let passes = self.load(place);
        let passes = self.with(Binary::Add, passes, 1);
        self.store_plain(place, passes);
    }

    fn primitive(&mut self, op: &Op, import: &Import, operands: &[Var]) {
        if !import.is_plain_call() {
            return self.exit(Cause::Routine);
        }
        let (ways, allowed) = self.ways(import, operands);
        let (at, domain) = (self.at, import.primitive.marks.domain);
        let mut ends = Vec::new();
        for (index, &way) in ways.iter().enumerate() {
            self.cause = Cause::Guess(allowed);
            self.misses = (index + 1 < ways.len()).then(Vec::new);
            let outcome = match way {
                Way::Fixnums(intrinsic) => Some(self.on_fixnums(intrinsic, operands)),
                Way::Floats(intrinsic, mixing) => Some(self.on_floats(intrinsic, operands, mixing)),
                Way::Data(intrinsic) => self.on_data(intrinsic, domain, operands),
                Way::Body => None,
            };
            let misses = self.misses.take().unwrap_or_default();
            let outcome = outcome.unwrap_or_else(|| self.call_body(op, import, operands));
            self.conclude(op, outcome);
            if ways.len() == 1 {
                return;
            }
            if op.branch.is_none() {
                self.begin(at + 1);
                ends.push(self.take_path());
            }
            self.at = at;
            self.join(misses);
            self.snapshots.clear();
            if self.path.is_dead {
                break;
            }
        }
        self.at = at + 1;
        self.join(ends);
    }

    /// The ways to try, and the kinds of number that they allow for.
    fn ways(&self, import: &Import, operands: &[Var]) -> (SmallVec<[Way; 3]>, Seen) {
        let Some(intrinsic) = import.intrinsic() else { return (smallvec![Way::Body], Seen::ALL) };
        let seen = self.site().map_or(Seen::NOTHING, |site| site.feedback.seen.get());
        let domain = import.primitive.marks.domain;
        let is_exact = fixnums::is_supported(intrinsic, operands.len());
        let is_inexact = floats::is_supported(intrinsic, operands.len());
        if domain == Domain::Chars || !is_exact && !is_inexact {
            let body = seen.meets(Seen::FAILURE).then_some(Way::Body);
            return ([Way::Data(intrinsic)].into_iter().chain(body).collect(), Seen::ALL);
        }
        let all = |of: Type| operands.iter().all(|&var| self.type_of(var).is_within(of));
        let any = |of: Type| operands.iter().any(|&var| self.type_of(var).is_within(of));
        let has_floats = seen.meets(Seen::FLOATS | Seen::MIXED) || any(Type::FLOAT);
        let (tries_fixnums, tries_floats) = match domain {
            Domain::Fixnums => (is_exact, false),
            Domain::Flonums => (false, is_inexact),
            _ => (
                is_exact && (!has_floats || seen.meets(Seen::FIXNUMS) || all(Type::FIXNUM)),
                is_inexact && (has_floats || !is_exact),
            ),
        };
        let mixing = match floats::can_mix(intrinsic) && domain == Domain::Any {
            true if seen.meets(Seen::MIXED) => floats::Mixing::Any,
            true => floats::Mixing::WhereKnown,
            false => floats::Mixing::None,
        };
        let (mut ways, mut allowed) = (SmallVec::new(), Seen::NOTHING);
        if tries_fixnums {
            ways.push(Way::Fixnums(intrinsic));
            allowed = allowed | Seen::FIXNUMS;
        }
        if tries_floats {
            ways.push(Way::Floats(intrinsic, mixing));
            allowed = allowed | Seen::FLOATS | seen & mixing.allows();
        }
        if ways.is_empty() || seen.meets(!allowed) {
            ways.push(Way::Body);
        }
        (ways, allowed)
    }

    fn call_body(&mut self, op: &Op, import: &Import, operands: &[Var]) -> Outcome {
        let operands: Operands = operands.iter().map(|&operand| self.tagged(operand)).collect();
        let size = self.scope.frame + op.frame_size() as Slot;
        self.keep_slots(op.live);
        self.path.state.slots.truncate(size.into());
        let snapshot = self.snapshot(Cause::AfterPrimitive(size + 1));
        let result = self.function.var(Class::Word, Type::ANY);
        let opcode = Opcode::CallPrimitive(PrimitiveRef(import.primitive), size + 1);
        self.push(opcode, &operands, Some(result), Some(snapshot));
        self.path.state.pass_call(size);
        Outcome::Value(result)
    }
}

fn capture(closure: Var, index: u32) -> Place {
    Place::word(closure, CLOSURE_TAG, 2 + index as usize, Region::Captures)
}
