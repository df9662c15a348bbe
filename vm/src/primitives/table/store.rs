//! A hash table: finding, adding and removing keys.
//!
//! **Moving keys.** A hash that depends on an address goes stale when the collector runs, and is
//! renewed when such a key is next looked up. A minor collection moves only young keys, whose
//! entries are all near the end; those are at the heads of their chains, so they can be taken off
//! and put back without touching the others.

use std::hash::{BuildHasher, RandomState};

use super::hasher::{Changes, Hash, Hasher, identity};
use super::rows::{Code, Place, Rows};
use crate::fault::Result;
use crate::memory::{Fields, Heap, Table, Value};
use crate::primitives::{Context, data, number};

/// When two keys are the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equivalence {
    Eqv,
    Equal,
    /// Library code hashes and compares; here keys are matched by that hash and `eqv?`.
    Custom,
}

impl Equivalence {
    #[inline(always)]
    pub fn numbered(number: usize) -> Option<Equivalence> {
        [Equivalence::Eqv, Equivalence::Equal, Equivalence::Custom].get(number).copied()
    }
}

/// The fields of a table object.
#[derive(Clone, Copy)]
enum Field {
    Equivalence,
    /// Whatever library code keeps with the table.
    Info,
    /// `#t` once the table may no longer be changed.
    Frozen,
    Seed,
    /// A vector of entries, with room for a power of two.
    Entries,
    /// A bytevector of 32-bit links: each bucket's first entry, then each entry's next.
    Links,
    /// The number of entries added, deleted ones included.
    Used,
    Size,
    /// The first entry whose key was young when it was hashed, or `#f`.
    FirstYoung,
    /// The heap's epochs when the hashes were last known to be right.
    MinorEpoch,
    MajorEpoch,
}

/// A key, with the hash that library code gave it if the table is a custom one.
#[derive(Clone, Copy)]
pub struct Key {
    pub value: Value,
    pub custom_hash: Option<Value>,
}

#[derive(Clone, Copy)]
pub struct Store(pub Table);

impl Store {
    pub fn create(heap: &mut Heap, equivalence: Equivalence, info: Value) -> Result<Table> {
        let rows = Rows::new(heap, 0)?;
        let table = heap.table(&[Value::ZERO; Field::MajorEpoch as usize + 1]);
        let store = Store(table.as_table().expect("the heap made a table"));
        let seed = RandomState::new().hash_one(()) as usize;
        store.set(heap, Field::Equivalence, Value::count(equivalence as usize));
        store.set(heap, Field::Info, info);
        store.set(heap, Field::Seed, Value::count(seed));
        store.adopt(heap, rows);
        Ok(store.0)
    }

    #[inline(always)]
    fn field(self, field: Field) -> Value {
        self.0.get(field as usize).unwrap_or(Value::FALSE)
    }

    #[inline(always)]
    fn count(self, field: Field) -> usize {
        self.field(field).as_fixnum().unwrap_or(0) as usize
    }

    #[inline(always)]
    fn set(self, heap: &mut Heap, field: Field, value: Value) {
        self.0.set(heap, field as usize, value);
    }

    #[inline(always)]
    fn rows(self) -> Rows {
        Rows::of(self.field(Field::Entries), self.field(Field::Links)).expect("a table has rows")
    }

    #[inline(always)]
    pub fn equivalence(self) -> Equivalence {
        Equivalence::numbered(self.count(Field::Equivalence)).unwrap_or(Equivalence::Custom)
    }

    pub fn info(self) -> Value {
        self.field(Field::Info)
    }

    #[inline(always)]
    pub fn is_frozen(self) -> bool {
        self.field(Field::Frozen) == Value::TRUE
    }

    pub fn freeze(self, heap: &mut Heap) {
        self.set(heap, Field::Frozen, Value::TRUE);
    }

    pub fn size(self) -> usize {
        self.count(Field::Size)
    }

    /// The keys and their values, oldest first.
    pub fn iter(self, heap: &Heap) -> impl Iterator<Item = (Value, Value)> {
        let rows = self.rows();
        let entries = (0..self.count(Field::Used)).map(move |entry| rows.entry(heap, entry));
        entries.filter(|(_, _, code)| !code.is_deleted()).map(|(key, value, _)| (key, value))
    }

    /// The key and value at a position in the order of addition, unless they were deleted.
    pub fn at(self, heap: &Heap, position: usize) -> Option<(Value, Value)> {
        let used = position < self.count(Field::Used);
        let (key, value, code) = used.then(|| self.rows().entry(heap, position))?;
        (!code.is_deleted()).then_some((key, value))
    }

    /// The first position from `start` on that has an entry.
    pub fn next_position(self, vm: &Context, start: usize) -> Result<Option<usize>> {
        let end = self.count(Field::Used);
        let found = (start..end).find(|&position| self.at(&vm.heap, position).is_some());
        vm.meter.charge(found.unwrap_or(end).saturating_sub(start) / 8)?;
        Ok(found)
    }

    pub fn position(self, vm: &mut Context, key: Key) -> Result<Option<usize>> {
        Ok(self.find(vm, key)?.0.map(|place| place.entry))
    }

    /// The keys of a custom table that were given this hash.
    pub fn keys_with_hash(self, heap: &Heap, hash: Value) -> impl Iterator<Item = Value> {
        let (rows, key) = (self.rows(), Key { value: Value::FALSE, custom_hash: Some(hash) });
        let places = rows.with_code(heap, Code::of(self.hash(heap, key)));
        places.map(move |place| rows.entry(heap, place.entry).0)
    }

    #[inline(always)]
    pub fn get(self, vm: &mut Context, key: Key) -> Result<Option<Value>> {
        let (place, _) = self.find(vm, key)?;
        Ok(place.map(|place| self.rows().entry(&vm.heap, place.entry).1))
    }

    #[inline(always)]
    pub fn insert(self, vm: &mut Context, key: Key, value: Value) -> Result<()> {
        let (place, hash) = self.find(vm, key)?;
        let heap = &mut vm.heap;
        if let Some(place) = place {
            self.rows().set_value(heap, place.entry, value);
            return Ok(());
        }
        if self.count(Field::Used) == self.rows().capacity {
            // Half as much again rounds up to double, unless many entries have been deleted.
            self.copy_to(heap, self, self.size() + self.size() / 2 + 1)?;
        }
        let entry = self.count(Field::Used);
        self.rows().push(heap, entry, (key.value, value, Code::of(hash)));
        self.note_age(heap, entry, hash);
        self.set(heap, Field::Used, Value::count(entry + 1));
        self.set(heap, Field::Size, Value::count(self.size() + 1));
        Ok(())
    }

    /// Tells whether the key was there.
    pub fn remove(self, vm: &mut Context, key: Key) -> Result<bool> {
        self.shrink_if_sparse(&mut vm.heap)?;
        let Some(place) = self.find(vm, key)?.0 else { return Ok(false) };
        self.delete(&mut vm.heap, place);
        Ok(true)
    }

    /// Removes the newest entry. The deleted ones after it are given up too, so that no later call
    /// passes over them again.
    pub fn pop(self, heap: &mut Heap) -> Result<Option<(Value, Value)>> {
        self.shrink_if_sparse(heap)?;
        let mut entries = (0..self.count(Field::Used)).rev();
        let Some(entry) = entries.find(|&entry| self.at(heap, entry).is_some()) else {
            return Ok(None);
        };
        let rows = self.rows();
        let (key, value, code) = rows.entry(heap, entry);
        self.delete(heap, Place { link: code.bucket(rows.capacity), entry });
        self.set(heap, Field::Used, Value::count(entry));
        if self.count(Field::FirstYoung) >= entry {
            self.set(heap, Field::FirstYoung, Value::FALSE);
        }
        Ok(Some((key, value)))
    }

    /// This may fail and be tried again, so it must come before any change.
    fn shrink_if_sparse(self, heap: &mut Heap) -> Result<()> {
        let capacity = self.rows().capacity;
        if self.size() < capacity / 8 && capacity > 64 {
            self.copy_to(heap, self, 2 * self.size())?;
        }
        Ok(())
    }

    fn delete(self, heap: &mut Heap, place: Place) {
        self.rows().delete(heap, place);
        self.set(heap, Field::Size, Value::count(self.size() - 1));
    }

    pub fn clear(self, heap: &mut Heap) -> Result<()> {
        Rows::new(heap, 0).map(|rows| self.adopt(heap, rows))
    }

    pub fn copy(self, heap: &mut Heap) -> Result<Table> {
        let copy = Store(Store::create(heap, self.equivalence(), self.info())?);
        copy.set(heap, Field::Seed, self.field(Field::Seed));
        self.copy_to(heap, copy, self.size()).map(|()| copy.0)
    }

    #[inline(always)]
    fn hash(self, heap: &Heap, key: Key) -> Hash {
        let (seed, value) = (self.field(Field::Seed).bits(), key.custom_hash.unwrap_or(key.value));
        if !value.is_pointer() {
            return identity(heap, seed, value);
        }
        match self.equivalence() {
            Equivalence::Equal => Hasher::seeded(heap, seed).equal(value),
            _ if number::is_number(value) => Hasher::seeded(heap, seed).eqv(value),
            _ => identity(heap, seed, value),
        }
    }

    #[inline(always)]
    fn find(self, vm: &mut Context, key: Key) -> Result<(Option<Place>, Hash)> {
        let hash = self.hash(&vm.heap, key);
        if hash.steps > 0 {
            vm.meter.charge(hash.steps)?;
        }
        if hash.changes != Changes::Never {
            self.follow_moves(&mut vm.heap);
        }
        let rows = self.rows();
        for place in rows.with_code(&vm.heap, Code::of(hash)) {
            let stored = rows.entry(&vm.heap, place.entry).0;
            if stored == key.value || self.are_same(vm, stored, key.value)? {
                return Ok((Some(place), hash));
            }
        }
        Ok((None, hash))
    }

    fn are_same(self, vm: &Context, a: Value, b: Value) -> Result<bool> {
        vm.meter.charge(1)?;
        match self.equivalence() {
            Equivalence::Equal => data::equal(vm, a, b),
            _ => Ok(number::eqv(&vm.heap, a, b)),
        }
    }

    #[inline(always)]
    fn note_age(self, heap: &mut Heap, entry: usize, hash: Hash) {
        if hash.changes == Changes::AtAny && self.field(Field::FirstYoung) == Value::FALSE {
            self.set(heap, Field::FirstYoung, Value::count(entry));
        }
    }

    fn note_epochs(self, heap: &mut Heap) {
        self.set(heap, Field::MinorEpoch, Value::count(heap.minor_epoch() as usize));
        self.set(heap, Field::MajorEpoch, Value::count(heap.major_epoch() as usize));
        self.set(heap, Field::FirstYoung, Value::FALSE);
    }

    /// Makes the table empty, with these rows.
    fn adopt(self, heap: &mut Heap, rows: Rows) {
        self.set(heap, Field::Entries, rows.entries.into());
        self.set(heap, Field::Links, rows.links.into());
        self.set(heap, Field::Used, Value::ZERO);
        self.set(heap, Field::Size, Value::ZERO);
        self.note_epochs(heap);
    }

    #[inline(always)]
    fn follow_moves(self, heap: &mut Heap) {
        if self.count(Field::MinorEpoch) != heap.minor_epoch() as usize {
            self.renew_hashes(heap);
        }
    }

    #[cold]
    fn renew_hashes(self, heap: &mut Heap) {
        let (rows, used) = (self.rows(), self.count(Field::Used));
        let first = match self.field(Field::FirstYoung).as_fixnum() {
            _ if self.count(Field::MajorEpoch) != heap.major_epoch() as usize => 0,
            first => first.map_or(used, |first| first as usize),
        };
        self.note_epochs(heap);
        for entry in (first..used).rev() {
            let (_, _, code) = rows.entry(heap, entry);
            if !code.is_deleted() {
                rows.unlink(heap, Place { link: code.bucket(rows.capacity), entry });
            }
        }
        for entry in first..used {
            let (key, value, mut code) = rows.entry(heap, entry);
            if code.depends_on_address() {
                let hash = self.hash(heap, Key { value: key, custom_hash: None });
                self.note_age(heap, entry, hash);
                code = Code::of(hash);
            }
            if !code.is_deleted() {
                rows.push(heap, entry, (key, value, code));
            }
        }
    }

    /// Gives `target`, which may be this table, new rows that hold the live entries. Hashes that
    /// are stale stay so, and stay marked as such.
    #[cold]
    fn copy_to(self, heap: &mut Heap, target: Store, room: usize) -> Result<()> {
        let (old, new) = (self.rows(), Rows::new(heap, room)?);
        let (old_first_young, mut first_young) = (self.field(Field::FirstYoung), Value::FALSE);
        let mut used = 0;
        for entry in 0..self.count(Field::Used) {
            if Value::count(entry) == old_first_young {
                first_young = Value::count(used);
            }
            let contents = old.entry(heap, entry);
            if !contents.2.is_deleted() {
                new.push(heap, used, contents);
                used += 1;
            }
        }
        for (field, value) in [
            (Field::Entries, new.entries.into()),
            (Field::Links, new.links.into()),
            (Field::Used, Value::count(used)),
            (Field::Size, Value::count(used)),
            (Field::FirstYoung, first_young),
            (Field::MinorEpoch, self.field(Field::MinorEpoch)),
            (Field::MajorEpoch, self.field(Field::MajorEpoch)),
        ] {
            target.set(heap, field, value);
        }
        Ok(())
    }
}
