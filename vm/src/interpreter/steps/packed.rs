//! Fast paths on numbers that are packed in a bytevector or in a numeric vector.

use std::marker::PhantomData;

use super::data::store_index;
use super::{Function, Location, Mutator, require};
use crate::interpreter::cpu::Cpu;
use crate::memory::{Element, Heap, Value};

/// A number as it is stored. An index counts numbers of its size.
pub trait Scalar: Sized + 'static {
    const ELEMENT: Element;

    fn read(bytes: &[u8], index: usize, swapped: bool) -> Option<Self>;
    fn write(self, bytes: &mut [u8], index: usize, swapped: bool) -> Option<()>;
    fn to_value(self, cpu: &mut Cpu) -> Option<Value>;
    fn from_value(value: Value) -> Option<Self>;
}

macro_rules! scalars {
    (|$cpu:pat_param, $number:ident| $to_value:expr, |$value:ident| $from_value:expr; $($type:ty: $element:ident),*) => {$(
        impl Scalar for $type {
            const ELEMENT: Element = Element::$element;

            #[inline(always)]
            fn read(bytes: &[u8], index: usize, swapped: bool) -> Option<$type> {
                let bytes = *bytes.as_chunks().0.get(index)?;
                let is_big = swapped != cfg!(target_endian = "big");
                Some(if is_big { <$type>::from_be_bytes(bytes) } else { <$type>::from_le_bytes(bytes) })
            }

            #[inline(always)]
            fn write(self, bytes: &mut [u8], index: usize, swapped: bool) -> Option<()> {
                let is_big = swapped != cfg!(target_endian = "big");
                *bytes.as_chunks_mut().0.get_mut(index)? = if is_big { self.to_be_bytes() } else { self.to_le_bytes() };
                Some(())
            }

            #[inline(always)]
            fn to_value(self, $cpu: &mut Cpu) -> Option<Value> {
                let $number = self;
                $to_value
            }

            #[inline(always)]
            fn from_value($value: Value) -> Option<$type> {
                $from_value
            }
        }
    )*};
}

scalars! {
    |_, integer| Value::fixnum(i128::from(integer).try_into().ok()?),
    |value| i128::from(value.as_fixnum()?).try_into().ok();
    i8: S8, u16: U16, i16: S16, u32: U32, i32: S32, u64: U64, i64: S64
}

scalars! {
    |cpu, float| cpu.tag_float(float as _), |value| Some(value.as_float()? as _);
    f32: F32, f64: F64
}

/// What numbers are packed in, and how an index finds one.
pub trait Packing: 'static {
    /// Whether the byte order is not the machine's.
    const SWAPPED: bool = false;

    fn bytes<S: Scalar>(heap: &mut Heap, object: Value) -> Option<&mut [u8]>;

    /// The program's index, as one that counts numbers.
    fn index<S: Scalar>(index: usize) -> usize;
}

/// The index counts bytes, and is a multiple of the number's size.
pub struct InBytes<const SWAPPED: bool>;

impl<const SWAPPED: bool> Packing for InBytes<SWAPPED> {
    const SWAPPED: bool = SWAPPED;

    #[inline(always)]
    fn bytes<S: Scalar>(heap: &mut Heap, object: Value) -> Option<&mut [u8]> {
        Some(object.as_bytes()?.as_mut_slice(heap))
    }

    /// Rotating puts any other index out of range.
    #[inline(always)]
    fn index<S: Scalar>(index: usize) -> usize {
        index.rotate_right(size_of::<S>().ilog2())
    }
}

/// The index counts elements.
pub struct InNumbers;

impl Packing for InNumbers {
    #[inline(always)]
    fn bytes<S: Scalar>(heap: &mut Heap, object: Value) -> Option<&mut [u8]> {
        let numbers = object.as_numbers()?;
        require(numbers.element() == S::ELEMENT).map(|()| numbers.as_mut_slice(heap))
    }

    #[inline(always)]
    fn index<S: Scalar>(index: usize) -> usize {
        index
    }
}

/// Reads a number, or as a `Mutator` writes one.
pub struct Packed<P, S>(PhantomData<(P, S)>);

impl<P: Packing, S: Scalar> Function for Packed<P, S> {
    #[inline(always)]
    fn apply<R: Location>(cpu: &mut Cpu, object: Value, index: Value) -> Option<Value> {
        let index = P::index::<S>(index.as_index());
        S::read(P::bytes::<S>(cpu.heap(), object)?, index, P::SWAPPED)?.to_value(cpu)
    }
}

impl<P: Packing, S: Scalar> Mutator for Packed<P, S> {
    #[inline(always)]
    fn store<V: Location>(cpu: &mut Cpu, object: Value, value: Value) -> Option<()> {
        let index = P::index::<S>(store_index(cpu));
        S::from_value(value)?.write(P::bytes::<S>(cpu.heap(), object)?, index, P::SWAPPED)
    }
}

pub struct NumbersLength<S>(PhantomData<S>);

impl<S: Scalar> Function for NumbersLength<S> {
    #[inline(always)]
    fn apply<R: Location>(cpu: &mut Cpu, object: Value, _: Value) -> Option<Value> {
        Some(Value::count(InNumbers::bytes::<S>(cpu.heap(), object)?.len() / size_of::<S>()))
    }
}
