//! The MicroLisp virtual machine.

mod embed;
mod fault;
mod heap;
mod interpreter;
mod lower;
mod machine;
mod primitives;
mod value;

#[doc(hidden)]
pub use embed::inspect;
pub use embed::{
    Arguments, Budget, Builder, Bytevector, Error, ErrorKind, FromScheme, Handle, HostFunction,
    Interrupter, IntoScheme, Program, Result, Symbol, Vm,
};
pub use fault::Limit;
pub use heap::Statistics;
pub use machine::Frame;
use microlisp_bytecode::Signature;
pub use primitives::io::Permission;

/// The primitives that this VM provides, for a compiler to know.
pub fn signatures() -> impl Iterator<Item = &'static Signature> {
    primitives::all().map(|primitive| &primitive.signature)
}
