//! Primitives on procedures, errors and records: those that the compiler's output relies on.

mod errors;
mod records;
mod values;

use super::Primitive;

pub static TABLES: &[&[Primitive]] = &[errors::PRIMITIVES, records::PRIMITIVES, values::PRIMITIVES];
