//! A quick look at the bundled Scheme files, without reading them.
//!
//! Every top-level form there starts in column 0, and nothing else does, so the files can be cut
//! into forms and indexed by name in a few microseconds.

const FILES: [&[&str]; 3] = [
    &[include_str!("../../../lib/libraries.sld")],
    include!("../../../lib/files.rs"),
    include!("../../../lib/dialects/files.rs"),
];

/// One top-level form of a bundled file.
#[derive(Clone, Copy, Debug)]
pub struct Snippet {
    /// The form, and any comments between it and the next.
    pub text: &'static str,
    /// The text ahead of the form, which ends with its documentation.
    preamble: &'static str,
}

pub fn snippets() -> impl Iterator<Item = Snippet> {
    let finder = memchr::memmem::Finder::new("\n(");
    FILES.into_iter().flatten().flat_map(move |file| {
        let mut bounds = Vec::with_capacity(file.len() / 128);
        bounds.extend(file.starts_with('(').then_some(0));
        bounds.extend(finder.find_iter(file.as_bytes()).map(|newline| newline + 1));
        bounds.push(file.len());
        (1..bounds.len()).map(move |next| Snippet {
            text: &file[bounds[next - 1]..bounds[next]],
            preamble: &file[..bounds[next - 1]],
        })
    })
}

impl Snippet {
    pub fn documentation(&self) -> String {
        documentation_above(self.preamble)
    }

    /// The keyword of the form and the first name after it.
    pub fn heading(&self) -> (&'static str, &'static str) {
        let (keyword, rest) = first_word(self.text);
        (keyword, first_word(rest).0)
    }

    /// The names that a `define-record-type` defines: all its words but the names of fields.
    pub fn record_names(&self) -> impl Iterator<Item = &'static str> {
        Words::of(self.text)
            .filter(|word| match word.item {
                0 => false,
                1..=3 => word.depth == 1 || word.opens_list,
                _ => word.depth == 2 && !word.opens_list,
            })
            .map(|word| word.text)
            .filter(|&name| name != "#f")
    }

    /// The name of a `define-library`, as it is written: `(scheme base)`.
    pub fn library_name(&self) -> &'static str {
        let after_keyword = self.text.trim_start_matches("(define-library").trim_start();
        after_keyword.split_inclusive(')').next().unwrap_or_default()
    }

    /// The exports of a `define-library`: each one's name inside, and its name outside.
    pub fn exports(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let mut words = Words::of(self.text).filter(|word| word.item > 1 && !word.opens_list);
        std::iter::from_fn(move || {
            let inner = words.next()?;
            let is_renamed = inner.depth == 3;
            Some((inner.text, if is_renamed { words.next()?.text } else { inner.text }))
        })
    }
}

/// The text of the `;;;` lines with which `preamble` ends.
pub fn documentation_above(preamble: &str) -> String {
    let comments = preamble.lines().rev().map_while(|line| line.trim_start().strip_prefix(";;;"));
    let mut lines: Vec<_> = comments.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
    lines.reverse();
    lines.join("\n")
}

fn ends_word(byte: u8) -> bool {
    byte <= b' ' || matches!(byte, b'(' | b')' | b';')
}

/// The first atom of `text`, and what follows it.
fn first_word(text: &str) -> (&str, &str) {
    let text = &text[text.bytes().take_while(|&byte| ends_word(byte)).count()..];
    text.split_at(text.bytes().take_while(|&byte| !ends_word(byte)).count())
}

struct Word {
    text: &'static str,
    /// The number of lists around it.
    depth: u32,
    /// Which item of the top-level form it belongs to.
    item: u32,
    opens_list: bool,
}

/// The atoms of a form that holds no strings or characters.
struct Words {
    rest: &'static str,
    depth: u32,
    items: u32,
}

impl Words {
    fn of(form: &'static str) -> Self {
        Words { rest: form, depth: 0, items: 0 }
    }
}

impl Iterator for Words {
    type Item = Word;

    fn next(&mut self) -> Option<Word> {
        let mut opens_list = false;
        loop {
            let byte = *self.rest.as_bytes().first()?;
            if self.depth == 1 && (byte == b'(' || !ends_word(byte)) {
                self.items += 1;
            }
            let mut length = 1;
            match byte {
                b'(' => (self.depth, opens_list) = (self.depth + 1, true),
                b')' if self.depth <= 1 => return None,
                b')' => (self.depth, opens_list) = (self.depth - 1, false),
                b';' => length = self.rest.find('\n')?,
                ..=b' ' => {}
                _ => {
                    let text;
                    (text, self.rest) = first_word(self.rest);
                    let item = self.items.saturating_sub(1);
                    return Some(Word { text, depth: self.depth, item, opens_list });
                }
            }
            self.rest = &self.rest[length..];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn snippet(text: &'static str) -> Snippet {
        Snippet { text, preamble: "(earlier)\n;; aside\n;;; First line,\n;;; second.\n" }
    }

    #[test]
    fn a_record_type_defines_everything_but_its_fields() {
        let form = "(define-record-type t (make a b) t? ; (x y)\n (a get-a) (b get-b set-b!))\n";
        let names: Vec<_> = snippet(form).record_names().collect();
        assert_eq!(names, ["t", "make", "t?", "get-a", "get-b", "set-b!"]);
    }

    #[test]
    fn a_library_lists_plain_and_renamed_exports() {
        let library = snippet("(define-library (srfi 0)\n (export a (rename %b c) rename))\n");
        assert_eq!(library.library_name(), "(srfi 0)");
        let exports: Vec<_> = library.exports().collect();
        assert_eq!(exports, [("a", "a"), ("%b", "c"), ("rename", "rename")]);
    }

    #[test]
    fn documentation_stands_directly_above() {
        let definition = snippet("(define (f x) x)\n");
        assert_eq!(definition.heading(), ("define", "f"));
        assert_eq!(definition.documentation(), "First line,\nsecond.");
    }
}
