//! `import`, import sets, and the environments that `eval` makes from them.

use crate::diagnostic::Diagnostic;
use crate::expand::environment::{Binding, Exports, TopLevel};
use crate::expand::shape::{identifier, list, split};
use crate::expand::{Expander, Failed, Outcome, World, code};
use crate::name::{ModuleId, Name};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;

const IMPORT: Special = Special::Import;

impl<'a> Expander<'a, '_> {
    pub(in crate::expand) fn import(&mut self, form: Syntax<'a>) {
        for &import_set in self.cx.operands(IMPORT, form).unwrap_or_default() {
            if self.draws_on_module(import_set) {
                // A failure has been reported.
                _ = self.import_set_here(import_set);
                continue;
            }
            let Ok(exports) = self.import_set(import_set) else {
                self.globals.unbound.excuse(self.cx.env.module);
                continue;
            };
            for (name, binding) in in_order(exports) {
                if self.may_replace(name, &binding, import_set.span) {
                    self.cx.env.world.bind(self.cx.env.module, name, binding);
                }
            }
        }
    }

    /// Whether an import of `name` takes the place of what it means so far.
    fn may_replace(&mut self, name: Name, new: &Binding, span: Span) -> bool {
        if self.cx.env.is_interactive && self.cx.env.module == World::PROGRAM {
            // A standard name that keeps its meaning also stays open to redefinition.
            return self.cx.env.world.lookup(self.cx.env.module, name).as_ref() != Some(new);
        }
        let Some(old) = self.cx.env.world.binding(self.cx.env.module, name) else { return true };
        if old == new {
            return false;
        }

        let is_bundled = |binding: &Binding| matches!(binding, Binding::System(_));
        let name = self.cx.spelling(name);
        let help = format!("leave one of them out with `(except ... {name})`, or rename it");
        let (diagnostic, replaces) = match (is_bundled(old), is_bundled(new)) {
            (true, true) => return true,
            (false, false) => {
                let message = format!("`{name}` already has another meaning here");
                (Diagnostic::error(code::CONFLICT, span, message), false)
            }
            // A name that has been bundled since the first release gives way without a word.
            (old_is_bundled, _) if !self.cx.env.world.system.is_original(name) => {
                return old_is_bundled;
            }
            (old_is_bundled, _) => {
                let message = format!("a library's own `{name}` masks the standard one");
                (Diagnostic::warning(code::REDEFINED, span, message), old_is_bundled)
            }
        };
        self.cx.report(diagnostic.help(help));
        replaces
    }

    /// The import set that `set` adapts, unless it just names a library or a module.
    pub(in crate::expand) fn inner_import_set(&self, set: Syntax<'a>) -> Option<Syntax<'a>> {
        let [_, inner, operands @ ..] = list(set)? else { return None };
        let keyword = self.cx.keyword_of(set);
        let adapts =
            ["only", "except", "rename", "prefix", "add-prefix", "for"].contains(&&*keyword);
        let Some(parts) = list(*inner) else {
            let name = identifier(*inner)?;
            let is_module =
                self.cx.spelling(name) == "scheme" || self.module_exports(name).is_some();
            return (adapts && is_module).then_some(*inner);
        };
        let first_part =
            parts.first().copied().and_then(identifier).map(|name| self.cx.spelling(name));
        // In `(rnrs (6))` the list is a version.
        let is_name = first_part.is_some_and(|word| !["and", "or", "not"].contains(&word));
        (keyword != "library" && (adapts || !operands.is_empty() || is_name)).then_some(*inner)
    }

    /// What a library or a module exports. Chez Scheme has its own names in a module `scheme` too.
    fn named_exports(&mut self, name: Syntax<'a>) -> Outcome<Exports> {
        if let Some(exports) = identifier(name).and_then(|name| self.module_exports(name)) {
            return Ok(exports);
        }
        match (self.cx.keyword_of(name).as_str(), name.form) {
            ("library", Form::List(&[_, inner])) if list(inner).is_some() => {
                self.library_exports(inner)
            }
            ("scheme", Form::Symbol(_)) => self
                .library_exports(Syntax { form: Form::List(self.cx.arena.alloc([name])), ..name }),
            _ => self.library_exports(name),
        }
    }

    pub(in crate::expand) fn import_set(&mut self, set: Syntax<'a>) -> Outcome<Exports> {
        let Some(inner) = self.inner_import_set(set) else { return self.named_exports(set) };
        let (keyword, operands) = (self.cx.keyword_of(set), &split(set).0[2..]);
        let mut exports = self.nested(set.span, |this| this.import_set(inner))?;
        self.cx.budget.charge(exports.len(), set.span)?;
        match (keyword.as_str(), operands) {
            // Phases are implicit: an import serves both while expanding and while running.
            ("for", _) => Ok(exports),
            ("only", names) => {
                let kept = names.iter().map(|&name| self.exported(&exports, name, inner));
                kept.collect()
            }
            ("except", names) => {
                let names = names.iter().map(|&name| self.exported(&exports, name, inner));
                for (name, _) in names.collect::<Outcome<Vec<_>>>()? {
                    exports.remove(&name);
                }
                Ok(exports)
            }
            ("prefix" | "add-prefix", &[prefix]) => {
                let prefix = self.cx.expect_name(IMPORT, prefix)?;
                self.cx
                    .budget
                    .charge(exports.len() * self.cx.spelling(prefix).len() / 8, set.span)?;
                let names = &mut self.cx.env.world.names;
                let prefixed = |(name, binding)| {
                    (
                        names.intern(&[names.spelling(prefix), names.spelling(name)].concat()),
                        binding,
                    )
                };
                Ok(in_order(exports).into_iter().map(prefixed).collect())
            }
            ("rename", pairs) => self.renamed(exports, pairs, inner),
            _ => {
                let wanted = "a library's name, or `only`, `except`, `prefix` or `rename`,";
                Err(self.cx.unexpected(IMPORT, set, wanted))
            }
        }
    }

    fn renamed(
        &mut self,
        mut exports: Exports,
        pairs: &[Syntax<'a>],
        source: Syntax<'a>,
    ) -> Outcome<Exports> {
        let mut changes = Vec::new();
        for &pair in pairs {
            let Some(&[old, new]) = list(pair) else {
                return Err(self.cx.unexpected(
                    IMPORT,
                    pair,
                    "an old and a new name in parentheses",
                ));
            };
            changes.push((self.exported(&exports, old, source)?, new));
        }
        // All the old names go first, so that two names can be swapped.
        for ((old, _), _) in &changes {
            exports.remove(old);
        }
        for ((_, binding), new) in changes {
            let name = self.cx.plain_name(IMPORT, new)?;
            if exports.insert(name, binding.clone()).is_some_and(|other| other != binding) {
                let message = format!("this import set already has a `{}`", self.cx.spelling(name));
                return Err(self.cx.fail(code::CONFLICT, new.span, message));
            }
        }
        Ok(exports)
    }

    fn exported(
        &mut self,
        exports: &Exports,
        wanted: Syntax<'a>,
        source: Syntax<'a>,
    ) -> Outcome<(Name, Binding)> {
        let name = self.cx.plain_name(IMPORT, wanted)?;
        if let Some(binding) = exports.get(&name) {
            return Ok((name, binding.clone()));
        }
        let spelling = self.cx.spelling(name);
        let message = format!("`{}` does not export `{spelling}`", self.cx.describe(source));
        // Chez Scheme has many more names, and a program may never reach the one that it asks for.
        if ["(chezscheme)", "(scheme)"].contains(&&*self.cx.describe(source)) {
            let warning = Diagnostic::warning(code::NOT_EXPORTED, wanted.span, message);
            self.cx.report(warning.with_note("using it will be an error"));
            let never_defined = TopLevel { module: ModuleId::SYSTEM, name, serial: 1 };
            return Ok((name, Binding::TopLevel(never_defined)));
        }
        let error = Diagnostic::error(code::NOT_EXPORTED, wanted.span, message);
        Err(self.cx.report(match self.cx.env.world.system.exporter(spelling) {
            Some(library) => error.help(format!("it is in the library {library}")),
            None => error.suggest(spelling, exports.keys().map(|&name| self.cx.spelling(name))),
        }))
    }

    /// The top level that holds just what `import_sets` import.
    pub(in crate::expand) fn environment_of(
        &mut self,
        import_sets: &'a [Syntax<'a>],
    ) -> Outcome<ModuleId> {
        let mut key = String::from("(");
        import_sets.iter().try_for_each(|&set| self.write_key(set, &mut key))?;
        if let Some(module) = self.cx.env.world.environment(&key) {
            return Ok(module);
        }
        let mut bindings = Exports::default();
        for &set in import_sets {
            bindings.extend(self.import_set(set)?);
        }
        Ok(self.cx.env.world.add_environment(key, bindings))
    }

    /// Adds a text to `key` that differs for any two import sets.
    fn write_key(&mut self, set: Syntax<'a>, key: &mut String) -> Result<(), Failed> {
        if let Some(items) = list(set) {
            key.push('(');
            self.nested(set.span, |this| items.iter().try_for_each(|&i| this.write_key(i, key)))?;
            key.push(')');
        } else if let Some(name) = identifier(set) {
            key.extend([self.cx.spelling(name), "\0"]);
        } else {
            key.extend(["\0", &self.cx.describe(set), "\0"]);
        }
        Ok(())
    }
}

/// Messages and new names must not depend on the order of a hash table.
pub fn in_order(exports: Exports) -> Vec<(Name, Binding)> {
    let mut exports = Vec::from_iter(exports);
    exports.sort_unstable_by_key(|&(name, _)| name);
    exports
}
