//! Operations on integers: division, common factors, square roots and bits.
//!
//! The operands must be whole. Inexact ones are divided exactly and the result is rounded once.

use dashu_int::ops::{BitTest, DivRem, Gcd, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, Sign};

use super::RealRef::{Float, Small};
use super::{Real, RealRef};

/// Which way a quotient is rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Division {
    /// Down, so the remainder has the sign of the divisor.
    Floor,
    /// Towards zero, so the remainder has the sign of the dividend.
    Truncate,
}

impl Division {
    /// The quotient and remainder; `None` if the divisor is zero or the quotient overflows.
    #[inline]
    pub fn of_wide(self, dividend: i128, divisor: i128) -> Option<(i128, i128)> {
        let quotient = dividend.checked_div(divisor)?;
        let remainder = dividend - quotient * divisor;
        let overshot = self == Division::Floor && remainder != 0 && (remainder ^ divisor) < 0;
        Some(if overshot { (quotient - 1, remainder + divisor) } else { (quotient, remainder) })
    }

    /// The quotient and remainder; `None` if the divisor is zero.
    pub fn of(self, dividend: RealRef<'_>, divisor: RealRef<'_>) -> Option<(Real, Real)> {
        if divisor.is_zero() {
            return None;
        }
        let by = divisor.integer();
        let (mut quotient, mut remainder) = (&*dividend.integer()).div_rem(&*by);
        if self.overshoots(&remainder, &by) {
            quotient -= IBig::ONE;
            remainder += &*by;
        }
        Some((combined(dividend, divisor, quotient), combined(dividend, divisor, remainder)))
    }

    /// The remainder alone, which saves making a long quotient.
    pub fn remainder(self, dividend: RealRef<'_>, divisor: RealRef<'_>) -> Option<Real> {
        if divisor.is_zero() {
            return None;
        }
        let by = divisor.integer();
        let mut remainder = &*dividend.integer() % &*by;
        if self.overshoots(&remainder, &by) {
            remainder += &*by;
        }
        Some(combined(dividend, divisor, remainder))
    }

    fn overshoots(self, truncated_remainder: &IBig, divisor: &IBig) -> bool {
        self == Division::Floor
            && !truncated_remainder.is_zero()
            && truncated_remainder.sign() != divisor.sign()
    }
}

/// A result that is exact only if both operands are.
fn combined(a: RealRef<'_>, b: RealRef<'_>, result: IBig) -> Real {
    a.infect(b.infect(result.into()))
}

fn gcd(a: &IBig, b: &IBig) -> IBig {
    if a.is_zero() && b.is_zero() { IBig::ZERO } else { a.gcd(b).into() }
}

impl RealRef<'_> {
    pub fn is_odd(self) -> bool {
        match self {
            Small(n) => n & 1 == 1,
            Float(x) => x % 2.0 != 0.0,
            _ => self.integer().trailing_zeros() == Some(0),
        }
    }

    pub fn gcd(self, other: RealRef<'_>) -> Real {
        if let (Small(a @ 1..), Small(b)) = (self, other) {
            return Real::Small((a as u64).gcd(b.unsigned_abs()) as i64);
        }
        combined(self, other, gcd(&self.integer(), &other.integer()))
    }

    pub fn lcm(self, other: RealRef<'_>) -> Real {
        let (a, b) = (self.integer(), other.integer());
        let multiple = if a.is_zero() { IBig::ZERO } else { &*a / gcd(&a, &b) * &*b };
        combined(self, other, multiple.unsigned_abs().into())
    }

    /// The largest root whose square is at most this number, and what is left over; `None` for a
    /// negative number.
    pub fn integer_sqrt(self) -> Option<(Real, Real)> {
        let (root, rest) = self.integer().as_ubig()?.sqrt_rem();
        Some((IBig::from(root).into(), IBig::from(rest).into()))
    }

    /// The floor of this number times two to the power `places`.
    pub fn shift(self, places: i64) -> Real {
        let distance = usize::try_from(places.unsigned_abs()).unwrap_or(usize::MAX);
        match self {
            Small(0) => Real::Small(0),
            _ if places >= 0 => (&*self.integer() << distance).into(),
            _ if distance >= self.bit_length() => Real::Small(-i64::from(self.is_negative())),
            _ => (&*self.integer() >> distance).into(),
        }
    }

    /// The number of bits in its two's complement, not counting the sign.
    pub fn bit_length(self) -> usize {
        self.measure_bits(|n| n.bit_len())
    }

    /// The number of bits in its two's complement that differ from the sign.
    pub fn bit_count(self) -> usize {
        self.measure_bits(|n| n.as_ubig().map_or(0, |n| n.count_ones()))
    }

    /// Whether bit `index` of its two's complement is one.
    pub fn bit(self, index: usize) -> bool {
        self.integer().bit(index)
    }

    fn measure_bits(self, measure: impl Fn(&IBig) -> usize) -> usize {
        let n = self.integer();
        if n.sign() == Sign::Negative { measure(&!&*n) } else { measure(&n) }
    }
}
