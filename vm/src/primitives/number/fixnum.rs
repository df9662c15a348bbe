//! Arithmetic on fixnums alone, for R6RS and SRFI 143. A result that is no fixnum is an error.

use microlisp_datum::number::Division::{Floor, Truncate};

use super::euclidean::Remainder::{Centred, Positive};
use super::operand::{chain, division_by_zero};
use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::{Context, Operand, primitives};

/// The bits of a fixnum, sign included.
pub const WIDTH: u32 = Value::FIXNUM_MAX.count_ones() + 1;

/// An operand, widened so that no operation on it overflows.
#[derive(Clone, Copy)]
pub struct Fixnum(pub i128);

impl Operand for Fixnum {
    const EXPECTED: &'static str = "a fixnum";

    #[inline(always)]
    fn from_value(value: Value) -> Option<Fixnum> {
        value.as_fixnum().map(|n| Fixnum(n.into()))
    }
}

#[derive(Clone, Copy)]
pub struct Natural(pub i128);

impl Operand for Natural {
    const EXPECTED: &'static str = "a fixnum that is not negative";

    #[inline(always)]
    fn from_value(value: Value) -> Option<Natural> {
        value.as_fixnum().filter(|&n| n >= 0).map(|n| Natural(n.into()))
    }
}

#[inline(always)]
pub fn fitted(result: i128) -> Result<Value> {
    let fixnum = result.try_into().ok().and_then(Value::fixnum);
    fixnum.ok_or_else(|| Fault::restriction("the result is too large for a fixnum", &[]))
}

/// Combines the operands from left to right. Each partial result must be a fixnum.
#[inline(always)]
pub fn fold(first: i128, rest: &[Value], combine: fn(i128, i128) -> i128) -> Result<Value> {
    rest.iter().try_fold(fitted(first)?, |so_far, &next| {
        fitted(combine(Fixnum::check(so_far)?.0, Fixnum::check(next)?.0))
    })
}

type Division = fn(i128, i128) -> Option<(i128, i128)>;

#[inline(always)]
fn divided(dividend: Fixnum, divisor: Fixnum, divide: Division) -> Result<(i128, i128)> {
    match divide(dividend.0, divisor.0) {
        Some(results) => Ok(results),
        None => Err(division_by_zero(fitted(dividend.0)?)),
    }
}

fn both(vm: &Context, (first, second): (i128, i128)) -> Result<Value> {
    Ok(vm.heap.values(&[fitted(first)?, fitted(second)?]))
}

fn with_carry(vm: &Context, result: i128) -> Result<Value> {
    let high = (result + (1 << (WIDTH - 1))) >> WIDTH;
    both(vm, (result - (high << WIDTH), high))
}

primitives! {
    /// `(fixnum? obj)`: whether it is an exact integer of 61 bits, sign included.
    #[primitive("fixnum?", Total, intrinsic = IsFixnum)]
    fn is_fixnum(_: &mut Context, value: Value) -> bool {
        value.as_fixnum().is_some()
    }

    /// `(fx=? fx1 fx2 ...)`: whether all are equal.
    #[primitive("fx=?", Reads, intrinsic = Equal, domain = Fixnums)]
    fn equal(_: &mut Context, first: Fixnum, rest: &[Value]) -> Result<bool> {
        chain(first, rest, |a, b| a.0 == b.0)
    }

    /// `(fx<? fx1 fx2 ...)`: whether each is less than the next.
    #[primitive("fx<?", Reads, intrinsic = Less, domain = Fixnums)]
    fn less(_: &mut Context, first: Fixnum, rest: &[Value]) -> Result<bool> {
        chain(first, rest, |a, b| a.0 < b.0)
    }

    /// `(fx>? fx1 fx2 ...)`: whether each is greater than the next.
    #[primitive("fx>?", Reads, intrinsic = Greater, domain = Fixnums)]
    fn greater(_: &mut Context, first: Fixnum, rest: &[Value]) -> Result<bool> {
        chain(first, rest, |a, b| a.0 > b.0)
    }

    /// `(fx<=? fx1 fx2 ...)`: whether each is at most the next.
    #[primitive("fx<=?", Reads, intrinsic = AtMost, domain = Fixnums)]
    fn at_most(_: &mut Context, first: Fixnum, rest: &[Value]) -> Result<bool> {
        chain(first, rest, |a, b| a.0 <= b.0)
    }

    /// `(fx>=? fx1 fx2 ...)`: whether each is at least the next.
    #[primitive("fx>=?", Reads, intrinsic = AtLeast, domain = Fixnums)]
    fn at_least(_: &mut Context, first: Fixnum, rest: &[Value]) -> Result<bool> {
        chain(first, rest, |a, b| a.0 >= b.0)
    }

    /// `(fxzero? fx)`: whether it is zero.
    #[primitive("fxzero?", Reads, intrinsic = IsZero, domain = Fixnums)]
    fn is_zero(_: &mut Context, n: Fixnum) -> bool {
        n.0 == 0
    }

    /// `(fxpositive? fx)`: whether it is greater than zero.
    #[primitive("fxpositive?", Reads, intrinsic = IsPositive, domain = Fixnums)]
    fn is_positive(_: &mut Context, n: Fixnum) -> bool {
        n.0 > 0
    }

    /// `(fxnegative? fx)`: whether it is less than zero.
    #[primitive("fxnegative?", Reads, intrinsic = IsNegative, domain = Fixnums)]
    fn is_negative(_: &mut Context, n: Fixnum) -> bool {
        n.0 < 0
    }

    /// `(fxodd? fx)`: whether it is odd.
    #[primitive("fxodd?", Reads, intrinsic = IsOdd, domain = Fixnums)]
    fn is_odd(_: &mut Context, n: Fixnum) -> bool {
        n.0 & 1 == 1
    }

    /// `(fxeven? fx)`: whether it is even.
    #[primitive("fxeven?", Reads, intrinsic = IsEven, domain = Fixnums)]
    fn is_even(_: &mut Context, n: Fixnum) -> bool {
        n.0 & 1 == 0
    }

    /// `(fxmax fx1 fx2 ...)`: the greatest.
    #[primitive("fxmax", Reads, intrinsic = Max, domain = Fixnums)]
    fn max(_: &mut Context, first: Fixnum, rest: &[Value]) -> Result<Value> {
        fold(first.0, rest, i128::max)
    }

    /// `(fxmin fx1 fx2 ...)`: the least.
    #[primitive("fxmin", Reads, intrinsic = Min, domain = Fixnums)]
    fn min(_: &mut Context, first: Fixnum, rest: &[Value]) -> Result<Value> {
        fold(first.0, rest, i128::min)
    }

    /// `(fx+ fx ...)`: the sum.
    #[primitive("fx+", Reads, intrinsic = Add, domain = Fixnums)]
    fn add(_: &mut Context, operands: &[Value]) -> Result<Value> {
        fold(0, operands, |a, b| a + b)
    }

    /// `(fx* fx ...)`: the product.
    #[primitive("fx*", Reads, intrinsic = Multiply, domain = Fixnums)]
    fn multiply(_: &mut Context, operands: &[Value]) -> Result<Value> {
        fold(1, operands, |a, b| a * b)
    }

    /// `(fx- fx1 fx2 ...)`: `fx1` less the others; with one operand, its negation.
    #[primitive("fx-", Reads, intrinsic = Subtract, domain = Fixnums)]
    fn subtract(_: &mut Context, first: Fixnum, rest: &[Value]) -> Result<Value> {
        if rest.is_empty() { fitted(-first.0) } else { fold(first.0, rest, |a, b| a - b) }
    }

    /// `(fxneg fx)`: its negation.
    #[primitive("fxneg", Reads, intrinsic = Subtract, domain = Fixnums)]
    fn negate(_: &mut Context, n: Fixnum) -> Result<Value> {
        fitted(-n.0)
    }

    /// `(fxabs fx)`: its absolute value.
    #[primitive("fxabs", Reads, intrinsic = Abs, domain = Fixnums)]
    fn abs(_: &mut Context, n: Fixnum) -> Result<Value> {
        fitted(n.0.abs())
    }

    /// `(fxsquare fx)`: `fx` times itself.
    #[primitive("fxsquare", Reads)]
    fn square(_: &mut Context, n: Fixnum) -> Result<Value> {
        fitted(n.0 * n.0)
    }

    /// `(fxsqrt fx)`: two values, as from `exact-integer-sqrt`.
    #[primitive("fxsqrt", Reads)]
    fn sqrt(vm: &mut Context, n: Natural) -> Result<Value> {
        let root = n.0.isqrt();
        both(vm, (root, n.0 - root * root))
    }

    /// `(fxquotient fx1 fx2)`: the quotient, rounded towards zero.
    #[primitive("fxquotient", Reads, intrinsic = Quotient, domain = Fixnums)]
    fn quotient(_: &mut Context, a: Fixnum, b: Fixnum) -> Result<Value> {
        fitted(divided(a, b, |a, b| Truncate.of_wide(a, b))?.0)
    }

    /// `(fxremainder fx1 fx2)`: the remainder that has the sign of `fx1`.
    #[primitive("fxremainder", Reads, intrinsic = Remainder, domain = Fixnums)]
    fn remainder(_: &mut Context, a: Fixnum, b: Fixnum) -> Result<Value> {
        fitted(divided(a, b, |a, b| Truncate.of_wide(a, b))?.1)
    }

    /// `(fxmodulo fx1 fx2)`: the remainder that has the sign of `fx2`.
    #[primitive("fxmodulo", Reads, intrinsic = Modulo, domain = Fixnums)]
    fn modulo(_: &mut Context, a: Fixnum, b: Fixnum) -> Result<Value> {
        fitted(divided(a, b, |a, b| Floor.of_wide(a, b))?.1)
    }

    /// `(fxdiv fx1 fx2)`: `div` on fixnums.
    #[primitive("fxdiv", Reads, intrinsic = Div, domain = Fixnums)]
    fn div(_: &mut Context, a: Fixnum, b: Fixnum) -> Result<Value> {
        fitted(divided(a, b, |a, b| Positive.of_integers(a, b))?.0)
    }

    /// `(fxmod fx1 fx2)`: `mod` on fixnums.
    #[primitive("fxmod", Reads, intrinsic = Mod, domain = Fixnums)]
    fn modulus(_: &mut Context, a: Fixnum, b: Fixnum) -> Result<Value> {
        fitted(divided(a, b, |a, b| Positive.of_integers(a, b))?.1)
    }

    /// `(fxdiv-and-mod fx1 fx2)`: two values, those of `fxdiv` and `fxmod`.
    #[primitive("fxdiv-and-mod", Reads)]
    fn div_and_mod(vm: &mut Context, a: Fixnum, b: Fixnum) -> Result<Value> {
        both(vm, divided(a, b, |a, b| Positive.of_integers(a, b))?)
    }

    /// `(fxdiv0 fx1 fx2)`: `div0` on fixnums.
    #[primitive("fxdiv0", Reads)]
    fn div0(_: &mut Context, a: Fixnum, b: Fixnum) -> Result<Value> {
        fitted(divided(a, b, |a, b| Centred.of_integers(a, b))?.0)
    }

    /// `(fxmod0 fx1 fx2)`: `mod0` on fixnums.
    #[primitive("fxmod0", Reads)]
    fn mod0(_: &mut Context, a: Fixnum, b: Fixnum) -> Result<Value> {
        fitted(divided(a, b, |a, b| Centred.of_integers(a, b))?.1)
    }

    /// `(fxdiv0-and-mod0 fx1 fx2)`: two values, those of `fxdiv0` and `fxmod0`.
    #[primitive("fxdiv0-and-mod0", Reads)]
    fn div0_and_mod0(vm: &mut Context, a: Fixnum, b: Fixnum) -> Result<Value> {
        both(vm, divided(a, b, |a, b| Centred.of_integers(a, b))?)
    }

    /// `(fx+/carry fx1 fx2 fx3)`: two fixnums, the low and the high part of the sum.
    #[primitive("fx+/carry", Reads)]
    fn add_with_carry(vm: &mut Context, a: Fixnum, b: Fixnum, c: Fixnum) -> Result<Value> {
        with_carry(vm, a.0 + b.0 + c.0)
    }

    /// `(fx-/carry fx1 fx2 fx3)`: two fixnums, the low and the high part of `fx1` less the others.
    #[primitive("fx-/carry", Reads)]
    fn subtract_with_carry(vm: &mut Context, a: Fixnum, b: Fixnum, c: Fixnum) -> Result<Value> {
        with_carry(vm, a.0 - b.0 - c.0)
    }

    /// `(fx*/carry fx1 fx2 fx3)`: two fixnums, the low and the high part of `fx1` times `fx2`, plus
    /// `fx3`.
    #[primitive("fx*/carry", Reads)]
    fn multiply_with_carry(vm: &mut Context, a: Fixnum, b: Fixnum, c: Fixnum) -> Result<Value> {
        with_carry(vm, a.0 * b.0 + c.0)
    }
}
