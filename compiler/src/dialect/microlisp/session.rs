//! Checking a program that comes entry by entry, as in the REPL.
//!
//! A procedure may use a name that is not defined yet, and a name may be defined anew. Its uses are
//! kept, so that each new definition is compared with the procedures entered before it.

use std::collections::{BTreeMap, BTreeSet};

use super::types::Type;
use super::vocabulary::{self, Builtin, Keyword, Operator};
use super::{Checker, Global, Kind};
use crate::diagnostic::Diagnostic;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};

/// The types of a call's operands, where they are known.
pub(super) type Operands = Vec<Option<Type>>;

/// The definitions of earlier entries.
#[derive(Clone, Debug, Default)]
pub(in crate::dialect) struct Earlier {
    definitions: BTreeMap<String, Remembered>,
    /// For each name, the procedures that use it or once did.
    users: BTreeMap<String, BTreeSet<String>>,
}

#[derive(Clone, Debug)]
struct Remembered {
    /// `None` for a variable.
    parameters: Option<Vec<Type>>,
    uses: Vec<(String, Option<Operands>)>,
}

impl Earlier {
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.definitions.keys().map(String::as_str)
    }

    /// The first procedure whose use of `name` does not fit its definition, and the rule broken.
    fn misfit(&self, name: &str) -> Option<(&str, &'static str, &'static str)> {
        let parameters = self.definitions.get(name)?.parameters.as_ref();
        let fits = |operands: &Operands, parameters: &[Type]| {
            operands.len() == parameters.len()
                && operands
                    .iter()
                    .zip(parameters)
                    .all(|(given, &wanted)| given.is_none_or(|t| t == wanted))
        };
        self.users.get(name)?.iter().find_map(|user| {
            let mut uses = self.definitions.get(user)?.uses.iter().filter(|(used, _)| used == name);
            uses.find_map(|(_, operands)| match (operands, parameters) {
                (Some(operands), Some(parameters)) if !fits(operands, parameters) => {
                    Some((user.as_str(), "ML04", "calls it with other operands"))
                }
                (Some(_), None) => Some((user, "ML14", "calls it as a procedure")),
                (None, Some(_)) => Some((user, "ML12", "uses it as a variable")),
                _ => None,
            })
        })
    }
}

impl<'a> Checker<'a, '_, '_> {
    /// The global that an earlier entry defined.
    pub(super) fn recall(&self, name: Name) -> Option<Global<'a>> {
        let kind = match &self.out.memory.microlisp.definitions.get(self.spelling(name))?.parameters
        {
            Some(types) => Kind::Procedure(
                self.out.arena.alloc_slice_fill_iter(types.iter().map(|&t| (t, Span::NONE))),
            ),
            None => Kind::Variable,
        };
        Some(Global { kind, span: Span::NONE, form: None, is_used: true, is_lazy: false })
    }

    /// Keeps the definitions of an entry that has no errors.
    pub(super) fn remember(&mut self, forms: &[Syntax<'a>]) {
        let definitions: Vec<_> = forms.iter().map(|&form| self.definition(form)).collect();
        let (names, earlier) = (&*self.out.names, &mut self.out.memory.microlisp);
        for (definition, uses) in definitions.iter().zip(&self.uses) {
            let Some(definition) = definition else { continue };
            let spelling = names.spelling(definition.name);
            let mut remembered = Remembered { parameters: None, uses: Vec::new() };
            if let Kind::Procedure(parameters) = self.globals[&definition.name].kind {
                remembered.parameters =
                    Some(parameters.iter().map(|parameter| parameter.0).collect());
                for (used, operands) in &uses.globals {
                    let used = names.spelling(*used);
                    earlier.users.entry(used.into()).or_default().insert(spelling.into());
                    remembered.uses.push((used.into(), operands.clone()));
                }
            }
            earlier.definitions.insert(spelling.into(), remembered);
        }
        for definition in definitions.iter().flatten() {
            let name = names.spelling(definition.name);
            if let Some((user, code, how)) = earlier.misfit(name) {
                let message = format!("this `{name}` does not fit `{user}`, which {how}");
                let warning = Diagnostic::warning(code, definition.target.span, message);
                self.out.diagnostics.push(warning.help("define one of the two again"));
            }
        }
    }

    /// The type of an operand, if its outermost form shows it.
    pub(super) fn evident_type(&self, operand: Syntax<'a>) -> Option<Type> {
        let name = match operand.form {
            Form::Boolean(_) => return Some(Type::Bool),
            Form::List([head, ..]) => self.out.spelling_of(*head)?,
            Form::Symbol(name) => return Some(Type::of_name(self.spelling(name))),
            _ => return Some(Type::Real),
        };
        match vocabulary::builtin(name) {
            Some(
                Builtin::Keyword(Keyword::And | Keyword::Or)
                | Builtin::Operator(Operator::Comparison(_) | Operator::Not),
            ) => Some(Type::Bool),
            Some(Builtin::Keyword(_)) => None,
            _ => Some(Type::of_name(name)),
        }
    }
}
