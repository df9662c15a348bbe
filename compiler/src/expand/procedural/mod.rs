//! Procedural macros, whose transformers are Scheme code that runs in a second VM.
//!
//! The expression after `define-syntax` is expanded as a program of its own, one *phase* up, and
//! run (`images`). Each use of the macro is then sent to its value as data (`wire`), and the result
//! comes back, perhaps after some questions (`conversation`). The VM starts with the first of them.

mod conversation;
mod images;
mod meta;
mod runtime;
mod wire;

pub use meta::Property;
pub use runtime::{MacroRuntime, MakeImage};
pub use wire::embedded_object;

use super::{Expander, Outcome, code};
use crate::diagnostic::Diagnostic;
use crate::name::Scope;
use crate::syntax::Syntax;
use microlisp_bytecode::MacroTask;
use runtime::Slot;
use wire::{Encoder, Use};

#[derive(Debug)]
pub struct Transformer {
    slot: Slot,
    style: Style,
    /// Where the macro was defined.
    scope: Scope,
}

/// How a transformer sees identifiers. `lib/macros/transformers.scm` has the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Style {
    Plain,
    Variable,
    Explicit,
    Implicit,
    Closure,
    /// It is no transformer, but a value for transformers to look up.
    Value,
}

impl Style {
    fn named(name: &str) -> Option<Style> {
        Some(match name {
            "plain" => Style::Plain,
            "variable" => Style::Variable,
            "explicit" => Style::Explicit,
            "implicit" => Style::Implicit,
            "closure" => Style::Closure,
            "value" => Style::Value,
            _ => return None,
        })
    }
}

impl Transformer {
    /// Whether a keyword that stands alone is a use too.
    pub fn takes_identifiers(&self) -> bool {
        matches!(self.style, Style::Plain | Style::Variable)
    }

    pub fn is_value(&self) -> bool {
        self.style == Style::Value
    }

    pub fn takes_assignments(&self) -> bool {
        self.style == Style::Variable
    }
}

impl<'a> Expander<'a, '_> {
    /// Evaluates the `expression` that defines the macro `keyword`.
    pub(super) fn procedural_transformer(
        &mut self,
        keyword: Syntax<'a>,
        expression: Syntax<'a>,
    ) -> Outcome<Transformer> {
        let scope = self.cx.env.scope();
        let mut definition = Use::definition(&mut self.cx, keyword, expression);
        self.start_macro_vm(&mut definition)?;
        let (slot, style) =
            self.evaluate_for_macros(&mut definition, "%register-transformer!", |this| {
                let value = this.expression(expression);
                this.program.named(value, this.cx.arena.alloc_str(&this.cx.describe(keyword)))
            })?;
        let style = style.ok_or_else(|| {
            let message = format!("`{}` is not a transformer", self.cx.describe(expression));
            let help = "a macro is defined by `syntax-rules`, or by a procedure of one operand";
            self.cx.report(Diagnostic::error(code::BAD_MACRO, expression.span, message).help(help))
        })?;
        Ok(Transformer { slot, style, scope })
    }

    /// Rewrites one use of a macro, in which `keyword` names it.
    pub(super) fn apply_transformer(
        &mut self,
        transformer: &Transformer,
        keyword: Syntax<'a>,
        form: Syntax<'a>,
    ) -> Outcome<Syntax<'a>> {
        let mut this_use = Use::new(&mut self.cx, transformer, keyword, form);
        self.supply_definitions(&mut this_use)?;
        let message =
            Encoder::expand_message(&mut self.cx, &mut this_use, transformer.slot.number())?;
        let (reply, result) =
            self.converse(&mut this_use, MacroTask::Call(conversation::ENTRY, &message))?;
        this_use.decode(&mut self.cx, &reply, result)
    }
}
