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
//! | `globals` | The top-level variables of the image, and which of them are unbound |
//! | `libraries` | The libraries that have been met, and those being expanded |
//! | `literal` | Datum labels, and the run-time values behind the data of `eval` |

mod attempts;
mod body;
mod bundled;
mod code;
mod context;
mod definition;
mod environment;
mod expression;
mod forms;
mod globals;
mod job;
mod libraries;
mod literal;
mod macro_uses;
mod parts;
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
use crate::name::ModuleId;
use crate::source::Span;
use context::{Budget, Context};
use environment::{Claims, Environment};
use globals::{Globals, Linker};
use libraries::Libraries;
use literal::Literals;
use parts::Progress;

/// Proof that an error has been reported.
#[derive(Clone, Copy, Debug)]
pub struct Failed;

type Outcome<T> = Result<T, Failed>;

struct Expander<'a, 'w> {
    job: Job<'a, 'w>,
    cx: Context<'a, 'w>,
    program: Program<'a>,
    globals: Globals,
    literals: Literals<'a, 'w>,
    libraries: Libraries<'a>,
    /// The files that the current form loads, if they are followed.
    loads: Vec<(&'a str, Span)>,
}

impl<'a, 'w> Expander<'a, 'w> {
    fn new(
        job: Job<'a, 'w>,
        world: &'w mut World,
        loader: &'w mut Loader,
        program: Program<'a>,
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
        let cx = Context { arena: program.arena, env, budget, loader, diagnostics: Vec::new() };
        let (literals, libraries) = (Literals::new(job.originals), Libraries::default());
        Expander {
            job,
            cx,
            program,
            globals: Globals::new(job.warnings),
            literals,
            libraries,
            loads: Vec::new(),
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

    /// Runs `step` with `module` as the top level. No local scope may be open.
    fn in_module<T>(&mut self, module: ModuleId, step: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.cx.env.module, module);
        let result = step(self);
        self.cx.env.module = outer;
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
