//! `define-library`, and the search for libraries.
//!
//! A library's body joins the program when the library is defined or first imported, whichever
//! comes first, so it runs once, after the libraries that it imports.

mod imports;

use super::context::looked_for;
use super::environment::{Binding, Exports, Library};
use super::shape::list;
use super::top_level::Sequence;
use super::{Expander, Failed, Outcome, code};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

const KEYWORD: Special = Special::DefineLibrary;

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
}

struct LibraryName {
    /// As it is written: `(scheme base)`.
    title: String,
    /// Where it is sought, below a library directory: `scheme/base.sld`.
    path: PathBuf,
}

/// The declarations of a library, with `cond-expand` and the includes resolved.
#[derive(Default)]
struct Declarations<'a> {
    imports: Vec<Syntax<'a>>,
    exports: Vec<Syntax<'a>>,
    body: Vec<&'a Syntax<'a>>,
}

impl<'a> Expander<'a, '_> {
    /// Notes the libraries that `forms` define, so that they can be imported in any order.
    pub(super) fn announce_libraries(&mut self, forms: &[Syntax<'a>]) {
        for &form in forms {
            if let Some(&[head, name, ..]) = list(form)
                && self.word(head) == Some(KEYWORD.name())
                && let Some(name) = self.parse_library_name(name)
            {
                self.libraries.announced.entry(name.title).or_insert(form);
            }
        }
    }

    fn word(&self, syntax: Syntax<'a>) -> Option<&str> {
        if let Form::Symbol(name) = syntax.form { Some(self.cx.spelling(name)) } else { None }
    }

    fn parse_library_name(&self, syntax: Syntax<'a>) -> Option<LibraryName> {
        let part = |&part: &Syntax<'a>| match part.form {
            Form::Integer(number @ 0..) => Some(number.to_string()),
            _ => self.word(part).map(String::from),
        };
        let parts = list(syntax).filter(|parts| !parts.is_empty())?;
        let parts = parts.iter().map(part).collect::<Option<Vec<_>>>()?;
        let path = format!("{}.sld", parts.join("/"));
        Some(LibraryName { title: format!("({})", parts.join(" ")), path: path.into() })
    }

    fn library_name(&mut self, keyword: Special, syntax: Syntax<'a>) -> Outcome<LibraryName> {
        let wanted = "the name of a library such as `(scheme base)`";
        self.parse_library_name(syntax).ok_or_else(|| self.cx.unexpected(keyword, syntax, wanted))
    }

    /// For `cond-expand`.
    pub(super) fn library_exists(&mut self, name: Syntax<'a>) -> Outcome<bool> {
        let LibraryName { title, path } = self.library_name(Special::CondExpand, name)?;
        Ok(self.libraries.announced.contains_key(&title)
            || self.cx.env.world.libraries().contains_key(&title)
            || self.cx.env.world.system.library(&title).is_some()
            || self
                .cx
                .loader
                .library_candidates(&path)
                .iter()
                .any(|p| self.cx.loader.fetch(p).is_ok()))
    }

    pub(super) fn library_exports(&mut self, syntax: Syntax<'a>) -> Outcome<Exports> {
        let name = self.library_name(Special::Import, syntax)?;
        if self.libraries.is_open.contains(&name.title) {
            return Err(self.cycle(&name.title, syntax.span));
        }
        if !self.libraries.announced.contains_key(&name.title) {
            if let Some(library) = self.cx.env.world.libraries().get(&name.title)
                && self.has_run(library)
            {
                return Ok(library.exports.clone());
            }
            if let Some(library) = self.cx.env.world.system.library(&name.title) {
                let exports = self.cx.env.world.system.exports(library);
                let names = &mut self.cx.env.world.names;
                names.reserve(exports.len());
                let intern = |(name, id)| (names.intern(name), Binding::System(id));
                return Ok(exports.into_iter().map(intern).collect());
            }
        }
        let (form, from_file) = match self.libraries.announced.remove(&name.title) {
            Some(form) => (form, false),
            None => (self.find_library(&name, syntax.span)?, true),
        };
        self.libraries.expanded_early.extend((!from_file).then(|| name.title.clone()));
        let library = self.expand_library(name.title, form, from_file)?;
        Ok(library.exports.clone())
    }

    /// False if an earlier request loaded the library, and then failed while running its body.
    fn has_run(&self, library: &Library) -> bool {
        library.request == self.cx.env.world.request
            || library.completion_flag.as_ref().is_none_or(|flag| self.job.has_defined(flag))
    }

    fn cycle(&mut self, title: &str, span: Span) -> Failed {
        let chain = self.libraries.open.iter().skip_while(|open| *open != title);
        let chain: String = chain.map(|open| format!("{open} imports ")).collect();
        let message = format!("a cycle of imports: {chain}{title}");
        let help = "move what these libraries share into one that imports none of them";
        self.cx.report(Diagnostic::error(code::CYCLE, span, message).help(help))
    }

    /// The `define-library` form for `name`, from its file.
    fn find_library(&mut self, name: &LibraryName, span: Span) -> Outcome<Syntax<'a>> {
        let (title, candidates) = (&name.title, self.cx.loader.library_candidates(&name.path));
        let Some(path) = self.cx.find_file(&candidates, span)? else {
            let users = self.cx.env.world.libraries().keys().chain(self.libraries.announced.keys());
            let known = users.map(String::as_str).chain(
                self.cx.env.world.system.libraries().into_iter().map(|each| each.title() as &str),
            );
            let message = format!("cannot find the library {title}");
            let mut error = Diagnostic::error(code::NO_LIBRARY, span, message)
                .with_note(looked_for(&candidates))
                .suggest(title, known);
            if error.help.is_empty() {
                error = error.help("`-I DIR` adds a directory to the search");
            }
            return Err(self.cx.report(error));
        };
        let forms = self.cx.read_file(path, false, Span::NONE)?;
        self.announce_libraries(forms);
        self.libraries.announced.remove(title).ok_or_else(|| {
            let message = format!("`{}` does not define the library {title}", path.display());
            self.cx.fail(code::NO_LIBRARY, span, message)
        })
    }

    /// A `define-library` among the forms of a program.
    pub(super) fn define_library(&mut self, form: Syntax<'a>) {
        let name = self.cx.first_and_rest(KEYWORD, form, "a name");
        let Ok(name) = name.and_then(|(name, _)| self.library_name(KEYWORD, name)) else { return };
        self.libraries.announced.remove(&name.title);
        if self.libraries.is_open.contains(&name.title) {
            self.cx.misplaced(form, Some(KEYWORD));
        } else if !self.libraries.expanded_early.remove(&name.title) {
            // A failure has been reported, and the rest of the program can still be checked.
            _ = self.expand_library(name.title, form, false);
        }
    }

    fn expand_library(
        &mut self,
        title: String,
        form: Syntax<'a>,
        from_file: bool,
    ) -> Outcome<Arc<Library>> {
        let (_, forms) = self.cx.first_and_rest(KEYWORD, form, "a name")?;
        let module = self.cx.env.world.add_module(&title);
        self.libraries.open.push(title.clone());
        self.libraries.is_open.insert(title.clone());
        let exports = self
            .nested(form.span, |this| Ok(this.in_module(module, |this| this.library_body(forms))));
        self.libraries.open.pop();
        self.libraries.is_open.remove(&title);

        let completion_flag = (from_file && self.job.is_defined.is_some()).then(|| {
            let link = format!("{title}#{}", module.0);
            let (flag, done) = (
                self.program.global(&title, Some(&link), true),
                self.program.boolean(true, Span::NONE),
            );
            self.program.body.push(self.program.define_global(flag, done, Span::NONE));
            link
        });
        let library = Arc::new(Library {
            exports: exports?,
            completion_flag,
            request: self.cx.env.world.request,
        });
        self.cx.env.world.add_library(&title, library.clone());
        Ok(library)
    }

    fn library_body(&mut self, forms: &'a [Syntax<'a>]) -> Exports {
        let mut declarations = Declarations::default();
        self.gather(forms, &mut declarations);
        for import in declarations.imports {
            self.import(import);
        }
        let mut sequence = Sequence::default();
        for form in declarations.body {
            self.top_level_form(form, &mut sequence, false);
        }
        self.finish_top_level(sequence);
        let mut exports = Exports::default();
        for export in declarations.exports {
            // A failure has been reported, and the other exports can still be used.
            _ = self.export(export, &mut exports);
        }
        exports
    }

    fn gather(&mut self, forms: &'a [Syntax<'a>], declarations: &mut Declarations<'a>) {
        for &form in forms {
            if self.nested(form.span, |this| this.declaration(form, declarations)).is_err() {
                self.globals.unbound.excuse(self.cx.env.module);
            }
        }
    }

    fn declaration(
        &mut self,
        form: Syntax<'a>,
        declarations: &mut Declarations<'a>,
    ) -> Outcome<()> {
        let keyword = list(form).map(|_| self.cx.keyword_of(form)).unwrap_or_default();
        match keyword.as_str() {
            "import" => declarations.imports.push(form),
            "export" => declarations.exports.extend(self.cx.operands(KEYWORD, form)?),
            "begin" => declarations.body.extend(self.spliced_forms(Special::Begin, form)?),
            "include" => declarations.body.extend(self.spliced_forms(Special::Include, form)?),
            "include-ci" => declarations.body.extend(self.spliced_forms(Special::IncludeCi, form)?),
            "include-library-declarations" => {
                let forms = self.spliced_forms(Special::Include, form)?;
                self.gather(forms, declarations);
            }
            "cond-expand" => {
                let forms = self.spliced_forms(Special::CondExpand, form)?;
                self.gather(forms, declarations);
            }
            _ => {
                let wanted = "`export`, `import`, `begin`, `include` or `cond-expand`";
                return Err(self.cx.unexpected(KEYWORD, form, wanted));
            }
        }
        Ok(())
    }

    fn export(&mut self, export: Syntax<'a>, exports: &mut Exports) -> Outcome<()> {
        let (inner, outer) = match export.form {
            Form::List(&[head, inner, outer]) if self.word(head) == Some("rename") => {
                (inner, outer)
            }
            Form::Symbol(_) => (export, export),
            _ => {
                return Err(self.cx.unexpected(
                    KEYWORD,
                    export,
                    "a name or `(rename inner outer)`",
                ));
            }
        };
        let (name, outer_name) =
            (self.cx.expect_name(KEYWORD, inner)?, self.cx.plain_name(KEYWORD, outer)?);
        let binding = self.cx.env.resolve(name).binding.unwrap_or_else(|| {
            if !self.globals.unbound.is_excused(self.cx.env.module) {
                let name = self.cx.spelling(name);
                let message = format!("`{name}` is exported, but neither defined nor imported");
                let error = Diagnostic::error(code::NOT_DEFINED, inner.span, message);
                self.cx.report(
                    error.suggest(name, self.cx.env.world.visible_names(self.cx.env.module)),
                );
            }
            Binding::TopLevel(self.cx.env.world.define_variable(self.cx.env.module, name))
        });
        if exports.insert(outer_name, binding.clone()).is_some_and(|other| other != binding) {
            let message =
                format!("`{}` is exported twice, with different meanings", self.cx.describe(outer));
            return Err(self.cx.fail(code::CONFLICT, outer.span, message));
        }
        Ok(())
    }
}
