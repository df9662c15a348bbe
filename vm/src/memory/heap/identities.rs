//! Serial numbers that stay with objects when they move, for hashing by identity.
//!
//! They are kept in tables at the side, which keep no object alive, and are empty unless used.

use rustc_hash::FxHashMap;

use super::{Collector, Heap};
use crate::memory::value::Value;

/// What an entry costs, with its share of the table's spare room.
const ENTRY_BYTES: usize = 32;

#[derive(Default)]
pub(super) struct Identities {
    /// Apart, so that a minor collection looks at no others.
    young: FxHashMap<Value, u64>,
    old: FxHashMap<Value, u64>,
    given: u64,
}

impl Identities {
    /// Follows the objects that have moved, and forgets the dead. Gives the bytes of the entries that
    /// it has looked at and kept.
    pub fn sweep(&mut self, collector: &Collector<'_>) -> usize {
        let left: Vec<_> = match collector.is_minor() {
            true => std::mem::take(&mut self.young).into_iter().collect(),
            false => self.old.extract_if(|&at, _| collector.survivor(at) != Some(at)).collect(),
        };
        let unseen = if collector.is_minor() { self.old.len() } else { 0 };
        let moved =
            left.into_iter().filter_map(|(at, number)| Some((collector.survivor(at)?, number)));
        self.old.extend(moved);
        if !collector.is_minor() {
            self.old.shrink_to(2 * self.old.len());
        }
        (self.old.len() - unseen) * ENTRY_BYTES
    }
}

impl Heap {
    /// A number that is always the same for one object, and that no other object has had. For an
    /// immediate value it is the value's bits.
    pub fn identity_number(&self, value: Value) -> u64 {
        if !value.is_pointer() {
            return value.bits();
        }
        let Identities { young, old, given } = &mut *self.identities.borrow_mut();
        let table = if self.is_young(value) { young } else { old };
        *table.entry(value).or_insert_with(|| {
            self.add_external(ENTRY_BYTES);
            *given += 1;
            *given
        })
    }
}
