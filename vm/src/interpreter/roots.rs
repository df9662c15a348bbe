//! What the collector starts from.

use super::callee::Callee;
use super::{Core, stack};
use crate::fault::{Cause, Limit, Result};
use crate::machine::Machine;
use crate::memory::{Collector, Roots, Value};

struct MachineRoots<'a> {
    core: &'a mut Core,
    registers: &'a mut [Value],
}

impl Roots for MachineRoots<'_> {
    fn trace(&mut self, collector: &mut Collector<'_>) {
        let core = &mut *self.core;
        let held = self.registers.iter_mut().chain(&mut core.arguments);
        held.chain([&mut core.stack.below.segment]).for_each(|value| collector.visit(value));
        // SAFETY: every frame is waiting during a collection.
        unsafe { stack::trace_frames(collector, core.stack.base(), core.top) };
        // Globals and constants change only through the write barrier.
        if collector.is_major() {
            core.program.trace(collector);
        }
    }

    unsafe fn trace_segment(&mut self, collector: &mut Collector<'_>, segment: *mut Value) {
        // SAFETY: the caller passes a segment.
        unsafe { stack::trace_segment(collector, segment) }
    }

    unsafe fn trace_code(&mut self, collector: &mut Collector<'_>, entry: usize) {
        // SAFETY: the caller passes the entry of a live closure.
        if let Callee::Compiled(routine) = unsafe { Callee::at(entry) } {
            routine.unit().trace(collector);
        }
    }

    fn bytes(&self) -> usize {
        self.core.top as usize - self.core.stack.base() as usize
    }

    fn sweep(&mut self) -> usize {
        self.core.program.sweep()
    }
}

impl Machine {
    /// A safe point.
    ///
    /// # Safety
    /// Every frame is waiting, and every other value in use is in `Core::arguments`.
    pub(super) unsafe fn collect(&mut self, thorough: bool) -> Result<()> {
        self.context.heap.stack_bytes = self.core.stack.below.depth();
        let mut roots =
            MachineRoots { core: &mut self.core, registers: &mut self.context.registers };
        // SAFETY: the caller vouches that these are all the roots.
        unsafe { self.context.heap.collect(&mut roots, thorough) };
        if self.context.heap.is_over_limit() {
            Err(Cause::Limit(Limit::Heap).into())
        } else {
            Ok(())
        }
    }

    /// Collects the whole heap. For use between runs, never in a primitive; every `Value` that is
    /// not in a root is stale afterwards.
    pub fn collect_garbage(&mut self) {
        // SAFETY: between runs every frame is waiting. Only a run can be ended by the limit.
        drop(unsafe { self.collect(true) });
    }

    /// As `collect_garbage`, but only as much as is due.
    pub fn collect_if_wanted(&mut self) {
        if self.context.heap.wants_collection() {
            // SAFETY: as above.
            drop(unsafe { self.collect(false) });
        }
    }
}
