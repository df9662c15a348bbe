//! Passes multiple values in frame slots, where the `values` that makes them is in sight.
//!
//! In `(let ((t (%values-check producer 2))) body)`, the body becomes a label with two parameters,
//! and each result of the producer becomes a jump to it.

use super::census::{Usage, census, first_result, variable_of};
use crate::core::{Binding, Expr, Function, Kind, Program, Variable};
use microlisp_bytecode::{Constant, Effect};
use rustc_hash::FxHashMap;

/// The most conditionals and binding forms of a producer that are looked through.
const LARGEST_PRODUCER: u32 = 100;
const MOST_VALUES: usize = 16;

pub fn unpack<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    let usage = census(program, expr);
    Unpacker { program, usage, unpacked: FxHashMap::default() }.rewrite(expr)
}

struct Unpacker<'p, 'a> {
    program: &'p mut Program<'a>,
    usage: Vec<Usage>,
    /// The parameters that replace each variable that held a tuple.
    unpacked: FxHashMap<Variable, &'a [Variable]>,
}

impl<'a> Unpacker<'_, 'a> {
    fn rewrite(&mut self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            Kind::Operation(_, &[tuple, index])
                if let Some(parameters) =
                    variable_of(tuple).and_then(|tuple| self.unpacked.get(&tuple))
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
        let Kind::Operation(signature, &[producer, wanted]) = binding.value.kind else {
            return None;
        };
        let usage = self.usage[binding.variable.index()];
        if signature.name != "%values-check" || usage.inspections != usage.references {
            return None;
        }
        let wanted = self.integer(wanted).filter(|&wanted| wanted <= MOST_VALUES)?;
        let (mut fuel, mut is_in_sight) = (LARGEST_PRODUCER, false);
        map_results(self.program.arena, producer, &mut fuel, &mut |result| {
            is_in_sight |= items(result, wanted).is_some();
            result
        });
        (is_in_sight && fuel > 0).then_some((producer, wanted))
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
            let integer = |program: &mut Program<'a>, n: usize| {
                program.constant(Constant::Integer(n as i64), site)
            };
            let (variable, operands) = (program.variable(""), [result, integer(program, wanted)]);
            let value = program.call_primitive("%values-check", &operands, site);
            let values = arena.alloc_slice_fill_with(wanted, |index| {
                let operands = [program.local(variable, site), integer(program, index)];
                program.call_primitive("%values-ref", &operands, site)
            });
            program.let_(
                &[Binding { variable, value }],
                program.node(Kind::Goto(label, values), site),
                site,
            )
        });
        let lambda = program.clause(parameters, None, body, site.span);
        program
            .node(Kind::Labels(program.slice(&[Function { variable: label, lambda }]), jumps), site)
    }
}

/// The operands of a call of `values` that gives `wanted` of them.
fn items<'a>(expr: Expr<'a>, wanted: usize) -> Option<&'a [Expr<'a>]> {
    match expr.kind {
        Kind::Operation(signature, items)
            if signature.name == "values" && items.len() == wanted =>
        {
            Some(items)
        }
        _ => None,
    }
}

/// Rewrites each expression that may give the result of `expr`, until `fuel` runs out.
fn map_results<'a>(
    arena: &'a bumpalo::Bump,
    expr: Expr<'a>,
    fuel: &mut u32,
    rewrite: &mut dyn FnMut(Expr<'a>) -> Expr<'a>,
) -> Expr<'a> {
    let first_result = match expr.kind {
        Kind::Goto(..) => return expr,
        Kind::Operation(signature, _) if signature.effect == Effect::Raises => return expr,
        _ if let Some(first) = first_result(expr) => first,
        _ => return rewrite(expr),
    };
    *fuel = fuel.saturating_sub(1);
    let mut index = 0;
    expr.map_children(arena, |child| {
        index += 1;
        if index > first_result && *fuel > 0 {
            map_results(arena, child, fuel, rewrite)
        } else {
            child
        }
    })
}
