//! The steps: a few shapes, each generic over an operation and over where its operands lie.
//!
//! An operation is only a fast path. When it declines, the instruction falls back on the primitive
//! that it stands for, so errors, bignums and collections are all handled in one place.
//!
//! Every `unsafe fn` here requires what `Step::run` does, and does nothing but rely on it.
#![allow(unsafe_op_in_unsafe_fn)]

mod calls;
mod data;
mod floats;
mod moves;
mod numbers;
mod records;

use std::marker::PhantomData;

pub use calls::*;
pub use data::*;
pub use floats::*;
pub use moves::*;
pub use numbers::*;
pub use records::*;

use super::cpu::{Cpu, Next, Step};
use crate::memory::Value;

/// Where an operand lies.
pub trait Place: 'static {
    /// Whether lowering has checked it: it is no pointer, and a fixnum if a number is wanted.
    const IS_CONSTANT: bool = false;

    /// Whether storing it may add to the remembered set.
    const REMEMBERS: bool = false;

    unsafe fn read(cpu: Cpu) -> Value;
}

macro_rules! places {
    ($($(#[$doc:meta])* $name:ident, constant: $constant:literal, |$cpu:pat_param| $read:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl Place for $name {
            const IS_CONSTANT: bool = $constant;

            #[inline(always)]
            unsafe fn read($cpu: Cpu) -> Value {
                $read
            }
        }
    )*};
}

places! {
    /// The slot that field `a` names.
    A, constant: false, |cpu| cpu.get(cpu.instr().a);
    /// The slot that field `b` names.
    B, constant: false, |cpu| cpu.get(cpu.instr().b);
    /// The accumulator.
    Acc, constant: false, |cpu| cpu.acc;
    /// An immediate value, in field `x`.
    Imm, constant: true, |cpu| Value::from_bits(cpu.instr().x);
    /// The constant at the address in field `x`.
    Pool, constant: false, |cpu| *(cpu.instr().x as *const Value);
    /// The second operand of an operation that has one.
    Absent, constant: true, |_| Value::ZERO;
}

/// The operand of a store's second try.
pub struct Remembered<V>(PhantomData<V>);

impl<V: Place> Place for Remembered<V> {
    const REMEMBERS: bool = true;

    #[inline(always)]
    unsafe fn read(cpu: Cpu) -> Value {
        V::read(cpu)
    }
}

/// An operation that gives a value.
pub trait Function: 'static {
    /// `None` if the fast path does not apply; then nothing has changed.
    unsafe fn apply<R: Place>(cpu: &mut Cpu, left: Value, right: Value) -> Option<Value>;

    #[inline(always)]
    unsafe fn decline<L: Place, R: Place>(cpu: Cpu) {
        cpu.fall_back()
    }
}

/// An operation that gives a truth.
pub trait Predicate: 'static {
    unsafe fn holds<R: Place>(cpu: Cpu, left: Value, right: Value) -> Option<bool>;

    #[inline(always)]
    unsafe fn decline<L: Place, R: Place, const WHEN: bool>(cpu: Cpu) {
        cpu.fall_back()
    }

    /// As `decline`, where the truth is wanted as a value.
    #[inline(always)]
    unsafe fn decline_truth<L: Place, R: Place>(cpu: Cpu) {
        cpu.fall_back()
    }
}

/// An operation that changes the object in slot `a`.
pub trait Mutator: 'static {
    unsafe fn store<V: Place>(cpu: Cpu, object: Value, value: Value) -> Option<()>;
}

/// Gives `F` of the operands.
pub struct Apply<F, L, R = Absent>(PhantomData<(F, L, R)>);

impl<F: Function, L: Place, R: Place> Step for Apply<F, L, R> {
    #[inline(always)]
    unsafe fn run<N: Next>(mut cpu: Cpu) {
        let (left, right) = (L::read(cpu), R::read(cpu));
        match F::apply::<R>(&mut cpu, left, right) {
            Some(result) => cpu.give::<N>(result),
            None => F::decline::<L, R>(cpu),
        }
    }
}

/// Jumps if `P` of the operands is `WHEN`.
pub struct Branch<P, L, R, const WHEN: bool>(PhantomData<(P, L, R)>);

impl<P: Predicate, L: Place, R: Place, const WHEN: bool> Step for Branch<P, L, R, WHEN> {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        match P::holds::<R>(cpu, L::read(cpu), R::read(cpu)) {
            Some(truth) => cpu.branch::<N>(truth == WHEN),
            None => P::decline::<L, R, WHEN>(cpu),
        }
    }
}

/// A predicate as a function that gives a boolean.
pub struct Truth<P>(PhantomData<P>);

impl<P: Predicate> Function for Truth<P> {
    #[inline(always)]
    unsafe fn apply<R: Place>(cpu: &mut Cpu, left: Value, right: Value) -> Option<Value> {
        P::holds::<R>(*cpu, left, right).map(Value::boolean)
    }

    #[inline(always)]
    unsafe fn decline<L: Place, R: Place>(cpu: Cpu) {
        P::decline_truth::<L, R>(cpu)
    }
}

/// Stores the value at `V` by means of `M`.
pub struct Store<M, V>(PhantomData<(M, V)>);

impl<M: Mutator, V: Place> Step for Store<M, V> {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        match M::store::<V>(cpu, A::read(cpu), V::read(cpu)) {
            Some(()) => N::next(cpu),
            None if V::IS_CONSTANT => cpu.fall_back(),
            None => cpu.divert::<StoreRemembering<M, V>>(),
        }
    }
}

/// The write barrier is kept out of line, since it needs more registers than a handler has.
struct StoreRemembering<M, V>(PhantomData<(M, V)>);

impl<M: Mutator, V: Place> Step for StoreRemembering<M, V> {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        match M::store::<Remembered<V>>(cpu, A::read(cpu), V::read(cpu)) {
            Some(()) => N::next(cpu),
            None => cpu.fall_back(),
        }
    }
}

/// Declares operations of one trait, each as a unit type with the body of its one method.
macro_rules! operations {
    (Function: $($(#[$doc:meta])* $name:ident |$cpu:pat_param, $left:pat_param, $right:pat_param| $body:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl Function for $name {
            #[inline(always)]
            unsafe fn apply<R: Place>($cpu: &mut Cpu, $left: Value, $right: Value) -> Option<Value> {
                $body
            }
        }
    )*};
    (Predicate: $($(#[$doc:meta])* $name:ident |$cpu:pat_param, $left:pat_param, $right:pat_param| $body:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl Predicate for $name {
            #[inline(always)]
            unsafe fn holds<R: Place>($cpu: Cpu, $left: Value, $right: Value) -> Option<bool> {
                $body
            }
        }
    )*};
    (Mutator: $($(#[$doc:meta])* $name:ident |$cpu:pat_param, $object:pat_param, $value:pat_param| $body:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl Mutator for $name {
            #[inline(always)]
            unsafe fn store<V: Place>($cpu: Cpu, $object: Value, $value: Value) -> Option<()> {
                $body
            }
        }
    )*};
}
use operations;

/// Turns a check into an `Option`, for `?`.
#[inline(always)]
fn require(condition: bool) -> Option<()> {
    if !condition {
        std::hint::cold_path();
        return None;
    }
    Some(())
}
