//! The API through which a host runs programs.
//!
//! **Invariant.** No `Value` leaves this module or outlives one of its calls. The host holds plain
//! Rust data, or a [`Handle`], which is a root of the collector.

mod builder;
mod convert;
mod error;
mod handle;
mod host;
pub mod inspect;
mod macro_vm;
mod program;
mod running;
mod shield;

use microlisp_bytecode::{Environment, Input, Refusal};

pub use builder::Builder;
use convert::Border;
pub use convert::{Arguments, Bytevector, FromScheme, IntoScheme, Symbol};
pub use error::{Error, ErrorKind, Result};
pub use handle::Handle;
use handle::Handles;
pub use host::HostFunction;
pub use macro_vm::macro_vm;
pub use program::Program;
use running::Run;
pub use running::{Budget, Interrupter};

use crate::fault;
use crate::machine::Machine;
use crate::memory::{Fields, Statistics, Value};
use crate::primitives::io;

/// A virtual machine, with its own heap, globals, ports and limits.
///
/// It can be sent to another thread, and stays usable after any error.
pub struct Vm {
    machine: Machine,
    handles: Handles,
    max_heap: usize,
    is_metered: bool,
    budget: Budget,
    /// The run that has started and not ended.
    run: Option<Run>,
}

impl Vm {
    /// Begins to configure a VM. At first it has no compiler, no permissions and no streams.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Runs a compiled program, and gives the value of its last form.
    pub fn run(&mut self, program: &Program) -> Result<Handle> {
        let thunk = self.load(program)?;
        self.call(&thunk, ())
    }

    /// Gives a procedure of no arguments that runs the program.
    pub fn load(&mut self, program: &Program) -> Result<Handle> {
        let thunk = self.with_room(|machine| machine.load(program.verified(), &[]))?;
        Ok(self.handles.hold(&mut self.machine.runtime.context.heap, thunk))
    }

    /// Evaluates source text at the top level, and gives the value of its last form. It needs
    /// [an evaluator](Builder::evaluator).
    pub fn eval<T: FromScheme>(&mut self, text: &str) -> Result<T> {
        self.eval_named("<eval>", text)
    }

    /// As [`eval`](Vm::eval); `name` stands for a path in errors and backtraces.
    pub fn eval_named<T: FromScheme>(&mut self, name: &str, text: &str) -> Result<T> {
        let thunk = self.compile(name, text)?;
        self.call(&thunk, ())
    }

    /// Gives a procedure of no arguments that evaluates the text.
    pub fn compile(&mut self, name: &str, text: &str) -> Result<Handle> {
        if self.machine.evaluator.is_none() {
            return Err(Error::misuse("this VM was built without an evaluator"));
        }
        let input = Input::Text { name, text };
        let thunk = self.with_room(|machine| {
            match machine.compile(input, Environment::Interaction, &[])? {
                Err(Refusal::OutOfMemory) => Err(fault::Fault::heap_full()),
                outcome => Ok(outcome),
            }
        })??;
        Ok(self.handles.hold(&mut self.machine.runtime.context.heap, thunk))
    }

    /// Calls a procedure. The arguments are a tuple, or a `Vec` of one type.
    pub fn call<T: FromScheme>(
        &mut self,
        procedure: &Handle,
        arguments: impl Arguments,
    ) -> Result<T> {
        self.start(procedure, arguments)?;
        loop {
            if let Some(value) = self.advance(None)? {
                return self.export(value);
            }
        }
    }

    /// The value of a global variable.
    pub fn get<T: FromScheme>(&mut self, name: &str) -> Result<T> {
        match self.machine.global(name) {
            Some(value) => self.export(value),
            None => Err(Error::misuse(format!("the global `{name}` is not defined"))),
        }
    }

    /// Defines or assigns a global variable.
    pub fn set(&mut self, name: &str, value: impl IntoScheme) -> Result<()> {
        let value = self.import(value)?;
        self.machine.set_global(name, value);
        Ok(())
    }

    /// The names of the globals that have a value.
    pub fn global_names(&self) -> Vec<String> {
        self.machine.global_names().map(String::from).collect()
    }

    /// Defines a global procedure that calls a Rust closure.
    ///
    /// The number and types of the arguments are checked first. If the closure returns an `Err` or
    /// panics, the call raises an error that the program can catch.
    pub fn register<Parameters>(&mut self, name: &str, function: impl HostFunction<Parameters>) {
        let procedure = host::procedure(self, name, function);
        self.machine.set_global(name, procedure);
    }

    /// Makes a Scheme value, and keeps it alive for as long as the handle.
    pub fn hold(&mut self, value: impl IntoScheme) -> Result<Handle> {
        let value = self.import(value)?;
        self.export(value)
    }

    /// The value that a handle holds, as a Rust value.
    pub fn convert<T: FromScheme>(&mut self, handle: &Handle) -> Result<T> {
        self.export(self.value_of(handle)?)
    }

    /// Takes apart what an expression returned: one handle for each of its values, less the
    /// unspecified ones. These are what a REPL prints.
    pub fn values(&mut self, result: &Handle) -> Result<Vec<Handle>> {
        let result = self.value_of(result)?;
        let all = result
            .as_tuple()
            .map_or(vec![result], |tuple| tuple.items(self.machine.heap()).to_vec());
        all.into_iter()
            .filter(|&value| value != Value::UNSPECIFIED)
            .map(|value| self.export(value))
            .collect()
    }

    /// The value as `write` prints it. Past `width` characters it ends with `...`.
    pub fn write(&self, handle: &Handle, width: usize) -> Result<String> {
        Ok(io::abbreviate(&self.machine.runtime.context, self.value_of(handle)?, true, width))
    }

    /// The value as `display` prints it. Past `width` characters it ends with `...`.
    pub fn display(&self, handle: &Handle, width: usize) -> Result<String> {
        Ok(io::abbreviate(&self.machine.runtime.context, self.value_of(handle)?, false, width))
    }

    /// The next line of standard input, without its ending, or `None` at the end. A host that shares
    /// the stream with the program reads it here, since the VM reads ahead.
    pub fn read_line(&mut self) -> Result<Option<String>> {
        let line =
            self.with_room(|machine| io::read_standard_line(&mut machine.runtime.context))?;
        Ok(line.as_string().map(|line| line.text(self.machine.heap())))
    }

    /// Whether the program has left a line of standard output unfinished since this was last asked.
    pub fn take_unfinished_line(&mut self) -> bool {
        io::is_mid_line(&self.machine.runtime.context)
    }

    /// Frees all that is unreachable now, which closes its files and drops its host objects.
    pub fn collect_garbage(&mut self) {
        self.handles.release_dropped(&mut self.machine.runtime.context.heap);
        self.machine.collect_garbage();
    }

    /// What the collector has done so far.
    pub fn statistics(&self) -> Statistics {
        self.machine.runtime.context.heap.current_statistics()
    }

    fn value_of(&self, handle: &Handle) -> Result<Value> {
        self.handles.value(self.machine.heap(), handle).map_err(|fault| self.misuse(fault))
    }

    fn border(&mut self) -> Border<'_> {
        Border::new(&mut self.machine, &self.handles, self.max_heap)
    }

    fn import(&mut self, value: impl IntoScheme) -> Result<Value> {
        self.tidy();
        value.import(&mut self.border()).map_err(|fault| self.misuse(fault))
    }

    fn export<T: FromScheme>(&mut self, value: Value) -> Result<T> {
        T::export(value, &mut self.border()).map_err(|fault| self.misuse(fault))
    }

    /// A safe point of the host's, so that its garbage is collected even if no program runs.
    fn tidy(&mut self) {
        self.handles.release_dropped(&mut self.machine.runtime.context.heap);
        self.machine.collect_if_wanted();
    }

    /// Like the interpreter, tries again after a collection if memory is short.
    fn with_room<T>(&mut self, action: impl Fn(&mut Machine) -> fault::Result<T>) -> Result<T> {
        self.tidy();
        let outcome = match action(&mut self.machine) {
            Err(fault) if matches!(*fault.0, fault::Cause::HeapFull) => {
                self.collect_garbage();
                action(&mut self.machine)
            }
            outcome => outcome,
        };
        outcome.map_err(|fault| self.error(*fault.0, Vec::new()))
    }
}

impl std::fmt::Debug for Vm {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Vm").field("budget", &self.budget).finish_non_exhaustive()
    }
}
