//! Reading a command's input.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use microlisp_compiler::FileSystem;

use crate::blocking::Blocking;
use crate::failure::{Failure, Result};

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
            (Path::new("<stdin>"), read_all(Blocking(io::stdin())))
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
