//! Fast paths on numbers: fixnums in line, and floats one jump away.

use std::marker::PhantomData;

use super::{Apply, Branch, Function, Place, Predicate, Truth, operations, require};
use crate::interpreter::cpu::{Cpu, Heat, Next, Step};
use crate::memory::{
    FIXNUM_TAG, FLOAT_TAG, Header, Kind, OBJECT_TAG, TAG_BITS, TAG_MASK, Value, WORD,
};

/// Both operands as they stand, that is, times eight.
#[inline(always)]
fn fixnums<R: Place>(left: Value, right: Value) -> Option<(i64, i64)> {
    let tags = if R::IS_CONSTANT { left.bits() } else { left.bits() | right.bits() };
    require(tags & TAG_MASK == FIXNUM_TAG).map(|()| (left.bits() as i64, right.bits() as i64))
}

/// The argument is a multiple of eight.
#[inline(always)]
unsafe fn fixnum(shifted: i64) -> Value {
    Value::from_bits(shifted as u64)
}

/// A float, or a fixnum that a float holds exactly.
#[inline(always)]
pub fn as_real(value: Value) -> Option<f64> {
    if value.has_tag(FLOAT_TAG) {
        return Some(value.untag_float());
    }
    std::hint::cold_path();
    match value.as_fixnum() {
        Some(integer) => require(integer.unsigned_abs() < 1 << 53).map(|()| integer as f64),
        None => value.as_float(),
    }
}

/// Both operands as floats, unless both are exact.
#[inline(always)]
fn floats(left: Value, right: Value) -> Option<(f64, f64)> {
    require((left.bits() | right.bits()) & TAG_MASK != FIXNUM_TAG)?;
    Some((as_real(left)?, as_real(right)?))
}

#[inline(always)]
pub unsafe fn tag_float(cpu: &mut Cpu, float: f64) -> Option<Value> {
    if let Some(immediate) = Value::immediate_float(float) {
        return Some(immediate);
    }
    std::hint::cold_path();
    let boxed = cpu.allocate(2)?;
    boxed.cast::<Header>().write(Header::new(Kind::Float, WORD));
    boxed.add(1).cast::<f64>().write(float);
    Some(Value::from_bits(boxed as u64 + OBJECT_TAG))
}

pub trait Arithmetic: 'static {
    /// Whether an exact zero on the right is an error, although a float zero is not.
    const DIVIDES: bool;

    /// On fixnums as they stand.
    fn exact(left: i64, right: i64) -> Option<i64>;
    fn inexact(left: f64, right: f64) -> f64;
}

pub trait Comparison: 'static {
    fn compare<T: PartialOrd>(left: T, right: T) -> bool;
}

/// Runs `S`, and first notes it if an operand is a float.
pub struct Noting<S, L, R>(PhantomData<(S, L, R)>);

impl<S: Step, L: Place, R: Place> Step for Noting<S, L, R> {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        if L::read(cpu).has_tag(FLOAT_TAG) || R::read(cpu).has_tag(FLOAT_TAG) {
            (*cpu.instr().site).met_floats.set(true);
            cpu.machine().core.heat -= 1;
            if cpu.machine().core.heat < 0 {
                return cpu.divert::<Heat>();
            }
        }
        S::run::<N>(cpu)
    }
}

/// The second try of an operation, on floats.
pub struct Inexact<F>(PhantomData<F>);

impl<F: Arithmetic> Function for Inexact<F> {
    #[inline(always)]
    unsafe fn apply<R: Place>(cpu: &mut Cpu, left: Value, right: Value) -> Option<Value> {
        require(!F::DIVIDES || right != Value::ZERO)?;
        let (left, right) = floats(left, right)?;
        tag_float(cpu, F::inexact(left, right))
    }
}

impl<P: Comparison> Predicate for Inexact<P> {
    #[inline(always)]
    unsafe fn holds<R: Place>(_: Cpu, left: Value, right: Value) -> Option<bool> {
        floats(left, right).map(|(left, right)| P::compare(left, right))
    }
}

macro_rules! arithmetic {
    ($($name:ident $operator:tt divides: $divides:literal, $exact:expr;)*) => {$(
        pub struct $name;

        impl Arithmetic for $name {
            const DIVIDES: bool = $divides;

            #[inline(always)]
            fn exact(left: i64, right: i64) -> Option<i64> {
                $exact(left, right)
            }

            #[inline(always)]
            fn inexact(left: f64, right: f64) -> f64 {
                left $operator right
            }
        }

        impl Function for $name {
            #[inline(always)]
            unsafe fn apply<R: Place>(_: &mut Cpu, left: Value, right: Value) -> Option<Value> {
                let (left, right) = fixnums::<R>(left, right)?;
                Some(fixnum(Self::exact(left, right)?))
            }

            #[inline(always)]
            unsafe fn decline<L: Place, R: Place>(cpu: Cpu) {
                cpu.divert::<Noting<Apply<Inexact<Self>, L, R>, L, R>>()
            }
        }
    )*};
}

arithmetic! {
    Add + divides: false, i64::checked_add;
    Subtract - divides: false, i64::checked_sub;
    Multiply * divides: false, |left: i64, right| (left >> TAG_BITS).checked_mul(right);
    Divide / divides: true, |left: i64, right| {
        require(left.checked_rem(right)? == 0)?;
        left.checked_div(right)?.checked_mul(1 << TAG_BITS)
    };
}

macro_rules! comparisons {
    ($($name:ident $operator:tt),*) => {$(
        pub struct $name;

        impl Comparison for $name {
            #[inline(always)]
            fn compare<T: PartialOrd>(left: T, right: T) -> bool {
                left $operator right
            }
        }

        impl Predicate for $name {
            #[inline(always)]
            unsafe fn holds<R: Place>(_: Cpu, left: Value, right: Value) -> Option<bool> {
                fixnums::<R>(left, right).map(|(left, right)| left $operator right)
            }

            #[inline(always)]
            unsafe fn decline<L: Place, R: Place, const WHEN: bool>(cpu: Cpu) {
                cpu.divert::<Noting<Branch<Inexact<Self>, L, R, WHEN>, L, R>>()
            }

            #[inline(always)]
            unsafe fn decline_truth<L: Place, R: Place>(cpu: Cpu) {
                cpu.divert::<Apply<Truth<Inexact<Self>>, L, R>>()
            }
        }
    )*};
}

comparisons!(Equal ==, Less <, AtMost <=, Greater >, AtLeast >=);

/// `min` or `max`: the left operand if `P` holds of the two, and otherwise the right.
pub struct Extreme<P>(PhantomData<P>);

impl<P: Comparison> Function for Extreme<P> {
    #[inline(always)]
    unsafe fn apply<R: Place>(_: &mut Cpu, left: Value, right: Value) -> Option<Value> {
        let holds = if left.has_tag(FLOAT_TAG) && right.has_tag(FLOAT_TAG) {
            let (left, right) = (left.untag_float(), right.untag_float());
            // Which of two zeros or NaNs is given is the primitive's choice.
            require(left.partial_cmp(&right)?.is_ne())?;
            P::compare(left, right)
        } else {
            fixnums::<R>(left, right).map(|(left, right)| P::compare(left, right))?
        };
        Some(if holds { left } else { right })
    }
}

operations! { Function:
    Quotient |_, left, right| {
        let (left, right) = fixnums::<R>(left, right)?;
        Value::fixnum(left.checked_div(right)?)
    };
    Remainder |_, left, right| {
        let (left, right) = fixnums::<R>(left, right)?;
        Some(fixnum(left.checked_rem(right)?))
    };
    Modulo |_, left, right| {
        let (left, right) = fixnums::<R>(left, right)?;
        let remainder = left.checked_rem(right)?;
        Some(fixnum(if remainder != 0 && (remainder ^ right) < 0 { remainder + right } else { remainder }))
    };
    BitAnd |_, left, right| fixnums::<R>(left, right).map(|(left, right)| fixnum(left & right));
    BitOr |_, left, right| fixnums::<R>(left, right).map(|(left, right)| fixnum(left | right));
    BitXor |_, left, right| fixnums::<R>(left, right).map(|(left, right)| fixnum(left ^ right));
    Shift |_, integer, count| {
        let (integer, count) = fixnums::<R>(integer, count)?;
        match count >> TAG_BITS {
            count @ 0..=62 => Some(fixnum(integer.checked_mul(1 << count)?)),
            count @ -63..0 => Some(fixnum(integer >> -count & !(TAG_MASK as i64))),
            _ => None,
        }
    };
    Negate |cpu, number, _| match number.as_fixnum() {
        Some(integer) => Value::fixnum(-integer),
        None => tag_float(cpu, -number.as_float()?),
    };
    Magnitude |cpu, number, _| match number.as_fixnum() {
        Some(integer) => Value::fixnum(integer.abs()),
        None => tag_float(cpu, number.as_float()?.abs()),
    };
}

operations! { Predicate:
    IsEven |_, integer, _| Some(integer.as_fixnum()? & 1 == 0);
    IsOdd |_, integer, _| Some(integer.as_fixnum()? & 1 != 0);
}
