//! The passes of the compiler, in order.

use super::passes::{Passes, transformer_image};
use super::script::Script;
use super::{Compiler, Options};
use crate::diagnostic::{self, Diagnostic};
use crate::dialect::{Dialect, Memory, Rewriter};
use crate::expand::{self, Fallback, Halt, Job, Limits, Place, Reach, World};
use crate::loader::Loader;
use crate::name::ModuleId;
use crate::source::File;
use crate::syntax::{OwnedForms, Syntax};
use crate::{advice, core, reader};
use bumpalo::Bump;
use microlisp_bytecode::Image;
use std::path::Path;

/// What the compiler knows apart from the source in hand. A session keeps it between requests.
pub struct State {
    pub world: World,
    pub dialect: &'static Dialect,
    pub memory: Memory,
}

/// How far to go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Only the definitions that [`State`] keeps.
    Environment,
    Diagnostics,
    Image,
}

#[derive(Default)]
pub struct Output {
    pub image: Option<Image>,
    pub listing: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
    pub reach: Reach,
    pub halt: Option<Halt>,
    /// The first form that is left for the next part.
    pub rest: Option<usize>,
}

impl Output {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Forms that have been read, and what to make of them.
pub struct Unit<'a, 'u> {
    pub arena: &'a Bump,
    pub job: Job<'a, 'u>,
    /// What the reader and the dialect had to say.
    pub diagnostics: Vec<Diagnostic>,
    pub options: &'u Options,
    pub goal: Goal,
}

impl State {
    pub fn new(compiler: &Compiler) -> Self {
        let mut world = World::new(compiler.system.clone());
        world.macro_runtime.start = compiler.macro_vm;
        State { world, dialect: Dialect::scheme(), memory: Memory::default() }
    }

    /// Makes `dialect` the language of the top level `module`.
    pub fn adopt(&mut self, dialect: &'static Dialect, module: ModuleId) {
        let library = dialect.environment.map(|name| format!("(microlisp {name})"));
        let library = library.and_then(|library| self.world.system.library(&library));
        let supplied = library.iter().flat_map(|each| self.world.system.exports(each)).collect();
        self.world
            .set_fallback(module, Fallback { dialect: supplied, default: dialect.extends_default });
        self.dialect = dialect;
    }

    /// A job with the settings of the dialect and the options, and no limits.
    pub fn job<'a, 'u>(
        &self,
        forms: &'a [Syntax<'a>],
        place: Place<'a>,
        options: &Options,
    ) -> Job<'a, 'u> {
        Job {
            forms,
            place,
            part: None,
            follows_loads: false,
            printer: None,
            assignable_primitives: self.dialect.assignable_primitives,
            late_bound: options.late_bound,
            is_defined: None,
            sees_host_globals: false,
            has_sequel: false,
            make_image: transformer_image,
            record_step: None,
            warnings: true,
            limits: Limits::NONE,
            originals: None,
        }
    }

    /// Reads a whole program, whose top level is `module`.
    pub fn read_program(
        &mut self,
        (path, source): (&Path, &[u8]),
        module: ModuleId,
        options: &Options,
        loader: &mut Loader,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Script {
        let file = loader.add_input(path, source, diagnostics);
        self.adopt(options.lang.unwrap_or_else(|| Dialect::of(&file, diagnostics)), module);
        let forms = self.read(&file, Place::Program(module), options, diagnostics);
        Script::new(Script::key_of_program(source), forms, loader, self.printer(options))
    }

    /// The system procedure that prints each top-level value, if they are printed.
    pub fn printer(&self, options: &Options) -> Option<&'static str> {
        let Dialect { echo, printer, exact_printer, .. } = *self.dialect;
        options.echo.unwrap_or(echo).then_some(if options.exact { exact_printer } else { printer })
    }

    /// The forms of a file, as Scheme.
    pub fn read(
        &mut self,
        file: &File,
        place: Place<'_>,
        options: &Options,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> OwnedForms {
        OwnedForms::new(Bump::new(), |arena| {
            let names = &mut self.world.names;
            let forms = reader::read(file, self.dialect.notation, arena, names, diagnostics);
            self.rewrite(forms, place, options, arena, diagnostics)
        })
    }

    /// Checks the rules of the dialect, and gives the forms back as Scheme.
    pub fn rewrite<'a>(
        &mut self,
        forms: &'a [Syntax<'a>],
        place: Place<'_>,
        options: &Options,
        arena: &'a Bump,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> &'a [Syntax<'a>] {
        let interactive = match place {
            Place::Imports(_) => return forms,
            Place::Interaction => true,
            Place::Program(_) => false,
        };
        let (names, memory, exact) = (&mut self.world.names, &mut self.memory, options.exact);
        let is_whole_program = !interactive && !options.late_bound && options.optimise;
        self.dialect.rewrite(
            Rewriter { arena, names, diagnostics, memory, exact, interactive, is_whole_program },
            forms,
        )
    }

    pub fn compile(&mut self, mut unit: Unit<'_, '_>, loader: &mut Loader) -> Output {
        let diagnostics = std::mem::take(&mut unit.diagnostics);
        let mut output = Output { diagnostics, ..Output::default() };
        let (job, options) = (unit.job, unit.options);
        self.run_passes(unit, loader, &mut output);
        diagnostic::sort(&mut output.diagnostics);
        let Some(file) = loader.sources().files().next().filter(|_| job.warnings) else {
            return output;
        };
        // Nobody reads the warnings of a later part.
        let is_read = output.has_errors() || job.part.is_none_or(|part| part.start == 0);
        if is_read && !output.diagnostics.is_empty() && output.halt.is_none() {
            advice::condense(file, self.dialect, &self.world.system, &mut output.diagnostics);
        }
        if matches!(job.place, Place::Program(_))
            && job.printer.is_none()
            && options.echo.is_none()
            && !output.has_errors()
        {
            output.diagnostics.extend(advice::note_silence(file));
        }
        output
    }

    /// Stops after the first pass that finds an error, or when the goal is reached.
    fn run_passes(&mut self, unit: Unit<'_, '_>, loader: &mut Loader, output: &mut Output) {
        let Unit { arena, job, options, goal, .. } = unit;
        if output.has_errors() {
            return;
        }

        let system = self.world.system.clone();
        let primitives = |name: &str| system.primitive(name);
        let new_program = || core::Program::new(arena, &primitives);
        let mut expansion = expand::expand(job, &mut self.world, loader, new_program);
        (output.reach, output.halt, output.rest) =
            (expansion.reach, expansion.halt, expansion.rest);
        output.diagnostics.append(&mut expansion.diagnostics);
        if output.has_errors() || goal == Goal::Environment {
            return;
        }

        let memory = job.limits.memory.saturating_sub(self.world.memory());
        let passes = Passes {
            options,
            goal,
            warnings: job.warnings,
            meets_other_images: job.is_defined.is_some() || job.late_bound || output.reach.compiler,
            limits: Limits { memory, ..job.limits },
            sources: loader.sources(),
        };
        passes.run(expansion.program, output);
    }
}
