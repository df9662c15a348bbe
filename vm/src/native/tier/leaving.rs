//! What is done when native code leaves: its frames are rewritten, and the cause is learnt from.

use super::Tier;
use crate::code::op::{Action, Slot, Source};
use crate::code::{Callee, ReturnAddress, Routine, SafePoint, Seen};
use crate::frames::FramePointer;
use crate::native::Departure;
use crate::native::catalogue::{Dependency, Link, Signature};
use crate::native::crossing::Way;
use crate::native::exits::store_arguments;
use crate::native::ir::Cause;
use crate::runtime::Runtime;

/// A call from native code counts as this many, since its caller has had to leave.
const CALL_FROM_NATIVE: i64 = 20;

impl Tier {
    /// # Safety
    /// Native code has just left in this way.
    #[inline(always)]
    pub(super) unsafe fn leave<'a>(&mut self, way: Way, runtime: &mut Runtime, ) -> Departure<'a> {
        let (heap, frame, count) = (&runtime.context.heap, self.crossing.frame, self.crossing.count);
        (runtime.running.slots, runtime.running.acc) = (frame, self.crossing.result);
        // SAFETY: the caller vouches for the way. Code, and all that it names, is still there.
        unsafe {
            if way == Way::SideExit {
                return self.side_exit(runtime);
            }
            self.crossing.rewrite_waiting(heap);
            match way {
                Way::Returned | Way::SideExit => Departure::Returned(self.crossing.result),
                Way::EnteredPrimitive => Departure::EnteredPrimitive(count),
                Way::Delivered => {
                    self.warm_return(runtime, ReturnAddress::new(runtime.running.at).safe_point());
                    Departure::Delivered
                }
                Way::Call => {
                    frame.get(count).as_closure().and_then(Callee::routine).inspect(|it| warm(it));
                    Departure::Call(count)
                }
                Way::Unlinked => {
                    let link = &*self.crossing.link;
                    store_arguments(link, &self.crossing, heap);
                    self.review_link(link);
                    Departure::At(&*link.routine, 0)
                }
            }
        }
    }

    /// A call to which continuations often return is a hotspot too.
    fn warm_return(&mut self, runtime: &mut Runtime, call: &SafePoint) {
        let is_call = matches!(call.op.action, Action::Call { .. });
        if is_call && call.routine().is_some_and(|routine| routine.profile().is_some()) {
            call.feedback.heat.update(|heat| heat + 1);
            if call.feedback.heat.get() > self.hot {
                self.compile(runtime, call);
            }
        }
    }

    /// Callers that pass what the routine no longer expects will never find its code.
    unsafe fn review_link(&mut self, link: &Link) {
        // SAFETY: a link is forgotten with its routine.
        let routine = unsafe { &*link.routine };
        let is_compiled = routine.profile().is_some_and(|profile| profile.entry.get().is_some());
        if link.signature != Signature::of(routine) {
            self.discard_if(|dependency| dependency == Dependency::Link(link));
        } else if is_compiled && let Some(hotspot) = routine.safe_point(0) {
            self.discard(hotspot);
        }
        warm(routine);
    }

    unsafe fn side_exit<'a>(&mut self, runtime: &mut Runtime) -> Departure<'a> {
        let heap = &runtime.context.heap;
        // SAFETY: as for `leave`. The descriptor is read before any code is discarded.
        let (site, descriptor, routine) = unsafe {
            let site = self.crossing.rewrite_running(heap);
            self.crossing.rewrite_waiting(heap);
            (site, &*site.descriptor, &*(*site.descriptor).routine)
        };
        let (cause, op) = (descriptor.cause, descriptor.op);
        // SAFETY: the innermost frame has just been made there.
        let frame = unsafe { FramePointer::at(self.crossing.frame.address(descriptor.frame.into())) };
        runtime.running.slots = frame;
        match (cause, routine.profile()) {
            (Cause::AfterPrimitive(first), _) => {
                let safe_point = routine.safe_point(op).expect("a primitive is a safe point");
                return Departure::AfterPrimitive(safe_point, first - descriptor.frame);
            }
            (Cause::Routine | Cause::Waiting, _) | (_, None) => return Departure::At(routine, op),
            (Cause::Allocation, _) => {
                self.owes_collection = true;
                return Departure::At(routine, op);
            }
            (Cause::Signature, Some(profile)) => profile.sample(|index| frame.get(index as Slot)),
            (Cause::LoopTypes, Some(profile)) => profile.has_misled_loops.set(true),
            (Cause::Guess(allowed), _) => drop(routine.safe_point(op).inspect(|it| blame(it, allowed, frame))),
            (Cause::Unseen, _) => {}
        }
        self.statistics.side_exits += 1;
        if let Some(code) = self.codes.get_mut(&site.hotspot) {
            code.patience = if cause == Cause::Signature { 0 } else { code.patience - 1 };
            if code.patience == 0 {
                self.discard(site.hotspot);
            }
        }
        Departure::At(routine, op)
    }
}

fn warm(routine: &Routine) {
    if let Some(hotspot) = routine.profile().and(routine.safe_point(0)) {
        hotspot.feedback.heat.update(|heat| heat + CALL_FROM_NATIVE);
    }
}

/// Notes the numbers that an operation has met. If they were allowed for, something else has failed.
fn blame(safe_point: &SafePoint, allowed: Seen, frame: FramePointer) {
    let (Action::Primitive(_), Some(routine)) = (safe_point.op.action, safe_point.routine()) else { return };
    let value = |&source: &Source| source.slot().map(|slot| frame.get(slot)).or_else(|| routine.unit().value(source));
    let operands = &safe_point.op.operands;
    let ends = operands.first().and_then(value).zip(operands.last().and_then(value));
    let met = ends.map_or(Seen::NOTHING, |(left, right)| Seen::of(left, right));
    let news = if met.meets(!allowed) { met | allowed } else { Seen::FAILURE };
    safe_point.feedback.note(news);
}
