//! Steps for code that has been specialised for floats, where slots may hold them raw.

use std::marker::PhantomData;

use super::{Arithmetic, Comparison, require};
use crate::interpreter::cpu::{Cpu, Next, Step};
use crate::memory::{FIXNUM_TAG, FLOAT_TAG, Value};
use crate::primitives::Domain;

/// An operand as a float.
#[derive(Clone, Copy)]
pub struct FloatOperand {
    pub float: f64,
    /// Whether it was really a fixnum.
    exact: bool,
}

/// A float; or a fixnum that one holds exactly, unless the primitive takes only floats.
#[inline(always)]
pub(super) fn real(cpu: &Cpu, value: Value) -> Option<FloatOperand> {
    if value.has_tag(FLOAT_TAG) {
        return Some(FloatOperand { float: value.untag_float(), exact: false });
    }
    std::hint::cold_path();
    let exact = value.has_tag(FIXNUM_TAG);
    require(!exact || cpu.safe_point().domain != Domain::Flonums)?;
    Some(FloatOperand { float: value.as_real()?, exact })
}

/// Where a float operand lies. `slot` is the instruction's field for it.
pub trait FloatLocation: 'static {
    fn read(cpu: &Cpu, slot: u16) -> Option<FloatOperand>;
}

macro_rules! float_locations {
    ($($(#[$doc:meta])* $name:ident |$cpu:ident, $slot:pat_param| $read:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl FloatLocation for $name {
            #[inline(always)]
            fn read($cpu: &Cpu, $slot: u16) -> Option<FloatOperand> {
                $read
            }
        }
    )*};
}

float_locations! {
    /// A slot that holds a raw float.
    Raw |cpu, slot| Some(FloatOperand { float: cpu.get_raw(slot), exact: false });
    /// The float register.
    Register |cpu, _| Some(FloatOperand { float: cpu.float(), exact: false });
    /// A slot that holds a value.
    Tagged |cpu, slot| real(cpu, cpu.get(slot));
    /// The float in `x`. In place of a slot, 1 says that it stands for a fixnum.
    Literal |cpu, exact| Some(FloatOperand { float: f64::from_bits(cpu.instr().x), exact: exact != 0 });
}

/// Stores a float result, raw or as a value, and leaves it in the float register.
#[inline(always)]
fn give_float<N: Next, const RAW: bool>(mut cpu: Cpu, float: Option<f64>) {
    let Some(float) = float else { return cpu.fall_back() };
    if RAW {
        return cpu.give_raw::<N>(float);
    }
    match cpu.tag_float(float) {
        Some(value) => {
            cpu.set_float(float);
            cpu.give::<N>(value)
        }
        None => cpu.fall_back(),
    }
}

pub struct FloatApply<F, L, R, const RAW: bool>(PhantomData<(F, L, R)>);

impl<F: Arithmetic, L: FloatLocation, R: FloatLocation, const RAW: bool> Step
    for FloatApply<F, L, R, RAW>
{
    #[inline(always)]
    fn run<N: Next>(cpu: Cpu) {
        let Some(left) = L::read(&cpu, cpu.instr().a) else { return cpu.fall_back() };
        let Some(right) = R::read(&cpu, cpu.instr().b) else { return cpu.fall_back() };
        let is_exact =
            (left.exact && right.exact) || (F::DIVIDES && right.exact && right.float == 0.0);
        give_float::<N, RAW>(cpu, require(!is_exact).map(|()| F::inexact(left.float, right.float)))
    }
}

pub struct FloatBranch<P, L, R, const WHEN: bool>(PhantomData<(P, L, R)>);

impl<P: Comparison, L: FloatLocation, R: FloatLocation, const WHEN: bool> Step
    for FloatBranch<P, L, R, WHEN>
{
    #[inline(always)]
    fn run<N: Next>(cpu: Cpu) {
        let Some(left) = L::read(&cpu, cpu.instr().a) else { return cpu.fall_back() };
        let Some(right) = R::read(&cpu, cpu.instr().b) else { return cpu.fall_back() };
        cpu.branch::<N>(P::compare(left.float, right.float) == WHEN)
    }
}

/// A function from a float to a float, where it has one.
pub trait FloatFunction: 'static {
    /// Whether its operand must be a fixnum, or must not. `None` if it takes either.
    const EXACT: Option<bool>;

    fn apply(operand: f64) -> Option<f64>;
}

macro_rules! float_functions {
    ($(exact: $exact:expr, $name:ident |$operand:ident| $result:expr;)*) => {$(
        pub struct $name;

        impl FloatFunction for $name {
            const EXACT: Option<bool> = $exact;

            #[inline(always)]
            fn apply($operand: f64) -> Option<f64> {
                $result
            }
        }
    )*};
}

float_functions! {
    exact: None, ToInexact |float| Some(float);
    exact: Some(true), FromFixnum |float| Some(float);
    exact: Some(false), Unchanged |float| Some(float);
    exact: Some(false), Opposite |float| Some(-float);
    exact: Some(false), Absolute |float| Some(float.abs());
    exact: Some(false), Squared |float| Some(float * float);
    exact: Some(false), SquareRoot |float| require(float >= 0.0).map(|()| float.sqrt());
    exact: Some(false), Sine |float| Some(float.sin());
    exact: Some(false), Cosine |float| Some(float.cos());
    exact: Some(false), Exponential |float| Some(float.exp());
}

/// With `Unchanged`, this is how a float is tagged and untagged.
pub struct FloatUnary<F, L, const RAW: bool>(PhantomData<(F, L)>);

impl<F: FloatFunction, L: FloatLocation, const RAW: bool> Step for FloatUnary<F, L, RAW> {
    #[inline(always)]
    fn run<N: Next>(cpu: Cpu) {
        match L::read(&cpu, cpu.instr().a) {
            Some(FloatOperand { float, exact }) if F::EXACT.is_none_or(|it| it == exact) => {
                give_float::<N, RAW>(cpu, F::apply(float))
            }
            _ => cpu.fall_back(),
        }
    }
}
