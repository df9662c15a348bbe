//! Writing to ports.

use super::labels::Labelling;
use super::output::{Output, OutputPort};
use super::ports::Contents;
use super::printer::{self, Style, Target};
use super::world::{Standard, current_port};
use crate::fault::{Cause, Limit, Result};
use crate::memory::{Bytes, Str, Value};
use crate::primitives::data::{range, select_bytes};
use crate::primitives::{Context, primitives};

/// An output port in the middle of an operation.
pub struct Pen<'a> {
    vm: &'a Context,
    output: &'a mut Output,
    /// Whether some output cannot be taken back, so that the primitive must not be tried again.
    committed: bool,
}

impl<'a> Pen<'a> {
    pub fn new(vm: &'a Context, output: &'a mut Output) -> Self {
        Pen { vm, output, committed: false }
    }
}

impl Target for Pen<'_> {
    #[inline]
    fn put(&mut self, text: &[u8]) -> Result<()> {
        self.committed = !self.output.can_rewind();
        self.vm.meter.charge(1 + text.len() / 32)?;
        self.output.put(self.vm, text)
    }

    #[inline]
    fn afford(&mut self, steps: usize, bytes: usize) -> Result<()> {
        match self.vm.heap.reserve(bytes) {
            Ok(()) => self.vm.meter.charge(steps),
            Err(_) if self.committed => Err(Cause::Limit(Limit::Heap).into()),
            Err(full) => Err(full.into()),
        }
    }
}

#[inline(always)]
fn or_current(vm: &mut Context, port: Option<Value>) -> Result<Value> {
    port.map_or_else(|| current_port(vm, Standard::Output), Ok)
}

/// Writes with `operation`. If it fails, a port in memory is left as it was.
pub fn emit(
    vm: &mut Context,
    port: Option<Value>,
    contents: Contents,
    operation: impl FnOnce(&Context, &mut Pen<'_>) -> Result<()>,
) -> Result<()> {
    let port = or_current(vm, port)?;
    OutputPort::operate(vm, port, contents, |vm, output| {
        let held = output.buffered();
        let outcome = operation(vm, &mut Pen::new(vm, output));
        match outcome {
            Err(_) if output.can_rewind() => output.rewind(held),
            _ if output.is_attended => output.attend(vm, held)?,
            _ => {}
        }
        outcome
    })
}

#[inline(always)]
fn emit_byte(vm: &mut Context, port: Option<Value>, contents: Contents, byte: u8) -> Result<()> {
    let port = or_current(vm, port)?;
    if OutputPort::plain(vm, port, contents).is_some_and(|it| it.state.borrow_mut().try_push(byte))
    {
        return Ok(());
    }
    emit(vm, Some(port), contents, |_, pen| pen.put(&[byte]))
}

fn print(
    vm: &mut Context,
    value: Value,
    port: Option<Value>,
    style: Style,
    labelling: Labelling,
) -> Result<()> {
    emit(vm, port, Contents::Text, |vm, pen| printer::print(vm, pen, value, style, labelling))
}

primitives! {
    /// `(display obj [port])`: prints `obj` for people: strings and characters appear as they are.
    #[primitive("display", Writes)]
    fn display(vm: &mut Context, value: Value, port: Option<Value>) -> Result<()> {
        print(vm, value, port, Style::Display, Labelling::Cycles)
    }

    /// `(write obj [port])`: prints `obj` so that `read` can read it back, with labels on cycles.
    #[primitive("write", Writes)]
    pub fn write(vm: &mut Context, value: Value, port: Option<Value>) -> Result<()> {
        print(vm, value, port, Style::Write, Labelling::Cycles)
    }

    /// `(write-shared obj [port])`: like `write`, with a label on each pair or vector that appears
    /// more than once.
    #[primitive("write-shared", Writes)]
    fn write_shared(vm: &mut Context, value: Value, port: Option<Value>) -> Result<()> {
        print(vm, value, port, Style::Write, Labelling::Shared)
    }

    /// `(write-simple obj [port])`: like `write`, but without labels, so it never ends on a cycle.
    #[primitive("write-simple", Writes)]
    fn write_simple(vm: &mut Context, value: Value, port: Option<Value>) -> Result<()> {
        print(vm, value, port, Style::Write, Labelling::Nothing)
    }

    /// `(newline [port])`: ends the line.
    #[primitive("newline", Writes)]
    fn newline(vm: &mut Context, port: Option<Value>) -> Result<()> {
        emit_byte(vm, port, Contents::Text, b'\n')
    }

    /// `(write-char char [port])`: prints the character itself.
    #[primitive("write-char", Writes)]
    pub fn write_char(vm: &mut Context, character: char, port: Option<Value>) -> Result<()> {
        if character.is_ascii() {
            return emit_byte(vm, port, Contents::Text, character as u8);
        }
        emit(vm, port, Contents::Text, |_, pen| pen.put_char(character))
    }

    /// `(write-string string [port [start [end]]])`: prints the characters themselves.
    #[primitive("write-string", Writes)]
    pub fn write_string(vm: &mut Context, string: Str, port: Option<Value>, start: Option<usize>, end: Option<usize>) -> Result<()> {
        let range = range(start, end, string.len())?;
        emit(vm, port, Contents::Text, |vm, pen| pen.put_chars(string.chars(&vm.heap).slice(range)))
    }

    /// `(write-u8 byte [port])`: writes one byte.
    #[primitive("write-u8", Writes)]
    pub fn write_u8(vm: &mut Context, byte: u8, port: Option<Value>) -> Result<()> {
        emit_byte(vm, port, Contents::Binary, byte)
    }

    /// `(write-bytevector bytevector [port [start [end]]])`: writes the bytes.
    #[primitive("write-bytevector", Writes)]
    pub fn write_bytevector(vm: &mut Context, bytes: Bytes, port: Option<Value>, start: Option<usize>, end: Option<usize>) -> Result<()> {
        emit(vm, port, Contents::Binary, |vm, pen| pen.put(select_bytes(vm, bytes, start, end)?))
    }

    /// `(flush-output-port [port])`: writes out what the port has buffered.
    #[primitive("flush-output-port", Writes)]
    fn flush_output_port(vm: &mut Context, port: Option<Value>) -> Result<()> {
        emit(vm, port, Contents::Either, |vm, pen| pen.output.finish(vm))
    }
}
