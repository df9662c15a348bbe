//! A numeric vector of any type, bytevectors included.

use std::ops::Range;

use microlisp_datum::number::{ElementType, Number};

use super::tag::Tag;
use crate::fault::{Fault, Result};
use crate::memory::{Bytes, Heap, Numbers, Value};
use crate::primitives::data::{PIECE, pieces};
use crate::primitives::{Context, Operand};

const BYTES_PER_STEP: usize = 32;

#[derive(Clone, Copy)]
pub enum NumericVector {
    Bytes(Bytes),
    Numbers(Numbers),
}

impl Operand for NumericVector {
    const EXPECTED: &'static str = "a numeric vector";

    #[inline]
    fn from_value(value: Value) -> Option<NumericVector> {
        value
            .as_numbers()
            .map(NumericVector::Numbers)
            .or(value.as_bytes().map(NumericVector::Bytes))
    }
}

impl From<NumericVector> for Value {
    fn from(vector: NumericVector) -> Value {
        match vector {
            NumericVector::Bytes(bytes) => bytes.into(),
            NumericVector::Numbers(numbers) => numbers.into(),
        }
    }
}

impl NumericVector {
    pub fn zeros(vm: &Context, tag: Tag, length: usize) -> Result<NumericVector> {
        let vector = match tag {
            Tag::U8 => NumericVector::Bytes(vm.heap.make_bytes(length, 0)?),
            Tag::Of(element) => NumericVector::Numbers(vm.heap.make_numbers(element, length)?),
        };
        vm.meter.charge(length * tag.size() / BYTES_PER_STEP).map(|()| vector)
    }

    pub fn of(vm: &mut Context, tag: Tag, items: &[Value]) -> Result<NumericVector> {
        let vector = NumericVector::zeros(vm, tag, items.len())?;
        vm.meter.charge(items.len())?;
        for (index, &item) in items.iter().enumerate() {
            vector.set(&mut vm.heap, index, item)?;
        }
        Ok(vector)
    }

    /// What a vector among a program's constants stands for, if it starts with a type's mark.
    pub fn of_literal(
        vm: &mut Context,
        mut items: impl Iterator<Item = Value>,
    ) -> Result<Option<NumericVector>> {
        let mark = items.next().and_then(|first| first.as_symbol());
        let element = mark.and_then(|mark| ElementType::of_mark(vm.heap.name(mark)));
        element
            .map(|element| NumericVector::of(vm, element.into(), &Vec::from_iter(items)))
            .transpose()
    }

    #[inline]
    pub fn tagged(tag: Tag, value: Value) -> Option<NumericVector> {
        NumericVector::from_value(value).filter(|vector| vector.tag() == tag)
    }

    #[inline]
    pub fn check_tagged(tag: Tag, value: Value) -> Result<NumericVector> {
        NumericVector::tagged(tag, value).ok_or_else(|| {
            let article = if tag.name().starts_with(['s', 'f']) { "an" } else { "a" };
            Fault::wrong_type(&format!("{article} {}vector", tag.name()), value)
        })
    }

    #[inline]
    pub fn tag(self) -> Tag {
        match self {
            NumericVector::Bytes(_) => Tag::U8,
            NumericVector::Numbers(numbers) => Tag::Of(numbers.element()),
        }
    }

    #[inline]
    pub fn len(self) -> usize {
        match self {
            NumericVector::Bytes(bytes) => bytes.len(),
            NumericVector::Numbers(numbers) => numbers.len(),
        }
    }

    pub fn number(self, heap: &Heap, index: usize) -> Result<Number> {
        Ok(self.tag().decode(self.bytes(heap, self.only(index)?)))
    }

    pub fn set(self, heap: &mut Heap, index: usize, value: Value) -> Result<()> {
        let (element, encoded) = (self.only(index)?, self.tag().encode(heap, value)?);
        self.bytes_mut(heap, element).copy_from_slice(&encoded[..self.tag().size()]);
        Ok(())
    }

    /// Panics if the elements are out of range.
    pub fn fill(self, vm: &mut Context, elements: Range<usize>, value: Value) -> Result<()> {
        let (size, encoded) = (self.tag().size(), self.tag().encode(&vm.heap, value)?);
        vm.meter.charge(elements.len() * size / BYTES_PER_STEP)?;
        let bytes = self.bytes_mut(&mut vm.heap, elements);
        bytes.chunks_exact_mut(size).for_each(|element| element.copy_from_slice(&encoded[..size]));
        Ok(())
    }

    /// Copies elements of `source`, which may be this vector. Panics if they are out of range.
    pub fn copy_from(
        self,
        vm: &mut Context,
        at: usize,
        source: Value,
        elements: Range<usize>,
    ) -> Result<()> {
        let source = NumericVector::check_tagged(self.tag(), source)?;
        let mut held = Vec::with_capacity(elements.len().min(PIECE) * self.tag().size());
        for (from, to) in pieces(elements, at, self.len())? {
            held.clear();
            held.extend_from_slice(source.bytes(&vm.heap, from));
            vm.meter.charge(held.len() / BYTES_PER_STEP)?;
            self.bytes_mut(&mut vm.heap, to).copy_from_slice(&held);
        }
        Ok(())
    }

    fn only(self, index: usize) -> Result<Range<usize>> {
        let length = self.len();
        if index < length { Ok(index..index + 1) } else { Err(Fault::out_of_range(index, length)) }
    }

    fn bytes(self, heap: &Heap, elements: Range<usize>) -> &[u8] {
        let all = match self {
            NumericVector::Bytes(bytes) => bytes.as_slice(heap),
            NumericVector::Numbers(numbers) => numbers.as_slice(heap),
        };
        &all[elements.start * self.tag().size()..elements.end * self.tag().size()]
    }

    fn bytes_mut(self, heap: &mut Heap, elements: Range<usize>) -> &mut [u8] {
        let all = match self {
            NumericVector::Bytes(bytes) => bytes.as_mut_slice(heap),
            NumericVector::Numbers(numbers) => numbers.as_mut_slice(heap),
        };
        &mut all[elements.start * self.tag().size()..elements.end * self.tag().size()]
    }
}
