//! What every part of the expander works with. It knows syntax, and nothing of the core language.

mod budget;
mod checks;
mod features;
mod files;

pub use budget::{Budget, Halt, Limits};
pub use checks::Formals;
pub use files::looked_for;

use super::environment::Environment;
use super::{Failed, Outcome};
use crate::deep;
use crate::diagnostic::Diagnostic;
use crate::loader::Loader;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use bumpalo::Bump;

pub struct Context<'a, 'w> {
    pub arena: &'a Bump,
    pub env: Environment<'w>,
    pub budget: Budget<'w>,
    pub loader: &'w mut Loader,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Context<'a, '_> {
    /// An identifier for a name of the system environment, which no program can mask.
    pub fn system_name(&mut self, name: &str, span: Span) -> Syntax<'a> {
        Syntax { form: Form::Symbol(self.env.world.names.system(name)), span }
    }

    /// `(keyword operand ...)`, where `keyword` is the system's.
    pub fn system_form(
        &mut self,
        keyword: &str,
        operands: &[Syntax<'a>],
        span: Span,
    ) -> Syntax<'a> {
        let items = [&[self.system_name(keyword, span)], operands].concat();
        Syntax { form: Form::List(self.arena.alloc_slice_copy(&items)), span }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) -> Failed {
        // What is left half done when the budget runs out would only cause noise.
        if !self.budget.is_exhausted() {
            self.diagnostics.push(diagnostic);
        }
        Failed
    }

    pub fn fail(&mut self, code: &'static str, span: Span, message: impl Into<String>) -> Failed {
        self.report(Diagnostic::error(code, span, message))
    }

    /// Runs `step` one level of nesting deeper.
    pub fn nested<T>(
        &mut self,
        span: Span,
        step: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        self.budget.descend(span)?;
        let outcome = deep(|| step(self));
        self.budget.ascend();
        outcome
    }
}
