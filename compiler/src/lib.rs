//! The MicroLisp compiler: source text in, a bytecode image out.
//!
//! A [`Compiler`] compiles whole programs, and a [`Session`] serves `eval` and a REPL. Neither
//! depends on a VM or does any I/O: the host supplies the primitives and a [`FileSystem`].
//!
//! ```
//! use microlisp_compiler::{Compiler, NoFiles, Options, Style};
//! use std::{path::Path, sync::Arc};
//!
//! let compiler = Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), Options::default());
//!
//! let good = compiler.compile(Path::new("good.scm"), b"(display (* 6 7))");
//! assert!(good.image.is_some());
//!
//! let bad = compiler.compile(Path::new("bad.scm"), b"(if)");
//! assert!(bad.report.render(Style::Short).starts_with("bad.scm:1:1: error[SX01]"));
//! ```
//!
//! The modules follow the pipeline, which `driver/pipeline.rs` spells out:
//! `source`, `reader`, `dialect`, `expand`, `core`, `optimise`, `resolve`, `emit`.

mod advice;
mod core;
mod diagnostic;
mod dialect;
mod driver;
mod emit;
mod expand;
mod loader;
mod name;
mod optimise;
mod reader;
mod render;
mod resolve;
mod source;
mod span;
mod syntax;
mod system;

pub use advice::meant_call;
pub use diagnostic::{
    Diagnostic, Explanation, Label, Severity, did_you_mean, explain, explanations,
};
pub use dialect::{DIALECTS, Dialect};
pub use driver::{BundledLibrary, Compilation, Compiler, Export, Options, Report, Session, Stage};
pub use loader::{FileSystem, NoFiles};
pub use reader::{MAX_DEPTH, Notation, is_complete};
pub use render::{Style, escape_controls};
pub use source::{Encoding, File, SourceMap, Span};

/// Runs one level of a recursive pass, on a fresh stack segment if this one is nearly full.
#[inline]
fn deep<R>(step: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, step)
}
