//! What the rest of the VM knows of a primitive. No code recognises a primitive by its name; it
//! looks at the marks, which follow the effect in the declaration:
//!
//! ```text
//! #[primitive("%fl+", Reads, intrinsic = Add, domain = Flonums, shown = "+")]
//! ```

use super::control::Service;
use crate::memory::Element;

#[derive(Clone, Copy)]
pub struct Marks {
    pub intrinsic: Option<Intrinsic>,
    pub domain: Domain,
    pub service: Option<Service>,
    pub shown: Option<&'static str>,
}

impl Marks {
    pub const NONE: Marks =
        Marks { intrinsic: None, domain: Domain::Any, service: None, shown: None };

    /// A back end may do this operation itself, and call the body only when that does not apply.
    pub const fn intrinsic(self, intrinsic: Intrinsic) -> Marks {
        Marks { intrinsic: Some(intrinsic), ..self }
    }

    pub const fn domain(self, domain: Domain) -> Marks {
        Marks { domain, ..self }
    }

    /// The body only checks the operands, and the machine does the rest.
    pub const fn service(self, service: Service) -> Marks {
        Marks { service: Some(service), ..self }
    }

    /// The name in messages, where it does not follow from the primitive's own.
    pub const fn shown(self, name: &'static str) -> Marks {
        Marks { shown: Some(name), ..self }
    }
}

/// The operands to which arithmetic or a comparison is confined. Any other is left to the body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Any,
    /// The result of arithmetic must be a fixnum too.
    Fixnums,
    Flonums,
    Chars,
}

/// An operation that a back end may know. Each means what the standard procedure of its name does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Intrinsic {
    // Arithmetic. With one operand, `Subtract` negates.
    Add, Subtract, Multiply, Divide, Abs, Min, Max,
    Quotient, Remainder, Modulo, Div, Mod,
    BitAnd, BitOr, BitXor, BitNot, Shift, ShiftLeft, ShiftRight,
    Inexact, Square, Sqrt, Sin, Cos, Exp,
    // Comparisons.
    Equal, Less, AtMost, Greater, AtLeast, IsZero, IsPositive, IsNegative, IsEven, IsOdd,
    // Identity and types.
    IsEq, IsEqv, Not, IsNull, IsEof,
    IsPair, IsVector, IsProcedure, IsSymbol, IsChar, IsString, IsBoolean, IsNumber,
    IsFixnum, IsFlonum,
    // Pairs.
    Cons, SetCar, SetCdr, Car, Cdr, Caar, Cadr, Cdar, Cddr,
    Caadr, Cadar, Caddr, Cdadr, Cdddr, Cadddr,
    // Sequences.
    MakeVector, VectorLength, VectorRef, VectorSet,
    BytesLength, BytesRef, BytesSet,
    // In a bytevector: in native byte order, at an index that is a multiple of the element's size.
    NativeRef(Element), NativeSet(Element),
    // The same, in the other byte order.
    SwappedRef(Element), SwappedSet(Element),
    // In a numeric vector of this element.
    NumbersLength(Element), NumbersRef(Element), NumbersSet(Element),
    StringLength, StringRef, StringSet, CharToInteger, IntegerToChar,
    // What the compiler's output relies on.
    Values, ValuesRef, ValuesCheck, Assigned, GetRegister, SetRegister,
    MakeRecord, IsRecord, RecordRef, RecordSet,
}

impl Intrinsic {
    /// What it reads or writes, if that is a packed number.
    pub fn element(self) -> Option<Element> {
        use Intrinsic::*;
        match self {
            NativeRef(element)
            | NativeSet(element)
            | SwappedRef(element)
            | SwappedSet(element)
            | NumbersLength(element)
            | NumbersRef(element)
            | NumbersSet(element) => Some(element),
            _ => None,
        }
    }
}

/// The names that are in scope in a mark.
#[allow(unused_imports)]
pub mod vocabulary {
    pub use super::Domain::*;
    pub use super::Intrinsic::*;
    pub use crate::memory::Element::*;
    pub use crate::primitives::control::{Evaluation::*, Service::*};
}
