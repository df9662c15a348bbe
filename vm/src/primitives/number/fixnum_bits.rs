//! The bits of fixnums, for R6RS and SRFI 143.

use super::fixnum::{Fixnum, Natural, WIDTH, fitted, fold};
use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::{Context, Operand, primitives};

/// The index of a bit, or of the end of the last.
#[derive(Clone, Copy)]
struct Position(u32);

impl Operand for Position {
    const EXPECTED: &'static str = "a bit position from 0 to 61";

    fn from_value(value: Value) -> Option<Position> {
        value.as_fixnum()?.try_into().ok().filter(|&index| index <= WIDTH).map(Position)
    }
}

#[derive(Clone, Copy)]
struct Field {
    start: u32,
    width: u32,
}

impl Field {
    fn new(Position(start): Position, Position(end): Position) -> Result<Field> {
        let backwards = || {
            Fault::error(
                "the field must not end before its start, but ends at",
                &[Value::count(end as usize)],
            )
        };
        Ok(Field { start, width: end.checked_sub(start).ok_or_else(backwards)? })
    }

    fn ones(self) -> i128 {
        (1 << self.width) - 1
    }

    fn of(self, n: Fixnum) -> i128 {
        n.0 >> self.start & self.ones()
    }

    fn replace(self, n: Fixnum, bits: i128) -> Result<Value> {
        fitted(n.0 & !(self.ones() << self.start) | (bits & self.ones()) << self.start)
    }
}

fn without_sign(n: Fixnum) -> i128 {
    if n.0 < 0 { !n.0 } else { n.0 }
}

/// A shift by the whole width already leaves only the sign, or else no fixnum.
fn shifted(n: Fixnum, places: i128) -> i128 {
    let distance = places.abs().min(WIDTH.into());
    if places < 0 { n.0 >> distance } else { n.0 << distance }
}

primitives! {
    /// `(fxnot fx)`: `fx` with every bit changed.
    #[primitive("fxnot", Reads, intrinsic = BitNot, domain = Fixnums)]
    fn not(_: &mut Context, n: Fixnum) -> Result<Value> {
        fitted(!n.0)
    }

    /// `(fxand fx ...)`: the bits that are set in all of the operands.
    #[primitive("fxand", Reads, intrinsic = BitAnd, domain = Fixnums)]
    fn and(_: &mut Context, operands: &[Value]) -> Result<Value> {
        fold(-1, operands, |a, b| a & b)
    }

    /// `(fxior fx ...)`: the bits that are set in any of the operands.
    #[primitive("fxior", Reads, intrinsic = BitOr, domain = Fixnums)]
    fn ior(_: &mut Context, operands: &[Value]) -> Result<Value> {
        fold(0, operands, |a, b| a | b)
    }

    /// `(fxxor fx ...)`: the bits that are set in an odd number of the operands.
    #[primitive("fxxor", Reads, intrinsic = BitXor, domain = Fixnums)]
    fn xor(_: &mut Context, operands: &[Value]) -> Result<Value> {
        fold(0, operands, |a, b| a ^ b)
    }

    /// `(fxif mask fx1 fx2)`: the bits of `fx1` where `mask` has ones, and of `fx2` elsewhere.
    #[primitive("fxif", Reads)]
    fn merge(_: &mut Context, mask: Fixnum, ones: Fixnum, zeros: Fixnum) -> Result<Value> {
        fitted(mask.0 & ones.0 | !mask.0 & zeros.0)
    }

    /// `(fxbit-count fx)`: the number of its ones; if it is negative, the complement of the number
    /// of its zeros.
    #[primitive("fxbit-count", Reads)]
    fn bit_count(_: &mut Context, n: Fixnum) -> Result<Value> {
        fitted(if n.0 < 0 { !i128::from(n.0.count_zeros()) } else { n.0.count_ones().into() })
    }

    /// `(fxbit-count fx)`: the number of its ones, or of its zeros if it is negative.
    #[primitive("%srfi-143:fxbit-count", Reads)]
    fn unsigned_bit_count(_: &mut Context, n: Fixnum) -> usize {
        without_sign(n).count_ones() as usize
    }

    /// `(fxlength fx)`: the number of bits that it needs, apart from its sign.
    #[primitive("fxlength", Reads)]
    fn length(_: &mut Context, n: Fixnum) -> usize {
        (i128::BITS - without_sign(n).leading_zeros()) as usize
    }

    /// `(fxfirst-bit-set fx)`: the index of its lowest one, or -1 if it is zero.
    #[primitive("fxfirst-bit-set", Reads)]
    fn first_bit_set(_: &mut Context, n: Fixnum) -> Result<Value> {
        fitted(if n.0 == 0 { -1 } else { n.0.trailing_zeros().into() })
    }

    /// `(fxfirst-set-bit fx)`: the same as `fxfirst-bit-set`.
    #[primitive("fxfirst-set-bit", Reads)]
    fn first_set_bit(vm: &mut Context, n: Fixnum) -> Result<Value> {
        first_bit_set(vm, n)
    }

    /// `(fxbit-set? fx index)`: whether that bit of `fx` is one.
    #[primitive("fxbit-set?", Reads)]
    fn is_bit_set(_: &mut Context, n: Fixnum, index: Natural) -> bool {
        shifted(n, -index.0) & 1 == 1
    }

    /// `(fxbit-set? index fx)`: whether that bit of `fx` is one.
    #[primitive("%srfi-143:fxbit-set?", Reads)]
    fn is_bit_set_at(vm: &mut Context, index: Natural, n: Fixnum) -> bool {
        is_bit_set(vm, n, index)
    }

    /// `(fxcopy-bit fx index bit)`: `fx` with `bit`, which is 0 or 1, at that index.
    #[primitive("fxcopy-bit", Reads)]
    fn copy_bit(vm: &mut Context, n: Fixnum, index: Position, bit: Value) -> Result<Value> {
        match bit.as_fixnum() {
            Some(bit @ (0 | 1)) => copy_flag(vm, index, n, bit == 1),
            _ => Err(Fault::wrong_type("0 or 1", bit)),
        }
    }

    /// `(fxcopy-bit index fx boolean)`: `fx` with that bit set or cleared.
    #[primitive("%srfi-143:fxcopy-bit", Reads)]
    fn copy_flag(_: &mut Context, index: Position, n: Fixnum, set: bool) -> Result<Value> {
        Field { start: index.0, width: 1 }.replace(n, set.into())
    }

    /// `(fxbit-field fx start end)`: the bits from `start` up to `end`, shifted down to bit 0.
    #[primitive("fxbit-field", Reads)]
    fn bit_field(_: &mut Context, n: Fixnum, start: Position, end: Position) -> Result<Value> {
        fitted(Field::new(start, end)?.of(n))
    }

    /// `(fxcopy-bit-field to start end from)`: `to` with the low bits of `from` in the field.
    #[primitive("fxcopy-bit-field", Reads)]
    fn copy_field(_: &mut Context, n: Fixnum, start: Position, end: Position, from: Fixnum) -> Result<Value> {
        Field::new(start, end)?.replace(n, from.0)
    }

    /// `(fxrotate-bit-field fx start end count)`: `fx` with the field rotated `count` bits to the
    /// left.
    #[primitive("fxrotate-bit-field", Reads)]
    fn rotate_field(_: &mut Context, n: Fixnum, start: Position, end: Position, count: Fixnum) -> Result<Value> {
        let field = Field::new(start, end)?;
        let places = count.0.checked_rem_euclid(field.width.into()).unwrap_or(0) as u32;
        field.replace(n, field.of(n) << places | field.of(n) >> (field.width - places))
    }

    /// `(fxbit-field-rotate fx count start end)`: `fx` with the field rotated `count` bits to the
    /// left.
    #[primitive("fxbit-field-rotate", Reads)]
    fn rotate_field_by(vm: &mut Context, n: Fixnum, count: Fixnum, start: Position, end: Position) -> Result<Value> {
        rotate_field(vm, n, start, end, count)
    }

    /// `(fxreverse-bit-field fx start end)`: `fx` with the bits of the field in the opposite order.
    #[primitive("fxreverse-bit-field", Reads)]
    fn reverse_field(_: &mut Context, n: Fixnum, start: Position, end: Position) -> Result<Value> {
        let field = Field::new(start, end)?;
        field.replace(n, field.of(n).reverse_bits().unbounded_shr(i128::BITS - field.width))
    }

    /// `(fxbit-field-reverse fx start end)`: the same as `fxreverse-bit-field`.
    #[primitive("fxbit-field-reverse", Reads)]
    fn field_reverse(vm: &mut Context, n: Fixnum, start: Position, end: Position) -> Result<Value> {
        reverse_field(vm, n, start, end)
    }

    /// `(fxarithmetic-shift fx count)`: `fx` shifted left, or right if `count` is negative.
    #[primitive("fxarithmetic-shift", Reads, intrinsic = Shift, domain = Fixnums)]
    fn shift(_: &mut Context, n: Fixnum, count: Fixnum) -> Result<Value> {
        fitted(shifted(n, count.0))
    }

    /// `(fxarithmetic-shift-left fx count)`: `fx` shifted left.
    #[primitive("fxarithmetic-shift-left", Reads, intrinsic = ShiftLeft, domain = Fixnums)]
    fn shift_left(_: &mut Context, n: Fixnum, count: Natural) -> Result<Value> {
        fitted(shifted(n, count.0))
    }

    /// `(fxarithmetic-shift-right fx count)`: `fx` shifted right.
    #[primitive("fxarithmetic-shift-right", Reads, intrinsic = ShiftRight, domain = Fixnums)]
    fn shift_right(_: &mut Context, n: Fixnum, count: Natural) -> Result<Value> {
        fitted(shifted(n, -count.0))
    }
}
