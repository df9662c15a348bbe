//! The limits that stop runaway macros, and keep `eval` within its memory.
//!
//! Work is counted in units of about one syntax node's memory. Each top-level form gets a fixed
//! allowance, plus some for each byte of source, so only what macros multiply can use it up.

use crate::diagnostic::Diagnostic;
use crate::expand::{Failed, Outcome, code};
use crate::name::{Name, Names};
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

/// The steps of the macro VM that count as one unit.
const MACRO_STEPS_PER_UNIT: usize = 4;

/// How much work is done between two calls of [`Limits::pay`].
const UNITS_PER_PAYMENT: usize = 4096;

/// What the host allows for one request.
#[derive(Clone, Copy)]
pub struct Limits<'h> {
    /// In bytes.
    pub memory: usize,
    /// Is told the work done, and answers whether to go on.
    pub pay: &'h dyn Fn(usize) -> bool,
}

impl Limits<'_> {
    pub const NONE: Self = Limits { memory: usize::MAX, pay: &|_| true };
}

/// Why an expansion was given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    TooLarge,
    TooDeep,
    OutOfMemory,
    Unpaid,
}

pub struct Budget<'h> {
    allowance: usize,
    /// What is left for the current top-level form.
    left: usize,
    /// What is left of the memory limit.
    memory_left: usize,
    unpaid: usize,
    pay: &'h dyn Fn(usize) -> bool,
    nesting: u32,
    /// The macro that was used last in the current top-level form, and where.
    last_macro: Option<(Name, Span)>,
    /// Once this is set every charge fails, so the expander unwinds.
    halt: Option<(Halt, Span)>,
    is_reported: bool,
}

impl<'h> Budget<'h> {
    pub fn new(source_bytes: usize, limits: Limits<'h>) -> Self {
        let allowance = UNITS_PER_FORM + source_bytes * UNITS_PER_SOURCE_BYTE;
        Budget {
            allowance,
            left: allowance,
            memory_left: limits.memory / BYTES_PER_UNIT,
            unpaid: 0,
            pay: limits.pay,
            nesting: 0,
            last_macro: None,
            halt: None,
            is_reported: false,
        }
    }

    pub fn start_form(&mut self) {
        if !self.is_exhausted() {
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

    /// What is left of the host's limits.
    pub fn limits(&self) -> Limits<'h> {
        Limits { memory: self.memory_left.saturating_mul(BYTES_PER_UNIT), pay: self.pay }
    }

    /// The steps that the macro VM may take for the current form. It pays the host for them itself.
    pub fn macro_steps(&self) -> u64 {
        (self.left * MACRO_STEPS_PER_UNIT) as u64
    }

    pub fn spend_macro_steps(&mut self, steps: u64) {
        self.left = self.left.saturating_sub(steps as usize / MACRO_STEPS_PER_UNIT);
    }

    pub fn macro_allowance(&self) -> String {
        let steps = UNITS_PER_FORM * MACRO_STEPS_PER_UNIT;
        format!("the transformers of one top-level form may take {steps} steps")
    }

    pub fn is_exhausted(&self) -> bool {
        self.halt.is_some()
    }

    pub fn halt(&self) -> Option<Halt> {
        self.halt.map(|(halt, _)| halt)
    }

    pub fn charge(&mut self, units: usize, span: Span) -> Outcome<()> {
        self.memory_left = self.memory_left.saturating_sub(units);
        self.charge_steps(units, span)
    }

    /// Charges for work that leaves nothing in memory.
    pub fn charge_steps(&mut self, units: usize, span: Span) -> Outcome<()> {
        if self.is_exhausted() {
            return Err(Failed);
        }
        self.left = self.left.saturating_sub(units);
        self.unpaid += units;
        match *self {
            Budget { memory_left: 0, .. } => Err(self.give_up(Halt::OutOfMemory, span)),
            Budget { left: 0, .. } => Err(self.give_up(Halt::TooLarge, span)),
            Budget { unpaid: UNITS_PER_PAYMENT.., .. } => self.pay(),
            _ => Ok(()),
        }
    }

    /// Tells the host of the work done since the last payment.
    pub fn pay(&mut self) -> Outcome<()> {
        let may_go_on = (self.pay)(std::mem::take(&mut self.unpaid));
        if may_go_on { Ok(()) } else { Err(self.give_up(Halt::Unpaid, Span::NONE)) }
    }

    pub fn charge_node(&mut self, span: Span) -> Outcome<()> {
        self.charge(UNITS_PER_NODE, span)
    }

    /// Charges for a copy of the text or bytes of an atom, and gives their size.
    pub fn charge_contents(&mut self, atom: Form<'_>, span: Span) -> Outcome<usize> {
        let bytes = match atom {
            Form::Number(text) | Form::String(text) => text.len(),
            Form::Bytevector(bytes) => bytes.len(),
            _ => 0,
        };
        self.charge(bytes / BYTES_PER_UNIT, span).map(|()| bytes)
    }

    pub fn charge_macro_use(&mut self, keyword: Name, span: Span, is_bundled: bool) -> Outcome<()> {
        // The macros of the bundled library stop, so the user's are the ones to blame.
        if !self.is_exhausted() && (self.last_macro.is_none() || !is_bundled) {
            self.last_macro = Some((keyword, span));
        }
        self.charge(UNITS_PER_MACRO_USE, span)
    }

    /// Enters one more level of nesting, until [`Self::ascend`].
    pub fn descend(&mut self, span: Span) -> Outcome<()> {
        self.charge_node(span)?;
        if self.nesting == MAX_NESTING {
            return Err(self.give_up(Halt::TooDeep, span));
        }
        self.nesting += 1;
        Ok(())
    }

    pub fn ascend(&mut self) {
        self.nesting -= 1;
    }

    #[cold]
    pub fn give_up(&mut self, halt: Halt, span: Span) -> Failed {
        self.halt.get_or_insert((halt, span));
        Failed
    }

    /// Gives up, for a reason that has been reported.
    pub fn give_up_reported(&mut self) -> Failed {
        self.is_reported = self.halt.is_none();
        self.give_up(Halt::TooLarge, Span::NONE)
    }

    /// Why the expansion was given up, if it was.
    pub fn error(&self, names: &Names) -> Option<Diagnostic> {
        let (halt, span) = self.halt.filter(|_| !self.is_reported)?;
        let error = |span, message: String| Diagnostic::error(code::TOO_LARGE, span, message);
        let expansion = |keyword| format!("the expansion of `{}`", names.spelling(keyword));
        let too_deep = format!("is nested more than {MAX_NESTING} levels deep");
        Some(match (halt, self.last_macro) {
            (Halt::TooDeep, Some((keyword, used_at))) if used_at == span => {
                error(span, format!("{} {too_deep}", expansion(keyword)))
            }
            (Halt::TooDeep, _) => error(span, format!("this expression {too_deep}")),
            (Halt::TooLarge, Some((keyword, used_at))) => {
                let uses = UNITS_PER_FORM / UNITS_PER_MACRO_USE;
                let allowance = format!("{uses} uses of macros, and make {UNITS_PER_FORM} items");
                error(used_at, format!("{} does not end, or is too large", expansion(keyword)))
                    .with_note(format!("one top-level form may take {allowance}"))
                    .help("a recursive macro needs a rule that ends the recursion")
            }
            (Halt::TooLarge, None) => error(span, "this form is too large".into()),
            (Halt::OutOfMemory | Halt::Unpaid, _) => {
                error(span, "a limit stopped the compiler".into())
            }
        })
    }
}
