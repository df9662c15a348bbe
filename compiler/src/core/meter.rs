//! Counts the work and the memory of the passes against the limits of the host, under `eval`.
//!
//! A pass that is linear in the size of the program is charged as a whole, before it starts. Work
//! that can outgrow the program is charged as it is done: inlining, closures and their code.

use super::{Expr, Node, Program};
use std::cell::Cell;

/// The work that is done between two payments.
const STEPS_PER_PAYMENT: usize = 4096;
/// About what the hungriest pass needs of the native stack, for each level of nesting.
const BYTES_PER_LEVEL: usize = 512;
/// About what it needs in tables, for each variable.
const BYTES_PER_VARIABLE: usize = 96;

/// The limit that stopped the passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    Memory,
    Fuel,
}

pub struct Meter<'a> {
    memory_limit: usize,
    /// Is told the steps done, and answers whether to go on.
    pay: &'a dyn Fn(usize) -> bool,
    /// At least the number of nodes that a pass visits.
    nodes: Cell<usize>,
    /// The bytes in use outside the arena.
    held: Cell<usize>,
    unpaid: Cell<usize>,
    /// Once this is set, every charge fails.
    exhausted: Cell<Option<Exhausted>>,
}

impl<'a> Meter<'a> {
    pub fn new(memory_limit: usize, pay: &'a dyn Fn(usize) -> bool) -> Self {
        let (nodes, held, unpaid, exhausted) = Default::default();
        Meter { memory_limit, pay, nodes, held, unpaid, exhausted }
    }

    pub fn unlimited() -> Self {
        Meter::new(usize::MAX, &|_| true)
    }

    /// Takes the measure of the tree that the passes will walk.
    pub fn survey(&self, whole: Expr<'_>) {
        fn depth(expr: Expr<'_>, nodes: &mut usize) -> usize {
            *nodes += 1;
            let mut deepest = 0;
            expr.for_each_child(|child| deepest = deepest.max(depth(child, nodes)));
            deepest + 1
        }
        let mut nodes = 0;
        self.held.update(|held| held + depth(whole, &mut nodes) * BYTES_PER_LEVEL);
        self.nodes.set(nodes);
    }

    /// Notes that the tree has grown, which makes each later pass dearer.
    pub fn add_nodes(&self, count: usize) {
        self.nodes.update(|nodes| nodes + count);
    }

    /// Whether no limit has been reached so far.
    pub fn status(&self) -> Result<(), Exhausted> {
        self.exhausted.get().map_or(Ok(()), Err)
    }

    /// Tells the host of the work done since the last payment.
    pub fn settle(&self) -> Result<(), Exhausted> {
        if self.status().is_ok() && !(self.pay)(self.unpaid.take()) {
            self.exhausted.set(Some(Exhausted::Fuel));
        }
        self.status()
    }
}

impl Program<'_> {
    /// Charges for `steps` of work, and for `bytes` that stay in use outside the arena.
    pub fn charge(&self, steps: usize, bytes: usize) -> Result<(), Exhausted> {
        let meter = &self.meter;
        meter.held.update(|held| held + bytes);
        meter.unpaid.update(|unpaid| unpaid + steps);
        self.require_room(0)?;
        if meter.unpaid.get() >= STEPS_PER_PAYMENT { meter.settle() } else { Ok(()) }
    }

    /// Charges for a pass that visits each node, and may rebuild it.
    pub fn charge_pass(&self) -> Result<(), Exhausted> {
        let nodes = self.meter.nodes.get();
        self.require_room(nodes * size_of::<Node>())?;
        self.charge(nodes, 0)
    }

    fn require_room(&self, bytes: usize) -> Result<(), Exhausted> {
        let meter = &self.meter;
        meter.status()?;
        let in_arena = self.arena.allocated_bytes() - self.arena.chunk_capacity();
        let in_tables = self.variables.len() * BYTES_PER_VARIABLE;
        if in_arena + in_tables + meter.held.get() + bytes > meter.memory_limit {
            meter.exhausted.set(Some(Exhausted::Memory));
        }
        meter.status()
    }
}
