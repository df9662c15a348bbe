//! The lowered instruction, the registers, and the two ways to dispatch.
//!
//! A *step* is the meaning of one instruction, written once. A *handler* is a function that runs
//! one step, or two that have been fused, and then goes on. In a threaded build it goes on by
//! jumping to the next handler; in a portable build, by returning to a loop.

use std::any::TypeId;

use super::code::Site;
use crate::machine::Machine;
use crate::memory::Value;

/// The register budget: instruction, frame, accumulator, allocation pointer, machine, and one
/// float. All six are passed in registers, and stay there from one handler to the next.
pub type Handler = unsafe fn(*const Instr, *mut Value, Value, *mut Value, *mut Machine, f64);

/// One lowered instruction. As a rule `a`, `b` and `c` are the slots of the operands, `d` is the
/// slot of the result, and `x` is a constant or an address.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub struct Instr {
    pub handler: Handler,
    pub a: u16,
    pub b: u16,
    pub c: u16,
    pub d: u16,
    pub x: u64,
    /// What the slow paths and the collector need to know; null if neither can meet it.
    pub site: *const Site,
}

impl Instr {
    pub fn new(handler: Handler) -> Instr {
        Instr { handler, a: 0, b: 0, c: 0, d: 0, x: 0, site: std::ptr::null() }
    }

    /// A branch keeps the distance to its target, in bytes, in `c` and `d`.
    #[inline(always)]
    pub fn distance(&self) -> isize {
        (u32::from(self.c) | u32::from(self.d) << 16) as i32 as isize
    }

    pub fn set_distance(&mut self, bytes: i32) {
        (self.c, self.d) = (bytes as u16, (bytes >> 16) as u16);
    }
}

/// Why the handlers have returned to `Machine::run`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// The portable loop is to run the next instruction.
    Next,
    /// The instruction's fast path does not apply, and it has done nothing.
    Fallback,
    /// A primitive has returned the accumulator, and a collection is due or it has failed.
    Primitive,
    /// The callee needs more than a jump; the accumulator counts its arguments.
    Enter,
    /// As `Primitive`, for a primitive that was called as a procedure.
    EnteredPrimitive,
    /// The procedure is called for the first time.
    Lower,
    /// The last frame on the stack has returned the accumulator.
    Underflow,
    /// The meter's allowance is used up.
    Review,
    /// A tool has asked to see this event.
    Observe,
    /// Tagged floats are in much use, so the routine may be worth specialising.
    Heat,
    /// The raise hook has returned.
    Unhandled,
}

#[derive(Clone, Copy)]
pub struct Cpu {
    /// The instruction that is running.
    pub ip: *const Instr,
    /// Slot 0 of the frame; the return address is just below.
    pub fp: *mut Value,
    /// A copy of the latest result, so that the next step need not wait for memory.
    pub acc: Value,
    /// The nursery's next free word.
    pub hp: *mut Value,
    pub vm: *mut Machine,
    /// A copy of the latest raw float.
    pub float: f64,
}

/// The meaning of an instruction.
pub trait Step: 'static {
    /// Ends with `N::next`, a jump, or an exit. Until then it holds nothing that has a destructor
    /// or whose address is taken, or the compiler could not make the last call a jump.
    ///
    /// # Safety
    /// `cpu` is at an instruction that lowering made for this step from verified code.
    unsafe fn run<N: Next>(cpu: Cpu);
}

/// How a step goes on to the instruction after it.
pub trait Next: 'static {
    /// # Safety
    /// As for `Step::run`.
    unsafe fn next(cpu: Cpu);
}

/// Through that instruction's handler.
pub struct Dispatch;

impl Next for Dispatch {
    #[inline(always)]
    unsafe fn next(cpu: Cpu) {
        // SAFETY: verified code never runs off its end.
        unsafe { cpu.jump(cpu.ip.add(1)) }
    }
}

#[inline(never)]
pub unsafe fn handler<S: Step, N: Next>(
    ip: *const Instr,
    fp: *mut Value,
    acc: Value,
    hp: *mut Value,
    vm: *mut Machine,
    float: f64,
) {
    // SAFETY: lowering stores this handler only in instructions for `S`.
    unsafe { S::run::<N>(Cpu { ip, fp, acc, hp, vm, float }) }
}

/// As `handler`. Being cold, it keeps the jumps to it off the straight line of every other handler.
#[cold]
#[inline(never)]
unsafe fn handler_aside<S: Step>(
    ip: *const Instr,
    fp: *mut Value,
    acc: Value,
    hp: *mut Value,
    vm: *mut Machine,
    float: f64,
) {
    // SAFETY: `Cpu::divert` comes here only from an instruction that `S` can read.
    unsafe { S::run::<Dispatch>(Cpu { ip, fp, acc, hp, vm, float }) }
}

/// A step, as a value that lowering can choose and fusion can recognise.
#[derive(Clone, Copy)]
pub struct Code {
    pub handler: Handler,
    pub id: TypeId,
    #[cfg(feature = "count-steps")]
    pub name: &'static str,
}

impl Code {
    pub fn of<S: Step>() -> Code {
        Code {
            handler: handler::<S, Dispatch>,
            id: TypeId::of::<S>(),
            #[cfg(feature = "count-steps")]
            name: std::any::type_name::<S>(),
        }
    }
}

/// A step that only hands control to `Machine::run`, for the reason `Exit::$name`.
macro_rules! exits {
    ($($name:ident),*) => {$(
        pub struct $name;

        impl Step for $name {
            #[inline(always)]
            unsafe fn run<N: Next>(cpu: Cpu) {
                // SAFETY: as for the step.
                unsafe { cpu.exit(Exit::$name) }
            }
        }
    )*};
}

exits!(Fallback, Heat, Enter, Lower, Underflow, Unhandled);

// Every method requires that `self` is the state of a running machine.
impl Cpu {
    #[inline(always)]
    pub unsafe fn instr<'a>(self) -> &'a Instr {
        // SAFETY: `ip` is in loaded code.
        unsafe { &*self.ip }
    }

    #[inline(always)]
    pub unsafe fn machine<'a>(self) -> &'a mut Machine {
        // SAFETY: `Machine::run` lends the machine to the handlers.
        unsafe { &mut *self.vm }
    }

    #[inline(always)]
    pub unsafe fn get(self, slot: u16) -> Value {
        // SAFETY: the stack has room for the largest frame past its limit.
        unsafe { *self.fp.add(slot.into()) }
    }

    #[inline(always)]
    pub unsafe fn set(self, slot: u16, value: Value) {
        // SAFETY: the stack has room for the largest frame past its limit.
        unsafe { *self.fp.add(slot.into()) = value }
    }

    /// Stores the instruction's result, and goes on.
    #[inline(always)]
    pub unsafe fn give<N: Next>(self, acc: Value) {
        // SAFETY: as for the step that calls this.
        unsafe {
            self.set(self.instr().d, acc);
            N::next(Cpu { acc, ..self })
        }
    }

    #[inline(always)]
    pub unsafe fn branch<N: Next>(self, taken: bool) {
        // SAFETY: lowering set the distance to that of an instruction of the same procedure.
        unsafe {
            if !taken {
                return N::next(self);
            }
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

    /// Takes room in the nursery, unless it is full or a collection is wanted.
    #[inline(always)]
    pub unsafe fn allocate(&mut self, words: usize) -> Option<*mut Value> {
        let (object, top) = (self.hp, self.hp.wrapping_add(words));
        // SAFETY: as for the step that calls this.
        if top > unsafe { self.machine() }.context.heap.limit.get() {
            std::hint::cold_path();
            return None;
        }
        self.hp = top;
        Some(object)
    }

    /// Goes on at another instruction.
    #[inline(always)]
    pub unsafe fn jump(self, ip: *const Instr) {
        let cpu = Cpu { ip, ..self };
        // SAFETY: the caller passes an instruction that may run in this frame.
        unsafe { if cfg!(threaded) { cpu.call((*ip).handler) } else { cpu.exit(Exit::Next) } }
    }

    #[inline(always)]
    pub unsafe fn call(self, handler: Handler) {
        // SAFETY: the caller passes a handler that suits the instruction.
        unsafe { handler(self.ip, self.fp, self.acc, self.hp, self.vm, self.float) }
    }

    /// Runs the same instruction as another step, kept out of line.
    #[inline(always)]
    pub unsafe fn divert<S: Step>(self) {
        // SAFETY: the caller passes a step that reads the instruction as its own does.
        unsafe { self.call(handler_aside::<S>) }
    }

    #[inline(always)]
    pub unsafe fn fall_back(self) {
        // SAFETY: every instruction that can fail has a site.
        unsafe { self.divert::<Fallback>() }
    }

    #[inline(always)]
    pub unsafe fn exit(self, reason: Exit) {
        // SAFETY: as for the step that calls this.
        let machine = unsafe { self.machine() };
        machine.context.heap.top.set(self.hp);
        machine.core.cpu = self;
        machine.core.exit = reason;
    }
}

impl Machine {
    /// Runs handlers from the saved registers until one exits.
    ///
    /// # Safety
    /// The saved registers are at an instruction that may run in their frame.
    #[inline(always)]
    pub(super) unsafe fn dispatch(&mut self) -> Exit {
        loop {
            #[cfg(feature = "count-steps")]
            super::counts::count(self.core.cpu.ip);
            let (saved, hp) = (self.core.cpu, self.context.heap.top.get());
            let cpu = Cpu { hp, vm: self, ..saved };
            // SAFETY: the caller vouches for the first instruction, and each for the next.
            unsafe { cpu.call(cpu.instr().handler) };
            if cfg!(threaded) || self.core.exit != Exit::Next {
                return self.core.exit;
            }
        }
    }
}
