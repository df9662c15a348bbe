//! The primitives of the reference evaluator.

use std::cmp::Ordering;
use std::rc::Rc;

use microlisp_datum::number::{Division, NumberRef, Real, Rounding};

use super::value::{Value, cons, form, list, string, vector};

pub fn primitive(name: &str, operands: &[Value]) -> Value {
    use Value::{Boolean, Number};
    let at = |index: usize| operands[index].number().view();
    let index = || at(1).to_f64() as usize;
    let compare = |test: fn(Ordering) -> bool| {
        Boolean((1..operands.len()).all(|n| at(n - 1).partial_cmp(&at(n)).is_some_and(test)))
    };
    let divide = |division: Division| division.of(at(0), at(1)).expect("a divisor");
    match (name, operands) {
        ("+", []) => Number(Real::Small(0)),
        ("+", [first, rest @ ..]) => Number(
            rest.iter().fold(first.number().clone(), |sum, x| sum.view() + x.number().view()),
        ),
        ("-", [_]) => Number(-at(0)),
        ("-", [first, rest @ ..]) => Number(
            rest.iter().fold(first.number().clone(), |left, x| left.view() - x.number().view()),
        ),
        ("*", [_, _]) => Number(at(0) * at(1)),
        ("/", [_, _]) => Number(at(0).checked_div(at(1)).expect("a divisor")),
        ("quotient", _) => Number(divide(Division::Truncate).0),
        ("remainder", _) => Number(divide(Division::Truncate).1),
        ("modulo", _) => Number(divide(Division::Floor).1),
        ("=" | "eqv?", _) => compare(Ordering::is_eq),
        ("<", _) => compare(Ordering::is_lt),
        (">", _) => compare(Ordering::is_gt),
        ("<=", _) => compare(Ordering::is_le),
        (">=", _) => compare(Ordering::is_ge),
        ("floor", _) => Number(at(0).round(Rounding::Floor)),
        ("abs", _) => Number(at(0).abs()),
        ("inexact", _) => Number(Real::Float(at(0).to_f64())),
        // Only the real part of a root is ever used.
        ("sqrt", _) => Number(NumberRef::from(at(0)).sqrt().view().re.into()),
        ("real-part", [x]) => x.clone(),
        ("negative?", _) => Boolean(at(0).is_negative()),
        ("zero?", _) => Boolean(at(0).is_zero()),
        ("memq" | "memv", [key, items]) => {
            let mut tails = std::iter::successors(Some(items.clone()), |it| Some(it.parts()?.1));
            let holds_key =
                |tail: &Value| tail.parts().is_some_and(|it| it.0.number() == key.number());
            tails.find(holds_key).unwrap_or(Boolean(false))
        }
        ("not", [x]) => Boolean(!x.is_true()),
        ("null?", [x]) => Boolean(matches!(x, Value::Null)),
        ("pair?", [x]) => Boolean(matches!(x, Value::Pair(_))),
        ("eq?", [Value::Pair(a), Value::Pair(b)]) => Boolean(Rc::ptr_eq(a, b)),
        ("eq?", [Value::Vector(a), Value::Vector(b)]) => Boolean(Rc::ptr_eq(a, b)),
        ("eq?", pair) => Boolean(matches!(pair, [Value::Null, Value::Null])),
        ("cons", [car, cdr]) => cons(car.clone(), cdr.clone()),
        ("car", [pair]) => pair.car(),
        ("cdr", [pair]) => pair.cdr(),
        ("set-car!", [Value::Pair(pair), x]) => {
            std::mem::replace(&mut pair.borrow_mut().0, x.clone())
        }
        ("set-cdr!", [Value::Pair(pair), x]) => {
            std::mem::replace(&mut pair.borrow_mut().1, x.clone())
        }
        ("list", items) => list(items.to_vec()),
        ("vector", items) => vector(items.to_vec()),
        ("make-vector", [_, x]) => vector(vec![x.clone(); at(0).to_f64() as usize]),
        ("vector-ref", [Value::Vector(items), _]) => items.borrow()[index()].clone(),
        ("vector-set!", [Value::Vector(items), _, x]) => {
            std::mem::replace(&mut items.borrow_mut()[index()], x.clone())
        }
        ("string", characters) => string(characters.iter().map(Value::character)),
        ("make-string", [_, x]) => string(vec![x.character(); at(0).to_f64() as usize]),
        ("string-copy", [Value::String(text)]) => string(text.borrow().clone()),
        ("string=?", [Value::String(a), Value::String(b)]) => Boolean(a == b),
        ("string-ref", [Value::String(text), _]) => Value::Character(text.borrow()[index()]),
        ("string-set!", [Value::String(text), _, x]) => {
            Value::Character(std::mem::replace(&mut text.borrow_mut()[index()], x.character()))
        }
        ("char->integer", [x]) => Number(Real::Small(u32::from(x.character()).into())),
        _ => panic!("no primitive takes {}", form(name, operands.to_vec())),
    }
}
