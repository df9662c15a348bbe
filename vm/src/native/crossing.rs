//! The crossing between Rust and native code: the one structure that both read and write.
#![allow(unsafe_code)]

use std::ptr::{null, null_mut};

use super::catalogue::Link;
use super::exits::Exits;
use super::ir::Class;
use super::x64::stubs;
use crate::frames::FramePointer;
use crate::memory::Value;
use crate::runtime::Runtime;

/// What is read most often comes first, within reach of a short displacement.
#[repr(C)]
pub struct Crossing {
    // These are copied from the runtime at each entry. None changes while native code goes on.
    pub allocation_limit: *mut Value,
    pub stack_limit: *mut Value,
    pub window_start: u64,
    pub window_bytes: u64,
    pub nursery_start: u64,
    pub nursery_bytes: u64,
    pub allowance: *mut i64,
    pub registers: *mut Value,
    pub runtime: *mut Runtime,

    // These are registers, while Rust runs.
    pub heap: *mut Value,
    pub frame: FramePointer,
    pub returns: *const usize,
    /// The host's stack pointer, while native code runs.
    pub host_stack: usize,
    pub result: Value,
    pub closure: Value,

    /// How native code has left, and the number of arguments or the link if that was by a call.
    pub way: Way,
    pub count: u16,
    pub link: *const Link,
    /// How many record types had a parent when code was last checked against them.
    pub subtypes: usize,
    pub is_metered: bool,
    /// Counts down to an exit that is forced.
    pub chaos: i64,
    /// The allocator's registers, at an exit.
    pub words: [u64; 16],
    pub floats: [u64; 16],

    // Only Rust reads these.
    /// The address in `enter`, at the bottom of the return addresses.
    pub oldest_return: *const usize,
    pub exits: Exits,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
pub enum Way {
    /// The frame that was entered has returned the result.
    Returned,
    SideExit,
    /// A known procedure that has no code is called, with its arguments in registers.
    Unlinked,
    /// Something is called that only the machine can deal with. The call is in the frame.
    Call,
    /// A primitive was called in that way, and has failed or made a collection due.
    EnteredPrimitive,
    /// A continuation has been called, and its newest frame is the running one.
    Delivered,
}

impl Crossing {
    pub fn new() -> Crossing {
        Crossing {
            allocation_limit: null_mut(),
            stack_limit: null_mut(),
            window_start: 0,
            window_bytes: 0,
            nursery_start: 0,
            nursery_bytes: 0,
            allowance: null_mut(),
            registers: null_mut(),
            runtime: null_mut(),
            heap: null_mut(),
            frame: FramePointer::NONE,
            returns: null(),
            host_stack: 0,
            result: Value::ZERO,
            closure: Value::ZERO,
            way: Way::Returned,
            count: 0,
            link: null(),
            subtypes: 0,
            is_metered: false,
            chaos: 0,
            words: [0; 16],
            floats: [0; 16],
            oldest_return: null(),
            exits: Exits::default(),
        }
    }

    /// Runs code in the runtime's running frame, until it leaves.
    ///
    /// # Safety
    /// The address is an entry for that frame as it is, and `returns` is the top of an empty stack that
    /// has room for a return address for each word of the runtime's.
    #[inline(always)]
    pub unsafe fn run(&mut self, runtime: &mut Runtime, address: usize, returns: *const usize) -> Way {
        let heap = &runtime.context.heap;
        (self.heap, self.allocation_limit) = (heap.allocation_pointer(), heap.allocation_limit());
        (self.window_start, self.window_bytes) = heap.barrier_window();
        (self.nursery_start, self.nursery_bytes) = heap.nursery_range();
        (self.frame, self.stack_limit) = (runtime.running.slots, runtime.stack.limit());
        (self.runtime, self.returns, self.oldest_return) = (runtime, returns, returns.wrapping_sub(1));
        // SAFETY: the runtime is reached only through this pointer until the code has left.
        unsafe {
            self.allowance = (&raw mut (*self.runtime).context.meter.allowance).cast();
            self.registers = (&raw mut (*self.runtime).context.registers).cast();
            let way = stubs::enter(self, address);
            self.runtime();
            way
        }
    }

    /// The runtime, told of all that native code has allocated.
    ///
    /// # Safety
    /// Native code is waiting for Rust, and has saved `heap`. Nothing else refers to the runtime.
    #[inline(always)]
    pub unsafe fn runtime<'a>(&self) -> &'a mut Runtime {
        // SAFETY: native code fills what it allocates before it calls or leaves.
        unsafe {
            (*self.runtime).context.heap.set_allocation_pointer(self.heap);
            &mut *self.runtime
        }
    }

    /// As `runtime`, for a service that allocates nothing, or that tells the heap itself.
    ///
    /// # Safety
    /// Native code is waiting for Rust. Nothing else refers to the runtime.
    #[inline(always)]
    pub unsafe fn runtime_as_it_is<'a>(&self) -> &'a mut Runtime {
        // SAFETY: the caller vouches for it.
        unsafe { &mut *self.runtime }
    }

    pub fn register(&self, class: Class, index: u8) -> u64 {
        (if class == Class::Word { &self.words } else { &self.floats })[usize::from(index)]
    }
}
