//! Vectors.

use super::lists::reserve_list;
use super::range::{pieces, range};
use super::walk::Walk;
use crate::fault::{Fault, Result};
use crate::memory::{Fields, Value, Vector};
use crate::primitives::text::reserve_bytes;
use crate::primitives::{Context, Operand, primitives};

fn select(
    vm: &Context,
    vector: Vector,
    start: Option<usize>,
    end: Option<usize>,
) -> Result<&[Value]> {
    Ok(&vector.items(&vm.heap)[range(start, end, vector.len())?])
}

primitives! {
    /// `(vector? obj)`: whether `obj` is a vector.
    #[primitive("vector?", Total, intrinsic = IsVector)]
    fn is_vector(_: &mut Context, value: Value) -> bool {
        value.as_vector().is_some()
    }

    /// `(make-vector k [fill])`: a new vector of `k` elements, each of them `fill` or 0.
    #[primitive("make-vector", Reads)]
    fn make_vector(vm: &mut Context, length: usize, fill: Option<Value>) -> Result<Vector> {
        reserve_bytes(vm, length.saturating_mul(size_of::<Value>()))?;
        Ok(vm.heap.make_vector(length, fill.unwrap_or(Value::ZERO))?)
    }

    /// `(vector obj ...)`: a new vector of its operands.
    #[primitive("vector", Total, intrinsic = MakeVector)]
    fn vector(vm: &mut Context, items: &[Value]) -> Value {
        vm.heap.vector(items)
    }

    /// `(vector-length vector)`: the number of its elements.
    #[primitive("vector-length", Reads, intrinsic = VectorLength)]
    fn vector_length(_: &mut Context, vector: Vector) -> usize {
        vector.len()
    }

    /// `(vector-ref vector k)`: the element at index `k`.
    #[primitive("vector-ref", Reads, intrinsic = VectorRef)]
    fn vector_ref(_: &mut Context, vector: Vector, index: usize) -> Result<Value> {
        vector.get(index).ok_or_else(|| Fault::out_of_range(index, vector.len()))
    }

    /// `(vector-set! vector k obj)`: changes the element at index `k`.
    #[primitive("vector-set!", Writes, intrinsic = VectorSet)]
    fn vector_set(vm: &mut Context, vector: Vector, index: usize, value: Value) -> Result<()> {
        vector_ref(vm, vector, index).map(|_| vector.set(&mut vm.heap, index, value))
    }

    /// `(vector->list vector [start [end]])`: a list of its elements.
    #[primitive("vector->list", Reads)]
    fn vector_to_list(vm: &mut Context, vector: Vector, start: Option<usize>, end: Option<usize>) -> Result<Value> {
        let items = select(vm, vector, start, end)?;
        reserve_list(vm, items.len())?;
        Ok(vm.heap.list(items))
    }

    /// `(list->vector list)`: a new vector of its elements.
    #[primitive("list->vector", Reads)]
    fn list_to_vector(vm: &mut Context, list: Value) -> Result<Vector> {
        let vector = vm.heap.make_vector(Walk::new(vm, list).finish()?, Value::ZERO)?;
        let pairs = std::iter::successors(list.as_pair(), |pair| pair.cdr().as_pair());
        pairs.enumerate().for_each(|(index, pair)| vector.set(&mut vm.heap, index, pair.car()));
        Ok(vector)
    }

    /// `(vector-copy vector [start [end]])`: a new vector with the same elements.
    #[primitive("vector-copy", Reads)]
    fn vector_copy(vm: &mut Context, vector: Vector, start: Option<usize>, end: Option<usize>) -> Result<Value> {
        let items = select(vm, vector, start, end)?;
        reserve_bytes(vm, size_of_val(items))?;
        Ok(vm.heap.vector(items))
    }

    /// `(vector-copy! to at from [start [end]])`: copies elements of `from` into `to`, from index
    /// `at` on. The two may overlap.
    #[primitive("vector-copy!", Writes)]
    fn vector_copy_into(vm: &mut Context, to: Vector, at: usize, from: Vector, start: Option<usize>, end: Option<usize>) -> Result<()> {
        for (source, destination) in pieces(range(start, end, from.len())?, at, to.len())? {
            vm.meter.charge(source.len() / 4)?;
            let backwards = destination.start > source.start;
            let moves = source.zip(destination);
            let copy = |(source, index)| {
                let item = from.items(&vm.heap)[source];
                to.set(&mut vm.heap, index, item)
            };
            if backwards { moves.rev().for_each(copy) } else { moves.for_each(copy) }
        }
        Ok(())
    }

    /// `(vector-append vector ...)`: a new vector of all their elements in order.
    #[primitive("vector-append", Reads)]
    fn vector_append(vm: &mut Context, vectors: &[Value]) -> Result<Vector> {
        let add = |sum: usize, &part| Vector::check(part).map(|part| sum.saturating_add(part.len()));
        let whole = make_vector(vm, vectors.iter().try_fold(0, add)?, None)?;
        let mut at = 0;
        for part in vectors.iter().filter_map(|part| part.as_vector()) {
            vector_copy_into(vm, whole, at, part, None, None)?;
            at += part.len();
        }
        Ok(whole)
    }

    /// `(vector-fill! vector obj [start [end]])`: stores `obj` at each index.
    #[primitive("vector-fill!", Writes)]
    fn vector_fill(vm: &mut Context, vector: Vector, fill: Value, start: Option<usize>, end: Option<usize>) -> Result<()> {
        let range = range(start, end, vector.len())?;
        vm.meter.charge(range.len() / 4)?;
        range.for_each(|index| vector.set(&mut vm.heap, index, fill));
        Ok(())
    }
}
