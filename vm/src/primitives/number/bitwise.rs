//! The core of SRFI 151, also under the names of R6RS and SRFI 60: exact integers as endless
//! strings of bits, in two's complement.

use std::borrow::Cow;

use microlisp_datum::number::{Cost, IBig, RealRef};

use super::operand::{afford, afford_copying, exact_integer, real_such_that};
use super::stored::{from_integer, from_real};
use crate::fault::Result;
use crate::memory::Value;
use crate::primitives::{Context, primitives};

#[inline(always)]
fn fold(
    vm: &Context,
    identity: i64,
    integers: &[Value],
    on_fixnums: fn(i64, i64) -> i64,
    on_bignums: fn(&IBig, &IBig) -> IBig,
) -> Result<Value> {
    match integers.iter().try_fold(identity, |so_far, n| Some(on_fixnums(so_far, n.as_fixnum()?))) {
        Some(bits) => Ok(from_integer(&vm.heap, bits)),
        None => fold_bignums(vm, integers, on_bignums),
    }
}

/// There is at least one operand.
fn fold_bignums(
    vm: &Context,
    integers: &[Value],
    combine: fn(&IBig, &IBig) -> IBig,
) -> Result<Value> {
    let mut bits = exact_integer(vm, integers[0])?.integer();
    for &next in &integers[1..] {
        let next = exact_integer(vm, next)?;
        afford(vm, Cost::sum(RealRef::Big(&bits).into(), next.into()))?;
        bits = Cow::Owned(combine(&bits, &next.integer()));
    }
    Ok(from_real(&vm.heap, bits.into_owned().into()))
}

/// An exact integer, after paying for one pass over it.
fn scanned(vm: &Context, value: Value) -> Result<RealRef<'_>> {
    let n = exact_integer(vm, value)?;
    afford_copying(vm, n).map(|()| n)
}

/// A bit position. One too large for memory acts like the largest that there is.
fn saturated(n: RealRef<'_>) -> i64 {
    match n {
        RealRef::Small(n) => n,
        _ if n.is_negative() => i64::MIN,
        _ => i64::MAX,
    }
}

/// An index or a count of bits.
fn distance(vm: &Context, value: Value) -> Result<i64> {
    let is_natural = |n: RealRef<'_>| n.is_exact_integer() && !n.is_negative();
    real_such_that(vm, value, "an exact integer that is not negative", is_natural).map(saturated)
}

primitives! {
    /// `(bitwise-and i ...)`: the bits that are set in all of the operands.
    #[primitive("bitwise-and", Reads, intrinsic = BitAnd)]
    fn and(vm: &mut Context, integers: &[Value]) -> Result<Value> {
        fold(vm, -1, integers, |a, b| a & b, |a, b| a & b)
    }

    /// `(bitwise-ior i ...)`: the bits that are set in any of the operands.
    #[primitive("bitwise-ior", Reads, intrinsic = BitOr)]
    fn ior(vm: &mut Context, integers: &[Value]) -> Result<Value> {
        fold(vm, 0, integers, |a, b| a | b, |a, b| a | b)
    }

    /// `(bitwise-xor i ...)`: the bits that are set in an odd number of the operands.
    #[primitive("bitwise-xor", Reads, intrinsic = BitXor)]
    fn xor(vm: &mut Context, integers: &[Value]) -> Result<Value> {
        fold(vm, 0, integers, |a, b| a ^ b, |a, b| a ^ b)
    }

    /// `(bitwise-not i)`: `i` with every bit changed.
    #[primitive("bitwise-not", Reads, intrinsic = BitNot)]
    fn not(vm: &mut Context, n: Value) -> Result<Value> {
        xor(vm, &[n, Value::small(-1)])
    }

    /// `(arithmetic-shift i count)`: `i` shifted left, or right if `count` is negative.
    #[primitive("arithmetic-shift", Reads, intrinsic = Shift)]
    fn shift(vm: &mut Context, n: Value, count: Value) -> Result<Value> {
        match (n.as_fixnum(), count.as_fixnum()) {
            (Some(n), Some(places @ ..0)) => return Ok(from_integer(&vm.heap, n >> (-places).min(63))),
            (Some(n), Some(places @ 0..64)) if (n << places) >> places == n => {
                return Ok(from_integer(&vm.heap, n << places));
            }
            _ => {}
        }
        let (n, places) = (scanned(vm, n)?, saturated(exact_integer(vm, count)?));
        if !n.is_zero() {
            afford(vm, Cost::linear(places.try_into().unwrap_or(0)))?;
        }
        Ok(from_real(&vm.heap, n.shift(places)))
    }

    /// `(bitwise-arithmetic-shift i count)`: the same as `arithmetic-shift`.
    #[primitive("bitwise-arithmetic-shift", Reads, intrinsic = Shift)]
    fn r6rs_shift(vm: &mut Context, n: Value, count: Value) -> Result<Value> {
        shift(vm, n, count)
    }

    /// `(bitwise-arithmetic-shift-left i count)`: `i` shifted left.
    #[primitive("bitwise-arithmetic-shift-left", Reads, intrinsic = ShiftLeft)]
    fn shift_left(vm: &mut Context, n: Value, count: Value) -> Result<Value> {
        distance(vm, count)?;
        shift(vm, n, count)
    }

    /// `(bitwise-arithmetic-shift-right i count)`: `i` shifted right.
    #[primitive("bitwise-arithmetic-shift-right", Reads, intrinsic = ShiftRight)]
    fn shift_right(vm: &mut Context, n: Value, count: Value) -> Result<Value> {
        let places = from_integer(&vm.heap, -distance(vm, count)?);
        shift(vm, n, places)
    }

    /// `(logand i ...)`: the same as `bitwise-and`.
    #[primitive("logand", Reads, intrinsic = BitAnd)]
    fn logand(vm: &mut Context, integers: &[Value]) -> Result<Value> {
        and(vm, integers)
    }

    /// `(logior i ...)`: the same as `bitwise-ior`.
    #[primitive("logior", Reads, intrinsic = BitOr)]
    fn logior(vm: &mut Context, integers: &[Value]) -> Result<Value> {
        ior(vm, integers)
    }

    /// `(logxor i ...)`: the same as `bitwise-xor`.
    #[primitive("logxor", Reads, intrinsic = BitXor)]
    fn logxor(vm: &mut Context, integers: &[Value]) -> Result<Value> {
        xor(vm, integers)
    }

    /// `(lognot i)`: the same as `bitwise-not`.
    #[primitive("lognot", Reads, intrinsic = BitNot)]
    fn lognot(vm: &mut Context, n: Value) -> Result<Value> {
        not(vm, n)
    }

    /// `(ash i count)`: the same as `arithmetic-shift`.
    #[primitive("ash", Reads, intrinsic = Shift)]
    fn ash(vm: &mut Context, n: Value, count: Value) -> Result<Value> {
        shift(vm, n, count)
    }

    /// `(bit-count i)`: the number of ones in `i`, or of zeros if it is negative.
    #[primitive("bit-count", Reads)]
    fn bit_count(vm: &mut Context, n: Value) -> Result<usize> {
        scanned(vm, n).map(RealRef::bit_count)
    }

    /// `(integer-length i)`: the number of bits that `i` needs, apart from its sign.
    #[primitive("integer-length", Reads)]
    fn integer_length(vm: &mut Context, n: Value) -> Result<usize> {
        scanned(vm, n).map(RealRef::bit_length)
    }

    /// `(bit-set? index i)`: whether that bit of `i` is one.
    #[primitive("bit-set?", Reads)]
    fn is_bit_set(vm: &mut Context, index: Value, n: Value) -> Result<bool> {
        let index = distance(vm, index)?;
        Ok(exact_integer(vm, n)?.bit(index.try_into().unwrap_or(usize::MAX)))
    }
}
