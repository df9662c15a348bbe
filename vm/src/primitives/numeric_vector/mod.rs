//! Numeric vectors, for SRFIs 4 and 160: what the library needs for vectors of any type.

mod tag;
mod typed;
mod vector;

pub use tag::Tag;
pub use typed::TABLES;
pub use vector::NumericVector;

use microlisp_datum::number::ElementType;

use super::data::range;
use super::{Context, Operand, primitives};
use crate::fault::{Fault, Result};
use crate::memory::{Symbol, Value};

fn tag_named(vm: &Context, name: Symbol) -> Result<Tag> {
    let tag = ElementType::named(vm.heap.name(name)).map(Tag::from);
    tag.ok_or_else(|| Fault::wrong_type("a type of numeric vector", name.into()))
}

/// Reports any error in the name of `who`.
fn on_behalf_of<T>(
    vm: &mut Context,
    who: Symbol,
    work: impl FnOnce(&mut Context) -> Result<T>,
) -> Result<T> {
    work(vm).map_err(|fault| fault.named(vm.heap.name(who)))
}

primitives! {
    /// `(%numeric-element? tag obj)`: whether `obj` is an element of the type named `tag`.
    #[primitive("%numeric-element?", Reads)]
    fn is_element(vm: &mut Context, tag: Symbol, value: Value) -> Result<bool> {
        Ok(tag_named(vm, tag)?.includes(&vm.heap, value))
    }

    /// `(%make-numeric-vector who tag k)`: a new vector of `k` zeros.
    #[primitive("%make-numeric-vector", Reads)]
    fn make(vm: &mut Context, who: Symbol, tag: Symbol, length: Value) -> Result<Value> {
        on_behalf_of(vm, who, |vm| {
            Ok(NumericVector::zeros(vm, tag_named(vm, tag)?, usize::check(length)?)?.into())
        })
    }

    /// `(%check-numeric-vector who tag obj)`: an error unless `obj` is a vector of this type.
    #[primitive("%check-numeric-vector", Reads)]
    fn check(vm: &mut Context, who: Symbol, tag: Symbol, value: Value) -> Result<()> {
        on_behalf_of(vm, who, |vm| NumericVector::check_tagged(tag_named(vm, tag)?, value).map(drop))
    }

    /// `(%numeric-vector-set! who vector k z)`: changes the element at index `k`.
    #[primitive("%numeric-vector-set!", Writes)]
    fn set(vm: &mut Context, who: Symbol, vector: NumericVector, index: usize, value: Value) -> Result<()> {
        on_behalf_of(vm, who, |vm| vector.set(&mut vm.heap, index, value))
    }

    /// `(%numeric-vector-fill! who vector z [start [end]])`: makes those elements `z`.
    #[primitive("%numeric-vector-fill!", Writes)]
    fn fill(vm: &mut Context, who: Symbol, vector: NumericVector, value: Value, start: Option<usize>, end: Option<usize>) -> Result<()> {
        on_behalf_of(vm, who, |vm| vector.fill(vm, range(start, end, vector.len())?, value))
    }

    /// `(%numeric-vector-copy! who to at from [start [end]])`: copies elements between vectors of
    /// one type, which may overlap.
    #[primitive("%numeric-vector-copy!", Writes)]
    fn copy(vm: &mut Context, who: Symbol, to: NumericVector, at: Value, from: NumericVector, start: Option<usize>, end: Option<usize>) -> Result<()> {
        on_behalf_of(vm, who, |vm| {
            to.copy_from(vm, usize::check(at)?, from.into(), range(start, end, from.len())?)
        })
    }
}
