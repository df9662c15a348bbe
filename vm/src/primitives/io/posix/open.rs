//! Open files and directories.

use std::cell::RefCell;
use std::fs::{self, File, ReadDir};
use std::io::{self, IsTerminal};
use std::os::unix::fs::OpenOptionsExt;

use rustix::fs::OFlags;

use super::{name_as_string, on_path, permission_bits};
use crate::fault::{Category, Fault, Result};
use crate::memory::{Native, Str, Symbol, Value};
use crate::primitives::io::choice::Choice;
use crate::primitives::io::failure::{file_error, system_error};
use crate::primitives::io::files::{Direction, Opening, open_with};
use crate::primitives::io::input::InputPort;
use crate::primitives::io::output::OutputPort;
use crate::primitives::io::ports::{Contents, check_port};
use crate::primitives::io::sink::Buffering;
use crate::primitives::io::system::STEPS_PER_CALL;
use crate::primitives::io::world::Permission;
use crate::primitives::{Context, Operand, primitives};

/// What `open/append` and its kin stand for, from the lowest bit up.
const FLAGS: [OFlags; 5] =
    [OFlags::APPEND, OFlags::CREATE, OFlags::EXCL, OFlags::NOFOLLOW, OFlags::TRUNC];

impl Choice for (Direction, Contents) {
    const NAMES: &[(&str, Self)] = &[
        ("binary-input", (Direction::Input, Contents::Binary)),
        ("textual-input", (Direction::Input, Contents::Text)),
        ("binary-output", (Direction::Output, Contents::Binary)),
        ("textual-output", (Direction::Output, Contents::Text)),
        ("binary-input/output", (Direction::Both, Contents::Binary)),
    ];
    const WHAT: &str = "a port type";
}

struct Directory {
    /// `None` once it is closed.
    entries: RefCell<Option<ReadDir>>,
    has_dotfiles: bool,
}

impl Native for Directory {
    const NAME: &'static str = "directory";

    fn footprint(&self) -> usize {
        const SYSTEM_BUFFER: usize = 32 << 10;
        self.entries.borrow().as_ref().map_or(0, |_| SYSTEM_BUFFER)
    }
}

impl Directory {
    fn open(vm: &mut Context, name: Str, dotfiles: Option<Value>) -> Result<Directory> {
        let entries = open_with(vm, name, "open the directory", |_, path| fs::read_dir(path))?;
        let has_dotfiles = dotfiles.is_some_and(Value::is_true);
        Ok(Directory { entries: Some(entries).into(), has_dotfiles })
    }

    fn of(vm: &Context, value: Value) -> Result<&Directory> {
        value.as_native(&vm.heap).ok_or_else(|| Fault::wrong_type("a directory object", value))
    }

    fn next(&self, vm: &Context) -> Result<Option<Value>> {
        let mut entries = self.entries.borrow_mut();
        for entry in entries.as_mut().ok_or_else(|| Fault::error("the directory is closed", &[]))? {
            vm.meter.charge(STEPS_PER_CALL / 10)?;
            let unreadable = |error| system_error(Category::Input, "cannot read", &error);
            let name = entry.map_err(unreadable)?.file_name();
            if self.has_dotfiles || !name.as_encoded_bytes().starts_with(b".") {
                return name_as_string(vm, &name).map(Some);
            }
        }
        Ok(None)
    }
}

/// Another handle on the file behind a port, which has written out its buffer.
fn file_of(vm: &mut Context, port: Value) -> Result<Option<File>> {
    check_port(vm, port)?;
    vm.meter.charge(STEPS_PER_CALL)?;
    if OutputPort::is_open(vm, port) {
        OutputPort::operate(vm, port, Contents::Either, |vm, output| output.handle(vm))
    } else if InputPort::is_open(vm, port) {
        InputPort::operate(vm, port, Contents::Either, |vm, input| input.handle(vm))
    } else {
        Err(Fault::error("the port is closed", &[]))
    }
}

pub fn on_path_or_port<T>(
    vm: &mut Context,
    file: Value,
    action: &str,
    by_name: impl FnOnce(&str) -> io::Result<T>,
    by_handle: impl FnOnce(File) -> io::Result<T>,
) -> Result<T> {
    if let Some(name) = file.as_string() {
        return on_path(vm, name, action, by_name);
    }
    vm.world.permit(Permission::Files)?;
    let wrong = || Fault::wrong_type("a file name, or a port on a file", file);
    check_port(vm, file).map_err(|_| wrong())?;
    let handle = file_of(vm, file)?.ok_or_else(wrong)?;
    by_handle(handle).map_err(|error| file_error(action, &error, file))
}

fn open(
    vm: &mut Context,
    name: Value,
    kind: Value,
    flags: Value,
    bits: Value,
    mode: Value,
) -> Result<Value> {
    let ((direction, contents), buffering) =
        (Choice::named(vm, kind)?, Buffering::named(vm, mode)?);
    let chosen = usize::from_value(flags).filter(|chosen| chosen >> FLAGS.len() == 0);
    let chosen = chosen.ok_or_else(|| Fault::wrong_type("a sum of the open/ flags", flags))?;
    let set = FLAGS.into_iter().enumerate().filter(|(bit, _)| chosen >> bit & 1 == 1);
    let mut options = File::options();
    options.write(direction != Direction::Input);
    options.custom_flags(OFlags::from_iter(set.map(|(_, flag)| flag)).bits() as i32);
    options.mode(permission_bits(usize::check(bits)?)?.bits() as _);
    Opening { direction, contents, buffering }.open(vm, Str::check(name)?, options)
}

primitives! {
    /// `(%posix-open who path port-type flags permission-bits buffer-mode)`: a port, or a pair of the
    /// two sides of one.
    #[primitive("%posix-open", Writes)]
    fn posix_open(vm: &mut Context, who: Symbol, name: Value, kind: Value, flags: Value, bits: Value, mode: Value) -> Result<Value> {
        open(vm, name, kind, flags, bits, mode).map_err(|fault| fault.named(vm.heap.name(who)))
    }

    /// `(terminal? port)`: whether the port is on a terminal.
    #[primitive("terminal?", Writes)]
    fn is_terminal(vm: &mut Context, port: Value) -> Result<bool> {
        Ok(file_of(vm, port)?.is_some_and(|file| file.is_terminal()))
    }

    /// `(open-directory path [dotfiles?])`: an object from which to read the names in the directory.
    /// Those that start with a dot come only on request, and `.` and `..` never.
    #[primitive("open-directory", Writes)]
    fn open_directory(vm: &mut Context, name: Str, dotfiles: Option<Value>) -> Result<Value> {
        Directory::open(vm, name, dotfiles).map(|directory| vm.heap.native(directory))
    }

    /// `(read-directory directory)`: the next name, or the end-of-file object.
    #[primitive("read-directory", Writes)]
    fn read_directory(vm: &mut Context, directory: Value) -> Result<Value> {
        vm.world.permit(Permission::Files)?;
        Ok(Directory::of(vm, directory)?.next(vm)?.unwrap_or(Value::EOF))
    }

    /// `(close-directory directory)`: frees what the object holds.
    #[primitive("close-directory", Writes)]
    fn close_directory(vm: &mut Context, directory: Value) -> Result<()> {
        Directory::of(vm, directory).map(|directory| drop(directory.entries.take()))
    }

    /// `(directory-files path [dotfiles?])`: a list of the names that `open-directory` would give.
    #[primitive("directory-files", Writes)]
    fn directory_files(vm: &mut Context, name: Str, dotfiles: Option<Value>) -> Result<Value> {
        const ROOM_FOR_A_NAME: usize = 8 << 10;
        let (directory, mut names) = (Directory::open(vm, name, dotfiles)?, Value::NULL);
        while let Some(name) = directory.next(vm)? {
            vm.heap.reserve(ROOM_FOR_A_NAME)?;
            names = vm.heap.cons(name, names);
        }
        Ok(names)
    }
}
