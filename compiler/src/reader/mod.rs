//! The reader: text to [`Syntax`] trees.
//!
//! It keeps its own stack, so depth costs no native stack. After an error it goes on, and leaves
//! `Form::Invalid` where it could not make sense of the text.

mod header;
mod parser;
mod recovery;
mod token_errors;

use bumpalo::Bump;
pub(crate) use header::Header;
use parser::Parser;

use crate::diagnostic::Diagnostic;
use crate::name::Names;
use crate::source::{File, Span};
use crate::syntax::{Form, Syntax};

/// The deepest nesting of lists, vectors and quotes that is read.
pub const MAX_DEPTH: usize = 100_000;

/// The ways in which a dialect's text differs from Scheme's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Notation {
    /// Names are folded to lower case from the start, as for `include-ci`.
    pub fold_case: bool,
    /// Directly inside square brackets, `;` separates items.
    pub semicolon_lists: bool,
    /// Every character past ASCII is a letter, typographic quotes too.
    pub wide_letters: bool,
}

impl Notation {
    pub const SCHEME: Notation =
        Notation { fold_case: false, semicolon_lists: false, wide_letters: false };
}

/// Reads every form of a file, after its `#!` and `#lang` lines.
pub fn read<'a>(
    file: &File,
    notation: Notation,
    arena: &'a Bump,
    names: &mut Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> &'a [Syntax<'a>] {
    let mut parser = Parser::new(file.text(), Some(file), notation, arena, names);
    parser.lexer.offset = Header::of(file.text()).end;
    while parser.step() {}
    diagnostics.append(&mut parser.diagnostics);
    arena.alloc_slice_copy(&parser.items)
}

/// Reads the form that starts `text`, a part of the bundled library, with `Span::NONE` throughout.
pub fn read_library_form<'a>(text: &str, arena: &'a Bump, names: &mut Names) -> Syntax<'a> {
    let mut parser = Parser::new(text, None, Notation::SCHEME, arena, names);
    while (parser.items.is_empty() || !parser.frames.is_empty()) && parser.step() {}
    debug_assert!(parser.diagnostics.is_empty(), "{:?} in {text:.80}", parser.diagnostics);
    parser.items.first().copied().unwrap_or(Syntax { form: Form::Invalid, span: Span::NONE })
}

/// Whether a REPL should take `text` as it is: no list, string or comment is left open.
pub fn is_complete(text: &str, notation: Notation) -> bool {
    let (arena, mut names) = (Bump::new(), Names::default());
    let mut parser = Parser::new(text, None, notation, &arena, &mut names);
    while parser.step() {}
    !parser.ended_early
}
