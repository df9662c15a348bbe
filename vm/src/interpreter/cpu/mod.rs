//! The registers, and the two ways to dispatch.
//!
//! A *step* is the meaning of one instruction, written once. A *handler* is a function that runs
//! one step, or several that have been fused, and then goes on. In a threaded build it goes on by
//! jumping to the next handler; in a portable build, by returning to a loop.
#![allow(unsafe_code)]

mod calls;
mod locations;
mod objects;

use std::any::TypeId;
use std::cell::Cell;
use std::marker::PhantomData;

pub use locations::*;

use super::instr::Instr;
use crate::code::op::Slot;
use crate::code::{Address, Profile, ReturnAddress, SafePoint};
use crate::frames::FramePointer;
use crate::memory::{Heap, Value};
use crate::runtime::{Exit, RunningFrame, Runtime};

/// The register budget: instruction, frame, accumulator, allocation pointer, runtime, and one
/// float. All six are passed in registers, and stay there from one handler to the next.
pub type Handler = unsafe fn(*const Instr, FramePointer, Value, *mut Value, *mut Runtime, f64);

/// The registers of a running machine.
///
/// **Invariant.** There is one `Cpu`, which has the runtime to itself. It is at an instruction that
/// `select` and `link` made for the step that holds it, from verified code. So each field of that
/// instruction is what the step's documentation says: a slot of this frame, a constant, or an
/// address of the stated kind. A step uses a field only as that.
pub struct Cpu {
    ip: *const Instr,
    frame: FramePointer,
    acc: Value,
    /// The nursery's next free word.
    hp: *mut Value,
    runtime: *mut Runtime,
    float: f64,
}

/// The meaning of an instruction.
pub trait Step: 'static {
    /// Ends by giving up the `Cpu`. Until then it holds nothing that has a destructor or whose
    /// address is taken, or the compiler could not make the last call a jump.
    fn run<N: Next>(cpu: Cpu);
}

/// How a step goes on to the instruction after it.
pub trait Next: 'static {
    fn next(cpu: Cpu);
}

/// Through that instruction's handler.
pub struct Dispatch;

impl Next for Dispatch {
    #[inline(always)]
    fn next(cpu: Cpu) {
        let next = cpu.ip.wrapping_add(1);
        // SAFETY: verified code never runs off its end.
        unsafe { cpu.jump(next) }
    }
}

/// Straight into the step `S`, which fusion has found to be that instruction's.
#[cfg_attr(not(threaded), allow(dead_code))]
pub struct Then<S, N>(PhantomData<(S, N)>);

impl<S: Step, N: Next> Next for Then<S, N> {
    #[inline(always)]
    fn next(cpu: Cpu) {
        // SAFETY: verified code never runs off its end.
        S::run::<N>(Cpu { ip: unsafe { cpu.ip.add(1) }, ..cpu })
    }
}

/// # Safety
/// The registers are as the invariant of `Cpu` says, for the step `S`.
#[inline(never)]
pub unsafe fn handler<S: Step, N: Next>(
    ip: *const Instr,
    frame: FramePointer,
    acc: Value,
    hp: *mut Value,
    runtime: *mut Runtime,
    float: f64,
) {
    S::run::<N>(Cpu { ip, frame, acc, hp, runtime, float })
}

/// As `handler`. Being cold, it keeps the jumps to it off the straight line of every other handler.
#[cold]
#[inline(never)]
unsafe fn handler_aside<S: Step>(
    ip: *const Instr,
    frame: FramePointer,
    acc: Value,
    hp: *mut Value,
    runtime: *mut Runtime,
    float: f64,
) {
    S::run::<Dispatch>(Cpu { ip, frame, acc, hp, runtime, float })
}

/// A step, as a value that selection can choose and fusion can recognise.
#[derive(Clone, Copy)]
pub struct StepId {
    pub handler: Handler,
    pub id: TypeId,
    #[cfg(feature = "count-steps")]
    pub name: &'static str,
}

impl StepId {
    pub fn of<S: Step>() -> StepId {
        StepId {
            handler: handler::<S, Dispatch>,
            id: TypeId::of::<S>(),
            #[cfg(feature = "count-steps")]
            name: std::any::type_name::<S>(),
        }
    }
}

/// Runs handlers from `Runtime::running` until one exits.
#[inline(always)]
pub fn run(runtime: &mut Runtime) -> Exit {
    runtime.stack.lend();
    loop {
        let RunningFrame { at, slots: frame, acc, float } = runtime.running;
        let (ip, hp) = (at.pointer::<Instr>(), runtime.context.heap.allocation_pointer());
        #[cfg(feature = "count-steps")]
        super::counts::count(ip);
        // SAFETY: the machine leaves the running frame at an instruction that may run in it, and
        // each instruction vouches for the next.
        unsafe { Cpu { ip, frame, acc, hp, runtime, float }.call((*ip).handler) };
        if cfg!(threaded) || runtime.exit != Exit::Next {
            return runtime.exit;
        }
    }
}

impl Cpu {
    #[inline(always)]
    pub fn instr<'a>(&self) -> &'a Instr {
        // SAFETY: `ip` is in loaded code, which does not change while handlers run.
        unsafe { &*self.ip }
    }

    /// For a step that can exit in mid-frame, and so has one.
    #[inline(always)]
    pub fn safe_point<'a>(&self) -> &'a SafePoint {
        // SAFETY: the invariant.
        unsafe { ReturnAddress::new(Address::new(self.ip.add(1))).safe_point() }
    }

    /// That of the next instruction, for a step that is put before one which has it.
    #[inline(always)]
    pub fn next_safe_point<'a>(&self) -> &'a SafePoint {
        // SAFETY: the invariant.
        unsafe { ReturnAddress::new(Address::new(self.ip.add(2))).safe_point() }
    }

    /// The profile at the address in `x`.
    #[inline(always)]
    pub fn profile<'a>(&self) -> &'a Profile {
        // SAFETY: the invariant.
        unsafe { &*(self.instr().x as *const Profile) }
    }

    /// The counter at the address in `x`.
    #[inline(always)]
    pub fn counter(&self) -> &Cell<u32> {
        // SAFETY: the invariant.
        unsafe { &*(self.instr().x as *const Cell<u32>) }
    }

    /// A step allocates through the `Cpu`, which has the heap's allocation pointer.
    #[inline(always)]
    pub fn runtime(&mut self) -> &mut Runtime {
        // SAFETY: the invariant.
        unsafe { &mut *self.runtime }
    }

    #[inline(always)]
    pub fn heap(&mut self) -> &mut Heap {
        &mut self.runtime().context.heap
    }

    #[inline(always)]
    pub fn get(&self, slot: Slot) -> Value {
        self.frame.get(slot)
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, value: Value) {
        self.frame.set(slot, value)
    }

    #[inline(always)]
    pub fn get_raw(&self, slot: Slot) -> f64 {
        self.frame.get_raw(slot)
    }

    #[inline(always)]
    pub fn float(&self) -> f64 {
        self.float
    }

    #[inline(always)]
    pub fn set_float(&mut self, float: f64) {
        self.float = float;
    }

    /// Stores the result in slot `d`, and goes on.
    #[inline(always)]
    pub fn give<N: Next>(self, acc: Value) {
        self.frame.set(self.instr().d, acc);
        N::next(Cpu { acc, ..self })
    }

    /// As `give`, for a float that stays raw.
    #[inline(always)]
    pub fn give_raw<N: Next>(self, float: f64) {
        self.frame.set_raw(self.instr().d, float);
        N::next(Cpu { float, ..self })
    }

    /// If `taken`, goes on at the distance in `c` and `d`.
    #[inline(always)]
    pub fn branch<N: Next>(self, taken: bool) {
        if !taken {
            return N::next(self);
        }
        // SAFETY: linking set the distance to that of an instruction of the same procedure.
        unsafe {
            let target = self.ip.byte_offset(self.instr().distance());
            if cfg!(threaded) {
                // The two ways must stay apart: a conditional move would stall the next fetch, and
                // one jump for both would be predicted badly.
                let handler = (*target).handler;
                #[cfg(threaded)]
                std::arch::asm!("/* {} */", in(reg) handler as usize, options(nomem, nostack, preserves_flags));
                return Cpu { ip: target, ..self }.call(handler);
            }
            self.jump(target)
        }
    }

    /// Goes on at the address in `x`.
    #[inline(always)]
    pub fn jump_to_x(self) {
        let target = self.instr().x as *const Instr;
        // SAFETY: the invariant.
        unsafe { self.jump(target) }
    }

    /// Goes on where the table at the address in `x` says.
    #[inline(always)]
    pub fn switch(self, key: Value) {
        // SAFETY: the invariant; and linking filled the table with this procedure's instructions.
        unsafe {
            let table = &*(self.instr().x as *const JumpTable);
            let index = key.bits().wrapping_sub(table.first).rotate_right(table.shift);
            let target = usize::try_from(index).ok().and_then(|index| (&*table.targets).get(index));
            self.jump(*target.unwrap_or(&table.otherwise))
        }
    }

    /// Runs the same instruction as another step, kept out of line, which reads its fields alike.
    #[inline(always)]
    pub fn divert<S: Step>(self) {
        // SAFETY: the invariant holds for that step too.
        unsafe { self.call(handler_aside::<S>) }
    }

    #[inline(always)]
    pub fn exit(self, reason: Exit) {
        let Cpu { ip, frame: slots, acc, hp, runtime, float } = self;
        // SAFETY: the invariant; and steps fill what they allocate before they give up the `Cpu`.
        unsafe {
            (*runtime).context.heap.set_allocation_pointer(hp);
            (*runtime).running = RunningFrame { at: Address::new(ip), slots, acc, float };
            (*runtime).exit = reason;
        }
    }

    /// # Safety
    /// The instruction may run in this frame.
    #[inline(always)]
    unsafe fn jump(self, ip: *const Instr) {
        let cpu = Cpu { ip, ..self };
        // SAFETY: an instruction has the handler for its own step.
        if cfg!(threaded) { unsafe { cpu.call((*ip).handler) } } else { cpu.exit(Exit::Next) }
    }

    /// # Safety
    /// The handler suits the instruction.
    #[inline(always)]
    unsafe fn call(self, handler: Handler) {
        // SAFETY: so the invariant holds for it.
        unsafe { handler(self.ip, self.frame, self.acc, self.hp, self.runtime, self.float) }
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
