//! The passes that follow expansion, in order: from the core language to an image.

use super::pipeline::{Goal, Output};
use super::{Options, Stage};
use crate::core::{self, Exhausted, Meter, Program};
use crate::diagnostic::Diagnostic;
use crate::emit::NoImage;
use crate::expand::{Halt, Limits};
use crate::source::{SourceMap, Span};
use crate::{emit, optimise, resolve};
use microlisp_bytecode::Image;

/// What is wanted of a program that has been expanded without errors.
pub struct Passes<'p> {
    pub options: &'p Options,
    pub goal: Goal,
    /// Whether anyone will read the warnings.
    pub warnings: bool,
    /// Whether its code may call, or be called by, code that is compiled separately.
    pub meets_other_images: bool,

    pub limits: Limits<'p>,
    pub sources: &'p SourceMap,
}

impl<'p> Passes<'p> {
    pub fn run(&self, mut program: Program<'p>, output: &mut Output) {
        program.is_open = self.meets_other_images;
        program.is_optimised = self.options.optimise;
        program.meter = Meter::new(self.limits.memory, self.limits.pay);
        if self.warnings {
            output.diagnostics.extend(optimise::check_calls(&program));
        }
        if self.options.emit == Some(Stage::Expanded) {
            output.listing = Some(core::print(&program));
        }
        if self.goal == Goal::Diagnostics {
            return;
        }
        match self.image(&mut program, output) {
            Ok(image) => output.image = Some(image),
            Err(NoImage::Invalid(error)) => output.diagnostics.push(*error),
            Err(NoImage::Exhausted(limit)) => {
                let message = "a limit stopped the compiler";
                output.diagnostics.push(Diagnostic::error("SX07", Span::NONE, message));
                output.halt = Some(match limit {
                    Exhausted::Memory => Halt::OutOfMemory,
                    Exhausted::Fuel => Halt::Unpaid,
                });
            }
        }
    }

    fn image(&self, program: &mut Program<'_>, output: &mut Output) -> Result<Image, NoImage> {
        let main = optimise::rewrite(program)?;
        let plan = resolve::resolve(program, main)?;
        if self.options.emit == Some(Stage::Resolved) {
            output.listing = Some(emit::listing(program, &plan));
        }
        let image = emit::emit(program, &plan, (!self.options.strip).then_some(self.sources))?;
        program.meter.settle()?;
        Ok(image)
    }
}

/// The image of code for the macro VM. That seldom runs for long, so it is not optimised.
pub fn transformer_image<'p>(
    program: Program<'p>,
    sources: &'p SourceMap,
    limits: Limits<'p>,
) -> Result<Image, (Vec<Diagnostic>, Option<Halt>)> {
    let options = &Options { optimise: false, ..Options::default() };
    let passes = Passes {
        options,
        goal: Goal::Image,
        warnings: false,
        meets_other_images: true,
        limits,
        sources,
    };
    let mut output = Output::default();
    passes.run(program, &mut output);
    output.image.ok_or((output.diagnostics, output.halt))
}
