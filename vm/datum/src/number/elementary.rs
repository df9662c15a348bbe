//! Roots, powers, logarithms and trigonometry.
//!
//! Exact operands give an exact root or power when there is one. Exact operands outside the range
//! of floats still give a good result when that result is in range.

use std::f64::consts::{FRAC_PI_2, LOG10_2, PI};

use dashu_int::ops::{BitTest, SquareRoot};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::RealRef::{Float, Ratio, Small};
use super::extreme::{as_floats, binary_exponent, scaled};
use super::real::EXACT_IN_FLOAT;
use super::{FloatComplex, Number, NumberRef, Real, RealRef};

const ZERO: Number = Number::Real(Real::Small(0));
const ONE: Number = Number::Real(Real::Small(1));

impl RealRef<'_> {
    /// The exact root of a number that is exact and not negative, if it has one.
    fn exact_root(self, degree: usize) -> Option<Real> {
        let root = |n: &IBig| match n.bit_len() {
            0 | 1 => Some(n.clone()),
            bits if bits <= degree => None,
            _ => Some(n.nth_root(degree)).filter(|root| root.pow(degree) == *n),
        };
        let Ratio(ratio) = self else { return root(&self.integer()).map(Real::from) };
        let (above, below) = (root(ratio.numerator())?, root(ratio.denominator().as_ibig())?);
        Some(RBig::from_parts_signed(above, below).into())
    }

    /// The square root of a number that is not negative: exact, or else correctly rounded.
    pub(super) fn sqrt(self) -> Real {
        match self {
            Float(x) => Real::Float(x.sqrt()),
            Small(n) if n.unsigned_abs() <= EXACT_IN_FLOAT => {
                let root = (n as f64).sqrt();
                let whole = root as i64;
                if whole * whole == n { Real::Small(whole) } else { Real::Float(root) }
            }
            _ => self.exact_root(2).unwrap_or_else(|| {
                // Take some 64 bits of the root, and set one more, since the root is irrational.
                let x = self.rational();
                let places = 64 - binary_exponent(&x) / 2;
                let bits = IBig::from(scaled(&x, 2 * places).trunc().sqrt());
                Real::Float(scaled(&(bits * 2u8 + 1u8).into(), -places - 1).to_f64().value())
            }),
        }
    }

    /// Whether its logarithm has an imaginary part, as that of a negative zero does.
    fn has_minus_sign(self) -> bool {
        self.is_negative() || matches!(self, Float(x) if x == 0.0 && x.is_sign_negative())
    }

    /// The angle of the point whose ordinate is this number.
    pub fn atan2(self, abscissa: RealRef<'_>) -> Real {
        if self.is_exact_zero() && abscissa.is_exact() && !abscissa.is_negative() {
            return Real::Small(0);
        }
        let (y, x) = as_floats(self, abscissa).unwrap_or_else(|| {
            let (FloatComplex { re, im }, _) = NumberRef { re: abscissa, im: self }.normalised();
            (im, re)
        });
        Real::Float(y.atan2(x))
    }
}

impl NumberRef<'_> {
    /// The root with a positive real part, or else with an imaginary part that is not negative.
    pub fn sqrt(self) -> Number {
        match self.as_real() {
            Some(x) if x.is_negative() => Number::rectangular(Real::Small(0), (-x).view().sqrt()),
            Some(x) => Number::Real(x.sqrt()),
            None => self.exact_complex_sqrt().unwrap_or_else(|| {
                if self.is_beyond_floats() {
                    return self.sqrt_of_extreme().into();
                }
                let FloatComplex { re, im } = self.to_floats().sqrt();
                FloatComplex { re, im: if re == 0.0 { im.abs() } else { im } }.into()
            }),
        }
    }

    fn exact_complex_sqrt(self) -> Option<Number> {
        let magnitude = self.is_exact().then(|| self.magnitude())?;
        let mean = (magnitude.view() + self.re).view().checked_div(Small(2))?;
        let re = Some(mean.view()).filter(|mean| mean.is_exact())?.exact_root(2)?;
        let im = self.im.checked_div((re.view() * Small(2)).view())?;
        Some(Number::rectangular(re, im))
    }

    /// This number to the power `exponent`; `None` if that divides by zero.
    pub fn power(self, exponent: NumberRef<'_>) -> Option<Number> {
        match exponent.as_real() {
            Some(n) if n.is_exact_integer() => return self.integer_power(n),
            Some(Ratio(ratio)) if self.is_exact() => {
                if let Some(root) = self.exact_root(ratio.denominator()) {
                    return root.view().integer_power(Real::from(ratio.numerator().clone()).view());
                }
            }
            _ => {}
        }
        if let (Some(x), Some(y)) = (self.as_real(), exponent.as_real())
            && (!x.is_negative() || y.is_integer() || !y.is_finite())
        {
            return Some(real_power(x, y).into());
        }
        if self.is_zero() {
            let zero = if self.is_exact() && exponent.is_exact() { ZERO } else { 0.0.into() };
            let one = exponent.is_zero().then_some(1.0.into());
            return if exponent.re > Small(0) { Some(zero) } else { one };
        }
        Some((exponent * self.log().view()).view().exp())
    }

    fn exact_root(self, degree: &UBig) -> Option<Number> {
        match (usize::try_from(degree).ok()?, self.as_real()) {
            (2, _) => Some(self.sqrt()).filter(|root| root.view().is_exact()),
            (degree, Some(x)) if !x.is_negative() => x.exact_root(degree).map(Number::Real),
            _ => None,
        }
    }

    fn integer_power(self, exponent: RealRef<'_>) -> Option<Number> {
        if let Some(x @ Float(_)) = self.as_real() {
            return Some(real_power(x, exponent).into());
        }
        if exponent.is_negative() {
            return ONE.view().checked_div(self.integer_power((-exponent).view())?.view());
        }
        if let (Some(Small(base)), Small(n)) = (self.as_real(), exponent)
            && let Some(power) = u32::try_from(n).ok().and_then(|n| base.checked_pow(n))
        {
            return Some(Real::Small(power).into());
        }
        let exponent = exponent.integer();
        Some(match (self.as_real(), isize::try_from(&*exponent)) {
            (Some(Ratio(ratio)), Ok(n)) => Real::from(ratio.pow(n)).into(),
            (Some(x), Ok(n)) if x.bit_length() > 1 => {
                Real::from(x.integer().pow(n as usize)).into()
            }
            _ if exponent.is_zero() => Number::Real(self.re.infect(Real::Small(1))),
            _ => (0..exponent.bit_len() - 1).rev().fold(self.into(), |power: Number, bit| {
                let square = power.view() * power.view();
                if exponent.bit(bit) { square.view() * self } else { square }
            }),
        })
    }

    pub fn log(self) -> Number {
        match self.as_real() {
            Some(Small(1)) => ZERO,
            Some(x) if x.has_minus_sign() => FloatComplex { re: self.log_of_size(), im: PI }.into(),
            Some(_) => self.log_of_size().into(),
            None => FloatComplex { re: self.log_of_size(), im: self.angle().to_f64() }.into(),
        }
    }

    /// The logarithm to `base`. Powers of two and of ten give whole results.
    pub fn log_to(self, base: NumberRef<'_>) -> Number {
        match (self.as_real().filter(|x| !x.has_minus_sign()), base.as_real()) {
            (Some(_), Some(Small(2) | Float(2.0))) => {
                let (size, scale) = self.size_and_scale();
                (size.log2() + scale).into()
            }
            (Some(_), Some(Small(10) | Float(10.0))) => {
                /// What `LOG10_2` lacks of the true value.
                const REST: f64 = -2.8037281277851704e-18;
                let (size, scale) = self.size_and_scale();
                scale.mul_add(LOG10_2, size.log10() + scale * REST).into()
            }
            _ => {
                let divisor = base.log().view().to_inexact();
                self.log().view().checked_div(divisor.view()).unwrap_or(f64::NAN.into())
            }
        }
    }

    pub fn exp(self) -> Number {
        let im = if self.im.overflows() { Float(self.im.to_radians()) } else { self.im };
        NumberRef { im, ..self }.apply(ONE, f64::exp, FloatComplex::exp)
    }

    pub fn sin(self) -> Number {
        self.as_angle().apply(ZERO, f64::sin, FloatComplex::sin)
    }

    pub fn cos(self) -> Number {
        self.as_angle().apply(ONE, f64::cos, FloatComplex::cos)
    }

    pub fn tan(self) -> Number {
        self.as_angle().apply(ZERO, f64::tan, FloatComplex::tan)
    }

    /// An operand of the trigonometric functions, less any whole turns that no float holds.
    fn as_angle(self) -> Self {
        if self.re.overflows() {
            NumberRef { re: Float(self.re.to_radians()), ..self }
        } else {
            self
        }
    }

    pub fn atan(self) -> Number {
        if self.overflows() && !self.is_real() {
            return self.atan_of_huge().into();
        }
        self.apply(ZERO, f64::atan, FloatComplex::atan)
    }

    pub fn asin(self) -> Number {
        match self.beyond_unit_interval() {
            _ if self.overflows() => {
                let FloatComplex { re, im } = self.acos_of_huge();
                FloatComplex { re: FRAC_PI_2 - re, im: -im }.into()
            }
            Some(z) => z.asin().into(),
            None => self.apply(ZERO, f64::asin, FloatComplex::asin),
        }
    }

    pub fn acos(self) -> Number {
        match self.beyond_unit_interval() {
            _ if self.overflows() => self.acos_of_huge().into(),
            Some(z) => z.acos().into(),
            None if matches!(self.as_real(), Some(Small(1))) => ZERO,
            None => self.apply(FRAC_PI_2.into(), f64::acos, FloatComplex::acos),
        }
    }

    /// A real number on the branch cut of `asin` and `acos`, put on the side that R7RS gives it.
    fn beyond_unit_interval(self) -> Option<FloatComplex> {
        let re = self.as_real()?.to_f64();
        (re.abs() > 1.0).then_some(FloatComplex { re, im: 0f64.copysign(-re) })
    }

    /// Applies a function that maps reals to reals.
    fn apply(
        self,
        at_exact_zero: Number,
        real: fn(f64) -> f64,
        complex: fn(FloatComplex) -> FloatComplex,
    ) -> Number {
        match self.as_real() {
            Some(Small(0)) => at_exact_zero,
            Some(x) => real(x.to_f64()).into(),
            None => complex(self.to_floats()).into(),
        }
    }
}

/// A power that is known to be real. The sign comes from the exponent before it is rounded.
fn real_power(base: RealRef<'_>, exponent: RealRef<'_>) -> f64 {
    let size = match as_floats(base, exponent) {
        _ if base.is_beyond_floats() => base.power_of_extreme(exponent),
        Some((x, y)) => x.abs().powf(y),
        None => base.to_f64().abs().powf(exponent.to_f64()),
    };
    if exponent.is_integer() && exponent.is_odd() { size.copysign(base.to_f64()) } else { size }
}
