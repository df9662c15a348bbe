//! `quasiquote`. The parts of a template that hold nothing to evaluate stay literal constants.

use crate::core::Expr;
use crate::expand::shape::{join, list, split};
use crate::expand::{Expander, Outcome};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use microlisp_bytecode::Constant;

/// A stretch of the list that a template makes.
enum Piece<'a> {
    Constants(&'a [Syntax<'a>]),
    Item(Expr<'a>),
    Splice(Expr<'a>),
}

type MakePiece<'a> = fn(Expr<'a>) -> Piece<'a>;

/// A run of constants that is longer than this is copied from one literal, not consed one by one.
const LONGEST_CONSED_RUN: usize = 8;

impl<'a> Expander<'a, '_> {
    pub(in crate::expand) fn quasiquote(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let [template] = self.cx.exactly(Special::Quasiquote, form, "one template")?;
        self.template(template, 0)?.map_or_else(|| self.literal(template), Ok)
    }

    /// `None` if the template is constant. `level` counts the inner `quasiquote` forms around it.
    fn template(&mut self, template: Syntax<'a>, level: u32) -> Outcome<Option<Expr<'a>>> {
        let span = template.span;
        self.nested(span, |this| match template.form {
            Form::List(_) | Form::Dotted(..) => this.list_template(template, level),
            Form::Vector(items) => {
                let pieces = this.pieces(items, level)?;
                let list = this.build(pieces, None, join(this.cx.arena, &[], None, span))?;
                Ok(list.map(|list| this.program.call_primitive("list->vector", &[list], span)))
            }
            _ => Ok(None),
        })
    }

    fn list_template(&mut self, template: Syntax<'a>, level: u32) -> Outcome<Option<Expr<'a>>> {
        let (items, tail) = split(template);
        let mut inner_level = level;
        match self.marker(template) {
            Some((Special::Unquote, operand)) if level == 0 => {
                return Ok(Some(self.expression(operand)));
            }
            Some((keyword @ Special::UnquoteSplicing, _)) if level == 0 => {
                return Err(self.cx.malformed(
                    keyword,
                    template.span,
                    "must stand among the items of a list",
                ));
            }
            Some((Special::Quasiquote, _)) => inner_level += 1,
            Some(_) => inner_level -= 1,
            None if level > 0 && self.several_operands(template).is_some() => inner_level -= 1,
            None => {}
        }
        // `(a . ,b)` is read as `(a unquote b)`.
        let last_two = items.len().saturating_sub(2);
        let marked_tail = join(self.cx.arena, &items[last_two..], tail, template.span);
        let (items, tail) = if last_two > 0 && self.marker(marked_tail).is_some() {
            (&items[..last_two], marked_tail)
        } else {
            (items, join(self.cx.arena, &[], tail, template.span))
        };
        let pieces = self.pieces(items, inner_level)?;
        let computed_tail = if split(tail).0.is_empty() && !matches!(tail.form, Form::Vector(_)) {
            None
        } else {
            self.template(tail, level)?
        };
        self.build(pieces, computed_tail, tail)
    }

    /// The keyword and operand of a `quasiquote`, `unquote` or `unquote-splicing` form.
    fn marker(&self, form: Syntax<'a>) -> Option<(Special, Syntax<'a>)> {
        let Form::List(&[head, operand]) = form.form else { return None };
        let mut keywords =
            [Special::Unquote, Special::UnquoteSplicing, Special::Quasiquote].into_iter();
        Some((keywords.find(|&keyword| self.cx.env.is_keyword(head, keyword))?, operand))
    }

    /// Among the items of a list, R6RS lets `unquote` and `unquote-splicing` have any number of operands.
    fn several_operands(&self, item: Syntax<'a>) -> Option<(MakePiece<'a>, &'a [Syntax<'a>])> {
        let (&head, operands) = list(item).filter(|items| items.len() != 2)?.split_first()?;
        let is = |keyword| self.cx.env.is_keyword(head, keyword);
        let splices = is(Special::UnquoteSplicing);
        let piece: MakePiece<'a> = if splices { Piece::Splice } else { Piece::Item };
        (splices || is(Special::Unquote)).then_some((piece, operands))
    }

    fn pieces(&mut self, items: &'a [Syntax<'a>], level: u32) -> Outcome<Vec<Piece<'a>>> {
        let mut pieces = Vec::new();
        for (index, &item) in items.iter().enumerate() {
            if let Some((piece, operands)) = self.several_operands(item).filter(|_| level == 0) {
                pieces.extend(self.expressions(operands).into_iter().map(piece));
                // It parts the constants before it from those after it, even if it gives nothing.
                pieces.extend(
                    operands
                        .is_empty()
                        .then(|| Piece::Splice(self.program.constant(Constant::Null, item.span))),
                );
                continue;
            }
            let piece = match self.marker(item) {
                Some((Special::UnquoteSplicing, operand)) if level == 0 => {
                    Some(Piece::Splice(self.expression(operand)))
                }
                _ => self.template(item, level)?.map(Piece::Item),
            };
            match (piece, pieces.last_mut()) {
                (Some(piece), _) => pieces.push(piece),
                (None, Some(Piece::Constants(run))) => *run = &items[index - run.len()..=index],
                (None, _) => pieces.push(Piece::Constants(&items[index..=index])),
            }
        }
        Ok(pieces)
    }

    /// The list of `pieces` followed by `tail`, which is constant unless it has been `computed`.
    fn build(
        &mut self,
        mut pieces: Vec<Piece<'a>>,
        computed: Option<Expr<'a>>,
        tail: Syntax<'a>,
    ) -> Outcome<Option<Expr<'a>>> {
        let span = tail.span;
        let mut list = match (computed, pieces.as_slice(), tail.form) {
            (Some(computed), ..) => computed,
            (None, [] | [Piece::Constants(_)], _) => return Ok(None),
            (None, &[.., Piece::Splice(last)], Form::List([])) => {
                pieces.pop();
                last
            }
            (None, &[.., Piece::Constants(run)], _) => {
                pieces.pop();
                let (more, end) = split(tail);
                let items = self.cx.arena.alloc_slice_copy(&[run, more].concat());
                self.literal(join(self.cx.arena, items, end, span))?
            }
            (None, ..) => self.literal(tail)?,
        };
        for piece in pieces.into_iter().rev() {
            list = self.prepend(piece, list, span)?;
        }
        Ok(Some(list))
    }

    fn prepend(&mut self, piece: Piece<'a>, list: Expr<'a>, span: Span) -> Outcome<Expr<'a>> {
        let (procedure, first) = match piece {
            Piece::Item(item) => ("cons", item),
            Piece::Splice(items) => ("append", items),
            Piece::Constants(run) if run.len() > LONGEST_CONSED_RUN => {
                ("append", self.literal(Syntax { form: Form::List(run), span })?)
            }
            Piece::Constants(run) => {
                return run.iter().try_rfold(list, |list, &item| {
                    let item = self.literal(item)?;
                    self.prepend(Piece::Item(item), list, span)
                });
            }
        };
        Ok(self.program.call_primitive(procedure, &[first, list], first.site))
    }
}
