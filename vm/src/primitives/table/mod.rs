//! Hash tables.

use super::Primitive;

pub static TABLES: &[&[Primitive]] = &[];
