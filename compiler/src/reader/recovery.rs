//! Brackets that do not balance: finding the likely culprit, and saving the rest of the file.
//!
//! Indentation is consulted only after the brackets have failed, so it never rejects a program.

use microlisp_datum::lexer::{Bracket, Kind, Lexer, is_space};

use super::parser::Parser;
use crate::diagnostic::Diagnostic;
use crate::source::{File, Span};
use crate::syntax::{Form, Syntax};

const TAB_WIDTH: usize = 8;

impl<'a> Parser<'a, '_> {
    pub(super) fn wrong_closer(&mut self, opener: Span, bracket: Bracket, closer: Span) {
        let (found, wanted) = if bracket == Bracket::Round { (')', ']') } else { (']', ')') };
        let error =
            Diagnostic::error("RD02", closer, format!("expected `{wanted}`, not `{found}`"));
        self.diagnostics.push(error.also(opener, "to close this"));
    }

    /// The indented forms before a stray closer were meant to be inside the form above them.
    pub(super) fn stray_closer(&mut self, bracket: Bracket, closer: Span) {
        let found = if bracket == Bracket::Round { ')' } else { ']' };
        let mut error = Diagnostic::error("RD02", closer, format!("this `{found}` closes nothing"));
        let unsettled = &self.items[self.settled..];
        let owner = unsettled.iter().rposition(|item| self.starts_line(item.span));
        match owner.map(|index| (self.settled + index, unsettled[index])) {
            Some((index, Syntax { form: Form::List(parts), span }))
                if index + 1 < self.items.len() =>
            {
                error = error
                    .also(Span { start: span.end - 1, ..span }, "the form already ends here")
                    .help("remove a bracket at or before the place where the form ends");
                self.items.truncate(index);
                self.items.push(self.salvage(parts, span));
            }
            _ => error = error.help("remove it, or add the opening bracket that it belongs to"),
        }
        self.settled = self.items.len();
        self.diagnostics.push(error);
    }

    /// With a bracket missing, the definitions that follow were read as parts of the open list.
    /// This makes them top-level forms again, and reports each stretch that stays open.
    pub(super) fn end_of_text(&mut self) {
        self.ended_early = !self.frames.is_empty();
        self.drop_prefixes();
        let mut frames = std::mem::take(&mut self.frames);
        frames.retain(|frame| frame.shape.bracket().is_some());
        let Some(outermost) = frames.first() else { return };
        let parts = self.items.split_off(outermost.first);
        let ends = frames.iter().skip(1).map(|frame| frame.first - outermost.first);
        let mut broken: Option<Span> = None;
        for (frame, end) in frames.iter().zip(ends.chain([parts.len()])) {
            let parts = &parts[frame.first - outermost.first..end];
            if self.starts_line(frame.opener) && self.is_definition(parts) {
                self.report_unclosed(broken.take(), frame.opener);
            }
            let resumes = |part: &Syntax<'a>| match part.form {
                Form::List(inner) => self.starts_line(part.span) && self.is_definition(inner),
                _ => false,
            };
            let (inside, after) =
                parts.split_at(parts.iter().position(resumes).unwrap_or(parts.len()));
            if broken.is_none() {
                broken = Some(frame.opener);
                self.items.push(self.salvage(inside, frame.opener));
            }
            if let Some(next) = after.first() {
                self.report_unclosed(broken.take(), next.span);
                self.items.extend(after);
            }
        }
        self.report_unclosed(broken, self.span(self.text.len(), self.text.len()));
    }

    /// Gives up on the rest of the text. A final `Invalid` tells later passes that some is missing.
    pub(super) fn abandon(&mut self, span: Span) {
        if let Some(outermost) = self.frames.first() {
            self.items.truncate(outermost.first);
        }
        self.frames.clear();
        self.items.push(Syntax { form: Form::Invalid, span });
    }

    /// Keeps the heading of a broken definition, so that uses of its name are not errors too.
    fn salvage(&self, parts: &[Syntax<'a>], span: Span) -> Syntax<'a> {
        let invalid = Syntax { form: Form::Invalid, span };
        let [keyword, heading, ..] = *parts else { return invalid };
        let is_flat = match heading.form {
            Form::List(names) => names.iter().all(|name| matches!(name.form, Form::Symbol(_))),
            _ => true,
        };
        if self.spelling(keyword) != Some("define") || !is_flat {
            return invalid;
        }
        Syntax { form: Form::List(self.arena.alloc([keyword, heading, invalid])), span }
    }

    fn spelling(&self, syntax: Syntax<'a>) -> Option<&str> {
        let Form::Symbol(name) = syntax.form else { return None };
        Some(self.names.spelling(name))
    }

    fn is_definition(&self, parts: &[Syntax<'a>]) -> bool {
        let keyword = parts.first().and_then(|&head| self.spelling(head));
        keyword.is_some_and(|keyword| keyword.starts_with("define"))
    }

    fn starts_line(&self, span: Span) -> bool {
        self.file.is_some_and(|file| file.line_and_column(file.range(span).start).1 == 1)
    }

    /// Reports the form that starts at `opener`, if there is one, and is still open at `next`.
    fn report_unclosed(&mut self, opener: Option<Span>, next: Span) {
        let Some(opener) = opener else { return };
        let suspect = self.file.and_then(|file| self.suspect(file, opener, next));
        let culprit = suspect.map_or(opener, |(culprit, _)| culprit);
        let written = self.file.map_or("(", |file| &self.text[file.range(culprit)]);
        let closer = if written == "[" { ']' } else { ')' };
        let error = Diagnostic::error("RD01", culprit, format!("this `{written}` is never closed"));
        self.diagnostics.push(match suspect {
            Some((_, outdented)) => error
                .label("opened here")
                .also(outdented, "by its indentation, this is outside it")
                .help(format!("a `{closer}` is probably missing before that line")),
            None => error.help(format!("add `{closer}` where the form ends")),
        });
    }

    /// The first open bracket with a later line that is not indented past it, and that line's
    /// first token. A body that hangs left of its `(lambda` is common, so that is the last resort.
    fn suspect(&self, file: &File, opener: Span, next: Span) -> Option<(Span, Span)> {
        struct Open {
            span: Span,
            column: usize,
            line_indent: usize,
            may_hang: bool,
        }
        let (start, limit) = (file.range(opener).start, file.range(next).start);
        let mut lexer = Lexer::new(self.text);
        lexer.offset = start;
        let mut scanned = file.line_range(file.line_and_column(start).0).start;
        let (mut column, mut indent, mut is_first) = (0_usize, 0, true);
        let (mut open, mut hanging) = (Vec::<Open>::new(), None);
        loop {
            let innermost = open.last().map(|open| &self.text[file.range(open.span)]);
            lexer.semicolon_is_space = self.notation.semicolon_lists && innermost == Some("[");
            let token = lexer.next_token();
            if token.start > limit || token.kind == Kind::End {
                return hanging;
            }
            for character in self.text[scanned..token.start].chars() {
                is_first = character == '\n' || is_first && is_space(character);
                column = match character {
                    '\n' => 0,
                    '\t' => (column + 1).next_multiple_of(TAB_WIDTH),
                    _ => column + 1,
                };
            }
            scanned = token.start;
            let span = file.span(token.start..token.end);
            if is_first {
                indent = column;
            }
            if let Some(list) = open.last()
                && is_first
                && column <= list.column
                && !matches!(token.kind, Kind::Close(_))
            {
                if !list.may_hang || column <= list.line_indent {
                    return Some((list.span, span));
                }
                hanging.get_or_insert((list.span, span));
            }
            match token.kind {
                Kind::Open(_) | Kind::OpenVector | Kind::OpenBytevector => {
                    let may_hang = ["lambda", "let", "cond", "begin", "if", "case", "do"]
                        .iter()
                        .any(|keyword| self.text[token.end..].starts_with(keyword));
                    open.push(Open { span, column, line_indent: indent, may_hang });
                }
                Kind::Close(_) => drop(open.pop()),
                _ => {}
            }
        }
    }
}
