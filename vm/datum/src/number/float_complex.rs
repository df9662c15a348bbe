//! Inexact complex numbers. On a branch cut, the sign of a zero chooses the side.

use std::f64::consts::FRAC_PI_2;
use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FloatComplex {
    pub re: f64,
    pub im: f64,
}

const fn complex(re: f64, im: f64) -> FloatComplex {
    FloatComplex { re, im }
}

impl FloatComplex {
    fn polar(magnitude: f64, angle: f64) -> Self {
        complex(magnitude * angle.cos(), magnitude * angle.sin())
    }

    pub(super) fn magnitude(self) -> f64 {
        self.re.hypot(self.im)
    }

    pub(super) fn exp(self) -> Self {
        if self.im == 0.0 {
            return complex(self.re.exp(), self.im);
        }
        Self::polar(self.re.exp(), self.im)
    }

    pub(super) fn sqrt(self) -> Self {
        let Self { re, im } = self;
        if im.is_infinite() {
            return complex(f64::INFINITY, im);
        }
        // Scaling by a power of four keeps the sum in range and costs no accuracy.
        let scale = if re.abs().max(im.abs()) > 1.0 { 0.25 } else { 16.0 };
        let (x, y) = (re.abs() * scale, im * scale);
        let larger = ((x + x.hypot(y)) / (2.0 * scale)).sqrt();
        let smaller = if larger == 0.0 { 0.0 } else { im.abs() / (2.0 * larger) };
        let (re, size) = if re < 0.0 { (smaller, larger) } else { (larger, smaller) };
        complex(re, size.copysign(im))
    }

    pub(super) fn sin(self) -> Self {
        complex(self.re.sin() * self.im.cosh(), self.re.cos() * self.im.sinh())
    }

    pub(super) fn cos(self) -> Self {
        complex(self.re.cos() * self.im.cosh(), -self.re.sin() * self.im.sinh())
    }

    /// By the addition formula, whose terms stay finite where the sine and cosine overflow.
    pub(super) fn tan(self) -> Self {
        let (t, h) = (self.re.tan(), self.im.tanh());
        let divisor = 1.0 + (t * h).powi(2);
        complex(t / self.im.cosh().powi(2) / divisor, h * (1.0 + t * t) / divisor)
    }

    /// The roots of `1 - z` and `1 + z`. Formulas in these lose nothing to cancellation.
    fn roots_about_one(self) -> (Self, Self) {
        (complex(1.0 - self.re, -self.im).sqrt(), complex(1.0 + self.re, self.im).sqrt())
    }

    pub(super) fn asin(self) -> Self {
        let (a, b) = self.roots_about_one();
        complex(self.re.atan2(a.re * b.re - a.im * b.im), (a.re * b.im - a.im * b.re).asinh())
    }

    pub(super) fn acos(self) -> Self {
        let (a, b) = self.roots_about_one();
        complex(2.0 * a.re.atan2(b.re), (b.re * a.im - b.im * a.re).asinh())
    }

    pub(super) fn atan(self) -> Self {
        let (x, y) = (self.re, self.im.abs());
        if (x * x + y * y).is_infinite() {
            return complex(FRAC_PI_2.copysign(x), (complex(-1.0, 0.0) / self).im);
        }
        let re = (2.0 * x).atan2((1.0 - y) * (1.0 + y) - x * x) / 2.0;
        let im = (4.0 * y / (x * x + (1.0 - y).powi(2))).ln_1p() / 4.0;
        complex(re, im.copysign(self.im))
    }
}

impl Add for FloatComplex {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        complex(self.re + other.re, self.im + other.im)
    }
}

impl Sub for FloatComplex {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        complex(self.re - other.re, self.im - other.im)
    }
}

impl Mul for FloatComplex {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        complex(self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re)
    }
}

impl Div for FloatComplex {
    type Output = Self;

    /// Divides through by the larger part of the divisor, as its square might overflow.
    fn div(self, divisor: Self) -> Self {
        let (Self { re: a, im: b }, Self { re: c, im: d }) = (self, divisor);
        if d == 0.0 {
            complex(a / c, b / c)
        } else if c.abs() >= d.abs() {
            let (slope, size) = (d / c, c + d * (d / c));
            complex((a + b * slope) / size, (b - a * slope) / size)
        } else {
            let (slope, size) = (c / d, d + c * (c / d));
            complex((a * slope + b) / size, (b * slope - a) / size)
        }
    }
}
