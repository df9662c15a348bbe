//! Roots, powers, logarithms and trigonometry.

use microlisp_datum::number::{Cost, Number, NumberRef, Real};

use super::operand::{afford, afford_copying, afford_squaring, number, real};
use super::stored::from_number;
use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::{Context, primitives};

/// Applies `on_float` to a float, and `in_tower` to another number or if that gives no real result.
#[inline(always)]
fn apply(
    vm: &Context,
    z: Value,
    on_float: fn(f64) -> f64,
    in_tower: fn(NumberRef<'_>) -> Number,
) -> Result<Value> {
    match z.as_float().map(on_float) {
        Some(x) if !x.is_nan() => Ok(vm.heap.float(x)),
        _ => apply_in_tower(vm, z, in_tower),
    }
}

#[inline(never)]
fn apply_in_tower(vm: &Context, z: Value, function: fn(NumberRef<'_>) -> Number) -> Result<Value> {
    let z = number(vm, z)?;
    afford_squaring(vm, z)?;
    Ok(from_number(&vm.heap, function(z)))
}

/// Like `apply`, for a function of an angle.
#[inline(always)]
fn apply_periodic(
    vm: &Context,
    z: Value,
    on_float: fn(f64) -> f64,
    in_tower: fn(NumberRef<'_>) -> Number,
) -> Result<Value> {
    if z.is_pointer() {
        afford(vm, Cost::angle(number(vm, z)?.re))?;
    }
    apply(vm, z, on_float, in_tower)
}

primitives! {
    /// `(sqrt z)`: the principal square root; exact if `z` is the square of an exact number.
    #[primitive("sqrt", Reads, intrinsic = Sqrt)]
    fn sqrt(vm: &mut Context, z: Value) -> Result<Value> {
        apply(vm, z, f64::sqrt, |z| z.sqrt())
    }

    /// `(expt z1 z2)`: `z1` to the power `z2`; exact for exact operands if the power is an integer
    /// or the root is rational.
    #[primitive("expt", Reads)]
    fn expt(vm: &mut Context, base: Value, exponent: Value) -> Result<Number> {
        let (z, power) = (number(vm, base)?, number(vm, exponent)?);
        afford(vm, Cost::power(z, power))?;
        z.power(power).ok_or_else(|| Fault::restriction("division by zero: zero has no power", &[exponent]))
    }

    /// `(exp z)`: *e* to the power `z`.
    #[primitive("exp", Reads, intrinsic = Exp)]
    fn exp(vm: &mut Context, z: Value) -> Result<Value> {
        if z.is_pointer() {
            afford(vm, Cost::angle(number(vm, z)?.im))?;
        }
        apply(vm, z, f64::exp, |z| z.exp())
    }

    /// `(log z [base])`: the logarithm, by default the natural one.
    #[primitive("log", Reads)]
    fn log(vm: &mut Context, z: Value, base: Option<Value>) -> Result<Value> {
        let real_log = |x: f64| if x.is_sign_negative() { f64::NAN } else { x.ln() };
        let Some(base) = base else { return apply(vm, z, real_log, |z| z.log()) };
        let (z, base) = (number(vm, z)?, number(vm, base)?);
        afford(vm, Cost::sum(z, base))?;
        Ok(from_number(&vm.heap, z.log_to(base)))
    }

    /// `(sin z)`: the sine of an angle in radians.
    #[primitive("sin", Reads, intrinsic = Sin)]
    fn sin(vm: &mut Context, z: Value) -> Result<Value> {
        apply_periodic(vm, z, f64::sin, |z| z.sin())
    }

    /// `(cos z)`: the cosine of an angle in radians.
    #[primitive("cos", Reads, intrinsic = Cos)]
    fn cos(vm: &mut Context, z: Value) -> Result<Value> {
        apply_periodic(vm, z, f64::cos, |z| z.cos())
    }

    /// `(tan z)`: the tangent of an angle in radians.
    #[primitive("tan", Reads)]
    fn tan(vm: &mut Context, z: Value) -> Result<Value> {
        apply_periodic(vm, z, f64::tan, |z| z.tan())
    }

    /// `(asin z)`: the inverse sine.
    #[primitive("asin", Reads)]
    fn asin(vm: &mut Context, z: Value) -> Result<Value> {
        apply(vm, z, f64::asin, |z| z.asin())
    }

    /// `(acos z)`: the inverse cosine.
    #[primitive("acos", Reads)]
    fn acos(vm: &mut Context, z: Value) -> Result<Value> {
        apply(vm, z, f64::acos, |z| z.acos())
    }

    /// `(atan z)`: the inverse tangent. `(atan y x)`: the angle of the point (`x`, `y`).
    #[primitive("atan", Reads)]
    fn atan(vm: &mut Context, z: Value, abscissa: Option<Value>) -> Result<Value> {
        let Some(x) = abscissa else { return apply(vm, z, f64::atan, |z| z.atan()) };
        let (y, x) = (real(vm, z)?, real(vm, x)?);
        afford(vm, Cost::sum(y.into(), x.into()))?;
        Ok(from_number(&vm.heap, y.atan2(x).into()))
    }

    /// `(magnitude z)`: the distance from zero.
    #[primitive("magnitude", Reads)]
    fn magnitude(vm: &mut Context, z: Value) -> Result<Value> {
        apply(vm, z, f64::abs, |z| z.magnitude().into())
    }

    /// `(angle z)`: the angle from the positive real axis, from minus pi to pi.
    #[primitive("angle", Reads)]
    fn angle(vm: &mut Context, z: Value) -> Result<Real> {
        let z = number(vm, z)?;
        afford_copying(vm, z).map(|()| z.angle())
    }
}
