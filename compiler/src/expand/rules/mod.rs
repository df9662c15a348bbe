//! `syntax-rules` macros.
//!
//! A macro owns its patterns and templates, so it outlives the arena that it was read into. Each use
//! renames the identifiers that the template introduces, and gives all that it introduces the span
//! of the use: every message and backtrace then points into the user's own code.

mod as_data;
mod matcher;
mod parse;
mod transcribe;

pub use as_data::{pattern_as_data, template_as_data};
pub use parse::Repetitions;

use super::context::Context;
use super::{Outcome, code};
use crate::diagnostic::Diagnostic;
use crate::name::{Name, Scope};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use bumpalo::Bump;
use matcher::{Matcher, Mismatch};
use transcribe::Transcriber;

#[derive(Debug)]
pub struct Rules {
    rules: Vec<Rule>,
    /// The nodes of all the rules. They name their parts by index, so dropping needs no recursion.
    patterns: Vec<Pattern>,
    templates: Vec<Template>,
    /// Where the macro was defined: this gives its identifiers their meaning.
    scope: Scope,
    /// The span of the definition, and the request in which that means something.
    definition: (Span, u64),
    names_needed: usize,
    /// The size of the text and bytes that its atoms hold.
    atom_bytes: usize,
}

#[derive(Debug)]
struct Rule {
    pattern: usize,
    template: usize,
    /// The pattern variables, by slot.
    variables: Vec<Name>,
    /// The slot of each mention of a variable in the template.
    mentions: Vec<usize>,
    /// The other identifiers of the template.
    introduced: Vec<Name>,
    /// The pattern as text, for messages.
    outline: String,
}

#[derive(Debug)]
enum Pattern {
    Anything,
    Variable(usize),
    Literal(Name),
    Atom(Atom),
    List(Sequence, Option<usize>),
    Vector(Sequence),
}

/// The items of a list or vector pattern: `before ... repeated <ellipsis> after ...`.
#[derive(Debug, Default)]
struct Sequence {
    before: Vec<usize>,
    repeated: Option<Repetition>,
    after: Vec<usize>,
}

#[derive(Debug)]
struct Repetition {
    pattern: usize,
    /// The slots of the variables within `pattern`.
    slots: std::ops::Range<usize>,
}

#[derive(Debug)]
enum Template {
    /// An index into `Rule::mentions`.
    Variable(usize),
    /// An index into `Rule::introduced`.
    Introduced(usize),
    Atom(Atom),
    List(Vec<usize>, Option<usize>),
    Vector(Vec<usize>),
    Labelled(u32, usize),
    /// A template followed by an ellipsis, and the mentions of variables that it steps through.
    Repeat(usize, Vec<usize>),
}

/// A datum without parts, held outside any arena.
#[derive(Debug)]
enum Atom {
    Plain(Form<'static>),
    Number(Box<str>),
    String(Box<str>),
    Bytevector(Box<[u8]>),
}

impl Atom {
    fn of(form: Form<'_>) -> Atom {
        match form {
            Form::Number(text) => Atom::Number(text.into()),
            Form::String(text) => Atom::String(text.into()),
            Form::Bytevector(bytes) => Atom::Bytevector(bytes.into()),
            plain => Atom::Plain(plain.unborrowed()),
        }
    }

    fn borrowed(&self) -> Form<'_> {
        match self {
            Atom::Plain(form) => *form,
            Atom::Number(text) => Form::Number(text),
            Atom::String(text) => Form::String(text),
            Atom::Bytevector(bytes) => Form::Bytevector(bytes),
        }
    }

    fn form<'a>(&self, arena: &'a Bump) -> Form<'a> {
        match self {
            Atom::Plain(form) => *form,
            Atom::Number(text) => Form::Number(arena.alloc_str(text)),
            Atom::String(text) => Form::String(arena.alloc_str(text)),
            Atom::Bytevector(bytes) => Form::Bytevector(arena.alloc_slice_copy(bytes)),
        }
    }
}

/// What a pattern variable matched.
#[derive(Clone, Copy)]
enum Match<'a> {
    One(Syntax<'a>),
    /// The usual case of a variable directly before an ellipsis, which needs no copy.
    Run(&'a [Syntax<'a>]),
    Many(&'a [Match<'a>]),
}

impl Rules {
    fn without_rules(scope: Scope, definition: (Span, u64)) -> Self {
        let (rules, patterns, templates) = Default::default();
        Rules { rules, patterns, templates, scope, definition, names_needed: 0, atom_bytes: 0 }
    }

    /// One more than the index of the newest name that the macro holds.
    pub fn names_needed(&self) -> usize {
        self.names_needed
    }

    /// Roughly the memory that it holds, in bytes.
    pub fn memory(&self) -> usize {
        /// A node's entry in its parent, and in the rule's tables.
        const OVERHEAD: usize = 32;
        self.rules.capacity() * (size_of::<Rule>() + 4 * OVERHEAD)
            + self.patterns.capacity() * (size_of::<Pattern>() + OVERHEAD)
            + self.templates.capacity() * (size_of::<Template>() + OVERHEAD)
            + self.atom_bytes
    }

    /// The identifiers that its templates introduce.
    pub fn introduced_names(&self) -> impl Iterator<Item = Name> {
        self.rules.iter().flat_map(|rule| rule.introduced.iter().copied())
    }

    /// Rewrites one use of a macro.
    pub fn apply<'a>(&self, cx: &mut Context<'a, '_>, form: Syntax<'a>) -> Outcome<Syntax<'a>> {
        let mut furthest = Mismatch { progress: 0, span: form.span };
        for rule in &self.rules {
            match Matcher::run(cx, self, rule, form)? {
                Ok(matches) => return Transcriber::run(cx, self, rule, matches, form),
                Err(mismatch) if mismatch.progress > furthest.progress => furthest = mismatch,
                Err(_) => {}
            }
        }
        let keyword = cx.keyword_of(form);
        let message = format!("this use of `{keyword}` matches none of its rules");
        let mut error = Diagnostic::error(code::NO_RULE, form.span, message);
        if furthest.span != form.span {
            error = error.also(furthest.span, "the closest rule fails here");
        } else if form.span == Span::NONE || cx.was_introduced(form) {
            error = error.with_note(format!("the use is `{}`", cx.describe(form)));
        }
        if let (span, request) = self.definition
            && request == cx.env.world.request
            && span != form.span
        {
            error = error.also(span, format!("`{keyword}` is defined here"));
        }
        const RULES_SHOWN: usize = 4;
        let outlines = self.rules.iter().take(RULES_SHOWN);
        let mut accepted: Vec<_> = outlines.map(|r| format!("`({keyword}{}`", r.outline)).collect();
        if self.rules.len() > RULES_SHOWN {
            accepted.push(format!("{} more", self.rules.len() - RULES_SHOWN));
        }
        if !accepted.is_empty() {
            error = error.help(format!("it accepts {}", accepted.join(", or ")));
        }
        Err(cx.report(error))
    }
}
