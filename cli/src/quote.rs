//! Finds the source that an image's positions refer to, if it is at hand and unchanged.

use std::path::{Path, PathBuf};

use microlisp_bytecode::{Position, SourceFile};
use microlisp_compiler::{Encoding, FileSystem, SourceMap, Span};

use crate::files::Disk;

#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// What was compiled by this process, and may be on no disk.
    pub compiled: SourceMap,
    /// The bytecode file, whose source may have moved along with it.
    pub program: PathBuf,
    pub encoding: Option<Encoding>,
}

impl Sources {
    pub fn text(&self, wanted: &SourceFile) -> Option<String> {
        let text_in = |sources: &SourceMap| {
            let file = sources.files().find(|file| file.checksum() == wanted.checksum)?;
            Some(file.text().to_owned())
        };
        let read = |path: PathBuf| {
            // The path comes from the image, so it could name a pipe or a device.
            let bytes = path.is_file().then(|| Disk.read(&path))?.ok()?;
            let mut sources = SourceMap::default();
            sources.add_bytes(&wanted.path, &bytes, self.encoding, &mut Vec::new());
            text_in(&sources)
        };
        let path = Path::new(&wanted.path);
        text_in(&self.compiled)
            .or_else(|| read(path.into()))
            .or_else(|| read(self.program.with_file_name(path)))
            .or_else(|| read(self.program.with_file_name(path.file_name()?)))
    }

    /// A position as a span in a map of its own, for a diagnostic to show.
    pub fn span(&self, file: &SourceFile, at: Position) -> Option<(SourceMap, Span)> {
        let mut sources = SourceMap::default();
        let file = sources.add_text(&file.path, &self.text(file)?);
        let mut lines = file.text().split('\n');
        let earlier = lines.by_ref().take(at.line.checked_sub(1)? as usize);
        let line_start: usize = earlier.map(|line| line.len() + 1).sum();
        let line = lines.next()?;
        let offset = |column: u32| {
            let index = column.saturating_sub(1) as usize;
            line_start + line.char_indices().nth(index).map_or(line.len(), |(offset, _)| offset)
        };
        let span = file.span(offset(at.column)..offset(at.column.saturating_add(at.width)));
        Some((sources, span))
    }
}
