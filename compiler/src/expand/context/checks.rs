//! The checks of shape that most special forms share, and their messages.

use super::Context;
use crate::diagnostic::Diagnostic;
use crate::expand::shape::{describe, identifier, list, split};
use crate::expand::{Failed, Outcome, code};
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use smallvec::SmallVec;

/// A list of identifiers, perhaps dotted.
#[derive(Clone, Copy)]
pub struct Formals<'a> {
    pub required: &'a [Syntax<'a>],
    pub rest: Option<Syntax<'a>>,
}

impl<'a> Formals<'a> {
    pub fn names(self) -> impl Iterator<Item = Syntax<'a>> {
        self.required.iter().copied().chain(self.rest)
    }
}

impl<'a> Context<'a, '_> {
    /// `problem` completes a sentence that starts with the keyword.
    pub fn malformed(&mut self, keyword: Special, span: Span, problem: &str) -> Failed {
        let message = format!("`{}` {problem}", keyword.shown_name());
        let help = format!("it is written `{}`", keyword.usage());
        self.report(Diagnostic::error(code::MALFORMED, span, message).help(help))
    }

    pub fn unexpected(&mut self, keyword: Special, found: Syntax<'a>, wanted: &str) -> Failed {
        let problem = format!("needs {wanted} here, not `{}`", self.describe(found));
        self.malformed(keyword, found.span, &problem)
    }

    /// Reports that `keyword`, the head of `form` or all of it, is not an expression.
    pub fn misplaced(&mut self, form: Syntax<'a>, keyword: Option<Special>) -> Failed {
        let name = self.keyword_of(form);
        let error = |message: String| Diagnostic::error(code::MISPLACED, form.span, message);
        self.report(match keyword.and_then(Special::proper_place) {
            Some(place) => error(format!("`{name}` cannot stand where an expression is expected"))
                .help(format!("it belongs {place}")),
            None => error(format!("`{name}` is a keyword, so it has no value"))
                .help(format!("to pass it as a procedure, wrap a use of `{name}` in a `lambda`")),
        })
    }

    pub fn duplicate(&mut self, name: Syntax<'a>, first: Option<Span>, role: &str) -> Failed {
        let message = format!("the {role} `{}` occurs twice", self.describe(name));
        let first = first.filter(|&first| first != name.span).unwrap_or(Span::NONE);
        let error = Diagnostic::error(code::DUPLICATE, name.span, message);
        self.report(error.also(first, "first here").help("rename one of them"))
    }

    pub fn expect_list(
        &mut self,
        keyword: Special,
        syntax: Syntax<'a>,
        wanted: &str,
    ) -> Outcome<&'a [Syntax<'a>]> {
        list(syntax).ok_or_else(|| self.unexpected(keyword, syntax, wanted))
    }

    pub fn expect_name(&mut self, keyword: Special, syntax: Syntax<'a>) -> Outcome<Name> {
        identifier(syntax).ok_or_else(|| self.unexpected(keyword, syntax, "a name"))
    }

    /// What follows the keyword of a special form.
    pub fn operands(&mut self, keyword: Special, form: Syntax<'a>) -> Outcome<&'a [Syntax<'a>]> {
        match form.form {
            Form::List([_, operands @ ..]) => Ok(operands),
            _ => Err(self.malformed(keyword, form.span, "cannot have a dot among its operands")),
        }
    }

    /// The operands of a form that takes exactly `N`, which `wanted` describes.
    pub fn exactly<const N: usize>(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
        wanted: &str,
    ) -> Outcome<[Syntax<'a>; N]> {
        let operands = self.operands(keyword, form)?;
        operands.try_into().map_err(|_| match operands.get(N) {
            Some(extra) => self.malformed(keyword, extra.span, &format!("takes only {wanted}")),
            None => self.malformed(keyword, form.span, &format!("needs {wanted}")),
        })
    }

    /// The first operand, which `wanted` describes, and the others.
    pub fn first_and_rest(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
        wanted: &str,
    ) -> Outcome<(Syntax<'a>, &'a [Syntax<'a>])> {
        match self.operands(keyword, form)? {
            [first, rest @ ..] => Ok((*first, rest)),
            [] => Err(self.malformed(keyword, form.span, &format!("needs {wanted}"))),
        }
    }

    pub fn formals(&mut self, keyword: Special, syntax: Syntax<'a>) -> Outcome<Formals<'a>> {
        let (required, rest) = split(syntax);
        self.budget.charge(required.len(), syntax.span)?;
        let formals = Formals { required, rest };
        formals.names().try_for_each(|name| self.expect_name(keyword, name).map(drop))?;
        Ok(formals)
    }

    /// Checks that no identifier occurs twice; `role` says what they are.
    pub fn check_distinct(
        &mut self,
        names: impl Iterator<Item = Syntax<'a>>,
        role: &str,
    ) -> Outcome<()> {
        let mut names: SmallVec<[Syntax<'a>; 8]> = names.collect();
        names.sort_by_key(|&name| identifier(name));
        match names.windows(2).find(|pair| identifier(pair[0]) == identifier(pair[1])) {
            Some(pair) => Err(self.duplicate(pair[1], Some(pair[0].span), role)),
            None => Ok(()),
        }
    }

    /// Imports and exports go by spelling, even when a macro wrote them.
    pub fn plain_name(&mut self, keyword: Special, syntax: Syntax<'a>) -> Outcome<Name> {
        self.expect_name(keyword, syntax).map(|name| self.env.world.names.plain(name))
    }

    pub fn spelling(&self, name: Name) -> &str {
        self.env.world.names.spelling(name)
    }

    pub fn describe(&self, syntax: Syntax<'_>) -> String {
        describe(syntax, &self.env.world.names)
    }

    /// The text of a list after its first item.
    pub fn describe_operands(&self, form: Syntax<'a>) -> String {
        let text = self.describe(form);
        text.get(1 + self.keyword_of(form).len()..).unwrap_or(" ...)").into()
    }

    /// The first item of a list, or an atom itself, as text.
    pub fn keyword_of(&self, form: Syntax<'a>) -> String {
        self.describe(split(form).0.first().copied().unwrap_or(form))
    }

    /// Whether a macro made this use of a keyword, so that the source does not show it.
    pub fn was_introduced(&self, form: Syntax<'a>) -> bool {
        let keyword = split(form).0.first().copied().and_then(identifier);
        keyword.is_some_and(|name| self.env.world.names.origin(name).is_some())
    }
}
