//! Reads the files of `include` and of libraries, within the budget.

use super::{Context, Halt};
use crate::diagnostic::Diagnostic;
use crate::expand::{Failed, Outcome, code};
use crate::loader::Loaded;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use std::io;
use std::path::{Path, PathBuf};

impl<'a> Context<'a, '_> {
    /// The forms of the file that `name` names.
    pub fn include(&mut self, keyword: Special, name: Syntax<'a>) -> Outcome<&'a [Syntax<'a>]> {
        let Form::String(path) = name.form else {
            return Err(self.unexpected(keyword, name, "the name of a file, as a string,"));
        };
        let candidates = self.loader.include_candidates(Path::new(path), name.span);
        let Some(found) = self.find_file(&candidates, name.span)? else {
            let message = format!("cannot find the file `{path}`");
            let error = Diagnostic::error(code::UNREADABLE, name.span, message);
            return Err(self.report(error.with_note(looked_for(&candidates))));
        };
        if self.loader.is_including(found, name.span) {
            return Err(self.fail(code::CYCLE, name.span, format!("`{path}` includes itself")));
        }
        self.read_file(found, keyword == Special::IncludeCi, name.span)
    }

    /// The first of the `candidates` that exists.
    pub fn find_file<'p>(
        &mut self,
        candidates: &'p [PathBuf],
        span: Span,
    ) -> Outcome<Option<&'p Path>> {
        for path in candidates {
            match self.loader.fetch(path) {
                Ok(_) => return Ok(Some(path)),
                Err(e)
                    if matches!(
                        e.kind(),
                        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory
                    ) => {}
                Err(cause) if cause.kind() == io::ErrorKind::OutOfMemory => {
                    return Err(self.budget.give_up(Halt::OutOfMemory, span));
                }
                Err(cause) => {
                    let message = format!("cannot read `{}`: {cause}", path.display());
                    return Err(self.fail(code::UNREADABLE, span, message));
                }
            }
        }
        Ok(None)
    }

    /// The forms of a file that [`Self::find_file`] found for the form at `span`.
    pub fn read_file(
        &mut self,
        path: &Path,
        fold_case: bool,
        span: Span,
    ) -> Outcome<&'a [Syntax<'a>]> {
        let size = self.loader.fetch(path).map_or(0, |bytes| bytes.len());
        if !self.loader.has_read(path) {
            self.budget.add_source(size);
        }
        self.budget.charge(size, span)?;
        let Loaded { forms, diagnostics } =
            self.loader.read(path, fold_case, span, self.arena, &mut self.env.world.names);
        let is_faulty = diagnostics.iter().any(Diagnostic::is_error);
        self.diagnostics.extend(diagnostics);
        if is_faulty { Err(Failed) } else { Ok(forms) }
    }
}

/// A note that lists the paths that were tried.
pub fn looked_for(candidates: &[PathBuf]) -> String {
    let paths: Vec<_> = candidates.iter().map(|path| format!("`{}`", path.display())).collect();
    format!("looked for {}", paths.join(", "))
}
