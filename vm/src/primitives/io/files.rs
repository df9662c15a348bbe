//! Opening files as ports, and the other things that both reports do to a file.

use std::fs::{self, File, OpenOptions};
use std::io;

use super::choice::Choice;
use super::failure::file_error;
use super::input::{Input, InputPort};
use super::output::{Output, OutputPort};
use super::ports::Contents;
use super::sink::Buffering;
use super::source::Source;
use super::system::STEPS_PER_CALL;
use super::world::Permission;
use crate::fault::{Fault, Result};
use crate::memory::{Str, Symbol, Value};
use crate::primitives::data::Walk;
use crate::primitives::text::encode;
use crate::primitives::{Context, Operand, primitives};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
    Both,
}

impl Choice for Direction {
    const NAMES: &[(&str, Self)] = &[
        ("input", Direction::Input),
        ("output", Direction::Output),
        ("input/output", Direction::Both),
    ];
    const WHAT: &str = "a direction";
}

/// What to do about a file that is opened for output: R6RS's options, and then Chez Scheme's.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FileOption {
    NoCreate,
    NoFail,
    NoTruncate,
    Append,
    Exclusive,
}

impl Choice for FileOption {
    const NAMES: &[(&str, Self)] = &[
        ("no-create", FileOption::NoCreate),
        ("no-fail", FileOption::NoFail),
        ("no-truncate", FileOption::NoTruncate),
        ("append", FileOption::Append),
        ("error", FileOption::Exclusive),
        ("replace", FileOption::NoFail),
        ("truncate", FileOption::NoFail),
    ];
    const WHAT: &str = "a file option";
}

/// `chosen` is an option or a list of them, or else MIT Scheme's boolean for whether to append.
fn for_writing(vm: &Context, chosen: Value) -> Result<OpenOptions> {
    use FileOption::{Append, Exclusive, NoCreate, NoFail, NoTruncate};
    let chosen = match chosen.as_boolean() {
        Some(appends) => vec![if appends { Append } else { NoFail }],
        None => {
            let mut walk = Walk::new(vm, chosen);
            let named = walk.by_ref().map(|pair| FileOption::named(vm, pair.car()));
            let mut all = named.collect::<Result<Vec<_>>>()?;
            let last = Some(walk.tail()?).filter(|&last| last != Value::NULL);
            all.extend(last.map(|last| FileOption::named(vm, last)).transpose()?);
            all
        }
    };
    let has = |option| chosen.contains(&option);
    let mut options = File::options();
    options.write(true).append(has(Append)).create(!has(NoCreate));
    options.truncate(!has(NoTruncate) && !has(Append));
    options.create_new(has(Exclusive) || !(has(NoCreate) || has(NoFail) || has(Append)));
    Ok(options)
}

pub fn path_of(vm: &Context, name: Str) -> Result<String> {
    vm.world.permit(Permission::Files)?;
    vm.meter.charge(STEPS_PER_CALL)?;
    Ok(encode(vm, name.chars(&vm.heap))?.into_owned())
}

/// If too many files are open, it asks once for a collection, which closes the unreachable ones.
pub fn open_with<T>(
    vm: &mut Context,
    name: Str,
    action: &str,
    open: impl FnOnce(&Context, &str) -> io::Result<T>,
) -> Result<T> {
    const TOO_MANY_OPEN_FILES: i32 = if cfg!(windows) { 4 } else { 24 };
    let path = path_of(vm, name)?;
    let is_second_try = std::mem::take(&mut vm.world.short_of_files);
    open(vm, &path).map_err(|error| {
        if error.raw_os_error() == Some(TOO_MANY_OPEN_FILES) && !is_second_try {
            vm.world.short_of_files = true;
            return Fault::heap_full();
        }
        file_error(action, &error, name.into())
    })
}

/// The kind of port to make of a file.
#[derive(Clone, Copy)]
pub struct Opening {
    pub direction: Direction,
    pub contents: Contents,
    pub buffering: Buffering,
}

impl Opening {
    fn new(direction: Direction, contents: Contents) -> Opening {
        Opening { direction, contents, buffering: Buffering::Full }
    }

    /// The port, or for both directions a pair of its two sides.
    pub fn open(self, vm: &mut Context, name: Str, mut options: OpenOptions) -> Result<Value> {
        options.read(self.direction != Direction::Output);
        open_with(vm, name, "open the file", |vm, path| {
            let input = |file| {
                let state = Input::of_source(Source::file(file));
                vm.heap.native(InputPort::of_stream(self.contents, state))
            };
            let output = |file| {
                let lost = vm.world.lost_write.clone();
                let state = Output::file(file, path.into(), lost, self.buffering);
                vm.heap.native(OutputPort::of_stream(self.contents, state))
            };
            let file = options.open(path)?;
            Ok(match self.direction {
                Direction::Input if file.metadata()?.is_dir() => {
                    return Err(io::ErrorKind::IsADirectory.into());
                }
                Direction::Input => input(file),
                Direction::Output => output(file),
                Direction::Both => vm.heap.cons(input(file.try_clone()?), output(file)),
            })
        })
    }
}

fn open_output(vm: &mut Context, name: Str, contents: Contents, chosen: Value) -> Result<Value> {
    let options = for_writing(vm, chosen)?;
    Opening::new(Direction::Output, contents).open(vm, name, options)
}

primitives! {
    /// `(open-input-file path)`: a textual port that reads the file as UTF-8.
    #[primitive("open-input-file", Writes)]
    fn open_input_file(vm: &mut Context, name: Str) -> Result<Value> {
        Opening::new(Direction::Input, Contents::Text).open(vm, name, File::options())
    }

    /// `(open-binary-input-file path)`: a binary port that reads the file.
    #[primitive("open-binary-input-file", Writes)]
    fn open_binary_input_file(vm: &mut Context, name: Str) -> Result<Value> {
        Opening::new(Direction::Input, Contents::Binary).open(vm, name, File::options())
    }

    /// `(open-output-file path [option])`: a textual port that writes the file as UTF-8. If the file
    /// exists it is emptied, unless `option` is `append` or `#t`, or `error`.
    #[primitive("open-output-file", Writes)]
    fn open_output_file(vm: &mut Context, name: Str, option: Option<Value>) -> Result<Value> {
        open_output(vm, name, Contents::Text, option.unwrap_or(Value::FALSE))
    }

    /// `(open-output-file path [option])`: a textual port that writes a new file as UTF-8. If the file
    /// exists that is an error, unless `option` is `replace`, `truncate` or `append`.
    #[primitive("%r6rs:open-output-file", Writes)]
    fn open_new_output_file(vm: &mut Context, name: Str, option: Option<Value>) -> Result<Value> {
        open_output(vm, name, Contents::Text, option.unwrap_or(Value::NULL))
    }

    /// `(open-binary-output-file path [option])`: like `open-output-file`, but a binary port.
    #[primitive("open-binary-output-file", Writes)]
    fn open_binary_output_file(vm: &mut Context, name: Str, option: Option<Value>) -> Result<Value> {
        open_output(vm, name, Contents::Binary, option.unwrap_or(Value::FALSE))
    }

    /// `(%open-file who path direction options buffer-mode)`: a binary port, or a pair of the two
    /// sides of one.
    #[primitive("%open-file", Writes)]
    fn open_file(vm: &mut Context, who: Symbol, name: Value, direction: Value, chosen: Value, mode: Value) -> Result<Value> {
        let mut open = || {
            let (direction, buffering) = (Direction::named(vm, direction)?, Buffering::named(vm, mode)?);
            let options = if direction == Direction::Input { File::options() } else { for_writing(vm, chosen)? };
            Opening { direction, contents: Contents::Binary, buffering }.open(vm, Str::check(name)?, options)
        };
        open().map_err(|fault| fault.named(vm.heap.name(who)))
    }

    /// `(file-exists? path)`: whether there is a file or a directory of that name.
    #[primitive("file-exists?", Writes)]
    fn file_exists(vm: &mut Context, name: Str) -> Result<bool> {
        Ok(fs::metadata(path_of(vm, name)?).is_ok())
    }

    /// `(delete-file path)`: removes the file.
    #[primitive("delete-file", Writes)]
    fn delete_file(vm: &mut Context, name: Str) -> Result<()> {
        let removed = fs::remove_file(path_of(vm, name)?);
        removed.map_err(|error| file_error("delete the file", &error, name.into()))
    }
}
