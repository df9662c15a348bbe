//! Simplifies `Let` and `Fix`: learns what each variable holds, and drops those that end up unused.

use super::{Context, Known, Simplifier, Stage};
use crate::core::{Binding, ConstantId, Expr, Function, Kind, Site, Variable};
use crate::optimise::census::{ROOMY_FRAME, is_atom, variable_of};
use smallvec::SmallVec;

/// How many binding forms around a value are opened to see what it is.
const MOST_LAYERS: usize = 4;

enum Step<'a> {
    Bind(Binding<'a>),
    Procedure(Variable),
    /// A simplified `Let`, `Fix` or `Sequence`, whose result is to be replaced by what follows.
    Layer(Expr<'a>),
}

impl<'a> Simplifier<'_, 'a> {
    pub(super) fn let_(
        &mut self,
        bindings: &[Binding<'a>],
        body: Expr<'a>,
        site: Site,
        context: Context,
    ) -> Expr<'a> {
        if let Some(choice) = self.or_as_if(bindings, body, context) {
            return self.expr(choice, context);
        }
        let depth = self.scene.depth;
        let mut steps = Vec::with_capacity(bindings.len());
        bindings.iter().for_each(|&binding| self.bind(binding, &mut steps));
        let mut body = self.expr(body, context);
        self.scene.depth = depth;

        // The bindings just outside `body`, innermost first.
        let mut kept = SmallVec::new();
        for step in steps.into_iter().rev() {
            body = match step {
                Step::Bind(binding) if self.is_needed(binding.variable) => {
                    kept.push(binding);
                    continue;
                }
                Step::Bind(binding) => {
                    let inner = self.enclose(&mut kept, body, site);
                    self.sequence(&[binding.value], inner)
                }
                Step::Procedure(variable) => match self.finished(variable) {
                    Some(function) => {
                        let inner = self.enclose(&mut kept, body, site);
                        self.program.node(Kind::Fix(self.program.slice(&[function]), inner), site)
                    }
                    None => continue,
                },
                Step::Layer(layer) => {
                    self.program.with_result(layer, self.enclose(&mut kept, body, site))
                }
            };
        }
        self.enclose(&mut kept, body, site)
    }

    fn enclose(
        &self,
        kept: &mut SmallVec<[Binding<'a>; 8]>,
        body: Expr<'a>,
        site: Site,
    ) -> Expr<'a> {
        if kept.is_empty() {
            return body;
        }
        let bindings = self.program.arena.alloc_slice_fill_iter(kept.drain(..).rev());
        self.program.node(Kind::Let(bindings, body), site)
    }

    fn is_needed(&self, variable: Variable) -> bool {
        self.facts[variable.index()].uses > 0 || self.program.is_assigned(variable)
    }

    /// `(or a b)` needs no variable where `#t` will do for the value of `a`.
    fn or_as_if(
        &self,
        bindings: &[Binding<'a>],
        body: Expr<'a>,
        context: Context,
    ) -> Option<Expr<'a>> {
        let (&[Binding { variable, value }], Kind::If(test, then, otherwise)) =
            (bindings, body.kind)
        else {
            return None;
        };
        let is_or = [test, then].iter().all(|part| variable_of(part) == Some(variable))
            && self.usage[variable.index()].references == 2
            && !self.program.is_assigned(variable);
        (is_or && (context != Context::Value || is_boolean(value, 4))).then(|| {
            self.program.if_(value, self.program.boolean(true, then.site), otherwise, body.site)
        })
    }

    fn bind(&mut self, Binding { variable, value }: Binding<'a>, steps: &mut Vec<Step<'a>>) {
        if self.program.is_assigned(variable) {
            steps.push(Step::Bind(Binding { variable, value: self.expr(value, Context::Value) }));
            self.scene.depth += 1;
            return;
        }
        if let Kind::Lambda(lambda) = value.kind {
            self.facts[variable.index()].known =
                Known::Procedure(lambda, Stage::Waiting(self.scene));
            return steps.push(Step::Procedure(variable));
        }
        if is_atom(self.program, value) {
            return self.alias(variable, self.resolve(value));
        }
        let is_used = self.usage[variable.index()].references > 0;
        let value = self.expr(value, if is_used { Context::Value } else { Context::Effect });
        let value = self.open_layers(value, steps);
        if is_atom(self.program, value) {
            self.discard(value, &mut SmallVec::new());
            return self.alias(variable, value);
        }
        if let Kind::Operation(signature, items @ [_, ..]) = value.kind
            && signature.name == "list"
            && items.iter().all(|item| is_atom(self.program, item))
        {
            self.facts[variable.index()].known = Known::List(items);
        }
        steps.push(Step::Bind(Binding { variable, value }));
        self.scene.depth += 1;
    }

    /// If the result of `value` is an atom or a procedure, moves the forms around that to `steps`.
    fn open_layers(&mut self, value: Expr<'a>, steps: &mut Vec<Step<'a>>) -> Expr<'a> {
        let (mut layers, mut result) = (SmallVec::<[_; MOST_LAYERS]>::new(), value);
        let mut slots = 0;
        while let Kind::Let(_, inner) | Kind::Fix(_, inner) | Kind::Sequence(_, inner) = result.kind
            && layers.len() < MOST_LAYERS
        {
            if let Kind::Let(bindings, _) = result.kind {
                slots += bindings.len() as u32;
            }
            layers.push(Step::Layer(std::mem::replace(&mut result, inner)));
        }
        let is_worthwhile = is_atom(self.program, result) || result.is_procedure();
        if !is_worthwhile || self.scene.depth + slots > ROOMY_FRAME {
            return value;
        }
        self.scene.depth += slots;
        steps.extend(layers);
        result
    }

    /// Makes `variable` stand for `atom`, which takes over its references.
    fn alias(&mut self, variable: Variable, atom: Expr<'a>) {
        self.facts[variable.index()].known = Known::Atom(atom);
        if let Kind::Local(original) = atom.kind {
            let more = self.usage[variable.index()];
            let usage = &mut self.usage[original.index()];
            usage.references = usage.references.saturating_add(more.references).saturating_sub(1);
            usage.inspections = usage.inspections.saturating_add(more.inspections);
        }
    }

    pub(super) fn fix(
        &mut self,
        functions: &[Function<'a>],
        body: Expr<'a>,
        site: Site,
        context: Context,
    ) -> Expr<'a> {
        for function in functions {
            let known = Known::Procedure(function.lambda, Stage::Waiting(self.scene));
            self.facts[function.variable.index()].known = known;
        }
        let body = self.expr(body, context);
        let kept: SmallVec<[_; 4]> =
            functions.iter().filter_map(|f| self.finished(f.variable)).collect();
        if kept.is_empty() {
            body
        } else {
            self.program.node(Kind::Fix(self.program.slice(&kept), body), site)
        }
    }

    /// The simplified procedure, if the output refers to it.
    fn finished(&self, variable: Variable) -> Option<Function<'a>> {
        match self.facts[variable.index()].known {
            Known::Procedure(lambda, _) if self.is_needed(variable) => {
                Some(Function { variable, lambda })
            }
            _ => None,
        }
    }
}

/// Whether its value is sure to be `#t` or `#f`, looking no more than `depth` conditionals deep.
fn is_boolean(expr: Expr<'_>, depth: u32) -> bool {
    match expr.kind {
        Kind::Constant(id) => id == ConstantId::TRUE || id == ConstantId::FALSE,
        Kind::Operation(signature, _) => {
            signature.name == "not" || signature.name.ends_with(['?', '<', '=', '>'])
        }
        Kind::If(_, then, otherwise) => {
            depth > 0 && is_boolean(then, depth - 1) && is_boolean(otherwise, depth - 1)
        }
        _ => false,
    }
}
