//! Executables made without a linker: a copy of `mlc`, then the bytecode, then a trailer.
//!
//! `mlc` holds the whole VM. The copy differs in one byte, which tells it to run that bytecode.

use std::fs::{self, File};
use std::hint::black_box;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result, Status};

/// The last bytes of the file. The length of the bytecode comes just before.
const MARK: [u8; 8] = *b"\0MLBCEXE";
const TRAILER: u64 = 16;

/// The last byte is `Y` in a standalone program, which so knows what it is even without its file.
static STAMP: [u8; 24] = *b"\0MicroLisp standalone: N";
/// macOS refuses to run a signed file whose pages have changed. There, the trailer alone decides.
const CAN_STAMP: bool = cfg!(not(target_vendor = "apple"));

/// As it is in memory, not as the compiler knows it.
fn stamp() -> &'static [u8; 24] {
    black_box(&STAMP)
}

pub fn build(bytecode: &[u8]) -> Result<Vec<u8>> {
    let with_stamp = |path| {
        let bytes = fs::read(path).ok()?;
        Some((bytes.windows(STAMP.len()).position(|window| window == stamp())?, bytes))
    };
    let (at, mut bytes) = own_paths().find_map(with_stamp).ok_or_else(|| {
        Failure::new(Status::Unreadable, "cannot read mlc's own file, to make a copy of it")
    })?;
    if CAN_STAMP {
        bytes[at + STAMP.len() - 1] = b'Y';
    }
    bytes.extend(bytecode);
    bytes.extend((bytecode.len() as u64).to_le_bytes());
    bytes.extend(MARK);
    Ok(bytes)
}

/// The bytecode at the end of the running executable; `None` if that is `mlc` itself.
pub fn embedded() -> Option<Result<Vec<u8>>> {
    let search = || own_paths().find_map(|path| appended(&path).ok());
    if !CAN_STAMP {
        return search().map(Ok);
    }
    let lost = || {
        Failure::new(Status::Unreadable, "this standalone program cannot find its own bytecode")
            .help("its file must be readable, and must not have been through `strip`")
    };
    stamp().ends_with(b"Y").then(|| search().ok_or_else(lost))
}

fn appended(path: &Path) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    let end = file.seek(SeekFrom::End(-(TRAILER as i64)))?;
    let (mut length, mut mark) = ([0; 8], [0; 8]);
    file.read_exact(&mut length).and_then(|()| file.read_exact(&mut mark))?;
    let length = u64::from_le_bytes(length);
    let start = end.checked_sub(length).filter(|_| mark == MARK);
    file.seek(SeekFrom::Start(start.ok_or(io::ErrorKind::InvalidData)?))?;
    let mut bytecode = Vec::new();
    file.take(length).read_to_end(&mut bytecode)?;
    Ok(bytecode)
}

/// Where the running executable may be, the surest place first.
fn own_paths() -> impl Iterator<Item = PathBuf> {
    [started_file, mapped_file, named_file].into_iter().filter_map(|find| find())
}

/// Linux's link leads to the file even after that has been deleted or replaced.
fn started_file() -> Option<PathBuf> {
    if cfg!(target_os = "linux") {
        Some("/proc/self/exe".into())
    } else {
        std::env::current_exe().ok()
    }
}

/// The file that holds the stamp. It is not the one that was started, if that was `ld.so`.
fn mapped_file() -> Option<PathBuf> {
    let maps = fs::read("/proc/self/maps").ok()?;
    String::from_utf8_lossy(&maps).lines().find_map(|line| {
        let (start, end) = line.split(' ').next()?.split_once('-')?;
        let address = |digits| usize::from_str_radix(digits, 16).ok();
        let holds_stamp = (address(start)?..address(end)?).contains(&stamp().as_ptr().addr());
        holds_stamp.then_some(line[line.find('/')?..].into())
    })
}

/// The file that the command line names, for a bare root that has no `/proc`.
fn named_file() -> Option<PathBuf> {
    let name = PathBuf::from(std::env::args_os().next()?);
    if name.components().count() > 1 {
        return Some(name);
    }
    let folders = std::env::var_os("PATH")?;
    std::env::split_paths(&folders).map(|folder| folder.join(&name)).find(|path| path.is_file())
}
