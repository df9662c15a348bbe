//! Core programs as text.

use super::Program;

/// The program as Scheme-like text, for `--emit expanded`.
pub fn print(program: &Program<'_>) -> String {
    format!("{:#?}", program.body)
}
