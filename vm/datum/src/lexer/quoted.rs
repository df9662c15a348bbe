//! Strings and `|symbols|`, which share their escapes.

use std::borrow::Cow;

use super::{Error, Kind, Lexer, Token, spelling};

impl<'t> Lexer<'t> {
    pub(super) fn quoted(&mut self) -> Token<'t> {
        let start = self.offset;
        let quote = self.text.as_bytes()[start];
        let inside = start + 1;
        let Some(length) = closing_quote(&self.text.as_bytes()[inside..], quote) else {
            let error = if quote == b'"' { Error::UnclosedString } else { Error::UnclosedSymbol };
            return Token { kind: self.at_end(start, Kind::Error(error)), start, end: self.offset };
        };
        self.offset = inside + length + 1;
        match unescape(&self.text[inside..inside + length], quote) {
            Ok(text) => {
                let kind = if quote == b'"' { Kind::String(text) } else { Kind::Symbol(text) };
                Token { kind, start, end: self.offset }
            }
            Err(rest) => {
                let escape = extent_of_escape(rest);
                let start = inside + length - rest.len();
                let kind = Kind::Error(Error::BadEscape(escape.into()));
                Token { kind, start, end: start + escape.len() }
            }
        }
    }
}

fn closing_quote(bytes: &[u8], quote: u8) -> Option<usize> {
    let mut at = 0;
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            byte if byte == quote => return Some(at),
            _ => at += 1,
        }
    }
}

/// The text that `raw` stands for, or else the rest of `raw` from its first bad escape.
fn unescape(mut raw: &str, quote: u8) -> Result<Cow<'_, str>, &str> {
    const SPECIAL: [char; 2] = ['\\', '\r'];
    if !raw.bytes().any(|byte| SPECIAL.contains(&byte.into())) {
        return Ok(raw.into());
    }
    let mut text = String::with_capacity(raw.len());
    while let Some(at) = raw.find(SPECIAL) {
        text.push_str(&raw[..at]);
        let after = &raw[at + 1..];
        let (character, rest) = match raw.as_bytes()[at] {
            b'\r' if quote == b'|' => (Some('\r'), after),
            // In a string, every kind of line ending stands for a newline.
            b'\r' => (Some('\n'), after.strip_prefix('\n').unwrap_or(after)),
            _ => escape(after).ok_or(&raw[at..])?,
        };
        text.extend(character);
        raw = rest;
    }
    Ok((text + raw).into())
}

/// Reads what follows a backslash. A line continuation stands for no character.
fn escape(text: &str) -> Option<(Option<char>, &str)> {
    const BLANK: [char; 2] = [' ', '\t'];
    const LINE_ENDINGS: [&str; 5] = ["\r\n", "\n", "\r", "\u{85}", "\u{2028}"];
    let mut characters = text.chars();
    let character = match characters.next()? {
        literal @ ('"' | '\\' | '|' | '\'') => literal,
        'x' | 'X' => {
            let (digits, rest) = characters.as_str().split_once(';')?;
            return Some((Some(spelling::from_hex(digits)?), rest));
        }
        ' ' | '\t' | '\n' | '\r' | '\u{85}' | '\u{2028}' => {
            let end = text.trim_start_matches(BLANK);
            let next_line = LINE_ENDINGS.iter().find_map(|ending| end.strip_prefix(ending))?;
            return Some((None, next_line.trim_start_matches(BLANK)));
        }
        letter => spelling::escaped_by(letter)?,
    };
    Some((Some(character), characters.as_str()))
}

/// The backslash that starts `text`, with as much as seems to belong to it.
fn extent_of_escape(text: &str) -> &str {
    let mut characters = text[1..].chars();
    let mut rest = match characters.next() {
        Some('x' | 'X') => characters.as_str().trim_start_matches(|c: char| c.is_ascii_hexdigit()),
        _ => return &text[..text.len() - characters.as_str().len()],
    };
    rest = rest.strip_prefix(';').unwrap_or(rest);
    &text[..text.len() - rest.len()]
}
