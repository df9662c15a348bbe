//! Forward substitution: moves the value of a variable to its only use, where nothing with an effect
//! comes between them.
//!
//! ```text
//! (let ((t (< a b))) (if t x y))   =>   (if (< a b) x y)
//! ```
//!
//! The VM then computes it right where it is wanted, and can fuse a comparison with its branch.

use super::uses::UseCounts;
use crate::core::{Binding, Expr, Kind, Program};

/// The most nodes that are searched for the use.
const REACH: u32 = 40;

pub fn substitute<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    Forwarder { uses: UseCounts::of(program, expr), program }.rewrite(expr)
}

struct Forwarder<'p, 'a> {
    program: &'p Program<'a>,
    uses: UseCounts,
}

/// The state of a search in the order of evaluation.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Search {
    /// Only atoms so far, and this many more nodes may be looked at.
    Open(u32),
    Found,
    Blocked,
}

impl<'a> Forwarder<'_, 'a> {
    fn rewrite(&self, expr: Expr<'a>) -> Expr<'a> {
        let expr = expr.map_children(self.program.arena, |child| self.rewrite(child));
        let Kind::Let(bindings, mut body) = expr.kind else { return expr };
        // The bindings that stay, innermost first.
        let mut kept: Vec<Binding<'a>> = Vec::new();
        for &binding in bindings.iter().rev() {
            let next = kept.last_mut().map_or(&mut body, |next| &mut next.value);
            match self.substitute(binding, next) {
                Some(merged) => *next = merged,
                None => kept.push(binding),
            }
        }
        match kept.len() {
            0 => body,
            length if length == bindings.len() => expr,
            _ => self.program.node(
                Kind::Let(self.program.arena.alloc_slice_fill_iter(kept.into_iter().rev()), body),
                expr.site,
            ),
        }
    }

    fn substitute(&self, binding: Binding<'a>, next: Expr<'a>) -> Option<Expr<'a>> {
        let Binding { variable, value } = binding;
        // A call that was not a tail call must not become one: its frame is part of the backtrace.
        let is_whole = next.as_local().is_some()
            && !matches!(value.kind, Kind::Operation(..) | Kind::Local(_));
        if self.uses.references(variable) != 1 || self.program.is_assigned(variable) || is_whole {
            return None;
        }
        let mut search = Search::Open(REACH);
        let merged = self.search(binding, next, &mut search);
        (search == Search::Found).then_some(merged)
    }

    fn search(&self, binding: Binding<'a>, expr: Expr<'a>, search: &mut Search) -> Expr<'a> {
        let Search::Open(reach) = *search else { return expr };
        *search = reach.checked_sub(1).map_or(Search::Blocked, Search::Open);
        if expr.as_local() == Some(binding.variable) {
            *search = Search::Found;
            return binding.value;
        }
        // The children that are sure to be evaluated, once, before the form does anything itself.
        let leading = match expr.kind {
            _ if self.program.is_atom(expr) => return expr,
            Kind::If(..) | Kind::SetLocal(..) | Kind::SetGlobal(..) | Kind::DefineGlobal(..) => {
                0..1
            }
            Kind::Call(_, operands) => 0..operands.len() + 1,
            Kind::Operation(_, parts) | Kind::Goto(_, parts) | Kind::Sequence(parts, _) => {
                0..parts.len()
            }
            // Making the location of an assigned variable is an effect to a value that returns twice.
            Kind::Let(bindings, _) => {
                let is_barrier = |earlier: &Binding| {
                    self.program.is_assigned(earlier.variable) && binding.value.may_return_twice()
                };
                let barrier = bindings.iter().take(REACH as usize).position(is_barrier);
                0..barrier.map_or(bindings.len(), |index| index + 1)
            }
            Kind::Labels(labels, body) if matches!(body.kind, Kind::Goto(..)) => {
                labels.len()..labels.len() + 1
            }
            _ => 0..0,
        };
        let mut result = expr;
        if !leading.is_empty() && leading.end <= REACH as usize {
            result = expr.map_numbered_children(self.program.arena, |index, child| {
                if leading.contains(&index) { self.search(binding, child, search) } else { child }
            });
        }
        if *search != Search::Found {
            *search = Search::Blocked;
        }
        result
    }
}
