//! The limits that stop runaway macros, and keep `eval` within its memory.
//!
//! Work is counted in units of about one syntax node's memory. Each top-level form gets a fixed
//! allowance, plus some for each byte of source, so only what macros multiply can use it up.

use super::shape::{identifier, split};
use super::{Expander, Failed, Outcome, code};
use crate::deep;
use crate::diagnostic::Diagnostic;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};

/// The deepest nesting of expressions, counted after macros have been expanded.
const MAX_NESTING: u32 = 50_000;
const UNITS_PER_FORM: usize = 16_000_000;
const UNITS_PER_SOURCE_BYTE: usize = 32;
const BYTES_PER_UNIT: usize = size_of::<Syntax>();
/// An expression or a node of a literal, through all the passes.
const UNITS_PER_NODE: usize = 8;
const UNITS_PER_MACRO_USE: usize = 32;

pub struct Budget {
    allowance: usize,
    /// What is left for the current top-level form.
    left: usize,
    /// What is left of the memory limit.
    memory_left: usize,
    nesting: u32,
    /// The macro that was used last in the current top-level form, and where.
    last_macro: Option<(Name, Span)>,
    exhausted: bool,
}

impl Budget {
    pub fn new(source_bytes: usize, memory: usize) -> Self {
        let allowance = UNITS_PER_FORM + source_bytes * UNITS_PER_SOURCE_BYTE;
        let memory_left = memory / BYTES_PER_UNIT;
        Budget {
            allowance,
            left: allowance,
            memory_left,
            nesting: 0,
            last_macro: None,
            exhausted: false,
        }
    }

    pub fn start_form(&mut self) {
        if !self.exhausted {
            (self.left, self.last_macro) = (self.allowance, None);
        }
    }

    pub fn add_source(&mut self, bytes: usize) {
        self.allowance += bytes * UNITS_PER_SOURCE_BYTE;
        self.left += bytes * UNITS_PER_SOURCE_BYTE;
    }

    pub fn remaining(&self) -> usize {
        self.left.min(self.memory_left)
    }

    /// Whether a limit was reached. From then on every charge fails, so the expander unwinds.
    pub fn is_exhausted(&self) -> bool {
        self.exhausted
    }

    pub fn is_out_of_memory(&self) -> bool {
        self.exhausted && self.memory_left == 0
    }
}

impl<'a> Expander<'a, '_> {
    pub(super) fn charge(&mut self, units: usize, span: Span) -> Outcome<()> {
        let budget = &mut self.budget;
        if budget.exhausted {
            return Err(Failed);
        }
        budget.left = budget.left.saturating_sub(units);
        budget.memory_left = budget.memory_left.saturating_sub(units);
        if budget.remaining() > 0 { Ok(()) } else { Err(self.too_large(span)) }
    }

    pub(super) fn charge_node(&mut self, span: Span) -> Outcome<()> {
        self.charge(UNITS_PER_NODE, span)
    }

    /// Charges for a copy of the text or bytes of an atom.
    pub(super) fn charge_contents(&mut self, atom: Form<'_>, span: Span) -> Outcome<()> {
        match atom {
            Form::Number(text) | Form::String(text) => {
                self.charge(text.len() / BYTES_PER_UNIT, span)
            }
            Form::Bytevector(bytes) => self.charge(bytes.len() / BYTES_PER_UNIT, span),
            _ => Ok(()),
        }
    }

    pub(super) fn charge_macro_use(&mut self, form: Syntax<'a>) -> Outcome<()> {
        let keyword = split(form).0.first().copied().and_then(identifier);
        // The macros of the bundled library stop, so the user's are the ones to blame.
        let is_bundled = |name| self.world.system.find(self.spelling(name)).is_some();
        if self.budget.last_macro.is_none() || !keyword.is_some_and(is_bundled) {
            self.budget.last_macro = keyword.map(|name| (name, form.span));
        }
        self.charge(UNITS_PER_MACRO_USE, form.span)
    }

    /// Runs `step` one level of nesting deeper.
    pub(super) fn nested<T>(
        &mut self,
        span: Span,
        step: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        self.charge_node(span)?;
        if self.budget.nesting == MAX_NESTING {
            return Err(self.too_deep(span));
        }
        self.budget.nesting += 1;
        let outcome = deep(|| step(self));
        self.budget.nesting -= 1;
        outcome
    }

    #[cold]
    fn too_large(&mut self, span: Span) -> Failed {
        let Some((keyword, span)) = self.budget.last_macro else {
            return self.give_up(Diagnostic::error(
                code::TOO_LARGE,
                span,
                "this form is too large",
            ));
        };
        let message =
            format!("the expansion of `{}` does not end, or is too large", self.spelling(keyword));
        let note = format!(
            "one top-level form may take {} uses of macros, and make {UNITS_PER_FORM} items",
            UNITS_PER_FORM / UNITS_PER_MACRO_USE
        );
        let error = Diagnostic::error(code::TOO_LARGE, span, message).with_note(note);
        self.give_up(error.help("a recursive macro needs a rule that ends the recursion"))
    }

    #[cold]
    fn too_deep(&mut self, span: Span) -> Failed {
        let subject = match self.budget.last_macro {
            Some((keyword, at)) if at == span => {
                format!("the expansion of `{}`", self.spelling(keyword))
            }
            _ => "this expression".into(),
        };
        let message = format!("{subject} is nested more than {MAX_NESTING} levels deep");
        self.give_up(Diagnostic::error(code::TOO_LARGE, span, message))
    }

    fn give_up(&mut self, error: Diagnostic) -> Failed {
        self.report(error);
        self.budget.exhausted = true;
        Failed
    }
}
