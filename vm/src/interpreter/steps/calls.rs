//! Calls and returns.
//!
//! A frame is a return address and then slots: the arguments, the closure, and the operand stack.
//! The caller evaluates the arguments where the callee will find them, and the result replaces the
//! return address. A call keeps the distance between the two frames in `a`, for the return to read.

use std::marker::PhantomData;
use std::slice;

use super::{MANY, Place, gather, operand_count, require};
use crate::fault::Result;
use crate::interpreter::cpu::{Cpu, Enter, Exit, Instr, Next, Step};
use crate::memory::{PAIR_TAG, Value};
use crate::primitives::{Body, Primitive};

/// The callee's registers, unless the stack is full.
#[inline(always)]
unsafe fn push_frame(cpu: Cpu) -> Option<Cpu> {
    let fp = cpu.fp.add(cpu.instr().a.into());
    if fp > cpu.machine().core.stack.limit {
        std::hint::cold_path();
        return None;
    }
    fp.cast::<u64>().sub(1).write(cpu.ip.add(1) as u64);
    Some(Cpu { fp, ..cpu })
}

/// Jumps to the closure's entry if it takes exactly `c` arguments, or else to its header.
#[inline(always)]
unsafe fn enter(cpu: Cpu, closure: Value, entry: usize) {
    let (count, entry) = (cpu.instr().c, entry as *const Instr);
    cpu.set(count, closure);
    if (*entry.sub(1)).a != count {
        std::hint::cold_path();
        return Cpu { acc: Value::count(count.into()), ..cpu }.jump(entry.sub(1));
    }
    cpu.jump(entry)
}

#[inline(always)]
unsafe fn leave(cpu: Cpu, acc: Value) {
    let ip = cpu.fp.sub(1).replace(acc).bits() as *const Instr;
    Cpu { fp: cpu.fp.sub((*ip.sub(1)).a.into()), acc, ..cpu }.jump(ip)
}

/// Calls the code at the address in `x`.
pub struct CallDirect;

impl Step for CallDirect {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        let entry = cpu.instr().x as *const Instr;
        match push_frame(cpu) {
            Some(callee) => callee.jump(entry),
            None => cpu.fall_back(),
        }
    }
}

pub struct Call<F>(PhantomData<F>);

impl<F: Place> Step for Call<F> {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        let Some(closure) = F::read(cpu).as_closure() else { return cpu.fall_back() };
        let entry = closure.entry();
        match push_frame(cpu) {
            Some(callee) => enter(callee, closure.into(), entry),
            None => cpu.fall_back(),
        }
    }
}

/// The arguments have been moved to the start of the frame.
pub struct TailCall<F>(PhantomData<F>);

impl<F: Place> Step for TailCall<F> {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        let Some(closure) = F::read(cpu).as_closure() else { return cpu.fall_back() };
        enter(cpu, closure.into(), closure.entry())
    }
}

pub struct Return<V>(PhantomData<V>);

impl<V: Place> Step for Return<V> {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        leave(cpu, V::read(cpu))
    }
}

/// The header of a procedure that takes `b` arguments and a list of the others.
pub struct EnterVariadic;

impl Step for EnterVariadic {
    #[inline(always)]
    unsafe fn run<N: Next>(mut cpu: Cpu) {
        let (required, count) = (cpu.instr().b, cpu.acc.as_fixnum().unwrap_unchecked() as u16);
        let room =
            count.checked_sub(required).and_then(|extra| cpu.allocate(2 * usize::from(extra)));
        let Some(first) = room else { return cpu.divert::<Enter>() };
        let (closure, mut list) = (cpu.get(count), Value::NULL);
        for slot in (required..count).rev() {
            let pair = first.add(2 * usize::from(slot - required));
            pair.cast::<[Value; 2]>().write([cpu.get(slot), list]);
            list = Value::from_bits(pair as u64 + PAIR_TAG);
        }
        cpu.set(required, list);
        cpu.set(required + 1, closure);
        N::next(cpu)
    }
}

/// Runs a primitive. Gives the registers with its result in the accumulator, and whether the
/// handler may go on without help.
#[inline(always)]
unsafe fn run_primitive(cpu: Cpu, body: Body, first: *const Value, count: usize) -> (Cpu, bool) {
    let machine = cpu.machine();
    machine.context.heap.top.set(cpu.hp);
    let result: Result<Value> = body(&mut machine.context, slice::from_raw_parts(first, count));
    let cpu = Cpu { hp: machine.context.heap.top.get(), float: 0.0, ..cpu };
    match result {
        Ok(acc) => {
            (Cpu { acc, ..cpu }, require(!machine.context.heap.wants_collection()).is_some())
        }
        Err(fault) => {
            std::hint::cold_path();
            // Written without a drop: the place is empty whenever handlers run.
            (&raw mut machine.core.fault).write(Some(fault));
            (Cpu { acc: Value::ZERO, ..cpu }, false)
        }
    }
}

/// Applies the primitive whose body is at the address in `x`.
pub struct CallPrimitive<const COUNT: usize>;

impl<const COUNT: usize> Step for CallPrimitive<COUNT> {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        let first = if COUNT == 1 || COUNT == MANY {
            cpu.fp.add(cpu.instr().a.into())
        } else {
            let scratch = cpu.machine().core.stack.scratch();
            gather::<COUNT>(cpu, scratch);
            scratch
        };
        let body = std::mem::transmute::<*const (), Body>(cpu.instr().x as *const ());
        match run_primitive(cpu, body, first, operand_count::<COUNT>(cpu)) {
            (cpu, true) => cpu.give::<N>(cpu.acc),
            (cpu, false) => {
                std::hint::cold_path();
                cpu.exit(Exit::Primitive)
            }
        }
    }
}

/// The header of the primitive at the address in `x`, called as a procedure.
pub struct EnterPrimitive;

impl Step for EnterPrimitive {
    #[inline(always)]
    unsafe fn run<N: Next>(cpu: Cpu) {
        let primitive = &*(cpu.instr().x as *const Primitive);
        let count = cpu.acc.as_fixnum().unwrap_unchecked() as u32;
        if !primitive.signature.accepts(count) {
            return cpu.divert::<Enter>();
        }
        cpu.machine().core.argument_count = count as usize;
        match run_primitive(cpu, primitive.body, cpu.fp, count as usize) {
            (cpu, true) => leave(cpu, cpu.acc),
            (cpu, false) => cpu.exit(Exit::EnteredPrimitive),
        }
    }
}
