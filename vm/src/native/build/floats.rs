//! Arithmetic on floats. Results are raw, and are tagged only where a value is needed.

use super::Builder;
use super::fixnums::ordering;
use super::operations::Outcome;
use crate::code::Seen;
use crate::memory::TAG_BITS;
use crate::native::ir::{Binary, FloatOperation, Relation, Test, Type, Var};
use crate::primitives::Intrinsic::{self, *};

/// Which operands may be fixnums. One of them at least is always a float.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mixing {
    None,
    /// Those that are known to be.
    WhereKnown,
    Any,
}

impl Mixing {
    pub fn allows(self) -> Seen {
        if self == Mixing::Any { Seen::MIXED } else { Seen::NOTHING }
    }
}

pub fn is_supported(intrinsic: Intrinsic, operands: usize) -> bool {
    match intrinsic {
        Subtract => matches!(operands, 1 | 2),
        Abs | Square | Sqrt | Sin | Cos | Exp | Inexact | IsZero | IsPositive | IsNegative => {
            operands == 1
        }
        Add | Multiply | Divide | Min | Max => operands == 2,
        _ => ordering(intrinsic).is_some() && operands == 2,
    }
}

pub fn can_mix(intrinsic: Intrinsic) -> bool {
    !matches!(intrinsic, Min | Max)
}

impl Builder<'_> {
    pub fn on_floats(&mut self, intrinsic: Intrinsic, operands: &[Var], mixing: Mixing) -> Outcome {
        let (left, right) = match *operands {
            [left, right] => self.two_floats(left, right, mixing, intrinsic == Divide),
            _ => (self.untagged(operands[0]), self.float(0.0)),
        };
        let less = |this: &Self, left, right| this.test(Test::CompareFloats(Relation::Less), left, right);
        if let Some((relation, exchanged)) = ordering(intrinsic) {
            let (left, right) = if exchanged { (right, left) } else { (left, right) };
            return Outcome::Truth(self.test(Test::CompareFloats(relation), left, right));
        }
        let (operation, operands) = match (intrinsic, operands.len()) {
            (Inexact, _) => return Outcome::Value(operands[0]),
            (Min | Max, _) => {
                let (if_less, if_more) = if intrinsic == Min { (left, right) } else { (right, left) };
                // Which of two zeros or NaNs is given is the primitive's choice.
                let otherwise = |this: &mut Self| {
                    this.require(less(this, right, left));
                    if_more
                };
                return Outcome::Value(self.choose(less(self, left, right), |_| if_less, otherwise));
            }
            (Add, _) => (FloatOperation::Add, &[left, right][..]),
            (Subtract, 2) => (FloatOperation::Subtract, &[left, right][..]),
            (Multiply, _) => (FloatOperation::Multiply, &[left, right][..]),
            (Divide, _) => (FloatOperation::Divide, &[left, right][..]),
            (Square, _) => (FloatOperation::Multiply, &[left, left][..]),
            (Subtract, _) => (FloatOperation::Negate, &[left][..]),
            (Abs, _) => (FloatOperation::Abs, &[left][..]),
            (Sin, _) => (FloatOperation::Sin, &[left][..]),
            (Cos, _) => (FloatOperation::Cos, &[left][..]),
            (Exp, _) => (FloatOperation::Exp, &[left][..]),
            _ => {
                self.require(self.test(Test::CompareFloats(Relation::AtMost), right, left));
                (FloatOperation::Sqrt, &[left][..])
            }
        };
        Outcome::Value(self.float_operation(operation, operands))
    }

    fn two_floats(&mut self, left: Var, right: Var, mixing: Mixing, divides: bool) -> (Var, Var) {
        let is_fixnum = |var| mixing != Mixing::None && self.type_of(var).is_within(Type::FIXNUM);
        if is_fixnum(left) {
            (self.widened(left, false), self.untagged(right))
        } else if is_fixnum(right) {
            (self.untagged(left), self.widened(right, divides))
        } else if mixing == Mixing::Any {
            let widened = |this: &mut Self| {
                this.require_type(right, Type::FLOAT);
                this.widened(left, false)
            };
            let left = self.choose(!self.is(left, Type::FIXNUM), |this| this.untagged(left), widened);
            let widened = |this: &mut Self| this.widened(right, divides);
            (left, self.choose(!self.is(right, Type::FIXNUM), |this| this.untagged(right), widened))
        } else {
            (self.untagged(left), self.untagged(right))
        }
    }

    /// A fixnum that a float holds exactly, as that float. An exact zero is no divisor.
    fn widened(&mut self, fixnum: Var, is_divisor: bool) -> Var {
        const LARGEST: i64 = 1 << (f64::MANTISSA_DIGITS + TAG_BITS);
        let biased = self.with(Binary::Add, fixnum, LARGEST);
        let is_exact = self.compare_with(Relation::Below, biased, 2 * LARGEST);
        self.require(is_exact);
        if is_divisor {
            let is_zero = self.compare_with(Relation::Equal, fixnum, 0);
            self.require(!is_zero);
        }
        self.convert(fixnum)
    }
}
