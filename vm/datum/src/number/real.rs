//! Real numbers: conversion, comparison, the four operations and rounding.
//!
//! An inexact operand makes the result inexact. Comparison never rounds, so it is transitive.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::{IBig, Sign};
use dashu_ratio::RBig;

use super::RealRef::{Big, Float, Ratio, Small};
use super::extreme::{as_floats, nearest_float};
use super::{Real, RealRef};

/// Every integer up to this size is a float.
pub(super) const EXACT_IN_FLOAT: u64 = 1 << f64::MANTISSA_DIGITS;

/// Which integer stands for a number that lies between two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Floor,
    Ceiling,
    Truncate,
    /// The nearer one, or the even one in a tie.
    Nearest,
}

impl Rounding {
    #[inline]
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Rounding::Floor => x.floor(),
            Rounding::Ceiling => x.ceil(),
            Rounding::Truncate => x.trunc(),
            Rounding::Nearest => x.round_ties_even(),
        }
    }
}

impl<'a> RealRef<'a> {
    #[inline]
    pub fn is_exact(self) -> bool {
        !matches!(self, Float(_))
    }

    #[inline]
    pub fn is_exact_zero(self) -> bool {
        matches!(self, Small(0))
    }

    #[inline]
    pub fn is_exact_integer(self) -> bool {
        matches!(self, Small(_) | Big(_))
    }

    /// Whether it is whole, exact or not.
    #[inline]
    pub fn is_integer(self) -> bool {
        self.is_exact_integer() || matches!(self, Float(x) if x.fract() == 0.0)
    }

    pub fn is_finite(self) -> bool {
        !matches!(self, Float(x) if !x.is_finite())
    }

    pub fn is_nan(self) -> bool {
        matches!(self, Float(x) if x.is_nan())
    }

    /// How it compares with zero; `None` for a NaN.
    #[inline]
    pub fn sign(self) -> Option<Ordering> {
        let of = |sign| if sign == Sign::Negative { Ordering::Less } else { Ordering::Greater };
        match self {
            Small(n) => Some(n.cmp(&0)),
            Big(n) => Some(of(n.sign())),
            Ratio(ratio) => Some(of(ratio.sign())),
            Float(x) => x.partial_cmp(&0.0),
        }
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    /// The nearest float.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Small(n) => n as f64,
            Big(n) => n.to_f64().value(),
            Ratio(ratio) => nearest_float(ratio),
            Float(x) => x,
        }
    }

    /// The exact number of the same value; `None` for an infinity or a NaN.
    pub fn to_exact(self) -> Option<Real> {
        match self {
            Float(x) if x.abs() < i64::MAX as f64 && x as i64 as f64 == x => {
                Some(Real::Small(x as i64))
            }
            Float(x) => RBig::try_from(x).ok().map(Real::from),
            exact => Some(exact.into()),
        }
    }

    /// The value of a finite number.
    pub(super) fn rational(self) -> Cow<'a, RBig> {
        match self {
            Small(n) => Cow::Owned(n.into()),
            Big(n) => Cow::Owned(n.clone().into()),
            Ratio(ratio) => Cow::Borrowed(ratio),
            Float(x) => Cow::Owned(RBig::try_from(x).unwrap_or_default()),
        }
    }

    /// The integer part of a finite number. A small one takes no allocation.
    #[inline]
    pub fn integer(self) -> Cow<'a, IBig> {
        match self {
            Small(n) => Cow::Owned(n.into()),
            Big(n) => Cow::Borrowed(n),
            Ratio(_) | Float(_) => Cow::Owned(self.rational().trunc()),
        }
    }

    /// `result`, made inexact if this number is.
    pub fn infect(self, result: Real) -> Real {
        if self.is_exact() { result } else { Real::Float(result.to_f64()) }
    }

    pub fn abs(self) -> Real {
        match self {
            Float(x) => Real::Float(x.abs()),
            _ if self.is_negative() => -self,
            _ => self.into(),
        }
    }

    /// The quotient; `None` if the divisor is an exact zero.
    pub fn checked_div(self, divisor: RealRef<'_>) -> Option<Real> {
        Some(match (self, divisor) {
            (_, Small(0)) => return None,
            (Float(_), _) | (_, Float(_)) => Real::Float(match as_floats(self, divisor) {
                Some((a, b)) => a / b,
                None => nearest_float(&(&*self.rational() / &*divisor.rational())),
            }),
            (Small(a), Small(b)) if a.checked_rem(b) == Some(0) => Real::Small(a / b),
            _ => (&*self.rational() / &*divisor.rational()).into(),
        })
    }

    pub fn round(self, rounding: Rounding) -> Real {
        match (self, rounding) {
            (Small(_) | Big(_), _) => self.into(),
            (Float(x), _) => Real::Float(rounding.apply(x)),
            (Ratio(ratio), Rounding::Floor) => ratio.floor().into(),
            (Ratio(ratio), Rounding::Ceiling) => ratio.ceil().into(),
            (Ratio(ratio), Rounding::Truncate) => ratio.trunc().into(),
            (Ratio(ratio), Rounding::Nearest) if *ratio.denominator() == 2u8.into() => {
                (ratio.ceil() & IBig::from(-2)).into()
            }
            (Ratio(ratio), Rounding::Nearest) => ratio.round().into(),
        }
    }

    /// The numerator of a finite number in lowest terms.
    pub fn numerator(self) -> Real {
        if self.is_integer() {
            return self.into();
        }
        self.infect(self.rational().numerator().clone().into())
    }

    /// The denominator of a finite number in lowest terms.
    pub fn denominator(self) -> Real {
        self.infect(self.rational().denominator().as_ibig().clone().into())
    }

    /// The simplest rational that differs from this number by no more than `tolerance`.
    pub fn rationalize(self, tolerance: RealRef<'_>) -> Real {
        match (self.is_finite(), tolerance.is_finite()) {
            (true, true) => {}
            (false, true) => return self.into(),
            (true, false) if !tolerance.is_nan() => return Real::Float(0.0),
            _ => return Real::Float(f64::NAN),
        }
        let (centre, margin) = (self.rational(), tolerance.abs().view().rational().into_owned());
        let simplest = simplest_between(&*centre - &margin, &*centre + &margin);
        self.infect(tolerance.infect(simplest.into()))
    }
}

/// The simplest rational from `low` to `high`, both included: the continued fraction that they
/// share, ended by the least term that fits.
fn simplest_between(mut low: RBig, mut high: RBig) -> RBig {
    if high < RBig::ZERO {
        return -simplest_between(-high, -low);
    }
    if low <= RBig::ZERO {
        return RBig::ZERO;
    }
    let (mut numerators, mut denominators) = ((IBig::ONE, IBig::ZERO), (IBig::ZERO, IBig::ONE));
    loop {
        let last = low.ceil() <= high.floor();
        let term = if last { low.ceil() } else { low.floor() };
        numerators = (&term * &numerators.0 + numerators.1, numerators.0);
        denominators = (&term * &denominators.0 + denominators.1, denominators.0);
        if last {
            return RBig::from_parts_signed(numerators.0, denominators.0);
        }
        (low, high) = (RBig::ONE / (high - &term), RBig::ONE / (low - &term));
    }
}

macro_rules! ring_operation {
    ($Trait:ident, $method:ident, $checked:ident, adds: $adds:literal) => {
        impl $Trait<RealRef<'_>> for RealRef<'_> {
            type Output = Real;

            fn $method(self, other: RealRef<'_>) -> Real {
                match (self, other) {
                    (Small(a), Small(b)) => match a.$checked(b) {
                        Some(n) => Real::Small(n),
                        None => Real::Big(i128::from(a).$method(i128::from(b)).into()),
                    },
                    (Float(_), _) | (_, Float(_))
                        if $adds && (self.is_zero() || other.is_zero()) =>
                    {
                        Real::Float(self.to_f64().$method(other.to_f64()))
                    }
                    (Float(_), _) | (_, Float(_)) => Real::Float(match as_floats(self, other) {
                        Some((a, b)) => a.$method(b),
                        None => nearest_float(&(&*self.rational()).$method(&*other.rational())),
                    }),
                    (Ratio(a), Ratio(b)) => a.$method(b).into(),
                    (Ratio(a), _) => a.$method(&*other.integer()).into(),
                    (_, Ratio(b)) => (&*self.integer()).$method(b).into(),
                    _ => (&*self.integer()).$method(&*other.integer()).into(),
                }
            }
        }
    };
}

ring_operation!(Add, add, checked_add, adds: true);
ring_operation!(Sub, sub, checked_sub, adds: true);
ring_operation!(Mul, mul, checked_mul, adds: false);

impl Neg for RealRef<'_> {
    type Output = Real;

    fn neg(self) -> Real {
        match self {
            Float(x) => Real::Float(-x),
            exact => Small(0) - exact,
        }
    }
}

impl PartialEq for RealRef<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for RealRef<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (*self, *other) {
            (Small(a), Small(b)) => a.partial_cmp(&b),
            (Float(x), Float(y)) => x.partial_cmp(&y),
            (Float(x), Small(n)) if n.unsigned_abs() <= EXACT_IN_FLOAT => {
                x.partial_cmp(&(n as f64))
            }
            (Float(x), _) if !x.is_finite() => self.sign(),
            (Float(_), exact) => self.to_exact()?.view().partial_cmp(&exact),
            (_, Float(_)) => other.partial_cmp(self).map(Ordering::reverse),
            (Ratio(_), _) | (_, Ratio(_)) => self.rational().partial_cmp(&other.rational()),
            _ => self.integer().partial_cmp(&other.integer()),
        }
    }
}
