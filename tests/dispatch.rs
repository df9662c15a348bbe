//! The interpreter's native stack stays flat, however long a program runs. A handler that called the
//! next one, where it should jump to it, would overflow the small stack that these tests give it.

use std::path::Path;
use std::sync::Arc;

use microlisp_compiler::{Compiler, NoFiles, Options, Style};
use microlisp_vm::{Builder, Program, Vm, signatures};

/// A debug build has the portable loop, which makes no tail calls to get wrong.
const TURNS: i64 = if cfg!(debug_assertions) { 1000 } else { 2_000_000 };
const STACK_BYTES: usize = if cfg!(debug_assertions) { 512 << 10 } else { 96 << 10 };

/// Each is true of every positive `i`. A loop that does not allocate never leaves the handlers, so
/// each has a loop of its own.
const TRUTHS: &[&str] = &[
    "(= (- (* i 3) i) (+ i i) (/ (* 4 i) 2))",
    "(= i (+ (* 7 (quotient i 7)) (remainder i 7)) (abs (- i)))",
    "(<= 0 (modulo i 5) (min i 4) (max i 4))",
    "(eq? (odd? i) (= 1 (bitwise-and i 1)))",
    "(= (bitwise-xor i (bitwise-ior i 0)) (arithmetic-shift i -40))",
    "(let ((x (inexact i))) (< 0.5 (sqrt (abs (- (square x)))) (+ x 1.0) (* 3.0 x)))",
    "(let ((x (/ 1.0 i))) (<= (sin x) (+ (cos x) (exp x))))",
    "(< (* i 1e300) +inf.0)",
    "(> (* i 1/2) 0)",
    "(begin (set-car! pair i) (set-cdr! pair pair) (= i (car pair) (cadr pair) (caddr pair)))",
    "(begin (set-car! pair (cons i i)) (= i (caar pair)))",
    "(begin (vector-set! row (modulo i 2) i) (= i (vector-ref row (modulo i (vector-length row)))))",
    "(begin (bytevector-u8-set! bytes 0 (modulo i 256)) (= (bytevector-u8-ref bytes 0) (modulo i 256)))",
    "(begin (string-set! text 0 (integer->char (modulo i 99))) (char<? (string-ref text 0) #\\z))",
    "(begin (set-point-x! origin i) (and (point? origin) (= i (point-x origin))))",
    "(= i (point-x (opaque (point i))) (vector-ref (opaque (vector 1 2 3 i)) 3))",
    "(let ((x (opaque i))) (and (number? x) (not (or (pair? x) (symbol? x) (string? x) (char? x)))))",
    "(case (modulo i 6) ((0) #t) ((1 2) 'a) ((3) 'b) ((4) 'c) ((5) 'd) (else #f))",
    "(begin (set! total i) (eqv? (opaque i) total))",
    "(= i (counter))",
    "(= i ((opaque (lambda (x) (opaque i))) 0))",
    "(= i ((opaque (lambda (x . others) (car others))) 0 i))",
    "(= i ((opaque abs) i) (gcd i i) (exact (round (inexact i))))",
    "(= i (call-with-values (lambda () (opaque-values i 0)) (lambda (x y) x)))",
    "(= i (apply opaque (list i)) (call/cc (lambda (k) ((opaque k) i))))",
    "(= 3 (depth (opaque 3)))",
];

const PRELUDE: &str = "
    (define-record-type <point> (point x) point? (x point-x set-point-x!))
    (define-values (pair row bytes text origin total)
      (values (list 0) (vector 0 0) (bytevector 0) (string #\\a) (point 0) 0))
    (define opaque #f)
    (set! opaque (lambda (x) x))
    (define opaque-values (opaque (lambda (x y) (values x y))))
    (define counter (opaque (let ((n 0)) (lambda () (set! n (+ n 1)) n))))
    (define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))";

fn count_truths(builder: fn() -> Builder) {
    let compiler = Compiler::new(signatures(), Arc::new(NoFiles), Options::default());
    for truth in TRUTHS {
        let source = format!(
            "{PRELUDE} (do ((i 1 (+ i 1)) (n 0 (if {truth} (+ n 1) n))) ((> i {TURNS}) n))"
        );
        let compilation = compiler.compile(Path::new("loop.scm"), source.as_bytes());
        let report = compilation.report.render(Style::Short);
        let program = Program::new(compilation.image.expect(&report)).unwrap();
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let mut vm = builder().build();
            let count = vm.run(&program).unwrap();
            vm.convert::<i64>(&count).unwrap()
        });
        assert_eq!(thread.unwrap().join().unwrap(), TURNS, "{truth}");
    }
}

#[test]
fn long_loops_need_little_native_stack() {
    count_truths(|| Vm::builder().interruptible(false));
}

#[test]
fn so_do_metered_ones() {
    count_truths(|| Vm::builder().interruptible(true));
}
