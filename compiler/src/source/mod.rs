//! Source files, and places in them.
//!
//! A file's text is always clean UTF-8 with `\n` line ends, whatever its bytes were.

mod code_page;
mod encoding;
mod file;

use std::sync::Arc;

pub use encoding::{Decoded, Encoding, Undecodable, decode};
pub use file::File;
use microlisp_bytecode::{Position, SourceFile};

use crate::diagnostic::Diagnostic;
pub use crate::span::Span;

/// The files that a compilation or a session has read.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    files: Vec<Arc<File>>,
}

impl SourceMap {
    /// Decodes a file and adds it. If that fails, the file is empty and an error says why.
    pub fn add_bytes(
        &mut self,
        path: &str,
        bytes: &[u8],
        encoding: Option<Encoding>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Arc<File> {
        let checksum = crc32fast::hash(bytes);
        let (text, guess) = match decode(bytes, encoding) {
            Ok(Decoded { text, guess }) if self.has_room_for(&text) => (text, guess),
            failure => {
                let file = self.add(path, String::new(), checksum);
                let cause = failure.err().unwrap_or(Undecodable::TooLarge);
                diagnostics.push(cause.diagnostic(file.span(0..0)));
                return file;
            }
        };
        let file = self.add(path, text, checksum);
        diagnostics.extend(guess.map(|guess| guess.note(&file)));
        file
    }

    /// Adds text that is already decoded, such as an entry of the REPL.
    pub fn add_text(&mut self, path: &str, text: &str) -> Arc<File> {
        self.add(path, encoding::tidy(text.into()), crc32fast::hash(text.as_bytes()))
    }

    fn add(&mut self, path: &str, text: String, checksum: u32) -> Arc<File> {
        // Past four gigabytes there are no offsets left, so the text is read without places.
        let base = if self.has_room_for(&text) { self.next_base() } else { 0 };
        let file = Arc::new(File::new(path, text, checksum, base));
        if base != 0 {
            self.files.push(file.clone());
        }
        file
    }

    /// Offset 0 belongs to `Span::NONE`, and one offset past each file to that file's end.
    fn next_base(&self) -> u32 {
        self.files.last().map_or(1, |file| file.base + file.text().len() as u32 + 1)
    }

    fn has_room_for(&self, text: &str) -> bool {
        text.len() < (u32::MAX - self.next_base()) as usize
    }

    fn index_of(&self, span: Span) -> Option<usize> {
        let index = self.files.partition_point(|file| file.base <= span.start).checked_sub(1)?;
        (span.start < self.next_base()).then_some(index)
    }

    /// The file in which `span` starts; `None` for `Span::NONE`.
    pub fn file(&self, span: Span) -> Option<&File> {
        Some(&self.files[self.index_of(span)?])
    }

    /// Where `span` starts, in logarithmic time. Its `file` is an index into [`Self::files`].
    pub fn position(&self, span: Span) -> Option<Position> {
        let index = self.index_of(span)?;
        let file = &self.files[index];
        let range = file.range(span);
        let (line, column) = file.line_and_column(range.start);
        let end = range.end.min(file.line_range(line).end);
        Some(Position { file: index as u32, line, column, width: file.width(range.start..end) })
    }

    /// The inverse of [`Self::position`], if the map has that very file.
    pub(crate) fn span_of(&self, wanted: &SourceFile, at: Position) -> Option<Span> {
        let is_wanted =
            |file: &&File| file.checksum() == wanted.checksum && file.path() == wanted.path;
        let file = self.files().find(is_wanted)?;
        let line = file.line_range(at.line);
        let offset = |column: u32| {
            let index = file.text()[line.clone()].char_indices().nth(column as usize - 1);
            index.map_or(line.end, |(offset, _)| line.start + offset)
        };
        Some(file.span(offset(at.column)..offset(at.column + at.width)))
    }

    /// The line and column just past the end of `span`.
    pub fn end(&self, span: Span) -> Option<(u32, u32)> {
        self.file(span).map(|file| file.line_and_column(file.range(span).end))
    }

    /// Every file, in the order in which they were added.
    pub fn files(&self) -> impl ExactSizeIterator<Item = &File> {
        self.files.iter().map(|file| &**file)
    }
}
