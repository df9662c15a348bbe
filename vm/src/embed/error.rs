//! Errors as the host sees them.

use std::{fmt, io};

use microlisp_bytecode::{Position, Refusal, SourceFile};

use super::{Handle, Vm};
use crate::fault::{Cause, Fault, Limit};
use crate::frames::Frame;
use crate::primitives::control::{describe, with_irritants};

/// The result of anything that a [`Vm`] does.
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong, and where. Its `Display` is the message alone.
#[derive(Debug)]
pub struct Error(Box<(ErrorKind, Vec<Frame>)>);

/// What went wrong.
#[derive(Debug)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The program raised something that it did not catch.
    Uncaught {
        /// The message and irritants of an error object, or a description of any other value.
        message: String,
        /// What was raised.
        value: Handle,
    },
    /// The program reached a limit.
    Limit(Limit),
    /// The program called `exit`, with this status.
    Exit(i32),
    /// A standard stream, or a file that the program left open, cannot be written.
    Output(io::Error),
    /// The source has errors.
    Compile {
        /// The first error, in one line.
        summary: String,
        /// All of them, each with its position and its source line.
        report: String,
    },
    /// A file that the source needs cannot be read.
    Unreadable(String),
    /// The bytecode is damaged, or needs a newer VM.
    BadProgram(String),
    /// The host asked for the impossible, such as a string as an integer or an undefined global.
    Misuse(String),
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.0
    }

    /// The calls that were pending, innermost first. It is empty unless a program was running.
    pub fn backtrace(&self) -> &[Frame] {
        &self.0.1
    }

    /// The innermost place in the backtrace that has a position.
    pub fn position(&self) -> Option<&(SourceFile, Position)> {
        self.backtrace().iter().find_map(|frame| frame.position.as_ref())
    }

    pub(super) fn misuse(message: impl Into<String>) -> Error {
        ErrorKind::Misuse(message.into()).into()
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Error {
        Error(Box::new((kind, Vec::new())))
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Error {
        Error::from(match refusal {
            Refusal::Invalid { summary, report } => ErrorKind::Compile { summary, report },
            Refusal::Unreadable(reason) => ErrorKind::Unreadable(reason),
            Refusal::OutOfMemory => ErrorKind::Limit(Limit::Heap),
            Refusal::Stopped => ErrorKind::Limit(Limit::Interrupt),
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            ErrorKind::Uncaught { message, .. }
            | ErrorKind::Compile { summary: message, .. }
            | ErrorKind::Unreadable(message)
            | ErrorKind::BadProgram(message)
            | ErrorKind::Misuse(message) => f.write_str(message),
            ErrorKind::Limit(Limit::Heap) => f.write_str("the heap limit was reached"),
            ErrorKind::Limit(Limit::Stack) => f.write_str("the stack limit was reached"),
            ErrorKind::Limit(Limit::Fuel) => f.write_str("the fuel ran out"),
            ErrorKind::Limit(Limit::Time) => f.write_str("the time ran out"),
            ErrorKind::Limit(Limit::Interrupt) => f.write_str("the program was interrupted"),
            ErrorKind::Exit(status) => write!(f, "the program exited with status {status}"),
            ErrorKind::Output(error) => write!(f, "cannot write the output: {error}"),
        }
    }
}

impl std::error::Error for Error {}

impl Vm {
    /// The error for a fault outside any run, which is the host's doing unless it is a limit.
    pub(super) fn misuse(&self, fault: Fault) -> Error {
        self.kind_of(*fault.0, ErrorKind::Misuse).into()
    }

    pub(super) fn error(&mut self, cause: Cause, backtrace: Vec<Frame>) -> Error {
        let kind = match cause {
            Cause::Raise(raised) => ErrorKind::Uncaught {
                message: describe(&self.machine.runtime.context, raised),
                value: self.handles.hold(&mut self.machine.runtime.context.heap, raised),
            },
            // A run turns such faults into error objects, so this one arose in loading.
            cause => self.kind_of(cause, ErrorKind::BadProgram),
        };
        Error(Box::new((kind, backtrace)))
    }

    fn kind_of(&self, cause: Cause, ordinary: fn(String) -> ErrorKind) -> ErrorKind {
        match cause {
            Cause::Error { message, irritants, .. } => ordinary(with_irritants(
                &self.machine.runtime.context,
                message,
                irritants.into_iter(),
            )),
            Cause::Raise(raised) => ordinary(describe(&self.machine.runtime.context, raised)),
            Cause::Divert(_) => {
                ordinary("a custom port can be used only by a running program".into())
            }
            Cause::HeapFull => ErrorKind::Limit(Limit::Heap),
            Cause::Limit(limit) => ErrorKind::Limit(limit),
            Cause::Exit(status) => ErrorKind::Exit(status),
            Cause::Output(error) => ErrorKind::Output(error),
        }
    }
}
