//! Making, changing and asking about the entries of the file system.

use std::fs;
use std::os::unix::fs::MetadataExt;

use rustix::fs::{AtFlags, CWD, Timespec, Timestamps};

use super::open::on_path_or_port;
use super::{name_as_string, on_path, permission_bits};
use crate::fault::{Fault, Result};
use crate::memory::{Str, Value};
use crate::primitives::io::failure::file_error;
use crate::primitives::io::files::path_of;
use crate::primitives::{Context, number, primitives};

/// Gives a file a second name. A failure is laid to the old name if that is missing.
fn on_two_paths(
    vm: &Context,
    [old, new]: [Str; 2],
    action: &str,
    call: impl FnOnce(&str, &str) -> std::io::Result<()>,
) -> Result<()> {
    let (from, to) = (path_of(vm, old)?, path_of(vm, new)?);
    call(&from, &to).map_err(|error| {
        let culprit = if fs::symlink_metadata(&from).is_ok() { new } else { old };
        file_error(action, &error, culprit.into())
    })
}

/// `None` for -1, which leaves an owner or a group unchanged.
fn identifier(value: Value) -> Result<Option<u32>> {
    match value.as_fixnum().map(|id| (id, u32::try_from(id))) {
        Some((-1, _)) => Ok(None),
        Some((_, Ok(id))) => Ok(Some(id)),
        _ => Err(Fault::wrong_type("the number of a user or a group", value)),
    }
}

/// A pair of seconds and nanoseconds, `#t` for now, or `#f` for no change.
fn timespec(value: Value) -> Result<Timespec> {
    let (tv_sec, tv_nsec) = match value.as_boolean() {
        Some(is_now) => (0, if is_now { rustix::fs::UTIME_NOW } else { rustix::fs::UTIME_OMIT }),
        None => value
            .as_pair()
            .and_then(|pair| Some((pair.car().as_fixnum()?, pair.cdr().as_fixnum()? as _)))
            .ok_or_else(|| Fault::wrong_type("a time that a file can have", value))?,
    };
    Ok(Timespec { tv_sec, tv_nsec })
}

#[cfg(not(target_vendor = "apple"))]
fn make_fifo(path: &str, mode: rustix::fs::Mode) -> rustix::io::Result<()> {
    rustix::fs::mkfifoat(CWD, path, mode)
}

#[cfg(target_vendor = "apple")]
fn make_fifo(_: &str, _: rustix::fs::Mode) -> rustix::io::Result<()> {
    Err(rustix::io::Errno::NOSYS)
}

primitives! {
    /// `(create-directory path [permission-bits])`: makes a directory, by default with `#o775` less
    /// the umask.
    #[primitive("create-directory", Writes)]
    fn create_directory(vm: &mut Context, name: Str, bits: Option<usize>) -> Result<()> {
        let mode = permission_bits(bits.unwrap_or(0o775))?;
        on_path(vm, name, "create the directory", |path| rustix::fs::mkdir(path, mode))
    }

    /// `(create-fifo path [permission-bits])`: makes a named pipe, by default with `#o664` less the
    /// umask.
    #[primitive("create-fifo", Writes)]
    fn create_fifo(vm: &mut Context, name: Str, bits: Option<usize>) -> Result<()> {
        let mode = permission_bits(bits.unwrap_or(0o664))?;
        on_path(vm, name, "create the pipe", |path| make_fifo(path, mode))
    }

    /// `(create-hard-link old new)`: gives the file `old` the further name `new`.
    #[primitive("create-hard-link", Writes)]
    fn create_hard_link(vm: &mut Context, old: Str, new: Str) -> Result<()> {
        on_two_paths(vm, [old, new], "create the link", |old, new| fs::hard_link(old, new))
    }

    /// `(create-symlink old new)`: makes `new` a symbolic link to `old`.
    #[primitive("create-symlink", Writes)]
    fn create_symlink(vm: &mut Context, old: Str, new: Str) -> Result<()> {
        let target = path_of(vm, old)?;
        on_path(vm, new, "create the link", |path| std::os::unix::fs::symlink(target, path))
    }

    /// `(read-symlink path)`: the name that the symbolic link holds.
    #[primitive("read-symlink", Writes)]
    fn read_symlink(vm: &mut Context, name: Str) -> Result<Value> {
        name_as_string(vm, on_path(vm, name, "read the link", |path| fs::read_link(path))?.as_os_str())
    }

    /// `(real-path path)`: the absolute name of the file, with no `.`, `..` or symbolic link in it.
    #[primitive("real-path", Writes)]
    fn real_path(vm: &mut Context, name: Str) -> Result<Value> {
        name_as_string(vm, on_path(vm, name, "resolve the name", |path| fs::canonicalize(path))?.as_os_str())
    }

    /// `(rename-file old new)`: renames a file or a directory, in place of any `new` of its kind.
    #[primitive("rename-file", Writes)]
    fn rename_file(vm: &mut Context, old: Str, new: Str) -> Result<()> {
        on_two_paths(vm, [old, new], "rename the file", |old, new| fs::rename(old, new))
    }

    /// `(delete-directory path)`: removes a directory that is empty.
    #[primitive("delete-directory", Writes)]
    fn delete_directory(vm: &mut Context, name: Str) -> Result<()> {
        on_path(vm, name, "delete the directory", |path| fs::remove_dir(path))
    }

    /// `(set-file-mode path mode-bits)`: sets the permissions of the file.
    #[primitive("set-file-mode", Writes)]
    fn set_file_mode(vm: &mut Context, name: Str, bits: usize) -> Result<()> {
        // A mode from `file-info` also has the type of its file.
        let mode = permission_bits(bits & !0o170_000)?;
        on_path(vm, name, "change the mode", |path| rustix::fs::chmod(path, mode))
    }

    /// `(set-file-owner path uid gid)`: sets the owner and the group of the file. Either may be
    /// `owner/unchanged` or `group/unchanged`.
    #[primitive("set-file-owner", Writes)]
    fn set_file_owner(vm: &mut Context, name: Str, user: Value, group: Value) -> Result<()> {
        let (user, group) = (identifier(user)?, identifier(group)?);
        on_path(vm, name, "change the owner", |path| std::os::unix::fs::chown(path, user, group))
    }

    /// `(%set-file-times path access modification)`: sets them.
    #[primitive("%set-file-times", Writes)]
    fn set_file_times(vm: &mut Context, name: Str, access: Value, modification: Value) -> Result<()> {
        let times = Timestamps { last_access: timespec(access)?, last_modification: timespec(modification)? };
        on_path(vm, name, "change the times", |path| rustix::fs::utimensat(CWD, path, &times, AtFlags::empty()))
    }

    /// `(truncate-file path-or-port length)`: cuts the file to so many bytes, or fills it with zeros.
    #[primitive("truncate-file", Writes)]
    fn truncate_file(vm: &mut Context, file: Value, length: usize) -> Result<()> {
        let cut = |file: fs::File| file.set_len(length as u64);
        on_path_or_port(vm, file, "truncate the file", |path| cut(fs::File::options().write(true).open(path)?), cut)
    }

    /// `(file-space path-or-port)`: the bytes that are free on the volume of the file.
    #[primitive("file-space", Writes)]
    fn file_space(vm: &mut Context, file: Value) -> Result<Value> {
        use rustix::fs::{fstatvfs, statvfs};
        let volume = on_path_or_port(vm, file, "examine the volume", |path| Ok(statvfs(path)?), |file| Ok(fstatvfs(file)?))?;
        Ok(number::from_wide_integer(&vm.heap, i128::from(volume.f_bavail) * i128::from(volume.f_frsize)))
    }

    /// `(%file-info path-or-port follow?)`: a vector of the fields of a file-info record, with each
    /// time as seconds and then nanoseconds.
    #[primitive("%file-info", Writes)]
    fn file_info(vm: &mut Context, file: Value, follows: Value) -> Result<Value> {
        let by_name = |path: &str| if follows.is_true() { fs::metadata(path) } else { fs::symlink_metadata(path) };
        let it = on_path_or_port(vm, file, "examine the file", by_name, |file| file.metadata())?;
        let (mode, user, group) = (it.mode().into(), it.uid().into(), it.gid().into());
        let counts = [it.dev(), it.ino(), mode, it.nlink(), user, group, it.rdev(), it.size(), it.blksize(), it.blocks()];
        let times = [it.atime(), it.atime_nsec(), it.mtime(), it.mtime_nsec(), it.ctime(), it.ctime_nsec()];
        let all = counts.map(i128::from).into_iter().chain(times.map(i128::from));
        Ok(vm.heap.vector(&Vec::from_iter(all.map(|field| number::from_wide_integer(&vm.heap, field)))))
    }
}
