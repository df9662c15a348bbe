//! Pairs and lists.

use super::walk::{Walk, not_a_list};
use super::{equal, eqv};
use crate::fault::{Fault, Result};
use crate::memory::{Pair, Value};
use crate::primitives::{Context, primitives};

/// Checks that a new list of this length fits, and pays for making it.
pub fn reserve_list(vm: &Context, length: usize) -> Result<()> {
    vm.heap.reserve(length.saturating_mul(size_of::<[Value; 2]>()))?;
    vm.meter.charge(length)
}

/// The first result that `test` gives for a pair of the list.
#[inline(always)]
fn search(
    vm: &Context,
    list: Value,
    test: impl Fn(Pair) -> Result<Option<Pair>>,
) -> Result<Option<Pair>> {
    let mut walk = Walk::new(vm, list);
    while let Some(pair) = walk.next() {
        if let Some(found) = test(pair)? {
            return walk.tail().map(|_| Some(found));
        }
    }
    walk.finish().map(|_| None)
}

#[inline(always)]
fn find_tail(
    vm: &Context,
    list: Value,
    test: impl Fn(Value) -> Result<bool>,
) -> Result<Option<Pair>> {
    search(vm, list, |pair| Ok(test(pair.car())?.then_some(pair)))
}

#[inline(always)]
fn find_entry(
    vm: &Context,
    list: Value,
    test: impl Fn(Value) -> Result<bool>,
) -> Result<Option<Pair>> {
    search(vm, list, |pair| match pair.car().as_pair() {
        Some(entry) => Ok(test(entry.car())?.then_some(entry)),
        None => Err(Fault::wrong_type("a pair in the association list", pair.car())),
    })
}

#[cold]
fn too_short(list: Value, needed: usize) -> Fault {
    let plural = if needed == 1 { "" } else { "s" };
    Fault::wrong_type(&format!("a list of at least {needed} element{plural}"), list)
}

/// What is left after `count` pairs, if there are that many. The list may be circular.
fn drop_pairs(vm: &Context, mut list: Value, mut count: usize) -> Result<Option<Value>> {
    while count > 0 {
        let stride = count.min(1024);
        vm.meter.charge(stride)?;
        for _ in 0..stride {
            let Some(pair) = list.as_pair() else { return Ok(None) };
            list = pair.cdr();
        }
        count -= stride;
    }
    Ok(Some(list))
}

fn pair_at(vm: &Context, list: Value, index: usize) -> Result<Pair> {
    drop_pairs(vm, list, index)?.and_then(Value::as_pair).ok_or_else(|| too_short(list, index + 1))
}

primitives! {
    /// `(pair? obj)`: whether `obj` is a pair.
    #[primitive("pair?", Total, intrinsic = IsPair)]
    fn is_pair(_: &mut Context, value: Value) -> bool {
        value.as_pair().is_some()
    }

    /// `(null? obj)`: whether `obj` is the empty list.
    #[primitive("null?", Total, intrinsic = IsNull)]
    fn is_null(_: &mut Context, value: Value) -> bool {
        value == Value::NULL
    }

    /// `(list? obj)`: whether `obj` is a chain of pairs that ends in the empty list.
    #[primitive("list?", Total)]
    fn is_list(vm: &mut Context, value: Value) -> Result<bool> {
        let mut walk = Walk::new(vm, value);
        while walk.next().is_some() {}
        Ok(walk.tail()? == Value::NULL)
    }

    /// `(cons obj1 obj2)`: a new pair.
    #[primitive("cons", Total, intrinsic = Cons)]
    fn cons(vm: &mut Context, car: Value, cdr: Value) -> Value {
        vm.heap.cons(car, cdr)
    }

    /// `(set-car! pair obj)`: changes the first part of `pair`.
    #[primitive("set-car!", Writes, intrinsic = SetCar)]
    fn set_car(vm: &mut Context, pair: Pair, value: Value) {
        pair.set_car(&mut vm.heap, value)
    }

    /// `(set-cdr! pair obj)`: changes the second part of `pair`.
    #[primitive("set-cdr!", Writes, intrinsic = SetCdr)]
    fn set_cdr(vm: &mut Context, pair: Pair, value: Value) {
        pair.set_cdr(&mut vm.heap, value)
    }

    /// `(list obj ...)`: a new list of its operands.
    #[primitive("list", Total)]
    fn list(vm: &mut Context, items: &[Value]) -> Value {
        vm.heap.list(items)
    }

    /// `(make-list k [fill])`: a new list of `k` elements, each of them `fill`.
    #[primitive("make-list", Reads)]
    fn make_list(vm: &mut Context, length: usize, fill: Option<Value>) -> Result<Value> {
        reserve_list(vm, length)?;
        let items = std::iter::repeat_n(fill.unwrap_or(Value::UNSPECIFIED), length);
        Ok(vm.heap.list_with_tail(items, Value::NULL))
    }

    /// `(length list)`: the number of its elements.
    #[primitive("length", Reads)]
    fn length(vm: &mut Context, list: Value) -> Result<usize> {
        Walk::new(vm, list).finish()
    }

    /// `(append list ... obj)`: the elements of the lists in order, in front of the last operand,
    /// which is not copied.
    #[primitive("append", Reads)]
    fn append(vm: &mut Context, lists: &[Value]) -> Result<Value> {
        let Some((&last, others)) = lists.split_last() else { return Ok(Value::NULL) };
        others.iter().rev().try_fold(last, |tail, &list| {
            let mut walk = Walk::new(vm, list);
            let joined = vm.heap.list_with_tail(walk.by_ref().map(Pair::car), tail);
            walk.finish()?;
            // A walk looks at the heap only on a long list, but short ones can be many.
            if others.len() > 1 && vm.heap.is_over_limit() { Err(Fault::heap_full()) } else { Ok(joined) }
        })
    }

    /// `(reverse list)`: a new list of its elements in the opposite order.
    #[primitive("reverse", Reads)]
    fn reverse(vm: &mut Context, list: Value) -> Result<Value> {
        let mut walk = Walk::new(vm, list);
        let reversed = walk.by_ref().fold(Value::NULL, |tail, pair| vm.heap.cons(pair.car(), tail));
        walk.finish().map(|_| reversed)
    }

    /// `(list-tail list k)`: what follows the first `k` elements.
    #[primitive("list-tail", Reads)]
    fn list_tail(vm: &mut Context, list: Value, count: usize) -> Result<Value> {
        drop_pairs(vm, list, count)?.ok_or_else(|| too_short(list, count))
    }

    /// `(list-ref list k)`: the element at index `k`.
    #[primitive("list-ref", Reads)]
    fn list_ref(vm: &mut Context, list: Value, index: usize) -> Result<Value> {
        pair_at(vm, list, index).map(Pair::car)
    }

    /// `(list-set! list k obj)`: changes the element at index `k`.
    #[primitive("list-set!", Writes)]
    fn list_set(vm: &mut Context, list: Value, index: usize, value: Value) -> Result<()> {
        pair_at(vm, list, index).map(|pair| pair.set_car(&mut vm.heap, value))
    }

    /// `(list-copy obj)`: new pairs with the same elements and the same final tail.
    #[primitive("list-copy", Reads)]
    fn list_copy(vm: &mut Context, list: Value) -> Result<Value> {
        let mut walk = Walk::new(vm, list);
        let length = walk.by_ref().count();
        let tail = walk.tail()?;
        if tail.as_pair().is_some() {
            return Err(not_a_list(list, tail));
        }
        reserve_list(vm, length)?;
        let pairs = std::iter::successors(list.as_pair(), |pair| pair.cdr().as_pair());
        Ok(vm.heap.list_with_tail(pairs.map(Pair::car), tail))
    }

    /// `(memq obj list)`: the first tail of `list` whose car is `eq?` to `obj`, or `#f`.
    #[primitive("memq", Reads)]
    fn memq(vm: &mut Context, wanted: Value, list: Value) -> Result<Option<Pair>> {
        find_tail(vm, list, |item| Ok(item == wanted))
    }

    /// `(memv obj list)`: the first tail of `list` whose car is `eqv?` to `obj`, or `#f`.
    #[primitive("memv", Reads)]
    fn memv(vm: &mut Context, wanted: Value, list: Value) -> Result<Option<Pair>> {
        find_tail(vm, list, |item| Ok(eqv(&vm.heap, wanted, item)))
    }

    /// `(%member obj list)`: `member`, with `equal?`.
    #[primitive("%member", Reads)]
    fn member(vm: &mut Context, wanted: Value, list: Value) -> Result<Option<Pair>> {
        find_tail(vm, list, |item| equal(vm, wanted, item)).map_err(|fault| fault.named("member"))
    }

    /// `(assq obj alist)`: the first pair in `alist` whose car is `eq?` to `obj`, or `#f`.
    #[primitive("assq", Reads)]
    fn assq(vm: &mut Context, wanted: Value, list: Value) -> Result<Option<Pair>> {
        find_entry(vm, list, |key| Ok(key == wanted))
    }

    /// `(assv obj alist)`: the first pair in `alist` whose car is `eqv?` to `obj`, or `#f`.
    #[primitive("assv", Reads)]
    fn assv(vm: &mut Context, wanted: Value, list: Value) -> Result<Option<Pair>> {
        find_entry(vm, list, |key| Ok(eqv(&vm.heap, wanted, key)))
    }

    /// `(%assoc obj alist)`: `assoc`, with `equal?`.
    #[primitive("%assoc", Reads)]
    fn assoc(vm: &mut Context, wanted: Value, list: Value) -> Result<Option<Pair>> {
        find_entry(vm, list, |key| equal(vm, wanted, key)).map_err(|fault| fault.named("assoc"))
    }
}
