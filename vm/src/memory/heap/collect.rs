//! The collector: Cheney's copying algorithm, over the nursery alone or over the whole heap.
//!
//! The copies are the work list, so nothing here recurses on data. Whatever survives a minor
//! collection is old.

use std::cell::Cell;
use std::ptr::{self, null_mut};
use std::time::Instant;

use super::block::HUGE_PAGE;
use super::ephemerons::Ephemerons;
use super::space::OldSpace;
use super::{FIRST_MAJOR_AT, Heap, SMALLEST_NURSERY, WORD};
use crate::memory::value::{CLOSURE_TAG, Closure, Header, Kind, NativeClass, PAIR_TAG, Value};

/// The low byte of a word that has replaced the first of a moved object; the rest is the new value.
const FORWARDED: u8 = 0xff;
/// Stress mode fills the emptied nursery with this, so that a stale value is noticed.
const POISON: u8 = 0xa9;

/// What the heap cannot trace by itself.
pub trait Roots {
    /// Visits each root once. A minor collection needs only those that change without a barrier.
    fn trace(&mut self, collector: &mut Collector<'_>);

    /// Visits the values in a stack segment. Minor collections only; see `keep_segment`.
    ///
    /// # Safety
    /// `segment` is the address of a segment's header.
    unsafe fn trace_segment(&mut self, collector: &mut Collector<'_>, segment: *mut Value);

    /// Keeps a closure's code, and the frames of a continuation. Major collections only.
    fn trace_closure(&mut self, collector: &mut Collector<'_>, closure: Closure);

    /// How much every collection has to scan.
    fn bytes(&self) -> usize;

    /// Frees the code that a major collection did not reach, and gives the bytes of the rest.
    ///
    /// # Safety
    /// That collection has just traced everything.
    unsafe fn sweep(&mut self) -> usize;
}

pub struct Collector<'a> {
    pub(super) old: &'a mut OldSpace,
    /// The addresses of the objects that move: the nursery's, or all.
    moving_start: u64,
    moving_bytes: u64,
    major: bool,
    live_symbols: Vec<bool>,
    pub(super) ephemerons: Ephemerons,
}

impl Collector<'_> {
    #[inline(always)]
    pub fn is_major(&self) -> bool {
        self.major
    }

    /// Keeps the slot's value alive, and updates the slot if the value moves.
    #[inline(always)]
    pub fn visit(&mut self, slot: &mut Value) {
        let value = *slot;
        if self.moves(value) {
            // SAFETY: the value points to an object that was live before this collection.
            *slot = unsafe { self.evacuate(value) };
        } else if self.major
            && let Some(symbol) = value.as_symbol().or_else(|| Some(value.as_record_type()?.name))
        {
            self.live_symbols[symbol.0 as usize] = true;
        }
    }

    pub fn visit_cell(&mut self, cell: &Cell<Value>) {
        let mut value = cell.get();
        self.visit(&mut value);
        cell.set(value);
    }

    /// Where a value from before this collection is now, if it has been reached.
    pub(super) fn survivor(&self, value: Value) -> Option<Value> {
        if !self.moves(value) {
            return Some(value);
        }
        // SAFETY: the memory that objects have left has not been reused yet.
        unsafe {
            let is_marked =
                Header::recognise((*value.address()).bits()).is_some_and(Header::is_marked);
            forwarded(value).or(is_marked.then_some(value))
        }
    }

    #[inline(always)]
    fn moves(&self, value: Value) -> bool {
        value.bits().wrapping_sub(self.moving_start) < self.moving_bytes && value.is_pointer()
    }

    #[inline(always)]
    unsafe fn evacuate(&mut self, value: Value) -> Value {
        // SAFETY: the caller passes a pointer to an object or to its forwarding word.
        unsafe {
            if let Some(moved) = forwarded(value) {
                moved
            } else if value.has_tag(PAIR_TAG) {
                self.copy_list(value)
            } else {
                self.copy_object(value)
            }
        }
    }

    /// Copies a pair and the pairs that follow it, so that a list stays together in memory. The
    /// scan updates their fields later, like any others.
    #[inline(always)]
    unsafe fn copy_list(&mut self, first: Value) -> Value {
        // SAFETY: each pair is checked to be movable and not yet moved before it is read.
        unsafe {
            let (head, mut next) = self.copy_pair(first);
            while next.has_tag(PAIR_TAG) && self.moves(next) && forwarded(next).is_none() {
                next = self.copy_pair(next).1;
            }
            head
        }
    }

    /// Gives the copy and its cdr.
    #[inline(always)]
    unsafe fn copy_pair(&mut self, pair: Value) -> (Value, Value) {
        let (from, to) = (pair.untagged(PAIR_TAG), self.old.bump(2));
        // SAFETY: both places hold two words.
        unsafe {
            let fields = from.cast::<[Value; 2]>().read();
            to.cast::<[Value; 2]>().write(fields);
            (forward(from, to as u64 + PAIR_TAG), fields[1])
        }
    }

    #[inline(always)]
    unsafe fn copy_object(&mut self, value: Value) -> Value {
        let from = value.address();
        // SAFETY: the object has a header, which gives its size.
        unsafe {
            let header = from.cast::<Header>().read();
            if header.is_large() {
                if !header.is_marked() {
                    from.cast::<Header>().write(header.with_mark(true));
                    self.old.unscanned_large.push(from);
                }
                return value;
            }
            let words = header.words();
            let to = self.old.bump(words);
            copy_words(from, to, words);
            forward(from, to as u64 + value.tag())
        }
    }

    /// Visits the fields of everything copied, until nothing more is. With `WAKES`, it wakes the
    /// ephemerons whose keys it meets.
    pub(super) fn drain<const WAKES: bool>(&mut self, roots: &mut impl Roots) {
        loop {
            // SAFETY: both are runs of whole, initialised objects.
            unsafe {
                if let Some((start, end)) = self.old.take_unscanned() {
                    self.scan::<WAKES>(start, end, roots);
                } else if let Some(large) = self.old.unscanned_large.pop() {
                    self.scan::<WAKES>(
                        large,
                        large.add(large.cast::<Header>().read().words()),
                        roots,
                    );
                } else {
                    return;
                }
            }
        }
    }

    /// Every word is a value, unless a header says that those after it are not.
    unsafe fn scan<const WAKES: bool>(
        &mut self,
        mut word: *mut Value,
        end: *mut Value,
        roots: &mut impl Roots,
    ) {
        // SAFETY: the run holds whole objects, so each step stays within it.
        unsafe {
            while word < end {
                let Some(header) = Header::recognise((*word).bits()) else {
                    if WAKES {
                        self.ephemerons.wake(*word);
                    }
                    self.visit(&mut *word);
                    word = word.add(1);
                    continue;
                };
                let skipped = match header.kind() {
                    Kind::Vector | Kind::Box | Kind::Tuple | Kind::Condition | Kind::Table => 1,
                    Kind::Record => {
                        if self.major {
                            self.live_symbols[header.record_type().name.0 as usize] = true;
                        }
                        1
                    }
                    Kind::Closure => {
                        if self.major {
                            let closure = Value::from_bits(word as u64 + CLOSURE_TAG).as_closure();
                            roots.trace_closure(self, closure.unwrap_unchecked());
                        }
                        2
                    }
                    Kind::Ephemeron => {
                        self.ephemerons.met.push(word.add(1).cast());
                        header.words()
                    }
                    Kind::Segment => {
                        roots.trace_segment(self, word);
                        header.words()
                    }
                    Kind::WidenedString => {
                        self.visit(&mut *word.add(1));
                        header.words()
                    }
                    Kind::NarrowString
                    | Kind::WideString
                    | Kind::Bytes
                    | Kind::Numbers
                    | Kind::Float
                    | Kind::Native => header.words(),
                };
                word = word.add(skipped);
            }
        }
    }
}

/// Most objects are a few words long, which a call to `memcpy` would not repay.
#[inline(always)]
unsafe fn copy_words(from: *const Value, to: *mut Value, words: usize) {
    // SAFETY: the caller passes two separate places of `words` words. The halves may overlap.
    unsafe {
        match words {
            2..=4 => {
                ptr::copy_nonoverlapping(from, to, 2);
                ptr::copy_nonoverlapping(from.add(words - 2), to.add(words - 2), 2);
            }
            5..=8 => {
                ptr::copy_nonoverlapping(from, to, 4);
                ptr::copy_nonoverlapping(from.add(words - 4), to.add(words - 4), 4);
            }
            _ => ptr::copy_nonoverlapping(from, to, words),
        }
    }
}

#[inline(always)]
pub(super) unsafe fn forward(from: *mut Value, moved: u64) -> Value {
    // SAFETY: the caller has copied the object at `from` to the address in `moved`.
    unsafe {
        from.cast::<u64>().write(moved << 8 | u64::from(FORWARDED));
        Value::from_bits(moved)
    }
}

#[inline(always)]
pub(super) unsafe fn forwarded(value: Value) -> Option<Value> {
    // SAFETY: the caller passes a pointer; a forwarding word holds a valid value.
    unsafe {
        let first = value.address().cast::<u64>().read();
        (first as u8 == FORWARDED).then(|| Value::from_bits(first >> 8))
    }
}

/// # Safety
/// The value is a native object that is never used again.
pub unsafe fn drop_native(native: Value) {
    if let Some(class) = native.native_class() {
        // SAFETY: the class is the object's own.
        unsafe { (class.drop)(native.address().add(NativeClass::BODY)) }
    }
}

impl Heap {
    /// Collects the nursery, and the whole heap too if it is due or `thorough` is set.
    ///
    /// # Safety
    /// No value is used afterwards that is not reached from `roots`, or from the heap's own.
    pub unsafe fn collect(&mut self, roots: &mut impl Roots, thorough: bool) {
        let started = Instant::now();
        self.statistics = self.current_statistics();
        let held = self.held();
        // Under stress, major collections come often while there is little to copy.
        let stressed = self.stress && self.minor_epoch().is_multiple_of(7 + held as u64 / 512);
        let major = thorough || stressed || held > self.next_major;
        self.collect_once(roots, major);
        if !major && self.is_over_limit() {
            self.collect_once(roots, true);
        }
        self.limit.set(if self.stress { null_mut() } else { self.end });
        let pause = started.elapsed();
        self.statistics.total_pause += pause;
        self.statistics.longest_pause = self.statistics.longest_pause.max(pause);
    }

    fn collect_once(&mut self, roots: &mut impl Roots, major: bool) {
        let old = self.old.get_mut();
        let emptied = if major { old.flip() } else { Vec::new() };
        let before = old.chunk_bytes();
        let mut collector = Collector {
            old,
            moving_start: if major { 0 } else { self.nursery.start() as u64 },
            moving_bytes: if major { u64::MAX } else { (self.nursery.words() * WORD) as u64 },
            major,
            ephemerons: Ephemerons::default(),
            live_symbols: vec![false; if major { self.symbols.len() } else { 0 }],
        };
        roots.trace(&mut collector);
        self.handles.values.iter_mut().for_each(|value| collector.visit(value));
        if !major {
            // SAFETY: a remembered slot is in an old object or in loaded code, still in place.
            self.remembered.iter().for_each(|&slot| collector.visit(unsafe { &mut *slot }));
        }
        self.remembered.clear();
        collector.drain::<false>(roots);
        collector.settle_ephemerons(roots);
        let identity_bytes = self.identities.get_mut().sweep(&collector);
        let mut live_symbols = collector.live_symbols;

        let copied = self.old.get_mut().chunk_bytes() - before;
        let segment_bytes = std::mem::take(&mut self.old.get_mut().copied_to_blocks);
        self.statistics.copied += (copied + segment_bytes) as u64;
        self.old.get_mut().direct_bytes = 0;
        let side_bytes = self.sweep_natives(major) + identity_bytes;
        self.young_external.set(0);
        if major {
            self.statistics.major_collections += 1;
            self.old.get_mut().sweep_large();
            let type_bytes = self.record_types.sweep(&mut live_symbols);
            // SAFETY: everything has been traced.
            let code_bytes = unsafe { roots.sweep() };
            self.old_external =
                side_bytes + type_bytes + self.symbols.sweep(&live_symbols) + code_bytes;
            let allowance = self.plan_next_major();
            self.old.get_mut().recycle(emptied, allowance);
        } else {
            self.statistics.minor_collections += 1;
            self.old_external += side_bytes;
            self.resize_nursery(copied + roots.bytes());
        }
        self.empty_nursery();
    }

    /// Drops the native objects that died, and gives the footprint of the others that it saw.
    fn sweep_natives(&mut self, major: bool) -> usize {
        let mut natives = self.natives.take();
        let first = if major { 0 } else { self.settled_natives };
        let (mut kept, mut bytes) = (first, 0);
        for index in first..natives.len() {
            let native = natives[index];
            // SAFETY: the memory that the objects left has not been reused yet.
            unsafe {
                let moves = major || self.is_young(native);
                let Some(live) = (if moves { forwarded(native) } else { Some(native) }) else {
                    drop_native(native);
                    continue;
                };
                let body = live.address().add(NativeClass::BODY);
                bytes += live.native_class().map_or(0, |class| (class.footprint)(body));
                natives[kept] = live;
                kept += 1;
            }
        }
        natives.truncate(kept);
        self.settled_natives = kept;
        self.natives.replace(natives);
        bytes
    }

    /// Lets the heap grow in proportion to what is live, so that collection takes linear time.
    /// Gives the bytes by which it may.
    fn plan_next_major(&mut self) -> usize {
        let live = self.held();
        let allowance = live.max(FIRST_MAJOR_AT).min(self.available().max(self.max_bytes / 16));
        self.next_major = live + allowance;
        allowance
    }

    /// Trades cache for time to die: the nursery doubles while much of it survives.
    fn resize_nursery(&mut self, survived: usize) {
        let size = self.end as usize - self.nursery.start() as usize;
        // All of it may survive the next collection, so it must shrink as the limit comes near.
        let room = self.available() / 2;
        if survived > size / 32 && 2 * size <= room {
            if size == HUGE_PAGE {
                self.nursery.expect_to_fill(HUGE_PAGE);
            }
            self.end = self.end.wrapping_byte_add(size).min(self.nursery.end());
        } else if (survived < size / 1024 || size > room) && size >= 2 * SMALLEST_NURSERY {
            self.end = self.nursery.start().wrapping_add(size / WORD / 2);
        }
    }

    fn empty_nursery(&mut self) {
        let start = self.nursery.start();
        let used = self.top.replace(start) as usize - start as usize;
        if self.stress {
            // SAFETY: that part of the nursery holds nothing that is live.
            unsafe { start.cast::<u8>().write_bytes(POISON, used) }
        }
    }

    /// Counts memory that only a major collection can free, such as loaded code.
    pub fn add_old_external(&mut self, bytes: usize) {
        self.old_external += bytes;
        if self.held() > self.next_major {
            self.ask_for_collection();
        }
    }
}
