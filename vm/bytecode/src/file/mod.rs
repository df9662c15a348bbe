//! The `.mlbc` file: its header, and what the writer and the reader of its body agree on.
//!
//! `docs/bytecode.md` gives the layout.

mod read;
mod write;

use crate::Image;
use std::fmt;

/// The first bytes of every bytecode file.
pub const MAGIC: [u8; 4] = *b"MLBC";

/// The version that [`encode`] writes. [`decode`] reads it and every earlier one.
pub const FORMAT_VERSION: u8 = 1;

/// Why bytes are not an image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DecodeError {
    Empty,
    /// They do not start with [`MAGIC`].
    NotBytecode,
    /// They are in a format of this later version.
    Newer(u8),
    Truncated,
    Damaged(&'static str),
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            DecodeError::Empty => write!(f, "the file is empty"),
            DecodeError::NotBytecode => write!(f, "this is not a MicroLisp bytecode file"),
            DecodeError::Newer(version) => write!(
                f,
                "the bytecode is from a newer version of MicroLisp (format {version}; this version \
                 reads up to format {FORMAT_VERSION}): upgrade, or compile the source again"
            ),
            DecodeError::Truncated => {
                write!(f, "the bytecode file is truncated: its end is missing")
            }
            DecodeError::Damaged(reason) => write!(f, "the bytecode file is damaged: {reason}"),
        }
    }
}

impl std::error::Error for DecodeError {}

/// Whether the bytes claim to be a bytecode file, as opposed to source text.
pub fn is_bytecode(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC)
}

/// The bytes of the image's file. Equal images give equal bytes.
///
/// A `Constant::Foreign` means nothing outside its VM, so [`decode`] refuses a file with one.
pub fn encode(image: &Image) -> Vec<u8> {
    let body = write::body(image);
    let mut bytes = Vec::with_capacity(body.len() + 16);
    bytes.extend(MAGIC);
    bytes.push(FORMAT_VERSION);
    bytes.extend(crc32fast::hash(&body).to_le_bytes());
    write::varint(&mut bytes, body.len() as u64);
    bytes.extend(body);
    bytes
}

/// Reads a file, in time and memory proportional to its size. The image is not yet verified.
pub fn decode(bytes: &[u8]) -> Result<Image, DecodeError> {
    let Some(rest) = bytes.strip_prefix(&MAGIC) else {
        return Err(match bytes {
            [] => DecodeError::Empty,
            _ if MAGIC.starts_with(bytes) => DecodeError::Truncated,
            _ => DecodeError::NotBytecode,
        });
    };
    let (&version, rest) = rest.split_first().ok_or(DecodeError::Truncated)?;
    match version {
        0 => return Err(DecodeError::Damaged("there is no format 0")),
        1..=FORMAT_VERSION => {}
        _ => return Err(DecodeError::Newer(version)),
    }
    let (checksum, mut body) = rest.split_first_chunk().ok_or(DecodeError::Truncated)?;
    let length = read::varint(&mut body).ok_or(DecodeError::Truncated)?;
    let is_intact = crc32fast::hash(body) == u32::from_le_bytes(*checksum);
    if length > body.len() as u64 && !is_intact {
        Err(DecodeError::Truncated)
    } else if length != body.len() as u64 {
        Err(DecodeError::Damaged("it is not as long as its header says"))
    } else if !is_intact {
        Err(DecodeError::Damaged("its checksum does not match"))
    } else {
        read::body(body).map_err(DecodeError::Damaged)
    }
}

/// The bits of the body's first byte, which say what optional sections follow the code.
mod section {
    pub const SESSION: u8 = 1;
    pub const DEBUG: u8 = 2;
    pub const ALL: u8 = SESSION | DEBUG;
}

/// The byte that starts each constant.
mod tag {
    pub const FALSE: u8 = 0;
    pub const TRUE: u8 = 1;
    pub const NULL: u8 = 2;
    pub const UNSPECIFIED: u8 = 3;
    pub const EOF: u8 = 4;
    pub const INTEGER: u8 = 5;
    pub const FLOAT: u8 = 6;
    /// A float whose bytes are mostly zero, as a varint of its bytes reversed.
    pub const SHORT_FLOAT: u8 = 7;
    pub const NUMBER: u8 = 8;
    pub const CHARACTER: u8 = 9;
    pub const STRING: u8 = 10;
    pub const SYMBOL: u8 = 11;
    pub const BYTEVECTOR: u8 = 12;
    pub const LIST: u8 = 13;
    pub const DOTTED_LIST: u8 = 14;
    pub const VECTOR: u8 = 15;
    pub const PRIMITIVE: u8 = 16;
    pub const RECORD_TYPE: u8 = 17;
    pub const FOREIGN: u8 = 255;
}

/// A text of at most this many bytes is spelled once, and then referred to by number. Longer ones
/// are always spelled, so that a small file cannot stand for a huge image.
const LONGEST_SHARED_TEXT: usize = 32;

/// The texts that have the first numbers in every file. This list is part of format 1.
#[rustfmt::skip]
const COMMON_TEXTS: [&str; 48] = [
    "", "+", "-", "*", "/", "=", "<", ">", "<=", ">=", "quotient", "remainder", "modulo", "zero?",
    "sqrt", "eq?", "eqv?", "equal?", "not", "null?", "pair?", "cons", "car", "cdr", "cadr", "cddr",
    "set-car!", "set-cdr!", "list", "length", "reverse", "append", "vector", "make-vector",
    "vector-ref", "vector-set!", "vector-length", "string-append", "string-length",
    "number->string", "display", "write", "newline", "error", "%error", "%record", "%record-ref",
    "%record-set!",
];

/// Interleaves the signs, so that numbers near zero have short varints.
fn zigzag(value: i64) -> u64 {
    ((value << 1) ^ (value >> 63)) as u64
}

fn unzigzag(bits: u64) -> i64 {
    (bits >> 1) as i64 ^ -((bits & 1) as i64)
}
