//! The intrinsics that have steps of their own, and how each is given its operands.
//!
//! To add one, write its fast path as an operation in `steps` and give it a line in this file. If it
//! is a test or a store, say so in `lower::shape`.

use crate::code::Import;
use crate::code::op::Source;
use crate::interpreter::cpu::StepId;
use crate::interpreter::steps::*;
use crate::lower::{Shape, record_type};
use crate::memory::{Element, Kind, Value};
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
pub type TestStep = fn(Mode, Mode, Option<bool>) -> StepId;

#[derive(Clone, Copy)]
pub enum Form {
    Unary(fn(Mode) -> StepId),
    Binary(fn(Mode, Mode) -> StepId),
    UnaryTest(TestStep),
    BinaryTest(TestStep),
    /// Object, then value.
    Store(fn(Mode) -> StepId),
    /// Object, index, then value; and the step for a literal index, if there is one.
    IndexedStore(fn(Mode) -> StepId, Option<fn(Mode) -> StepId>),
    Build(Kind),
    /// A record, whose type is a constant.
    BuildRecord,
    /// A record, whose type is not a constant.
    BuildOfType,
    IsRecord,
    RecordRef,
    RecordSet,
}

#[derive(Clone, Copy)]
pub struct FastPath {
    pub form: Form,
    pub takes: Takes,
    /// A second operand that the intrinsic implies.
    pub implied: Option<Value>,
    /// The form that means the same with the operands exchanged.
    pub commuted: Option<Form>,
}

pub fn unary<F: Function>(operand: Mode) -> StepId {
    match operand {
        Mode::Acc => StepId::of::<Apply<F, Acc>>(),
        _ => StepId::of::<Apply<F, A>>(),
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
                StepId::of::<$step>()
            })*
        }
    };
}

pub fn binary<F: Function>(left: Mode, right: Mode) -> StepId {
    by_modes!(left, right, |L, R| Apply<F, L, R>)
}

pub fn binary_test<P: Predicate>(left: Mode, right: Mode, when: Option<bool>) -> StepId {
    match when {
        Some(true) => by_modes!(left, right, |L, R| Branch<P, L, R, true>),
        Some(false) => by_modes!(left, right, |L, R| Branch<P, L, R, false>),
        None if right == Mode::Imm => StepId::of::<Apply<Truth<P>, A, Imm>>(),
        None => StepId::of::<Apply<Truth<P>, A, B>>(),
    }
}

pub fn unary_test<P: Predicate>(operand: Mode, _: Mode, when: Option<bool>) -> StepId {
    match (operand, when) {
        (Mode::Acc, Some(true)) => StepId::of::<Branch<P, Acc, Absent, true>>(),
        (Mode::Acc, Some(false)) => StepId::of::<Branch<P, Acc, Absent, false>>(),
        (_, Some(true)) => StepId::of::<Branch<P, A, Absent, true>>(),
        (_, Some(false)) => StepId::of::<Branch<P, A, Absent, false>>(),
        (_, None) => StepId::of::<Apply<Truth<P>, A>>(),
    }
}

pub fn store<M: Mutator>(value: Mode) -> StepId {
    match value {
        Mode::Slot => StepId::of::<Store<M, B>>(),
        Mode::Acc => StepId::of::<Store<M, Acc>>(),
        Mode::Imm => StepId::of::<Store<M, Imm>>(),
    }
}

fn inexact_binary<F: Arithmetic>(left: Mode, right: Mode) -> StepId {
    by_modes!(left, right, |L, R| ApplyInexact<F, L, R>)
}

fn inexact_test<P: Comparison>(left: Mode, right: Mode, when: Option<bool>) -> StepId {
    match when {
        Some(true) => by_modes!(left, right, |L, R| BranchInexact<P, L, R, true>),
        Some(false) => by_modes!(left, right, |L, R| BranchInexact<P, L, R, false>),
        None => by_modes!(left, right, |L, R| Apply<Truth<Inexact<P>>, L, R>),
    }
}

fn one<F: Function>() -> FastPath {
    Form::Unary(unary::<F>).into()
}

fn two<F: Function>() -> FastPath {
    Form::Binary(binary::<F>).into()
}

fn kind<P: Predicate>() -> FastPath {
    Form::UnaryTest(unary_test::<P>).into()
}

fn numeric<F: Function>() -> FastPath {
    FastPath { takes: Takes::Fixnums, ..two::<F>() }
}

fn commutative<F: Function>() -> FastPath {
    FastPath { commuted: Some(two::<F>().form), ..numeric::<F>() }
}

fn test<P: Predicate, Commuted: Predicate>() -> FastPath {
    let commuted = Some(Form::BinaryTest(binary_test::<Commuted>));
    FastPath { commuted, ..Form::BinaryTest(binary_test::<P>).into() }
}

fn symmetric<P: Predicate>() -> FastPath {
    test::<P, P>()
}

fn with(fast_path: FastPath, implied: Value) -> FastPath {
    FastPath { implied: Some(implied), ..fast_path }
}

fn arithmetic<F: Arithmetic>(domain: Domain, general: FastPath) -> FastPath {
    if domain == Domain::Flonums { Form::Binary(inexact_binary::<F>).into() } else { general }
}

fn ordering<P: Comparison + Predicate, Commuted: Comparison + Predicate>(
    domain: Domain,
) -> FastPath {
    match domain {
        Domain::Any | Domain::Fixnums => {
            FastPath { takes: Takes::Fixnums, ..test::<P, Commuted>() }
        }
        Domain::Flonums => Form::BinaryTest(inexact_test::<P>).into(),
        Domain::Chars => test::<OnChars<P>, OnChars<Commuted>>(),
    }
}

/// For an operation whose fast path takes floats in line, as well as fixnums.
macro_rules! confined {
    ($domain:expr, $form:ident, $operation:ty) => {
        match $domain {
            Domain::Fixnums => $form::<Only<true, $operation>>(),
            Domain::Flonums => $form::<Only<false, $operation>>(),
            _ => $form::<$operation>(),
        }
    };
}

fn numbers(intrinsic: I, operands: u32, domain: Domain) -> Option<FastPath> {
    let zero = if domain == Domain::Flonums { Value::immediate_float(0.0)? } else { Value::ZERO };
    Some(match (intrinsic, operands) {
        (I::Add, 2) => arithmetic::<Add>(domain, commutative::<Add>()),
        (I::Subtract, 2) => arithmetic::<Subtract>(domain, numeric::<Subtract>()),
        (I::Multiply, 2) => arithmetic::<Multiply>(domain, commutative::<Multiply>()),
        (I::Divide, 2) => arithmetic::<Divide>(domain, numeric::<Divide>()),
        (I::Subtract, 1) => confined!(domain, one, Negate),
        (I::Abs, 1) => confined!(domain, one, Magnitude),
        (I::Min, 2) => confined!(domain, numeric, Extreme<Less>),
        (I::Max, 2) => confined!(domain, numeric, Extreme<Greater>),
        (I::Equal, 2) => ordering::<Equal, Equal>(domain),
        (I::Less, 2) => ordering::<Less, Greater>(domain),
        (I::AtMost, 2) => ordering::<AtMost, AtLeast>(domain),
        (I::Greater, 2) => ordering::<Greater, Less>(domain),
        (I::AtLeast, 2) => ordering::<AtLeast, AtMost>(domain),
        (I::IsZero, 1) => with(ordering::<Equal, Equal>(domain), zero),
        (I::IsPositive, 1) => with(ordering::<Greater, Less>(domain), zero),
        (I::IsNegative, 1) => with(ordering::<Less, Greater>(domain), zero),
        // The rest take only fixnums.
        _ if domain == Domain::Flonums => return None,
        (I::Quotient, 2) => numeric::<Quotient>(),
        (I::Remainder, 2) => numeric::<Remainder>(),
        (I::Modulo, 2) => numeric::<Modulo>(),
        (I::Div, 2) => numeric::<Div>(),
        (I::Mod, 2) => numeric::<Mod>(),
        (I::BitAnd, 2) => commutative::<BitAnd>(),
        (I::BitOr, 2) => commutative::<BitOr>(),
        (I::BitXor, 2) => commutative::<BitXor>(),
        (I::BitNot, 1) => with(numeric::<BitXor>(), Value::small(-1)),
        (I::Shift, 2) => numeric::<Shift>(),
        (I::ShiftLeft, 2) => numeric::<ShiftLeft>(),
        (I::ShiftRight, 2) => numeric::<ShiftRight>(),
        (I::IsEven, 1) => kind::<IsEven>(),
        (I::IsOdd, 1) => kind::<IsOdd>(),
        _ => return None,
    })
}

fn data(intrinsic: I, operands: u32) -> Option<FastPath> {
    Some(match (intrinsic, operands) {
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
        (I::IsFixnum, 1) => kind::<IsFixnum>(),
        (I::IsFlonum, 1) => kind::<IsFlonum>(),

        (I::Cons, 2) => two::<Cons>(),
        (I::Car, 1) => one::<Car>(),
        (I::Cdr, 1) => one::<Cdr>(),
        (I::Caar, 1) => one::<Of<Car, Car>>(),
        (I::Cadr, 1) => one::<Of<Car, Cdr>>(),
        (I::Cdar, 1) => one::<Of<Cdr, Car>>(),
        (I::Cddr, 1) => one::<Of<Cdr, Cdr>>(),
        (I::Caadr, 1) => one::<Of<Car, Of<Car, Cdr>>>(),
        (I::Cadar, 1) => one::<Of<Car, Of<Cdr, Car>>>(),
        (I::Caddr, 1) => one::<Of<Car, Of<Cdr, Cdr>>>(),
        (I::Cdadr, 1) => one::<Of<Cdr, Of<Car, Cdr>>>(),
        (I::Cdddr, 1) => one::<Of<Cdr, Of<Cdr, Cdr>>>(),
        (I::Cadddr, 1) => one::<Of<Of<Car, Cdr>, Of<Cdr, Cdr>>>(),
        (I::SetCar, 2) => Form::Store(store::<SetCar>).into(),
        (I::SetCdr, 2) => Form::Store(store::<SetCdr>).into(),

        (I::MakeVector, ..=1000) => Form::Build(Kind::Vector).into(),
        (I::VectorLength, 1) => one::<VectorLength>(),
        (I::VectorRef, 2) => two::<VectorRef>(),
        (I::VectorSet, 3) => {
            Form::IndexedStore(store::<VectorSet>, Some(store::<VectorSetAt>)).into()
        }
        (I::BytesLength, 1) => one::<BytesLength>(),
        (I::BytesRef, 2) => two::<BytesRef>(),
        (I::BytesSet, 3) => Form::IndexedStore(store::<BytesSet>, None).into(),
        (I::StringLength, 1) => one::<StringLength>(),
        (I::StringRef, 2) => two::<StringRef>(),
        (I::StringSet, 3) => Form::IndexedStore(store::<StringSet>, None).into(),
        (I::CharToInteger, 1) => one::<CharToInteger>(),
        (I::IntegerToChar, 1) => one::<IntegerToChar>(),

        (I::Values, 2..=1000) => Form::Build(Kind::Tuple).into(),
        (I::ValuesRef, 2) => two::<TupleRef>(),
        (I::ValuesCheck, 2) => two::<TupleOf>(),
        (I::Assigned, 2) => one::<Assigned>(),
        (I::GetRegister, 1) => one::<GetRegister>(),
        (I::SetRegister, 2) => Form::Store(store::<SetRegister>).into(),
        _ => return None,
    })
}

fn records(intrinsic: I, shape: Shape, operands: &[Source]) -> Option<Form> {
    Some(match (intrinsic, shape) {
        (I::MakeRecord, Shape::CALL) => Form::BuildOfType,
        (I::MakeRecord, _) => Form::BuildRecord,
        (I::IsRecord, Shape::Test) if record_type(operands[1]).is_some() => Form::IsRecord,
        (I::IsRecord, Shape::Test) => Form::BinaryTest(binary_test::<IsRecord<OperandType>>),
        (I::RecordRef, Shape::Scattered) => Form::RecordRef,
        (I::RecordSet, Shape::Store) => Form::RecordSet,
        _ => return None,
    })
}

fn packed(intrinsic: I, operands: u32) -> Option<Form> {
    fn of<S: Scalar>(intrinsic: I, operands: u32) -> Option<Form> {
        let storing = |step| Form::IndexedStore(step, None);
        Some(match (intrinsic, operands) {
            (I::NativeRef(_), 2) => Form::Binary(binary::<Packed<InBytes<false>, S>>),
            (I::SwappedRef(_), 2) => Form::Binary(binary::<Packed<InBytes<true>, S>>),
            (I::NumbersRef(_), 2) => Form::Binary(binary::<Packed<InNumbers, S>>),
            (I::NativeSet(_), 3) => storing(store::<Packed<InBytes<false>, S>>),
            (I::SwappedSet(_), 3) => storing(store::<Packed<InBytes<true>, S>>),
            (I::NumbersSet(_), 3) => storing(store::<Packed<InNumbers, S>>),
            (I::NumbersLength(_), 1) => Form::Unary(unary::<NumbersLength<S>>),
            _ => return None,
        })
    }
    let form = match intrinsic.element()? {
        Element::S8 => of::<i8>,
        Element::U16 => of::<u16>,
        Element::S16 => of::<i16>,
        Element::U32 => of::<u32>,
        Element::S32 => of::<i32>,
        Element::U64 => of::<u64>,
        Element::S64 => of::<i64>,
        Element::F32 => of::<f32>,
        Element::F64 => of::<f64>,
        Element::C64 | Element::C128 => return None,
    };
    form(intrinsic, operands)
}

impl FastPath {
    pub fn of(import: &Import, shape: Shape, operands: &[Source]) -> Option<FastPath> {
        let (intrinsic, count) = (import.intrinsic()?, import.operands);
        let found = numbers(intrinsic, count, import.primitive.marks.domain)
            .or_else(|| data(intrinsic, count))
            .or_else(|| Some(records(intrinsic, shape, operands)?.into()))
            .or_else(|| Some(packed(intrinsic, count)?.into()))?;
        let stores =
            matches!(found.form, Form::Store(_) | Form::IndexedStore(..) | Form::RecordSet);
        debug_assert_eq!(stores, shape == Shape::Store, "{intrinsic:?}");
        Some(found)
    }
}

impl From<Form> for FastPath {
    fn from(form: Form) -> FastPath {
        FastPath { form, takes: Takes::Any, implied: None, commuted: None }
    }
}
