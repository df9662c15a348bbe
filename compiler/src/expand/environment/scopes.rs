//! Looks identifiers up from the place that is being expanded.

use super::{Binding, Locals, Resolution, World};
use crate::expand::shape::identifier;
use crate::name::{ModuleId, Name, Scope};
use crate::syntax::Syntax;
use crate::system::{Source, Special};

/// Tells whether the global of a link name has a value in the VM.
pub type IsDefined<'v> = &'v dyn Fn(&str) -> bool;

pub struct Environment<'w> {
    pub world: &'w mut World,
    /// The top level under which the current form stands.
    pub module: ModuleId,
    pub locals: Locals,
    /// Whether the current form is within a procedure or loop, and so may run later, and often.
    pub in_procedure: bool,
    /// The globals that the host has defined, which mask the standard meanings of their names.
    pub host_globals: Option<IsDefined<'w>>,
}

impl Environment<'_> {
    pub fn scope(&self) -> Scope {
        Scope { module: self.module, depth: self.locals.depth() }
    }

    /// Binds `name` in the innermost scope, which may be the top level.
    pub fn bind(&mut self, name: Name, binding: Binding) {
        match self.locals.depth() {
            0 => self.world.bind(self.module, name, binding),
            _ => self.locals.bind(name, binding),
        }
    }

    pub fn resolve(&self, name: Name) -> Resolution {
        self.resolve_in(name, self.scope())
    }

    pub fn resolve_in(&self, mut name: Name, mut scope: Scope) -> Resolution {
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
        let (Some(is_defined), Some(standard @ Binding::System(_)), World::PROGRAM) =
            (self.host_globals, &resolution.binding, resolution.module)
        else {
            return false;
        };
        let spelling = self.world.names.spelling(resolution.name);
        (self.special(standard).is_none() || !self.world.system.is_original(spelling))
            && self.world.binding(World::PROGRAM, resolution.name).is_none()
            && is_defined(spelling)
    }

    /// Whether `name` here means what `literal` means in `scope`.
    pub fn same_meaning(&self, name: Name, literal: Name, scope: Scope) -> bool {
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
    pub fn is_keyword(&self, item: Syntax<'_>, keyword: Special) -> bool {
        self.is_keyword_in(item, keyword, self.scope())
    }

    pub fn is_keyword_in(&self, item: Syntax<'_>, keyword: Special, scope: Scope) -> bool {
        identifier(item).is_some_and(|name| match self.resolve_in(name, scope).binding {
            Some(binding) => self.special(&binding) == Some(keyword),
            None => self.world.names.spelling(name) == keyword.name(),
        })
    }

    pub fn special(&self, binding: &Binding) -> Option<Special> {
        let &Binding::System(id) = binding else { return None };
        let Source::Special(special) = self.world.system.source(id) else { return None };
        Some(special)
    }

    pub fn is_variable(&self, binding: &Binding) -> bool {
        match binding {
            Binding::Local(_) | Binding::TopLevel(_) => true,
            Binding::Macro(_) => false,
            &Binding::System(id) => self.world.system.is_variable(id),
        }
    }
}
