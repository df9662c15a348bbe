//! Reads a global, a captured variable or a field once, where the code would read it again with
//! nothing written in between. Reads that never change also move out of loops.
//!
//! The reads that a statement starts with are bound to temporaries on trial, and the bindings are
//! kept only if later code asks for one of them.

use super::census::{MOST_FAST_SLOTS, first_result, frame_slots, is_atom};
use crate::core::{Binding, ConstantId, Expr, Function, Global, Kind, Lambda, Program, Variable};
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

pub fn reuse<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    let levels = vec![None; program.variables.len()];
    let main = program.clause(&[], None, expr, expr.site.span);
    Reuser { program, levels, level: 0, writes: 0, frame: Frame::default() }.procedure(main).body
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operand {
    Constant(ConstantId),
    Variable(Variable),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Global(Global),
    Variable(Variable),
    Field(&'static str, [Option<Operand>; 3]),
}

/// A place, and the last write before it was read; no write if it never changes.
type Read = (Place, Option<u32>);

#[derive(Default)]
struct Frame {
    /// The reads whose values are in scope, with their temporaries and their entries of `trials`.
    available: Vec<(Read, Variable, usize)>,
    /// For each enclosing statement, the slots that it asks for, and whether it has been given them.
    trials: Vec<(u32, bool)>,
    spare_slots: u32,
    /// The last write, or call, on the way to the code in hand.
    last_write: u32,
}

struct Reuser<'p, 'a> {
    program: &'p mut Program<'a>,
    /// For each variable, the number of procedures around its binding; none for a `Fix`.
    levels: Vec<Option<u32>>,
    level: u32,
    /// The number of writes so far, by which they are told apart.
    writes: u32,
    frame: Frame,
}

/// A walk over the start of a statement, in the order of evaluation.
struct Trial<'a> {
    bindings: SmallVec<[Binding<'a>; MOST_TEMPORARIES]>,
    reach: u32,
    /// Whether nothing that can fail has been passed, so that what can fail may still be moved up.
    is_leading: bool,
}

impl<'a> Reuser<'_, 'a> {
    fn procedure(&mut self, lambda: &'a Lambda<'a>) -> &'a Lambda<'a> {
        let spare_slots = MOST_FAST_SLOTS.saturating_sub(frame_slots(lambda));
        let outside = std::mem::replace(&mut self.frame, Frame { spare_slots, ..Frame::default() });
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
        let (place, is_stable) = match expr.kind {
            Kind::Global(global) => {
                (Place::Global(global), self.program.globals[global.index()].is_stable)
            }
            Kind::Local(variable) if (*self.levels.get(variable.index())?)? != self.level => {
                (Place::Variable(variable), !self.program.is_assigned(variable))
            }
            Kind::Operation(signature, operands) if is_accessor(signature.name) => {
                let mut key = [None; 3];
                for (slot, operand) in key.iter_mut().zip(operands) {
                    *slot = Some(match operand.kind {
                        Kind::Constant(id) => Operand::Constant(id),
                        Kind::Local(variable) if is_atom(self.program, operand) => {
                            Operand::Variable(variable)
                        }
                        _ => return None,
                    });
                }
                (Place::Field(signature.name, key), false)
            }
            _ => return None,
        };
        Some((place, (!is_stable).then_some(self.frame.last_write)))
    }

    /// The temporary that already holds what `expr` reads, or else `expr`.
    fn recall(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let Some(read) = self.read(expr) else { return expr };
        let Frame { available, trials, spare_slots, .. } = &mut self.frame;
        let Some(&(_, variable, trial)) =
            available.iter().rev().take(WINDOW).find(|entry| entry.0 == read)
        else {
            return expr;
        };
        let (slots, is_granted) = &mut trials[trial];
        if !*is_granted && *slots <= *spare_slots {
            *spare_slots -= *slots;
            *is_granted = true;
        }
        if *is_granted { self.program.local(variable, expr.site) } else { expr }
    }

    /// Gives the read a temporary in the innermost trial, if there is room.
    fn offer(&mut self, expr: Expr<'a>, read: Read, trial: &mut Trial<'a>) -> Expr<'a> {
        let index = self.frame.trials.len() - 1;
        if trial.bindings.len() == MOST_TEMPORARIES
            || self.frame.trials[index].1 && self.frame.spare_slots == 0
        {
            return expr;
        }
        let (slots, is_granted) = &mut self.frame.trials[index];
        *slots += 1;
        self.frame.spare_slots -= u32::from(*is_granted);
        let variable = self.program.variable("");
        trial.bindings.push(Binding { variable, value: expr });
        self.frame.available.push((read, variable, index));
        self.program.local(variable, expr.site)
    }

    fn open_trial(&mut self) -> Trial<'a> {
        self.frame.trials.push((0, false));
        Trial { bindings: SmallVec::new(), reach: REACH, is_leading: true }
    }

    /// Whether the innermost trial's temporaries were used.
    fn close_trial(&mut self) -> bool {
        let (slots, is_granted) = self.frame.trials.pop().unwrap_or_default();
        self.frame.available.truncate(self.frame.available.len() - slots as usize);
        self.frame.spare_slots += if is_granted { slots } else { 0 };
        is_granted
    }

    /// Rewrites an expression at whose start temporaries may be bound.
    fn statement(&mut self, expr: Expr<'a>) -> Expr<'a> {
        deep(|| match expr.kind {
            Kind::If(test, then, otherwise) => self.headed(test, |this| {
                let [then, otherwise] = this.branches(then, otherwise);
                move |program: &Program<'a>, test| program.if_(test, then, otherwise, expr.site)
            }),
            Kind::Sequence(effects, _) if effects.len() > LONGEST_SEQUENCE => {
                expr.map_children(self.program.arena, |form| self.statement(form))
            }
            Kind::Sequence([first, effects @ ..], last) => self.headed(first, |this| {
                let rest = if effects.is_empty() {
                    last
                } else {
                    this.program.node(Kind::Sequence(effects, last), expr.site)
                };
                let rest = this.statement(rest);
                move |program: &Program<'a>, first| program.sequence(&[first, rest], expr.site)
            }),
            Kind::Let([first, bindings @ ..], body) => self.headed(first.value, |this| {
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
            _ => self.headed(expr, |_| |_: &Program<'a>, expr| expr),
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
    fn headed<Build>(&mut self, head: Expr<'a>, rest: impl FnOnce(&mut Self) -> Build) -> Expr<'a>
    where
        Build: FnOnce(&Program<'a>, Expr<'a>) -> Expr<'a>,
    {
        let mut trial = self.open_trial();
        let named = self.operand(head, &mut trial);
        let build = rest(self);
        if self.close_trial() {
            self.program.let_(&trial.bindings, build(self.program, named), head.site)
        } else {
            build(self.program, self.restore(named, &trial.bindings))
        }
    }

    fn operand(&mut self, expr: Expr<'a>, trial: &mut Trial<'a>) -> Expr<'a> {
        trial.reach = trial.reach.saturating_sub(1);
        let expr = match expr.kind {
            Kind::Lambda(lambda) => {
                let lambda = deep(|| self.procedure(lambda));
                return self.program.node(Kind::Lambda(lambda), expr.site);
            }
            Kind::If(test, then, otherwise) if trial.reach > 0 => {
                let test = deep(|| self.operand(test, trial));
                (trial.is_leading, trial.reach) = (false, 0);
                let [then, otherwise] = self.branches(then, otherwise);
                return self.program.if_(test, then, otherwise, expr.site);
            }
            Kind::If(..)
            | Kind::Sequence(..)
            | Kind::Let(..)
            | Kind::Fix(..)
            | Kind::Labels(..) => {
                (trial.is_leading, trial.reach) = (false, 0);
                return self.statement(expr);
            }
            _ => expr.map_children(self.program.arena, |child| self.operand(child, trial)),
        };
        let mut expr = self.recall(expr);
        if let Some(read) = self.read(expr)
            && trial.reach > 0
            && (trial.is_leading || read.1.is_none())
        {
            expr = self.offer(expr, read, trial);
        }
        match expr.kind {
            Kind::Constant(_) | Kind::Primitive(_) | Kind::Local(_) => return expr,
            Kind::Global(_) => {}
            Kind::Operation(signature, _)
                if matches!(signature.effect, Effect::Total | Effect::Reads) => {}
            _ => self.note_write(),
        }
        trial.is_leading = false;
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
            _ if first_result(expr).is_some() || expr.is_procedure() => expr,
            _ => expr.map_children(self.program.arena, |child| self.restore(child, bindings)),
        }
    }

    fn labels(&mut self, labels: &[Function<'a>], body: Expr<'a>, whole: Expr<'a>) -> Expr<'a> {
        let mut trial = self.open_trial();
        let mut invariants = Vec::new();
        labels.iter().for_each(|label| {
            _ = self.on_the_way_round(label.lambda.body, labels, &mut trial.reach, &mut invariants)
        });
        for (read, expr) in invariants {
            if !self.frame.available.iter().rev().take(WINDOW).any(|entry| entry.0 == read) {
                self.offer(expr, read, &mut trial);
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
        if self.close_trial() {
            self.program.let_(&trial.bindings, rewritten, whole.site)
        } else {
            rewritten
        }
    }

    /// Collects the reads that never change, leaving out the branches that do not go on to one of
    /// `labels`. Returns whether `expr` may go on to one.
    fn on_the_way_round(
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
            Kind::Operation(signature, _) if signature.effect == Effect::Raises => false,
            Kind::Fix(_, body) => self.on_the_way_round(body, labels, reach, reads),
            Kind::If(test, then, otherwise) => {
                self.on_the_way_round(test, labels, reach, reads);
                let start = reads.len();
                let first = self.on_the_way_round(then, labels, reach, reads);
                let middle = reads.len();
                let second = self.on_the_way_round(otherwise, labels, reach, reads);
                match (first, second) {
                    (true, false) => reads.truncate(middle),
                    (false, true) => _ = reads.drain(start..middle),
                    _ => {}
                }
                first || second
            }
            _ => {
                let mut goes_on = matches!(expr.kind, Kind::Goto(target, _) if labels.iter().take(WINDOW).any(|label| label.variable == target));
                expr.for_each_child(|child| {
                    goes_on |= self.on_the_way_round(child, labels, reach, reads)
                });
                goes_on
            }
        }
    }
}

/// Whether the primitive of this name only reads a field, named by its first three operands.
fn is_accessor(name: &str) -> bool {
    matches!(
        name,
        "car"
            | "cdr"
            | "caar"
            | "cadr"
            | "cdar"
            | "cddr"
            | "caddr"
            | "vector-ref"
            | "string-ref"
            | "%record-ref"
    )
}
