//! What the program tests cannot show of the dialects: sessions, generated code, and great depth.

use std::path::Path;
use std::sync::Arc;

use microlisp_compiler::{Compiler, Dialect, NoFiles, Options, Session, Stage, Style};
use microlisp_vm::{Handle, Vm};

fn compiler(dialect: &str, emit: Option<Stage>) -> Compiler {
    let options =
        Options { lang: Dialect::named(dialect), echo: Some(false), emit, ..Options::default() };
    Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), options)
}

/// Enters each entry in turn, and compares its diagnostics' codes and its value with those given.
fn converse(dialect: &str, entries: &[(&str, &str)]) {
    let session = Session::new(compiler(dialect, None));
    let mut vm = Vm::builder().evaluator(session.clone()).build();
    for &(entry, expected) in entries {
        let result = vm.eval_named::<Handle>("entry", entry);
        let report = session.take_report();
        let mut answer: Vec<String> =
            report.diagnostics.iter().map(|each| each.code.into()).collect();
        match result {
            Ok(value) => {
                let values = vm.values(&value).unwrap();
                answer.extend(values.iter().map(|value| vm.write(value, 100).unwrap()));
            }
            Err(_) => answer.push("fails".into()),
        }
        assert_eq!(answer.join(" "), expected, "{entry}\n{}", report.render(Style::Short));
    }
}

#[test]
fn microlisp_checks_as_far_as_an_unfinished_program_allows() {
    converse(
        "microlisp",
        &[
            ("(define (f x) (g x y))", "ML01 ML05"),
            ("(g 1 2)", "ML01 fails"),
            ("(define (g a? b) b)", "ML04"),
            ("(define (g a b) (+ a b))", ""),
            ("(define (y) 1)", "ML12"),
            ("(define y 2)", ""),
            ("(f 1)", "3.0"),
            ("(f #t)", "ML04 fails"),
            ("(define y (+ y 1))", ""),
            ("(define (y) #t)", "ML15 fails"),
            ("(f y)", "6.0"),
            ("(define pi 3)", "ML06 fails"),
        ],
    );
}

#[test]
fn a_later_entry_can_bind_an_earlier_free_variable() {
    converse(
        "pieces-dynamic",
        &[
            ("(define y 0)", ""),
            ("(define (show) y)", ""),
            ("(let ((y 1)) (show))", "1"),
            ("(let ((y 2)) (wrong \"stop\"))", "fails"),
            ("(show)", "0"),
        ],
    );
}

#[test]
fn an_assigned_primitive_reaches_earlier_entries() {
    converse(
        "pieces",
        &[("(define (probe) (car '(1 2)))", ""), ("(begin (set! car cdr) (probe))", "(2)")],
    );
}

#[test]
fn only_a_global_that_can_be_reached_early_is_lazy() {
    let program =
        "(define (f) (+ early constant)) (f) (define early (g)) (define constant (/ pi 2))
                   (define (g) 1) (define ordinary (f)) ordinary";
    let compilation =
        compiler("microlisp", Some(Stage::Expanded)).compile(Path::new("a"), program.as_bytes());
    let listing = compilation.listing.unwrap();
    let is_lazy = |name| listing.contains(&format!("initialiser of {name}"));
    assert_eq!(["early", "constant", "ordinary"].map(is_lazy), [true, false, false], "{listing}");
}

#[test]
fn every_front_end_takes_code_ten_thousand_deep() {
    for dialect in ["microlisp", "ombra", "microscheme", "pieces-dynamic"] {
        let program = format!("{}0{}", "(+ 1 ".repeat(10_000), ")".repeat(10_000));
        let report = compiler(dialect, None).check(Path::new("a"), program.as_bytes());
        assert_eq!(report.render(Style::Short), "", "{dialect}");
    }
}
