//! Finds what an identifier means, and what kind of form a list is.

use super::environment::{Binding, Resolution};
use super::rules::Macro;
use super::shape::{identifier, list, split};
use super::{Expander, Outcome, World, code};
use crate::name::{ModuleId, Name, Scope};
use crate::reader::read_library_form;
use crate::source::Span;
use crate::syntax::Syntax;
use crate::system::Special;
use crate::system::{Source, SystemId};
use std::sync::Arc;

/// What stands at the start of a form, once that is not a macro.
pub enum Head {
    Special(Special),
    Variable(Resolution),
    /// The form is an atom, or does not start with an identifier.
    Other,
}

impl<'a> Expander<'a, '_> {
    pub(super) fn scope(&self) -> Scope {
        Scope { module: self.module, depth: self.locals.depth() }
    }

    pub(super) fn resolve(&self, name: Name) -> Resolution {
        self.resolve_in(name, self.scope())
    }

    pub(super) fn resolve_in(&self, mut name: Name, mut scope: Scope) -> Resolution {
        loop {
            let local = self.locals.find(name, scope.depth).cloned();
            let binding = local.or_else(|| self.world.lookup(scope.module, name));
            match self.world.names.origin(name) {
                Some(origin) if binding.is_none() => (name, scope) = origin,
                _ => {
                    let mut resolution = Resolution { binding, module: scope.module, name };
                    if self.is_masked_by_host(&resolution) {
                        resolution.binding = Some(Binding::TopLevel(resolution.own_variable()));
                    }
                    return resolution;
                }
            }
        }
    }

    /// Whether the host has defined a global under the name of a standard procedure or macro.
    fn is_masked_by_host(&self, resolution: &Resolution) -> bool {
        let Resolution {
            binding: Some(standard @ Binding::System(_)),
            module: World::PROGRAM,
            name,
        } = resolution
        else {
            return false;
        };
        self.job.sees_host_globals
            && self.special(standard).is_none()
            && self.world.binding(World::PROGRAM, *name).is_none()
            && self.is_defined(self.spelling(*name))
    }

    /// Whether `name` here means what `literal` means in `scope`.
    pub(super) fn same_meaning(&self, name: Name, literal: Name, scope: Scope) -> bool {
        let (here, there) = (self.resolve(name), self.resolve_in(literal, scope));
        match (&here.binding, &there.binding) {
            // A word such as `in` or `else` is the same word whether or not it was imported.
            (None, None | Some(Binding::System(_))) | (Some(Binding::System(_)), None) => {
                here.name == there.name
            }
            (here, there) => here == there,
        }
    }

    /// Whether `item` is the auxiliary `keyword`, such as `else`. It need not have been imported.
    pub(super) fn is_keyword(&self, item: Syntax<'_>, keyword: Special) -> bool {
        self.is_keyword_in(item, keyword, self.scope())
    }

    pub(super) fn is_keyword_in(&self, item: Syntax<'_>, keyword: Special, scope: Scope) -> bool {
        identifier(item).is_some_and(|name| match self.resolve_in(name, scope).binding {
            Some(binding) => self.special(&binding) == Some(keyword),
            None => self.spelling(name) == keyword.name(),
        })
    }

    pub(super) fn special(&self, binding: &Binding) -> Option<Special> {
        let &Binding::System(id) = binding else { return None };
        if let Source::Special(special) = self.world.system.source(id) {
            Some(special)
        } else {
            None
        }
    }

    pub(super) fn is_variable(&self, binding: &Binding) -> bool {
        match binding {
            Binding::Local(_) | Binding::TopLevel(_) => true,
            Binding::Macro(_) => false,
            &Binding::System(id) => self.world.system.is_variable(id),
        }
    }

    /// Expands `form` until it is not the use of a macro.
    pub(super) fn expand_head(&mut self, mut form: Syntax<'a>) -> Outcome<(Syntax<'a>, Head)> {
        loop {
            let Some(name) = split(form).0.first().copied().and_then(identifier) else {
                return Ok((form, Head::Other));
            };
            let resolution = self.resolve(name);
            let definition = match resolution.binding {
                Some(Binding::Macro(definition)) => definition,
                Some(Binding::System(id)) => match self.world.system.source(id) {
                    Source::Special(special) => return Ok((form, Head::Special(special))),
                    Source::Macro(snippet) => self.system_macro(id, snippet.text())?,
                    _ => return Ok((form, Head::Variable(resolution))),
                },
                _ => return Ok((form, Head::Variable(resolution))),
            };
            form = self.apply_macro(&definition, form)?;
        }
    }

    fn system_macro(&mut self, id: SystemId, text: &str) -> Outcome<Arc<Macro>> {
        if let Some(definition) = self.world.system_macro(id) {
            return Ok(definition.clone());
        }
        let form = read_library_form(text, self.arena, &mut self.world.names);
        let [_, rules] = self.exactly(Special::DefineSyntax, form, "a name and rules")?;
        let definition = Arc::new(self.syntax_rules(rules, Scope::SYSTEM, Span::NONE)?);
        self.world.cache_system_macro(id, definition.clone());
        Ok(definition)
    }

    /// What `define-syntax` and its kin bind the `keyword` to, given the form after it.
    pub(super) fn transformer(
        &mut self,
        keyword: Syntax<'a>,
        form: Syntax<'a>,
    ) -> Outcome<Binding> {
        let (form, head) = self.expand_head(form)?;
        if let (Head::Special(Special::SyntaxRules), Some(_)) = (head, list(form)) {
            let definition = self.syntax_rules(form, self.scope(), keyword.span)?;
            return Ok(Binding::Macro(Arc::new(definition)));
        }
        let other_keyword = identifier(form).and_then(|name| self.resolve(name).binding);
        other_keyword.filter(|binding| !self.is_variable(binding)).ok_or_else(|| {
            let found = self.keyword_of(form);
            let message = format!("a macro is defined by `syntax-rules`, not by `{found}`");
            self.fail(code::BAD_MACRO, form.span, message)
        })
    }

    /// Stands in for a macro whose definition is faulty, so that its uses cause no more errors.
    pub(super) fn faulty_macro(&self) -> Binding {
        Binding::Macro(Arc::new(Macro::faulty()))
    }

    /// Runs `step` with `module` as the top level. No local scope may be open.
    pub(super) fn in_module<T>(
        &mut self,
        module: ModuleId,
        step: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.module, module);
        let result = step(self);
        self.module = outer;
        result
    }

    /// Runs `step` in a new local scope.
    pub(super) fn in_scope<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.locals.mark();
        self.locals.open();
        let result = step(self);
        self.locals.restore(mark);
        result
    }
}
