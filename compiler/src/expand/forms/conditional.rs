//! `if`, `cond`, `case`, `and`, `or`, `when` and `unless`.
//!
//! Clauses are expanded in order and then folded from the last, so their number costs no stack.

use crate::core::{Binding, Expr};
use crate::diagnostic::Diagnostic;
use crate::expand::shape::list;
use crate::expand::{Expander, Outcome, code};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;

enum Clause<'a> {
    /// A test and its consequent, and a variable to bind first if the consequent needs it.
    Test(Option<Binding<'a>>, Expr<'a>, Expr<'a>),
    Else(Expr<'a>),
}

impl<'a> Expander<'a, '_> {
    pub(in crate::expand) fn if_(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let (test, then, otherwise) = match *self.cx.operands(Special::If, form)? {
            [test, then] => (test, then, None),
            [test, then, otherwise] => (test, then, Some(otherwise)),
            [_, _, _, extra, ..] => {
                let problem = "takes only a test and two branches; `begin` groups several forms";
                return Err(self.cx.malformed(Special::If, extra.span, problem));
            }
            _ => {
                return Err(self.cx.malformed(
                    Special::If,
                    form.span,
                    "needs a test and a consequent",
                ));
            }
        };
        let (test, then) = (self.expression(test), self.expression(then));
        let otherwise = match otherwise {
            Some(otherwise) => self.expression(otherwise),
            None => self.program.unspecified(form.span),
        };
        Ok(self.program.if_(test, then, otherwise, form.span))
    }

    /// `and` and `or`.
    pub(in crate::expand) fn connective(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
    ) -> Outcome<Expr<'a>> {
        let operands = self.cx.operands(keyword, form)?;
        let (operands, program, span) = (self.expressions(operands), &mut self.program, form.span);
        let folded = operands.into_iter().rev().reduce(|rest, first| match keyword {
            Special::And => program.if_(first, rest, program.boolean(false, span), span),
            _ => program.or(first, rest, span),
        });
        Ok(folded.unwrap_or_else(|| program.boolean(keyword == Special::And, span)))
    }

    /// `when` and `unless`.
    pub(in crate::expand) fn when(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
    ) -> Outcome<Expr<'a>> {
        let (test, forms) = self.cx.first_and_rest(keyword, form, "a test")?;
        let (test, forms) = (self.expression(test), self.consequent(forms, form.span));
        let nothing = self.program.unspecified(form.span);
        let (then, otherwise) =
            if keyword == Special::When { (forms, nothing) } else { (nothing, forms) };
        Ok(self.program.if_(test, then, otherwise, form.span))
    }

    /// The forms that follow a test. As in most Schemes, they may have local definitions.
    pub(super) fn consequent(&mut self, forms: &'a [Syntax<'a>], span: Span) -> Expr<'a> {
        self.block(forms, span, |definition| {
            Diagnostic::error(code::NO_VALUE, definition, "nothing can use this definition")
                .with_note("a definition in a conditional is local to its branch")
                .help("define the name outside, and use `set!` here")
        })
    }

    pub(in crate::expand) fn cond(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let clauses = self.cx.operands(Special::Cond, form)?;
        self.clauses(Special::Cond, clauses, form.span, |this, test, forms, span| {
            let Some(test) = test else { return Ok(Clause::Else(this.consequent(forms, span))) };
            let test = this.expression(test);
            let receiver = this.receiver(Special::Cond, forms)?;
            if receiver.is_none() && !forms.is_empty() {
                return Ok(Clause::Test(None, test, this.consequent(forms, span)));
            }
            let tested = this.temporary(test);
            let value = this.program.local(tested.variable, span);
            let result =
                receiver.map_or(value, |receiver| this.program.call(receiver, &[value], span));
            Ok(Clause::Test(Some(tested), value, result))
        })
    }

    pub(in crate::expand) fn case(
        &mut self,
        keyword: Special,
        form: Syntax<'a>,
    ) -> Outcome<Expr<'a>> {
        let (key, clauses) = self.cx.first_and_rest(Special::Case, form, "a key and clauses")?;
        let key = self.expression(key);
        let key = self.temporary(key);
        let choice =
            self.clauses(Special::Case, clauses, form.span, |this, data, forms, span| {
                let value = this.program.local(key.variable, span);
                let test = data.map(|data| this.case_test(keyword, value, data));
                let result = match this.receiver(Special::Case, forms)? {
                    Some(receiver) => this.program.call(receiver, &[value], span),
                    None => this.consequent(forms, span),
                };
                Ok(test
                    .transpose()?
                    .map_or(Clause::Else(result), |test| Clause::Test(None, test, result)))
            })?;
        Ok(self.program.let_(&[key], choice, form.span))
    }

    /// Chez Scheme's `case` compares with `equal?`. So does a clause with a lone atom, which is its notation.
    fn case_test(
        &mut self,
        keyword: Special,
        key: Expr<'a>,
        data: Syntax<'a>,
    ) -> Outcome<Expr<'a>> {
        let items = match data.form {
            Form::List(_) | Form::Dotted(..) => {
                self.cx.expect_list(keyword, data, "a list of data")?
            }
            _ => self.cx.arena.alloc([data]),
        };
        let is_chez = keyword == Special::ChezCase || list(data).is_none();
        let is_string = |item: &&Syntax<'_>| matches!(item.form, Form::String(_));
        if let Some(string) = items.iter().find(is_string).filter(|_| !is_chez) {
            let message = "`case` compares with `eqv?`, so no other string matches this one";
            let help = "use `cond` and `string=?`, or the `case` of `(chezscheme)`";
            self.cx.report(Diagnostic::warning(code::MALFORMED, string.span, message).help(help));
        }
        let has_parts = |item: &Syntax<'_>| {
            use Form::*;
            matches!(item.form, String(_) | List([_, ..]) | Dotted(..) | Vector(_) | Bytevector(_))
        };
        let is_deep = is_chez && items.iter().any(has_parts);
        let items = self.literal(Syntax { form: Form::List(items), ..data })?;
        Ok(self.program.call_primitive(
            if is_deep { "%member" } else { "memv" },
            &[key, items],
            data.span,
        ))
    }

    /// The procedure of a clause whose `forms` are `=> receiver`.
    fn receiver(&mut self, keyword: Special, forms: &[Syntax<'a>]) -> Outcome<Option<Expr<'a>>> {
        match *forms {
            [arrow, ref rest @ ..] if self.cx.env.is_keyword(arrow, Special::Arrow) => {
                match *rest {
                    [receiver] => Ok(Some(self.expression(receiver))),
                    _ => Err(self.cx.malformed(
                        keyword,
                        arrow.span,
                        "needs one procedure after `=>`",
                    )),
                }
            }
            _ => Ok(None),
        }
    }

    /// `expand` gets each clause's first item, unless that is `else`, its other items and its span.
    fn clauses(
        &mut self,
        keyword: Special,
        clauses: &'a [Syntax<'a>],
        span: Span,
        expand: impl Fn(&mut Self, Option<Syntax<'a>>, &'a [Syntax<'a>], Span) -> Outcome<Clause<'a>>,
    ) -> Outcome<Expr<'a>> {
        let mut expanded = Vec::with_capacity(clauses.len());
        for (index, &clause) in clauses.iter().enumerate() {
            self.cx.budget.charge_node(clause.span)?;
            let Some([first, forms @ ..]) = list(clause) else {
                self.cx.unexpected(keyword, clause, "a clause in parentheses");
                continue;
            };
            let is_else = self.cx.env.is_keyword(*first, Special::Else);
            if is_else && index + 1 < clauses.len() {
                self.cx.malformed(keyword, first.span, "can have `else` only in its last clause");
            }
            let first = Some(*first).filter(|_| !is_else);
            expanded
                .extend(expand(self, first, forms, clause.span).map(|done| (done, clause.span)));
        }
        let program = &self.program;
        let nest = |rest, (clause, span)| match clause {
            Clause::Else(result) => result,
            Clause::Test(binding, test, result) => {
                program.let_(binding.as_slice(), program.if_(test, result, rest, span), span)
            }
        };
        Ok(expanded.into_iter().rev().fold(program.unspecified(span), nest))
    }
}
