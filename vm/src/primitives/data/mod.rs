//! Primitives on lists, text and vectors.

mod accessors;
mod bytevectors;
mod characters;
mod comparisons;
mod equivalence;
mod lists;
mod range;
mod strings;
mod symbols;
mod vectors;
mod walk;

pub use bytevectors::{bytevector_copy_into, copy_bytes, select_bytes};
pub use characters::fold_case;
pub use equivalence::{equal, eqv};
pub use range::range;
pub use strings::{decode, encode};
pub use walk::Walk;

use super::Primitive;

pub static TABLES: &[&[Primitive]] = &[
    equivalence::PRIMITIVES,
    lists::PRIMITIVES,
    accessors::PRIMITIVES,
    symbols::PRIMITIVES,
    characters::PRIMITIVES,
    strings::PRIMITIVES,
    comparisons::PRIMITIVES,
    vectors::PRIMITIVES,
    bytevectors::PRIMITIVES,
];
