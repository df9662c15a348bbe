//! Hash tables.
//!
//! Keys under `eqv?` and `equal?` are hashed and compared here. For any other equivalence, library
//! code computes the hash, picks the stored key from `%table-keys-with-hash`, and passes both back.

mod hasher;
mod hashes;
mod rows;
mod store;

use self::store::{Equivalence, Key, Store};
use super::{Operand, Primitive, number, primitives};
use crate::fault::{Fault, Result};
use crate::memory::{Symbol, Table, Value};
use crate::primitives::Context;

pub static TABLES: &[&[Primitive]] = &[PRIMITIVES, hashes::PRIMITIVES];

impl Operand for Store {
    const EXPECTED: &'static str = Table::EXPECTED;

    #[inline(always)]
    fn from_value(value: Value) -> Option<Store> {
        value.as_table().map(Store)
    }
}

impl Operand for Equivalence {
    const EXPECTED: &'static str = "a kind of table from 0 to 2";

    fn from_value(value: Value) -> Option<Equivalence> {
        Equivalence::numbered(usize::from_value(value)?)
    }
}

/// What the hash procedure of a custom table returned.
struct CustomHash(Value);

impl Operand for CustomHash {
    const EXPECTED: &'static str = "a number from the hash procedure";

    fn from_value(value: Value) -> Option<CustomHash> {
        number::is_number(value).then_some(CustomHash(value))
    }
}

#[inline(always)]
fn key(value: Value, hash: Option<CustomHash>) -> Key {
    Key { value, custom_hash: hash.map(|hash| hash.0) }
}

/// A list with an item for each entry, which takes at most `pairs` pairs.
fn listed(
    vm: &Context,
    table: Store,
    pairs: usize,
    item: impl Fn(Value, Value) -> Value,
) -> Result<Value> {
    vm.heap.reserve(table.size() * pairs * size_of::<[Value; 2]>())?;
    vm.meter.charge(table.size())?;
    let items = table.iter(&vm.heap).map(|(key, value)| item(key, value));
    Ok(vm.heap.list_with_tail(items, Value::NULL))
}

/// The table, if the VM alone can find its keys.
#[inline(always)]
fn native(table: Value) -> Option<Store> {
    Store::from_value(table).filter(|table| table.equivalence() != Equivalence::Custom)
}

fn entry_at(vm: &Context, table: Store, position: usize) -> Result<(Value, Value)> {
    let entry = table.at(&vm.heap, position);
    entry.ok_or_else(|| Fault::error("it was changed during a search", &[]).named("hash table"))
}

primitives! {
    /// `(%make-table kind info)`: a table for `eqv?` (0), `equal?` (1) or another equivalence (2).
    #[primitive("%make-table", Reads)]
    fn make_table(vm: &mut Context, equivalence: Equivalence, info: Value) -> Result<Table> {
        Store::create(&mut vm.heap, equivalence, info)
    }

    /// `(%table-info table)`: what the table was made with.
    #[primitive("%table-info", Reads)]
    fn table_info(_: &mut Context, table: Store) -> Value {
        table.info()
    }

    /// `(%table-custom? table who)`: whether library code must hash and compare its keys. If it is
    /// not a table, the error is in the name of `who`.
    #[primitive("%table-custom?", Reads)]
    fn is_custom(vm: &mut Context, table: Value, who: Symbol) -> Result<bool> {
        let table = Store::check(table).map_err(|fault| fault.named(vm.heap.name(who)))?;
        Ok(table.equivalence() == Equivalence::Custom)
    }

    /// `(%table-ref table key default [hash])`: the key's value, or else `default`.
    #[primitive("%table-ref", Reads)]
    fn table_ref(
        vm: &mut Context,
        table: Store,
        item: Value,
        default: Value,
        hash: Option<CustomHash>,
    ) -> Result<Value> {
        Ok(table.get(vm, key(item, hash))?.unwrap_or(default))
    }

    /// `(%table-set! table key value [hash])`: gives the key this value.
    #[primitive("%table-set!", Writes)]
    fn table_set(
        vm: &mut Context,
        table: Store,
        item: Value,
        value: Value,
        hash: Option<CustomHash>,
    ) -> Result<()> {
        table.insert(vm, key(item, hash), value)
    }

    /// `(%table-delete! table key [hash])`: removes the key, if it is there.
    #[primitive("%table-delete!", Writes)]
    fn table_delete(vm: &mut Context, table: Store, item: Value, hash: Option<CustomHash>) -> Result<()> {
        table.remove(vm, key(item, hash)).map(drop)
    }

    /// `(%table-try-ref table key default otherwise)`: `%table-ref`, or `otherwise` if library code
    /// must do the work or report the error.
    #[primitive("%table-try-ref", Reads)]
    fn try_ref(vm: &mut Context, table: Value, item: Value, default: Value, otherwise: Value) -> Result<Value> {
        let Some(table) = native(table) else { return Ok(otherwise) };
        table_ref(vm, table, item, default, None)
    }

    /// `(%table-try-set! table key value)`: `%table-set!` and then `#t`, or `#f` if library code
    /// must do the work or report the error.
    #[primitive("%table-try-set!", Writes)]
    fn try_set(vm: &mut Context, table: Value, item: Value, value: Value) -> Result<bool> {
        let Some(table) = native(table).filter(|table| !table.is_frozen()) else { return Ok(false) };
        table_set(vm, table, item, value, None).map(|()| true)
    }

    /// `(%table-try-delete! table key otherwise)`: removes the key and tells whether it was there,
    /// or gives `otherwise` if library code must do the work or report the error.
    #[primitive("%table-try-delete!", Writes)]
    fn try_delete(vm: &mut Context, table: Value, item: Value, otherwise: Value) -> Result<Value> {
        let Some(table) = native(table).filter(|table| !table.is_frozen()) else { return Ok(otherwise) };
        table.remove(vm, key(item, None)).map(Value::boolean)
    }

    /// `(%table-pop! table)`: removes the newest entry and gives it as a pair, or gives `#f`.
    #[primitive("%table-pop!", Writes)]
    fn pop(vm: &mut Context, table: Store) -> Result<Option<Value>> {
        Ok(table.pop(&mut vm.heap)?.map(|(key, value)| vm.heap.cons(key, value)))
    }

    /// `(%table-position table key [hash])`: the position of the key's entry, or `#f`. Positions
    /// hold until the table is changed.
    #[primitive("%table-position", Reads)]
    fn position(vm: &mut Context, table: Store, item: Value, hash: Option<CustomHash>) -> Result<Option<usize>> {
        table.position(vm, key(item, hash))
    }

    /// `(%table-next table start)`: the first position of an entry from `start` on, or `#f`.
    #[primitive("%table-next", Reads)]
    fn next_position(vm: &mut Context, table: Store, start: usize) -> Result<Option<usize>> {
        table.next_position(vm, start)
    }

    /// `(%table-key table position)`: the key of that entry.
    #[primitive("%table-key", Reads)]
    fn key_at(vm: &mut Context, table: Store, position: usize) -> Result<Value> {
        Ok(entry_at(vm, table, position)?.0)
    }

    /// `(%table-value table position)`: the value of that entry.
    #[primitive("%table-value", Reads)]
    fn value_at(vm: &mut Context, table: Store, position: usize) -> Result<Value> {
        Ok(entry_at(vm, table, position)?.1)
    }

    /// `(%table-freeze! table)`: makes it immutable.
    #[primitive("%table-freeze!", Writes)]
    fn freeze(vm: &mut Context, table: Store) {
        table.freeze(&mut vm.heap);
    }

    /// `(hash-table-mutable? table)`: whether it may be changed.
    #[primitive("hash-table-mutable?", Reads)]
    fn is_mutable(_: &mut Context, table: Store) -> bool {
        !table.is_frozen()
    }

    /// `(%table-keys-with-hash table hash)`: a list of the keys that were added with this hash.
    #[primitive("%table-keys-with-hash", Reads)]
    fn keys_with_hash(vm: &mut Context, table: Store, hash: Value) -> Result<Value> {
        let hash = CustomHash::check(hash).map_err(|fault| fault.named("hash table"))?;
        let keys = table.keys_with_hash(&vm.heap, hash.0);
        let mut count = 0;
        let list = vm.heap.list_with_tail(keys.inspect(|_| count += 1), Value::NULL);
        vm.meter.charge(count).map(|()| list)
    }

    /// `(hash-table? obj)`: whether it is a hash table.
    #[primitive("hash-table?", Total)]
    fn is_table(_: &mut Context, value: Value) -> bool {
        value.as_table().is_some()
    }

    /// `(hash-table-size table)`: the number of keys.
    #[primitive("hash-table-size", Reads)]
    fn size(_: &mut Context, table: Store) -> usize {
        table.size()
    }

    /// `(hash-table-keys table)`: a list of the keys, in the order they were added.
    #[primitive("hash-table-keys", Reads)]
    fn keys(vm: &mut Context, table: Store) -> Result<Value> {
        listed(vm, table, 1, |key, _| key)
    }

    /// `(hash-table-values table)`: a list of the values, in the order their keys were added.
    #[primitive("hash-table-values", Reads)]
    fn values(vm: &mut Context, table: Store) -> Result<Value> {
        listed(vm, table, 1, |_, value| value)
    }

    /// `(hash-table->alist table)`: a list of `(key . value)`, in the order the keys were added.
    #[primitive("hash-table->alist", Reads)]
    fn to_alist(vm: &mut Context, table: Store) -> Result<Value> {
        listed(vm, table, 2, |key, value| vm.heap.cons(key, value))
    }

    /// `(hash-table-copy table [mutable?])`: a new table with the same contents, always mutable.
    #[primitive("hash-table-copy", Reads)]
    fn copy(vm: &mut Context, table: Store, _mutable: Option<Value>) -> Result<Table> {
        let copy = table.copy(&mut vm.heap)?;
        vm.meter.charge(table.size()).map(|()| copy)
    }

    /// `(hash-table-clear! table)`: removes every key.
    #[primitive("hash-table-clear!", Writes)]
    fn clear(vm: &mut Context, table: Store) -> Result<()> {
        if table.is_frozen() {
            return Err(Fault::wrong_type("a mutable hash table", table.0.into()));
        }
        table.clear(&mut vm.heap)
    }
}
