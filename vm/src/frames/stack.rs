//! The newest frames, which lie in one block that code runs on.

use std::ptr;

use microlisp_bytecode::MAX_STACK_DEPTH;

use super::frame::{self, FramePointer, SUSPENDED, WaitingFrame};
use super::saved::{Run, SavedFrames};
use crate::code::ReturnAddress;
use crate::code::op::Slot;
use crate::memory::{Block, Collector, Heap, Value, WORD};

/// Words of frames on the stack before it overflows.
const CAPACITY: usize = 256 << 10;
/// Under stress, nearly every call overflows.
const STRESSED_CAPACITY: usize = 48;
/// Past the limit: room for the largest frame and the arguments of its call.
const SLACK: usize = 2 * MAX_STACK_DEPTH as usize + LARGEST_REFILL;
/// Before the frames: room to gather the operands of a primitive.
const SCRATCH: usize = 4;
/// An underflow copies back about this many words at first, and twice as many each time after.
const SMALLEST_REFILL: usize = 8;
const LARGEST_REFILL: usize = 1024;

/// **Invariant.** Either a frame is running, or every frame is waiting and `top` is their top. Code
/// that is entered runs until `suspend`, `pop` or `underflow` is told of it, and meanwhile only those
/// and `has_room_at` are used. Debug builds check this.
pub struct Stack {
    block: Block,
    /// No frame starts past this.
    limit: *mut Value,
    top: *mut Value,
    below: SavedFrames,
    refill_words: usize,
    /// What the oldest frame on the stack returns to.
    underflow: ReturnAddress,
}

/// Where a frame starts, in words from the oldest. It is good until any frame changes.
#[derive(Clone, Copy)]
pub struct Height(usize);

impl Height {
    pub fn words(self) -> usize {
        self.0
    }
}

impl Stack {
    pub fn new(max_bytes: usize, stress: bool, underflow: ReturnAddress) -> Stack {
        let capacity = (max_bytes / WORD).min(if stress { STRESSED_CAPACITY } else { CAPACITY });
        let block = Block::new(SCRATCH + capacity + 2 * SLACK);
        let (top, limit) = (ptr::null_mut(), block.start().wrapping_add(SCRATCH + capacity + 1));
        let (below, refill_words) = (SavedFrames::NONE, SMALLEST_REFILL);
        let mut stack = Stack { block, limit, top, below, refill_words, underflow };
        stack.underflow();
        stack
    }

    /// Room for three operands, which no frame uses.
    #[inline(always)]
    pub fn scratch(&self) -> *mut Value {
        self.block.start()
    }

    /// The lowest word, which is the top of an empty stack.
    #[inline(always)]
    fn base(&self) -> *mut Value {
        self.block.start().wrapping_add(SCRATCH)
    }

    #[inline(always)]
    fn top(&self) -> *mut Value {
        debug_assert!(!self.top.is_null(), "a frame is running");
        self.top
    }

    /// Notes that code is entered.
    #[inline(always)]
    pub fn lend(&mut self) {
        if cfg!(debug_assertions) {
            self.top = ptr::null_mut();
        }
    }

    #[inline(always)]
    pub fn has_room_at(&self, frame: *mut Value) -> bool {
        frame <= self.limit
    }

    /// No frame starts past this.
    #[inline(always)]
    pub fn limit(&self) -> *mut Value {
        self.limit
    }

    /// The most frames that it can hold.
    pub fn capacity(&self) -> usize {
        (self.limit as usize - self.base() as usize) / WORD
    }

    /// Whether the frames must be spilled before another is pushed.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.top() >= self.limit
    }

    /// The bytes of the frames on the stack.
    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.top() as usize - self.base() as usize
    }

    /// The frames that are in the heap.
    #[inline(always)]
    pub fn saved(&self) -> SavedFrames {
        self.below
    }

    /// Makes the running frame wait in mid-operation, as if that were a call.
    #[inline(always)]
    pub fn suspend(&mut self, frame: FramePointer, resumes_at: ReturnAddress) {
        self.top = frame.address(resumes_at.safe_point().size);
        // SAFETY: the stack has room for the largest frame and the word after it.
        unsafe { self.top.cast::<u64>().write(resumes_at.bits() | SUSPENDED) }
    }

    /// Lets the frame that was suspended at a call be returned to, like any caller.
    pub fn await_return(&mut self) {
        // SAFETY: the top holds a return address.
        unsafe { *self.top().cast::<u64>() &= !SUSPENDED }
    }

    /// Drops the running frame. Its slots stay as they are until another is pushed.
    #[inline(always)]
    pub fn pop(&mut self, frame: FramePointer) {
        self.top = frame.caller();
    }

    /// The last frame on the stack has returned, and has put its value over the lowest word.
    #[inline(always)]
    pub fn underflow(&mut self) {
        self.top = self.base();
        // SAFETY: the word is in the block.
        unsafe { self.top.cast::<u64>().write(self.underflow.bits()) }
    }

    /// The frame that was suspended last, to run again. Panics unless one is on the stack.
    #[inline(always)]
    pub fn resume<'a>(&mut self) -> WaitingFrame<'a> {
        assert!(self.top() > self.base());
        // SAFETY: it is the top of a frame.
        unsafe { WaitingFrame::at(self.top) }
    }

    /// Gives a value to the newest frame, to run again. `None` if there are no frames at all.
    #[inline(always)]
    pub fn deliver<'a>(&mut self, value: Value) -> Option<WaitingFrame<'a>> {
        if self.top() == self.base() {
            self.refill()?;
        }
        // SAFETY: it is the top of a frame, whose call has its result in that word.
        unsafe {
            let frame = WaitingFrame::at(self.top);
            self.top.write(value);
            Some(frame)
        }
    }

    /// A new frame, to run, with its arguments and then its closure.
    #[inline(always)]
    pub fn push(&mut self, arguments: &[Value], closure: Value) -> FramePointer {
        assert!(!self.is_full() && arguments.len() <= MAX_STACK_DEPTH as usize);
        // SAFETY: the frame starts within the limit, and there is room past that.
        unsafe {
            let first = self.top.add(1);
            for (slot, &value) in arguments.iter().chain([&closure]).enumerate() {
                first.add(slot).write(value);
            }
            FramePointer::at(first)
        }
    }

    /// Adds a waiting frame that has no slots.
    pub fn push_empty(&mut self, resumes_at: ReturnAddress) {
        self.top = self.top().wrapping_add(1);
        assert!(resumes_at.safe_point().size == 0 && self.top < self.block.end());
        // SAFETY: the word is in the block.
        unsafe { self.top.cast::<u64>().write(resumes_at.bits()) }
    }

    /// Moves the frames to the heap, which leaves the stack empty.
    #[inline]
    pub fn spill(&mut self, heap: &Heap) {
        let words = self.bytes() / WORD;
        (self.top, self.refill_words) = (self.base(), SMALLEST_REFILL);
        if words > 0 {
            // SAFETY: the frames are copied whole.
            unsafe {
                let (frames, lowest) = self.below.extend(heap, words);
                ptr::copy_nonoverlapping(self.base().add(1), lowest.add(1), words);
                self.below = frames;
            }
        }
    }

    /// Replaces all the frames.
    #[inline]
    pub fn reinstate(&mut self, frames: SavedFrames) {
        (self.top, self.below, self.refill_words) = (self.base(), frames, SMALLEST_REFILL);
    }

    /// Copies the newest saved frames, if there are any, to the empty stack. A suspended frame is
    /// never left as the newest of those in the heap.
    #[inline]
    pub fn refill(&mut self) -> Option<()> {
        debug_assert!(self.top == self.base());
        let Run { lowest, top, below } = self.below.newest_run()?;
        let wanted = self.refill_words;
        self.refill_words = LARGEST_REFILL.min(2 * wanted);
        // SAFETY: the walk goes from top to top within the segment. It stops within one frame of
        // `wanted` words, or two if one was suspended, and the stack has room for that.
        unsafe {
            let mut cut = WaitingFrame::at(top).slots.caller();
            while cut > lowest && (top < cut.wrapping_add(wanted) || (*cut).bits() & SUSPENDED != 0)
            {
                cut = WaitingFrame::at(cut).slots.caller();
            }
            let words = top.offset_from_unsigned(cut);
            ptr::copy_nonoverlapping(cut.add(1), self.base().add(1), words);
            self.top = self.base().add(words);
            self.below = match cut.offset_from_unsigned(lowest) {
                0 => below,
                top => SavedFrames { top, ..self.below },
            };
        }
        Some(())
    }

    /// Every frame, newest first.
    pub fn frames(&self) -> impl Iterator<Item = (WaitingFrame<'_>, Height)> {
        let mut height = self.below.words() + self.bytes() / WORD;
        let run = Run { lowest: self.base(), top: self.top(), below: self.below };
        // SAFETY: the invariant, and nothing runs while the stack is borrowed.
        unsafe { run.frames() }.map(move |frame| {
            height -= frame.safe_point.size + 1;
            (frame, Height(height))
        })
    }

    /// Drops a frame and all newer ones.
    pub fn truncate(&mut self, Height(height): Height) {
        match height.checked_sub(self.below.words()) {
            Some(on_stack) => self.top = self.base().wrapping_add(on_stack),
            // SAFETY: a frame ends where another starts.
            None => self.reinstate(unsafe { self.below.oldest(height) }),
        }
    }

    /// Changes a live slot of a waiting frame. Continuations share the saved frames, so those from
    /// this one up are replaced by copies.
    pub fn assign(&mut self, heap: &Heap, Height(height): Height, slot: Slot, value: Value) {
        if let Some(on_stack) = height.checked_sub(self.below.words()) {
            // SAFETY: a frame starts there, and the stack needs no write barrier.
            return unsafe { FramePointer::at(self.base().add(on_stack + 1)) }.set(slot, value);
        }
        self.spill(heap);
        // SAFETY: a frame starts there. It is the oldest in the copy, which is new, so that it needs
        // no write barrier.
        unsafe {
            let (words, older) = (self.below.words() - height, self.below.oldest(height));
            self.below = self.below.copy_newest(heap, words, older);
            if let Some(copy) = self.below.newest_run() {
                FramePointer::at(copy.lowest.add(1)).set(slot, value);
            }
        }
        self.refill();
    }

    pub fn trace(&mut self, collector: &mut Collector<'_>) {
        self.below.trace(collector);
        // SAFETY: the invariant.
        unsafe { frame::trace(collector, self.base(), self.top()) }
    }
}
