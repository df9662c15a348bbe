//! Very large and very deep programs compile and run, on the small stack of a test thread.

use microlisp_bytecode::{Environment, Evaluator, Input, Refusal, Request};
use microlisp_compiler::{Compiler, NoFiles, Options, Session, Style};
use microlisp_vm::{Program, Vm};
use std::cell::Cell;
use std::path::Path;
use std::sync::Arc;

const N: i64 = 10_000;

/// The value of the program's last form, or the compiler's errors.
fn run(source: &str) -> Result<i64, String> {
    let compiler = Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), Options::default());
    let compilation = compiler.compile(Path::new("large.scm"), source.as_bytes());
    let image = compilation.image.ok_or_else(|| compilation.report.render(Style::Short))?;
    let mut vm = Vm::builder().build();
    let value = vm.run(&Program::new(image).unwrap()).unwrap();
    Ok(vm.convert(&value).unwrap())
}

/// The texts for 0 to `count - 1`, separated by spaces.
fn each(count: i64, text: impl Fn(i64) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(" ")
}

fn nest(depth: i64, opening: &str, core: &str, closing: &str) -> String {
    [&opening.repeat(depth as usize), core, &closing.repeat(depth as usize)].concat()
}

#[test]
fn a_literal_of_a_million_items() {
    let items = "1 ".repeat(1_000_000);
    assert_eq!(run(&format!("(apply + '({items}))")), Ok(1_000_000));
}

#[test]
fn ten_thousand_operands() {
    let (numbers, sum) = (each(N, |i| i.to_string()), N * (N - 1) / 2);
    assert_eq!(run(&format!("(define (f . all) (apply + all)) (f {numbers})")), Ok(sum));
    assert_eq!(run(&format!("(+ {numbers})")), Ok(sum));
    assert_eq!(run(&format!("(and {numbers})")), Ok(N - 1));
}

#[test]
fn ten_thousand_clauses() {
    let choose = |head, clauses| {
        run(&format!("(define (f x) ({head} {clauses})) (apply + (map f '(0 5000 9999)))"))
    };
    let doubled = Ok(2 * (5000 + 9999));
    assert_eq!(choose("cond", each(N, |i| format!("((= x {i}) {})", 2 * i))), doubled);
    assert_eq!(choose("case x", each(N, |i| format!("(({i}) {})", 2 * i))), doubled);
}

#[test]
fn a_thousand_locals() {
    let bindings = each(1000, |i| format!("(x{} (+ x{i} 1))", i + 1));
    let all = each(1000, |i| format!("x{}", i + 1));
    let source = format!("(define (f x0) (let* ({bindings}) (+ {all}))) (car (map f '(0)))");
    assert_eq!(run(&source), Ok(1000 * 1001 / 2));
}

#[test]
fn calls_and_scopes_nested_ten_thousand_deep() {
    assert_eq!(run(&format!("(define (f x) (+ x 1)) {}", nest(N, "(f ", "0", ")"))), Ok(N));
    assert_eq!(run(&format!("(define x 0) {}", nest(N, "(let ((x (+ x 1))) ", "x", ")"))), Ok(N));
    assert_eq!(run(&nest(N, "(begin ", "7", ")")), Ok(7));
}

#[test]
fn procedures_nested_ten_thousand_deep() {
    assert_eq!(run(&nest(N, "(define (f) ", "7", ") (f)")), Ok(7));
}

#[test]
fn macros_and_templates_nested_ten_thousand_deep() {
    let add = "(define-syntax add (syntax-rules () ((_ e) (let ((one 1)) (+ e one)))))";
    assert_eq!(run(&format!("{add} {}", nest(N, "(add ", "0", ")"))), Ok(N));
    let depth = "(define (depth x) (if (pair? x) (+ 1 (depth (car x))) x))";
    assert_eq!(run(&format!("{depth} (depth `{})", nest(N, "(", ",(+ 1 2)", ")"))), Ok(N + 3));
}

#[test]
fn a_macro_that_recurses_over_a_thousand_operands() {
    let sum = "(define-syntax sum (syntax-rules () ((_) 0) ((_ e more ...) (+ e (sum more ...)))))";
    assert_eq!(run(&format!("{sum} (sum {})", each(1000, |i| i.to_string()))), Ok(999 * 1000 / 2));
}

#[test]
fn a_chain_of_a_thousand_libraries() {
    let chain =
        each(1000, |i| format!("(define-library (l {i}) (import (l {})) (export x))", i + 1));
    let last = "(define-library (l 1000) (import (scheme base)) (export x) (begin (define x 7)))";
    assert_eq!(run(&format!("(import (l 0)) {chain} {last} x")), Ok(7));
}

#[test]
fn nesting_is_limited_to_fifty_thousand() {
    let nested = |depth: i64| run(&nest(depth - 1, "(and ", "7", ")"));
    assert_eq!(nested(50_000), Ok(7));
    assert!(nested(50_001).unwrap_err().contains("nested more than 50000 levels deep"));
}

/// What a session says to `text`, if it may use so many bytes and steps.
fn refusal(text: &str, memory_limit: usize, steps: usize) -> Option<Refusal> {
    let compiler = Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), Options::default());
    let paid = Cell::new(0);
    let request = Request {
        input: Input::Text { name: "large.scm", text },
        environment: Environment::Interaction,
        may_read_files: false,
        memory_limit,
        pay: &|more| {
            paid.update(|paid| paid + more);
            paid.get() <= steps
        },
    };
    Session::new(compiler).compile(request, &|_| false).err()
}

#[test]
fn closures_count_against_the_limits_of_eval() {
    const DEPTH: i64 = 2000;
    let nested = |operands: String| {
        let lambdas = each(DEPTH, |i| format!("(lambda (x{i})"));
        format!("{lambdas} (vector {operands}){}", ")".repeat(DEPTH as usize))
    };
    // The two are of one size, but the procedures of the second capture two million variables.
    let shallow = nested(each(DEPTH, |_| format!("x{}", DEPTH - 1)));
    let deep = nested(each(DEPTH, |i| format!("x{i}")));
    assert_eq!(refusal(&shallow, 16 << 20, 1_000_000), None);
    assert_eq!(refusal(&deep, 16 << 20, usize::MAX), Some(Refusal::OutOfMemory));
    assert_eq!(refusal(&deep, usize::MAX, 1_000_000), Some(Refusal::Stopped));
}

#[test]
fn inlining_counts_against_the_limits_of_eval() {
    let body = nest(18, "(vector-ref ", "v", " 0)");
    let calls = |callee| {
        let calls = each(2000, |_| format!("(write ({callee} v))"));
        format!("(lambda (v unknown) (define (known v) {body}) {calls})")
    };
    assert_eq!(refusal(&calls("unknown"), 8 << 20, 500_000), None);
    assert_eq!(refusal(&calls("known"), 8 << 20, usize::MAX), Some(Refusal::OutOfMemory));
    assert_eq!(refusal(&calls("known"), usize::MAX, 500_000), Some(Refusal::Stopped));
}
