//! Primitives on numbers.
//!
//! Each tries fixnums and floats first, without allocating. Anything else is borrowed from the
//! heap, paid for with [`afford`], and handed to the tower in `microlisp_datum::number`.

mod arithmetic;
mod bitwise;
mod convert;
mod division;
mod elementary;
mod euclidean;
mod fixnum;
mod fixnum_bits;
mod float;
mod flonum;
mod flonum_functions;
mod operand;
mod predicates;
mod random;
mod stored;

pub use operand::{afford, afford_copying, exact_integer, real};
pub use stored::{eqv, from_number, from_real, from_wide_integer, is_number, to_number, view};

use super::Primitive;

pub static TABLES: &[&[Primitive]] = &[
    arithmetic::PRIMITIVES,
    predicates::PRIMITIVES,
    division::PRIMITIVES,
    convert::PRIMITIVES,
    elementary::PRIMITIVES,
    bitwise::PRIMITIVES,
    euclidean::PRIMITIVES,
    fixnum::PRIMITIVES,
    fixnum_bits::PRIMITIVES,
    flonum::PRIMITIVES,
    flonum_functions::PRIMITIVES,
    float::PRIMITIVES,
    random::PRIMITIVES,
];
