//! What is known at a point of the code, and so need not be checked or computed again.

use crate::code::op::Slot;
use crate::native::ir::{Access, BlockId, Function, Opcode, Operands, Type, Var};

/// The oldest facts are forgotten past this many, which keeps each step of building short.
const MOST_FACTS: usize = 48;

/// A block that is not finished, and what holds at its end.
#[derive(Clone)]
pub struct Path {
    pub block: BlockId,
    pub state: State,
    /// No control comes here, so whatever is added is thrown away.
    pub is_dead: bool,
}

#[derive(Clone, Default)]
pub struct State {
    /// What the interpreter would have in each live slot, inlined frames and all.
    pub slots: Vec<Option<Var>>,
    /// Variables that tests have shown to have narrower types than their own.
    pub narrowed: Vec<(Var, Type)>,
    pub facts: Vec<Fact>,
}

/// An instruction that would give `result`, or for a check would pass. This is value numbering.
#[derive(Clone, PartialEq)]
pub struct Fact {
    pub opcode: Opcode,
    pub operands: Operands,
    pub result: Option<Var>,
    pub region: Region,
}

/// What must change for a fact to stop holding. Stores to one region cannot affect another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Region {
    /// Nothing.
    Check,
    /// Nothing, but its result does not outlast a call.
    Pure,
    Cars,
    Cdrs,
    Elements,
    Fields,
    Boxes,
    Captures,
    Globals,
    Bytes,
    Registers,
}

/// A bit for each region.
pub type Regions = u16;

impl Region {
    pub fn bit(self) -> Regions {
        1 << self as u32
    }
}

impl State {
    pub fn get(&self, slot: Slot) -> Option<Var> {
        *self.slots.get(usize::from(slot))?
    }

    pub fn set(&mut self, slot: Slot, var: Var) {
        let slot = usize::from(slot);
        self.slots.resize(self.slots.len().max(slot + 1), None);
        self.slots[slot] = Some(var);
    }

    pub fn live(&self) -> impl Iterator<Item = (Slot, Var)> {
        (0..).zip(&self.slots).filter_map(|(slot, var)| Some((slot, (*var)?)))
    }

    pub fn type_of(&self, function: &Function, var: Var) -> Type {
        let narrowed = self.narrowed.iter().find(|(known, _)| *known == var);
        narrowed.map_or(function[var].of, |&(_, of)| of)
    }

    pub fn narrow(&mut self, function: &Function, var: Var, to: Type) {
        match self.narrowed.iter_mut().find(|(known, _)| *known == var) {
            Some((_, of)) => *of = *of & to,
            None => self.narrowed.push((var, function[var].of & to)),
        }
        if self.narrowed.len() > self.slots.len() + 2 * MOST_FACTS {
            self.forget_unreachable();
        }
    }

    /// Forgets the types of variables that nothing can ask about.
    pub fn forget_unreachable(&mut self) {
        let State { slots, narrowed, facts } = self;
        narrowed.retain(|&(var, _)| {
            slots.contains(&Some(var)) || facts.iter().any(|fact| fact.result == Some(var))
        });
    }

    pub fn find(&self, opcode: &Opcode, operands: &[Var]) -> Option<&Fact> {
        self.facts.iter().rfind(|fact| fact.operands[..] == *operands && fact.opcode == *opcode)
    }

    pub fn learn(&mut self, opcode: Opcode, operands: &[Var], result: Option<Var>, region: Region) {
        if self.facts.len() == MOST_FACTS {
            self.facts.remove(0);
        }
        self.facts.push(Fact { opcode, operands: operands.into(), result, region });
    }

    pub fn forget(&mut self, regions: Regions) {
        self.facts.retain(|fact| fact.region.bit() & regions == 0);
    }

    /// After a store. Two words without an index are apart if their offsets are, or if they are globals.
    pub fn overwrite(&mut self, region: Region, access: Access, address: &[Var]) {
        let is_apart = |fact: &Fact| match (&fact.opcode, &fact.operands[..], address) {
            (Opcode::Load(other), [base], [stored]) if region != Region::Bytes => {
                other.offset != access.offset || region == Region::Globals && base != stored
            }
            _ => false,
        };
        self.facts.retain(|fact| fact.region != region || is_apart(fact));
    }

    /// Only the slots below `kept` outlast a call, and any memory may change.
    pub fn pass_call(&mut self, kept: Slot) {
        self.slots.truncate(kept.into());
        self.forget(!Region::Check.bit());
        self.forget_unreachable();
        self.narrowed.iter_mut().for_each(|(_, of)| *of = of.lasting());
    }
}
