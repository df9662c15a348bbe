//! The MicroLisp virtual machine.
#![allow(dead_code, unused_imports)]

mod fault;
mod heap;
mod interpreter;
mod lower;
mod machine;
mod primitives;
mod value;

use microlisp_bytecode::Signature;

/// The primitives that this VM provides, for a compiler to know.
pub fn signatures() -> impl Iterator<Item = &'static Signature> {
    primitives::all().map(|primitive| &primitive.signature)
}
