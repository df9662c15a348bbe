//! The heap: a bump-allocated nursery, an old space of chunks, and large objects that never move.
//!
//! **Invariant.** Every slot outside the nursery that points into it is a root, is in the
//! remembered set, or belongs to an object made in the old space since the last collection.
//!
//! Allocation never collects. When the nursery is full, objects go straight to the old space and
//! the heap asks for a collection, which the machine runs at its next safe point.
#![allow(unsafe_code)]

mod allocate;
mod block;
mod collect;
mod ephemerons;
mod identities;
mod natives;
mod record_types;
mod segments;
mod space;
mod symbols;

use std::cell::{Cell, RefCell};
use std::time::Duration;

pub use block::Block;
pub use collect::{Collector, Roots};
use identities::Identities;
use record_types::RecordTypes;
pub use record_types::{FieldDescription, TypeDescription};
pub use segments::SEGMENT_IN_USE;
use space::OldSpace;
use symbols::Symbols;

use crate::memory::HeapFull;
use crate::memory::value::{Field, Value};

pub const WORD: usize = size_of::<Value>();

/// The nursery starts at a size that fits in a core's own cache, and grows while much survives.
const SMALLEST_NURSERY: usize = 256 << 10;
const LARGEST_NURSERY: usize = 16 << 20;
/// A collection is asked for when this many slots have been remembered.
const REMEMBERED_LIMIT: usize = 64 << 10;
/// The old space may grow to this before its first collection.
const FIRST_MAJOR_AT: usize = 4 << 20;

pub struct Heap {
    /// The nursery's next free word.
    top: Cell<*mut Value>,
    /// Inline allocation stops here: at `end`, or at null when a collection is wanted.
    limit: Cell<*mut Value>,
    end: *mut Value,
    nursery: Block,
    remembered: Vec<*mut Value>,
    old: RefCell<OldSpace>,
    symbols: Symbols,
    record_types: RecordTypes,
    handles: Handles,
    identities: RefCell<Identities>,
    /// Native objects to drop when they die; the first `settled_natives` have survived before.
    natives: RefCell<Vec<Value>>,
    settled_natives: usize,
    /// Bytes owned outside the heap's blocks, by new objects and by survivors.
    young_external: Cell<usize>,
    old_external: usize,
    /// The bytes of stack segments that count toward the stack's limit instead of the heap's.
    pub stack_bytes: usize,
    next_major: usize,
    max_bytes: usize,
    stress: bool,
    pub statistics: Statistics,
}

/// What the collector has done so far.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// Bytes allocated.
    pub allocated: u64,
    /// Bytes that collections copied.
    pub copied: u64,
    /// The most bytes that the heap held outside the nursery.
    pub peak: u64,
    /// Collections of the nursery alone.
    pub minor_collections: u64,
    /// Collections of the whole heap.
    pub major_collections: u64,
    /// The time spent in all collections.
    pub total_pause: Duration,
    /// The time spent in the longest.
    pub longest_pause: Duration,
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
        Heap {
            top: Cell::new(nursery.start()),
            limit: Cell::new(if stress { std::ptr::null_mut() } else { end }),
            end,
            nursery,
            remembered: Vec::new(),
            old: RefCell::default(),
            symbols: Symbols::default(),
            record_types: RecordTypes::default(),
            handles: Handles::default(),
            identities: RefCell::default(),
            natives: RefCell::default(),
            settled_natives: 0,
            young_external: Cell::new(0),
            old_external: 0,
            stack_bytes: 0,
            next_major: FIRST_MAJOR_AT.min(max_bytes),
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

    /// True of every young pointer, and now and then of a number that looks like one.
    #[inline(always)]
    pub fn may_be_young(&self, value: Value) -> bool {
        self.nursery.contains(value.bits())
    }

    /// Whether the value will move at the next minor collection.
    #[inline(always)]
    pub fn is_young(&self, value: Value) -> bool {
        self.may_be_young(value) && value.is_pointer()
    }

    /// Whether storing `value` may need more than the store itself.
    #[inline(always)]
    fn needs_barrier(&self, field: Field, value: Value) -> bool {
        self.may_be_young(value) && !self.nursery.contains(field.address() as u64)
    }

    /// One that was pointing into the nursery is remembered already.
    #[inline(always)]
    fn must_remember(&self, field: Field, value: Value) -> bool {
        self.needs_barrier(field, value) && !self.is_young(field.get())
    }

    /// Changes a field, with the write barrier.
    #[inline(always)]
    pub fn store(&mut self, field: Field, value: Value) {
        if self.must_remember(field, value) {
            self.remembered.push(field.address());
            if self.remembered.len() >= REMEMBERED_LIMIT {
                self.ask_for_collection();
            }
        }
        // SAFETY: the barrier has been passed.
        unsafe { field.address().write(value) }
    }

    /// As `store`, unless the barrier may have work to do: then it does nothing.
    #[inline(always)]
    pub fn store_if_plain(&mut self, field: Field, value: Value) -> Option<()> {
        // SAFETY: no barrier is needed.
        (!self.needs_barrier(field, value)).then(|| unsafe { field.address().write(value) })
    }

    /// As `store`, unless the remembered set must grow or is full: then it does nothing.
    #[inline(always)]
    pub fn store_without_growing(&mut self, field: Field, value: Value) -> Option<()> {
        // SAFETY: the set has room for what is added, and so the barrier has been passed.
        unsafe {
            if self.must_remember(field, value) {
                let length = self.remembered.len();
                if length >= self.remembered.capacity().min(REMEMBERED_LIMIT) {
                    return None;
                }
                self.remembered.as_mut_ptr().add(length).write(field.address());
                self.remembered.set_len(length + 1);
            }
            field.address().write(value);
        }
        Some(())
    }

    /// The first address and the size. A field in this range needs no write barrier.
    #[inline(always)]
    pub fn nursery_range(&self) -> (u64, u64) {
        (self.nursery.start() as u64, (self.nursery.words() * WORD) as u64)
    }

    /// As `nursery_range`, of the bits of the values that may need the write barrier. It changes only
    /// at a safe point.
    #[inline(always)]
    pub fn barrier_window(&self) -> (u64, u64) {
        self.nursery_range()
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

    pub fn is_over_limit(&self) -> bool {
        self.held().saturating_sub(self.stack_bytes) > self.max_bytes
    }

    /// Checks that this many more bytes fit under the limit. If they do not, the machine
    /// collects and **calls the primitive again**, once; so reserve before changing anything.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<(), HeapFull> {
        // Small requests are caught by the check that follows each collection.
        if bytes <= 4096 || bytes <= self.available() { Ok(()) } else { Err(HeapFull) }
    }

    /// Counts memory that a native object, a symbol or code has taken outside the heap.
    #[inline]
    pub fn add_external(&self, bytes: usize) {
        let total = self.young_external.get().saturating_add(bytes);
        self.young_external.set(total);
        if total > self.end as usize - self.nursery.start() as usize {
            self.ask_for_collection();
        }
    }

    /// Changes whenever young objects move.
    pub fn minor_epoch(&self) -> u64 {
        self.statistics.minor_collections + self.statistics.major_collections
    }

    /// Changes whenever old objects move.
    pub fn major_epoch(&self) -> u64 {
        self.statistics.major_collections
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

    /// The figures so far, with what has been allocated since the last collection.
    pub fn current_statistics(&self) -> Statistics {
        let young = self.top.get() as usize - self.nursery.start() as usize;
        let direct = self.old.borrow().direct_bytes + self.young_external.get();
        Statistics {
            allocated: self.statistics.allocated + (young + direct) as u64,
            peak: self.statistics.peak.max(self.held() as u64),
            ..self.statistics
        }
    }
}

impl Drop for Heap {
    fn drop(&mut self) {
        for native in self.natives.take() {
            // SAFETY: the list holds each native object that has not been dropped, once.
            unsafe { collect::drop_native(native) }
        }
    }
}
