//! How characters and symbols are spelled: the tables that reading and writing share.

/// The report's names come first, so they are the ones that are written.
const CHARACTER_NAMES: [(&str, char); 16] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
    ("altmode", '\x1b'),
    ("esc", '\x1b'),
    ("linefeed", '\n'),
    ("nul", '\0'),
    ("page", '\x0c'),
    ("rubout", '\x7f'),
    ("vtab", '\x0b'),
];
const STANDARD_NAMES: usize = 9;

/// The last two are R6RS's alone, so they are read but never written.
const ESCAPES: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('f', '\x0c'),
    ('v', '\x0b'),
];
const STANDARD_ESCAPES: usize = 5;

/// The name that follows `#\` when `character` is written, if it has one.
pub fn character_name(character: char) -> Option<&'static str> {
    CHARACTER_NAMES[..STANDARD_NAMES].iter().find(|entry| entry.1 == character).map(|entry| entry.0)
}

pub(super) fn named_character(name: &str) -> Option<char> {
    CHARACTER_NAMES.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| entry.1)
}

/// The letter that stands for `character` after a backslash: `n` for a newline.
pub fn escape_letter(character: char) -> Option<char> {
    ESCAPES[..STANDARD_ESCAPES].iter().find(|entry| entry.1 == character).map(|entry| entry.0)
}

pub(super) fn escaped_by(letter: char) -> Option<char> {
    ESCAPES.iter().find(|entry| entry.0 == letter).map(|entry| entry.1)
}

pub(super) fn from_hex(digits: &str) -> Option<char> {
    let unsigned = !digits.starts_with('+');
    char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| unsigned)?)
}

/// Whether `character` separates tokens: white space, or the invisible spaces of pasted text.
#[inline]
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

const PUNCTUATION: &[u8] = b"()[]\";|'`,\x1b";

#[inline]
pub(super) fn is_delimiter(character: char) -> bool {
    is_space(character) || PUNCTUATION.iter().any(|&mark| char::from(mark) == character)
}

/// The number of bytes at the start of `text` that are printable ASCII and delimit nothing.
/// Nearly every name is made of these alone, so the lexer tries this first.
#[inline]
pub(super) fn plain_length(text: &str) -> usize {
    const IS_PLAIN: [bool; 256] = {
        let (mut table, mut index) = ([false; 256], 0);
        while index < table.len() {
            table[index] = (index as u8).is_ascii_graphic();
            index += 1;
        }
        index = 0;
        while index < PUNCTUATION.len() {
            table[PUNCTUATION[index] as usize] = false;
            index += 1;
        }
        table
    };
    text.bytes().position(|byte| !IS_PLAIN[usize::from(byte)]).unwrap_or(text.len())
}

/// `name` as `#!fold-case` reads it.
pub fn fold_case(name: &str) -> String {
    // Going through upper case merges the variants of a letter, such as the two sigmas.
    name.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect()
}

/// Whether the symbol `name` must be written between bars to be read back by any Scheme.
pub fn symbol_needs_bars(name: &str) -> bool {
    let is_constituent = |c: char| match c {
        _ if c.is_ascii() => c.is_ascii_alphanumeric() || "!$%&*/:<=>?^_~+-.@".contains(c),
        _ => !c.is_control() && !is_space(c),
    };
    let unsigned = name.strip_prefix(['+', '-']).unwrap_or(name);
    let digits = unsigned.strip_prefix('.').unwrap_or(unsigned);
    let is_special = |word: &str| unsigned.get(..5).is_some_and(|s| s.eq_ignore_ascii_case(word));
    let is_signed = unsigned.len() < name.len();
    name.is_empty()
        || unsigned == "."
        || digits.starts_with(|c: char| c.is_ascii_digit())
        || !name.chars().all(is_constituent)
        || is_signed
            && (is_special("inf.0") || is_special("nan.0") || super::as_number(name).is_some())
}
