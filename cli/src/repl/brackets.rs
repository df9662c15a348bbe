//! The shape of text that is being typed: its brackets, and where its top-level forms end.

use microlisp_compiler::{Notation, is_complete};
use microlisp_datum::lexer::{Kind, Lexer};

/// Offsets into the text. Brackets in strings, characters and comments do not count.
#[derive(Default)]
pub struct Brackets {
    pub pairs: Vec<[usize; 2]>,
    pub unclosed: Vec<usize>,
    /// The ends of the tokens after which no list is open.
    outer_ends: Vec<usize>,
    /// The start of the token that the text ends in, or else the text's end.
    scanned: usize,
}

impl Brackets {
    pub fn of(text: &str, notation: Notation) -> Brackets {
        let mut brackets = Brackets::default();
        brackets.scan(text, notation);
        brackets
    }

    /// Goes on through `text`, which has grown since the last scan.
    pub fn scan(&mut self, text: &str, notation: Notation) {
        let mut lexer = Lexer::new(text);
        (lexer.offset, lexer.partial) = (self.scanned, true);
        loop {
            let in_square = self.unclosed.last().is_some_and(|&at| text.as_bytes()[at] == b'[');
            lexer.semicolon_is_space = notation.semicolon_lists && in_square;
            let token = lexer.next_token();
            match token.kind {
                Kind::Open(_) | Kind::OpenVector | Kind::OpenBytevector => {
                    self.unclosed.push(token.end - 1);
                }
                Kind::Close(_) => {
                    self.pairs.extend(self.unclosed.pop().map(|at| [at, token.start]))
                }
                Kind::End | Kind::NeedMore => return self.scanned = token.start,
                _ => {}
            }
            if self.unclosed.is_empty() {
                self.outer_ends.push(lexer.offset);
            }
        }
    }

    pub fn ends_in_string(&self, text: &str) -> bool {
        text[self.scanned..].starts_with(['"', '|'])
    }
}

/// The top-level forms of `text`, each with the comments before it.
pub fn forms(text: &str, notation: Notation) -> Vec<&str> {
    let (mut forms, mut start) = (Vec::new(), 0);
    for end in Brackets::of(text, notation).outer_ends {
        if is_complete(&text[start..end], notation) {
            forms.push(text[start..end].trim_start());
            start = end;
        }
    }
    forms.push(text[start..].trim_start());
    forms.retain(|form| Lexer::new(form).next_token().kind != Kind::End);
    forms
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forms_keep_their_prefixes() {
        let found = forms("(a \")\" #\\() '(b) `#(1) c ; d\n e", Notation::SCHEME);
        assert_eq!(found, ["(a \")\" #\\()", "'(b)", "`#(1)", "c", "; d\n e"]);
    }

    #[test]
    fn a_scan_resumes_inside_a_string() {
        let mut brackets = Brackets::of("(a \"(\n", Notation::SCHEME);
        assert!(brackets.ends_in_string("(a \"(\n"));
        brackets.scan("(a \"(\n\" [b]\n", Notation::SCHEME);
        assert_eq!((brackets.pairs, brackets.unclosed), (vec![[8, 10]], vec![0]));
    }
}
