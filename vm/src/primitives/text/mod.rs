//! Primitives on characters, strings and symbols.

mod characters;
mod strings;
mod symbols;

pub use characters::{fold_case, simple_fold};
pub use strings::{decode, encode, reserve_bytes};

use super::Primitive;

pub static TABLES: &[&[Primitive]] =
    &[symbols::PRIMITIVES, characters::PRIMITIVES, strings::PRIMITIVES];
