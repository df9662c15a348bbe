//! Comparing and searching parts of strings where they lie, for SRFIs 13, 130 and 135.

use std::cmp::Ordering;
use std::convert::identity;

use smallvec::{SmallVec, smallvec};

use super::case::simple_fold;
use super::char_set::char_set;
use super::strings::{reserve_bytes, select};
use crate::fault::Result;
use crate::memory::{Chars, Str, Value};
use crate::primitives::{Context, primitives};

/// Characters looked at for one step of the meter.
const PER_STEP: usize = 8;

/// The selected parts of two strings, and what stands for a character when they are compared.
struct Parts<'a, Key> {
    vm: &'a Context,
    first: Chars<'a>,
    second: Chars<'a>,
    /// Where `first` starts in its string.
    offset: usize,
    key: Key,
}

impl<Key: Fn(char) -> char> Parts<'_, Key> {
    fn count_equal(&self, pairs: impl Iterator<Item = (char, char)>) -> Result<usize> {
        let count = pairs.take_while(|&(a, b)| a == b || (self.key)(a) == (self.key)(b)).count();
        self.vm.meter.charge(count / PER_STEP).map(|()| count)
    }

    fn prefix_length(&self) -> Result<usize> {
        self.count_equal(self.first.iter().zip(self.second.iter()))
    }

    fn suffix_length(&self) -> Result<usize> {
        self.count_equal(self.first.iter().rev().zip(self.second.iter().rev()))
    }

    fn is_prefix(&self) -> Result<bool> {
        Ok(self.first.len() <= self.second.len() && self.prefix_length()? == self.first.len())
    }

    fn is_suffix(&self) -> Result<bool> {
        Ok(self.first.len() <= self.second.len() && self.suffix_length()? == self.first.len())
    }

    fn order(&self) -> Result<Ordering> {
        let common = self.prefix_length()?;
        let after = |part: Chars<'_>| part.get(common).map(&self.key);
        Ok(after(self.first).cmp(&after(self.second)))
    }

    fn first_occurrence(&self) -> Result<Option<usize>> {
        let read = self.read_through(self.first.iter(), self.second.iter())?;
        Ok(read.map(|read| self.offset + read - self.second.len()))
    }

    fn last_occurrence(&self) -> Result<Option<usize>> {
        let read = self.read_through(self.first.iter().rev(), self.second.iter().rev())?;
        Ok(read.map(|read| self.offset + self.first.len() - read))
    }

    /// How much of `text` must be read to have seen `pattern`. Knuth-Morris-Pratt makes it linear.
    fn read_through(
        &self,
        text: impl Iterator<Item = char>,
        pattern: impl Iterator<Item = char>,
    ) -> Result<Option<usize>> {
        let length = self.second.len();
        if length == 0 || length > self.first.len() {
            return Ok((length == 0).then_some(0));
        }
        reserve_bytes(self.vm, length * (size_of::<char>() + size_of::<usize>()))?;
        let pattern: SmallVec<[char; 32]> = pattern.map(&self.key).collect();
        // For each length of a match that cannot go on, how much of the pattern still matches.
        let mut fallback: SmallVec<[usize; 32]> = smallvec![0; length];
        let extend = |fallback: &[usize], mut matched: usize, next: char| {
            while matched > 0 && pattern[matched] != next {
                matched = fallback[matched];
            }
            matched + usize::from(pattern[matched] == next)
        };
        for index in 2..length {
            fallback[index] = extend(&fallback, fallback[index - 1], pattern[index - 1]);
        }
        let mut matched = 0;
        let last = text.map(&self.key).position(|next| {
            matched = extend(&fallback, matched, next);
            matched == length
        });
        self.vm.meter.charge(last.unwrap_or(self.first.len()) / PER_STEP)?;
        Ok(last.map(|last| last + 1))
    }
}

/// The first or last index at which `test` holds.
fn scan(characters: Chars<'_>, from_end: bool, test: impl Fn(char) -> bool) -> Option<usize> {
    match (characters, from_end) {
        (Chars::Narrow(bytes), false) => bytes.iter().position(|&byte| test(byte.into())),
        (_, false) => characters.iter().position(test),
        (_, true) => characters.iter().rposition(test),
    }
}

/// Declares procedures of two strings and an optional range of each, and then any others.
macro_rules! on_two_parts {
    (
        $($function:ident $name:literal $key:ident |$parts:ident| -> $result:ty $body:block $doc:literal;)*
        @others $($others:tt)*
    ) => {
        primitives! {
            $(
                #[doc = concat!(" `(", $name, " string1 string2 [start1 end1 start2 end2])`: ", $doc, ".")]
                #[primitive($name, Reads)]
                fn $function(
                    vm: &mut Context, first: Str, second: Str,
                    start1: Option<usize>, end1: Option<usize>, start2: Option<usize>, end2: Option<usize>,
                ) -> Result<$result> {
                    let (first, second) = (select(vm, first, start1, end1)?, select(vm, second, start2, end2)?);
                    let $parts = Parts { vm, first, second, offset: start1.unwrap_or(0), key: $key };
                    Ok($body)
                }
            )*
            $($others)*
        }
    };
}

on_two_parts! {
    prefix_length "string-prefix-length" identity |parts| -> usize { parts.prefix_length()? }
        "the length of the common prefix";
    suffix_length "string-suffix-length" identity |parts| -> usize { parts.suffix_length()? }
        "the length of the common suffix";
    prefix_length_ci "string-prefix-length-ci" simple_fold |parts| -> usize { parts.prefix_length()? }
        "the length of the common prefix, ignoring case";
    suffix_length_ci "string-suffix-length-ci" simple_fold |parts| -> usize { parts.suffix_length()? }
        "the length of the common suffix, ignoring case";
    is_prefix "string-prefix?" identity |parts| -> bool { parts.is_prefix()? }
        "whether `string2` starts with `string1`";
    is_suffix "string-suffix?" identity |parts| -> bool { parts.is_suffix()? }
        "whether `string2` ends with `string1`";
    is_prefix_ci "string-prefix-ci?" simple_fold |parts| -> bool { parts.is_prefix()? }
        "`string-prefix?`, ignoring case";
    is_suffix_ci "string-suffix-ci?" simple_fold |parts| -> bool { parts.is_suffix()? }
        "`string-suffix?`, ignoring case";

    contains "string-contains" identity |parts| -> Option<usize> { parts.first_occurrence()? }
        "the index where `string2` first occurs in `string1`, or `#f`";
    contains_ci "string-contains-ci" simple_fold |parts| -> Option<usize> { parts.first_occurrence()? }
        "`string-contains`, ignoring case";
    contains_right "string-contains-right" identity |parts| -> Option<usize> { parts.last_occurrence()? }
        "the index where `string2` last occurs in `string1`, or `#f`";

    eq "string=" identity |parts| -> bool { parts.order()?.is_eq() } "whether they are equal";
    ne "string<>" identity |parts| -> bool { parts.order()?.is_ne() } "whether they are different";
    lt "string<" identity |parts| -> bool { parts.order()?.is_lt() } "whether the first comes first";
    gt "string>" identity |parts| -> bool { parts.order()?.is_gt() } "whether the first comes last";
    le "string<=" identity |parts| -> bool { parts.order()?.is_le() } "the opposite of `string>`";
    ge "string>=" identity |parts| -> bool { parts.order()?.is_ge() } "the opposite of `string<`";
    eq_ci "string-ci=" simple_fold |parts| -> bool { parts.order()?.is_eq() } "`string=`, ignoring case";
    ne_ci "string-ci<>" simple_fold |parts| -> bool { parts.order()?.is_ne() } "`string<>`, ignoring case";
    lt_ci "string-ci<" simple_fold |parts| -> bool { parts.order()?.is_lt() } "`string<`, ignoring case";
    gt_ci "string-ci>" simple_fold |parts| -> bool { parts.order()?.is_gt() } "`string>`, ignoring case";
    le_ci "string-ci<=" simple_fold |parts| -> bool { parts.order()?.is_le() } "`string<=`, ignoring case";
    ge_ci "string-ci>=" simple_fold |parts| -> bool { parts.order()?.is_ge() } "`string>=`, ignoring case";

    @others

    /// `(%string-scan string criterion meets? start end from-end?)`: the first or last index whose
    /// character meets or fails `criterion`, a character or a set of them; or `#f`.
    #[primitive("%string-scan", Reads)]
    fn string_scan(vm: &mut Context, string: Str, criterion: Value, meets: bool, start: usize, end: usize, from_end: bool) -> Result<Option<usize>> {
        let characters = select(vm, string, Some(start), Some(end))?;
        let found = match criterion.as_char() {
            Some(wanted) => scan(characters, from_end, |character| (character == wanted) == meets),
            None => {
                let set = char_set(vm, criterion)?;
                scan(characters, from_end, |character| set.contains(character) == meets)
            }
        };
        let passed = found.map(|index| if from_end { characters.len() - index } else { index });
        vm.meter.charge(passed.unwrap_or(characters.len()) / PER_STEP)?;
        Ok(found.map(|index| start + index))
    }
}
