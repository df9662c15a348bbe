//! Symbols.

use super::strings::{decode, encode};
use crate::fault::Result;
use crate::memory::{Str, Symbol, Value};
use crate::primitives::data::all_same;
use crate::primitives::{Context, primitives};

primitives! {
    /// `(symbol? obj)`: whether `obj` is a symbol.
    #[primitive("symbol?", Total, intrinsic = IsSymbol)]
    fn is_symbol(_: &mut Context, value: Value) -> bool {
        value.as_symbol().is_some()
    }

    /// `(symbol=? symbol1 symbol2 ...)`: whether all are the same symbol.
    #[primitive("symbol=?", Reads)]
    fn same_symbols(_: &mut Context, first: Symbol, second: Symbol, others: &[Value]) -> Result<bool> {
        Ok(all_same(first, others)? && first == second)
    }

    /// `(symbol->string symbol)`: its name, as a new string.
    #[primitive("symbol->string", Reads)]
    fn symbol_to_string(vm: &mut Context, symbol: Symbol) -> Result<Value> {
        decode(vm, vm.heap.name(symbol).as_bytes())
    }

    /// `(string->symbol string)`: the symbol with that name.
    #[primitive("string->symbol", Reads)]
    fn string_to_symbol(vm: &mut Context, string: Str) -> Result<Symbol> {
        let name = encode(vm, string.chars(&vm.heap))?.into_owned();
        vm.heap.reserve(2 * name.len())?;
        Ok(vm.heap.intern(&name))
    }

    /// `(%gensym prefix)`: a new symbol, equal to no other, named by `prefix` and a serial number.
    #[primitive("%gensym", Writes)]
    fn gensym(vm: &mut Context, prefix: Str) -> Result<Symbol> {
        vm.heap.reserve(4 * prefix.len())?;
        let prefix = encode(vm, prefix.chars(&vm.heap))?.into_owned();
        vm.world.symbols_made += 1;
        Ok(vm.heap.uninterned(&format!("{prefix}{}", vm.world.symbols_made)))
    }
}
