//! The command line and the environment variables.
//!
//! Changing the process's own variables is not safe while a host has other threads. So a program's
//! changes are kept in its VM, over those of the process.

use std::ffi::OsString;

use super::world::Permission;
use crate::fault::{Fault, Result};
use crate::memory::{Str, Value};
use crate::primitives::text::encode;
use crate::primitives::{Context, primitives};

/// About what a call to the system costs.
pub const STEPS_PER_CALL: usize = 500;

/// The most that all of a program's changes may take, with `ENTRY` bytes for each besides its text.
/// Systems have such a bound too.
const MOST_CHANGED_BYTES: usize = 2 << 20;
const ENTRY: usize = 64;

fn lossy(text: OsString) -> String {
    text.to_string_lossy().into_owned()
}

fn change_variable(vm: &mut Context, name: Str, value: Option<Str>) -> Result<()> {
    vm.world.permit(Permission::Environment)?;
    vm.meter.charge(STEPS_PER_CALL + vm.world.changed_variables.len())?;
    let text = |string: Str| encode(vm, string.chars(&vm.heap)).map(String::from);
    let (key, contents) = (text(name)?, value.map(text).transpose()?);
    if key.is_empty() || key.contains(['=', '\0']) {
        return Err(Fault::wrong_type("the name of an environment variable", name.into()));
    }
    if contents.as_ref().is_some_and(|contents| contents.contains('\0')) {
        return Err(Fault::error("the value must not have a null character, for", &[name.into()]));
    }
    let others = vm.world.changed_variables.iter().filter(|(other, _)| **other != key);
    let sizes = others
        .chain([(&key, &contents)])
        .map(|(name, value)| ENTRY + name.len() + value.as_ref().map_or(0, String::len));
    if sizes.sum::<usize>() > MOST_CHANGED_BYTES {
        return Err(Fault::restriction("the environment has no room for", &[name.into()]));
    }
    vm.world.changed_variables.insert(key, contents);
    Ok(())
}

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
        let name = encode(vm, name.chars(&vm.heap))?;
        let changed = vm.world.changed_variables.get(&*name).cloned();
        Ok(changed.unwrap_or_else(|| std::env::var_os(&*name).map(lossy)))
    }

    /// `(get-environment-variables)`: an association list of their names and values.
    #[primitive("get-environment-variables", Reads)]
    fn environment_variables(vm: &mut Context) -> Result<Value> {
        vm.world.permit(Permission::Environment)?;
        let changed = &vm.world.changed_variables;
        vm.meter.charge(STEPS_PER_CALL + changed.len())?;
        let inherited = std::env::vars_os().map(|(name, value)| (lossy(name), lossy(value)));
        let set = changed.iter().filter_map(|(name, value)| Some((name.clone(), value.clone()?)));
        let all = inherited.filter(|(name, _)| !changed.contains_key(name)).chain(set);
        let entries = all.map(|(name, value)| vm.heap.cons(vm.heap.string(&name), vm.heap.string(&value)));
        Ok(vm.heap.list_with_tail(entries, Value::NULL))
    }

    /// `(set-environment-variable! name value)`: sets it, as far as this program sees.
    #[primitive("set-environment-variable!", Writes)]
    fn set_environment_variable(vm: &mut Context, name: Str, value: Str) -> Result<()> {
        change_variable(vm, name, Some(value))
    }

    /// `(delete-environment-variable! name)`: removes it, as far as this program sees.
    #[primitive("delete-environment-variable!", Writes)]
    fn delete_environment_variable(vm: &mut Context, name: Str) -> Result<()> {
        change_variable(vm, name, None)
    }
}
