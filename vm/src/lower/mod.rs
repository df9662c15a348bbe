//! Lowering: on a procedure's first call, its stack code becomes instructions that name slots.
//!
//! The verifier has proved one stack depth at each instruction, so every position on the operand
//! stack is a fixed slot of the frame. The lowered form is never stored, and may change freely.
//!
//! There is no `unsafe` here, but the interpreter trusts what these passes make of verified code.

mod floats;
mod inline;
mod jumps;
mod layout;
mod link;
mod liveness;
mod op;
mod probes;
mod select;
mod switch;
mod translate;

pub use floats::Feedback;
use inline::Inline;
pub use op::{Action, Event, Op, Slot, SlotSet, Source, members, only};
use select::FloatForm;

use crate::interpreter::code::Routine;
use crate::interpreter::cpu::Instr;
use crate::primitives::{Domain, Intrinsic, Primitive};

/// A routine whose floats keep surprising it goes back to general code at this many versions.
const MAX_VERSIONS: usize = 12;

/// What lowering adds on request. What is not asked for costs nothing.
#[derive(Clone, Copy)]
pub struct Instrumentation {
    /// Count each call and each turn of a loop.
    pub metered: bool,
    /// Offer events to tools, and keep every variable in its own slot for them.
    pub observed: bool,
    /// Add the probes of the profiler.
    pub profiled: bool,
}

/// A primitive that an image applies to a number of operands.
pub struct Import {
    pub primitive: &'static Primitive,
    operands: u32,
    inline: Option<Inline>,
    float: Option<FloatForm>,
}

impl Import {
    pub fn new(primitive: &'static Primitive, operands: u32) -> Import {
        // With a wrong number of operands it has no fast path, and the slow one says so.
        let marks = Some(primitive.marks).filter(|_| primitive.signature.accepts(operands));
        Import {
            primitive,
            operands,
            inline: marks.and_then(|marks| Inline::of(marks, operands)),
            float: marks.and_then(|marks| FloatForm::of(marks, operands)),
        }
    }

    fn is_always_inexact(&self) -> bool {
        let marks = self.primitive.marks;
        marks.intrinsic == Some(Intrinsic::Inexact) || marks.domain == Domain::Flonums
    }

    fn is_callable(&self) -> bool {
        self.primitive.signature.accepts(self.operands) && self.primitive.marks.service.is_none()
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
    let ops = optimised(routine, instrumentation).unwrap_or_else(|| {
        // With every position settled, the first pass always stands.
        let mut ops = translate::translate(routine, instrumentation, true).unwrap_or_default();
        liveness::keep_everything(&mut ops);
        ops
    });
    install(routine, &ops);
}

/// Lowers the routine again, if more is known of its floats than the last time.
pub fn specialise(routine: &Routine, instrumentation: Instrumentation) {
    let versions = routine.versions.borrow();
    let count = versions.len();
    // Only tracked slots can be raw, and only optimised code has starts.
    let is_small = routine.unit().verified.max_depth(routine.index) + 2 <= op::TRACKED.into();
    if count >= MAX_VERSIONS || !is_small || versions[0].starts.is_empty() {
        return;
    }
    let mut feedback = routine.feedback.borrow_mut();
    if !feedback.has_earned_lowering(routine.procedure().code.len()) {
        return;
    }
    let sites = versions.iter().flat_map(|version| &version.sites);
    feedback.inexact.extend(sites.filter(|site| site.met_floats.get()).map(|site| site.op.origin));
    drop(versions);
    if feedback.take_news()
        && let Some(ops) = optimised(routine, instrumentation)
    {
        if count + 1 == MAX_VERSIONS {
            return install(routine, &ops);
        }
        install(routine, &floats::specialise(routine.unit(), &ops, &feedback));
    }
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

fn install(routine: &Routine, ops: &[Op]) {
    routine.install(link::link(routine, ops, select::select(routine, ops)));
}
