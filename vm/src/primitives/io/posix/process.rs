//! The state of the process. To ask about it takes the permission for the environment; what bears on
//! files takes that for files too.

use rustix::process;

use super::{name_as_string, on_path, permission_bits};
use crate::fault::{Category, Fault, Result};
use crate::memory::{Str, Value};
use crate::primitives::io::failure::system_error;
use crate::primitives::io::system::STEPS_PER_CALL;
use crate::primitives::io::world::Permission;
use crate::primitives::{Context, primitives};

fn permit(vm: &Context) -> Result<()> {
    vm.world.permit(Permission::Environment)?;
    vm.meter.charge(STEPS_PER_CALL)
}

fn identifier(vm: &Context, ask: impl FnOnce() -> u32) -> Result<usize> {
    permit(vm).map(|()| ask() as usize)
}

fn failed<E: Into<std::io::Error>>(problem: &str) -> impl Fn(E) -> Fault {
    move |error| system_error(Category::Error, problem, &error.into())
}

primitives! {
    /// `(umask)`: the permission bits that new files do not get.
    #[primitive("umask", Writes)]
    fn umask(vm: &mut Context) -> Result<usize> {
        permit(vm)?;
        // Reading the mask means setting it. Meanwhile, other threads get the strictest.
        let mask = process::umask(permission_bits(0o077)?);
        process::umask(mask);
        Ok(mask.bits() as usize)
    }

    /// `(set-umask! bits)`: sets the umask of the whole process.
    #[primitive("set-umask!", Writes)]
    fn set_umask(vm: &mut Context, bits: usize) -> Result<()> {
        permit(vm).and(vm.world.permit(Permission::Files))?;
        process::umask(permission_bits(bits)?);
        Ok(())
    }

    /// `(current-directory)`: the absolute name of the working directory.
    #[primitive("current-directory", Writes)]
    fn current_directory(vm: &mut Context) -> Result<Value> {
        vm.world.permit(Permission::Files).and(vm.meter.charge(STEPS_PER_CALL))?;
        let path = std::env::current_dir().map_err(failed("cannot find the working directory"))?;
        name_as_string(vm, path.as_os_str())
    }

    /// `(set-current-directory! path)`: changes the working directory of the whole process.
    #[primitive("set-current-directory!", Writes)]
    fn set_current_directory(vm: &mut Context, name: Str) -> Result<()> {
        permit(vm)?;
        on_path(vm, name, "enter the directory", |path| std::env::set_current_dir(path))
    }

    /// `(pid)`: the number of this process.
    #[primitive("pid", Writes)]
    fn pid(vm: &mut Context) -> Result<usize> {
        identifier(vm, std::process::id)
    }

    /// `(nice [delta])`: adds `delta`, or 1, to the niceness of the process, and gives the new one.
    #[primitive("nice", Writes)]
    fn nice(vm: &mut Context, delta: Option<Value>) -> Result<Value> {
        const WHOLE_RANGE: i64 = 40;
        permit(vm)?;
        let delta = delta.unwrap_or(Value::small(1));
        let step = delta.as_fixnum().ok_or_else(|| Fault::wrong_type("a small exact integer", delta))?;
        let niceness = process::nice(step.clamp(-WHOLE_RANGE, WHOLE_RANGE) as i32);
        niceness.map(Value::small).map_err(failed("cannot change the niceness"))
    }

    /// `(user-uid)`: the number of the real user.
    #[primitive("user-uid", Writes)]
    fn user_uid(vm: &mut Context) -> Result<usize> {
        identifier(vm, || process::getuid().as_raw())
    }

    /// `(user-gid)`: the number of the real group.
    #[primitive("user-gid", Writes)]
    fn user_gid(vm: &mut Context) -> Result<usize> {
        identifier(vm, || process::getgid().as_raw())
    }

    /// `(user-effective-uid)`: the number of the effective user.
    #[primitive("user-effective-uid", Writes)]
    fn user_effective_uid(vm: &mut Context) -> Result<usize> {
        identifier(vm, || process::geteuid().as_raw())
    }

    /// `(user-effective-gid)`: the number of the effective group.
    #[primitive("user-effective-gid", Writes)]
    fn user_effective_gid(vm: &mut Context) -> Result<usize> {
        identifier(vm, || process::getegid().as_raw())
    }

    /// `(user-supplementary-gids)`: a list of the numbers of the further groups.
    #[primitive("user-supplementary-gids", Writes)]
    fn supplementary_gids(vm: &mut Context) -> Result<Value> {
        permit(vm)?;
        let groups = process::getgroups().map_err(failed("cannot list the groups"))?;
        Ok(vm.heap.list_with_tail(groups.iter().map(|group| Value::count(group.as_raw() as usize)), Value::NULL))
    }
}
