//! Steps that watch the program on behalf of the native tier. Without that tier, code has none.

use super::{A, Location};
use crate::code::Callee;
use crate::interpreter::cpu::{Cpu, Next, Step};
use crate::runtime::Exit;

/// Exits if it has been passed often. At the start of a procedure, it first notes the arguments.
pub struct Hotspot<const IS_ENTRY: bool>;

impl<const IS_ENTRY: bool> Step for Hotspot<IS_ENTRY> {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        let feedback = &cpu.safe_point().feedback;
        if feedback.entry.get().is_some() {
            return cpu.exit(Exit::Hot);
        }
        if IS_ENTRY {
            cpu.profile().sample(|index| cpu.get(index as u16));
        }
        feedback.heat.update(|heat| heat + 1);
        if feedback.heat.get() > cpu.runtime().hot {
            return cpu.exit(Exit::Hot);
        }
        N::next(cpu)
    }
}

/// Counts the start of a block, at the address in `x`.
pub struct Tally;

impl Step for Tally {
    #[inline(always)]
    fn run<N: Next>(cpu: Cpu) {
        cpu.counter().update(|count| count.saturating_add(1));
        N::next(cpu)
    }
}

/// Notes what is in slot `a` as the callee of the next instruction.
pub struct NoteCallee;

impl Step for NoteCallee {
    #[inline(always)]
    fn run<N: Next>(cpu: Cpu) {
        if let Some(closure) = A::read(&cpu).as_closure() {
            cpu.next_safe_point().feedback.note_callee(Callee::of(closure));
        }
        N::next(cpu)
    }
}
