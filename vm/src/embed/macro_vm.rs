//! The VM in which a compiler runs the transformers of procedural macros.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};

use microlisp_bytecode::{
    Datum, MacroFailure, MacroLimits, MacroOutcome, MacroTask, MacroVm, Verified,
};

use super::{Budget, Error, ErrorKind, Handle, Program, Result, Vm};
use crate::fault::Limit;

/// The steps between two payments to the compiler's host.
const SLICE: u64 = 50_000;
const MOST_OUTPUT: usize = 4000;

/// Makes a VM for macros, whose heap and stack take at most about so many bytes. Hand this function
/// to `Compiler::with_macro_vm`. It has no permissions, and reads files only through the compiler.
pub fn macro_vm(memory: usize) -> Box<dyn MacroVm> {
    let output = Captured::default();
    let builder = Vm::builder().max_heap(memory).max_stack(memory / 2);
    Box::new(Sandbox { vm: builder.stdout(output.clone()).stderr(output.clone()).build(), output })
}

struct Sandbox {
    vm: Vm,
    output: Captured,
}

#[derive(Clone, Default)]
struct Captured(Arc<Mutex<Vec<u8>>>);

impl Captured {
    fn take(&self) -> String {
        let bytes = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

impl Write for Captured {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let room = MOST_OUTPUT - kept.len();
        kept.extend(bytes.iter().take(room));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Sandbox {
    fn start(&mut self, task: MacroTask<'_>) -> Result<()> {
        let vm = &mut self.vm;
        match task {
            MacroTask::Run(image) => {
                let verified =
                    Verified::new(image).map_err(|flaw| Error::misuse(flaw.to_string()))?;
                let thunk = vm.load(&Program::from(verified))?;
                vm.start(&thunk, ())
            }
            MacroTask::Call(link, nodes) => {
                let procedure: Handle = vm.get(link)?;
                let argument =
                    vm.with_room(|machine| Ok(machine.build_constants(nodes, &[])?[0]))?;
                let argument: Handle = vm.export(argument)?;
                vm.start(&procedure, (argument,))
            }
        }
    }

    fn finish(&mut self, pay: &dyn Fn(usize) -> bool) -> Result<Datum> {
        let vm = &mut self.vm;
        loop {
            let before = vm.steps();
            let result = vm.resume::<Handle>(SLICE)?;
            if !pay((vm.steps() - before) as usize) {
                return Err(ErrorKind::Limit(Limit::Interrupt).into());
            }
            if let Some(result) = result {
                let handles = vm.handles.clone();
                return vm.with_room(|machine| {
                    let value = handles.value(machine.heap(), &result)?;
                    Ok(machine.datum(value)?.0)
                });
            }
        }
    }
}

impl MacroVm for Sandbox {
    fn run(&mut self, task: MacroTask<'_>, limits: MacroLimits<'_>) -> MacroOutcome {
        self.vm.budget = Budget { fuel: Some(limits.steps), timeout: None };
        self.vm.machine.runtime.context.heap.set_limit(limits.memory);
        let before = self.vm.steps();
        let result = self.start(task).and_then(|()| self.finish(limits.pay));
        let frames = result.as_ref().err().map_or(&[][..], Error::backtrace).iter();
        let backtrace = frames.filter(|frame| !frame.library).filter_map(|frame| {
            frame.position.clone().map(|(file, position)| (frame.name.clone(), file, position))
        });
        MacroOutcome {
            backtrace: backtrace.collect(),
            steps: self.vm.steps() - before,
            output: self.output.take(),
            result: result.map_err(|error| match error.kind() {
                ErrorKind::Limit(Limit::Fuel) => MacroFailure::OutOfSteps,
                ErrorKind::Limit(Limit::Heap | Limit::Stack) => MacroFailure::OutOfMemory,
                ErrorKind::Limit(_) => MacroFailure::Stopped,
                _ => MacroFailure::Error(error.to_string()),
            }),
        }
    }

    fn memory(&self) -> usize {
        self.vm.machine.heap().held()
    }
}
