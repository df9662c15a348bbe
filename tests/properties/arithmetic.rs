//! The VM's arithmetic agrees with the bignum library on both sides of every boundary.
//!
//! The VM has its own instructions for operands that are variables, literals, or one of each, and
//! for comparisons that decide a branch, so every operation is tried in each of those shapes.

use std::fmt::Write;
use std::time::Duration;

use dashu_int::IBig;
use dashu_int::ops::Gcd;
use dashu_ratio::RBig;
use microlisp_vm::{ErrorKind, Limit, Vm};

use crate::pipeline::{Mode, compile, output_of};

/// `None` where the operation is an error.
type Model = fn(&IBig, &IBig) -> Option<String>;

fn text(value: impl ToString) -> Option<String> {
    Some(value.to_string())
}

fn truth(holds: bool) -> Option<String> {
    text(if holds { "#t" } else { "#f" })
}

fn ratio(a: &IBig, b: &IBig) -> Option<RBig> {
    (!b.is_zero()).then(|| RBig::from_parts_signed(a.clone(), b.clone()))
}

const OPERATIONS: &[(&str, Model)] = &[
    ("(+ A B)", |a, b| text(a + b)),
    ("(- A B)", |a, b| text(a - b)),
    ("(* A B)", |a, b| text(a * b)),
    ("(/ A B)", |a, b| text(ratio(a, b)?)),
    ("(quotient A B)", |a, b| text(ratio(a, b)?.trunc())),
    ("(remainder A B)", |a, b| text(a - b * ratio(a, b)?.trunc())),
    ("(modulo A B)", |a, b| text(a - b * ratio(a, b)?.floor())),
    ("(gcd A B)", |a, b| if b.is_zero() { text(a * a.signum()) } else { text(a.gcd(b)) }),
    ("(bitwise-and A B)", |a, b| text(a & b)),
    ("(bitwise-xor A B)", |a, b| text(a ^ b)),
    ("(+ (- A) (abs B))", |a, b| text(b * b.signum() - a)),
    ("(eqv? (- (+ A B) B) A)", |_, _| truth(true)),
    ("(< A B)", |a, b| truth(a < b)),
    ("(if (< A B) 0 1)", |a, b| text(u8::from(a >= b))),
    ("(if (<= A B) 0 1)", |a, b| text(u8::from(a > b))),
    ("(if (> A B) 0 1)", |a, b| text(u8::from(a <= b))),
    ("(if (>= A B) 0 1)", |a, b| text(u8::from(a < b))),
    ("(if (= A B) 0 1)", |a, b| text(u8::from(a != b))),
    ("(if (< (inexact A) B) 0 1)", |a, b| text(u8::from(rounded(a) >= *b))),
    ("(if (= A (inexact B)) 0 1)", |a, b| text(u8::from(*a != rounded(b)))),
];

fn rounded(n: &IBig) -> IBig {
    RBig::try_from(n.to_f64().value()).unwrap().trunc()
}

/// Integers around these powers of two, and around zero.
fn around(powers: &[usize]) -> Vec<IBig> {
    let sizes = powers.iter().flat_map(|&bits| [-1, 0, 1].map(|step| (IBig::ONE << bits) + step));
    sizes.flat_map(|size| [-&size, size]).chain([-1, 0, 1].map(IBig::from)).collect()
}

/// Applies `shape` to every operation and literal, inside a procedure of `x`, which gets each of
/// `variables`. `order` gives the operands that result.
fn check(
    literals: &[IBig],
    variables: &[IBig],
    shape: fn(&str, &str) -> String,
    order: for<'a> fn(&'a IBig, &'a IBig) -> (&'a IBig, &'a IBig),
) {
    let listed = variables.iter().map(IBig::to_string).collect::<Vec<_>>().join(" ");
    let mut program = format!(
        "(define (opaque x) (car (reverse (list x))))
         (define (try f) (for-each (lambda (x) (display (guard (e (#t 'error)) (f x))) (newline)) '({listed})))"
    );
    let mut cases = Vec::new();
    for (form, model) in OPERATIONS {
        for literal in literals {
            let body = shape(form, &literal.to_string());
            writeln!(program, "(try (lambda (x) {body}))").unwrap();
            cases.extend(variables.iter().map(|x| {
                let (a, b) = order(x, literal);
                (format!("{body} where x is {x}"), model(a, b).unwrap_or("error".into()))
            }));
        }
    }
    let output = output_of(&program, Mode::Optimised);
    for ((case, expected), actual) in cases.iter().zip(output.lines()) {
        assert_eq!(actual, expected, "{case}");
    }
    assert_eq!(output.lines().count(), cases.len());
}

/// The widths of an instruction's literal, a float's digits, a fixnum and a machine word.
const BOUNDARIES: &[usize] = &[30, 31, 53, 60, 63];
const LITERAL_BOUNDARIES: &[usize] = &[12, 28, 31, 60];

#[test]
fn two_variables() {
    let shape = |form: &str, n: &str| {
        format!("(let ((y (opaque {n}))) {})", form.replace('A', "x").replace('B', "y"))
    };
    check(&around(BOUNDARIES), &around(BOUNDARIES), shape, |x, literal| (x, literal));
}

#[test]
fn a_variable_and_a_literal() {
    let shape = |form: &str, n: &str| form.replace('A', "x").replace('B', n);
    check(&around(LITERAL_BOUNDARIES), &around(&[32, 60]), shape, |x, literal| (x, literal));
}

#[test]
fn a_literal_and_a_variable() {
    let shape = |form: &str, n: &str| form.replace('A', n).replace('B', "x");
    check(&around(LITERAL_BOUNDARIES), &around(&[32, 60]), shape, |x, literal| (literal, x));
}

#[test]
fn two_literals() {
    let shape = |form: &str, n: &str| form.replace(['A', 'B'], n);
    check(&around(&[30, 59, 60, 62, 63]), &[IBig::ZERO], shape, |_, literal| (literal, literal));
}

#[test]
fn a_computation_that_cannot_end_in_time_is_not_begun() {
    let source = "(define n (expt 2 60000000)) (gcd (random n) (random n))";
    let mut vm = Vm::builder().timeout(Duration::from_secs(100)).build();
    let error = vm.run(&compile(source, Mode::Optimised)).err().unwrap();
    assert!(matches!(error.kind(), ErrorKind::Limit(Limit::Time)), "{error}");
}
