//! DrRacket prints the value of each top-level expression, so a file from it may print nothing here.

use super::{Text, everything, items};
use crate::diagnostic::Diagnostic;
use crate::reader::{Header, Notation};
use crate::source::File;
use crate::syntax::Syntax;
use bumpalo::Bump;
use rustc_hash::FxHashMap;

/// How the names start that may print, or may bring in something that does.
const OUTPUT: [&str; 13] = [
    "display",
    "write",
    "newline",
    "print",
    "fprintf",
    "pp",
    "pretty-print",
    "format",
    "put-",
    "load",
    "include",
    "eval",
    "test-",
];

/// A note, if the file has a `#lang` line, and expressions of which none can print.
pub fn note_silence(file: &File) -> Option<Diagnostic> {
    let header = &file.text()[..Header::of(file.text()).end];
    if !header.lines().any(|line| line.starts_with("#lang") && line.contains("sicp")) {
        return None;
    }
    let arena = Bump::new();
    let text = Text::read(file, Notation::SCHEME, &arena);
    let (mut procedures, mut running) = (FxHashMap::<&str, Vec<_>>::default(), Vec::new());
    for form in text.forms {
        match defined_procedure(&text, form) {
            Some(name) => procedures.entry(name).or_default().push(form),
            None => running.push(form),
        }
    }
    let is_expression = |form: &&&Syntax<'_>| {
        !items(form)
            .first()
            .and_then(|head| text.word(head))
            .is_some_and(|head| head.starts_with("define"))
    };
    let first = running.iter().find(is_expression)?.span;
    while let Some(form) = running.pop() {
        for word in everything(std::slice::from_ref(form)).filter_map(|each| text.word(each)) {
            match procedures.get_mut(word) {
                Some(definitions) => running.append(definitions),
                None if OUTPUT.iter().any(|start| word.starts_with(start)) => return None,
                None => {}
            }
        }
    }
    let message = "this program prints nothing; `--echo` prints top-level values, as DrRacket does";
    Some(Diagnostic::note("IN08", first, message))
}

fn defined_procedure<'t>(text: &'t Text<'_>, form: &Syntax<'_>) -> Option<&'t str> {
    let [keyword, heading, ..] = items(form) else { return None };
    text.word(items(heading).first()?).filter(|_| text.word(keyword) == Some("define"))
}
