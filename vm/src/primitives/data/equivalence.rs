//! The three kinds of sameness, and booleans.
//!
//! `equal?` walks both values as trees, which is fast, and now and then takes a turn at noting
//! which objects it has assumed to be equal, which makes it end on cycles and skip shared parts.
//! The idea is from Adams and Dybvig, "Efficient nondestructive equality checking for trees and
//! graphs".

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::comparisons::compare;
use crate::fault::Result;
use crate::memory::{Fields, Heap, OBJECT_TAG, Record, Value, Vector};
use crate::primitives::{Context, Operand, number, primitives};

/// The steps of a turn that notes nothing, and the new notes that end a turn of the other kind.
const QUICK_STEPS: isize = 1021;
const CAREFUL_STEPS: isize = 41;

#[inline(always)]
pub fn eqv(heap: &Heap, a: Value, b: Value) -> bool {
    a == b || (a.has_tag(OBJECT_TAG) && b.has_tag(OBJECT_TAG) && number::eqv(heap, a, b))
}

#[inline(always)]
pub fn equal(vm: &Context, a: Value, b: Value) -> Result<bool> {
    if a == b || !a.is_pointer() || a.tag() != b.tag() {
        Ok(a == b)
    } else if a.has_tag(OBJECT_TAG) {
        equal_atoms(vm, a, b)
    } else {
        equal_structures(vm, a, b)
    }
}

fn equal_atoms(vm: &Context, a: Value, b: Value) -> Result<bool> {
    let heap = &vm.heap;
    if let (Some(a), Some(b)) = (a.as_string(), b.as_string()) {
        return Ok(a.len() == b.len() && compare(vm, a, b)?.is_eq());
    }
    if let (Some(a), Some(b)) = (a.as_bytes(), b.as_bytes()) {
        vm.meter.charge(a.len().min(b.len()) / 64)?;
        return Ok(a.as_slice(heap) == b.as_slice(heap));
    }
    if let (Some(a), Some(b)) = (a.as_numbers(), b.as_numbers()) {
        let (these, those) = (a.as_slice(heap), b.as_slice(heap));
        vm.meter.charge(these.len().min(those.len()) / 64)?;
        return Ok(a.element() == b.element() && these == those);
    }
    Ok(eqv(heap, a, b))
}

/// A record equals only itself, unless it is a bundled immutable pair or list, whose type says so
/// in its name.
pub fn is_compared_by_fields(heap: &Heap, record: Record) -> bool {
    heap.name(record.record_type().name).starts_with("%immutable-")
}

enum Pending {
    Values(Value, Value),
    /// The elements from this index on.
    Elements(Vector, Vector, usize),
}

fn equal_structures(vm: &Context, mut a: Value, mut b: Value) -> Result<bool> {
    let mut pending = SmallVec::<[Pending; 16]>::new();
    let mut memory = Memory { parents: FxHashMap::default(), credit: QUICK_STEPS };
    loop {
        if a == b {
        } else if let (Some(left), Some(right)) = (a.as_pair(), b.as_pair()) {
            if memory.is_news(vm, a, b, 1, pending.len())? {
                (a, b) = (left.cdr(), right.cdr());
                if left.car() != right.car() {
                    if a != b {
                        pending.push(Pending::Values(a, b));
                    }
                    (a, b) = (left.car(), right.car());
                }
                continue;
            }
        } else if let (Some(left), Some(right)) = (a.as_vector(), b.as_vector()) {
            if left.len() != right.len() {
                return Ok(false);
            }
            if memory.is_news(vm, a, b, 1 + left.len(), pending.len())? {
                pending.push(Pending::Elements(left, right, 0));
            }
        } else if let (Some(left), Some(right)) = (a.as_record(), b.as_record()) {
            if left.header() != right.header() || !is_compared_by_fields(&vm.heap, left) {
                return Ok(false);
            }
            if memory.is_news(vm, a, b, left.len(), pending.len())? {
                let fields = left.items(&vm.heap).iter().zip(right.items(&vm.heap));
                pending.extend(fields.rev().map(|(&a, &b)| Pending::Values(a, b)));
            }
        } else if !a.has_tag(OBJECT_TAG) || !equal_atoms(vm, a, b)? {
            return Ok(false);
        }
        (a, b) = loop {
            match pending.pop() {
                None => return Ok(true),
                Some(Pending::Values(a, b)) => break (a, b),
                Some(Pending::Elements(left, right, from)) => {
                    let (these, those) = (left.items(&vm.heap), right.items(&vm.heap));
                    if let Some(at) = (from..these.len()).find(|&at| these[at] != those[at]) {
                        pending.push(Pending::Elements(left, right, at + 1));
                        break (these[at], those[at]);
                    }
                }
            }
        };
    }
}

/// Classes of objects that are assumed to be equal, as a union-find forest.
struct Memory {
    parents: FxHashMap<Value, Value>,
    /// Counts down: through a quick turn while it is positive, and then through a careful one.
    credit: isize,
}

impl Memory {
    /// Whether the parts of `a` and `b` still have to be compared, which takes `steps`.
    #[inline(always)]
    fn is_news(
        &mut self,
        vm: &Context,
        a: Value,
        b: Value,
        steps: usize,
        depth: usize,
    ) -> Result<bool> {
        vm.meter.charge(steps)?;
        if self.credit <= 0 {
            return self.unite(vm, a, b, depth);
        }
        self.credit = (self.credit - steps as isize).max(0);
        Ok(true)
    }

    fn unite(&mut self, vm: &Context, a: Value, b: Value, depth: usize) -> Result<bool> {
        let (a, b) = (self.root(a), self.root(b));
        if a == b {
            // Where there is some sharing there is likely to be more, so the turn starts afresh.
            self.credit = 0;
            return Ok(false);
        }
        self.parents.insert(a, b);
        self.credit -= 1;
        if self.credit == -CAREFUL_STEPS {
            self.credit = QUICK_STEPS;
            let notes = self.parents.capacity() * 2 * size_of::<(Value, Value)>();
            vm.heap.reserve(notes + depth * size_of::<Pending>())?;
        }
        Ok(true)
    }

    fn root(&mut self, mut object: Value) -> Value {
        while let Some(&parent) = self.parents.get(&object) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(object, grandparent);
            object = grandparent;
        }
        object
    }
}

/// Whether all are the same, having checked that each is a `T`.
pub fn all_same<T: Operand + PartialEq>(first: T, others: &[Value]) -> Result<bool> {
    others.iter().try_fold(true, |same, &other| Ok((T::check(other)? == first) && same))
}

primitives! {
    /// `(eq? obj1 obj2)`: whether they are the same object.
    #[primitive("eq?", Total, intrinsic = IsEq)]
    fn is_eq(_: &mut Context, a: Value, b: Value) -> bool {
        a == b
    }

    /// `(eqv? obj1 obj2)`: whether they are the same object, or the same number of the same
    /// exactness.
    #[primitive("eqv?", Total, intrinsic = IsEqv)]
    fn is_eqv(vm: &mut Context, a: Value, b: Value) -> bool {
        eqv(&vm.heap, a, b)
    }

    /// `(equal? obj1 obj2)`: whether they are `eqv?`, or are pairs, vectors, strings or bytevectors
    /// with equal contents. It ends on circular data too.
    #[primitive("equal?", Total)]
    fn is_equal(vm: &mut Context, a: Value, b: Value) -> Result<bool> {
        equal(vm, a, b)
    }

    /// `(not obj)`: whether `obj` is `#f`.
    #[primitive("not", Total, intrinsic = Not)]
    fn not(_: &mut Context, value: Value) -> bool {
        !value.is_true()
    }

    /// `(boolean? obj)`: whether `obj` is `#t` or `#f`.
    #[primitive("boolean?", Total, intrinsic = IsBoolean)]
    fn is_boolean(_: &mut Context, value: Value) -> bool {
        value.as_boolean().is_some()
    }

    /// `(boolean=? boolean1 boolean2 ...)`: whether all are `#t` or all are `#f`.
    #[primitive("boolean=?", Reads)]
    fn same_booleans(_: &mut Context, first: bool, second: bool, others: &[Value]) -> Result<bool> {
        Ok(all_same(first, others)? && first == second)
    }

    /// `(procedure? obj)`: whether `obj` can be called.
    #[primitive("procedure?", Total, intrinsic = IsProcedure)]
    fn is_procedure(_: &mut Context, value: Value) -> bool {
        value.as_closure().is_some()
    }
}
