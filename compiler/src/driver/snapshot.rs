//! The contents of `Image::session`: what it takes to rebuild a program's compile-time environment.
//!
//! That is the program's sources, which are expanded again when it first calls `eval`. The format is
//! a version byte, a byte of flags, and then fields, each a 32-bit little-endian length and bytes:
//! the dialect, the encoding, the include directories, an empty field, and the path and contents of
//! each file, the program first.
//!
//! Version 2 is for a program of which the image holds only the first part. It has two more flags,
//! and before the other fields one that holds, in decimal, the number of forms in that part.

use super::Options;
use crate::dialect::Dialect;
use crate::loader::FileSystem;
use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const WHOLE: u8 = 1;
const IN_PARTS: u8 = 2;

const EXACT: u8 = 1;
const LATE_BOUND: u8 = 2;
const ECHO: u8 = 4;
const NO_ECHO: u8 = 8;

pub struct Snapshot {
    pub options: Options,
    /// The first form that the image leaves for a later part.
    pub rest: Option<usize>,
    pub path: PathBuf,
    pub source: Vec<u8>,
    pub files: Arc<RecordedFiles>,
}

/// The libraries and included files that a program was compiled from.
pub struct RecordedFiles(HashMap<PathBuf, Vec<u8>>);

impl FileSystem for RecordedFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.get(&portable(path)).cloned().ok_or(io::ErrorKind::NotFound.into())
    }
}

fn portable(path: &Path) -> PathBuf {
    path.to_string_lossy().into_owned().into()
}

pub fn encode<'f>(
    options: &Options,
    rest: Option<usize>,
    program: (&'f Path, &'f [u8]),
    files: impl Iterator<Item = (&'f Path, &'f [u8])>,
) -> Vec<u8> {
    let flags = u8::from(options.exact) * EXACT + u8::from(options.late_bound) * LATE_BOUND;
    let echo = options.echo.map_or(0, |echo| if echo { ECHO } else { NO_ECHO });
    let mut bytes = if rest.is_some() { vec![IN_PARTS, flags | echo] } else { vec![WHOLE, flags] };
    let mut field = |contents: &[u8]| {
        bytes.extend((contents.len() as u32).to_le_bytes());
        bytes.extend(contents);
    };
    rest.inspect(|rest| field(rest.to_string().as_bytes()));
    field(options.lang.unwrap_or(Dialect::scheme()).name.as_bytes());
    field(options.encoding.map_or("", |encoding| encoding.name()).as_bytes());
    for directory in &options.include_dirs {
        let directory = directory.to_string_lossy();
        field(if directory.is_empty() { b"." } else { directory.as_bytes() });
    }
    field(b"");
    for (path, contents) in [program].into_iter().chain(files) {
        field(path.to_string_lossy().as_bytes());
        field(contents);
    }
    bytes
}

/// The error completes the sentence "the program's record of its environment ...".
pub fn decode(bytes: &[u8]) -> Result<Snapshot, &'static str> {
    match *bytes {
        [version @ (WHOLE | IN_PARTS), flags, ref fields @ ..] => {
            decode_fields(version, flags, Fields(fields)).ok_or("is damaged")
        }
        [version, ..] if version > IN_PARTS => Err("is from a newer version of the compiler"),
        _ => Err("is damaged"),
    }
}

fn decode_fields(version: u8, flags: u8, mut fields: Fields<'_>) -> Option<Snapshot> {
    let rest = if version == IN_PARTS { Some(fields.text()?.parse().ok()?) } else { None };
    let mut options = Options {
        lang: Some(Dialect::named(fields.text()?)?),
        exact: flags & EXACT != 0,
        late_bound: flags & LATE_BOUND != 0,
        echo: (flags & (ECHO | NO_ECHO) != 0).then_some(flags & ECHO != 0),
        ..Options::default()
    };
    options.encoding = match fields.text()? {
        "" => None,
        name => Some(name.parse().ok()?),
    };
    while let Some(directory) = Some(fields.text()?).filter(|text| !text.is_empty()) {
        options.include_dirs.push(directory.into());
    }
    let (path, source) = (fields.text()?.into(), fields.bytes()?.into());
    let mut files = HashMap::new();
    while !fields.0.is_empty() {
        files.insert(fields.text()?.into(), fields.bytes()?.into());
    }
    Some(Snapshot { options, rest, path, source, files: Arc::new(RecordedFiles(files)) })
}

struct Fields<'b>(&'b [u8]);

impl<'b> Fields<'b> {
    fn bytes(&mut self) -> Option<&'b [u8]> {
        let (length, rest) = self.0.split_first_chunk()?;
        let contents;
        (contents, self.0) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        Some(contents)
    }

    fn text(&mut self) -> Option<&'b str> {
        str::from_utf8(self.bytes()?).ok()
    }
}
