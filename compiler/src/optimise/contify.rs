//! Contification: turns procedures into labels of their caller's frame, where every call returns to
//! one place. This makes loops of named `let` and `do`, wherever they stand, and join points of
//! local helpers.
//!
//! ```text
//! (+ 1 (letrec ((loop (lambda (i) (if (< i 9) (loop (+ i 1)) i)))) (loop 0)))
//! =>   (+ 1 (labels ((loop (i) (if (< i 9) (goto loop (+ i 1)) i))) (goto loop 0)))
//! ```

use super::size::{ROOMY_FRAME, frame_size, node_count, slots_held};
use crate::core::{Expr, Function, Kind, Lambda, Node, Program, Variable};
use crate::deep;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ptr;

/// The most nodes of a top-level loop that moves into its caller.
const LARGEST_MOVED: u32 = 100;

pub fn contify<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    let mut contifier = Contifier {
        members: vec![None; program.variables.len()],
        groups: Vec::new(),
        frames: vec![ProcedureFrame::default()],
        moved: FxHashMap::default(),
    };
    contifier.scan(expr, Point { frame: 0, root: expr, is_tail: true, depth: 0 });
    contifier.rewrite(program, expr)
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Point<'a> {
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
struct ProcedureFrame<'a> {
    /// Its size, with the labels that have moved into it.
    slots: u32,
    /// Where it is called from, once it is known to become a label.
    caller: Option<Point<'a>>,
}

/// The procedures of one `Fix`. They become labels together or not at all.
#[derive(Default)]
struct FixGroup<'a> {
    calls: Vec<(Expr<'a>, Point<'a>)>,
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

struct Contifier<'a> {
    /// For the variable of a `Fix`, its group and its procedure.
    members: Vec<Option<(usize, &'a Lambda<'a>)>>,
    groups: Vec<FixGroup<'a>>,
    frames: Vec<ProcedureFrame<'a>>,
    /// The labels that go around an expression, innermost first.
    moved: FxHashMap<*const Node<'a>, SmallVec<[&'a [Function<'a>]; 1]>>,
}

impl<'a> Contifier<'a> {
    fn scan(&mut self, expr: Expr<'a>, here: Point<'a>) {
        match expr.kind {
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
                self.scan_children(expr, 1, here);
            }
            Kind::Lambda(lambda) => _ = deep(|| self.scan_procedure(lambda, 0)),
            Kind::Fix(functions, body) => deep(|| self.scan_fix(functions, body, here)),
            _ => self.scan_children(expr, 0, here),
        }
    }

    fn scan_children(&mut self, expr: Expr<'a>, first: usize, here: Point<'a>) {
        expr.for_each_numbered_child(|index, child| {
            let depth = here.depth + slots_held(expr, index).unwrap_or(0);
            if expr.is_result(index) {
                self.scan(child, Point { depth, ..here });
            } else if index >= first {
                self.scan(child, Point { root: child, is_tail: false, depth, ..here });
            }
        });
    }

    fn scan_procedure(&mut self, lambda: &Lambda<'a>, slots: u32) -> usize {
        let frame = self.frames.len();
        self.frames.push(ProcedureFrame { slots, caller: None });
        let depth = lambda.parameters.len() as u32;
        self.scan(lambda.body, Point { frame, root: lambda.body, is_tail: true, depth });
        frame
    }

    fn scan_fix(&mut self, functions: &'a [Function<'a>], body: Expr<'a>, here: Point<'a>) {
        let group = self.groups.len();
        self.groups.push(FixGroup::default());
        for function in functions {
            self.members[function.variable.index()] = Some((group, function.lambda));
        }
        let frames: SmallVec<[_; 2]> =
            functions.iter().map(|f| self.scan_procedure(f.lambda, frame_size(f.lambda))).collect();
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
        inner_calls: &[(Expr<'a>, Point<'a>)],
        outer_calls: &[(Expr<'a>, Point<'a>)],
        fix: Point<'a>,
    ) -> Option<Fate> {
        let is_own_tail = |at: Point<'a>| at.is_tail && frames.binary_search(&at.frame).is_ok();
        if !inner_calls.iter().all(|&(_, at)| is_own_tail(self.settle(at))) {
            return None;
        }
        let callers = || outer_calls.iter().map(|&(_, at)| self.settle(at));
        let caller = callers().max_by_key(|at| at.depth)?;
        let is_shared = |at: Point<'a>| at.frame == caller.frame && ptr::eq(at.root, caller.root);
        let slots = caller.depth + frames.iter().map(|&frame| self.frames[frame].slots).max()?;
        if !callers().all(is_shared) || slots > ROOMY_FRAME {
            return None;
        }
        // A top-level procedure has no closure to save, only the cost of one call.
        let size =
            || functions.iter().map(|f| node_count(f.lambda, LARGEST_MOVED)).sum::<Option<u32>>();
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
    fn settle(&self, mut at: Point<'a>) -> Point<'a> {
        // Each step counts for a slot, so `ROOMY_FRAME` bounds the number of steps.
        while let Some(caller) = self.frames[at.frame].caller {
            let depth = caller.depth + at.depth + 1;
            at = if at.is_tail {
                Point { depth, ..caller }
            } else {
                Point { depth, frame: caller.frame, ..at }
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
