//! Hash tables, for SRFI 69.
//!
//! Keys under `eqv?` and `equal?` are hashed and compared here. For any other equivalence, library
//! code computes the hash, picks the stored key from `%table-keys-with-hash`, and passes both back.

mod hash;
mod rows;
mod store;

use microlisp_datum::number::RealRef;

use self::hash::{Hash, Hasher};
use self::store::{Equivalence, Key, Store};
use super::{Operand, Primitive, number, primitives, text};
use crate::fault::{Fault, Result};
use crate::memory::{Str, Symbol, Table, Value};
use crate::primitives::Context;

pub static TABLES: &[&[Primitive]] = &[PRIMITIVES];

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

/// A hash as programs see it: a fixnum that is not negative, and is below any bound.
fn bounded(vm: &Context, hash: Hash, bound: Option<Value>) -> Result<usize> {
    vm.meter.charge(hash.steps)?;
    let bits = hash.bits as usize >> 4;
    let Some(bound) = bound else { return Ok(bits) };
    match number::view(&vm.heap, bound).and_then(|z| z.as_real()) {
        Some(RealRef::Small(bound @ 1..)) => Ok((bits as i64 % bound) as usize),
        Some(big @ RealRef::Big(_)) if !big.is_negative() => Ok(bits),
        _ => Err(Fault::wrong_type("a positive exact integer", bound)),
    }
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
        table.remove(vm, key(item, hash))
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
        table.clear(&mut vm.heap)
    }

    /// `(hash obj [bound])`: a hash that agrees with `equal?`.
    #[primitive("hash", Reads)]
    fn equal_hash(vm: &mut Context, value: Value, bound: Option<Value>) -> Result<usize> {
        bounded(vm, Hasher::visible(&vm.heap).equal(value), bound)
    }

    /// `(hash-by-identity obj [bound])`: a hash that agrees with `eqv?`. It tells numbers,
    /// characters and symbols apart, but not objects that the collector may move; a table made
    /// with `eq?` or `eqv?` does.
    #[primitive("hash-by-identity", Reads)]
    fn eqv_hash(vm: &mut Context, value: Value, bound: Option<Value>) -> Result<usize> {
        bounded(vm, Hasher::visible(&vm.heap).eqv(value), bound)
    }

    /// `(string-hash string [bound])`: a hash that agrees with `string=?`.
    #[primitive("string-hash", Reads)]
    fn string_hash(vm: &mut Context, string: Str, bound: Option<Value>) -> Result<usize> {
        equal_hash(vm, string.into(), bound)
    }

    /// `(string-ci-hash string [bound])`: a hash that agrees with `string-ci=?`.
    #[primitive("string-ci-hash", Reads)]
    fn string_ci_hash(vm: &mut Context, string: Str, bound: Option<Value>) -> Result<usize> {
        let folded: String = string.chars(&vm.heap).iter().flat_map(text::fold_case).collect();
        bounded(vm, Hasher::visible(&vm.heap).text(&folded), bound)
    }
}
