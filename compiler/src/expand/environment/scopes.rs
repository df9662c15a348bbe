//! Looks identifiers up from the place that is being expanded.

use super::{Binding, Claims, Locals, Resolution, TopLevel, World};
use crate::expand::shape::identifier;
use crate::name::{Mark, ModuleId, Name, Scope};
use crate::syntax::Syntax;
use crate::system::{Source, Special, SystemId};
use std::mem::{replace, take};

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
    /// How many transformers the current form is the code of.
    pub phase: u32,
    /// Where the innermost of them stands, if it is not in another top level.
    pub transformer_scope: Option<Scope>,
    pub claims: Claims<'w>,
    /// Whether the procedures in hand have waited for every definition of their file.
    pub sees_later_definitions: bool,
    /// Whether an import at the program's top level may replace what a name means.
    pub is_interactive: bool,
}

/// What [`Environment::enter_phase`] sets aside.
pub struct OuterPhase<'w>(Option<Scope>, bool, Option<IsDefined<'w>>);

impl<'w> Environment<'w> {
    pub fn new(world: &'w mut World, claims: Claims<'w>) -> Self {
        Environment {
            world,
            module: World::PROGRAM,
            locals: Locals::default(),
            in_procedure: false,
            host_globals: None,
            phase: 0,
            transformer_scope: None,
            claims,
            sees_later_definitions: false,
            is_interactive: false,
        }
    }

    pub fn scope(&self) -> Scope {
        Scope { module: self.module, depth: self.locals.depth() }
    }

    /// Where the identifiers that a `syntax` template introduces take their meaning from.
    pub fn template_scope(&self) -> Scope {
        self.transformer_scope.unwrap_or(Scope { module: self.module, depth: 0 })
    }

    /// `name`, as it is outside those of its innermost regions that pass the test.
    pub fn outside(&self, mut name: Name, test: impl Fn(Scope, Mark) -> bool) -> Name {
        while let Some((original, scope, mark)) = self.world.names.outside_region(name)
            && test(scope, mark)
        {
            name = original;
        }
        name
    }

    /// A name in a `syntax` template. The modules within a transformer's code hide nothing that it
    /// could mean, so it is the same identifier inside them and outside.
    pub fn in_template(&self, name: Name) -> Name {
        self.outside(name, |scope, _| scope.depth > self.template_scope().depth)
    }

    /// The local binding of `name`. A macro may have kept an identifier from outside a region, and
    /// bind it within: that binds the region's alias too.
    fn local(&self, mut name: Name, depth: u32) -> Option<&Binding> {
        let mut found = self.locals.find(name, depth);
        while let Some((original, region, _)) = self.world.names.outside_region(name) {
            let least = found.map_or(0, |&(depth, _)| depth).max(region.depth);
            found = self.locals.find(original, depth).filter(|each| each.0 > least).or(found);
            name = original;
        }
        found.map(|(_, binding)| binding)
    }

    /// Enters the code of a transformer that stands here.
    pub fn enter_phase(&mut self) -> OuterPhase<'w> {
        self.phase += 1;
        let scope = Some(self.scope());
        OuterPhase(
            replace(&mut self.transformer_scope, scope),
            take(&mut self.in_procedure),
            self.host_globals.take(),
        )
    }

    pub fn leave_phase(&mut self, OuterPhase(scope, in_procedure, host): OuterPhase<'w>) {
        self.phase -= 1;
        (self.transformer_scope, self.in_procedure, self.host_globals) =
            (scope, in_procedure, host);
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

    /// Resolves a name that starts a form, or that stands alone.
    ///
    /// A program may use, for a variable, a name that has become a keyword since the first release.
    /// So such a keyword gives way where it could only be a variable, and in a procedure if the
    /// program goes on to define the name.
    pub fn resolve_use(&mut self, name: Name, starts_form: bool) -> Resolution {
        let mut resolution = self.resolve(name);
        if let Some((_, fluid)) =
            self.locals.fluids.iter().rfind(|(replaced, _)| *replaced == resolution.meaning())
        {
            return Resolution { binding: Some(fluid.clone()), is_lexical: true, ..resolution };
        }
        let (system, key) = (&self.world.system, (resolution.module, resolution.name));
        let Some(Binding::System(id)) = resolution.binding else { return resolution };
        if key.0 == ModuleId::SYSTEM || resolution.is_lexical || system.is_variable(id) {
            return resolution;
        }
        let is_new = !system.is_original(self.world.names.spelling(key.1));
        let may_wait = self.in_procedure && (is_new || self.sees_later_definitions);
        if may_wait && self.claims.contains(key) {
            resolution.binding = Some(Binding::TopLevel(resolution.own_variable()));
        } else if is_new && !starts_form && self.world.binding(key.0, key.1).is_none() {
            resolution.binding = None;
        } else if is_new && self.in_procedure {
            self.claims.borrow(key);
        }
        resolution
    }

    pub fn resolve_in(&self, mut name: Name, mut scope: Scope) -> Resolution {
        loop {
            let local = self.local(name, scope.depth).cloned();
            let is_lexical = local.is_some();
            let binding = local.or_else(|| self.world.lookup(scope.module, name));
            match self.world.names.origin(name) {
                Some(origin) if binding.is_none() => (name, scope) = origin,
                _ => {
                    let mut resolution =
                        Resolution { binding, module: scope.module, name, is_lexical };
                    if !is_lexical && self.is_masked_by_host(&resolution) {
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

    /// What a name means in the system environment, unless the program has its own binding. A global
    /// that masks it may be just the copy that late-bound code calls it through.
    pub fn standard_meaning(&self, resolution: &Resolution) -> Option<SystemId> {
        match *resolution.binding.as_ref()? {
            Binding::System(id) => Some(id),
            Binding::TopLevel(TopLevel { module, name, .. }) if self.host_globals.is_some() => {
                let is_own = self.world.binding(module, name).is_some();
                self.world.fallback_binding(module, name).filter(|_| !is_own)
            }
            _ => None,
        }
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
            Binding::Local(..) | Binding::Pattern(..) | Binding::TopLevel(_) => true,
            Binding::Macro(_) => false,
            &Binding::System(id) => self.world.system.is_variable(id),
        }
    }
}
