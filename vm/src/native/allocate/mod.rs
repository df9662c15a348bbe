//! Register allocation, in one forward pass over the blocks.
//!
//! A variable gets a register when it is made, and is stored only when that is wanted for another or a
//! call comes. It is loaded again where it is next used. The frame's own slots are the spill area,
//! and no register outlasts a call. Where paths meet, the most frequent decides where things are, and
//! the others move theirs. Of the machine, this knows only how many registers there are.

mod edges;
mod liveness;
mod moves;
mod placement;

use liveness::Liveness;
pub use moves::Move;
use placement::{Holding, Placement};
use smallvec::SmallVec;

use super::ir::{
    BlockId, CLOSURE, Class, Function, Held, Inst, Location, Opcode, RESULT, Snapshot, Test, Var,
    argument_location,
};
use crate::code::op::Slot;

/// How far ahead the next use of a register is looked for.
const LOOKAHEAD: usize = 40;

/// How many registers of each class may be given out. The next of each is a spare, for moves.
#[derive(Clone, Copy)]
pub struct Registers {
    pub words: u8,
    pub floats: u8,
}

/// A snapshot whose variables have been given places.
pub type Descriptor = Snapshot<(Class, Location)>;

pub enum Step {
    Move(Move),
    Do(Placed),
}

/// An instruction with its places. Its result may share a register with anything that it reads, even
/// for its exit, so it must be written last.
pub struct Placed {
    pub opcode: Opcode,
    /// Empty for a call of a procedure, a jump and a return: moves have put them in place.
    pub operands: SmallVec<[Location; 4]>,
    pub result: Option<Location>,
    /// An index into the descriptors.
    pub exit: Option<usize>,
    /// The registers in use beforehand: words, then floats.
    pub occupied: [u32; 2],
}

pub struct Allocation {
    /// By block.
    pub steps: Vec<Vec<Step>>,
    pub descriptors: Vec<Descriptor>,
}

/// What is known of a variable's future.
#[derive(Clone, Copy, Default)]
struct Wishes {
    register: Option<u8>,
    /// The parameter to which it is given.
    parameter: Option<Var>,
    /// The slot in which the interpreter would keep it, so that an exit need not move it.
    slot: Option<Slot>,
    /// How often it is read.
    weight: f32,
}

struct Allocator<'a> {
    function: &'a Function,
    registers: Registers,
    liveness: Liveness,
    predecessors: Vec<SmallVec<[BlockId; 2]>>,
    wishes: Vec<Wishes>,
    /// By block, once it has been done.
    at_starts: Vec<Option<Placement>>,
    at_ends: Vec<Option<Placement>>,
    placement: Placement,
    steps: Vec<Step>,
    descriptors: Vec<Descriptor>,
}

impl Registers {
    fn count(self, class: Class) -> u8 {
        if class == Class::Word { self.words } else { self.floats }
    }

    /// The first of those preferred that is free, or else the last, since the first carry arguments.
    fn first_free(self, class: Class, occupied: u32, preferred: impl IntoIterator<Item = u8>) -> Option<u8> {
        let all = (0..self.count(class)).rev();
        preferred.into_iter().chain(all).find(|register| occupied >> register & 1 == 0)
    }

    fn spare(self, class: Class) -> Location {
        Location::Register(class, self.count(class))
    }
}

pub fn allocate(function: &Function, registers: Registers) -> Allocation {
    let mut allocator = Allocator {
        function,
        registers,
        liveness: Liveness::new(function),
        predecessors: function.predecessors(),
        wishes: wishes(function),
        at_starts: vec![None; function.blocks.len()],
        at_ends: vec![None; function.blocks.len()],
        placement: Placement::default(),
        steps: Vec::new(),
        descriptors: Vec::new(),
    };
    let mut steps: Vec<Vec<Step>> = function.blocks.iter().map(|_| Vec::new()).collect();
    for &block in &function.order {
        steps[block.index()] = allocator.block(block);
    }
    for &block in function.order.iter().filter(|&&it| function[it].last().opcode == Opcode::Jump) {
        let steps = &mut steps[block.index()];
        let jump = steps.pop();
        moves::sequence(allocator.edge_moves(block), registers, steps);
        steps.extend(jump);
    }
    Allocation { steps, descriptors: allocator.descriptors }
}

/// Where a call or a return wants each of its operands.
fn destinations(function: &Function, inst: &Inst) -> Option<SmallVec<[Location; 4]>> {
    let operands = inst.operands.iter().enumerate();
    Some(match inst.opcode {
        Opcode::Call(call) | Opcode::TailCall(call) => operands
            .map(|(index, &var)| match index < call.arguments.into() {
                true => argument_location(index, function[var].class, call.frame),
                false => CLOSURE,
            })
            .collect(),
        Opcode::CallPrimitive(_, first) => {
            operands.map(|(index, _)| Location::Slot(first + index as Slot)).collect()
        }
        Opcode::Return => [RESULT].into_iter().collect(),
        _ => return None,
    })
}

/// Earlier uses are met last, and so have their way.
fn wishes(function: &Function) -> Vec<Wishes> {
    let mut wishes = vec![Wishes::default(); function.vars.len()];
    for block in function.order.iter().rev().map(|&block| &function[block]) {
        for inst in block.insts.iter().rev() {
            inst.operands.iter().for_each(|var| wishes[var.index()].weight += block.weight);
            for (var, to) in inst.operands.iter().zip(destinations(function, inst).unwrap_or_default()) {
                if let Location::Register(_, register) = to {
                    wishes[var.index()].register = Some(register);
                }
            }
            if inst.opcode == Opcode::Jump {
                let parameters = &function[block.successors[0]].parameters;
                for (var, &parameter) in inst.operands.iter().zip(parameters) {
                    wishes[var.index()].parameter = Some(parameter);
                }
            }
            let waits = inst.snapshot.filter(|_| inst.opcode.is_call());
            for &(slot, held) in waits.iter().flat_map(|&it| function[it].slots.iter().rev()) {
                if let Held::In(var) = held {
                    wishes[var.index()].slot = Some(slot);
                }
            }
        }
    }
    wishes
}

impl Allocator<'_> {
    fn block(&mut self, block: BlockId) -> Vec<Step> {
        self.placement = self.placement_at_start(block);
        self.at_starts[block.index()] = Some(self.placement.clone());
        let (insts, deaths) = (&self.function[block].insts, self.liveness.deaths(self.function, block));
        for (index, dying) in deaths.iter().enumerate() {
            match destinations(self.function, &insts[index]) {
                Some(destinations) => self.transfer(&insts[index], &destinations),
                None => self.instruction(&insts[index..], dying),
            }
            // What a jump gives is read when its moves are made.
            if index + 1 < insts.len() {
                self.placement.0.retain(|holding| !dying.contains(&holding.var));
            }
        }
        self.at_ends[block.index()] = Some(std::mem::take(&mut self.placement));
        std::mem::take(&mut self.steps)
    }

    /// The first of these instructions.
    fn instruction(&mut self, insts: &[Inst], dying: &[Var]) {
        let (function, inst) = (self.function, &insts[0]);
        for var in &inst.operands {
            let may_stay = match inst.opcode {
                Opcode::Jump | Opcode::Construct(_) => true,
                Opcode::Binary(_) | Opcode::Float(_) => dying.contains(var),
                Opcode::Guard(test, _) | Opcode::Branch(test) => {
                    matches!(test, Test::Compare(_)) && dying.contains(var)
                }
                _ => false,
            };
            if !may_stay && self.placement.find(*var).is_some_and(|it| it.register.is_none()) {
                self.load(*var, insts);
            }
        }
        let mut placed = self.placed(inst);
        if inst.opcode != Opcode::Jump {
            placed.operands.extend(inst.operands.iter().map(|&it| self.placement.location(function, it)));
        }
        if let Some(var) = inst.result {
            let class = function[var].class;
            let occupied = self.placement.occupied(class, dying);
            // Most machines have a shorter instruction for a result that replaces its first operand.
            let reused = placed.operands.iter().filter_map(|&location| match location {
                Location::Register(of, register) if of == class => Some(register),
                _ => None,
            });
            let free = self.registers.first_free(class, occupied, self.preferred(var).chain(reused));
            let register = free.unwrap_or_else(|| self.evict(class, &insts[1..], &[]));
            self.define(var, register);
            placed.result = Some(Location::Register(class, register));
        }
        self.steps.push(Step::Do(placed));
    }

    /// With its exit, as things are now, but without its operands and its result.
    fn placed(&mut self, inst: &Inst) -> Placed {
        let (function, placement) = (self.function, &self.placement);
        let exit = inst.snapshot.map(|snapshot| {
            let place = |var: Var| (function[var].class, placement.location(function, var));
            let mut descriptor = function[snapshot].map(place);
            // What is in its own slot already needs no mention.
            let mut vars = function[snapshot].slots.iter();
            descriptor.slots.retain(|&(slot, _)| match vars.next() {
                Some(&(_, Held::In(var))) => {
                    placement.find(var).is_none_or(|it| (it.class, it.slot) != (Class::Word, Some(slot)))
                }
                _ => true,
            });
            self.descriptors.push(descriptor);
            self.descriptors.len() - 1
        });
        let occupied = [Class::Word, Class::Float].map(|class| placement.occupied(class, &[]));
        Placed { opcode: inst.opcode.clone(), operands: SmallVec::new(), result: None, exit, occupied }
    }

    fn preferred(&self, var: Var) -> impl Iterator<Item = u8> + use<> {
        let wishes = self.wishes[var.index()];
        let of_parameter = wishes.parameter.and_then(|it| self.wishes[it.index()].register);
        of_parameter.into_iter().chain(wishes.register)
    }

    fn define(&mut self, var: Var, register: u8) {
        let class = self.function[var].class;
        self.placement.0.push(Holding { var, class, register: Some(register), slot: None });
        // What other paths give the same parameter had best be in the same register.
        if let Some(parameter) = self.wishes[var.index()].parameter {
            self.wishes[parameter.index()].register.get_or_insert(register);
        }
    }

    /// For the first of these instructions.
    fn load(&mut self, var: Var, insts: &[Inst]) {
        let (class, from) = (self.function[var].class, self.placement.location(self.function, var));
        let free = self.placement.free_register(class, self.registers, self.preferred(var));
        let register = free.unwrap_or_else(|| self.evict(class, insts, &insts[0].operands));
        self.placement.holding_mut(var).register = Some(register);
        self.steps.push(Step::Move(Move { class, from, to: Location::Register(class, register) }));
    }

    /// Frees the register that these instructions need last, or else the least used: Belady's rule.
    fn evict(&mut self, class: Class, insts: &[Inst], spared: &[Var]) -> u8 {
        let cost = |holding: &Holding| {
            let reads = |inst: &Inst| inst.operands.contains(&holding.var);
            let distance = insts.iter().take(LOOKAHEAD).position(reads).unwrap_or(LOOKAHEAD);
            let stores = if holding.slot.is_some() { 1.0 } else { 2.0 };
            (LOOKAHEAD - distance, (self.wishes[holding.var.index()].weight * stores).to_bits())
        };
        let candidates = self.placement.0.iter().filter(|holding| {
            holding.class == class && holding.register.is_some() && !spared.contains(&holding.var)
        });
        let victim = *candidates.min_by_key(|it| cost(it)).expect("registers outnumber operands");
        let register = victim.register.unwrap_or_default();
        let slot = victim.slot.unwrap_or_else(|| {
            let slot = self.placement.free_slot(self.wishes[victim.var.index()].slot);
            let (from, to) = (Location::Register(class, register), Location::Slot(slot));
            self.steps.push(Step::Move(Move { class, from, to }));
            slot
        });
        *self.placement.holding_mut(victim.var) = Holding { register: None, slot: Some(slot), ..victim };
        register
    }

    /// A call or a return. What outlasts it goes to the slots below the callee's return address.
    fn transfer(&mut self, inst: &Inst, destinations: &[Location]) {
        let (function, before) = (self.function, std::mem::take(&mut self.placement));
        let from = |var: Var, to| Move { class: function[var].class, from: before.location(function, var), to };
        let mut moves: Vec<_> = inst.operands.iter().zip(destinations).map(|(&var, &to)| from(var, to)).collect();
        let limit = match inst.opcode {
            Opcode::Call(call) => call.frame - 1,
            Opcode::CallPrimitive(_, first) => first - 1,
            _ => 0,
        };
        let lasting = || {
            let slots = inst.snapshot.iter().flat_map(|&snapshot| &function[snapshot].slots);
            slots.filter_map(|&(slot, held)| match held {
                Held::In(var) => Some((slot, before.find(var)?)),
                Held::Sunk(_) => None,
            })
        };
        let is_stored = |holding: &Holding| holding.slot.is_some_and(|slot| slot < limit);
        let stored = lasting().filter(|(_, holding)| is_stored(holding));
        for (own_slot, holding) in stored.chain(lasting()) {
            if self.placement.find(holding.var).is_some() {
                continue;
            }
            let mut slot = holding.slot;
            if !is_stored(&holding) {
                let free = self.placement.free_slot(Some(own_slot));
                assert!(free < limit, "what outlasts a call fits in the frame");
                moves.push(from(holding.var, Location::Slot(free)));
                slot = Some(free);
            }
            self.placement.0.push(Holding { register: None, slot, ..holding });
        }
        moves::sequence(moves, self.registers, &mut self.steps);
        let mut placed = self.placed(inst);
        if let Some(var) = inst.result {
            self.placement.0.push(Holding::at(var, Class::Word, RESULT));
            placed.result = Some(RESULT);
        }
        if let Opcode::CallPrimitive(..) = inst.opcode {
            placed.operands.extend_from_slice(destinations);
        }
        self.steps.push(Step::Do(placed));
    }
}
