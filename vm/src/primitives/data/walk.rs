//! Going along a list that may be improper, circular, or longer than the limits allow.

use crate::fault::{Fault, Result};
use crate::memory::{Pair, Value};
use crate::primitives::Context;

/// The pairs between two looks at the limits.
const STRIDE: usize = 1024;

/// The pairs of a list. It stops early at a cycle or a limit, so ask it afterwards how it ended.
pub struct Walk<'vm> {
    vm: &'vm Context,
    list: Value,
    rest: Value,
    steps: usize,
    /// An earlier tail, renewed at doubling distances: on a cycle, the walk comes back to it.
    mark: Value,
    fault: Option<Fault>,
}

impl<'vm> Walk<'vm> {
    #[inline(always)]
    pub fn new(vm: &'vm Context, list: Value) -> Self {
        Walk { vm, list, rest: list, steps: 0, mark: Value::NULL, fault: None }
    }

    /// Pays for the walk, and gives the tail at which it stopped: a pair, on a cycle.
    #[inline(always)]
    pub fn tail(self) -> Result<Value> {
        match self.fault {
            Some(fault) => Err(fault),
            None => self.vm.meter.charge(self.steps % STRIDE).map(|()| self.rest),
        }
    }

    /// Goes on to the end, and gives the length if it is a proper list.
    #[inline(always)]
    pub fn finish(mut self) -> Result<usize> {
        while self.next().is_some() {}
        let (list, length) = (self.list, self.steps);
        match self.tail()? {
            Value::NULL => Ok(length),
            tail => Err(not_a_list(list, tail)),
        }
    }
}

impl Iterator for Walk<'_> {
    type Item = Pair;

    #[inline(always)]
    fn next(&mut self) -> Option<Pair> {
        let pair = self.rest.as_pair().filter(|_| self.rest != self.mark)?;
        self.steps += 1;
        if self.steps.is_multiple_of(STRIDE) {
            if self.steps.is_power_of_two() {
                self.mark = self.rest;
            }
            if let Err(fault) = check_limits(self.vm) {
                (self.mark, self.fault) = (self.rest, Some(fault));
                return None;
            }
        }
        self.rest = pair.cdr();
        Some(pair)
    }
}

/// Whoever walks may be copying, so the heap is looked at too.
#[cold]
fn check_limits(vm: &Context) -> Result<()> {
    vm.meter.charge(STRIDE)?;
    if vm.heap.is_over_limit() { Err(Fault::heap_full()) } else { Ok(()) }
}

#[cold]
pub fn not_a_list(list: Value, tail: Value) -> Fault {
    Fault::wrong_type(if tail.as_pair().is_some() { "a list that ends" } else { "a list" }, list)
}
