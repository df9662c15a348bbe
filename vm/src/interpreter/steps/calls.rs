//! Calls and returns.

use std::marker::PhantomData;

use super::{Enter, Location};
use crate::code::Entry;
use crate::interpreter::cpu::{Cpu, Next, Step};
use crate::runtime::Exit;

/// Calls the entry in `x`, in a frame that is `a` slots up.
pub struct CallDirect;

impl Step for CallDirect {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        match cpu.push_frame() {
            Some(()) => cpu.jump_to_x(),
            None => cpu.fall_back(),
        }
    }
}

/// Calls the procedure at `F` on `c` arguments, in a frame that is `a` slots up.
pub struct Call<F>(PhantomData<F>);

impl<F: Location> Step for Call<F> {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        let Some(closure) = F::read(&cpu).as_closure() else { return cpu.fall_back() };
        let entry = Entry::of(closure);
        match cpu.push_frame() {
            Some(()) => cpu.enter(closure, entry),
            None => cpu.fall_back(),
        }
    }
}

/// The `c` arguments have been moved to the start of the frame.
pub struct TailCall<F>(PhantomData<F>);

impl<F: Location> Step for TailCall<F> {
    #[inline(always)]
    fn run<N: Next>(cpu: Cpu) {
        match F::read(&cpu).as_closure() {
            Some(closure) => cpu.enter(closure, Entry::of(closure)),
            None => cpu.fall_back(),
        }
    }
}

pub struct Return<V>(PhantomData<V>);

impl<V: Location> Step for Return<V> {
    #[inline(always)]
    fn run<N: Next>(cpu: Cpu) {
        let value = V::read(&cpu);
        cpu.leave(value)
    }
}

/// The header of a procedure that takes `b` arguments and a list of the others.
pub struct EnterVariadic;

impl Step for EnterVariadic {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        match cpu.collect_rest() {
            Some(()) => N::next(cpu),
            None => cpu.divert::<Enter>(),
        }
    }
}

/// Applies the primitive whose body is at the address in `x`.
pub struct CallPrimitive<const COUNT: usize>;

impl<const COUNT: usize> Step for CallPrimitive<COUNT> {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        let Some(value) = cpu.apply_primitive::<COUNT>() else {
            std::hint::cold_path();
            return cpu.exit(Exit::Primitive);
        };
        cpu.give::<N>(value)
    }
}

/// The header of a primitive that is called as a procedure.
pub struct EnterPrimitive;

impl Step for EnterPrimitive {
    #[inline(always)]
    fn run<N: Next>(mut cpu: Cpu) {
        let primitive = cpu.entered_primitive();
        if !primitive.signature.accepts(cpu.argument_count().into()) {
            return cpu.divert::<Enter>();
        }
        match cpu.apply_to_arguments(primitive.body) {
            Some(value) => cpu.leave(value),
            None => cpu.exit(Exit::EnteredPrimitive),
        }
    }
}
