//! Lowering: a procedure's stack code becomes operations that name slots.
//!
//! ```text
//! local 0; integer 2; primitive <; jump-if-false 7   =>   < s0 2; if false go to L7
//! ```
//!
//! The verifier has proved one stack depth at each instruction, so every position on the operand
//! stack is a fixed slot of the frame. The lowered form is never stored, and may change freely.
//!
//! Nothing here knows a back end. There is no `unsafe` either, but back ends trust what these passes
//! make of verified code, so debug builds validate it.

mod floats;
mod jumps;
mod layout;
mod liveness;
mod print;
mod probes;
mod shape;
mod switch;
mod translate;
mod validate;

pub use jumps::{label_indices, starts_block};
pub use print::print;
pub use shape::{GATHERED, Shape, record_field, record_type};
pub use switch::{Cases, jump_tables};

use crate::code::op::Op;
use crate::code::{Feedback, Routine};

/// What lowering adds on request. What is not asked for costs nothing.
#[derive(Clone, Copy, Default)]
pub struct Instrumentation {
    /// Count each call and each turn of a loop.
    pub metered: bool,
    /// Offer events to tools, and keep every variable in its own slot for them.
    pub observed: bool,
    /// Add the probes of the profiler.
    pub profiled: bool,
    /// Add hotspots, for the native tier. Only optimised code has them.
    pub tiered: bool,
}

/// The routine's operations, assuming nothing of its values.
pub fn general(routine: &Routine, instrumentation: Instrumentation) -> Vec<Op> {
    let ops = optimised(routine, instrumentation).unwrap_or_else(|| {
        // With every position settled, the first pass always stands.
        let instrumentation = Instrumentation { tiered: false, ..instrumentation };
        let mut ops = translate::translate(routine, instrumentation, true).unwrap_or_default();
        liveness::keep_everything(&mut ops);
        ops
    });
    validated(routine, ops)
}

/// Its operations with floats raw, where the feedback has shown them.
pub fn specialised(
    routine: &Routine,
    instrumentation: Instrumentation,
    feedback: &Feedback,
) -> Option<Vec<Op>> {
    let general = optimised(routine, instrumentation)?;
    Some(validated(routine, floats::specialise(routine.unit(), &general, feedback)))
}

/// `None` if the routine is to be observed, or is too tangled.
fn optimised(routine: &Routine, instrumentation: Instrumentation) -> Option<Vec<Op>> {
    if instrumentation.observed {
        return None;
    }
    let ops = translate::translate(routine, instrumentation, false)?;
    let ops = jumps::shorten(ops);
    let ops = layout::arrange(routine.unit(), &ops);
    let mut ops = switch::label_comparisons(routine.unit(), ops);
    liveness::analyse(&mut ops)?;
    liveness::coalesce(&mut ops);
    liveness::analyse(&mut ops)?;
    (0..).zip(&mut ops).for_each(|(index, op)| (op.index, op.is_entry) = (index, true));
    Some(ops)
}

fn validated(routine: &Routine, ops: Vec<Op>) -> Vec<Op> {
    if cfg!(debug_assertions)
        && let Err(flaw) = validate::validate(&ops, routine.procedure().entry_depth())
    {
        panic!("{flaw:?} at {:?} in\n{}", ops[flaw.at], print(routine, &ops));
    }
    ops
}
