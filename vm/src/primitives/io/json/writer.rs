//! From values and events to JSON text.

use std::io::Write;

use microlisp_datum::number::Cost;

use super::grammar::{Container, Event, Grammar};
use super::json_error;
use crate::fault::{Category, Fault, Result};
use crate::memory::{Fields, Value, Vector, View};
use crate::primitives::data::Walk;
use crate::primitives::io::ports::grow;
use crate::primitives::{Context, number};

/// What is left of a container.
enum Rest {
    Items(Vector, usize),
    Entries(Value),
}

pub struct Writer<'a> {
    vm: &'a Context,
    pub text: Vec<u8>,
}

fn refuse(problem: &str, culprit: Value) -> Fault {
    json_error(Category::General, problem.into(), &[culprit])
}

impl<'a> Writer<'a> {
    pub fn new(vm: &'a Context) -> Self {
        Writer { vm, text: Vec::new() }
    }

    #[inline]
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        grow(self.vm, &mut self.text, bytes.len())?;
        self.text.extend_from_slice(bytes);
        Ok(())
    }

    /// Writes an event, which `shown` stands for, if the grammar allows it next.
    pub fn event(&mut self, grammar: &Grammar, event: Event<Value>, shown: Value) -> Result<()> {
        match event {
            _ if grammar.is_complete() => return Err(refuse("the text has ended before", shown)),
            Event::End(container) if grammar.closable() == Some(container) => {
                return self.put(&container.brackets()[1..]);
            }
            Event::End(_) => return Err(refuse("nothing of this kind can end here:", shown)),
            _ if grammar.wants_key() && shown.as_string().is_none() => {
                return Err(refuse("expected a string as a key, but got", shown));
            }
            _ => self.put(grammar.separator().as_slice())?,
        }
        match event {
            Event::Start(container) => self.put(&container.brackets()[..1]),
            _ => self.atom(shown),
        }
    }

    pub fn value(&mut self, value: Value) -> Result<()> {
        let (mut open, mut next) = (Vec::<(Value, Rest)>::new(), Some(value));
        while let Some(value) = next {
            self.vm.meter.charge(1)?;
            let rest = self.begin(value)?;
            let is_first = rest.is_some();
            if let Some(rest) = rest {
                // A path that never ends must come back to where it was at some power of two.
                let earlier = open.len().checked_ilog2().map(|power| open[(1 << power) - 1].0);
                if earlier == Some(value) {
                    return Err(refuse("JSON cannot hold a value that contains itself:", value));
                }
                open.push((value, rest));
                self.vm.heap.reserve(size_of_val(&open[..]))?;
            }
            next = self.advance(&mut open, is_first)?;
        }
        Ok(())
    }

    /// Writes an atom, or else an opening bracket.
    fn begin(&mut self, value: Value) -> Result<Option<Rest>> {
        if let Some(vector) = value.as_vector() {
            return self.put(b"[").map(|()| Some(Rest::Items(vector, 0)));
        }
        if value != Value::NULL && value.as_pair().is_none() {
            return self.atom(value).map(|()| None);
        }
        let mut walk = Walk::new(self.vm, value);
        walk.by_ref().for_each(drop);
        if walk.tail()? != Value::NULL {
            return Err(refuse("expected an association list as an object, but got", value));
        }
        self.put(b"{").map(|()| Some(Rest::Entries(value)))
    }

    /// Writes separators, keys and closing brackets, up to the next value.
    fn advance(&mut self, open: &mut Vec<(Value, Rest)>, is_first: bool) -> Result<Option<Value>> {
        let mut comma: &[u8] = if is_first { b"" } else { b"," };
        while let Some((_, rest)) = open.last_mut() {
            let container = match rest {
                Rest::Items(vector, index) if let Some(item) = vector.get(*index) => {
                    *index += 1;
                    return self.put(comma).map(|()| Some(item));
                }
                Rest::Entries(list) if let Some(pair) = list.as_pair() => {
                    *list = pair.cdr();
                    self.put(comma)?;
                    return self.key(pair.car()).map(Some);
                }
                Rest::Items(..) => Container::Array,
                Rest::Entries(_) => Container::Object,
            };
            self.put(&container.brackets()[1..])?;
            open.pop();
            comma = b",";
        }
        Ok(None)
    }

    /// Writes the key of an entry, and gives its value.
    fn key(&mut self, entry: Value) -> Result<Value> {
        let parts = entry.as_pair().and_then(|pair| Some((pair.car().as_symbol()?, pair.cdr())));
        let wrong =
            || refuse("expected a pair of a symbol and a value in an object, but got", entry);
        let (key, value) = parts.ok_or_else(wrong)?;
        let name = self.vm.heap.name(key);
        self.string(name.len(), name.chars())?;
        self.put(b":").map(|()| value)
    }

    fn atom(&mut self, value: Value) -> Result<()> {
        let heap = &self.vm.heap;
        match (value.view(), number::view(heap, value)) {
            (View::Boolean(truth), _) => self.put(if truth { b"true" } else { b"false" }),
            (View::Symbol(symbol), _) if heap.name(symbol) == "null" => self.put(b"null"),
            (View::String(string), _) => self.string(string.len(), string.chars(heap).iter()),
            (View::Fixnum(integer), _) => self.formatted(format_args!("{integer}")),
            _ if let Some(float) = value.as_float().filter(|float| float.is_finite()) => {
                self.formatted(format_args!("{float:?}"))
            }
            (_, Some(integer)) if number::exact_integer(self.vm, value).is_ok() => {
                number::afford(self.vm, Cost::printing(integer, 10))?;
                self.formatted(format_args!("{integer}"))
            }
            _ => Err(refuse("JSON has no form for", value)),
        }
    }

    fn formatted(&mut self, text: std::fmt::Arguments<'_>) -> Result<()> {
        const LONGEST_FLOAT: usize = 32;
        grow(self.vm, &mut self.text, LONGEST_FLOAT)?;
        self.text.write_fmt(text).map_err(|_| Fault::heap_full())
    }

    fn string(&mut self, length: usize, characters: impl Iterator<Item = char>) -> Result<()> {
        self.vm.meter.charge(length / 4)?;
        self.put(b"\"")?;
        for character in characters {
            match character {
                '"' | '\\' => self.put(&[b'\\', character as u8]),
                ' '..='~' => self.put(&[character as u8]),
                '\n' => self.put(b"\\n"),
                '\r' => self.put(b"\\r"),
                '\t' => self.put(b"\\t"),
                ..' ' => self.formatted(format_args!("\\u{:04x}", u32::from(character))),
                _ => self.put(character.encode_utf8(&mut [0; 4]).as_bytes()),
            }?;
        }
        self.put(b"\"")
    }
}
