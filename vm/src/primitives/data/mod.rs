//! Primitives on lists, vectors and bytevectors, and the comparison of data.

mod accessors;
mod bytevectors;
mod comparisons;
mod ephemerons;
mod equivalence;
mod lists;
mod packed;
mod packed_lists;
mod range;
mod unicode_forms;
mod vectors;
mod walk;

pub use bytevectors::{bytevector_copy_into, copy_bytes, select_bytes};
pub use equivalence::{all_same, equal, eqv, is_compared_by_fields};
pub use lists::reserve_list;
pub use packed::TABLES as PACKED_TABLES;
pub use range::{PIECE, pieces, range};
pub use walk::Walk;

use super::Primitive;

pub static TABLES: &[&[Primitive]] = &[
    equivalence::PRIMITIVES,
    lists::PRIMITIVES,
    accessors::PRIMITIVES,
    comparisons::PRIMITIVES,
    vectors::PRIMITIVES,
    ephemerons::PRIMITIVES,
    bytevectors::PRIMITIVES,
    packed_lists::PRIMITIVES,
    unicode_forms::PRIMITIVES,
];
