//! The hash procedures that programs can call.

use microlisp_datum::number::RealRef;

use super::hasher::{Hash, Hasher};
use crate::fault::{Fault, Result};
use crate::memory::{Str, Value};
use crate::primitives::{Context, data, number, primitives, text};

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

/// SRFI 13 takes a bound of zero for none.
fn unless_zero(bound: Option<Value>) -> Option<Value> {
    bound.filter(|&bound| bound != Value::ZERO)
}

primitives! {
    /// `(hash obj [bound])`: a hash that agrees with `equal?`.
    #[primitive("hash", Reads)]
    fn equal_hash(vm: &mut Context, value: Value, bound: Option<Value>) -> Result<usize> {
        bounded(vm, Hasher::visible(&vm.heap).equal(value), bound)
    }

    /// `(hash-by-identity obj [bound])`: a hash that agrees with `eqv?`.
    #[primitive("hash-by-identity", Reads)]
    fn eqv_hash(vm: &mut Context, value: Value, bound: Option<Value>) -> Result<usize> {
        bounded(vm, Hasher::visible(&vm.heap).eqv(value), bound)
    }

    /// `(string-hash string [bound [start [end]]])`: a hash that agrees with `string=?`.
    #[primitive("string-hash", Reads)]
    fn string_hash(vm: &mut Context, string: Str, bound: Option<Value>, start: Option<usize>, end: Option<usize>) -> Result<usize> {
        let chars = string.chars(&vm.heap).slice(data::range(start, end, string.len())?);
        bounded(vm, Hasher::visible(&vm.heap).string(chars), unless_zero(bound))
    }

    /// `(string-ci-hash string [bound [start [end]]])`: a hash that agrees with `string-ci=?`.
    #[primitive("string-ci-hash", Reads)]
    fn string_ci_hash(vm: &mut Context, string: Str, bound: Option<Value>, start: Option<usize>, end: Option<usize>) -> Result<usize> {
        let chars = string.chars(&vm.heap).slice(data::range(start, end, string.len())?);
        let folded: String = chars.iter().flat_map(text::fold_case).collect();
        bounded(vm, Hasher::visible(&vm.heap).text(&folded), unless_zero(bound))
    }
}
