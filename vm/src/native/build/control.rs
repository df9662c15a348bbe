//! Following the blocks of one procedure: the one that is compiled, or one that is inlined.

use std::rc::Rc;

use super::conditions::Condition;
use super::joins::Header;
use super::state::Path;
use super::{Builder, LARGEST};
use crate::code::op::{Action, Op, Slot};
use crate::code::{Profile, ReturnAddress, Routine, SafePoint};
use crate::lower::Cases;
use crate::native::body::{Body, Visit};
use crate::native::catalogue::Catalogue;
use crate::native::ir::{Binary, Cause, Opcode};
use crate::primitives::Intrinsic;

/// How many small blocks in a row may be copied into the path that leads to them.
const THREADED: u8 = 6;
/// How often a loop is taken to go round if it has not been counted.
const TURNS: f32 = 8.0;

/// A procedure whose blocks are being followed.
pub struct Scope<'a> {
    pub routine: &'a Routine,
    pub profile: &'a Profile,
    pub body: Rc<Body>,
    /// The same in every pass.
    pub id: u32,
    /// Where its frame starts, and the return addresses of that and the other inlined frames.
    pub frame: Slot,
    pub returns: Rc<[(Slot, ReturnAddress)]>,
    /// The procedures within which it is inlined, and itself.
    pub lineage: Vec<&'a Routine>,
    /// The paths on which it has returned to an inlining caller.
    pub returned: Vec<Path>,
    pub is_peeling: bool,
    /// The weight that one count of a block stands for, unless the procedure has not been counted.
    scale: Option<f32>,
    /// For each block: the paths that wait for it, whether a loop starts there, and that loop.
    pending: Vec<Vec<Path>>,
    is_header: Vec<bool>,
    headers: Vec<Option<Rc<Header>>>,
    threaded: u8,
}

impl<'a> Scope<'a> {
    /// `None` unless the routine has been lowered for this tier.
    pub fn new(
        routine: &'a Routine,
        catalogue: &mut Catalogue,
        frame: Slot,
        returns: Rc<[(Slot, ReturnAddress)]>,
    ) -> Option<Scope<'a>> {
        let (profile, body) = (routine.profile()?, catalogue.body(routine));
        let blocks = body.blocks.len();
        Some(Scope {
            routine,
            profile,
            body,
            id: 0,
            frame,
            returns,
            lineage: vec![routine],
            returned: Vec::new(),
            is_peeling: false,
            scale: None,
            pending: vec![Vec::new(); blocks],
            is_header: vec![false; blocks],
            headers: vec![None; blocks],
            threaded: 0,
        })
    }

    fn count(&self, block: usize) -> f32 {
        self.body.count(self.profile, block) as f32
    }

    /// The share of a block's control that goes to one of its two successors.
    fn likelihood(&self, from: usize, to: usize, other: usize) -> f32 {
        let is_private = |block: usize| self.body.blocks[block].predecessors.len() == 1;
        let (all, these, others) = (self.count(from), self.count(to), self.count(other));
        let share = match (is_private(to), is_private(other)) {
            _ if all == 0.0 || these + others == 0.0 => 0.5,
            (true, false) => these / all,
            (false, true) => 1.0 - others / all,
            _ => these / (these + others),
        };
        share.clamp(0.001, 0.999)
    }
}

impl<'a> Builder<'a> {
    /// The interpreter's record of the present operation.
    pub fn site(&self) -> Option<&'a SafePoint> {
        self.scope.routine.safe_point(self.at as u32)
    }

    /// Builds all that the present path can reach from a block of the present scope.
    pub fn follow(&mut self, start: usize) {
        let schedule = self.scope.body.schedule(start, self.scope.profile);
        for visit in &schedule {
            if let Visit::Header(block, _) = *visit {
                self.scope.is_header[block] = true;
            }
        }
        let count = self.scope.count(start);
        self.scope.scale = (count > 0.0).then(|| self.function[self.path.block].weight / count);
        self.go_to(start);
        // A second round is for a loop that could at first be entered only from the middle.
        while self.size <= LARGEST && self.scope.pending.iter().any(|paths| !paths.is_empty()) {
            schedule.iter().for_each(|&visit| self.visit(visit));
        }
    }

    fn visit(&mut self, visit: Visit) {
        let (Visit::Plain(block) | Visit::Header(block, _) | Visit::Peeled(block)) = visit;
        let paths = std::mem::take(&mut self.scope.pending[block]);
        if paths.is_empty() || self.size > LARGEST {
            return;
        }
        self.scope.is_peeling = matches!(visit, Visit::Peeled(_));
        let first = self.scope.body.blocks[block].ops.start;
        self.at = first;
        self.join(paths);
        self.begin(first);
        let counted = self.scope.scale.map(|scale| scale * self.scope.count(block).max(0.5));
        let weight = &mut self.function[self.path.block].weight;
        *weight = weight.min(counted.unwrap_or(*weight));
        if let Visit::Header(_, effects) = visit {
            let turns = counted.map_or(TURNS, |counted| (counted / *weight).clamp(1.0, 1000.0));
            self.scope.headers[block] = Some(Rc::new(self.open_loop(block, effects, turns)));
        }
        self.block(block);
    }

    fn block(&mut self, block: usize) {
        let body = self.scope.body.clone();
        for at in body.blocks[block].ops.clone() {
            if self.path.is_dead || self.size > LARGEST {
                return;
            }
            self.begin(at);
            match body.tables.get(&at) {
                Some(cases) => self.switch(cases),
                None => self.operation(&body.ops[at]),
            }
        }
        self.go_to(block + 1);
    }

    /// Ends the present path at the start of a block.
    pub fn go_to(&mut self, block: usize) {
        if self.path.is_dead {
            return;
        }
        self.begin(self.scope.body.blocks[block].ops.start);
        let scope = &mut self.scope;
        if self.request.prunes && scope.scale.is_some() && scope.count(block) == 0.0 {
            self.exit(Cause::Unseen);
        } else if let Some(header) = scope.headers[block].clone() {
            self.close_loop(&header);
        } else if scope.threaded < THREADED && !scope.is_header[block] && self.is_trivial(block) {
            self.scope.threaded += 1;
            self.block(block);
            self.scope.threaded -= 1;
        } else {
            self.path.state.forget_unreachable();
            let path = self.take_path();
            self.scope.pending[block].push(path);
        }
    }

    /// Whether a block is better copied into the present path than joined: jump threading. That is
    /// how the result of an inlined predicate comes never to be made.
    fn is_trivial(&self, block: usize) -> bool {
        let mut actions = self.scope.body.actions(block);
        let (Some(op), None) = (actions.next(), actions.next()) else { return false };
        let imports = &self.scope.routine.unit().imports;
        let tests_truth = match op.action {
            Action::Return | Action::Jump => return true,
            Action::Primitive(import) => {
                imports[import as usize].intrinsic() == Some(Intrinsic::Not) && op.branch.is_some()
            }
            action => action == Action::Test,
        };
        let slot = op.operands.first().and_then(|operand| operand.slot());
        let tested = slot.and_then(|slot| self.path.state.get(self.scope.frame + slot));
        tests_truth
            && tested.is_some_and(|var| match self.is_true(var) {
                Condition::Known(_) => true,
                Condition::If(_, operands, _) => operands[0] != var,
            })
    }

    /// Ends the present path as the operation's branch says.
    pub fn branch(&mut self, op: &Op, truth: Condition) {
        let Some((label, when)) = op.branch else { return };
        let here = self.scope.body.block_at(op.index as usize);
        let (taken, next) = (self.scope.body.block_of(label), here + 1);
        let jumps = if when { truth } else { !truth };
        let falls = self.fork(jumps, self.scope.likelihood(here, taken, next));
        self.go_to(taken);
        self.path = falls;
        self.go_to(next);
    }

    fn switch(&mut self, cases: &Cases) {
        let body = self.scope.body.clone();
        let key = self.slot(cases.key);
        let key = self.tagged(key);
        if let Some(bits) = self.bits(key) {
            let index = (bits as u64).wrapping_sub(cases.first).rotate_right(cases.shift);
            let label = usize::try_from(index).ok().and_then(|index| cases.targets.get(index));
            return self.go_to(body.block_of(*label.unwrap_or(&cases.otherwise)));
        }
        let distance = self.with(Binary::Subtract, key, cases.first as i64);
        let index = self.with(Binary::RotateRight, distance, cases.shift.into());
        let blocks = body.case_blocks(cases);
        let (others, listed) = (blocks.len() - 1, &blocks[..blocks.len() - 1]);
        let successor = |&label| listed.binary_search(&body.block_of(label)).unwrap_or(others) as u32;
        self.size += cases.targets.len() / 8;
        self.push(Opcode::Switch(cases.targets.iter().map(successor).collect()), &[index], None, None);
        let all: f32 = blocks.iter().map(|&block| self.scope.count(block) + 1.0).sum();
        let share = |builder: &Self, block| (builder.scope.count(block) + 1.0) / all;
        let paths: Vec<_> = blocks.iter().map(|&block| self.successor(share(self, block), self.path.state.clone())).collect();
        for (path, block) in paths.into_iter().zip(blocks) {
            self.path = path;
            self.go_to(block);
        }
    }
}
