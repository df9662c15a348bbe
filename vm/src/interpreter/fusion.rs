//! Fused handlers, which run two or three neighbouring instructions with one dispatch.
//!
//! The instructions stay as they are, so a jump to a later one, or a slow path of any, needs no
//! care. Within a family, any *leader* fuses with any *follower*. They are the steps that most often
//! come first and second in a pair, as the `count-steps` feature reports them.

use std::any::TypeId;
use std::marker::PhantomData;

use super::cpu::{Code, Cpu, Dispatch, Handler, Next, Step, handler};
use super::steps::*;
use crate::memory::CLOSURE_TAG;

/// Goes on straight into the step `S`, which is known to be the next instruction's.
struct Then<S, N>(PhantomData<(S, N)>);

impl<S: Step, N: Next> Next for Then<S, N> {
    #[inline(always)]
    unsafe fn next(cpu: Cpu) {
        // SAFETY: fusion picks this only where the next instruction is for `S`.
        unsafe { S::run::<N>(Cpu { ip: cpu.ip.add(1), ..cpu }) }
    }
}

macro_rules! chain {
    () => { Dispatch };
    ($step:ty $(, $later:ty)*) => { Then<$step, chain!($($later),*)> };
}

/// A follower is one step, or two in a row; list those of two first.
macro_rules! family {
    ($name:ident leaders: [$($leader:ty,)*] followers: [$($($follower:ty)=>+,)*]) => {
        fn $name(codes: &[Code]) -> Option<Handler> {
            fn lead<S: Step>(follower: usize) -> Handler {
                let handlers: &[Handler] = &[$(handler::<S, chain!($($follower),+)>),*];
                handlers[follower]
            }
            const FOLLOWERS: &[&[TypeId]] = &[$(&[$(TypeId::of::<$follower>()),+]),*];
            const LEADERS: &[(TypeId, fn(usize) -> Handler)] =
                &[$((TypeId::of::<$leader>(), lead::<$leader>)),*];

            let (first, later) = codes.split_first()?;
            let (_, lead) = LEADERS.iter().find(|(id, _)| *id == first.id)?;
            let follows = |ids: &&[TypeId]| {
                ids.len() <= later.len() && ids.iter().zip(later).all(|(id, code)| *id == code.id)
            };
            FOLLOWERS.iter().position(follows).map(lead)
        }
    };
}

/// The handler that runs the first of these steps and one or two after it, if there is one.
pub fn fuse(codes: &[Code]) -> Option<Handler> {
    general(codes).or_else(|| floats(codes))
}

type Move = Apply<Copy, A>;
type Increment = Apply<Add, A, Imm>;
/// Jumps if the operand is, or is not, a constant such as `()` or `#f`.
type Is<L, const WHEN: bool> = Branch<Same, L, Imm, WHEN>;

family! {
    general
    leaders: [
        Move,
        Apply<Copy, Acc>,
        Apply<Copy, Imm>,
        Apply<Copy, Pool>,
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
        Apply<Of<Car, Cdr>, A>,
        Apply<Of<Cdr, Cdr>, A>,
        Apply<Cons, A, B>,
        Apply<Cons, A, Acc>,
        Apply<Cons, Acc, B>,
        Apply<RecordRef, A>,
        Apply<VectorRef, A, B>,
        Apply<VectorRef, A, Imm>,
        Apply<VectorRef, A, Acc>,
        Apply<VectorRef, Acc, B>,
        Store<VectorSet, B>,
        Store<VectorSet, Acc>,
        Store<VectorSet, Imm>,
        Increment,
        Apply<Add, Acc, Imm>,
        Apply<Add, A, B>,
        Apply<Add, Acc, B>,
        Apply<Subtract, A, B>,
        CallPrimitive<1>,
        CallPrimitive<2>,
        Is<A, true>,
        Is<A, false>,
        Is<Acc, true>,
        Is<Acc, false>,
        Branch<Same, Acc, B, true>,
        Branch<IsPair, A, Absent, false>,
        Branch<IsPair, Acc, Absent, false>,
        Branch<Equal, A, Imm, true>,
        Branch<Equal, Acc, B, true>,
        Branch<Less, A, Imm, true>,
        Branch<Less, A, B, true>,
        Branch<Less, A, B, false>,
    ]
    followers: [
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
        Move,
        Apply<Copy, Imm>,
        Apply<Copy, Pool>,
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
        Build<CLOSURE_TAG, 3>,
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
        Branch<Same, Acc, B, false>,
        Branch<IsPair, A, Absent, false>,
        Branch<IsPair, Acc, Absent, true>,
        Branch<IsPair, Acc, Absent, false>,
        Branch<Equal, Acc, Imm, true>,
        Branch<Equal, Acc, Imm, false>,
        Branch<Equal, Acc, B, true>,
        Branch<Equal, Acc, B, false>,
        Branch<Less, Acc, Imm, false>,
        Branch<Less, Acc, B, true>,
        Branch<Less, A, B, true>,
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
}

type Times<L, R> = FloatApply<Multiply, L, R, true>;
type Plus<L, R> = FloatApply<Add, L, R, true>;
type Minus<L, R> = FloatApply<Subtract, L, R, true>;

family! {
    floats
    leaders: [
        Apply<VectorRef, A, B>,
        Apply<VectorRef, A, Imm>,
        Apply<RecordRef, A>,
        Times<Raw, Raw>,
        Times<Raw, Tagged>,
        Times<Raw, Literal>,
        Times<Tagged, Tagged>,
        Times<Register, Raw>,
        Times<Register, Literal>,
        Plus<Raw, Raw>,
        Plus<Register, Raw>,
        Plus<Register, Tagged>,
        Minus<Raw, Raw>,
        Minus<Tagged, Tagged>,
        FloatApply<Subtract, Tagged, Literal, false>,
        FloatApply<Add, Tagged, Tagged, false>,
        FloatApply<Add, Register, Tagged, false>,
    ]
    followers: [
        Move,
        Increment,
        Apply<VectorRef, A, B>,
        Apply<VectorRef, A, Imm>,
        Apply<RecordRef, A>,
        Store<VectorSet, Acc>,
        Store<VectorSetAt, Acc>,
        Times<Raw, Raw>,
        Times<Raw, Tagged>,
        Times<Tagged, Tagged>,
        Times<Register, Raw>,
        Times<Register, Tagged>,
        Plus<Raw, Raw>,
        Plus<Register, Raw>,
        Plus<Register, Tagged>,
        Minus<Raw, Register>,
        Minus<Tagged, Tagged>,
        FloatApply<Add, Register, Tagged, false>,
        FloatBranch<Less, Literal, Register, false>,
        FloatBranch<Less, Register, Literal, false>,
        CallDirect,
        Return<Acc>,
    ]
}
