//! Steps that only move values or control within a procedure.

use std::marker::PhantomData;

use super::{A, B, Function, Mutator, Place, operations, require, write};
use crate::interpreter::cpu::{Cpu, Exit, Instr, Next, Step};
use crate::memory::{CLOSURE_TAG, Value};

operations! { Function:
    Copy |_, value, _| Some(value);
    /// Captured value `b` of the running closure.
    Captured |cpu, closure, _| Some(*closure.untagged(CLOSURE_TAG).add(2 + usize::from(cpu.instr().b)));
    /// The value of a global, unless it has none.
    Defined |_, value, _| require(value != Value::UNDEFINED).map(|()| value);
    /// The value of a `letrec` variable, unless it has none.
    Assigned |_, value, _| require(value != Value::UNASSIGNED).map(|()| value);
    GetRegister |cpu, index, _| machine_register(*cpu, index).copied();
}

operations! { Mutator:
    /// Assigns the global at the address in `x`.
    SetGlobal |cpu, _, value| {
        let global = cpu.instr().x as *mut Value;
        require(*global != Value::UNDEFINED)?;
        write::<V>(cpu, global, value)
    };
    /// The registers are roots, so this needs no barrier.
    SetRegister |cpu, index, value| machine_register(cpu, index).map(|register| *register = value);
}

#[inline(always)]
unsafe fn machine_register<'a>(cpu: Cpu, index: Value) -> Option<&'a mut Value> {
    cpu.machine().context.registers.get_mut(usize::try_from(index.as_fixnum()?).ok()?)
}

/// Two to four copies in a row: first those in `x`, from its low end, then `b` to `c`, then `a`
/// to `d`. Each in `x` is a source slot and then a destination.
pub struct Moves<const COUNT: usize>;

impl<const COUNT: usize> Step for Moves<COUNT> {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        let instr = cpu.instr();
        for shift in [0, 32].into_iter().take(COUNT - 2) {
            cpu.set((instr.x >> (shift + 16)) as u16, cpu.get((instr.x >> shift) as u16));
        }
        cpu.set(instr.c, B::read(cpu));
        cpu.give::<N>(A::read(cpu))
    }
}

/// Goes on at the address in `x`: within the procedure, or at the entry of another.
pub struct Jump;

impl Step for Jump {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        cpu.jump(cpu.instr().x as *const Instr)
    }
}

/// The targets for a dense range of immediate values.
pub struct JumpTable {
    pub first: u64,
    /// Rotating by this turns a distance from `first` into an index, and makes it huge if the
    /// value is of another type.
    pub shift: u32,
    pub targets: *const [*const Instr],
    pub otherwise: *const Instr,
}

/// Goes on where the table at the address in `x` says.
pub struct Switch<K>(PhantomData<K>);

impl<K: Place> Step for Switch<K> {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        let table = &*(cpu.instr().x as *const JumpTable);
        let index = K::read(cpu).bits().wrapping_sub(table.first).rotate_right(table.shift);
        let target = usize::try_from(index).ok().and_then(|index| (&*table.targets).get(index));
        cpu.jump(*target.unwrap_or(&table.otherwise))
    }
}

/// Counts a step on the meter.
pub struct Tick;

impl Step for Tick {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        let allowance = cpu.machine().context.meter.allowance.get_mut();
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
    unsafe fn run<N: Next>(cpu: Cpu) {
        (*cpu.instr().site).passes.update(|passes| passes + 1);
        if cpu.machine().core.watched.load(std::sync::atomic::Ordering::Relaxed) & cpu.instr().a
            != 0
        {
            return cpu.exit(Exit::Observe);
        }
        N::next(cpu)
    }
}
