//! The bytecode format, and the few types through which the compiler and the VM meet.

mod evaluator;
mod image;
mod instruction;
mod signature;

pub use evaluator::*;
pub use image::*;
pub use instruction::*;
pub use signature::*;
