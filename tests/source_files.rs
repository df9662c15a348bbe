//! Source files as people save them, and how diagnostics show them.

use std::path::Path;
use std::sync::Arc;

use microlisp_compiler::{
    Compilation, Compiler, Dialect, MAX_DEPTH, NoFiles, Notation, Options, Style, is_complete,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn compile_with(options: Options, path: &str, bytes: &[u8]) -> Compilation {
    Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), options)
        .compile(Path::new(path), bytes)
}

fn compile(path: &str, bytes: impl AsRef<[u8]>) -> Compilation {
    compile_with(Options { strip: true, ..Options::default() }, path, bytes.as_ref())
}

fn short(path: &str, bytes: impl AsRef<[u8]>) -> String {
    compile(path, bytes).report.render(Style::Short)
}

fn shown(path: &str, text: &str) -> String {
    compile(path, text).report.render(Style::Plain)
}

fn encode(text: &str, encoding: &str) -> Vec<u8> {
    encoding_rs::Encoding::for_label(encoding.as_bytes()).unwrap().encode(text).0.into()
}

/// Every way to save `text` that needs no guess, and moves nothing to another line or column.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    vec![
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\t").into(),
        text.replace(' ', "\x0c").into(),
        text.replace(' ', "\u{a0}").into(),
        format!("{text}\x1a").into(),
        text.trim_end().into(),
    ]
}

const PROGRAM: &str =
    "; Площадь\n(define (квадрат x) (* x x))\n(display \"ответ:\n\") (квадрат 3)\n";

#[test]
fn a_program_is_the_same_however_it_is_saved() {
    let clean = compile("a.ss", PROGRAM).image.unwrap();
    let headed =
        ["#lang racket", "#!/usr/bin/env mlvm", "#reader(lib \"x.ss\" \"lang\")((modname a))"];
    let headed = headed.map(|line| format!("{line}\n{PROGRAM}").into());
    for bytes in savings(PROGRAM).into_iter().chain(headed) {
        let compilation = compile("моя папка/A.SS", &bytes);
        assert_eq!(compilation.report.render(Style::Short), "");
        assert_eq!(compilation.image.as_ref(), Some(&clean), "{bytes:?}");
    }
}

#[test]
fn positions_are_the_same_however_it_is_saved() {
    for bytes in savings(&PROGRAM.replace('3', "y")) {
        assert_eq!(
            short("a.ss", bytes),
            "a.ss:4:13: error[ML05]: the variable `y` is not defined\n"
        );
    }
}

#[test]
fn a_legacy_encoding_is_guessed_and_named() {
    let russian = ["windows-1251", "KOI8-R", "CP866"].into_iter();
    let russian =
        russian.flat_map(|name| [PROGRAM, "\"Привет\"", "1 ; корень"].map(|text| (name, text)));
    let western = ["\"café\"", "\"Größe\"", "(+\u{a0}1\u{a0}2)", "1 ; “it’s”"]
        .map(|text| ("windows-1252", text));
    for (name, text) in russian.chain(western) {
        let guessed = compile("a.ss", encode(text, name));
        assert_eq!(guessed.image, compile("a.ss", text).image, "{text} in {name}");
        let note = guessed.report.render(Style::Short);
        // Some characters have the same code in both Windows encodings.
        let is_ambiguous = encode(text, name) == encode(text, "windows-1251");
        assert!(note.contains("note[IN01]") && (note.contains(name) || is_ambiguous), "{note}");
    }
}

#[test]
fn a_stated_encoding_overrides_the_guess() {
    let options = Options { strip: true, encoding: "cp1252".parse().ok(), ..Options::default() };
    let stated = compile_with(options, "a.ss", &encode("\"да\"", "windows-1251"));
    assert!(stated.report.diagnostics.is_empty());
    assert_eq!(stated.image, compile("a.ss", "\"äà\"").image);
}

#[test]
fn a_file_that_is_not_text_gets_one_error() {
    let elf = [b"\x7fELF\x02\x01\x01".as_slice(), &[0; 57]].concat();
    assert_eq!(
        short("a.ss", elf),
        "a.ss:1:1: error[IN02]: this is a binary file, not source text\n"
    );
    assert!(short("a.ss", "#reader(lib\"read.ss\"\"wxme\")WXME0108 ## \n#|").contains("DrRacket"));
}

#[test]
fn a_stray_byte_in_utf8_is_an_error_and_not_a_code_page() {
    let expected = "a.ss:1:1: error[IN03]: line 5 of this file is not valid UTF-8\n";
    assert_eq!(short("a.ss", [PROGRAM.as_bytes(), b"; \xe0\n"].concat()), expected);
}

#[test]
fn colour_codes_get_one_error() {
    let expected = "a.ss:1:2: error[RD04]: this is a colour code from a terminal\n";
    assert_eq!(short("a.ss", "(\x1b[1;32mabs\x1b[0m 1)"), expected);
}

#[test]
fn the_opening_lines_choose_the_dialect_before_the_extension() {
    let is_microlisp = |path, opening| short(path, format!("{opening}\n'x")).contains("ML16");
    assert!(is_microlisp("a.scm", "; About.\n#| More. |#\n;; lang: microlisp"));
    assert!(is_microlisp("a", "#!/bin/mlvm\n#lang microlisp"));
    assert!(is_microlisp("a.MLisp", "#lang scheme"));
    assert!(is_microlisp("a.ss", "#lang planet neil/sicp"));
    assert!(!is_microlisp("a.ss", "; lang: scheme"));
    assert!(!is_microlisp("a.scm", "1\n; lang: microlisp"));
}

#[test]
fn a_conflict_shows_both_places() {
    let expected = "\
error[ML14]: `f` is a parameter here, which masks the procedure, so it cannot be called
 --> area.ss:1:16
  |
1 | (define (f f) (f 1))
  |            -   ^ called here
  |            |
  |            this parameter masks the procedure `f`
  |
  = help: rename the parameter
";
    assert_eq!(shown("area.ss", "(define (f f) (f 1))"), expected);
}

#[test]
fn the_caret_stays_under_its_place_after_tabs_and_wide_characters() {
    let expected = "\
error[ML05]: the variable `widht` is not defined
 --> a.ss:2:17
  |
2 |     (display \"漢字\") widht
  |                      ^^^^^
  |
  = help: did you mean `width`?
";
    assert_eq!(shown("a.ss", "(define width 1)\n\t(display \"漢字\") widht"), expected);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    for style in [Style::Short, Style::Plain] {
        let text = compile("a\x1b.ss", "(|\x1b[2J\u{9b}\u{202e}| \"\x07\") ; \x1b[31m")
            .report
            .render(style);
        assert!(text.contains(r"`\x1b;[2J\x9b;\x202e;`"), "{text}");
        assert!(!text.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']), "{text:?}");
    }
}

#[test]
fn a_very_long_line_is_cut_around_the_place() {
    let padding = "1 ".repeat(20_000);
    let text = shown("a.ss", &format!("(+ {padding}{} {padding})", "x".repeat(9_000)));
    assert!(text.contains("a.ss:1:40004") && text.contains('^') && text.len() < 1000, "{text}");
}

#[test]
fn nesting_is_read_up_to_the_limit() {
    let nested = |depth: usize| format!("#;{}{}", "(".repeat(depth - 1), ")".repeat(depth - 1));
    assert_eq!(short("a.scm", nested(MAX_DEPTH)), "");
    assert!(short("a.scm", nested(MAX_DEPTH + 1)).contains("error[RD07]"));
}

#[test]
fn an_entry_is_complete_when_nothing_is_left_open() {
    for text in ["", "x", "(a \")\" #\\( ; (\n)", "a)", "(a]", "'x"] {
        assert!(is_complete(text, Notation::SCHEME), "{text}");
    }
    for text in ["(a", "\"a", "#| a", "'", "#;", "(a ; )", "|a", "[+; 1]"] {
        assert!(!is_complete(text, Notation::SCHEME), "{text}");
    }
    assert!(is_complete("[+; 1]", Dialect::named("ombra").unwrap().notation));
}

fn fragment() -> impl Strategy<Value = &'static str> {
    const FRAGMENTS: &str = "( ( ( ( ) ) ) ) ) [ ] \n \n\t . ' ` , #; #( #0= #0# \" “ ’ ; | \\ #\\ x x? f 1 #t \
        (define (define (f (let (let* (lambda (cond (set! (if (do (begin (declare (special (guard \
        () else => (+ (car ж \x1b #lang";
    proptest::sample::select(Vec::from_iter(FRAGMENTS.split(' ')))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_gives_an_image_or_an_error_that_can_be_shown(
        fragments in proptest::collection::vec(fragment(), 0..24),
        lang in proptest::sample::select(Vec::from_iter(microlisp_compiler::DIALECTS)),
    ) {
        let mut text = fragments.join(" ");
        while !is_complete(&text, lang.notation) && text.len() < 150 {
            text.push(')');
        }
        let Compilation { image, report, .. } =
            compile_with(Options { lang: Some(lang), ..Options::default() }, "a", text.as_bytes());
        prop_assert_eq!(image.is_none(), report.has_errors());
        prop_assert!(!report.render(Style::Plain).contains('\x1b'));
    }
}
