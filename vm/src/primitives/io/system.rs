//! Files, the clock, the command line and the environment.

use std::fs::{self, File};
use std::io;
use std::time::{Instant, SystemTime};

use super::input::{Input, InputPort, Source};
use super::output::{Output, OutputPort};
use super::ports::Contents;
use super::world::Permission;
use crate::fault::{Category, Fault, Result};
use crate::memory::{Str, Value};
use crate::primitives::text::encode;
use crate::primitives::{Context, primitives};

/// About what a call to the system costs.
const STEPS_PER_CALL: usize = 500;

fn path_of(vm: &Context, name: Str) -> Result<String> {
    vm.world.permit(Permission::Files)?;
    vm.meter.charge(STEPS_PER_CALL)?;
    Ok(encode(vm, name.chars(&vm.heap))?.into_owned())
}

fn file_error(verb: &str, error: &io::Error, name: Str) -> Fault {
    let reason = error.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
    Fault::of_category(
        Category::File,
        format!("cannot {verb} the file ({reason}):"),
        &[name.into()],
    )
}

/// If too many files are open, it asks once for a collection, which closes the unreachable ones.
fn open(vm: &mut Context, name: Str, how: fn(&str) -> io::Result<File>) -> Result<(File, String)> {
    const TOO_MANY_OPEN_FILES: i32 = if cfg!(windows) { 4 } else { 24 };
    let path = path_of(vm, name)?;
    let is_second_try = std::mem::take(&mut vm.world.short_of_files);
    match how(&path) {
        Ok(file) => Ok((file, path)),
        Err(error) if error.raw_os_error() == Some(TOO_MANY_OPEN_FILES) && !is_second_try => {
            vm.world.short_of_files = true;
            Err(Fault::heap_full())
        }
        Err(error) => Err(file_error("open", &error, name)),
    }
}

fn open_input(vm: &mut Context, name: Str, contents: Contents) -> Result<Value> {
    let (file, _) = open(vm, name, |path| {
        let file = File::open(path)?;
        if file.metadata()?.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { Ok(file) }
    })?;
    Ok(vm.heap.native(InputPort::new(contents, Input::of_source(Source::file(file)))))
}

fn open_output(vm: &mut Context, name: Str, contents: Contents) -> Result<Value> {
    let (file, path) = open(vm, name, |path| File::create(path))?;
    let output = Output::file(file, path, vm.world.lost_write.clone());
    Ok(vm.heap.native(OutputPort::new(contents, output)))
}

primitives! {
    /// `(open-input-file path)`: a textual port that reads the file as UTF-8.
    #[primitive("open-input-file", Writes)]
    fn open_input_file(vm: &mut Context, name: Str) -> Result<Value> {
        open_input(vm, name, Contents::Text)
    }

    /// `(open-binary-input-file path)`: a binary port that reads the file.
    #[primitive("open-binary-input-file", Writes)]
    fn open_binary_input_file(vm: &mut Context, name: Str) -> Result<Value> {
        open_input(vm, name, Contents::Binary)
    }

    /// `(open-output-file path)`: a textual port that writes the file as UTF-8, having created or
    /// emptied it.
    #[primitive("open-output-file", Writes)]
    fn open_output_file(vm: &mut Context, name: Str) -> Result<Value> {
        open_output(vm, name, Contents::Text)
    }

    /// `(open-binary-output-file path)`: a binary port that writes the file, having created or
    /// emptied it.
    #[primitive("open-binary-output-file", Writes)]
    fn open_binary_output_file(vm: &mut Context, name: Str) -> Result<Value> {
        open_output(vm, name, Contents::Binary)
    }

    /// `(file-exists? path)`: whether there is a file or a directory of that name.
    #[primitive("file-exists?", Writes)]
    fn file_exists(vm: &mut Context, name: Str) -> Result<bool> {
        Ok(fs::metadata(path_of(vm, name)?).is_ok())
    }

    /// `(delete-file path)`: removes the file.
    #[primitive("delete-file", Writes)]
    fn delete_file(vm: &mut Context, name: Str) -> Result<()> {
        fs::remove_file(path_of(vm, name)?).map_err(|error| file_error("delete", &error, name))
    }

    /// `(command-line)`: the name of the program and its arguments, as a list of strings.
    #[primitive("command-line", Reads)]
    fn command_line(vm: &mut Context) -> Result<Value> {
        vm.meter.charge(vm.world.command_line.len())?;
        let words = vm.world.command_line.iter().map(|word| vm.heap.string(word));
        Ok(vm.heap.list_with_tail(words, Value::NULL))
    }

    /// `(get-environment-variable name)`: its value as a string, or `#f` if it is not set.
    #[primitive("get-environment-variable", Reads)]
    fn environment_variable(vm: &mut Context, name: Str) -> Result<Option<String>> {
        vm.world.permit(Permission::Environment)?;
        let value = std::env::var_os(&*encode(vm, name.chars(&vm.heap))?);
        Ok(value.map(|value| value.to_string_lossy().into_owned()))
    }

    /// `(get-environment-variables)`: an association list of their names and values.
    #[primitive("get-environment-variables", Reads)]
    fn environment_variables(vm: &mut Context) -> Result<Value> {
        vm.world.permit(Permission::Environment)?;
        vm.meter.charge(STEPS_PER_CALL)?;
        let string = |text: std::ffi::OsString| vm.heap.string(&text.to_string_lossy());
        let entries = std::env::vars_os().map(|(name, value)| vm.heap.cons(string(name), string(value)));
        Ok(vm.heap.list_with_tail(entries, Value::NULL))
    }

    /// `(current-second)`: the seconds since the start of 1970, by the system's clock.
    #[primitive("current-second", Writes)]
    fn current_second(_: &mut Context) -> f64 {
        match SystemTime::UNIX_EPOCH.elapsed() {
            Ok(since) => since.as_secs_f64(),
            Err(before) => -before.duration().as_secs_f64(),
        }
    }

    /// `(current-jiffy)`: the microseconds since it was first called, by a clock that never goes back.
    #[primitive("current-jiffy", Writes)]
    fn current_jiffy(vm: &mut Context) -> Option<Value> {
        Value::fixnum(vm.world.first_jiffy.get_or_insert_with(Instant::now).elapsed().as_micros() as i64)
    }

    /// `(jiffies-per-second)`: one million.
    #[primitive("jiffies-per-second", Total)]
    fn jiffies_per_second(_: &mut Context) -> usize {
        1_000_000
    }
}
