//! Turns the globals that are defined once, and never assigned, into what later passes can see
//! through. Procedures become one `Letrec` around the whole program; constants replace their uses.
//!
//! A use that might come before the definition still reads the global first, so that it fails.

use super::fold::fold;
use super::schedule::Schedule;
use crate::core::{Binding, Expr, Global, Kind, Program};
use microlisp_bytecode::Effect;
use smallvec::SmallVec;

pub fn promote<'a>(program: &mut Program<'a>, whole: Expr<'a>) -> Expr<'a> {
    let forms = top_level_forms(whole);
    let (entries, schedule) = survey(program, &forms);
    let mut promoter = Promoter { program, entries, schedule, form: 0 };
    for (index, form) in (0..).zip(&forms) {
        promoter.form = index;
        promoter.learn(form);
    }

    let (mut procedures, mut kept) = (Vec::new(), Vec::new());
    for (index, form) in (0..).zip(forms) {
        promoter.form = index;
        let form = promoter.rewrite(form, false);
        kept.push(form);
        if let Kind::DefineGlobal(global, value) = form.kind
            && let Some(known) = promoter.entries[global.index()].value
        {
            if let (Kind::Local(variable), true) = (known.kind, value.is_procedure()) {
                procedures.push(Binding { variable, value });
            }
            kept[index as usize] =
                promoter.program.node(Kind::DefineGlobal(global, known), form.site);
        }
    }
    let Promoter { program, entries, .. } = promoter;
    for form in &mut kept {
        if let Kind::DefineGlobal(global, _) = form.kind
            && let Entry { value: Some(_), is_read: false, .. } = entries[global.index()]
            && program.globals[global.index()].link.is_none()
        {
            *form = program.unspecified(form.site);
        }
    }
    program.letrec(&procedures, program.sequence(&kept, whole.site), whole.site)
}

/// The forms of the program, with sequences opened out.
pub fn top_level_forms(whole: Expr<'_>) -> Vec<Expr<'_>> {
    let (mut forms, mut pending) = (Vec::new(), vec![whole]);
    while let Some(form) = pending.pop() {
        match form.kind {
            Kind::Sequence(effects, last) => {
                pending.extend([last].iter().chain(effects.iter().rev()))
            }
            _ => forms.push(form),
        }
    }
    forms
}

#[derive(Clone, Copy, Default)]
struct Entry<'a> {
    /// The number of places that define or assign it.
    writes: u32,
    /// The last top-level form that does so.
    form: Option<u32>,
    /// The constant, primitive or variable that stands for it.
    value: Option<Expr<'a>>,
    /// Whether some use still reads it, although its value is known.
    is_read: bool,
}

fn survey<'a>(program: &Program<'a>, forms: &[Expr<'a>]) -> (Vec<Entry<'a>>, Schedule) {
    fn scan(expr: Expr<'_>, entries: &mut [Entry<'_>], uses: &mut Vec<u32>) {
        match expr.kind {
            Kind::Global(global) => uses.extend(entries[global.index()].form),
            Kind::DefineGlobal(global, _) | Kind::SetGlobal(global, _) => {
                entries[global.index()].writes += 1
            }
            _ => {}
        }
        expr.for_each_child(|child| scan(child, entries, uses));
    }

    let mut entries = vec![Entry::default(); program.globals.len()];
    let mut uses = vec![Vec::new(); forms.len()];
    let mut is_deferred = vec![false; forms.len()];
    for (index, form) in forms.iter().enumerate() {
        if let Kind::DefineGlobal(global, value) | Kind::SetGlobal(global, value) = form.kind {
            // Whatever reaches this value may reach the global's earlier ones.
            uses[index].extend(entries[global.index()].form.replace(index as u32));
            is_deferred[index] = is_inert(value) && !program.globals[global.index()].late_bound;
        }
    }
    forms.iter().zip(&mut uses).for_each(|(form, uses)| scan(form, &mut entries, uses));
    (entries, Schedule::new(&uses, |form| is_deferred[form]))
}

/// Whether evaluating it neither calls a procedure nor stores one anywhere.
pub fn is_inert(expr: Expr<'_>) -> bool {
    let mut inert = match expr.kind {
        Kind::Lambda(_) | Kind::CaseLambda(_) => return true,
        Kind::Call(..) | Kind::SetGlobal(..) | Kind::DefineGlobal(..) | Kind::SetLocal(..) => {
            return false;
        }
        Kind::Operation(signature, _) => matches!(signature.effect, Effect::Total | Effect::Reads),
        _ => true,
    };
    expr.for_each_child(|child| inert = inert && is_inert(child));
    inert
}

struct Promoter<'p, 'a> {
    program: &'p mut Program<'a>,
    entries: Vec<Entry<'a>>,
    schedule: Schedule,
    /// The top-level form in hand.
    form: u32,
}

impl<'a> Promoter<'_, 'a> {
    fn learn(&mut self, form: Expr<'a>) {
        let Kind::DefineGlobal(global, value) = form.kind else { return };
        let info = self.program.globals[global.index()];
        if self.entries[global.index()].writes == 1 && !info.late_bound {
            self.entries[global.index()].value = if value.is_procedure() {
                let variable = self.program.variable(info.name);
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
            Kind::Global(global) => self.entries[global.index()].value,
            Kind::Operation(signature, operands) => {
                let operands =
                    operands.iter().map(|operand| crate::deep(|| self.evaluate(operand)));
                let operands: SmallVec<[_; 2]> = operands.collect::<Option<_>>()?;
                let result = fold(&mut self.program.constants, signature.name, &operands)?;
                Some(self.program.node(Kind::Constant(result), expr.site))
            }
            _ => None,
        }
    }

    fn rewrite(&mut self, expr: Expr<'a>, is_in_procedure: bool) -> Expr<'a> {
        if let Kind::Global(global) = expr.kind {
            return self.read(global, expr, is_in_procedure);
        }
        let is_in_procedure = is_in_procedure || expr.is_procedure();
        expr.map_children(self.program.arena, |child| self.rewrite(child, is_in_procedure))
    }

    fn read(&mut self, global: Global, expr: Expr<'a>, is_in_procedure: bool) -> Expr<'a> {
        let entry = &mut self.entries[global.index()];
        let (Some(value), Some(form)) = (entry.value, entry.form) else { return expr };
        let value = self.program.node(value.kind, expr.site);
        if form < self.form
            || (is_in_procedure && (form == self.form || self.schedule.is_ready(self.form, form)))
        {
            return value;
        }
        entry.is_read = true;
        self.program.sequence(&[expr, value], expr.site)
    }
}
