//! What a front end works with: the arena, the names, and short ways to build Scheme forms.

use bumpalo::Bump;

use crate::diagnostic::Diagnostic;
use crate::name::Names;

/// What a front end remembers from one entry of a session to the next.
#[derive(Clone, Debug, Default)]
pub struct Memory {}

pub struct Rewriter<'a, 'c> {
    pub arena: &'a Bump,
    pub names: &'c mut Names,
    pub diagnostics: &'c mut Vec<Diagnostic>,
    pub memory: &'c mut Memory,
    /// Whether MicroLisp's numbers are Scheme's.
    pub exact: bool,
    /// Whether more of the program may come in later entries.
    pub interactive: bool,
}
