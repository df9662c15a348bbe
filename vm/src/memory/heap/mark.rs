//! Marking the old space, a slice at a time. Grey objects are marked, and wait on the lists here.
//!
//! No step takes long, whatever the data: a long row of values is scanned a stride at a time, and a
//! deep stack a segment at a time. Young objects are passed over, since a slot that holds one is
//! remembered and will be marked after the next minor collection.

use super::check::Pending;
use super::chunk::{self, Run, words_in};
use super::compact::Evacuation;
use super::ephemerons::Ephemerons;
use super::{Collector, Roots};
use crate::memory::value::{Header, Kind, PAIR_TAG, Symbol, Value};

/// The most slots of one object that are scanned in one step.
const STRIDE: usize = 256;

/// A marking that is under way.
#[derive(Default)]
pub(super) struct Marking {
    pub grey: Vec<Value>,
    /// What is left of the long objects that have been scanned in part.
    pub rows: Vec<Run>,
    /// Stack segments, each with a top that something leads to.
    pub frames: Vec<(Value, usize)>,
    pub ephemerons: Ephemerons,
    /// Which have been reached, by index.
    pub symbols: Vec<bool>,
    pub evacuation: Evacuation,
    /// Whether the slots being visited are roots, which may be gone by the next pause.
    pub is_at_roots: bool,
    /// For the checker.
    pub pending: Pending,
    /// The words scanned so far.
    pub work: usize,
}

impl Marking {
    pub fn has_grey(&self) -> bool {
        self.grey.len() + self.rows.len() + self.frames.len() + self.ephemerons.met.len() > 0
    }

    #[inline]
    fn mark_symbol(&mut self, symbol: Symbol) {
        let index = symbol.0 as usize;
        if index >= self.symbols.len() {
            self.symbols.resize(index + 1, false);
        }
        self.symbols[index] = true;
    }
}

/// The symbol that a value keeps alive.
#[inline(always)]
pub(super) fn symbol_of(value: Value) -> Option<Symbol> {
    value.as_symbol().or_else(|| Some(value.as_record_type()?.name))
}

/// # Safety
/// The value points to an old object.
#[inline(always)]
pub(super) unsafe fn is_marked(value: Value) -> bool {
    let object = value.address();
    // SAFETY: all but a pair have a header, and all but a large object lie in a chunk.
    unsafe {
        match (!value.has_tag(PAIR_TAG)).then(|| object.cast::<Header>().read()) {
            Some(header) if header.is_large() => header.is_marked(),
            _ => chunk::is_marked(object),
        }
    }
}

/// The words that hold values, in an object that has this header. Those of an ephemeron or a segment
/// are not kept alive by the object alone, and are not among them.
#[inline(always)]
pub(super) fn strong_slots(object: *mut Value, header: Header) -> Run {
    let (first, end) = match header.kind() {
        Kind::Vector | Kind::Record | Kind::Box | Kind::Tuple | Kind::Condition | Kind::Table => {
            (1, header.words())
        }
        Kind::Closure => (2, header.words()),
        Kind::WidenedString => (1, 2),
        Kind::Ephemeron | Kind::Segment => (0, 0),
        Kind::NarrowString
        | Kind::WideString
        | Kind::Bytes
        | Kind::Numbers
        | Kind::Float
        | Kind::Native => (0, 0),
    };
    object.wrapping_add(first)..object.wrapping_add(end)
}

impl Collector<'_> {
    /// Marks what a slot holds that will stay in place until the marking ends.
    #[inline(always)]
    pub(super) fn mark_slot(&mut self, slot: &mut Value) {
        self.shade(*slot);
        if !self.old.condemned.is_empty() {
            self.record(slot);
        }
    }

    /// Makes a white object grey, or black if it holds nothing.
    #[inline(always)]
    pub(super) fn shade(&mut self, value: Value) {
        if !value.is_pointer() {
            return symbol_of(value).into_iter().for_each(|it| self.marking.mark_symbol(it));
        }
        let object = value.address();
        // SAFETY: an old object that is reached has not been swept, and its header gives its size.
        unsafe {
            if self.is_young(value) || is_marked(value) {
                return;
            }
            if value.has_tag(PAIR_TAG) {
                chunk::mark(object, 2);
                self.old.standby.push(&mut self.marking.grey, value);
            } else {
                let header = object.cast::<Header>().read();
                if header.is(Kind::Segment) {
                    return;
                } else if header.is_large() {
                    object.cast::<Header>().write(header.with_mark(true));
                } else {
                    chunk::mark(object, header.words());
                }
                if header.may_hold_values() {
                    self.old.standby.push(&mut self.marking.grey, value);
                } else {
                    self.marking.work += 2;
                }
            }
        }
        self.marking.ephemerons.wake(value);
    }

    /// Scans until the marking's work comes to this, and tells whether nothing grey was left.
    pub(super) fn mark_until(&mut self, work: usize, roots: &mut impl Roots) -> bool {
        while self.marking.work < work {
            // SAFETY: what is on the lists is marked, and so stays in place.
            unsafe {
                if let Some(object) = self.marking.grey.pop() {
                    self.blacken(object, roots);
                } else if let Some(row) = self.marking.rows.pop() {
                    self.mark_row(row);
                } else if let Some((segment, top)) = self.marking.frames.pop() {
                    self.marking.work += 2;
                    roots.mark_frames(self, segment, top);
                } else if let Some(fields) = self.marking.ephemerons.met.pop() {
                    self.marking.work += 2;
                    self.mark_ephemeron(fields);
                } else {
                    return true;
                }
            }
        }
        false
    }

    #[inline(always)]
    unsafe fn blacken(&mut self, value: Value, roots: &mut impl Roots) {
        let object = value.address();
        // SAFETY: the caller passes an object, whose tag or header says what it holds.
        unsafe {
            if value.has_tag(PAIR_TAG) {
                // The car comes off the stack first, so a long list does not deepen it.
                self.mark_slot(&mut *object.add(1));
                self.mark_slot(&mut *object);
                self.marking.work += 2;
                return;
            }
            let header = object.cast::<Header>().read();
            if let Some(closure) = value.as_closure() {
                roots.mark_closure(self, closure);
            } else if header.is(Kind::Record) {
                self.marking.mark_symbol(header.record_type().name);
            } else if header.is(Kind::Ephemeron) {
                self.marking.ephemerons.met.push(object.add(1).cast());
            }
            self.mark_row(strong_slots(object, header));
        }
    }

    #[inline(always)]
    unsafe fn mark_row(&mut self, row: Run) {
        let count = words_in(&row).min(STRIDE);
        if count < words_in(&row) {
            self.marking.rows.push(row.start.wrapping_add(count)..row.end);
        }
        // SAFETY: the caller passes slots that hold values. Last first, as for a pair.
        (0..count).rev().for_each(|index| self.mark_slot(unsafe { &mut *row.start.add(index) }));
        self.marking.work += 1 + count;
    }
}
