//! One source file, with the index that turns byte offsets into lines and columns.

use std::ops::Range;

use super::Span;

/// Characters are counted ahead in blocks of this many bytes, so a long line costs no more.
const BLOCK: usize = 64;

#[derive(Debug)]
pub struct File {
    path: String,
    text: String,
    checksum: u32,
    /// The span offset of the first byte, or 0 if the file has no spans.
    pub(super) base: u32,
    line_starts: Vec<u32>,
    /// The number of characters before each block. Empty for an ASCII file.
    characters_before: Vec<u32>,
}

impl File {
    pub(super) fn new(path: &str, text: String, checksum: u32, base: u32) -> File {
        let later_lines = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = [0].into_iter().chain(later_lines).collect();
        let mut characters_before = Vec::new();
        if !text.is_ascii() {
            let mut total = 0;
            characters_before.push(total);
            for block in text.as_bytes().chunks(BLOCK) {
                total += count_characters(block);
                characters_before.push(total);
            }
        }
        File { path: path.into(), text, checksum, base, line_starts, characters_before }
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The CRC-32 of the bytes as they were before decoding.
    pub fn checksum(&self) -> u32 {
        self.checksum
    }

    /// The span of these bytes of the text.
    pub fn span(&self, range: Range<usize>) -> Span {
        match self.base {
            0 => Span::NONE,
            base => Span { start: base + range.start as u32, end: base + range.end as u32 },
        }
    }

    /// The bytes of the text that `span` covers.
    pub fn range(&self, span: Span) -> Range<usize> {
        let offset = |at: u32| self.text.floor_char_boundary(at.saturating_sub(self.base) as usize);
        offset(span.start)..offset(span.end.max(span.start))
    }

    /// Both count from 1, and the column counts characters.
    pub fn line_and_column(&self, offset: usize) -> (u32, u32) {
        let line = self.line_starts.partition_point(|&start| start as usize <= offset);
        (line as u32, self.width(self.line_starts[line - 1] as usize..offset) + 1)
    }

    /// The bytes of a line that exists, without its line end.
    pub(crate) fn line_range(&self, line: u32) -> Range<usize> {
        let next = self.line_starts.get(line as usize);
        let end = next.map_or(self.text.len(), |&start| start as usize - 1);
        self.line_starts[line as usize - 1] as usize..end
    }

    /// The number of characters in these bytes.
    pub(super) fn width(&self, range: Range<usize>) -> u32 {
        let characters_before = |offset: usize| match self.characters_before.get(offset / BLOCK) {
            Some(before) => {
                before + count_characters(&self.text.as_bytes()[offset - offset % BLOCK..offset])
            }
            None => offset as u32,
        };
        characters_before(range.end) - characters_before(range.start)
    }
}

fn count_characters(bytes: &[u8]) -> u32 {
    let is_continuation = |byte: u8| byte & 0xc0 == 0x80;
    bytes.iter().filter(|&&byte| !is_continuation(byte)).count() as u32
}
