//! How the tools write values, calls, places and large numbers.

use microlisp_bytecode::{Home, Image, Position, Procedure};
use microlisp_compiler::escape_controls;
use microlisp_datum::number::write_plain_float;
use microlisp_vm::inspect::{Call, Peek, Place};

use super::outline;

/// The most characters of one argument, and the most arguments, that a call shows.
const ARGUMENT_WIDTH: usize = 32;
const MOST_ARGUMENTS: usize = 8;
/// The most characters of a value that has a line to itself.
pub const LINE_WIDTH: usize = 72;

pub const TOP_LEVEL: &str = "top level";

/// The ways of a dialect.
#[derive(Clone, Copy)]
pub struct Style {
    /// Whether `5.0` is written `5`.
    pub plain_floats: bool,
    /// Whether there may be [`outline::bodies`], which take time to look for.
    pub has_bodies: bool,
}

impl Style {
    pub fn value(self, value: Peek<'_>, width: usize) -> String {
        match value.as_float().filter(|_| self.plain_floats) {
            Some(float) => {
                let mut text = String::new();
                let _ = write_plain_float(&mut text, float);
                text
            }
            None => value.write(width),
        }
    }

    /// The procedure of which the call's is only the body.
    pub fn owner(self, call: Call<'_>) -> Option<&Procedure> {
        let mut bodies = self.has_bodies.then(|| outline::bodies(call.program().image()))?;
        bodies.find(|&(index, _)| index == call.index()).map(|(_, owner)| owner)
    }

    /// `(fact 3)`, from the parameters as they are now. One whose value is gone shows as `_`.
    pub fn call(self, call: Call<'_>) -> String {
        if call.index() == 0 {
            return TOP_LEVEL.into();
        }
        let owner = self.owner(call);
        let heading = owner.unwrap_or(call.procedure());
        let parameter = |slot| {
            let home = match owner {
                Some(owner) => home_in_body(owner, slot, call.procedure())?,
                None => Home::Local(slot),
            };
            call.get(Place::Variable(home))
        };
        let rest = heading.rest.then(|| parameter(heading.required)).flatten();
        let others = rest.into_iter().flat_map(Peek::items).map(Some);
        let mut text = format!("({}", name(heading));
        for (index, argument) in (0..heading.required).map(parameter).chain(others).enumerate() {
            if index == MOST_ARGUMENTS {
                text += " ...";
                break;
            }
            text.push(' ');
            text += &argument.map_or("_".into(), |value| self.value(value, ARGUMENT_WIDTH));
        }
        text + ")"
    }
}

/// Where the body of a procedure finds one of that procedure's parameters.
fn home_in_body(owner: &Procedure, slot: u32, body: &Procedure) -> Option<Home> {
    let parameter = owner.debug.variables.iter().find(|it| it.home == Home::Local(slot))?;
    Some(body.debug.variables.iter().find(|it| it.name == parameter.name)?.home)
}

pub fn name(procedure: &Procedure) -> String {
    name_at(&procedure.debug.name, procedure.debug.position)
}

/// An anonymous procedure goes by its line.
pub fn name_at(name: &str, position: Option<Position>) -> String {
    match (name, position) {
        ("" | "lambda", Some(at)) => format!("lambda@{}", at.line),
        ("", None) => "lambda".into(),
        (name, _) => escape_controls(name).to_string(),
    }
}

/// `fact.scm:3`
pub fn place(image: &Image, at: Position) -> Option<String> {
    Some(format!("{}:{}", escape_controls(&image.files.get(at.file as usize)?.path), at.line))
}

/// `1,234,567`
pub fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// `1 call`, `2,000 calls`
pub fn count(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

pub fn milliseconds(time: std::time::Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1e3)
}
