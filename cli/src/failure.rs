//! The ways in which a command can fail, and the exit status of each.

use std::fmt::Display;
use std::io;
use std::path::Path;

/// The statuses follow `sysexits.h`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Usage = 2,
    /// The source has errors, or the bytecode is damaged or too new.
    Invalid = 65,
    Unreadable = 66,
    Uncaught = 70,
    Unwritable = 74,
    Limit = 75,
}

#[derive(Debug)]
pub struct Failure {
    pub status: Status,
    /// `None` if it has been reported already, or is to be kept quiet.
    pub message: Option<String>,
    pub help: Option<String>,
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

impl Failure {
    pub fn new(status: Status, message: impl Into<String>) -> Self {
        Failure { status, message: Some(message.into()), help: None }
    }

    pub fn quiet(status: Status) -> Self {
        Failure { status, message: None, help: None }
    }

    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Failure { help: Some(help.into()), ..self }
    }

    pub fn invalid(path: &Path, cause: impl Display) -> Self {
        Self::new(Status::Invalid, format!("{}: {cause}", path.display()))
    }

    pub fn unreadable(path: &Path, error: &io::Error) -> Self {
        Self::new(Status::Unreadable, format!("cannot read {}: {}", path.display(), cause(error)))
    }

    /// A reader that has closed its pipe wants no more output, and no complaint either.
    pub fn unwritable(target: impl Display, error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self::quiet(Status::Unwritable);
        }
        Self::new(Status::Unwritable, format!("cannot write {target}: {}", cause(error)))
    }
}

/// The system's words for an error, without its number.
fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
