//! The written form of values. It uses a list of what is still to print, never recursion.

use std::fmt;
use std::io::Write;

use microlisp_datum::lexer::{character_name, escape_letter, symbol_needs_bars};
use microlisp_datum::number::{Cost, NumberRef};
use smallvec::SmallVec;
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use super::compound::Compound;
use super::labels::{self, Labelling, Labels, part};
use crate::fault::{Fault, Result};
use crate::memory::{Chars, Fields, RecordType, Value, View};
use crate::primitives::numeric_vector::NumericVector;
use crate::primitives::{Context, data, number};

/// A message does not spend more steps than this on the digits of one number.
const MOST_STEPS_FOR_DIGITS: u64 = 10_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Display,
    Write,
}

/// Where printed text goes.
pub trait Target {
    /// Takes whole characters, in UTF-8.
    fn put(&mut self, text: &[u8]) -> Result<()>;

    /// Checks that the limits allow more steps, and this much working memory in all.
    fn afford(&mut self, steps: usize, bytes: usize) -> Result<()>;

    /// The most characters that it will take, if there is a most.
    fn width(&self) -> Option<usize> {
        None
    }

    fn put_char(&mut self, character: char) -> Result<()> {
        self.put(character.encode_utf8(&mut [0; 4]).as_bytes())
    }

    fn put_chars(&mut self, characters: Chars<'_>) -> Result<()> {
        match characters {
            Chars::Narrow(bytes) if bytes.is_ascii() => self.put(bytes),
            _ => characters.iter().try_for_each(|character| self.put_char(character)),
        }
    }

    fn put_formatted(&mut self, text: fmt::Arguments<'_>) -> Result<()> {
        let mut bytes = SmallVec::<[u8; 64]>::new();
        bytes.write_fmt(text).map_err(|_| Fault::heap_full())?;
        self.put(&bytes)
    }
}

enum Task {
    /// The rest of a list, after an element.
    Tail(Value),
    /// The same, of an immutable list.
    ImmutableTail(Value),
    /// The parts of anything else from this index on, and then its closing bracket.
    Parts(Value, usize),
}

struct Printer<'a, T> {
    vm: &'a Context,
    target: &'a mut T,
    style: Style,
    labels: Labels,
    labels_used: usize,
    tasks: SmallVec<[Task; 16]>,
}

pub fn print(
    vm: &Context,
    target: &mut impl Target,
    value: Value,
    style: Style,
    labelling: Labelling,
) -> Result<()> {
    let labels = labels::find(&vm.heap, target, value, labelling)?;
    let mut printer = Printer { vm, target, style, labels, labels_used: 0, tasks: SmallVec::new() };
    let mut next = Some(value);
    while let Some(value) = next {
        next = match printer.begin(value)? {
            None => printer.advance()?,
            first => first,
        };
    }
    Ok(())
}

impl<T: Target> Printer<'_, T> {
    /// Prints an atom or an opening bracket. Of a pair, it gives the car, which comes next.
    fn begin(&mut self, value: Value) -> Result<Option<Value>> {
        match self.labels.get_mut(&value) {
            Some(Some(label)) => {
                return self.target.put_formatted(format_args!("#{label}#")).map(|()| None);
            }
            Some(unused) => {
                self.target.put_formatted(format_args!("#{}=", unused.insert(self.labels_used)))?;
                self.labels_used += 1;
            }
            None => {}
        }
        match value.view() {
            View::Pair(pair) => {
                self.open(b"(", Task::Tail(pair.cdr()))?;
                return Ok(Some(pair.car()));
            }
            View::Vector(_) => self.open(b"#(", Task::Parts(value, 0))?,
            View::Tuple(_) => self.open(b"#<values", Task::Parts(value, 0))?,
            View::Condition(_) => self.open(b"#<error", Task::Parts(value, 0))?,
            View::Record(_) if let Some(port) = Compound::of(&self.vm.heap, value) => {
                self.target.put_formatted(format_args!("#<{}>", port.name()))?;
            }
            View::Record(_) if let Some((head, tail)) = as_immutable_pair(self.vm, value) => {
                self.open(b"#<ilist ", Task::ImmutableTail(tail))?;
                return Ok(Some(head));
            }
            View::Record(record) => {
                self.open(b"#<", Task::Parts(value, 0))?;
                self.type_name(record.record_type())?;
            }
            view => self.atom(value, view)?,
        }
        Ok(None)
    }

    fn open(&mut self, bracket: &[u8], task: Task) -> Result<()> {
        self.tasks.push(task);
        self.target.afford(0, size_of_val(&self.tasks[..]))?;
        self.target.put(bracket)
    }

    /// Prints separators and closing brackets, up to the next value.
    fn advance(&mut self) -> Result<Option<Value>> {
        while let Some(task) = self.tasks.last_mut() {
            let (text, next): (&[u8], _) = match task {
                Task::Tail(Value::NULL) => (b")", None),
                Task::Tail(tail) => {
                    match tail.as_pair().filter(|_| !self.labels.contains_key(tail)) {
                        Some(pair) => {
                            *tail = pair.cdr();
                            (b" ", Some(pair.car()))
                        }
                        None => (b" . ", Some(std::mem::replace(tail, Value::NULL))),
                    }
                }
                Task::ImmutableTail(Value::NULL) => (b">", None),
                Task::ImmutableTail(tail) => {
                    let pair = as_immutable_pair(self.vm, *tail);
                    match pair.filter(|_| !self.labels.contains_key(tail)) {
                        Some((head, rest)) => {
                            *tail = rest;
                            (b" ", Some(head))
                        }
                        None => (b" . ", Some(std::mem::replace(tail, Value::NULL))),
                    }
                }
                Task::Parts(whole, index) => {
                    let next = part(&self.vm.heap, *whole, *index);
                    *index += 1;
                    match (next, whole.as_vector()) {
                        (Some(_), Some(_)) if *index == 1 => (b"", next),
                        (Some(_), _) => (b" ", next),
                        (None, Some(_)) => (b")", None),
                        (None, None) => (b">", None),
                    }
                }
            };
            self.target.put(text)?;
            if next.is_some() {
                return Ok(next);
            }
            self.tasks.pop();
        }
        Ok(None)
    }

    fn atom(&mut self, value: Value, view: View) -> Result<()> {
        let heap = &self.vm.heap;
        let writes = self.style == Style::Write;
        match view {
            View::Fixnum(integer) => self.integer(integer),
            View::Boolean(truth) => self.target.put(if truth { b"#t" } else { b"#f" }),
            View::Null => self.target.put(b"()"),
            View::Unspecified => self.target.put(b"#<unspecified>"),
            View::Eof => self.target.put(b"#<eof>"),
            View::Char(character) if writes => self.character(character),
            View::Char(character) => self.target.put_char(character),
            View::String(string) if writes => self.string(string.chars(heap)),
            View::String(string) => self.target.put_chars(string.chars(heap)),
            View::Symbol(symbol) => match heap.name(symbol) {
                name if writes && symbol_needs_bars(name) => self.quoted('|', name.chars()),
                name => self.target.put(name.as_bytes()),
            },
            View::Bytes(bytes) => {
                self.target.put(b"#u8(")?;
                for (index, byte) in bytes.as_slice(heap).iter().enumerate() {
                    let space = if index == 0 { "" } else { " " };
                    self.target.put_formatted(format_args!("{space}{byte}"))?;
                }
                self.target.put(b")")
            }
            View::Numbers(numbers) => self.numeric_vector(NumericVector::Numbers(numbers)),
            View::Procedure(closure) => match self.vm.procedure_name(closure) {
                Some(name) => self.target.put_formatted(format_args!("#<procedure {name}>")),
                None => self.target.put(b"#<procedure>"),
            },
            View::RecordType(of) => {
                self.target.put(b"#<record-type ")?;
                self.type_name(of)?;
                self.target.put(b">")
            }
            View::Table(_) => self.target.put(b"#<hash-table>"),
            _ => match (number::view(heap, value), view) {
                (Some(number), _) => self.number(number),
                (None, View::Native(name)) => self.target.put_formatted(format_args!("#<{name}>")),
                (None, _) => self.target.put(b"#<internal>"),
            },
        }
    }

    /// The commonest atom, which the general formatter would take several times as long over.
    fn integer(&mut self, integer: i64) -> Result<()> {
        let mut text = [b'-'; 20];
        let (mut start, mut rest) = (text.len(), integer.unsigned_abs());
        while rest > 0 || start == text.len() {
            start -= 1;
            (text[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        self.target.put(&text[start - usize::from(integer < 0)..])
    }

    fn string(&mut self, characters: Chars<'_>) -> Result<()> {
        const SHORT: usize = 256;
        let is_plain = |byte: &u8| matches!(byte, b' '..=b'~') && !b"\"\\".contains(byte);
        match characters {
            Chars::Narrow(bytes) if bytes.len() <= SHORT && bytes.iter().all(is_plain) => {
                [b"\"", bytes, b"\""].into_iter().try_for_each(|part| self.target.put(part))
            }
            _ => self.quoted('"', characters.iter()),
        }
    }

    fn numeric_vector(&mut self, vector: NumericVector) -> Result<()> {
        self.target.put_formatted(format_args!("#{}(", vector.tag().name()))?;
        for index in 0..vector.len() {
            self.target.put(if index == 0 { b"" } else { b" " })?;
            self.number(vector.number(&self.vm.heap, index)?.view())?;
        }
        self.target.put(b")")
    }

    fn number(&mut self, number: NumberRef<'_>) -> Result<()> {
        let Cost { bytes, steps } = Cost::printing(number, 10);
        if self.target.width().is_some() && steps > MOST_STEPS_FOR_DIGITS {
            return self.target.put(b"#<a number too long to show>");
        }
        let size = |amount| usize::try_from(amount).unwrap_or(usize::MAX);
        self.target.afford(size(steps), size(bytes))?;
        self.target.put_formatted(format_args!("{number}"))
    }

    fn type_name(&mut self, of: RecordType) -> Result<()> {
        self.target.put(self.vm.heap.name(of.name).trim_matches(['<', '>', '%']).as_bytes())
    }

    fn character(&mut self, character: char) -> Result<()> {
        match character_name(character) {
            Some(name) => self.target.put_formatted(format_args!("#\\{name}")),
            None if is_visible(character) => {
                self.target.put_formatted(format_args!("#\\{character}"))
            }
            None => self.target.put_formatted(format_args!("#\\x{:x}", u32::from(character))),
        }
    }

    fn quoted(&mut self, quote: char, characters: impl Iterator<Item = char>) -> Result<()> {
        self.target.put_char(quote)?;
        for character in characters {
            if character == quote || character == '\\' {
                self.target.put(&[b'\\', character as u8])?;
            } else if character == ' ' || is_visible(character) {
                self.target.put_char(character)?;
            } else if let Some(letter) = escape_letter(character) {
                self.target.put(&[b'\\', letter as u8])?;
            } else {
                self.target.put_formatted(format_args!("\\x{:x};", u32::from(character)))?;
            }
        }
        self.target.put_char(quote)
    }
}

fn as_immutable_pair(vm: &Context, value: Value) -> Option<(Value, Value)> {
    let record =
        value.as_record().filter(|&record| data::is_compared_by_fields(&vm.heap, record))?;
    let &[head, tail] = record.items(&vm.heap) else { return None };
    Some((head, tail))
}

fn is_visible(character: char) -> bool {
    use GeneralCategoryGroup::{Other, Separator};
    character.is_ascii_graphic() || !matches!(character.general_category_group(), Other | Separator)
}

/// Text that stops at a given width. It ignores the limits, since it may be reporting one.
struct Excerpt {
    text: String,
    room: usize,
}

impl Target for Excerpt {
    fn put(&mut self, text: &[u8]) -> Result<()> {
        let enough = &text[..text.len().min(self.room.saturating_add(1).saturating_mul(4))];
        for character in String::from_utf8_lossy(enough).chars() {
            self.room = self.room.checked_sub(1).ok_or_else(Fault::heap_full)?;
            self.text.push(character);
        }
        Ok(())
    }

    fn afford(&mut self, _: usize, _: usize) -> Result<()> {
        Ok(())
    }

    fn width(&self) -> Option<usize> {
        Some(self.room)
    }
}

/// The value as `write` (or else `display`) shows it. Past `width` characters it ends with `...`.
pub fn abbreviate(vm: &Context, value: Value, write: bool, width: usize) -> String {
    let mut excerpt = Excerpt { text: String::new(), room: width };
    let style = if write { Style::Write } else { Style::Display };
    match print(vm, &mut excerpt, value, style, Labelling::Cycles) {
        Ok(()) => excerpt.text,
        Err(_) => excerpt.text + "...",
    }
}
