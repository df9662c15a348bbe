//! The procedures that are written in Rust.
//!
//! A primitive never collects and never calls back into Scheme, so it is plain safe Rust.

pub mod control;
pub mod data;
mod declare;
pub mod io;
pub mod number;
pub mod table;

pub(crate) use declare::primitives;
pub use declare::{Body, Operand, Outcome, Parameter, Primitive, signature};

pub fn all() -> impl Iterator<Item = &'static Primitive> {
    let groups = [control::TABLES, data::TABLES, io::TABLES, number::TABLES, table::TABLES];
    groups.into_iter().flatten().flat_map(|table| table.iter())
}

pub fn find(name: &str) -> Option<&'static Primitive> {
    all().find(|primitive| primitive.signature.name == name)
}
