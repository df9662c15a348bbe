//! From one form of a number to another: exactness, rounding, parts and text.

use microlisp_datum::number::{
    Cost, FloatComplex, Number, ParseError, Real, RealRef, Rounding, try_parse,
};

use super::operand::{afford, afford_copying, afford_squaring, number, rational, real};
use super::stored::{from_number, from_real};
use crate::fault::{Fault, Result};
use crate::memory::{Str, Value};
use crate::primitives::{Context, Operand, primitives};

struct Radix(u32);

impl Operand for Radix {
    const EXPECTED: &'static str = "a radix from 2 to 36";

    fn from_value(value: Value) -> Option<Radix> {
        value.as_fixnum().filter(|radix| (2..=36).contains(radix)).map(|radix| Radix(radix as u32))
    }
}

#[inline(always)]
fn rounded(vm: &Context, value: Value, rounding: Rounding) -> Result<Value> {
    Ok(match real(vm, value)? {
        RealRef::Float(x) => vm.heap.float(rounding.apply(x)),
        RealRef::Small(_) | RealRef::Big(_) => value,
        x => afford_squaring(vm, x).map(|()| from_real(&vm.heap, x.round(rounding)))?,
    })
}

fn copy(vm: &Context, part: RealRef<'_>) -> Result<Real> {
    afford_copying(vm, part).map(|()| part.into())
}

#[inline(always)]
fn part(vm: &Context, part: RealRef<'_>) -> Result<Value> {
    match part {
        RealRef::Float(x) => Ok(vm.heap.float(x)),
        exact => copy(vm, exact).map(|x| from_real(&vm.heap, x)),
    }
}

primitives! {
    /// `(exact z)`: the exact number of the same value.
    #[primitive("exact", Reads)]
    fn exact(vm: &mut Context, value: Value) -> Result<Value> {
        let z = number(vm, value)?;
        let converted = match z.as_real() {
            _ if z.is_exact() => Some(value),
            Some(x) => x.to_exact().map(|x| from_real(&vm.heap, x)),
            None => z.to_exact().map(|z| from_number(&vm.heap, z)),
        };
        converted.ok_or_else(|| Fault::restriction("no exact number equals", &[value]))
    }

    /// `(inexact z)`: the nearest inexact number.
    #[primitive("inexact", Reads, intrinsic = Inexact)]
    fn inexact(vm: &mut Context, value: Value) -> Result<Value> {
        if let Some(n) = value.as_fixnum() {
            return Ok(vm.heap.float(n as f64));
        }
        let z = number(vm, value)?;
        afford_copying(vm, z)?;
        Ok(if z.is_exact() { from_number(&vm.heap, z.to_inexact()) } else { value })
    }

    /// `(floor x)`: the largest integer that is at most `x`.
    #[primitive("floor", Reads)]
    fn floor(vm: &mut Context, x: Value) -> Result<Value> {
        rounded(vm, x, Rounding::Floor)
    }

    /// `(ceiling x)`: the smallest integer that is at least `x`.
    #[primitive("ceiling", Reads)]
    fn ceiling(vm: &mut Context, x: Value) -> Result<Value> {
        rounded(vm, x, Rounding::Ceiling)
    }

    /// `(truncate x)`: `x` without its fraction.
    #[primitive("truncate", Reads)]
    fn truncate(vm: &mut Context, x: Value) -> Result<Value> {
        rounded(vm, x, Rounding::Truncate)
    }

    /// `(round x)`: the nearest integer, or the even one in a tie.
    #[primitive("round", Reads)]
    fn round(vm: &mut Context, x: Value) -> Result<Value> {
        rounded(vm, x, Rounding::Nearest)
    }

    /// `(numerator q)`: the numerator in lowest terms.
    #[primitive("numerator", Reads)]
    fn numerator(vm: &mut Context, q: Value) -> Result<Real> {
        let q = rational(vm, q)?;
        afford_copying(vm, q).map(|()| q.numerator())
    }

    /// `(denominator q)`: the denominator in lowest terms, which is positive.
    #[primitive("denominator", Reads)]
    fn denominator(vm: &mut Context, q: Value) -> Result<Real> {
        let q = rational(vm, q)?;
        afford_copying(vm, q).map(|()| q.denominator())
    }

    /// `(rationalize x y)`: the simplest rational that differs from `x` by no more than `y`.
    #[primitive("rationalize", Reads)]
    fn rationalize(vm: &mut Context, x: Value, tolerance: Value) -> Result<Real> {
        let (x, tolerance) = (real(vm, x)?, real(vm, tolerance)?);
        afford(vm, Cost::rationalize(x, tolerance)).map(|()| x.rationalize(tolerance))
    }

    /// `(make-rectangular x1 x2)`: the number with real part `x1` and imaginary part `x2`.
    #[primitive("make-rectangular", Reads)]
    fn make_rectangular(vm: &mut Context, re: Value, im: Value) -> Result<Value> {
        Ok(match (real(vm, re)?, real(vm, im)?) {
            (RealRef::Float(re), RealRef::Float(im)) => vm.heap.native(FloatComplex { re, im }),
            (re, im) => from_number(&vm.heap, Number::rectangular(copy(vm, re)?, copy(vm, im)?)),
        })
    }

    /// `(make-polar x1 x2)`: the number with magnitude `x1` and angle `x2`.
    #[primitive("make-polar", Reads)]
    fn make_polar(vm: &mut Context, magnitude: Value, angle: Value) -> Result<Number> {
        let (magnitude, angle) = (real(vm, magnitude)?, real(vm, angle)?);
        afford(vm, Cost::sum(magnitude.into(), angle.into()))?;
        afford(vm, Cost::angle(angle))?;
        Ok(Number::polar(magnitude, angle))
    }

    /// `(real-part z)`: the real part.
    #[primitive("real-part", Reads)]
    fn real_part(vm: &mut Context, z: Value) -> Result<Value> {
        part(vm, number(vm, z)?.re)
    }

    /// `(imag-part z)`: the imaginary part.
    #[primitive("imag-part", Reads)]
    fn imag_part(vm: &mut Context, z: Value) -> Result<Value> {
        part(vm, number(vm, z)?.im)
    }

    /// `(number->string z [radix [precision]])`: the shortest text that reads back as `z`. With
    /// `precision`, an inexact decimal number is given a mantissa width of at least that many bits.
    #[primitive("number->string", Reads)]
    fn number_to_string(vm: &mut Context, z: Value, radix: Option<Radix>, precision: Option<usize>) -> Result<String> {
        let (z, radix) = (number(vm, z)?, radix.map_or(10, |radix| radix.0));
        afford(vm, Cost::printing(z, radix))?;
        match precision {
            None => Ok(z.to_string_in(radix)),
            Some(bits @ 1..) if radix == 10 && !z.is_exact() => Ok(z.to_string_with_precision(bits)),
            Some(_) => Err(Fault::error("a precision must be positive, and needs an inexact number and radix 10", &[])),
        }
    }

    /// `(string->number string [radix])`: the number that the text denotes, or `#f`.
    #[primitive("string->number", Reads)]
    fn string_to_number(vm: &mut Context, string: Str, radix: Option<Radix>) -> Result<Option<Number>> {
        let (text, radix) = (string.text(&vm.heap), radix.map_or(10, |radix| radix.0));
        afford(vm, Cost::parsing(&text, radix))?;
        match try_parse(&text, radix) {
            Err(error @ ParseError::HugeExponent) => Err(Fault::error(format!("{error}:"), &[string.into()])),
            parsed => Ok(parsed.ok()),
        }
    }
}
