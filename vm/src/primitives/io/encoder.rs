//! From characters to the bytes of a transcoded output port.

use smallvec::SmallVec;

use super::transcoder::{ByteOrder, Codec, OnError, Transcoder};
use crate::fault::{Category, Fault, Result};
use crate::memory::Value;

/// Room for a byte order mark and a line ending of two characters.
pub type Encoded = SmallVec<[u8; 8]>;

#[derive(Clone, Copy)]
pub struct Encoder {
    transcoder: Transcoder,
    /// For UTF-16; `None` until the byte order mark has been written.
    pub order: Option<ByteOrder>,
    /// Whether the last character did not end a line.
    pub mid_line: bool,
}

impl Encoder {
    pub fn new(transcoder: Transcoder) -> Encoder {
        Encoder { transcoder, order: None, mid_line: false }
    }

    pub fn encode(&mut self, character: char) -> Result<Encoded> {
        let mut bytes = Encoded::new();
        match self.transcoder.line_ending.0 {
            Some(ending) if character == '\n' => {
                ending.chars().try_for_each(|part| self.push(part, &mut bytes))?;
            }
            _ => self.push(character, &mut bytes)?,
        }
        self.mid_line = character != '\n';
        Ok(bytes)
    }

    fn push(&mut self, character: char, bytes: &mut Encoded) -> Result<()> {
        match self.transcoder.codec {
            Codec::Utf8 => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
            Codec::Utf16 => {
                let order = *self.order.get_or_insert_with(|| {
                    bytes.extend([0xfe, 0xff]);
                    ByteOrder::Big
                });
                for code in character.encode_utf16(&mut [0; 2]) {
                    let is_big = order == ByteOrder::Big;
                    bytes.extend(if is_big { code.to_be_bytes() } else { code.to_le_bytes() });
                }
            }
            Codec::Latin1 => match (u8::try_from(character), self.transcoder.on_error) {
                (Ok(byte), _) => bytes.push(byte),
                (_, OnError::Replace) => bytes.push(b'?'),
                (_, OnError::Ignore) => {}
                (_, OnError::Raise) => {
                    let (message, culprit) = ("Latin-1 has no character", Value::char(character));
                    let fault = Fault::of_category(Category::Encoding, message, &[culprit]);
                    return Err(fault.with_fields(&[Value::FALSE, culprit]));
                }
            },
        }
        Ok(())
    }
}
