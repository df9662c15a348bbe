//! The buffer behind an input port.
//!
//! It holds bytes, which textual reads decode as UTF-8. A read looks ahead as far as it needs and
//! consumes only when it has its result, so it can be tried again: after a collection, or after a
//! custom port has been fed.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Cursor, ErrorKind, SeekFrom};
use std::ops::Range;
use std::time::Duration;

use super::decoder::Decoder;
use super::failure::duplicated;
use super::ports::{Contents, Port, Side, grow};
use super::positions::Positioned;
use super::source::{BLOCK, PATIENCE, Source};
use super::transcoder::Transcoder;
use super::waiting::Readiness;
use super::world::{Standard, flush_standard, with_standard_input};
use crate::fault::Result;
use crate::primitives::Context;

/// A read that holds less than this is tried again each time that its custom port is fed.
const SHORT_READ: usize = 1 << 10;

pub type InputPort = Port<Input>;

#[derive(Default)]
pub struct Input {
    buffer: Vec<u8>,
    /// What lies before this index has been read.
    at: usize,
    /// `None` if the buffer holds all that there is.
    source: Option<Source>,
    /// Between the source and the buffer, unless the bytes can be taken as they are.
    pub decoder: Option<Box<Decoder>>,
    /// The source has ended, and no read has reported that yet. A terminal may go on afterwards.
    ended: bool,
    /// The unread bytes that a custom port should be fed before the last read is tried again.
    appetite: usize,
    /// An index into the buffer, and the line ends of the whole input before it.
    counted: Cell<(usize, usize)>,
    is_standard: bool,
    /// Whether `read` has met `#!fold-case`.
    pub fold_case: bool,
}

impl Side for Input {
    const NAME: &'static str = "input port";
    const DIRECTION: &'static str = "input";
    const IS_INPUT: bool = true;

    fn footprint(&self) -> usize {
        self.buffer.capacity()
            + self.source.as_ref().map_or(0, Source::footprint)
            + self.decoder.as_ref().map_or(0, |decoder| decoder.footprint())
    }

    fn close(&mut self) -> Result<()> {
        *self = Input::default();
        Ok(())
    }

    fn transcode(&mut self, transcoder: Transcoder) {
        self.counted.take();
        let mut raw = std::mem::take(&mut self.buffer);
        let at = std::mem::take(&mut self.at);
        if self.source.is_some() {
            raw.drain(..at);
        } else {
            let mut bytes = Cursor::new(std::mem::take(&mut raw));
            bytes.set_position(at as u64);
            self.source = Some(Source::Memory(bytes));
        }
        self.decoder = Some(Box::new(Decoder::new(transcoder, raw)));
    }
}

impl Positioned for Input {
    fn has_position(&mut self) -> bool {
        !self.is_standard && self.source.as_mut().is_none_or(|it| it.as_seekable().is_some())
    }

    fn position(&mut self) -> io::Result<u64> {
        let ahead = self.read_ahead() as u64;
        let Some(source) = &mut self.source else { return Ok(self.at as u64) };
        let stream = source.as_seekable().ok_or(ErrorKind::NotSeekable)?;
        Ok(stream.stream_position()?.saturating_sub(ahead))
    }

    fn set_position(&mut self, position: u64) -> io::Result<()> {
        let Some(source) = &mut self.source else {
            let at = usize::try_from(position).ok().filter(|&at| at <= self.buffer.len());
            self.at = at.ok_or(ErrorKind::UnexpectedEof)?;
            return Ok(());
        };
        source.as_seekable().ok_or(ErrorKind::NotSeekable)?.seek(SeekFrom::Start(position))?;
        self.discard(position == 0);
        Ok(())
    }
}

impl Input {
    pub fn of_bytes(buffer: Vec<u8>) -> Input {
        Input { buffer, ..Input::default() }
    }

    pub fn of_source(source: Source) -> Input {
        Input { source: Some(source), ..Input::default() }
    }

    pub fn standard(source: Source) -> Input {
        Input { is_standard: true, ..Input::of_source(source) }
    }

    #[inline(always)]
    pub fn unread(&self) -> &[u8] {
        &self.buffer[self.at..]
    }

    #[inline(always)]
    pub fn consume(&mut self, bytes: usize) {
        self.at += bytes;
    }

    /// Notes that a read has reported the end of the input.
    pub fn consume_end(&mut self) {
        self.ended = false;
    }

    /// The number of the line that holds this offset of the unread bytes.
    pub fn line_at(&self, offset: usize) -> usize {
        let (end, (from, lines)) = (self.at + offset, self.counted.get());
        let lines = match self.buffer.get(from..end) {
            Some(further) => lines + count_lines(further),
            None => lines - count_lines(&self.buffer[end..from]),
        };
        self.counted.set((end, lines));
        1 + lines
    }

    /// The bytes that the source has given and the program has not read.
    pub fn read_ahead(&self) -> usize {
        self.decoder.as_ref().map_or(self.unread().len(), |decoder| decoder.bytes_from(self.at))
    }

    /// Moves a file back over what was read ahead, for another port that writes to it.
    pub fn give_back(&mut self) -> io::Result<()> {
        if self.read_ahead() > 0 && self.is_regular_file() {
            let position = self.position()?;
            self.set_position(position)?;
        }
        Ok(())
    }

    /// Another handle on the file behind the port, if there is one.
    pub fn handle(&self, vm: &Context) -> Result<Option<File>> {
        match &self.source {
            Some(Source::File(file) | Source::Stream(file)) => duplicated(file.try_clone()),
            Some(Source::Shared) => with_standard_input(vm, |input| input.handle(vm)),
            _ => Ok(None),
        }
    }

    pub fn is_regular_file(&self) -> bool {
        matches!(self.source, Some(Source::File(_)))
    }

    /// Forgets what was read ahead, since the source has moved, perhaps to its start.
    pub fn discard(&mut self, is_at_start: bool) {
        self.buffer.clear();
        (self.at, self.ended, self.counted) = Default::default();
        if let Some(decoder) = &mut self.decoder {
            decoder.restart(is_at_start);
        }
    }

    /// Whether a byte, or a whole character, or the end can be read without waiting.
    pub fn is_ready(&mut self, vm: &Context, contents: Contents) -> Result<bool> {
        loop {
            let head = &self.unread()[..self.unread().len().min(4)];
            let is_cut = |error: std::str::Utf8Error| {
                contents == Contents::Text
                    && error.valid_up_to() == 0
                    && error.error_len().is_none()
            };
            if self.ended || !head.is_empty() && !str::from_utf8(head).is_err_and(is_cut) {
                return Ok(true);
            }
            if !self.decode(vm)? {
                let Some(source) = &self.source else { return Ok(true) };
                match source.readiness(vm, Duration::ZERO)? {
                    None => return Ok(true),
                    Some(Readiness::Ready) => self.read_source(vm, 1)?,
                    Some(_) => return Ok(false),
                }
            }
        }
    }

    /// Adds to the unread bytes, or gives false at the end of the input.
    pub fn fill(&mut self, vm: &Context) -> Result<bool> {
        self.fill_up_to(vm, usize::MAX)
    }

    /// As `fill`, for a read that has no use for more than `count` unread bytes.
    fn fill_up_to(&mut self, vm: &Context, count: usize) -> Result<bool> {
        let held = self.unread().len();
        while !self.decode(vm)? && self.unread().len() == held {
            if self.ended || self.source.is_none() {
                return Ok(false);
            }
            // Starting a long read over for each byte would take quadratic time.
            self.appetite = if held < SHORT_READ { 0 } else { count.min(held + held / 4) };
            self.read_source(vm, count - held)?;
        }
        Ok(true)
    }

    fn read_source(&mut self, vm: &Context, needed: usize) -> Result<()> {
        if self.is_standard {
            // A prompt must show before the program waits for its answer.
            flush_standard(vm, Standard::Output)?;
        }
        self.counted.set((0, self.line_at(0) - 1));
        self.buffer.drain(..self.at);
        let dropped = std::mem::take(&mut self.at);
        let inlet =
            self.decoder.as_mut().map_or(&mut self.buffer, |decoder| decoder.inlet(dropped));
        if let Some(source) = &mut self.source {
            self.ended = !source.read(vm, inlet, needed)?;
        }
        Ok(())
    }

    /// Decodes what has come from the source, and tells whether that gave any text.
    fn decode(&mut self, vm: &Context) -> Result<bool> {
        let Some(decoder) = &mut self.decoder else { return Ok(false) };
        decoder.decode(vm, &mut self.buffer, self.ended)
    }

    /// Gives a custom port more bytes, or none for the end. Tells whether it wants more yet.
    pub fn feed(&mut self, vm: &Context, bytes: &[u8]) -> Result<bool> {
        let inlet = self.decoder.as_mut().map_or(&mut self.buffer, |decoder| decoder.inlet(0));
        grow(vm, inlet, bytes.len())?;
        inlet.extend_from_slice(bytes);
        self.ended = bytes.is_empty();
        Ok(!self.ended && self.read_ahead() < self.appetite)
    }

    /// As `fill`, but while a pipe keeps giving, it goes on until `count` bytes are unread.
    pub fn fill_toward(&mut self, vm: &Context, count: usize) -> Result<bool> {
        let grew = self.fill(vm)?;
        while (BLOCK..count).contains(&self.unread().len())
            && let Some(source) = &self.source
            && source.readiness(vm, PATIENCE)? == Some(Readiness::Ready)
            && self.fill(vm)?
        {}
        Ok(grew)
    }

    /// The next `count` bytes, or as many as there are.
    pub fn peek_bytes(&mut self, vm: &Context, count: usize) -> Result<&[u8]> {
        let mut seen = 0;
        loop {
            let held = count.min(self.unread().len());
            pay_for(vm, seen..held)?;
            if held == count || !self.fill_up_to(vm, count)? {
                return Ok(&self.unread()[..held]);
            }
            seen = held;
        }
    }

    /// The character at this offset of the unread bytes, and its length. What is not UTF-8 reads as
    /// U+FFFD.
    pub fn peek_char(&mut self, vm: &Context, offset: usize) -> Result<Option<(char, usize)>> {
        loop {
            let rest = &self.unread()[offset..];
            let head = &rest[..rest.len().min(4)];
            let chunk = head.utf8_chunks().next();
            if let Some(character) = chunk.as_ref().and_then(|chunk| chunk.valid().chars().next()) {
                return Ok(Some((character, character.len_utf8())));
            }
            let invalid = chunk.map(|chunk| (char::REPLACEMENT_CHARACTER, chunk.invalid().len()));
            let is_hopeless = str::from_utf8(head).is_err_and(|error| error.error_len().is_some());
            if is_hopeless || !self.fill(vm)? {
                return Ok(invalid);
            }
        }
    }
}

/// Pays for looking at these unread bytes. The sum does not depend on the pieces in which they came.
#[inline]
pub fn pay_for(vm: &Context, bytes: Range<usize>) -> Result<()> {
    vm.meter.charge(bytes.end / 8 - bytes.start / 8)
}

fn count_lines(bytes: &[u8]) -> usize {
    // A count that fits a byte lets the compiler take many bytes in one instruction.
    let count =
        |run: &[u8]| run.iter().fold(0_u8, |sum, &byte| sum.wrapping_add(u8::from(byte == b'\n')));
    bytes.chunks(128).map(|run| usize::from(count(run))).sum()
}
