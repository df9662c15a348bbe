//! Instruction selection: a step for each operation, and the fields that the step reads.
//!
//! ```text
//! s2 = car s0; s2 = + s2 1   =>   Apply<Car, A> a=0 d=2; Apply<Add, Acc, Imm> x=1 d=2
//! ```

mod floats;
mod intrinsics;
mod primitives;

use floats::FloatForm;
use intrinsics::{Form, Mode, Takes, binary_test, store, unary};
use rustc_hash::FxHashMap;

use super::cpu::StepId;
use super::instr::Instr;
use super::steps::*;
use crate::code::op::{Action, Label, Op, Slot, Source};
use crate::code::{Address, OsrEntry, Profile, Routine, Unit};
use crate::lower::{Cases, GATHERED, jump_tables, label_indices, starts_block};
use crate::memory::{CLOSURE_TAG, Header, Kind, Value};

/// An instruction that has no address yet.
pub struct Draft {
    pub step: StepId,
    pub instr: Instr,
    pub refers_to: Reference,
    /// The index of its operation, if it is a safe point.
    pub op: Option<usize>,
    /// The slot of which the accumulator is a copy afterwards.
    pub in_acc: Option<Slot>,
}

pub enum Reference {
    Nothing,
    /// By its distance.
    Branch(Label),
    /// By its address, in `x`.
    Jump(Label),
    /// By the address of its entry, in `x`.
    Procedure(u32),
    Table(Cases),
}

pub struct Selection {
    pub drafts: Vec<Draft>,
    /// The draft that each label stands before.
    pub labels: FxHashMap<Label, usize>,
    /// For each operation that is an entry: its `Op::index`, its first draft, and what holds there.
    pub osr_entries: Vec<(u32, usize, OsrEntry)>,
}

struct Selector<'a> {
    unit: &'a Unit,
    profile: Option<&'a Profile>,
    /// The first operation of the block that is yet to be counted.
    uncounted: Option<usize>,
    selection: Selection,
    /// The instruction being filled in.
    instr: Instr,
    /// The slots of which the accumulator and the float register are copies.
    in_acc: Option<Slot>,
    in_float: Option<Slot>,
    /// Slots above the whole stack, for constants that an instruction cannot hold.
    first_spare: Slot,
    next_spare: Slot,
}

pub fn select(routine: &Routine, ops: &[Op]) -> Selection {
    let unit = routine.unit();
    let first_spare = unit.verified.max_depth(routine.index) as Slot + 2;
    let mut selector = Selector {
        unit,
        profile: routine.profile(),
        uncounted: None,
        selection: Selection {
            drafts: Vec::with_capacity(ops.len()),
            labels: FxHashMap::default(),
            osr_entries: Vec::new(),
        },
        instr: blank(),
        in_acc: None,
        in_float: None,
        first_spare,
        next_spare: first_spare,
    };
    let mut tables = jump_tables(unit, ops);
    let mut in_acc_at = loop_heads(ops);
    let (mut index, mut falls_in) = (0, true);
    while let Some(op) = ops.get(index) {
        selector.next_spare = first_spare;
        if selector.profile.is_some() && starts_block(ops, index) {
            selector.count_block();
            selector.uncounted = Some(index);
        }
        if let Action::Label(label) = op.action {
            let by_jump = in_acc_at.get(&label).copied();
            let by_fall = falls_in.then_some(selector.in_acc);
            selector.in_acc = meet(by_jump, by_fall);
        }
        if op.is_entry {
            let Selector { in_acc, in_float, .. } = selector;
            let entry = OsrEntry { address: Address::default(), raw: op.raw, in_acc, in_float };
            selector.selection.osr_entries.push((op.index, selector.selection.drafts.len(), entry));
        }
        // A pass that a hotspot gives to native code is not counted.
        if !matches!(op.action, Action::Label(_) | Action::Hotspot) {
            selector.count_block();
        }
        let mut taken = 1;
        if let Action::Label(label) = op.action {
            selector.selection.labels.insert(label, selector.selection.drafts.len());
        } else if let Some(cases) = tables.remove(&index) {
            selector.switch(cases);
        } else if op.action == Action::Move {
            taken = selector.moves(&ops[index..]);
        } else {
            selector.operation(op, index);
        }
        selector.in_float = match op.action {
            Action::Float { .. } | Action::Convert { .. } => op.result,
            _ => None,
        };
        if let Some((target, _)) = op.branch {
            let agreed = meet(in_acc_at.get(&target).copied(), Some(selector.in_acc));
            in_acc_at.insert(target, agreed);
        }
        (index, falls_in) = (index + taken, op.falls_through());
    }
    selector.selection
}

/// What the accumulator is a copy of where two paths meet, either of which may not exist.
fn meet(one: Option<Option<Slot>>, other: Option<Option<Slot>>) -> Option<Slot> {
    match (one, other) {
        (Some(one), Some(other)) => one.filter(|_| one == other),
        _ => one.or(other).flatten(),
    }
}

/// Nothing is known of the accumulator at a label that is jumped to from further on.
fn loop_heads(ops: &[Op]) -> FxHashMap<Label, Option<Slot>> {
    let labels = label_indices(ops);
    let targets = ops.iter().enumerate().filter_map(|(index, op)| Some((index, op.branch?.0)));
    targets
        .filter(|(index, label)| labels[label] < *index)
        .map(|(_, label)| (label, None))
        .collect()
}

fn blank() -> Instr {
    Instr::new(StepId::of::<Fallback>().handler)
}

/// Picks `$step<COUNT>` for a number of operands.
macro_rules! by_count {
    ($count:expr, |$n:ident| $step:ty) => {
        by_count!(@ $count, $n, $step: 0 => 0, 1 => 1, 2 => 2, 3 => 3, _ => MANY)
    };
    (@ $count:expr, $n:ident, $step:ty: $($pattern:pat => $value:expr),*) => {
        match $count {
            $($pattern => {
                const $n: usize = $value;
                StepId::of::<$step>()
            })*
        }
    };
}

use by_count;

impl Selector<'_> {
    fn operation(&mut self, op: &Op, index: usize) {
        let operands = &op.operands[..];
        let mut refers_to = op.branch.map_or(Reference::Nothing, |(to, _)| Reference::Branch(to));
        let when = op.branch.map(|(_, when)| when);
        let step = match op.action {
            Action::Captured(capture) => {
                (self.instr.a, self.instr.b) = (self.slot(operands[0]), capture as u16);
                StepId::of::<Apply<Captured, A>>()
            }
            Action::SetCaptured(capture) => {
                self.instr.c = u16::try_from(capture).unwrap_or(u16::MAX);
                self.store(store::<SetCaptured>, operands[0], operands[1])
            }
            Action::Global(global) => {
                self.instr.x = self.unit.globals[global as usize].address() as u64;
                StepId::of::<Apply<Defined, Pool>>()
            }
            Action::SetGlobal(global) => {
                let value = Source::Slot(self.slot(operands[0]));
                self.instr.x = self.unit.globals[global as usize].address() as u64;
                self.store(store::<SetGlobal>, value, value)
            }
            Action::Closure(procedure) => {
                refers_to = Reference::Procedure(procedure);
                by_count!(self.row(operands), |N| Build<CLOSURE_TAG, N>)
            }
            Action::Box => self.build(Header::new(Kind::Box, 1), operands),
            Action::Unbox => self.fast_path(Form::Unary(unary::<Unbox>).into(), operands, when),
            Action::SetBox => self.store(store::<SetBox>, operands[0], operands[1]),
            Action::Primitive(import) => {
                self.primitive(&self.unit.imports[import as usize], operands, when)
            }
            Action::Float { import, raw } => {
                match FloatForm::of(&self.unit.imports[import as usize]) {
                    Some(form) => self.float(form, op, raw),
                    None => StepId::of::<Fallback>(),
                }
            }
            Action::Convert { raw } => self.float(FloatForm::CONVERSION, op, raw),
            Action::Call { frame, count } => {
                self.instr.a = frame + 1;
                match self.callee(operands[0], count, &mut refers_to) {
                    None => StepId::of::<CallDirect>(),
                    Some(Mode::Acc) => StepId::of::<Call<Acc>>(),
                    Some(_) => StepId::of::<Call<B>>(),
                }
            }
            Action::TailCall { count } => match self.callee(operands[0], count, &mut refers_to) {
                None => StepId::of::<Jump>(),
                Some(Mode::Acc) => StepId::of::<TailCall<Acc>>(),
                Some(_) => StepId::of::<TailCall<B>>(),
            },
            Action::Return => match self.second(operands[0], Takes::Any) {
                Mode::Slot => StepId::of::<Return<B>>(),
                Mode::Acc => StepId::of::<Return<Acc>>(),
                Mode::Imm => StepId::of::<Return<Imm>>(),
            },
            Action::Test => {
                let operands = [operands[0], Source::Immediate(Value::FALSE)];
                let is_false = Form::BinaryTest(binary_test::<Same>);
                self.fast_path(is_false.into(), &operands, when.map(|when| !when))
            }
            Action::Jump => {
                refers_to = op.branch.map_or(Reference::Nothing, |(to, _)| Reference::Jump(to));
                StepId::of::<Jump>()
            }
            Action::Hotspot => match self.profile.filter(|_| index == 0) {
                Some(profile) => {
                    self.instr.x = std::ptr::from_ref(profile) as u64;
                    StepId::of::<Hotspot<true>>()
                }
                None => StepId::of::<Hotspot<false>>(),
            },
            Action::Tick => StepId::of::<Tick>(),
            Action::Observe(event) => {
                // A debugger may change any slot.
                (self.instr.a, self.in_acc) = (event as u16, None);
                StepId::of::<Observe>()
            }
            Action::DefineGlobal(_) | Action::Label(_) | Action::Move => StepId::of::<Fallback>(),
        };
        let mut result = op.result;
        if let Action::Float { raw: true, .. } | Action::Convert { raw: true } = op.action {
            // A raw result leaves the accumulator alone.
            self.in_acc = self.in_acc.filter(|_| self.in_acc != result);
            self.instr.d = result.take().unwrap_or_default();
        }
        self.finish(step, result, refers_to, op.is_safe_point().then_some(index));
    }

    /// `None` for a direct call.
    fn callee(&mut self, callee: Source, count: Slot, refers_to: &mut Reference) -> Option<Mode> {
        if let Source::Procedure(index) = callee {
            let procedure = self.unit.routines[index as usize].procedure();
            if !procedure.rest && procedure.required == u32::from(count) {
                *refers_to = Reference::Procedure(index);
                return None;
            }
        }
        if let (Some(a), Some(_)) = (callee.slot(), self.profile) {
            self.watch(StepId::of::<NoteCallee>(), Instr { a, ..blank() });
        }
        (self.instr.b, self.instr.c) = (self.slot(callee), count);
        Some(self.mode(self.instr.b))
    }

    fn count_block(&mut self) {
        if let (Some(first), Some(profile)) = (self.uncounted.take(), self.profile) {
            let x = std::ptr::from_ref(profile.counter(first)) as u64;
            self.watch(StepId::of::<Tally>(), Instr { x, ..blank() });
        }
    }

    /// Emits a step that changes nothing that the code can see.
    fn watch(&mut self, step: StepId, instr: Instr) {
        let draft =
            Draft { step, instr, refers_to: Reference::Nothing, op: None, in_acc: self.in_acc };
        self.selection.drafts.push(draft);
    }

    fn switch(&mut self, cases: Cases) {
        let step = match self.first(Source::Slot(cases.key)) {
            Mode::Acc => StepId::of::<Switch<Acc>>(),
            _ => StepId::of::<Switch<A>>(),
        };
        self.finish(step, None, Reference::Table(cases), None);
    }

    /// Selects the copies that `ops` starts with, up to four at once, and gives their number.
    fn moves(&mut self, ops: &[Op]) -> usize {
        let between_slots = |op: &Op| match op.action {
            Action::Move => op.operands[0].slot().zip(op.result),
            _ => None,
        };
        let run: Vec<(Slot, Slot)> = ops.iter().take(4).map_while(between_slots).collect();
        let [early @ .., (b, c), (a, d)] = &run[..] else {
            self.copy(ops[0].result, ops[0].operands[0]);
            return 1;
        };
        (self.instr.a, self.instr.b, self.instr.c) = (*a, *b, *c);
        let pack = |packed, &(from, to): &(Slot, Slot)| {
            packed << 32 | u64::from(to) << 16 | u64::from(from)
        };
        self.instr.x = early.iter().rev().fold(0, pack);
        let step = [StepId::of::<Moves<2>>(), StepId::of::<Moves<3>>(), StepId::of::<Moves<4>>()]
            [early.len()];
        self.finish(step, Some(*d), Reference::Nothing, None);
        run.len()
    }

    /// Emits a copy, and leaves alone the instruction being filled in.
    fn copy(&mut self, to: Option<Slot>, from: Source) {
        let unfinished = std::mem::replace(&mut self.instr, blank());
        let step = match from {
            Source::Slot(_) => unary::<Identity>(self.first(from)),
            Source::Immediate(value) => {
                self.instr.x = value.bits();
                StepId::of::<Apply<Identity, Imm>>()
            }
            Source::Pooled(_) | Source::Procedure(_) => {
                self.instr.x = self.unit.field(from).map_or(0, |field| field.address() as u64);
                StepId::of::<Apply<Identity, Pool>>()
            }
        };
        self.finish(step, to, Reference::Nothing, None);
        self.instr = unfinished;
    }

    /// A slot that holds the operand.
    fn slot(&mut self, source: Source) -> Slot {
        source.slot().unwrap_or_else(|| {
            let spare = self.next_spare;
            self.next_spare += 1;
            self.copy(Some(spare), source);
            spare
        })
    }

    fn mode(&self, slot: Slot) -> Mode {
        if self.in_acc == Some(slot) { Mode::Acc } else { Mode::Slot }
    }

    fn first(&mut self, source: Source) -> Mode {
        self.instr.a = self.slot(source);
        self.mode(self.instr.a)
    }

    fn second(&mut self, source: Source, takes: Takes) -> Mode {
        match source.immediate() {
            Some(value) if takes == Takes::Any || value.as_fixnum().is_some() => {
                self.instr.x = value.bits();
                Mode::Imm
            }
            _ => {
                self.instr.b = self.slot(source);
                self.mode(self.instr.b)
            }
        }
    }

    /// Fills in the operands of a step that takes any number, and gives that number.
    fn row(&mut self, operands: &[Source]) -> usize {
        if operands.len() > GATHERED {
            (self.instr.a, self.instr.b) = (self.slot(operands[0]), operands.len() as u16);
        } else {
            let mut slots = [0; GATHERED];
            slots.iter_mut().zip(operands).for_each(|(slot, &source)| *slot = self.slot(source));
            [self.instr.a, self.instr.b, self.instr.c] = slots;
        }
        operands.len()
    }

    fn finish(
        &mut self,
        step: StepId,
        result: Option<Slot>,
        refers_to: Reference,
        op: Option<usize>,
    ) {
        let mut instr = std::mem::replace(&mut self.instr, blank());
        if let Some(slot) = result {
            (instr.d, self.in_acc) = (slot, result);
        }
        // A spare slot is not traced, so it cannot be read again after a collection.
        if op.is_some() {
            self.in_acc = self.in_acc.filter(|&slot| slot < self.first_spare);
        }
        let draft = Draft { step, instr, refers_to, op, in_acc: self.in_acc };
        self.selection.drafts.push(draft);
    }
}
