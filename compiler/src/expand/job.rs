//! What the expander is asked to do, and what it gives back.

use super::environment::IsDefined;
use super::procedural::MakeImage;
use super::{Halt, Limits, Originals, Part, Reach};
use crate::core::Program;
use crate::diagnostic::Diagnostic;
use crate::name::ModuleId;
use crate::syntax::Syntax;

/// What is to be expanded, and how.
#[derive(Clone, Copy)]
pub struct Job<'a, 'w> {
    pub forms: &'a [Syntax<'a>],
    pub place: Place<'a>,
    /// If the forms are those of a file that may be compiled in parts, the part that is next.
    pub part: Option<Part<'w>>,
    /// Whether a `load` of a literal name is followed, as if the file were included after it.
    pub follows_loads: bool,
    /// The system procedure that prints each top-level value, if they are printed.
    pub printer: Option<&'static str>,
    /// Whether even the primitives of arithmetic and lists may be replaced after they were used.
    pub assignable_primitives: bool,
    /// Whether other images may define and assign the program's variables.
    pub late_bound: bool,
    /// In a session, tells whether an earlier image has defined the global of a link name.
    pub is_defined: Option<IsDefined<'w>>,
    /// Whether a global that `is_defined` knows masks the standard meaning of its name.
    pub sees_host_globals: bool,
    /// Whether later jobs will build on this one.
    pub has_sequel: bool,
    /// Compiles the code of transformers.
    pub make_image: MakeImage,
    /// Is told each use of a macro, and what it became.
    pub record_step: Option<&'w dyn Fn([String; 2])>,
    /// Whether anyone will read the warnings.
    pub warnings: bool,
    pub limits: Limits<'w>,
    /// For `eval`, the run-time values that the forms were made from.
    pub originals: Option<&'w Originals>,
}

/// The environment in which a job's forms stand.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    /// A whole program, at the top level of this module.
    Program(ModuleId),
    /// More forms for the top level of a running program.
    Interaction,
    /// The immutable environment that these import sets make.
    Imports(&'a [Syntax<'a>]),
}

/// The expansion of a job. It can be compiled further unless an error was reported.
pub struct Expansion<'a> {
    pub program: Program<'a>,
    pub diagnostics: Vec<Diagnostic>,
    pub reach: Reach,
    pub halt: Option<Halt>,
    /// The first form that is left for the next part.
    pub rest: Option<usize>,
}

impl Job<'_, '_> {
    /// Whether an earlier image of the session has defined the global of this link name.
    pub fn has_defined(&self, link: &str) -> bool {
        self.is_defined.is_some_and(|is_defined| is_defined(link))
    }
}
