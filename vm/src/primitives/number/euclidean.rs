//! R6RS's `div` and `mod`, which take any real numbers.

use microlisp_datum::number::RealRef::{Float, Small};
use microlisp_datum::number::{Cost, Division, Real, RealRef, Rounding};

use super::operand::{afford, division_by_zero, rational, real};
use super::stored::{from_real, from_wide_integer, wide_integers};
use crate::fault::Result;
use crate::memory::Value;
use crate::primitives::{Context, primitives};

/// Where a remainder lies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remainder {
    /// From zero up to the size of the divisor.
    Positive,
    /// From minus half the size of the divisor, up to half.
    Centred,
}

impl Remainder {
    /// The quotient and remainder; `None` if the divisor is zero or the quotient overflows.
    #[inline]
    pub fn of_integers(self, dividend: i128, divisor: i128) -> Option<(i128, i128)> {
        let (quotient, rest) =
            (dividend.checked_div_euclid(divisor)?, dividend.rem_euclid(divisor));
        let excess = rest - divisor.checked_abs()?;
        let is_nearer = self == Remainder::Centred && rest >= -excess;
        Some(if is_nearer { (quotient + divisor.signum(), excess) } else { (quotient, rest) })
    }

    pub fn of_floats(self, dividend: f64, divisor: f64) -> (f64, f64) {
        let (rest, size) = (dividend % divisor, divisor.abs());
        let quotient = ((dividend - rest) / divisor).round();
        match self {
            Remainder::Centred if rest >= size / 2.0 => (quotient + divisor.signum(), rest - size),
            Remainder::Centred if rest >= -size / 2.0 => (quotient, rest + 0.0),
            _ if rest < 0.0 => (quotient - divisor.signum(), rest + size),
            _ => (quotient, rest + 0.0),
        }
    }

    /// `None` if the divisor is zero.
    fn of_exact(self, dividend: RealRef<'_>, divisor: RealRef<'_>) -> Option<(Real, Real)> {
        let size = divisor.abs();
        let size = size.view();
        let (mut quotient, mut rest) = if dividend.is_integer() && size.is_integer() {
            Division::Floor.of(dividend, size)?
        } else {
            let quotient = dividend.checked_div(size)?.view().round(Rounding::Floor);
            let rest = dividend - (quotient.view() * size).view();
            (quotient, rest)
        };
        if self == Remainder::Centred && (rest.view() + rest.view()).view() >= size {
            (quotient, rest) = (quotient.view() + Small(1), rest.view() - size);
        }
        Some((if divisor.is_negative() { -quotient.view() } else { quotient }, rest))
    }

    /// `None` if the divisor is zero. The dividend is finite.
    fn of_reals(self, dividend: RealRef<'_>, divisor: RealRef<'_>) -> Option<(Real, Real)> {
        let are_floats = matches!((dividend, divisor), (Float(_), Float(_)));
        if (are_floats && !divisor.is_zero()) || !divisor.is_finite() {
            let (quotient, rest) = self.of_floats(dividend.to_f64(), divisor.to_f64());
            return Some((Real::Float(quotient), Real::Float(rest)));
        }
        let (quotient, rest) =
            self.of_exact(dividend.to_exact()?.view(), divisor.to_exact()?.view())?;
        let [quotient, rest] = [quotient, rest].map(|x| dividend.infect(divisor.infect(x)));
        Some((quotient, rest))
    }

    #[inline]
    fn of_values(self, vm: &Context, a: Value, b: Value) -> Result<[Value; 2]> {
        let heap = &vm.heap;
        if let Some(both) = wide_integers(heap, a, b).and_then(|(a, b)| self.of_integers(a, b)) {
            return Ok([both.0, both.1].map(|n| from_wide_integer(heap, n)));
        }
        let (dividend, divisor) = (rational(vm, a)?, real(vm, b)?);
        afford(vm, Cost::product(dividend.into(), divisor.into()))?;
        let both = self.of_reals(dividend, divisor).ok_or_else(|| division_by_zero(a))?;
        Ok([both.0, both.1].map(|x| from_real(heap, x)))
    }
}

primitives! {
    /// `(div x1 x2)`: the whole quotient that leaves the remainder of `mod`.
    #[primitive("div", Reads, intrinsic = Div)]
    fn div(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        Ok(Remainder::Positive.of_values(vm, a, b)?[0])
    }

    /// `(mod x1 x2)`: the remainder from zero up to, but without, the size of `x2`.
    #[primitive("mod", Reads, intrinsic = Mod)]
    fn modulus(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        Ok(Remainder::Positive.of_values(vm, a, b)?[1])
    }

    /// `(div-and-mod x1 x2)`: two values, those of `div` and `mod`.
    #[primitive("div-and-mod", Reads)]
    fn div_and_mod(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        Ok(vm.heap.values(&Remainder::Positive.of_values(vm, a, b)?))
    }

    /// `(div0 x1 x2)`: the whole quotient that leaves the remainder of `mod0`.
    #[primitive("div0", Reads)]
    fn div0(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        Ok(Remainder::Centred.of_values(vm, a, b)?[0])
    }

    /// `(mod0 x1 x2)`: the remainder nearest to zero; the negative one in a tie.
    #[primitive("mod0", Reads)]
    fn mod0(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        Ok(Remainder::Centred.of_values(vm, a, b)?[1])
    }

    /// `(div0-and-mod0 x1 x2)`: two values, those of `div0` and `mod0`.
    #[primitive("div0-and-mod0", Reads)]
    fn div0_and_mod0(vm: &mut Context, a: Value, b: Value) -> Result<Value> {
        Ok(vm.heap.values(&Remainder::Centred.of_values(vm, a, b)?))
    }
}
