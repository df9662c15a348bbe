//! The four operations, and their close relations.

use std::cmp::Ordering;

use microlisp_datum::number::{Cost, FloatComplex, Number, NumberRef, Real, RealRef};

use super::operand::{afford, afford_copying, division_by_zero, number, real};
use super::stored::{from_integer, from_number, from_real, from_wide_integer, wide_integers};
use crate::fault::Result;
use crate::memory::Value;
use crate::primitives::{Context, primitives};

/// One of the four operations, at each level of the tower.
trait Operation {
    /// `None` leaves the operands to the tower.
    fn on_fixnums(a: i64, b: i64) -> Option<i64>;
    fn on_wide_integers(a: i128, b: i128) -> Option<i128>;
    fn on_floats(a: f64, b: f64) -> f64;
    fn on_float_complexes(a: FloatComplex, b: FloatComplex) -> FloatComplex;
    /// `None` for a division by zero.
    fn on_reals(a: RealRef<'_>, b: RealRef<'_>) -> Option<Real>;
    fn on_numbers(a: NumberRef<'_>, b: NumberRef<'_>) -> Option<Number>;
    fn cost(a: NumberRef<'_>, b: NumberRef<'_>) -> Cost;
}

macro_rules! operations {
    ($($name:ident: $operator:tt, $cost:path, |$a:ident, $b:ident| $integer:expr, $tower:expr;)*) => {$(
        struct $name;

        impl Operation for $name {
            fn on_fixnums($a: i64, $b: i64) -> Option<i64> { $integer }
            fn on_wide_integers($a: i128, $b: i128) -> Option<i128> { $integer }
            fn on_floats(a: f64, b: f64) -> f64 { a $operator b }
            fn on_float_complexes(a: FloatComplex, b: FloatComplex) -> FloatComplex { a $operator b }
            fn on_reals($a: RealRef<'_>, $b: RealRef<'_>) -> Option<Real> { $tower }
            fn on_numbers($a: NumberRef<'_>, $b: NumberRef<'_>) -> Option<Number> { $tower }
            fn cost(a: NumberRef<'_>, b: NumberRef<'_>) -> Cost { $cost(a, b) }
        }
    )*};
}

operations! {
    Add: +, Cost::sum, |a, b| a.checked_add(b), Some(a + b);
    Subtract: -, Cost::sum, |a, b| a.checked_sub(b), Some(a - b);
    Multiply: *, Cost::product, |a, b| a.checked_mul(b), Some(a * b);
    Divide: /, Cost::ratio, |a, b| (a.checked_rem(b)? == 0).then(|| a / b), a.checked_div(b);
}

/// The result, if the operands are short integers, floats or inexact complex numbers of an easy kind.
#[inline(always)]
fn quickly<O: Operation>(vm: &Context, a: Value, b: Value) -> Option<Value> {
    let heap = &vm.heap;
    if let (Some(a), Some(b)) = (a.as_fixnum(), b.as_fixnum())
        && let Some(n) = O::on_fixnums(a, b)
    {
        return Some(from_integer(heap, n));
    }
    if let Some((a, b)) = wide_integers(heap, a, b) {
        return O::on_wide_integers(a, b).map(|n| from_wide_integer(heap, n));
    }
    // An exact zero is left to the tower, as it is not a divisor like `0.0`.
    let float = |value: Value| {
        value.as_float().or_else(|| value.as_fixnum().filter(|&n| n != 0).map(|n| n as f64))
    };
    if let (Some(a), Some(b)) = (float(a), float(b)) {
        return Some(heap.float(O::on_floats(a, b)));
    }
    Some(heap.native(O::on_float_complexes(*a.as_native(heap)?, *b.as_native(heap)?)))
}

#[inline]
fn in_tower<O: Operation>(vm: &Context, a: NumberRef<'_>, b: Value) -> Result<Number> {
    let b = number(vm, b)?;
    afford(vm, O::cost(a, b))?;
    let result = match (a.as_real(), b.as_real()) {
        (Some(a), Some(b)) => O::on_reals(a, b).map(Number::Real),
        _ => O::on_numbers(a, b),
    };
    result.ok_or_else(|| division_by_zero(from_number(&vm.heap, a.into())))
}

/// Combines the operands from left to right.
#[inline(always)]
fn fold<O: Operation>(vm: &Context, first: Value, rest: &[Value]) -> Result<Value> {
    if rest.is_empty() {
        return number(vm, first).map(|_| first);
    }
    let mut result = first;
    for (index, &next) in rest.iter().enumerate() {
        let is_in_heap = index > 0 && result.is_pointer();
        match (!is_in_heap).then(|| quickly::<O>(vm, result, next)).flatten() {
            Some(partial) => result = partial,
            None => return fold_slowly::<O>(vm, result, &rest[index..]),
        }
    }
    Ok(result)
}

/// Partial results stay out of the heap, which cannot be collected until the end.
#[inline(never)]
fn fold_slowly<O: Operation>(vm: &Context, first: Value, rest: &[Value]) -> Result<Value> {
    let mut result = in_tower::<O>(vm, number(vm, first)?, rest[0])?;
    for &next in &rest[1..] {
        vm.meter.charge(1)?;
        result = in_tower::<O>(vm, result.view(), next)?;
    }
    Ok(from_number(&vm.heap, result))
}

/// The operand that is furthest towards `side`, or a NaN if there is one.
fn extreme(vm: &Context, first: Value, rest: &[Value], side: Ordering) -> Result<Value> {
    let (mut best, mut size) = (first, real(vm, first)?);
    let mut exact = size.is_exact();
    for &next in rest {
        let x = real(vm, next)?;
        if !matches!((x, size), (RealRef::Small(_), RealRef::Small(_))) {
            afford(vm, Cost::sum(x.into(), size.into()))?;
        }
        exact &= x.is_exact();
        if x.is_nan() || x.partial_cmp(&size) == Some(side) {
            (best, size) = (next, x);
        }
    }
    Ok(if exact { best } else { vm.heap.float(size.to_f64()) })
}

primitives! {
    /// `(+ z ...)`: the sum.
    #[primitive("+", Reads, intrinsic = Add)]
    fn add(vm: &mut Context, terms: &[Value]) -> Result<Value> {
        terms.split_first().map_or(Ok(Value::ZERO), |(&first, rest)| fold::<Add>(vm, first, rest))
    }

    /// `(* z ...)`: the product.
    #[primitive("*", Reads, intrinsic = Multiply)]
    fn multiply(vm: &mut Context, factors: &[Value]) -> Result<Value> {
        let Some((&first, rest)) = factors.split_first() else { return Ok(Value::small(1)) };
        fold::<Multiply>(vm, first, rest)
    }

    /// `(- z1 z2 ...)`: `z1` less the others; with one operand, its negation.
    #[primitive("-", Reads, intrinsic = Subtract)]
    fn subtract(vm: &mut Context, first: Value, rest: &[Value]) -> Result<Value> {
        match rest {
            [] if let Some(x) = first.as_float() => Ok(vm.heap.float(-x)),
            // Subtracting from zero would not give a part of `-0.0`.
            [] => fold::<Multiply>(vm, first, &[Value::small(-1)]),
            _ => fold::<Subtract>(vm, first, rest),
        }
    }

    /// `(/ z1 z2 ...)`: `z1` divided by the others; with one operand, its reciprocal. Dividing by
    /// an exact zero is an error.
    #[primitive("/", Reads, intrinsic = Divide)]
    fn divide(vm: &mut Context, first: Value, rest: &[Value]) -> Result<Value> {
        match rest {
            [] => fold::<Divide>(vm, Value::small(1), &[first]),
            _ => fold::<Divide>(vm, first, rest),
        }
    }

    /// `(square z)`: `z` times itself.
    #[primitive("square", Reads, intrinsic = Square)]
    fn square(vm: &mut Context, z: Value) -> Result<Value> {
        fold::<Multiply>(vm, z, &[z])
    }

    /// `(abs x)`: the absolute value.
    #[primitive("abs", Reads, intrinsic = Abs)]
    fn abs(vm: &mut Context, value: Value) -> Result<Value> {
        Ok(match real(vm, value)? {
            RealRef::Small(n) => from_integer(&vm.heap, n.abs()),
            RealRef::Float(x) => vm.heap.float(x.abs()),
            x if x.is_negative() => afford_copying(vm, x).map(|()| from_real(&vm.heap, -x))?,
            _ => value,
        })
    }

    /// `(max x1 x2 ...)`: the greatest operand, inexact if any is.
    #[primitive("max", Reads, intrinsic = Max)]
    fn max(vm: &mut Context, first: Value, rest: &[Value]) -> Result<Value> {
        extreme(vm, first, rest, Ordering::Greater)
    }

    /// `(min x1 x2 ...)`: the least operand, inexact if any is.
    #[primitive("min", Reads, intrinsic = Min)]
    fn min(vm: &mut Context, first: Value, rest: &[Value]) -> Result<Value> {
        extreme(vm, first, rest, Ordering::Less)
    }
}
