//! The interpreter. Handlers run the common cases and jump from one to the next; for anything else
//! they return to `Machine::run`, which is ordinary Rust.
//!
//! **Safe points.** The heap is collected only from the slow paths here, when every frame is
//! waiting and every other value in use is in `Core::arguments`.
#![allow(unsafe_code)]

mod adapt;
mod backtrace;
mod call;
pub mod callee;
pub mod code;
#[cfg(feature = "count-steps")]
pub mod counts;
pub mod cpu;
mod fallback;
#[cfg(threaded)]
pub mod fusion;
pub mod inspect;
mod roots;
mod stack;
pub mod steps;

use std::ptr::{null, null_mut};
use std::sync::Arc;
use std::sync::atomic::AtomicU16;

pub use backtrace::{Frame, procedure_name};
use callee::Callee;
use code::{Program, Site};
use cpu::{Code, Cpu, Exit, Instr, Underflow, Unhandled};
use stack::{Link, SUSPENDED, Stack, Waiting};

use crate::fault::{Cause, Fault};
use crate::lower::{self, Action, Event, Instrumentation, Op};
use crate::machine::{Config, Machine};
use crate::memory::Value;
use crate::primitives::register;

/// Why `Machine::run` has returned.
#[derive(Debug)]
pub enum Stop {
    Returned(Value),
    /// The steps given to `Meter::pause_after` are taken; `run` goes on from here.
    Paused,
    /// An event that is being watched has come; `run` goes on from here.
    Observed(Event),
    /// The frames stay for inspection until the next `start`.
    Failed(Failure),
}

#[derive(Debug)]
pub struct Failure {
    /// Never `Error` or `HeapFull`: those have become `Raise` and `Limit`.
    pub cause: Cause,
    pub backtrace: Vec<Frame>,
}

/// What a slow path does next: `Ok` to run handlers from the saved registers.
type Flow = Result<(), Box<Stop>>;

/// What `run` does first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pending {
    Nothing,
    /// Calls the last of `arguments` on the others.
    Start,
    /// Goes on after the suspended instruction.
    Resume,
}

pub struct Core {
    cpu: Cpu,
    exit: Exit,
    /// How the latest primitive failed.
    fault: Option<Fault>,
    /// How many arguments the latest primitive that was called as a procedure had.
    argument_count: usize,
    /// The bits of the events at which `run` stops. Another thread may set them.
    pub watched: Arc<AtomicU16>,
    /// The procedure that a tool puts among the frames, and backtraces leave out.
    marker: *const code::Routine,
    /// Counts operations on tagged floats down to `Exit::Heat`.
    heat: i32,
    stack: Stack,
    /// The top of the stack, whenever every frame is waiting.
    top: *mut Value,
    /// The values that a slow path holds; they are roots.
    arguments: Vec<Value>,
    pending: Pending,
    pub program: Program,
    max_stack: usize,
    instrumentation: Instrumentation,
    /// The entries that all continuations, and all host procedures, share.
    continuation_entry: usize,
    host_entry: usize,
    /// Where the raise hook returns to, if it does.
    after_raise: *const Instr,
}

// SAFETY: every pointer in a machine is to memory that the machine alone owns, and what it holds
// of the host's is `Send`.
unsafe impl Send for Machine {}

impl Core {
    pub fn new(config: &Config) -> Core {
        let program = Program::default();
        let arena = &program.arena;
        // A call that has no procedure and no slots, and what its callee returns to.
        let site = Site {
            routine: null(),
            size: 0,
            mirrored: None,
            met_floats: false.into(),
            passes: 0.into(),
            op: Op::new(Action::Jump),
        };
        let site: *const Site = arena.alloc(site);
        let return_to = |code: Code| {
            let call = Instr { a: 1, site, ..Instr::new(code.handler) };
            arena.alloc([call, Instr::new(code.handler)]).as_ptr().wrapping_add(1)
        };
        let stack = Stack::new(config.max_stack, config.stress, return_to(Code::of::<Underflow>()));
        let (fp, acc) = (stack.base(), Value::ZERO);
        Core {
            cpu: Cpu { ip: null(), fp, acc, hp: null_mut(), vm: null_mut(), float: 0.0 },
            exit: Exit::Next,
            fault: None,
            argument_count: 0,
            watched: Arc::default(),
            marker: null(),
            heat: adapt::HEAT,
            top: stack.base(),
            stack,
            arguments: Vec::new(),
            pending: Pending::Nothing,
            max_stack: config.max_stack,
            instrumentation: Instrumentation {
                metered: config.metered,
                observed: false,
                profiled: false,
            },
            continuation_entry: builtin_entry(&program, Callee::Continuation),
            host_entry: builtin_entry(&program, Callee::Host),
            after_raise: return_to(Code::of::<Unhandled>()),
            program,
        }
    }
}

/// An entry that is only ever reached through its header.
fn builtin_entry(program: &Program, callee: Callee<'_>) -> usize {
    program.arena.alloc([callee.header(); 2]).as_ptr().wrapping_add(1) as usize
}

impl Machine {
    /// Prepares a call for `run`, and abandons any run that has not ended.
    pub fn start(&mut self, procedure: Value, arguments: &[Value]) {
        self.abandon();
        self.core.arguments.extend(arguments.iter().copied().chain([procedure]));
        self.core.pending = Pending::Start;
    }

    /// Drops the frames of a run that has failed or paused, and what it had bound dynamically.
    pub fn abandon(&mut self) {
        let core = &mut self.core;
        (core.top, core.stack.below, core.pending) =
            (core.stack.base(), Link::END, Pending::Nothing);
        core.arguments.clear();
        self.context.heap.stack_bytes = 0;
        self.context.registers[..register::SAVED]
            .copy_from_slice(&register::INITIAL[..register::SAVED]);
    }

    pub fn run(&mut self) -> Stop {
        // SAFETY: each slow path leaves the registers at an instruction that may run in their
        // frame, and each exit is handled by the path that its step was written for.
        unsafe {
            let mut flow = match std::mem::replace(&mut self.core.pending, Pending::Nothing) {
                Pending::Nothing => return Stop::Returned(Value::UNSPECIFIED),
                Pending::Start => self.call(),
                Pending::Resume => self.resume(),
            };
            loop {
                if let Err(stop) = flow {
                    return *stop;
                }
                flow = match self.dispatch() {
                    Exit::Next => Ok(()),
                    Exit::Fallback => self.fall_back(),
                    Exit::Primitive => self.after_primitive(),
                    Exit::Enter => self.enter(),
                    Exit::EnteredPrimitive => self.after_entered_primitive(),
                    Exit::Lower => self.lower_and_enter(),
                    Exit::Underflow => self.underflow(),
                    Exit::Heat => self.heat(),
                    Exit::Review => self.review(),
                    Exit::Observe => self.observe(),
                    Exit::Unhandled => self.unhandled(),
                };
            }
        }
    }
}

// Every method requires that the saved registers are as the exit that it handles left them.
#[allow(unsafe_op_in_unsafe_fn)]
impl Machine {
    unsafe fn site<'a>(&self) -> &'a Site {
        &*(*self.core.cpu.ip).site
    }

    /// Makes the running frame wait, as if its instruction were a call.
    unsafe fn suspend(&mut self) {
        let Cpu { ip, fp, .. } = self.core.cpu;
        self.core.top = fp.add(self.site().size);
        self.core.top.cast::<u64>().write(ip.add(1) as u64 | SUSPENDED);
    }

    /// Goes on after the instruction that was suspended.
    unsafe fn resume(&mut self) -> Flow {
        let frame = Waiting::at(self.core.top);
        (self.core.cpu.ip, self.core.cpu.fp) = (frame.instr, frame.fp);
        self.go_on_at(frame.instr.add(1))
    }

    /// Leaves the current instruction for `next`. The accumulator is read again, since a
    /// collection may have moved what it was a copy of.
    unsafe fn go_on_at(&mut self, next: *const Instr) -> Flow {
        if let Some(slot) = self.site().mirrored {
            self.core.cpu.acc = self.core.cpu.get(slot);
        }
        self.core.cpu.ip = next;
        Ok(())
    }

    /// Gives a value to the newest waiting frame.
    unsafe fn deliver(&mut self, value: Value) -> Flow {
        if self.core.top == self.core.stack.base() {
            let Some(top) = self.core.stack.refill() else {
                return Err(Box::new(Stop::Returned(value)));
            };
            self.core.top = top;
        }
        let frame = Waiting::at(self.core.top);
        *self.core.top = value;
        self.core.cpu = Cpu { ip: frame.instr.add(1), fp: frame.fp, acc: value, ..self.core.cpu };
        Ok(())
    }

    unsafe fn underflow(&mut self) -> Flow {
        // The return has put its value where the address that underflows must stay.
        self.core.top = self.core.stack.base();
        self.core.top.cast::<u64>().write(self.core.cpu.ip as u64);
        self.deliver(self.core.cpu.acc)
    }

    unsafe fn lower_and_enter(&mut self) -> Flow {
        if let Callee::Compiled(routine) = Callee::at(self.core.cpu.ip as usize) {
            self.core.cpu.ip = lower::entry(routine, self.core.instrumentation);
        }
        Ok(())
    }

    unsafe fn review(&mut self) -> Flow {
        self.suspend();
        match self.context.meter.review() {
            Err(fault) => self.fail(fault),
            Ok(()) if self.context.meter.should_pause() => self.pause(Stop::Paused),
            Ok(()) => self.resume(),
        }
    }

    unsafe fn observe(&mut self) -> Flow {
        self.suspend();
        match self.site().op.action {
            Action::Observe(event) => self.pause(Stop::Observed(event)),
            _ => self.resume(),
        }
    }

    fn pause(&mut self, stop: Stop) -> Flow {
        self.core.pending = Pending::Resume;
        Err(Box::new(stop))
    }

    unsafe fn unhandled(&mut self) -> Flow {
        self.core.top = self.core.cpu.fp.sub(1);
        self.context.registers[register::HANDLERS] = Value::NULL;
        self.fail(Fault::error("an exception handler returned from `raise`", &[]).named(""))
    }
}

#[cfg(feature = "count-steps")]
impl Drop for Core {
    fn drop(&mut self) {
        counts::report();
    }
}
