//! Primitives on procedures, errors and records: those that the compiler's output relies on.

mod calls;
mod errors;
mod eval;
mod records;
mod values;

pub use calls::Service;
pub use eval::Evaluation;
pub use records::new_record_type;

use super::Primitive;

pub static TABLES: &[&[Primitive]] = &[
    calls::PRIMITIVES,
    errors::PRIMITIVES,
    eval::PRIMITIVES,
    records::PRIMITIVES,
    values::PRIMITIVES,
];
