//! Fused handlers, which run two or three neighbouring instructions with one dispatch:
//! superinstructions.
//!
//! ```text
//! [car] dispatch [null?] dispatch   =>   [car, null?] dispatch
//! ```
//!
//! The instructions stay as they are, so a jump to a later one, or a slow path of any, needs no
//! care. Within a family, any *leader* fuses with any *follower*. They are the steps that most often
//! come first and second in a pair, as the `count-steps` feature reports them.

use std::any::TypeId;
use std::hint::black_box;

use super::cpu::{Dispatch, Handler, Step, StepId, Then, handler};
use super::steps::*;
use crate::memory::CLOSURE_TAG;

macro_rules! chain {
    () => { Dispatch };
    ($step:ty $(, $later:ty)*) => { Then<$step, chain!($($later),*)> };
}

/// Each step is listed once, by what it may do. A pair follows as one, and is tried first.
macro_rules! family {
    (
        $name:ident
        lead_or_follow: [$($either:ty,)*]
        lead: [$($leader:ty,)*]
        follow: [$($follower:ty,)*]
        follow_as_pairs: [$($first:ty => $second:ty,)*]
    ) => {
        family!(@ $name
            leaders: [$($either,)* $($leader,)*]
            followers: [$($first => $second,)* $($either,)* $($follower,)*]
        );
    };
    (@ $name:ident leaders: [$($leader:ty,)*] followers: [$($($follower:ty)=>+,)*]) => {
        fn $name(steps: &[StepId]) -> Option<Handler> {
            // Not a table: the loader would have to relocate its thousands of addresses at each start.
            fn lead<S: Step>(follower: usize) -> Option<Handler> {
                let mut numbers = 0..;
                $(if numbers.next() == Some(follower) {
                    return Some(black_box(handler::<S, chain!($($follower),+)> as Handler));
                })*
                None
            }
            const FOLLOWERS: &[&[TypeId]] = &[$(&[$(TypeId::of::<$follower>()),+]),*];
            const LEADERS: &[(TypeId, fn(usize) -> Option<Handler>)] =
                &[$((TypeId::of::<$leader>(), lead::<$leader>)),*];

            let (first, later) = steps.split_first()?;
            let (_, lead) = LEADERS.iter().find(|(id, _)| *id == first.id)?;
            let follows = |ids: &&[TypeId]| {
                ids.len() <= later.len() && ids.iter().zip(later).all(|(id, step)| *id == step.id)
            };
            FOLLOWERS.iter().position(follows).and_then(lead)
        }
    };
}

/// The handler that runs the first of these steps and one or two after it, if there is one.
pub fn fuse(steps: &[StepId]) -> Option<Handler> {
    general(steps).or_else(|| floats(steps))
}

type Move = Apply<Identity, A>;
type Increment = Apply<Add, A, Imm>;
/// Jumps if the operand is, or is not, a constant such as `()` or `#f`.
type Is<L, const WHEN: bool> = Branch<Same, L, Imm, WHEN>;

family! {
    general
    lead_or_follow: [
        Move,
        Apply<Identity, Imm>,
        Apply<Identity, Pool>,
        Moves<2>,
        Moves<3>,
        Moves<4>,
        Apply<Captured, A>,
        Apply<Defined, Pool>,
        Apply<Unbox, A>,
        Apply<Unbox, Acc>,
        Apply<Car, A>,
        Apply<Car, Acc>,
        Apply<Cdr, A>,
        Apply<Cdr, Acc>,
        Apply<Cons, A, Acc>,
        Apply<Cons, Acc, B>,
        Apply<RecordRef, A>,
        Apply<VectorRef, A, B>,
        Apply<VectorRef, A, Imm>,
        Apply<VectorRef, A, Acc>,
        Apply<VectorRef, Acc, B>,
        Store<VectorSet, Acc>,
        Increment,
        Apply<Add, Acc, Imm>,
        Apply<Add, A, B>,
        Apply<Add, Acc, B>,
        CallPrimitive<1>,
        CallPrimitive<2>,
        Is<A, true>,
        Is<A, false>,
        Is<Acc, true>,
        Is<Acc, false>,
        Branch<Same, Acc, B, true>,
        Branch<IsPair, A, Absent, false>,
        Branch<IsPair, Acc, Absent, false>,
        Branch<Equal, Acc, B, true>,
        Branch<Less, A, B, true>,
    ]
    lead: [
        Apply<Identity, Acc>,
        Apply<Of<Car, Cdr>, A>,
        Apply<Of<Cdr, Cdr>, A>,
        Apply<Cons, A, B>,
        Store<VectorSet, B>,
        Store<VectorSet, Imm>,
        Apply<Subtract, A, B>,
        Branch<Equal, A, Imm, true>,
        Branch<Less, A, Imm, true>,
        Branch<Less, A, B, false>,
    ]
    follow: [
        Build<CLOSURE_TAG, 3>,
        Branch<Same, Acc, B, false>,
        Branch<IsPair, Acc, Absent, true>,
        Branch<Equal, Acc, Imm, true>,
        Branch<Equal, Acc, Imm, false>,
        Branch<Equal, Acc, B, false>,
        Branch<Less, Acc, Imm, false>,
        Branch<Less, Acc, B, true>,
        Branch<Greater, Acc, Imm, false>,
        Branch<Greater, Acc, B, false>,
        Branch<AtLeast, Acc, B, false>,
        Jump,
        CallDirect,
        Call<B>,
        Call<Acc>,
        TailCall<B>,
        Return<B>,
        Return<Acc>,
        Return<Imm>,
    ]
    follow_as_pairs: [
        Move => CallDirect,
        Moves<2> => CallDirect,
        Increment => CallDirect,
        Apply<Cdr, A> => CallDirect,
        Move => Call<B>,
        Move => Jump,
        Move => Is<Acc, false>,
        Apply<Cons, A, Acc> => Return<Acc>,
        Apply<Car, A> => Is<Acc, true>,
        Apply<Cdr, A> => Is<Acc, false>,
        Apply<Cdr, A> => Apply<Cdr, A>,
        Apply<Captured, A> => Apply<Captured, A>,
        Increment => Branch<Equal, Acc, Imm, false>,
        Increment => Branch<Equal, Acc, B, false>,
        Increment => Branch<Less, Acc, B, true>,
        Increment => Branch<AtLeast, Acc, B, false>,
    ]
}

type Times<L, R> = FloatApply<Multiply, L, R, true>;
type Plus<L, R> = FloatApply<Add, L, R, true>;
type Minus<L, R> = FloatApply<Subtract, L, R, true>;

family! {
    floats
    lead_or_follow: [
        Apply<VectorRef, A, B>,
        Apply<VectorRef, A, Imm>,
        Apply<RecordRef, A>,
        Times<Raw, Raw>,
        Times<Raw, Tagged>,
        Times<Tagged, Tagged>,
        Times<Register, Raw>,
        Plus<Raw, Raw>,
        Plus<Register, Raw>,
        Plus<Register, Tagged>,
        Minus<Tagged, Tagged>,
        FloatApply<Add, Register, Tagged, false>,
    ]
    lead: [
        Times<Raw, Literal>,
        Times<Register, Literal>,
        Minus<Raw, Raw>,
        FloatApply<Subtract, Tagged, Literal, false>,
        FloatApply<Add, Tagged, Tagged, false>,
    ]
    follow: [
        Move,
        Increment,
        Store<VectorSet, Acc>,
        Store<VectorSetAt, Acc>,
        Times<Register, Tagged>,
        Minus<Raw, Register>,
        FloatBranch<Less, Literal, Register, false>,
        FloatBranch<Less, Register, Literal, false>,
        CallDirect,
        Return<Acc>,
    ]
    follow_as_pairs: []
}
