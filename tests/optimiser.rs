//! The exact code that the compiler makes of a few small procedures.

use microlisp_bytecode::{Image, Operand, Procedure};
use microlisp_compiler::{Compiler, NoFiles, Options, Stage};
use std::sync::Arc;

fn compile(source: &str, options: Options) -> microlisp_compiler::Compilation {
    let compiler = Compiler::new(microlisp_vm::signatures(), Arc::new(NoFiles), options);
    compiler.compile("test.scm".as_ref(), source.as_bytes())
}

/// The image of a program in which `f` escapes, so that it stays a procedure of its own.
fn image(source: &str, optimise: bool) -> Image {
    let compilation =
        compile(&format!("{source} (display f)"), Options { optimise, ..Options::default() });
    compilation.image.expect("the source is valid")
}

/// Instructions in a line, with primitives, procedures and constants by name.
fn code(image: &Image, procedure: &Procedure) -> String {
    let words = procedure.code.iter().map(|instruction| {
        let (row, operand) = instruction.describe();
        let index = operand as usize;
        match row.operand {
            None => row.mnemonic.into(),
            Some(Operand::Import) => image.imports[index].name.clone(),
            Some(Operand::Constant) => format!("'{}", image.constants[index]),
            Some(Operand::Procedure) => format!("closure {}", image.procedures[index].debug.name),
            Some(Operand::Global) => format!("{} {}", row.mnemonic, image.globals[index].name),
            Some(_) => format!("{} {}", row.mnemonic, operand as i32),
        }
    });
    words.collect::<Vec<_>>().join(", ")
}

fn code_of_f(source: &str, optimise: bool) -> String {
    let image = image(source, optimise);
    code(&image, image.procedures.iter().find(|p| p.debug.name == "f").expect("`f` escapes"))
}

#[track_caller]
fn assert_code(source: &str, expected: &str) {
    assert_eq!(code_of_f(source, true), expected);
}

#[test]
fn a_self_tail_call_is_a_jump_that_skips_unchanged_arguments() {
    let source = "(define (f a n) (if (pair? a) (f (cdr a) n) n))";
    assert_code(
        source,
        "local 0, pair?, jump-if-false 7, local 0, cdr, set-local 0, jump 0, local 1, return",
    );
    assert!(code_of_f(source, false).contains("global f, local 0, cdr, local 1, tail-call 2"));
}

#[test]
fn a_loop_in_an_operand_needs_no_call() {
    assert_code(
        "(define (f a) (car (let last ((b a)) (if (null? b) a (last (cdr b))))))",
        "local 0, local 1, null?, jump-if-false 7, local 0, slide 1, jump 11, local 1, cdr, set-local 1, jump 1, car, return",
    );
}

#[test]
fn tests_make_no_booleans() {
    assert_code(
        "(define (f a b c) (if (and (not a) (or b c)) 1 2))",
        "local 0, jump-if-true 8, local 1, jump-if-true 6, local 2, jump-if-false 8, integer 1, return, integer 2, return",
    );
}

#[test]
fn constants_and_small_procedures_are_folded_in() {
    assert_code(
        "(define size (* 2 3)) (define (scale x . by) (* x (if (null? by) size (car by))))
         (define (f a) (+ (scale 7) (scale a 2) 1))",
        "integer 42, local 0, integer 2, *, +, integer 1, +, return",
    );
}

#[test]
fn case_compares_with_eq() {
    assert_code(
        "(define (f a) (case a ((x 1) #t) (else a)))",
        "local 0, 'x, eq?, jump-if-true 8, local 0, integer 1, eq?, jump-if-false 10, true, return, local 0, return",
    );
}

#[test]
fn a_field_is_read_once_unless_something_is_written() {
    let cars =
        |body: &str| code_of_f(&format!("(define (f a b) {body})"), true).matches(", car").count();
    assert_eq!(cars("(if (pair? (car a)) (car a) b)"), 1);
    assert_eq!(cars("(if (pair? (car a)) (begin (set-car! b 1) (car a)) b)"), 2);
    assert_eq!(cars("(if (pair? (car a)) (cons (b) (car a)) b)"), 2);
}

#[test]
fn these_idioms_allocate_nothing_and_call_nothing() {
    for source in [
        "(define (f a) (let-values (((x y) (if a (values 1 a) (values a 2)))) (eq? x y)))",
        "(define (f a) (let ((sum 0)) (for-each (lambda (x) (set! sum (+ sum x))) a) sum))",
        "(define (f a) (call/cc (lambda (return) (for-each (lambda (x) (if x (return x))) a) #f)))",
        "(define f (let ((n 0)) (lambda () (set! n (+ n 1)) n)))",
        "(define (each g a) (unless (null? a) (g (car a)) (each g (cdr a))))
         (define (f a b) (each (lambda (x) (set-car! x b)) a) (each car b))",
    ] {
        let code = code_of_f(source, true);
        for costly in ["call", "closure", "captured", "box", "values"] {
            assert!(!code.contains(costly), "{source} has `{costly}`: {code}");
        }
    }
}

#[test]
fn an_assigned_variable_is_boxed_only_if_it_may_be_copied() {
    let is_boxed = |body: &str, more: &str| {
        code_of_f(&format!("(define (f a g) {body}) {more}"), false).contains("box")
    };
    assert!(!is_boxed("(g) (set! a 1) a", ""));
    assert!(!is_boxed("(set! a 1) (g) a", "(display call/cc)"));
    assert!(is_boxed("(g) (set! a 1) a", "(display call/cc)"));
    assert!(is_boxed("(set! a 1) (lambda () a)", ""));
}

#[test]
fn a_known_procedure_that_captures_no_continuation_forces_no_box() {
    let source = |g: &str| {
        format!(
            "(define (g n h) (if (pair? n) (cons (g (car n) h) (g (cdr n) h)) {g}))
             (define (f a h) (g a h) (set! a (g a h)) a) (display call/cc) (display g)"
        )
    };
    assert!(!code_of_f(&source("n"), true).contains("box"));
    assert!(code_of_f(&source("(h)"), true).contains("box"));
}

#[test]
fn the_host_may_give_a_programs_value_a_procedure_that_returns_twice() {
    let mut vm = microlisp_vm::Vm::builder().build();
    let mut value_of = |source| {
        let image = compile(source, Options::default()).image.expect("the source is valid");
        vm.run(&microlisp_vm::Program::new(image).unwrap()).unwrap()
    };
    let counter = value_of("(lambda (f) (let ((n 0)) (f) (set! n (+ n 1)) n))");
    let thrice = value_of(
        "(lambda (counter)
           (let* ((k #f) (turns 0) (n (counter (lambda () (call/cc (lambda (c) (set! k c)))))))
             (set! turns (+ turns 1))
             (if (< turns 3) (k #f) n)))",
    );
    assert_eq!(vm.call::<i64>(&thrice, (counter,)).unwrap(), 3);
}

#[test]
fn unused_library_code_is_left_out() {
    assert_eq!(image("(define (unused a) (sort a <)) (define f 1)", true).procedures.len(), 1);
}

#[test]
fn the_resolved_listing_gives_each_address() {
    let options = Options { optimise: false, emit: Some(Stage::Resolved), ..Options::default() };
    let listing = compile("(define (f a b) (lambda (c) (set! b c) f))", options).listing.unwrap();
    assert_eq!(
        listing.split_whitespace().collect::<Vec<_>>().join(" "),
        "(define f@global:0 (lambda (a@frame:0 b@frame:1:boxed) (lambda (c@frame:0) \
         #|captures b@frame:1:boxed|# (begin (set! b@closure:0:boxed c@frame:0) f@global:0))))"
    );
}

#[test]
fn a_frame_has_a_limit_that_inlining_never_passes() {
    let call = |operands: usize| format!("(vector {})", "(read) ".repeat(operands));
    assert!(compile(&call(29_990), Options::default()).image.is_some());
    assert_eq!(compile(&call(30_000), Options::default()).report.diagnostics[0].code, "CG02");

    let link = |n: usize| format!("(define (f{n} a) (vector {} (f{} a)))", "a ".repeat(30), n + 1);
    let chain = (0..1100).map(link).collect::<String>() + "(define (f1100 a) a) (f0 (read))";
    assert!(compile(&chain, Options::default()).image.is_some());
}
