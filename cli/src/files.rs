//! Reading a command's input, and writing its output whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use microlisp_compiler::FileSystem;

use crate::failure::{Failure, Result, Status};

/// No program is larger, and a device such as `/dev/zero` has no end.
const LARGEST_INPUT: u64 = 1 << 30;

/// The real file system, for includes and libraries.
pub struct Disk;

impl FileSystem for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        read_all(File::open(path)?)
    }

    fn read_at_most(&self, path: &Path, bytes: usize) -> io::Result<Vec<u8>> {
        read_all(File::open(path)?.take(bytes as u64))
    }
}

fn read_all(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(4096);
    if source.take(LARGEST_INPUT + 1).read_to_end(&mut bytes)? as u64 > LARGEST_INPUT {
        return Err(io::Error::other("it is larger than 1 GiB"));
    }
    Ok(bytes)
}

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file of source or bytecode.
pub struct Input {
    /// Its name in messages.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl Input {
    pub fn read(path: &Path) -> Result<Input> {
        let (path, bytes) = if is_standard_stream(path) {
            (Path::new("<stdin>"), read_all(io::stdin()))
        } else {
            (path, Disk.read(path))
        };
        let bytes = bytes.map_err(|error| Failure::unreadable(path, &error))?;
        Ok(Input { path: path.into(), bytes })
    }

    /// Content decides. Only what is too short to have a magic number is judged by its name, so
    /// that a bytecode file cut to nothing does not pass for an empty program.
    pub fn is_bytecode(&self) -> bool {
        let is_cut = microlisp_bytecode::MAGIC.starts_with(&self.bytes)
            && self.path.extension().is_some_and(|own| own.eq_ignore_ascii_case("mlbc"));
        is_cut || microlisp_bytecode::is_bytecode(&self.bytes)
    }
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Data,
    Executable,
}

pub fn write(path: &Path, bytes: &[u8], kind: Kind) -> Result {
    if is_standard_stream(path) {
        return crate::console::print(bytes);
    }
    // A device or a pipe is written to, and a link followed, so that neither is replaced.
    let written = match fs::metadata(path) {
        Ok(old) if !old.is_file() => fs::write(path, bytes),
        Ok(_) => fs::canonicalize(path).and_then(|target| replace(&target, bytes, kind)),
        Err(_) => replace(path, bytes, kind),
    };
    written.map_err(|error| Failure::unwritable(path.display(), &error))
}

/// Writes a new file beside `path`, then renames it.
fn replace(path: &Path, bytes: &[u8], kind: Kind) -> io::Result<()> {
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(
        &mut options,
        if kind == Kind::Executable { 0o777 } else { 0o666 },
    );
    #[cfg(not(unix))]
    let _ = kind;
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().make_in(folder, |draft| options.open(draft))?;
    draft.as_file_mut().write_all(bytes)?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}
