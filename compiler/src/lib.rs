//! The MicroLisp compiler: source text in, a bytecode image out.

pub mod core;
pub mod diagnostic;
pub mod dialect;
mod driver;
pub mod emit;
pub mod expand;
pub mod name;
pub mod optimise;
pub mod reader;
pub mod resolve;
pub mod source;
pub mod syntax;

pub use diagnostic::{Diagnostic, Severity, Style};
pub use dialect::Dialect;
pub use driver::{
    BundledLibrary, Compilation, Compiler, Export, FileSystem, NoFiles, Options, Report, Session,
    Stage,
};
pub use source::{Encoding, SourceMap};

/// Runs one level of a recursive pass, on a fresh stack segment if this one is nearly full.
#[inline]
pub fn deep<R>(step: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, step)
}
