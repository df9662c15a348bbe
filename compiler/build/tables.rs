//! Writes the index as Rust. `src/system/layout.rs` describes its rows.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Debug;

use crate::cut::{self, Form};
use crate::layout::{DEFAULT_LIBRARY, Entry, Export, Extent, Library, NONE, slots};
use crate::libraries::{self, Declarations};

#[derive(Default)]
struct Tables<'t> {
    spellings: String,
    numbers: BTreeMap<&'t str, u16>,
    entries: Vec<Entry>,
    libraries: Vec<Library>,
    exports: Vec<Export>,
}

pub fn generate(text: &str, first_release: &str) -> String {
    let (mut tables, mut declarations) = (Tables::default(), Declarations::new());
    for form in cut::forms(text) {
        match form.heading() {
            ("define-library", _) => {
                let title = form.operands()[0].title();
                assert!(!declarations.contains_key(&title), "{title} is declared twice");
                declarations.insert(title, form);
            }
            ("define-record-type", _) => {
                form.record_names().into_iter().for_each(|name| tables.define(name, form, false));
            }
            ("define", name) => tables.define(name, form, false),
            ("define-syntax", name) => tables.define(name, form, true),
            _ => panic!("this bundled form is no definition: {:.80}", form.text),
        }
    }
    let lines = first_release.lines().filter(|line| !line.starts_with('#'));
    let (titles, names): (HashSet<_>, HashSet<_>) = lines.partition(|line| line.starts_with('('));
    for (title, &form) in &declarations {
        let exports = libraries::exports(title, &declarations);
        tables.add_library(title, form, &exports, titles.contains(title.as_str()));
    }
    for name in names.into_iter().flat_map(str::split_whitespace) {
        let entry = tables.numbers.get(name).map(|&number| &mut tables.entries[number as usize]);
        let entry = entry.filter(|entry| entry.default != NONE);
        entry.unwrap_or_else(|| panic!("the default environment has lost `{name}`")).is_original =
            true;
    }
    tables.to_rust()
}

impl<'t> Tables<'t> {
    fn spell(&mut self, text: &str) -> Extent {
        self.spellings.push_str(text);
        extent(self.spellings.len() - text.len(), text.len())
    }

    fn number(&mut self, name: &'t str) -> u16 {
        if let Some(&number) = self.numbers.get(name) {
            return number;
        }
        let number = u16::try_from(self.entries.len()).expect("there are too many names");
        let spelling = self.spell(name);
        let form = extent(0, 0);
        self.entries.push(Entry {
            spelling,
            form,
            default: NONE,
            is_macro: false,
            is_original: false,
        });
        self.numbers.insert(name, number);
        number
    }

    fn define(&mut self, name: &'t str, form: Form<'t>, is_macro: bool) {
        let number = self.number(name);
        let entry = &mut self.entries[number as usize];
        assert!(entry.form.length == 0, "`{name}` is defined twice");
        (entry.form, entry.is_macro) = (extent(form.start, form.text.len()), is_macro);
    }

    fn add_library(
        &mut self,
        title: &str,
        form: Form<'t>,
        exports: &[(&'t str, &'t str)],
        is_original: bool,
    ) {
        let library = Library {
            title: self.spell(title),
            form: extent(form.start, form.text.len()),
            exports: extent(self.exports.len(), exports.len()),
            is_original,
        };
        self.libraries.push(library);
        for &(inner, outer) in exports {
            let export = Export { inner: self.number(inner), outer: self.number(outer) };
            if title == DEFAULT_LIBRARY {
                self.entries[export.outer as usize].default = export.inner;
            }
            self.exports.push(export);
        }
    }

    fn to_rust(&self) -> String {
        let mut by_hash = vec![NONE; (2 * self.entries.len()).next_power_of_two()];
        for (name, &number) in &self.numbers {
            let free = slots(name, by_hash.len()).find(|&slot| by_hash[slot] == NONE);
            by_hash[free.expect("the table is half empty")] = number;
        }
        [
            format!("static SPELLINGS: &str = {:?};\n", self.spellings),
            array("ENTRIES", "Entry", &self.entries),
            array("BY_HASH", "u16", &by_hash),
            array("LIBRARIES", "Library", &self.libraries),
            array("EXPORTS", "Export", &self.exports),
        ]
        .concat()
    }
}

fn extent(start: usize, length: usize) -> Extent {
    Extent { start: start as u32, length: length as u32 }
}

/// The rows are plain data, so what `Debug` prints for them is Rust.
fn array<Row: Debug>(name: &str, row_type: &str, rows: &[Row]) -> String {
    format!("static {name}: [{row_type}; {}] = {rows:?};\n", rows.len())
}
