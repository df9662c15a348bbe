//! The general call: whatever needs more than a jump. That is `apply`, continuations, the host's
//! procedures, a full stack and a wrong number of arguments.
//!
//! Every frame is waiting, and the call is in `Machine::arguments`.

use microlisp_bytecode::Effect;

use super::run::Flow;
use super::{HostProcedure, Machine};
use crate::code::op::Slot;
use crate::code::{Callee, Routine};
use crate::fault::{Cause, Fault, Result};
use crate::frames::Continuation;
use crate::memory::{Closure, Fields, Value};
use crate::primitives::Primitive;
use crate::primitives::control::Service;
use crate::primitives::data::Walk;

/// How one turn of a general call has ended.
pub(super) enum Progress {
    /// The running frame is at the callee's entry.
    Entered,
    Returned(Value),
    /// `arguments` holds another call to make in its place.
    Again,
}

pub fn not_a_procedure(value: Value) -> Fault {
    Fault::error("this is called, but it is not a procedure:", &[value]).named("")
}

/// Fails unless a procedure with these bounds takes that many arguments.
#[inline(always)]
fn check_arity(name: &str, min: u32, max: Option<u32>, count: usize) -> Result<()> {
    if count >= min as usize && max.is_none_or(|max| count <= max as usize) {
        return Ok(());
    }
    Err(wrong_arity(name, min, max, count))
}

#[cold]
fn wrong_arity(name: &str, min: u32, max: Option<u32>, count: usize) -> Fault {
    let wanted = match max {
        None => format!("at least {min}"),
        Some(max) if max == min => min.to_string(),
        Some(max) => format!("from {min} to {max}"),
    };
    let plural = if max.unwrap_or(min) == 1 { "" } else { "s" };
    let fault = Fault::error(format!("expected {wanted} argument{plural}, but got {count}"), &[]);
    fault.named(if name.is_empty() { "anonymous procedure" } else { name })
}

impl Machine {
    /// Takes over from a call whose frame is on the stack, and its first `count` slots.
    #[inline(always)]
    fn take_frame(&mut self, count: Slot) {
        let frame = self.runtime.running.slots;
        self.runtime.stack.pop(frame);
        self.arguments.clear();
        self.arguments.extend((0..count).map(|slot| frame.get(slot)));
    }

    /// Handles `Exit::Enter`.
    pub(super) fn enter(&mut self) -> Flow {
        self.call_in_frame(self.runtime.running.acc.as_index() as Slot)
    }

    /// The running frame holds this many arguments, and then the closure.
    pub(super) fn call_in_frame(&mut self, count: Slot) -> Flow {
        self.take_frame(count + 1);
        self.call()
    }

    /// Handles `Exit::EnteredPrimitive`.
    pub(super) fn after_entered_primitive(&mut self) -> Flow {
        let Callee::Primitive(primitive) = self.stopped().callee() else {
            unreachable!("only the header of a primitive exits so")
        };
        self.finish_entered_primitive(primitive, self.runtime.argument_count)
    }

    /// The running frame holds this many arguments, to which the primitive has been applied.
    pub(super) fn finish_entered_primitive(
        &mut self,
        primitive: &'static Primitive,
        count: Slot,
    ) -> Flow {
        self.take_frame(count);
        let result = self.primitive_result().map_err(|fault| fault.named(primitive.shown_name()));
        match self.settle(result, |machine, operands| machine.apply_primitive(primitive, operands))
        {
            Ok(value) => self.deliver(value),
            Err(fault) if self.divert(primitive, &fault) => self.call(),
            Err(fault) => self.fail(fault),
        }
    }

    /// Calls the last of `arguments` on the others.
    pub(super) fn call(&mut self) -> Flow {
        loop {
            match self.call_once() {
                Ok(Progress::Entered) => return Ok(()),
                Ok(Progress::Returned(value)) => return self.deliver(value),
                Ok(Progress::Again) => {}
                Err(fault) => {
                    // Or a hook that cannot be called would be tried again and again for nothing.
                    let limit = self.runtime.context.meter.charge(1).err();
                    self.prepare_raise(limit.unwrap_or(fault))?
                }
            }
        }
    }

    #[inline(always)]
    fn call_once(&mut self) -> Result<Progress> {
        // Whether any other call comes this way is an accident of the stack, the heap and the tiers,
        // which must not change the count.
        let takes_step = |callee: Closure| match Callee::of(callee) {
            Callee::Compiled(_) => false,
            Callee::Primitive(primitive) => primitive.marks.service.is_some(),
            Callee::Host | Callee::Continuation => true,
        };
        if self.arguments.last().and_then(|callee| callee.as_closure()).is_none_or(takes_step) {
            self.runtime.context.meter.charge(1)?;
        }
        if self.runtime.stack.is_full() {
            self.runtime.spill()?;
        }
        if self.heap().wants_collection() {
            self.collect(false)?;
        }
        let callee = self.arguments.pop().unwrap_or(Value::FALSE);
        let closure = callee.as_closure().ok_or_else(|| not_a_procedure(callee))?;
        if let Some(continuation) = Continuation::of(closure) {
            return Ok(self.throw(continuation));
        }
        match Callee::of(closure) {
            Callee::Compiled(routine) => self.enter_routine(routine, closure),
            Callee::Primitive(primitive) => self.call_primitive(primitive),
            Callee::Host | Callee::Continuation => {
                let host =
                    closure.get(0).and_then(|host| host.as_native::<HostProcedure>(self.heap()));
                let host = host.ok_or_else(|| not_a_procedure(callee))?.clone();
                check_arity(&host.name, host.min, host.max, self.arguments.len())?;
                self.call_leaf(|machine, operands| {
                    (host.body)(machine, operands).map_err(|fault| fault.named(&host.name))
                })
            }
        }
    }

    #[inline(always)]
    fn call_primitive(&mut self, primitive: &'static Primitive) -> Result<Progress> {
        let apply =
            |machine: &mut Self, operands: &[Value]| machine.apply_primitive(primitive, operands);
        match primitive.marks.service {
            Some(Service::Apply) => self.with_arguments(apply).and_then(|_| self.spread()),
            Some(Service::CallCc) => self.with_arguments(apply).and_then(|_| self.capture()),
            Some(Service::CallOnFrames) => {
                self.with_arguments(apply).and_then(|_| self.call_on_frames())
            }
            _ => match self.call_leaf(apply) {
                Err(fault) if self.divert(primitive, &fault) => Ok(Progress::Again),
                progress => progress,
            },
        }
    }

    fn call_leaf(
        &mut self,
        body: impl Fn(&mut Self, &[Value]) -> Result<Value>,
    ) -> Result<Progress> {
        let result = self.with_arguments(&body);
        self.settle(result, &body).map(Progress::Returned)
    }

    /// It does not touch the stack, so a frame may be running.
    #[inline(always)]
    pub(super) fn apply_primitive(
        &mut self,
        primitive: &Primitive,
        operands: &[Value],
    ) -> Result<Value> {
        let signature = &primitive.signature;
        if !signature.accepts(operands.len().try_into().unwrap_or(u32::MAX)) {
            let name = primitive.shown_name();
            check_arity(name, signature.min_operands, signature.max_operands, operands.len())?;
        }
        match ((primitive.body)(&mut self.runtime.context, operands), primitive.marks.service) {
            (Ok(_), Some(service)) if primitive.signature.effect != Effect::Control => {
                self.serve(service, operands)
            }
            (result, _) => result,
        }
        .map_err(|fault| fault.named(primitive.shown_name()))
    }

    /// The value of a service, once its primitive has checked the operands.
    #[cold]
    fn serve(&mut self, service: Service, operands: &[Value]) -> Result<Value> {
        match service {
            Service::Evaluate(evaluation) => self.evaluate(evaluation, operands),
            Service::FramesAbove => self.frames_above(operands[0], operands[1]),
            Service::Depth => super::continuations::depth(operands[0]),
            Service::Apply | Service::CallCc | Service::CallOnFrames => {
                unreachable!("these lead to calls, and have no value of their own")
            }
        }
    }

    /// If the primitive has asked for a procedure to be called in its place, turns its operands in
    /// `arguments` into that call.
    #[cold]
    pub(super) fn divert(&mut self, primitive: &'static Primitive, fault: &Fault) -> bool {
        let Cause::Divert(procedure) = *fault.0 else { return false };
        let primitive = self.primitive_value(primitive);
        self.arguments.insert(0, primitive);
        self.arguments.push(procedure);
        true
    }

    fn enter_routine(&mut self, routine: &Routine, closure: Closure) -> Result<Progress> {
        let procedure = routine.procedure();
        let max = (!procedure.rest).then_some(procedure.required);
        check_arity(&procedure.debug.name, procedure.required, max, self.arguments.len())?;
        if procedure.rest {
            let others = self.arguments.drain(procedure.required as usize..);
            let list = self.runtime.context.heap.list_with_tail(others, Value::NULL);
            self.arguments.push(list);
        }
        self.runtime.running.at = self.lowered_entry(routine).address();
        routine.update(closure);
        self.runtime.running.slots = self.runtime.stack.push(&self.arguments, closure.into());
        self.arguments.clear();
        Ok(Progress::Entered)
    }

    /// `apply`: turns its arguments into those of the procedure that it was given.
    fn spread(&mut self) -> Result<Progress> {
        let checked = self.with_arguments(Self::check_spread);
        self.retry_if_full(checked, Self::check_spread)?;
        let arguments = &mut self.arguments;
        let (procedure, list) = (arguments.remove(0), arguments.pop().unwrap_or(Value::NULL));
        let pairs = std::iter::successors(list.as_pair(), |pair| pair.cdr().as_pair());
        arguments.extend(pairs.map(|pair| pair.car()).chain([procedure]));
        Ok(Progress::Again)
    }

    /// Fails unless the last operand is a list, with room for it as arguments and as a new list.
    fn check_spread(&mut self, operands: &[Value]) -> Result<()> {
        let list = operands.last().copied().unwrap_or(Value::NULL);
        let mut walk = Walk::new(&self.runtime.context, list);
        let length = walk.by_ref().count();
        if walk.tail()? != Value::NULL {
            return Err(Fault::wrong_type("a list as the last argument", list).named("apply"));
        }
        Ok(self.heap().reserve(length * size_of::<[Value; 3]>())?)
    }
}
