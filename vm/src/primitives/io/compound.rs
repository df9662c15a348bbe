//! Ports that are more than one buffer: those that both read and write, and custom ports.
//!
//! Such a port is a record of the bundled library. Primitives look for one only after an operand
//! has turned out not to be a plain port, so plain ports pay nothing.
//!
//! A primitive never calls Scheme. When a custom port's buffer must be filled or emptied, the
//! primitive is *diverted*: the machine calls a procedure of the record in its place, on the
//! primitive and its operands. After a fill, that procedure tries the primitive again.

use super::failure::system_error;
use super::input::{Input, InputPort};
use super::output::{Output, OutputPort};
use super::ports::{Contents, Side};
use super::source::Source;
use crate::fault::{Category, Result};
use crate::memory::{Bytes, Fields, Heap, Record, Value};
use crate::primitives::data::select_bytes;
use crate::primitives::text::encode;
use crate::primitives::{Context, Operand, primitives};

/// The first fields of the record. Each is `#f` if the port has no such thing.
#[derive(Clone, Copy)]
pub enum Part {
    Input,
    Output,
    Filler,
    Emptier,
    Closer,
}

#[derive(Clone, Copy)]
pub struct Compound(Record);

impl Compound {
    pub fn of(heap: &Heap, value: Value) -> Option<Compound> {
        let is_port = |record: &Record| heap.name(record.record_type().name) == "%compound-port";
        value.as_record().filter(is_port).map(Compound)
    }

    pub fn get(self, part: Part) -> Value {
        self.0.get(part as usize).unwrap_or(Value::FALSE)
    }

    /// What the printer calls it.
    pub fn name(self) -> &'static str {
        match (self.get(Part::Input).is_true(), self.get(Part::Output).is_true()) {
            (true, true) => "input/output port",
            (true, false) => Input::NAME,
            (false, _) => Output::NAME,
        }
    }

    /// The two sides of a file share its position, so the idle one must have nothing in its buffer.
    pub fn turn_to<S: Side>(self, vm: &Context) -> Result<()> {
        let input = self.get(Part::Input).as_native::<InputPort>(&vm.heap);
        let output = self.get(Part::Output).as_native::<OutputPort>(&vm.heap);
        let (Some(input), Some(output)) = (input, output) else { return Ok(()) };
        let (mut input, mut output) = (input.state.borrow_mut(), output.state.borrow_mut());
        if S::IS_INPUT {
            return output.flush();
        }
        if let (Some(decoder), Some(encoder)) = (&input.decoder, &mut output.encoder)
            && input.is_regular_file()
        {
            encoder.order = encoder.order.or(decoder.order);
        }
        let given_back = input.give_back();
        given_back.map_err(|error| system_error(Category::Input, "cannot move back", &error))
    }
}

fn contents(is_textual: bool) -> Contents {
    if is_textual { Contents::Text } else { Contents::Binary }
}

primitives! {
    /// `(%custom-input textual?)`: the input side of a custom port.
    #[primitive("%custom-input", Reads)]
    fn custom_input(vm: &mut Context, is_textual: bool) -> Value {
        vm.heap.native(InputPort::new(contents(is_textual), Input::of_source(Source::Custom)))
    }

    /// `(%custom-output textual?)`: the output side of a custom port.
    #[primitive("%custom-output", Reads)]
    fn custom_output(vm: &mut Context, is_textual: bool) -> Value {
        vm.heap.native(OutputPort::new(contents(is_textual), Output::custom()))
    }

    /// `(%feed-port! side sequence count)`: gives an input side the start of a bytevector or string,
    /// or the end if `count` is 0. The result is whether the read that waits could use more.
    #[primitive("%feed-port!", Writes)]
    fn feed_port(vm: &mut Context, side: Value, sequence: Value, count: usize) -> Result<bool> {
        InputPort::operate(vm, side, Contents::Either, |vm, input| match sequence.as_string() {
            Some(text) => {
                let characters = text.chars(&vm.heap).slice(0..count.min(text.len()));
                input.feed(vm, encode(vm, characters)?.as_bytes())
            }
            None => {
                let bytes = Bytes::check(sequence)?;
                input.feed(vm, select_bytes(vm, bytes, None, Some(count))?)
            }
        })
    }

    /// `(%read-ahead side forget?)`: the bytes that an input side has been given, and that the program
    /// has not read. They may be forgotten too.
    #[primitive("%read-ahead", Writes)]
    fn read_ahead(vm: &mut Context, side: Value, forgets: bool) -> usize {
        side.as_native::<InputPort>(&vm.heap).map_or(0, |port| {
            let mut input = port.state.borrow_mut();
            let ahead = input.read_ahead();
            if forgets {
                input.discard(false);
            }
            ahead
        })
    }
}
