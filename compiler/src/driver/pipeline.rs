//! The passes of the compiler, in order.

use super::Options;
use super::passes::Passes;
use crate::diagnostic::{self, Diagnostic};
use crate::dialect::{Dialect, Memory, Rewriter};
use crate::expand::{self, Fallback, Halt, Job, Limits, Place, Reach, World};
use crate::loader::Loader;
use crate::name::ModuleId;
use crate::syntax::Syntax;
use crate::system::System;
use crate::{core, reader};
use bumpalo::Bump;
use microlisp_bytecode::Image;
use std::path::Path;
use std::sync::Arc;

/// What the compiler knows apart from the source in hand. A session keeps it between requests.
pub struct State {
    pub world: World,
    pub dialect: &'static Dialect,
    pub memory: Memory,
}

/// How far to go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Only what the reader has to say.
    Syntax,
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
    /// What the reader had to say.
    pub diagnostics: Vec<Diagnostic>,
    pub options: &'u Options,
    pub goal: Goal,
}

impl State {
    pub fn new(system: Arc<System>) -> Self {
        State { world: World::new(system), dialect: Dialect::scheme(), memory: Memory::default() }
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
        let Dialect { echo, printer, exact_printer, assignable_primitives, .. } = *self.dialect;
        let printer = if options.exact { exact_printer } else { printer };
        Job {
            forms,
            place,
            printer: options.echo.unwrap_or(echo).then_some(printer),
            assignable_primitives,
            late_bound: options.late_bound,
            is_defined: None,
            sees_host_globals: false,
            warnings: true,
            limits: Limits::NONE,
            originals: None,
        }
    }

    /// Compiles the program at a path, with `module` as its top level.
    pub fn program(
        &mut self,
        (path, source): (&Path, &[u8]),
        module: ModuleId,
        options: &Options,
        loader: &mut Loader,
        goal: Goal,
        limits: Limits<'_>,
    ) -> Output {
        let (arena, mut diagnostics) = (&Bump::new(), Vec::new());
        let file = loader.add_input(path, source, &mut diagnostics);
        self.adopt(options.lang.unwrap_or_else(|| Dialect::of(&file, &mut diagnostics)), module);
        let names = &mut self.world.names;
        let forms = reader::read(&file, self.dialect.notation, arena, names, &mut diagnostics);
        let job = self.job(forms, Place::Program(module), options);
        let job = Job { warnings: goal != Goal::Environment, limits, ..job };
        self.compile(Unit { arena, job, diagnostics, options, goal }, loader)
    }

    pub fn compile(&mut self, mut unit: Unit<'_, '_>, loader: &mut Loader) -> Output {
        let diagnostics = std::mem::take(&mut unit.diagnostics);
        let mut output = Output { diagnostics, ..Output::default() };
        self.run_passes(unit, loader, &mut output);
        diagnostic::sort(&mut output.diagnostics);
        output
    }

    /// Stops after the first pass that finds an error, or when the goal is reached.
    fn run_passes(&mut self, unit: Unit<'_, '_>, loader: &mut Loader, output: &mut Output) {
        let Unit { arena, mut job, options, goal, .. } = unit;
        if goal == Goal::Syntax {
            return;
        }

        if !matches!(job.place, Place::Imports(_)) {
            let rewriter = Rewriter {
                arena,
                names: &mut self.world.names,
                diagnostics: &mut output.diagnostics,
                memory: &mut self.memory,
                exact: options.exact,
                interactive: matches!(job.place, Place::Interaction),
            };
            job.forms = self.dialect.rewrite(rewriter, job.forms);
        }
        if output.has_errors() {
            return;
        }

        let system = self.world.system.clone();
        let primitives = |name: &str| system.primitive(name);
        let new_program = || core::Program::new(arena, &primitives);
        let mut expansion = expand::expand(job, &mut self.world, loader, new_program);
        (output.reach, output.halt) = (expansion.reach, expansion.halt);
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
