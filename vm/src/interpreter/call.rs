//! The general call: whatever needs more than a jump. That is `apply`, `call/cc`, continuations,
//! the host's procedures, a full stack, a wrong number of arguments, and raising.
//!
//! Unless it says otherwise, a method requires that every frame is waiting.
#![allow(unsafe_op_in_unsafe_fn)]

use microlisp_bytecode::Effect;

use super::callee::Callee;
use super::code::Routine;
use super::cpu::Cpu;
use super::stack::Link;
use super::{Failure, Flow, Stop, builtin_entry};
use crate::fault::{Cause, Fault, Limit, Result};
use crate::lower;
use crate::machine::{HostProcedure, Machine};
use crate::memory::{CLOSURE_TAG, Closure, Fields, Value};
use crate::primitives::control::Service;
use crate::primitives::control::as_raised;
use crate::primitives::data::Walk;
use crate::primitives::{Primitive, register};

/// A continuation captures these, and then the saved registers.
const SEGMENT: usize = 0;
const TOP: usize = 1;
const REGISTERS: usize = 2;

/// How one step of a general call has ended.
enum Progress {
    /// The registers are at the callee's entry.
    Entered,
    Returned(Value),
    /// `Core::arguments` holds another call to make in its place.
    Again,
}

pub fn not_a_procedure(value: Value) -> Fault {
    Fault::error("this is called, but it is not a procedure:", &[value]).named("")
}

/// Fails unless a procedure with these bounds takes that many arguments.
pub fn check_arity(name: &str, min: u32, max: Option<u32>, count: usize) -> Result<()> {
    if count >= min as usize && max.is_none_or(|max| count <= max as usize) {
        return Ok(());
    }
    let wanted = match max {
        None => format!("at least {min}"),
        Some(max) if max == min => min.to_string(),
        Some(max) => format!("from {min} to {max}"),
    };
    let plural = if max.unwrap_or(min) == 1 { "" } else { "s" };
    let fault = Fault::error(format!("expected {wanted} argument{plural}, but got {count}"), &[]);
    Err(fault.named(if name.is_empty() { "anonymous procedure" } else { name }))
}

impl Machine {
    /// Takes over from a call whose frame is on the stack, with `count` arguments.
    unsafe fn take_frame(&mut self, count: usize) {
        let fp = self.core.cpu.fp;
        self.core.top = fp.sub(1);
        self.core.arguments.clear();
        self.core.arguments.extend((0..=count).map(|slot| *fp.add(slot)));
    }

    /// Handles `Exit::Enter`.
    pub(super) unsafe fn enter(&mut self) -> Flow {
        self.take_frame(self.core.cpu.acc.as_fixnum().unwrap_or_default() as usize);
        self.call()
    }

    /// Handles `Exit::EnteredPrimitive`.
    pub(super) unsafe fn after_entered_primitive(&mut self) -> Flow {
        let primitive = &*(self.core.cpu.instr().x as *const Primitive);
        self.take_frame(self.core.argument_count);
        self.core.arguments.pop();
        let result = self.core.fault.take().map_or(Ok(self.core.cpu.acc), Err);
        let result = result.map_err(|fault| fault.named(primitive.shown_name()));
        match self.settle(result, |machine, operands| machine.apply_primitive(primitive, operands))
        {
            Ok(value) => self.deliver(value),
            Err(fault) => self.fail(fault),
        }
    }

    /// Calls the last of `Core::arguments` on the others.
    pub(super) unsafe fn call(&mut self) -> Flow {
        loop {
            match self.call_once() {
                Ok(Progress::Entered) => return Ok(()),
                Ok(Progress::Returned(value)) => return self.deliver(value),
                Ok(Progress::Again) => {}
                Err(fault) => self.prepare_raise(fault)?,
            }
        }
    }

    pub(super) unsafe fn fail(&mut self, fault: Fault) -> Flow {
        self.prepare_raise(fault)?;
        self.call()
    }

    #[inline(always)]
    unsafe fn call_once(&mut self) -> Result<Progress> {
        self.context.meter.charge(1)?;
        if self.core.top >= self.core.stack.limit {
            self.spill()?;
        }
        if self.context.heap.wants_collection() {
            self.collect(false)?;
        }
        let callee = self.core.arguments.pop().unwrap_or(Value::FALSE);
        let closure = callee.as_closure().ok_or_else(|| not_a_procedure(callee))?;
        match Callee::of(closure) {
            Callee::Compiled(routine) => self.enter_routine(routine, closure),
            Callee::Continuation => Ok(self.throw(closure)),
            Callee::Primitive(primitive) if primitive.signature.effect == Effect::Control => {
                self.with_arguments(|machine, operands| {
                    machine.apply_primitive(primitive, operands)
                })?;
                if primitive.marks.service == Some(Service::Apply) {
                    self.spread()
                } else {
                    self.capture()
                }
            }
            Callee::Primitive(primitive) => {
                self.call_leaf(|machine, operands| machine.apply_primitive(primitive, operands))
            }
            Callee::Host => {
                let host = closure
                    .get(0)
                    .and_then(|host| host.as_native::<HostProcedure>(&self.context.heap));
                let host = host.ok_or_else(|| not_a_procedure(callee))?.clone();
                check_arity(&host.name, host.min, host.max, self.core.arguments.len())?;
                self.call_leaf(|machine, operands| {
                    (host.body)(machine, operands).map_err(|fault| fault.named(&host.name))
                })
            }
        }
    }

    unsafe fn call_leaf(
        &mut self,
        body: impl Fn(&mut Self, &[Value]) -> Result<Value>,
    ) -> Result<Progress> {
        let result = self.with_arguments(&body);
        self.settle(result, &body).map(Progress::Returned)
    }

    /// Requires nothing.
    #[inline]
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
        let mut result = (primitive.body)(&mut self.context, operands);
        if let (Some(Service::Evaluate(evaluation)), Ok(_)) = (primitive.marks.service, &result) {
            result = self.evaluate(evaluation, operands);
        }
        result.map_err(|fault| fault.named(primitive.shown_name()))
    }

    unsafe fn enter_routine(&mut self, routine: &Routine, closure: Closure) -> Result<Progress> {
        let (procedure, arguments) = (routine.procedure(), &mut self.core.arguments);
        let max = (!procedure.rest).then_some(procedure.required);
        check_arity(&procedure.debug.name, procedure.required, max, arguments.len())?;
        if procedure.rest {
            let others = arguments.drain(procedure.required as usize..);
            let list = self.context.heap.list_with_tail(others, Value::NULL);
            arguments.push(list);
        }
        let ip = lower::entry(routine, self.core.instrumentation);
        Value::from(closure).untagged(CLOSURE_TAG).add(1).cast::<u64>().write(ip as u64);
        let fp = self.core.top.add(1);
        for (slot, &value) in arguments.iter().chain([&closure.into()]).enumerate() {
            fp.add(slot).write(value);
        }
        arguments.clear();
        self.core.cpu = Cpu { ip, fp, ..self.core.cpu };
        Ok(Progress::Entered)
    }

    /// `apply`: turns its arguments into those of the procedure that it was given.
    unsafe fn spread(&mut self) -> Result<Progress> {
        let first_try = self.with_arguments(Self::check_spread);
        if first_try.as_ref().is_err_and(|fault| matches!(*fault.0, Cause::HeapFull)) {
            self.collect(true)?;
            self.with_arguments(Self::check_spread)?;
        } else {
            first_try?;
        }
        let arguments = &mut self.core.arguments;
        let (procedure, list) = (arguments.remove(0), arguments.pop().unwrap_or(Value::NULL));
        let pairs = std::iter::successors(list.as_pair(), |pair| pair.cdr().as_pair());
        arguments.extend(pairs.map(|pair| pair.car()).chain([procedure]));
        Ok(Progress::Again)
    }

    /// Fails unless the last operand is a list, with room for it as arguments and as a new list.
    fn check_spread(&mut self, operands: &[Value]) -> Result<()> {
        let list = operands.last().copied().unwrap_or(Value::NULL);
        let mut walk = Walk::new(&self.context, list);
        let length = walk.by_ref().count();
        if walk.tail()? != Value::NULL {
            return Err(Fault::wrong_type("a list as the last argument", list).named("apply"));
        }
        Ok(self.context.heap.reserve(length * size_of::<[Value; 3]>())?)
    }

    #[inline(always)]
    unsafe fn spill(&mut self) -> Result<()> {
        let core = &mut self.core;
        core.stack.spill(&self.context.heap, core.top);
        core.top = core.stack.base();
        self.context.heap.stack_bytes = core.stack.below.depth();
        if self.context.heap.stack_bytes > core.max_stack {
            return Err(Cause::Limit(Limit::Stack).into());
        }
        Ok(())
    }

    /// `call/cc`: calls the one argument on the waiting frames.
    unsafe fn capture(&mut self) -> Result<Progress> {
        self.spill()?;
        let Link { segment, top } = self.core.stack.below;
        let mut captures = [Value::ZERO; REGISTERS + register::SAVED];
        (captures[SEGMENT], captures[TOP]) = (segment, Value::count(top));
        captures[REGISTERS..].copy_from_slice(&self.context.registers[..register::SAVED]);
        let continuation = self.context.heap.closure(self.core.continuation_entry, &captures);
        self.core.arguments.insert(0, continuation);
        Ok(Progress::Again)
    }

    unsafe fn throw(&mut self, continuation: Closure) -> Progress {
        let values = self.context.heap.values(&self.core.arguments);
        let captures = continuation.items(&self.context.heap);
        let winds = captures[REGISTERS + register::WINDS];
        self.core.arguments.clear();
        if winds != self.context.registers[register::WINDS] {
            let hook = self.context.registers[register::REWIND_HOOK];
            self.core.arguments.extend([winds, continuation.into(), values, hook]);
            return Progress::Again;
        }
        self.context.registers[..register::SAVED].copy_from_slice(&captures[REGISTERS..]);
        let top = captures[TOP].as_fixnum().unwrap_or_default() as usize;
        self.core.stack.reinstate(Link { segment: captures[SEGMENT], top });
        self.core.top = self.core.stack.base();
        Progress::Returned(values)
    }

    /// Ends the run, or puts a call of the raise hook in `Core::arguments`.
    #[cold]
    unsafe fn prepare_raise(&mut self, fault: Fault) -> Flow {
        self.core.arguments.clear();
        let raised = match as_raised(&mut self.context, *fault.0) {
            Cause::Raise(value) => value,
            Cause::HeapFull => return self.end_with(Cause::Limit(Limit::Heap)),
            cause => return self.end_with(cause),
        };
        if self.context.registers[register::HANDLERS] == Value::NULL {
            return self.end_with(Cause::Raise(raised));
        }
        // A frame of no slots stands between, so that nothing returns to a suspended one.
        self.core.top = self.core.top.add(1);
        self.core.top.cast::<u64>().write(self.core.after_raise as u64);
        self.core.arguments.extend([raised, self.context.registers[register::RAISE_HOOK]]);
        Ok(())
    }

    fn end_with(&mut self, cause: Cause) -> Flow {
        let backtrace = if matches!(cause, Cause::Exit(_)) { Vec::new() } else { self.backtrace() };
        Err(Box::new(Stop::Failed(Failure { cause, backtrace })))
    }

    /// A new closure for a primitive. Requires nothing.
    pub fn primitive_closure(&self, primitive: &'static Primitive) -> Value {
        let entry = builtin_entry(&self.core.program, Callee::Primitive(primitive));
        // SAFETY: the entry follows a header, and a primitive captures nothing.
        unsafe { self.context.heap.closure(entry, &[]) }
    }

    /// Requires nothing.
    pub fn host_closure(&self, procedure: HostProcedure) -> Value {
        // SAFETY: the entry follows a header, and a host procedure captures one value.
        unsafe {
            self.context.heap.closure(self.core.host_entry, &[self.context.heap.native(procedure)])
        }
    }
}
