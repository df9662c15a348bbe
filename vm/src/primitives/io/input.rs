//! The buffer behind an input port.
//!
//! It holds bytes, which textual reads decode as UTF-8. A read looks ahead as far as it needs and
//! consumes only when it has its result, so it can be tried again after a collection.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::time::Duration;

use super::ports::{Port, Side, grow};
use super::world::{Standard, flush_standard};
use crate::fault::{Category, Fault, Result};
use crate::primitives::Context;

/// The least that is asked of a source at a time.
const BLOCK: usize = 16 << 10;
/// How long to wait for input between two looks at the limits.
const PATIENCE: Duration = Duration::from_millis(50);

pub type InputPort = Port<Input>;

/// A stream of bytes.
pub struct Source {
    reader: Box<dyn Read + Send>,
    /// Another handle on a stream that may keep a reader waiting: a pipe or a terminal.
    watched: Option<File>,
}

impl Source {
    pub fn new(reader: impl Read + Send + 'static) -> Source {
        Source { reader: Box::new(reader), watched: None }
    }

    pub fn file(file: File) -> Source {
        let may_wait = !file.metadata().is_ok_and(|about| about.is_file());
        Source { watched: may_wait.then(|| file.try_clone().ok()).flatten(), ..Source::new(file) }
    }

    /// The standard input of the process.
    pub fn standard() -> Source {
        #[cfg(unix)]
        if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned() {
            return Source::file(descriptor.into());
        }
        Source::new(io::stdin())
    }

    /// Whether a read would return at once, as far as is known after waiting so long.
    fn is_ready(&self, wait: Duration) -> bool {
        #[cfg(unix)]
        if let Some(file) = &self.watched {
            use rustix::event::{PollFd, PollFlags, poll};
            let ready =
                poll(&mut [PollFd::new(file, PollFlags::IN)], wait.try_into().ok().as_ref());
            return !matches!(ready, Ok(0) | Err(rustix::io::Errno::INTR));
        }
        true
    }
}

#[derive(Default)]
pub struct Input {
    buffer: Vec<u8>,
    /// What lies before this index has been read.
    at: usize,
    /// `None` if the buffer holds all that there is.
    source: Option<Source>,
    /// The source has ended, and no read has reported that yet. A terminal may go on afterwards.
    ended: bool,
    /// The line ends that have left the buffer.
    lines_dropped: usize,
    is_standard: bool,
    /// Whether `read` has met `#!fold-case`.
    pub fold_case: bool,
}

impl Side for Input {
    const NAME: &'static str = "input port";
    const DIRECTION: &'static str = "input";

    fn footprint(&self) -> usize {
        self.buffer.capacity() + self.source.as_ref().map_or(0, |_| BLOCK)
    }

    fn close(&mut self) -> Result<()> {
        *self = Input::default();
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
        1 + self.lines_dropped + count_lines(&self.buffer[..self.at + offset])
    }

    pub fn is_ready(&self) -> bool {
        let waits = self.source.as_ref().is_some_and(|source| !source.is_ready(Duration::ZERO));
        !self.unread().is_empty() || self.ended || !waits
    }

    /// Adds to the unread bytes, or gives false at the end of the input.
    pub fn fill(&mut self, vm: &Context) -> Result<bool> {
        let Some(source) = self.source.as_mut().filter(|_| !self.ended) else { return Ok(false) };
        if self.is_standard {
            // A prompt must show before the program waits for its answer.
            flush_standard(vm, Standard::Output)?;
        }
        self.lines_dropped += count_lines(&self.buffer[..self.at]);
        self.buffer.drain(..std::mem::take(&mut self.at));
        let held = self.buffer.len();
        // Asking for more as more is held keeps a search that starts over from being quadratic.
        let wanted = (held / 4).max(BLOCK);
        self.buffer.shrink_to(2 * (held + wanted));
        grow(vm, &mut self.buffer, wanted)?;
        loop {
            vm.meter.review()?;
            while !source.is_ready(PATIENCE) {
                vm.meter.review()?;
            }
            self.buffer.resize(held + if source.watched.is_some() { BLOCK } else { wanted }, 0);
            let outcome = source.reader.read(&mut self.buffer[held..]);
            self.buffer.truncate(held.saturating_add(*outcome.as_ref().unwrap_or(&0)));
            match outcome {
                Ok(count) => {
                    self.ended = count == 0;
                    return Ok(count > 0);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    return Err(Fault::of_category(
                        Category::File,
                        format!("cannot read: {error}"),
                        &[],
                    ));
                }
            }
        }
    }

    /// As `fill`, but while a pipe keeps giving, it goes on until `count` bytes are unread.
    pub fn fill_toward(&mut self, vm: &Context, count: usize) -> Result<bool> {
        let is_flowing = |source: &Source| source.watched.is_some() && source.is_ready(PATIENCE);
        let grew = self.fill(vm)?;
        while (BLOCK..count).contains(&self.unread().len())
            && self.source.as_ref().is_some_and(is_flowing)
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
            if held == count || !self.fill(vm)? {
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
    bytes.iter().filter(|&&byte| byte == b'\n').count()
}
