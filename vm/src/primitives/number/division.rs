//! Integer division and common factors.

use microlisp_datum::number::Division::{Floor, Truncate};
use microlisp_datum::number::{Cost, Division, Real, RealRef};

use super::operand::{afford, afford_squaring, division_by_zero, exact_integer, integer};
use super::stored::{from_real, from_wide_integer, wide_integers};
use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::{Context, primitives};

/// The quotient and remainder, if the operands are short integers.
#[inline(always)]
fn quickly(vm: &Context, division: Division, a: Value, b: Value) -> Option<(i128, i128)> {
    let (a, b) = wide_integers(&vm.heap, a, b)?;
    division.of_wide(a, b)
}

fn in_tower<T>(
    vm: &Context,
    (a, b): (Value, Value),
    divide: impl FnOnce(RealRef<'_>, RealRef<'_>) -> Option<T>,
) -> Result<T> {
    let (dividend, divisor) = (integer(vm, a)?, integer(vm, b)?);
    afford(vm, Cost::product(dividend.into(), divisor.into()))?;
    divide(dividend, divisor).ok_or_else(|| division_by_zero(a))
}

#[inline(always)]
fn quotient_of(vm: &Context, division: Division, a: Value, b: Value) -> Result<Value> {
    Ok(match quickly(vm, division, a, b) {
        Some((quotient, _)) => from_wide_integer(&vm.heap, quotient),
        None => from_real(&vm.heap, in_tower(vm, (a, b), |a, b| division.of(a, b))?.0),
    })
}

#[inline(always)]
fn remainder_of(vm: &Context, division: Division, a: Value, b: Value) -> Result<Value> {
    Ok(match quickly(vm, division, a, b) {
        Some((_, remainder)) => from_wide_integer(&vm.heap, remainder),
        None => from_real(&vm.heap, in_tower(vm, (a, b), |a, b| division.remainder(a, b))?),
    })
}

#[inline]
fn both_of(vm: &Context, division: Division, a: Value, b: Value) -> Result<Value> {
    Ok(match quickly(vm, division, a, b) {
        Some(both) => vm.heap.values(&[both.0, both.1].map(|n| from_wide_integer(&vm.heap, n))),
        None => two_values(vm, in_tower(vm, (a, b), |a, b| division.of(a, b))?),
    })
}

fn two_values(vm: &Context, (first, second): (Real, Real)) -> Value {
    vm.heap.values(&[from_real(&vm.heap, first), from_real(&vm.heap, second)])
}

fn fold_factors(
    vm: &Context,
    identity: i64,
    integers: &[Value],
    combine: fn(RealRef<'_>, RealRef<'_>) -> Real,
) -> Result<Real> {
    integers.iter().try_fold(Real::Small(identity), |so_far, &next| {
        let (so_far, next) = (so_far.view(), integer(vm, next)?);
        afford(vm, Cost::ratio(so_far.into(), next.into()))?;
        Ok(combine(so_far, next))
    })
}

primitives! {
    /// `(quotient n1 n2)`: the quotient, rounded towards zero.
    #[primitive("quotient", Reads, intrinsic = Quotient)]
    fn quotient(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        quotient_of(vm, Truncate, a, b)
    }

    /// `(remainder n1 n2)`: the remainder that has the sign of `n1`.
    #[primitive("remainder", Reads, intrinsic = Remainder)]
    fn remainder(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        remainder_of(vm, Truncate, a, b)
    }

    /// `(modulo n1 n2)`: the remainder that has the sign of `n2`.
    #[primitive("modulo", Reads, intrinsic = Modulo)]
    fn modulo(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        remainder_of(vm, Floor, a, b)
    }

    /// `(truncate-quotient n1 n2)`: the same as `quotient`.
    #[primitive("truncate-quotient", Reads, intrinsic = Quotient)]
    fn truncate_quotient(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        quotient(vm, a, b)
    }

    /// `(truncate-remainder n1 n2)`: the same as `remainder`.
    #[primitive("truncate-remainder", Reads, intrinsic = Remainder)]
    fn truncate_remainder(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        remainder(vm, a, b)
    }

    /// `(truncate/ n1 n2)`: two values, the quotient rounded towards zero and its remainder.
    #[primitive("truncate/", Reads)]
    fn truncate_divide(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        both_of(vm, Truncate, a, b)
    }

    /// `(floor-quotient n1 n2)`: the quotient, rounded down.
    #[primitive("floor-quotient", Reads)]
    fn floor_quotient(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        quotient_of(vm, Floor, a, b)
    }

    /// `(floor-remainder n1 n2)`: the same as `modulo`.
    #[primitive("floor-remainder", Reads, intrinsic = Modulo)]
    fn floor_remainder(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        modulo(vm, a, b)
    }

    /// `(floor/ n1 n2)`: two values, the quotient rounded down and its remainder.
    #[primitive("floor/", Reads)]
    fn floor_divide(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        both_of(vm, Floor, a, b)
    }

    /// `(gcd n ...)`: the greatest common divisor, which is never negative.
    #[primitive("gcd", Reads)]
    fn gcd(vm: &mut Context, integers: &[Value]) -> Result<Real> {
        if let [a, b] = integers
            && let (Some(a), Some(b)) = (a.as_fixnum(), b.as_fixnum())
        {
            return Ok(RealRef::Small(a).gcd(RealRef::Small(b)));
        }
        fold_factors(vm, 0, integers, |a, b| a.gcd(b))
    }

    /// `(lcm n ...)`: the least common multiple, which is never negative.
    #[primitive("lcm", Reads)]
    fn lcm(vm: &mut Context, integers: &[Value]) -> Result<Real> {
        fold_factors(vm, 1, integers, |a, b| a.lcm(b))
    }

    /// `(exact-integer-sqrt k)`: two values, the largest `s` whose square is at most `k`, and
    /// what is left over.
    #[primitive("exact-integer-sqrt", Reads)]
    fn exact_integer_sqrt(vm: &mut Context, k: Value) -> Result<Value> {
        let n = exact_integer(vm, k)?;
        afford_squaring(vm, n)?;
        let negative = || Fault::wrong_type("an exact integer that is not negative", k);
        Ok(two_values(vm, n.integer_sqrt().ok_or_else(negative)?))
    }
}
