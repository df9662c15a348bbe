//! How numbers are kept in the heap. Each number has one representation: an integer that fits a
//! fixnum is never a bignum.

use microlisp_datum::number::{FloatComplex, IBig, Number, NumberRef, RBig, Real, RealRef};

use crate::fault::Result;
use crate::memory::{Heap, Native, Value};
use crate::primitives::Outcome;

struct ExactComplex(Box<(Real, Real)>);

impl Native for IBig {
    const NAME: &'static str = "integer";

    fn footprint(&self) -> usize {
        size_of_val(self.as_sign_words().1)
    }
}

impl Native for RBig {
    const NAME: &'static str = "rational";

    fn footprint(&self) -> usize {
        self.numerator().footprint() + self.denominator().as_ibig().footprint()
    }
}

impl Native for FloatComplex {
    const NAME: &'static str = "complex";

    fn footprint(&self) -> usize {
        0
    }
}

impl Native for ExactComplex {
    const NAME: &'static str = "complex";

    fn footprint(&self) -> usize {
        let digits = |part: &Real| match part {
            Real::Big(n) => n.footprint(),
            Real::Ratio(ratio) => ratio.footprint(),
            Real::Small(_) | Real::Float(_) => 0,
        };
        size_of::<(Real, Real)>() + digits(&self.0.0) + digits(&self.0.1)
    }
}

#[inline]
pub fn is_number(value: Value) -> bool {
    value.as_fixnum().is_some()
        || value.as_float().is_some()
        || value.is_native::<IBig>()
        || value.is_native::<RBig>()
        || value.is_native::<FloatComplex>()
        || value.is_native::<ExactComplex>()
}

#[inline]
pub fn view_real(heap: &Heap, value: Value) -> Option<RealRef<'_>> {
    (value.as_fixnum().map(RealRef::Small))
        .or_else(|| value.as_float().map(RealRef::Float))
        .or_else(|| value.as_native(heap).map(RealRef::Big))
        .or_else(|| value.as_native(heap).map(RealRef::Ratio))
}

/// The number that a value is, borrowed from the heap.
#[inline]
pub fn view(heap: &Heap, value: Value) -> Option<NumberRef<'_>> {
    if let Some(x) = view_real(heap, value) {
        return Some(x.into());
    }
    if let Some(&FloatComplex { re, im }) = value.as_native(heap) {
        return Some(NumberRef { re: RealRef::Float(re), im: RealRef::Float(im) });
    }
    let ExactComplex(parts) = value.as_native(heap)?;
    Some(NumberRef { re: parts.0.view(), im: parts.1.view() })
}

/// A copy of the number that a value is.
pub fn to_number(heap: &Heap, value: Value) -> Option<Number> {
    view(heap, value).map(Number::from)
}

#[inline]
pub fn from_integer(heap: &Heap, n: i64) -> Value {
    Value::fixnum(n).unwrap_or_else(|| heap.native(IBig::from(n)))
}

/// Both as integers of two words, as the products in hash functions and random generators are.
#[inline]
pub fn wide_integers(heap: &Heap, a: Value, b: Value) -> Option<(i128, i128)> {
    let wide = |value: Value| match value.as_fixnum() {
        Some(n) => Some(i128::from(n)),
        None => value.as_native::<IBig>(heap)?.try_into().ok(),
    };
    Some((wide(a)?, wide(b)?))
}

#[inline]
pub fn from_wide_integer(heap: &Heap, n: i128) -> Value {
    i64::try_from(n).ok().and_then(Value::fixnum).unwrap_or_else(|| heap.native(IBig::from(n)))
}

#[inline]
pub fn from_real(heap: &Heap, x: Real) -> Value {
    match x {
        Real::Small(n) => from_integer(heap, n),
        Real::Float(x) => heap.float(x),
        Real::Big(n) => heap.native(n),
        Real::Ratio(ratio) => heap.native(ratio),
    }
}

#[inline]
pub fn from_number(heap: &Heap, z: Number) -> Value {
    match z {
        Number::Real(x) => from_real(heap, x),
        Number::Complex(parts) => match *parts {
            (Real::Float(re), Real::Float(im)) => heap.native(FloatComplex { re, im }),
            _ => heap.native(ExactComplex(parts)),
        },
    }
}

/// `eqv?` on any two values. Floats are the same if their bits are.
#[inline]
pub fn eqv(heap: &Heap, a: Value, b: Value) -> bool {
    a == b || (is_number(a) && same_number(heap, a, b))
}

fn same_number(heap: &Heap, a: Value, b: Value) -> bool {
    let same = |x: RealRef<'_>, y: RealRef<'_>| match (x, y) {
        (RealRef::Float(x), RealRef::Float(y)) => x.to_bits() == y.to_bits(),
        (RealRef::Small(x), RealRef::Small(y)) => x == y,
        (RealRef::Big(x), RealRef::Big(y)) => x == y,
        (RealRef::Ratio(x), RealRef::Ratio(y)) => x == y,
        _ => false,
    };
    view(heap, a).zip(view(heap, b)).is_some_and(|(a, b)| same(a.re, b.re) && same(a.im, b.im))
}

impl Outcome for Real {
    #[inline]
    fn into_value(self, heap: &Heap) -> Result<Value> {
        Ok(from_real(heap, self))
    }
}

impl Outcome for Number {
    #[inline]
    fn into_value(self, heap: &Heap) -> Result<Value> {
        Ok(from_number(heap, self))
    }
}
