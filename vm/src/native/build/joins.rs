//! Where paths meet: forward joins, and the headers of loops.
//!
//! A header is built before the paths that come back to it. So it makes optimistic `Assumptions`,
//! each back edge checks them, and if one was wrong the whole function is built again with fewer.

use super::Builder;
use super::state::{Path, Regions, State};
use crate::code::op::{Slot, only};
use crate::native::body::Effects;
use crate::native::ir::{BlockId, Cause, Class, Opcode, Operands, Type, Var};

/// If a slot always has one of these types when a loop goes round, it is checked before the loop.
const WORTH_HOISTING: [Type; 3] = [Type::FIXNUM, Type::FLOAT, Type::VECTOR];

/// What the back edges of a loop have shown. It only ever grows.
#[derive(Clone, Default, PartialEq)]
pub struct Assumptions {
    slots: Vec<Arrivals>,
    /// The regions of the facts that did not last a turn.
    lost: Regions,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Arrivals {
    varies: bool,
    is_dropped: bool,
    is_raw: bool,
    of: Type,
}

/// A header that has been built.
pub struct Header {
    block: BlockId,
    key: (u32, usize),
    state: State,
    /// The slot that each parameter stands for.
    parameters: Vec<Slot>,
}

impl Assumptions {
    fn slot(&self, slot: Slot) -> Arrivals {
        self.slots.get(usize::from(slot)).copied().unwrap_or_default()
    }

    fn slot_mut(&mut self, slot: Slot) -> &mut Arrivals {
        let slot = usize::from(slot);
        self.slots.resize(self.slots.len().max(slot + 1), Arrivals::default());
        &mut self.slots[slot]
    }
}

impl Builder<'_> {
    /// Goes on from all these paths at once. They have the same live slots, but for untracked ones.
    pub fn join(&mut self, mut paths: Vec<Path>) {
        paths.retain(|path| !path.is_dead);
        let Some(first) = paths.first() else { return drop(self.take_path()) };
        if paths.len() == 1 {
            return self.path = paths.remove(0);
        }
        let weight = paths.iter().map(|path| self.function[path.block].weight).sum();
        let block = self.function.block(weight);
        let mut state = State { facts: first.state.facts.clone(), ..State::default() };
        state.facts.retain(|fact| paths[1..].iter().all(|path| path.state.facts.contains(fact)));
        let type_on_all = |builder: &Self, vars: &mut dyn Iterator<Item = Var>| {
            let types = paths.iter().zip(vars);
            types.fold(Type::NONE, |of, (path, var)| of | path.state.type_of(&builder.function, var))
        };
        for &(var, _) in &first.state.narrowed {
            let of = type_on_all(self, &mut std::iter::repeat(var));
            state.narrowed.extend((of != self.function[var].of).then_some((var, of)));
        }
        // For each parameter, what each path gives it.
        let mut columns: Vec<Operands> = Vec::new();
        for (slot, var) in first.state.live() {
            let column: Option<Operands> = paths.iter().map(|path| path.state.get(slot)).collect();
            let Some(column) = column else { continue };
            if column.iter().all(|&other| other == var) {
                state.set(slot, var);
                continue;
            }
            let known = columns.iter().position(|other| *other == column).unwrap_or_else(|| {
                let of = type_on_all(self, &mut column.iter().copied());
                let is_raw = column.iter().any(|&var| self.is_raw(var));
                self.add_parameter(block, of, is_raw);
                columns.push(column);
                columns.len() - 1
            });
            state.set(slot, self.function[block].parameters[known]);
        }
        for (index, path) in paths.into_iter().enumerate() {
            self.path = path;
            self.jump(block, columns.iter().map(|column| column[index]).collect());
        }
        self.function.order.push(block);
        self.path = Path { block, state, is_dead: false };
    }

    fn add_parameter(&mut self, block: BlockId, of: Type, prefers_raw: bool) -> Var {
        let var = match prefers_raw && of.is_within(Type::FLOAT) {
            true => self.function.var(Class::Float, Type::FLOAT),
            false => self.function.var(Class::Word, of.lasting()),
        };
        self.function[block].parameters.push(var);
        var
    }

    /// Gives each argument the representation of its parameter.
    fn jump(&mut self, to: BlockId, mut arguments: Operands) {
        self.snapshots.clear();
        for (index, argument) in arguments.iter_mut().enumerate() {
            *argument = match self.is_raw(self.function[to].parameters[index]) {
                true => self.untagged(*argument),
                false => self.tagged(*argument),
            };
        }
        self.snapshots.clear();
        self.push(Opcode::Jump, &arguments, None, None);
        self.function[self.path.block].successors.push(to);
    }

    /// Makes the present path the way into a loop.
    pub fn open_loop(&mut self, index: usize, effects: Effects, turns: f32) -> Header {
        let key = (self.scope.id, index);
        let assumed = self.history.loops.get(&key).cloned().unwrap_or_default();
        let is_hopeless = self.history.is_hopeless();
        if effects.has_called {
            self.check_stack();
        }
        self.hoist_checks(&assumed);
        let block = self.function.block(self.function[self.path.block].weight * turns);
        let mut state = self.path.state.clone();
        state.forget(if is_hopeless { !0 } else { assumed.lost });
        let (mut parameters, mut arguments) = (Vec::new(), Operands::new());
        for (slot, var) in self.path.state.clone().live() {
            let arrivals = assumed.slot(slot);
            let of = if is_hopeless { Type::ANY } else { self.type_of(var) | arrivals.of };
            let own_slot = slot.checked_sub(self.scope.frame);
            if arrivals.is_dropped {
                state.slots[usize::from(slot)] = None;
            } else if arrivals.varies
                || is_hopeless
                || own_slot.is_some_and(|slot| effects.assigned & only(slot) != 0)
            {
                state.set(slot, self.add_parameter(block, of, arrivals.is_raw || self.is_raw(var)));
                parameters.push(slot);
                arguments.push(var);
            } else {
                let known = state.narrowed.iter_mut().filter(|(known, _)| *known == var);
                known.for_each(|(_, known)| *known = *known | of);
            }
        }
        state.forget_unreachable();
        self.jump(block, arguments);
        if !self.path.is_dead {
            self.function.order.push(block);
            self.path = Path { block, state: state.clone(), is_dead: false };
        }
        Header { block, key, state, parameters }
    }

    /// Checks once, before a loop, what each turn would.
    fn hoist_checks(&mut self, assumed: &Assumptions) {
        if self.scope.profile.has_misled_loops.get() {
            return;
        }
        self.cause = Cause::LoopTypes;
        for (slot, var) in self.path.state.clone().live() {
            let arriving = assumed.slot(slot).of;
            let is_common = |of: &&Type| arriving.meets(**of) && arriving.is_within(**of);
            if let Some(&of) = WORTH_HOISTING.iter().find(is_common)
                && self.type_of(var).meets(of)
            {
                self.require_type(var, of);
            }
        }
    }

    /// Ends the present path with a back edge.
    pub fn close_loop(&mut self, header: &Header) {
        let mut assumed = self.history.loops.remove(&header.key).unwrap_or_default();
        let (here, there, function) = (&self.path.state, &header.state, &self.function);
        let fits = |now: Var, then: Var| {
            here.type_of(function, now).is_within(there.type_of(function, then))
        };
        let (mut holds, mut could_be_better) = (true, false);
        for (slot, then) in there.live() {
            let (arrivals, now) = (assumed.slot_mut(slot), here.get(slot));
            let Some(now) = now else {
                (arrivals.is_dropped, holds) = (true, false);
                continue;
            };
            let (of, is_first) = (here.type_of(function, now), arrivals.of == Type::NONE);
            arrivals.varies |= now != then;
            holds &= fits(now, then) && (now == then || header.parameters.contains(&slot));
            let is_news = |&it: &Type| of.is_within(it) && !there.type_of(function, then).is_within(it);
            could_be_better |= is_first && WORTH_HOISTING.iter().any(is_news)
                || self.is_raw(now) && !arrivals.is_raw && !self.is_raw(then);
            arrivals.is_raw |= self.is_raw(now);
            arrivals.of = arrivals.of | of;
        }
        for fact in &there.facts {
            if !here.facts.contains(fact) || fact.result.is_some_and(|var| !fits(var, var)) {
                (assumed.lost, holds) = (assumed.lost | fact.region.bit(), false);
            }
        }
        self.history.loops.insert(header.key, assumed);
        self.is_wrong |= !holds;
        self.could_be_better |= could_be_better;
        if holds {
            let arguments = header.parameters.iter().filter_map(|&slot| here.get(slot)).collect();
            self.jump(header.block, arguments);
        }
        self.take_path();
    }
}
