//! The names that MicroLisp gives a meaning to, and the Scheme names that it knows to lack.

use std::f64::consts;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Builtin {
    Keyword(Keyword),
    Operator(Operator),
    /// A predefined procedure on reals, with its primitive for floats and its operand count.
    Function(&'static str, usize),
    Constant(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Define,
    Let,
    Set,
    If,
    Cond,
    Else,
    And,
    Or,
}

/// Each that works on reals has its primitive for two floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Arithmetic(&'static str),
    Comparison(&'static str),
    Not,
    Display,
    Newline,
}

pub(super) const BUILTINS: [(&str, Builtin); 33] = [
    ("define", Builtin::Keyword(Keyword::Define)),
    ("let", Builtin::Keyword(Keyword::Let)),
    ("set!", Builtin::Keyword(Keyword::Set)),
    ("if", Builtin::Keyword(Keyword::If)),
    ("cond", Builtin::Keyword(Keyword::Cond)),
    ("else", Builtin::Keyword(Keyword::Else)),
    ("and", Builtin::Keyword(Keyword::And)),
    ("or", Builtin::Keyword(Keyword::Or)),
    ("not", Builtin::Operator(Operator::Not)),
    ("display", Builtin::Operator(Operator::Display)),
    ("newline", Builtin::Operator(Operator::Newline)),
    ("+", Builtin::Operator(Operator::Arithmetic("%fl+"))),
    ("-", Builtin::Operator(Operator::Arithmetic("%fl-"))),
    ("*", Builtin::Operator(Operator::Arithmetic("%fl*"))),
    ("/", Builtin::Operator(Operator::Arithmetic("%fl/"))),
    ("<", Builtin::Operator(Operator::Comparison("%fl<"))),
    ("=", Builtin::Operator(Operator::Comparison("%fl="))),
    (">", Builtin::Operator(Operator::Comparison("%fl>"))),
    ("<=", Builtin::Operator(Operator::Comparison("%fl<="))),
    (">=", Builtin::Operator(Operator::Comparison("%fl>="))),
    ("abs", Builtin::Function("%flabs", 1)),
    ("atan", Builtin::Function("%flatan", 1)),
    ("cos", Builtin::Function("%flcos", 1)),
    ("exp", Builtin::Function("%flexp", 1)),
    ("expt", Builtin::Function("%flexpt", 2)),
    ("log", Builtin::Function("%fllog", 1)),
    ("quotient", Builtin::Function("%flquotient", 2)),
    ("remainder", Builtin::Function("%flremainder", 2)),
    ("sin", Builtin::Function("%flsin", 1)),
    ("sqrt", Builtin::Function("%flsqrt", 1)),
    ("tan", Builtin::Function("%fltan", 1)),
    ("e", Builtin::Constant(consts::E)),
    ("pi", Builtin::Constant(consts::PI)),
];

const SCHEME_FORMS: &str = "begin case case-lambda cond-expand cons-stream define-library \
    define-record-type define-struct define-syntax define-syntax-rule define-values delay \
    delay-force do guard import include include-ci lambda let* let*-values let-syntax let-values \
    letrec letrec* letrec-syntax parameterize provide quasiquote quote require struct syntax-rules \
    unless unquote unquote-splicing when λ";

const SCHEME_PROCEDURES: &str = "acos append apply asin car cdr ceiling cons eq? equal? eqv? error \
    even? exact->inexact floor gcd length list map max min modulo negative? null? odd? pair? \
    positive? print printf random read round truncate write zero?";

pub(super) fn builtin(spelling: &str) -> Option<Builtin> {
    BUILTINS.iter().find(|entry| entry.0 == spelling).map(|entry| entry.1)
}

pub(super) fn is_scheme_form(spelling: &str) -> bool {
    SCHEME_FORMS.split(' ').any(|name| name == spelling)
}

/// Whether it is one of the Scheme procedures that students often expect to find.
pub(super) fn is_scheme_procedure(spelling: &str) -> bool {
    SCHEME_PROCEDURES.split(' ').any(|name| name == spelling)
}

/// How to say in MicroLisp what this Scheme form says.
pub(super) fn substitute(scheme_form: &str) -> Option<&'static str> {
    Some(match scheme_form {
        "begin" => "in MicroLisp, write a sequence as `(let () ...)`",
        "lambda" | "λ" => "in MicroLisp, define a procedure as `(define (name x) ...)`",
        "unquote" => "a comma means `unquote`; separate operands by spaces alone",
        "let*" => "in MicroLisp, put one `let` inside another",
        "when" | "unless" | "case" => "in MicroLisp, use `cond`",
        "do" => "in MicroLisp, write a loop as a procedure that calls itself",
        _ => return None,
    })
}
