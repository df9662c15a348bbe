//! Code generation: blocks, moves, calls and exits.
//!
//! ```text
//! general entry:  cmp ecx, 2; jne general_call        any call of a closure comes here
//! checked entry:  ...                                 the arguments are checked and untagged
//! typed entry:    ...                                 the blocks, the hottest first
//!                 ...                                 rare paths of single instructions
//! exit 0:         call leave                          its return address names the exit
//! leave:          jmp [side_exit]
//! ```

use std::mem::offset_of;

use super::encoder::{Arithmetic, Encoder, Flags, Label, Operand, Register, Size, Sse};
use super::{CROSSING, FIRST_PRESERVED, FRAME, RAX, RCX, RDX, RSI, RSP, WORDS, stubs};
use crate::code::Entry;
use crate::code::op::Slot;
use crate::memory::{CLOSURE_TAG, WORD};
use crate::native::allocate::{Allocation, Move, Placed, Step};
use crate::native::crossing::Crossing;
use crate::native::ir::{
    BlockId, CLOSURE, Call, Class, Constant, Counter, Function, Location, Opcode, Target,
};
use crate::native::layout::Layout;

/// A block that is jumped back to is aligned if it runs this often.
const HOT_LOOP: f32 = 4.0;

/// Position-independent code. Its general entry, if it has one, is at its start.
pub struct MachineCode {
    pub bytes: Vec<u8>,
    /// The offset of each of the function's entries.
    pub entries: Vec<usize>,
    /// The offset of the return address that stands for each descriptor.
    pub descriptors: Vec<usize>,
    /// The offset at which the general entry ends, and then each step.
    pub steps: Vec<usize>,
}

type RarePath<'a> = Box<dyn FnOnce(&mut Generator<'a>) + 'a>;

pub(super) struct Generator<'a> {
    pub code: Encoder,
    function: &'a Function,
    layout: &'a Layout,
    blocks: Vec<Label>,
    rare_paths: Vec<RarePath<'a>>,
    /// For each descriptor: its exit if it has one, and the offset that stands for it.
    exits: Vec<Option<Label>>,
    descriptors: Vec<usize>,
}

/// The field of the crossing with this name.
macro_rules! crossing {
    ($field:ident) => {
        $crate::native::x64::CROSSING
            .at(std::mem::offset_of!($crate::native::crossing::Crossing, $field) as i32)
    };
}
pub(super) use crossing;

/// `arity` is the number of arguments for which to make a general entry.
pub fn generate(
    function: &Function,
    allocation: &Allocation,
    layout: &Layout,
    arity: Option<u32>,
) -> MachineCode {
    let (mut code, descriptors) = (Encoder::default(), allocation.descriptors.len());
    let blocks = function.blocks.iter().map(|_| code.label()).collect();
    let (exits, descriptors) = (vec![None; descriptors], vec![0; descriptors]);
    let mut generator = Generator { code, function, layout, blocks, rare_paths: Vec::new(), exits, descriptors };
    if let Some(arity) = arity {
        generator.code.arithmetic_immediate(Arithmetic::Cmp, Size::Int, RCX, arity as i32);
        let wrong = generator.rarely(|generator| generator.jump_to_stub(stubs::general_call));
        generator.code.jump(Some(Flags::Ne), wrong);
    }
    let mut steps = vec![generator.code.offset()];
    let mut ranks = vec![0; function.blocks.len()];
    layout.order.iter().enumerate().for_each(|(rank, block)| ranks[block.index()] = rank);
    let mut starts_loop = vec![false; function.blocks.len()];
    for &from in layout.order.iter().filter(|&&from| function[from].weight >= HOT_LOOP) {
        for to in function[from].successors.iter().map(|&to| layout.destination(to)) {
            starts_loop[to.index()] |= ranks[to.index()] <= ranks[from.index()];
        }
    }
    for (rank, &block) in layout.order.iter().enumerate() {
        if starts_loop[block.index()] {
            generator.code.align(16);
        }
        generator.code.bind(generator.blocks[block.index()]);
        let next = layout.order.get(rank + 1).map(|next| generator.blocks[next.index()]);
        for step in &allocation.steps[block.index()] {
            match step {
                Step::Move(Move { class, from, to }) => generator.copy(*class, *to, *from),
                Step::Do(placed) => generator.instruction(placed, block, next),
            }
            steps.push(generator.code.offset());
        }
    }
    generator.finish(steps)
}

pub(super) fn register(location: Location) -> Register {
    match location {
        Location::Register(Class::Word, index) => Register(WORDS[usize::from(index)]),
        Location::Register(Class::Float, index) => Register(index),
        _ => unreachable!("the allocator has put it in a register"),
    }
}

fn slot(slot: Slot) -> Operand {
    FRAME.at(i32::from(slot) * WORD as i32)
}

/// A constant that fits in an instruction.
pub(super) fn immediate(location: Location) -> Option<i32> {
    match location {
        Location::Constant(Constant::Bits(bits)) => (bits as i64).try_into().ok(),
        _ => None,
    }
}

impl<'a> Generator<'a> {
    fn finish(mut self, steps: Vec<usize>) -> MachineCode {
        while let Some(rare_path) = self.rare_paths.pop() {
            rare_path(&mut self);
        }
        let leave = self.code.label();
        for (exit, descriptor) in self.exits.iter().zip(&mut self.descriptors) {
            if let Some(exit) = *exit {
                self.code.bind(exit);
                self.code.call(leave);
                *descriptor = self.code.offset();
            }
        }
        self.code.bind(leave);
        self.jump_to_stub(stubs::side_exit);
        let offset = |(entry, _): &(BlockId, _)| self.code.offset_of(self.label(*entry)).unwrap_or_default();
        let entries = self.function.entries.iter().map(offset).collect();
        MachineCode { bytes: self.code.finish(), entries, descriptors: self.descriptors, steps }
    }

    fn label(&self, block: BlockId) -> Label {
        self.blocks[self.layout.destination(block).index()]
    }

    /// The label of code that is put after all the blocks.
    pub fn rarely(&mut self, path: impl FnOnce(&mut Generator<'a>) + 'a) -> Label {
        let label = self.code.label();
        self.rare_paths.push(Box::new(move |generator| {
            generator.code.bind(label);
            path(generator)
        }));
        label
    }

    /// Panics if the instruction has none.
    pub fn exit(&mut self, placed: &Placed) -> Label {
        let exit = &mut self.exits[placed.exit.expect("the instruction has a snapshot")];
        *exit.get_or_insert_with(|| self.code.label())
    }

    fn jump_to_stub(&mut self, stub: stubs::Stub) {
        let address = self.code.literal(stub as usize as u64);
        self.code.jump_through(address);
    }

    /// A constant is read from the literals, or for a cell by way of the scratch register.
    pub fn operand(&mut self, location: Location, scratch: Register) -> Operand {
        match location {
            Location::Register(..) => register(location).into(),
            Location::Slot(index) => slot(index),
            Location::Constant(Constant::Bits(bits)) => self.code.literal(bits),
            Location::Constant(Constant::Cell(address)) => {
                self.code.mov_immediate(scratch, address as u64);
                scratch.at(0)
            }
        }
    }

    /// It leaves the flags alone.
    pub fn load_word(&mut self, to: Register, from: Location) {
        match from {
            Location::Constant(Constant::Bits(bits)) => self.code.mov_immediate(to, bits),
            _ => {
                let from = self.operand(from, to);
                self.code.mov(to, from);
            }
        }
    }

    /// The word's own register, or else the scratch register with the word in it.
    pub fn word(&mut self, location: Location, scratch: Register) -> Register {
        if let Location::Register(..) = location {
            return register(location);
        }
        self.load_word(scratch, location);
        scratch
    }

    pub fn load_float(&mut self, to: Register, from: Location) {
        match self.operand(from, RAX) {
            Operand::Register(from) if from == to => {}
            Operand::Register(from) => self.code.sse(Sse::Movaps, to, from),
            from => self.code.sse(Sse::Movsd, to, from),
        }
    }

    /// It may use `rax`.
    pub fn store_word(&mut self, size: Size, to: Operand, from: Location) {
        match immediate(from) {
            Some(immediate) => self.code.store_immediate(size, to, immediate),
            None => {
                let from = self.word(from, RAX);
                self.code.store(size, to, from);
            }
        }
    }

    fn copy(&mut self, class: Class, to: Location, from: Location) {
        match (to, from) {
            (Location::Slot(to), Location::Register(Class::Float, _)) => {
                self.code.sse(Sse::StoreSd, register(from), slot(to))
            }
            (Location::Slot(to), _) => self.store_word(Size::Word, slot(to), from),
            _ if class == Class::Float => self.load_float(register(to), from),
            _ => self.load_word(register(to), from),
        }
    }

    /// Calls a Rust function on the host's stack, and keeps the registers that are in use. `pass` puts
    /// its arguments in place. Its result is left in `rax`, and a float one in the scratch register.
    pub fn call_rust(&mut self, placed: &Placed, function: usize, pass: impl FnOnce(&mut Self)) {
        let in_use = |class: usize, count: usize| (0..count).filter(move |index| placed.occupied[class] >> index & 1 != 0);
        let saved = |field: usize, index: usize| CROSSING.at((field + index * WORD) as i32);
        let word = |index| (Register(WORDS[index]), saved(offset_of!(Crossing, words), index));
        let float = |index| (Register(index as u8), saved(offset_of!(Crossing, floats), index));
        let (words, floats) = (in_use(0, FIRST_PRESERVED).map(word), in_use(1, 16).map(float));
        words.clone().for_each(|(register, place)| self.code.store(Size::Word, place, register));
        floats.clone().for_each(|(register, place)| self.code.sse(Sse::StoreSd, register, place));
        pass(self);
        self.code.store(Size::Word, crossing!(returns), RSP);
        self.code.mov(RSP, crossing!(host_stack));
        let function = self.code.literal(function as u64);
        self.code.call_through(function);
        self.code.mov(RSP, crossing!(returns));
        self.code.sse(Sse::Movaps, super::FLOAT_SCRATCH, Register(0));
        words.for_each(|(register, place)| self.code.mov(register, place));
        floats.for_each(|(register, place)| self.code.sse(Sse::Movsd, register, place));
    }

    /// `next` is the label of the block that comes next in memory.
    fn instruction(&mut self, placed: &'a Placed, block: BlockId, next: Option<Label>) {
        let successor = |index: usize| self.label(self.function[block].successors[index]);
        let operands = &placed.operands[..];
        match placed.opcode {
            Opcode::Copy => self.load_word(placed.target(), operands[0]),
            Opcode::Binary(binary) => self.binary(binary, placed),
            Opcode::Float(operation) => self.float(operation, placed),
            Opcode::Untag => self.untag(placed),
            Opcode::Tag => self.tag(placed),
            Opcode::Truth(test) => self.truth(test, placed),
            Opcode::Guard(test, truth) => {
                let exit = self.exit(placed);
                self.jump_if(test, operands, !truth, exit);
            }
            Opcode::Load(access) => self.load(access, placed),
            Opcode::Store(access) => self.store(access, operands),
            Opcode::StoreValue(access) => self.store_with_barrier(access, placed),
            Opcode::Registers => self.code.mov(placed.target(), crossing!(registers)),
            Opcode::Reserve(words) => {
                let exit = self.exit(placed);
                self.reserve(words, RAX, exit);
            }
            Opcode::Construct(tag) => self.construct(tag, placed),
            Opcode::Inherits => self.inherits(placed),
            Opcode::CheckStack => {
                self.code.lea(Size::Word, RAX, slot(self.function.reach));
                self.code.arithmetic(Arithmetic::Cmp, RAX, crossing!(stack_limit));
                let exit = self.exit(placed);
                self.code.jump(Some(Flags::A), exit);
            }
            Opcode::CountDown(counter) => self.count_down(counter, placed),
            Opcode::Call(call) => {
                let distance = i32::from(call.frame) * WORD as i32;
                self.code.arithmetic_immediate(Arithmetic::Add, Size::Word, FRAME, distance);
                match self.callee(call) {
                    Operand::At(label) => self.code.call(label),
                    address => self.code.call_through(address),
                }
                self.descriptors[placed.exit.unwrap_or_default()] = self.code.offset();
                self.code.arithmetic_immediate(Arithmetic::Sub, Size::Word, FRAME, distance);
            }
            Opcode::TailCall(call) => match self.callee(call) {
                Operand::At(label) => self.go_to(label, next),
                address => self.code.jump_through(address),
            },
            Opcode::CallPrimitive(primitive, first) => {
                self.code.mov_immediate(RSI, primitive.0.body as usize as u64);
                self.code.lea(Size::Word, RDX, slot(first));
                self.code.mov_immediate(RCX, operands.len() as u64);
                let stub = self.code.literal(stubs::primitive_call as stubs::Stub as usize as u64);
                self.code.call_through(stub);
                let exit = self.exit(placed);
                self.code.jump(Some(Flags::E), exit);
            }
            Opcode::Return => self.code.ret(),
            Opcode::Exit => {
                let exit = self.exit(placed);
                self.code.jump(None, exit);
            }
            Opcode::Jump => self.go_to(successor(0), next),
            Opcode::Branch(test) => {
                let (yes, no) = (successor(0), successor(1));
                let weight = |index: usize| self.function[self.function[block].successors[index]].weight;
                let truth = Some(no) == next || Some(yes) != next && weight(0) > weight(1);
                self.jump_if(test, operands, truth, if truth { yes } else { no });
                self.go_to(if truth { no } else { yes }, next);
            }
            Opcode::Switch(ref table) => {
                let targets = table.iter().map(|&index| successor(index as usize)).collect();
                let otherwise = successor(self.function[block].successors.len() - 1);
                self.switch(operands[0], targets, otherwise);
            }
        }
    }

    fn go_to(&mut self, label: Label, next: Option<Label>) {
        if next != Some(label) {
            self.code.jump(None, label);
        }
    }

    /// The label of the callee's code, or the word that holds its address.
    fn callee(&mut self, call: Call) -> Operand {
        match call.target {
            Target::Own => Operand::At(self.label(self.function.entries[1].0)),
            Target::Linked(link) => {
                self.code.mov_immediate(RAX, link as u64);
                RAX.at(0)
            }
            Target::Closure => {
                self.code.mov(RAX, register(CLOSURE).at(WORD as i32 - CLOSURE_TAG as i32));
                self.code.mov_immediate(RCX, call.arguments.into());
                RAX.at(Entry::NATIVE_OFFSET)
            }
        }
    }

    fn count_down(&mut self, counter: Counter, placed: &Placed) {
        match counter {
            Counter::Fuel => self.code.mov(RAX, crossing!(allowance)),
            Counter::Chaos => self.code.lea(Size::Word, RAX, crossing!(chaos)),
        }
        self.code.arithmetic_immediate(Arithmetic::Sub, Size::Word, RAX.at(0), 1);
        let exit = self.exit(placed);
        // The interpreter will take the step again.
        let used_up = self.rarely(move |generator| {
            generator.code.arithmetic_immediate(Arithmetic::Add, Size::Word, RAX.at(0), 1);
            generator.code.jump(None, exit);
        });
        self.code.jump(Some(Flags::S), used_up);
    }

    fn switch(&mut self, index: Location, targets: Vec<Label>, otherwise: Label) {
        let index = self.word(index, RAX);
        self.code.arithmetic_immediate(Arithmetic::Cmp, Size::Word, index, targets.len() as i32);
        self.code.jump(Some(Flags::Ae), otherwise);
        let table = self.rarely(|generator| targets.into_iter().for_each(|it| generator.code.distance_to(it)));
        self.code.lea(Size::Word, RCX, Operand::At(table));
        self.code.lea(Size::Word, RCX, Operand::Memory(RCX, Some((index, 4)), 4));
        self.code.load(Size::Int, true, RAX, RCX.at(-4));
        self.code.arithmetic(Arithmetic::Add, RAX, RCX);
        self.code.jump_through(RAX.into());
    }
}

impl Placed {
    /// The register of the result.
    pub(super) fn target(&self) -> Register {
        register(self.result.expect("the instruction has a result"))
    }
}
