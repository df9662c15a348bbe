//! Taking syntax apart, putting it together, and showing it in messages.

use super::context::Budget;
use crate::deep;
use crate::name::{Name, Names};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use bumpalo::Bump;
use microlisp_datum::number::write_float;
use std::fmt::{self, Write};

pub fn identifier(syntax: Syntax<'_>) -> Option<Name> {
    if let Form::Symbol(name) = syntax.form { Some(name) } else { None }
}

/// The items of a proper list.
pub fn list<'a>(syntax: Syntax<'a>) -> Option<&'a [Syntax<'a>]> {
    if let Form::List(items) = syntax.form { Some(items) } else { None }
}

/// Any datum as items and an improper tail: an atom is a tail with no items.
pub fn split<'a>(syntax: Syntax<'a>) -> (&'a [Syntax<'a>], Option<Syntax<'a>>) {
    match syntax.form {
        Form::List(items) => (items, None),
        Form::Dotted(items, tail) => (items, Some(*tail)),
        _ => (&[], Some(syntax)),
    }
}

/// The inverse of [`split`].
pub fn join<'a>(
    arena: &'a Bump,
    items: &'a [Syntax<'a>],
    tail: Option<Syntax<'a>>,
    span: Span,
) -> Syntax<'a> {
    match (items, tail) {
        (_, None) => Syntax { form: Form::List(items), span },
        ([], Some(tail)) => tail,
        (_, Some(tail)) => Syntax { form: Form::Dotted(items, arena.alloc(tail)), span },
    }
}

/// `syntax` as text, cut short if it is long.
pub fn describe(syntax: Syntax<'_>, names: &Names) -> String {
    cut_short::<72>(syntax, names)
}

/// `syntax` as text, whole unless it is huge.
pub fn written(syntax: Syntax<'_>, names: &Names) -> String {
    cut_short::<4000>(syntax, names)
}

fn cut_short<const LONGEST: usize>(syntax: Syntax<'_>, names: &Names) -> String {
    let mut text = String::new();
    if write_datum::<LONGEST>(&mut text, syntax, names).is_err() {
        text.push_str(" ...");
    }
    text
}

/// Fails when the text has grown long enough, which also bounds the recursion.
fn write_datum<const LONGEST: usize>(
    text: &mut String,
    syntax: Syntax<'_>,
    names: &Names,
) -> fmt::Result {
    if text.len() > LONGEST {
        text.truncate(text.trim_end().len());
        return Err(fmt::Error);
    }
    let (opening, (items, tail)) = match syntax.form {
        Form::List(_) | Form::Dotted(..) => ("(", split(syntax)),
        Form::Vector(items) => ("#(", (items, None)),
        Form::Boolean(value) => return text.write_str(if value { "#t" } else { "#f" }),
        Form::Integer(value) => return write!(text, "{value}"),
        Form::Float(value) => return write_float(text, value),
        Form::Number(digits) => return write!(text, "{digits:.0$}", LONGEST),
        Form::Character(value) => return write!(text, "#\\{value}"),
        Form::String(value) => return write!(text, "\"{value:.0$}\"", LONGEST),
        Form::Symbol(name) => return text.write_str(names.spelling(name)),
        Form::Bytevector(_) => return text.write_str("#u8(...)"),
        Form::Labelled(_, &inner) => {
            return text.write_str("#0=").and_then(|()| write_datum::<LONGEST>(text, inner, names));
        }
        Form::Reference(_) => return text.write_str("#0#"),
        Form::Foreign(_) | Form::Invalid => return text.write_str("#<object>"),
    };
    text.push_str(opening);
    for (index, &item) in items.iter().enumerate() {
        text.push_str(if index == 0 { "" } else { " " });
        deep(|| write_datum::<LONGEST>(text, item, names))?;
    }
    if let Some(tail) = tail {
        text.push_str(" . ");
        write_datum::<LONGEST>(text, tail, names)?;
    }
    text.write_char(')')
}

/// Whether some identifier within `syntax` passes `test`. Macros can share parts, so visits are charged.
pub fn any_identifier(
    syntax: Syntax<'_>,
    budget: &mut Budget<'_>,
    test: &mut dyn FnMut(Name) -> bool,
) -> bool {
    let mut pending = vec![syntax];
    while let Some(Syntax { form, span }) = pending.pop() {
        match form {
            Form::Symbol(name) if test(name) => return true,
            Form::List(items) | Form::Dotted(items, _) | Form::Vector(items) => {
                if budget.charge_steps(items.len(), span).is_err() {
                    break;
                }
                pending.extend(items.iter().chain(if let Form::Dotted(_, tail) = form {
                    Some(tail)
                } else {
                    None
                }));
            }
            _ => {}
        }
    }
    false
}
