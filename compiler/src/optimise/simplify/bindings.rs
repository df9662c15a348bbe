//! Simplifies `Let` and `Fix`: learns what each variable holds, and drops those that end up unused.

use super::{Context, Known, Progress, Simplifier};
use crate::core::{Binding, Builtin, ConstantId, Expr, Function, Kind, Site, Variable};
use crate::optimise::size::ROOMY_FRAME;
use smallvec::SmallVec;

/// How many binding forms around a value are opened to see what it is.
const MOST_LAYERS: usize = 4;

/// A part of a `Let` whose fate is decided once the body is simplified.
enum Pending<'a> {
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
        let depth = self.around.depth;
        let mut pending = Vec::with_capacity(bindings.len());
        bindings.iter().for_each(|&binding| self.bind(binding, &mut pending));
        let mut body = self.expr(body, context);
        self.around.depth = depth;

        // The bindings just outside `body`, innermost first.
        let mut kept = SmallVec::new();
        for part in pending.into_iter().rev() {
            body = match part {
                Pending::Bind(binding) if self.is_needed(binding.variable) => {
                    kept.push(binding);
                    continue;
                }
                Pending::Bind(binding) => {
                    let inner = self.enclose(&mut kept, body, site);
                    self.sequence(&[binding.value], inner)
                }
                Pending::Procedure(variable) => match self.finished(variable) {
                    Some(function) => {
                        let inner = self.enclose(&mut kept, body, site);
                        self.program.node(Kind::Fix(self.program.slice(&[function]), inner), site)
                    }
                    None => continue,
                },
                Pending::Layer(layer) => {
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
        self.output_uses.references(variable) > 0 || self.program.is_assigned(variable)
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
        let is_or = [test, then].iter().all(|part| part.as_local() == Some(variable))
            && self.input_uses.references(variable) == 2
            && !self.program.is_assigned(variable);
        (is_or && (context != Context::Value || is_boolean(value, 4))).then(|| {
            self.program.if_(value, self.program.boolean(true, then.site), otherwise, body.site)
        })
    }

    fn bind(&mut self, Binding { variable, value }: Binding<'a>, pending: &mut Vec<Pending<'a>>) {
        if self.program.is_assigned(variable) {
            pending
                .push(Pending::Bind(Binding { variable, value: self.expr(value, Context::Value) }));
            self.around.depth += 1;
            return;
        }
        if let Kind::Lambda(lambda) = value.kind {
            self.knowledge[variable.index()].known =
                Known::Procedure(lambda, Progress::Waiting(self.around));
            return pending.push(Pending::Procedure(variable));
        }
        if self.program.is_atom(value) {
            let atom = self.resolve(value);
            self.input_uses.remove(atom);
            return self.alias(variable, atom);
        }
        let is_used = self.input_uses.references(variable) > 0;
        let value = self.expr(value, if is_used { Context::Value } else { Context::Effect });
        let value = self.open_layers(value, pending);
        if self.program.is_atom(value) {
            self.output_uses.remove(value);
            return self.alias(variable, value);
        }
        if let Kind::Operation(primitive, items @ [_, ..]) = value.kind
            && primitive.builtin == Builtin::List
            && items.iter().all(|item| self.program.is_atom(item))
        {
            self.knowledge[variable.index()].known = Known::List(items);
        }
        pending.push(Pending::Bind(Binding { variable, value }));
        self.around.depth += 1;
    }

    /// If the result of `value` is an atom or a procedure, moves the forms around that to `pending`.
    fn open_layers(&mut self, value: Expr<'a>, pending: &mut Vec<Pending<'a>>) -> Expr<'a> {
        let (mut layers, mut result) = (SmallVec::<[_; MOST_LAYERS]>::new(), value);
        let mut slots = 0;
        while let Kind::Let(_, inner) | Kind::Fix(_, inner) | Kind::Sequence(_, inner) = result.kind
            && layers.len() < MOST_LAYERS
        {
            if let Kind::Let(bindings, _) = result.kind {
                slots += bindings.len() as u32;
            }
            layers.push(Pending::Layer(std::mem::replace(&mut result, inner)));
        }
        let is_worthwhile = self.program.is_atom(result) || result.is_procedure();
        if !is_worthwhile || self.around.depth + slots > ROOMY_FRAME {
            return value;
        }
        self.around.depth += slots;
        pending.extend(layers);
        result
    }

    /// Makes `variable` stand for `atom`, which takes over its references.
    fn alias(&mut self, variable: Variable, atom: Expr<'a>) {
        self.knowledge[variable.index()].known = Known::Atom(atom);
        self.input_uses.substitute(variable, atom);
    }

    pub(super) fn fix(
        &mut self,
        functions: &[Function<'a>],
        body: Expr<'a>,
        site: Site,
        context: Context,
    ) -> Expr<'a> {
        for function in functions {
            let known = Known::Procedure(function.lambda, Progress::Waiting(self.around));
            self.knowledge[function.variable.index()].known = known;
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
        match self.knowledge[variable.index()].known {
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
        Kind::Operation(primitive, _) => primitive.builtin.gives_boolean(),
        Kind::If(_, then, otherwise) => {
            depth > 0 && is_boolean(then, depth - 1) && is_boolean(otherwise, depth - 1)
        }
        _ => false,
    }
}
