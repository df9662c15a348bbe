//! The procedures that are written in Rust.
//!
//! A primitive is given only a `Context`, through which it can neither collect, nor touch the stack,
//! nor call back into Scheme. So it is plain safe Rust.

mod context;
pub mod control;
pub mod data;
mod declare;
pub mod io;
pub mod marks;
mod meter;
pub mod number;
pub mod numeric_vector;
pub mod table;
pub mod text;

pub use context::{Context, register};
pub(crate) use declare::primitives;
pub use declare::{Body, Operand, Outcome, Parameter, Primitive, signature};
pub use marks::{Domain, Intrinsic};
pub use meter::Meter;

pub fn all() -> impl Iterator<Item = &'static Primitive> {
    let groups = [
        control::TABLES,
        data::TABLES,
        data::PACKED_TABLES,
        io::TABLES,
        number::TABLES,
        numeric_vector::TABLES,
        table::TABLES,
        text::TABLES,
    ];
    groups.into_iter().flatten().flat_map(|table| table.iter())
}

pub fn find(name: &str) -> Option<&'static Primitive> {
    all().find(|primitive| primitive.signature.name == name)
}
