//! Exact numbers beyond the range of floats, where they meet inexact arithmetic.
//!
//! Rounding such an operand first would make it zero or infinite, although the result may be an
//! ordinary float. So it is scaled into range, or the operation is done exactly and rounded once.

use std::f64::consts::{FRAC_PI_2, LN_2};

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::RealRef::{Float, Small};
use super::{FloatComplex, NumberRef, Real, RealRef};

/// The base-two logarithm of the size of `x`, to within one.
pub(super) fn binary_exponent(x: &RBig) -> i64 {
    x.numerator().bit_len() as i64 - x.denominator().bit_len() as i64
}

/// `x` times two to the power `exponent`.
pub(super) fn scaled(x: &RBig, exponent: i64) -> RBig {
    let factor = UBig::ONE << exponent.unsigned_abs() as usize;
    if exponent < 0 { x / factor } else { x * factor }
}

/// The nearest float. A negative number that is too small for one gives a negative zero.
pub(super) fn nearest_float(x: &RBig) -> f64 {
    x.to_f64().value().abs() * x.sign()
}

/// The operands, of which one is a float, as floats that give the right product, quotient or angle,
/// or sum if neither is zero. `None` if there are none: then both are finite, and not zero.
#[inline]
pub(super) fn as_floats(a: RealRef<'_>, b: RealRef<'_>) -> Option<(f64, f64)> {
    let beside = |operand: RealRef<'_>, other: RealRef<'_>| match operand.to_f64() {
        x if x.is_normal() || !operand.is_exact() || operand.is_zero() => Some(x),
        // Beside a zero, an infinity or a NaN, any finite number of the right sign will do.
        x if other.is_zero() || !other.is_finite() => Some(1f64.copysign(x)),
        _ => None,
    };
    Some((beside(a, b)?, beside(b, a)?))
}

/// Pi times two to the power `places`, to within one, by Machin's formula.
fn fixed_point_pi(places: usize) -> IBig {
    const GUARD_BITS: usize = 64;
    let arctangent_of_inverse = |n: i64| {
        let (mut power, mut sum) = ((IBig::ONE << (places + GUARD_BITS)) / n, IBig::ZERO);
        let mut divisor = 1i64;
        while !power.is_zero() {
            sum += &power / divisor;
            power /= -n * n;
            divisor += 2;
        }
        sum
    };
    (arctangent_of_inverse(5) * 16u8 - arctangent_of_inverse(239) * 4u8) >> GUARD_BITS
}

impl RealRef<'_> {
    /// Whether the nearest float would lose more than its last digit.
    pub(super) fn is_beyond_floats(self) -> bool {
        matches!(self, RealRef::Big(_) | RealRef::Ratio(_)) && !self.to_f64().is_normal()
    }

    /// Whether it is finite, but the nearest float is not.
    pub(super) fn overflows(self) -> bool {
        self.is_exact() && self.to_f64().is_infinite()
    }

    /// A float with the same sine and cosine.
    pub(super) fn to_radians(self) -> f64 {
        if !self.overflows() {
            return self.to_f64();
        }
        let angle = self.rational();
        let places = binary_exponent(&angle) + 128;
        let turn = scaled(&fixed_point_pi(places as usize).into(), 1 - places);
        nearest_float(&(&*angle - &turn * (&*angle / &turn).round()))
    }

    /// The size of a number that is beyond floats, to the power `exponent`.
    pub(super) fn power_of_extreme(self, exponent: RealRef<'_>) -> f64 {
        let (z, scale) = NumberRef::from(self).normalised();
        let y = exponent.to_f64();
        if y.is_nan() || y.abs() > 2.0 {
            return (y * scale as f64).exp2();
        }
        // Only the fraction of the power of two is rounded, as its error is the result's.
        let places = &*exponent.rational() * IBig::from(scale);
        let size = z.re.abs().powf(y) * nearest_float(&places.fract()).exp2();
        let whole = i64::try_from(places.trunc()).unwrap_or_default();
        nearest_float(&scaled(&Float(size).rational(), whole))
    }
}

impl NumberRef<'_> {
    pub(super) fn is_beyond_floats(self) -> bool {
        self.re.is_beyond_floats() || self.im.is_beyond_floats()
    }

    pub(super) fn overflows(self) -> bool {
        self.re.overflows() || self.im.overflows()
    }

    /// A finite number as floats of about unit size, and the even power of two that restores it.
    pub(super) fn normalised(self) -> (FloatComplex, i64) {
        let parts = [self.re.rational(), self.im.rational()];
        let sizes = parts.iter().filter(|part| !part.is_zero()).map(|part| binary_exponent(part));
        let scale = sizes.max().unwrap_or(0) & !1;
        let [re, im] = parts.map(|part| nearest_float(&scaled(&part, -scale)));
        (FloatComplex { re, im }, scale)
    }

    /// The magnitude, as a float times two to a power.
    pub(super) fn size_and_scale(self) -> (f64, f64) {
        let (z, scale) =
            if self.is_beyond_floats() { self.normalised() } else { (self.to_floats(), 0) };
        (z.magnitude(), scale as f64)
    }

    /// The natural logarithm of the magnitude.
    pub(super) fn log_of_size(self) -> f64 {
        let (size, scale) = self.size_and_scale();
        size.ln() + scale * LN_2
    }

    /// The square root of a number that is beyond floats and not real.
    pub(super) fn sqrt_of_extreme(self) -> FloatComplex {
        let (z, scale) = self.normalised();
        let root = z.sqrt();
        let larger = scaled(&Float(root.re.max(root.im.abs())).rational(), scale / 2);
        let smaller = nearest_float(&(&*self.im.rational() / (&larger + &larger))).abs();
        let larger = nearest_float(&larger);
        let (re, size) = if self.re.is_negative() { (smaller, larger) } else { (larger, smaller) };
        FloatComplex { re, im: size.copysign(z.im) }
    }

    /// The inverse cosine of a number so large that one less than its square is its square.
    pub(super) fn acos_of_huge(self) -> FloatComplex {
        let is_below = if self.is_real() { !self.re.is_negative() } else { self.im.is_negative() };
        let size = self.log_of_size() + LN_2;
        FloatComplex { re: self.angle().to_f64().abs(), im: if is_below { size } else { -size } }
    }

    /// The inverse tangent of a number so large that it is a right angle, less its reciprocal.
    pub(super) fn atan_of_huge(self) -> FloatComplex {
        let im = self.im.checked_div(self.norm().view()).unwrap_or(Real::Small(0)).to_f64();
        FloatComplex { re: if self.re < Small(0) { -FRAC_PI_2 } else { FRAC_PI_2 }, im }
    }
}
