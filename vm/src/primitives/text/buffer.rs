//! Text that a primitive puts together, within the limits.

use super::strings::decode;
use crate::fault::Result;
use crate::memory::Value;
use crate::primitives::Context;
use crate::primitives::io::{Labelling, Style, Target, print};

pub struct Buffer<'a> {
    vm: &'a Context,
    text: String,
}

impl Target for Buffer<'_> {
    fn put(&mut self, text: &[u8]) -> Result<()> {
        text.utf8_chunks().try_for_each(|chunk| self.push(chunk.valid()))
    }

    fn afford(&mut self, steps: usize, bytes: usize) -> Result<()> {
        self.vm.heap.reserve(bytes.saturating_add(2 * self.text.len()))?;
        self.vm.meter.charge(steps)
    }
}

impl<'a> Buffer<'a> {
    pub fn new(vm: &'a Context) -> Self {
        Buffer { vm, text: String::with_capacity(64) }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn push(&mut self, text: &str) -> Result<()> {
        self.afford(1 + text.len() / 32, text.len())?;
        self.text.push_str(text);
        Ok(())
    }

    pub fn repeat(&mut self, character: char, count: usize) -> Result<()> {
        self.afford(count / 32, count.saturating_mul(character.len_utf8()))?;
        self.text.extend(std::iter::repeat_n(character, count));
        Ok(())
    }

    pub fn print(&mut self, value: Value, style: Style, labelling: Labelling) -> Result<()> {
        print(self.vm, self, value, style, labelling)
    }

    /// Takes back all from that byte on.
    pub fn split_off(&mut self, start: usize) -> String {
        self.text.split_off(start)
    }

    pub fn into_string(self) -> Result<Value> {
        decode(self.vm, self.text.as_bytes())
    }
}
