//! The passes that follow expansion, in order: from the core language to an image.

use super::pipeline::{Goal, Output};
use super::{Options, Stage};
use crate::core::{self, Program};
use crate::expand::Limits;
use crate::source::SourceMap;
use crate::{emit, optimise, resolve};

/// What is wanted of a program that has been expanded without errors.
pub struct Passes<'p> {
    pub options: &'p Options,
    pub goal: Goal,
    /// Whether anyone will read the warnings.
    pub warnings: bool,
    /// Whether its code may call, or be called by, code that is compiled separately.
    pub meets_other_images: bool,
    #[expect(dead_code, reason = "the passes are not metered yet")]
    pub limits: Limits<'p>,
    pub sources: &'p SourceMap,
}

impl Passes<'_> {
    pub fn run(&self, mut program: Program<'_>, output: &mut Output) {
        let Passes { options, goal, warnings, sources, .. } = *self;
        program.is_open = self.meets_other_images;
        if warnings {
            output.diagnostics.extend(optimise::check_calls(&program));
        }
        if options.emit == Some(Stage::Expanded) {
            output.listing = Some(core::print(&program));
        }
        if goal == Goal::Diagnostics {
            return;
        }

        if options.optimise {
            optimise::optimise(&mut program);
        }

        let resolution = resolve::resolve(&mut program);
        if options.emit == Some(Stage::Resolved) {
            output.listing = Some(resolve::print(&program, &resolution));
        }

        match emit::emit(&program, &resolution, (!options.strip).then_some(sources)) {
            Ok(image) => output.image = Some(image),
            Err(error) => output.diagnostics.push(*error),
        }
    }
}
