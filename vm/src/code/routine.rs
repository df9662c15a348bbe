//! A procedure of a loaded image, with the versions of its code.

use std::cell::{Cell, OnceCell, Ref, RefCell};

use microlisp_bytecode::Procedure;

use super::op::{Action, Op, Slot, SlotSet};
use super::{Address, Entry, Feedback, Observations, Profile, ReturnAddress, Unit};
use crate::primitives::Domain;

pub struct Routine {
    unit: *const Unit,
    pub index: u32,
    procedure: *const Procedure,
    /// That of the latest version. Before the first call, a stub's.
    pub(super) entry: Cell<Entry>,
    /// The words in code that hold the entry.
    references: RefCell<Vec<*mut u64>>,
    /// The general code, and then each specialisation for floats. Frames may be in any of them.
    versions: RefCell<Vec<Version>>,
    pub feedback: RefCell<Feedback>,
    profile: OnceCell<Box<Profile>>,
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
    pub feedback: Observations,
    /// Where the frame goes on after the operation, once that has been linked.
    after: Cell<Address>,
    /// How often it has run, if it is an `Observe`.
    pub passes: Cell<u64>,
    pub op: Op,
}

impl Routine {
    /// # Safety
    /// The routine is put in that unit, which keeps the procedure, and is given an entry before it is
    /// used.
    pub(super) unsafe fn new(unit: *const Unit, index: u32, procedure: &Procedure) -> Routine {
        let (references, versions, feedback, profile) = Default::default();
        let entry = Cell::new(Entry(Address::default()));
        Routine { unit, index, procedure, entry, references, versions, feedback, profile }
    }

    #[inline]
    pub fn unit(&self) -> &Unit {
        // SAFETY: a routine lives in its unit.
        unsafe { &*self.unit }
    }

    #[inline]
    pub fn procedure(&self) -> &Procedure {
        // SAFETY: the unit keeps it.
        unsafe { &*self.procedure }
    }

    #[inline]
    pub fn entry(&self) -> Entry {
        self.entry.get()
    }

    #[inline]
    pub fn versions(&self) -> Ref<'_, Vec<Version>> {
        self.versions.borrow()
    }

    /// The word that holds the entry.
    pub fn entry_word(&self) -> *const Entry {
        self.entry.as_ptr()
    }

    /// `None` unless it has been lowered with hotspots. If it has, it has only that one version.
    #[inline]
    pub fn profile(&self) -> Option<&Profile> {
        self.profile.get().map(Box::as_ref)
    }

    pub fn start_profile(&self, operations: usize) {
        self.profile
            .get_or_init(|| Box::new(Profile::new(operations, self.procedure().parameters())));
    }

    /// That of the general version's operation with this index, if it has one.
    pub fn safe_point(&self, index: u32) -> Option<&SafePoint> {
        let versions = self.versions();
        let all = &versions.first()?.safe_points;
        let found = all.binary_search_by_key(&index, |safe_point| safe_point.op.index).ok()?;
        // SAFETY: a version's safe points neither move nor change while its routine lives.
        Some(unsafe { &*all.as_ptr().add(found) })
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
        entry.set_native(self.entry.replace(entry).native());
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
        let (feedback, after, passes) = Default::default();
        SafePoint { routine, size: op.frame_size(), in_acc, domain, feedback, after, passes, op }
    }

    /// # Safety
    /// The address follows that of this safe point.
    pub unsafe fn place_before(&self, address: Address) {
        self.after.set(address);
    }

    /// For one that has been placed.
    #[inline(always)]
    pub fn resumes_at(&self) -> ReturnAddress {
        // SAFETY: `place_before` was promised it.
        unsafe { ReturnAddress::new(self.after.get()) }
    }

    #[inline(always)]
    pub fn routine(&self) -> Option<&Routine> {
        // SAFETY: a safe point lives in its routine.
        unsafe { self.routine.as_ref() }
    }
}
