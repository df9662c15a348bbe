//! Messages for text that is not a token, with the cause and the fix where they can be guessed.

use microlisp_datum::lexer::Error;

use super::parser::Parser;
use crate::diagnostic::{Diagnostic, did_you_mean, lookalike};
use crate::source::Span;
use crate::syntax::Form;

const DOUBLE_QUOTES: [char; 6] = ['“', '”', '„', '‟', '«', '»'];
const SINGLE_QUOTES: [char; 4] = ['‘', '’', '‚', '´'];

impl<'a> Parser<'a, '_> {
    pub(super) fn bad_token(&mut self, error: &Error, span: Span) -> Form<'a> {
        let report = |code| Diagnostic::error(code, span, error.to_string());
        self.diagnostics.push(match error {
            Error::DecimalComma(number) => report("IN05").help(format!(
                "write `{}`; separate two numbers by a space",
                number.replace(',', ".")
            )),
            Error::BadEscape(_) => report("RD04").help(
                r#"write `\\` for a backslash; the escapes are \n \t \r \a \b \" \| and \x41;"#,
            ),
            Error::UnknownCharacter(name) => {
                match did_you_mean(name, ["newline", "space", "tab", "return"]) {
                    Some(meant) => report("RD04").help(format!("did you mean `#\\{meant}`?")),
                    None => {
                        report("RD04").help(r"characters are written `#\a`, `#\space` or `#\x41`")
                    }
                }
            }
            Error::UnknownSyntax(word) if word == "#lang" => {
                report("RD04").help("`#lang` must come before the first form of the file")
            }
            Error::UnknownSyntax(word) | Error::BadNumber(word)
                if word.chars().any(|c| c.is_alphabetic() && lookalike(c) != c) =>
            {
                let message =
                    format!("{error}: it has a Cyrillic letter that looks like a Latin one");
                Diagnostic::error("RD04", span, message).help("type it again in Latin letters")
            }
            Error::ControlCharacter(_) => report("RD04").help("delete it"),
            _ => report("RD04"),
        });
        Form::Invalid
    }

    /// Such text is full of them, so only the first is reported.
    pub(super) fn colour_code(&mut self, span: Span) {
        if !std::mem::replace(&mut self.has_colour_codes, true) {
            let error = Diagnostic::error("RD04", span, Error::ColourCode.to_string());
            self.diagnostics.push(error.help("copy the program again, as plain text"));
        }
    }

    /// Reports a string, name or comment that starts at `start` and takes the rest of the text.
    pub(super) fn unclosed_token(&mut self, error: &Error, start: usize) {
        let span = self.span(start, start + 1);
        let mut report = Diagnostic::error("RD03", span, error.to_string());
        if *error == Error::UnclosedString {
            // A missing quote turns every later string inside out, so the first odd one is blamed.
            if let Some(earlier) = self.long_string {
                report =
                    Diagnostic::error("RD03", earlier, "this string is not closed on its line")
                        .also(span, "which leaves this quote without a partner");
            }
            let from = self.file.map_or(start, |file| file.range(report.primary.span).start);
            let line = self.text[from..].lines().next().unwrap_or_default();
            if let Some(quote) = line.chars().find(|c| DOUBLE_QUOTES.contains(c)) {
                report.message += &format!(": the typographic quote `{quote}` does not end it");
            }
            report = report.help("end it with a plain `\"`");
        }
        self.diagnostics.push(report);
        self.ended_early = true;
        self.abandon(span);
    }

    /// Reports a word processor's quote in the name at `start..end`, and gives the plain one meant.
    /// The lexer is left behind a single quote, or behind the string that a double one starts.
    pub(super) fn typographic_quote(&mut self, start: usize, end: usize) -> Option<char> {
        const LONGEST_STRING: usize = 1000;
        if self.notation.wide_letters || self.text[start..].starts_with('|') {
            return None;
        }
        let is_quote = |&(at, c): &(usize, char)| {
            DOUBLE_QUOTES.contains(&c) || at == 0 && SINGLE_QUOTES.contains(&c)
        };
        let (at, quote) = self.text[start..end].char_indices().find(is_quote)?;
        let after = start + at + quote.len_utf8();
        let plain = if SINGLE_QUOTES.contains(&quote) { '\'' } else { '"' };
        let message =
            format!("`{quote}` is a typographic quote, where the plain `{plain}` is needed");
        self.diagnostics.push(
            Diagnostic::error("IN04", self.span(start + at, after), message)
                .with_note("word processors put these in as you type")
                .help(format!("replace it with `{plain}`")),
        );
        if plain == '"' {
            let line = self.text[after..].char_indices().take(LONGEST_STRING);
            let mut line = line.take_while(|&(_, c)| c != '\n');
            if let Some((at, closer)) = line.find(|&(_, c)| c == '"' || DOUBLE_QUOTES.contains(&c))
            {
                self.lexer.offset = after + at + closer.len_utf8();
            }
        } else {
            self.lexer.offset = after;
        }
        Some(plain)
    }
}
