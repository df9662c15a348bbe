//! The names of symbols. A symbol is an immediate index into this table, so it never moves; a
//! major collection marks the indices that it meets, and the others are reused.

use std::collections::HashMap;
use std::sync::Arc;

use super::Heap;
use crate::memory::value::Symbol;

/// What a name costs beyond its text: its slot, its counts and its entry in the index.
const OVERHEAD: usize = 80;

#[derive(Default)]
pub struct Symbols {
    names: Vec<Option<Arc<str>>>,
    interned: HashMap<Arc<str>, Symbol>,
    free: Vec<Symbol>,
}

impl Symbols {
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Frees the symbols that are not marked, and gives the bytes that the others take.
    pub fn sweep(&mut self, marked: &[bool]) -> usize {
        self.interned.retain(|_, symbol| marked[symbol.0 as usize]);
        let mut bytes = 0;
        for (index, (slot, &live)) in self.names.iter_mut().zip(marked).enumerate() {
            match slot {
                Some(name) if live => bytes += name.len() + OVERHEAD,
                Some(_) => {
                    *slot = None;
                    self.free.push(Symbol(index as u32));
                }
                None => {}
            }
        }
        bytes
    }
}

impl Heap {
    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(&symbol) = self.symbols.interned.get(name) {
            return symbol;
        }
        let name: Arc<str> = name.into();
        let symbol = self.add_symbol(name.clone());
        self.symbols.interned.insert(name, symbol);
        symbol
    }

    /// A symbol that is equal to no other.
    pub fn uninterned(&mut self, name: &str) -> Symbol {
        self.add_symbol(name.into())
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        self.symbols.names[symbol.0 as usize].as_deref().unwrap_or_default()
    }

    fn add_symbol(&mut self, name: Arc<str>) -> Symbol {
        self.add_old_external(name.len() + OVERHEAD);
        let Symbols { names, free, .. } = &mut self.symbols;
        let symbol = free.pop().unwrap_or_else(|| {
            names.push(None);
            Symbol(names.len() as u32 - 1)
        });
        names[symbol.0 as usize] = Some(name);
        symbol
    }
}
