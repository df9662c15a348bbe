//! A loaded image.

use std::cell::Cell;
use std::sync::Arc;

use bumpalo::Bump;
use microlisp_bytecode::Verified;

use super::Routine;
use super::op::Source;
use crate::memory::{Collector, Field, Value};
use crate::primitives::{Intrinsic, Primitive};

pub struct Unit {
    pub verified: Arc<Verified>,
    pub imports: Vec<Import>,
    /// Holds what a back end makes of the routines.
    pub arena: Bump,
    /// The image's constants, then a closure for each procedure, then a place for each global.
    pub(super) cells: Box<[Cell<Value>]>,
    /// Where each global really is: among the cells, or shared with other units.
    pub globals: Vec<Field>,
    pub routines: Vec<Routine>,
    pub(super) reached: Cell<bool>,
}

/// A primitive that an image applies to a number of operands.
pub struct Import {
    pub primitive: &'static Primitive,
    pub operands: u32,
}

impl Import {
    /// Whether applying it is just calling its body. If not, the slow path does it or says why not.
    pub fn is_plain_call(&self) -> bool {
        self.primitive.signature.accepts(self.operands) && self.primitive.marks.service.is_none()
    }

    pub fn intrinsic(&self) -> Option<Intrinsic> {
        self.primitive.marks.intrinsic.filter(|_| self.is_plain_call())
    }
}

impl Unit {
    #[inline]
    pub(super) fn cell(&self, index: usize) -> Field {
        // SAFETY: the cell holds a value, and `trace` visits it.
        unsafe { Field::at(self.cells[index].as_ptr()) }
    }

    #[inline]
    pub fn constant(&self, index: u32) -> Field {
        self.cell(index as usize)
    }

    /// The one closure of a procedure that captures nothing.
    #[inline]
    pub fn closure(&self, procedure: u32) -> Field {
        self.cell(self.verified.image().constants.len() + procedure as usize)
    }

    /// The places of the globals that it does not share.
    pub fn private_globals(&self) -> impl Iterator<Item = Field> {
        (self.cells.len() - self.globals.len()..self.cells.len()).map(|index| self.cell(index))
    }

    /// What holds an operand that is a constant in the heap.
    #[inline]
    pub fn field(&self, source: Source) -> Option<Field> {
        match source {
            Source::Pooled(index) => Some(self.constant(index)),
            Source::Procedure(index) => Some(self.closure(index)),
            Source::Slot(_) | Source::Immediate(_) => None,
        }
    }

    /// The value of an operand that is a constant.
    #[inline]
    pub fn value(&self, source: Source) -> Option<Value> {
        source.immediate().or_else(|| self.field(source).map(Field::get))
    }

    /// Keeps the unit through a major collection.
    #[inline]
    pub fn trace(&self, collector: &mut Collector<'_>) {
        if !self.reached.replace(true) {
            self.cells.iter().for_each(|cell| collector.visit_cell(cell));
        }
    }

    /// An estimate of the memory that it takes once it is lowered, its image included.
    pub(super) fn bytes(&self) -> usize {
        let image = self.verified.image();
        let code: usize = image.procedures.iter().map(|procedure| procedure.code.len()).sum();
        1024 + 64 * self.cells.len() + 512 * self.routines.len() + 96 * code
    }
}
