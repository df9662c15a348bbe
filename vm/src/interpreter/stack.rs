//! The stack, and the segments that continue it in the heap.
//!
//! `call/cc` and overflow share one mechanism: the frames move to an immutable segment, and a few
//! at a time are copied back as they are returned to. So capture takes constant time, amortised,
//! and a deep recursion is not scanned again at each minor collection.
//!
//! A run of frames is named by its *top*: the word that holds the address at which its newest
//! frame goes on. The instruction before that address has a site, which gives the frame's size and
//! its live slots, and so the next top. The lowest word is always the address that underflows.

use std::ptr;

use microlisp_bytecode::MAX_STACK_DEPTH;

use super::code::Site;
use super::cpu::Instr;
use crate::memory::{Block, Collector, Header, Heap, Kind, OBJECT_TAG, Value, WORD};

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

/// Set in the address of an instruction that was suspended in mid-frame, not by a call. Nothing
/// returns to such an address; `Machine::resume` takes it off the stack.
pub const SUSPENDED: u64 = 1;

// The words of a segment after its header.
const LINK_SEGMENT: usize = 1;
const LINK_TOP: usize = 2;
const DEPTH: usize = 3;
const FRAMES: usize = 4;

/// Frames in the heap.
#[derive(Clone, Copy)]
pub struct Link {
    /// A segment, or `#f` if there are no frames.
    pub segment: Value,
    /// Which of its words of frames is the top.
    pub top: usize,
}

impl Link {
    pub const END: Link = Link { segment: Value::FALSE, top: 0 };

    fn word(self, index: usize) -> *mut Value {
        self.segment.untagged(OBJECT_TAG).wrapping_add(index)
    }

    /// The lowest word and the top of the frames in this segment, and the link to those below.
    pub fn frames(self) -> Option<(*mut Value, *mut Value, Link)> {
        // SAFETY: links are made only of segments, with a top inside them.
        self.segment.is_true().then(|| unsafe {
            let top = self.word(LINK_TOP).cast::<usize>().read();
            let below = Link { segment: *self.word(LINK_SEGMENT), top };
            (self.word(FRAMES), self.word(FRAMES + self.top), below)
        })
    }

    /// The bytes of all its frames, however they are cut into segments.
    pub fn depth(self) -> usize {
        if !self.segment.is_true() {
            return 0;
        }
        // SAFETY: links are made only of segments.
        unsafe { self.word(DEPTH).cast::<usize>().read() + self.top * WORD }
    }
}

pub struct Stack {
    block: Block,
    /// No frame starts past this.
    pub limit: *mut Value,
    pub below: Link,
    refill_words: usize,
}

/// A frame that is waiting.
#[derive(Clone, Copy)]
pub struct Waiting<'a> {
    pub instr: *const Instr,
    pub site: &'a Site,
    pub fp: *mut Value,
}

impl<'a> Waiting<'a> {
    /// # Safety
    /// `top` is a top, and not the lowest word.
    #[inline(always)]
    pub unsafe fn at(top: *mut Value) -> Waiting<'a> {
        // SAFETY: a top holds the address after an instruction that has a site.
        unsafe {
            let instr = (((*top).bits() & !SUSPENDED) as *const Instr).sub(1);
            let site = &*(*instr).site;
            Waiting { instr, site, fp: top.sub(site.size) }
        }
    }

    /// The top of the frames below this one.
    #[inline(always)]
    pub fn caller(self) -> *mut Value {
        self.fp.wrapping_sub(1)
    }
}

impl Stack {
    pub fn new(max_bytes: usize, stress: bool, underflow: *const Instr) -> Stack {
        let capacity = (max_bytes / WORD).min(if stress { STRESSED_CAPACITY } else { CAPACITY });
        let block = Block::new(SCRATCH + capacity + 2 * SLACK);
        let base = block.start().wrapping_add(SCRATCH);
        // SAFETY: the word is in the block.
        unsafe { base.cast::<u64>().write(underflow as u64) };
        Stack {
            limit: base.wrapping_add(capacity + 1),
            block,
            below: Link::END,
            refill_words: SMALLEST_REFILL,
        }
    }

    #[inline(always)]
    pub fn scratch(&self) -> *mut Value {
        self.block.start()
    }

    /// The lowest word, which is the top of an empty stack.
    #[inline(always)]
    pub fn base(&self) -> *mut Value {
        self.block.start().wrapping_add(SCRATCH)
    }

    /// Moves the frames to the heap, which leaves the stack empty.
    ///
    /// # Safety
    /// `top` is the top of this stack.
    #[inline]
    pub unsafe fn spill(&mut self, heap: &Heap, top: *mut Value) {
        let words = (top as usize - self.base() as usize) / WORD;
        self.refill_words = SMALLEST_REFILL;
        if words == 0 {
            return;
        }
        // SAFETY: every word of the segment is written, and the frames are copied whole.
        unsafe {
            let (segment, _) = heap.object(Header::new(Kind::Segment, FRAMES + words));
            let link = Link { segment, top: words };
            *link.word(LINK_SEGMENT) = self.below.segment;
            link.word(LINK_TOP).cast::<usize>().write(self.below.top);
            link.word(DEPTH).cast::<usize>().write(self.below.depth());
            ptr::copy_nonoverlapping(self.base(), link.word(FRAMES), words + 1);
            self.below = link;
        }
    }

    /// Replaces all the frames by those of a continuation.
    #[inline]
    pub fn reinstate(&mut self, frames: Link) {
        (self.below, self.refill_words) = (frames, SMALLEST_REFILL);
    }

    /// Copies the newest frames from the heap to the empty stack, and gives its top.
    #[inline]
    pub fn refill(&mut self) -> Option<*mut Value> {
        let (lowest, top, below) = self.below.frames()?;
        let wanted = self.refill_words;
        self.refill_words = LARGEST_REFILL.min(2 * wanted);
        // SAFETY: the walk goes from top to top within the segment. It stops within one frame of
        // `wanted` words, or two if one was suspended, and the stack has room for that.
        unsafe {
            let mut cut = Waiting::at(top).caller();
            while cut > lowest && (top < cut.wrapping_add(wanted) || (*cut).bits() & SUSPENDED != 0)
            {
                cut = Waiting::at(cut).caller();
            }
            let words = top.offset_from_unsigned(cut);
            ptr::copy_nonoverlapping(cut.add(1), self.base().add(1), words);
            self.below = match cut.offset_from_unsigned(lowest) {
                0 => below,
                top => Link { top, ..self.below },
            };
            Some(self.base().add(words))
        }
    }

    /// The waiting frames, newest first.
    ///
    /// # Safety
    /// `top` is the top of this stack, and nothing runs while the frames are in use.
    pub unsafe fn waiting(&self, top: *mut Value) -> impl Iterator<Item = Waiting<'_>> {
        let (mut lowest, mut top, mut below) = (self.base(), top, self.below);
        std::iter::from_fn(move || {
            if top == lowest {
                (lowest, top, below) = below.frames()?;
            }
            // SAFETY: the walk goes from top to top, and no link is to an empty run.
            let frame = unsafe { Waiting::at(top) };
            top = frame.caller();
            Some(frame)
        })
    }
}

/// Visits the live slots of the frames, and keeps their code.
///
/// # Safety
/// `lowest` and `top` bound a run of frames.
pub unsafe fn trace_frames(collector: &mut Collector<'_>, lowest: *mut Value, mut top: *mut Value) {
    while top > lowest {
        // SAFETY: the walk goes from top to top, and lowering has found which slots hold values.
        unsafe {
            let frame = Waiting::at(top);
            for slot in frame.site.op.live_slots() {
                collector.visit(&mut *frame.fp.add(slot));
            }
            if collector.is_major()
                && let Some(routine) = frame.site.routine()
            {
                routine.unit().trace(collector);
            }
            top = frame.caller();
        }
    }
}

/// # Safety
/// `segment` is the address of a segment's header.
pub unsafe fn trace_segment(collector: &mut Collector<'_>, segment: *mut Value) {
    // SAFETY: a segment ends with the top of its frames.
    unsafe {
        collector.visit(&mut *segment.add(LINK_SEGMENT));
        let top = segment.add(segment.cast::<Header>().read().length());
        trace_frames(collector, segment.add(FRAMES), top);
    }
}
