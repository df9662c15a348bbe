//! The numeric tower as plain Rust values.

mod parse;
mod print;

pub use dashu_int::IBig;
pub use dashu_ratio::RBig;
pub use parse::{MAX_EXACT_EXPONENT, ParseError, parse, try_parse};
pub use print::{write_float, write_plain_float};

/// A real number. `Big` never fits an `i64`, and `Ratio` is never whole.
#[derive(Clone, Debug, PartialEq)]
pub enum Real {
    Small(i64),
    Big(IBig),
    Ratio(RBig),
    Float(f64),
}

/// Any number. The imaginary part of a `Complex` is never an exact zero.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Real(Real),
    Complex(Box<(Real, Real)>),
}

impl From<IBig> for Real {
    fn from(n: IBig) -> Real {
        i64::try_from(&n).map_or(Real::Big(n), Real::Small)
    }
}

impl From<RBig> for Real {
    fn from(ratio: RBig) -> Real {
        if ratio.is_int() { ratio.into_parts().0.into() } else { Real::Ratio(ratio) }
    }
}

impl Real {
    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        match self {
            Real::Small(n) => *n as f64,
            Real::Big(n) => n.to_f64().value(),
            Real::Ratio(ratio) => ratio.to_f64().value(),
            Real::Float(x) => *x,
        }
    }
}

impl Number {
    /// The number with these real and imaginary parts.
    pub fn rectangular(re: Real, im: Real) -> Number {
        match (re, im) {
            (re, Real::Small(0)) => Number::Real(re),
            parts => Number::Complex(Box::new(parts)),
        }
    }
}
