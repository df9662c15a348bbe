//! `syntax-case`, `syntax` and `quasisyntax`.
//!
//! ```text
//! (syntax-case e () ((a b) fender result) ...)
//!   =>   (let* ((m (%match-syntax e 'PATTERN 2)) (a (and m (vector-ref m 0))) (b ...))
//!          (if (and m fender) result ...))
//! #`(f #,x #,@y)   =>   (with-syntax ((t1 x) ((t2 ...) y)) #'(f t1 t2 ...))
//! ```

use crate::core::{self, Expr};
use crate::expand::context::Context;
use crate::expand::environment::Binding;
use crate::expand::rules::{pattern_as_data, template_as_data};
use crate::expand::shape::{identifier, join, list, split};
use crate::expand::{Expander, Outcome};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;

struct Clause<'a> {
    bindings: Vec<core::Binding<'a>>,
    test: Expr<'a>,
    result: Expr<'a>,
}

impl<'a> Expander<'a, '_> {
    pub(in crate::expand) fn syntax_case(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let (keyword, span) = (Special::SyntaxCase, form.span);
        let [input, literals, clauses @ ..] = self.cx.operands(keyword, form)? else {
            return Err(self.cx.malformed(keyword, span, "needs an expression and its literals"));
        };
        let literals = self.cx.expect_list(keyword, *literals, "a list of literals")?;
        let input = self.expression(*input);
        let input = self.temporary(input);
        let value = self.program.local(input.variable, span);
        let clause = |&clause| self.in_scope(|this| this.syntax_clause(clause, literals, value));
        // A faulty clause has been reported, and the others can still be checked.
        let clauses = Vec::from_iter(clauses.iter().map(clause).filter_map(Result::ok));
        let failure = self.call_system("%no-clause-fits", &[value], span);
        let program = &self.program;
        let nest = |rest, Clause { bindings, test, result }| {
            program.let_(&bindings, program.if_(test, result, rest, span), span)
        };
        Ok(program.let_(&[input], clauses.into_iter().rfold(failure, nest), span))
    }

    fn syntax_clause(
        &mut self,
        clause: Syntax<'a>,
        literals: &[Syntax<'a>],
        input: Expr<'a>,
    ) -> Outcome<Clause<'a>> {
        let span = clause.span;
        let Some([pattern, fender @ .., result]) = list(clause).filter(|parts| parts.len() <= 3)
        else {
            let wanted = "a list of a pattern, perhaps a test, and a result";
            return Err(self.cx.unexpected(Special::SyntaxCase, clause, wanted));
        };
        let matches = self.program.variable("");
        let (pattern, variables) =
            pattern_as_data(&mut self.cx, literals, *pattern, matches.index())?;
        let operands = [input, self.literal(pattern)?, self.integer(variables.len(), span)];
        let value = self.call_system("%match-syntax", &operands, span);
        let mut bindings = vec![core::Binding { variable: matches, value }];
        let matches = self.program.local(matches, span);
        for (slot, (name, repetitions)) in variables.into_iter().enumerate() {
            let slot = self.integer(slot, span);
            let part = self.program.call_primitive("vector-ref", &[matches, slot], span);
            let part = self.temporary(self.program.if_(matches, part, matches, span));
            let binding = Binding::Pattern(part.variable, self.cx.env.phase, repetitions);
            self.cx.env.bind(identifier(name).expect("a pattern variable is a name"), binding);
            bindings.push(part);
        }
        let fender = fender.first().map(|&fender| self.expression(fender));
        let test =
            fender.map_or(matches, |fender| self.program.if_(matches, fender, matches, span));
        Ok(Clause { bindings, test, result: self.expression(*result) })
    }

    pub(in crate::expand) fn syntax(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let span = form.span;
        let [template] = self.cx.exactly(Special::Template, form, "one template")?;
        let (data, mentions) = template_as_data(&mut self.cx, template)?;
        let mentions =
            Vec::from_iter(mentions.into_iter().map(|each| self.program.local(each, span)));
        if let (Form::Integer(_), &[only]) = (data.form, &mentions[..]) {
            return Ok(only);
        }
        let operands =
            [self.literal(data)?, self.program.call_primitive("vector", &mentions, span)];
        Ok(self.call_system("%fill-template", &operands, span))
    }

    pub(in crate::expand) fn quasisyntax(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let [template] = self.cx.exactly(Special::Quasisyntax, form, "one template")?;
        let mut holes = Holes { cx: &mut self.cx, bindings: Vec::new() };
        let template = holes.replace(template, 0)?;
        let Holes { bindings, cx } = holes;
        let body = cx.system_form("syntax", &[template], form.span);
        let bindings = join(cx.arena, cx.arena.alloc_slice_copy(&bindings), None, form.span);
        let form = cx.system_form("with-syntax", &[bindings, body], form.span);
        Ok(self.expression(form))
    }

    pub(in crate::expand) fn call_system(
        &mut self,
        name: &str,
        operands: &[Expr<'a>],
        span: Span,
    ) -> Expr<'a> {
        let procedure = self.linker().system_variable(name, span);
        self.program.call(procedure, operands, span)
    }
}

/// Turns what a `quasisyntax` template evaluates into pattern variables.
struct Holes<'h, 'a, 'w> {
    cx: &'h mut Context<'a, 'w>,
    /// For `with-syntax`.
    bindings: Vec<Syntax<'a>>,
}

impl<'a> Holes<'_, 'a, '_> {
    /// `level` counts the inner `quasisyntax` forms around the template.
    fn replace(&mut self, template: Syntax<'a>, level: u32) -> Outcome<Syntax<'a>> {
        let span = template.span;
        self.cx.budget.descend(span)?;
        let replaced = crate::deep(|| match (self.marker(template), template.form) {
            (Some((Special::Unsyntax, &[operand])), _) if level == 0 => {
                Ok(self.hole(operand, None))
            }
            (Some((keyword @ (Special::Unsyntax | Special::UnsyntaxSplicing), _)), _)
                if level == 0 =>
            {
                Err(self.cx.malformed(keyword, span, "must stand among the items of a list"))
            }
            (Some((Special::Quasisyntax, _)), _) => self.list(template, level + 1, false),
            (Some(_), _) => self.list(template, level - 1, false),
            (_, Form::List(_) | Form::Dotted(..)) => self.list(template, level, true),
            (_, Form::Vector(items)) => {
                Ok(Syntax { form: Form::Vector(self.items(items, level)?), span })
            }
            _ => Ok(template),
        });
        self.cx.budget.ascend();
        replaced
    }

    fn list(
        &mut self,
        template: Syntax<'a>,
        level: u32,
        may_end_marked: bool,
    ) -> Outcome<Syntax<'a>> {
        let (arena, span) = (self.cx.arena, template.span);
        let (mut items, mut tail) = split(template);
        // `(a . #,b)` is read as `(a unsyntax b)`.
        let last_two = join(arena, &items[items.len().saturating_sub(2)..], tail, span);
        if may_end_marked && items.len() > 2 && self.marker(last_two).is_some() {
            (items, tail) = (&items[..items.len() - 2], Some(last_two));
        }
        let items = self.items(items, level)?;
        let tail = tail.map(|tail| self.replace(tail, level)).transpose()?;
        let (more, tail) = tail.map_or((&[][..], None), split);
        Ok(join(arena, arena.alloc_slice_copy(&[items, more].concat()), tail, span))
    }

    fn items(&mut self, items: &[Syntax<'a>], level: u32) -> Outcome<&'a [Syntax<'a>]> {
        let mut replaced = Vec::with_capacity(items.len());
        for &item in items {
            match self.marker(item).filter(|_| level == 0) {
                Some((keyword @ (Special::Unsyntax | Special::UnsyntaxSplicing), operands)) => {
                    let splices = keyword == Special::UnsyntaxSplicing;
                    let ellipsis = splices.then(|| self.cx.system_name("...", item.span));
                    for &operand in operands {
                        replaced.push(self.hole(operand, ellipsis));
                        replaced.extend(ellipsis);
                    }
                }
                _ => replaced.push(self.replace(item, level)?),
            }
        }
        Ok(self.cx.arena.alloc_slice_copy(&replaced))
    }

    fn marker(&self, form: Syntax<'a>) -> Option<(Special, &'a [Syntax<'a>])> {
        let (&head, operands) = list(form)?.split_first()?;
        let mut keywords =
            [Special::Unsyntax, Special::UnsyntaxSplicing, Special::Quasisyntax].into_iter();
        Some((keywords.find(|&keyword| self.cx.env.is_keyword(head, keyword))?, operands))
    }

    fn hole(&mut self, expression: Syntax<'a>, ellipsis: Option<Syntax<'a>>) -> Syntax<'a> {
        let (arena, span, names) = (self.cx.arena, expression.span, &mut self.cx.env.world.names);
        let name = names.intern("unsyntax");
        let variable = Syntax { form: Form::Symbol(names.alias(name)), span };
        let pair = |first, second| Syntax { form: Form::List(arena.alloc([first, second])), span };
        let pattern = ellipsis.map_or(variable, |ellipsis| pair(variable, ellipsis));
        self.bindings.push(pair(pattern, expression));
        variable
    }
}
