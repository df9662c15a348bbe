//! Symbols.

use super::equivalence::all_same;
use super::strings::{decode, encode};
use crate::fault::Result;
use crate::machine::Machine;
use crate::primitives::primitives;
use crate::value::{Str, Symbol, Value};

primitives! {
    /// `(symbol? obj)`: whether `obj` is a symbol.
    #[primitive("symbol?", Total)]
    fn is_symbol(_: &mut Machine, value: Value) -> bool {
        value.as_symbol().is_some()
    }

    /// `(symbol=? symbol1 symbol2 ...)`: whether all are the same symbol.
    #[primitive("symbol=?", Reads)]
    fn same_symbols(_: &mut Machine, first: Symbol, second: Symbol, others: &[Value]) -> Result<bool> {
        Ok(all_same(first, others)? && first == second)
    }

    /// `(symbol->string symbol)`: its name, as a new string.
    #[primitive("symbol->string", Reads)]
    fn symbol_to_string(vm: &mut Machine, symbol: Symbol) -> Result<Value> {
        decode(vm, vm.heap.name(symbol).as_bytes())
    }

    /// `(string->symbol string)`: the symbol with that name.
    #[primitive("string->symbol", Reads)]
    fn string_to_symbol(vm: &mut Machine, string: Str) -> Result<Symbol> {
        let name = encode(vm, string.chars(&vm.heap))?.into_owned();
        vm.heap.reserve(2 * name.len())?;
        Ok(vm.heap.intern(&name))
    }

    /// `(%gensym prefix)`: a new symbol, equal to no other, named by `prefix` and a serial number.
    #[primitive("%gensym", Writes)]
    fn gensym(vm: &mut Machine, prefix: Str) -> Result<Symbol> {
        vm.heap.reserve(4 * prefix.len())?;
        let prefix = encode(vm, prefix.chars(&vm.heap))?.into_owned();
        vm.world.symbols_made += 1;
        Ok(vm.heap.uninterned(&format!("{prefix}{}", vm.world.symbols_made)))
    }
}
