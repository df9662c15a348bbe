//! Safe points, and what the collector starts from.
#![allow(unsafe_code)]

use super::Machine;
use crate::code::{Callee, CodeSpace};
use crate::fault::{Cause, Limit, Result};
use crate::frames::{Continuation, Stack, mark_frames, trace_segment};
use crate::memory::{Closure, Collector, Roots, Value, WORD};
use crate::native::Tier;
use crate::runtime::Runtime;

// SAFETY: every pointer in a machine is to memory that the machine alone owns, and what it holds
// of the host's is `Send`.
unsafe impl Send for Machine {}

struct MachineRoots<'a> {
    stack: &'a mut Stack,
    code: &'a mut CodeSpace,
    tier: Option<&'a mut Tier>,
    registers: &'a mut [Value],
    arguments: &'a mut [Value],
}

impl Roots for MachineRoots<'_> {
    fn trace(&mut self, collector: &mut Collector<'_>) {
        let held = self.registers.iter_mut().chain(self.arguments.iter_mut());
        held.for_each(|value| collector.visit(value));
        self.stack.trace(collector);
        // Globals and constants change only through the write barrier.
        if !collector.is_minor() {
            self.code.trace(collector);
        }
    }

    unsafe fn trace_segment(&mut self, collector: &mut Collector<'_>, segment: *mut Value) {
        // SAFETY: the caller passes a segment.
        unsafe { trace_segment(collector, segment) }
    }

    unsafe fn mark_frames(&mut self, collector: &mut Collector<'_>, segment: Value, top: usize) {
        // SAFETY: only saved frames ask to be kept.
        unsafe { mark_frames(collector, segment, top) }
    }

    fn mark_closure(&mut self, collector: &mut Collector<'_>, closure: Closure) {
        if let Some(routine) = Callee::routine(closure) {
            routine.unit().trace(collector);
        } else if let Some(continuation) = Continuation::of(closure) {
            continuation.mark(collector);
        }
    }

    fn retrace_code(&mut self, collector: &mut Collector<'_>) {
        self.code.retrace(collector);
    }

    fn bytes(&self) -> usize {
        self.stack.bytes()
    }

    unsafe fn sweep(&mut self) -> usize {
        let native = self.tier.as_mut().map_or(0, |tier| tier.sweep(&self.code.condemn()));
        // SAFETY: the unit of every live closure and frame has been traced.
        native + unsafe { self.code.sweep() }
    }
}

impl Machine {
    /// A safe point: every frame is waiting, and every other value in use is in `arguments`.
    pub(super) fn collect(&mut self, thorough: bool) -> Result<()> {
        let Runtime { context, stack, .. } = &mut self.runtime;
        context.heap.stack_bytes = stack.saved().words() * WORD;
        let (code, arguments) = (&mut self.code, &mut self.arguments);
        let mut roots = MachineRoots {
            stack,
            code,
            tier: self.tier.as_deref_mut(),
            registers: &mut context.registers,
            arguments,
        };
        // SAFETY: at a safe point these are all the roots.
        unsafe { context.heap.collect(&mut roots, thorough) };
        if context.heap.is_over_limit() { Err(Cause::Limit(Limit::Heap).into()) } else { Ok(()) }
    }

    /// Collects the whole heap. For use between runs; every `Value` that is not in a root is stale
    /// afterwards.
    pub fn collect_garbage(&mut self) {
        // Only a run can be ended by the limit.
        drop(self.collect(true));
    }

    /// As `collect_garbage`, but only as much as is due.
    pub fn collect_if_wanted(&mut self) {
        if self.heap().wants_collection() {
            drop(self.collect(false));
        }
    }

    /// Lends out `arguments`, to work that has no safe point.
    #[inline(always)]
    pub(super) fn with_arguments<T>(&mut self, work: impl FnOnce(&mut Self, &[Value]) -> T) -> T {
        let arguments = std::mem::take(&mut self.arguments);
        let result = work(self, &arguments);
        self.arguments = arguments;
        result
    }

    /// If work on `arguments` has found the heap full, it is tried once more after a collection.
    #[inline(always)]
    pub(super) fn retry_if_full<T>(
        &mut self,
        result: Result<T>,
        retry: impl FnOnce(&mut Self, &[Value]) -> Result<T>,
    ) -> Result<T> {
        match result {
            Err(fault) if matches!(*fault.0, Cause::HeapFull) => {
                self.collect(true)?;
                self.with_arguments(retry)
            }
            result => result,
        }
    }

    /// The safe point after an operation on `arguments`. They are kept if it fails.
    #[inline(always)]
    pub(super) fn settle(
        &mut self,
        result: Result<Value>,
        retry: impl FnOnce(&mut Self, &[Value]) -> Result<Value>,
    ) -> Result<Value> {
        let value = self.retry_if_full(result, retry)?;
        self.arguments.clear();
        if !self.heap().wants_collection() {
            return Ok(value);
        }
        self.arguments.push(value);
        self.collect(false)?;
        Ok(self.arguments.pop().unwrap_or(value))
    }
}
