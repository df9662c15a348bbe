//! The warnings of the expander, the bundled library as a whole, and what an image shares.

use microlisp_bytecode::Image;
use microlisp_compiler::{Compiler, NoFiles, Options, Style};
use std::path::Path;
use std::sync::Arc;

fn compiler() -> Compiler {
    Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), Options::default())
        .with_macro_vm(microlisp_vm::macro_vm)
}

fn report(source: &str) -> String {
    compiler().check(Path::new("test.scm"), source.as_bytes()).render(Style::Plain)
}

fn image(source: &str) -> Image {
    let compilation = compiler().compile(Path::new("test.scm"), source.as_bytes());
    compilation.image.unwrap_or_else(|| panic!("{}", compilation.report.render(Style::Plain)))
}

fn links(image: &Image) -> Vec<&str> {
    image.globals.iter().filter_map(|global| global.link.as_deref()).collect()
}

#[test]
fn one_cause_gets_one_message() {
    for source in [
        "(define-thing point x y) (make-point 1 2) (point-x 3)",
        "(let-bind ((a 1) (b 2)) (+ a b))",
        "(defun f (x) (setq y (mapcar g x))) (princ t)",
        "#lang racket\n(displayln (build-list 3 sqr))",
    ] {
        let report = compiler().check(Path::new("test.scm"), source.as_bytes());
        assert_eq!(report.diagnostics.len(), 1, "{}", report.render(Style::Short));
    }
}

#[test]
fn a_textbook_program_that_prints_nothing_gets_a_note() {
    assert!(report("#lang sicp\n(define (show) (display 1))\n(* 6 7)").starts_with("note[IN08]"));
    assert_eq!(report("#lang sicp\n(define (show) (display 1))\n(show)"), "");
}

#[test]
fn warnings_say_what_was_meant() {
    for (source, expected) in [
        ("(define (f width) (* widht 2))", "did you mean `width`?"),
        ("(hashmap-ref 1 2)", "`(import (microlisp) (s"),
        ("(lenght '())", "did you mean `length`?"),
        ("(import (scheme base)) (fold + 0 '())", "add `(import (srfi 1))`"),
        ("(import (scheme base)) (display 1)", "add `(import (scheme write))`"),
        (
            "(define-library (a) (import (scheme base)) (export x) (begin (define x 1))) x",
            "add `(import (a))`",
        ),
        ("(m) (define-syntax m (syntax-rules () ((_) 1)))", "before it is defined as a macro"),
        ("(define (f) (define x 1) (define x 2) x)", "`x` is defined twice in this body"),
        (
            "(define-library (b) (import (scheme base)) (export car) (begin (define car 1)))
             (import (scheme base) (b))",
            "masks the standard one",
        ),
    ] {
        let report = report(source);
        assert!(report.starts_with("warning[") && report.contains(expected), "{source}:\n{report}");
    }
}

#[test]
fn an_unbound_name_is_reported_once() {
    assert_eq!(report("(missing) (missing) (set! missing 1)").matches("warning[").count(), 1);
}

#[test]
fn a_name_that_may_still_be_defined_is_not_reported() {
    assert_eq!(
        report("(define x (lambda () later)) (list (lambda () later)) (define later 1)"),
        ""
    );
    assert_eq!(report("(load \"more.scm\") (from-there)"), "");
}

#[test]
fn private_names_are_out_of_sight() {
    assert!(report("(%record 1)").contains("`%record` is not defined"));
}

#[test]
fn every_bundled_definition_expands_without_a_word() {
    for library in compiler().libraries() {
        for export in &library.exports {
            // A use links a variable in, or reads the rules of a macro.
            let (library, name) = (library.name, export.name);
            if library == "(microlisp)" {
                let report = report(&format!("(|{name}|)"));
                assert!(!report.contains("[MA01]") && !report.contains("[SX08]"), "{report}");
            } else {
                assert!(!export.doc.is_empty(), "`{name}` of {library} has no documentation");
            }
        }
    }
}

#[test]
fn a_program_shares_only_what_it_must() {
    let library = "(define-library (a) (import (scheme base)) (export x) (begin (define x (list))))
                   (import (scheme base) (scheme eval) (scheme repl) (a)) (define own x)";
    let closed = image(library);
    assert!(closed.session.is_empty() && links(&closed).is_empty());

    let evaluating = image(&format!("{library} (eval own (environment '(a)))"));
    assert!(links(&evaluating).contains(&"(a) x") && !links(&evaluating).contains(&"own"));

    let open = image(&format!("{library} (eval own (interaction-environment))"));
    assert!(links(&open).contains(&"(a) x") && links(&open).contains(&"own"));
}

#[test]
fn the_same_source_gives_the_same_image() {
    let source = "(import (prefix (microlisp) m:)) (m:eval (m:delay (m:sort 1 2)))";
    assert_eq!(image(source), image(source));
}
