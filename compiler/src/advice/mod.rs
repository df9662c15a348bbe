//! One cause, one message. The passes report what they find, form by form; this looks at the file
//! as a whole, and puts the cause in place of its many effects.

mod languages;
mod silence;
mod slips;

pub use silence::note_silence;

use crate::diagnostic::Diagnostic;
use crate::dialect::Dialect;
use crate::name::Names;
use crate::reader::{self, Notation};
use crate::source::{File, Span};
use crate::syntax::{Form, Syntax};
use crate::system::System;
use bumpalo::Bump;

/// A file as it was written, before any dialect or macro has changed it.
struct Text<'a> {
    file: &'a File,
    forms: &'a [Syntax<'a>],
    names: Names,
}

impl<'a> Text<'a> {
    fn read(file: &'a File, notation: Notation, arena: &'a Bump) -> Self {
        let mut names = Names::default();
        let forms = reader::read(file, notation, arena, &mut names, &mut Vec::new());
        Text { file, forms, names }
    }

    fn word(&self, syntax: &Syntax<'_>) -> Option<&str> {
        if let Form::Symbol(name) = syntax.form { Some(self.names.spelling(name)) } else { None }
    }

    fn source(&self, span: Span) -> &str {
        &self.file.text()[self.file.range(span)]
    }
}

fn items<'a>(syntax: &Syntax<'a>) -> &'a [Syntax<'a>] {
    if let Form::List(items) | Form::Dotted(items, _) = syntax.form { items } else { &[] }
}

/// The `forms`, and all the forms within them.
fn everything<'a>(forms: &'a [Syntax<'a>]) -> impl Iterator<Item = &'a Syntax<'a>> {
    let mut pending = Vec::from_iter(forms.iter().rev());
    std::iter::from_fn(move || {
        pending.pop().inspect(|form| pending.extend(items(form).iter().rev()))
    })
}

/// Rewrites the `diagnostics` of a file, which are in source order. An error stays an error.
pub fn condense(
    file: &File,
    dialect: &Dialect,
    system: &System,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let arena = Bump::new();
    let text = Text::read(file, dialect.notation, &arena);
    slips::explain(&text, diagnostics);
    match dialect.name {
        "scheme" => languages::other_lisp(&text, diagnostics),
        "microlisp" => languages::scheme_as_microlisp(&text, system, diagnostics),
        _ => {}
    }
}

/// The form that a beginner may have meant by the call at `span`, whose operator is no procedure.
#[doc(hidden)]
pub fn meant_call(file: &File, span: Span) -> Option<String> {
    let arena = Bump::new();
    let slips = slips::all(&Text::read(file, Notation::SCHEME, &arena));
    slips.into_iter().find(|slip| slip.call.start == span.start).map(|slip| slip.meant)
}
