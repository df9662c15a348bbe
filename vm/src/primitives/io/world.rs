//! What a program can see of its surroundings: standard ports, arguments and permissions.

use std::collections::BTreeMap;
use std::io;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Instant, SystemTime};

use super::input::{Input, InputPort};
use super::output::{Output, OutputPort};
use super::ports::Contents;
use super::sink::Sink;
use super::source::Source;
use crate::fault::{Cause, Fault, Result};
use crate::memory::{Root, Value};
use crate::primitives::Context;

/// Something that a program may do only if its host allows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Permission {
    /// Use files and directories, also through `load`, `include` and `import`.
    Files,
    /// Use environment variables, the local time zone and the state of the process, such as its user.
    /// With `Files`, also change its working directory and its umask.
    Environment,
    /// End the run with `exit`. The host's process goes on.
    Exit,
}

/// The three current ports. Library code knows them by these numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standard {
    Input,
    Output,
    Error,
}

/// Where a file that is dropped unclosed leaves the failure of its last write.
pub type LostWrite = Arc<Mutex<Option<io::Error>>>;

#[derive(Default)]
pub struct World {
    pub permissions: Vec<Permission>,
    pub command_line: Vec<String>,
    /// The standard streams, until their ports are made. Without one, input is empty and output is
    /// discarded.
    pub input: Option<Source>,
    pub output: Option<Sink>,
    pub error: Option<Sink>,
    pub symbols_made: u64,
    ports: [Option<Root>; 3],
    pub(super) transcoders: Vec<Root>,
    /// Each open output file holds a clone.
    pub(super) lost_write: LostWrite,
    /// Whether a collection has just been asked for, in the hope that it closes some files.
    pub(super) short_of_files: bool,
    pub(super) first_jiffy: Option<(Instant, SystemTime)>,
    /// The environment variables that the program has set, or with `None` removed.
    pub(super) changed_variables: BTreeMap<String, Option<String>>,
}

impl World {
    pub fn allows(&self, permission: Permission) -> bool {
        self.permissions.contains(&permission)
    }

    /// An ordinary error, unless the host has given the permission.
    pub fn permit(&self, permission: Permission) -> Result<()> {
        let what = match permission {
            _ if self.allows(permission) => return Ok(()),
            Permission::Files => "access to files",
            Permission::Environment => "access to environment variables or the process",
            Permission::Exit => "the program to exit",
        };
        Err(Fault::error(format!("the sandbox does not allow {what}"), &[]))
    }
}

/// What `parameterize` has bound the port to, or else the standard one.
#[inline]
pub fn current_port(vm: &mut Context, which: Standard) -> Result<Value> {
    let binding = vm.binding(Value::count(which as usize))?;
    Ok(binding.map_or_else(|| standard_port(vm, which), |binding| binding.cdr()))
}

#[inline]
pub fn standard_port(vm: &mut Context, which: Standard) -> Value {
    match vm.world.ports[which as usize] {
        Some(root) => vm.heap.rooted(root),
        None => make_standard_port(vm, which),
    }
}

#[cold]
fn make_standard_port(vm: &mut Context, which: Standard) -> Value {
    let world = &mut vm.world;
    let port = if which == Standard::Input {
        let source = world.input.take().unwrap_or_else(|| Source::new(io::empty()));
        vm.heap.native(InputPort::of_stream(Contents::Either, Input::standard(source)))
    } else {
        let sink = if which == Standard::Output { &mut world.output } else { &mut world.error };
        let output = Output::standard(sink.take().unwrap_or_else(Sink::discard), which);
        vm.heap.native(OutputPort::of_stream(Contents::Either, output))
    };
    world.ports[which as usize] = Some(vm.heap.root(port));
    port
}

fn standard_output(vm: &Context, which: Standard) -> Option<&OutputPort> {
    made_port(vm, which).as_native(&vm.heap)
}

fn made_port(vm: &Context, which: Standard) -> Value {
    vm.world.ports[which as usize].map_or(Value::FALSE, |root| vm.heap.rooted(root))
}

/// Lends the buffer of standard input to a second port on it.
pub fn with_standard_input<T>(
    vm: &Context,
    action: impl FnOnce(&mut Input) -> Result<T>,
) -> Result<T> {
    let port = InputPort::usable(vm, made_port(vm, Standard::Input), Contents::Either)?;
    action(&mut port.state.borrow_mut())
}

pub fn with_standard_output<T>(
    vm: &Context,
    which: Standard,
    action: impl FnOnce(&mut Output) -> Result<T>,
) -> Result<T> {
    action(&mut OutputPort::usable(vm, made_port(vm, which), Contents::Either)?.state.borrow_mut())
}

pub fn flush_standard(vm: &Context, which: Standard) -> Result<()> {
    standard_output(vm, which).map_or(Ok(()), |port| port.state.borrow_mut().flush())
}

/// Whether something has been printed on standard output since its last line ended. Asking forgets it.
pub fn is_mid_line(vm: &Context) -> bool {
    let port = standard_output(vm, Standard::Output);
    port.is_some_and(|port| std::mem::take(&mut port.state.borrow_mut().mid_line))
}

/// Writes out all that the program has printed, to the standard streams and to open files.
pub fn flush_output(vm: &mut Context) -> Result<()> {
    let outcome = flush_standard(vm, Standard::Output).and(flush_standard(vm, Standard::Error));
    let mut lost = vm.world.lost_write.lock().unwrap_or_else(PoisonError::into_inner).take();
    if Arc::strong_count(&vm.world.lost_write) > 1 {
        for port in vm.heap.natives_of::<OutputPort>() {
            lost = lost.or(port.state.borrow_mut().write_out().err());
        }
    }
    outcome.and(lost.map_or(Ok(()), |error| Err(Cause::Output(error).into())))
}
