//! Primitives on numbers.

use super::Primitive;

pub static TABLES: &[&[Primitive]] = &[];

#[derive(Default)]
pub struct Random {}
