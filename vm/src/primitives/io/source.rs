//! Where the bytes of an input port come from.

use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read, Seek};
use std::time::Duration;

use super::failure::{needs_scheme, system_error};
use super::ports::{Contents, grow};
use super::waiting::{self, Readiness};
use super::world::with_standard_input;
use crate::fault::{Category, Result};
use crate::primitives::Context;

/// The least that is asked of a source at a time.
pub const BLOCK: usize = 16 << 10;
/// How long to wait for input between two looks at the limits.
pub const PATIENCE: Duration = Duration::from_millis(50);

pub enum Source {
    Host(Box<dyn Read + Send>),
    /// A regular file.
    File(File),
    /// A stream that may keep a reader waiting: a pipe or a terminal.
    Stream(File),
    /// A bytevector that has to be decoded.
    Memory(Cursor<Vec<u8>>),
    /// The standard input port, on which this is a second port.
    Shared,
    /// A procedure in Scheme, whose results are fed to the port.
    Custom,
}

pub trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

impl Source {
    pub fn new(reader: impl Read + Send + 'static) -> Source {
        Source::Host(Box::new(reader))
    }

    pub fn file(file: File) -> Source {
        let is_regular = file.metadata().is_ok_and(|about| about.is_file());
        if is_regular { Source::File(file) } else { Source::Stream(file) }
    }

    /// The standard input of the process.
    pub fn standard() -> Source {
        #[cfg(unix)]
        if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned() {
            return Source::file(descriptor.into());
        }
        Source::new(io::stdin())
    }

    pub fn footprint(&self) -> usize {
        match self {
            Source::Memory(bytes) => bytes.get_ref().capacity(),
            _ => BLOCK,
        }
    }

    pub fn as_seekable(&mut self) -> Option<&mut dyn Seekable> {
        match self {
            Source::File(file) => Some(file),
            Source::Memory(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// Whether a read would return at once; `None` for a source that is taken never to wait.
    pub fn readiness(&self, vm: &Context, wait: Duration) -> Result<Option<Readiness>> {
        Ok(match self {
            Source::Stream(file) => Some(waiting::for_input(file, wait)),
            Source::Shared => {
                let is_ready =
                    with_standard_input(vm, |input| input.is_ready(vm, Contents::Binary));
                Some(if is_ready? { Readiness::Ready } else { Readiness::NotYet })
            }
            _ => None,
        })
    }

    /// Adds bytes to `buffer`, or gives false at the end. No more than `needed` are taken from
    /// another port, which would lose them.
    pub fn read(&mut self, vm: &Context, buffer: &mut Vec<u8>, needed: usize) -> Result<bool> {
        // Asking for more as more is held keeps a search that starts over from being quadratic.
        let ample = (buffer.len() / 4).max(BLOCK);
        match self {
            Source::Host(reader) => read_once(vm, reader, buffer, ample),
            Source::File(file) => read_once(vm, file, buffer, ample),
            Source::Memory(bytes) => {
                let left = (bytes.get_ref().len() as u64).saturating_sub(bytes.position());
                read_once(vm, bytes, buffer, ample.min(left as usize))
            }
            Source::Stream(file) => read_once(vm, &mut Watched { file }, buffer, BLOCK),
            Source::Shared => with_standard_input(vm, |input| {
                let has_more = !input.unread().is_empty() || input.fill(vm)?;
                let count = input.unread().len().min(needed);
                grow(vm, buffer, count)?;
                buffer.extend_from_slice(&input.unread()[..count]);
                input.consume(count);
                if !has_more {
                    input.consume_end();
                }
                Ok(has_more)
            }),
            Source::Custom => Err(needs_scheme()),
        }
    }
}

/// A stream whose reads are interrupted now and then, so that the limits can be looked at.
struct Watched<'f> {
    file: &'f File,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let outcome = match waiting::for_input(self.file, PATIENCE) {
            Readiness::NotYet => return Err(ErrorKind::Interrupted.into()),
            _ => self.file.read(buffer),
        };
        // Another reader of a non-blocking stream may have been quicker.
        outcome.map_err(|error| match error.kind() {
            ErrorKind::WouldBlock => ErrorKind::Interrupted.into(),
            _ => error,
        })
    }
}

fn read_once(
    vm: &Context,
    reader: &mut dyn Read,
    buffer: &mut Vec<u8>,
    most: usize,
) -> Result<bool> {
    let held = buffer.len();
    buffer.shrink_to(2 * (held + most));
    grow(vm, buffer, most)?;
    loop {
        vm.meter.review()?;
        buffer.resize(held + most, 0);
        let outcome = reader.read(&mut buffer[held..]);
        buffer.truncate(held.saturating_add(*outcome.as_ref().unwrap_or(&0)));
        match outcome {
            Ok(count) => return Ok(count > 0),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(system_error(Category::Input, "cannot read", &error)),
        }
    }
}
