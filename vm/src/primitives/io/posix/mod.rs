//! The calls of SRFI 170. Each asks for the permission that covers what it touches.

pub mod error_names;
pub mod file_system;
pub mod open;
pub mod process;

use std::io;

use super::failure::file_error;
use super::files::path_of;
use crate::fault::{Fault, Result};
use crate::memory::{Str, Value};
use crate::primitives::Context;

/// Does something to the file of that name. `action` completes "cannot", for a failure.
fn on_path<T, E: Into<io::Error>>(
    vm: &Context,
    name: Str,
    action: &str,
    call: impl FnOnce(&str) -> std::result::Result<T, E>,
) -> Result<T> {
    call(&path_of(vm, name)?).map_err(|error| file_error(action, &error.into(), name.into()))
}

fn permission_bits(bits: usize) -> Result<rustix::fs::Mode> {
    let wrong = || Fault::wrong_type("permission bits, from 0 to #o7777", Value::count(bits));
    (bits <= 0o7777).then(|| rustix::fs::Mode::from_raw_mode(bits as _)).ok_or_else(wrong)
}

/// A name from the system as a string. One that is not UTF-8 is an error, since a string with
/// U+FFFD in its place would name another file.
fn name_as_string(vm: &Context, name: &std::ffi::OsStr) -> Result<Value> {
    let string = vm.heap.string(&name.to_string_lossy());
    let unreadable = || file_error("read the name", &rustix::io::Errno::ILSEQ.into(), string);
    name.to_str().map(|_| string).ok_or_else(unreadable)
}
