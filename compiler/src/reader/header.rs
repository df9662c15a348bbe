//! The lines that open a file: comments, `#!`, `#lang` and DrRacket's `#reader`.

use std::ops::Range;

use microlisp_datum::lexer::{block_comment_length, is_space};

/// The languages that DrRacket offers for such programs. They say nothing about the dialect.
const DRRACKET_LANGUAGES: [&str; 6] = ["racket", "scheme", "sicp", "r5rs", "r7rs", "planet"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// The name in the first `#lang NAME` or `; lang: NAME`.
    pub language: Option<Range<usize>>,
    /// Where the program proper begins.
    pub end: usize,
    /// Where its first form is, after any comments.
    pub first_form: usize,
}

impl Header {
    pub fn of(text: &str) -> Header {
        let mut header = Header::default();
        let mut rest = text;
        loop {
            rest = rest.trim_start_matches(is_space);
            let start = text.len() - rest.len();
            if let Some(length) = block_comment_length(rest) {
                rest = &rest[length..];
                continue;
            }
            let line = rest.lines().next().unwrap_or_default();
            let name = if line.starts_with(';') {
                line.trim_start_matches(|c| c == ';' || is_space(c)).strip_prefix("lang:")
            } else if let Some(name) = line.strip_prefix("#lang") {
                let family = first_word(name).split('/').next().unwrap_or_default();
                let is_drracket = DRRACKET_LANGUAGES.contains(&family);
                header.end = start + directive_length(line, name);
                rest = &text[header.end..];
                if !is_drracket {
                    header.language.get_or_insert(header.end - first_word(name).len()..header.end);
                }
                continue;
            } else if ["#reader", "#!/", "#! "].iter().any(|mark| line.starts_with(mark)) {
                header.end = start + line.len();
                None
            } else {
                return Header { first_form: start, ..header };
            };
            if let Some(name) = name {
                let at = start + line.len() - name.trim_start_matches(is_space).len();
                header.language.get_or_insert(at..at + first_word(name).len());
            }
            rest = &rest[line.len()..];
        }
    }
}

fn first_word(text: &str) -> &str {
    let text = text.trim_start_matches(is_space);
    text.split(|c| is_space(c) || c == ';' || c == '(').next().unwrap_or_default()
}

/// Code may follow the name on a `#lang` line, but `planet` takes the rest of it.
fn directive_length(line: &str, after_lang: &str) -> usize {
    match first_word(after_lang) {
        "planet" => line.len(),
        name => line.len() - after_lang.trim_start_matches(is_space).len() + name.len(),
    }
}
