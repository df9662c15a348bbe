//! `mlvm run`, which is also what a standalone program does.

use std::ffi::OsString;

use clap::Args;
use microlisp_compiler::Session;
use microlisp_vm::Program;

use crate::failure::Result;
use crate::files::Input;
use crate::limits::Limits;
use crate::source::{self, Loaded, SourceOptions};
use crate::stop::Reporter;

#[derive(Args, Default)]
pub struct Run {
    /// Bytecode or source (- is standard input), then the program's own arguments
    #[arg(required = true, trailing_var_arg = true, num_args = 1.., value_names = ["FILE", "ARGS"])]
    #[arg(value_hint = clap::ValueHint::FilePath)]
    command_line: Vec<OsString>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    pub source: SourceOptions,
}

impl Run {
    /// With every option at its default.
    pub fn plain(command_line: Vec<OsString>) -> Run {
        Run { command_line, ..Run::default() }
    }

    pub fn run(&self) -> Result<u8> {
        self.limits.start_watchdog(self.source.console);
        self.execute(Input::read(self.command_line[0].as_ref())?)
    }

    pub fn execute(&self, input: Input) -> Result<u8> {
        let compiler = || self.limits.compiler(self.source.options());
        let Loaded { image, sources } = self.source.load(&input, compiler)?;
        let program = Program::from(source::verify(&input, image)?);
        let words = self.command_line.iter().map(|word| word.to_string_lossy());
        let mut builder = self.limits.builder().command_line(words);
        if !program.image().session.is_empty() {
            builder = builder.evaluator(Session::new(compiler()));
        }
        let mut vm = builder.build();
        let sources = self.source.sources(sources, input);
        let outcome = vm.run(&program);
        // Every port is flushed by now, and the system frees a heap faster than we could.
        std::mem::forget(vm);
        let reporter =
            Reporter { console: self.source.console, limits: &self.limits, sources: &sources };
        outcome.map_or_else(|error| reporter.report(&error), |_| Ok(0))
    }
}
