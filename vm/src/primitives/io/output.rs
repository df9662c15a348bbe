//! The buffer behind an output port. It holds bytes; text is UTF-8 unless there is an encoder.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::sync::PoisonError;

use super::encoder::Encoder;
use super::failure::{duplicated, needs_scheme};
use super::ports::{Port, Side, grow};
use super::positions::Positioned;
use super::sink::{Buffering, Sink};
use super::transcoder::Transcoder;
use super::world::{LostWrite, Standard, flush_standard, with_standard_output};
use crate::fault::{Category, Cause, Fault, Result};
use crate::primitives::Context;

/// How much is gathered before it is written to a stream.
const BLOCK: usize = 32 << 10;

pub type OutputPort = Port<Output>;

enum Destination {
    /// The buffer itself, which grows. After a move back, it covers the start of the `older` bytes.
    Memory {
        older: Vec<u8>,
    },
    Standard(Sink, Standard),
    /// A standard port, on which this is a second port.
    Shared(Standard),
    File {
        file: File,
        path: String,
        lost: LostWrite,
    },
    /// A procedure in Scheme, which empties the buffer after each operation.
    Custom,
    Closed,
}

pub struct Output {
    buffer: Vec<u8>,
    destination: Destination,
    pub buffering: Buffering,
    pub encoder: Option<Box<Encoder>>,
    /// Whether an operation is more than adding its bytes to the buffer.
    pub is_attended: bool,
    /// Whether the last byte that was written out did not end a line.
    pub mid_line: bool,
}

impl Side for Output {
    const NAME: &'static str = "output port";
    const DIRECTION: &'static str = "output";
    const IS_INPUT: bool = false;

    fn footprint(&self) -> usize {
        match &self.destination {
            Destination::Memory { older } => self.buffer.capacity() + older.capacity(),
            _ => self.buffer.capacity().max(BLOCK),
        }
    }

    /// What a string port has gathered can still be fetched.
    fn close(&mut self) -> Result<()> {
        let outcome = self.flush();
        if !matches!(self.destination, Destination::Memory { .. }) {
            (self.buffer, self.destination) = (Vec::new(), Destination::Closed);
        }
        outcome
    }

    fn transcode(&mut self, transcoder: Transcoder) {
        (self.encoder, self.is_attended) = (Some(Box::new(Encoder::new(transcoder))), true);
    }
}

impl Positioned for Output {
    fn has_position(&mut self) -> bool {
        match &self.destination {
            Destination::File { file, .. } => file.metadata().is_ok_and(|about| about.is_file()),
            other => matches!(other, Destination::Memory { .. }),
        }
    }

    fn position(&mut self) -> io::Result<u64> {
        let written = match &mut self.destination {
            Destination::Memory { .. } => 0,
            Destination::File { file, .. } => file.stream_position()?,
            _ => return Err(ErrorKind::NotSeekable.into()),
        };
        Ok(written + self.buffer.len() as u64)
    }

    fn cost_of_move(&self, position: usize) -> (usize, usize) {
        let Destination::Memory { older } = &self.destination else { return (0, 0) };
        let (now, length) = (self.buffer.len(), older.len().max(self.buffer.len()));
        (now.abs_diff(position.min(length)), if length > older.capacity() { length } else { 0 })
    }

    fn set_position(&mut self, position: u64) -> io::Result<()> {
        self.write_out()?;
        match &mut self.destination {
            Destination::File { file, .. } => drop(file.seek(SeekFrom::Start(position))?),
            Destination::Memory { older } => {
                let length = older.len().max(self.buffer.len());
                let at = usize::try_from(position).ok().filter(|&at| at <= length);
                let at = at.ok_or(ErrorKind::UnexpectedEof)?;
                older.resize(length, 0);
                match self.buffer.get(at..) {
                    Some(left) => older[at..self.buffer.len()].copy_from_slice(left),
                    None => self.buffer.extend_from_slice(&older[self.buffer.len()..at]),
                }
                self.buffer.truncate(at);
            }
            _ => return Err(ErrorKind::NotSeekable.into()),
        }
        if let Some(encoder) = self.encoder.as_mut().filter(|_| position == 0) {
            encoder.order = None;
        }
        Ok(())
    }
}

impl Output {
    fn new(destination: Destination, buffering: Buffering) -> Output {
        let is_attended = buffering != Buffering::Full;
        let (buffer, encoder) = (Vec::new(), None);
        Output { buffer, destination, buffering, encoder, is_attended, mid_line: false }
    }

    pub fn memory() -> Output {
        Output::new(Destination::Memory { older: Vec::new() }, Buffering::Full)
    }

    pub fn standard(sink: Sink, which: Standard) -> Output {
        let buffering = sink.buffering;
        Output::new(Destination::Standard(sink, which), buffering)
    }

    pub fn shared(which: Standard) -> Output {
        Output::new(Destination::Shared(which), Buffering::None)
    }

    pub fn file(file: File, path: String, lost: LostWrite, buffering: Buffering) -> Output {
        Output::new(Destination::File { file, path, lost }, buffering)
    }

    pub fn custom() -> Output {
        Output::new(Destination::Custom, Buffering::None)
    }

    /// Another handle on the file behind the port, if there is one, once the buffer is written out.
    pub fn handle(&mut self, vm: &Context) -> Result<Option<File>> {
        self.flush()?;
        match &self.destination {
            Destination::File { file, .. } => duplicated(file.try_clone()),
            Destination::Standard(Sink { duplicate: Some(duplicate), .. }, _) => {
                duplicated(duplicate())
            }
            &Destination::Shared(which) => with_standard_output(vm, which, |it| it.handle(vm)),
            _ => Ok(None),
        }
    }

    /// Whether all of an operation stays in the buffer, and so can be taken back.
    #[inline]
    pub fn can_rewind(&self) -> bool {
        matches!(self.destination, Destination::Memory { .. } | Destination::Custom)
    }

    pub fn buffered(&self) -> usize {
        self.buffer.len()
    }

    /// Takes back what was put after the first `length` bytes.
    pub fn rewind(&mut self, length: usize) {
        self.buffer.truncate(length);
        if let Some(encoder) = &mut self.encoder
            && length == 0
            && matches!(self.destination, Destination::Memory { .. })
        {
            encoder.order = None;
        }
    }

    /// All that has been written, if this port keeps it.
    pub fn gathered(&self) -> Option<Cow<'_, [u8]>> {
        match &self.destination {
            Destination::Memory { older } if older.len() > self.buffer.len() => {
                Some([&self.buffer, &older[self.buffer.len()..]].concat().into())
            }
            _ => self.can_rewind().then(|| self.buffer[..].into()),
        }
    }

    /// Forgets what has been gathered.
    pub fn clear(&mut self) {
        self.mid_line = self.is_mid_line();
        self.buffer.clear();
        if let Destination::Memory { older } = &mut self.destination {
            (*older, self.mid_line) = (Vec::new(), false);
            self.rewind(0);
        }
    }

    pub fn is_mid_line(&self) -> bool {
        match &self.encoder {
            Some(encoder) => encoder.mid_line,
            None => self.buffer.last().map_or(self.mid_line, |&last| last != b'\n'),
        }
    }

    /// Adds a byte if nothing more has to be done for it.
    #[inline(always)]
    pub fn try_push(&mut self, byte: u8) -> bool {
        let has_room = self.buffer.len() < self.buffer.capacity() && !self.is_attended;
        if has_room {
            self.buffer.push(byte);
        }
        has_room
    }

    /// Takes bytes, which for a textual port are whole characters in UTF-8.
    #[inline]
    pub fn put(&mut self, vm: &Context, bytes: &[u8]) -> Result<()> {
        if self.encoder.is_some() { self.encode(vm, bytes) } else { self.append(vm, bytes) }
    }

    #[inline(never)]
    fn encode(&mut self, vm: &Context, text: &[u8]) -> Result<()> {
        for character in text.utf8_chunks().flat_map(|chunk| chunk.valid().chars()) {
            let Some(encoder) = &mut self.encoder else { break };
            let bytes = encoder.encode(character)?;
            vm.meter.charge(1)?;
            self.append(vm, &bytes)?;
        }
        Ok(())
    }

    #[inline]
    fn append(&mut self, vm: &Context, bytes: &[u8]) -> Result<()> {
        if bytes.len() > self.buffer.capacity() - self.buffer.len() {
            return self.append_beyond_capacity(vm, bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    #[cold]
    fn append_beyond_capacity(&mut self, vm: &Context, bytes: &[u8]) -> Result<()> {
        if self.can_rewind() {
            grow(vm, &mut self.buffer, bytes.len())?;
            self.buffer.extend_from_slice(bytes);
            return Ok(());
        }
        for block in bytes.chunks(BLOCK) {
            self.pass_on(vm)?;
            vm.meter.review()?;
            self.buffer.reserve_exact(BLOCK);
            self.buffer.extend_from_slice(block);
        }
        Ok(())
    }

    /// Does what the buffer mode asks after an operation, which began when `held` bytes were there.
    pub fn attend(&mut self, vm: &Context, held: usize) -> Result<()> {
        let has_ended_line = || match &self.encoder {
            Some(encoder) if !encoder.mid_line => true,
            _ => self.buffer.get(held..).unwrap_or(&self.buffer).contains(&b'\n'),
        };
        match self.buffering {
            Buffering::None => self.pass_on(vm),
            Buffering::Line if has_ended_line() => self.pass_on(vm),
            _ => Ok(()),
        }
    }

    /// Sends all that has been written as far as it can go.
    pub fn finish(&mut self, vm: &Context) -> Result<()> {
        match self.destination {
            Destination::Shared(which) => flush_standard(vm, which),
            _ => self.pass_on(vm),
        }
    }

    /// Empties the buffer, keeping standard output and standard error in the order in which they
    /// were written.
    fn pass_on(&mut self, vm: &Context) -> Result<()> {
        match self.destination {
            Destination::Standard(_, Standard::Error) => flush_standard(vm, Standard::Output)?,
            Destination::Custom if !self.buffer.is_empty() => return Err(needs_scheme()),
            Destination::Shared(which) => {
                let outcome = with_standard_output(vm, which, |output| {
                    let held = output.buffered();
                    output.append(vm, &self.buffer).and_then(|()| output.attend(vm, held))
                });
                self.clear();
                return outcome;
            }
            _ => {}
        }
        self.flush()
    }

    /// A program can catch the failure of a file, but that of a standard stream ends the run.
    pub fn flush(&mut self) -> Result<()> {
        self.write_out().map_err(|error| match self.destination {
            Destination::Standard(..) => Cause::Output(error).into(),
            _ => Fault::of_category(Category::Output, format!("cannot write to {error}"), &[]),
        })
    }

    /// Empties the buffer even if that fails, so that a failure is reported once.
    pub fn write_out(&mut self) -> io::Result<()> {
        let outcome = match &mut self.destination {
            _ if self.buffer.is_empty() => return Ok(()),
            Destination::Standard(Sink { writer, .. }, _) => {
                writer.write_all(&self.buffer).and_then(|()| writer.flush())
            }
            Destination::File { file, path, .. } => file
                .write_all(&self.buffer)
                .map_err(|error| io::Error::other(format!("{path:?}: {error}"))),
            _ => return Ok(()),
        };
        self.clear();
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
