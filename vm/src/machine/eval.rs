//! Reaching the host's compiler, for `eval`, `load` and source text.

use std::cell::Cell;
use std::sync::Arc;

use microlisp_bytecode::{Environment, Input, Refusal, Request, Verified};

use super::Machine;
use crate::fault::{Category, Fault, Result};
use crate::memory::{Str, Value};
use crate::primitives::Operand;
use crate::primitives::control::Evaluation;
use crate::primitives::io::Permission;

/// The steps that compiling anything is charged, since it is far more work than a call.
const COMPILATION_STEPS: usize = 100;

/// Even with a full heap, the form that would free it can still be compiled.
const LEAST_COMPILER_MEMORY: usize = 1 << 20;

impl Machine {
    /// Compiles and loads the input, and gives the procedure that runs it.
    pub fn compile(
        &mut self,
        input: Input<'_>,
        environment: Environment<'_>,
        foreign: &[Value],
    ) -> Result<std::result::Result<Value, Refusal>> {
        self.runtime.context.meter.charge(COMPILATION_STEPS)?;
        let Some(evaluator) = &mut self.evaluator else {
            return Err(Fault::error("this virtual machine has no compiler", &[]));
        };
        let program = &self.code;
        let limit_reached = Cell::new(None);
        let request = Request {
            input,
            environment,
            may_read_files: self.runtime.context.world.allows(Permission::Files),
            memory_limit: self.runtime.context.heap.available().max(LEAST_COMPILER_MEMORY),
            pay: &|steps| {
                self.runtime
                    .context
                    .meter
                    .charge(steps)
                    .map_err(|fault| limit_reached.set(Some(fault)))
                    .is_ok()
            },
        };
        let compiled =
            (self.unresumed.drain(..).try_for_each(|session| evaluator.resume(&session)))
                .and_then(|()| evaluator.compile(request, &|name| program.global(name).is_some()));
        let verified = match compiled.map(Verified::new) {
            Ok(Ok(verified)) => verified,
            Ok(Err(error)) => return Err(Fault::error(error.to_string(), &[])),
            Err(refusal) => return limit_reached.take().map_or(Ok(Err(refusal)), Err),
        };
        self.load(Arc::new(verified), foreign).map(Ok)
    }

    /// Does the work of a primitive whose body has checked the operands. Like any primitive, it
    /// must not collect.
    pub fn evaluate(&mut self, evaluation: Evaluation, operands: &[Value]) -> Result<Value> {
        match evaluation {
            Evaluation::Eval => self.compile_for_program(operands[0], None, operands[1]),
            Evaluation::IsDefined => {
                let link_name = Str::check(operands[0])?.text(&self.runtime.context.heap);
                Ok(Value::boolean(self.global(&link_name).is_some()))
            }
            Evaluation::Load => {
                let path = Str::check(operands[0])?.text(&self.runtime.context.heap);
                self.compile_for_program(Value::NULL, Some(&path), operands[1])
            }
        }
    }

    /// What `%eval` and `%load` share. `expression` is compiled unless there is a `path`.
    fn compile_for_program(
        &mut self,
        expression: Value,
        path: Option<&str>,
        environment: Value,
    ) -> Result<Value> {
        let (datum, foreign) = self.datum(expression)?;
        let (imports, _) = self.datum(environment)?;
        let environment = match environment {
            Value::TRUE => Environment::Interaction,
            _ => Environment::Imports(&imports),
        };
        let input = path.map_or(Input::Datum(&datum), Input::File);
        self.compile(input, environment, &foreign)?.map_err(|refusal| match refusal {
            Refusal::Invalid { report, .. } if path.is_some() => {
                Fault::of_category(Category::Syntax, report, &[])
            }
            Refusal::Invalid { summary, .. } => {
                Fault::of_category(Category::Syntax, summary, &[]).with_fields(&[expression])
            }
            Refusal::Unreadable(reason) => Fault::of_category(Category::File, reason, &[]),
            Refusal::OutOfMemory => Fault::heap_full(),
            Refusal::Stopped => Fault::error("the compiler stopped", &[]),
        })
    }
}
