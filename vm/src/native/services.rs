//! What native code calls in Rust without leaving. Like a primitive, none of it collects.
//!
//! **Safety.** Each function is called only by native code, with the crossing that it runs under.
#![allow(unsafe_code)]

use std::slice;

use super::crossing::{Crossing, Way};
use super::x64::stubs::{Stub, leave_from_call, return_from_call};
use crate::code::op::Slot;
use crate::code::{Callee, Entry, Routine};
use crate::fault::Result;
use crate::frames::{Continuation, FramePointer};
use crate::memory::{Closure, Field, Header, Value, WORD};
use crate::primitives::Body;
use crate::primitives::control::Service;
use crate::runtime::Runtime;

/// `apply` leaves a longer list to the machine.
const LONGEST_SPREAD: usize = 256;

pub extern "C" fn sin(float: f64) -> f64 {
    float.sin()
}

pub extern "C" fn cos(float: f64) -> f64 {
    float.cos()
}

pub extern "C" fn exp(float: f64) -> f64 {
    float.exp()
}

/// The write barrier, out of line. It gives `false`, and does nothing, if the machine must help.
pub unsafe extern "C" fn store(crossing: &Crossing, field: *mut Value, value: Value) -> bool {
    // SAFETY: the module's; and native code has checked that this is a field.
    let (runtime, field) = unsafe { (crossing.runtime_as_it_is(), Field::at(field)) };
    runtime.context.heap.store_without_growing(field, value).is_some()
}

pub unsafe extern "C" fn inherits(crossing: &Crossing, header: u64, ancestor: u64) -> Value {
    // SAFETY: the module's.
    let heap = unsafe { &crossing.runtime_as_it_is().context.heap };
    let headers = Header::recognise(header).zip(Header::recognise(ancestor));
    Value::boolean(headers.is_some_and(|(of, above)| heap.inherits(of.record_type(), above.record_type())))
}

/// It is returned in two registers.
#[repr(C)]
pub struct Applied {
    result: Value,
    /// The nursery's next free word. Null if the machine must help; then both are in the crossing.
    heap: *mut Value,
}

/// All that it needs at first comes in registers, since this is the commonest way into Rust.
#[expect(improper_ctypes_definitions, reason = "native code only passes the address on")]
pub unsafe extern "C" fn apply_primitive(
    runtime: &mut Runtime,
    body: Body,
    operands: *const Value,
    count: usize,
    heap: *mut Value,
    crossing: &mut Crossing,
) -> Applied {
    // SAFETY: native code fills what it allocates. The operands are in the frame, which a primitive
    // cannot reach.
    let operands = unsafe {
        runtime.context.heap.set_allocation_pointer(heap);
        slice::from_raw_parts(operands, count)
    };
    let (result, heap) = (body(&mut runtime.context, operands), &runtime.context.heap);
    match result {
        Ok(result) if !heap.wants_collection() && heap.subtype_count() == crossing.subtypes => {
            Applied { result, heap: heap.allocation_pointer() }
        }
        _ => ask_for_help(runtime, crossing, result),
    }
}

#[cold]
#[inline(never)]
fn ask_for_help(runtime: &mut Runtime, crossing: &mut Crossing, result: Result<Value>) -> Applied {
    crossing.heap = runtime.context.heap.allocation_pointer();
    crossing.result = *result.as_ref().unwrap_or(&Value::ZERO);
    runtime.fault = result.err();
    Applied { result: Value::ZERO, heap: std::ptr::null_mut() }
}

/// A call that has not gone straight to native code. The frame holds its arguments and then its
/// closure. Gives the address at which to go on, with the first slots in the registers of arguments.
pub unsafe extern "C" fn call(crossing: &mut Crossing, mut count: Slot) -> usize {
    crossing.way = Way::Call;
    let onward = loop {
        let frame = crossing.frame;
        crossing.count = count;
        let Some(closure) = frame.get(count).as_closure() else { break None };
        match Callee::of(closure) {
            Callee::Compiled(routine) => {
                // SAFETY: the module's.
                let runtime = unsafe { crossing.runtime() };
                let entry = enter(runtime, frame, routine, closure, count);
                (crossing.heap, crossing.closure) = (runtime.context.heap.allocation_pointer(), closure.into());
                break entry;
            }
            Callee::Primitive(primitive) if !primitive.signature.accepts(count.into()) => break None,
            Callee::Primitive(primitive) if primitive.marks.service.is_none() => {
                crossing.way = Way::EnteredPrimitive;
                let (operands, count, heap) = (frame.address(0), count.into(), crossing.heap);
                // SAFETY: the module's; and the frame starts with that many values.
                let applied = unsafe {
                    apply_primitive(crossing.runtime_as_it_is(), primitive.body, operands, count, heap, crossing)
                };
                if applied.heap.is_null() {
                    break None;
                }
                crossing.heap = applied.heap;
                frame.set(0, applied.result);
                break Some(return_from_call as Stub as usize);
            }
            Callee::Primitive(primitive) if primitive.marks.service == Some(Service::CallCc) => {
                // SAFETY: the module's.
                if unsafe { capture(crossing) }.is_none() {
                    break None;
                }
            }
            // SAFETY: the module's.
            Callee::Continuation if count == 1 => break unsafe { throw(crossing, closure) },
            // Walking a list takes steps, so that is left to the machine if they are being counted.
            Callee::Primitive(primitive)
                if primitive.marks.service == Some(Service::Apply)
                    && !crossing.is_metered
                    && let Some(spread) = spread(frame, count) =>
            {
                count = spread
            }
            _ => break None,
        }
    };
    onward.unwrap_or(leave_from_call as Stub as usize)
}

/// Whether a general call can be made without a review of the meter or a collection.
#[inline(always)]
fn is_plain(runtime: &Runtime) -> bool {
    runtime.context.meter.allowance.get() > 0 && !runtime.context.heap.wants_collection()
}

/// Turns a call of `call/cc` into one of its receiver. On `None`, the call is still to be made.
#[inline(always)]
unsafe fn capture(crossing: &mut Crossing) -> Option<()> {
    // SAFETY: the module's.
    let runtime = unsafe { crossing.runtime() };
    let (receiver, stack) = (crossing.frame.get(0).as_closure()?, &mut runtime.stack);
    // SAFETY: the module's.
    unsafe { crossing.rewrite_waiting(&runtime.context.heap) };
    crossing.heap = runtime.context.heap.allocation_pointer();
    stack.pop(crossing.frame);
    if stack.saved().words() * WORD + stack.bytes() > runtime.max_stack || !is_plain(runtime) {
        return None;
    }
    runtime.context.meter.allowance.update(|allowance| allowance - 1);
    runtime.spill().ok()?;
    let continuation = runtime.continuation(runtime.stack.saved());
    crossing.frame = runtime.stack.push(&[continuation], receiver.into());
    crossing.heap = runtime.context.heap.allocation_pointer();
    Some(())
}

/// Gives the first slot to a continuation. The native frames are just dropped.
#[inline(always)]
unsafe fn throw(crossing: &mut Crossing, continuation: Closure) -> Option<usize> {
    // SAFETY: the module's.
    let runtime = unsafe { crossing.runtime() };
    let continuation = Continuation::of(continuation).filter(|it| it.frames().words() > 0 && is_plain(runtime))?;
    runtime.reinstate(continuation).ok()?;
    runtime.context.meter.allowance.update(|allowance| allowance - 1);
    let value = crossing.frame.get(0);
    let resumed = runtime.stack.deliver(value)?;
    (crossing.frame, crossing.returns) = (resumed.slots, crossing.oldest_return);
    (crossing.way, crossing.result, runtime.running.at) = (Way::Delivered, value, resumed.resumes_at.address());
    resumed.safe_point.feedback.entry.get().map(usize::from)
}

/// The checked entry of a routine that has one, once the rest of its arguments are a list.
fn enter(runtime: &Runtime, frame: FramePointer, routine: &Routine, closure: Closure, count: Slot) -> Option<usize> {
    let entry = routine.profile()?.entry.get()?.get();
    let (procedure, heap) = (routine.procedure(), &runtime.context.heap);
    let required = procedure.required as Slot;
    if count < required || count > required && (!procedure.rest || heap.wants_collection()) {
        return None;
    }
    if procedure.rest {
        let rest = (required..count).map(|slot| frame.get(slot));
        frame.set(required, heap.list_with_tail(rest, Value::NULL));
    }
    if Entry::of(closure) != routine.entry() {
        routine.update(closure);
    }
    Some(entry)
}

/// Turns a call of `apply` into the call that it stands for, and gives the number of its arguments.
fn spread(frame: FramePointer, count: Slot) -> Option<Slot> {
    let (procedure, list) = (frame.get(0).as_closure()?, frame.get(count - 1));
    let tails = || std::iter::successors(Some(list), |tail| Some(tail.as_pair()?.cdr()));
    let length = tails().take(LONGEST_SPREAD).position(|tail| tail == Value::NULL)?;
    let total = Some(usize::from(count) - 2 + length).filter(|&total| total <= LONGEST_SPREAD)? as Slot;
    (0..count - 2).for_each(|slot| frame.set(slot, frame.get(slot + 1)));
    let items = tails().filter_map(|tail| Some(tail.as_pair()?.car()));
    (count - 2..).zip(items).for_each(|(slot, item)| frame.set(slot, item));
    frame.set(total, procedure.into());
    Some(total)
}
