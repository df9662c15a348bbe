//! Ports as values: their kinds, and opening and closing those that live in memory.

use std::cell::{Cell, RefCell};

use super::choice::Choice;
use super::compound::{Compound, Part};
use super::failure::about_port;
use super::input::{Input, InputPort};
use super::output::{Output, OutputPort};
use super::positions::Positioned;
use super::source::Source;
use super::transcoder::Transcoder;
use super::world::{Standard, current_port, standard_port};
use crate::fault::{Cause, Fault, Result};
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
pub trait Side: Positioned + Send + 'static {
    const NAME: &'static str;
    const DIRECTION: &'static str;
    const IS_INPUT: bool;

    fn footprint(&self) -> usize;
    fn close(&mut self) -> Result<()>;
    /// Translates all that passes from now on.
    fn transcode(&mut self, transcoder: Transcoder);
}

pub struct Port<S> {
    contents: Cell<Contents>,
    is_open: Cell<bool>,
    /// `None` for a binary port, and for one whose text is not made of bytes.
    transcoder: Cell<Option<Transcoder>>,
    pub state: RefCell<S>,
}

impl<S: Side> Native for Port<S> {
    const NAME: &'static str = S::NAME;

    fn footprint(&self) -> usize {
        self.state.borrow().footprint()
    }
}

impl<S: Side> Port<S> {
    const SIDE: Part = if S::IS_INPUT { Part::Input } else { Part::Output };
    const SERVER: Part = if S::IS_INPUT { Part::Filler } else { Part::Emptier };

    pub fn new(contents: Contents, state: S) -> Self {
        let (contents, is_open, transcoder) = (contents.into(), true.into(), None.into());
        Port { contents, is_open, transcoder, state: RefCell::new(state) }
    }

    /// A port on a stream of bytes, whose text is UTF-8.
    pub fn of_stream(contents: Contents, state: S) -> Self {
        let transcoder = (contents != Contents::Binary).then_some(Transcoder::NATIVE).into();
        Port { transcoder, ..Self::new(contents, state) }
    }

    #[inline(always)]
    fn carries(&self, contents: Contents) -> bool {
        self.contents.get() as u8 & contents as u8 != 0
    }

    /// The side of `value` that goes in this direction, if it is a port that has one.
    pub fn within(vm: &Context, value: Value) -> Option<&Self> {
        let side = Compound::of(&vm.heap, value).map_or(value, |port| port.get(Self::SIDE));
        side.as_native(&vm.heap)
    }

    pub fn is_open(vm: &Context, value: Value) -> bool {
        Self::within(vm, value).is_some_and(|port| port.is_open.get())
    }

    /// The port that `value` is, if it is open and carries those contents.
    #[inline(always)]
    pub fn usable(vm: &Context, value: Value, contents: Contents) -> Result<&Self> {
        Self::plain(vm, value, contents).map_or_else(|| Self::usable_side(vm, value, contents), Ok)
    }

    /// As `usable`, for a fast path that leaves compound ports and errors to another.
    #[inline(always)]
    pub fn plain(vm: &Context, value: Value, contents: Contents) -> Option<&Self> {
        let port = value.as_native::<Self>(&vm.heap);
        port.filter(|port| port.carries(contents) && port.is_open.get())
    }

    #[cold]
    fn usable_side(vm: &Context, value: Value, contents: Contents) -> Result<&Self> {
        let port = Self::within(vm, value).filter(|port| port.carries(contents));
        let port = port.ok_or_else(|| wrong_kind(value, contents, S::DIRECTION))?;
        if !port.is_open.get() {
            return Err(Fault::error("the port is closed", &[]));
        }
        Compound::of(&vm.heap, value).map_or(Ok(()), |compound| compound.turn_to::<S>(vm))?;
        Ok(port)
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
        outcome.map_err(|fault| Self::explain(vm, value, fault))
    }

    #[cold]
    fn explain(vm: &Context, value: Value, fault: Fault) -> Fault {
        let server = Compound::of(&vm.heap, value).map(|port| port.get(Self::SERVER));
        about_port(fault, value, server.unwrap_or(Value::FALSE))
    }

    fn close(vm: &Context, value: Value) -> Result<()> {
        let Some(port) = Self::within(vm, value) else { return Ok(()) };
        port.is_open.set(false);
        port.state.borrow_mut().close()
    }

    fn transcode(vm: &Context, value: Value, transcoder: Transcoder) {
        let Some(port) = Self::within(vm, value) else { return };
        port.contents.set(Contents::Text);
        port.transcoder.set(Some(transcoder));
        if transcoder != Transcoder::NATIVE {
            port.state.borrow_mut().transcode(transcoder);
        }
    }
}

impl InputPort {
    /// As `operate`, for a read that makes symbols. That changes the heap, so the port's state
    /// cannot stay borrowed from it.
    #[inline]
    pub fn parse<T>(
        vm: &mut Context,
        value: Value,
        operation: impl FnOnce(&mut Context, &mut Input) -> Result<T>,
    ) -> Result<T> {
        let mut input = Self::usable(vm, value, Contents::Text)?.state.take();
        let before = input.footprint();
        let outcome = operation(vm, &mut input);
        count_growth(vm, value, input.footprint().saturating_sub(before));
        Self::usable(vm, value, Contents::Text)?.state.replace(input);
        outcome.map_err(|fault| Self::explain(vm, value, fault))
    }
}

#[inline]
fn count_growth(vm: &mut Context, port: Value, bytes: usize) {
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

/// What `value` carries, if it is a port.
fn contents_of(vm: &Context, value: Value) -> Option<Contents> {
    let input = InputPort::within(vm, value).map(|port| port.contents.get());
    input.or_else(|| OutputPort::within(vm, value).map(|port| port.contents.get()))
}

pub fn check_port(vm: &Context, value: Value) -> Result<()> {
    contents_of(vm, value).map(drop).ok_or_else(|| Fault::wrong_type("a port", value))
}

fn has_open_side(vm: &Context, value: Value) -> bool {
    InputPort::is_open(vm, value) || OutputPort::is_open(vm, value)
}

pub fn transcoder_of(vm: &Context, value: Value) -> Result<Option<Transcoder>> {
    check_port(vm, value)?;
    let input = InputPort::within(vm, value).and_then(|port| port.transcoder.get());
    Ok(input.or_else(|| OutputPort::within(vm, value)?.transcoder.get()))
}

/// Turns a binary port into a textual one.
pub fn transcode(vm: &Context, value: Value, transcoder: Transcoder) -> Result<()> {
    if contents_of(vm, value) != Some(Contents::Binary) || !has_open_side(vm, value) {
        return Err(Fault::wrong_type("an open port that carries only bytes", value));
    }
    InputPort::transcode(vm, value, transcoder);
    OutputPort::transcode(vm, value, transcoder);
    Ok(())
}

/// Closes some sides of a port. When a custom port's last side closes, its own procedure follows.
fn close_with(vm: &Context, value: Value, close: impl FnOnce() -> Result<()>) -> Result<()> {
    let closer = Compound::of(&vm.heap, value).map(|port| port.get(Part::Closer));
    let closer = closer.filter(|closer| closer.is_true() && has_open_side(vm, value));
    close()?;
    closer.filter(|_| !has_open_side(vm, value)).map_or(Ok(()), |it| Err(Cause::Divert(it).into()))
}

fn close_side<S: Side>(vm: &Context, value: Value) -> Result<()> {
    Port::<S>::within(vm, value)
        .ok_or_else(|| wrong_kind(value, Contents::Either, S::DIRECTION))?;
    close_with(vm, value, || Port::<S>::close(vm, value))
}

fn standard(index: usize) -> Result<Standard> {
    let all = [Standard::Input, Standard::Output, Standard::Error];
    all.get(index).copied().ok_or_else(|| Fault::out_of_range(index, all.len()))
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
    let is_plain =
        |port: &&OutputPort| port.contents.get() == contents && port.transcoder.get().is_none();
    let port = value.as_native::<OutputPort>(&vm.heap).filter(is_plain);
    let converted =
        port.and_then(|port| port.state.borrow().gathered().map(|all| convert(vm, &all)));
    converted.unwrap_or_else(|| Err(Fault::wrong_type(expected, value)))
}

primitives! {
    /// `(port? obj)`: whether `obj` is a port.
    #[primitive("port?", Total)]
    fn is_port(vm: &mut Context, value: Value) -> bool {
        contents_of(vm, value).is_some()
    }

    /// `(input-port? obj)`: whether `obj` is a port for reading.
    #[primitive("input-port?", Total)]
    fn is_input_port(vm: &mut Context, value: Value) -> bool {
        InputPort::within(vm, value).is_some()
    }

    /// `(output-port? obj)`: whether `obj` is a port for writing.
    #[primitive("output-port?", Total)]
    fn is_output_port(vm: &mut Context, value: Value) -> bool {
        OutputPort::within(vm, value).is_some()
    }

    /// `(textual-port? obj)`: whether `obj` is a port that carries characters.
    #[primitive("textual-port?", Reads)]
    fn is_textual_port(vm: &mut Context, value: Value) -> bool {
        matches!(contents_of(vm, value), Some(Contents::Text | Contents::Either))
    }

    /// `(binary-port? obj)`: whether `obj` is a port that carries bytes. The standard ports carry
    /// both bytes and characters.
    #[primitive("binary-port?", Reads)]
    fn is_binary_port(vm: &mut Context, value: Value) -> bool {
        matches!(contents_of(vm, value), Some(Contents::Binary | Contents::Either))
    }

    /// `(binary-port? obj)`: whether `obj` is a port that carries bytes and no characters.
    #[primitive("%r6rs:binary-port?", Reads)]
    fn is_only_binary_port(vm: &mut Context, value: Value) -> bool {
        contents_of(vm, value) == Some(Contents::Binary)
    }

    /// `(input-port-open? port)`: whether it is an input port that has not been closed.
    #[primitive("input-port-open?", Reads)]
    fn is_input_port_open(vm: &mut Context, port: Value) -> Result<bool> {
        check_port(vm, port).map(|()| InputPort::is_open(vm, port))
    }

    /// `(output-port-open? port)`: whether it is an output port that has not been closed.
    #[primitive("output-port-open?", Reads)]
    fn is_output_port_open(vm: &mut Context, port: Value) -> Result<bool> {
        check_port(vm, port).map(|()| OutputPort::is_open(vm, port))
    }

    /// `(close-port port)`: writes out what is buffered, and frees what the port holds. Closing it
    /// again does nothing.
    #[primitive("close-port", Writes)]
    fn close_port(vm: &mut Context, port: Value) -> Result<()> {
        check_port(vm, port)?;
        close_with(vm, port, || InputPort::close(vm, port).and(OutputPort::close(vm, port)))
    }

    /// `(close-input-port port)`: `close-port`, for an input port.
    #[primitive("close-input-port", Writes)]
    fn close_input_port(vm: &mut Context, port: Value) -> Result<()> {
        close_side::<Input>(vm, port)
    }

    /// `(close-output-port port)`: `close-port`, for an output port.
    #[primitive("close-output-port", Writes)]
    fn close_output_port(vm: &mut Context, port: Value) -> Result<()> {
        close_side::<Output>(vm, port)
    }

    /// `(%current-port k)`: the current input, output or error port, for 0, 1 or 2.
    #[primitive("%current-port", Reads)]
    fn get_current_port(vm: &mut Context, index: usize) -> Result<Value> {
        current_port(vm, standard(index)?)
    }

    /// `(%standard-port k)`: a new binary port on standard input, output or error, for 0, 1 or 2.
    #[primitive("%standard-port", Reads)]
    fn second_standard_port(vm: &mut Context, index: usize) -> Result<Value> {
        let which = standard(index)?;
        standard_port(vm, which);
        Ok(match which {
            Standard::Input => vm.heap.native(InputPort::new(Contents::Binary, Input::of_source(Source::Shared))),
            _ => vm.heap.native(OutputPort::new(Contents::Binary, Output::shared(which))),
        })
    }

    /// `(output-port-buffer-mode port)`: `none`, `line` or `block`.
    #[primitive("output-port-buffer-mode", Reads)]
    fn buffer_mode(vm: &mut Context, port: Value) -> Result<Value> {
        let side = OutputPort::within(vm, port).ok_or_else(|| wrong_kind(port, Contents::Either, Output::DIRECTION))?;
        let buffering = side.state.borrow().buffering;
        Ok(buffering.symbol(vm))
    }

    /// `(%mid-line? port)`: whether the last character written to it did not end a line.
    #[primitive("%mid-line?", Reads)]
    fn is_mid_line(vm: &mut Context, port: Value) -> Result<bool> {
        Ok(OutputPort::usable(vm, port, Contents::Text)?.state.borrow().is_mid_line())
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

    /// `(open-bytevector-input-port bytevector [transcoder])`: a port that reads the bytes, or with a
    /// transcoder the text that they stand for.
    #[primitive("open-bytevector-input-port", Reads)]
    fn open_bytevector_input_port(vm: &mut Context, bytes: Bytes, transcoder: Option<Value>) -> Result<Value> {
        let port = open_input_bytevector(vm, bytes)?;
        if let Some(transcoder) = transcoder.filter(|transcoder| transcoder.is_true()) {
            transcode(vm, port, Transcoder::of(vm, transcoder)?)?;
        }
        Ok(port)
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

    /// `(%take-output! port textual?)`: a string or bytevector of what a plain port has gathered, which
    /// then starts afresh.
    #[primitive("%take-output!", Writes)]
    fn take_output(vm: &mut Context, port: Value, is_textual: bool) -> Result<Value> {
        let wrong = || Fault::wrong_type("a port that gathers its output", port);
        let mut output = port.as_native::<OutputPort>(&vm.heap).ok_or_else(wrong)?.state.borrow_mut();
        let convert = if is_textual { decode } else { copy_bytes };
        let all = convert(vm, &output.gathered().ok_or_else(wrong)?)?;
        output.clear();
        Ok(all)
    }
}
