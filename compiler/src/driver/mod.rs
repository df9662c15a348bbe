//! The compiler as its users see it: options in, an image and diagnostics out.

mod datum;
mod options;
mod passes;
mod pipeline;
mod reference;
mod script;
mod server;
mod session;
mod snapshot;

pub use options::{Options, Stage};
pub use reference::{BundledLibrary, Export};
pub use session::Session;

use crate::diagnostic::{self, Diagnostic};
use crate::dialect::Dialect;
use crate::expand::{Job, Place, World};
use crate::loader::FileSystem;
use crate::name::Names;
use crate::reader;
use crate::render::Style;
use crate::source::SourceMap;
use crate::system::System;
use bumpalo::Bump;
use microlisp_bytecode::{Image, MacroVm, Signature};
use pipeline::{Goal, State, Unit};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Compiles whole programs. It keeps nothing from one to the next, and is cheap to clone.
#[derive(Clone)]
pub struct Compiler {
    system: Arc<System>,
    files: Arc<dyn FileSystem>,
    options: Options,
    macro_vm: Option<fn(usize) -> Box<dyn MacroVm>>,
}

/// The outcome of compiling a program.
#[derive(Debug, Default)]
pub struct Compilation {
    /// `None` if there are errors.
    pub image: Option<Image>,
    /// The text of the stage that [`Options::emit`] asks for.
    pub listing: Option<String>,
    pub report: Report,
    /// Every file that was read, the program's own first.
    pub inputs: Vec<PathBuf>,
}

/// Errors and warnings in source order, with the text that they point into.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    pub sources: SourceMap,
}

impl Report {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// All the diagnostics as text.
    pub fn render(&self, style: Style) -> String {
        let rendered = self.diagnostics.iter().map(|each| each.render(&self.sources, style));
        rendered.map(|text| format!("{}\n", text.trim_end())).collect()
    }
}

impl Compiler {
    /// A compiler for a VM that has these `primitives`, which reads libraries and included files
    /// from `files`.
    pub fn new(
        primitives: impl IntoIterator<Item = &'static Signature>,
        files: Arc<dyn FileSystem>,
        options: Options,
    ) -> Self {
        Compiler { system: Arc::new(System::new(primitives)), files, options, macro_vm: None }
    }

    /// Lets it expand procedural macros, whose transformers need a VM to run in. `start` is
    /// `microlisp_vm::macro_vm`, and is called only when a program has such a macro.
    #[must_use]
    pub fn with_macro_vm(self, start: fn(usize) -> Box<dyn MacroVm>) -> Self {
        Compiler { macro_vm: Some(start), ..self }
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Compiles the program `source`. Its `path` gives its dialect, names it in messages, and says
    /// where its libraries are.
    pub fn compile(&self, path: &Path, source: &[u8]) -> Compilation {
        self.whole_program(path, source, Goal::Image)
    }

    /// Finds the errors and warnings of a program, without making code.
    pub fn check(&self, path: &Path, source: &[u8]) -> Report {
        self.whole_program(path, source, Goal::Diagnostics).report
    }

    /// Only reads a program, to find faults in its encoding, tokens and parentheses.
    pub fn read(&self, path: &Path, source: &[u8]) -> Report {
        let mut loader = self.options.loader(self.files.clone(), path);
        let (arena, mut diagnostics) = (&Bump::new(), Vec::new());
        let file = loader.add_input(path, source, &mut diagnostics);
        let dialect = self.options.lang.unwrap_or_else(|| Dialect::of(&file, &mut diagnostics));
        reader::read(&file, dialect.notation, arena, &mut Names::default(), &mut diagnostics);
        diagnostic::sort(&mut diagnostics);
        Report { diagnostics, sources: loader.into_sources() }
    }

    fn whole_program(&self, path: &Path, source: &[u8], goal: Goal) -> Compilation {
        let mut state = State::new(self);
        let mut loader = self.options.loader(self.files.clone(), path);
        let (options, mut diagnostics) = (&self.options, Vec::new());
        let script = state.read_program(
            (path, source),
            World::PROGRAM,
            options,
            &mut loader,
            &mut diagnostics,
        );
        let job = Job {
            part: (goal == Goal::Image).then(|| script.part(0, None)),
            follows_loads: goal == Goal::Diagnostics && state.dialect == Dialect::scheme(),
            printer: script.printer,
            ..state.job(script.forms.borrow_dependent(), Place::Program(World::PROGRAM), options)
        };
        let unit = Unit { arena: &Bump::new(), job, diagnostics, options, goal };
        let output = state.compile(unit, &mut loader);
        let mut image = output.image;
        if let Some(image) = &mut image
            && (output.reach.compiler || self.options.late_bound)
        {
            let late_bound = self.options.late_bound || output.reach.interaction;
            let options = Options { lang: Some(state.dialect), late_bound, ..self.options.clone() };
            image.session = if late_bound || !state.world.libraries().is_empty() {
                snapshot::encode(&options, output.rest, (path, source), loader.files())
            } else {
                // The program has nothing of its own that `eval` could see.
                snapshot::encode(&options, None, (path, b""), std::iter::empty())
            };
        }
        let inputs = [path].into_iter().chain(loader.files().map(|(path, _)| path));
        let inputs = inputs.map(PathBuf::from).collect();
        let report = Report { diagnostics: output.diagnostics, sources: loader.into_sources() };
        Compilation { image, listing: output.listing, report, inputs }
    }
}
