//! The forms that stand for a sequence of other forms: `begin`, `include` and `cond-expand`.

use crate::core::Expr;
use crate::diagnostic::Diagnostic;
use crate::driver::Loaded;
use crate::expand::shape::{identifier, list};
use crate::expand::{Expander, Failed, Halt, Outcome, code};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use std::io;
use std::path::{Path, PathBuf};

const LANGUAGE_FEATURES: [&str; 7] =
    ["r7rs", "exact-closed", "exact-complex", "ieee-float", "full-unicode", "ratios", "microlisp"];

impl<'a> Expander<'a, '_> {
    pub(in crate::expand) fn spliced_forms(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
    ) -> Outcome<&'a [Syntax<'a>]> {
        let operands = self.operands(keyword, form)?;
        match keyword {
            Special::CondExpand => self.chosen_clause(operands),
            Special::Include | Special::IncludeCi if operands.is_empty() => {
                Err(self.malformed(keyword, form.span, "needs the name of a file"))
            }
            Special::Include | Special::IncludeCi => {
                let files = operands.iter().map(|&name| self.include(keyword, name));
                let forms = files.collect::<Outcome<Vec<_>>>()?.concat();
                Ok(self.arena.alloc_slice_copy(&forms))
            }
            _ => Ok(operands),
        }
    }

    fn include(&mut self, keyword: Special, name: Syntax<'a>) -> Outcome<&'a [Syntax<'a>]> {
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
    pub(in crate::expand) fn find_file<'p>(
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
                    return Err(self.give_up(Halt::OutOfMemory, span));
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
    pub(in crate::expand) fn read_file(
        &mut self,
        path: &Path,
        fold_case: bool,
        span: Span,
    ) -> Outcome<&'a [Syntax<'a>]> {
        let size = self.loader.fetch(path).map_or(0, |bytes| bytes.len());
        if !self.loader.has_read(path) {
            self.budget.add_source(size);
        }
        self.charge(size, span)?;
        let Loaded { forms, diagnostics } =
            self.loader.read(path, fold_case, span, self.arena, &mut self.world.names);
        let is_faulty = diagnostics.iter().any(Diagnostic::is_error);
        self.diagnostics.extend(diagnostics);
        if is_faulty { Err(Failed) } else { Ok(forms) }
    }

    fn chosen_clause(&mut self, clauses: &'a [Syntax<'a>]) -> Outcome<&'a [Syntax<'a>]> {
        for &clause in clauses {
            let Some([requirement, forms @ ..]) = list(clause) else {
                return Err(self.unexpected(
                    Special::CondExpand,
                    clause,
                    "a clause in parentheses",
                ));
            };
            if self.is_met(*requirement)? {
                return Ok(forms);
            }
        }
        Ok(&[])
    }

    fn is_met(&mut self, requirement: Syntax<'a>) -> Outcome<bool> {
        self.nested(requirement.span, |this| {
            if let Some(name) = identifier(requirement) {
                let name = this.spelling(name);
                return Ok(name == "else" || this.features().any(|feature| feature == name));
            }
            let operands = list(requirement).and_then(|items| items.get(1..)).unwrap_or_default();
            let keyword = this.keyword_of(requirement);
            let mut count_met = || {
                operands.iter().try_fold(0, |met, &each| Ok(met + usize::from(this.is_met(each)?)))
            };
            match (keyword.as_str(), operands) {
                ("and", _) => Ok(count_met()? == operands.len()),
                ("or", _) => Ok(count_met()? > 0),
                ("not", [_]) => Ok(count_met()? == 0),
                ("library", &[name]) => this.library_exists(name),
                _ => {
                    let wanted = "a feature, or one of `and`, `or`, `not` and `library`,";
                    Err(this.unexpected(Special::CondExpand, requirement, wanted))
                }
            }
        })
    }

    fn features(&self) -> impl Iterator<Item = String> {
        let srfis = self.world.system.default_srfis().map(|number| format!("srfi-{number}"));
        LANGUAGE_FEATURES.into_iter().map(String::from).chain(srfis)
    }

    pub(in crate::expand) fn feature_list(&mut self, span: Span) -> Outcome<Expr<'a>> {
        let features: Vec<_> = self.features().collect();
        let symbol =
            |name: &String| Syntax { form: Form::Symbol(self.world.names.intern(name)), span };
        let symbols = self.arena.alloc_slice_fill_iter(features.iter().map(symbol));
        self.literal(Syntax { form: Form::List(symbols), span })
    }
}

/// A note that lists the paths that were tried.
pub fn looked_for(candidates: &[PathBuf]) -> String {
    let paths: Vec<_> = candidates.iter().map(|path| format!("`{}`", path.display())).collect();
    format!("looked for {}", paths.join(", "))
}
