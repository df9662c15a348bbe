//! Every diagnostic code has an explanation, and its two examples do what it says.

use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;

use microlisp_compiler::{
    Compiler, Dialect, Explanation, Options, Report, Style, explain, explanations,
};

/// The file that an example stands for. Its first line may tell what a page cannot show.
fn file_of(example: &str) -> Vec<u8> {
    // In Windows-1251 the Russian alphabet starts at 0xc0, in the order of Unicode.
    let byte = |c: char| if c.is_ascii() { c as u8 } else { (c as u32 - 'А' as u32) as u8 + 0xc0 };
    let repeat =
        |(index, part): (usize, &str)| part.repeat(if index % 2 == 1 { 100_000 } else { 1 });
    match example.lines().next().unwrap_or_default() {
        "; Saved as Windows-1251." => example.chars().map(byte).collect(),
        "; Saved as Windows-1251, after a UTF-8 byte-order mark." => {
            "\u{feff}".bytes().chain(example.chars().map(byte)).collect()
        }
        "; With each part in braces written 100,000 times." => {
            example.split(['{', '}']).enumerate().map(repeat).collect::<String>().into()
        }
        _ => example.into(),
    }
}

fn compile(explanation: &Explanation, example: &str) -> Report {
    let dialect = Dialect::named(explanation.dialect).expect("the fence names a dialect");
    let lang = (!example.starts_with("; lang:")).then_some(dialect);
    let options = Options { lang, ..Options::default() };
    let empty_folder = |_: &Path| Err(ErrorKind::NotFound.into());
    let compiler = Compiler::new(microlisp_vm::signatures(), Arc::new(empty_folder), options)
        .with_macro_vm(microlisp_vm::macro_vm);
    compiler.compile(Path::new("example"), &file_of(example)).report
}

#[test]
fn each_wrong_example_gets_its_code_and_no_other() {
    for explanation in explanations() {
        let report = compile(&explanation, explanation.wrong);
        let codes: BTreeSet<_> = report.diagnostics.iter().map(|each| each.code).collect();
        assert_eq!(codes, [explanation.code].into(), "{}", report.render(Style::Short));
    }
}

#[test]
fn each_right_example_is_accepted_in_silence() {
    for explanation in explanations() {
        let report = compile(&explanation, explanation.right);
        assert_eq!(report.render(Style::Short), "", "{}", explanation.code);
    }
}

fn codes_under(folder: &Path, codes: &mut BTreeSet<String>) {
    let is_code = |text: &&str| {
        matches!(text.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z', b'0'..=b'9', b'0'..=b'9'])
    };
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            codes_under(&path, codes);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let source = std::fs::read_to_string(path).unwrap();
            codes.extend(source.split('"').filter(is_code).map(String::from));
        }
    }
}

#[test]
fn the_codes_explained_are_those_in_the_compiler() {
    let mut used = BTreeSet::new();
    codes_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("compiler/src"), &mut used);
    let mut explained: Vec<_> = explanations().map(|explanation| explanation.code).collect();
    explained.sort_unstable();
    assert_eq!(explained, Vec::from_iter(&used));
    assert_eq!(explain("ml14").map(|explanation| explanation.code), Some("ML14"));
}
