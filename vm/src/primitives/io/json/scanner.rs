//! From the bytes of a port to the events of a JSON text. It consumes nothing itself.

use microlisp_datum::number::{self as datum, Cost};

use super::grammar::{Container, Event, Grammar};
use super::{Bounds, json_error};
use crate::fault::{Category, Fault, Result};
use crate::memory::Value;
use crate::primitives::io::input::{Input, pay_for};
use crate::primitives::io::ports::grow;
use crate::primitives::text::decode;
use crate::primitives::{Context, number};

/// So many digits always fit a fixnum.
const SHORT_INTEGER: usize = 18;

pub struct Scanner<'i> {
    input: &'i mut Input,
    /// An offset into the unread bytes.
    pub at: usize,
    /// What the text may still take, not counting the bytes from `settled` on.
    pub bounds: Bounds,
    settled: usize,
    /// Whether a string is read as a symbol if it is a key.
    interns_keys: bool,
    /// A string that has escapes, without them.
    unescaped: Vec<u8>,
}

impl<'i> Scanner<'i> {
    pub fn new(input: &'i mut Input, bounds: Bounds, interns_keys: bool) -> Self {
        Scanner { input, at: 0, bounds, settled: 0, interns_keys, unescaped: Vec::new() }
    }

    #[cold]
    fn wrong(&self, problem: &str) -> Fault {
        self.fault(Category::Read, problem)
    }

    #[cold]
    fn fault(&self, category: Category, problem: &str) -> Fault {
        let line = self.input.line_at(self.at.min(self.input.unread().len()));
        json_error(category, format!("{problem}, on line {line}"), &[])
    }

    #[cold]
    fn expected(&self, what: &str) -> Fault {
        let rest = &self.input.unread()[self.at..];
        self.wrong(&match String::from_utf8_lossy(&rest[..rest.len().min(4)]).chars().next() {
            Some(found) => format!("expected {what}, but found {found:?}"),
            None => format!("expected {what}, but the input ends"),
        })
    }

    /// Pays for what has been scanned, and counts it against the bound.
    #[inline]
    fn settle(&mut self, vm: &Context) -> Result<()> {
        let fresh = std::mem::replace(&mut self.settled, self.at)..self.at;
        if let Some(left) = self.bounds.characters {
            let starts = self.input.unread()[fresh.clone()].iter().filter(|&&b| b & 0xc0 != 0x80);
            let problem = "the text is longer than json-number-of-character-limit";
            let too_long = || self.fault(Category::Restriction, problem);
            self.bounds.characters = Some(left.checked_sub(starts.count()).ok_or_else(too_long)?);
        }
        pay_for(vm, fresh)
    }

    /// Passes the bytes that satisfy `test`, and gives the next.
    #[inline(always)]
    fn skip(&mut self, vm: &Context, test: impl Fn(u8) -> bool) -> Result<Option<u8>> {
        loop {
            let rest = &self.input.unread()[self.at..];
            if let Some(length) = rest.iter().position(|&byte| !test(byte)) {
                self.at += length;
                return Ok(Some(rest[length]));
            }
            self.at += rest.len();
            self.settle(vm)?;
            if !self.input.fill(vm)? {
                return Ok(None);
            }
        }
    }

    #[inline(always)]
    fn peek(&mut self, vm: &Context) -> Result<Option<u8>> {
        self.skip(vm, |_| false)
    }

    #[inline(always)]
    fn skip_space(&mut self, vm: &Context) -> Result<Option<u8>> {
        self.skip(vm, |byte| matches!(byte, b' ' | b'\n' | b'\r' | b'\t'))
    }

    /// Passes as much of `text` as comes next, and tells whether that was all.
    fn take(&mut self, vm: &Context, text: &[u8]) -> Result<bool> {
        for &byte in text {
            if self.peek(vm)? != Some(byte) {
                return Ok(false);
            }
            self.at += 1;
        }
        Ok(true)
    }

    /// Passes what may stand before a text, and tells whether one follows.
    pub fn has_text(&mut self, vm: &Context) -> Result<bool> {
        // Some editors start a file with a byte order mark.
        if let Some(('\u{feff}', length)) = self.input.peek_char(vm, self.at)? {
            self.at += length;
        }
        Ok(self.skip_space(vm)?.is_some())
    }

    #[inline]
    pub fn next(&mut self, vm: &mut Context, grammar: &Grammar) -> Result<Event<Value>> {
        let event = self.event(vm, grammar)?;
        self.settle(vm).map(|()| event)
    }

    #[inline]
    fn event(&mut self, vm: &mut Context, grammar: &Grammar) -> Result<Event<Value>> {
        let (mut byte, closable) = (self.skip_space(vm)?, grammar.closable());
        if let Some(container) = closable.filter(|open| byte == Some(open.brackets()[1])) {
            self.at += 1;
            return Ok(Event::End(container));
        }
        if let Some(separator) = grammar.separator() {
            if byte != Some(separator) {
                return Err(self.expected(match closable {
                    Some(Container::Array) => "',' or ']'",
                    Some(Container::Object) => "',' or '}'",
                    None => "':'",
                }));
            }
            self.at += 1;
            byte = self.skip_space(vm)?;
        }
        let is_key = grammar.wants_key();
        Ok(Event::Atom(match byte {
            Some(b'"') => self.string(vm, is_key && self.interns_keys)?,
            _ if is_key => return Err(self.expected("a string as a key")),
            Some(b'[') => return self.start(grammar, Container::Array),
            Some(b'{') => return self.start(grammar, Container::Object),
            Some(b'-' | b'0'..=b'9') if grammar.depth() == 0 => self.lone_number(vm)?,
            Some(b'-' | b'0'..=b'9') => self.number(vm)?,
            Some(b't') => self.word(vm, "true").map(|()| Value::TRUE)?,
            Some(b'f') => self.word(vm, "false").map(|()| Value::FALSE)?,
            Some(b'n') => self.word(vm, "null").map(|()| vm.heap.intern("null").into())?,
            _ => return Err(self.expected("a value")),
        }))
    }

    fn start(&mut self, grammar: &Grammar, container: Container) -> Result<Event<Value>> {
        if self.bounds.depth.is_some_and(|most| grammar.depth() >= most) {
            let problem = "the text is nested deeper than json-nesting-depth-limit";
            return Err(self.fault(Category::Restriction, problem));
        }
        self.at += 1;
        Ok(Event::Start(container))
    }

    fn word(&mut self, vm: &Context, word: &str) -> Result<()> {
        if self.take(vm, word.as_bytes())? { Ok(()) } else { Err(self.expected(word)) }
    }

    /// Passes one digit or more, and gives the next byte.
    #[inline]
    fn digits(&mut self, vm: &Context) -> Result<Option<u8>> {
        let start = self.at;
        let next = self.skip(vm, |byte| byte.is_ascii_digit())?;
        if self.at == start { Err(self.expected("a digit")) } else { Ok(next) }
    }

    /// No comma or bracket has to follow, yet `12px` and `1,5` must not pass for numbers.
    fn lone_number(&mut self, vm: &Context) -> Result<Value> {
        let number = self.number(vm)?;
        match self.peek(vm)? {
            None | Some(b' ' | b'\n' | b'\r' | b'\t' | b'[' | b'{' | b'"') => Ok(number),
            Some(_) => Err(self.expected("the end of the number")),
        }
    }

    fn number(&mut self, vm: &Context) -> Result<Value> {
        let start = self.at;
        let is_negative = self.take(vm, b"-")?;
        let first = self.at;
        let mut next = self.digits(vm)?;
        let whole = &self.input.unread()[first..self.at];
        if let [b'0', _, ..] = whole {
            return Err(self.wrong("a number must not start with a needless 0"));
        }
        let is_integer = !matches!(next, Some(b'.' | b'e' | b'E'));
        if is_integer && whole.len() <= SHORT_INTEGER {
            let size = whole.iter().fold(0, |size, digit| 10 * size + i64::from(digit - b'0'));
            let integer = if is_negative { -size } else { size };
            return Ok(number::from_wide_integer(&vm.heap, integer.into()));
        }
        if next == Some(b'.') {
            self.at += 1;
            next = self.digits(vm)?;
        }
        if let Some(b'e' | b'E') = next {
            self.at += 1;
            self.at += usize::from(matches!(self.peek(vm)?, Some(b'+' | b'-')));
            self.digits(vm)?;
        }
        self.settle(vm)?;
        let text = str::from_utf8(&self.input.unread()[start..self.at]).unwrap_or_default();
        let value = if is_integer {
            number::afford(vm, Cost::parsing(text, 10))?;
            datum::parse(text, 10).map(|integer| number::from_number(&vm.heap, integer))
        } else {
            text.parse().ok().filter(|x: &f64| x.is_finite()).map(|float| vm.heap.float(float))
        };
        value.ok_or_else(|| self.wrong("this number is too large for a float"))
    }

    fn string(&mut self, vm: &mut Context, as_symbol: bool) -> Result<Value> {
        self.at += 1;
        self.unescaped.clear();
        let plain = loop {
            let start = self.at;
            let stop = self.skip(vm, |byte| byte >= b' ' && byte != b'"' && byte != b'\\')?;
            let plain = start..self.at;
            match stop {
                Some(b'"') => break plain,
                Some(b'\\') => {
                    let character = self.escape(vm)?;
                    grow(vm, &mut self.unescaped, plain.len() + character.len_utf8())?;
                    self.unescaped.extend_from_slice(&self.input.unread()[plain]);
                    self.unescaped.extend(character.encode_utf8(&mut [0; 4]).bytes());
                }
                Some(_) => {
                    return Err(self.wrong("a control character in a string needs an escape"));
                }
                None => return Err(self.wrong("the input ends inside a string")),
            }
        };
        self.at += 1;
        let mut bytes = &self.input.unread()[plain];
        if !self.unescaped.is_empty() {
            grow(vm, &mut self.unescaped, bytes.len())?;
            self.unescaped.extend_from_slice(bytes);
            bytes = &self.unescaped;
        }
        let text = str::from_utf8(bytes).map_err(|_| self.wrong("the text is not valid UTF-8"))?;
        if !as_symbol {
            return decode(vm, bytes);
        }
        vm.heap.reserve(text.len())?;
        Ok(vm.heap.intern(text).into())
    }

    fn escape(&mut self, vm: &Context) -> Result<char> {
        self.at += 1;
        let character = match self.peek(vm)? {
            Some(literal @ (b'"' | b'\\' | b'/')) => literal.into(),
            Some(b'b') => '\x08',
            Some(b'f') => '\x0c',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            Some(b'u') => return self.unicode_escape(vm),
            _ => return Err(self.expected("an escape after the backslash")),
        };
        self.at += 1;
        Ok(character)
    }

    fn unicode_escape(&mut self, vm: &Context) -> Result<char> {
        self.at += 1;
        let first = self.code_unit(vm)?;
        let is_pair = (0xd800..0xdc00).contains(&first) && self.take(vm, b"\\u")?;
        let second = is_pair.then(|| self.code_unit(vm)).transpose()?;
        let decoded = char::decode_utf16([first].into_iter().chain(second)).flatten().next();
        let whole = decoded.filter(|character| character.len_utf16() == 1 + usize::from(is_pair));
        whole.ok_or_else(|| self.wrong(&format!("\\u{first:04x} is only half of a character")))
    }

    fn code_unit(&mut self, vm: &Context) -> Result<u16> {
        (0..4).try_fold(0, |code, _| {
            let digit = self.peek(vm)?.and_then(|byte| char::from(byte).to_digit(16));
            let digit = digit.ok_or_else(|| self.expected("a hexadecimal digit"))?;
            self.at += 1;
            Ok(code << 4 | digit as u16)
        })
    }
}
