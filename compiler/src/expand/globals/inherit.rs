//! A top level may define a name that it also imports, even after using it.
//!
//! The name then has a variable of its own, an *heir*, and library code is not affected. An heir that
//! may be read before its definition starts with the imported value. Any other is defined just once,
//! so that calls to it stay direct.

use super::{Linker, Statement};
use crate::core::Global;
use crate::diagnostic::Diagnostic;
use crate::expand::environment::{Binding, TopLevel};
use crate::expand::{World, code};
use crate::source::Span;
use microlisp_bytecode::Constant;
use rustc_hash::{FxHashMap, FxHashSet};

/// The standard procedures that are compiled in line even where globals are late-bound. Looking
/// these up would make a REPL several times slower, and hardly anyone redefines them.
const INTEGRATED: &[&str] = &[
    "+",
    "-",
    "*",
    "/",
    "=",
    "<",
    ">",
    "<=",
    ">=",
    "zero?",
    "quotient",
    "remainder",
    "modulo",
    "not",
    "eq?",
    "eqv?",
    "null?",
    "pair?",
    "cons",
    "car",
    "cdr",
    "set-car!",
    "set-cdr!",
    "vector-ref",
    "vector-set!",
    "vector-length",
    "string-ref",
    "char=?",
    "values",
    "call-with-values",
    "apply",
];

impl<'a> Linker<'_, 'a, '_> {
    /// Whether a use of `own`'s name, which means `foreign` for now, must go through `own`.
    pub fn needs_own_variable(&self, own: TopLevel, foreign: &Binding) -> bool {
        if self.globals.is_for_macros && !matches!(foreign, Binding::System(_)) {
            return false;
        }
        self.cx.env.claims.contains((own.module, own.name))
            || self.may_be_redefined_later(own) && !self.is_integrated(foreign)
    }

    fn may_be_redefined_later(&self, own: TopLevel) -> bool {
        self.job.late_bound
            && own.module == World::PROGRAM
            && self.cx.env.world.binding(own.module, own.name).is_none()
    }

    fn is_integrated(&self, binding: &Binding) -> bool {
        !self.job.assignable_primitives
            && matches!(binding, &Binding::System(id) if INTEGRATED.contains(&self.cx.env.world.system.name(id)))
    }

    /// Notes that the name of `own`, which has meant `foreign`, is being defined or assigned.
    pub fn take_over(&mut self, own: TopLevel, foreign: Binding, span: Span) {
        self.cx.env.claims.take((own.module, own.name));
        let follows_other_code = self.job.is_defined.is_some() && self.cx.env.world.request > 0;
        if follows_other_code && self.may_be_redefined_later(own) && self.is_integrated(&foreign) {
            let name = self.cx.spelling(own.name);
            let message = format!("code that was entered earlier keeps the built-in `{name}`");
            self.cx.report(Diagnostic::warning(code::REDEFINED, span, message));
        }
        self.inherit(own, foreign);
    }

    pub fn inherit(&mut self, own: TopLevel, foreign: Binding) {
        let global = self.user_global(own);
        if self.globals.has_inherited.insert(global) {
            self.globals.heirs.entry(own.module).or_default().push((own, foreign));
        }
    }

    /// In the macro VM, an heir has the standard value until its definition has been seen.
    pub fn initialise_macro_heirs(&mut self) {
        for (own, foreign) in std::mem::take(&mut self.globals.heirs).into_values().flatten() {
            if self.cx.env.world.definition_of(own).is_none() {
                let (global, value) =
                    (self.user_global(own), self.foreign_value(&foreign, Span::NONE));
                self.program.body.push(self.program.define_global(global, value, Span::NONE));
            }
        }
    }

    /// Gives their first values to the heirs that `statements` may read before defining them.
    pub fn initialise_inherited(&mut self, statements: &[Statement<'a>]) {
        let Some(heirs) = self.globals.heirs.remove(&self.cx.env.module) else { return };
        let defined_in_time = defined_before_use(statements, &self.globals.mentions);
        let can_evaluate = self.job.late_bound && self.job.is_defined.is_none();
        for (own, foreign) in heirs {
            let global = self.user_global(own);
            let is_needed = can_evaluate || !defined_in_time.contains(&global);
            let link = self.cx.env.world.link_name(own);
            if !is_needed || self.job.has_defined(&link) {
                continue;
            }
            let value = self.foreign_value(&foreign, Span::NONE);
            let mut code = self.program.define_global(global, value, Span::NONE);
            // A host of the first release may have defined a name that has become standard since.
            let is_new = !self.cx.env.world.system.is_original(self.cx.spelling(own.name));
            if can_evaluate && is_new && own.module == World::PROGRAM {
                let program = &mut *self.program;
                let link = program.constant(Constant::String(link), Span::NONE);
                let test = program.call_primitive("%is-defined?", &[link], Span::NONE);
                code = program.if_(test, program.unspecified(Span::NONE), code, Span::NONE);
            }
            self.program.body.push(code);
        }
    }
}

/// The globals that are certainly defined before anything reads or assigns them.
fn defined_before_use(statements: &[Statement<'_>], mentions: &[Global]) -> FxHashSet<Global> {
    let (mut reached, mut in_time) = (FxHashSet::default(), FxHashSet::default());
    // What each procedure mentions, until something that runs can reach the procedure.
    let mut dormant: FxHashMap<Global, Vec<&[Global]>> = FxHashMap::default();
    let mut work = Vec::new();
    for statement in statements {
        let mentioned = &mentions[statement.mentions.clone()];
        if statement.runs {
            work.push(mentioned);
        }
        while let Some(globals) = work.pop() {
            for global in globals.iter().filter(|&&global| reached.insert(global)) {
                work.extend(dormant.remove(global).unwrap_or_default());
            }
        }
        for &global in &statement.defines {
            if reached.contains(&global) {
                work.push(mentioned);
            } else {
                in_time.insert(global);
                dormant.entry(global).or_default().push(mentioned);
            }
        }
    }
    in_time
}
