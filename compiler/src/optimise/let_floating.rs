//! Let floating: lifts the private state of top-level procedures out to private globals, so that
//! those procedures need no closures and can be known.
//!
//! ```text
//! (define next (let ((n 0)) (lambda () (set! n (+ n 1)) n)))
//! =>   (define n 0) (define next (lambda () (set! n (+ n 1)) n))
//! ```

use super::copy::copy_for_call;
use super::size::{SPECIALISED, node_count};
use super::top_level::TopLevelForms;
use crate::core::{Binding, Expr, Global, Kind, Program, Variable};
use rustc_hash::FxHashMap;

pub fn float<'a>(program: &mut Program<'a>, whole: Expr<'a>) -> Expr<'a> {
    let top = TopLevelForms::new(program, whole);
    // The last form gives the program's value, and a form that runs twice has two sets of variables.
    let (candidates, rest) =
        top.forms.split_at((top.forms.len() - 1).min(top.first_repeatable as usize));
    let mut floater = Floater { program, forms: Vec::new(), globals: FxHashMap::default() };
    for (index, &form) in (0..).zip(candidates) {
        match form.kind {
            Kind::DefineGlobal(global, value) if !value.is_procedure() => {
                let value = factory_body(floater.program, &top, index, value).unwrap_or(value);
                if gives_procedure(value) {
                    floater.float(value, |program, result| {
                        program.node(Kind::DefineGlobal(global, result), form.site)
                    });
                    continue;
                }
            }
            _ if exports_procedure(form) => {
                floater.float(form, |_, result| result);
                continue;
            }
            _ => {}
        }
        floater.forms.push(form);
    }
    let forms = [&floater.forms, rest].concat();
    program.sequence(&forms, whole.site)
}

/// `expr`, then its body, and so on through the binding forms and sequences.
fn layers(expr: Expr<'_>) -> impl Iterator<Item = Expr<'_>> {
    std::iter::successors(Some(expr), |layer| match layer.kind {
        Kind::Let(_, body) | Kind::Letrec(_, body) | Kind::Sequence(_, body) => Some(body),
        _ => None,
    })
}

fn bindings_of(layer: Expr<'_>) -> &[Binding<'_>] {
    if let Kind::Let(bindings, _) | Kind::Letrec(bindings, _) = layer.kind { bindings } else { &[] }
}

fn gives_procedure(expr: Expr<'_>) -> bool {
    layers(expr).last().is_some_and(|result| {
        let is_result = |binding: &Binding| {
            result.as_local() == Some(binding.variable) && binding.value.is_procedure()
        };
        result.is_procedure() || layers(expr).flat_map(bindings_of).any(is_result)
    })
}

/// Whether it binds variables and ends by assigning a procedure to a global.
fn exports_procedure(form: Expr<'_>) -> bool {
    let is_export =
        |last: Expr| matches!(last.kind, Kind::SetGlobal(_, value) if value.is_procedure());
    !bindings_of(form).is_empty() && layers(form).last().is_some_and(is_export)
}

/// A call of a small procedure that makes procedures, as that procedure's body.
fn factory_body<'a>(
    program: &mut Program<'a>,
    top: &TopLevelForms<'a>,
    form: u32,
    call: Expr<'a>,
) -> Option<Expr<'a>> {
    let Kind::Call(operator, operands) = call.kind else { return None };
    let Kind::Global(global) = operator.kind else { return None };
    let (definition, value) = top.only_definition(program, global)?;
    let Kind::Lambda(lambda) = value.kind else { return None };
    let fits = definition < form
        && program.meter.status().is_ok()
        && !lambda.rest
        && lambda.accepts(operands.len());
    if !fits || node_count(lambda, SPECIALISED).is_none() || !gives_procedure(lambda.body) {
        return None;
    }
    let (copy, _) = copy_for_call(program, lambda, call.site);
    Some(program.bind_as_call(copy.parameters, operands, copy.body, call.site))
}

struct Floater<'p, 'a> {
    program: &'p mut Program<'a>,
    forms: Vec<Expr<'a>>,
    /// What each variable has become, and whether a procedure refers to it.
    globals: FxHashMap<Variable, (Global, bool)>,
}

impl<'a> Floater<'_, 'a> {
    /// Adds the steps of `expr` as top-level forms; `finish` makes the one for its result.
    fn float(&mut self, expr: Expr<'a>, finish: impl Fn(&Program<'a>, Expr<'a>) -> Expr<'a>) {
        let all_bindings = || layers(expr).flat_map(bindings_of);
        for binding in all_bindings() {
            let global = self.program.global(self.program.name_of(binding.variable), None, false);
            self.globals.insert(binding.variable, (global, false));
        }
        for layer in layers(expr) {
            match layer.kind {
                Kind::Let(bindings, _) | Kind::Letrec(bindings, _) => {
                    for &Binding { variable, value } in bindings {
                        self.add(self.program.node(
                            Kind::DefineGlobal(self.globals[&variable].0, value),
                            value.site,
                        ));
                    }
                }
                Kind::Sequence(effects, _) => effects.iter().for_each(|effect| self.add(effect)),
                _ => self.add(finish(self.program, layer)),
            }
        }
        // What no procedure needs must not be kept alive.
        for &Binding { variable, value } in all_bindings() {
            let (global, is_captured) = self.globals[&variable];
            if !is_captured
                && matches!(
                    value.kind,
                    Kind::Call(..)
                        | Kind::Operation(..)
                        | Kind::If(..)
                        | Kind::Let(..)
                        | Kind::Letrec(..)
                        | Kind::Sequence(..)
                )
            {
                self.forms.push(self.program.set_global(
                    global,
                    self.program.unspecified(value.site),
                    value.site,
                ));
            }
        }
    }

    fn add(&mut self, form: Expr<'a>) {
        let form = self.rewrite(form, false);
        self.forms.push(form);
    }

    fn rewrite(&mut self, expr: Expr<'a>, is_in_procedure: bool) -> Expr<'a> {
        let is_in_procedure = is_in_procedure || expr.is_procedure();
        let expr =
            expr.map_children(self.program.arena, |child| self.rewrite(child, is_in_procedure));
        let (Kind::Local(variable) | Kind::SetLocal(variable, _)) = expr.kind else { return expr };
        let Some((global, is_captured)) = self.globals.get_mut(&variable) else { return expr };
        *is_captured |= is_in_procedure;
        match expr.kind {
            Kind::SetLocal(_, value) => self.program.set_global(*global, value, expr.site),
            _ => self.program.get_global(*global, expr.site),
        }
    }
}
