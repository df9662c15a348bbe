//! Rust values as Scheme values, and back. Both ways copy, except for handles and host objects.

use std::any::{Any, type_name};
use std::fmt::Display;
use std::sync::Arc;

use microlisp_datum::number::{IBig, Number, Real, RealRef};

use super::handle::{Handle, Handles};
use super::shield::Shield;
use crate::fault::{Cause, Fault, Limit, Result};
use crate::machine::Machine;
use crate::memory::{self, Fields, Native, Value};
use crate::primitives::data::Walk;
use crate::primitives::{Operand, number};
use sealed::{Export, Import, ImportAll};

/// A Rust type that can become a Scheme value.
///
/// | Rust | Scheme |
/// |---|---|
/// | `bool`, `char`, `f64` | boolean, character, inexact real |
/// | `i8` to `i128`, `u8` to `u128`, `isize`, `usize` | exact integer |
/// | `String`, `&str`, [`Symbol`], [`Bytevector`] | string, symbol, bytevector |
/// | `Vec<T>`, `(A, B)` | list, pair |
/// | `Option<T>` | `#f` for `None` |
/// | `()` | the unspecified value |
/// | `Arc<T>` | an opaque host object |
/// | [`Handle`], `&Handle` | the value that it holds |
/// | `Result<T, E>` | an error with the text of `E` |
pub trait IntoScheme: Import {}

/// A Rust type that a Scheme value can become: the owned types of [`IntoScheme`], except `Result`.
///
/// An `f64` is made from any real number, a `Vec` from a list or a vector, and `()` from anything.
pub trait FromScheme: Export {}

/// The arguments of a call: a tuple of up to eight [`IntoScheme`] values, or a `Vec` of them.
pub trait Arguments: ImportAll {}

impl<T: Import> IntoScheme for T {}
impl<T: Export> FromScheme for T {}
impl<T: ImportAll> Arguments for T {}

mod sealed {
    use super::{Border, Result, Value};

    pub trait Import {
        /// Never asks for a collection, as the host's procedure must not be called twice.
        fn import(self, border: &mut Border<'_>) -> Result<Value>;
    }

    pub trait Export: Sized {
        fn export(value: Value, border: &mut Border<'_>) -> Result<Self>;
    }

    pub trait ImportAll {
        fn import_all(self, border: &mut Border<'_>) -> Result<Vec<Value>>;
    }
}

/// A symbol, by its name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub String);

/// The contents of a bytevector.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bytevector(pub Vec<u8>);

/// Where values cross between the host and one VM.
pub struct Border<'a> {
    machine: &'a mut Machine,
    handles: &'a Handles,
    /// The bytes that copies may still take. Sharing can make a copy far bigger than its original.
    allowance: usize,
}

impl<'a> Border<'a> {
    pub fn new(machine: &'a mut Machine, handles: &'a Handles, allowance: usize) -> Self {
        Border { machine, handles, allowance }
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.allowance = self.allowance.checked_sub(bytes).ok_or(Cause::Limit(Limit::Heap))?;
        self.machine.runtime.context.meter.charge(bytes / 32)
    }
}

struct HostObject {
    object: Shield<Arc<dyn Any + Send + Sync>>,
    size: usize,
}

impl Native for HostObject {
    const NAME: &'static str = "host object";

    fn footprint(&self) -> usize {
        self.size
    }
}

impl<T: Any + Send + Sync> Import for Arc<T> {
    fn import(self, border: &mut Border<'_>) -> Result<Value> {
        Ok(border
            .machine
            .runtime
            .context
            .heap
            .native(HostObject { object: Shield::new(self), size: size_of::<T>() }))
    }
}

impl<T: Any + Send + Sync> Export for Arc<T> {
    fn export(value: Value, border: &mut Border<'_>) -> Result<Self> {
        let host = value.as_native::<HostObject>(border.machine.heap());
        let object = host.and_then(|host| host.object.get()?.clone().downcast().ok());
        object.ok_or_else(|| {
            Fault::wrong_type(&format!("a host object of type {}", type_name::<T>()), value)
        })
    }
}

macro_rules! imports {
    ($($type:ty, |$this:pat_param, $border:tt| $body:expr;)*) => {$(
        impl Import for $type {
            fn import(self, $border: &mut Border<'_>) -> Result<Value> {
                let $this = self;
                Ok($body)
            }
        }
    )*};
}

imports! {
    (), |(), _| Value::UNSPECIFIED;
    bool, |truth, _| Value::boolean(truth);
    char, |character, _| Value::char(character);
    f64, |float, border| border.machine.runtime.context.heap.float(float);
    &str, |text, border| border.machine.runtime.context.heap.string(text);
    String, |text, border| border.machine.runtime.context.heap.string(&text);
    Symbol, |Symbol(name), border| border.machine.runtime.context.heap.intern(&name).into();
    Bytevector, |Bytevector(bytes), border| border.machine.runtime.context.heap.bytes(&bytes);
    Handle, |handle, border| border.handles.value(border.machine.heap(), &handle)?;
    &Handle, |handle, border| border.handles.value(border.machine.heap(), handle)?;
}

macro_rules! exports {
    ($($type:ty, |$value:tt, $border:tt| $body:expr;)*) => {$(
        impl Export for $type {
            fn export($value: Value, $border: &mut Border<'_>) -> Result<Self> {
                Ok($body)
            }
        }
    )*};
}

exports! {
    (), |_, _| ();
    bool, |value, _| bool::check(value)?;
    char, |value, _| char::check(value)?;
    f64, |value, border| {
        let real = real(border, value).ok_or_else(|| Fault::wrong_type("a real number", value))?;
        real.to_f64()
    };
    String, |value, border| {
        let string = memory::Str::check(value)?;
        border.spend(string.len())?;
        string.text(border.machine.heap())
    };
    Symbol, |value, border| {
        let name = border.machine.runtime.context.heap.name(memory::Symbol::check(value)?).to_owned();
        border.spend(name.len())?;
        Symbol(name)
    };
    Bytevector, |value, border| {
        let bytes = memory::Bytes::check(value)?;
        border.spend(bytes.len())?;
        Bytevector(bytes.as_slice(border.machine.heap()).to_vec())
    };
    Handle, |value, border| {
        border.spend(64)?;
        border.handles.hold(&mut border.machine.runtime.context.heap, value)
    };
}

fn real<'a>(border: &'a Border<'_>, value: Value) -> Option<RealRef<'a>> {
    let number = number::view(border.machine.heap(), value)?;
    matches!(number.im, RealRef::Small(0)).then_some(number.re)
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        imports! {
            $type, |integer, border| {
                number::from_number(border.machine.heap(), Number::Real(Real::from(IBig::from(integer))))
            };
        }

        exports! {
            $type, |value, border| {
                let integer = match real(border, value) {
                    Some(RealRef::Small(integer)) => Self::try_from(integer).ok(),
                    Some(RealRef::Big(integer)) => Self::try_from(integer).ok(),
                    _ => None,
                };
                let expected = || format!("an exact integer from {} to {}", Self::MIN, Self::MAX);
                integer.ok_or_else(|| Fault::wrong_type(&expected(), value))?
            };
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl<T: Import> Import for Option<T> {
    fn import(self, border: &mut Border<'_>) -> Result<Value> {
        self.map_or(Ok(Value::FALSE), |inner| inner.import(border))
    }
}

impl<T: Export> Export for Option<T> {
    fn export(value: Value, border: &mut Border<'_>) -> Result<Self> {
        value.is_true().then(|| T::export(value, border)).transpose()
    }
}

impl<T: Import, E: Display> Import for std::result::Result<T, E> {
    fn import(self, border: &mut Border<'_>) -> Result<Value> {
        self.map_err(|error| Fault::error(error.to_string(), &[]))?.import(border)
    }
}

impl<A: Import, B: Import> Import for (A, B) {
    fn import(self, border: &mut Border<'_>) -> Result<Value> {
        let (car, cdr) = (self.0.import(border)?, self.1.import(border)?);
        Ok(border.machine.runtime.context.heap.cons(car, cdr))
    }
}

impl<A: Export, B: Export> Export for (A, B) {
    fn export(value: Value, border: &mut Border<'_>) -> Result<Self> {
        let pair = memory::Pair::check(value)?;
        Ok((A::export(pair.car(), border)?, B::export(pair.cdr(), border)?))
    }
}

impl<T: Import> Import for Vec<T> {
    fn import(self, border: &mut Border<'_>) -> Result<Value> {
        let items = self.import_all(border)?;
        Ok(border.machine.runtime.context.heap.list(&items))
    }
}

impl<T: Export> Export for Vec<T> {
    fn export(value: Value, border: &mut Border<'_>) -> Result<Self> {
        let items = match value.as_vector() {
            Some(vector) => vector.items(border.machine.heap()).to_vec(),
            None => {
                let mut walk = Walk::new(&border.machine.runtime.context, value);
                let items = walk.by_ref().map(memory::Pair::car).collect();
                walk.finish().map(|_| items)?
            }
        };
        border.spend(items.len().saturating_mul(size_of::<T>().max(size_of::<Value>())))?;
        items.into_iter().map(|item| T::export(item, border)).collect()
    }
}

impl<T: Import> ImportAll for Vec<T> {
    fn import_all(self, border: &mut Border<'_>) -> Result<Vec<Value>> {
        self.into_iter().map(|item| item.import(border)).collect()
    }
}

/// Also gives every shorter tuple.
macro_rules! tuples {
    () => {
        impl ImportAll for () {
            fn import_all(self, _: &mut Border<'_>) -> Result<Vec<Value>> {
                Ok(Vec::new())
            }
        }
    };
    ($First:ident $first:ident $($Type:ident $item:ident)*) => {
        impl<$First: Import, $($Type: Import),*> ImportAll for ($First, $($Type),*) {
            fn import_all(self, border: &mut Border<'_>) -> Result<Vec<Value>> {
                let ($first, $($item),*) = self;
                Ok(vec![$first.import(border)?, $($item.import(border)?),*])
            }
        }

        tuples!($($Type $item)*);
    };
}

tuples!(A a B b C c D d E e F f G g H h);
