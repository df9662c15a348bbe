//! What the passes over top-level definitions know of the program as a whole.

use super::schedule::Schedule;
use crate::core::{Expr, Global, Kind, Program};
use microlisp_bytecode::Effect;

pub struct TopLevelForms<'a> {
    /// The forms in order, with sequences opened out.
    pub forms: Vec<Expr<'a>>,
    pub schedule: Schedule,
    /// The forms before this one run only once, as no continuation can have been captured yet.
    pub first_repeatable: u32,
    writes: Vec<Writes>,
}

#[derive(Clone, Copy, Default)]
struct Writes {
    /// The number of places that define or assign a global.
    count: u32,
    /// The last top-level form that does.
    form: Option<u32>,
}

impl<'a> TopLevelForms<'a> {
    pub fn new(program: &Program<'a>, whole: Expr<'a>) -> Self {
        let forms = whole.forms();
        let mut writes = vec![Writes::default(); program.globals.len()];
        let mut uses = vec![Vec::new(); forms.len()];
        let mut is_deferred = vec![false; forms.len()];
        for (index, form) in forms.iter().enumerate() {
            if let Kind::DefineGlobal(global, value) | Kind::SetGlobal(global, value) = form.kind {
                // Whatever reaches this value may reach the global's earlier ones.
                uses[index].extend(writes[global.index()].form.replace(index as u32));
                is_deferred[index] = is_inert(value) && !program.globals[global.index()].late_bound;
            }
        }
        let capturing: Vec<_> = (0..forms.len())
            .filter(|&index| scan(forms[index], &mut writes, &mut uses[index]))
            .collect();
        let schedule = Schedule::new(&uses, |form| is_deferred[form]);
        let first_capture = capturing.into_iter().map(|form| schedule.first_run(form)).min();
        let first_repeatable = if program.is_open { 0 } else { first_capture.unwrap_or(u32::MAX) };
        TopLevelForms { forms, schedule, first_repeatable, writes }
    }

    /// The index of the form that defines the global, and its value, if nothing else can set it.
    pub fn only_definition(
        &self,
        program: &Program<'a>,
        global: Global,
    ) -> Option<(u32, Expr<'a>)> {
        let Writes { count: 1, form: Some(form) } = *self.writes.get(global.index())? else {
            return None;
        };
        match self.forms[form as usize].kind {
            Kind::DefineGlobal(_, value) if !program.globals[global.index()].late_bound => {
                Some((form, value))
            }
            _ => None,
        }
    }
}

/// Notes the globals that `expr` writes and reads. Returns whether it may capture a continuation.
fn scan(expr: Expr<'_>, writes: &mut [Writes], uses: &mut Vec<u32>) -> bool {
    match expr.kind {
        Kind::Global(global) => uses.extend(writes[global.index()].form),
        Kind::DefineGlobal(global, _) | Kind::SetGlobal(global, _) => {
            writes[global.index()].count += 1
        }
        _ => {}
    }
    let mut captures = matches!(expr.kind, Kind::Primitive(it) if it.may_capture_continuation());
    expr.for_each_child(|child| captures |= scan(child, writes, uses));
    captures
}

/// Whether evaluating it neither calls a procedure nor stores one anywhere.
fn is_inert(expr: Expr<'_>) -> bool {
    let mut inert = match expr.kind {
        Kind::Lambda(_) | Kind::CaseLambda(_) => return true,
        Kind::Call(..) | Kind::SetGlobal(..) | Kind::DefineGlobal(..) | Kind::SetLocal(..) => {
            return false;
        }
        Kind::Operation(primitive, _) => {
            matches!(primitive.effect(), Effect::Total | Effect::Reads)
        }
        _ => true,
    };
    expr.for_each_child(|child| inert = inert && is_inert(child));
    inert
}
