//! Writing a command's output file whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::console::print;
use crate::failure::{Failure, Result, Status};
use crate::files::is_standard_stream;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Data,
    Executable,
}

/// What a path leads to, once its symbolic links have been followed.
enum Target {
    /// A name in a folder, which may have no file yet.
    Entry(PathBuf),
    /// A file that is open already, as `/dev/stdout` is. Its name, if any, is not ours to replace.
    Descriptor,
}

/// Refuses an output that is one of the inputs, under any name.
pub fn protect<'a>(mut inputs: impl Iterator<Item = &'a Path>, output: &Path) -> Result {
    // Opening a named pipe to compare it would block.
    let is_output = |input: &&Path| {
        input.is_file()
            && output.is_file()
            && same_file::is_same_file(input, output).unwrap_or(false)
    };
    let Some(input) = inputs.find(is_output) else { return Ok(()) };
    let message = format!("the output would overwrite the input {}", input.display());
    Err(Failure::new(Status::Usage, message).help("name another file with -o"))
}

pub fn write(path: &Path, bytes: &[u8], kind: Kind) -> Result {
    if is_standard_stream(path) {
        return print(bytes);
    }
    let unwritable = |error| Failure::unwritable(path.display(), &error);
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        other => Some(other.map_err(unwritable)?),
    };
    let written = match follow(path) {
        Target::Descriptor if is_standard_output(path, old.as_ref()) => return print(bytes),
        Target::Entry(entry) if old.as_ref().is_none_or(Metadata::is_file) => {
            replace(&entry, old.as_ref(), bytes, kind)
        }
        _ => File::options().append(true).open(path).and_then(|mut file| file.write_all(bytes)),
    };
    written.map_err(unwritable)
}

fn follow(path: &Path) -> Target {
    const MOST_LINKS: usize = 64;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = folder_of(&path);
        let lists_descriptors = |real: PathBuf| {
            real == Path::new("/dev/fd") || real.starts_with("/proc") && real.ends_with("fd")
        };
        if fs::canonicalize(folder).is_ok_and(lists_descriptors) {
            return Target::Descriptor;
        }
        let Ok(next) = fs::read_link(&path) else { break };
        path = folder.join(next);
    }
    Target::Entry(path)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Opening a file again would not move the position that it shares with the caller.
fn is_standard_output(path: &Path, about: Option<&Metadata>) -> bool {
    let is_same = || io::Result::Ok(Handle::from_path(path)? == Handle::stdout()?);
    about.is_some_and(Metadata::is_file) && is_same().unwrap_or(false)
}

/// Writes a new file beside `path`, then renames it.
fn replace(path: &Path, old: Option<&Metadata>, bytes: &[u8], kind: Kind) -> io::Result<()> {
    let mut draft =
        tempfile::Builder::new().make_in(folder_of(path), |draft| create(draft, old, kind))?;
    draft.as_file_mut().write_all(bytes)?;
    // Otherwise a crash could leave the new name on a file whose contents never reached the disk.
    draft.as_file().sync_all()?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}

/// A new file, which takes over the owner and the mode of the `old` one.
#[cfg(unix)]
fn create(path: &Path, old: Option<&Metadata>, kind: Kind) -> io::Result<File> {
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};

    let open = |mode| File::options().write(true).create_new(true).mode(mode).open(path);
    let runs = if kind == Kind::Executable { 0o111 } else { 0 };
    let Some(old) = old else { return open(0o666 | runs) };
    let file = open(0o600)?;
    // Only root can give a file away, and not every file system has owners or modes.
    let _ = fchown(&file, Some(old.uid()), None);
    let others = if fchown(&file, None, Some(old.gid())).is_ok() { 0o077 } else { 0o007 };
    let mode = old.mode() & (0o700 | others);
    let _ = file.set_permissions(PermissionsExt::from_mode(mode | mode >> 2 & runs));
    Ok(file)
}

#[cfg(not(unix))]
fn create(path: &Path, _: Option<&Metadata>, _: Kind) -> io::Result<File> {
    File::create_new(path)
}
