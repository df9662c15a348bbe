//! Checks made before a numeric operation starts: on its operands, and on what it will cost.

use std::time::{Duration, Instant};

use microlisp_datum::number::{Cost, NumberRef, RealRef};

use super::stored::{view, view_real};
use crate::fault::{Cause, Fault, Limit, Result};
use crate::memory::Value;
use crate::primitives::{Context, Operand};

/// Below this many steps, an operation is over before a time limit would matter.
const BRIEF: u64 = 1 << 24;

/// Fails if the operation would pass a limit, and otherwise charges for it.
#[inline]
pub fn afford(vm: &Context, cost: Cost) -> Result<()> {
    vm.heap.reserve(cost.bytes.try_into().unwrap_or(usize::MAX))?;
    vm.meter.charge(cost.steps.try_into().unwrap_or(usize::MAX))?;
    if cost.steps < BRIEF { Ok(()) } else { afford_time(vm, cost.steps) }
}

/// An operation on bignums cannot be stopped, so it is not begun if it would miss the deadline
/// even at a nanosecond a step, which is several times their real speed.
#[cold]
fn afford_time(vm: &Context, steps: u64) -> Result<()> {
    let left = vm.meter.deadline.map(|end| end.saturating_duration_since(Instant::now()));
    match left {
        Some(left) if left < Duration::from_nanos(steps) => Err(Cause::Limit(Limit::Time).into()),
        _ => Ok(()),
    }
}

/// Pays for work like that of multiplying the number by itself.
pub fn afford_squaring<'a>(vm: &Context, z: impl Into<NumberRef<'a>>) -> Result<()> {
    let z = z.into();
    afford(vm, Cost::product(z, z))
}

/// Pays for one pass over the number's digits.
#[inline]
pub fn afford_copying<'a>(vm: &Context, z: impl Into<NumberRef<'a>>) -> Result<()> {
    afford(vm, Cost::sum(z.into(), RealRef::Small(0).into()))
}

#[inline]
pub fn number(vm: &Context, value: Value) -> Result<NumberRef<'_>> {
    view(&vm.heap, value).ok_or_else(|| Fault::wrong_type("a number", value))
}

#[inline]
pub fn real(vm: &Context, value: Value) -> Result<RealRef<'_>> {
    real_such_that(vm, value, "a real number", |_| true)
}

#[inline]
pub fn rational(vm: &Context, value: Value) -> Result<RealRef<'_>> {
    real_such_that(vm, value, "a rational number", |x| x.is_finite())
}

/// An integer, exact or not.
#[inline]
pub fn integer(vm: &Context, value: Value) -> Result<RealRef<'_>> {
    real_such_that(vm, value, "an integer", |x| x.is_integer())
}

#[inline]
pub fn exact_integer(vm: &Context, value: Value) -> Result<RealRef<'_>> {
    real_such_that(vm, value, "an exact integer", |x| x.is_exact_integer())
}

#[inline]
pub fn real_such_that<'a>(
    vm: &'a Context,
    value: Value,
    expected: &str,
    test: impl FnOnce(RealRef<'_>) -> bool,
) -> Result<RealRef<'a>> {
    view_real(&vm.heap, value)
        .filter(|x| test(*x))
        .ok_or_else(|| Fault::wrong_type(expected, value))
}

/// Whether `holds` is true of each operand and the next. All are checked, even after one fails.
#[inline(always)]
pub fn chain<T: Operand + Copy>(first: T, rest: &[Value], holds: fn(T, T) -> bool) -> Result<bool> {
    let step =
        |(previous, all), &next| T::check(next).map(|next| (next, all && holds(previous, next)));
    rest.iter().try_fold((first, true), step).map(|(_, all)| all)
}

#[cold]
pub fn division_by_zero(dividend: Value) -> Fault {
    Fault::error("division by zero; the dividend is", &[dividend])
}
