//! The check behind R6RS's forms that name one of a few symbols, such as `(endianness big)`.
//! It goes by spelling, which `syntax-rules` cannot: a variable `big` makes no difference.

use crate::core::Expr;
use crate::diagnostic::Diagnostic;
use crate::expand::shape::identifier;
use crate::expand::{Expander, Outcome, code};
use crate::syntax::Syntax;
use crate::system::Special;

/// The most choices that a message lists.
const MOST_SHOWN: usize = 12;

impl<'a> Expander<'a, '_> {
    pub(in crate::expand) fn one_of(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let (chosen, choices) = self.cx.first_and_rest(Special::OneOf, form, "a name")?;
        self.cx.budget.charge(choices.len(), form.span)?;
        let spelling = |item: &Syntax<'a>| identifier(*item).map(|name| self.cx.spelling(name));
        if let Some(name) = spelling(&chosen)
            && choices.iter().any(|choice| spelling(choice) == Some(name))
        {
            return Ok(self.program.symbol(name, form.span));
        }
        let shown = choices.iter().filter_map(spelling).take(MOST_SHOWN);
        let shown = Vec::from_iter(shown.map(|name| format!("`{name}`"))).join(", ");
        let help = format!(
            "the choices are {shown}{}",
            if choices.len() > MOST_SHOWN { ", ..." } else { "" }
        );
        let message = format!("`{}` is not in this enumeration", self.cx.describe(chosen));
        Err(self.cx.report(Diagnostic::error(code::MALFORMED, chosen.span, message).help(help)))
    }
}
