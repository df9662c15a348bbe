//! Primitives on characters, strings and symbols; regular expressions; and formatting.

mod buffer;
mod case;
mod char_set;
mod characters;
mod format;
mod numerals;
mod parts;
mod pretty;
mod regexp;
mod strings;
mod symbols;
mod unicode;

pub use case::{fold_case, simple_fold};
pub use strings::{decode, encode, reserve_bytes};

use super::Primitive;

pub static TABLES: &[&[Primitive]] = &[
    symbols::PRIMITIVES,
    characters::PRIMITIVES,
    strings::PRIMITIVES,
    parts::PRIMITIVES,
    unicode::PRIMITIVES,
    char_set::PRIMITIVES,
    regexp::PRIMITIVES,
    format::PRIMITIVES,
    numerals::PRIMITIVES,
    pretty::PRIMITIVES,
];
