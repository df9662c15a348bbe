//! Operations on floats alone, with plain IEEE results, for dialects whose numbers are all floats.

use microlisp_datum::number::write_plain_float;

use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::{Context, primitives};

/// `who` is the name that the dialect's users know.
#[inline(always)]
fn float(who: &str, value: Value) -> Result<f64> {
    value.as_float().ok_or_else(|| not_a_float(value).named(who))
}

#[cold]
fn not_a_float(value: Value) -> Fault {
    match value {
        Value::UNSPECIFIED => Fault::error("expected a number, but this form has no value", &[]),
        _ if super::is_number(value) => Fault::wrong_type("an inexact real number", value),
        _ => Fault::wrong_type("a number", value),
    }
}

macro_rules! float_primitives {
    ($($function:ident $name:literal as $who:literal $(= $intrinsic:ident)?: |$($x:ident),+| -> $result:ty $body:block)*) => {
        primitives! {$(
            #[doc = concat!(" `(%fl", $name, $(" ", stringify!($x),)+ ")`: `", $who, "` on floats.")]
            #[primitive(concat!("%fl", $name), Reads, domain = Flonums, shown = $who $(, intrinsic = $intrinsic)?)]
            fn $function(_: &mut Context $(, $x: Value)+) -> Result<$result> {
                $(let $x = float($who, $x)?;)+
                Ok($body)
            }
        )*}
    };
}

float_primitives! {
    add "+" as "+" = Add: |x, y| -> f64 { x + y }
    subtract "-" as "-" = Subtract: |x, y| -> f64 { x - y }
    multiply "*" as "*" = Multiply: |x, y| -> f64 { x * y }
    divide "/" as "/" = Divide: |x, y| -> f64 { x / y }
    less "<" as "<" = Less: |x, y| -> bool { x < y }
    at_most "<=" as "<=" = AtMost: |x, y| -> bool { x <= y }
    equal "=" as "=" = Equal: |x, y| -> bool { x == y }
    greater ">" as ">" = Greater: |x, y| -> bool { x > y }
    at_least ">=" as ">=" = AtLeast: |x, y| -> bool { x >= y }
    negate "neg" as "-" = Subtract: |x| -> f64 { -x }
    abs "abs" as "abs" = Abs: |x| -> f64 { x.abs() }
    sqrt "sqrt" as "sqrt" = Sqrt: |x| -> f64 { x.sqrt() }
    sin "sin" as "sin" = Sin: |x| -> f64 { x.sin() }
    cos "cos" as "cos" = Cos: |x| -> f64 { x.cos() }
    tan "tan" as "tan": |x| -> f64 { x.tan() }
    atan "atan" as "atan": |x| -> f64 { x.atan() }
    exp "exp" as "exp" = Exp: |x| -> f64 { x.exp() }
    log "log" as "log": |x| -> f64 { x.ln() }
    expt "expt" as "expt": |x, y| -> f64 { x.powf(y) }
    quotient "quotient" as "quotient": |x, y| -> f64 { (x / y).trunc() }
    remainder "remainder" as "remainder": |x, y| -> f64 { x % y }
    to_string "->string" as "display": |x| -> String { plain_text(x) }
}

fn plain_text(x: f64) -> String {
    let mut text = String::new();
    write_plain_float(&mut text, x).expect("a string accepts any text");
    text
}
