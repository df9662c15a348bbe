//! Code that knows the heap: loads and stores, the write barrier, allocation, and boxed floats.

use super::encoder::{Arithmetic, Flags, Label, Operand, Register, Shift, Size, Sse};
use super::generate::{Generator, crossing};
use super::{CROSSING, FLOAT_SCRATCH, HEAP, RAX, RCX, RDI, RDX, RSI};
use crate::memory::{FLOAT_BIAS, FLOAT_ROTATION, FLOAT_TAG, Header, Kind, OBJECT_TAG, WORD};
use crate::native::allocate::Placed;
use crate::native::ir::{Access, Location, Width};
use crate::native::services;

/// Its size, and whether it is signed.
fn integer_format(width: Width) -> (Size, bool) {
    match width {
        Width::U8 | Width::S8 => (Size::Byte, width == Width::S8),
        Width::U16 | Width::S16 => (Size::Short, width == Width::S16),
        Width::U32 | Width::S32 | Width::F32 => (Size::Int, width == Width::S32),
        Width::Word | Width::F64 => (Size::Word, false),
    }
}

impl<'a> Generator<'a> {
    /// Of a base and perhaps an index. It may name `rcx`, and uses `rax` meanwhile.
    fn address(&mut self, access: Access, operands: &[Location]) -> Operand {
        let base = self.word(operands[0], RCX);
        let index = operands.get(1).map(|&index| (self.word(index, RAX), access.scale));
        let address = Operand::Memory(base, index, access.offset);
        if index.is_none_or(|(index, _)| index != RAX) {
            return address;
        }
        self.code.lea(Size::Word, RCX, address);
        RCX.at(0)
    }

    pub(super) fn load(&mut self, access: Access, placed: &Placed) {
        let (target, address) = (placed.target(), self.address(access, &placed.operands));
        match (access.width, integer_format(access.width)) {
            (Width::F64, _) => self.code.sse(Sse::Movsd, target, address),
            (Width::F32, _) => {
                self.code.sse(Sse::Xorps, target, target);
                self.code.sse(Sse::Cvtss2sd, target, address);
            }
            (_, (size, is_signed)) => self.code.load(size, is_signed, target, address),
        }
    }

    pub(super) fn store(&mut self, access: Access, operands: &[Location]) {
        let address = self.address(access, &operands[1..]);
        match access.width {
            Width::F64 => {
                let float = self.float_register(operands[0]);
                self.code.sse(Sse::StoreSd, float, address);
            }
            Width::F32 => {
                let float = self.float_register(operands[0]);
                self.code.sse(Sse::Cvtsd2ss, FLOAT_SCRATCH, float);
                self.code.sse(Sse::StoreSs, FLOAT_SCRATCH, address);
            }
            width => self.store_word(integer_format(width).0, address, operands[0]),
        }
    }

    /// The write barrier. The store is plain unless the value lies in the heap's barrier window and
    /// the field lies outside the nursery; then the heap does it.
    pub(super) fn store_with_barrier(&mut self, access: Access, placed: &'a Placed) {
        let (value, exit) = (placed.operands[0], self.exit(placed));
        let address = self.address(access, &placed.operands[1..]);
        let (plain, done) = (self.code.label(), self.code.label());
        let in_window = self.rarely(move |this| {
            this.code.lea(Size::Word, RAX, address);
            this.code.arithmetic(Arithmetic::Sub, RAX, crossing!(nursery_start));
            this.code.arithmetic(Arithmetic::Cmp, RAX, crossing!(nursery_bytes));
            this.code.jump(Some(Flags::B), plain);
            this.call_rust(placed, services::store as *const () as usize, |this| {
                this.code.lea(Size::Word, RAX, address);
                this.load_word(RDX, value);
                this.code.mov(RSI, RAX);
                this.code.mov(RDI, CROSSING);
            });
            this.code.test_byte(RAX, 1);
            this.code.jump(Some(Flags::E), exit);
            this.code.jump(None, done);
        });
        self.load_word(RAX, value);
        self.code.arithmetic(Arithmetic::Sub, RAX, crossing!(window_start));
        self.code.arithmetic(Arithmetic::Cmp, RAX, crossing!(window_bytes));
        self.code.jump(Some(Flags::B), in_window);
        self.code.bind(plain);
        self.store_word(Size::Word, address, value);
        self.code.bind(done);
    }

    /// All inline allocation starts with this check.
    pub(super) fn reserve(&mut self, words: u32, scratch: Register, full: Label) {
        self.code.lea(Size::Word, scratch, HEAP.at(words as i32 * WORD as i32));
        self.code.arithmetic(Arithmetic::Cmp, scratch, crossing!(allocation_limit));
        self.code.jump(Some(Flags::A), full);
    }

    /// And it ends with this, once the words have been written.
    fn claim(&mut self, words: usize, tag: u64, target: Register) {
        self.code.lea(Size::Word, target, HEAP.at(tag as i32));
        self.code.arithmetic_immediate(Arithmetic::Add, Size::Word, HEAP, (words * WORD) as i32);
    }

    pub(super) fn construct(&mut self, tag: u8, placed: &Placed) {
        for (index, &word) in placed.operands.iter().enumerate() {
            self.store_word(Size::Word, HEAP.at((index * WORD) as i32), word);
        }
        self.claim(placed.operands.len(), tag.into(), placed.target());
    }

    pub(super) fn untag(&mut self, placed: &'a Placed) {
        let (target, value) = (placed.target(), self.word(placed.operands[0], RCX));
        let (exit, done) = (placed.exit.map(|_| self.exit(placed)), self.code.label());
        let boxed = self.rarely(move |this| {
            if let Some(exit) = exit {
                this.test_tag(value, OBJECT_TAG);
                this.code.jump(Some(Flags::Ne), exit);
                let is_float = this.test_kind(value, Kind::Float, Kind::Float);
                this.code.jump(Some(!is_float), exit);
            }
            this.code.sse(Sse::Movsd, target, value.at(WORD as i32 - OBJECT_TAG as i32));
            this.code.jump(None, done);
        });
        self.test_tag(value, FLOAT_TAG);
        self.code.jump(Some(Flags::Ne), boxed);
        let bias = self.code.literal(FLOAT_BIAS);
        self.code.mov(RAX, value);
        self.code.shift(Shift::Ror, RAX, Some(FLOAT_ROTATION as u8));
        self.code.arithmetic(Arithmetic::Sub, RAX, bias);
        self.code.movq_to_float(target, RAX);
        self.code.bind(done);
    }

    pub(super) fn tag(&mut self, placed: &'a Placed) {
        let (float, exit, done) = (self.float_register(placed.operands[0]), self.exit(placed), self.code.label());
        let boxed = self.rarely(move |this| {
            this.reserve(2, RAX, exit);
            this.code.store_immediate(Size::Word, HEAP.at(0), Header::new(Kind::Float, WORD).bits() as i32);
            this.code.sse(Sse::StoreSd, float, HEAP.at(WORD as i32));
            this.claim(2, OBJECT_TAG, RCX);
            this.code.jump(None, done);
        });
        let bias = self.code.literal(FLOAT_BIAS);
        self.code.movq_from_float(RCX, float);
        self.code.arithmetic(Arithmetic::Add, RCX, bias);
        self.code.shift(Shift::Rol, RCX, Some(FLOAT_ROTATION as u8));
        self.test_tag(RCX, FLOAT_TAG);
        self.code.jump(Some(Flags::Ne), boxed);
        self.code.bind(done);
        self.code.mov(placed.target(), RCX);
    }

    pub(super) fn inherits(&mut self, placed: &Placed) {
        self.call_rust(placed, services::inherits as *const () as usize, |this| {
            this.load_word(RAX, placed.operands[0]);
            this.load_word(RDX, placed.operands[1]);
            this.code.mov(RSI, RAX);
            this.code.mov(RDI, CROSSING);
        });
        self.code.mov(placed.target(), RAX);
    }
}
