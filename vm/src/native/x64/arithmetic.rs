//! Code for arithmetic on words and on floats.

use super::encoder::{Arithmetic, Flags, Operand, Register, Shift, Size, Sse, Wide};
use super::generate::{Generator, immediate, register};
use super::{FLOAT_SCRATCH, RAX, RCX, RDX};
use crate::native::allocate::Placed;
use crate::native::ir::{Binary, FloatOperation, Location};
use crate::native::services;

impl<'a> Generator<'a> {
    pub(super) fn binary(&mut self, binary: Binary, placed: &'a Placed) {
        let (target, mut left, mut right) = (placed.target(), placed.operands[0], placed.operands[1]);
        let commutes = matches!(binary, Binary::Add | Binary::Multiply | Binary::And | Binary::Or | Binary::Xor);
        if commutes && Some(right) == placed.result {
            (left, right) = (right, left);
        }
        let is_in_place = Some(left) == placed.result;
        let Some(exit) = placed.exit.map(|_| self.exit(placed)) else {
            let work = if Some(right) == placed.result && !is_in_place { RAX } else { target };
            self.operate(binary, work, left, right);
            return self.code.mov(target, work);
        };
        // A sum may replace its operand, as the exit can take it back.
        if is_in_place && left != right && binary != Binary::Multiply {
            self.operate(binary, target, left, right);
            let undo = self.rarely(move |generator| {
                let inverse = if binary == Binary::Add { Binary::Subtract } else { Binary::Add };
                generator.operate(inverse, target, left, right);
                generator.code.jump(None, exit);
            });
            return self.code.jump(Some(Flags::O), undo);
        }
        let is_free = matches!(placed.result, Some(Location::Register(_, index)) if placed.occupied[0] >> index & 1 == 0);
        let work = if is_free { target } else { RAX };
        self.operate(binary, work, left, right);
        self.code.jump(Some(Flags::O), exit);
        self.code.mov(target, work);
    }

    /// Leaves the result in `work`, which holds `right` only if it holds `left` too. Uses `rcx`.
    pub(super) fn operate(&mut self, binary: Binary, work: Register, left: Location, right: Location) {
        let arithmetic = match binary {
            Binary::Add => Arithmetic::Add,
            Binary::Subtract => Arithmetic::Sub,
            Binary::And => Arithmetic::And,
            Binary::Or => Arithmetic::Or,
            Binary::Xor => Arithmetic::Xor,
            Binary::ShiftLeft => return self.shift(Shift::Shl, work, left, right),
            Binary::ShiftRight => return self.shift(Shift::Sar, work, left, right),
            Binary::ShiftRightUnsigned => return self.shift(Shift::Shr, work, left, right),
            Binary::RotateRight => return self.shift(Shift::Ror, work, left, right),
            Binary::Multiply => return self.multiply(work, left, right),
            Binary::Quotient => return self.wide(Wide::Idiv, RAX, work, left, right),
            Binary::Remainder => return self.wide(Wide::Idiv, RDX, work, left, right),
            Binary::MultiplyHigh => return self.wide(Wide::Imul, RDX, work, left, right),
            Binary::SwapBytes => {
                self.load_word(work, left);
                return self.code.bswap(work);
            }
        };
        self.load_word(work, left);
        self.apply(arithmetic, work, right);
    }

    /// Uses `rcx`.
    pub(super) fn apply(&mut self, arithmetic: Arithmetic, left: Register, right: Location) {
        match immediate(right) {
            Some(right) => self.code.arithmetic_immediate(arithmetic, Size::Word, left, right),
            None => {
                let right = self.operand(right, RCX);
                self.code.arithmetic(arithmetic, left, right);
            }
        }
    }

    fn shift(&mut self, shift: Shift, work: Register, left: Location, right: Location) {
        let count = immediate(right).map(|count| count as u8);
        if count.is_none() {
            self.load_word(RCX, right);
        }
        self.load_word(work, left);
        self.code.shift(shift, work, count);
    }

    fn multiply(&mut self, work: Register, left: Location, right: Location) {
        if let Some(factor) = immediate(right) {
            let left = self.word(left, work);
            return self.code.imul_immediate(work, left.into(), factor);
        }
        self.load_word(work, left);
        let right = self.operand(right, RCX);
        self.code.imul(work, right);
    }

    /// An operation on `rdx:rax`, of which `half` is wanted. `rdx` is kept in a float register.
    fn wide(&mut self, wide: Wide, half: Register, work: Register, left: Location, right: Location) {
        self.load_word(RCX, right);
        self.load_word(RAX, left);
        self.code.movq_to_float(FLOAT_SCRATCH, RDX);
        if let Wide::Idiv = wide {
            self.code.cqo();
        }
        self.code.wide(wide, RCX.into());
        self.code.mov(work, half);
        if work != RDX {
            self.code.movq_from_float(RDX, FLOAT_SCRATCH);
        }
    }

    pub(super) fn float(&mut self, operation: FloatOperation, placed: &Placed) {
        const SIGN: u64 = 1 << 63;
        let (target, first) = (placed.target(), placed.operands[0]);
        let sse = match operation {
            FloatOperation::Add => Sse::Addsd,
            FloatOperation::Subtract => Sse::Subsd,
            FloatOperation::Multiply => Sse::Mulsd,
            FloatOperation::Divide => Sse::Divsd,
            FloatOperation::Negate => return self.mask(Sse::Xorps, SIGN, placed),
            FloatOperation::Abs => return self.mask(Sse::Andps, !SIGN, placed),
            FloatOperation::Sin => return self.function_of_float(services::sin, placed),
            FloatOperation::Cos => return self.function_of_float(services::cos, placed),
            FloatOperation::Exp => return self.function_of_float(services::exp, placed),
            FloatOperation::Sqrt => {
                self.load_float(target, first);
                return self.code.sse(Sse::Sqrtsd, target, target);
            }
            FloatOperation::FromInteger => {
                // The conversion keeps the upper half, and so would wait for whatever wrote it.
                self.code.sse(Sse::Xorps, target, target);
                let integer = self.operand(first, RAX);
                return self.code.cvtsi2sd(target, integer);
            }
        };
        let (mut left, mut right) = (first, placed.operands[1]);
        if matches!(sse, Sse::Addsd | Sse::Mulsd) && Some(right) == placed.result {
            (left, right) = (right, left);
        }
        let mut operand = self.operand(right, RAX);
        if Some(right) == placed.result && left != right {
            self.code.sse(Sse::Movaps, FLOAT_SCRATCH, register(right));
            operand = Operand::Register(FLOAT_SCRATCH);
        }
        self.load_float(target, left);
        self.code.sse(sse, target, operand);
    }

    fn mask(&mut self, sse: Sse, bits: u64, placed: &Placed) {
        let mask = self.code.literal(bits);
        self.code.sse(Sse::Movsd, FLOAT_SCRATCH, mask);
        self.load_float(placed.target(), placed.operands[0]);
        self.code.sse(sse, placed.target(), FLOAT_SCRATCH);
    }

    fn function_of_float(&mut self, function: extern "C" fn(f64) -> f64, placed: &Placed) {
        self.call_rust(placed, function as usize, |this| this.load_float(Register(0), placed.operands[0]));
        self.code.sse(Sse::Movaps, placed.target(), FLOAT_SCRATCH);
    }
}
