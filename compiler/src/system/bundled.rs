//! The bundled Scheme, and the index of it that the build script has made.

use super::layout::{Entry, Export, Extent, Library, NONE, slots};

static TEXT: &str = include_str!(concat!(env!("OUT_DIR"), "/bundled.scm"));
/// It changes whenever the text does.
static EDITION: &str = include_str!(concat!(env!("OUT_DIR"), "/edition.txt"));
include!(concat!(env!("OUT_DIR"), "/index.rs"));

/// One top-level form of a bundled file.
#[derive(Clone, Copy, Debug)]
pub struct Snippet(pub(super) Extent);

impl Snippet {
    /// The form, and any comments between it and the next.
    pub fn text(self) -> &'static str {
        &TEXT[self.0.range()]
    }

    /// The name under which images share what this form defines as `name`.
    ///
    /// A file from another release carries its own library, whose procedures may take other
    /// operands than today's. So only data and record types are shared with it, and those must keep
    /// their shapes for ever.
    pub fn link_name(self, name: &str) -> String {
        let value = self.text().split_whitespace().nth(2).unwrap_or_default();
        let is_procedure = self.text().starts_with("(define (")
            || value.starts_with('(') && value.ends_with("lambda");
        if is_procedure {
            format!("(microlisp) {name} #{EDITION}")
        } else {
            format!("(microlisp) {name}")
        }
    }

    /// The text of the `;;;` lines directly above the form.
    pub fn documentation(self) -> String {
        let above = TEXT[..self.0.start as usize].lines().rev();
        let comments = above.map_while(|line| line.strip_prefix(";;;"));
        let mut lines = Vec::from_iter(comments.map(|line| line.strip_prefix(' ').unwrap_or(line)));
        lines.reverse();
        lines.join("\n")
    }
}

pub fn entries() -> &'static [Entry] {
    &ENTRIES
}

/// The number of the entry for `name`.
pub fn find(name: &str) -> Option<u16> {
    let candidates = slots(name, BY_HASH.len()).map(|slot| BY_HASH[slot]);
    candidates.take_while(|&number| number != NONE).find(|&number| spelling(number) == name)
}

pub fn spelling(entry: u16) -> &'static str {
    &SPELLINGS[ENTRIES[usize::from(entry)].spelling.range()]
}

pub fn libraries() -> &'static [Library] {
    &LIBRARIES
}

impl Library {
    /// As it is written: `(scheme base)`.
    pub fn title(&self) -> &'static str {
        &SPELLINGS[self.title.range()]
    }

    pub fn subject(&self) -> String {
        Snippet(self.form).documentation()
    }

    pub(super) fn listed_exports(&self) -> &'static [Export] {
        &EXPORTS[self.exports.range()]
    }
}
