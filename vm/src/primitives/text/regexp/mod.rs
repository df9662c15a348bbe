//! Regular expressions for SRFI 115.
//!
//! ```text
//! SRE -> parse -> tree -> compile -> program -> matcher -> positions
//! ```

mod assertion;
mod compile;
mod matcher;
mod memo;
mod parse;
mod tree;

use self::compile::Program;
use super::strings::select;
use crate::fault::{Cause, Fault, Result};
use crate::memory::{Chars, Str, Symbol, Value};
use crate::primitives::data::{range, reserve_list};
use crate::primitives::{Context, primitives};

/// Pays for the memory that one pattern takes while it is compiled.
struct Budget<'a> {
    vm: &'a Context,
    bytes: usize,
}

impl Budget<'_> {
    /// This also ends a pattern that is circular, or that shares its parts without bound.
    const MOST_BYTES: usize = 64 << 20;

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > Budget::MOST_BYTES {
            return Err(Fault::error("the regular expression is too large", &[]));
        }
        self.vm.heap.reserve(self.bytes)?;
        self.vm.meter.charge(1 + bytes / 32)
    }
}

fn build(vm: &Context, sre: Value) -> Result<Program> {
    let mut budget = Budget { vm, bytes: 0 };
    compile::compile(parse::parse(sre, &mut budget)?, &mut budget)
}

fn program(vm: &Context, value: Value) -> Result<&Program> {
    value.as_native(&vm.heap).ok_or_else(|| Fault::wrong_type("a compiled pattern", value))
}

primitives! {
    /// `(%regexp-compile who sre)`: the program that matches `sre`.
    #[primitive("%regexp-compile", Reads)]
    fn regexp_compile(vm: &mut Context, who: Symbol, sre: Value) -> Result<Value> {
        let program = build(vm, sre).map_err(|fault| fault.named(vm.heap.name(who)))?;
        Ok(vm.heap.native(program))
    }

    /// `(%regexp-valid? obj)`: whether `%regexp-compile` accepts it.
    #[primitive("%regexp-valid?", Reads)]
    fn is_valid(vm: &mut Context, sre: Value) -> Result<bool> {
        match build(vm, sre) {
            Err(fault) if matches!(*fault.0, Cause::Error { .. }) => Ok(false),
            outcome => outcome.map(|_| true),
        }
    }

    /// `(%regexp-numbers program name)`: a list of the numbers of the submatches with that name.
    #[primitive("%regexp-numbers", Reads)]
    fn numbers(vm: &mut Context, compiled: Value, name: Symbol) -> Result<Value> {
        let submatches = &program(vm, compiled)?.submatches;
        reserve_list(vm, submatches.count())?;
        Ok(vm.heap.list_with_tail(submatches.named(vm.heap.name(name)).map(Value::count), Value::NULL))
    }

    /// `(%regexp-run program string start end [from])`: matches the whole range, or searches it from
    /// the index `from`. The result is `#f`, or a vector of the start and end of each submatch.
    #[primitive("%regexp-run", Reads)]
    fn run(vm: &mut Context, compiled: Value, string: Str, start: usize, end: usize, from: Option<usize>) -> Result<Option<Value>> {
        let (program, text) = (program(vm, compiled)?, select(vm, string, Some(start), Some(end))?);
        range(Some(start), from, end)?;
        let from = from.map(|from| from - start);
        let found = match text {
            Chars::Narrow(bytes) => matcher::find(vm, program, bytes, from)?,
            Chars::Wide(characters) => matcher::find(vm, program, characters, from)?,
        };
        let index = |position: &Option<usize>| position.map_or(Value::FALSE, |at| Value::count(start + at));
        Ok(found.map(|slots| vm.heap.vector(&slots.iter().map(index).collect::<smallvec::SmallVec<[_; 8]>>())))
    }
}
