//! R6RS's procedures for reading and writing, which take the port first and a count for an end.

use std::ops::Range;

use super::input::InputPort;
use super::ports::Contents;
use super::reading::{self, take};
use super::writing;
use crate::fault::Result;
use crate::memory::{Bytes, Str, Value};
use crate::primitives::data::{copy_bytes, range};
use crate::primitives::text::decode;
use crate::primitives::{Context, primitives};

/// The `count` indices from `start`, or all the rest, of so long a sequence.
fn counted(start: Option<usize>, count: Option<usize>, length: usize) -> Result<Range<usize>> {
    range(start, count.map(|count| count.saturating_add(start.unwrap_or(0))), length)
}

/// All that is left, made into a value by `convert`.
fn take_all(
    vm: &mut Context,
    port: Value,
    contents: Contents,
    convert: fn(&Context, &[u8]) -> Result<Value>,
) -> Result<Value> {
    take(vm, Some(port), contents, |vm, input| match input.peek_bytes(vm, usize::MAX)? {
        [] => Ok(None),
        bytes => Ok(Some((convert(vm, bytes)?, bytes.len()))),
    })
}

primitives! {
    /// `(port-eof? port)`: whether the next read would give the end-of-file object.
    #[primitive("port-eof?", Writes)]
    fn is_at_end(vm: &mut Context, port: Value) -> Result<bool> {
        InputPort::operate(vm, port, Contents::Either, |vm, input| Ok(input.peek_bytes(vm, 1)?.is_empty()))
    }

    /// `(get-u8 port)`: the next byte, or the end-of-file object.
    #[primitive("get-u8", Writes)]
    fn get_u8(vm: &mut Context, port: Value) -> Result<Value> {
        reading::read_u8(vm, Some(port))
    }

    /// `(lookahead-u8 port)`: what `get-u8` would give, without consuming it.
    #[primitive("lookahead-u8", Writes)]
    fn lookahead_u8(vm: &mut Context, port: Value) -> Result<Value> {
        reading::peek_u8(vm, Some(port))
    }

    /// `(get-bytevector-n port count)`: the next `count` bytes, or as many as are left, or the
    /// end-of-file object if none are.
    #[primitive("get-bytevector-n", Writes)]
    fn get_bytevector_n(vm: &mut Context, port: Value, count: usize) -> Result<Value> {
        reading::read_bytevector(vm, count, Some(port))
    }

    /// `(get-bytevector-n! port bytevector start count)`: reads bytes into `bytevector` and gives
    /// their number, or the end-of-file object if none are left.
    #[primitive("get-bytevector-n!", Writes)]
    fn get_bytevector_into(vm: &mut Context, port: Value, bytes: Bytes, start: usize, count: usize) -> Result<Value> {
        reading::read_into(vm, bytes, Some(port), Some(start), Some(start.saturating_add(count)))
    }

    /// `(get-bytevector-some port)`: at least one byte and as many more as have arrived, or the
    /// end-of-file object.
    #[primitive("get-bytevector-some", Writes)]
    fn get_bytevector_some(vm: &mut Context, port: Value) -> Result<Value> {
        take(vm, Some(port), Contents::Binary, |vm, input| {
            let has_some = !input.unread().is_empty() || input.fill(vm)?;
            has_some.then(|| Ok((copy_bytes(vm, input.unread())?, input.unread().len()))).transpose()
        })
    }

    /// `(get-bytevector-all port)`: all the bytes that are left, or the end-of-file object if none are.
    #[primitive("get-bytevector-all", Writes)]
    fn get_bytevector_all(vm: &mut Context, port: Value) -> Result<Value> {
        take_all(vm, port, Contents::Binary, copy_bytes)
    }

    /// `(get-char port)`: the next character, or the end-of-file object.
    #[primitive("get-char", Writes)]
    fn get_char(vm: &mut Context, port: Value) -> Result<Value> {
        reading::read_char(vm, Some(port))
    }

    /// `(lookahead-char port)`: what `get-char` would give, without consuming it.
    #[primitive("lookahead-char", Writes)]
    fn lookahead_char(vm: &mut Context, port: Value) -> Result<Value> {
        reading::peek_char(vm, Some(port))
    }

    /// `(get-string-n port count)`: the next `count` characters, or as many as are left, or the
    /// end-of-file object if none are.
    #[primitive("get-string-n", Writes)]
    fn get_string_n(vm: &mut Context, port: Value, count: usize) -> Result<Value> {
        reading::read_string(vm, count, Some(port))
    }

    /// `(get-string-n! port string start count)`: reads characters into `string` and gives their
    /// number, or the end-of-file object if none are left.
    #[primitive("get-string-n!", Writes)]
    fn get_string_into(vm: &mut Context, port: Value, string: Str, start: usize, count: usize) -> Result<Value> {
        let places = counted(Some(start), Some(count), string.len())?;
        // Once the characters are consumed, there must be room to widen the string for them.
        vm.heap.reserve(size_of::<char>() * (string.len() + count))?;
        let Some(fresh) = get_string_n(vm, port, count)?.as_string() else { return Ok(Value::EOF) };
        for (index, place) in places.enumerate() {
            let Some(character) = fresh.chars(&vm.heap).get(index) else { break };
            string.set(&mut vm.heap, place, character);
        }
        Ok(Value::count(fresh.len()))
    }

    /// `(get-string-all port)`: all the text that is left, or the end-of-file object if none is.
    #[primitive("get-string-all", Writes)]
    fn get_string_all(vm: &mut Context, port: Value) -> Result<Value> {
        take_all(vm, port, Contents::Text, decode)
    }

    /// `(get-line port)`: the text up to the next line feed, or the end-of-file object.
    #[primitive("get-line", Writes)]
    fn get_line(vm: &mut Context, port: Value) -> Result<Value> {
        reading::next_line(vm, Some(port), |byte| byte == b'\n')
    }

    /// `(get-datum port)`: the next datum, or the end-of-file object.
    #[primitive("get-datum", Writes)]
    fn get_datum(vm: &mut Context, port: Value) -> Result<Value> {
        reading::read(vm, Some(port))
    }

    /// `(put-u8 port byte)`: writes one byte.
    #[primitive("put-u8", Writes)]
    fn put_u8(vm: &mut Context, port: Value, byte: u8) -> Result<()> {
        writing::write_u8(vm, byte, Some(port))
    }

    /// `(put-bytevector port bytevector [start [count]])`: writes the bytes.
    #[primitive("put-bytevector", Writes)]
    fn put_bytevector(vm: &mut Context, port: Value, bytes: Bytes, start: Option<usize>, count: Option<usize>) -> Result<()> {
        let end = counted(start, count, bytes.len())?.end;
        writing::write_bytevector(vm, bytes, Some(port), start, Some(end))
    }

    /// `(put-char port char)`: prints the character itself.
    #[primitive("put-char", Writes)]
    fn put_char(vm: &mut Context, port: Value, character: char) -> Result<()> {
        writing::write_char(vm, character, Some(port))
    }

    /// `(put-string port string [start [count]])`: prints the characters themselves.
    #[primitive("put-string", Writes)]
    fn put_string(vm: &mut Context, port: Value, string: Str, start: Option<usize>, count: Option<usize>) -> Result<()> {
        let end = counted(start, count, string.len())?.end;
        writing::write_string(vm, string, Some(port), start, Some(end))
    }

    /// `(put-datum port obj)`: prints `obj` as `write` does.
    #[primitive("put-datum", Writes)]
    fn put_datum(vm: &mut Context, port: Value, value: Value) -> Result<()> {
        writing::write(vm, value, Some(port))
    }
}
