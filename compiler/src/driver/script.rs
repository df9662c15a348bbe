//! The forms of a file, kept from one request to the next while it is compiled in parts.

use crate::expand::{Outline, Part};
use crate::loader::{Loader, NoFiles};
use crate::syntax::OwnedForms;
use microlisp_bytecode::{Constant, Input};
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

pub struct Script {
    pub key: i64,
    pub forms: OwnedForms,
    outline: OnceLock<Outline>,
    /// It has the file's text, and knows where its libraries are.
    pub loader: Loader,
    /// The system procedure that prints each top-level value, if they are printed.
    pub printer: Option<&'static str>,
}

impl Script {
    pub fn new(
        key: i64,
        forms: OwnedForms,
        loader: &Loader,
        printer: Option<&'static str>,
    ) -> Self {
        let loader = loader.for_later_part(Arc::new(NoFiles));
        Script { key, forms, outline: OnceLock::new(), loader, printer }
    }

    /// The key of a compiled program is in its code, so it comes from the source. It is negative,
    /// unlike those that a session counts out.
    pub fn key_of_program(source: &[u8]) -> i64 {
        -1 - i64::from(crc32fast::hash(source))
    }

    pub fn part(&self, start: usize, end: Option<usize>) -> Part<'_> {
        Part { key: self.key, start, end, outline: &self.outline }
    }
}

/// The scripts of which some part is still to be compiled, oldest first.
#[derive(Default)]
pub struct Scripts {
    unfinished: VecDeque<Script>,
    /// The VM may ask for a part twice, if it had no room for the code.
    last_finished: Option<Script>,
    last_key: i64,
}

impl Scripts {
    /// One that an error abandons is never finished, so the oldest make room.
    pub const MOST_KEPT: usize = 200;

    /// The key and the first form, if `input` is how `%continue-file` asks for a part.
    pub fn wanted_part(input: Input<'_>) -> Option<(i64, usize)> {
        use Constant::{Integer, Symbol, Vector};
        let Input::Datum([Vector(parts), nodes @ ..]) = input else { return None };
        let node = |&index: &u32| nodes.get((index as usize).checked_sub(1)?);
        match <&[u32; 3]>::try_from(&parts[..]).ok()?.each_ref().map(node) {
            [Some(Symbol(mark)), Some(&Integer(key)), Some(&Integer(start))] if mark == "%part" => {
                Some((key, start.try_into().ok()?))
            }
            _ => None,
        }
    }

    pub fn new_key(&mut self) -> i64 {
        self.last_key += 1;
        self.last_key
    }

    pub fn take(&mut self, key: i64) -> Option<Script> {
        match self.unfinished.iter().rposition(|script| script.key == key) {
            Some(index) => self.unfinished.remove(index),
            None => self.last_finished.take_if(|script| script.key == key),
        }
    }

    pub fn keep(&mut self, script: Script, is_finished: bool) {
        if is_finished {
            return self.last_finished = Some(script);
        }
        if self.unfinished.len() == Self::MOST_KEPT {
            self.unfinished.pop_front();
        }
        self.unfinished.push_back(script);
    }

    /// Where they are, the latest first.
    pub fn folders(&self) -> impl Iterator<Item = PathBuf> {
        self.unfinished.iter().rev().map(|script| script.loader.first_folder())
    }

    /// Roughly the memory that they hold, in bytes.
    pub fn memory(&self) -> usize {
        self.unfinished.iter().map(|script| script.forms.borrow_owner().allocated_bytes()).sum()
    }
}
