//! From the bytes of a transcoded input port to the UTF-8 that its buffer holds.

use super::ports::grow;
use super::transcoder::{ByteOrder, Codec, OnError, Transcoder};
use crate::fault::{Category, Fault, Result};
use crate::primitives::Context;

pub struct Decoder {
    transcoder: Transcoder,
    /// Bytes from the source, which have been decoded up to `at`.
    raw: Vec<u8>,
    at: usize,
    /// For UTF-16; `None` while a byte order mark may still come.
    pub order: Option<ByteOrder>,
    /// The bytes decoded so far. This count wraps around, since only differences are used.
    decoded: u32,
    /// For each byte of the port's buffer, what that count was before its character.
    origins: Vec<u32>,
}

/// What some bytes start with, and how many of them it takes.
enum Unit {
    Character(char, usize),
    Invalid(usize),
    /// Only more bytes can tell.
    Incomplete,
}

impl Decoder {
    pub fn new(transcoder: Transcoder, raw: Vec<u8>) -> Decoder {
        Decoder { transcoder, raw, at: 0, order: None, decoded: 0, origins: Vec::new() }
    }

    pub fn footprint(&self) -> usize {
        self.raw.capacity() + self.origins.capacity() * size_of::<u32>()
    }

    /// Where new bytes go, now that so many have been dropped from the front of the port's buffer.
    pub fn inlet(&mut self, dropped: usize) -> &mut Vec<u8> {
        self.origins.drain(..dropped);
        self.raw.drain(..std::mem::take(&mut self.at));
        &mut self.raw
    }

    /// How many bytes of the source lie behind the port's buffer from this index on.
    pub fn bytes_from(&self, index: usize) -> usize {
        let buffered = self.origins.get(index).map_or(0, |&from| self.decoded.wrapping_sub(from));
        buffered as usize + self.raw.len() - self.at
    }

    pub fn restart(&mut self, is_at_start: bool) {
        let order = self.order.filter(|_| !is_at_start);
        *self = Decoder { order, ..Decoder::new(self.transcoder, Vec::new()) };
    }

    /// Adds to `text` what can be decoded, and tells whether that was anything. An error is raised
    /// only once all that lies before it has been given.
    pub fn decode(&mut self, vm: &Context, text: &mut Vec<u8>, is_all: bool) -> Result<bool> {
        let (held, waiting) = (text.len(), self.raw.len() - self.at);
        // A single byte gives three at most, as U+FFFD.
        vm.heap.reserve(3 * waiting * (1 + size_of::<u32>()))?;
        grow(vm, text, 3 * waiting)?;
        vm.meter.charge(waiting / 4)?;
        self.take_byte_order_mark();
        loop {
            let (character, length) = match (self.next(is_all), self.transcoder.on_error) {
                (Unit::Character(character, length), _) => (Some(character), length),
                (Unit::Invalid(length), OnError::Ignore) => (None, length),
                (Unit::Invalid(length), OnError::Replace) => (Some('\u{fffd}'), length),
                (Unit::Invalid(length), OnError::Raise) if text.len() == held => {
                    let bytes = vm.heap.bytes(&self.raw[self.at..][..length]);
                    self.advance(length);
                    let message = "these bytes are not a character in the port's encoding:";
                    return Err(Fault::of_category(Category::Decoding, message, &[bytes]));
                }
                _ => return Ok(text.len() > held),
            };
            if let Some(character) = character {
                text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
                self.origins.resize(text.len(), self.decoded);
            }
            self.advance(length);
        }
    }

    fn advance(&mut self, length: usize) {
        self.at += length;
        self.decoded = self.decoded.wrapping_add(length as u32);
    }

    fn take_byte_order_mark(&mut self) {
        if self.transcoder.codec == Codec::Utf16 && self.order.is_none() {
            let (order, length) = match self.raw[self.at..] {
                [0xff, 0xfe, ..] => (ByteOrder::Little, 2),
                [0xfe, 0xff, ..] => (ByteOrder::Big, 2),
                [_, _, ..] => (ByteOrder::Big, 0),
                _ => return,
            };
            self.order = Some(order);
            self.advance(length);
        }
    }

    /// The next unit, with any line ending as one line feed if the transcoder asks for that.
    fn next(&self, is_all: bool) -> Unit {
        let bytes = &self.raw[self.at..];
        match self.unit(bytes) {
            Unit::Incomplete if is_all && !bytes.is_empty() => Unit::Invalid(bytes.len()),
            unit if self.transcoder.line_ending.0.is_none() => unit,
            Unit::Character('\r', length) => match self.unit(&bytes[length..]) {
                Unit::Character('\n' | '\u{85}', more) => Unit::Character('\n', length + more),
                Unit::Incomplete if !is_all => Unit::Incomplete,
                _ => Unit::Character('\n', length),
            },
            Unit::Character('\u{85}' | '\u{2028}', length) => Unit::Character('\n', length),
            unit => unit,
        }
    }

    fn unit(&self, bytes: &[u8]) -> Unit {
        match (self.transcoder.codec, bytes) {
            (_, []) => Unit::Incomplete,
            (Codec::Latin1, [byte, ..]) | (Codec::Utf8, [byte @ ..0x80, ..]) => {
                Unit::Character(char::from(*byte), 1)
            }
            (Codec::Utf8, _) => utf8_unit(&bytes[..bytes.len().min(4)]),
            (Codec::Utf16, _) => utf16_unit(bytes, self.order),
        }
    }
}

fn utf8_unit(head: &[u8]) -> Unit {
    match head.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        Some(character) => Unit::Character(character, character.len_utf8()),
        None => {
            let invalid = str::from_utf8(head).err().and_then(|error| error.error_len());
            invalid.map_or(Unit::Incomplete, Unit::Invalid)
        }
    }
}

fn utf16_unit(bytes: &[u8], order: Option<ByteOrder>) -> Unit {
    let code = |&pair: &[u8; 2]| match order {
        Some(ByteOrder::Little) => u16::from_le_bytes(pair),
        _ => u16::from_be_bytes(pair),
    };
    match char::decode_utf16(bytes.as_chunks().0.iter().map(code)).next() {
        Some(Ok(character)) => Unit::Character(character, 2 * character.len_utf16()),
        Some(Err(lone)) if bytes.len() >= 4 || lone.unpaired_surrogate() >= 0xdc00 => {
            Unit::Invalid(2)
        }
        _ => Unit::Incomplete,
    }
}
