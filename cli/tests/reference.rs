//! Derives `docs/reference.md` and its pages from the declarations.
//! `BLESS=1 cargo test --test reference` rewrites them.

mod support;

use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Write};
use std::fs;
use std::sync::Arc;

use microlisp_compiler::{BundledLibrary, Compiler, NoFiles, Options};

const DEFAULT_ENVIRONMENT: &str = "(microlisp)";
const OPENING: &str = "# Reference

Every bundled procedure and form, by library. `,doc NAME` shows an entry in the REPL. These pages are
generated from the declarations by `cli/tests/reference.rs`.

| Library | Subject |
|---|---|
";

/// The text of each file, by its path below `docs`.
type Pages = BTreeMap<String, String>;

/// A family such as `(srfi 160 u8)` and `(srfi 160 f64)` shares a page.
fn page_of(library: &str) -> String {
    let words = library.trim_matches(['(', ')']).split(' ').take(2);
    format!("{}.md", Vec::from_iter(words).join("-"))
}

fn names(library: &BundledLibrary) -> Vec<(&str, &str)> {
    let mut names = Vec::from_iter(library.exports.iter().map(|each| (each.name, &*each.doc)));
    names.sort_unstable();
    names
}

fn pages() -> Result<Pages, fmt::Error> {
    let compiler = Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), Options::default());
    let libraries = compiler.libraries();
    let (mut pages, mut index) = (Pages::new(), OPENING.to_owned());
    // Where each name was first described. One name may have two meanings.
    let mut homes = HashMap::new();
    let mut described = HashMap::new();
    for library in &libraries {
        let (name, subject) = (library.name, compiler.subject(library.name).unwrap());
        let first = *described.entry(names(library)).or_insert(name);
        let subject = if first == name { subject } else { format!("The same as `{first}`.") };
        writeln!(index, "| [`{name}`](reference/{}) | {} |", page_of(first), one_line(&subject))?;
        if first == name {
            let page = pages.entry(format!("reference/{}", page_of(name))).or_default();
            writeln!(page, "{}# `{name}`\n\n{subject}\n", if page.is_empty() { "" } else { "\n" })?;
            entries(page, library, &mut homes)?;
        }
    }
    pages.insert("reference.md".into(), index);
    Ok(pages)
}

fn one_line(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

fn entries<'l>(
    page: &mut String,
    library: &'l BundledLibrary,
    homes: &mut HashMap<(&'l str, &'l str), &'l str>,
) -> fmt::Result {
    let mut repeated: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for (name, doc) in names(library) {
        let home = *homes.entry((name, doc)).or_insert(library.name);
        let mut words = doc.split([' ', '(', ')', '`']).filter(|word| !word.is_empty());
        if home != library.name {
            repeated.entry(home).or_default().push(format!("`{name}`"));
        } else if words.next() == Some(name) {
            writeln!(page, "- {}", one_line(doc))?;
        } else {
            writeln!(page, "- `{name}`, as {}", one_line(doc))?;
        }
    }
    for (home, names) in repeated {
        let is_long = names.len() > 30 || library.name == DEFAULT_ENVIRONMENT;
        let names =
            if is_long { format!("{} of its names", names.len()) } else { names.join(", ") };
        writeln!(page, "- As in [`{home}`]({}): {names}", page_of(home))?;
    }
    Ok(())
}

#[test]
fn the_reference_is_current() {
    let (docs, pages) = (support::repository().join("docs"), pages().unwrap());
    if std::env::var_os("BLESS").is_some() {
        _ = fs::remove_dir_all(docs.join("reference"));
        fs::create_dir(docs.join("reference")).unwrap();
        pages.iter().for_each(|(path, text)| fs::write(docs.join(path), text).unwrap());
    }
    let advice = "is out of date: BLESS=1 cargo test --test reference";
    for (path, text) in &pages {
        let saved = fs::read_to_string(docs.join(path)).unwrap_or_default();
        assert!(saved.lines().eq(text.lines()), "docs/{path} {advice}");
    }
    let saved = fs::read_dir(docs.join("reference")).unwrap().count();
    assert_eq!(saved + 1, pages.len(), "docs/reference {advice}");
}
