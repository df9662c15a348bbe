//! The clock, the command line and the environment.

use std::time::{Instant, SystemTime};

use super::world::Permission;
use crate::fault::Result;
use crate::memory::{Str, Value};
use crate::primitives::text::encode;
use crate::primitives::{Context, primitives};

/// About what a call to the system costs.
pub const STEPS_PER_CALL: usize = 500;

primitives! {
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
