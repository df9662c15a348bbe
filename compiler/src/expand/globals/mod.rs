//! Gives top-level variables their globals, and decides which of those other images may share.

mod inherit;
mod link;
mod reach;
mod unbound;

pub use reach::Reach;

use super::context::Context;
use super::environment::{Binding, Resolution, TopLevel};
use super::shape::identifier;
use super::{Job, Outcome, World, code};
use crate::core::{Expr, Global, Program};
use crate::diagnostic::Diagnostic;
use crate::name::ModuleId;
use crate::source::Span;
use crate::syntax::Syntax;
use crate::system::{Source, SystemId, unqualified};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::ops::Range;
use unbound::Unbound;

/// A top-level form.
#[derive(Default)]
pub struct Statement<'a> {
    pub code: SmallVec<[Expr<'a>; 1]>,
    pub defines: SmallVec<[Global; 1]>,
    /// The part of `Globals::mentions` that was added while it was expanded.
    pub mentions: Range<usize>,
    /// Whether it calls or reads anything when it is reached, as a procedure's definition does not.
    pub runs: bool,
}

/// The globals of one image.
#[derive(Default)]
pub struct Globals {
    pub unbound: Unbound,
    /// The texts of the bundled definitions that have been expanded.
    expanded: FxHashSet<*const u8>,
    user: FxHashMap<TopLevel, Global>,
    system: FxHashMap<SystemId, Global>,
    /// The bundled definitions that are used, and not yet expanded.
    wanted: Vec<SystemId>,
    /// The bundled definition that is being expanded.
    expanding: Option<SystemId>,
    /// Every use of a user's global, in order of expansion.
    pub mentions: Vec<Global>,
    /// For each top level, its variables that took over the name of another's variable.
    heirs: FxHashMap<ModuleId, Vec<(TopLevel, Binding)>>,
    has_inherited: FxHashSet<Global>,
    pub reach: Reach,
    /// Whether the image is for the macro VM.
    is_for_macros: bool,
    /// If so, the users' variables that it has come to refer to.
    pub newly_used: Vec<TopLevel>,
}

impl Globals {
    pub fn for_macros() -> Self {
        Globals { is_for_macros: true, ..Globals::default() }
    }

    pub fn system_variables(&self) -> impl Iterator<Item = SystemId> {
        self.system.keys().copied()
    }

    pub fn new(warnings: bool) -> Self {
        Globals { unbound: Unbound::new(warnings), ..Globals::default() }
    }
}

/// [`Globals`] at work, with what it needs beside it.
pub struct Linker<'l, 'a, 'w> {
    pub globals: &'l mut Globals,
    pub program: &'l mut Program<'a>,
    pub cx: &'l mut Context<'a, 'w>,
    pub job: &'l Job<'a, 'w>,
}

impl<'a> Linker<'_, 'a, '_> {
    /// The value of a variable. `operands` is their number if it is being called.
    pub fn reference(
        &mut self,
        resolution: Resolution,
        span: Span,
        operands: Option<usize>,
    ) -> Expr<'a> {
        let own = resolution.own_variable();
        if let Some(id) = self.cx.env.standard_meaning(&resolution) {
            self.note_reach(id, operands);
        }
        let variable = match resolution.binding {
            Some(Binding::Local(variable, _)) => return self.program.local(variable, span),
            Some(Binding::TopLevel(variable)) if variable.module == resolution.module => variable,
            Some(foreign) if resolution.is_lexical => return self.foreign_value(&foreign, span),
            Some(foreign) => {
                if !self.needs_own_variable(own, &foreign) {
                    self.cx.env.claims.borrow((own.module, own.name));
                    return self.foreign_value(&foreign, span);
                }
                self.inherit(own, foreign);
                own
            }
            None => self.globals.unbound.note(own, span, &self.cx.env),
        };
        let global = self.mention(variable);
        self.program.get_global(global, span)
    }

    /// The global that a `set!` of a top-level variable stores into.
    pub fn assignable_global(&mut self, resolution: Resolution, span: Span) -> Outcome<Global> {
        let own = resolution.own_variable();
        let is_imported =
            resolution.is_lexical || self.cx.env.world.binding(own.module, own.name).is_some();
        let variable = match resolution.binding {
            Some(Binding::TopLevel(variable)) if variable.module == own.module => variable,
            Some(Binding::System(id)) if own.module == ModuleId::SYSTEM => {
                return Ok(self.system_global(id));
            }
            Some(foreign) if !is_imported && !self.globals.is_for_macros => {
                self.take_over(own, foreign, span);
                self.cx.env.world.define_variable(own.module, own.name)
            }
            Some(_)
                if !resolution.is_lexical
                    && self.cx.env.claims.contains((own.module, own.name)) =>
            {
                own
            }
            Some(_) => {
                let name = self.cx.spelling(own.name);
                let message = format!("`{name}` is imported, so it cannot be assigned");
                let help =
                    format!("only its own library can change it; to mask it, define `{name}`");
                return Err(self
                    .cx
                    .report(Diagnostic::error(code::IMMUTABLE, span, message).help(help)));
            }
            None => self.globals.unbound.note(own, span, &self.cx.env),
        };
        Ok(self.mention(variable))
    }

    /// The global that a top-level definition of the identifier `target` stores into.
    pub fn declare_global(&mut self, target: Syntax<'a>) -> Global {
        let name = identifier(target).expect("a definition checks its names first");
        let module = self.cx.env.module;
        match self.cx.env.world.lookup(module, name) {
            Some(Binding::TopLevel(own)) if own.module == module => {}
            Some(foreign) if self.cx.env.is_variable(&foreign) => {
                self.take_over(TopLevel { module, name, serial: 0 }, foreign, target.span);
            }
            Some(_keyword) => self.cx.env.claims.take((module, name)),
            None => {}
        }
        let variable = self.cx.env.world.define_variable(self.cx.env.module, name);
        self.user_global(variable)
    }

    fn mention(&mut self, variable: TopLevel) -> Global {
        // An earlier entry that was to redefine a standard name may have failed before it did.
        if self.job.is_defined.is_some()
            && variable.module == World::PROGRAM
            && let Some(id) = self.cx.env.world.fallback_binding(variable.module, variable.name)
            && self.cx.env.world.system.is_variable(id)
        {
            self.inherit(variable, Binding::System(id));
        }
        let global = self.user_global(variable);
        self.globals.mentions.push(global);
        global
    }

    pub fn user_global(&mut self, variable: TopLevel) -> Global {
        *self.globals.user.entry(variable).or_insert_with(|| {
            self.globals.newly_used.extend(self.globals.is_for_macros.then_some(variable));
            self.program.global(self.cx.env.world.names.spelling(variable.name), None, false)
        })
    }

    /// The value of a variable of the system environment or of another top level.
    fn foreign_value(&mut self, binding: &Binding, span: Span) -> Expr<'a> {
        let global = match *binding {
            Binding::TopLevel(variable) => self.user_global(variable),
            Binding::System(id) => {
                let system = &self.cx.env.world.system;
                let id = if self.globals.is_for_macros { system.in_macro_vm(id) } else { id };
                match system.source(id) {
                    Source::Primitive(signature) => return self.program.primitive(signature, span),
                    _ => self.system_global(id),
                }
            }
            _ => unreachable!("not a top-level variable"),
        };
        self.program.get_global(global, span)
    }

    pub fn system_variable(&mut self, name: &str, span: Span) -> Expr<'a> {
        let name = self.cx.env.world.names.system(name);
        self.reference(self.cx.env.resolve(name), span, None)
    }

    fn system_global(&mut self, id: SystemId) -> Global {
        *self.globals.system.entry(id).or_insert_with(|| {
            self.globals.wanted.push(id);
            self.program.global(unqualified(self.cx.env.world.system.name(id)), None, false)
        })
    }
}
