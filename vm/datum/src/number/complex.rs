//! Arithmetic on any numbers, exact complex ones included.

use std::ops::{Add, Mul, Neg, Sub};

use super::{FloatComplex, Number, NumberRef, Real, RealRef};

impl Number {
    /// The number with this magnitude and angle.
    pub fn polar(magnitude: RealRef<'_>, angle: RealRef<'_>) -> Number {
        if angle.is_exact_zero() || magnitude.is_exact_zero() {
            return Number::Real(magnitude.into());
        }
        let radians = angle.to_radians();
        // An angle too small for a float is its own sine.
        let is_tiny = angle.is_beyond_floats() && !angle.overflows();
        let sine = if is_tiny { angle } else { RealRef::Float(radians.sin()) };
        Number::rectangular(magnitude * RealRef::Float(radians.cos()), magnitude * sine)
    }
}

impl<'a> NumberRef<'a> {
    #[inline]
    pub fn is_real(self) -> bool {
        self.im.is_exact_zero()
    }

    #[inline]
    pub fn as_real(self) -> Option<RealRef<'a>> {
        self.is_real().then_some(self.re)
    }

    #[inline]
    pub fn is_exact(self) -> bool {
        self.re.is_exact()
    }

    pub fn is_zero(self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub fn to_floats(self) -> FloatComplex {
        FloatComplex { re: self.re.to_f64(), im: self.im.to_f64() }
    }

    pub fn to_inexact(self) -> Number {
        if self.is_real() { self.re.to_f64().into() } else { self.to_floats().into() }
    }

    /// The exact number of the same value; `None` if a part is an infinity or a NaN.
    pub fn to_exact(self) -> Option<Number> {
        Some(Number::rectangular(self.re.to_exact()?, self.im.to_exact()?))
    }

    /// The quotient; `None` if the divisor is an exact zero.
    pub fn checked_div(self, divisor: NumberRef<'_>) -> Option<Number> {
        if let Some(divisor) = divisor.as_real() {
            let re = self.re.checked_div(divisor)?;
            let im = if self.is_real() { Real::Small(0) } else { self.im.checked_div(divisor)? };
            return Some(Number::rectangular(re, im));
        }
        if let Some((a, b)) = self.exactly_beside_extreme(divisor) {
            return Some(a.view().checked_div(b.view())?.view().to_floats().into());
        }
        if !(self.is_exact() && divisor.is_exact()) {
            // What stands beside an extreme operand here is zero or not finite, so scale is moot.
            let floats = |z: NumberRef<'_>| match z.is_beyond_floats() {
                true => z.normalised().0,
                false => z.to_floats(),
            };
            return Some((floats(self) / floats(divisor)).into());
        }
        let opposite = -divisor.im;
        let conjugate = NumberRef { re: divisor.re, im: opposite.view() };
        (self * conjugate).view().checked_div(divisor.norm().view().into())
    }

    pub fn magnitude(self) -> Real {
        match self.as_real() {
            Some(x) => x.abs(),
            None if self.is_exact() => self.norm().view().sqrt(),
            None => Real::Float(self.to_floats().magnitude()),
        }
    }

    pub fn angle(self) -> Real {
        self.im.atan2(self.re)
    }

    /// Both as exact numbers, if one is beyond floats and the other inexact, finite and not zero.
    fn exactly_beside_extreme(self, other: NumberRef<'_>) -> Option<(Number, Number)> {
        let is_needed = self.is_exact() != other.is_exact()
            && (self.is_beyond_floats() || other.is_beyond_floats())
            && !(self.is_zero() || other.is_zero());
        if is_needed { self.to_exact().zip(other.to_exact()) } else { None }
    }

    /// The square of the magnitude.
    pub(super) fn norm(self) -> Real {
        (self.re * self.re).view() + (self.im * self.im).view()
    }
}

impl Add<NumberRef<'_>> for NumberRef<'_> {
    type Output = Number;

    fn add(self, other: NumberRef<'_>) -> Number {
        Number::rectangular(self.re + other.re, self.im + other.im)
    }
}

impl Sub<NumberRef<'_>> for NumberRef<'_> {
    type Output = Number;

    fn sub(self, other: NumberRef<'_>) -> Number {
        Number::rectangular(self.re - other.re, self.im - other.im)
    }
}

impl Mul<NumberRef<'_>> for NumberRef<'_> {
    type Output = Number;

    fn mul(self, other: NumberRef<'_>) -> Number {
        let (NumberRef { re: a, im: b }, NumberRef { re: c, im: d }) = (self, other);
        // A real factor has no imaginary part at all, so it cannot turn an infinity into a NaN.
        match (self.is_real(), other.is_real()) {
            (true, true) => Number::Real(a * c),
            (true, false) => Number::rectangular(a * c, a * d),
            (false, true) => Number::rectangular(a * c, b * c),
            _ if let Some((x, y)) = self.exactly_beside_extreme(other) => {
                (x.view() * y.view()).view().to_floats().into()
            }
            (false, false) => Number::rectangular(
                (a * c).view() - (b * d).view(),
                (a * d).view() + (b * c).view(),
            ),
        }
    }
}

impl Neg for NumberRef<'_> {
    type Output = Number;

    fn neg(self) -> Number {
        Number::rectangular(-self.re, -self.im)
    }
}
