//! Primitives on lists, text, vectors and ports.

use super::Primitive;
use crate::fault::Result;
use crate::machine::Machine;
use crate::value::Value;

pub static TABLES: &[&[Primitive]] = &[];

/// What a program can see of its surroundings: standard ports, arguments and permissions.
#[derive(Default)]
pub struct World {
    pub may_use_files: bool,
}

/// The value as `write` (or else `display`) shows it, cut to about `width` characters.
pub fn abbreviate(_: &Machine, value: Value, _write: bool, _width: usize) -> String {
    format!("{value:?}")
}

/// Writes out what the program has printed.
pub fn flush_output(_: &mut Machine) -> Result<()> {
    Ok(())
}
