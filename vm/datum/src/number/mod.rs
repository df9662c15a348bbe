//! The numeric tower as plain Rust values.
//!
//! [`Real`] and [`Number`] own their digits and are what operations return. [`RealRef`] and
//! [`NumberRef`] borrow them and are what operations take, so the VM computes on bignums where
//! they lie in its heap. Nothing here limits the size of a result: ask [`Cost`] first.

mod complex;
mod cost;
mod element;
mod elementary;
mod extreme;
mod float_complex;
mod integer;
mod parse;
mod print;
mod real;

pub use cost::Cost;
pub use dashu_int::IBig;
pub use dashu_ratio::RBig;
pub use element::ElementType;
pub use float_complex::FloatComplex;
pub use integer::Division;
pub use parse::{MAX_EXACT_EXPONENT, ParseError, parse, try_parse};
pub use print::{write_float, write_plain_float};
pub use real::Rounding;

/// A real number. `Big` never fits an `i64`, and `Ratio` is never whole.
#[derive(Clone, Debug, PartialEq)]
pub enum Real {
    Small(i64),
    Big(IBig),
    Ratio(RBig),
    Float(f64),
}

/// Any number. The parts of a `Complex` are both exact or both inexact, and its imaginary part is
/// never an exact zero.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Real(Real),
    Complex(Box<(Real, Real)>),
}

/// A borrowed real. Unlike in [`Real`], a `Big` may fit an `i64`, but it is never -1, 0 or 1.
///
/// `==` and `<` compare mathematical values exactly, whatever the representations.
#[derive(Clone, Copy, Debug)]
pub enum RealRef<'a> {
    Small(i64),
    Big(&'a IBig),
    Ratio(&'a RBig),
    Float(f64),
}

/// A borrowed number. A real one has an exact zero for `im`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NumberRef<'a> {
    pub re: RealRef<'a>,
    pub im: RealRef<'a>,
}

impl Real {
    #[inline]
    pub fn view(&self) -> RealRef<'_> {
        match self {
            Real::Small(n) => RealRef::Small(*n),
            Real::Big(n) => RealRef::Big(n),
            Real::Ratio(ratio) => RealRef::Ratio(ratio),
            Real::Float(x) => RealRef::Float(*x),
        }
    }

    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        self.view().to_f64()
    }
}

impl Number {
    /// The number with these real and imaginary parts.
    pub fn rectangular(re: Real, im: Real) -> Number {
        match (re, im) {
            (re, Real::Small(0)) => Number::Real(re),
            (re @ Real::Float(_), im) | (re, im @ Real::Float(_)) => {
                FloatComplex { re: re.to_f64(), im: im.to_f64() }.into()
            }
            parts => Number::Complex(Box::new(parts)),
        }
    }

    #[inline]
    pub fn view(&self) -> NumberRef<'_> {
        match self {
            Number::Real(x) => x.view().into(),
            Number::Complex(parts) => NumberRef { re: parts.0.view(), im: parts.1.view() },
        }
    }
}

impl From<IBig> for Real {
    #[inline]
    fn from(n: IBig) -> Real {
        i64::try_from(&n).map_or(Real::Big(n), Real::Small)
    }
}

impl From<RBig> for Real {
    fn from(ratio: RBig) -> Real {
        if ratio.is_int() { ratio.into_parts().0.into() } else { Real::Ratio(ratio) }
    }
}

impl From<RealRef<'_>> for Real {
    fn from(x: RealRef<'_>) -> Real {
        match x {
            RealRef::Small(n) => Real::Small(n),
            RealRef::Big(n) => n.clone().into(),
            RealRef::Ratio(ratio) => Real::Ratio(ratio.clone()),
            RealRef::Float(x) => Real::Float(x),
        }
    }
}

impl From<Real> for Number {
    fn from(x: Real) -> Number {
        Number::Real(x)
    }
}

impl From<f64> for Number {
    fn from(x: f64) -> Number {
        Number::Real(Real::Float(x))
    }
}

impl From<FloatComplex> for Number {
    fn from(z: FloatComplex) -> Number {
        Number::Complex(Box::new((Real::Float(z.re), Real::Float(z.im))))
    }
}

impl From<NumberRef<'_>> for Number {
    fn from(z: NumberRef<'_>) -> Number {
        Number::rectangular(z.re.into(), z.im.into())
    }
}

impl<'a> From<RealRef<'a>> for NumberRef<'a> {
    #[inline]
    fn from(re: RealRef<'a>) -> NumberRef<'a> {
        NumberRef { re, im: RealRef::Small(0) }
    }
}
