//! Programs that apply one operation which native code knows to awkward operands of every kind.

use crate::Dice;

pub const FIXNUMS: &str = "0 1 -1 2 3 -7 8 10 60 61 -61 64 255 256 -129 1000 55295 55296 57344 1114111 \
    1114112 65536 4294967295 4294967296 -2147483649 9007199254740992 9007199254740993 \
    1152921504606846975 -1152921504606846976 -1152921504606846975";
pub const FLOATS: &str = "0.0 -0.0 1.0 -1.5 2.5 1e10 1e-30 -1e300 9007199254740992.0 +inf.0 -inf.0";
pub const OTHERS: &str = "+nan.0 1152921504606846976 1/2 1+2i #t #f '() 'a #\\a #\\x3bb car \
    (list 1 (list 2 3) 4 5) (list (list (list 1) 2) (list 3 4)) (vector 1 2.5 'x) (vector) \
    (string #\\a #\\b) (string #\\x3bb #\\c) (make-bytevector 16 200) (bytevector 1 2 3) \
    (make-point 1 2) (make-solid 1 2 3) (make-f64vector 3 1.5) (make-s16vector 3 -2)";

/// `a`, `b` and `c` are the operands.
const OPERATIONS: &str = "(+ a b) (- a b) (* a b) (/ a b) (- a) (abs a) (square a) (min a b) (max a b) \
    (quotient a b) (remainder a b) (modulo a b) (div a b) (mod a b) (bitwise-and a b) \
    (bitwise-ior a b) (bitwise-xor a b) (bitwise-not a) (bitwise-arithmetic-shift a (min b 99)) \
    (fxarithmetic-shift-left a b) (fxarithmetic-shift-right a b) (fxarithmetic-shift a b) (inexact a) \
    (sqrt a) (sin a) (cos a) (exp a) (= a b) (< a b) (<= a b) (> a b) (>= a b) (zero? a) (positive? a) \
    (negative? a) (even? a) (odd? a) (fx+ a b) (fx* a b) (fx<? a b) (fxmax a b) (fxdiv a b) (fl+ a b) \
    (fl/ a b) (fl- a) (fl<? a b) (fl=? a b) (flzero? a) (flmin a b) (fixnum->flonum a) (eqv? a b) \
    (not a) (null? a) (pair? a) (vector? a) (procedure? a) (symbol? a) (char? a) (string? a) \
    (boolean? a) (number? a) (fixnum? a) (flonum? a) (car a) (cadr a) (cdar a) (cadddr a) (caadr a) \
    (set-car! a b) (vector-length a) (vector-ref a b) (vector-set! a b c) (bytevector-length a) \
    (bytevector-u8-ref a b) (bytevector-u8-set! a b c) (string-length a) (string-ref a b) \
    (string-set! a b c) (char->integer a) (integer->char a) (char<? a b) (char=? a b) \
    (bytevector-s8-ref a b) (bytevector-s8-set! a b c) (bytevector-u16-native-set! a b c) \
    (bytevector-s32-native-ref a b) (bytevector-u32-native-set! a b c) (bytevector-u64-native-ref a b) \
    (bytevector-s64-native-set! a b c) (bytevector-s16-ref a b 'big) (bytevector-u32-set! a b c 'big) \
    (bytevector-ieee-double-native-set! a b c) (bytevector-ieee-single-native-ref a b) \
    (bytevector-ieee-single-native-set! a b c) (f64vector-ref a b) (f64vector-set! a b c) \
    (s16vector-ref a b) (s16vector-set! a b c) (s16vector-length a) (point? a) (point-x a) \
    (point-x-set! a b) (solid? a) (solid-z a) (call-with-values (lambda () (values a b)) list) \
    (case a ((0) 'zero) ((1 2) 'few) ((3) 'three) ((8) 'eight) (else 'other)) (apply + 1 a)";

/// It is prime, so that any stride meets them all.
pub const COUNT: usize = 107;

pub const PRELUDE: &str = "(import (microlisp) (srfi 4))
    (define-record-type point (fields (mutable x) y))
    (define-record-type solid (parent point) (fields z))
    (define (show thunk)
      (write (guard (e ((error-object? e) (cons (error-object-message e) (error-object-irritants e))))
               (thunk)))
      (newline))\n";

/// The data in a text, which has no brackets but those of lists.
pub fn data(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let ends = |character: char| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 && character == ' '
    };
    text.split(ends).filter(|datum| !datum.is_empty()).collect()
}

/// The operation meets each kind in turn, so that it is compiled for one and then surprised.
pub fn program(seed: u64) -> String {
    let (operations, mut dice) = (data(OPERATIONS), Dice::new(seed));
    assert_eq!(operations.len(), COUNT);
    let operation = operations[(seed as usize % COUNT) * 23 % COUNT];
    // The compiler cannot see what `alias` is, but to native code it is a constant.
    let (operator, operands) = operation[1..].split_once(' ').unwrap();
    let operator = if operator == "case" { "list" } else { operator };
    let aliased =
        if operator == "list" { "(alias a)".into() } else { format!("(alias {operands}") };
    let kinds = [FIXNUMS, FLOATS, OTHERS].map(data);
    let mut some = |kind: usize, count: usize| {
        let items = (0..count).map(|_| kinds[kind][dice.below(kinds[kind].len())]);
        items.collect::<Vec<_>>().join(" ")
    };
    let (fixnum, float) = (some(0, 1), some(1, 1));
    let (rights, values) =
        ([some(0, 4), some(1, 2), some(2, 2)], [some(0, 1), some(1, 1), some(2, 1)]);
    let mut lefts = [some(0, 6), some(1, 3), OTHERS.into()];
    lefts.rotate_left(dice.below(3));
    let (lefts, rights, values) = (lefts.join(" "), rights.join(" "), values.join(" "));
    format!(
        "{PRELUDE}
         (define alias (vector-ref (vector-map values (vector {operator})) 0))
         (define ways
           (list (lambda (a b c) {operation})
                 (lambda (a b c) (if {operation} 'yes 'no))
                 (lambda (a b c) {aliased})
                 (lambda (a b c) (list {aliased}))
                 (lambda (a b c) (let ((b {fixnum})) {operation}))
                 (lambda (a b c) (let ((b {float})) {operation}))
                 (lambda (b a c) (let ((a {fixnum})) {operation}))))
         (for-each
           (lambda (a)
             (for-each
               (lambda (b c) (for-each (lambda (way) (show (lambda () (way a b c)))) ways))
               (list 0 8 {rights})
               (list 7 #\\z {values} 200 -1 {values}))
             (show (lambda () a)))
           (list {lefts}))"
    )
}
