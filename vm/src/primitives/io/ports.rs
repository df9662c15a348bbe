//! Ports as values: their kinds, and opening and closing those that live in memory.

use std::cell::{Cell, RefCell};

use super::input::{Input, InputPort};
use super::output::{Output, OutputPort};
use super::world::{Standard, current_port};
use crate::fault::{Fault, Result};
use crate::memory::{Bytes, Native, Str, Value};
use crate::primitives::data::copy_bytes;
use crate::primitives::text::{decode, encode};
use crate::primitives::{Context, primitives};

/// What a port carries, or what an operation needs it to carry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    Text = 1,
    Binary = 2,
    Either = 3,
}

/// The state of an input port or of an output port.
pub trait Side: Send + 'static {
    const NAME: &'static str;
    const DIRECTION: &'static str;

    fn footprint(&self) -> usize;
    fn close(&mut self) -> Result<()>;
}

pub struct Port<S> {
    contents: Contents,
    is_open: Cell<bool>,
    pub state: RefCell<S>,
}

impl<S: Side> Native for Port<S> {
    const NAME: &'static str = S::NAME;

    fn footprint(&self) -> usize {
        self.state.borrow().footprint()
    }
}

impl<S: Side> Port<S> {
    pub fn new(contents: Contents, state: S) -> Self {
        Port { contents, is_open: Cell::new(true), state: RefCell::new(state) }
    }

    #[inline(always)]
    fn carries(&self, contents: Contents) -> bool {
        self.contents as u8 & contents as u8 != 0
    }

    #[inline(always)]
    fn of_kind(vm: &Context, value: Value, contents: Contents) -> Result<&Self> {
        let port = value.as_native::<Self>(&vm.heap).filter(|port| port.carries(contents));
        port.ok_or_else(|| wrong_kind(value, contents, S::DIRECTION))
    }

    /// The port that `value` is, if it is open and carries those contents.
    #[inline(always)]
    pub fn usable(vm: &Context, value: Value, contents: Contents) -> Result<&Self> {
        let port = Self::of_kind(vm, value, contents)?;
        if port.is_open.get() { Ok(port) } else { Err(Fault::error("the port is closed", &[])) }
    }

    /// Runs an operation that may enlarge the port's buffer, and counts the growth.
    #[inline]
    pub fn operate<T>(
        vm: &mut Context,
        value: Value,
        contents: Contents,
        operation: impl FnOnce(&Context, &mut S) -> Result<T>,
    ) -> Result<T> {
        let mut state = Self::usable(vm, value, contents)?.state.borrow_mut();
        let before = state.footprint();
        let outcome = operation(vm, &mut state);
        let growth = state.footprint().saturating_sub(before);
        drop(state);
        count_growth(vm, value, growth);
        outcome
    }

    fn close(vm: &Context, value: Value) -> Result<()> {
        let port = Self::of_kind(vm, value, Contents::Either)?;
        port.is_open.set(false);
        port.state.borrow_mut().close()
    }
}

#[inline]
pub fn count_growth(vm: &mut Context, port: Value, bytes: usize) {
    match bytes {
        0 => {}
        _ if vm.heap.is_young(port) => vm.heap.add_external(bytes),
        _ => vm.heap.add_old_external(bytes),
    }
}

/// Makes room for `more` bytes in a port's buffer, within the heap's limit.
pub fn grow(vm: &Context, buffer: &mut Vec<u8>, more: usize) -> Result<()> {
    let needed = buffer.len().saturating_add(more);
    if needed <= buffer.capacity() {
        return Ok(());
    }
    let capacity = needed.max(buffer.capacity() + buffer.capacity() / 2).max(64);
    vm.heap.reserve(capacity)?;
    buffer.try_reserve_exact(capacity - buffer.len()).map_err(|_| Fault::heap_full())
}

#[cold]
fn wrong_kind(value: Value, contents: Contents, direction: &str) -> Fault {
    let kind = match contents {
        Contents::Text => "a textual",
        Contents::Binary => "a binary",
        Contents::Either => "an",
    };
    Fault::wrong_type(&format!("{kind} {direction} port"), value)
}

fn is_port_of(vm: &Context, value: Value, contents: Contents) -> bool {
    value.as_native::<InputPort>(&vm.heap).is_some_and(|port| port.carries(contents))
        || value.as_native::<OutputPort>(&vm.heap).is_some_and(|port| port.carries(contents))
}

fn is_open<S: Side>(vm: &mut Context, value: Value) -> Result<bool> {
    if !is_port(vm, value) {
        return Err(Fault::wrong_type("a port", value));
    }
    Ok(Port::<S>::usable(vm, value, Contents::Either).is_ok())
}

fn open_input(vm: &Context, contents: Contents, bytes: &[u8]) -> Result<Value> {
    vm.heap.reserve(bytes.len())?;
    vm.meter.charge(bytes.len() / 32)?;
    Ok(vm.heap.native(InputPort::new(contents, Input::of_bytes(bytes.to_vec()))))
}

/// What a port in memory has gathered, made into a value by `convert`.
fn gathered(
    vm: &Context,
    value: Value,
    (contents, expected): (Contents, &str),
    convert: fn(&Context, &[u8]) -> Result<Value>,
) -> Result<Value> {
    let port = value.as_native::<OutputPort>(&vm.heap).filter(|port| port.contents == contents);
    let converted =
        port.and_then(|port| port.state.borrow().gathered().map(|all| convert(vm, all)));
    converted.unwrap_or_else(|| Err(Fault::wrong_type(expected, value)))
}

primitives! {
    /// `(port? obj)`: whether `obj` is a port.
    #[primitive("port?", Total)]
    fn is_port(vm: &mut Context, value: Value) -> bool {
        is_port_of(vm, value, Contents::Either)
    }

    /// `(input-port? obj)`: whether `obj` is a port for reading.
    #[primitive("input-port?", Total)]
    fn is_input_port(_: &mut Context, value: Value) -> bool {
        value.is_native::<InputPort>()
    }

    /// `(output-port? obj)`: whether `obj` is a port for writing.
    #[primitive("output-port?", Total)]
    fn is_output_port(_: &mut Context, value: Value) -> bool {
        value.is_native::<OutputPort>()
    }

    /// `(textual-port? obj)`: whether `obj` is a port that carries characters.
    #[primitive("textual-port?", Total)]
    fn is_textual_port(vm: &mut Context, value: Value) -> bool {
        is_port_of(vm, value, Contents::Text)
    }

    /// `(binary-port? obj)`: whether `obj` is a port that carries bytes. The standard ports carry
    /// both bytes and characters.
    #[primitive("binary-port?", Total)]
    fn is_binary_port(vm: &mut Context, value: Value) -> bool {
        is_port_of(vm, value, Contents::Binary)
    }

    /// `(input-port-open? port)`: whether it is an input port that has not been closed.
    #[primitive("input-port-open?", Reads)]
    fn is_input_port_open(vm: &mut Context, port: Value) -> Result<bool> {
        is_open::<Input>(vm, port)
    }

    /// `(output-port-open? port)`: whether it is an output port that has not been closed.
    #[primitive("output-port-open?", Reads)]
    fn is_output_port_open(vm: &mut Context, port: Value) -> Result<bool> {
        is_open::<Output>(vm, port)
    }

    /// `(close-port port)`: writes out what is buffered, and frees what the port holds. Closing it
    /// again does nothing.
    #[primitive("close-port", Writes)]
    fn close_port(vm: &mut Context, port: Value) -> Result<()> {
        if port.is_native::<InputPort>() {
            InputPort::close(vm, port)
        } else if port.is_native::<OutputPort>() {
            OutputPort::close(vm, port)
        } else {
            Err(Fault::wrong_type("a port", port))
        }
    }

    /// `(close-input-port port)`: `close-port`, for an input port.
    #[primitive("close-input-port", Writes)]
    fn close_input_port(vm: &mut Context, port: Value) -> Result<()> {
        InputPort::close(vm, port)
    }

    /// `(close-output-port port)`: `close-port`, for an output port.
    #[primitive("close-output-port", Writes)]
    fn close_output_port(vm: &mut Context, port: Value) -> Result<()> {
        OutputPort::close(vm, port)
    }

    /// `(%current-port k)`: the current input, output or error port, for 0, 1 or 2.
    #[primitive("%current-port", Reads)]
    fn get_current_port(vm: &mut Context, index: usize) -> Result<Value> {
        let all = [Standard::Input, Standard::Output, Standard::Error];
        current_port(vm, *all.get(index).ok_or_else(|| Fault::out_of_range(index, all.len()))?)
    }

    /// `(open-input-string string)`: a textual port that reads the characters of `string`.
    #[primitive("open-input-string", Reads)]
    fn open_input_string(vm: &mut Context, string: Str) -> Result<Value> {
        open_input(vm, Contents::Text, encode(vm, string.chars(&vm.heap))?.as_bytes())
    }

    /// `(open-input-bytevector bytevector)`: a binary port that reads the bytes of `bytevector`.
    #[primitive("open-input-bytevector", Reads)]
    fn open_input_bytevector(vm: &mut Context, bytes: Bytes) -> Result<Value> {
        open_input(vm, Contents::Binary, bytes.as_slice(&vm.heap))
    }

    /// `(open-output-string)`: a textual port that gathers characters for `get-output-string`.
    #[primitive("open-output-string", Reads)]
    fn open_output_string(vm: &mut Context) -> Value {
        vm.heap.native(OutputPort::new(Contents::Text, Output::memory()))
    }

    /// `(open-output-bytevector)`: a binary port that gathers bytes for `get-output-bytevector`.
    #[primitive("open-output-bytevector", Reads)]
    fn open_output_bytevector(vm: &mut Context) -> Value {
        vm.heap.native(OutputPort::new(Contents::Binary, Output::memory()))
    }

    /// `(get-output-string port)`: a new string of all that has been written to `port`.
    #[primitive("get-output-string", Reads)]
    fn get_output_string(vm: &mut Context, port: Value) -> Result<Value> {
        gathered(vm, port, (Contents::Text, "a port from open-output-string"), decode)
    }

    /// `(get-output-bytevector port)`: a new bytevector of all that has been written to `port`.
    #[primitive("get-output-bytevector", Reads)]
    fn get_output_bytevector(vm: &mut Context, port: Value) -> Result<Value> {
        gathered(vm, port, (Contents::Binary, "a port from open-output-bytevector"), copy_bytes)
    }
}
