//! From the bytes that people save to clean text: encodings, line ends and end-of-file marks.

use std::str::FromStr;

use encoding_rs::{IBM866, UTF_8, UTF_16BE, UTF_16LE};

use super::{File, Span, code_page};
use crate::diagnostic::Diagnostic;

/// A character encoding. It parses from the usual names, such as `utf-8`, `cp1251` or `koi8-r`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    pub fn name(self) -> &'static str {
        if self.0 == IBM866 { "CP866" } else { self.0.name() }
    }

    /// The note that `file` was taken to be in this encoding.
    pub(super) fn note(self, file: &File) -> Diagnostic {
        let text = file.text();
        let start = text.find(|c: char| !c.is_ascii()).unwrap_or(0);
        let end = text[start..].find(|c: char| c.is_ascii()).map_or(text.len(), |n| start + n);
        let message = format!("this file is not UTF-8, so it was read as {}", self.name());
        Diagnostic::note("IN01", file.span(start..end), message)
            .help("if this text looks wrong, name the encoding with `--encoding`")
    }
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let spellings = [name.into(), name.replace('_', "-"), name.replace(['-', '_'], "")];
        let known =
            |label: &String| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        spellings.iter().find_map(known).map(Encoding).ok_or_else(|| {
            format!(
                "unknown encoding `{name}`; try utf-8, utf-16le, utf-16be, windows-1251, koi8-r, \
                 cp866 or windows-1252"
            )
        })
    }
}

#[derive(Clone, Debug)]
pub struct Decoded {
    pub text: String,
    /// The legacy encoding that was assumed, if nothing said which it is.
    pub guess: Option<Encoding>,
}

/// Why some bytes are not source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undecodable {
    DrRacketFormat,
    Bytecode,
    Binary,
    Malformed { encoding: Encoding, line: usize },
    TooLarge,
}

impl Undecodable {
    pub(super) fn diagnostic(self, span: Span) -> Diagnostic {
        let not_text = |message: &str| Diagnostic::error("IN02", span, message);
        match self {
            Undecodable::DrRacketFormat => {
                not_text("this file is in DrRacket's binary format (WXME), not plain text")
                    .with_note(
                        "DrRacket saves that way when a file holds an image or a comment box",
                    )
                    .help("in DrRacket, choose File > Save Other > Save Definitions As Text")
            }
            Undecodable::Bytecode => not_text("this file is compiled bytecode, not source text")
                .help("run it with `mlvm run`, or list it with `mlc disasm`"),
            Undecodable::Binary => not_text("this is a binary file, not source text")
                .help("save the program as plain text"),
            Undecodable::TooLarge => {
                not_text("this file is too large: the limit is 4 GB of source")
            }
            Undecodable::Malformed { encoding, line } => {
                let message = format!("line {line} of this file is not valid {}", encoding.name());
                Diagnostic::error("IN03", span, message)
                    .help("save the file as UTF-8, or name its real encoding with `--encoding`")
            }
        }
    }
}

/// Decodes a source file. A byte-order mark decides, then `stated`, then the bytes themselves.
pub fn decode(bytes: &[u8], stated: Option<Encoding>) -> Result<Decoded, Undecodable> {
    let (known, bytes) = match encoding_rs::Encoding::for_bom(bytes) {
        Some((encoding, length)) => (Some(encoding), &bytes[length..]),
        None => (stated.map(|stated| stated.0).or_else(|| unmarked_utf16(bytes)), bytes),
    };
    if known != Some(UTF_16LE) && known != Some(UTF_16BE) {
        refuse_binary(bytes)?;
    }
    let known = known.or_else(|| is_meant_as_utf8(bytes).then_some(UTF_8));
    let encoding = known.unwrap_or_else(|| code_page::guess(bytes));
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    let text = tidy(text.into_owned());
    if malformed {
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let line = before.split('\n').count();
        return Err(Undecodable::Malformed { encoding: Encoding(encoding), line });
    }
    Ok(Decoded { text, guess: known.is_none().then_some(Encoding(encoding)) })
}

/// Makes every line end `\n`, and drops a byte-order mark and the Ctrl-Z that ends a DOS file.
pub(super) fn tidy(mut text: String) -> String {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    if text.trim_end().ends_with('\x1a') {
        text.truncate(text.trim_end().trim_end_matches('\x1a').len());
    }
    text
}

/// Programs are full of ASCII, which in UTF-16 has a zero byte, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    if !bytes.len().is_multiple_of(2) || !bytes.contains(&0) {
        return None;
    }
    let units = bytes.as_chunks::<2>().0;
    let is_text = |unit: u16| matches!(unit, 9..=13 | 0x20..0x7f);
    let is_mostly_text = |read: fn([u8; 2]) -> u16| {
        let ascii = units.iter().filter(|&&unit| is_text(read(unit))).count();
        ascii * 8 > units.len() && !units.contains(&[0, 0])
    };
    if is_mostly_text(u16::from_le_bytes) {
        Some(UTF_16LE)
    } else {
        is_mostly_text(u16::from_be_bytes).then_some(UTF_16BE)
    }
}

/// A few bad bytes among much good UTF-8 are damage, and no sign of another encoding.
fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok() || {
        let wide = |text: &str| text.chars().filter(|c| !c.is_ascii()).count();
        let good: usize = bytes.utf8_chunks().map(|chunk| wide(chunk.valid())).sum();
        let bad: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        good > 3 * bad
    }
}

fn refuse_binary(bytes: &[u8]) -> Result<(), Undecodable> {
    let head = &bytes[..bytes.len().min(1024)];
    let controls = head.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    let is_wxme = |rest: &[u8]| rest.starts_with(b"WXME0");
    if is_wxme(head) || head.starts_with(b"#reader") && head.windows(5).take(64).any(is_wxme) {
        Err(Undecodable::DrRacketFormat)
    } else if head.starts_with(b"MLBC") && controls > 0 {
        Err(Undecodable::Bytecode)
    } else if controls > 2 && controls * 20 > head.len() {
        Err(Undecodable::Binary)
    } else {
        Ok(())
    }
}
