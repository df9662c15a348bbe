//! The bundled libraries as a whole: each export is defined, documented, sound and tested.

use microlisp_compiler::{Compiler, Export, NoFiles, Options, Span};
use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

fn compiler() -> Compiler {
    Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), Options::default())
        .with_macro_vm(microlisp_vm::macro_vm)
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The code of all Scheme files under `folder`, without lines of comment.
fn code_under(folder: &Path) -> String {
    let mut code = String::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            code += &code_under(&path);
        } else if path.extension().is_some_and(|extension| extension == "scm") {
            let text = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
            code.extend(text.split_inclusive('\n').filter(|line| !line.trim().starts_with(';')));
        }
    }
    code
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    let is_delimiter = |c: char| c.is_whitespace() || "()'`,".contains(c);
    code.split(is_delimiter).filter(|word| !word.is_empty())
}

fn exports() -> Vec<Export> {
    compiler().libraries().into_iter().flat_map(|library| library.exports).collect()
}

#[test]
fn every_public_name_is_documented() {
    let exports = exports();
    // A second name, such as `call/cc`, shares the documentation of the first.
    let shows_use =
        |export: &&Export| export.doc.starts_with('`') && export.doc.contains(export.name);
    let good: HashSet<_> = exports.iter().filter(shows_use).map(|export| &export.doc).collect();
    let lacking = exports.iter().filter(|export| !good.contains(&export.doc));
    let names: BTreeSet<_> = lacking.map(|export| export.name).collect();
    assert!(names.is_empty(), "no documentation shows how to use {names:?}");
}

#[test]
fn every_export_occurs_in_a_test_program() {
    let code = code_under(&in_repository("tests/programs"));
    let tested: HashSet<_> = words(&code).collect();
    // One test serves a family that comes from a template, and writes `@` for the type.
    let families = Vec::from_iter(tested.iter().filter_map(|word| word.split_once('@')));
    let is_in_family = |name: &str| {
        let fits = |(before, after): &(&str, &str)| {
            let tag = name.strip_prefix(before).and_then(|rest| rest.strip_suffix(after));
            tag.is_some_and(|tag| tag.len() <= 4 && tag.ends_with(['2', '4', '6', '8']))
        };
        families.iter().any(fits)
    };
    // A second name for one binding shares its documentation, and its test.
    let exports = exports();
    let is_tested = |export: &&Export| tested.contains(export.name) || is_in_family(export.name);
    let covered: HashSet<_> = exports.iter().filter(is_tested).map(|export| &export.doc).collect();
    let untested = exports.iter().filter(|export| !covered.contains(&export.doc));
    let names: BTreeSet<_> = untested.map(|export| export.name).collect();
    assert!(names.is_empty(), "no test program uses {names:?}");
}

/// A definition is expanded only when a program uses it, so this program uses them all.
#[test]
fn every_exported_variable_compiles_without_a_warning() {
    let compiler = compiler();
    // It mentions `load`, so only its first form is compiled at once.
    let (mut program, mut seen) = (String::from("(begin "), HashSet::new());
    for (index, library) in compiler.libraries().into_iter().enumerate() {
        let unseen = library.exports.into_iter().filter(|export| seen.insert(export.doc.clone()));
        let uses = Vec::from_iter(unseen.map(|export| format!("(write p:{})", export.name)));
        program += &format!(
            "(define-library (user {index}) (import (only (microlisp) write quote) (prefix {} p:))
               (begin {}))\n",
            library.name,
            uses.join("\n"),
        );
    }
    program.push(')');
    let mut diagnostics = compiler.check(Path::new("all.scm"), program.as_bytes()).diagnostics;
    let keywords: HashSet<_> = diagnostics
        .extract_if(.., |each| each.is_error() && each.primary.span != Span::NONE)
        .map(|each| each.primary.span.start as usize)
        .collect();
    assert!(diagnostics.is_empty(), "{diagnostics:#?}");

    // Now without the keywords, which have no value.
    let mut program = program.into_bytes();
    keywords.into_iter().for_each(|start| program[start - 1] = b'\'');
    let compilation = compiler.compile(Path::new("all.scm"), &program);
    assert!(compilation.report.diagnostics.is_empty(), "{:#?}", compilation.report.diagnostics);
    assert!(compilation.image.is_some_and(|image| image.procedures.len() > 2000));
}
