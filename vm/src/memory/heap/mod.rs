//! The heap: a nursery that is emptied by copying, and an old space that is marked a slice at a
//! time and reused in place.
//!
//! An old object is *white* until a marking reaches it, *grey* while it waits to be scanned, and then
//! *black*. Every new object is white, wherever it is made. Two invariants hold, and the write
//! barrier keeps both with one remembered set:
//!
//! 1. **Generations.** A slot outside the nursery that points into it is a root, is remembered, or
//!    is in an object made in the old space since the last minor collection.
//! 2. **Marking.** A slot of a black object that points to a white one is remembered.
//!
//! So a minor collection need look at no other old object. And once nothing is remembered, no root
//! is white and nothing is grey, all that is white is garbage.
//!
//! Allocation never collects. When the nursery is full, objects go straight to the old space and
//! the heap asks for a collection, which the machine runs at its next safe point.
//!
//! | To learn | Read |
//! |---|---|
//! | What happens in a pause, and how much | `cycle`, `pace` |
//! | How the invariants are kept, and checked | `barrier`, `check` |
//! | The phases | `minor` and `copy`, `mark`, `sweep`, `compact` |
//! | Where old objects lie | `space`, `chunk`, `holes`, `block` |
//! | What is weak, or traced only in part | `ephemerons`, `symbols`, `identities`, `natives`, `segments` |
#![allow(unsafe_code)]

mod allocate;
mod barrier;
mod block;
mod check;
mod chunk;
mod collector;
mod compact;
mod copy;
mod cycle;
mod ephemerons;
mod holes;
mod identities;
mod mark;
mod minor;
mod natives;
mod pace;
mod record_types;
mod segments;
mod space;
mod statistics;
mod sweep;
mod symbols;

use std::cell::{Cell, RefCell};

pub use block::Block;
use block::Standby;
use chunk::CHUNK_BYTES;
pub use collector::{Collector, Roots};
use cycle::Phase;
use identities::Identities;
use mark::Marking;
use natives::Natives;
use pace::Pace;
use record_types::RecordTypes;
pub use record_types::{FieldDescription, TypeDescription};
pub use segments::SEGMENT_IN_USE;
use space::OldSpace;
pub use statistics::Statistics;
use symbols::Symbols;

use crate::memory::HeapFull;
use crate::memory::value::Value;

pub const WORD: usize = size_of::<Value>();

/// The nursery starts at a size that fits in a core's own cache, and grows while much survives.
const SMALLEST_NURSERY: usize = 256 << 10;
const LARGEST_NURSERY: usize = 16 << 20;

pub struct Heap {
    /// The nursery's next free word.
    top: Cell<*mut Value>,
    /// Inline allocation stops here: at `end`, or at null when a collection is wanted.
    limit: Cell<*mut Value>,
    end: *mut Value,
    nursery: Block,
    /// See `barrier_window`.
    window: (u64, u64),
    remembered: Vec<*mut Value>,
    old: RefCell<OldSpace>,
    phase: Phase,
    marking: Marking,
    pace: Pace,
    symbols: Symbols,
    record_types: RecordTypes,
    handles: Handles,
    identities: RefCell<Identities>,
    natives: RefCell<Natives>,
    /// Bytes owned outside the heap's blocks, by new objects and by survivors.
    young_external: Cell<usize>,
    old_external: usize,
    /// What `old_external` was when the system was last asked if it could grow.
    assured_external: usize,
    /// The bytes of stack segments that count toward the stack's limit instead of the heap's.
    pub stack_bytes: usize,
    /// How many times old objects have been moved.
    compactions: u64,
    /// Whether the last marking found most of a large heap dead.
    has_shrunk: bool,
    /// How far holes may take the heap past its limit before it is compacted.
    tolerated_excess: usize,
    max_bytes: usize,
    stress: bool,
    pub statistics: Statistics,
}

/// Names a value that is kept alive, and up to date, until it is released.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Root(usize);

#[derive(Default)]
struct Handles {
    values: Vec<Value>,
    free: Vec<usize>,
}

impl Heap {
    /// With `stress`, every safe point collects.
    pub fn new(max_bytes: usize, stress: bool) -> Heap {
        let reserved = (max_bytes / 8).clamp(SMALLEST_NURSERY / 4, LARGEST_NURSERY) / WORD;
        let nursery = Block::new(reserved);
        let end = nursery.start().wrapping_add(reserved.min(SMALLEST_NURSERY / WORD));
        // Enough to promote the whole nursery, just after the stack has been moved to the heap.
        let standby = Standby::new(reserved * WORD + 4 * CHUNK_BYTES);
        Heap {
            top: Cell::new(nursery.start()),
            limit: Cell::new(if stress { std::ptr::null_mut() } else { end }),
            end,
            window: (nursery.start() as u64, (reserved * WORD) as u64),
            nursery,
            remembered: Vec::new(),
            old: RefCell::new(OldSpace::new(standby, stress)),
            phase: Phase::Resting,
            marking: Marking::default(),
            pace: Pace::new(max_bytes),
            symbols: Symbols::default(),
            record_types: RecordTypes::default(),
            handles: Handles::default(),
            identities: RefCell::default(),
            natives: RefCell::default(),
            young_external: Cell::new(0),
            old_external: 0,
            assured_external: 0,
            stack_bytes: 0,
            compactions: 0,
            has_shrunk: false,
            tolerated_excess: 0,
            max_bytes,
            stress,
            statistics: Statistics::default(),
        }
    }

    #[inline(always)]
    pub fn wants_collection(&self) -> bool {
        self.top.get() > self.limit.get()
    }

    pub fn ask_for_collection(&self) {
        self.limit.set(std::ptr::null_mut());
    }

    /// Whether the value will move at the next minor collection.
    #[inline(always)]
    pub fn is_young(&self, value: Value) -> bool {
        self.nursery.contains(value.bits()) && value.is_pointer()
    }

    /// Takes the nursery's allocation pointer, for a back end to keep in a register.
    #[inline(always)]
    pub fn allocation_pointer(&self) -> *mut Value {
        self.top.get()
    }

    /// A back end allocates up to here, and then leaves it to the heap.
    #[inline(always)]
    pub fn allocation_limit(&self) -> *mut Value {
        self.limit.get()
    }

    /// # Safety
    /// Whole objects fill the nursery from the pointer that was taken up to this one.
    #[inline(always)]
    pub unsafe fn set_allocation_pointer(&mut self, top: *mut Value) {
        self.top.set(top);
    }

    /// The size of the part of the nursery that is in use.
    #[inline]
    fn nursery_bytes(&self) -> usize {
        self.end as usize - self.nursery.start() as usize
    }

    /// The bytes held outside the nursery, garbage included.
    pub fn held(&self) -> usize {
        self.old.borrow().bytes() + self.old_external + self.young_external.get()
    }

    /// The bytes that may still be taken before the limit is passed.
    pub fn available(&self) -> usize {
        self.max_bytes.saturating_sub(self.held().saturating_sub(self.stack_bytes))
    }

    pub fn set_limit(&mut self, max_bytes: usize) {
        self.max_bytes = max_bytes;
    }

    /// Whether the limit has been passed, or the system has refused memory.
    pub fn is_over_limit(&self) -> bool {
        self.held().saturating_sub(self.stack_bytes) > self.max_bytes
            || self.old.borrow().standby.is_spent()
    }

    /// Checks that this many more bytes fit under the limit. If they do not, the machine
    /// collects and **calls the primitive again**, once; so reserve before changing anything.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<(), HeapFull> {
        // Small requests are caught by the check that follows each collection.
        if bytes <= 4096 || self.has_room_for(bytes) { Ok(()) } else { Err(HeapFull) }
    }

    /// The system is asked too, unless the standby could make up for its refusal.
    fn has_room_for(&self, bytes: usize) -> bool {
        bytes <= self.available()
            && (bytes < CHUNK_BYTES || self.old.borrow_mut().could_take(bytes))
    }

    /// Rust's allocator ends the process if it is refused. So as the memory outside the heap's blocks
    /// grows, the system is asked ahead of time for what may be taken before the next pause.
    fn assure_external(&mut self) {
        if self.old_external > self.assured_external + CHUNK_BYTES {
            let wanted = 2 * (self.nursery_bytes() + CHUNK_BYTES) + self.old_external / 2;
            match self.old.get_mut().could_take(wanted) {
                true => self.assured_external = self.old_external,
                false => self.old.get_mut().standby.give_up(),
            }
        }
        self.assured_external = self.assured_external.min(self.old_external);
    }

    /// Counts memory that a native object, a symbol or code has taken outside the heap.
    #[inline]
    pub fn add_external(&self, bytes: usize) {
        let total = self.young_external.get().saturating_add(bytes);
        self.young_external.set(total);
        if total > self.nursery_bytes() {
            self.ask_for_collection();
        }
    }

    /// Counts memory that only a major collection can free, such as loaded code.
    pub fn add_old_external(&mut self, bytes: usize) {
        self.old_external += bytes;
        self.note_growth();
    }

    /// The old space has grown, and not by promotion.
    fn note_growth(&self) {
        if self.held() > self.pace.next_pause_at || self.old.borrow().standby.is_spent() {
            self.ask_for_collection();
        }
    }

    /// Changes whenever any object moves.
    pub fn minor_epoch(&self) -> u64 {
        self.statistics.minor_collections
    }

    /// Changes whenever old objects move.
    pub fn major_epoch(&self) -> u64 {
        self.compactions
    }

    pub fn root(&mut self, value: Value) -> Root {
        let Handles { values, free } = &mut self.handles;
        let index = free.pop().unwrap_or_else(|| {
            values.push(value);
            values.len() - 1
        });
        values[index] = value;
        Root(index)
    }

    pub fn rooted(&self, root: Root) -> Value {
        self.handles.values[root.0]
    }

    pub fn release(&mut self, root: Root) {
        self.handles.values[root.0] = Value::ZERO;
        self.handles.free.push(root.0);
    }
}
