//! Stack code to operations on slots, by simulating the operand stack.
//!
//! ```text
//! local 0; primitive car; integer 1; primitive +; return   =>   s1 = car s0; s1 = + s1 1; return s1
//! ```

mod stack;

use microlisp_bytecode::{Flow, Instruction, Procedure};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Instrumentation;
use super::probes::is_probed;
use super::shape::Shape;
use crate::code::op::{Action, Event, Label, Op, Slot, Source, TRACKED};
use crate::code::{Routine, Unit};
use crate::memory::Value;

/// Past this many, simultaneous assignments are not worth ordering.
const SHUFFLED: usize = 16;
const MAX_PASSES: usize = 8;

struct Translator<'a> {
    unit: &'a Unit,
    procedure: &'a Procedure,
    depths: &'a [Option<u32>],
    instrumentation: Instrumentation,
    /// The positions from here on are always settled.
    window: Slot,
    /// The source of each position in the window.
    sources: Vec<Source>,
    depth: Slot,
    /// For each instruction that is jumped to: whether from further on.
    targets: Vec<Option<bool>>,
    /// The sources on which all the paths to a label agree.
    joins: FxHashMap<Label, Vec<Source>>,
    /// Whether a join has changed since code that relies on it was emitted.
    stale: bool,
    origin: u32,
    ops: Vec<Op>,
}

/// With `eager`, every position is settled at once. Without, gives up on code so tangled that its
/// joins do not agree after a few passes.
pub fn translate(
    routine: &Routine,
    instrumentation: Instrumentation,
    eager: bool,
) -> Option<Vec<Op>> {
    let (unit, procedure) = (routine.unit(), routine.procedure());
    let mut targets = vec![None; procedure.code.len()];
    for (index, instruction) in procedure.code.iter().enumerate() {
        if let Some(target) = instruction.target() {
            *targets[target as usize].get_or_insert(false) |= target as usize <= index;
        }
    }
    let mut translator = Translator {
        unit,
        procedure,
        depths: unit.verified.depths(routine.index),
        instrumentation,
        window: if eager { 0 } else { TRACKED },
        sources: Vec::new(),
        depth: 0,
        targets,
        joins: FxHashMap::default(),
        stale: false,
        origin: 0,
        ops: Vec::new(),
    };
    (0..MAX_PASSES).any(|_| translator.pass()).then_some(translator.ops)
}

impl Translator<'_> {
    /// Gives whether the result stands.
    fn pass(&mut self) -> bool {
        self.ops.clear();
        (self.stale, self.origin) = (false, 0);
        self.depth = self.procedure.entry_depth() as Slot;
        self.sources = self.all_settled();
        self.tick();
        self.observe(Event::Enter);
        let mut falls_in = true;
        while let Some(&instruction) = self.procedure.code.get(self.origin as usize) {
            if let Some(depth) = self.depths[self.origin as usize] {
                if let Some(is_loop) = self.targets[self.origin as usize] {
                    self.join(falls_in, depth as Slot, is_loop);
                }
                let places = &self.procedure.debug.places;
                if self.instrumentation.observed
                    && places.binary_search_by_key(&self.origin, |place| place.start).is_ok()
                {
                    self.observe(Event::Step);
                }
                if self.instrumentation.profiled && is_probed(self.procedure, self.origin) {
                    self.emit(Action::Observe(Event::Probe), []);
                }
                self.instruction(instruction);
                falls_in = matches!(instruction.flow(), Flow::Next | Flow::Branch);
            }
            self.origin += 1;
        }
        !self.stale
    }

    fn instruction(&mut self, instruction: Instruction) {
        let unit = self.unit;
        match instruction {
            Instruction::Constant(index) => self.push(match unit.constant(index).get() {
                value if value.is_pointer() => Source::Pooled(index),
                value => Source::Immediate(value),
            }),
            Instruction::Integer(integer) => self.push(Source::Immediate(Value::small(integer))),
            Instruction::False => self.push(Source::Immediate(Value::FALSE)),
            Instruction::True => self.push(Source::Immediate(Value::TRUE)),
            Instruction::Null => self.push(Source::Immediate(Value::NULL)),
            Instruction::Unspecified => self.push(Source::Immediate(Value::UNSPECIFIED)),
            Instruction::Local(position) => self.push(self.source(position as Slot)),
            Instruction::SetLocal(position) => self.set_locals(position as Slot),
            Instruction::Captured(index) => {
                let closure = Source::Slot(self.procedure.parameters() as Slot);
                self.emit(Action::Captured(index), [closure]);
                self.push_result();
            }
            Instruction::Global(index) => self.compute(Action::Global(index), 0),
            Instruction::SetGlobal(index) => self.consume(Action::SetGlobal(index), 1),
            Instruction::DefineGlobal(index) => self.consume(Action::DefineGlobal(index), 1),
            Instruction::Closure(index) => match unit.routines[index as usize].procedure().captures
            {
                0 => self.push(Source::Procedure(index)),
                captures => self.compute(Action::Closure(index), captures as Slot),
            },
            Instruction::SetCaptured(index) => self.consume(Action::SetCaptured(index), 2),
            Instruction::Box => self.compute(Action::Box, 1),
            Instruction::Unbox => self.compute(Action::Unbox, 1),
            Instruction::SetBox => self.consume(Action::SetBox, 2),
            Instruction::Primitive(import) => self.primitive(import),
            Instruction::Call(count) => self.call(count as Slot),
            Instruction::TailCall(count) => self.tail_call(count as Slot),
            Instruction::Return => {
                self.observe(Event::Return);
                self.consume(Action::Return, 1);
            }
            Instruction::Jump(target) => self.branch(Action::Jump, 0, target, true),
            Instruction::JumpIfFalse(target) => self.branch(Action::Test, 1, target, false),
            Instruction::JumpIfTrue(target) => self.branch(Action::Test, 1, target, true),
            Instruction::Pop(count) => self.drop(count as Slot),
            Instruction::Slide(count) => {
                let top = self.source(self.depth - 1);
                self.drop(count as Slot + 1);
                self.push(top);
            }
        }
    }

    /// Takes the next instruction as part of this one, if nothing jumps to it and `pick` wants it.
    fn absorb<T>(&mut self, pick: impl FnOnce(Instruction) -> Option<T>) -> Option<T> {
        let next = self.origin as usize + 1;
        if self.window == 0 || self.targets.get(next)?.is_some() {
            return None;
        }
        pick(self.procedure.code[next]).inspect(|_| self.origin += 1)
    }

    fn primitive(&mut self, index: u32) {
        let (import, origin) = (&self.unit.imports[index as usize], self.origin);
        let (action, count) = (Action::Primitive(index), import.operands as Slot);
        let jump = |next| match next {
            Instruction::JumpIfFalse(target) => Some((target, false)),
            Instruction::JumpIfTrue(target) => Some((target, true)),
            _ => None,
        };
        let first = self.depth - count;
        let operands: SmallVec<[Source; 5]> =
            (first..self.depth).map(|at| self.source(at)).collect();
        match Shape::of(import, &operands) {
            Shape::Test if let Some((target, when)) = self.absorb(jump) => {
                self.branch(action, count, target, when);
                self.last().origin = origin;
            }
            Shape::Test | Shape::Scattered => {
                self.consume(action, count);
                self.push_result();
            }
            Shape::Store => {
                self.consume(action, count);
                self.push(Source::Immediate(Value::UNSPECIFIED));
            }
            Shape::Row { constants } => {
                self.settle_row(first + constants);
                self.consume(action, count);
                self.push_result();
            }
        }
    }

    fn call(&mut self, count: Slot) {
        let frame = self.depth - count - 1;
        (frame + 1..self.depth).for_each(|position| self.settle(position));
        let callee = self.source(frame);
        self.drop(count + 1);
        self.emit(Action::Call { frame, count }, [callee]);
        self.push_result();
    }

    fn tail_call(&mut self, count: Slot) {
        self.observe(Event::TailCall);
        let frame = self.depth - count - 1;
        let mut callee = self.source(frame);
        // In a row of moves from the lowest up, a settled argument is read before it is overwritten.
        if usize::from(count) > SHUFFLED {
            (frame + 1..self.depth).for_each(|position| self.settle(position));
        }
        let mut moves: Vec<_> =
            (0..count).map(|slot| (slot, self.source(frame + 1 + slot))).collect();
        if callee.slot().is_some_and(|slot| slot < count && moves[usize::from(slot)].1 != callee) {
            let spare = if usize::from(count) > SHUFFLED { self.depth } else { count };
            moves.insert(0, (spare, callee));
            callee = Source::Slot(spare);
        }
        self.assign(moves);
        self.drop(self.depth);
        self.emit(Action::TailCall { count }, [callee]);
    }

    /// Takes a run of `SetLocal` as one simultaneous assignment, as a loop's next turn makes.
    fn set_locals(&mut self, first: Slot) {
        let mut moves = vec![(first, self.source(self.depth - 1))];
        self.drop(1);
        while moves.len() < SHUFFLED {
            let top = self.depth - 1;
            let independent = |position: Slot| moves.iter().all(|&(to, _)| to != position);
            let Some(position) = self.absorb(|next| match next {
                Instruction::SetLocal(position) => Some(position as Slot)
                    .filter(|&position| independent(position) && independent(top)),
                _ => None,
            }) else {
                break;
            };
            moves.push((position, self.source(top)));
            self.drop(1);
        }
        moves.reverse();
        for position in 0..self.sources.len() as Slot {
            let source = self.source(position);
            if moves.iter().any(|&(to, _)| to == position) {
                self.sources[usize::from(position)] = Source::Slot(position);
            } else if moves.iter().any(|&(to, from)| source == Source::Slot(to) && from != source) {
                self.settle(position);
            }
        }
        self.assign(moves);
    }

    fn branch(&mut self, action: Action, count: Slot, target: Label, when: bool) {
        let operands = self.pop(count);
        self.agree_with(target);
        self.emit(action, operands).branch = Some((target, when));
    }

    fn join(&mut self, falls_in: bool, depth: Slot, is_loop: bool) {
        if falls_in {
            self.agree_with(self.origin);
        }
        self.depth = depth;
        self.sources = self.joins.get(&self.origin).cloned().unwrap_or_else(|| self.all_settled());
        self.joins.insert(self.origin, self.sources.clone());
        self.emit(Action::Label(self.origin), []);
        if is_loop {
            self.tick();
        }
    }

    /// At the start of the procedure, and of each turn of a loop.
    fn tick(&mut self) {
        if self.instrumentation.tiered {
            self.emit(Action::Hotspot, []);
        }
        if self.instrumentation.metered {
            self.emit(Action::Tick, []);
        }
    }

    fn observe(&mut self, event: Event) {
        if self.instrumentation.observed {
            self.emit(Action::Observe(event), []);
        }
    }

    fn compute(&mut self, action: Action, count: Slot) {
        self.settle_row(self.depth - count);
        self.consume(action, count);
        self.push_result();
    }

    fn consume(&mut self, action: Action, count: Slot) {
        let operands = self.pop(count);
        self.emit(action, operands);
    }

    fn emit(&mut self, action: Action, operands: impl IntoIterator<Item = Source>) -> &mut Op {
        let operands = operands.into_iter().collect();
        self.ops.push(Op { operands, kept: self.depth, origin: self.origin, ..Op::new(action) });
        self.last()
    }

    fn last(&mut self) -> &mut Op {
        let last = self.ops.len() - 1;
        &mut self.ops[last]
    }
}
