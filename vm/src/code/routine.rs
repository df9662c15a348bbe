//! A procedure of a loaded image, with the versions of its code.

use std::cell::{Cell, Ref, RefCell};

use microlisp_bytecode::Procedure;

use super::op::{Action, Op, Slot, SlotSet};
use super::{Address, Entry, Feedback, Unit};
use crate::primitives::Domain;

pub struct Routine {
    unit: *const Unit,
    pub index: u32,
    /// That of the latest version. Before the first call, a stub's.
    pub(super) entry: Cell<Entry>,
    /// The words in code that hold the entry.
    references: RefCell<Vec<*mut u64>>,
    /// The general code, and then each specialisation for floats. Frames may be in any of them.
    versions: RefCell<Vec<Version>>,
    pub feedback: RefCell<Feedback>,
}

pub struct Version {
    pub safe_points: Vec<SafePoint>,
    /// In order of `Op::index`.
    pub osr_entries: Vec<(u32, OsrEntry)>,
}

/// A place for on-stack replacement: a frame of another version can go on here, once it has what
/// the code assumes.
#[derive(Clone, Copy)]
pub struct OsrEntry {
    pub address: Address,
    pub raw: SlotSet,
    /// The slots of which the accumulator and the float register are copies.
    pub in_acc: Option<Slot>,
    pub in_float: Option<Slot>,
}

/// An operation at which a frame can wait: a call, or anything that has a slow path. It is the
/// frame's descriptor, and the operation's counters.
pub struct SafePoint {
    /// Null in the machine's own frames.
    routine: *const Routine,
    /// The slots of a frame that waits here.
    pub size: usize,
    /// The slot of which the accumulator is a copy after the operation.
    pub in_acc: Option<Slot>,
    /// That of its primitive, for fast paths that several primitives share.
    pub domain: Domain,
    pub met_floats: Cell<bool>,
    /// How often it has run, if it is an `Observe`.
    pub passes: Cell<u64>,
    pub op: Op,
}

impl Routine {
    /// # Safety
    /// The routine is put in that unit, and is given an entry before it is used.
    pub(super) unsafe fn new(unit: *const Unit, index: u32) -> Routine {
        let (references, versions, feedback) = Default::default();
        let entry = Cell::new(Entry(Address::default()));
        Routine { unit, index, entry, references, versions, feedback }
    }

    #[inline]
    pub fn unit(&self) -> &Unit {
        // SAFETY: a routine lives in its unit.
        unsafe { &*self.unit }
    }

    #[inline]
    pub fn procedure(&self) -> &Procedure {
        &self.unit().verified.image().procedures[self.index as usize]
    }

    #[inline]
    pub fn entry(&self) -> Entry {
        self.entry.get()
    }

    #[inline]
    pub fn versions(&self) -> Ref<'_, Vec<Version>> {
        self.versions.borrow()
    }

    /// Stores the entry in a word, now and whenever it changes.
    ///
    /// # Safety
    /// The word is in this unit's arena, and is not borrowed when a version is added.
    pub unsafe fn refer_from(&self, word: *mut u64) {
        self.references.borrow_mut().push(word);
        // SAFETY: the caller vouches for the word.
        unsafe { word.write(self.entry().address().pointer::<u8>() as u64) }
    }

    /// Makes this the code that calls enter.
    pub fn add_version(&self, entry: Entry, version: Version) {
        self.entry.set(entry);
        self.versions.borrow_mut().push(version);
        for &word in self.references.borrow().iter() {
            // SAFETY: `refer_from` was promised that it may be written.
            unsafe { word.write(entry.address().pointer::<u8>() as u64) }
        }
    }
}

impl Version {
    pub fn osr_entry(&self, index: u32) -> Option<OsrEntry> {
        let found = self.osr_entries.binary_search_by_key(&index, |&(index, _)| index).ok()?;
        Some(self.osr_entries[found].1)
    }
}

impl SafePoint {
    pub fn new(routine: Option<&Routine>, op: Op, in_acc: Option<Slot>) -> SafePoint {
        let domain = match (routine, op.action) {
            (Some(routine), Action::Primitive(import) | Action::Float { import, .. }) => {
                routine.unit().imports[import as usize].primitive.marks.domain
            }
            _ => Domain::Any,
        };
        let routine = routine.map_or(std::ptr::null(), std::ptr::from_ref);
        let (met_floats, passes) = Default::default();
        SafePoint { routine, size: op.frame_size(), in_acc, domain, met_floats, passes, op }
    }

    #[inline(always)]
    pub fn routine(&self) -> Option<&Routine> {
        // SAFETY: a safe point lives in its routine.
        unsafe { self.routine.as_ref() }
    }
}
