//! Passes multiple values in frame slots, where the `values` that makes them is in sight. The
//! receiver becomes a label, and each result of the producer a jump to it.
//!
//! ```text
//! (let-values (((q r) (if p (values a b) (values b a)))) body)
//! =>   (labels ((receive (q r) body)) (if p (goto receive a b) (goto receive b a)))
//! ```

use super::uses::UseCounts;
use crate::core::{Binding, Builtin, Expr, Function, Kind, Program, Variable};
use microlisp_bytecode::{Constant, Effect};
use rustc_hash::FxHashMap;

/// The most conditionals and binding forms of a producer that are looked through.
const LARGEST_PRODUCER: u32 = 100;
const MOST_VALUES: usize = 16;

pub fn unpack<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    if !program.may_use(Builtin::ValuesCheck) {
        return expr;
    }
    let uses = UseCounts::of(program, expr);
    Unpacker { program, uses, unpacked: FxHashMap::default() }.rewrite(expr)
}

struct Unpacker<'p, 'a> {
    program: &'p mut Program<'a>,
    uses: UseCounts,
    /// The parameters that replace each variable that held a tuple.
    unpacked: FxHashMap<Variable, &'a [Variable]>,
}

impl<'a> Unpacker<'_, 'a> {
    fn rewrite(&mut self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            Kind::Operation(_, &[tuple, index])
                if let Some(parameters) =
                    tuple.as_local().and_then(|tuple| self.unpacked.get(&tuple))
                    && let Some(index) = self.integer(index) =>
            {
                self.program.local(parameters[index], expr.site)
            }
            Kind::Let(bindings, body)
                if let Some(index) = bindings.iter().position(|b| self.producer(b).is_some()) =>
            {
                let rest = if index + 1 < bindings.len() {
                    self.program.node(Kind::Let(&bindings[index + 1..], body), expr.site)
                } else {
                    body
                };
                if index == 0 {
                    return crate::deep(|| self.receive(bindings[0], rest));
                }
                let inner = self.program.node(Kind::Let(&bindings[index..], body), expr.site);
                let outer = self.program.node(Kind::Let(&bindings[..index], inner), expr.site);
                outer.map_children(self.program.arena, |child| self.rewrite(child))
            }
            _ => expr.map_children(self.program.arena, |child| self.rewrite(child)),
        }
    }

    fn integer(&self, expr: Expr<'a>) -> Option<usize> {
        let Kind::Constant(id) = expr.kind else { return None };
        if let Constant::Integer(value) = self.program.constants[id] {
            value.try_into().ok()
        } else {
            None
        }
    }

    /// The expression that gives the values, and their number, if this binding is worth unpacking.
    fn producer(&self, binding: &Binding<'a>) -> Option<(Expr<'a>, usize)> {
        let Kind::Operation(primitive, &[producer, wanted]) = binding.value.kind else {
            return None;
        };

        if primitive.builtin != Builtin::ValuesCheck
            || !self.uses.is_only_inspected(binding.variable)
        {
            return None;
        }
        let wanted = self.integer(wanted).filter(|&wanted| wanted <= MOST_VALUES)?;
        let (mut reach, mut is_in_sight) = (LARGEST_PRODUCER, false);
        map_results(self.program.arena, producer, &mut reach, &mut |result| {
            is_in_sight |= items(result, wanted).is_some();
            result
        });
        (is_in_sight && reach > 0).then_some((producer, wanted))
    }

    fn receive(&mut self, binding: Binding<'a>, body: Expr<'a>) -> Expr<'a> {
        let (producer, wanted) = self.producer(&binding).expect("the caller checked");
        let (arena, site) = (self.program.arena, binding.value.site);
        let parameters = &*arena.alloc_slice_fill_with(wanted, |_| self.program.variable(""));
        self.unpacked.insert(binding.variable, parameters);
        let (producer, body) = (self.rewrite(producer), self.rewrite(body));
        if let Some(values) = items(producer, wanted) {
            return self.program.bind_as_call(parameters, values, body, site);
        }

        let label = self.program.variable("");
        let program = &mut *self.program;
        let jumps = map_results(arena, producer, &mut { u32::MAX }, &mut |result| {
            if let Some(values) = items(result, wanted) {
                return program.node(Kind::Goto(label, values), site);
            }
            let (tuple, values) = program.receive_values(result, wanted, site);
            program.let_(&[tuple], program.node(Kind::Goto(label, values), site), site)
        });
        let lambda = program.clause(parameters, None, body, site.span);
        program
            .node(Kind::Labels(program.slice(&[Function { variable: label, lambda }]), jumps), site)
    }
}

/// The operands of a call of `values` that gives `wanted` of them.
fn items<'a>(expr: Expr<'a>, wanted: usize) -> Option<&'a [Expr<'a>]> {
    match expr.kind {
        Kind::Operation(primitive, items)
            if primitive.builtin == Builtin::Values && items.len() == wanted =>
        {
            Some(items)
        }
        _ => None,
    }
}

/// Rewrites each expression that may give the result of `expr`, until `reach` runs out.
fn map_results<'a>(
    arena: &'a bumpalo::Bump,
    expr: Expr<'a>,
    reach: &mut u32,
    rewrite: &mut dyn FnMut(Expr<'a>) -> Expr<'a>,
) -> Expr<'a> {
    match expr.kind {
        Kind::Goto(..) => return expr,
        Kind::Operation(primitive, _) if primitive.effect() == Effect::Raises => return expr,
        _ if expr.first_result().is_none() => return rewrite(expr),
        _ => *reach = reach.saturating_sub(1),
    }
    expr.map_numbered_children(arena, |index, child| {
        if expr.is_result(index) && *reach > 0 {
            map_results(arena, child, reach, rewrite)
        } else {
            child
        }
    })
}
