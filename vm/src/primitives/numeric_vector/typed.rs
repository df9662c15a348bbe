//! The primitives that each type has under a name of its own, so that they can have fast paths.

use microlisp_datum::number::Number;

use super::{NumericVector, Tag};
use crate::fault::Result;
use crate::memory::{Element, Value};
use crate::primitives::{Context, Primitive, primitives};

macro_rules! typed {
    ($($module:ident $name:literal = $tag:expr, $length:expr, $get:expr, $set:expr;)*) => {
        $(mod $module {
            use super::*;

            primitives! {
                #[doc = concat!(" `(", $name, "vector-length vector)`: the number of its elements.")]
                #[primitive(concat!($name, "vector-length"), Reads, intrinsic = $length)]
                fn length(_: &mut Context, vector: Value) -> Result<usize> {
                    Ok(NumericVector::check_tagged($tag, vector)?.len())
                }

                #[doc = concat!(" `(", $name, "vector-ref vector k)`: the element at index `k`.")]
                #[primitive(concat!($name, "vector-ref"), Reads, intrinsic = $get)]
                fn get(vm: &mut Context, vector: Value, index: usize) -> Result<Number> {
                    NumericVector::check_tagged($tag, vector)?.number(&vm.heap, index)
                }

                #[doc = concat!(" `(", $name, "vector-set! vector k z)`: changes the element at index `k`.")]
                #[primitive(concat!($name, "vector-set!"), Writes, intrinsic = $set)]
                fn set(vm: &mut Context, vector: Value, index: usize, value: Value) -> Result<()> {
                    NumericVector::check_tagged($tag, vector)?.set(&mut vm.heap, index, value)
                }

                #[doc = concat!(" `(", $name, "vector? obj)`: whether `obj` is a vector of this type.")]
                #[primitive(concat!($name, "vector?"), Total)]
                fn is_one(_: &mut Context, value: Value) -> bool {
                    NumericVector::tagged($tag, value).is_some()
                }
            }
        })*

        pub static TABLES: &[&[Primitive]] = &[super::PRIMITIVES, $($module::PRIMITIVES),*];
    };
    ($($module:ident $name:literal $element:ident),*) => {
        typed! {
            of_u8 "u8" = Tag::U8, BytesLength, BytesRef, BytesSet;
            $($module $name = Tag::Of(Element::$element),
                NumbersLength($element), NumbersRef($element), NumbersSet($element);)*
        }
    };
}

typed! {
    of_s8 "s8" S8, of_u16 "u16" U16, of_s16 "s16" S16, of_u32 "u32" U32, of_s32 "s32" S32,
    of_u64 "u64" U64, of_s64 "s64" S64, of_f32 "f32" F32, of_f64 "f64" F64,
    of_c64 "c64" C64, of_c128 "c128" C128
}
