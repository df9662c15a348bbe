//! Random programs of a few small procedures, rich in what the native tier finds hard: many live
//! values, many arguments, loops, calls worth inlining, objects that need not be made, globals that
//! change, and numbers whose kind changes once the code is hot. They may raise errors.

use super::operations::{FIXNUMS, FLOATS, OTHERS, PRELUDE, data};
use crate::Dice;

/// In a form, `_` stands for an expression and `?` for a test. `x`, `y` and `i` are new variables, of
/// which `X`, `Y` and `I` mark where their scopes start; a `;` ends the latest.
const FORMS: &[&str] = &[
    "(+ _ _)",
    "(- _ _)",
    "(+ _ (- _ _) _)",
    "(* 0.5 _)",
    "(- (* 3 _) _)",
    "(max _ (abs _))",
    "(modulo (exact (floor _)) 7)",
    "(if ? _ _)",
    "(if ? _ _)",
    "(let ((x _) (y _)) XY(+ _ x y);;)",
    "(let ((x _)) X(begin (set! x _) _);)",
    "(let ((x _)) X(begin ((lambda () (set! x _))) x);)",
    "(do ((i 0 (+ i 1)) (x _ IX_;;)) ((= i 4) x))",
    "(let loop ((i 0) (x _) (y _)) IXY(if (or (= i 3) ?) _ (loop (+ i 1) y _));;;)",
    "(cdr (cons _ _))",
    "(let ((p (list _ _))) (if ? (cadr p) (apply + p)))",
    "(let ((p (cons _ 0))) (set-car! p _) (set-cdr! kept p) (car p))",
    "(point-y (make-point _ _))",
    "(let-values (((x y) (both _ _))) XY_;;)",
    "(twice (lambda (x) X_;) _)",
    "(first-of _ _ _)",
    "(begin (vector-set! cells 1 _) (+ (vector-ref cells 1) _))",
    "(begin (set! total _) _)",
    "(+ total (step _))",
    "(call/cc (lambda (k) (+ 1 (if ? (k _) _))))",
    "(length (make-list 2 _))",
    "(sqrt (abs _))",
];
const TESTS: &[&str] =
    &["(< _ _)", "(= _ _)", "(positive? _)", "(and (small? _) (not (small? _)))", "(flonum? _)"];

const DEFINITIONS: &str = "(define total 0) (define cells (vector 0 0)) (define kept (list 0))
    (define (both a b) (values b a)) (define (twice f x) (f (f x))) (define (small? x) (< x 5))
    (define (first-of . items) (car items)) (define (step x) (+ x 1))\n";

struct Generator {
    dice: Dice,
    scope: Vec<String>,
    names: usize,
    /// The number of parameters of each procedure so far.
    arities: Vec<usize>,
}

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.dice.below(choices.len())]
    }

    fn expression(&mut self, depth: usize) -> String {
        match self.dice.below(if depth == 0 { 5 } else { 24 }) {
            0 => self.pick(&["0", "1", "-2", "5", "1", "2", "3", "1.5"]).into(),
            1..5 => self.scope[self.dice.below(self.scope.len())].clone(),
            5..10 if !self.arities.is_empty() => {
                let callee = self.dice.below(self.arities.len());
                self.fill(&format!("(f{callee}{})", " _".repeat(self.arities[callee])), depth / 2)
            }
            _ => {
                let form = self.pick(FORMS);
                self.fill(form, depth - 1)
            }
        }
    }

    fn fill(&mut self, form: &str, depth: usize) -> String {
        self.names += 1;
        let (serial, mut text) = (self.names, String::new());
        let is_in_word =
            |at: usize| form.as_bytes()[at].is_ascii_lowercase() || form.as_bytes()[at] == b'-';
        for (at, character) in form.char_indices() {
            let stands_alone = || {
                !is_in_word(at - 1)
                    && !form[at + 1..].starts_with(|next: char| next.is_ascii_lowercase())
            };
            match character {
                '_' => text += &self.expression(depth),
                '?' if stands_alone() => {
                    let test = self.pick(TESTS);
                    text += &self.fill(test, depth / 2);
                }
                'x' | 'y' | 'i' if stands_alone() => text += &format!("{character}{serial}"),
                'X' | 'Y' | 'I' => {
                    self.scope.push(format!("{}{serial}", character.to_ascii_lowercase()))
                }
                ';' => drop(self.scope.pop()),
                _ => text.push(character),
            }
        }
        text
    }

    /// Its first parameter bounds its recursion.
    fn procedure(&mut self) -> String {
        let (name, count) =
            (format!("f{}", self.arities.len()), [1, 2, 3, 4, 9, 16][self.dice.below(6)]);
        self.scope = (0..count).map(|index| format!("a{index}")).collect();
        let parameters = self.scope.join(" ");
        let again = format!("({name} (- a0 1){})", " _".repeat(count - 1));
        let body = match self.dice.below(4) {
            0 => self.fill(&format!("(if (< 0 a0 4) {again} _)"), 1),
            1 => self.fill(&format!("(if (< 0 a0 4) (+ _ {again} _) _)"), 1),
            2 => self.fill(&format!("(+ _ _ {parameters})"), 2),
            _ => self.expression(3),
        };
        self.arities.push(count);
        format!("(define ({name} {parameters})\n  {body})\n")
    }
}

pub fn program(seed: u64) -> String {
    let mut generator =
        Generator { dice: Dice::new(seed), scope: Vec::new(), names: 0, arities: Vec::new() };
    let mut text = format!("{PRELUDE}{DEFINITIONS}");
    (0..4).for_each(|_| text += &generator.procedure());
    let kinds = ["0 1 2 3 4 -3 7", "1.0 2.0 0.25 -3.5", FIXNUMS, FLOATS, OTHERS].map(data);
    let (usual, callee) = (generator.dice.below(2), 2 + generator.dice.below(2));
    for round in 0..20 {
        let mut arguments = String::new();
        for _ in 0..generator.arities[callee] {
            let is_surprise = round > 8 && generator.dice.below(8) == 0;
            let kind = if is_surprise { generator.dice.below(kinds.len()) } else { usual };
            arguments += &format!(" {}", generator.pick(&kinds[kind]));
        }
        text += &format!("(show (lambda () (apply (car (list f{callee})) (list{arguments}))))\n");
        if round == 14 && seed.is_multiple_of(2) {
            text += "(set! step (lambda (x) (- x 0.5)))\n";
        }
    }
    // The last error, if there is one, is not caught, and so has a backtrace.
    text + &format!("(write (list total kept))\n(f3{})\n", " cells".repeat(generator.arities[3]))
}
