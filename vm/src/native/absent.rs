//! The tier, in a build that has none.

use super::{Departure, NativeStatistics, Settings};
use crate::code::{Entry, Routine, SafePoint, Unit};
use crate::lower::Instrumentation;
use crate::memory::Field;
use crate::runtime::Runtime;

pub enum Tier {}

impl Tier {
    pub fn new(_: Settings, _: &mut Runtime) -> Option<Box<Tier>> {
        None
    }

    pub fn accepts(_: &Routine) -> bool {
        false
    }

    pub fn open(&self, _: Entry) {}

    pub fn owes_collection(&mut self) -> bool {
        false
    }

    pub fn run<'a>(
        &mut self,
        _: &mut Runtime,
        _: &SafePoint,
        _: Instrumentation,
    ) -> Option<Departure<'a>> {
        None
    }

    pub fn assign(&mut self, _: Field) {}

    pub fn redefine(&mut self, _: Field) {}

    pub fn sweep(&mut self, _: &[&Unit]) -> usize {
        0
    }

    pub fn statistics(&self) -> NativeStatistics {
        match *self {}
    }
}
