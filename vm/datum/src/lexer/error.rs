//! What can be wrong with a token.

use std::fmt;

use crate::number::ParseError;

/// Why some text is not a token. Its `Display` is a message for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    UnclosedString,
    UnclosedSymbol,
    UnclosedComment,
    /// The escape, with its backslash.
    BadEscape(String),
    /// What follows `#\`.
    UnknownCharacter(String),
    UnknownSyntax(String),
    BadNumber(String),
    /// It is written like a number, as `1/0` is.
    ImpossibleNumber(String, ParseError),
    DecimalComma(String),
    ControlCharacter(char),
    ColourCode,
}

impl Error {
    /// Whether the text ended inside the token.
    pub fn is_unclosed(&self) -> bool {
        matches!(self, Error::UnclosedString | Error::UnclosedSymbol | Error::UnclosedComment)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::UnclosedString => write!(f, "this string is never closed"),
            Error::UnclosedSymbol => write!(f, "this `|` starts a name that is never closed"),
            Error::UnclosedComment => write!(f, "this `#|` comment is never closed"),
            Error::BadEscape(escape) => write!(f, "`{escape}` is not an escape"),
            Error::UnknownCharacter(name) => write!(f, "`#\\{name}` is not a character"),
            Error::UnknownSyntax(word) => write!(f, "unknown syntax `{word}`"),
            Error::BadNumber(word) => write!(f, "`{word}` is not a number"),
            Error::ImpossibleNumber(word, cause) => write!(f, "`{word}` is not a number: {cause}"),
            Error::DecimalComma(word) => write!(f, "`{word}` is written with a decimal comma"),
            Error::ColourCode => write!(f, "this is a colour code from a terminal"),
            Error::ControlCharacter(c) => {
                write!(f, "stray control character U+{:04X}", u32::from(*c))
            }
        }
    }
}

impl std::error::Error for Error {}
