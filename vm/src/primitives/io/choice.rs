//! Operands that are one of a few symbols.

use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::Context;

pub trait Choice: Copy + PartialEq + 'static {
    const NAMES: &'static [(&'static str, Self)];
    /// What messages call it, with its article.
    const WHAT: &'static str;

    fn named(vm: &Context, value: Value) -> Result<Self> {
        let name = value.as_symbol().map(|symbol| vm.heap.name(symbol));
        let found = Self::NAMES.iter().find(|entry| Some(entry.0) == name);
        found.map(|entry| entry.1).ok_or_else(|| {
            let names = Vec::from_iter(Self::NAMES.iter().map(|entry| entry.0));
            Fault::wrong_type(&format!("{} ({})", Self::WHAT, names.join(", ")), value)
        })
    }

    fn symbol(self, vm: &mut Context) -> Value {
        let found = Self::NAMES.iter().find(|entry| entry.1 == self);
        found.map_or(Value::FALSE, |entry| vm.heap.intern(entry.0).into())
    }
}
