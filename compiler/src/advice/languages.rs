//! A file that was written for another language.

use super::{Text, everything, items};
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::Span;
use crate::syntax::Syntax;
use crate::system::System;

const CODE: &str = "IN07";
const MOST_NAMES_SHOWN: usize = 8;

struct Language {
    name: &'static str,
    /// Top-level forms that only it has.
    keywords: &'static [&'static str],
    /// How the names of its libraries start.
    libraries: &'static [&'static str],
    advice: &'static str,
}

static RACKET: Language = Language {
    name: "Racket",
    keywords: &["require", "provide", "struct", "define-struct", "module+", "check-expect"],
    libraries: &[],
    advice: "run it with `racket`, or write `import` for `require` and `define-record-type` for `struct`",
};

static LANGUAGES: [&Language; 6] = [
    &Language {
        name: "Gauche",
        keywords: &["select-module"],
        libraries: &["gauche"],
        advice: "run it with `gosh`, or write `import` for `use` and `define-library` for its modules",
    },
    &Language {
        name: "Guile",
        keywords: &["use-modules", "define-module", "define-public", "define*"],
        libraries: &["ice-9"],
        advice: "run it with `guile`, or write `import` for `use-modules` and `define-library` for `define-module`",
    },
    &Language {
        name: "Chicken",
        keywords: &["use", "require-extension", "require-library"],
        libraries: &["chicken"],
        advice: "run it with `csi`, or import standard libraries such as `(scheme base)` and `(srfi 1)` instead",
    },
    &Language {
        name: "Common Lisp",
        keywords: &[
            "defun",
            "defvar",
            "defparameter",
            "defconstant",
            "defpackage",
            "in-package",
            "defclass",
        ],
        libraries: &[],
        advice: "run it with `sbcl`; in Scheme, `(defun f (x) ...)` is `(define (f x) ...)`",
    },
    &Language {
        name: "Clojure",
        keywords: &["ns", "defn"],
        libraries: &[],
        advice: "run it with `clojure`; in Scheme, `(defn f [x] ...)` is `(define (f x) ...)`",
    },
    &RACKET,
];

/// Replaces the diagnostics of a file for another Lisp by one that says so.
pub fn other_lisp(text: &Text<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let Some((language, span, evidence)) =
        by_form(text, diagnostics).or_else(|| by_header(text, diagnostics))
    else {
        return;
    };
    let unknown = diagnostics.iter().filter(|each| each.code == "SX08");
    let names = Vec::from_iter(
        unknown.filter_map(|each| each.message.split(' ').next()).take(MOST_NAMES_SHOWN),
    );
    let message =
        format!("this seems to be a program for {}, as it has `{evidence}`", language.name);
    let mut summary = Diagnostic::warning(CODE, span, message).help(language.advice);
    if !names.is_empty() {
        summary = summary
            .with_note(format!("among the names that are unknown here: {}", names.join(", ")));
    }
    // What other files have to say is no effect of this one's language.
    let start = text.file.span(0..0).start;
    let is_here = |each: &mut Diagnostic| {
        let offset = each.primary.span.start.checked_sub(start);
        each.severity > Severity::Note
            && offset.is_some_and(|offset| offset as usize <= text.file.text().len())
    };
    summary.severity = diagnostics
        .extract_if(.., is_here)
        .map(|each| each.severity)
        .max()
        .unwrap_or(summary.severity);
    diagnostics.insert(0, summary);
}

type Finding = (&'static Language, Span, String);

fn by_form(text: &Text<'_>, diagnostics: &[Diagnostic]) -> Option<Finding> {
    // Faults in reading end the compilation before any name is found to be unknown.
    let is_unreadable = diagnostics.iter().any(|each| each.code == "RD04");
    let is_reported =
        |span: Span| is_unreadable || diagnostics.iter().any(|each| each.primary.span == span);
    let has_library = |language: &Language, set: &Syntax<'_>| {
        let word = text.word(items(set).first().unwrap_or(set)).unwrap_or_default();
        language.libraries.contains(&word.split('.').next().unwrap_or_default())
    };
    LANGUAGES.into_iter().find_map(|language| {
        text.forms.iter().find_map(|form| {
            let (head, operands) = items(form).split_first()?;
            let keyword = text.word(head)?;
            let library = || operands.iter().find(|set| has_library(language, set));
            let evidence = match keyword {
                "import" => library().filter(|set| is_reported(set.span))?,
                _ if !is_reported(head.span) => return None,
                _ if language.keywords.contains(&keyword) => head,
                "use" => library()?,
                _ => return None,
            };
            Some((language, evidence.span, text.source(evidence.span).into()))
        })
    })
}

/// Much that starts with `#lang racket` is plain Scheme with a slip in it, so that alone is not enough.
fn by_header(text: &Text<'_>, diagnostics: &[Diagnostic]) -> Option<Finding> {
    const LINE: &str = "#lang racket";
    let start = text.file.text().find(LINE)?;
    let span = text.file.span(start..start + LINE.len());
    let is_header = text.forms.first().is_some_and(|first| span.end <= first.span.start);
    let unknown = diagnostics.iter().filter(|each| matches!(each.code, "SX08" | "RD04"));
    (is_header && unknown.count() >= 3).then(|| (&RACKET, span, LINE.into()))
}

/// Keeps only the first few errors of a file that is taken for MicroLisp, and is plainly Scheme.
pub fn scheme_as_microlisp(text: &Text<'_>, system: &System, diagnostics: &mut Vec<Diagnostic>) {
    const MOST_ERRORS: usize = 7;
    const ERRORS_KEPT: usize = 3;
    let errors = diagnostics.iter().filter(|each| each.is_error()).count();
    let is_scheme = |each: &Diagnostic| match each.code {
        "ML01" | "ML05" => system.is_original(text.source(each.primary.span)),
        code => code == "ML16",
    };
    let has_lists = everything(text.forms).filter_map(|form| text.word(form)).any(|word| {
        matches!(
            word,
            "lambda" | "quote" | "car" | "cdr" | "cons" | "list" | "define-syntax" | "vector-ref"
        )
    });
    if errors > MOST_ERRORS
        && has_lists
        && 4 * diagnostics.iter().filter(|each| is_scheme(each)).count() >= errors
    {
        diagnostics.retain(is_scheme);
        diagnostics.truncate(ERRORS_KEPT);
        let message = format!(
            "this file seems to be Scheme, so {} more errors are not shown; use `--lang scheme`",
            errors - diagnostics.len(),
        );
        let span = diagnostics[diagnostics.len() - 1].primary.span;
        let help = "a file that ends in `.scm`, or starts with `; lang: scheme`, needs no option";
        diagnostics.push(Diagnostic::note(CODE, span, message).help(help));
    }
}
