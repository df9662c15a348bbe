//! The commands `mlc` and `mlvm`: terminals, files and exit statuses around the compiler and the VM.
//!
//! To run Lisp inside a Rust program, use the crates `microlisp-vm` and `microlisp-compiler`.

mod backtrace;
mod blocking;
mod completion;
mod console;
mod failure;
mod files;
mod limits;
mod manual;
mod memory;
pub mod mlc;
pub mod mlvm;
mod native;
mod output;
mod quote;
mod repl;
mod source;
mod standalone;
mod stop;
mod tools;
