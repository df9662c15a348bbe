//! Transcoders: how a textual port's characters and line endings are written as bytes.

use super::choice::Choice;
use super::input::Input;
use super::output::Output;
use super::ports::{Side, transcode, transcoder_of};
use super::printer::Target;
use super::writing::Pen;
use crate::fault::{Fault, Result};
use crate::memory::{Bytes, Native, Str, Value};
use crate::primitives::data::copy_bytes;
use crate::primitives::text::decode;
use crate::primitives::{Context, primitives};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Codec {
    Latin1,
    Utf8,
    Utf16,
}

impl Choice for Codec {
    const NAMES: &[(&str, Self)] =
        &[("latin-1", Codec::Latin1), ("utf-8", Codec::Utf8), ("utf-16", Codec::Utf16)];
    const WHAT: &str = "a codec";
}

/// What is written for a line feed. If it is `None`, line endings are also read as they are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LineEnding(pub Option<&'static str>);

impl Choice for LineEnding {
    const NAMES: &[(&str, Self)] = &[
        ("lf", LineEnding(Some("\n"))),
        ("cr", LineEnding(Some("\r"))),
        ("crlf", LineEnding(Some("\r\n"))),
        ("nel", LineEnding(Some("\u{85}"))),
        ("crnel", LineEnding(Some("\r\u{85}"))),
        ("ls", LineEnding(Some("\u{2028}"))),
        ("none", LineEnding(None)),
    ];
    const WHAT: &str = "an end-of-line style";
}

/// What becomes of bytes or characters that the codec cannot translate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnError {
    Ignore,
    Raise,
    Replace,
}

impl Choice for OnError {
    const NAMES: &[(&str, Self)] =
        &[("ignore", OnError::Ignore), ("raise", OnError::Raise), ("replace", OnError::Replace)];
    const WHAT: &str = "an error-handling mode";
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ByteOrder {
    Big,
    Little,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Transcoder {
    pub codec: Codec,
    pub line_ending: LineEnding,
    pub on_error: OnError,
}

impl Native for Transcoder {
    const NAME: &'static str = "transcoder";

    fn footprint(&self) -> usize {
        0
    }
}

impl Transcoder {
    /// What a port does with no decoder or encoder at all.
    pub const NATIVE: Transcoder = Transcoder {
        codec: Codec::Utf8,
        line_ending: LineEnding(None),
        on_error: OnError::Replace,
    };

    pub fn of(vm: &Context, value: Value) -> Result<Transcoder> {
        value.as_native(&vm.heap).copied().ok_or_else(|| Fault::wrong_type("a transcoder", value))
    }

    /// There is one object for each, so that a port gives back the very one that it was given.
    fn into_value(self, vm: &mut Context) -> Value {
        let mut made = vm.world.transcoders.iter().map(|&root| vm.heap.rooted(root));
        made.find(|value| value.as_native(&vm.heap) == Some(&self)).unwrap_or_else(|| {
            let value = vm.heap.native(self);
            vm.world.transcoders.push(vm.heap.root(value));
            value
        })
    }
}

primitives! {
    /// `(make-transcoder codec [eol-style [handling-mode]])`: a transcoder. By default it leaves
    /// line endings alone, and replaces what it cannot translate.
    #[primitive("make-transcoder", Reads)]
    fn make_transcoder(vm: &mut Context, codec: Value, style: Option<Value>, mode: Option<Value>) -> Result<Value> {
        let transcoder = Transcoder {
            codec: Codec::named(vm, codec)?,
            line_ending: style.map_or(Ok(LineEnding(None)), |style| LineEnding::named(vm, style))?,
            on_error: mode.map_or(Ok(OnError::Replace), |mode| OnError::named(vm, mode))?,
        };
        Ok(transcoder.into_value(vm))
    }

    /// `(%transcoder? obj)`: whether `obj` is a transcoder.
    #[primitive("%transcoder?", Total)]
    fn is_transcoder(_: &mut Context, value: Value) -> bool {
        value.is_native::<Transcoder>()
    }

    /// `(transcoder-codec transcoder)`: its codec.
    #[primitive("transcoder-codec", Reads)]
    fn transcoder_codec(vm: &mut Context, transcoder: Value) -> Result<Value> {
        Ok(Transcoder::of(vm, transcoder)?.codec.symbol(vm))
    }

    /// `(transcoder-eol-style transcoder)`: its end-of-line style.
    #[primitive("transcoder-eol-style", Reads)]
    fn transcoder_eol_style(vm: &mut Context, transcoder: Value) -> Result<Value> {
        Ok(Transcoder::of(vm, transcoder)?.line_ending.symbol(vm))
    }

    /// `(transcoder-error-handling-mode transcoder)`: `ignore`, `raise` or `replace`.
    #[primitive("transcoder-error-handling-mode", Reads)]
    fn transcoder_error_handling_mode(vm: &mut Context, transcoder: Value) -> Result<Value> {
        Ok(Transcoder::of(vm, transcoder)?.on_error.symbol(vm))
    }

    /// `(port-transcoder port)`: the transcoder of a textual port that is made of bytes, or else `#f`.
    #[primitive("port-transcoder", Reads)]
    fn port_transcoder(vm: &mut Context, port: Value) -> Result<Option<Value>> {
        Ok(transcoder_of(vm, port)?.map(|transcoder| transcoder.into_value(vm)))
    }

    /// `(transcoded-port binary-port transcoder)`: turns the port into a textual one, and gives it.
    #[primitive("transcoded-port", Writes)]
    fn transcoded_port(vm: &mut Context, port: Value, transcoder: Value) -> Result<Value> {
        transcode(vm, port, Transcoder::of(vm, transcoder)?).map(|()| port)
    }

    /// `(bytevector->string bytevector transcoder)`: the text that the bytes stand for.
    #[primitive("bytevector->string", Reads)]
    fn bytevector_to_string(vm: &mut Context, bytes: Bytes, transcoder: Value) -> Result<Value> {
        vm.heap.reserve(bytes.len())?;
        let mut input = Input::of_bytes(bytes.as_slice(&vm.heap).to_vec());
        input.transcode(Transcoder::of(vm, transcoder)?);
        decode(vm, input.peek_bytes(vm, usize::MAX)?)
    }

    /// `(string->bytevector string transcoder)`: the bytes that stand for the text.
    #[primitive("string->bytevector", Reads)]
    fn string_to_bytevector(vm: &mut Context, string: Str, transcoder: Value) -> Result<Value> {
        let mut output = Output::memory();
        output.transcode(Transcoder::of(vm, transcoder)?);
        Pen::new(vm, &mut output).put_chars(string.chars(&vm.heap))?;
        copy_bytes(vm, &output.gathered().unwrap_or_default())
    }
}
