//! Turns the globals that are defined once, and never assigned, into what later passes can see
//! through. Procedures become one `Letrec` around the whole program; constants replace their uses.
//!
//! ```text
//! (define n 5) (define (f) n) (display (f))   =>   (letrec* ((f (lambda () 5))) (display (f)))
//! ```
//!
//! A use that might come before the definition still reads the global first, so that it fails.

use super::fold::fold;
use super::top_level::TopLevelForms;
use crate::core::{Binding, Expr, Global, Kind, Program};
use crate::deep;
use smallvec::SmallVec;

pub fn promote<'a>(program: &mut Program<'a>, whole: Expr<'a>) -> Expr<'a> {
    let top = TopLevelForms::new(program, whole);
    let (values, is_read_early) =
        (vec![None; program.globals.len()], vec![false; program.globals.len()]);
    let mut promoter = Promoter { program, top: &top, values, is_read_early };
    top.forms.iter().for_each(|form| promoter.learn(form));
    let mut forms: Vec<_> =
        (0..).zip(&top.forms).map(|(index, form)| promoter.rewrite(form, index, false)).collect();

    let Promoter { values, is_read_early, .. } = promoter;
    let mut procedures = Vec::new();
    for (index, form) in (0..).zip(&mut forms) {
        let Kind::DefineGlobal(global, value) = form.kind else { continue };
        let is_read_early = is_read_early[global.index()];
        program.globals[global.index()].is_stable = !is_read_early
            && index < top.first_repeatable
            && top.only_definition(program, global).is_some();
        let Some(known) = values[global.index()] else { continue };
        if let (Kind::Local(variable), true) = (known.kind, value.is_procedure()) {
            procedures.push(Binding { variable, value });
        }
        *form = if is_read_early || program.globals[global.index()].link.is_some() {
            program.node(Kind::DefineGlobal(global, known), form.site)
        } else {
            program.unspecified(form.site)
        };
    }
    program.letrec(&procedures, program.sequence(&forms, whole.site), whole.site)
}

struct Promoter<'p, 'a> {
    program: &'p mut Program<'a>,
    top: &'p TopLevelForms<'a>,
    /// The constant, primitive or variable that stands for each global.
    values: Vec<Option<Expr<'a>>>,
    is_read_early: Vec<bool>,
}

impl<'a> Promoter<'_, 'a> {
    fn learn(&mut self, form: Expr<'a>) {
        if let Kind::DefineGlobal(global, value) = form.kind
            && self.top.only_definition(self.program, global).is_some()
        {
            self.values[global.index()] = if value.is_procedure() {
                let variable = self.program.variable(self.program.globals[global.index()].name);
                Some(self.program.local(variable, form.site))
            } else {
                self.evaluate(value)
            };
        }
    }

    /// The value of `expr`, if the definitions so far settle it.
    fn evaluate(&mut self, expr: Expr<'a>) -> Option<Expr<'a>> {
        match expr.kind {
            Kind::Constant(_) | Kind::Primitive(_) => Some(expr),
            Kind::Global(global) => self.values[global.index()],
            Kind::Operation(primitive, operands) => {
                let operands = operands.iter().map(|operand| deep(|| self.evaluate(operand)));
                let operands: SmallVec<[_; 2]> = operands.collect::<Option<_>>()?;
                let result = fold(&mut self.program.constants, primitive.builtin, &operands)?;
                Some(self.program.node(Kind::Constant(result), expr.site))
            }
            _ => None,
        }
    }

    /// Rewrites a part of the top-level form with the index `form`.
    fn rewrite(&mut self, expr: Expr<'a>, form: u32, is_in_procedure: bool) -> Expr<'a> {
        if let Kind::Global(global) = expr.kind {
            return self.read(global, expr, form, is_in_procedure);
        }
        let is_in_procedure = is_in_procedure || expr.is_procedure();
        expr.map_children(self.program.arena, |child| self.rewrite(child, form, is_in_procedure))
    }

    fn read(
        &mut self,
        global: Global,
        expr: Expr<'a>,
        form: u32,
        is_in_procedure: bool,
    ) -> Expr<'a> {
        let Some((definition, _)) = self.top.only_definition(self.program, global) else {
            return expr;
        };
        let is_ready =
            definition < form || (is_in_procedure && self.top.schedule.is_ready(form, definition));
        let value =
            self.values[global.index()].map(|value| self.program.node(value.kind, expr.site));
        match value {
            // A procedure's own code cannot run before it exists.
            Some(value) if is_ready || definition == form => value,
            None if is_ready => expr,
            _ => {
                self.is_read_early[global.index()] = true;
                value.map_or(expr, |value| self.program.sequence(&[expr, value], expr.site))
            }
        }
    }
}
