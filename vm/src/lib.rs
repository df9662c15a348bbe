//! The MicroLisp virtual machine.
// Much of what is noted for the native tier is read by nothing else.
#![cfg_attr(not(native), allow(dead_code, unused_imports))]

mod code;
mod embed;
mod fault;
mod frames;
mod interpreter;
mod lower;
mod machine;
mod memory;
mod native;
mod primitives;
mod runtime;

#[doc(hidden)]
pub use embed::inspect;
pub use embed::{
    Arguments, Budget, Builder, Bytevector, Error, ErrorKind, FromScheme, Handle, HostFunction,
    Interrupter, IntoScheme, Program, Result, Symbol, Vm, macro_vm,
};
pub use fault::Limit;
pub use frames::Frame;
pub use memory::Statistics;
use microlisp_bytecode::Signature;
pub use native::{NativeMode, NativeStatistics};
pub use primitives::io::Permission;

/// The primitives that this VM provides, for a compiler to know.
pub fn signatures() -> impl Iterator<Item = &'static Signature> {
    primitives::all().map(|primitive| &primitive.signature)
}
