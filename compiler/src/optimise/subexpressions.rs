//! Common subexpression elimination and loop-invariant code motion, for reads of memory: globals,
//! captured variables and fields.
//!
//! ```text
//! (if (pair? (car p)) (car p) x)   =>   (let ((t (car p))) (if (pair? t) t x))
//! ```
//!
//! A read is reused only while nothing that may write has run, and leaves a loop only if it never
//! changes. The reads that a statement starts with are candidates: each is given a temporary, and
//! those are bound only if later code asks for one of them.

use super::size::{MOST_FAST_SLOTS, frame_size};
use crate::core::{
    Binding, Builtin, ConstantId, Expr, Family, Function, Global, Kind, Lambda, Program, Variable,
};
use crate::deep;
use microlisp_bytecode::Effect;
use smallvec::SmallVec;

/// The most temporaries for one statement or loop, and the most that a read is compared with.
const MOST_TEMPORARIES: usize = 4;
const WINDOW: usize = 24;
/// The most nodes of a statement or loop that are searched for reads.
const REACH: u32 = 200;
/// In a longer sequence, such as the top level, each form is taken by itself.
const LONGEST_SEQUENCE: usize = 64;

pub fn eliminate<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    let levels = vec![None; program.variables.len()];
    let main = program.clause(&[], None, expr, expr.site.span);
    Eliminator { program, levels, level: 0, writes: 0, frame: Availability::default() }
        .procedure(main)
        .body
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FieldOperand {
    Constant(ConstantId),
    Variable(Variable),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Location {
    Global(Global),
    Variable(Variable),
    Field(Builtin, [Option<FieldOperand>; 3]),
}

/// A location, and the last write before it was read; no write if it never changes.
type Read = (Location, Option<u32>);

/// What is known in the procedure in hand.
#[derive(Default)]
struct Availability {
    /// The reads whose values are in scope, with their temporaries and their entries of `claims`.
    available: Vec<(Read, Variable, usize)>,
    /// For each enclosing statement, the slots that it asks for, and whether it has been given them.
    claims: Vec<(u32, bool)>,
    spare_slots: u32,
    /// The last write, or call, on the way to the code in hand.
    last_write: u32,
}

struct Eliminator<'p, 'a> {
    program: &'p mut Program<'a>,
    /// For each variable, the number of procedures around its binding; none for a `Fix`.
    levels: Vec<Option<u32>>,
    level: u32,
    /// The number of writes so far, by which they are told apart.
    writes: u32,
    frame: Availability,
}

/// The reads met so far in a walk over the start of a statement, in the order of evaluation.
struct Candidates<'a> {
    bindings: SmallVec<[Binding<'a>; MOST_TEMPORARIES]>,
    reach: u32,
    /// Whether nothing that can fail has been passed, so that what can fail may still be moved up.
    is_leading: bool,
}

impl<'a> Eliminator<'_, 'a> {
    fn procedure(&mut self, lambda: &'a Lambda<'a>) -> &'a Lambda<'a> {
        let spare_slots = MOST_FAST_SLOTS.saturating_sub(frame_size(lambda));
        let outside = std::mem::replace(
            &mut self.frame,
            Availability { spare_slots, ..Availability::default() },
        );
        self.level += 1;
        lambda.parameters.iter().for_each(|&parameter| self.bind(parameter));
        let body = self.statement(lambda.body);
        self.level -= 1;
        self.frame = outside;
        lambda.with_body(self.program.arena, body)
    }

    fn bind(&mut self, variable: Variable) {
        self.levels[variable.index()] = Some(self.level);
    }

    fn note_write(&mut self) {
        self.writes += 1;
        self.frame.last_write = self.writes;
    }

    /// What `expr` reads, if that is all it does and it takes the VM a step.
    fn read(&self, expr: Expr<'a>) -> Option<Read> {
        let (location, is_stable) = match expr.kind {
            Kind::Global(global) => {
                (Location::Global(global), self.program.globals[global.index()].is_stable)
            }
            Kind::Local(variable) if (*self.levels.get(variable.index())?)? != self.level => {
                (Location::Variable(variable), !self.program.is_assigned(variable))
            }
            Kind::Operation(primitive, operands)
                if primitive.builtin.family() == Family::Accessor =>
            {
                let mut key = [None; 3];
                for (slot, operand) in key.iter_mut().zip(operands) {
                    *slot = Some(match operand.kind {
                        Kind::Constant(id) => FieldOperand::Constant(id),
                        Kind::Local(variable) if self.program.is_atom(operand) => {
                            FieldOperand::Variable(variable)
                        }
                        _ => return None,
                    });
                }
                (Location::Field(primitive.builtin, key), false)
            }
            _ => return None,
        };
        Some((location, (!is_stable).then_some(self.frame.last_write)))
    }

    /// The temporary that already holds what `expr` reads, or else `expr`.
    fn recall(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let Some(read) = self.read(expr) else { return expr };
        let Availability { available, claims, spare_slots, .. } = &mut self.frame;
        let Some(&(_, variable, claim)) =
            available.iter().rev().take(WINDOW).find(|entry| entry.0 == read)
        else {
            return expr;
        };
        let (slots, is_granted) = &mut claims[claim];
        if !*is_granted && *slots <= *spare_slots {
            *spare_slots -= *slots;
            *is_granted = true;
        }
        if *is_granted { self.program.local(variable, expr.site) } else { expr }
    }

    /// Makes the read a candidate of the innermost statement, if there is room.
    fn offer(&mut self, expr: Expr<'a>, read: Read, candidates: &mut Candidates<'a>) -> Expr<'a> {
        let index = self.frame.claims.len() - 1;
        if candidates.bindings.len() == MOST_TEMPORARIES
            || self.frame.claims[index].1 && self.frame.spare_slots == 0
        {
            return expr;
        }
        let (slots, is_granted) = &mut self.frame.claims[index];
        *slots += 1;
        self.frame.spare_slots -= u32::from(*is_granted);
        let variable = self.program.variable("");
        candidates.bindings.push(Binding { variable, value: expr });
        self.frame.available.push((read, variable, index));
        self.program.local(variable, expr.site)
    }

    fn open_statement(&mut self) -> Candidates<'a> {
        self.frame.claims.push((0, false));
        Candidates { bindings: SmallVec::new(), reach: REACH, is_leading: true }
    }

    /// Whether the innermost statement's candidates were used.
    fn close_statement(&mut self) -> bool {
        let (slots, is_granted) = self.frame.claims.pop().unwrap_or_default();
        self.frame.available.truncate(self.frame.available.len() - slots as usize);
        self.frame.spare_slots += if is_granted { slots } else { 0 };
        is_granted
    }

    /// Rewrites an expression at whose start temporaries may be bound.
    fn statement(&mut self, expr: Expr<'a>) -> Expr<'a> {
        deep(|| match expr.kind {
            Kind::If(test, then, otherwise) => self.starting_with(test, |this| {
                let [then, otherwise] = this.branches(then, otherwise);
                move |program: &Program<'a>, test| program.if_(test, then, otherwise, expr.site)
            }),
            Kind::Sequence(effects, _) if effects.len() > LONGEST_SEQUENCE => {
                expr.map_children(self.program.arena, |form| self.statement(form))
            }
            Kind::Sequence([first, effects @ ..], last) => self.starting_with(first, |this| {
                let rest = if effects.is_empty() {
                    last
                } else {
                    this.program.node(Kind::Sequence(effects, last), expr.site)
                };
                let rest = this.statement(rest);
                move |program: &Program<'a>, first| program.sequence(&[first, rest], expr.site)
            }),
            Kind::Let([first, bindings @ ..], body) => self.starting_with(first.value, |this| {
                this.bind(first.variable);
                let rest = if bindings.is_empty() {
                    body
                } else {
                    this.program.node(Kind::Let(bindings, body), expr.site)
                };
                let rest = this.statement(rest);
                move |program: &Program<'a>, value| {
                    program.node(
                        Kind::Let(program.slice(&[Binding { value, ..*first }]), rest),
                        expr.site,
                    )
                }
            }),
            Kind::Labels(labels, body) => self.labels(labels, body, expr),
            Kind::Fix(functions, body) => {
                let rewrite =
                    |f: &Function<'a>| Function { lambda: self.procedure(f.lambda), ..*f };
                let functions: SmallVec<[_; 4]> = functions.iter().map(rewrite).collect();
                let body = self.statement(body);
                self.program.node(Kind::Fix(self.program.slice(&functions), body), expr.site)
            }
            _ => self.starting_with(expr, |_| |_: &Program<'a>, expr| expr),
        })
    }

    fn branches(&mut self, then: Expr<'a>, otherwise: Expr<'a>) -> [Expr<'a>; 2] {
        let after_test = self.frame.last_write;
        let then = self.statement(then);
        let after_then = std::mem::replace(&mut self.frame.last_write, after_test);
        let otherwise = self.statement(otherwise);
        if after_then != after_test {
            self.note_write();
        }
        [then, otherwise]
    }

    /// Rewrites a statement that starts by evaluating `head`. `rest` rewrites the remainder, and
    /// gives the way to put the two together.
    fn starting_with<Build>(
        &mut self,
        head: Expr<'a>,
        rest: impl FnOnce(&mut Self) -> Build,
    ) -> Expr<'a>
    where
        Build: FnOnce(&Program<'a>, Expr<'a>) -> Expr<'a>,
    {
        let mut candidates = self.open_statement();
        let named = self.operand(head, &mut candidates);
        let build = rest(self);
        if self.close_statement() {
            self.program.let_(&candidates.bindings, build(self.program, named), head.site)
        } else {
            build(self.program, self.restore(named, &candidates.bindings))
        }
    }

    fn operand(&mut self, expr: Expr<'a>, candidates: &mut Candidates<'a>) -> Expr<'a> {
        candidates.reach = candidates.reach.saturating_sub(1);
        let expr = match expr.kind {
            Kind::Lambda(lambda) => {
                let lambda = deep(|| self.procedure(lambda));
                return self.program.node(Kind::Lambda(lambda), expr.site);
            }
            Kind::If(test, then, otherwise) if candidates.reach > 0 => {
                let test = deep(|| self.operand(test, candidates));
                (candidates.is_leading, candidates.reach) = (false, 0);
                let [then, otherwise] = self.branches(then, otherwise);
                return self.program.if_(test, then, otherwise, expr.site);
            }
            Kind::If(..)
            | Kind::Sequence(..)
            | Kind::Let(..)
            | Kind::Fix(..)
            | Kind::Labels(..) => {
                (candidates.is_leading, candidates.reach) = (false, 0);
                return self.statement(expr);
            }
            _ => expr.map_children(self.program.arena, |child| self.operand(child, candidates)),
        };
        let mut expr = self.recall(expr);
        if let Some(read) = self.read(expr)
            && candidates.reach > 0
            && (candidates.is_leading || read.1.is_none())
        {
            expr = self.offer(expr, read, candidates);
        }
        match expr.kind {
            Kind::Constant(_) | Kind::Primitive(_) | Kind::Local(_) => return expr,
            Kind::Global(_) => {}
            Kind::Operation(primitive, _)
                if matches!(primitive.effect(), Effect::Total | Effect::Reads) => {}
            _ => self.note_write(),
        }
        candidates.is_leading = false;
        expr
    }

    /// Puts the reads back in place of their temporaries.
    fn restore(&self, expr: Expr<'a>, bindings: &[Binding<'a>]) -> Expr<'a> {
        match expr.kind {
            _ if bindings.is_empty() => expr,
            Kind::Local(variable) => {
                match bindings.iter().find(|binding| binding.variable == variable) {
                    Some(binding) => self.restore(binding.value, bindings),
                    None => expr,
                }
            }
            Kind::If(test, then, otherwise) => {
                self.program.if_(deep(|| self.restore(test, bindings)), then, otherwise, expr.site)
            }
            _ if expr.first_result().is_some() || expr.is_procedure() => expr,
            _ => expr.map_children(self.program.arena, |child| self.restore(child, bindings)),
        }
    }

    fn labels(&mut self, labels: &[Function<'a>], body: Expr<'a>, whole: Expr<'a>) -> Expr<'a> {
        let mut candidates = self.open_statement();
        let mut invariants = Vec::new();
        labels.iter().for_each(|label| {
            _ = self.collect_invariants(
                label.lambda.body,
                labels,
                &mut candidates.reach,
                &mut invariants,
            )
        });
        for (read, expr) in invariants {
            if !self.frame.available.iter().rev().take(WINDOW).any(|entry| entry.0 == read) {
                self.offer(expr, read, &mut candidates);
            }
        }
        let body = self.statement(body);
        let arena = self.program.arena;
        let labels =
            arena.alloc_slice_fill_iter(labels.iter().map(|&Function { variable, lambda }| {
                self.note_write();
                lambda.parameters.iter().for_each(|&parameter| self.bind(parameter));
                Function { variable, lambda: lambda.with_body(arena, self.statement(lambda.body)) }
            }));
        self.note_write();
        let rewritten = self.program.node(Kind::Labels(labels, body), whole.site);
        if self.close_statement() {
            self.program.let_(&candidates.bindings, rewritten, whole.site)
        } else {
            rewritten
        }
    }

    /// Collects the reads that never change, leaving out the branches that do not go on to one of
    /// `labels`. Returns whether `expr` may go on to one.
    fn collect_invariants(
        &self,
        expr: Expr<'a>,
        labels: &[Function<'a>],
        reach: &mut u32,
        reads: &mut Vec<(Read, Expr<'a>)>,
    ) -> bool {
        if *reach == 0 || expr.is_procedure() {
            return *reach == 0;
        }
        *reach -= 1;
        reads.extend(self.read(expr).filter(|read| read.1.is_none()).map(|read| (read, expr)));
        match expr.kind {
            Kind::Operation(primitive, _) if primitive.effect() == Effect::Raises => false,
            Kind::Fix(_, body) => self.collect_invariants(body, labels, reach, reads),
            Kind::If(test, then, otherwise) => {
                self.collect_invariants(test, labels, reach, reads);
                let start = reads.len();
                let first = self.collect_invariants(then, labels, reach, reads);
                let middle = reads.len();
                let second = self.collect_invariants(otherwise, labels, reach, reads);
                match (first, second) {
                    (true, false) => reads.truncate(middle),
                    (false, true) => _ = reads.drain(start..middle),
                    _ => {}
                }
                first || second
            }
            _ => {
                let is_own = |target| labels.iter().take(WINDOW).any(|it| it.variable == target);
                let mut goes_on = matches!(expr.kind, Kind::Goto(target, _) if is_own(target));
                expr.for_each_child(|child| {
                    goes_on |= self.collect_invariants(child, labels, reach, reads)
                });
                goes_on
            }
        }
    }
}
