//! The forms that programs are made of. [`Generator::fill`](super::Generator::fill) says what each
//! capital letter stands for.

/// Forms that can have any type.
pub const CONTROL: &[&str] = &[
    "(if T _ _)",
    "(if T _ _)",
    "(if T _ _)",
    "(begin S _)",
    "(begin S _)",
    "(begin S S _)",
    "(or (and T _) _)",
    "(case I ((0 1) _) ((2) _) ((3 4 5 7) _) (else _))",
    "(let ((r _)) S r)",
    "(let ((r _)) S r)",
    "((lambda (r . more) (if (pair? more) (car more) r)) _ _)",
    "(dynamic-wind (lambda () (note A)) (lambda () _) (lambda () (note (- A))))",
    "(dynamic-wind (lambda () (note 'in)) (lambda () S _) (lambda () (note 'out)))",
    "(call/cc (lambda (out) (with-exception-handler (lambda (e) (out _)) (lambda () (if T (raise I) _)))))",
    "(guard (e (#t (note e) _)) (if T (raise I) _))",
    "(parameterize ((P I)) S _)",
    "(let ((f (case-lambda ((r) r) ((r s) (if T r s))))) (f (f _) _))",
];

pub const INTEGER: &[&str] = &[
    "(+ I I)",
    "(- I I)",
    "(+ I 1)",
    "(* I A)",
    "(+ I I I)",
    "(- I)",
    "(note I)",
    "(mark I)",
    "(mark A)",
    "(quotient I 3)",
    "(modulo I 8)",
    "(remainder I -5)",
    "(length L)",
    "(apply + L)",
    "(fold-left (lambda (sum item) S (+ sum item I)) I (apply list L))",
    "(first-or L I)",
    "(vector-ref V 0)",
    "(vector-ref V (modulo I 2))",
    "(char->integer (string-ref W (modulo I 2)))",
    "(let-values (((a b) M)) (- a (+ b I)))",
    "(call-with-values (lambda () M) (lambda (a b) (- a b)))",
    "(call-with-values (lambda () M) -)",
    "(let ((p P)) (p))",
    "(call/cc (lambda (k) (save! k) I))",
    "(with-exception-handler (lambda (e) (+ e I)) (lambda () (+ I (raise-continuable I))))",
];

pub const NUMBER: &[&str] = &[
    "(+ N N)",
    "(- N N)",
    "(* N N)",
    "(* N 0.5)",
    "(/ N 4.0)",
    "(- N)",
    "(+ 1.5 N N)",
    "(- N I N)",
    "(* A N)",
    "(note N)",
    "I",
    "(abs N)",
    "(inexact N)",
    "(square N)",
    "(floor N)",
    "(- 1 N)",
    "(/ N 2)",
    "(real-part (sqrt N))",
    "(car (cons N N))",
];

pub const LIST: &[&str] = &[
    "(cons I L)",
    "(list I I)",
    "((lambda items items) I I I)",
    "((lambda (a . b) b) I I)",
    "(cdr (cons I L))",
    "(let ((p (list I I))) (set-car! p I) p)",
    "(or (memv (modulo I 4) L) L)",
    "(let-values (((a . b) M)) b)",
];

pub const VECTOR: &[&str] = &["(vector I I)", "(make-vector 2 I)"];

pub const STRING: &[&str] =
    &["(string-copy W)", "(string (string-ref W 1) C)", "(make-string 2 C)"];

pub const TWO_VALUES: &[&str] =
    &["(values I I)", "(values A I)", "(let-values (((a b) M)) (values b a))"];

pub const PARAMETER: &[&str] = &["(make-parameter I)", "(make-parameter I (lambda (n) (+ n A)))"];

pub const SIMPLE_TESTS: &[&str] = &[
    "(< N N)",
    "(= I I)",
    "(>= N N)",
    "(> I 2)",
    "(<= 0.5 N)",
    "(< N I N)",
    "(zero? N)",
    "(negative? N)",
    "(= N N)",
    "(null? L)",
    "(pair? L)",
    "(eqv? I 1)",
    "(memq 1 L)",
    "(memv (modulo I 4) L)",
    "(string=? W W)",
    "(eq? V V)",
];

pub const COMPOUND_TESTS: &[&str] =
    &["(not T)", "(and T T)", "(or T T)", "(if T T T)", "(let ((t T)) S t)"];

/// Those with no statement inside.
pub const FLAT_STATEMENTS: &[&str] = &[
    "(note N)",
    "(note L)",
    "(mark A)",
    "(vector-set! V 1 I)",
    "(string-set! W (modulo I 2) C)",
    "(let ((l L)) (if (pair? l) (set-car! l I)))",
    "(let ((l L)) (if (pair? l) (set-cdr! l (list I))))",
];

pub const NESTED_STATEMENTS: &[&str] = &["I", "(if T S)", "(if T S S)", "(begin S S)"];
