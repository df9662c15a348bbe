//! Gives top-level variables their globals, and decides which of those other images may share.

mod inherit;
mod link;

use super::environment::{Binding, Resolution, TopLevel};
use super::shape::identifier;
use super::{Expander, Outcome, World, code};
use crate::core::{Expr, Global};
use crate::diagnostic::Diagnostic;
use crate::name::{ModuleId, Name};
use crate::source::Span;
use crate::syntax::Syntax;
use crate::system::{Source, SystemId, unqualified};
use rustc_hash::{FxHashMap, FxHashSet};

/// What a program can do with the compiler while it runs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reach {
    /// It can call `eval` or `load`.
    pub compiler: bool,
    /// It can evaluate at its own top level.
    pub interaction: bool,
    /// It can call `load`.
    pub load: bool,
}

#[derive(Default)]
pub struct Globals {
    user: FxHashMap<TopLevel, Global>,
    system: FxHashMap<SystemId, Global>,
    /// The bundled definitions that are used, and not yet expanded.
    wanted: Vec<SystemId>,
    /// The bundled definition that is being expanded.
    expanding: Option<SystemId>,
    /// Every use of a user's global, in order of expansion.
    pub mentions: Vec<Global>,
    /// The names that have been used for a variable that belongs to another top level.
    borrowed: FxHashSet<(ModuleId, Name)>,
    /// Those of them that turned out to need a variable of their own.
    pub new_claims: Vec<(ModuleId, Name)>,
    /// For each top level, its variables that took over the name of another's variable.
    heirs: FxHashMap<ModuleId, Vec<(TopLevel, Binding)>>,
    has_inherited: FxHashSet<Global>,
    pub reach: Reach,
}

impl<'a> Expander<'a, '_> {
    /// The value of a variable. `operands` is their number if it is being called.
    pub(super) fn reference(
        &mut self,
        resolution: Resolution,
        span: Span,
        operands: Option<usize>,
    ) -> Expr<'a> {
        let own = resolution.own_variable();
        let variable = match resolution.binding {
            Some(Binding::Local(variable)) => return self.program.local(variable, span),
            Some(Binding::TopLevel(variable)) if variable.module == resolution.module => variable,
            Some(foreign) => {
                self.note_reach(&foreign, operands);
                if !self.needs_own_variable(own, &foreign) {
                    if own.module != ModuleId::SYSTEM {
                        self.globals.borrowed.insert((own.module, own.name));
                    }
                    return self.foreign_value(&foreign, span);
                }
                self.inherit(own, foreign);
                own
            }
            None => self.unbound_variable(own, span),
        };
        let global = self.mention(variable);
        self.program.get_global(global, span)
    }

    /// The global that a `set!` of a top-level variable stores into.
    pub(super) fn assignable_global(
        &mut self,
        resolution: Resolution,
        span: Span,
    ) -> Outcome<Global> {
        let own = resolution.own_variable();
        let is_imported = self.world.binding(own.module, own.name).is_some();
        let variable = match resolution.binding {
            Some(Binding::TopLevel(variable)) if variable.module == own.module => variable,
            Some(Binding::System(id)) if own.module == ModuleId::SYSTEM => {
                return Ok(self.system_global(id));
            }
            Some(foreign) if !is_imported => {
                self.take_over(own, foreign, span);
                self.world.define_variable(own.module, own.name)
            }
            Some(_) if self.claimed.contains(&(own.module, own.name)) => own,
            Some(_) => {
                let name = self.spelling(own.name);
                let message = format!("`{name}` is imported, so it cannot be assigned");
                let help =
                    format!("only its own library can change it; to mask it, define `{name}`");
                return Err(
                    self.report(Diagnostic::error(code::IMMUTABLE, span, message).help(help))
                );
            }
            None => self.unbound_variable(own, span),
        };
        Ok(self.mention(variable))
    }

    /// The global that a top-level definition of the identifier `target` stores into.
    pub(super) fn declare_global(&mut self, target: Syntax<'a>) -> Global {
        let name = identifier(target).expect("a definition checks its names first");
        let earlier =
            self.world.lookup(self.module, name).filter(|earlier| self.is_variable(earlier));
        let variable = TopLevel { module: self.module, name, serial: 0 };
        match earlier {
            Some(Binding::TopLevel(own)) if own.module == self.module => {}
            Some(foreign) => self.take_over(variable, foreign, target.span),
            None => {}
        }
        let variable = self.world.define_variable(self.module, name);
        self.user_global(variable)
    }

    fn mention(&mut self, variable: TopLevel) -> Global {
        // An earlier entry that was to redefine a standard name may have failed before it did.
        if self.job.is_defined.is_some()
            && variable.module == World::PROGRAM
            && let Some(id) = self.world.fallback_binding(variable.module, variable.name)
            && self.world.system.is_variable(id)
        {
            self.inherit(variable, Binding::System(id));
        }
        let global = self.user_global(variable);
        self.globals.mentions.push(global);
        global
    }

    fn user_global(&mut self, variable: TopLevel) -> Global {
        let make = || self.program.global(self.world.names.spelling(variable.name), None, false);
        *self.globals.user.entry(variable).or_insert_with(make)
    }

    /// The value of a variable of the system environment or of another top level.
    fn foreign_value(&mut self, binding: &Binding, span: Span) -> Expr<'a> {
        let global = match *binding {
            Binding::TopLevel(variable) => self.user_global(variable),
            Binding::System(id) => match self.world.system.source(id) {
                Source::Primitive(signature) => return self.program.primitive(signature, span),
                _ => self.system_global(id),
            },
            Binding::Local(_) | Binding::Macro(_) => unreachable!("not a top-level variable"),
        };
        self.program.get_global(global, span)
    }

    pub(super) fn system_variable(&mut self, name: &str, span: Span) -> Expr<'a> {
        let name = self.world.names.system(name);
        self.reference(self.resolve(name), span, None)
    }

    fn system_global(&mut self, id: SystemId) -> Global {
        *self.globals.system.entry(id).or_insert_with(|| {
            self.globals.wanted.push(id);
            self.program.global(unqualified(self.world.system.name(id)), None, false)
        })
    }
}
