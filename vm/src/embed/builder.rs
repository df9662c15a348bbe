//! Configuring a VM.

use std::io::{Read, Write};
use std::time::Duration;

use microlisp_bytecode::Evaluator;

use super::shield::Shield;
use super::{Budget, Handles, Vm};
use crate::machine::{Config, Machine};
use crate::native::{NativeMode, NativeStatistics, Settings};
use crate::primitives::io::{Buffering, Permission, Sink, Source, World};

/// The limits, permissions and streams of a [`Vm`] that is yet to be built.
#[must_use]
pub struct Builder {
    config: Config,
    budget: Budget,
    world: World,
    native: Settings,
    evaluator: Option<Box<dyn Evaluator>>,
}

impl Default for Builder {
    fn default() -> Builder {
        let config = Config { max_heap: 1 << 30, max_stack: 1 << 30, stress: false, metered: true };
        Builder {
            config,
            budget: Budget::default(),
            world: World::default(),
            native: Settings::default(),
            evaluator: None,
        }
    }
}

impl Builder {
    /// Bounds all that programs hold: objects, bignums, strings, ports and code. It is 1 GiB unless set.
    pub fn max_heap(mut self, bytes: usize) -> Builder {
        self.config.max_heap = bytes;
        self
    }

    /// Bounds the memory of pending calls. It is 1 GiB unless set.
    pub fn max_stack(mut self, bytes: usize) -> Builder {
        self.config.max_stack = bytes;
        self
    }

    /// Bounds the steps of each run.
    pub fn fuel(mut self, steps: u64) -> Builder {
        self.budget.fuel = Some(steps);
        self
    }

    /// Bounds the wall time of each run.
    pub fn timeout(mut self, time: Duration) -> Builder {
        self.budget.timeout = Some(time);
        self
    }

    /// Whether steps are counted, which pausing, interrupting and a [`Budget`] need. It is on unless
    /// turned off, which makes programs a little faster; fuel or a timeout turns it on again.
    pub fn interruptible(mut self, interruptible: bool) -> Builder {
        self.config.metered = interruptible;
        self
    }

    /// Collects garbage at every safe point. That is very slow, and is for testing the VM.
    pub fn gc_stress(mut self, stress: bool) -> Builder {
        self.config.stress = stress;
        self
    }

    /// Says when procedures are compiled to machine code. They never are unless this is set, the
    /// crate has its `native` feature, and the target is x86-64 Linux.
    pub fn native(mut self, mode: NativeMode) -> Builder {
        self.native.mode = mode;
        self
    }

    /// Has native code made early, and left at random. That is slow, and is for testing the VM.
    pub fn native_stress(mut self, seed: u64) -> Builder {
        self.native.chaos = Some(seed);
        self
    }

    /// Writes out all native code as it is made, for a person to read. The format may change.
    pub fn native_listing(mut self, writer: impl Write + Send + 'static) -> Builder {
        self.native.listing = Some(Box::new(Shield::new(writer)));
        self
    }

    /// Writes the address, the size and the name of all native code, as `perf` reads them from
    /// `/tmp/perf-PID.map`.
    pub fn perf_map(mut self, writer: impl Write + Send + 'static) -> Builder {
        self.native.perf_map = Some(Box::new(Shield::new(writer)));
        self
    }

    /// Lets programs do something that the sandbox would refuse.
    pub fn allow(mut self, permission: Permission) -> Builder {
        self.world.permissions.push(permission);
        self
    }

    /// Sets what `(command-line)` gives: the name of the program, and then its arguments.
    pub fn command_line(mut self, words: impl IntoIterator<Item = impl Into<String>>) -> Builder {
        self.world.command_line = words.into_iter().map(Into::into).collect();
        self
    }

    /// Sets the standard input, which is otherwise empty. No limit can cut short a `read` that blocks.
    pub fn stdin(mut self, reader: impl Read + Send + 'static) -> Builder {
        self.world.input = Some(Source::new(Shield::new(reader)));
        self
    }

    /// Sets the standard output, which is otherwise discarded. It is buffered, and is flushed whenever
    /// a run ends or pauses.
    pub fn stdout(mut self, writer: impl Write + Send + 'static) -> Builder {
        self.world.output = Some(Sink::new(Shield::new(writer), Buffering::Full));
        self
    }

    /// Sets the standard error, which is otherwise discarded. It is not buffered.
    pub fn stderr(mut self, writer: impl Write + Send + 'static) -> Builder {
        self.world.error = Some(Sink::new(Shield::new(writer), Buffering::None));
        self
    }

    /// Connects the three standard ports to those of the process.
    pub fn inherit_stdio(mut self) -> Builder {
        self.world.input = Some(Source::standard());
        self.world.output = Some(Sink::standard());
        self.world.error = Some(Sink::standard_error());
        self
    }

    /// Plugs in a compiler, for [`Vm::eval`] and for the program's own `eval` and `load`.
    pub fn evaluator(mut self, evaluator: impl Evaluator + 'static) -> Builder {
        self.evaluator = Some(Box::new(Shield::new(evaluator)));
        self
    }

    /// Makes the VM.
    pub fn build(self) -> Vm {
        let Builder { mut config, budget, world, native, evaluator } = self;
        config.metered |= budget != Budget::default();
        let (max_heap, is_metered) = (config.max_heap, config.metered);
        let mut machine = Machine::new(config, native);
        machine.runtime.context.world = world;
        machine.evaluator = evaluator;
        Vm { machine, handles: Handles::default(), max_heap, is_metered, budget, run: None }
    }
}

impl Vm {
    /// What the native tier has done so far.
    pub fn native_statistics(&self) -> NativeStatistics {
        self.machine.native_statistics()
    }
}
