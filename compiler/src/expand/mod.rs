//! The hygienic expander: Scheme syntax in, the core language out.
//!
//! ```text
//! (let ((t 1)) (or #f t))   =>   (let ((t 1)) (let ((t.2 #f)) (if t.2 t.2 t)))
//! ```
//!
//! Hygiene is by renaming. A macro's use gives each identifier that it introduces a fresh alias,
//! which remembers the macro's scope; an alias that nothing binds means what its original means
//! there. After an error the expander goes on with the next form, so one run reports every error.
//!
//! [`Expander`] is the recursive descent over the special forms. The rest has parts of its own:
//!
//! | Part | Its state |
//! |---|---|
//! | `environment` | What identifiers mean: top levels, libraries and local scopes |
//! | `context` | The environment, the budget, the files and the diagnostics; checks of shape |
//! | `rules` | A `syntax-rules` macro. It needs only the context |
//! | `procedural` | The VM in which transformers run, and what it has been given |
//! | `globals` | The top-level variables of the image, and which of them are unbound |
//! | `libraries` | The libraries that have been met, and those being expanded |
//! | `literal` | Datum labels, and the run-time values behind the data of `eval` |

mod attempts;
mod body;
mod bundled;
mod code;
mod common_words;
mod context;
mod definition;
mod environment;
mod expression;
mod forms;
mod globals;
mod job;
mod libraries;
mod literal;
mod macros;
mod modules;
mod parts;
mod procedural;
mod rules;
mod shape;
mod top_level;

pub use attempts::expand;
pub use context::{Halt, Limits};
pub use environment::{Fallback, IsDefined, Outline, World};
pub use globals::Reach;
pub use job::{Expansion, Job, Place};
pub use literal::Originals;
pub use parts::Part;
pub use shape::describe;

use crate::core::Program;
use crate::deep;
use crate::loader::Loader;
use crate::name::{ModuleId, Name};
use crate::source::Span;
use common_words::Reading;
use context::{Budget, Context};
use environment::{Claims, Environment, Seen};
use globals::{Globals, Linker};
use libraries::Libraries;
use literal::Literals;
use parts::Progress;
use std::mem::{replace, take};
use std::path::PathBuf;

/// Proof that an error has been reported.
#[derive(Clone, Copy, Debug)]
pub struct Failed;

type Outcome<T> = Result<T, Failed>;

struct Expander<'a, 'w> {
    job: Job<'a, 'w>,
    cx: Context<'a, 'w>,
    new_program: &'w dyn Fn() -> Program<'a>,
    program: Program<'a>,
    globals: Globals,
    literals: Literals<'a, 'w>,
    libraries: Libraries<'a>,
    /// The top-level forms that are not kept in the world yet, if a transformer could want them.
    seen: Vec<Seen<'a>>,
    /// The files that the current form loads, if they are followed.
    loads: Vec<(&'a str, Span)>,
    /// Those that have been followed.
    followed: Vec<PathBuf>,
    /// How the forms around the current one take the words that could be calls.
    readings: Vec<(Name, Reading)>,
}

impl<'a, 'w> Expander<'a, 'w> {
    fn new(
        job: Job<'a, 'w>,
        world: &'w mut World,
        loader: &'w mut Loader,
        new_program: &'w dyn Fn() -> Program<'a>,
        claims: Claims<'w>,
    ) -> Self {
        let memory = job.limits.memory.saturating_sub(world.memory());
        let budget = Budget::new(loader.input_size(), Limits { memory, ..job.limits });
        let env = Environment {
            host_globals: job.is_defined.filter(|_| job.sees_host_globals),
            is_interactive: matches!(job.place, Place::Interaction),
            module: if let Place::Program(module) = job.place { module } else { World::PROGRAM },
            ..Environment::new(world, claims)
        };
        let program = new_program();
        let cx = Context { arena: program.arena, env, budget, loader, diagnostics: Vec::new() };
        let (literals, libraries) = (Literals::new(job.originals), Libraries::default());
        Expander {
            job,
            cx,
            new_program,
            seen: Vec::new(),
            program,
            globals: Globals::new(job.warnings),
            literals,
            libraries,
            loads: Vec::new(),
            followed: Vec::new(),
            readings: Vec::new(),
        }
    }

    fn run(&mut self) -> Progress {
        let progress = match self.job.place {
            Place::Program(_) | Place::Interaction => self.program_forms(),
            Place::Imports(import_sets) => {
                self.forms_under_imports(import_sets);
                Progress::default()
            }
        };
        self.expand_bundled_definitions();
        self.linker().link_globals();
        self.linker().report_unbound();
        if self.job.has_sequel {
            self.keep_definitions();
        }
        // A refusal is reported next, and there is nothing left to stop.
        _ = self.cx.budget.pay();
        self.cx.diagnostics.extend(self.cx.budget.error(&self.cx.env.world.names));
        progress
    }

    fn linker(&mut self) -> Linker<'_, 'a, 'w> {
        let Expander { globals, program, cx, job, .. } = self;
        Linker { globals, program, cx, job }
    }

    /// Runs `step` one level of nesting deeper.
    fn nested<T>(&mut self, span: Span, step: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.cx.budget.descend(span)?;
        let outcome = deep(|| step(self));
        self.cx.budget.ascend();
        outcome
    }

    /// Runs `step` at the top level of `module`, whatever scopes are open here.
    fn at_top_level<T>(&mut self, module: ModuleId, step: impl FnOnce(&mut Self) -> T) -> T {
        let env = &mut self.cx.env;
        let outer = (
            replace(&mut env.module, module),
            take(&mut env.locals),
            take(&mut env.in_procedure),
            env.transformer_scope.take(),
        );
        let result = step(self);
        let env = &mut self.cx.env;
        (env.module, env.locals, env.in_procedure, env.transformer_scope) = outer;
        result
    }

    /// Runs `step` in a new local scope.
    fn in_scope<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.cx.env.locals.mark();
        self.cx.env.locals.open();
        let result = step(self);
        self.cx.env.locals.restore(mark);
        result
    }
}
