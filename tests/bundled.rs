//! The bundled libraries as a whole: each export is defined, documented, sound and tested.

use microlisp_compiler::{BundledLibrary, Compiler, Export, NoFiles, Options};
use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

fn compiler() -> Compiler {
    Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), Options::default())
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

/// The first name of each top-level `define` and `define-syntax`.
fn defined_names(code: &str) -> impl Iterator<Item = &str> {
    let is_definition =
        |line: &&str| line.starts_with("(define ") || line.starts_with("(define-syntax ");
    code.lines().filter(is_definition).filter_map(|line| words(line).nth(1))
}

fn default_environment(compiler: &Compiler) -> BundledLibrary {
    compiler.libraries().into_iter().find(|library| library.name == "(microlisp)").unwrap()
}

#[test]
fn every_listed_export_is_defined() {
    let listing = fs::read_to_string(in_repository("compiler/lib/libraries.sld")).unwrap();
    let libraries = compiler().libraries();
    let declarations: Vec<_> = listing.split("\n(define-library ").skip(1).collect();
    assert_eq!(declarations.len(), libraries.len());
    for declaration in declarations {
        let (name, exports) = declaration.split_once("(export").unwrap();
        let library = libraries.iter().find(|library| library.name == name.trim()).unwrap();
        let is_exported = |word| library.exports.iter().any(|export| export.name == word);
        let missing: Vec<_> =
            words(exports).filter(|&word| word != "rename" && !is_exported(word)).collect();
        assert!(missing.is_empty(), "{} lacks {missing:?}", library.name);
    }
}

#[test]
fn every_public_name_is_documented() {
    let exports = default_environment(&compiler()).exports;
    // A second name, such as `call/cc`, shares the documentation of the first.
    let shows_use =
        |export: &&Export| export.doc.starts_with('`') && export.doc.contains(export.name);
    let good: HashSet<_> = exports.iter().filter(shows_use).map(|export| &export.doc).collect();
    let lacking = exports.iter().filter(|export| !good.contains(&export.doc));
    let names: Vec<_> = lacking.map(|export| export.name).collect();
    assert!(names.is_empty(), "no documentation shows how to use {names:?}");
}

#[test]
fn every_export_occurs_in_a_test_program() {
    let code = code_under(&in_repository("tests/programs"));
    let tested: HashSet<_> = words(&code).collect();
    let exports = compiler().libraries().into_iter().flat_map(|library| library.exports);
    let untested: Vec<_> =
        exports.map(|export| export.name).filter(|name| !tested.contains(name)).collect();
    assert!(untested.is_empty(), "no test program uses {untested:?}");
}

/// All files share one namespace, in which a second definition would silently win.
#[test]
fn no_name_is_defined_twice() {
    let code = code_under(&in_repository("compiler/lib"));
    let mut counts = HashMap::new();
    for name in defined_names(&code) {
        *counts.entry(name).or_insert(0) += 1;
    }
    counts.retain(|_, count| *count > 1);
    assert!(counts.is_empty(), "{counts:?}");
}

/// A definition is expanded only when a program uses it, so this program uses them all.
#[test]
fn every_public_variable_compiles_without_a_warning() {
    let compiler = compiler();
    let code = code_under(&in_repository("compiler/lib"));
    let variables = code.lines().filter(|line| line.starts_with("(define "));
    let public = variables.flat_map(defined_names).filter(|name| !name.starts_with('%'));
    let program = format!("(write (list {}))", public.collect::<Vec<_>>().join("\n"));
    let compilation = compiler.compile(Path::new("everything.scm"), program.as_bytes());
    assert!(compilation.report.diagnostics.is_empty(), "{:#?}", compilation.report.diagnostics);
    assert!(compilation.image.is_some_and(|image| image.procedures.len() > 400));
}
