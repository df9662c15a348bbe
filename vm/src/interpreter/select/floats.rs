//! Choosing the steps that work on raw floats.

use super::Selector;
use crate::code::Import;
use crate::code::op::{Op, Slot, Source, only};
use crate::interpreter::cpu::StepId;
use crate::interpreter::steps::*;
use crate::memory::Value;
use crate::primitives::{Domain, Intrinsic as I};

/// Where lowering has found a float operand.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum FloatMode {
    Register,
    Raw,
    Tagged,
    Literal,
}

/// The flag is whether the result is raw, or on which truth a test jumps.
type FloatStep = fn(FloatMode, FloatMode, bool) -> StepId;

#[derive(Clone, Copy)]
pub enum FloatForm {
    Function(FloatStep),
    Commutative(FloatStep),
    /// With one operand, the second is zero.
    Test {
        step: FloatStep,
        exchanged: bool,
    },
}

/// Evaluates `$code` with `$place` as the type for a mode.
macro_rules! by_mode {
    ($mode:expr, |$place:ident| $step:expr) => {
        by_mode!(@ $mode, $place, $step, Raw Register Tagged Literal)
    };
    (@ $mode:expr, $place:ident, $step:expr, $($name:ident)*) => {
        match $mode {
            $(FloatMode::$name => {
                type $place = $name;
                $step
            })*
        }
    };
}

fn arithmetic<F: Arithmetic>(left: FloatMode, right: FloatMode, raw: bool) -> StepId {
    by_mode!(left, |L| by_mode!(right, |R| match raw {
        true => StepId::of::<FloatApply<F, L, R, true>>(),
        false => StepId::of::<FloatApply<F, L, R, false>>(),
    }))
}

fn comparison<P: Comparison>(left: FloatMode, right: FloatMode, when: bool) -> StepId {
    by_mode!(left, |L| by_mode!(right, |R| match when {
        true => StepId::of::<FloatBranch<P, L, R, true>>(),
        false => StepId::of::<FloatBranch<P, L, R, false>>(),
    }))
}

fn unary<F: FloatFunction>(operand: FloatMode, _: FloatMode, raw: bool) -> StepId {
    by_mode!(operand, |L| match raw {
        true => StepId::of::<FloatUnary<F, L, true>>(),
        false => StepId::of::<FloatUnary<F, L, false>>(),
    })
}

impl FloatForm {
    pub const CONVERSION: FloatForm = FloatForm::Function(unary::<Unchanged>);

    pub fn of(import: &Import) -> Option<FloatForm> {
        let test = |step, exchanged| FloatForm::Test { step, exchanged };
        Some(match (import.intrinsic()?, import.operands) {
            (I::Inexact, 1) if import.primitive.marks.domain == Domain::Fixnums => {
                FloatForm::Function(unary::<FromFixnum>)
            }
            (I::Add, 2) => FloatForm::Commutative(arithmetic::<Add>),
            (I::Subtract, 2) => FloatForm::Function(arithmetic::<Subtract>),
            (I::Multiply, 2) => FloatForm::Commutative(arithmetic::<Multiply>),
            (I::Divide, 2) => FloatForm::Function(arithmetic::<Divide>),
            (I::Inexact, 1) => FloatForm::Function(unary::<ToInexact>),
            (I::Subtract, 1) => FloatForm::Function(unary::<Opposite>),
            (I::Abs, 1) => FloatForm::Function(unary::<Absolute>),
            (I::Square, 1) => FloatForm::Function(unary::<Squared>),
            (I::Sqrt, 1) => FloatForm::Function(unary::<SquareRoot>),
            (I::Sin, 1) => FloatForm::Function(unary::<Sine>),
            (I::Cos, 1) => FloatForm::Function(unary::<Cosine>),
            (I::Exp, 1) => FloatForm::Function(unary::<Exponential>),
            (I::Equal, 2) | (I::IsZero, 1) => test(comparison::<Equal>, false),
            (I::Less, 2) | (I::IsNegative, 1) => test(comparison::<Less>, false),
            (I::Greater, 2) | (I::IsPositive, 1) => test(comparison::<Less>, true),
            (I::AtMost, 2) => test(comparison::<AtMost>, false),
            (I::AtLeast, 2) => test(comparison::<AtMost>, true),
            _ => return None,
        })
    }
}

impl Selector<'_> {
    /// At most one operand is a constant, and a float holds it exactly.
    pub(super) fn float(&mut self, form: FloatForm, op: &Op, raw: bool) -> StepId {
        let (left, right) = (op.operands[0], op.operands.get(1).copied());
        let (step, flag, left, right) = match form {
            FloatForm::Function(step) | FloatForm::Commutative(step) => {
                (step, raw, left, right.unwrap_or(left))
            }
            FloatForm::Test { step, exchanged } => {
                let right = right.unwrap_or(Source::Immediate(Value::ZERO));
                let when = op.branch.is_some_and(|(_, when)| when);
                if exchanged { (step, when, right, left) } else { (step, when, left, right) }
            }
        };
        let (Some(left), Some(right)) =
            (self.float_operand(left, op), self.float_operand(right, op))
        else {
            return StepId::of::<Fallback>();
        };
        // One order of the modes makes for fewer steps in common use, and so more that are fused.
        let exchanged = matches!(form, FloatForm::Commutative(_)) && right.0 < left.0;
        let (left, right) = if exchanged { (right, left) } else { (left, right) };
        (self.instr.a, self.instr.b) = (left.1, right.1);
        step(left.0, right.0, flag)
    }

    fn float_operand(&mut self, source: Source, op: &Op) -> Option<(FloatMode, Slot)> {
        let Some(slot) = source.slot() else {
            let constant = self.unit.value(source)?;
            self.instr.x = constant.as_real()?.to_bits();
            return Some((FloatMode::Literal, constant.as_fixnum().is_some().into()));
        };
        let mode = match slot {
            _ if self.in_float == Some(slot) => FloatMode::Register,
            _ if op.raw & only(slot) != 0 => FloatMode::Raw,
            _ => FloatMode::Tagged,
        };
        Some((mode, slot))
    }
}
