//! Primitives on lists, vectors and bytevectors, and the comparison of data.

mod accessors;
mod bytevectors;
mod comparisons;
mod equivalence;
mod lists;
mod range;
mod vectors;
mod walk;

pub use bytevectors::{bytevector_copy_into, copy_bytes, select_bytes};
pub use equivalence::{all_same, equal, eqv};
pub use lists::reserve_list;
pub use range::{PIECE, pieces, range};
pub use walk::Walk;

use super::Primitive;

pub static TABLES: &[&[Primitive]] = &[
    equivalence::PRIMITIVES,
    lists::PRIMITIVES,
    accessors::PRIMITIVES,
    comparisons::PRIMITIVES,
    vectors::PRIMITIVES,
    bytevectors::PRIMITIVES,
];
