//! The slow path of every operation: do what it means, in full generality.

use super::Machine;
use super::call::not_a_procedure;
use super::run::Flow;
use crate::code::op::{Action, Source, only};
use crate::code::{Callee, SafePoint, Seen};
use crate::fault::{Category, Fault, Result};
use crate::interpreter::Stopped;
use crate::memory::{Fields, Value};
use crate::primitives::Primitive;

fn primitive_at(safe_point: &SafePoint) -> Option<&'static Primitive> {
    let Action::Primitive(import) = safe_point.op.action else { return None };
    Some(safe_point.routine()?.unit().imports[import as usize].primitive)
}

impl Machine {
    /// Reads the operands into `arguments`, and makes the frame wait.
    fn suspend_with_operands(&mut self, safe_point: &SafePoint) {
        let (slots, op) = (self.runtime.running.slots, &safe_point.op);
        self.arguments.clear();
        if let Action::Call { frame, count } = op.action {
            self.arguments.extend((1..=count).map(|index| slots.get(frame + index)));
        }
        let constant = |source| safe_point.routine()?.unit().value(source);
        self.arguments.extend(op.operands.iter().map(|&operand| match operand {
            Source::Slot(slot) if op.raw & only(slot) != 0 => {
                self.runtime.context.heap.float(slots.get_raw(slot))
            }
            Source::Slot(slot) => slots.get(slot),
            _ => constant(operand).unwrap_or(Value::FALSE),
        }));
        self.suspend();
    }

    /// Handles `Exit::Fallback`.
    pub(super) fn fall_back(&mut self) -> Flow {
        let safe_point = self.stopped().safe_point();
        if let Some(result) = self.apply_to_two(safe_point) {
            return match result {
                Ok(value) if !self.heap().wants_collection() => self.finish(safe_point, value),
                _ => {
                    self.suspend_with_operands(safe_point);
                    self.complete(safe_point, result)
                }
            };
        }
        self.suspend_with_operands(safe_point);
        if let Action::Call { .. } = safe_point.op.action
            && self.arguments.last().is_some_and(|callee| callee.as_closure().is_some())
        {
            // The stack is full, and this is an ordinary call after all.
            self.runtime.stack.await_return();
            return self.call();
        }
        let result = self.with_arguments(|machine, operands| machine.perform(safe_point, operands));
        self.complete(safe_point, result)
    }

    /// The commonest fallback is arithmetic in the tower, for which the frame seldom has to wait.
    #[inline(always)]
    fn apply_to_two(&mut self, safe_point: &SafePoint) -> Option<Result<Value>> {
        let op = &safe_point.op;
        let (Action::Primitive(import), &[left, right], 0) = (op.action, &op.operands[..], op.raw)
        else {
            return None;
        };
        let (unit, slots) = (safe_point.routine()?.unit(), self.runtime.running.slots);
        let primitive = unit.imports[import as usize].primitive;
        let read = |source: Source| match source {
            Source::Slot(slot) => Some(slots.get(slot)),
            _ => unit.value(source),
        };
        let operands = [read(left)?, read(right)?];
        safe_point.feedback.note(Seen::TOWER);
        Some(self.apply_primitive(primitive, &operands))
    }

    /// What a primitive that a handler called has come to.
    pub(super) fn primitive_result(&mut self) -> Result<Value> {
        self.runtime.fault.take().map_or(Ok(self.runtime.running.acc), Err)
    }

    /// Handles `Exit::Primitive`.
    pub(super) fn after_primitive(&mut self) -> Flow {
        let safe_point = self.stopped().safe_point();
        self.suspend_with_operands(safe_point);
        self.finish_primitive(safe_point)
    }

    /// The frame is suspended, and the operands are in `arguments`.
    pub(super) fn finish_primitive(&mut self, safe_point: &SafePoint) -> Flow {
        let result = self.primitive_result().map_err(|fault| match primitive_at(safe_point) {
            Some(primitive) => fault.named(primitive.shown_name()),
            None => fault,
        });
        self.complete(safe_point, result)
    }

    fn complete(&mut self, safe_point: &SafePoint, result: Result<Value>) -> Flow {
        match self.settle(result, |machine, operands| machine.perform(safe_point, operands)) {
            Ok(value) => self.finish(safe_point, value),
            Err(fault) if primitive_at(safe_point).is_some_and(|it| self.divert(it, &fault)) => {
                self.runtime.stack.push_empty(self.return_points.diverted);
                self.call()
            }
            Err(fault) => self.fail(fault),
        }
    }

    /// Handles `Exit::Diverted`: the operation that is suspended below gets the value.
    pub(super) fn after_diversion(&mut self) -> Flow {
        self.runtime.stack.pop(self.runtime.running.slots);
        let (frame, running) = (self.runtime.stack.resume(), &mut self.runtime.running);
        running.slots = frame.slots;
        running.at = Stopped::before(frame.resumes_at).address();
        self.finish(frame.safe_point, self.runtime.running.acc)
    }

    /// Does with the operation's value what its fast path would have done.
    #[inline(always)]
    fn finish(&mut self, safe_point: &SafePoint, value: Value) -> Flow {
        let (stopped, slots, op) = (self.stopped(), self.runtime.running.slots, &safe_point.op);
        if let Some(slot) = op.result {
            slots.set(slot, value);
            if let Action::Float { raw, .. } | Action::Convert { raw } = op.action {
                let Some(float) = value.as_float() else {
                    self.deoptimise(safe_point);
                    return Ok(());
                };
                self.runtime.running.float = float;
                if raw {
                    slots.set_raw(slot, float);
                }
            }
        }
        let taken = op.branch.is_some_and(|(_, when)| value.is_true() == when);
        self.go_on(
            safe_point,
            if taken { stopped.branch_target() } else { stopped.next().address() },
        )
    }

    fn perform(&mut self, safe_point: &SafePoint, operands: &[Value]) -> Result<Value> {
        let damaged = |what: &str| Fault::wrong_type(what, operands[0]).named("damaged bytecode");
        let contents = || operands[0].box_field().ok_or_else(|| damaged("a box"));
        let Some(unit) = safe_point.routine().map(|routine| routine.unit()) else {
            return Ok(Value::FALSE);
        };
        let defined = |index: u32| match unit.globals[index as usize] {
            global if global.get() != Value::UNDEFINED => Ok(global),
            _ => Err(unbound(&unit.verified.image().globals[index as usize].name)),
        };
        let (field, value) = match safe_point.op.action {
            Action::Convert { .. } => return Ok(operands[0]),
            Action::Primitive(import) | Action::Float { import, .. } => {
                return self.apply_primitive(unit.imports[import as usize].primitive, operands);
            }
            Action::Closure(index) => {
                return Ok(unit.routines[index as usize].entry().closure(self.heap(), operands));
            }
            Action::Box => return Ok(self.heap().boxed(operands[0])),
            Action::Unbox => return Ok(contents()?.get()),
            Action::Global(index) => return Ok(defined(index)?.get()),
            Action::Call { .. } | Action::TailCall { .. } => {
                return Err(not_a_procedure(operands[operands.len() - 1]));
            }
            Action::SetBox => (contents()?, operands[1]),
            Action::SetGlobal(index) => (defined(index)?, operands[0]),
            Action::DefineGlobal(index) => {
                self.define(unit.globals[index as usize], operands[0]);
                return Ok(Value::UNSPECIFIED);
            }
            Action::SetCaptured(index) => {
                let compiled = operands[0].as_closure().filter(|&it| Callee::routine(it).is_some());
                let field = compiled.and_then(|closure| closure.field(index as usize));
                (field.ok_or_else(|| damaged("a closure with that capture"))?, operands[1])
            }
            // The others have no slow path.
            _ => return Ok(Value::UNSPECIFIED),
        };
        self.runtime.context.heap.store(field, value);
        Ok(Value::UNSPECIFIED)
    }
}

fn unbound(name: &str) -> Fault {
    let message = match name {
        "" => "a variable is not defined".to_owned(),
        _ => format!("the variable `{name}` is not defined"),
    };
    Fault::of_category(Category::Undefined, message, &[]).named("")
}
