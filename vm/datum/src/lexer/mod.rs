//! The tokens of R7RS and R6RS, for the compiler's reader and for `read` at run time.
//!
//! The lexer never gives up: a bad token comes back as [`Kind::Error`], and the next one follows.
//! On text that may still grow, a token that could go on comes back as [`Kind::NeedMore`].

mod error;
mod hash;
mod quoted;
mod spelling;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

pub use error::Error;
pub use spelling::{character_name, escape_letter, fold_case, is_space, symbol_needs_bars};

use crate::number::{self, Number, ParseError};

/// A token, and the bytes `start..end` that it takes. For an error, the bytes that are at fault.
#[derive(Clone, Debug, PartialEq)]
pub struct Token<'t> {
    pub kind: Kind<'t>,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind<'t> {
    Open(Bracket),
    Close(Bracket),
    /// `#(`
    OpenVector,
    /// `#u8(` or `#vu8(`; or that of another numeric vector, which [`ElementType::of_opener`] tells.
    ///
    /// [`ElementType::of_opener`]: crate::number::ElementType::of_opener
    OpenBytevector,
    Dot,
    /// `'`, `` ` ``, `,` or `,@`, perhaps after a `#`, as the name of the form that it stands for.
    Abbreviation(&'static str),
    /// `#;`
    DatumComment,
    /// `#0=`
    Label(u64),
    /// `#0#`
    Reference(u64),
    Boolean(bool),
    Number(Number),
    Character(char),
    String(Cow<'t, str>),
    /// A name. A mark such as `#!optional` or `#!eof` is the name that is spelled so.
    Symbol(Cow<'t, str>),
    Error(Error),
    /// Nothing but space and comments is left.
    End,
    /// Only while [`Lexer::partial`] is set: add text, and go on from this token's `start`.
    NeedMore,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
}

#[derive(Clone, Debug)]
pub struct Lexer<'t> {
    text: &'t str,
    /// Where the search for the next token begins.
    pub offset: usize,
    /// Whether names are folded to lower case. `#!fold-case` and `#!no-fold-case` change it.
    pub fold_case: bool,
    /// Whether more text may follow this text.
    pub partial: bool,
    /// Whether `;` is mere space, and not the start of a comment.
    pub semicolon_is_space: bool,
}

impl<'t> Lexer<'t> {
    /// A lexer at the start of a complete text.
    pub fn new(text: &'t str) -> Self {
        Lexer { text, offset: 0, fold_case: false, partial: false, semicolon_is_space: false }
    }

    /// The next token. The lexer stops just behind it.
    pub fn next_token(&mut self) -> Token<'t> {
        loop {
            self.skip_space();
            let start = self.offset;
            let kind = match self.text.as_bytes()[start..] {
                [] => self.at_end(start, Kind::End),
                [b'(', ..] => self.take(1, Kind::Open(Bracket::Round)),
                [b')', ..] => self.take(1, Kind::Close(Bracket::Round)),
                [b'[', ..] => self.take(1, Kind::Open(Bracket::Square)),
                [b']', ..] => self.take(1, Kind::Close(Bracket::Square)),
                [b'\'', ..] => self.take(1, Kind::Abbreviation("quote")),
                [b'`', ..] => self.take(1, Kind::Abbreviation("quasiquote")),
                [b',', b'@', ..] => self.take(2, Kind::Abbreviation("unquote-splicing")),
                [b','] if self.partial => Kind::NeedMore,
                [b',', ..] => self.take(1, Kind::Abbreviation("unquote")),
                [b'"' | b'|', ..] => return self.quoted(),
                [0x1b, ..] => self.terminal_escape(),
                [b';', ..] => match self.line_comment() {
                    Some(kind) => kind,
                    None => continue,
                },
                [b'#', ..] => match self.hash() {
                    Some(kind) => kind,
                    None => continue,
                },
                _ => self.atom(),
            };
            return Token { kind, start, end: self.offset };
        }
    }

    fn take(&mut self, length: usize, kind: Kind<'t>) -> Kind<'t> {
        self.offset += length;
        kind
    }

    /// What to answer when the text ends inside the token that began at `start`.
    fn at_end(&mut self, start: usize, if_complete: Kind<'t>) -> Kind<'t> {
        self.offset = if self.partial { start } else { self.text.len() };
        if self.partial { Kind::NeedMore } else { if_complete }
    }

    fn skip_space(&mut self) {
        let bytes = self.text.as_bytes();
        while let Some(b' ' | b'\n') = bytes.get(self.offset) {
            self.offset += 1;
        }
        if bytes.get(self.offset).is_some_and(|&byte| byte.is_ascii_graphic() && byte != b';') {
            return;
        }
        let rest = &self.text[self.offset..];
        let semicolon = self.semicolon_is_space;
        let token = rest.trim_start_matches(|c| is_space(c) || (semicolon && c == ';'));
        self.offset += rest.len() - token.len();
    }

    fn line_comment(&mut self) -> Option<Kind<'t>> {
        let rest = &self.text.as_bytes()[self.offset..];
        match rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')) {
            Some(length) => self.offset += length,
            None if self.partial => return Some(Kind::NeedMore),
            None => self.offset = self.text.len(),
        }
        None
    }

    fn block_comment(&mut self) -> Option<Kind<'t>> {
        match block_comment_length(&self.text[self.offset..]) {
            Some(length) => self.offset += length,
            None => return Some(self.at_end(self.offset, Kind::Error(Error::UnclosedComment))),
        }
        None
    }

    /// Takes the text up to the first delimiter after `skip` bytes, unless it may still go on.
    fn word(&mut self, skip: usize) -> Option<&'t str> {
        let rest = &self.text[self.offset..];
        let length = match rest[skip..].find(spelling::is_delimiter) {
            Some(length) => skip + length,
            None if self.partial => return None,
            None => rest.len(),
        };
        self.offset += length;
        Some(&rest[..length])
    }

    fn atom(&mut self) -> Kind<'t> {
        let plain = spelling::plain_length(&self.text[self.offset..]);
        let Some(word) = self.word(plain) else { return Kind::NeedMore };
        if word == "." {
            return Kind::Dot;
        }
        if matches!(word.as_bytes()[0], b'0'..=b'9' | b'+' | b'-' | b'.')
            && let Some(number) = as_number(word)
        {
            return match self.text.as_bytes()[self.offset..] {
                [b',', ..] => self.decimal_comma(word),
                [b'|', ..] if word.contains(['.', 'e', 'E']) => self.mantissa_width(word),
                _ => None,
            }
            .unwrap_or(number);
        }
        if self.text.as_bytes().get(self.offset) == Some(&b';') && !self.semicolon_is_space {
            return self.name_before_semicolon(word);
        }
        self.name(word, plain)
    }

    /// The name `word`, whose first `plain` bytes are known to be printable.
    #[inline]
    fn name(&self, word: &'t str, plain: usize) -> Kind<'t> {
        if let Some(control) = word[plain..].chars().find(|c| c.is_control()) {
            return Kind::Error(Error::ControlCharacter(control));
        }
        Kind::Symbol(if self.fold_case { fold_case(word).into() } else { word.into() })
    }

    /// The `;` after `word` starts a comment, unless it ends an escape, as in `a\x20;b`.
    #[cold]
    fn name_before_semicolon(&mut self, mut word: &'t str) -> Kind<'t> {
        let start = self.offset - word.len();
        let mut name = String::new();
        loop {
            let escape = word.rsplit_once("\\x").and_then(|(before, digits)| {
                let is_hex = !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_hexdigit());
                (is_hex && self.text[self.offset..].starts_with(';')).then_some((before, digits))
            });
            match self.name(escape.map_or(word, |(before, _)| before), 0) {
                Kind::Symbol(part) => name.push_str(&part),
                error => return error,
            }
            let Some((_, digits)) = escape else { return Kind::Symbol(name.into()) };
            self.offset += 1;
            match spelling::from_hex(digits) {
                Some(character) => name.push(character),
                None => return Kind::Error(Error::BadEscape(format!("\\x{digits};"))),
            }
            let Some(next) = self.word(0) else { return self.at_end(start, Kind::End) };
            word = next;
        }
    }

    /// `3,14` would otherwise read as `3 (unquote 14)`, which nobody means.
    fn decimal_comma(&mut self, whole: &str) -> Option<Kind<'t>> {
        match self.text.as_bytes()[self.offset..] {
            [b',', b'0'..=b'9', ..] => {}
            [b','] if self.partial => {}
            _ => return None,
        }
        let start = self.offset - whole.len();
        Some(match self.word(1) {
            Some(fraction) => Kind::Error(Error::DecimalComma(format!("{whole}{fraction}"))),
            None => self.at_end(start, Kind::End),
        })
    }

    /// R6RS lets a decimal say how precise it is: `1.1|53`. If a later bar closes the first, as in
    /// `1.1|53|`, that is a number and then a name.
    #[cold]
    fn mantissa_width(&mut self, first: &str) -> Option<Kind<'t>> {
        let start = self.offset - first.len();
        let rest = &self.text[start..];
        // A complex number has two bars at most.
        let mut ends = rest.match_indices(spelling::is_delimiter).enumerate();
        let length = match ends.find(|&(index, (_, end))| index == 2 || end != "|") {
            Some((_, (length, _))) => length,
            None if self.partial => return Some(self.at_end(start, Kind::End)),
            None => rest.len(),
        };
        let number = as_number(&rest[..length])?;
        self.offset = start + length;
        Some(number)
    }

    /// The `[` of a colour code, in text copied from a terminal, must not open a list.
    fn terminal_escape(&mut self) -> Kind<'t> {
        let rest = &self.text[self.offset..];
        let code = rest[1..].strip_prefix('[');
        let end = code.map(|code| code.trim_start_matches(|c| matches!(c, '0'..='9' | ';')));
        match end.and_then(|end| end.strip_prefix(['m', 'K'])) {
            Some(after) => self.take(rest.len() - after.len(), Kind::Error(Error::ColourCode)),
            None => self.take(1, Kind::Error(Error::ControlCharacter('\x1b'))),
        }
    }
}

/// The token for `word`, if it has the form of a number.
fn as_number(word: &str) -> Option<Kind<'static>> {
    match number::try_parse(word, 10) {
        Ok(number) => Some(Kind::Number(number)),
        Err(ParseError::Syntax) => None,
        Err(cause) => Some(Kind::Error(Error::ImpossibleNumber(word.into(), cause))),
    }
}

/// The length of the `#| ... |#` comment that starts `text`, with those nested in it.
pub fn block_comment_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        match text.as_bytes()[at..] {
            [b'#', b'|', ..] => (at, depth) = (at + 2, depth + 1),
            [b'|', b'#', ..] if depth == 1 => return Some(at + 2),
            [b'|', b'#', ..] if depth > 1 => (at, depth) = (at + 2, depth - 1),
            [_, ..] if depth > 0 => at += 1,
            _ => return None,
        }
    }
}
