//! Primitives on numbers.
//!
//! Each tries fixnums and floats first, without allocating. Anything else is borrowed from the
//! heap, paid for with [`afford`], and handed to the tower in `microlisp_datum::number`.

mod arithmetic;
mod bitwise;
mod convert;
mod division;
mod elementary;
mod float;
mod operand;
mod predicates;
mod random;
mod stored;

pub use operand::afford;
pub use stored::{eqv, from_number, is_number, to_number, view};

use super::Primitive;

pub static TABLES: &[&[Primitive]] = &[
    arithmetic::PRIMITIVES,
    predicates::PRIMITIVES,
    division::PRIMITIVES,
    convert::PRIMITIVES,
    elementary::PRIMITIVES,
    bitwise::PRIMITIVES,
    float::PRIMITIVES,
    random::PRIMITIVES,
];
