//! Fast paths on numbers: fixnums in line, and floats one jump away.
//!
//! `fx+` has the very steps of `+`, and so is fused like it. Only the way to the floats asks the
//! safe point for the primitive's domain. `fl+` starts on that way, and refuses fixnums there.

use std::marker::PhantomData;

use super::{Apply, Branch, Function, Heat, Location, Predicate, Truth, operations, real, require};
use crate::code::Seen;
use crate::interpreter::cpu::{Cpu, Next, Step, fixnums};
use crate::memory::{FIXNUM_TAG, FLOAT_TAG, Fixnum, Value};
use crate::primitives::Domain;

/// Both operands as floats, unless both are exact.
#[inline(always)]
fn floats(cpu: &Cpu, left: Value, right: Value) -> Option<(f64, f64)> {
    require(Fixnum::both(left, right).is_none() && cpu.safe_point().domain != Domain::Fixnums)?;
    Some((real(cpu, left)?.float, real(cpu, right)?.float))
}

pub trait Arithmetic: 'static {
    /// Whether an exact zero on the right is an error, although a float zero is not.
    const DIVIDES: bool;

    fn inexact(left: f64, right: f64) -> f64;
}

pub trait Comparison: 'static {
    fn compare<T: PartialOrd>(left: T, right: T) -> bool;
}

/// Runs `S`, and first records it as type feedback if an operand is a float.
pub struct Profiling<S, L, R>(PhantomData<(S, L, R)>);

impl<S: Step, L: Location, R: Location> Step for Profiling<S, L, R> {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        let (left, right) = (L::read(&cpu), R::read(&cpu));
        if left.has_tag(FLOAT_TAG) || right.has_tag(FLOAT_TAG) {
            let is_mixed = left.has_tag(FIXNUM_TAG) || right.has_tag(FIXNUM_TAG);
            cpu.safe_point().feedback.note(if is_mixed { Seen::MIXED } else { Seen::FLOATS });
            cpu.runtime().heat -= 1;
            if cpu.runtime().heat < 0 {
                return cpu.divert::<Heat>();
            }
        }
        S::run::<N>(cpu)
    }
}

/// An operation on tagged floats.
pub struct Inexact<F>(PhantomData<F>);

pub type ApplyInexact<F, L, R> = Profiling<Apply<Inexact<F>, L, R>, L, R>;
pub type BranchInexact<P, L, R, const WHEN: bool> = Profiling<Branch<Inexact<P>, L, R, WHEN>, L, R>;

impl<F: Arithmetic> Function for Inexact<F> {
    #[inline(always)]
    fn apply<R: Location>(cpu: &mut Cpu, left: Value, right: Value) -> Option<Value> {
        require(!F::DIVIDES || right != Value::ZERO)?;
        let (left, right) = floats(cpu, left, right)?;
        cpu.tag_float(F::inexact(left, right))
    }
}

impl<P: Comparison> Predicate for Inexact<P> {
    #[inline(always)]
    fn holds<R: Location>(cpu: &mut Cpu, left: Value, right: Value) -> Option<bool> {
        floats(cpu, left, right).map(|(left, right)| P::compare(left, right))
    }
}

macro_rules! arithmetic {
    ($($name:ident $operator:tt $exact:ident, divides: $divides:literal;)*) => {$(
        pub struct $name;

        impl Arithmetic for $name {
            const DIVIDES: bool = $divides;

            #[inline(always)]
            fn inexact(left: f64, right: f64) -> f64 {
                left $operator right
            }
        }

        impl Function for $name {
            #[inline(always)]
            fn apply<R: Location>(_: &mut Cpu, left: Value, right: Value) -> Option<Value> {
                exact::<R>(Fixnum::$exact, left, right)
            }

            #[inline(always)]
            fn decline<L: Location, R: Location>(cpu: Cpu) {
                cpu.divert::<ApplyInexact<Self, L, R>>()
            }
        }
    )*};
}

arithmetic! {
    Add + add, divides: false;
    Subtract - subtract, divides: false;
    Multiply * multiply, divides: false;
    Divide / divide, divides: true;
}

#[inline(always)]
fn exact<R: Location>(
    operation: impl FnOnce(Fixnum, Fixnum) -> Option<Fixnum>,
    left: Value,
    right: Value,
) -> Option<Value> {
    let (left, right) = fixnums::<R>(left, right)?;
    operation(left, right).map(Value::from)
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
            fn holds<R: Location>(_: &mut Cpu, left: Value, right: Value) -> Option<bool> {
                fixnums::<R>(left, right).map(|(left, right)| left.shifted() $operator right.shifted())
            }

            #[inline(always)]
            fn decline<L: Location, R: Location, const WHEN: bool>(cpu: Cpu) {
                cpu.divert::<BranchInexact<Self, L, R, WHEN>>()
            }

            #[inline(always)]
            fn decline_truth<L: Location, R: Location>(cpu: Cpu) {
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
    fn apply<R: Location>(_: &mut Cpu, left: Value, right: Value) -> Option<Value> {
        let holds = if left.has_tag(FLOAT_TAG) && right.has_tag(FLOAT_TAG) {
            let (left, right) = (left.untag_float(), right.untag_float());
            // Which of two zeros or NaNs is given is the primitive's choice.
            require(left.partial_cmp(&right)?.is_ne())?;
            P::compare(left, right)
        } else {
            let (left, right) = fixnums::<R>(left, right)?;
            P::compare(left.shifted(), right.shifted())
        };
        Some(if holds { left } else { right })
    }
}

/// `F`, for a first operand that is a fixnum or, if not `EXACT`, is none. `F` takes no mixed operands.
pub struct Only<const EXACT: bool, F>(PhantomData<F>);

impl<const EXACT: bool, F: Function> Function for Only<EXACT, F> {
    #[inline(always)]
    fn apply<R: Location>(cpu: &mut Cpu, left: Value, right: Value) -> Option<Value> {
        require(left.has_tag(FIXNUM_TAG) == EXACT)?;
        F::apply::<R>(cpu, left, right)
    }
}

operations! { Function:
    Quotient |_, left, right| exact::<R>(Fixnum::quotient, left, right);
    Remainder |_, left, right| exact::<R>(Fixnum::remainder, left, right);
    Modulo |_, left, right| exact::<R>(Fixnum::modulo, left, right);
    Div |_, left, right| exact::<R>(Fixnum::euclidean_quotient, left, right);
    Mod |_, left, right| exact::<R>(Fixnum::euclidean_remainder, left, right);
    BitAnd |_, left, right| exact::<R>(Fixnum::and, left, right);
    BitOr |_, left, right| exact::<R>(Fixnum::or, left, right);
    BitXor |_, left, right| exact::<R>(Fixnum::xor, left, right);
    Shift |_, integer, count| exact::<R>(Fixnum::shift, integer, count);
    ShiftLeft |_, integer, count| exact::<R>(Fixnum::shift_left, integer, count);
    ShiftRight |_, integer, count| exact::<R>(Fixnum::shift_right, integer, count);
    Negate |cpu, number, _| match number.as_fixnum() {
        Some(integer) => Value::fixnum(-integer),
        None => cpu.tag_float(-number.as_float()?),
    };
    Magnitude |cpu, number, _| match number.as_fixnum() {
        Some(integer) => Value::fixnum(integer.abs()),
        None => cpu.tag_float(number.as_float()?.abs()),
    };
}

operations! { Predicate:
    IsEven |_, integer, _| Some(integer.as_fixnum()? & 1 == 0);
    IsOdd |_, integer, _| Some(integer.as_fixnum()? & 1 != 0);
}
