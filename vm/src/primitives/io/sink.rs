//! The streams behind the standard output ports, and the ways in which a port is buffered.

use std::fs::File;
use std::io::{self, IsTerminal, Write};

use super::choice::Choice;
use super::waiting::Blocking;

/// When output is passed on, besides when the buffer is full, at a flush and at the end of a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Buffering {
    Full,
    /// Also after an operation that ends a line.
    Line,
    /// Also after each operation.
    None,
}

impl Choice for Buffering {
    const NAMES: &[(&str, Self)] =
        &[("none", Buffering::None), ("line", Buffering::Line), ("block", Buffering::Full)];
    const WHAT: &str = "a buffer mode";
}

/// A stream that takes bytes.
pub struct Sink {
    pub(super) writer: Box<dyn Write + Send>,
    pub(super) buffering: Buffering,
    /// Gives a handle on the stream, if it is the process's own.
    pub(super) duplicate: Option<fn() -> io::Result<File>>,
}

impl Sink {
    pub fn new(writer: impl Write + Send + 'static, buffering: Buffering) -> Sink {
        Sink { writer: Box::new(writer), buffering, duplicate: None }
    }

    pub fn discard() -> Sink {
        Sink::new(io::sink(), Buffering::Full)
    }

    /// The standard output of the process. Someone who watches a terminal sees everything at once.
    pub fn standard() -> Sink {
        let buffering = if io::stdout().is_terminal() { Buffering::None } else { Buffering::Full };
        let sink = Sink::new(Blocking(io::stdout()), buffering);
        Sink { duplicate: Some(|| duplicate(io::stdout())), ..sink }
    }

    pub fn standard_error() -> Sink {
        let sink = Sink::new(Blocking(io::stderr()), Buffering::None);
        Sink { duplicate: Some(|| duplicate(io::stderr())), ..sink }
    }
}

#[cfg(unix)]
fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(not(unix))]
fn duplicate<S>(_: S) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}
