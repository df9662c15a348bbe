//! Chez Scheme's `module`, and `import` within a module or a body.
//!
//! A module renames every identifier in it, as a macro's use renames those that it introduces. So
//! what it defines is private, and all else means what it does outside.
//!
//! ```text
//! (module (f) (define n 0) (define (f) n))   =>   (define n.1 0) (define (f.1) n.1) (alias f f.1)
//! ```

use super::environment::{Binding, Exports};
use super::forms::rename_all;
use super::macros::Macro;
use super::shape::{identifier, list, split};
use super::{Expander, Failed, Outcome};
use crate::name::Name;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use rustc_hash::FxHashMap;
use std::iter::successors;
use std::sync::Arc;

/// What the name of a module is bound to.
#[derive(Debug)]
pub struct Interface {
    name: Name,
    exports: Vec<(Name, Binding)>,
}

impl Interface {
    pub fn names_needed(&self) -> usize {
        let each = |(name, binding): &(Name, Binding)| binding.names_needed().max(name.index() + 1);
        self.exports.iter().map(each).fold(self.name.index() + 1, usize::max)
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.exports[..])
    }
}

impl<'a> Expander<'a, '_> {
    /// The forms of a module's body, and those that then export from it.
    pub(super) fn open_module(&mut self, form: Syntax<'a>) -> Outcome<[&'a [Syntax<'a>]; 2]> {
        let (keyword, span) = (Special::Module, form.span);
        let (name, rest) = match self.cx.operands(keyword, form)? {
            [name @ Syntax { form: Form::Symbol(_), .. }, rest @ ..] => (Some(*name), rest),
            rest => (None, rest),
        };
        let [exports, body @ ..] = rest else {
            return Err(self.cx.malformed(keyword, span, "needs a list of exports"));
        };
        // In `(keyword helper ...)` the helpers need no export, as macros are hygienic.
        let exports = self.cx.expect_list(keyword, *exports, "a list of exports")?.iter();
        let outer = Vec::from_iter(exports.map(|each| *split(*each).0.first().unwrap_or(each)));
        outer.iter().try_for_each(|&export| self.cx.expect_name(keyword, export).map(drop))?;

        let mark = self.cx.env.world.names.new_region();
        let inner = rename_all(&mut self.cx, &outer, mark)?;
        let body = rename_all(&mut self.cx, body, mark)?;

        let pairs = outer.iter().zip(inner).map(|(&outer, &inner)| [outer, inner]);
        let ending = match name {
            None => Vec::from_iter(pairs.map(|pair| self.cx.system_form("alias", &pair, span))),
            Some(name) => {
                let operands = Vec::from_iter([name].into_iter().chain(pairs.flatten()));
                vec![self.cx.system_form("%interface", &operands, span)]
            }
        };
        Ok([body, self.cx.arena.alloc_slice_copy(&ending)])
    }

    /// The new name of an `alias` form, and its meaning.
    pub(super) fn alias(&mut self, form: Syntax<'a>) -> Outcome<(Name, Binding)> {
        let names = self.cx.exactly(Special::Alias, form, "a new name and an old one")?;
        let [new, old] = names.map(|name| self.cx.expect_name(Special::Alias, name));
        Ok((new?, self.cx.env.resolve(old?).meaning()))
    }

    /// The name of a module, and its meaning.
    pub(super) fn interface(&mut self, form: Syntax<'a>) -> Outcome<(Name, Binding)> {
        let (name, pairs) = self.cx.first_and_rest(Special::Interface, form, "a name")?;
        let name = self.cx.expect_name(Special::Interface, name)?;
        let names = Vec::from_iter(pairs.iter().copied().filter_map(identifier));
        let export = |pair: &[Name]| (pair[0], self.cx.env.resolve(pair[1]).meaning());
        let exports = names.chunks_exact(2).map(export).collect();
        Ok((name, Binding::Macro(Arc::new(Macro::Interface(Interface { name, exports })))))
    }

    /// The exports of the module that `name` stands for, by their spellings.
    pub(super) fn module_exports(&self, name: Name) -> Option<Exports> {
        let Binding::Macro(definition) = self.cx.env.resolve(name).binding? else { return None };
        let Macro::Interface(Interface { exports, .. }) = &*definition else { return None };
        let names = &self.cx.env.world.names;
        Some(exports.iter().map(|(name, binding)| (names.plain(*name), binding.clone())).collect())
    }

    /// Binds the names of each import set in the innermost scope, as if they stood in its place.
    pub(super) fn import_here(&mut self, form: Syntax<'a>) {
        for &set in self.cx.operands(Special::Import, form).unwrap_or_default() {
            if let Err(Failed) = self.import_set_here(set) {
                self.globals.unbound.excuse(self.cx.env.module);
            }
        }
    }

    pub(super) fn import_set_here(&mut self, set: Syntax<'a>) -> Outcome<()> {
        let exports = self.import_set(set)?;
        self.cx.budget.charge(exports.len(), set.span)?;
        let source = self.source_of(set);
        let words = list(source).unwrap_or(std::slice::from_ref(&source));
        let context = words.iter().copied().filter_map(identifier).next_back();
        let context = context.unwrap_or_else(|| self.cx.env.world.names.intern(""));
        let as_written = self.exports_as_written(context);
        for (name, binding) in super::libraries::in_order(exports) {
            let names = &mut self.cx.env.world.names;
            let spelling = names.spelling(name).to_owned();
            let name = as_written.get(&name).copied();
            let name = name.unwrap_or_else(|| names.sibling(context, &spelling));
            self.cx.env.bind(name, binding);
        }
        Ok(())
    }

    /// The name of the library or module that an import set draws on.
    fn source_of(&self, set: Syntax<'a>) -> Syntax<'a> {
        successors(Some(set), |&set| self.inner_import_set(set)).last().unwrap_or(set)
    }

    pub(super) fn draws_on_module(&self, set: Syntax<'a>) -> bool {
        identifier(self.source_of(set)).and_then(|name| self.module_exports(name)).is_some()
    }

    /// If `context` names a module and has come through the same macros as its definition, the
    /// exports keep their identifiers. This gives those, by their spellings.
    fn exports_as_written(&mut self, context: Name) -> FxHashMap<Name, Name> {
        let binding = self.cx.env.resolve(context).binding;
        let names = &mut self.cx.env.world.names;
        if let Some(Binding::Macro(definition)) = binding
            && let Macro::Interface(Interface { name, exports }) = &*definition
            && names.history(*name) == names.history(context)
        {
            return exports.iter().map(|&(name, _)| (names.plain(name), name)).collect();
        }
        FxHashMap::default()
    }
}
