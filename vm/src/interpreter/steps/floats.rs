//! Steps for code that has been specialised for floats, where slots may hold them raw.

use std::marker::PhantomData;

use super::{Arithmetic, Comparison, as_real, require, tag_float};
use crate::interpreter::cpu::{Cpu, Next, Step};
use crate::memory::{FIXNUM_TAG, Value};

/// An operand as a float.
#[derive(Clone, Copy)]
pub struct Real {
    float: f64,
    /// Whether it was really a fixnum.
    exact: bool,
}

/// Where a float operand lies. `slot` is the instruction's field for it.
pub trait FloatPlace: 'static {
    unsafe fn read(cpu: Cpu, slot: u16) -> Option<Real>;
}

macro_rules! float_places {
    ($($(#[$doc:meta])* $name:ident |$cpu:ident, $slot:pat_param| $read:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl FloatPlace for $name {
            #[inline(always)]
            unsafe fn read($cpu: Cpu, $slot: u16) -> Option<Real> {
                $read
            }
        }
    )*};
}

float_places! {
    /// A slot that holds a raw float.
    Raw |cpu, slot| Some(Real { float: *cpu.fp.add(slot.into()).cast(), exact: false });
    /// The float register.
    Register |cpu, _| Some(Real { float: cpu.float, exact: false });
    /// A slot that holds a value.
    Tagged |cpu, slot| {
        let value = cpu.get(slot);
        Some(Real { float: as_real(value)?, exact: value.has_tag(FIXNUM_TAG) })
    };
    /// The float in `x`. In place of a slot, 1 says that it stands for a fixnum.
    Literal |cpu, exact| Some(Real { float: f64::from_bits(cpu.instr().x), exact: exact != 0 });
}

/// Stores a float result, raw or as a value, and leaves it in the float register.
#[inline(always)]
unsafe fn give_float<N: Next, const RAW: bool>(mut cpu: Cpu, float: Option<f64>) {
    let Some(float) = float else { return cpu.fall_back() };
    if RAW {
        *cpu.fp.add(cpu.instr().d.into()).cast() = float;
        return N::next(Cpu { float, ..cpu });
    }
    match tag_float(&mut cpu, float) {
        Some(value) => Cpu { float, ..cpu }.give::<N>(value),
        None => cpu.fall_back(),
    }
}

pub struct FloatApply<F, L, R, const RAW: bool>(PhantomData<(F, L, R)>);

impl<F: Arithmetic, L: FloatPlace, R: FloatPlace, const RAW: bool> Step
    for FloatApply<F, L, R, RAW>
{
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        let Some(left) = L::read(cpu, cpu.instr().a) else { return cpu.fall_back() };
        let Some(right) = R::read(cpu, cpu.instr().b) else { return cpu.fall_back() };
        let is_exact =
            (left.exact && right.exact) || (F::DIVIDES && right.exact && right.float == 0.0);
        give_float::<N, RAW>(cpu, require(!is_exact).map(|()| F::inexact(left.float, right.float)))
    }
}

pub struct FloatBranch<P, L, R, const WHEN: bool>(PhantomData<(P, L, R)>);

impl<P: Comparison, L: FloatPlace, R: FloatPlace, const WHEN: bool> Step
    for FloatBranch<P, L, R, WHEN>
{
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        let Some(left) = L::read(cpu, cpu.instr().a) else { return cpu.fall_back() };
        let Some(right) = R::read(cpu, cpu.instr().b) else { return cpu.fall_back() };
        cpu.branch::<N>(P::compare(left.float, right.float) == WHEN)
    }
}

/// A function from a float to a float, where it has one.
pub trait FloatFunction: 'static {
    /// Whether it gives a float for a fixnum too.
    const CONVERTS: bool;

    fn apply(operand: f64) -> Option<f64>;
}

macro_rules! float_functions {
    ($($name:ident converts: $converts:literal, |$operand:ident| $result:expr;)*) => {$(
        pub struct $name;

        impl FloatFunction for $name {
            const CONVERTS: bool = $converts;

            #[inline(always)]
            fn apply($operand: f64) -> Option<f64> {
                $result
            }
        }
    )*};
}

float_functions! {
    Unchanged converts: false, |float| Some(float);
    ToInexact converts: true, |float| Some(float);
    Opposite converts: false, |float| Some(-float);
    Absolute converts: false, |float| Some(float.abs());
    Squared converts: false, |float| Some(float * float);
    SquareRoot converts: false, |float| require(float >= 0.0).map(|()| float.sqrt());
    Sine converts: false, |float| Some(float.sin());
    Cosine converts: false, |float| Some(float.cos());
    Exponential converts: false, |float| Some(float.exp());
}

/// With `Unchanged`, this is how a float is tagged and untagged.
pub struct FloatUnary<F, L, const RAW: bool>(PhantomData<(F, L)>);

impl<F: FloatFunction, L: FloatPlace, const RAW: bool> Step for FloatUnary<F, L, RAW> {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        match L::read(cpu, cpu.instr().a) {
            Some(Real { float, exact }) if F::CONVERTS || !exact => {
                give_float::<N, RAW>(cpu, F::apply(float))
            }
            _ => cpu.fall_back(),
        }
    }
}

/// Whether `Tagged` and `Literal` can stand for this constant, and as what.
pub fn literal(constant: Value) -> Option<(f64, bool)> {
    Some((as_real(constant)?, constant.has_tag(FIXNUM_TAG)))
}
