//! Executables made without a linker: a copy of `mlc`, then the bytecode, then a trailer.
//!
//! `mlc` holds the whole VM. When it finds a trailer on its own file, it runs that program instead.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use crate::failure::{Failure, Result};

/// The last bytes of the file. The length of the bytecode comes just before.
const MARK: [u8; 8] = *b"\0MLBCEXE";
const TRAILER: u64 = 16;

pub fn build(bytecode: &[u8]) -> Result<Vec<u8>> {
    let runtime = std::env::current_exe().and_then(fs::read);
    let mut bytes =
        runtime.map_err(|error| Failure::unreadable(Path::new("mlc itself"), &error))?;
    bytes.extend(bytecode);
    bytes.extend((bytecode.len() as u64).to_le_bytes());
    bytes.extend(MARK);
    Ok(bytes)
}

/// The bytecode at the end of the running executable.
pub fn embedded() -> Option<Vec<u8>> {
    let mut file = own_file().ok()?;
    let end = file.seek(SeekFrom::End(-(TRAILER as i64))).ok()?;
    let (mut length, mut mark) = ([0; 8], [0; 8]);
    file.read_exact(&mut length).and_then(|()| file.read_exact(&mut mark)).ok()?;
    if mark != MARK {
        return None;
    }
    let length = u64::from_le_bytes(length);
    let mut bytecode = Vec::new();
    file.seek(SeekFrom::Start(end.checked_sub(length)?)).ok()?;
    file.take(length).read_to_end(&mut bytecode).ok()?;
    Some(bytecode)
}

/// Linux tells a process its own path only through `/proc`, which a bare root does not have.
fn own_file() -> io::Result<File> {
    std::env::current_exe().and_then(File::open).or_else(|error| {
        let name = std::env::args_os().next().unwrap_or_default();
        if Path::new(&name).components().count() > 1 {
            return File::open(name);
        }
        let folders = std::env::var_os("PATH").unwrap_or_default();
        let mut paths = std::env::split_paths(&folders).map(|folder| folder.join(&name));
        paths.find_map(|path| File::open(path).ok()).ok_or(error)
    })
}
