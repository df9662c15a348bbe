//! Comparing and classifying numbers.

use std::cmp::Ordering;

use microlisp_datum::number::{Cost, NumberRef, RealRef};

use super::operand::{afford, integer, number, real};
use super::stored::{is_number, view_real};
use crate::fault::Result;
use crate::memory::Value;
use crate::primitives::{Context, primitives};

/// Whether `holds` is true of each operand and the next. All are checked, even after one fails.
#[inline(always)]
fn chain<'a, T: Copy + Into<NumberRef<'a>>>(
    vm: &'a Context,
    (first, rest): (Value, &[Value]),
    check: impl Fn(&'a Context, Value) -> Result<T>,
    holds: impl Fn(T, T) -> bool,
) -> Result<bool> {
    let (mut previous, mut all) = (check(vm, first)?, true);
    for &next in rest {
        let next = check(vm, next)?;
        afford(vm, Cost::sum(previous.into(), next.into()))?;
        all = all && holds(previous, next);
        previous = next;
    }
    Ok(all)
}

#[inline(always)]
fn ordered(vm: &Context, first: Value, rest: &[Value], test: fn(Ordering) -> bool) -> Result<bool> {
    if let [second] = rest
        && let (Some(a), Some(b)) = (first.as_fixnum(), second.as_fixnum())
    {
        return Ok(test(a.cmp(&b)));
    }
    chain(vm, (first, rest), real, |a, b| a.partial_cmp(&b).is_some_and(test))
}

fn either_part(vm: &Context, z: Value, test: fn(RealRef<'_>) -> bool) -> Result<bool> {
    number(vm, z).map(|z| test(z.re) || test(z.im))
}

primitives! {
    /// `(= z1 z2 ...)`: whether all are numerically equal.
    #[primitive("=", Reads, intrinsic = Equal)]
    fn equal(vm: &mut Context, first: Value, rest: &[Value]) -> Result<bool> {
        chain(vm, (first, rest), number, |a, b| a == b)
    }

    /// `(< x1 x2 ...)`: whether each is less than the next.
    #[primitive("<", Reads, intrinsic = Less)]
    fn less(vm: &mut Context, first: Value, rest: &[Value]) -> Result<bool> {
        ordered(vm, first, rest, Ordering::is_lt)
    }

    /// `(> x1 x2 ...)`: whether each is greater than the next.
    #[primitive(">", Reads, intrinsic = Greater)]
    fn greater(vm: &mut Context, first: Value, rest: &[Value]) -> Result<bool> {
        ordered(vm, first, rest, Ordering::is_gt)
    }

    /// `(<= x1 x2 ...)`: whether each is at most the next.
    #[primitive("<=", Reads, intrinsic = AtMost)]
    fn at_most(vm: &mut Context, first: Value, rest: &[Value]) -> Result<bool> {
        ordered(vm, first, rest, Ordering::is_le)
    }

    /// `(>= x1 x2 ...)`: whether each is at least the next.
    #[primitive(">=", Reads, intrinsic = AtLeast)]
    fn at_least(vm: &mut Context, first: Value, rest: &[Value]) -> Result<bool> {
        ordered(vm, first, rest, Ordering::is_ge)
    }

    /// `(number? obj)`: whether it is a number.
    #[primitive("number?", Total, intrinsic = IsNumber)]
    fn is_a_number(_: &mut Context, value: Value) -> bool {
        is_number(value)
    }

    /// `(complex? obj)`: whether it is a number, since every number is complex.
    #[primitive("complex?", Total)]
    fn is_complex(_: &mut Context, value: Value) -> bool {
        is_number(value)
    }

    /// `(real? obj)`: whether it is a number whose imaginary part is an exact zero.
    #[primitive("real?", Total)]
    fn is_real(vm: &mut Context, value: Value) -> bool {
        view_real(&vm.heap, value).is_some()
    }

    /// `(rational? obj)`: whether it is a finite real number.
    #[primitive("rational?", Total)]
    fn is_rational(vm: &mut Context, value: Value) -> bool {
        view_real(&vm.heap, value).is_some_and(RealRef::is_finite)
    }

    /// `(integer? obj)`: whether it is a whole number, exact or not.
    #[primitive("integer?", Total)]
    fn is_integer(vm: &mut Context, value: Value) -> bool {
        view_real(&vm.heap, value).is_some_and(RealRef::is_integer)
    }

    /// `(exact-integer? obj)`: whether it is an exact whole number.
    #[primitive("exact-integer?", Total)]
    fn is_exact_integer(vm: &mut Context, value: Value) -> bool {
        view_real(&vm.heap, value).is_some_and(RealRef::is_exact_integer)
    }

    /// `(exact? z)`: whether the number is exact.
    #[primitive("exact?", Reads)]
    fn is_exact(vm: &mut Context, z: Value) -> Result<bool> {
        Ok(number(vm, z)?.is_exact())
    }

    /// `(inexact? z)`: whether the number is inexact.
    #[primitive("inexact?", Reads)]
    fn is_inexact(vm: &mut Context, z: Value) -> Result<bool> {
        Ok(!number(vm, z)?.is_exact())
    }

    /// `(finite? z)`: whether neither part is an infinity or a NaN.
    #[primitive("finite?", Reads)]
    fn is_finite(vm: &mut Context, z: Value) -> Result<bool> {
        Ok(!either_part(vm, z, |part| !part.is_finite())?)
    }

    /// `(infinite? z)`: whether either part is an infinity.
    #[primitive("infinite?", Reads)]
    fn is_infinite(vm: &mut Context, z: Value) -> Result<bool> {
        either_part(vm, z, |part| !part.is_finite() && !part.is_nan())
    }

    /// `(nan? z)`: whether either part is a NaN.
    #[primitive("nan?", Reads)]
    fn is_nan(vm: &mut Context, z: Value) -> Result<bool> {
        either_part(vm, z, |part| part.is_nan())
    }

    /// `(zero? z)`: whether it equals zero.
    #[primitive("zero?", Reads, intrinsic = IsZero)]
    fn is_zero(vm: &mut Context, z: Value) -> Result<bool> {
        Ok(number(vm, z)?.is_zero())
    }

    /// `(positive? x)`: whether it is greater than zero.
    #[primitive("positive?", Reads, intrinsic = IsPositive)]
    fn is_positive(vm: &mut Context, x: Value) -> Result<bool> {
        Ok(real(vm, x)?.sign() == Some(Ordering::Greater))
    }

    /// `(negative? x)`: whether it is less than zero.
    #[primitive("negative?", Reads, intrinsic = IsNegative)]
    fn is_negative(vm: &mut Context, x: Value) -> Result<bool> {
        Ok(real(vm, x)?.is_negative())
    }

    /// `(odd? n)`: whether the integer is odd.
    #[primitive("odd?", Reads, intrinsic = IsOdd)]
    fn is_odd(vm: &mut Context, n: Value) -> Result<bool> {
        Ok(integer(vm, n)?.is_odd())
    }

    /// `(even? n)`: whether the integer is even.
    #[primitive("even?", Reads, intrinsic = IsEven)]
    fn is_even(vm: &mut Context, n: Value) -> Result<bool> {
        Ok(!integer(vm, n)?.is_odd())
    }
}
