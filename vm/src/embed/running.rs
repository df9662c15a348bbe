//! Starting, pausing, bounding and interrupting a run.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{Arguments, Error, FromScheme, Handle, Result, Vm};
use crate::fault::Cause;
use crate::machine::Stop;
use crate::memory::{Closure, Value};
use crate::primitives::Operand;
use crate::primitives::io::flush_output;

/// What one run may use, from its start to its end. Each run has all of it afresh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Budget {
    /// Steps: calls, turns of loops, and about as much work inside primitives.
    pub fuel: Option<u64>,
    /// Wall time, less the time for which the run is paused.
    pub timeout: Option<Duration>,
}

/// A run that has started and not ended.
pub struct Run {
    left: Budget,
}

/// Stops a VM from another thread.
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Ends the current run, or else the next one, with [`Limit::Interrupt`](crate::Limit).
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Takes back an interruption that has not been noticed yet.
    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// The flag that [`interrupt`](Interrupter::interrupt) sets, for a signal handler to set.
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.0.clone()
    }
}

impl Vm {
    /// Prepares a call, for [`resume`](Vm::resume) to run. A paused run is abandoned.
    pub fn start(&mut self, procedure: &Handle, arguments: impl Arguments) -> Result<()> {
        self.tidy();
        let procedure =
            Closure::check(self.value_of(procedure)?).map_err(|fault| self.misuse(fault))?;
        let arguments =
            arguments.import_all(&mut self.border()).map_err(|fault| self.misuse(fault))?;
        self.machine.start(procedure.into(), &arguments);
        self.run = Some(Run { left: self.budget });
        Ok(())
    }

    /// Goes on with the run for about so many steps. It gives `None` if the run is not over yet.
    ///
    /// A run pauses between primitives, so a long one can take it past the number.
    pub fn resume<T: FromScheme>(&mut self, steps: u64) -> Result<Option<T>> {
        self.check_metered()?;
        self.advance(Some(steps))?.map(|value| self.export(value)).transpose()
    }

    /// Sets the fuel and the time of the runs that start from now on.
    pub fn set_budget(&mut self, budget: Budget) -> Result<()> {
        self.check_metered()?;
        self.budget = budget;
        Ok(())
    }

    /// The steps that all runs have taken, if the VM is [interruptible](super::Builder::interruptible).
    pub fn steps(&self) -> u64 {
        self.machine.runtime.context.meter.steps()
    }

    /// A means to stop this VM, if it is [interruptible](super::Builder::interruptible).
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.machine.runtime.context.meter.interrupt.clone())
    }

    fn check_metered(&self) -> Result<()> {
        if self.is_metered { Ok(()) } else { Err(Error::misuse("this VM is not interruptible")) }
    }

    /// Runs until the end or a pause. The budget applies only meanwhile, never to the host's own work.
    pub(super) fn advance(&mut self, steps: Option<u64>) -> Result<Option<Value>> {
        let Run { left } =
            self.run.take().ok_or_else(|| Error::misuse("no run has been started"))?;
        self.handles.release_dropped(&mut self.machine.runtime.context.heap);
        let meter = &mut self.machine.runtime.context.meter;
        meter.set_fuel(left.fuel);
        meter.pause_after(steps);
        meter.deadline = left.timeout.and_then(|time| Instant::now().checked_add(time));

        let stop = self.machine.run();

        let meter = &mut self.machine.runtime.context.meter;
        let timeout =
            meter.deadline.take().map(|end| end.saturating_duration_since(Instant::now()));
        let left = Budget { fuel: meter.fuel(), timeout };
        meter.set_fuel(None);
        meter.pause_after(None);
        let is_paused = matches!(stop, Stop::Paused | Stop::Observed(_));
        let flushed = flush_output(&mut self.machine.runtime.context);
        if !is_paused || flushed.is_err() {
            self.machine.abandon();
        }
        match (stop, flushed) {
            (Stop::Returned(value), Ok(())) => Ok(Some(value)),
            (_, Ok(())) if is_paused => {
                self.run = Some(Run { left });
                Ok(None)
            }
            // Lost output must not pass for a clean exit, but a real failure says more.
            (Stop::Failed(failure), flushed)
                if flushed.is_ok() || !matches!(failure.cause, Cause::Exit(_)) =>
            {
                Err(self.error(failure.cause, failure.backtrace))
            }
            (_, flushed) => flushed.map(|()| None).map_err(|fault| self.misuse(fault)),
        }
    }
}
