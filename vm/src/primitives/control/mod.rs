//! Primitives on procedures, errors and records: those that the compiler's output relies on.

mod calls;
mod condition_types;
mod conditions;
mod errors;
mod eval;
mod record_types;
mod records;
mod uncaught;
mod values;

pub use calls::Service;
pub use errors::as_raised;
pub use eval::Evaluation;
pub use records::new_record_type;
pub use uncaught::{describe, with_irritants};

use super::Primitive;

pub static TABLES: &[&[Primitive]] = &[
    calls::PRIMITIVES,
    conditions::PRIMITIVES,
    errors::PRIMITIVES,
    eval::PRIMITIVES,
    record_types::PRIMITIVES,
    records::PRIMITIVES,
    values::PRIMITIVES,
];
