//! Strings.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::case::fold_case;
use crate::fault::{Fault, Result};
use crate::memory::{Chars, CharsMut, Fields, Str, Value, Vector};
use crate::primitives::data::{PIECE, Walk, pieces, range, reserve_list};
use crate::primitives::{Context, Operand, primitives};

/// Checks that this many more bytes fit, and pays for filling them.
#[inline]
pub fn reserve_bytes(vm: &Context, bytes: usize) -> Result<()> {
    vm.heap.reserve(bytes)?;
    vm.meter.charge(bytes / 32)
}

/// The characters in UTF-8, which is a copy unless they are ASCII.
pub fn encode<'a>(vm: &Context, chars: Chars<'a>) -> Result<Cow<'a, str>> {
    vm.meter.charge(chars.len() / 8)?;
    if let Chars::Narrow(bytes) = chars
        && bytes.is_ascii()
        && let Ok(text) = str::from_utf8(bytes)
    {
        return Ok(text.into());
    }
    let length = chars.iter().map(char::len_utf8).sum();
    vm.heap.reserve(length)?;
    let mut text = String::with_capacity(length);
    text.extend(chars.iter());
    Ok(text.into())
}

/// A new string from UTF-8, with U+FFFD for what is not valid.
pub fn decode(vm: &Context, bytes: &[u8]) -> Result<Value> {
    if bytes.is_ascii() {
        return join(vm, &[Chars::Narrow(bytes)]);
    }
    let characters = bytes.utf8_chunks().flat_map(|chunk| {
        let replacement = chunk.invalid().first().map(|_| char::REPLACEMENT_CHARACTER);
        chunk.valid().chars().chain(replacement)
    });
    collect(vm, || characters.clone().map(Ok))
}

/// A new string of what `characters` yields. It is called twice: to measure, and to fill.
pub fn collect<I: Iterator<Item = Result<char>>>(
    vm: &Context,
    characters: impl Fn() -> I,
) -> Result<Value> {
    let (mut length, mut widest) = (0, '\0');
    for character in characters() {
        (length, widest) = (length + 1, widest.max(character?));
    }
    vm.meter.charge(length)?;
    let characters = characters().flatten();
    if u8::try_from(widest).is_err() {
        vm.heap.reserve(4 * length)?;
        return Ok(vm.heap.wide_string(length, characters).into());
    }
    vm.heap.reserve(2 * length)?;
    let mut bytes = SmallVec::<[u8; 128]>::with_capacity(length);
    bytes.extend(characters.map(|character| character as u8));
    Ok(vm.heap.concatenate(&[Chars::Narrow(&bytes)]))
}

#[inline]
fn join(vm: &Context, parts: &[Chars<'_>]) -> Result<Value> {
    let length = parts.iter().fold(0_usize, |sum, part| sum.saturating_add(part.len()));
    let narrow = parts.iter().all(|part| matches!(part, Chars::Narrow(_)));
    reserve_bytes(vm, length.saturating_mul(if narrow { 1 } else { 4 }))?;
    Ok(vm.heap.concatenate(parts))
}

pub fn select(
    vm: &Context,
    string: Str,
    start: Option<usize>,
    end: Option<usize>,
) -> Result<Chars<'_>> {
    Ok(string.chars(&vm.heap).slice(range(start, end, string.len())?))
}

/// Lets the string hold `character`.
#[inline]
fn admit(vm: &mut Context, string: Str, character: char) -> Result<()> {
    if u8::try_from(character).is_err() && matches!(string.chars(&vm.heap), Chars::Narrow(_)) {
        reserve_bytes(vm, 4 * string.len())?;
        string.widen(&mut vm.heap);
    }
    Ok(())
}

/// A copy in another case, made by `ascii` if the string is ASCII and by `unicode` if not.
fn recase(
    vm: &Context,
    characters: Chars<'_>,
    ascii: fn(&str) -> String,
    unicode: fn(&str) -> String,
) -> Result<Value> {
    let text = encode(vm, characters)?;
    let (convert, growth) = if text.is_ascii() { (ascii, 2) } else { (unicode, 4) };
    reserve_bytes(vm, growth * text.len())?;
    decode(vm, convert(&text).as_bytes())
}

primitives! {
    /// `(string? obj)`: whether `obj` is a string.
    #[primitive("string?", Total, intrinsic = IsString)]
    fn is_string(_: &mut Context, value: Value) -> bool {
        value.as_string().is_some()
    }

    /// `(make-string k [char])`: a new string of `k` characters, each of them `char` or a space.
    #[primitive("make-string", Reads)]
    fn make_string(vm: &mut Context, length: usize, fill: Option<char>) -> Result<Str> {
        reserve_bytes(vm, length)?;
        Ok(vm.heap.make_string(length, fill.unwrap_or(' '))?)
    }

    /// `(string char ...)`: a new string of its operands.
    #[primitive("string", Reads)]
    fn string(vm: &mut Context, characters: &[Value]) -> Result<Value> {
        collect(vm, || characters.iter().map(|&item| char::check(item)))
    }

    /// `(string-length string)`: the number of its characters.
    #[primitive("string-length", Reads, intrinsic = StringLength)]
    fn string_length(_: &mut Context, string: Str) -> usize {
        string.len()
    }

    /// `(string-ref string k)`: the character at index `k`, in constant time.
    #[primitive("string-ref", Reads, intrinsic = StringRef)]
    fn string_ref(vm: &mut Context, string: Str, index: usize) -> Result<char> {
        string.chars(&vm.heap).get(index).ok_or_else(|| Fault::out_of_range(index, string.len()))
    }

    /// `(string-set! string k char)`: changes the character at index `k`.
    #[primitive("string-set!", Writes, intrinsic = StringSet)]
    fn string_set(vm: &mut Context, string: Str, index: usize, character: char) -> Result<()> {
        if index >= string.len() {
            return Err(Fault::out_of_range(index, string.len()));
        }
        admit(vm, string, character)?;
        string.set(&mut vm.heap, index, character);
        Ok(())
    }

    /// `(substring string start [end])`: a new string of the characters from `start` up to `end`.
    #[primitive("substring", Reads)]
    fn substring(vm: &mut Context, string: Str, start: usize, end: Option<usize>) -> Result<Value> {
        string_copy(vm, string, Some(start), end)
    }

    /// `(string-copy string [start [end]])`: a new string with the same characters.
    #[primitive("string-copy", Reads)]
    fn string_copy(vm: &mut Context, string: Str, start: Option<usize>, end: Option<usize>) -> Result<Value> {
        join(vm, &[select(vm, string, start, end)?])
    }

    /// `(string-append string ...)`: a new string of all their characters in order.
    #[primitive("string-append", Reads)]
    fn string_append(vm: &mut Context, strings: &[Value]) -> Result<Value> {
        let mut parts = SmallVec::<[Chars<'_>; 8]>::new();
        for &string in strings {
            parts.push(Str::check(string)?.chars(&vm.heap));
        }
        join(vm, &parts)
    }

    /// `(string-copy! to at from [start [end]])`: copies characters of `from` into `to`, from index
    /// `at` on. The two may overlap.
    #[primitive("string-copy!", Writes)]
    fn string_copy_into(vm: &mut Context, to: Str, at: usize, from: Str, start: Option<usize>, end: Option<usize>) -> Result<()> {
        let pieces = pieces(range(start, end, from.len())?, at, to.len())?;
        let source = select(vm, from, start, end)?;
        vm.meter.charge(source.len() / 8)?;
        if let Chars::Wide(characters) = source {
            admit(vm, to, characters.iter().copied().max().unwrap_or_default())?;
        }
        let mut held = SmallVec::<[char; PIECE]>::new();
        for (source, destination) in pieces {
            held.clear();
            match from.chars(&vm.heap).slice(source) {
                Chars::Narrow(bytes) => held.extend(bytes.iter().map(|&byte| char::from(byte))),
                Chars::Wide(characters) => held.extend_from_slice(characters),
            }
            match to.chars_mut(&mut vm.heap) {
                CharsMut::Narrow(bytes) => {
                    bytes[destination].iter_mut().zip(&held).for_each(|(byte, &new)| *byte = new as u8)
                }
                CharsMut::Wide(characters) => characters[destination].copy_from_slice(&held),
            }
        }
        Ok(())
    }

    /// `(string-fill! string char [start [end]])`: stores `char` at each index.
    #[primitive("string-fill!", Writes)]
    fn string_fill(vm: &mut Context, string: Str, fill: char, start: Option<usize>, end: Option<usize>) -> Result<()> {
        let range = range(start, end, string.len())?;
        vm.meter.charge(range.len() / 16)?;
        admit(vm, string, fill)?;
        match string.chars_mut(&mut vm.heap) {
            CharsMut::Narrow(bytes) => bytes[range].fill(fill as u8),
            CharsMut::Wide(characters) => characters[range].fill(fill),
        }
        Ok(())
    }

    /// `(string->list string [start [end]])`: a list of its characters.
    #[primitive("string->list", Reads)]
    fn string_to_list(vm: &mut Context, string: Str, start: Option<usize>, end: Option<usize>) -> Result<Value> {
        let characters = select(vm, string, start, end)?;
        reserve_list(vm, characters.len())?;
        Ok(vm.heap.list_with_tail(characters.iter().map(Value::char), Value::NULL))
    }

    /// `(list->string list)`: a new string of a list of characters.
    #[primitive("list->string", Reads)]
    fn list_to_string(vm: &mut Context, list: Value) -> Result<Value> {
        Walk::new(vm, list).finish()?;
        let pairs = std::iter::successors(list.as_pair(), |pair| pair.cdr().as_pair());
        collect(vm, || pairs.clone().map(|pair| char::check(pair.car())))
    }

    /// `(string->vector string [start [end]])`: a new vector of its characters.
    #[primitive("string->vector", Reads)]
    fn string_to_vector(vm: &mut Context, string: Str, start: Option<usize>, end: Option<usize>) -> Result<Vector> {
        let range = range(start, end, string.len())?;
        vm.meter.charge(range.len())?;
        let vector = vm.heap.make_vector(range.len(), Value::ZERO)?;
        for (index, source) in range.enumerate() {
            let character = string_ref(vm, string, source)?;
            vector.set(&mut vm.heap, index, Value::char(character));
        }
        Ok(vector)
    }

    /// `(vector->string vector [start [end]])`: a new string of a vector of characters.
    #[primitive("vector->string", Reads)]
    fn vector_to_string(vm: &mut Context, vector: Vector, start: Option<usize>, end: Option<usize>) -> Result<Value> {
        let items = &vector.items(&vm.heap)[range(start, end, vector.len())?];
        collect(vm, || items.iter().map(|&item| char::check(item)))
    }

    /// `(string-reverse string [start [end]])`: a new string of the characters in reverse order.
    #[primitive("string-reverse", Reads)]
    fn string_reverse(vm: &mut Context, string: Str, start: Option<usize>, end: Option<usize>) -> Result<Value> {
        let characters = select(vm, string, start, end)?;
        collect(vm, || characters.iter().rev().map(Ok))
    }

    /// `(string-upcase string [start [end]])`: a copy in upper case, which may be longer.
    #[primitive("string-upcase", Reads)]
    fn string_upcase(vm: &mut Context, string: Str, start: Option<usize>, end: Option<usize>) -> Result<Value> {
        recase(vm, select(vm, string, start, end)?, str::to_ascii_uppercase, str::to_uppercase)
    }

    /// `(string-downcase string [start [end]])`: a copy in lower case.
    #[primitive("string-downcase", Reads)]
    fn string_downcase(vm: &mut Context, string: Str, start: Option<usize>, end: Option<usize>) -> Result<Value> {
        recase(vm, select(vm, string, start, end)?, str::to_ascii_lowercase, str::to_lowercase)
    }

    /// `(string-foldcase string)`: the form in which it is compared when case is ignored.
    #[primitive("string-foldcase", Reads)]
    fn string_foldcase(vm: &mut Context, string: Str) -> Result<Value> {
        recase(vm, string.chars(&vm.heap), str::to_ascii_lowercase, |text| text.chars().flat_map(fold_case).collect())
    }
}
