//! The numeric tower as plain Rust values.

pub use dashu_int::IBig;
pub use dashu_ratio::RBig;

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
