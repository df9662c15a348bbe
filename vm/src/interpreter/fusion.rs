//! Fused handlers, which run two neighbouring instructions with one dispatch.
//!
//! Both instructions stay as they are, so a jump to the second, or a slow path of either, needs no
//! care. Any *leader* fuses with any *follower*. The two lists are the steps that are most often
//! first and second in a pair, as the `count-steps` feature reports them.

use std::any::TypeId;

use super::cpu::{Code, Dispatch, Handler, Step, Then, handler};
use super::steps::*;

macro_rules! fusions {
    (leaders: [$($leader:ty),* $(,)?] followers: [$($follower:ty),* $(,)?]) => {
        /// The handler that runs `first` and then `second`, if there is one.
        pub fn fuse(first: Code, second: Code) -> Option<Handler> {
            $(if first.id == TypeId::of::<$leader>() {
                return followed::<$leader>(second.id);
            })*
            None
        }

        fn followed<S: Step>(second: TypeId) -> Option<Handler> {
            const FOLLOWERS: &[TypeId] = &[$(TypeId::of::<$follower>()),*];
            let handlers: &[Handler] = &[$(handler::<S, Then<$follower, Dispatch>>),*];
            FOLLOWERS.iter().position(|&id| id == second).map(|index| handlers[index])
        }
    };
}

fusions! {
    leaders: [Apply<Copy, A>, Apply<Add, A, Imm>, Moves<2>]
    followers: [CallDirect, Jump]
}
