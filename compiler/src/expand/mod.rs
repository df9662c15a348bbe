//! The hygienic expander: Scheme syntax in, the core language out.
//!
//! Hygiene is by renaming. A macro's use gives each identifier that it introduces a fresh alias,
//! which remembers the macro's scope; an alias that nothing binds means what its original means
//! there. After an error the expander goes on with the next form, so one run reports every error.

mod body;
mod budget;
mod code;
mod definition;
mod environment;
mod errors;
mod expression;
mod forms;
mod globals;
mod imports;
mod library;
mod literal;
mod lookup;
mod rules;
mod shape;
mod top_level;
mod unbound;

pub use budget::{Halt, Limits};
pub use environment::{Fallback, World};
pub use globals::Reach;
pub use literal::Originals;
pub use shape::describe;

use crate::core::Program;
use crate::diagnostic::Diagnostic;
use crate::driver::Loader;
use crate::name::{ModuleId, Name};
use crate::syntax::Syntax;
use budget::Budget;
use bumpalo::Bump;
use environment::Locals;
use rustc_hash::FxHashSet;

/// What is to be expanded, and how.
#[derive(Clone, Copy)]
pub struct Job<'a, 'w> {
    pub forms: &'a [Syntax<'a>],
    pub place: Place<'a>,
    /// The system procedure that prints each top-level value, if they are printed.
    pub printer: Option<&'static str>,
    /// Whether even the primitives of arithmetic and lists may be replaced after they were used.
    pub assignable_primitives: bool,
    /// Whether other images may define and assign the program's variables.
    pub late_bound: bool,
    /// In a session, tells whether an earlier image has defined the global of a link name.
    pub is_defined: Option<&'w dyn Fn(&str) -> bool>,
    /// Whether a global that `is_defined` knows masks the standard meaning of its name.
    pub sees_host_globals: bool,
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
}

/// Expands `job` into a program that `new_program` makes, and records its definitions in `world`.
pub fn expand<'a>(
    mut job: Job<'a, '_>,
    world: &mut World,
    loader: &mut Loader,
    new_program: impl Fn() -> Program<'a>,
) -> Expansion<'a> {
    let checkpoint = world.checkpoint();
    let mut claimed = FxHashSet::default();
    // Two things change the meaning of code that is already expanded: a definition or assignment of
    // an imported name, and finding that the program can `eval` at its own top level. Both are
    // rare, so the expander simply starts again, knowing them.
    loop {
        let mut expander = Expander::new(job, world, loader, new_program(), &claimed);
        expander.run();
        let Expander { program, diagnostics, globals, budget, .. } = expander;
        let must_bind_late = globals.reach.interaction && !job.late_bound;
        if budget.is_exhausted() || (globals.new_claims.is_empty() && !must_bind_late) {
            return Expansion { program, diagnostics, reach: globals.reach, halt: budget.halt };
        }
        job.late_bound |= must_bind_late;
        claimed.extend(globals.new_claims);
        world.roll_back(checkpoint);
    }
}

/// Proof that an error has been reported.
#[derive(Clone, Copy, Debug)]
struct Failed;

type Outcome<T> = Result<T, Failed>;

struct Expander<'a, 'w> {
    job: Job<'a, 'w>,
    arena: &'a Bump,
    world: &'w mut World,
    loader: &'w mut Loader,
    program: Program<'a>,
    diagnostics: Vec<Diagnostic>,
    budget: Budget,
    /// The top level under which the current form stands.
    module: ModuleId,
    locals: Locals,
    /// Whether the current form is within a procedure or loop, and so may run more than once.
    repeatable: bool,
    /// The imported names that their top level goes on to define or assign.
    claimed: &'w FxHashSet<(ModuleId, Name)>,
    globals: globals::Globals,
    labels: literal::Labels<'a>,
    libraries: library::Pending<'a>,
    unbound: Vec<unbound::Mention>,
}

impl<'a, 'w> Expander<'a, 'w> {
    fn new(
        job: Job<'a, 'w>,
        world: &'w mut World,
        loader: &'w mut Loader,
        program: Program<'a>,
        claimed: &'w FxHashSet<(ModuleId, Name)>,
    ) -> Self {
        Expander {
            job,
            arena: program.arena,
            budget: Budget::new(
                loader.input_size(),
                job.limits.memory.saturating_sub(world.memory()),
            ),
            world,
            loader,
            program,
            diagnostics: Vec::new(),
            module: World::PROGRAM,
            locals: Locals::default(),
            repeatable: false,
            claimed,
            globals: Default::default(),
            labels: Default::default(),
            libraries: Default::default(),
            unbound: Vec::new(),
        }
    }

    fn run(&mut self) {
        match self.job.place {
            Place::Program(module) => self.program_forms(module),
            Place::Interaction => self.program_forms(World::PROGRAM),
            Place::Imports(import_sets) => self.forms_under_imports(import_sets),
        }
        self.expand_system_definitions();
        self.link_globals();
        self.report_unbound();
        // A refusal has been reported, and there is nothing left to stop.
        _ = self.pay();
    }
}
