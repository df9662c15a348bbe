//! One frame.

use crate::code::op::Slot;
use crate::code::{Address, ReturnAddress, SafePoint};
use crate::memory::{Collector, Value};

/// Set in the return address of a frame that was suspended in mid-operation, not by a call. Nothing
/// returns to such an address.
pub(super) const SUSPENDED: u64 = 1;

/// Slot 0 of a frame. Its return address is the word below.
///
/// **Invariant.** It is used only while the frame stays in place, on slots that the frame's lowered
/// code names, and a slot is read as what that code last wrote: a value, or a raw float. Lowering
/// answers for that, and `lower::validate` checks it. The stack has room for the largest frame.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct FramePointer(*mut Value);

impl FramePointer {
    /// Before anything has run. It has no slots.
    pub const NONE: FramePointer = FramePointer(std::ptr::null_mut());

    /// # Safety
    /// A frame starts there.
    #[inline(always)]
    pub unsafe fn at(first: *mut Value) -> FramePointer {
        FramePointer(first)
    }

    #[inline(always)]
    pub fn address(self, slot: usize) -> *mut Value {
        self.0.wrapping_add(slot)
    }

    #[inline(always)]
    pub fn get(self, slot: Slot) -> Value {
        // SAFETY: the invariant.
        unsafe { *self.0.add(slot.into()) }
    }

    #[inline(always)]
    pub fn set(self, slot: Slot, value: Value) {
        // SAFETY: the invariant.
        unsafe { *self.0.add(slot.into()) = value }
    }

    #[inline(always)]
    pub fn get_raw(self, slot: Slot) -> f64 {
        // SAFETY: the invariant.
        unsafe { *self.0.add(slot.into()).cast() }
    }

    #[inline(always)]
    pub fn set_raw(self, slot: Slot, float: f64) {
        // SAFETY: the invariant.
        unsafe { *self.0.add(slot.into()).cast() = float }
    }

    /// The top of the frames below this one.
    #[inline(always)]
    pub(super) fn caller(self) -> *mut Value {
        self.0.wrapping_sub(1)
    }
}

/// A frame that is waiting.
#[derive(Clone, Copy)]
pub struct WaitingFrame<'a> {
    pub slots: FramePointer,
    pub resumes_at: ReturnAddress,
    pub safe_point: &'a SafePoint,
}

impl<'a> WaitingFrame<'a> {
    /// # Safety
    /// `top` is the top of at least one frame.
    #[inline(always)]
    pub(super) unsafe fn at(top: *mut Value) -> WaitingFrame<'a> {
        // SAFETY: a top holds a return address.
        unsafe {
            let address = Address::new(((*top).bits() & !SUSPENDED) as *const u8);
            let resumes_at = ReturnAddress::new(address);
            let safe_point = resumes_at.safe_point();
            WaitingFrame { slots: FramePointer(top.sub(safe_point.size)), resumes_at, safe_point }
        }
    }

    pub fn returns_to(self, address: ReturnAddress) -> bool {
        // SAFETY: the word before a frame is its return address.
        unsafe { (*self.slots.caller()).bits() == address.bits() }
    }
}

/// Visits the live slots of the frames between two tops, and keeps their code.
///
/// # Safety
/// `lowest` and `top` bound a run of frames.
pub(super) unsafe fn trace(collector: &mut Collector<'_>, lowest: *mut Value, mut top: *mut Value) {
    while top > lowest {
        // SAFETY: the walk goes from top to top, and lowering has found which slots hold values.
        unsafe {
            let frame = WaitingFrame::at(top);
            for slot in frame.safe_point.op.live_slots() {
                collector.visit(&mut *frame.slots.0.add(slot));
            }
            if collector.is_major()
                && let Some(routine) = frame.safe_point.routine()
            {
                routine.unit().trace(collector);
            }
            top = frame.slots.caller();
        }
    }
}
