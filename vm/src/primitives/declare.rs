//! How a primitive is declared: once, as a Rust function, whose parameters give its arity and the
//! checks on its operands, and whose doc comment is its entry in the reference.

use microlisp_bytecode::Signature;

use crate::fault::{Fault, Result};
use crate::memory::{
    Bytes, Closure, Condition, Ephemeron, Heap, Numbers, Pair, Record, RecordType, Str, Symbol,
    Table, Value, Vector,
};
use crate::primitives::Context;
use crate::primitives::marks::Marks;

/// Called with a number of operands that the signature accepts.
pub type Body = fn(&mut Context, &[Value]) -> Result<Value>;

pub struct Primitive {
    pub signature: Signature,
    pub marks: Marks,
    pub body: Body,
}

impl Primitive {
    /// The name in messages: that of the procedure or operator that the user wrote. Both `%name`
    /// and `%qualifier:name` are shown as `name`.
    pub fn shown_name(&self) -> &'static str {
        let name = self.signature.name;
        self.marks.shown.unwrap_or_else(|| match name.strip_prefix('%') {
            Some(private) => private.split_once(':').map_or(private, |(_, name)| name),
            None => name,
        })
    }
}

/// Declares functions, and a table `PRIMITIVES` of them.
///
/// After the context come the parameters: each an `Operand`, then any `Option`s of one, then
/// perhaps a `&[Value]` for the rest. The result is any `Outcome`. After the name and the effect
/// come any `Marks`.
macro_rules! primitives {
    ($(
        $(#[doc = $doc:expr])*
        #[primitive($name:expr, $effect:ident $(, $mark:ident = $marked:expr)*)]
        $visibility:vis fn $function:ident(
            $context:tt: $context_type:ty $(, $parameter:ident: $type:ty)* $(,)?
        ) $(-> $result:ty)? $body:block
    )*) => {
        $(
            $(#[doc = $doc])*
            #[inline]
            $visibility fn $function(
                $context: $context_type $(, $parameter: $type)*
            ) $(-> $result)? $body
        )*

        pub static PRIMITIVES: &[$crate::primitives::Primitive] = &[$(
            $crate::primitives::Primitive {
                signature: $crate::primitives::signature(
                    $name,
                    microlisp_bytecode::Effect::$effect,
                    concat!($($doc, "\n"),*),
                    &[$(<$type as $crate::primitives::Parameter>::SHAPE),*],
                ),
                marks: {
                    #[allow(unused_imports)]
                    use $crate::primitives::marks::vocabulary::*;
                    $crate::primitives::marks::Marks::NONE $(.$mark($marked))*
                },
                body: |context, _operands| {
                    let mut _position = 0..;
                    $(let $parameter = <$type as $crate::primitives::Parameter>::take(
                        _operands,
                        _position.next().unwrap_or_default(),
                    )?;)*
                    let outcome = $function(context $(, $parameter)*);
                    $crate::primitives::Outcome::into_value(outcome, &context.heap)
                },
            },
        )*];
    };
}
pub(crate) use primitives;

pub enum Shape {
    Required,
    Optional,
    Rest,
}

pub const fn signature(
    name: &'static str,
    effect: microlisp_bytecode::Effect,
    doc: &'static str,
    mut parameters: &[Shape],
) -> Signature {
    let (mut min_operands, mut max_operands) = (0, Some(parameters.len() as u32));
    while let [first, others @ ..] = parameters {
        match first {
            Shape::Required => min_operands += 1,
            Shape::Optional => {}
            Shape::Rest => max_operands = None,
        }
        parameters = others;
    }
    Signature { name, min_operands, max_operands, effect, doc }
}

/// A type that one operand can be checked for.
pub trait Operand: Sized {
    /// With its article, for messages: "a pair".
    const EXPECTED: &'static str;

    fn from_value(value: Value) -> Option<Self>;

    #[inline(always)]
    fn check(value: Value) -> Result<Self> {
        Self::from_value(value).ok_or_else(|| Fault::wrong_type(Self::EXPECTED, value))
    }
}

pub trait Parameter<'a>: Sized {
    const SHAPE: Shape;

    fn take(operands: &'a [Value], position: usize) -> Result<Self>;
}

impl<T: Operand> Parameter<'_> for T {
    const SHAPE: Shape = Shape::Required;

    #[inline(always)]
    fn take(operands: &[Value], position: usize) -> Result<T> {
        T::check(operands[position])
    }
}

impl<T: Operand> Parameter<'_> for Option<T> {
    const SHAPE: Shape = Shape::Optional;

    #[inline(always)]
    fn take(operands: &[Value], position: usize) -> Result<Option<T>> {
        operands.get(position).map(|&value| T::check(value)).transpose()
    }
}

impl<'a> Parameter<'a> for &'a [Value] {
    const SHAPE: Shape = Shape::Rest;

    #[inline(always)]
    fn take(operands: &'a [Value], position: usize) -> Result<&'a [Value]> {
        Ok(operands.get(position..).unwrap_or_default())
    }
}

macro_rules! operands {
    ($($type:ty, $expected:literal, $convert:expr;)*) => {$(
        impl Operand for $type {
            const EXPECTED: &'static str = $expected;

            #[inline(always)]
            fn from_value(value: Value) -> Option<$type> {
                $convert(value)
            }
        }
    )*};
}

operands! {
    Value, "a value", Some;
    bool, "a boolean", Value::as_boolean;
    char, "a character", Value::as_char;
    u8, "an exact integer from 0 to 255", |value: Value| value.as_fixnum()?.try_into().ok();
    usize, "an index or a count (an exact integer from 0 to 2^60)", |value: Value| value.as_fixnum()?.try_into().ok();
    Symbol, "a symbol", Value::as_symbol;
    Pair, "a pair", Value::as_pair;
    Vector, "a vector", Value::as_vector;
    Str, "a string", Value::as_string;
    Bytes, "a bytevector", Value::as_bytes;
    Numbers, "a numeric vector", Value::as_numbers;
    Closure, "a procedure", Value::as_closure;
    Record, "a record", Value::as_record;
    RecordType, "a record type", Value::as_record_type;
    Condition, "an error object", Value::as_condition;
    Ephemeron, "an ephemeron", Value::as_ephemeron;
    Table, "a hash table", Value::as_table;
}

/// A type that a primitive can return.
pub trait Outcome {
    fn into_value(self, heap: &Heap) -> Result<Value>;
}

impl<T: Outcome, E: Into<Fault>> Outcome for std::result::Result<T, E> {
    #[inline(always)]
    fn into_value(self, heap: &Heap) -> Result<Value> {
        self.map_err(Into::into)?.into_value(heap)
    }
}

/// `None` is `#f`.
impl<T: Outcome> Outcome for Option<T> {
    #[inline(always)]
    fn into_value(self, heap: &Heap) -> Result<Value> {
        self.map_or(Ok(Value::FALSE), |outcome| outcome.into_value(heap))
    }
}

macro_rules! outcomes {
    ($($($type:ty),+ => $convert:expr;)*) => {$($(
        impl Outcome for $type {
            #[inline(always)]
            fn into_value(self, heap: &Heap) -> Result<Value> {
                let convert: fn($type, &Heap) -> Value = $convert;
                Ok(convert(self, heap))
            }
        }
    )+)*};
}

outcomes! {
    Value => |value, _| value;
    () => |(), _| Value::UNSPECIFIED;
    bool => |truth, _| Value::boolean(truth);
    char => |character, _| Value::char(character);
    u8 => |byte, _| Value::small(byte.into());
    usize => |count, _| Value::count(count);
    f64 => |float, heap| heap.float(float);
    String => |text, heap| heap.string(&text);
    Symbol, RecordType, Pair, Vector, Str, Bytes, Numbers, Table => |handle, _| handle.into();
}
