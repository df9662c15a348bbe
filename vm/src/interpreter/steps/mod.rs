//! The steps: a few shapes, each generic over an operation and over where its operands lie.
//!
//! An operation is only a fast path. When it declines, the instruction falls back on the primitive
//! that it stands for, so errors, bignums and collections are all handled in one place.

mod calls;
mod data;
mod floats;
mod moves;
mod numbers;
mod packed;
mod profiling;
mod records;

use std::marker::PhantomData;

pub use calls::*;
pub use data::*;
pub use floats::*;
pub use moves::*;
pub use numbers::*;
pub use packed::*;
pub use profiling::*;
pub use records::*;

pub use super::cpu::{A, Absent, Acc, B, Imm, JumpTable, Location, MANY, Pool};
use super::cpu::{Cpu, Next, Remembered, Step};
use crate::memory::Value;
use crate::runtime::Exit;

/// An operation that gives a value.
pub trait Function: 'static {
    /// `None` if the fast path does not apply; then nothing has changed.
    fn apply<R: Location>(cpu: &mut Cpu, left: Value, right: Value) -> Option<Value>;

    #[inline(always)]
    fn decline<L: Location, R: Location>(cpu: Cpu) {
        cpu.fall_back()
    }
}

/// An operation that gives a truth.
pub trait Predicate: 'static {
    fn holds<R: Location>(cpu: &mut Cpu, left: Value, right: Value) -> Option<bool>;

    #[inline(always)]
    fn decline<L: Location, R: Location, const WHEN: bool>(cpu: Cpu) {
        cpu.fall_back()
    }

    /// As `decline`, where the truth is wanted as a value.
    #[inline(always)]
    fn decline_truth<L: Location, R: Location>(cpu: Cpu) {
        cpu.fall_back()
    }
}

/// An operation that changes the object in slot `a`.
pub trait Mutator: 'static {
    fn store<V: Location>(cpu: &mut Cpu, object: Value, value: Value) -> Option<()>;

    #[inline(always)]
    fn decline<V: Location>(cpu: Cpu) {
        cpu.fall_back()
    }
}

/// Gives `F` of the operands.
pub struct Apply<F, L, R = Absent>(PhantomData<(F, L, R)>);

impl<F: Function, L: Location, R: Location> Step for Apply<F, L, R> {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        let (left, right) = (L::read(&cpu), R::read(&cpu));
        match F::apply::<R>(&mut cpu, left, right) {
            Some(result) => cpu.give::<N>(result),
            None => F::decline::<L, R>(cpu),
        }
    }
}

/// Jumps if `P` of the operands is `WHEN`.
pub struct Branch<P, L, R, const WHEN: bool>(PhantomData<(P, L, R)>);

impl<P: Predicate, L: Location, R: Location, const WHEN: bool> Step for Branch<P, L, R, WHEN> {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        let (left, right) = (L::read(&cpu), R::read(&cpu));
        match P::holds::<R>(&mut cpu, left, right) {
            Some(truth) => cpu.branch::<N>(truth == WHEN),
            None => P::decline::<L, R, WHEN>(cpu),
        }
    }
}

/// A predicate as a function that gives a boolean.
pub struct Truth<P>(PhantomData<P>);

impl<P: Predicate> Function for Truth<P> {
    #[inline(always)]
    fn apply<R: Location>(cpu: &mut Cpu, left: Value, right: Value) -> Option<Value> {
        P::holds::<R>(cpu, left, right).map(Value::boolean)
    }

    #[inline(always)]
    fn decline<L: Location, R: Location>(cpu: Cpu) {
        P::decline_truth::<L, R>(cpu)
    }
}

/// Stores the value at `V` by means of `M`.
pub struct Store<M, V>(PhantomData<(M, V)>);

impl<M: Mutator, V: Location> Step for Store<M, V> {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        let (object, value) = (A::read(&cpu), V::read(&cpu));
        match M::store::<V>(&mut cpu, object, value) {
            Some(()) => N::next(cpu),
            None if V::IS_CONSTANT => M::decline::<V>(cpu),
            None => cpu.divert::<StoreRemembering<M, V>>(),
        }
    }
}

/// The write barrier is kept out of line, since it needs more registers than a handler has.
struct StoreRemembering<M, V>(PhantomData<(M, V)>);

impl<M: Mutator, V: Location> Step for StoreRemembering<M, V> {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        let (object, value) = (A::read(&cpu), V::read(&cpu));
        match M::store::<Remembered<V>>(&mut cpu, object, value) {
            Some(()) => N::next(cpu),
            None => M::decline::<V>(cpu),
        }
    }
}

/// Declares steps that only hand control to the machine, each for the reason of its name.
macro_rules! exits {
    ($($name:ident),*) => {$(
        pub struct $name;

        impl Step for $name {
            #[inline(always)]
            fn run<N: Next>(cpu: Cpu) {
                cpu.exit(Exit::$name)
            }
        }
    )*};
}

exits!(Fallback, Heat, Enter, Lower, Underflow, Unhandled, Diverted);

impl Cpu {
    /// Leaves the operation to the slow path.
    #[inline(always)]
    fn fall_back(self) {
        self.divert::<Fallback>()
    }
}

/// Declares operations of one trait, each as a unit type with the body of its one method.
macro_rules! operations {
    (Function: $($operations:tt)*) => { operations!(@ Function apply<R> Value: $($operations)*); };
    (Predicate: $($operations:tt)*) => { operations!(@ Predicate holds<R> bool: $($operations)*); };
    (Mutator: $($operations:tt)*) => { operations!(@ Mutator store<V> (): $($operations)*); };
    (@ $trait:ident $method:ident<$location:ident> $result:ty:
        $($(#[$doc:meta])* $name:ident |$cpu:pat_param, $left:pat_param, $right:pat_param| $body:expr;)*
    ) => {$(
        $(#[$doc])*
        pub struct $name;

        impl $trait for $name {
            #[inline(always)]
            fn $method<$location: Location>($cpu: &mut Cpu, $left: Value, $right: Value) -> Option<$result> {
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
