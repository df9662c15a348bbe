//! The slow path of every instruction: do what its operation means, in full generality.
//!
//! Every method requires that the saved registers are at an instruction that has a site.
#![allow(unsafe_op_in_unsafe_fn)]

use super::Flow;
use super::code::Site;
use super::stack::SUSPENDED;
use crate::fault::{Category, Cause, Fault, Result};
use crate::lower::{Action, Source, only};
use crate::machine::Machine;
use crate::memory::{Fields, Kind, OBJECT_TAG, Value};

impl Machine {
    /// Reads the operands into `Core::arguments`, and makes the frame wait.
    unsafe fn suspend_with_operands(&mut self, site: &Site) {
        let (cpu, arguments) = (self.core.cpu, &mut self.core.arguments);
        arguments.clear();
        if let Action::Call { frame, count } = site.op.action {
            arguments.extend((1..=count).map(|index| cpu.get(frame + index)));
        }
        let constant = |source| site.routine().and_then(|routine| routine.unit().value(source));
        arguments.extend(site.op.operands.iter().map(|&operand| match operand {
            Source::Slot(slot) if site.op.raw & only(slot) != 0 => {
                self.context.heap.float(f64::from_bits(cpu.get(slot).bits()))
            }
            Source::Slot(slot) => cpu.get(slot),
            _ => constant(operand).unwrap_or(Value::FALSE),
        }));
        self.suspend();
    }

    pub(super) unsafe fn fall_back(&mut self) -> Flow {
        let site = self.site();
        if let Some(result) = self.apply_to_two(site) {
            return match result {
                Ok(value) if !self.context.heap.wants_collection() => self.finish(site, value),
                _ => {
                    self.suspend_with_operands(site);
                    self.complete(site, result)
                }
            };
        }
        self.suspend_with_operands(site);
        if let Action::Call { .. } = site.op.action
            && self.core.arguments.last().is_some_and(|callee| callee.as_closure().is_some())
        {
            // The stack is full, and this is an ordinary call after all.
            *self.core.top.cast::<u64>() &= !SUSPENDED;
            return self.call();
        }
        let result = self.with_arguments(|machine, operands| machine.perform(site, operands));
        self.complete(site, result)
    }

    /// The commonest fallback is arithmetic in the tower, for which the frame seldom has to wait.
    #[inline(always)]
    unsafe fn apply_to_two(&mut self, site: &Site) -> Option<Result<Value>> {
        let (Action::Primitive(import), &[left, right], 0) =
            (site.op.action, &site.op.operands[..], site.op.raw)
        else {
            return None;
        };
        let (unit, cpu) = (site.routine()?.unit(), self.core.cpu);
        let read = |source: Source| match source {
            Source::Slot(slot) => Some(cpu.get(slot)),
            _ => unit.value(source),
        };
        let operands = [read(left)?, read(right)?];
        Some(self.apply_primitive(unit.imports[import as usize].primitive, &operands))
    }

    pub(super) unsafe fn after_primitive(&mut self) -> Flow {
        let site = self.site();
        self.suspend_with_operands(site);
        let result = self.core.fault.take().map_or(Ok(self.core.cpu.acc), Err);
        let result = result.map_err(|fault| match (site.routine(), site.op.action) {
            (Some(routine), Action::Primitive(import)) => {
                fault.named(routine.unit().imports[import as usize].primitive.shown_name())
            }
            _ => fault,
        });
        self.complete(site, result)
    }

    unsafe fn complete(&mut self, site: &Site, result: Result<Value>) -> Flow {
        match self.settle(result, |machine, operands| machine.perform(site, operands)) {
            Ok(value) => self.finish(site, value),
            Err(fault) => self.fail(fault),
        }
    }

    /// Does with the operation's value what its step would have done.
    #[inline(always)]
    unsafe fn finish(&mut self, site: &Site, value: Value) -> Flow {
        let cpu = self.core.cpu;
        if let Some(slot) = site.op.result {
            cpu.set(slot, value);
            if let Action::Float { raw, .. } | Action::Convert { raw } = site.op.action {
                let Some(float) = value.as_float() else {
                    self.generalise(site);
                    return Ok(());
                };
                self.core.cpu.float = float;
                if raw {
                    *cpu.fp.add(slot.into()).cast() = float;
                }
            }
        }
        let taken = site.op.branch.is_some_and(|(_, when)| value.is_true() == when);
        self.go_on_at(if taken {
            cpu.ip.byte_offset(cpu.instr().distance())
        } else {
            cpu.ip.add(1)
        })
    }

    /// Lends out `Core::arguments`, which no primitive looks at.
    #[inline(always)]
    pub(super) fn with_arguments<T>(&mut self, work: impl FnOnce(&mut Self, &[Value]) -> T) -> T {
        let arguments = std::mem::take(&mut self.core.arguments);
        let result = work(self, &arguments);
        self.core.arguments = arguments;
        result
    }

    /// The safe point after an operation on `Core::arguments`. If the operation found the heap
    /// full, it is tried once more after a collection.
    #[inline(always)]
    pub(super) unsafe fn settle(
        &mut self,
        result: Result<Value>,
        retry: impl FnOnce(&mut Self, &[Value]) -> Result<Value>,
    ) -> Result<Value> {
        let value = match result {
            Err(fault) if matches!(*fault.0, Cause::HeapFull) => {
                self.collect(true)?;
                self.with_arguments(retry)?
            }
            result => result?,
        };
        self.core.arguments.clear();
        if !self.context.heap.wants_collection() {
            return Ok(value);
        }
        self.core.arguments.push(value);
        self.collect(false)?;
        Ok(self.core.arguments.pop().unwrap_or(value))
    }

    unsafe fn perform(&mut self, site: &Site, operands: &[Value]) -> Result<Value> {
        let damaged = |what: &str| Fault::wrong_type(what, operands[0]).named("damaged bytecode");
        let contents = || match operands[0] {
            boxed if boxed.is_object(Kind::Box) => Ok(boxed.untagged(OBJECT_TAG).add(1)),
            _ => Err(damaged("a box")),
        };
        let Some(unit) = site.routine().map(|routine| routine.unit()) else {
            return Ok(Value::FALSE);
        };
        let defined = |index: u32| match unit.globals[index as usize] {
            global if *global != Value::UNDEFINED => Ok(global),
            _ => Err(unbound(&unit.verified.image().globals[index as usize].name)),
        };
        let (place, value) = match site.op.action {
            Action::Convert { .. } => return Ok(operands[0]),
            Action::Primitive(import) | Action::Float { import, .. } => {
                return self.apply_primitive(unit.imports[import as usize].primitive, operands);
            }
            Action::Closure(index) => {
                let entry = unit.routines[index as usize].entry.get();
                return Ok(self.context.heap.closure(entry as usize, operands));
            }
            Action::Box => return Ok(self.context.heap.boxed(operands[0])),
            Action::Unbox => return Ok(*contents()?),
            Action::Global(index) => return Ok(*defined(index)?),
            Action::Call { .. } | Action::TailCall { .. } => {
                return Err(super::call::not_a_procedure(operands[operands.len() - 1]));
            }
            Action::SetBox => (contents()?, operands[1]),
            Action::SetGlobal(index) => (defined(index)?, operands[0]),
            Action::DefineGlobal(index) => (unit.globals[index as usize], operands[0]),
            Action::SetCaptured(index) => match operands[0].as_closure() {
                Some(closure)
                    if super::Callee::routine(closure).is_some()
                        && (index as usize) < closure.len() =>
                {
                    (closure.row().0.add(index as usize), operands[1])
                }
                _ => return Err(damaged("a closure with that capture")),
            },
            // The others have no slow path.
            _ => return Ok(Value::UNSPECIFIED),
        };
        self.context.heap.store(place, value);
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
