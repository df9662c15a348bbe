//! The bytecode format, and the few types through which the compiler and the VM meet.
//!
//! An [`Image`] is a compiled program. [`encode`] and [`decode`] turn it into the bytes of a file
//! and back, [`Verified`] proves that it is safe to run, and [`disassemble`] lists it.

mod disassemble;
mod evaluator;
mod file;
mod image;
mod instruction;
mod macro_vm;
mod signature;
mod verify;

pub use disassemble::{disassemble, show_constant};
pub use evaluator::*;
pub use file::{DecodeError, FORMAT_VERSION, MAGIC, decode, encode, is_bytecode};
pub use image::*;
pub use instruction::*;
pub use macro_vm::*;
pub use signature::*;
pub use verify::{Verified, VerifyError};
