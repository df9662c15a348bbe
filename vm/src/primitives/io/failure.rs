//! How input and output fail: the system's errors as conditions, and a custom port's need of Scheme.

use std::fs::File;
use std::io::{self, ErrorKind};

use crate::fault::{Category, Cause, Fault, Result};
use crate::memory::Value;

/// An error may have a detail after the fields of its condition type, which are two at most. That is
/// the system's number for it, or `#t` if it is about JSON.
pub fn with_detail(fault: Fault, first_field: Value, detail: Value) -> Fault {
    fault.with_fields(&[first_field, Value::FALSE, detail])
}

pub fn detail(error: Value) -> Option<Value> {
    let (_, _, fields) = error.as_condition()?.origin();
    Some(fields.as_pair()?.cdr().as_pair()?.cdr().as_pair()?.car())
}

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_owned()
}

fn numbered(fault: Fault, subject: Value, error: &io::Error) -> Fault {
    with_detail(fault, subject, error.raw_os_error().map_or(Value::FALSE, Value::small))
}

#[cold]
pub fn system_error(category: Category, problem: &str, error: &io::Error) -> Fault {
    numbered(Fault::of_category(category, format!("{problem}: {error}"), &[]), Value::FALSE, error)
}

/// `action` completes "cannot": "open the file".
#[cold]
pub fn file_error(action: &str, error: &io::Error, name: Value) -> Fault {
    let category = match error.kind() {
        ErrorKind::NotFound => Category::FileMissing,
        ErrorKind::AlreadyExists => Category::FileExists,
        ErrorKind::PermissionDenied => Category::FileProtection,
        ErrorKind::ReadOnlyFilesystem => Category::FileReadOnly,
        _ => Category::FileName,
    };
    let message = format!("cannot {action} ({}):", reason(error).to_lowercase());
    numbered(Fault::of_category(category, message, &[name]), name, error)
}

pub fn duplicated(handle: io::Result<File>) -> Result<Option<File>> {
    handle.map(Some).map_err(|error| system_error(Category::File, "cannot reach the file", &error))
}

/// A custom port's buffer cannot go on without one of the port's procedures. `about_port` says which.
#[cold]
pub fn needs_scheme() -> Fault {
    Cause::Divert(Value::FALSE).into()
}

/// Adds what a buffer does not know: its port, and the procedure that serves it if that is custom.
#[cold]
pub fn about_port(mut fault: Fault, port: Value, server: Value) -> Fault {
    match &mut *fault.0 {
        Cause::Divert(procedure) => *procedure = server,
        Cause::Error { category: Category::Decoding | Category::Encoding, fields, .. } => {
            fields.splice(..fields.len().min(1), [port]);
        }
        _ => {}
    }
    fault
}
