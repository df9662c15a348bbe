//! `--trace`.

use crate::support::{Folder, Outcome};
use crate::{FACT, compiled};

fn run(source: &str, options: &[&str]) -> Outcome {
    Folder::with("p.scm", source).mlvm(&[&["run"], options, &["p.scm"]].concat())
}

/// The trace, which collections and a tiny stack must not change.
#[track_caller]
fn trace(source: &str, options: &[&str]) -> String {
    let (plain, stressed) =
        (run(source, options), run(source, &[options, &["--gc-stress"]].concat()));
    assert_eq!((plain.status, &plain.stderr), (Some(0), &stressed.stderr));
    plain.stderr
}

const FACT_TRACE: &str = "\
(fact 3)
| (fact 2)
| | (fact 1)
| | | (fact 0)
| | | => 1
| | => 1
| => 2
=> 6
";

#[test]
fn calls_are_indented_and_tail_calls_are_marked() {
    let loops = "(sum-to 2)\n(loop 0 0)  ; tail call\n(loop 1 0)  ; tail call\n\
                 (loop 2 1)  ; tail call\n(loop 3 3)  ; tail call\n=> 3\n";
    assert_eq!(trace(FACT, &["--trace"]), format!("{FACT_TRACE}{loops}"));
    assert_eq!(run(FACT, &["--trace"]).stdout, "6\n3");
}

#[test]
fn names_choose_the_procedures() {
    assert_eq!(trace(FACT, &["--trace=fact,sum-to"]), format!("{FACT_TRACE}(sum-to 2)\n=> 3\n"));
    let bundled = trace("(define (f) (+ 1 (fold + 0 '(1 2)))) (f)", &["--trace=fold"]);
    assert!(bundled.starts_with("(fold #<procedure +> 0 (1 2))\n") && bundled.ends_with("=> 3\n"));
    run(FACT, &["--trace=fcat,car"])
        .reports(0, &["no procedure `fcat`", "did you mean `fact`?", "`car` is a primitive"]);
}

#[test]
fn a_result_is_seen_through_tail_calls_of_untraced_code() {
    let source = "(define (total . xs) (apply + xs))
                  (define (squares xs) (map (lambda (x) (* x x)) xs))
                  (define two (case-lambda ((a) (two a a)) ((a b) (values a b))))
                  (total 1 2) (squares '(3)) (two 4)";
    let expected = "(total 1 2)\n=> 3\n(squares (3))\n| (lambda@2 3)\n| => 9\n=> (9)\n\
                    (two 4)\n(two 4 4)  ; tail call\n=> #<values 4 4>\n";
    assert_eq!(trace(source, &["--trace"]), expected);
}

#[test]
fn long_and_cyclic_values_are_cut() {
    let source = "(define (id x . more) x)
                  (id (iota 100000)) (id (circular-list 1 2)) (apply id (iota 1000))";
    let outcome = run(source, &["--trace"]);
    outcome.reports(0, &["(id (0 1 2 ", "...)\n", "=> #0=(1 2 . #0#)", "(id 0 1 2 3 4 5 6 7 ...)"]);
    assert!(outcome.stderr.lines().all(|line| line.len() <= 80), "{}", outcome.stderr);
}

#[test]
fn a_continuation_takes_the_depth_with_it() {
    let source = "(define k #f)
                  (define (inner x) (+ 1 (call/cc (lambda (c) (set! k c) x))))
                  (define (outer x) (* 2 (inner x)))
                  (define (leave) (k 10))
                  (if (= (outer 1) 4) (leave))";
    let expected = "(outer 1)\n| (inner 1)\n| => 2\n=> 4\n(leave)\n\
                    | | ; jump from depth 1 to depth 2\n| => 11\n=> 22\n";
    assert_eq!(trace(source, &["--trace=inner,outer,leave"]), expected);
}

#[test]
fn a_caught_error_shows_as_a_raise_and_a_jump() {
    let source = "(define (bad) (raise 'oops))
                  (define (safe) (guard (e (#t e)) (list (bad))))
                  (safe)";
    let expected =
        "(safe)\n| (bad)\n| | ; raised oops\n| ; jump from depth 2 to depth 1\n=> oops\n";
    assert_eq!(trace(source, &["--trace=safe,bad"]), expected);
}

#[test]
fn an_uncaught_error_is_reported_as_it_is_without_a_trace() {
    let source = "(define (down n) (if (= n 0) (car n) (+ 1 (down (- n 1)))))\n(down 100)";
    let (traced, plain) = (run(source, &["--trace"]), run(source, &["-O0"]));
    traced.reports(70, &["[100] (down 0)\nerror: car"]);
    assert!(traced.stderr.ends_with(&plain.stderr), "{}", traced.stderr);
}

#[test]
fn deep_recursion_keeps_short_lines() {
    let source = "(define (leaf n) n)
                  (define (down n) (if (= n 0) 0 (+ (leaf 1) (down (- n 1)))))
                  (down 20000)";
    let all = run(source, &["--trace=down"]);
    all.reports(0, &["| [20000] (down 0)\n", "| [20000] => 0\n", "\n=> 20000\n"]);
    assert_eq!(all.stderr.lines().count(), 2 * 20_001);
    assert!(all.stderr.lines().all(|line| line.len() < 50));
    assert_eq!(run(source, &["--trace=leaf"]).stderr, "(leaf 1)\n=> 1\n".repeat(20_000));
}

#[test]
fn tail_calls_still_take_no_space() {
    let source = "(define (count n) (if (> n 0) (count (- n 1)))) (count 20000)";
    run(source, &["--trace", "--max-stack", "16K"]).reports(0, &["(count 0)  ; tail call"]);
}

#[test]
fn limits_hold() {
    let source = "(define (spin) (spin)) (define (dive) (+ 1 (dive)))";
    run(&format!("{source} (spin)"), &["--trace", "--fuel", "1000"]).reports(75, &["--fuel"]);
    run(&format!("{source} (spin)"), &["--trace=dive", "--timeout", "0.1"])
        .reports(75, &["--timeout"]);
    run(&format!("{source} (dive)"), &["--trace", "--max-stack", "64K"])
        .reports(75, &["--max-stack"]);
}

#[test]
fn every_dialect_is_traced_in_its_own_notation() {
    let double = "(define (double x) (+ x x)) (double 2)";
    for lang in ["scheme", "microlisp", "microscheme", "pieces", "pieces-dynamic"] {
        assert_eq!(trace(double, &["--trace", "--lang", lang]), "(double 2)\n=> 4\n", "{lang}");
    }
    let ombra = trace("((lambda (x) (+ x x)) 2)", &["--trace", "--lang", "ombra"]);
    assert_eq!(ombra, "(lambda@1 2.0)\n=> 4.0\n");
}

#[test]
fn bytecode_is_traced_as_far_as_it_allows() {
    let traced = |options| compiled("p.scm", FACT, options).mlvm(&["run", "--trace", "p.mlbc"]);
    assert_eq!(traced(&["-O0"]).stderr, run(FACT, &["--trace"]).stderr);
    traced(&[]).reports(0, &["bytecode is optimised", "-O0", "(fact 3)", "=> 6"]);
    traced(&["-O0", "--strip"]).reports(0, &["bytecode is stripped", "(lambda 3)\n| (lambda 2)"]);
    let course = compiled("p.ss", "(define (half x) (/ x 2)) (half 3)", &["-O0"]);
    assert_eq!(course.mlvm(&["run", "--trace", "p.mlbc"]).stderr, "(half 3)\n=> 1.5\n");
}

#[test]
fn procedures_from_eval_are_traced() {
    let source = "(eval '(define (late x) (* x x))) (eval '(late 7))";
    assert_eq!(trace(source, &["--trace=late"]), "(late 7)\n=> 49\n");
}
