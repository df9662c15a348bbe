//! Arithmetic on fixnums, which is done without taking off their tag wherever it can be.

use super::Builder;
use super::conditions::Condition;
use super::operations::Outcome;
use super::state::Region;
use crate::memory::{TAG_BITS, TAG_MASK, Value};
use crate::native::ir::{Binary, Class, FloatOperation, Opcode, Relation, Test, Type, Var};
use crate::primitives::Intrinsic::{self, *};

const ONE: i64 = Value::small(1).bits() as i64;
const WIDEST_SHIFT: i64 = 60;

pub fn is_supported(intrinsic: Intrinsic, operands: usize) -> bool {
    match intrinsic {
        Subtract => matches!(operands, 1 | 2),
        Abs | Square | BitNot | Inexact | IsZero | IsPositive | IsNegative | IsEven | IsOdd => {
            operands == 1
        }
        Add | Multiply | Divide | Min | Max | Quotient | Remainder | Modulo | Div | Mod | BitAnd
        | BitOr | BitXor | Shift | ShiftLeft | ShiftRight => operands == 2,
        _ => ordering(intrinsic).is_some() && operands == 2,
    }
}

/// The relation of a comparison, and whether its operands are to be exchanged. One that has a single
/// operand compares it with zero.
pub fn ordering(intrinsic: Intrinsic) -> Option<(Relation, bool)> {
    Some(match intrinsic {
        Equal | IsZero => (Relation::Equal, false),
        Less | IsNegative => (Relation::Less, false),
        Greater | IsPositive => (Relation::Less, true),
        AtMost => (Relation::AtMost, false),
        AtLeast => (Relation::AtMost, true),
        _ => return None,
    })
}

impl Builder<'_> {
    pub fn on_fixnums(&mut self, intrinsic: Intrinsic, operands: &[Var]) -> Outcome {
        operands.iter().for_each(|&operand| self.require_type(operand, Type::FIXNUM));
        if self.path.is_dead {
            return Outcome::Value(operands[0]);
        }
        let zero = self.integer(0);
        let (left, right) = (operands[0], operands.get(1).copied().unwrap_or(zero));
        if let Some((relation, exchanged)) = ordering(intrinsic) {
            let (left, right) = if exchanged { (right, left) } else { (left, right) };
            return Outcome::Truth(self.compare(relation, left, right));
        }
        let result = match intrinsic {
            IsEven | IsOdd => {
                let one = self.integer(ONE);
                let is_even = self.test(Test::Disjoint, left, one);
                return Outcome::Truth(if intrinsic == IsEven { is_even } else { !is_even });
            }
            Inexact => return Outcome::Value(self.convert(left)),
            Add => self.checked(Binary::Add, left, right),
            Subtract if operands.len() == 1 => self.checked(Binary::Subtract, zero, left),
            Subtract => self.checked(Binary::Subtract, left, right),
            Multiply => self.product(left, right),
            Square => self.product(left, left),
            Abs => {
                let negated = |this: &mut Self| this.checked(Binary::Subtract, zero, left);
                self.choose(!self.compare(Relation::Less, left, zero), |_| left, negated)
            }
            Min => self.choose(self.compare(Relation::Less, left, right), |_| left, |_| right),
            Max => self.choose(self.compare(Relation::Less, left, right), |_| right, |_| left),
            BitAnd => self.binary(Binary::And, left, right),
            BitOr => self.binary(Binary::Or, left, right),
            BitXor => self.binary(Binary::Xor, left, right),
            BitNot => self.with(Binary::Xor, left, -ONE),
            ShiftLeft => self.shift_left(left, right),
            ShiftRight => self.shift_right(left, right),
            Shift => self.choose(
                !self.compare(Relation::Less, right, zero),
                |this| this.shift_left(left, right),
                |this| {
                    let count = this.binary(Binary::Subtract, zero, right);
                    this.shift_right(left, count)
                },
            ),
            _ => self.division(intrinsic, left, right),
        };
        Outcome::Value(self.typed(result, Type::FIXNUM))
    }

    /// The nearest float to a fixnum.
    pub fn convert(&mut self, fixnum: Var) -> Var {
        let integer = self.untag_fixnum(fixnum);
        match self.bits(integer) {
            Some(integer) => self.float(integer as f64),
            None => self.float_operation(FloatOperation::FromInteger, &[integer]),
        }
    }

    /// A sum, a difference or a product that is a fixnum, unless it overflows.
    pub fn checked(&mut self, binary: Binary, left: Var, right: Var) -> Var {
        match (binary, self.bits(left), self.bits(right)) {
            (_, Some(left), Some(right)) => {
                let exact = match binary {
                    Binary::Add => left.checked_add(right),
                    Binary::Subtract => left.checked_sub(right),
                    _ => left.checked_mul(right),
                };
                self.require(Condition::Known(exact.is_some()));
                return self.integer(exact.unwrap_or(0));
            }
            (Binary::Add | Binary::Multiply, Some(_), None) => {
                return self.checked(binary, right, left);
            }
            (Binary::Add | Binary::Subtract, _, Some(0)) | (Binary::Multiply, _, Some(1)) => {
                return left;
            }
            _ => {}
        }
        let overflows = self.test(Test::Overflows(binary), left, right);
        let opcode = Opcode::Binary(binary);
        // The same operation may have been done before without a check.
        let is_fused = self.misses.is_none()
            && matches!(overflows, Condition::If(..))
            && self.path.state.find(&opcode, &[left, right]).is_none();
        if is_fused {
            self.assume(Test::Overflows(binary), &[left, right], false);
        } else {
            self.require(!overflows);
        }
        let exit = is_fused.then_some(self.cause);
        self.compute(opcode, &[left, right], (Class::Word, Type::FIXNUM), Region::Pure, exit)
    }

    fn product(&mut self, left: Var, right: Var) -> Var {
        let (left, right) = if self.bits(left).is_some() { (right, left) } else { (left, right) };
        let factor = self.untag_fixnum(right);
        self.checked(Binary::Multiply, left, factor)
    }

    fn shift_count(&mut self, count: Var) -> Var {
        let is_small = self.compare_with(Relation::Below, count, (WIDEST_SHIFT + 1) * ONE);
        self.require(is_small);
        self.untag_fixnum(count)
    }

    fn shift_left(&mut self, fixnum: Var, count: Var) -> Var {
        let (count, one) = (self.shift_count(count), self.integer(1));
        let factor = self.binary(Binary::ShiftLeft, one, count);
        self.checked(Binary::Multiply, fixnum, factor)
    }

    fn shift_right(&mut self, fixnum: Var, count: Var) -> Var {
        let count = self.shift_count(count);
        let shifted = self.binary(Binary::ShiftRight, fixnum, count);
        let fixnum = self.with(Binary::And, shifted, !(TAG_MASK as i64));
        self.typed(fixnum, Type::FIXNUM)
    }

    fn division(&mut self, intrinsic: Intrinsic, left: Var, right: Var) -> Var {
        let zero = self.integer(0);
        let is_positive = self.compare(Relation::Less, zero, right);
        let is_floored = matches!(intrinsic, Modulo | Div | Mod);
        // Euclid's division is floored if the divisor is positive, as it nearly always is.
        let is_easy = matches!(intrinsic, Div | Mod) || matches!(is_positive, Condition::Known(true));
        self.require(if is_easy { is_positive } else { !self.compare(Relation::Equal, right, zero) });
        match (intrinsic, self.bits(right)) {
            (Modulo | Mod, Some(bits @ 1..)) if bits.count_ones() == 1 => {
                return self.with(Binary::And, left, bits - ONE);
            }
            (Quotient, _) => return self.quotient(left, right),
            _ => {}
        }
        let remainder = match self.bits(right) {
            Some(1..) => {
                let quotient = self.bare_quotient(left, right);
                let multiple = self.binary(Binary::Multiply, quotient, right);
                self.binary(Binary::Subtract, left, multiple)
            }
            _ => self.binary(Binary::Remainder, left, right),
        };
        if intrinsic == Divide {
            self.require(self.compare(Relation::Equal, remainder, zero));
            return self.quotient(left, right);
        }
        if !is_floored {
            return remainder;
        }
        // All ones if the truncated quotient is one too large.
        let excess = match is_easy {
            true => self.with(Binary::ShiftRight, remainder, 63),
            false => {
                let differs = |this: &mut Self| {
                    let signs = this.binary(Binary::Xor, remainder, right);
                    this.with(Binary::ShiftRight, signs, 63)
                };
                self.choose(!self.compare(Relation::Equal, remainder, zero), differs, |_| zero)
            }
        };
        if intrinsic == Div {
            let truncated = self.bare_quotient(left, right);
            let floored = self.binary(Binary::Add, truncated, excess);
            return self.tag_fixnum(floored);
        }
        let correction = self.binary(Binary::And, excess, right);
        self.binary(Binary::Add, remainder, correction)
    }

    fn quotient(&mut self, left: Var, right: Var) -> Var {
        let (bare, one) = (self.bare_quotient(left, right), self.integer(ONE));
        match self.bits(right) {
            Some(1..) => self.tag_fixnum(bare),
            _ => self.checked(Binary::Multiply, bare, one),
        }
    }

    /// A positive constant divides by multiplication with its reciprocal, after Granlund and
    /// Montgomery: n / d = floor(n * m / 2^(62 + l)) + (n < 0), where 2^l is the power at or above d.
    fn bare_quotient(&mut self, left: Var, right: Var) -> Var {
        let Some(divisor @ 1..) = self.bits(right).map(|bits| bits >> TAG_BITS) else {
            return self.binary(Binary::Quotient, left, right);
        };
        let l = i64::from((divisor as u64).next_power_of_two().ilog2());
        let reciprocal = (1_i128 << (62 + l)) / i128::from(divisor) + 1;
        let high = self.with(Binary::MultiplyHigh, left, reciprocal as i64);
        let floored = self.with(Binary::ShiftRight, high, l + 62 + i64::from(TAG_BITS) - 64);
        let sign = self.with(Binary::ShiftRight, left, 63);
        self.binary(Binary::Subtract, floored, sign)
    }
}
