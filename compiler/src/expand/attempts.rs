//! Expands a job, starting again when it learns something that changes what it has done.
//!
//! | What it learns | What changes |
//! |---|---|
//! | An imported name is defined after a use | That use means the program's own variable |
//! | The program can `eval` at its top level | Its globals are late-bound, and it is compiled in parts |
//! | Any call may lead to `eval` | Its parts are shorter |
//!
//! All are rare, and each is learnt once.

use super::environment::Claims;
use super::{Expander, Expansion, Halt, Job, World};
use crate::core::Program;
use crate::diagnostic::{Diagnostic, Severity};
use crate::loader::Loader;

/// Expands `job` into a program that `new_program` makes, and records its definitions in `world`.
pub fn expand<'a>(
    mut job: Job<'a, '_>,
    world: &mut World,
    loader: &mut Loader,
    new_program: impl Fn() -> Program<'a>,
) -> Expansion<'a> {
    let checkpoint = world.checkpoint();
    // A whole program is first expanded in one piece, which is all that most of them need.
    let mut first_part = job.part.take_if(|part| job.is_defined.is_none() && part.end.is_none());
    let had_macro_vm = world.macro_runtime.is_started();
    let (mut claims, mut in_one_piece) = (Claims::default(), None);
    loop {
        let mut expander = Expander::new(job, world, loader, &new_program, claims);
        let progress = expander.run();
        let Expander { program, globals, cx, .. } = expander;
        let (diagnostics, reach, halt) = (cx.diagnostics, globals.reach, cx.budget.halt());
        let has_new_claims = cx.env.claims.has_grown();
        claims = cx.env.claims.for_next_attempt();
        let expansion = Expansion { program, diagnostics, reach, halt, rest: progress.rest };

        let must_bind_late = reach.interaction && !job.late_bound;
        let must_cut = reach.interaction && first_part.is_some();
        let must_cut_sooner = reach.indirect_calls
            && !std::mem::replace(&mut world.has_indirect_evaluation, true)
            && progress.has_passed_call;
        let starts_again = match halt {
            None => has_new_claims || must_bind_late || must_cut || must_cut_sooner,
            // What it could not expand may mean something else once a file has been loaded.
            Some(Halt::TooLarge | Halt::TooDeep) => must_cut,
            Some(Halt::OutOfMemory | Halt::Unpaid) => false,
        };
        if !starts_again {
            return match in_one_piece.filter(|_| progress.rest.is_some()) {
                Some(whole) => with_findings(expansion, whole),
                None => expansion,
            };
        }
        job.late_bound |= must_bind_late;
        if must_cut {
            (job.part, in_one_piece) = (first_part.take(), Some(expansion));
        }
        world.roll_back(checkpoint);
        if !had_macro_vm {
            world.macro_runtime.stop();
        }
    }
}

/// The first `part` of a program, with what was found by expanding the `whole` of it.
fn with_findings<'a>(mut part: Expansion<'a>, whole: Expansion<'a>) -> Expansion<'a> {
    part.diagnostics.retain(Diagnostic::is_error);
    for mut finding in whole.diagnostics {
        if finding.is_error() {
            // A file that has not been seen may well give the form a meaning.
            if whole.reach.blind_loads > 0 || part.diagnostics.contains(&finding) {
                continue;
            }
            finding.severity = Severity::Warning;
            finding.notes.push(
                "this is an error when it is reached, unless `eval` has changed its meaning".into(),
            );
        }
        part.diagnostics.push(finding);
    }
    Expansion { reach: whole.reach, ..part }
}
