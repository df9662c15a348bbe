//! Sets of characters, as sorted ranges (an inversion list), for SRFI 14 and regular expressions.

use std::borrow::Cow;
use std::ops::Range;

use super::strings::reserve_bytes;
use crate::fault::{Fault, Result};
use crate::memory::{Native, Str, Symbol, Value};
use crate::primitives::{Context, primitives};

/// The bounds of the standard sets.
pub mod class {
    include!(concat!(env!("OUT_DIR"), "/character_classes.rs"));

    pub const ASCII: &[u32] = &[0, 0x80];
    pub const FULL: &[u32] = &[0, 0xd800, 0xe000, 0x11_0000];
    pub const HEX_DIGIT: &[u32] = &[0x30, 0x3a, 0x41, 0x47, 0x61, 0x67];
    pub const ISO_CONTROL: &[u32] = &[0, 0x20, 0x7f, 0xa0];
}

/// One bit for each character below U+0100.
#[derive(Clone, Copy, Default)]
pub struct Latin1Set([u64; 4]);

impl Latin1Set {
    pub const FULL: Latin1Set = Latin1Set([u64::MAX; 4]);

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    /// Codes past U+00FF are ignored.
    pub fn insert(&mut self, codes: Range<u32>) {
        let below = |bound: u32| u64::MAX.checked_shl(bound).map_or(u64::MAX, |above| !above);
        for (word, first) in self.0.iter_mut().zip([0, 64, 128, 192]) {
            *word |=
                below(codes.end.saturating_sub(first)) & !below(codes.start.saturating_sub(first));
        }
    }

    pub fn extend(&mut self, other: &Latin1Set) {
        self.0.iter_mut().zip(other.0).for_each(|(word, more)| *word |= more);
    }
}

#[derive(Clone)]
pub struct CharSet {
    /// The code points at which membership changes, in order. No surrogate is a member.
    bounds: Cow<'static, [u32]>,
    pub latin1: Latin1Set,
}

impl Native for CharSet {
    const NAME: &'static str = "char-set";

    fn footprint(&self) -> usize {
        size_of_val(&*self.bounds)
    }
}

impl CharSet {
    pub fn new(bounds: impl Into<Cow<'static, [u32]>>) -> CharSet {
        let (bounds, mut latin1) = (bounds.into(), Latin1Set::default());
        let narrow = bounds.chunks_exact(2).take_while(|range| range[0] < 0x100);
        narrow.for_each(|range| latin1.insert(range[0]..range[1]));
        CharSet { bounds, latin1 }
    }

    /// The ranges may overlap, and come in any order.
    pub fn of_ranges(mut ranges: Vec<Range<u32>>) -> CharSet {
        ranges.sort_unstable_by_key(|range| range.start);
        let mut bounds = Vec::new();
        for range in ranges.into_iter().filter(|range| !range.is_empty()) {
            match bounds.last_mut() {
                Some(end) if range.start <= *end => *end = range.end.max(*end),
                _ => bounds.extend([range.start, range.end]),
            }
        }
        let set = CharSet::new(bounds);
        let may_hold_surrogates = set.bounds.last().is_some_and(|&end| end > 0xd800);
        if may_hold_surrogates { set.intersection(&CharSet::new(class::FULL)) } else { set }
    }

    pub fn of(characters: impl IntoIterator<Item = char>) -> CharSet {
        let codes = characters.into_iter().map(u32::from);
        CharSet::of_ranges(codes.map(|code| code..code + 1).collect())
    }

    #[inline(always)]
    pub fn contains(&self, character: char) -> bool {
        match u8::try_from(character) {
            Ok(byte) => self.latin1.contains(byte),
            Err(_) => self.rank(character.into()) % 2 == 1,
        }
    }

    /// How many bounds are at or below `code`: an odd number, for a member.
    fn rank(&self, code: u32) -> usize {
        self.bounds.partition_point(|&bound| bound <= code)
    }

    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<u32>> {
        self.bounds.chunks_exact(2).map(|range| range[0]..range[1])
    }

    pub fn members(&self) -> impl Iterator<Item = char> {
        self.ranges().flatten().filter_map(char::from_u32)
    }

    /// Merges the bounds of both sets. `keeps` says what membership of each implies.
    fn combine(&self, other: &CharSet, keeps: impl Fn(bool, bool) -> bool) -> CharSet {
        let (mut mine, mut theirs, mut bounds) = (0, 0, Vec::new());
        loop {
            let next = [self.bounds.get(mine), other.bounds.get(theirs)];
            let Some(bound) = next.into_iter().flatten().min() else { return CharSet::new(bounds) };
            mine += usize::from(next[0] == Some(bound));
            theirs += usize::from(next[1] == Some(bound));
            if keeps(mine % 2 == 1, theirs % 2 == 1) != (bounds.len() % 2 == 1) {
                bounds.push(*bound);
            }
        }
    }

    pub fn union(&self, other: &CharSet) -> CharSet {
        self.combine(other, |mine, theirs| mine || theirs)
    }

    pub fn intersection(&self, other: &CharSet) -> CharSet {
        self.combine(other, |mine, theirs| mine && theirs)
    }

    pub fn difference(&self, other: &CharSet) -> CharSet {
        self.combine(other, |mine, theirs| mine && !theirs)
    }
}

pub fn char_set(vm: &Context, value: Value) -> Result<&CharSet> {
    value.as_native(&vm.heap).ok_or_else(|| Fault::wrong_type("a character set", value))
}

fn combined(
    vm: &Context,
    first: Value,
    second: Value,
    operation: fn(&CharSet, &CharSet) -> CharSet,
) -> Result<Value> {
    let (first, second) = (char_set(vm, first)?, char_set(vm, second)?);
    reserve_bytes(vm, 2 * (first.footprint() + second.footprint()))?;
    Ok(vm.heap.native(operation(first, second)))
}

primitives! {
    /// `(char-set? obj)`: whether `obj` is a character set.
    #[primitive("char-set?", Total)]
    fn is_char_set(_: &mut Context, value: Value) -> bool {
        value.is_native::<CharSet>()
    }

    /// `(char-set-contains? set char)`: whether `char` is a member.
    #[primitive("char-set-contains?", Reads)]
    fn contains(vm: &mut Context, set: Value, character: char) -> Result<bool> {
        Ok(char_set(vm, set)?.contains(character))
    }

    /// `(char-set-size set)`: the number of its members.
    #[primitive("char-set-size", Reads)]
    fn size(vm: &mut Context, set: Value) -> Result<usize> {
        let ranges = char_set(vm, set)?.ranges();
        vm.meter.charge(ranges.len() / 16)?;
        Ok(ranges.map(|range| range.len()).sum())
    }

    /// `(%standard-char-set name)`: the set that SRFI 14 calls `char-set:name`.
    #[primitive("%standard-char-set", Reads)]
    fn standard(vm: &mut Context, name: Symbol) -> Result<Value> {
        Ok(vm.heap.native(CharSet::new(match vm.heap.name(name) {
            "lower-case" => class::LOWER_CASE,
            "upper-case" => class::UPPER_CASE,
            "title-case" => class::TITLE_CASE,
            "letter" => class::LETTER,
            "digit" => class::DIGIT,
            "letter+digit" => class::LETTER_OR_DIGIT,
            "graphic" => class::GRAPHIC,
            "printing" => class::PRINTING,
            "whitespace" => class::WHITESPACE,
            "iso-control" => class::ISO_CONTROL,
            "punctuation" => class::PUNCTUATION,
            "symbol" => class::SYMBOL,
            "hex-digit" => class::HEX_DIGIT,
            "blank" => class::BLANK,
            "ascii" => class::ASCII,
            "full" => class::FULL,
            "empty" => &[],
            _ => return Err(Fault::wrong_type("the name of a character set", name.into())),
        })))
    }

    /// `(%char-set-of string)`: the set of its characters.
    #[primitive("%char-set-of", Reads)]
    fn of_string(vm: &mut Context, string: Str) -> Result<Value> {
        reserve_bytes(vm, 16 * string.len())?;
        Ok(vm.heap.native(CharSet::of(string.chars(&vm.heap).iter())))
    }

    /// `(%char-set-range start end)`: the characters with codes from `start` up to `end`.
    #[primitive("%char-set-range", Reads)]
    fn of_range(vm: &mut Context, start: usize, end: usize) -> Value {
        let [start, end] = [start, end].map(|code| code.try_into().unwrap_or(u32::MAX));
        vm.heap.native(CharSet::of_ranges(Vec::from_iter(Some(start..end))))
    }

    /// `(%char-set-bounds set)`: a string of the first and the last character of each range.
    #[primitive("%char-set-bounds", Reads)]
    fn bounds(vm: &mut Context, set: Value) -> Result<String> {
        let set = char_set(vm, set)?;
        reserve_bytes(vm, 4 * set.footprint())?;
        Ok(set.ranges().flat_map(|range| [range.start, range.end - 1]).filter_map(char::from_u32).collect())
    }

    /// `(%char-set-next set code)`: the first member with at least that code, or `#f`.
    #[primitive("%char-set-next", Reads)]
    fn next(vm: &mut Context, set: Value, code: usize) -> Result<Option<char>> {
        let (set, code) = (char_set(vm, set)?, code.try_into().unwrap_or(u32::MAX));
        let rank = set.rank(code);
        let found = if rank % 2 == 1 { Some(code) } else { set.bounds.get(rank).copied() };
        Ok(found.and_then(char::from_u32))
    }

    /// `(%char-set-union set1 set2)`: the members of either.
    #[primitive("%char-set-union", Reads)]
    fn union(vm: &mut Context, first: Value, second: Value) -> Result<Value> {
        combined(vm, first, second, CharSet::union)
    }

    /// `(%char-set-intersection set1 set2)`: the members of both.
    #[primitive("%char-set-intersection", Reads)]
    fn intersection(vm: &mut Context, first: Value, second: Value) -> Result<Value> {
        combined(vm, first, second, CharSet::intersection)
    }

    /// `(%char-set-difference set1 set2)`: the members of only the first.
    #[primitive("%char-set-difference", Reads)]
    fn difference(vm: &mut Context, first: Value, second: Value) -> Result<Value> {
        combined(vm, first, second, CharSet::difference)
    }
}
