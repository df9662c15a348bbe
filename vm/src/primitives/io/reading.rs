//! Reading from ports.

use super::input::{Input, InputPort, pay_for};
use super::ports::Contents;
use super::reader;
use super::world::{Standard, current_port, standard_port};
use crate::fault::Result;
use crate::memory::{Bytes, Value};
use crate::primitives::data::{bytevector_copy_into, copy_bytes, range};
use crate::primitives::text::decode;
use crate::primitives::{Context, primitives};

#[inline(always)]
pub fn or_current(vm: &mut Context, port: Option<Value>) -> Result<Value> {
    port.map_or_else(|| current_port(vm, Standard::Input), Ok)
}

/// Reads with `look`, which gives a value and the bytes that it took, or nothing at the end.
pub fn take(
    vm: &mut Context,
    port: Option<Value>,
    contents: Contents,
    look: impl FnOnce(&Context, &mut Input) -> Result<Option<(Value, usize)>>,
) -> Result<Value> {
    let port = or_current(vm, port)?;
    InputPort::operate(vm, port, contents, |vm, input| {
        let Some((value, length)) = look(vm, input)? else {
            input.consume_end();
            return Ok(Value::EOF);
        };
        input.consume(length);
        Ok(value)
    })
}

/// The next byte of a plain port that is named, if it is at hand and at most `most`. It is consumed if
/// `advance` is set.
#[inline(always)]
fn byte_at_hand(
    vm: &Context,
    port: Option<Value>,
    (contents, most): (Contents, u8),
    advance: bool,
) -> Option<u8> {
    let mut input = InputPort::plain(vm, port?, contents)?.state.try_borrow_mut().ok()?;
    let byte = *input.unread().first().filter(|&&byte| byte <= most)?;
    input.consume(advance.into());
    Some(byte)
}

const ASCII: (Contents, u8) = (Contents::Text, 0x7f);
const BYTE: (Contents, u8) = (Contents::Binary, 0xff);

/// The next character, which is consumed if `advance` is set.
#[inline(always)]
fn next_char(vm: &mut Context, port: Option<Value>, advance: bool) -> Result<Value> {
    match byte_at_hand(vm, port, ASCII, advance) {
        Some(byte) => Ok(Value::char(byte.into())),
        None => fetch_char(vm, port, advance),
    }
}

#[inline(never)]
fn fetch_char(vm: &mut Context, port: Option<Value>, advance: bool) -> Result<Value> {
    let port = Some(or_current(vm, port)?);
    if let Some(byte) = byte_at_hand(vm, port, ASCII, advance) {
        return Ok(Value::char(byte.into()));
    }
    take(vm, port, Contents::Text, |vm, input| {
        let next = input.peek_char(vm, 0)?;
        Ok(found(next.map(|(character, length)| (Value::char(character), length)), advance))
    })
}

#[inline(always)]
fn next_byte(vm: &mut Context, port: Option<Value>, advance: bool) -> Result<Value> {
    match byte_at_hand(vm, port, BYTE, advance) {
        Some(byte) => Ok(Value::small(byte.into())),
        None => fetch_byte(vm, port, advance),
    }
}

#[inline(never)]
fn fetch_byte(vm: &mut Context, port: Option<Value>, advance: bool) -> Result<Value> {
    take(vm, port, Contents::Binary, |vm, input| {
        let next = input.peek_bytes(vm, 1)?.first();
        Ok(found(next.map(|&byte| (Value::small(byte.into()), 1)), advance))
    })
}

/// A peek takes nothing, not even the end of the input.
fn found(next: Option<(Value, usize)>, advance: bool) -> Option<(Value, usize)> {
    if advance { next } else { Some((next.map_or(Value::EOF, |next| next.0), 0)) }
}

/// Like `Iterator::position`, but it passes over whole blocks, each in a few instructions.
#[inline]
fn find_byte(bytes: &[u8], is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    const BLOCK: usize = 16;
    let has_none = |block: &&[u8; BLOCK]| !block.iter().fold(false, |any, &it| any | is_wanted(it));
    let passed = BLOCK * bytes.as_chunks().0.iter().take_while(has_none).count();
    Some(passed + bytes[passed..].iter().position(|&byte| is_wanted(byte))?)
}

/// The length of the next line, and of what ends it: a line feed, a return, both, or nothing.
fn measure_line(
    vm: &Context,
    input: &mut Input,
    is_ending: impl Fn(u8) -> bool,
) -> Result<(usize, usize)> {
    let mut searched = 0;
    loop {
        let fresh = &input.unread()[searched..];
        if let Some(at) = find_byte(fresh, &is_ending) {
            let is_return = fresh[at] == b'\r';
            let length = searched + at;
            pay_for(vm, searched..length)?;
            let both = is_return && input.peek_bytes(vm, length + 2)?.ends_with(b"\r\n");
            return Ok((length, 1 + usize::from(both)));
        }
        pay_for(vm, searched..searched + fresh.len())?;
        searched += fresh.len();
        if !input.fill(vm)? {
            return Ok((searched, 0));
        }
    }
}

pub fn next_line(
    vm: &mut Context,
    port: Option<Value>,
    is_ending: impl Fn(u8) -> bool,
) -> Result<Value> {
    take(vm, port, Contents::Text, |vm, input| match measure_line(vm, input, is_ending)? {
        (0, 0) => Ok(None),
        (length, ending) => Ok(Some((decode(vm, &input.unread()[..length])?, length + ending))),
    })
}

pub fn read_standard_line(vm: &mut Context) -> Result<Value> {
    let port = standard_port(vm, Standard::Input);
    read_line(vm, Some(port))
}

fn is_ready(vm: &mut Context, port: Option<Value>, contents: Contents) -> Result<bool> {
    let port = or_current(vm, port)?;
    InputPort::operate(vm, port, contents, |vm, input| input.is_ready(vm, contents))
}

primitives! {
    /// `(eof-object)`: the value that reading gives at the end of the input.
    #[primitive("eof-object", Total)]
    fn eof_object(_: &mut Context) -> Value {
        Value::EOF
    }

    /// `(eof-object? obj)`: whether `obj` is the end-of-file object.
    #[primitive("eof-object?", Total, intrinsic = IsEof)]
    fn is_eof_object(_: &mut Context, value: Value) -> bool {
        value == Value::EOF
    }

    /// `(read [port])`: the next datum, or the end-of-file object.
    #[primitive("read", Writes)]
    pub fn read(vm: &mut Context, port: Option<Value>) -> Result<Value> {
        let port = or_current(vm, port)?;
        InputPort::parse(vm, port, reader::read)
    }

    /// `(read-char [port])`: the next character, or the end-of-file object.
    #[primitive("read-char", Writes)]
    pub fn read_char(vm: &mut Context, port: Option<Value>) -> Result<Value> {
        next_char(vm, port, true)
    }

    /// `(peek-char [port])`: what `read-char` would give, without consuming it.
    #[primitive("peek-char", Writes)]
    pub fn peek_char(vm: &mut Context, port: Option<Value>) -> Result<Value> {
        next_char(vm, port, false)
    }

    /// `(read-line [port])`: the next line without its ending, or the end-of-file object. A line ends
    /// with a line feed, a carriage return, or both.
    #[primitive("read-line", Writes)]
    fn read_line(vm: &mut Context, port: Option<Value>) -> Result<Value> {
        next_line(vm, port, |byte| matches!(byte, b'\n' | b'\r'))
    }

    /// `(read-string k [port])`: the next `k` characters, or as many as are left, or the end-of-file
    /// object if none are.
    #[primitive("read-string", Writes)]
    pub fn read_string(vm: &mut Context, count: usize, port: Option<Value>) -> Result<Value> {
        take(vm, port, Contents::Text, |vm, input| {
            let (mut length, mut wanted) = (0, count);
            while wanted > 0 {
                let rest = input.unread()[length..].iter().take(wanted);
                let (characters, bytes) = match rest.take_while(|byte| byte.is_ascii()).count() {
                    0 => match input.peek_char(vm, length)? {
                        Some((_, bytes)) => (1, bytes),
                        None if length == 0 => return Ok(None),
                        None => break,
                    },
                    ascii => (ascii, ascii),
                };
                (length, wanted) = (length + bytes, wanted - characters);
                vm.meter.charge(characters)?;
            }
            Ok(Some((decode(vm, &input.unread()[..length])?, length)))
        })
    }

    /// `(char-ready? [port])`: whether `read-char` has something to give without waiting.
    #[primitive("char-ready?", Writes)]
    fn is_char_ready(vm: &mut Context, port: Option<Value>) -> Result<bool> {
        is_ready(vm, port, Contents::Text)
    }

    /// `(read-u8 [port])`: the next byte, or the end-of-file object.
    #[primitive("read-u8", Writes)]
    pub fn read_u8(vm: &mut Context, port: Option<Value>) -> Result<Value> {
        next_byte(vm, port, true)
    }

    /// `(peek-u8 [port])`: what `read-u8` would give, without consuming it.
    #[primitive("peek-u8", Writes)]
    pub fn peek_u8(vm: &mut Context, port: Option<Value>) -> Result<Value> {
        next_byte(vm, port, false)
    }

    /// `(u8-ready? [port])`: whether `read-u8` has something to give without waiting.
    #[primitive("u8-ready?", Writes)]
    fn is_u8_ready(vm: &mut Context, port: Option<Value>) -> Result<bool> {
        is_ready(vm, port, Contents::Binary)
    }

    /// `(read-bytevector k [port])`: the next `k` bytes, or as many as are left, or the end-of-file
    /// object if none are.
    #[primitive("read-bytevector", Writes)]
    pub fn read_bytevector(vm: &mut Context, count: usize, port: Option<Value>) -> Result<Value> {
        take(vm, port, Contents::Binary, |vm, input| match input.peek_bytes(vm, count)? {
            [] if count > 0 => Ok(None),
            bytes => Ok(Some((copy_bytes(vm, bytes)?, bytes.len()))),
        })
    }

    /// `(read-bytevector! bytevector [port [start [end]]])`: reads bytes into `bytevector` and gives
    /// their number, or the end-of-file object if none are left.
    #[primitive("read-bytevector!", Writes)]
    pub fn read_into(vm: &mut Context, bytes: Bytes, port: Option<Value>, start: Option<usize>, end: Option<usize>) -> Result<Value> {
        let range = range(start, end, bytes.len())?;
        let Some(fresh) = read_bytevector(vm, range.len(), port)?.as_bytes() else { return Ok(Value::EOF) };
        bytevector_copy_into(vm, bytes, range.start, fresh, None, None)?;
        Ok(Value::count(fresh.len()))
    }
}
