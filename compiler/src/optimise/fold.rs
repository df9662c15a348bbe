//! Constant folding: applies primitives at compile time, where the result is beyond doubt.
//!
//! ```text
//! (< (* 2 3) 7)   =>   #t
//! ```
//!
//! Whatever would overflow or fail is left to the VM. So is anything that depends on the contents
//! of a list, vector or string, as a program may change a literal.

use crate::core::{Builtin, ConstantId, Constants, Expr, Kind};
use microlisp_bytecode::Constant;
use std::cmp::Ordering;

/// The result of an operation, if its operands are constants that settle it.
pub fn fold(
    constants: &mut Constants,
    builtin: Builtin,
    operands: &[Expr<'_>],
) -> Option<ConstantId> {
    let constant = |operand: Expr<'_>| match operand.kind {
        Kind::Constant(id) => Some(&constants[id]),
        _ => None,
    };
    let result = match *operands {
        [only] => evaluate(builtin, &[constant(only)?])?,
        [left, right] => evaluate(builtin, &[constant(left)?, constant(right)?])?,
        _ => return None,
    };
    Some(constants.add(result))
}

pub fn evaluate(builtin: Builtin, operands: &[&Constant]) -> Option<Constant> {
    match *operands {
        _ if operands.iter().any(|operand| matches!(operand, Constant::Foreign(_))) => None,
        [only] => unary(builtin, only),
        [left, right] if builtin == Builtin::IsEq => {
            (is_immediate(left) || is_immediate(right)).then(|| Constant::Boolean(left == right))
        }
        [&Constant::Integer(left), &Constant::Integer(right)] => on_integers(builtin, left, right),
        [&Constant::Float(left), &Constant::Float(right)] => on_floats(builtin, left, right),
        _ => None,
    }
}

/// Whether `eq?` says of this constant, and anything, what `equal?` says.
pub fn is_immediate(constant: &Constant) -> bool {
    use Constant::{Boolean, Character, Eof, Integer, Null, Symbol, Unspecified};
    match constant {
        Integer(value) => i32::try_from(*value).is_ok(),
        other => matches!(other, Boolean(_) | Null | Unspecified | Eof | Character(_) | Symbol(_)),
    }
}

fn unary(builtin: Builtin, operand: &Constant) -> Option<Constant> {
    use Constant::{Boolean, Character, Float, Integer};
    Some(match (builtin, operand) {
        (Builtin::Not, _) => Boolean(*operand == Boolean(false)),
        (Builtin::IsNull, _) => Boolean(*operand == Constant::Null),
        (Builtin::IsPair, _) => Boolean(matches!(operand, Constant::List { .. })),
        (Builtin::IsSymbol, _) => Boolean(matches!(operand, Constant::Symbol(_))),
        (Builtin::IsZero, Integer(value)) => Boolean(*value == 0),
        (Builtin::Subtract, Integer(value)) => Integer(value.checked_neg()?),
        (Builtin::Subtract | Builtin::FloatNegate, Float(value)) if !value.is_nan() => {
            Float(-value)
        }
        (Builtin::CharToInteger, Character(value)) => Integer(u32::from(*value).into()),
        _ => return None,
    })
}

fn on_integers(builtin: Builtin, a: i64, b: i64) -> Option<Constant> {
    let result = match builtin {
        Builtin::Add => a.checked_add(b),
        Builtin::Subtract => a.checked_sub(b),
        Builtin::Multiply => a.checked_mul(b),
        Builtin::Quotient => a.checked_div(b),
        Builtin::Remainder => a.checked_rem(b),
        Builtin::Expt => a.checked_pow(b.try_into().ok()?),
        _ => return compare(builtin, a.cmp(&b)),
    };
    result.map(Constant::Integer)
}

fn on_floats(builtin: Builtin, a: f64, b: f64) -> Option<Constant> {
    let compare_as = |generic| compare(generic, a.partial_cmp(&b)?);
    let result = match builtin {
        Builtin::Add | Builtin::FloatAdd => a + b,
        Builtin::Subtract | Builtin::FloatSubtract => a - b,
        Builtin::Multiply | Builtin::FloatMultiply => a * b,
        Builtin::Divide | Builtin::FloatDivide => a / b,
        Builtin::FloatEqual => return compare_as(Builtin::Equal),
        Builtin::FloatLess => return compare_as(Builtin::Less),
        Builtin::FloatGreater => return compare_as(Builtin::Greater),
        Builtin::FloatAtMost => return compare_as(Builtin::AtMost),
        Builtin::FloatAtLeast => return compare_as(Builtin::AtLeast),
        _ => return compare_as(builtin),
    };
    // The bits of a NaN differ between machines, and the output must not.
    (!result.is_nan()).then_some(Constant::Float(result))
}

fn compare(builtin: Builtin, order: Ordering) -> Option<Constant> {
    Some(Constant::Boolean(match builtin {
        Builtin::Equal => order.is_eq(),
        Builtin::Less => order.is_lt(),
        Builtin::Greater => order.is_gt(),
        Builtin::AtMost => order.is_le(),
        Builtin::AtLeast => order.is_ge(),
        _ => return None,
    }))
}
