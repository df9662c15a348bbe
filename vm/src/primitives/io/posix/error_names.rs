//! The system's errors, by their names in `errno.h`.

use std::io;

use rustix::io::Errno;

use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::io::failure::{detail, reason};
use crate::primitives::{Context, primitives};

macro_rules! names {
    ($($name:ident)*) => {
        &[(Errno::ACCESS, "EACCES"), (Errno::TOOBIG, "E2BIG"),
          $((Errno::$name, concat!("E", stringify!($name)))),*]
    };
}

/// Those that the calls on files and on the process can give.
const NAMES: &[(Errno, &str)] = names!(
    AGAIN BADF BUSY DQUOT EXIST FAULT FBIG ILSEQ INTR INVAL IO ISDIR LOOP MFILE MLINK NAMETOOLONG
    NFILE NODEV NOENT NOMEM NOSPC NOSYS NOTDIR NOTEMPTY NOTSUP NOTTY NXIO OVERFLOW PERM PIPE RANGE
    ROFS SPIPE SRCH STALE TIMEDOUT TXTBSY XDEV
);

fn number_of(error: Value) -> Result<i32> {
    let number = detail(error).and_then(|detail| detail.as_fixnum()?.try_into().ok());
    number.ok_or_else(|| Fault::wrong_type("a POSIX error", error))
}

primitives! {
    /// `(posix-error? obj)`: whether `obj` reports an error that the operating system gave.
    #[primitive("posix-error?", Total)]
    fn is_posix_error(_: &mut Context, value: Value) -> bool {
        detail(value).is_some_and(|detail| detail.as_fixnum().is_some())
    }

    /// `(posix-error-name posix-error)`: a symbol such as `ENOENT`.
    #[primitive("posix-error-name", Reads)]
    fn error_name(vm: &mut Context, error: Value) -> Result<Value> {
        let number = number_of(error)?;
        let known = NAMES.iter().find(|entry| entry.0.raw_os_error() == number);
        Ok(vm.heap.intern(&known.map_or_else(|| format!("E{number}"), |entry| entry.1.into())).into())
    }

    /// `(posix-error-message posix-error)`: the system's words for it.
    #[primitive("posix-error-message", Reads)]
    fn error_message(_: &mut Context, error: Value) -> Result<String> {
        Ok(reason(&io::Error::from_raw_os_error(number_of(error)?)))
    }
}
