//! Applies primitives to constants at compile time, where the result is beyond doubt.
//! Whatever would overflow or fail is left to the VM.

use crate::core::{ConstantId, Constants, Expr, Kind};
use microlisp_bytecode::Constant;
use std::cmp::Ordering;

pub fn fold(constants: &mut Constants, name: &str, operands: &[Expr<'_>]) -> Option<ConstantId> {
    let id = |operand: Expr<'_>| match operand.kind {
        Kind::Constant(id) if !matches!(constants[id], Constant::Foreign(_)) => Some(id),
        _ => None,
    };
    let result = match *operands {
        [only] => unary(name, &constants[id(only)?])?,
        [left, right] => binary(name, &constants[id(left)?], &constants[id(right)?])?,
        _ => return None,
    };
    Some(constants.add(result))
}

/// Whether `eq?` says of this constant, and anything, what `equal?` says.
pub fn is_immediate(constant: &Constant) -> bool {
    use Constant::{Boolean, Character, Eof, Integer, Null, Symbol, Unspecified};
    match constant {
        Integer(value) => i32::try_from(*value).is_ok(),
        other => matches!(other, Boolean(_) | Null | Unspecified | Eof | Character(_) | Symbol(_)),
    }
}

fn unary(name: &str, operand: &Constant) -> Option<Constant> {
    use Constant::{Boolean, Float, Integer};
    Some(match (name, operand) {
        ("not", _) => Boolean(*operand == Boolean(false)),
        ("null?", _) => Boolean(*operand == Constant::Null),
        ("pair?", _) => Boolean(matches!(operand, Constant::List { .. })),
        ("symbol?", _) => Boolean(matches!(operand, Constant::Symbol(_))),
        ("zero?", Integer(value)) => Boolean(*value == 0),
        ("-", Integer(value)) => Integer(value.checked_neg()?),
        ("-" | "%flneg", Float(value)) if !value.is_nan() => Float(-value),
        ("char->integer", Constant::Character(value)) => Integer(u32::from(*value).into()),
        _ => return None,
    })
}

fn binary(name: &str, left: &Constant, right: &Constant) -> Option<Constant> {
    use Constant::{Boolean, Float, Integer};
    match (left, right) {
        _ if name == "eq?" => {
            (is_immediate(left) || is_immediate(right)).then(|| Boolean(left == right))
        }
        (&Integer(a), &Integer(b)) => match name {
            "+" => a.checked_add(b).map(Integer),
            "-" => a.checked_sub(b).map(Integer),
            "*" => a.checked_mul(b).map(Integer),
            "quotient" => a.checked_div(b).map(Integer),
            "remainder" => a.checked_rem(b).map(Integer),
            "expt" => a.checked_pow(b.try_into().ok()?).map(Integer),
            _ => compare(name, a.cmp(&b)),
        },
        (&Float(a), &Float(b)) => {
            let result = match name.trim_start_matches("%fl") {
                "+" => a + b,
                "-" => a - b,
                "*" => a * b,
                "/" => a / b,
                name => return compare(name, a.partial_cmp(&b)?),
            };
            // The bits of a NaN differ between machines, and the output must not.
            (!result.is_nan()).then_some(Float(result))
        }
        _ => None,
    }
}

fn compare(name: &str, order: Ordering) -> Option<Constant> {
    Some(Constant::Boolean(match name {
        "=" => order.is_eq(),
        "<" => order.is_lt(),
        ">" => order.is_gt(),
        "<=" => order.is_le(),
        ">=" => order.is_ge(),
        _ => return None,
    }))
}
