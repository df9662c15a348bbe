//! Finding the objects that need a datum label when a value is printed.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::printer::Target;
use crate::fault::Result;
use crate::memory::{Fields, Heap, Value, View};
use crate::primitives::data::is_compared_by_fields;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Labelling {
    Nothing,
    Cycles,
    Shared,
}

/// The objects to label, each with its number once it has been printed.
pub type Labels = FxHashMap<Value, Option<usize>>;

/// The values that are printed inside `value`, by index.
#[inline]
pub fn part(heap: &Heap, value: Value, index: usize) -> Option<Value> {
    if let Some(pair) = value.as_pair() {
        return [pair.car(), pair.cdr()].get(index).copied();
    }
    if !value.is_pointer() {
        return None;
    }
    match value.view() {
        View::Vector(vector) => vector.get(index),
        View::Tuple(tuple) => tuple.get(index),
        View::Condition(error) => [error.message(), error.irritants()].get(index).copied(),
        View::Record(record) if is_compared_by_fields(heap, record) => record.get(index),
        // The bundled libraries' other types, such as promises, keep their fields to themselves.
        View::Record(record) if !heap.name(record.record_type().name).starts_with('%') => {
            record.get(index)
        }
        _ => None,
    }
}

pub fn find(
    heap: &Heap,
    target: &mut impl Target,
    value: Value,
    labelling: Labelling,
) -> Result<Labels> {
    let is_needless = match labelling {
        _ if part(heap, value, 0).is_none() => true,
        Labelling::Nothing => true,
        Labelling::Cycles => target.width().is_none() && seems_a_tree(heap, target, value)?,
        Labelling::Shared => false,
    };
    if is_needless { Ok(Labels::default()) } else { search(heap, target, value, labelling) }
}

/// True only if there is no cycle. It remembers one object at a time, renewed at doubling
/// distances, which a walk that never ends must meet again.
fn seems_a_tree(heap: &Heap, target: &mut impl Target, value: Value) -> Result<bool> {
    let mut path: SmallVec<[(Value, usize); 16]> = smallvec![(value, 0)];
    let (mut mark, mut steps) = (value, 0_usize);
    while let Some((whole, index)) = path.pop() {
        let Some(inner) = part(heap, whole, index) else { continue };
        if part(heap, whole, index + 1).is_some() {
            path.push((whole, index + 1));
        }
        target.afford(1, size_of_val(&path[..]))?;
        if part(heap, inner, 0).is_some() {
            if inner == mark {
                return Ok(false);
            }
            steps += 1;
            if steps.is_power_of_two() {
                mark = inner;
            }
            path.push((inner, 0));
        }
    }
    Ok(true)
}

/// Visits each object once, in the order of printing. Every cycle leads back to an open object.
fn search(
    heap: &Heap,
    target: &mut impl Target,
    value: Value,
    labelling: Labelling,
) -> Result<Labels> {
    let mut labels = Labels::default();
    let mut is_open = FxHashMap::from_iter([(value, true)]);
    let mut path = vec![(value, 0)];
    // Every part takes some room, so those beyond the target's width are never printed.
    let mut parts_left = target.width().map_or(usize::MAX, |width| width.saturating_mul(2));
    while let Some((whole, index)) = path.last_mut().filter(|_| parts_left > 0) {
        let Some(inner) = part(heap, *whole, *index) else {
            is_open.insert(*whole, false);
            path.pop();
            continue;
        };
        *index += 1;
        parts_left -= 1;
        let entries = 2 * (is_open.capacity() + labels.capacity()) + path.len();
        target.afford(1, entries * size_of::<(Value, usize)>())?;
        if part(heap, inner, 0).is_none() {
            continue;
        }
        match is_open.entry(inner) {
            Entry::Vacant(entry) => {
                entry.insert(true);
                path.push((inner, 0));
            }
            Entry::Occupied(entry) if *entry.get() || labelling == Labelling::Shared => {
                labels.insert(inner, None);
            }
            Entry::Occupied(_) => {}
        }
    }
    Ok(labels)
}
