//! Choosing the steps that work on raw floats.

use super::Selector;
use crate::interpreter::cpu::{Code, Fallback};
use crate::interpreter::steps::*;
use crate::lower::op::{Op, Slot, Source, only};
use crate::memory::Value;
use crate::primitives::marks::Marks;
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
type FloatCode = fn(FloatMode, FloatMode, bool) -> Code;

#[derive(Clone, Copy)]
pub enum FloatForm {
    Function(FloatCode),
    Commutative(FloatCode),
    /// With one operand, the second is zero.
    Test {
        code: FloatCode,
        exchanged: bool,
    },
}

/// Evaluates `$code` with `$place` as the type for a mode.
macro_rules! by_mode {
    ($mode:expr, |$place:ident| $code:expr) => {
        by_mode!(@ $mode, $place, $code, Raw Register Tagged Literal)
    };
    (@ $mode:expr, $place:ident, $code:expr, $($name:ident)*) => {
        match $mode {
            $(FloatMode::$name => {
                type $place = $name;
                $code
            })*
        }
    };
}

fn arithmetic<F: Arithmetic>(left: FloatMode, right: FloatMode, raw: bool) -> Code {
    by_mode!(left, |L| by_mode!(right, |R| match raw {
        true => Code::of::<FloatApply<F, L, R, true>>(),
        false => Code::of::<FloatApply<F, L, R, false>>(),
    }))
}

fn comparison<P: Comparison>(left: FloatMode, right: FloatMode, when: bool) -> Code {
    by_mode!(left, |L| by_mode!(right, |R| match when {
        true => Code::of::<FloatBranch<P, L, R, true>>(),
        false => Code::of::<FloatBranch<P, L, R, false>>(),
    }))
}

fn unary<F: FloatFunction>(operand: FloatMode, _: FloatMode, raw: bool) -> Code {
    by_mode!(operand, |L| match raw {
        true => Code::of::<FloatUnary<F, L, true>>(),
        false => Code::of::<FloatUnary<F, L, false>>(),
    })
}

impl FloatForm {
    pub const CONVERSION: FloatForm = FloatForm::Function(unary::<Unchanged>);

    pub fn of(marks: Marks, operands: u32) -> Option<FloatForm> {
        let test = |code, exchanged| FloatForm::Test { code, exchanged };
        Some(match (marks.intrinsic?, operands) {
            _ if matches!(marks.domain, Domain::Chars | Domain::Fixnums) => return None,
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

    pub fn is_test(self) -> bool {
        matches!(self, FloatForm::Test { .. })
    }
}

impl Selector<'_> {
    /// At most one operand is a constant, and `literal` accepts it.
    pub(super) fn float(&mut self, form: FloatForm, op: &Op, raw: bool) -> Code {
        let (left, right) = (op.operands[0], op.operands.get(1).copied());
        let (code, flag, left, right) = match form {
            FloatForm::Function(code) | FloatForm::Commutative(code) => {
                (code, raw, left, right.unwrap_or(left))
            }
            FloatForm::Test { code, exchanged } => {
                let right = right.unwrap_or(Source::Immediate(Value::ZERO));
                let when = op.branch.is_some_and(|(_, when)| when);
                if exchanged { (code, when, right, left) } else { (code, when, left, right) }
            }
        };
        let (Some(left), Some(right)) =
            (self.float_operand(left, op), self.float_operand(right, op))
        else {
            return Code::of::<Fallback>();
        };
        // One order of the modes makes for fewer steps in common use, and so more that are fused.
        let exchanged = matches!(form, FloatForm::Commutative(_)) && right.0 < left.0;
        let (left, right) = if exchanged { (right, left) } else { (left, right) };
        (self.instr.a, self.instr.b) = (left.1, right.1);
        code(left.0, right.0, flag)
    }

    fn float_operand(&mut self, source: Source, op: &Op) -> Option<(FloatMode, Slot)> {
        let Some(slot) = source.slot() else {
            let (float, exact) = literal(self.unit.value(source)?)?;
            self.instr.x = float.to_bits();
            return Some((FloatMode::Literal, exact.into()));
        };
        let mode = match slot {
            _ if self.float_mirrored == Some(slot) => FloatMode::Register,
            _ if op.raw & only(slot) != 0 => FloatMode::Raw,
            _ => FloatMode::Tagged,
        };
        Some((mode, slot))
    }
}
