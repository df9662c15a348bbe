//! MicroLisp's types, and what each place in a program accepts.

use crate::diagnostic::Diagnostic;
use crate::name::{Name, Names};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Real,
    Bool,
    String,
}

impl Type {
    /// The type of a variable, or of a procedure's result.
    pub fn of_name(spelling: &str) -> Type {
        if spelling.ends_with('?') { Type::Bool } else { Type::Real }
    }

    pub fn name(self) -> &'static str {
        match self {
            Type::Real => "real",
            Type::Bool => "bool",
            Type::String => "string",
        }
    }
}

/// Where an expression stands. Branches and the end of a body stand where their form does.
#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    /// At top level or in `display`, or inside something already rejected: anything goes.
    Printed,
    /// Any value but a string, which is dropped or printed.
    Statement,
    Test,
    /// An operand of an operator or a keyword.
    Operand(Name, Type),
    /// An operand of a procedure, with its parameter if the program defines it.
    Argument {
        procedure: Name,
        wanted: Type,
        parameter: Span,
    },
    /// The value for the variable that is named at this span.
    Variable(Name, Span),
    /// The result of the procedure that is named at this span.
    Result(Name, Span),
}

impl Place {
    /// The one type that it accepts, if there is one.
    pub fn wanted(self, names: &Names) -> Option<Type> {
        match self {
            Place::Printed | Place::Statement => None,
            Place::Test => Some(Type::Bool),
            Place::Operand(_, wanted) | Place::Argument { wanted, .. } => Some(wanted),
            Place::Variable(name, _) | Place::Result(name, _) => {
                Some(Type::of_name(names.spelling(name)))
            }
        }
    }

    /// The error for a value of type `found` at `span`, unless it may stand here.
    pub fn objection(self, found: Type, span: Span, names: &Names) -> Option<Diagnostic> {
        const STRINGS: &str = "a string can only be displayed, or stand at top level";
        let wanted = match self.wanted(names) {
            Some(wanted) if wanted != found => wanted,
            None if found == Type::String && matches!(self, Place::Statement) => {
                let error = Diagnostic::error("ML15", span, STRINGS);
                return Some(error.help("to print it, write `(display \"...\")`"));
            }
            _ => return None,
        };
        let mismatch = |code, subject: String| {
            let message = format!("{subject} a {}, but this is a {}", wanted.name(), found.name());
            Diagnostic::error(code, span, message).label(format!("expected a {}", wanted.name()))
        };
        let because = if wanted == Type::Bool { "ends in `?`" } else { "does not end in `?`" };
        let reason = format!("a {}, as its name {because}", wanted.name());
        let error = match self {
            Place::Operand(operator, _) => {
                mismatch("ML15", format!("`{}` needs", names.spelling(operator)))
            }
            Place::Argument { procedure, parameter, .. } => {
                mismatch("ML04", format!("here `{}` takes", names.spelling(procedure)))
                    .also(parameter, format!("this parameter is {reason}"))
            }
            Place::Variable(name, at) => {
                mismatch("ML15", format!("`{}` holds", names.spelling(name)))
                    .also(at, format!("this variable is {reason}"))
            }
            Place::Result(name, at) => {
                mismatch("ML15", format!("`{}` must give", names.spelling(name)))
                    .also(at, format!("its result is {reason}"))
            }
            _ => mismatch("ML15", "a test must be".into()),
        };
        Some(match (found, self) {
            (Type::String, _) => error.with_note(STRINGS),
            (Type::Bool, Place::Variable(name, _) | Place::Result(name, _)) => {
                error.help(format!("to make it a bool, rename it to `{}?`", names.spelling(name)))
            }
            (Type::Bool, _) => error.help("to get a number from a test, write `(if test 1 0)`"),
            (Type::Real, _) => {
                error.help("to get a bool from a number, compare it, as in `(> x 0)`")
            }
        })
    }
}
