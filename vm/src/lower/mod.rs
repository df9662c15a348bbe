//! Lowering: on a procedure's first call, its stack code becomes instructions that name slots.
//!
//! The verifier has proved one stack depth at each instruction, so every position on the operand
//! stack is a fixed slot of the frame. The lowered form is never stored, and may change freely.
//!
//! There is no `unsafe` here, but the interpreter trusts what these passes make of verified code.

mod inline;
mod jumps;
mod link;
mod liveness;
mod op;
mod select;
mod switch;
mod translate;

use inline::Inline;
pub use op::{Action, Event, Op, Slot, Source};

use crate::interpreter::code::Routine;
use crate::interpreter::cpu::Instr;
use crate::primitives::Primitive;

/// What lowering adds on request. What is not asked for costs nothing.
#[derive(Clone, Copy)]
pub struct Instrumentation {
    /// Count each call and each turn of a loop.
    pub metered: bool,
    /// Offer events to tools, and keep every variable in its own slot for them.
    pub observed: bool,
}

/// A primitive that an image applies to a number of operands.
pub struct Import {
    pub primitive: &'static Primitive,
    operands: u32,
    inline: Option<Inline>,
}

impl Import {
    pub fn new(primitive: &'static Primitive, operands: u32) -> Import {
        Import { primitive, operands, inline: Inline::of(primitive.signature.name, operands) }
    }

    fn is_callable(&self) -> bool {
        self.primitive.signature.accepts(self.operands)
    }
}

/// The routine's first instruction, lowered now if it has not been.
#[inline]
pub fn entry(routine: &Routine, instrumentation: Instrumentation) -> *const Instr {
    if !routine.is_lowered.get() {
        lower(routine, instrumentation);
    }
    routine.entry.get()
}

fn lower(routine: &Routine, instrumentation: Instrumentation) {
    let optimised =
        if instrumentation.observed { None } else { optimised(routine, instrumentation) };
    let ops = optimised.unwrap_or_else(|| {
        // With every position settled, the first pass always stands.
        let mut ops = translate::translate(routine, instrumentation, true).unwrap_or_default();
        liveness::keep_everything(&mut ops);
        ops
    });
    let selection = select::select(routine, &ops);
    routine.install(link::link(routine, &ops, selection));
}

fn optimised(routine: &Routine, instrumentation: Instrumentation) -> Option<Vec<Op>> {
    let ops = translate::translate(routine, instrumentation, false)?;
    let first_free = routine.procedure().code.len() as u32;
    let next_free = first_free + ops.len() as u32;
    let mut ops = jumps::shorten(ops, first_free);
    liveness::analyse(&mut ops)?;
    liveness::coalesce(&mut ops);
    liveness::analyse(&mut ops)?;
    Some(switch::label_comparisons(routine.unit(), ops, next_free))
}
