//! Finds the definitions of libraries, and keeps track of those that are being expanded.

use super::name::LibraryName;
use crate::diagnostic::Diagnostic;
use crate::expand::context::{Context, looked_for};
use crate::expand::shape::{identifier, list};
use crate::expand::{Failed, Outcome, code};
use crate::source::Span;
use crate::syntax::Syntax;
use crate::system::{Library, Special};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

/// The libraries that this expansion has met.
#[derive(Default)]
pub struct Libraries<'a> {
    /// Those whose definitions have been read, but not expanded, by name.
    announced: HashMap<String, Syntax<'a>>,
    /// Those that were expanded for an import that stands ahead of their definition.
    expanded_early: HashSet<String>,
    /// Those that are being expanded, outermost first, and the same as a set.
    open: Vec<String>,
    is_open: HashSet<String>,
    /// The later bundled libraries of which the user has no copy.
    not_on_disk: HashSet<String>,
}

pub enum Found<'a> {
    Bundled(&'static Library),
    /// Its definition, which stands among the forms that are being compiled.
    Announced(Syntax<'a>),
    InFile(Syntax<'a>),
}

/// Which kind of library `form` defines, and its name.
pub fn heading<'a>(cx: &Context<'a, '_>, form: Syntax<'a>) -> Option<(Special, LibraryName<'a>)> {
    let &[head, name, ..] = list(form)? else { return None };
    let spelling = cx.spelling(identifier(head)?);
    let mut keywords = [Special::DefineLibrary, Special::Library].into_iter();
    let keyword = keywords.find(|keyword| keyword.shown_name() == spelling)?;
    Some((keyword, LibraryName::parse(name, &cx.env.world.names)?))
}

impl<'a> Libraries<'a> {
    /// Notes the libraries that `forms` define, so that they can be imported in any order.
    pub fn announce(&mut self, cx: &Context<'a, '_>, forms: &[Syntax<'a>]) {
        for &form in forms {
            if let Some((_, name)) = heading(cx, form) {
                self.announced.entry(name.title).or_insert(form);
            }
        }
    }

    pub fn is_announced(&self, title: &str) -> bool {
        self.announced.contains_key(title)
    }

    pub fn has_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn is_open(&self, title: &str) -> bool {
        self.is_open.contains(title)
    }

    /// Notes that the definition of a library has been reached. False if an import reached it first.
    pub fn reach(&mut self, title: &str) -> bool {
        self.announced.remove(title);
        !self.expanded_early.remove(title)
    }

    pub fn open(&mut self, title: &str) {
        self.open.push(title.into());
        self.is_open.insert(title.into());
    }

    pub fn close(&mut self) {
        self.is_open.remove(&self.open.pop().unwrap_or_default());
    }

    /// For `cond-expand`.
    pub fn exists(&mut self, cx: &mut Context<'a, '_>, name: &LibraryName<'a>) -> bool {
        self.is_announced(&name.title)
            || cx.env.world.libraries().contains_key(&name.title)
            || name.bundled(&cx.env.world.system).is_some()
            || candidates(cx, name).iter().any(|path| may_define_library(cx, path))
    }

    /// A user's own file wins over a bundled library, unless the first release had that.
    pub fn find(
        &mut self,
        cx: &mut Context<'a, '_>,
        name: &LibraryName<'a>,
        span: Span,
    ) -> Outcome<Found<'a>> {
        let title = &name.title;
        if self.is_open(title) {
            return Err(self.cycle(cx, title, span));
        }
        if let Some(form) = self.announced.remove(title) {
            self.expanded_early.insert(title.clone());
            return Ok(Found::Announced(form));
        }
        let bundled = name.bundled(&cx.env.world.system);
        let is_settled = |library: &Library| {
            (library.is_original && library.title() == title) || self.not_on_disk.contains(title)
        };
        let mut others =
            if bundled.is_some_and(is_settled) { Vec::new() } else { candidates(cx, name) };
        let mut file = None;
        // A folder may have the file of one system beside that of another, for different names.
        while let Some(index) = others.iter().position(|path| may_define_library(cx, path)) {
            let forms = cx.read_file(&others[index], false, Span::NONE)?;
            self.announce(cx, forms);
            if let Some(form) = self.announced.remove(title) {
                return Ok(Found::InFile(form));
            }
            file = file.or(others.drain(..=index).next_back());
        }
        self.not_on_disk.extend(bundled.map(|_| title.clone()));
        bundled.map(Found::Bundled).ok_or_else(|| self.missing(cx, name, file, span))
    }

    fn cycle(&self, cx: &mut Context<'a, '_>, title: &str, span: Span) -> Failed {
        let chain = self.open.iter().skip_while(|open| *open != title);
        let chain: String = chain.map(|open| format!("{open} imports ")).collect();
        let message = format!("a cycle of imports: {chain}{title}");
        let help = "move what these libraries share into one that imports none of them";
        cx.report(Diagnostic::error(code::CYCLE, span, message).help(help))
    }

    fn missing(
        &self,
        cx: &mut Context<'a, '_>,
        name: &LibraryName<'a>,
        file: Option<PathBuf>,
        span: Span,
    ) -> Failed {
        let title = &name.title;
        if let Some(path) = file {
            let message = format!("`{}` does not define the library {title}", path.display());
            return cx.fail(code::NO_LIBRARY, span, message);
        }
        // A file that is there, and cannot be read, is the likelier cause.
        if let Err(failed) = cx.find_file(&candidates(cx, name), span) {
            return failed;
        }
        let tried = looked_for(&cx.loader.library_candidates(&name.paths()[0]));
        let world = &cx.env.world;
        let users = world.libraries().keys().chain(self.announced.keys()).map(String::as_str);
        let bundled = world.system.libraries().into_iter().map(|each| each.title() as &str);
        let mut error =
            Diagnostic::error(code::NO_LIBRARY, span, format!("cannot find the library {title}"))
                .with_note(format!("{tried}, and for `.sls`, `.ss` and `.scm` files there"))
                .suggest(title, users.chain(bundled));
        if error.help.is_empty() {
            error = error.help("`-I DIR` adds a directory to the search");
        }
        cx.report(error)
    }
}

fn candidates(cx: &Context<'_, '_>, name: &LibraryName<'_>) -> Vec<PathBuf> {
    name.paths().iter().flat_map(|path| cx.loader.library_candidates(path)).collect()
}

/// A `.scm` or `.ss` file of the right name is as likely to be a program or the body of a library, so
/// it counts only if it seems to hold a definition.
fn may_define_library(cx: &mut Context<'_, '_>, path: &Path) -> bool {
    cx.loader.peek(path, |bytes| {
        let has = |text: &[u8]| bytes.windows(text.len()).any(|window| window == text);
        path.extension().is_some_and(|own| own == "sld" || own == "sls")
            || has(b"(define-library")
            || has(b"(library")
    })
}
