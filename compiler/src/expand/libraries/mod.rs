//! `define-library`, and `library` of R6RS.
//!
//! A library's body joins the program when the library is defined or first imported, whichever
//! comes first, so it runs once, after the libraries that it imports.

mod imports;
mod name;
mod search;

pub use imports::in_order;
pub use search::{Libraries, heading};

use super::environment::{Binding, Exports, Library};
use super::shape::{identifier, list};
use super::top_level::Sequence;
use super::{Expander, Outcome, code};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::{self, Special};
use name::LibraryName;
use search::Found;
use std::sync::Arc;

/// The declarations of a library, with `cond-expand` and the includes resolved.
#[derive(Default)]
struct Declarations<'a> {
    imports: Vec<Syntax<'a>>,
    exports: Vec<Syntax<'a>>,
    body: Vec<&'a Syntax<'a>>,
}

impl<'a> Expander<'a, '_> {
    fn library_name(&mut self, keyword: Special, syntax: Syntax<'a>) -> Outcome<LibraryName<'a>> {
        let wanted = "the name of a library such as `(scheme base)`";
        let name = LibraryName::parse(syntax, &self.cx.env.world.names);
        name.ok_or_else(|| self.cx.unexpected(keyword, syntax, wanted))
    }

    /// For `cond-expand`.
    pub(super) fn library_exists(&mut self, name: Syntax<'a>) -> Outcome<bool> {
        let name = self.library_name(Special::CondExpand, name)?;
        Ok(self.libraries.exists(&mut self.cx, &name))
    }

    fn library_exports(&mut self, syntax: Syntax<'a>) -> Outcome<Exports> {
        let name = self.library_name(Special::Import, syntax)?;
        let (exports, version) = match self.known_library(&name.title) {
            Some(library) => (library.exports.clone(), library.version.clone()),
            None => match self.libraries.find(&mut self.cx, &name, syntax.span)? {
                Found::Bundled(library) => self.bundled_library(library),
                Found::Announced(form) => self.expand_library(form, false)?,
                Found::InFile(form) => self.expand_library(form, true)?,
            },
        };
        match name.accepts(&version, &self.cx.env.world.names) {
            Some(true) => Ok(exports),
            Some(false) => {
                let version = Vec::from_iter(version.iter().map(i64::to_string)).join(" ");
                let message = format!("the library {} has the version ({version})", name.title);
                Err(self.cx.fail(code::NO_LIBRARY, syntax.span, message))
            }
            None => Err(self.cx.unexpected(Special::Import, syntax, "a version such as `(1 0)`")),
        }
    }

    /// A library that has been expanded, unless an earlier request then failed to run its body.
    fn known_library(&self, title: &str) -> Option<&Arc<Library>> {
        let world = &self.cx.env.world;
        let is_replaced = self.libraries.is_announced(title) || self.libraries.is_open(title);
        world.libraries().get(title).filter(|library| {
            let has_run = || library.completion_flag.iter().all(|flag| self.job.has_defined(flag));
            !is_replaced && (library.request == world.request || has_run())
        })
    }

    /// Its exports and its version.
    fn bundled_library(&mut self, library: &system::Library) -> (Exports, Vec<i64>) {
        let world = &mut *self.cx.env.world;
        let exports = world.system.exports(library);
        world.names.reserve(exports.len());
        let intern = |(name, id)| (world.names.intern(name), Binding::System(id));
        let version = library.title().starts_with("(rnrs").then_some(6);
        (exports.into_iter().map(intern).collect(), version.into_iter().collect())
    }

    /// The definition of a library among the forms of a program.
    pub(super) fn define_library(&mut self, keyword: Special, form: Syntax<'a>) -> Outcome<()> {
        let (name, _) = self.cx.first_and_rest(keyword, form, "a name")?;
        let name = self.library_name(keyword, name)?;
        if self.libraries.is_open(&name.title) {
            return Err(self.cx.misplaced(form, Some(keyword)));
        }
        if self.libraries.reach(&name.title) {
            self.expand_library(form, false)?;
        }
        Ok(())
    }

    /// Gives its exports and its version.
    fn expand_library(
        &mut self,
        form: Syntax<'a>,
        from_file: bool,
    ) -> Outcome<(Exports, Vec<i64>)> {
        let keyword =
            heading(&self.cx, form).map_or(Special::DefineLibrary, |(keyword, _)| keyword);
        let (written, forms) = self.cx.first_and_rest(keyword, form, "a name")?;
        let name = self.library_name(keyword, written)?;
        if self.cx.env.phase > 0 {
            let message = format!("a transformer cannot be the first to import {}", name.title);
            return Err(self.cx.fail(code::NO_LIBRARY, form.span, message));
        }
        let version = name.version();
        let version =
            version.ok_or_else(|| self.cx.unexpected(keyword, written, "a version of numbers"))?;
        let (title, module) = (&name.title, self.cx.env.world.add_module(&name.title));
        self.libraries.open(title);
        let body = |this: &mut Self| this.library_body(keyword, forms);
        let exports = self.nested(form.span, |this| Ok(this.at_top_level(module, body)));
        self.libraries.close();
        self.cx.env.world.complete(module);

        let completion_flag = (from_file && self.job.is_defined.is_some()).then(|| {
            let link = format!("{title}#{}", module.0);
            let flag = self.program.global(title, Some(&link), true);
            let done = self.program.boolean(true, Span::NONE);
            self.program.body.push(self.program.define_global(flag, done, Span::NONE));
            link
        });
        let (exports, world) = (exports?, &mut *self.cx.env.world);
        let library = Library {
            exports: exports.clone(),
            version: version.clone(),
            completion_flag,
            request: world.request,
        };
        world.add_library(title, Arc::new(library));
        Ok((exports, version))
    }

    fn library_body(&mut self, keyword: Special, forms: &'a [Syntax<'a>]) -> Exports {
        let mut declarations = Declarations::default();
        let is_r6rs = keyword == Special::Library;
        let (declared, body) =
            forms.split_at(if is_r6rs { 2 } else { forms.len() }.min(forms.len()));
        self.gather(keyword, declared, &mut declarations);
        declarations.body.extend(body);
        for import in declarations.imports {
            self.import(import);
        }
        let mut sequence =
            Sequence::of(declarations.body.iter().copied(), &self.cx.env.world.names);
        sequence.defers_all = is_r6rs;
        for form in declarations.body {
            self.top_level_form(form, &mut sequence, false);
        }
        declarations.exports.append(&mut sequence.exports);
        self.finish_top_level(sequence);
        let mut exports = Exports::default();
        for export in declarations.exports {
            // A failure has been reported, and the other exports can still be used.
            _ = self.export_clause(keyword, export, &mut exports);
        }
        exports
    }

    fn gather(&mut self, keyword: Special, forms: &'a [Syntax<'a>], into: &mut Declarations<'a>) {
        for &form in forms {
            if self.nested(form.span, |this| this.declaration(keyword, form, into)).is_err() {
                self.globals.unbound.excuse(self.cx.env.module);
            }
        }
    }

    fn declaration(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
        into: &mut Declarations<'a>,
    ) -> Outcome<()> {
        match list(form).map(|_| self.cx.keyword_of(form)).unwrap_or_default().as_str() {
            "import" => into.imports.push(form),
            "export" => into.exports.extend(self.cx.operands(keyword, form)?),
            _ if keyword == Special::Library => {
                return Err(self.cx.unexpected(keyword, form, "`export` or `import`"));
            }
            "begin" => into.body.extend(self.spliced_forms(Special::Begin, form)?),
            "include" => into.body.extend(self.spliced_forms(Special::Include, form)?),
            "include-ci" => into.body.extend(self.spliced_forms(Special::IncludeCi, form)?),
            "include-library-declarations" => {
                let forms = self.spliced_forms(Special::Include, form)?;
                self.gather(keyword, forms, into);
            }
            "cond-expand" => {
                let forms = self.spliced_forms(Special::CondExpand, form)?;
                self.gather(keyword, forms, into);
            }
            _ => {
                let wanted = "`export`, `import`, `begin`, `include` or `cond-expand`";
                return Err(self.cx.unexpected(keyword, form, wanted));
            }
        }
        Ok(())
    }

    /// A name, `(rename inner outer)`, `(rename (inner outer) ...)` as R6RS writes it, or Chez
    /// Scheme's `(import import-set ...)`.
    fn export_clause(
        &mut self,
        keyword: Special,
        clause: Syntax<'a>,
        exports: &mut Exports,
    ) -> Outcome<()> {
        let is_rename = self.cx.keyword_of(clause) == "rename";
        let pairs = match clause.form {
            Form::Symbol(_) => return self.export(keyword, [clause, clause], exports),
            Form::List(&[_, inner, outer]) if is_rename && identifier(inner).is_some() => {
                return self.export(keyword, [inner, outer], exports);
            }
            Form::List([_, sets @ ..]) if self.cx.keyword_of(clause) == "import" => {
                return sets
                    .iter()
                    .try_for_each(|&set| self.import_set(set).map(|all| exports.extend(all)));
            }
            Form::List([_, pairs @ ..]) if is_rename => {
                pairs.iter().map(|&pair| list(pair)?.try_into().ok()).collect()
            }
            _ => None,
        };
        let wanted = "a name or `(rename inner outer)`";
        let pairs: Vec<_> = pairs.ok_or_else(|| self.cx.unexpected(keyword, clause, wanted))?;
        pairs.into_iter().try_for_each(|pair| self.export(keyword, pair, exports))
    }

    fn export(
        &mut self,
        keyword: Special,
        [inner, outer]: [Syntax<'a>; 2],
        exports: &mut Exports,
    ) -> Outcome<()> {
        let (module, cx) = (self.cx.env.module, &mut self.cx);
        let (name, outer_name) = (cx.expect_name(keyword, inner)?, cx.plain_name(keyword, outer)?);
        let binding = cx.env.resolve(name).binding.unwrap_or_else(|| {
            if !self.globals.unbound.is_excused(module) {
                let name = cx.spelling(name);
                let message = format!("`{name}` is exported, but neither defined nor imported");
                let error = Diagnostic::error(code::NOT_DEFINED, inner.span, message);
                cx.report(error.suggest(name, cx.env.world.visible_names(module)));
            }
            Binding::TopLevel(cx.env.world.define_variable(module, name))
        });
        if exports.insert(outer_name, binding.clone()).is_some_and(|other| other != binding) {
            let message =
                format!("`{}` is exported twice, with different meanings", cx.describe(outer));
            return Err(cx.fail(code::CONFLICT, outer.span, message));
        }
        Ok(())
    }
}
