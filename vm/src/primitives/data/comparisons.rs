//! The order of characters and of strings: by scalar value, with or without regard to case.

use std::cmp::Ordering;

use crate::fault::Result;
use crate::memory::{Chars, Str, Symbol, Value};
use crate::primitives::text::{fold_case, simple_fold};
use crate::primitives::{Context, Operand, primitives};

#[inline]
pub fn compare(vm: &Context, a: Str, b: Str) -> Result<Ordering> {
    vm.meter.charge(a.len().min(b.len()) / 32)?;
    Ok(match (a.chars(&vm.heap), b.chars(&vm.heap)) {
        (Chars::Narrow(a), Chars::Narrow(b)) => a.cmp(b),
        (Chars::Wide(a), Chars::Wide(b)) => a.cmp(b),
        (a, b) => a.iter().cmp(b.iter()),
    })
}

fn compare_folded(vm: &Context, a: Str, b: Str) -> Result<Ordering> {
    vm.meter.charge(a.len().min(b.len()))?;
    Ok(match (a.chars(&vm.heap), b.chars(&vm.heap)) {
        (Chars::Narrow(a), Chars::Narrow(b)) if a.is_ascii() && b.is_ascii() => {
            a.iter().map(u8::to_ascii_lowercase).cmp(b.iter().map(u8::to_ascii_lowercase))
        }
        (a, b) => a.iter().flat_map(fold_case).cmp(b.iter().flat_map(fold_case)),
    })
}

fn by_code(_: &Context, a: char, b: char) -> Result<Ordering> {
    Ok(a.cmp(&b))
}

fn by_folded_code(_: &Context, a: char, b: char) -> Result<Ordering> {
    Ok(simple_fold(a).cmp(&simple_fold(b)))
}

/// Whether each operand is `related` to the next. All are checked, whatever the answer.
#[inline(always)]
fn chain<T: Operand + Copy>(
    (first, mut last): (T, T),
    others: &[Value],
    related: impl Fn(T, T) -> Result<bool>,
) -> Result<bool> {
    let mut holds = related(first, last)?;
    for &other in others {
        let next = T::check(other)?;
        holds = holds && related(last, next)?;
        last = next;
    }
    Ok(holds)
}

macro_rules! comparisons {
    ($($type:ty, $operands:literal, $order:ident, $note:literal {
        $($function:ident $name:literal $test:ident $meaning:literal $(=> $intrinsic:ident)?;)*
    })*) => {
        primitives! {
            /// `(%compare-strings string1 string2)`: -1, 0 or 1, by their order.
            #[primitive("%compare-strings", Reads, shown = "string<?")]
            fn compare_strings(vm: &mut Context, a: Str, b: Str) -> Result<Value> {
                Ok(Value::small(compare(vm, a, b)? as i32))
            }

            /// `(%compare-symbols symbol1 symbol2)`: -1, 0 or 1, by the order of their names.
            #[primitive("%compare-symbols", Reads, shown = "symbol<?")]
            fn compare_symbols(vm: &mut Context, a: Symbol, b: Symbol) -> Result<Value> {
                let (a, b) = (vm.heap.name(a), vm.heap.name(b));
                vm.meter.charge(a.len().min(b.len()) / 32)?;
                Ok(Value::small(a.cmp(b) as i32))
            }
        $($(
            #[doc = concat!(" `(", $name, " ", $operands, " ...)`: whether ", $meaning, $note, ".")]
            #[primitive($name, Reads $(, intrinsic = $intrinsic, domain = Chars)?)]
            fn $function(vm: &mut Context, first: $type, second: $type, others: &[Value]) -> Result<bool> {
                chain((first, second), others, |a, b| Ok($order(vm, a, b)?.$test()))
            }
        )*)*}
    };
}

comparisons! {
    char, "char1 char2", by_code, "" {
        char_eq "char=?" is_eq "all are the same" => Equal;
        char_lt "char<?" is_lt "each comes before the next" => Less;
        char_gt "char>?" is_gt "each comes after the next" => Greater;
        char_le "char<=?" is_le "none comes after the next" => AtMost;
        char_ge "char>=?" is_ge "none comes before the next" => AtLeast;
    }
    char, "char1 char2", by_folded_code, ", ignoring case" {
        char_ci_eq "char-ci=?" is_eq "all are the same";
        char_ci_lt "char-ci<?" is_lt "each comes before the next";
        char_ci_gt "char-ci>?" is_gt "each comes after the next";
        char_ci_le "char-ci<=?" is_le "none comes after the next";
        char_ci_ge "char-ci>=?" is_ge "none comes before the next";
    }
    Str, "string1 string2", compare, "" {
        string_eq "string=?" is_eq "all are the same";
        string_lt "string<?" is_lt "each comes before the next";
        string_gt "string>?" is_gt "each comes after the next";
        string_le "string<=?" is_le "none comes after the next";
        string_ge "string>=?" is_ge "none comes before the next";
    }
    Str, "string1 string2", compare_folded, ", ignoring case" {
        string_ci_eq "string-ci=?" is_eq "all are the same";
        string_ci_lt "string-ci<?" is_lt "each comes before the next";
        string_ci_gt "string-ci>?" is_gt "each comes after the next";
        string_ci_le "string-ci<=?" is_le "none comes after the next";
        string_ci_ge "string-ci>=?" is_ge "none comes before the next";
    }
}
