//! Derives `docs/reference.md` from the declarations. `BLESS=1 cargo test --test reference` rewrites it.

mod support;

use std::collections::HashMap;
use std::fmt::Write;
use std::fs;
use std::sync::Arc;

use microlisp_compiler::{BundledLibrary, Compiler, NoFiles, Options};

const DEFAULT_ENVIRONMENT: &str = "(microlisp)";
const OPENING: &str = "# Reference

Every bundled procedure and form, by library. A program with no `import` sees them all, and `,doc NAME`
shows an entry in the REPL. This page is generated from the declarations by `cli/tests/reference.rs`.
";

/// The standard's libraries in their declared order, and the default environment last, so that it
/// shows only the names that are in no other.
fn libraries() -> Vec<BundledLibrary> {
    let compiler = Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), Options::default());
    let mut libraries = compiler.libraries();
    libraries.retain(|library| !library.name.starts_with("(microlisp "));
    libraries.sort_by_key(|library| {
        (library.name == DEFAULT_ENVIRONMENT, library.name == "(scheme r5rs)")
    });
    libraries.sort_by_key(|library| !library.name.starts_with("(scheme"));
    libraries
}

fn anchor(library: &str) -> String {
    library.replace(['(', ')'], "").replace(' ', "-")
}

fn page(libraries: &[BundledLibrary]) -> Result<String, std::fmt::Error> {
    let link = |name: &str| format!("[`{name}`](#{})", anchor(name));
    let mut page = format!("{OPENING}\n");
    for row in libraries.chunks(3) {
        writeln!(page, "{}", Vec::from_iter(row.iter().map(|one| link(one.name))).join(" "))?;
    }
    // Where each name was first described. One name may have two meanings.
    let mut homes: HashMap<(&str, &str), &str> = HashMap::new();
    for library in libraries {
        writeln!(page, "\n## `{}`\n", library.name)?;
        if library.name == DEFAULT_ENVIRONMENT {
            writeln!(page, "The default environment has the names above, and these.\n")?;
        }
        let mut exports = Vec::from_iter(&library.exports);
        exports.sort_by_key(|export| export.name);
        let mut repeated = Vec::new();
        for export in exports {
            let home = *homes.entry((export.name, &export.doc)).or_insert(library.name);
            let doc = Vec::from_iter(export.doc.split_whitespace()).join(" ");
            let mut words = doc.split([' ', '(', ')', '`']).filter(|word| !word.is_empty());
            if home != library.name {
                repeated.push((home, export.name));
            } else if words.next() == Some(export.name) {
                writeln!(page, "- {doc}")?;
            } else {
                writeln!(page, "- `{}`, as {doc}", export.name)?;
            }
        }
        repeated.sort();
        for group in
            repeated.chunk_by(|a, b| a.0 == b.0).filter(|_| library.name != DEFAULT_ENVIRONMENT)
        {
            let names = Vec::from_iter(group.iter().map(|(_, name)| format!("`{name}`")));
            writeln!(page, "- As in {}: {}", link(group[0].0), names.join(", "))?;
        }
    }
    Ok(page)
}

#[test]
fn the_reference_is_current() {
    let (path, page) =
        (support::repository().join("docs/reference.md"), page(&libraries()).unwrap());
    if std::env::var_os("BLESS").is_some() {
        fs::write(&path, &page).unwrap();
    }
    let is_current = fs::read_to_string(path).unwrap().lines().eq(page.lines());
    assert!(is_current, "docs/reference.md is out of date: BLESS=1 cargo test --test reference");
}

#[test]
fn every_name_is_documented() {
    let exports = libraries().into_iter().flat_map(|library| library.exports);
    let bare =
        Vec::from_iter(exports.filter(|export| export.doc.is_empty()).map(|export| export.name));
    assert!(bare.is_empty(), "{bare:?}");
}
