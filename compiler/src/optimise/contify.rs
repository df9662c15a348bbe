//! Turns procedures into labels of their caller's frame, where every call returns to one place.
//! This makes loops of named `let` and `do`, wherever they stand, and join points of local helpers.

use super::census::{ROOMY_FRAME, measure, stacks_children};
use crate::core::{Expr, Function, Kind, Lambda, Node, Program, Variable};
use crate::deep;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ptr;

/// The most nodes of a top-level loop that moves into its caller.
const LARGEST_MOVED: u32 = 100;

pub fn contify<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    let mut survey = Survey {
        members: vec![None; program.variables.len()],
        groups: Vec::new(),
        frames: vec![Frame::default()],
        moved: FxHashMap::default(),
    };
    survey.scan(expr, Position { frame: 0, root: expr, is_tail: true, depth: 0 });
    survey.rewrite(program, expr)
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Position<'a> {
    /// The innermost procedure.
    frame: usize,
    /// The outermost expression whose result is this one's.
    root: Expr<'a>,
    /// Whether `root` is the body of the procedure.
    is_tail: bool,
    /// About how many slots of the frame are in use.
    depth: u32,
}

#[derive(Clone, Copy, Default)]
struct Frame<'a> {
    /// The most slots that it uses.
    slots: u32,
    /// Where it is called from, once it is known to become a label.
    caller: Option<Position<'a>>,
}

/// The procedures of one `Fix`. They become labels together or not at all.
#[derive(Default)]
struct Group<'a> {
    calls: Vec<(Expr<'a>, Position<'a>)>,
    escapes: bool,
    fate: Fate,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Fate {
    #[default]
    Procedures,
    LabelsInPlace,
    LabelsElsewhere,
}

struct Survey<'a> {
    /// For the variable of a `Fix`, its group and its procedure.
    members: Vec<Option<(usize, &'a Lambda<'a>)>>,
    groups: Vec<Group<'a>>,
    frames: Vec<Frame<'a>>,
    /// The labels that go around an expression, innermost first.
    moved: FxHashMap<*const Node<'a>, SmallVec<[&'a [Function<'a>]; 1]>>,
}

impl<'a> Survey<'a> {
    fn scan(&mut self, expr: Expr<'a>, here: Position<'a>) {
        let slots = &mut self.frames[here.frame].slots;
        *slots = (*slots).max(here.depth + 1);
        let mut depth = here.depth;
        let mut operand = |this: &mut Self, child: Expr<'a>| {
            this.scan(child, Position { root: child, is_tail: false, depth, ..here });
            depth += u32::from(stacks_children(expr));
        };
        deep(|| match expr.kind {
            Kind::Local(variable) => {
                if let Some((group, _)) = self.members[variable.index()] {
                    self.groups[group].escapes = true;
                }
            }
            Kind::Call(&Node { kind: Kind::Local(variable), .. }, operands)
                if let Some((group, lambda)) = self.members[variable.index()] =>
            {
                self.groups[group].escapes |= lambda.rest || !lambda.accepts(operands.len());
                self.groups[group].calls.push((expr, here));
                operands.iter().for_each(|child| operand(self, child));
            }
            Kind::If(test, then, otherwise) => {
                operand(self, test);
                self.scan(then, here);
                self.scan(otherwise, here);
            }
            Kind::Sequence(effects, last) => {
                effects.iter().for_each(|effect| operand(self, effect));
                self.scan(last, here);
            }
            Kind::Let(bindings, body) => {
                bindings.iter().for_each(|binding| operand(self, binding.value));
                self.scan(body, Position { depth: here.depth + bindings.len() as u32, ..here });
            }
            Kind::Lambda(lambda) => _ = self.scan_procedure(lambda),
            Kind::Fix(functions, body) => self.scan_fix(functions, body, here),
            _ => expr.for_each_child(|child| operand(self, child)),
        });
    }

    fn scan_procedure(&mut self, lambda: &Lambda<'a>) -> usize {
        let frame = self.frames.len();
        self.frames.push(Frame::default());
        let depth = lambda.parameters.len() as u32;
        self.scan(lambda.body, Position { frame, root: lambda.body, is_tail: true, depth });
        frame
    }

    fn scan_fix(&mut self, functions: &'a [Function<'a>], body: Expr<'a>, here: Position<'a>) {
        let group = self.groups.len();
        self.groups.push(Group::default());
        for function in functions {
            self.members[function.variable.index()] = Some((group, function.lambda));
        }
        let frames: SmallVec<[_; 2]> =
            functions.iter().map(|f| self.scan_procedure(f.lambda)).collect();
        let inner_calls = self.groups[group].calls.len();
        self.scan(body, here);
        let calls = std::mem::take(&mut self.groups[group].calls);
        if !self.groups[group].escapes {
            let (inner, outer) = calls.split_at(inner_calls);
            self.groups[group].fate =
                self.decide(functions, &frames, inner, outer, here).unwrap_or_default();
        }
    }

    fn decide(
        &mut self,
        functions: &'a [Function<'a>],
        frames: &[usize],
        inner_calls: &[(Expr<'a>, Position<'a>)],
        outer_calls: &[(Expr<'a>, Position<'a>)],
        fix: Position<'a>,
    ) -> Option<Fate> {
        let is_own_tail = |at: Position<'a>| at.is_tail && frames.binary_search(&at.frame).is_ok();
        if !inner_calls.iter().all(|&(_, at)| is_own_tail(self.settle(at))) {
            return None;
        }
        let callers = || outer_calls.iter().map(|&(_, at)| self.settle(at));
        let caller = callers().max_by_key(|at| at.depth)?;
        let is_shared =
            |at: Position<'a>| at.frame == caller.frame && ptr::eq(at.root, caller.root);
        let slots = caller.depth + frames.iter().map(|&frame| self.frames[frame].slots).max()?;
        if !callers().all(is_shared) || slots > ROOMY_FRAME {
            return None;
        }
        // A top-level procedure has no closure to save, only the cost of one call.
        let size = || {
            functions
                .iter()
                .map(|f| measure(f.lambda, LARGEST_MOVED).map(|size| size.nodes))
                .sum::<Option<u32>>()
        };
        if fix.frame == 0
            && fix.depth == 0
            && (caller.frame == 0 || size().is_none_or(|nodes| nodes > LARGEST_MOVED))
        {
            return None;
        }

        self.frames[caller.frame].slots = self.frames[caller.frame].slots.max(slots);
        frames.iter().for_each(|&frame| self.frames[frame].caller = Some(caller));
        // Around its only call, a loop finds its arguments already in their slots.
        let destination = match outer_calls {
            [(call, _)] => call,
            _ if is_shared(fix) => return Some(Fate::LabelsInPlace),
            _ => caller.root,
        };
        self.moved.entry(destination).or_default().push(functions);
        Some(Fate::LabelsElsewhere)
    }

    /// What a position comes to, given the procedures that have become labels.
    fn settle(&self, mut at: Position<'a>) -> Position<'a> {
        // Each step counts for a slot, so `ROOMY_FRAME` bounds the number of steps.
        while let Some(caller) = self.frames[at.frame].caller {
            let depth = caller.depth + at.depth + 1;
            at = if at.is_tail {
                Position { depth, ..caller }
            } else {
                Position { depth, frame: caller.frame, ..at }
            };
        }
        at
    }

    fn fate(&self, variable: Variable) -> Fate {
        self.members[variable.index()]
            .map_or(Fate::Procedures, |(group, _)| self.groups[group].fate)
    }

    fn rewrite(&self, program: &Program<'a>, expr: Expr<'a>) -> Expr<'a> {
        let rewrite_parts = |kind| {
            program
                .node(kind, expr.site)
                .map_children(program.arena, |part| self.rewrite(program, part))
        };
        let rewritten = match expr.kind {
            Kind::Fix(functions, body)
                if self.fate(functions[0].variable) == Fate::LabelsInPlace =>
            {
                rewrite_parts(Kind::Labels(functions, body))
            }
            Kind::Fix(functions, body)
                if self.fate(functions[0].variable) == Fate::LabelsElsewhere =>
            {
                deep(|| self.rewrite(program, body))
            }
            Kind::Call(&Node { kind: Kind::Local(label), .. }, operands)
                if self.fate(label) != Fate::Procedures =>
            {
                rewrite_parts(Kind::Goto(label, operands))
            }
            _ => expr.map_children(program.arena, |child| self.rewrite(program, child)),
        };
        let groups = self.moved.get(&ptr::from_ref(expr)).into_iter().flatten();
        groups.fold(rewritten, |body, functions| {
            let labels = program.arena.alloc_slice_fill_iter(functions.iter().map(
                |&Function { variable, lambda }| {
                    let body = deep(|| self.rewrite(program, lambda.body));
                    Function { variable, lambda: lambda.with_body(program.arena, body) }
                },
            ));
            program.node(Kind::Labels(labels, body), expr.site)
        })
    }
}
