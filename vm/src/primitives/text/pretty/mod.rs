//! The pretty printer. A value becomes a document, in which every part knows its width on one
//! line, and then that is laid out. Neither step recurses, and for a given width both are linear.

mod document;
mod layout;

use self::document::{Document, Notation};
use super::buffer::Buffer;
use super::numerals::radix;
use crate::fault::Result;
use crate::memory::Value;
use crate::primitives::io::{Labelling, find_labels};
use crate::primitives::{Context, Operand, primitives};

const USUAL_WIDTH: usize = 78;

/// Prints code or data in the usual way, and ends the line.
pub fn print(vm: &Context, out: &mut Buffer<'_>, value: Value) -> Result<()> {
    let notation =
        Notation { labelling: Labelling::Cycles, abbreviates: true, radix: 10, places: None };
    layout::lay_out(&Document::new(vm, value, notation)?, out, 0, USUAL_WIDTH)?;
    out.push("\n")
}

primitives! {
    /// `(%pretty obj)`: the text that `pretty-print` prints.
    #[primitive("%pretty", Reads)]
    fn pretty(vm: &mut Context, value: Value) -> Result<Value> {
        let mut out = Buffer::new(vm);
        print(vm, &mut out, value)?;
        out.into_string()
    }

    /// `(%written obj shared? radix places [column width])`: its written form, with numbers in that
    /// radix and with those places, unless `#f`. Given a `width`, it is pretty.
    #[primitive("%written", Reads)]
    fn written(vm: &mut Context, value: Value, shared: bool, base: usize, places: Value, column: Option<usize>, width: Option<usize>) -> Result<Value> {
        let notation = Notation {
            labelling: if shared { Labelling::Shared } else { Labelling::Cycles },
            abbreviates: width.is_some(),
            radix: radix(base)?,
            places: places.is_true().then(|| usize::check(places)).transpose()?,
        };
        let (document, mut out) = (Document::new(vm, value, notation)?, Buffer::new(vm));
        layout::lay_out(&document, &mut out, column.unwrap_or(0), width.unwrap_or(usize::MAX))?;
        out.into_string()
    }

    /// `(%circular? obj)`: whether `write` gives it a label.
    #[primitive("%circular?", Reads)]
    fn is_circular(vm: &mut Context, value: Value) -> Result<bool> {
        Ok(!find_labels(&vm.heap, &mut Buffer::new(vm), value, Labelling::Cycles)?.is_empty())
    }
}
