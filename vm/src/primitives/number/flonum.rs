//! Operations on flonums alone, for R6RS and SRFI 144: those that take or give several values, or
//! other numbers. The plain functions are in `flonum_functions`.

use super::euclidean::Remainder::{Centred, Positive};
use super::fixnum::Fixnum;
use super::operand::{afford_copying, chain, real};
use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::{Context, Operand, primitives};

/// A Bessel function takes a step for each order, and cannot be stopped.
const HIGHEST_ORDER: i64 = 1_000_000;

impl Operand for f64 {
    const EXPECTED: &'static str = "a flonum";

    #[inline(always)]
    fn from_value(value: Value) -> Option<f64> {
        value.as_float()
    }
}

struct Whole(f64);

impl Operand for Whole {
    const EXPECTED: &'static str = "a whole flonum";

    fn from_value(value: Value) -> Option<Whole> {
        value.as_float().filter(|x| x.fract() == 0.0).map(Whole)
    }
}

#[inline(always)]
fn fold(first: f64, rest: &[Value], combine: fn(f64, f64) -> f64) -> Result<f64> {
    rest.iter().try_fold(first, |so_far, &next| Ok(combine(so_far, f64::check(next)?)))
}

#[inline(always)]
fn reduce(operands: &[Value], if_none: f64, combine: fn(f64, f64) -> f64) -> Result<f64> {
    let Some((&first, rest)) = operands.split_first() else { return Ok(if_none) };
    fold(f64::check(first)?, rest, combine)
}

fn two_floats(vm: &Context, (first, second): (f64, f64)) -> Value {
    vm.heap.values(&[vm.heap.float(first), vm.heap.float(second)])
}

fn float_and_integer(vm: &Context, (float, integer): (f64, i32)) -> Value {
    vm.heap.values(&[vm.heap.float(float), Value::small(integer)])
}

fn bessel_order(vm: &Context, value: Value) -> Result<i32> {
    let Some(order) = value.as_fixnum().filter(|order| order.abs() <= HIGHEST_ORDER) else {
        return Err(Fault::wrong_type(
            &format!("an exact order of at most {HIGHEST_ORDER}"),
            value,
        ));
    };
    vm.meter.charge(order.unsigned_abs() as usize).map(|()| order as i32)
}

primitives! {
    /// `(flonum? obj)`: whether it is an inexact real number.
    #[primitive("flonum?", Total, intrinsic = IsFlonum)]
    fn is_flonum(_: &mut Context, value: Value) -> bool {
        value.as_float().is_some()
    }

    /// `(real->flonum x)`: the nearest flonum.
    #[primitive("real->flonum", Reads, intrinsic = Inexact)]
    fn from_any_real(vm: &mut Context, x: Value) -> Result<f64> {
        let x = real(vm, x)?;
        afford_copying(vm, x).map(|()| x.to_f64())
    }

    /// `(flonum x)`: the same as `real->flonum`.
    #[primitive("flonum", Reads, intrinsic = Inexact)]
    fn flonum(vm: &mut Context, x: Value) -> Result<f64> {
        from_any_real(vm, x)
    }

    /// `(fixnum->flonum fx)`: the nearest flonum.
    #[primitive("fixnum->flonum", Reads, intrinsic = Inexact, domain = Fixnums)]
    fn from_fixnum(_: &mut Context, n: Fixnum) -> f64 {
        n.0 as i64 as f64
    }

    /// `(fl=? fl1 fl2 ...)`: whether all are equal.
    #[primitive("fl=?", Reads, intrinsic = Equal, domain = Flonums)]
    fn equal(_: &mut Context, first: f64, rest: &[Value]) -> Result<bool> {
        chain(first, rest, |x, y| x == y)
    }

    /// `(fl<? fl1 fl2 ...)`: whether each is less than the next.
    #[primitive("fl<?", Reads, intrinsic = Less, domain = Flonums)]
    fn less(_: &mut Context, first: f64, rest: &[Value]) -> Result<bool> {
        chain(first, rest, |x, y| x < y)
    }

    /// `(fl>? fl1 fl2 ...)`: whether each is greater than the next.
    #[primitive("fl>?", Reads, intrinsic = Greater, domain = Flonums)]
    fn greater(_: &mut Context, first: f64, rest: &[Value]) -> Result<bool> {
        chain(first, rest, |x, y| x > y)
    }

    /// `(fl<=? fl1 fl2 ...)`: whether each is at most the next.
    #[primitive("fl<=?", Reads, intrinsic = AtMost, domain = Flonums)]
    fn at_most(_: &mut Context, first: f64, rest: &[Value]) -> Result<bool> {
        chain(first, rest, |x, y| x <= y)
    }

    /// `(fl>=? fl1 fl2 ...)`: whether each is at least the next.
    #[primitive("fl>=?", Reads, intrinsic = AtLeast, domain = Flonums)]
    fn at_least(_: &mut Context, first: f64, rest: &[Value]) -> Result<bool> {
        chain(first, rest, |x, y| x >= y)
    }

    /// `(flzero? fl)`: whether it is zero.
    #[primitive("flzero?", Reads, intrinsic = IsZero, domain = Flonums)]
    fn is_zero(_: &mut Context, x: f64) -> bool {
        x == 0.0
    }

    /// `(flpositive? fl)`: whether it is greater than zero.
    #[primitive("flpositive?", Reads, intrinsic = IsPositive, domain = Flonums)]
    fn is_positive(_: &mut Context, x: f64) -> bool {
        x > 0.0
    }

    /// `(flnegative? fl)`: whether it is less than zero.
    #[primitive("flnegative?", Reads, intrinsic = IsNegative, domain = Flonums)]
    fn is_negative(_: &mut Context, x: f64) -> bool {
        x < 0.0
    }

    /// `(flodd? fl)`: whether the whole number is odd.
    #[primitive("flodd?", Reads)]
    fn is_odd(_: &mut Context, x: Whole) -> bool {
        x.0 % 2.0 != 0.0
    }

    /// `(fleven? fl)`: whether the whole number is even.
    #[primitive("fleven?", Reads)]
    fn is_even(_: &mut Context, x: Whole) -> bool {
        x.0 % 2.0 == 0.0
    }

    /// `(flmax fl1 fl2 ...)`: the greatest, or a NaN if there is one.
    #[primitive("flmax", Reads, intrinsic = Max, domain = Flonums)]
    fn max(_: &mut Context, first: f64, rest: &[Value]) -> Result<f64> {
        fold(first, rest, |x, y| if y > x || y.is_nan() { y } else { x })
    }

    /// `(flmin fl1 fl2 ...)`: the least, or a NaN if there is one.
    #[primitive("flmin", Reads, intrinsic = Min, domain = Flonums)]
    fn min(_: &mut Context, first: f64, rest: &[Value]) -> Result<f64> {
        fold(first, rest, |x, y| if y < x || y.is_nan() { y } else { x })
    }

    /// `(flmax fl ...)`: the greatest that is not a NaN; `-inf.0` with no operands.
    #[primitive("%srfi-144:flmax", Reads, intrinsic = Max, domain = Flonums)]
    fn max_of_numbers(_: &mut Context, operands: &[Value]) -> Result<f64> {
        reduce(operands, f64::NEG_INFINITY, f64::max)
    }

    /// `(flmin fl ...)`: the least that is not a NaN; `+inf.0` with no operands.
    #[primitive("%srfi-144:flmin", Reads, intrinsic = Min, domain = Flonums)]
    fn min_of_numbers(_: &mut Context, operands: &[Value]) -> Result<f64> {
        reduce(operands, f64::INFINITY, f64::min)
    }

    /// `(fl+ fl ...)`: the sum.
    #[primitive("fl+", Reads, intrinsic = Add, domain = Flonums)]
    fn add(_: &mut Context, operands: &[Value]) -> Result<f64> {
        reduce(operands, 0.0, |x, y| x + y)
    }

    /// `(fl* fl ...)`: the product.
    #[primitive("fl*", Reads, intrinsic = Multiply, domain = Flonums)]
    fn multiply(_: &mut Context, operands: &[Value]) -> Result<f64> {
        reduce(operands, 1.0, |x, y| x * y)
    }

    /// `(fl- fl1 fl2 ...)`: `fl1` less the others; with one operand, its negation.
    #[primitive("fl-", Reads, intrinsic = Subtract, domain = Flonums)]
    fn subtract(_: &mut Context, first: f64, rest: &[Value]) -> Result<f64> {
        if rest.is_empty() { Ok(-first) } else { fold(first, rest, |x, y| x - y) }
    }

    /// `(fl/ fl1 fl2 ...)`: `fl1` divided by the others; with one operand, its reciprocal.
    #[primitive("fl/", Reads, intrinsic = Divide, domain = Flonums)]
    fn divide(_: &mut Context, first: f64, rest: &[Value]) -> Result<f64> {
        if rest.is_empty() { Ok(first.recip()) } else { fold(first, rest, |x, y| x / y) }
    }

    /// `(fllog fl [base])`: the logarithm, by default the natural one.
    #[primitive("fllog", Reads)]
    fn log(_: &mut Context, x: f64, base: Option<f64>) -> f64 {
        match base {
            None => x.ln(),
            Some(2.0) => x.log2(),
            Some(10.0) => x.log10(),
            Some(base) => x.log(base),
        }
    }

    /// `(flatan y [x])`: the inverse tangent of `y`, or the angle of the point (`x`, `y`).
    #[primitive("flatan", Reads)]
    fn atan(_: &mut Context, y: f64, x: Option<f64>) -> f64 {
        x.map_or_else(|| y.atan(), |x| y.atan2(x))
    }

    /// `(fldiv-and-mod fl1 fl2)`: two values, those of `fldiv` and `flmod`.
    #[primitive("fldiv-and-mod", Reads)]
    fn div_and_mod(vm: &mut Context, x: f64, y: f64) -> Value {
        two_floats(vm, Positive.of_floats(x, y))
    }

    /// `(fldiv0-and-mod0 fl1 fl2)`: two values, those of `fldiv0` and `flmod0`.
    #[primitive("fldiv0-and-mod0", Reads)]
    fn div0_and_mod0(vm: &mut Context, x: f64, y: f64) -> Value {
        two_floats(vm, Centred.of_floats(x, y))
    }

    /// `(flinteger-fraction fl)`: two values, its whole part and its fraction.
    #[primitive("flinteger-fraction", Reads)]
    fn integer_fraction(vm: &mut Context, x: f64) -> Value {
        let (fraction, whole) = libm::modf(x);
        two_floats(vm, (whole, fraction))
    }

    /// `(flloggamma fl)`: two values, the logarithm of the size of the gamma function, and its sign
    /// as a flonum.
    #[primitive("flloggamma", Reads)]
    fn log_gamma(vm: &mut Context, x: f64) -> Value {
        let (size, sign) = libm::lgamma_r(x);
        two_floats(vm, (size, sign.into()))
    }

    /// `(flnormalized-fraction-exponent fl)`: two values, a fraction of a size from 0.5 up to 1,
    /// and the power of two that makes it `fl`.
    #[primitive("flnormalized-fraction-exponent", Reads)]
    fn fraction_exponent(vm: &mut Context, x: f64) -> Value {
        float_and_integer(vm, libm::frexp(x))
    }

    /// `(flremquo fl1 fl2)`: two values, the remainder nearest to zero, and the low bits of its
    /// quotient as an exact integer.
    #[primitive("flremquo", Reads)]
    fn remainder_quotient(vm: &mut Context, x: f64, y: f64) -> Value {
        float_and_integer(vm, libm::remquo(x, y))
    }

    /// `(make-flonum fl n)`: `fl` times two to the power `n`.
    #[primitive("make-flonum", Reads)]
    fn make_flonum(_: &mut Context, x: f64, exponent: Fixnum) -> f64 {
        libm::scalbn(x, exponent.0.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
    }

    /// `(flinteger-exponent fl)`: `flexponent`, as an exact integer.
    #[primitive("flinteger-exponent", Reads)]
    fn integer_exponent(_: &mut Context, x: f64) -> Value {
        Value::small(libm::ilogb(x))
    }

    /// `(flfirst-bessel n fl)`: the Bessel function of the first kind, of order `n`.
    #[primitive("flfirst-bessel", Reads)]
    fn first_bessel(vm: &mut Context, order: Value, x: f64) -> Result<f64> {
        Ok(libm::jn(bessel_order(vm, order)?, x))
    }

    /// `(flsecond-bessel n fl)`: the Bessel function of the second kind, of order `n`.
    #[primitive("flsecond-bessel", Reads)]
    fn second_bessel(vm: &mut Context, order: Value, x: f64) -> Result<f64> {
        Ok(libm::yn(bessel_order(vm, order)?, x))
    }
}
