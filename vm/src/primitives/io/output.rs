//! The buffer behind an output port. It holds bytes; text is UTF-8.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::sync::PoisonError;

use super::ports::{Port, Side, grow};
use super::world::{LostWrite, Standard, flush_standard};
use crate::fault::{Category, Cause, Fault, Result};
use crate::primitives::Context;

/// How much is gathered before it is written to a stream.
const BLOCK: usize = 32 << 10;

pub type OutputPort = Port<Output>;

/// When output is passed on, besides when the buffer is full, at a flush and at the end of a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Buffering {
    Full,
    /// Also after each operation.
    None,
}

/// A stream that takes bytes.
pub struct Sink {
    writer: Box<dyn Write + Send>,
    buffering: Buffering,
}

impl Sink {
    pub fn new(writer: impl Write + Send + 'static, buffering: Buffering) -> Sink {
        Sink { writer: Box::new(writer), buffering }
    }

    pub fn discard() -> Sink {
        Sink::new(io::sink(), Buffering::Full)
    }

    /// The standard output of the process. Someone who watches a terminal sees everything at once.
    pub fn standard() -> Sink {
        let buffering = if io::stdout().is_terminal() { Buffering::None } else { Buffering::Full };
        Sink::new(io::stdout(), buffering)
    }
}

enum Destination {
    /// The buffer itself, which grows.
    Memory,
    Standard(Sink, Standard),
    File {
        file: File,
        path: String,
        lost: LostWrite,
    },
    Closed,
}

pub struct Output {
    buffer: Vec<u8>,
    destination: Destination,
    /// Whether each operation must end with `finish`.
    pub is_eager: bool,
    /// Whether the last byte that was written out did not end a line.
    pub mid_line: bool,
}

impl Side for Output {
    const NAME: &'static str = "output port";
    const DIRECTION: &'static str = "output";

    fn footprint(&self) -> usize {
        match self.destination {
            Destination::Memory => self.buffer.capacity(),
            _ => BLOCK,
        }
    }

    /// What a string port has gathered can still be fetched.
    fn close(&mut self) -> Result<()> {
        let outcome = self.flush();
        if self.gathered().is_none() {
            (self.buffer, self.destination) = (Vec::new(), Destination::Closed);
        }
        outcome
    }
}

impl Output {
    fn new(destination: Destination) -> Output {
        let is_eager = matches!(&destination, Destination::Standard(sink, _) if sink.buffering == Buffering::None);
        Output { buffer: Vec::new(), destination, is_eager, mid_line: false }
    }

    pub fn memory() -> Output {
        Output::new(Destination::Memory)
    }

    pub fn standard(sink: Sink, which: Standard) -> Output {
        Output::new(Destination::Standard(sink, which))
    }

    pub fn file(file: File, path: String, lost: LostWrite) -> Output {
        Output::new(Destination::File { file, path, lost })
    }

    /// All that has been written, if this port keeps it.
    pub fn gathered(&self) -> Option<&[u8]> {
        matches!(self.destination, Destination::Memory).then_some(&self.buffer)
    }

    /// Takes back what was gathered after the first `length` bytes.
    pub fn rewind(&mut self, length: usize) {
        self.buffer.truncate(length);
    }

    /// Adds a byte if nothing more has to be done for it.
    #[inline(always)]
    pub fn try_push(&mut self, byte: u8) -> bool {
        let has_room = self.buffer.len() < self.buffer.capacity() && !self.is_eager;
        if has_room {
            self.buffer.push(byte);
        }
        has_room
    }

    #[inline]
    pub fn put(&mut self, vm: &Context, bytes: &[u8]) -> Result<()> {
        if bytes.len() > self.buffer.capacity() - self.buffer.len() {
            return self.put_beyond_capacity(vm, bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    #[cold]
    fn put_beyond_capacity(&mut self, vm: &Context, bytes: &[u8]) -> Result<()> {
        if self.gathered().is_some() {
            grow(vm, &mut self.buffer, bytes.len())?;
            self.buffer.extend_from_slice(bytes);
            return Ok(());
        }
        for block in bytes.chunks(BLOCK) {
            self.finish(vm)?;
            vm.meter.review()?;
            self.buffer.reserve_exact(BLOCK);
            self.buffer.extend_from_slice(block);
        }
        Ok(())
    }

    /// Flushes, keeping standard output and standard error in the order in which they were written.
    pub fn finish(&mut self, vm: &Context) -> Result<()> {
        if matches!(self.destination, Destination::Standard(_, Standard::Error)) {
            flush_standard(vm, Standard::Output)?;
        }
        self.flush()
    }

    /// A program can catch the failure of a file, but that of a standard stream ends the run.
    pub fn flush(&mut self) -> Result<()> {
        self.write_out().map_err(|error| match self.destination {
            Destination::Standard(..) => Cause::Output(error).into(),
            _ => Fault::of_category(Category::File, format!("cannot write to {error}"), &[]),
        })
    }

    /// Empties the buffer even if that fails, so that a failure is reported once.
    pub fn write_out(&mut self) -> io::Result<()> {
        let Some(&last) = self.buffer.last() else { return Ok(()) };
        let outcome = match &mut self.destination {
            Destination::Memory | Destination::Closed => return Ok(()),
            Destination::Standard(Sink { writer, .. }, _) => {
                writer.write_all(&self.buffer).and_then(|()| writer.flush())
            }
            Destination::File { file, path, .. } => file
                .write_all(&self.buffer)
                .map_err(|error| io::Error::other(format!("{path:?}: {error}"))),
        };
        self.mid_line = last != b'\n';
        self.buffer.clear();
        outcome
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        let Destination::File { lost, .. } = &self.destination else { return };
        let lost = lost.clone();
        if let Err(error) = self.write_out() {
            lost.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
        }
    }
}
