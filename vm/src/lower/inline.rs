//! The primitives that have steps of their own, and how each is given its operands.
//!
//! To inline another primitive, write its fast path as an operation in `interpreter::steps` and add
//! a line to `Inline::of`.

use super::op::Source;
use crate::interpreter::cpu::Code;
use crate::interpreter::steps::*;
use crate::memory::{Kind, RecordType, Value};
use crate::primitives::marks::Marks;
use crate::primitives::{Domain, Intrinsic as I};

/// Where lowering has found an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Slot,
    Acc,
    Imm,
}

/// The constants that can stand in the instruction as the second operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Any,
    Fixnums,
}

/// A test jumps on a truth, or with `None` gives it as a value.
pub type TestCode = fn(Mode, Mode, Option<bool>) -> Code;

#[derive(Clone, Copy)]
pub enum Form {
    Unary(fn(Mode) -> Code),
    Binary(fn(Mode, Mode) -> Code),
    UnaryTest(TestCode),
    BinaryTest(TestCode),
    /// Object, then value.
    Store(fn(Mode) -> Code),
    /// Object, index, then value; and the step for a literal index, if there is one.
    IndexedStore(fn(Mode) -> Code, Option<fn(Mode) -> Code>),
    Build(Kind),
    /// A record, whose type is not a constant.
    BuildOfType,
    IsRecord,
    RecordRef,
    RecordSet,
}

#[derive(Clone, Copy)]
pub struct Inline {
    pub form: Form,
    pub takes: Takes,
    /// A second operand that the primitive's name implies.
    pub implied: Option<Value>,
    /// The form that means the same with the operands exchanged.
    pub mirror: Option<Form>,
}

pub fn unary<F: Function>(operand: Mode) -> Code {
    match operand {
        Mode::Acc => Code::of::<Apply<F, Acc>>(),
        _ => Code::of::<Apply<F, A>>(),
    }
}

/// Picks `$step<L, R>` for two modes. At most one operand is taken from the accumulator.
macro_rules! by_modes {
    ($left:expr, $right:expr, |$l:ident, $r:ident| $step:ty) => {
        by_modes!(@ ($left, $right), $l, $r, $step:
            (Mode::Acc, Mode::Imm) => Acc, Imm;
            (Mode::Acc, _) => Acc, B;
            (_, Mode::Imm) => A, Imm;
            (_, Mode::Acc) => A, Acc;
            _ => A, B;
        )
    };
    (@ $modes:expr, $l:ident, $r:ident, $step:ty: $($pattern:pat => $left:ty, $right:ty;)*) => {
        match $modes {
            $($pattern => {
                type $l = $left;
                type $r = $right;
                Code::of::<$step>()
            })*
        }
    };
}

pub fn binary<F: Function>(left: Mode, right: Mode) -> Code {
    by_modes!(left, right, |L, R| Apply<F, L, R>)
}

pub fn binary_test<P: Predicate>(left: Mode, right: Mode, when: Option<bool>) -> Code {
    match when {
        Some(true) => by_modes!(left, right, |L, R| Branch<P, L, R, true>),
        Some(false) => by_modes!(left, right, |L, R| Branch<P, L, R, false>),
        None if right == Mode::Imm => Code::of::<Apply<Truth<P>, A, Imm>>(),
        None => Code::of::<Apply<Truth<P>, A, B>>(),
    }
}

pub fn unary_test<P: Predicate>(operand: Mode, _: Mode, when: Option<bool>) -> Code {
    match (operand, when) {
        (Mode::Acc, Some(true)) => Code::of::<Branch<P, Acc, Absent, true>>(),
        (Mode::Acc, Some(false)) => Code::of::<Branch<P, Acc, Absent, false>>(),
        (_, Some(true)) => Code::of::<Branch<P, A, Absent, true>>(),
        (_, Some(false)) => Code::of::<Branch<P, A, Absent, false>>(),
        (_, None) => Code::of::<Apply<Truth<P>, A>>(),
    }
}

pub fn store<M: Mutator>(value: Mode) -> Code {
    match value {
        Mode::Slot => Code::of::<Store<M, B>>(),
        Mode::Acc => Code::of::<Store<M, Acc>>(),
        Mode::Imm => Code::of::<Store<M, Imm>>(),
    }
}

impl Inline {
    pub fn of(marks: Marks, operands: u32) -> Option<Inline> {
        fn field<F: Function>() -> Inline {
            Form::Unary(unary::<F>).into()
        }
        fn kind<P: Predicate>() -> Inline {
            Form::UnaryTest(unary_test::<P>).into()
        }
        fn function<F: Function>() -> Inline {
            Form::Binary(binary::<F>).into()
        }
        fn numeric<F: Function>() -> Inline {
            Inline { takes: Takes::Fixnums, ..function::<F>() }
        }
        fn commutative<F: Function>() -> Inline {
            Inline { mirror: Some(function::<F>().form), ..numeric::<F>() }
        }
        fn test<P: Predicate, Mirror: Predicate>() -> Inline {
            let mirror = Some(Form::BinaryTest(binary_test::<Mirror>));
            Inline { mirror, ..Form::BinaryTest(binary_test::<P>).into() }
        }
        fn symmetric<P: Predicate>() -> Inline {
            test::<P, P>()
        }
        fn ordering<P: Predicate, Mirror: Predicate>() -> Inline {
            Inline { takes: Takes::Fixnums, ..test::<P, Mirror>() }
        }
        let with = |inline: Inline, value: Value| Inline { implied: Some(value), ..inline };

        let on_chars = marks.domain == Domain::Chars;
        Some(match (marks.intrinsic?, operands) {
            _ if marks.domain == Domain::Fixnums => return None,
            (I::Equal, 2) if on_chars => symmetric::<OnChars<Equal>>(),
            (I::Less, 2) if on_chars => test::<OnChars<Less>, OnChars<Greater>>(),
            (I::AtMost, 2) if on_chars => test::<OnChars<AtMost>, OnChars<AtLeast>>(),
            (I::Greater, 2) if on_chars => test::<OnChars<Greater>, OnChars<Less>>(),
            (I::AtLeast, 2) if on_chars => test::<OnChars<AtLeast>, OnChars<AtMost>>(),
            (I::Add, 2) => commutative::<Add>(),
            (I::Subtract, 2) => numeric::<Subtract>(),
            (I::Multiply, 2) => commutative::<Multiply>(),
            (I::Divide, 2) => numeric::<Divide>(),
            (I::Subtract, 1) => field::<Negate>(),
            (I::Abs, 1) => field::<Magnitude>(),
            (I::Quotient, 2) => numeric::<Quotient>(),
            (I::Remainder, 2) => numeric::<Remainder>(),
            (I::Modulo, 2) => numeric::<Modulo>(),
            (I::BitAnd, 2) => commutative::<BitAnd>(),
            (I::BitOr, 2) => commutative::<BitOr>(),
            (I::BitXor, 2) => commutative::<BitXor>(),
            (I::Shift, 2) => numeric::<Shift>(),
            (I::Min, 2) => numeric::<Extreme<Less>>(),
            (I::Max, 2) => numeric::<Extreme<Greater>>(),
            (I::Equal, 2) => ordering::<Equal, Equal>(),
            (I::Less, 2) => ordering::<Less, Greater>(),
            (I::AtMost, 2) => ordering::<AtMost, AtLeast>(),
            (I::Greater, 2) => ordering::<Greater, Less>(),
            (I::AtLeast, 2) => ordering::<AtLeast, AtMost>(),
            (I::IsZero, 1) => with(ordering::<Equal, Equal>(), Value::ZERO),
            (I::IsPositive, 1) => with(ordering::<Greater, Less>(), Value::ZERO),
            (I::IsNegative, 1) => with(ordering::<Less, Greater>(), Value::ZERO),
            (I::IsEven, 1) => kind::<IsEven>(),
            (I::IsOdd, 1) => kind::<IsOdd>(),

            (I::IsEq, 2) => symmetric::<Same>(),
            (I::IsEqv, 2) => symmetric::<Equivalent>(),
            (I::Not, 1) => with(symmetric::<Same>(), Value::FALSE),
            (I::IsNull, 1) => with(symmetric::<Same>(), Value::NULL),
            (I::IsEof, 1) => with(symmetric::<Same>(), Value::EOF),
            (I::IsPair, 1) => kind::<IsPair>(),
            (I::IsVector, 1) => kind::<IsVector>(),
            (I::IsProcedure, 1) => kind::<IsProcedure>(),
            (I::IsSymbol, 1) => kind::<IsSymbol>(),
            (I::IsChar, 1) => kind::<IsChar>(),
            (I::IsString, 1) => kind::<IsString>(),
            (I::IsBoolean, 1) => kind::<IsBoolean>(),
            (I::IsNumber, 1) => kind::<IsNumber>(),

            (I::Cons, 2) => function::<Cons>(),
            (I::Car, 1) => field::<Car>(),
            (I::Cdr, 1) => field::<Cdr>(),
            (I::Caar, 1) => field::<Of<Car, Car>>(),
            (I::Cadr, 1) => field::<Of<Car, Cdr>>(),
            (I::Cdar, 1) => field::<Of<Cdr, Car>>(),
            (I::Cddr, 1) => field::<Of<Cdr, Cdr>>(),
            (I::Caadr, 1) => field::<Of<Car, Of<Car, Cdr>>>(),
            (I::Cadar, 1) => field::<Of<Car, Of<Cdr, Car>>>(),
            (I::Caddr, 1) => field::<Of<Car, Of<Cdr, Cdr>>>(),
            (I::Cdadr, 1) => field::<Of<Cdr, Of<Car, Cdr>>>(),
            (I::Cdddr, 1) => field::<Of<Cdr, Of<Cdr, Cdr>>>(),
            (I::Cadddr, 1) => field::<Of<Of<Car, Cdr>, Of<Cdr, Cdr>>>(),
            (I::SetCar, 2) => Form::Store(store::<SetCar>).into(),
            (I::SetCdr, 2) => Form::Store(store::<SetCdr>).into(),

            (I::MakeVector, ..=1000) => Form::Build(Kind::Vector).into(),
            (I::VectorLength, 1) => field::<VectorLength>(),
            (I::VectorRef, 2) => function::<VectorRef>(),
            (I::VectorSet, 3) => {
                Form::IndexedStore(store::<VectorSet>, Some(store::<VectorSetAt>)).into()
            }
            (I::BytesLength, 1) => field::<BytesLength>(),
            (I::BytesRef, 2) => function::<BytesRef>(),
            (I::BytesSet, 3) => Form::IndexedStore(store::<BytesSet>, None).into(),
            (I::StringLength, 1) => field::<StringLength>(),
            (I::StringRef, 2) => function::<StringRef>(),
            (I::StringSet, 3) => Form::IndexedStore(store::<StringSet>, None).into(),
            (I::CharToInteger, 1) => field::<CharToInteger>(),
            (I::IntegerToChar, 1) => field::<IntegerToChar>(),

            (I::Values, 2..=1000) => Form::Build(Kind::Tuple).into(),
            (I::ValuesRef, 2) => function::<TupleRef>(),
            (I::ValuesCheck, 2) => function::<TupleOf>(),
            (I::Assigned, 2) => field::<Assigned>(),
            (I::GetRegister, 1) => field::<GetRegister>(),
            (I::SetRegister, 2) => Form::Store(store::<SetRegister>).into(),
            (I::MakeRecord, 1..) => Form::Build(Kind::Record).into(),
            (I::IsRecord, 2) => Form::IsRecord.into(),
            (I::RecordRef, 4) => Form::RecordRef.into(),
            (I::RecordSet, 5) => Form::RecordSet.into(),
            _ => return None,
        })
    }

    /// What there is for these operands: the steps on records need some of theirs to be constant.
    pub fn suited_to(self, operands: &[Source]) -> Option<Inline> {
        let is_built = |of: RecordType| usize::from(of.fields) + 1 == operands.len();
        Some(match self.form {
            Form::Build(Kind::Record) if !record_type(operands[0]).is_some_and(is_built) => {
                Form::BuildOfType.into()
            }
            Form::IsRecord if record_type(operands[1]).is_none() => {
                Form::BinaryTest(binary_test::<IsRecordOfType>).into()
            }
            Form::RecordRef | Form::RecordSet => record_field(operands).map(|_| self)?,
            _ => self,
        })
    }

    pub fn is_test(self) -> bool {
        matches!(self.form, Form::UnaryTest(_) | Form::BinaryTest(_) | Form::IsRecord)
    }

    pub fn is_store(self) -> bool {
        matches!(self.form, Form::Store(_) | Form::IndexedStore(..) | Form::RecordSet)
    }

    /// Whether many operands must stand in a row of slots.
    pub fn takes_row(self) -> bool {
        matches!(self.form, Form::Build(_) | Form::BuildOfType)
    }

    /// How many operands stand before that row.
    pub fn leading_constants(self) -> u16 {
        matches!(self.form, Form::Build(Kind::Record)).into()
    }
}

impl From<Form> for Inline {
    fn from(form: Form) -> Inline {
        Inline { form, takes: Takes::Any, implied: None, mirror: None }
    }
}

pub fn record_type(source: Source) -> Option<RecordType> {
    source.immediate()?.as_record_type()
}

/// The field that the operands of an accessor name, and its type if that is known to have it.
pub fn record_field(operands: &[Source]) -> Option<(u16, Option<RecordType>)> {
    let field = operands[2].immediate()?.as_fixnum()?.try_into().ok()?;
    Some((field, record_type(operands[1]).filter(|of| field < of.fields)))
}
