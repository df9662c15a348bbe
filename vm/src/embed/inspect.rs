//! The means to watch a run and to change it. This is for the bundled tools only: it is no part of
//! the stable API.
//!
//! A call that ends in a tail call leaves no frame to see its result. So a tool may have a call made
//! through a *marker*: a frame of the tool's own, which holds a note and gets that result. Being a
//! frame like any other, it is left and re-entered by continuations along with the call.

use std::sync::Arc;
use std::sync::atomic::{AtomicU16, Ordering};
use std::time::Instant;

use microlisp_bytecode::{Constant, Home, Image, Instruction, Procedure, Verified};

use super::{Budget, Error, Handle, Program, Result, Vm};
pub use crate::code::op::Event;
use crate::fault::Cause;
use crate::machine::{Activation, Machine, Stop};
use crate::memory::Value;
use crate::primitives::io::{self, Standard};
use crate::primitives::{self, Intrinsic, register};

/// How a program is prepared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// It offers every event but [`Event::Probe`], and its variables can be read.
    Observed,
    /// It stays optimised, and offers only [`Event::Probe`].
    Profiled,
}

/// What a marker holds for its tool.
pub type Note = [usize; 2];

/// Why [`Inspector::advance`] has returned.
#[derive(Debug)]
pub enum Progress {
    /// The newest call is at an event that is being watched.
    At(Event),
    /// The run is over. If it has failed, its calls can still be inspected.
    Ended(Result<Handle>),
}

/// Chooses the events at which a run stops, from any thread.
#[derive(Clone, Debug)]
pub struct Watcher(Arc<AtomicU16>);

impl Watcher {
    /// Replaces the events that are watched.
    pub fn watch(&self, events: &[Event]) {
        self.0.store(events.iter().fold(0, |mask, &event| mask | event as u16), Ordering::SeqCst);
    }
}

/// A run of a program under a tool. Its calls are numbered from the newest, which is 0.
#[derive(Debug)]
pub struct Inspector<'v> {
    vm: &'v mut Vm,
    /// Only an observed run has one.
    marker: Option<Handle>,
    /// Keeps the program's code, and so its counts.
    _program: Handle,
}

/// `(lambda () (lambda (note note callee arguments) (apply callee arguments)))`, without the tail call.
fn marker_image() -> Image {
    use Instruction::{Call, Closure, Local, Return};
    let main = Procedure { code: vec![Closure(1), Return], ..Procedure::default() };
    let code = vec![Instruction::Constant(0), Local(2), Local(3), Call(2), Return];
    let mut marker = Procedure { required: 4, code, ..Procedure::default() };
    marker.debug.library = true;
    let constants = vec![Constant::Primitive("apply".into())];
    Image { constants, procedures: vec![main, marker], ..Image::default() }
}

fn set_budget(machine: &mut Machine, Budget { fuel, timeout }: Budget) {
    machine.runtime.context.meter.set_fuel(fuel);
    machine.runtime.context.meter.deadline =
        timeout.and_then(|time| Instant::now().checked_add(time));
}

/// The operations that each of the program's procedures is lowered to on its first call, as text.
pub fn lowered(program: &Program) -> Result<String> {
    let mut vm = Vm::builder().interruptible(false).build();
    let _keeps_code = vm.load(program)?;
    Ok(vm.machine.print_lowered())
}

impl<'v> Inspector<'v> {
    /// Starts the program, watching nothing, in a VM that has not loaded any.
    pub fn start(vm: &'v mut Vm, program: &Program, mode: Mode) -> Result<Self> {
        if !vm.machine.instrument(mode == Mode::Observed, mode == Mode::Profiled) {
            return Err(Error::misuse("a tool needs a VM that has loaded no program"));
        }
        let mut marker = None;
        if mode == Mode::Observed {
            let procedure = marker.insert(vm.run(&Program::new(marker_image())?)?);
            vm.machine.set_marker(vm.value_of(procedure)?);
        }
        let main = vm.load(program)?;
        vm.machine.start(vm.value_of(&main)?, &[]);
        set_budget(&mut vm.machine, vm.budget);
        Ok(Inspector { vm, marker, _program: main })
    }

    /// The VM. Running anything in it abandons the program: use [`Self::evaluate`].
    pub fn vm(&mut self) -> &mut Vm {
        self.vm
    }

    /// The means to choose events.
    pub fn watcher(&self) -> Watcher {
        Watcher(self.vm.machine.runtime.watched.clone())
    }

    /// Runs to the next event that is watched, or to the end.
    pub fn advance(&mut self) -> Progress {
        loop {
            match self.vm.machine.run() {
                Stop::Observed(event) => return Progress::At(event),
                Stop::Paused => {}
                end => return Progress::Ended(self.conclude(end)),
            }
        }
    }

    fn conclude(&mut self, end: Stop) -> Result<Handle> {
        let flushed = io::flush_output(&mut self.vm.machine.runtime.context);
        match (end, flushed) {
            (Stop::Returned(value), Ok(())) => self.vm.export(value),
            (Stop::Failed(failure), flushed)
                if flushed.is_ok() || !matches!(failure.cause, Cause::Exit(_)) =>
            {
                Err(self.vm.error(failure.cause, failure.backtrace))
            }
            (_, flushed) => Err(match flushed {
                Err(fault) => self.vm.misuse(fault),
                Ok(()) => Error::misuse("the run has not ended"),
            }),
        }
    }

    /// Writes out the program's standard output, so that it comes before what a tool prints next.
    pub fn flush(&mut self) -> Result<()> {
        io::flush_standard(&self.vm.machine.runtime.context, Standard::Output)
            .map_err(|fault| self.vm.misuse(fault))
    }

    /// Stops counting the run's fuel and time, and gives what is left.
    pub fn suspend_budget(&mut self) -> Budget {
        let (machine, now) = (&mut self.vm.machine, Instant::now());
        let timeout =
            machine.runtime.context.meter.deadline.map(|end| end.saturating_duration_since(now));
        let left = Budget { fuel: machine.runtime.context.meter.fuel(), timeout };
        set_budget(machine, Budget::default());
        left
    }

    /// Counts them again.
    pub fn resume_budget(&mut self, left: Budget) {
        set_budget(&mut self.vm.machine, left);
    }

    /// Calls a procedure in the run's dynamic environment, less its handlers, and leaves the run as
    /// it was. The call has a budget of its own, and no event stops it.
    pub fn evaluate(&mut self, procedure: &Handle, arguments: &[Handle]) -> Result<Handle> {
        let (procedure, budget) = (self.vm.value_of(procedure)?, self.vm.budget);
        let arguments = arguments.iter().map(|argument| self.vm.value_of(argument));
        let arguments = arguments.collect::<Result<Vec<_>>>()?;
        let left = self.suspend_budget();
        self.resume_budget(budget);
        let end = self.vm.machine.with_run_shelved(|machine| {
            let registers = machine.runtime.context.registers;
            machine.start(procedure, &arguments);
            machine.runtime.context.registers = registers;
            machine.runtime.context.registers[register::HANDLERS] = Value::NULL;
            loop {
                if let end @ (Stop::Returned(_) | Stop::Failed(_)) = machine.run() {
                    return end;
                }
            }
        });
        self.resume_budget(left);
        self.conclude(end)
    }

    /// The calls in progress, newest first, markers included.
    pub fn calls(&self) -> impl Iterator<Item = Call<'_>> {
        let machine = &self.vm.machine;
        machine.activations().map(move |activation| Call { machine, activation })
    }

    /// At [`Event::Enter`], makes the newest call again through a marker. At [`Event::TailCall`], makes
    /// that tail call through one.
    pub fn mark(&mut self, note: Note) -> Option<()> {
        let [callee, arguments] = self.vm.machine.activations().next()?.call()?;
        let operands = [Value::count(note[0]), Value::count(note[1]), callee, arguments];
        self.vm.machine.replace_activation(
            0,
            self.vm.value_of(self.marker.as_ref()?).ok()?,
            &operands,
        )
    }

    /// Makes a call return the value when the run goes on, which it can even after a failure.
    pub fn return_from(&mut self, call: usize, value: &Handle) -> Option<()> {
        let (value, machine) = (self.vm.value_of(value).ok()?, &mut self.vm.machine);
        let values =
            primitives::all().find(|one| one.marks.intrinsic == Some(Intrinsic::Values))?;
        let identity = machine.primitive_value(values);
        machine.replace_activation(call, identity, &[value])
    }

    /// The value in a place that a call can see, if there is one.
    pub fn get(&mut self, call: usize, place: Place) -> Option<Handle> {
        let value = self.calls().nth(call)?.get(place)?.value;
        self.vm.export(value).ok()
    }

    /// Changes what such a place holds, if it can be changed.
    pub fn set(&mut self, call: usize, place: Place, value: &Handle) -> Option<()> {
        let (value, machine) = (self.vm.value_of(value).ok()?, &mut self.vm.machine);
        match place {
            Place::Variable(home) => machine.assign_variable(call, home, value),
            Place::Global(index) => machine.assign_global(call, index, value),
            Place::Procedure(_) => None,
        }
    }

    /// The value that a handle of this VM holds.
    pub fn peek(&self, handle: &Handle) -> Option<Peek<'_>> {
        Some(Peek { machine: &self.vm.machine, value: self.vm.value_of(handle).ok()? })
    }

    /// Gives the image, procedure and instruction of each probe that has been passed, and how often.
    pub fn for_each_probe(&self, mut visit: impl FnMut(&Arc<Verified>, u32, u32, u64)) {
        self.vm.machine.for_each_probe(|routine, instruction, passes| {
            visit(&routine.unit().verified, routine.index, instruction, passes);
        });
    }
}

/// Something of a call's own, or of its image, that has a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// A local variable.
    Variable(Home),
    /// The global with this index.
    Global(usize),
    /// The procedure with this index, if it captures nothing.
    Procedure(u32),
}

/// A call in progress.
#[derive(Clone, Copy)]
pub struct Call<'i> {
    machine: &'i Machine,
    activation: Activation<'i>,
}

impl<'i> Call<'i> {
    /// The image that its code is from.
    pub fn program(&self) -> &'i Arc<Verified> {
        &self.activation.routine.unit().verified
    }

    /// The number of its procedure in that image. The top level is 0.
    pub fn index(&self) -> u32 {
        self.activation.routine.index
    }

    /// Its procedure.
    pub fn procedure(&self) -> &'i Procedure {
        self.activation.routine.procedure()
    }

    /// The index of the instruction that it is running, or is about to run.
    pub fn instruction(&self) -> u32 {
        self.activation.origin()
    }

    /// More than that of its caller, and the same as that of a call that it makes in tail position.
    pub fn height(&self) -> usize {
        self.activation.height.words()
    }

    /// The note, if this is a marker.
    pub fn note(&self) -> Option<Note> {
        let part = |slot| Some(self.activation.variable(Home::Local(slot))?.as_fixnum()? as usize);
        if self.activation.is_marker() { Some([part(0)?, part(1)?]) } else { None }
    }

    /// The value in a place, if it has one.
    pub fn get(&self, place: Place) -> Option<Peek<'i>> {
        self.peek(match place {
            Place::Variable(home) => self.activation.variable(home),
            Place::Global(index) => self.activation.global(index),
            Place::Procedure(index) => {
                let unit = self.activation.routine.unit();
                let procedure = unit.verified.image().procedures.get(index as usize)?;
                (procedure.captures == 0).then(|| unit.closure(index).get())
            }
        })
    }

    /// At [`Event::TailCall`], the procedure that is called, if that is compiled code.
    pub fn tail_callee(&self) -> Option<&'i Procedure> {
        Some(self.activation.tail_callee()?.procedure())
    }

    /// At [`Event::Return`], the value.
    pub fn result(&self) -> Option<Peek<'i>> {
        self.peek(self.activation.result())
    }

    /// At [`Event::Enter`], what the program has raised, if this call is to handle that.
    pub fn raised(&self) -> Option<Peek<'i>> {
        self.activation.is_raise_hook().then(|| self.get(Place::Variable(Home::Local(0))))?
    }

    fn peek(&self, value: Option<Value>) -> Option<Peek<'i>> {
        value.map(|value| Peek { machine: self.machine, value })
    }
}

/// A value, for as long as nothing runs.
#[derive(Clone, Copy)]
pub struct Peek<'i> {
    machine: &'i Machine,
    value: Value,
}

impl<'i> Peek<'i> {
    /// As `write` prints it. Past `width` characters it ends with `...`.
    pub fn write(self, width: usize) -> String {
        io::abbreviate(&self.machine.runtime.context, self.value, true, width)
    }

    /// The float, if it is one.
    pub fn as_float(self) -> Option<f64> {
        self.value.as_float()
    }

    /// Whether it is anything but `#f`.
    pub fn is_true(self) -> bool {
        self.value.is_true()
    }

    /// The items of a list, which may be cyclic.
    pub fn items(self) -> impl Iterator<Item = Peek<'i>> {
        let pairs = std::iter::successors(self.value.as_pair(), |pair| pair.cdr().as_pair());
        pairs.map(move |pair| Peek { value: pair.car(), ..self })
    }
}
