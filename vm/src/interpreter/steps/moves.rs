//! Steps that only move values or control within a procedure.

use std::marker::PhantomData;
use std::sync::atomic::Ordering;

use super::{A, B, Function, Location, Mutator, operations, require};
use crate::interpreter::cpu::{Cpu, Next, Step};
use crate::memory::Value;
use crate::runtime::Exit;

operations! { Function:
    Identity |_, value, _| Some(value);
    /// Captured value `b` of the running closure.
    Captured |cpu, _, _| Some(cpu.captured());
    /// The value of a global, unless it has none.
    Defined |_, value, _| require(value != Value::UNDEFINED).map(|()| value);
    /// The value of a `letrec` variable, unless it has none.
    Assigned |_, value, _| require(value != Value::UNASSIGNED).map(|()| value);
    GetRegister |cpu, index, _| cpu.runtime().context.registers.get(index.as_index()).copied();
}

operations! { Mutator:
    /// Assigns the global at the address in `x`.
    SetGlobal |cpu, _, value| {
        require(cpu.pooled().get() != Value::UNDEFINED)?;
        cpu.store::<V>(cpu.pooled(), value)
    };
    /// The registers are roots, so this needs no barrier.
    SetRegister |cpu, index, value| {
        cpu.runtime().context.registers.get_mut(index.as_index()).map(|register| *register = value)
    };
}

/// Two to four copies in a row: first those in `x`, from its low end, then `b` to `c`, then `a`
/// to `d`. Each in `x` is a source slot and then a destination.
pub struct Moves<const COUNT: usize>;

impl<const COUNT: usize> Step for Moves<COUNT> {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        let instr = cpu.instr();
        for shift in [0, 32].into_iter().take(COUNT - 2) {
            cpu.set((instr.x >> (shift + 16)) as u16, cpu.get((instr.x >> shift) as u16));
        }
        cpu.set(instr.c, B::read(&cpu));
        let last = A::read(&cpu);
        cpu.give::<N>(last)
    }
}

/// Goes on at the address in `x`: within the procedure, or at the entry of another.
pub struct Jump;

impl Step for Jump {
    #[inline(always)]
    fn run<N: Next>(cpu: Cpu) {
        cpu.jump_to_x()
    }
}

/// Goes on where the table at the address in `x` says.
pub struct Switch<K>(PhantomData<K>);

impl<K: Location> Step for Switch<K> {
    #[inline(always)]
    fn run<N: Next>(cpu: Cpu) {
        let key = K::read(&cpu);
        cpu.switch(key)
    }
}

/// Counts on the meter.
pub struct Tick;

impl Step for Tick {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        let allowance = cpu.runtime().context.meter.allowance.get_mut();
        *allowance -= 1;
        if *allowance < 0 {
            std::hint::cold_path();
            return cpu.exit(Exit::Review);
        }
        N::next(cpu)
    }
}

/// Stops if a tool is watching for the event whose bit is in `a`.
pub struct Observe;

impl Step for Observe {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        cpu.safe_point().passes.update(|passes| passes + 1);
        if cpu.runtime().watched.load(Ordering::Relaxed) & cpu.instr().a != 0 {
            return cpu.exit(Exit::Observe);
        }
        N::next(cpu)
    }
}
