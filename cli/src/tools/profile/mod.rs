//! `--profile`: where optimised code spends its time, and how often it calls each procedure.
//!
//! A timer asks for a sample, which the code offers at its next probe. A sample stands for all the
//! time since the one before, so a long primitive or a collection is counted in full.

mod procedures;
mod report;
mod stacks;

use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use microlisp_vm::inspect::{Event, Inspector, Mode, Progress};
use microlisp_vm::{Handle, Limit, Vm};

use super::Subject;
use crate::failure::{Failure, Result, Status};
use crate::output::{self, Kind};
use procedures::Procedures;
use stacks::Stacks;

const INTERVAL: Duration = Duration::from_millis(1);
/// A deep stack is slow to read, so the program gets to run this many times as long in between.
const RUN_PER_READ: u32 = 2;

#[derive(Default)]
struct Profile {
    procedures: Procedures,
    stacks: Stacks,
}

pub fn run(vm: &mut Vm, subject: Subject<'_>, file: Option<&Path>) -> Result<u8> {
    if let Some(file) = file {
        output::protect(subject.inputs(), file).map_err(|it| it.help("name another file"))?;
        // A file that cannot be written is better found before a long run than after it.
        output::write(file, b"", Kind::Data)?;
    }
    let interrupter = vm.interrupter();
    // Without the handler, Ctrl-C would only lose the profile.
    let _ = ctrlc::set_handler(move || interrupter.interrupt());
    subject.inspect(vm, Mode::Profiled, |mut inspector| {
        let mut profile = Profile::default();
        let status = match with_timer(&mut inspector, |inspector| profile.record(inspector))? {
            Some(outcome) => subject.conclude(outcome),
            None => Err(subject.reporter.limits.reached(Limit::Interrupt)),
        };
        let written = match file {
            Some(file) => output::write(file, report::folded(&profile).as_bytes(), Kind::Data),
            None => {
                inspector.for_each_probe(|program, procedure, instruction, passes| {
                    profile.procedures.count(program, procedure, instruction, passes);
                });
                let is_mid_line = inspector.vm().take_unfinished_line();
                subject.say(
                    &(if is_mid_line { "\n" } else { "" }.to_owned() + &report::table(&profile)),
                );
                Ok(())
            }
        };
        written.and(status)
    })
}

/// Asks for a sample at once, and then at each interval until `work` is done.
fn with_timer<T>(
    inspector: &mut Inspector<'_>,
    work: impl FnOnce(&mut Inspector<'_>) -> T,
) -> Result<T> {
    let (watcher, (_running, ended)) = (inspector.watcher(), mpsc::channel::<()>());
    watcher.watch(&[Event::Probe]);
    let timer = std::thread::Builder::new().spawn(move || {
        while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
            watcher.watch(&[Event::Probe]);
        }
    });
    let no_thread = |error| Failure::new(Status::Limit, format!("cannot start the timer: {error}"));
    timer.map_err(no_thread).map(|_| work(inspector))
}

impl Profile {
    /// Gives how the program ended, or `None` if Ctrl-C stopped it.
    fn record(&mut self, inspector: &mut Inspector<'_>) -> Option<microlisp_vm::Result<Handle>> {
        let (watcher, interrupted) = (inspector.watcher(), inspector.vm().interrupter().flag());
        let (mut last_sample, mut last_cost) = (Instant::now(), Duration::ZERO);
        loop {
            let progress = inspector.advance();
            let elapsed = last_sample.elapsed();
            if let Progress::Ended(outcome) = progress {
                self.sample(inspector, elapsed);
                return Some(outcome);
            }
            if interrupted.load(Ordering::Relaxed) {
                self.sample(inspector, elapsed);
                return inspector.flush().err().map(Err);
            }
            if elapsed >= last_cost * RUN_PER_READ {
                self.sample(inspector, elapsed);
                last_cost = last_sample.elapsed() - elapsed;
                last_sample = Instant::now();
            }
            watcher.watch(&[]);
        }
    }

    fn sample(&mut self, inspector: &Inspector<'_>, time: Duration) {
        let mut previous = None;
        for (number, call) in inspector.calls().enumerate() {
            // The time of the newest call was spent before its probe.
            let instruction = call.instruction().saturating_sub((number == 0).into());
            let site = Some((std::ptr::from_ref(call.procedure()), instruction));
            if std::mem::replace(&mut previous, site) != site {
                self.procedures.at(call, instruction).for_each(|row| self.stacks.push(row));
            }
        }
        self.stacks.finish(time);
    }
}
