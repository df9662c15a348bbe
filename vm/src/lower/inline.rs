//! The primitives that have steps of their own, and how each is given its operands.
//!
//! To inline another primitive, write its fast path as an operation in `interpreter::steps` and add
//! a line to `Inline::of`.

use super::op::Source;
use crate::interpreter::cpu::Code;
use crate::interpreter::steps::*;
use crate::value::{Kind, RecordType, Value};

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
    pub fn of(name: &str, operands: u32) -> Option<Inline> {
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

        // MicroLisp's operations on floats have the same fast paths as the general ones.
        Some(match (name.strip_prefix("%fl").unwrap_or(name), operands) {
            ("+", 2) => commutative::<Add>(),
            ("-", 2) => numeric::<Subtract>(),
            ("*", 2) => commutative::<Multiply>(),
            ("/", 2) => numeric::<Divide>(),
            ("-" | "neg", 1) => field::<Negate>(),
            ("abs", 1) => field::<Magnitude>(),
            ("1+", 1) => with(numeric::<Add>(), Value::small(1)),
            ("-1+", 1) => with(numeric::<Add>(), Value::small(-1)),
            ("quotient" | "truncate-quotient", 2) => numeric::<Quotient>(),
            ("remainder" | "truncate-remainder", 2) => numeric::<Remainder>(),
            ("modulo" | "floor-remainder", 2) => numeric::<Modulo>(),
            ("bitwise-and", 2) => commutative::<BitAnd>(),
            ("bitwise-ior", 2) => commutative::<BitOr>(),
            ("bitwise-xor", 2) => commutative::<BitXor>(),
            ("arithmetic-shift", 2) => numeric::<Shift>(),
            ("min", 2) => numeric::<Extreme<Less>>(),
            ("max", 2) => numeric::<Extreme<Greater>>(),
            ("=", 2) => ordering::<Equal, Equal>(),
            ("<", 2) => ordering::<Less, Greater>(),
            ("<=", 2) => ordering::<AtMost, AtLeast>(),
            (">", 2) => ordering::<Greater, Less>(),
            (">=", 2) => ordering::<AtLeast, AtMost>(),
            ("zero?", 1) => with(ordering::<Equal, Equal>(), Value::ZERO),
            ("positive?", 1) => with(ordering::<Greater, Less>(), Value::ZERO),
            ("negative?", 1) => with(ordering::<Less, Greater>(), Value::ZERO),
            ("even?", 1) => kind::<IsEven>(),
            ("odd?", 1) => kind::<IsOdd>(),

            ("eq?", 2) => symmetric::<Same>(),
            ("eqv?", 2) => symmetric::<Equivalent>(),
            ("char=?", 2) => symmetric::<OnChars<Equal>>(),
            ("char<?", 2) => test::<OnChars<Less>, OnChars<Greater>>(),
            ("char<=?", 2) => test::<OnChars<AtMost>, OnChars<AtLeast>>(),
            ("char>?", 2) => test::<OnChars<Greater>, OnChars<Less>>(),
            ("char>=?", 2) => test::<OnChars<AtLeast>, OnChars<AtMost>>(),
            ("not", 1) => with(symmetric::<Same>(), Value::FALSE),
            ("null?", 1) => with(symmetric::<Same>(), Value::NULL),
            ("eof-object?", 1) => with(symmetric::<Same>(), Value::EOF),
            ("pair?", 1) => kind::<IsPair>(),
            ("vector?", 1) => kind::<IsVector>(),
            ("procedure?", 1) => kind::<IsProcedure>(),
            ("symbol?", 1) => kind::<IsSymbol>(),
            ("char?", 1) => kind::<IsChar>(),
            ("string?", 1) => kind::<IsString>(),
            ("boolean?", 1) => kind::<IsBoolean>(),
            ("number?", 1) => kind::<IsNumber>(),

            ("cons", 2) => function::<Cons>(),
            ("car", 1) => field::<Car>(),
            ("cdr", 1) => field::<Cdr>(),
            ("caar", 1) => field::<Of<Car, Car>>(),
            ("cadr", 1) => field::<Of<Car, Cdr>>(),
            ("cdar", 1) => field::<Of<Cdr, Car>>(),
            ("cddr", 1) => field::<Of<Cdr, Cdr>>(),
            ("caadr", 1) => field::<Of<Car, Of<Car, Cdr>>>(),
            ("cadar", 1) => field::<Of<Car, Of<Cdr, Car>>>(),
            ("caddr", 1) => field::<Of<Car, Of<Cdr, Cdr>>>(),
            ("cdadr", 1) => field::<Of<Cdr, Of<Car, Cdr>>>(),
            ("cdddr", 1) => field::<Of<Cdr, Of<Cdr, Cdr>>>(),
            ("cadddr", 1) => field::<Of<Of<Car, Cdr>, Of<Cdr, Cdr>>>(),
            ("set-car!", 2) => Form::Store(store::<SetCar>).into(),
            ("set-cdr!", 2) => Form::Store(store::<SetCdr>).into(),

            ("vector", ..=1000) => Form::Build(Kind::Vector).into(),
            ("vector-length", 1) => field::<VectorLength>(),
            ("vector-ref", 2) => function::<VectorRef>(),
            ("vector-set!", 3) => {
                Form::IndexedStore(store::<VectorSet>, Some(store::<VectorSetAt>)).into()
            }
            ("bytevector-length", 1) => field::<BytesLength>(),
            ("bytevector-u8-ref", 2) => function::<BytesRef>(),
            ("bytevector-u8-set!", 3) => Form::IndexedStore(store::<BytesSet>, None).into(),
            ("string-length", 1) => field::<StringLength>(),
            ("string-ref", 2) => function::<StringRef>(),
            ("string-set!", 3) => Form::IndexedStore(store::<StringSet>, None).into(),
            ("char->integer", 1) => field::<CharToInteger>(),
            ("integer->char", 1) => field::<IntegerToChar>(),

            ("values", 2..=1000) => Form::Build(Kind::Tuple).into(),
            ("%values-ref", 2) => function::<TupleRef>(),
            ("%values-check", 2) => function::<TupleOf>(),
            ("%assigned", 2) => field::<Assigned>(),
            ("%register", 1) => field::<GetRegister>(),
            ("%set-register!", 2) => Form::Store(store::<SetRegister>).into(),
            ("%record", 1..) => Form::Build(Kind::Record).into(),
            ("%record?", 2) => Form::IsRecord.into(),
            ("%record-ref", 4) => Form::RecordRef.into(),
            ("%record-set!", 5) => Form::RecordSet.into(),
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
