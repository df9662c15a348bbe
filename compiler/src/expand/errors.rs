//! Reporting errors, and the checks of shape that most special forms share.

use super::shape::{describe, identifier, list, split};
use super::{Expander, Failed, Outcome, code};
use crate::diagnostic::Diagnostic;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;

impl<'a> Expander<'a, '_> {
    pub(super) fn report(&mut self, diagnostic: Diagnostic) -> Failed {
        // What is left half done when the budget runs out would only cause noise.
        if !self.budget.is_exhausted() {
            self.diagnostics.push(diagnostic);
        }
        Failed
    }

    pub(super) fn fail(
        &mut self,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
    ) -> Failed {
        self.report(Diagnostic::error(code, span, message))
    }

    /// `problem` completes a sentence that starts with the keyword.
    pub(super) fn malformed(&mut self, keyword: Special, span: Span, problem: &str) -> Failed {
        let message = format!("`{}` {problem}", keyword.name());
        let help = format!("it is written `{}`", keyword.usage());
        self.report(Diagnostic::error(code::MALFORMED, span, message).help(help))
    }

    pub(super) fn unexpected(
        &mut self,
        keyword: Special,
        found: Syntax<'a>,
        wanted: &str,
    ) -> Failed {
        let problem = format!("needs {wanted} here, not `{}`", self.describe(found));
        self.malformed(keyword, found.span, &problem)
    }

    /// Reports that `keyword`, the head of `form` or all of it, is not an expression.
    pub(super) fn misplaced(&mut self, form: Syntax<'a>, keyword: Option<Special>) -> Failed {
        let name = self.keyword_of(form);
        let error = |message: String| Diagnostic::error(code::MISPLACED, form.span, message);
        self.report(match keyword.and_then(Special::proper_place) {
            Some(place) => error(format!("`{name}` cannot stand where an expression is expected"))
                .help(format!("it belongs {place}")),
            None => error(format!("`{name}` is a keyword, so it has no value"))
                .help(format!("to pass it as a procedure, wrap a use of `{name}` in a `lambda`")),
        })
    }

    pub(super) fn duplicate(
        &mut self,
        name: Syntax<'a>,
        first: Option<Span>,
        role: &str,
    ) -> Failed {
        let message = format!("the {role} `{}` occurs twice", self.describe(name));
        let first = first.filter(|&first| first != name.span).unwrap_or(Span::NONE);
        let error = Diagnostic::error(code::DUPLICATE, name.span, message);
        self.report(error.also(first, "first here").help("rename one of them"))
    }

    pub(super) fn expect_list(
        &mut self,
        keyword: Special,
        syntax: Syntax<'a>,
        wanted: &str,
    ) -> Outcome<&'a [Syntax<'a>]> {
        list(syntax).ok_or_else(|| self.unexpected(keyword, syntax, wanted))
    }

    pub(super) fn expect_name(&mut self, keyword: Special, syntax: Syntax<'a>) -> Outcome<Name> {
        identifier(syntax).ok_or_else(|| self.unexpected(keyword, syntax, "a name"))
    }

    /// What follows the keyword of a special form.
    pub(super) fn operands(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
    ) -> Outcome<&'a [Syntax<'a>]> {
        match form.form {
            Form::List([_, operands @ ..]) => Ok(operands),
            _ => Err(self.malformed(keyword, form.span, "cannot have a dot among its operands")),
        }
    }

    /// The operands of a form that takes exactly `N`, which `wanted` describes.
    pub(super) fn exactly<const N: usize>(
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
    pub(super) fn first_and_rest(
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

    pub(super) fn spelling(&self, name: Name) -> &str {
        self.world.names.spelling(name)
    }

    pub(super) fn describe(&self, syntax: Syntax<'_>) -> String {
        describe(syntax, &self.world.names)
    }

    /// The text of a list after its first item.
    pub(super) fn describe_operands(&self, form: Syntax<'a>) -> String {
        let text = self.describe(form);
        text.get(1 + self.keyword_of(form).len()..).unwrap_or(" ...)").into()
    }

    /// The first item of a list, or an atom itself, as text.
    pub(super) fn keyword_of(&self, form: Syntax<'a>) -> String {
        self.describe(split(form).0.first().copied().unwrap_or(form))
    }

    /// Whether a macro made this use of a keyword, so that the source does not show it.
    pub(super) fn was_introduced(&self, form: Syntax<'a>) -> bool {
        let keyword = split(form).0.first().copied().and_then(identifier);
        keyword.is_some_and(|name| self.world.names.origin(name).is_some())
    }
}
