//! The tools that watch a program run: `--trace`, `--profile`, `--stats` and `mlvm debug`.
//!
//! A run without them never comes here, and its code has nothing added for them.

pub mod debug;
mod outline;
mod profile;
mod show;
mod stats;
mod trace;

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use microlisp_bytecode::Image;
use microlisp_compiler::{Diagnostic, Dialect, Options, SourceMap, Span};
use microlisp_vm::inspect::{Inspector, Mode};
use microlisp_vm::{Program, Vm};

use crate::failure::Result;
use crate::source::SourceOptions;
use crate::stop::Reporter;
pub use outline::main_file;
use show::Style;

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Tools")]
pub struct Tools {
    /// Print each call and its result: of the program's own procedures, or of those named
    #[arg(long, value_name = "NAME,...", num_args = 0.., require_equals = true)]
    #[arg(value_delimiter = ',', conflicts_with = "profile")]
    trace: Option<Vec<String>>,
    /// Print time and calls by procedure, or write folded stacks for a flame graph to FILE
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    profile: Option<Option<PathBuf>>,
    /// Print what was allocated, and how long collections took
    #[arg(long)]
    stats: bool,
}

/// A program that is ready to run, and what a tool needs in order to talk about it.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub program: &'a Program,
    pub options: &'a SourceOptions,
    pub reporter: &'a Reporter<'a>,
}

/// Keeps every call, and keeps the top level open to the debugger's expressions.
pub fn transparent(options: Options) -> Options {
    Options { optimise: false, late_bound: true, ..options }
}

impl Tools {
    pub fn adjust(&self, options: Options) -> Options {
        if self.trace.is_some() { transparent(options) } else { options }
    }

    /// Runs the program under the tools that are on, and reports how it ended.
    pub fn run(&self, vm: &mut Vm, subject: Subject<'_>) -> Result<u8> {
        let started = self.stats.then(Instant::now);
        let status = match (&self.trace, &self.profile) {
            (Some(names), _) => trace::run(vm, subject, names),
            (_, Some(file)) => profile::run(vm, subject, file.as_deref()),
            _ => subject.conclude(vm.run(subject.program)),
        };
        if let Some(started) = started {
            subject.say(&stats::render(
                &vm.statistics(),
                &vm.native_statistics(),
                started.elapsed(),
            ));
        }
        status
    }
}

impl Subject<'_> {
    fn image(&self) -> &Image {
        self.program.image()
    }

    fn conclude<T>(&self, outcome: microlisp_vm::Result<T>) -> Result<u8> {
        outcome.map_or_else(|error| self.reporter.report(&error), |_| Ok(0))
    }

    /// Runs `tool` on the program, unless that cannot even be loaded.
    fn inspect(
        &self,
        vm: &mut Vm,
        mode: Mode,
        tool: impl FnOnce(Inspector<'_>) -> Result<u8>,
    ) -> Result<u8> {
        Inspector::start(vm, self.program, mode).map_or_else(|e| self.reporter.report(&e), tool)
    }

    fn say(&self, text: &str) {
        self.reporter.console.say(text);
    }

    fn warn(&self, warning: &Diagnostic) {
        self.reporter.console.diagnostic(warning, &SourceMap::default());
    }

    /// Says what a bytecode file has lost that a tool would show.
    fn warn_of_losses(&self) {
        let procedures = &self.image().procedures;
        let has_inlined = |procedure: &microlisp_bytecode::Procedure| {
            !procedure.debug.library && !procedure.debug.inlined.is_empty()
        };
        let (loss, help) = if outline::is_stripped(self.image()) {
            ("stripped, so it has no names and no lines", "without --strip")
        } else if procedures.iter().any(has_inlined) {
            ("optimised, so some calls and variables are gone", "with -O0")
        } else {
            return;
        };
        let warning = warning(format!("this bytecode is {loss}"));
        self.warn(&warning.help(format!("use the source, or compile it {help}")));
    }

    /// Bytecode does not record its dialect, so this looks at the source, or else at its name.
    fn dialect(&self) -> &'static Dialect {
        let from_source = || {
            let file = outline::main_file(self.image())?;
            let text = self.reporter.sources.text(file).unwrap_or_default();
            Some(Dialect::of(&SourceMap::default().add_text(&file.path, &text), &mut Vec::new()))
        };
        self.options.lang.or_else(from_source).unwrap_or(Dialect::scheme())
    }

    fn style(&self, dialect: &Dialect) -> Style {
        let image = self.image();
        Style {
            plain_floats: dialect.name == "microlisp" && !self.options.options().exact,
            has_bodies: outline::bodies(image).next().is_some()
                || (outline::can_grow(image) && dialect.name.starts_with("pieces")),
        }
    }

    /// The files that a tool must not write over.
    fn inputs(&self) -> impl Iterator<Item = &Path> {
        let sources = self.image().files.iter().map(|file| Path::new(&file.path));
        sources.chain([self.reporter.sources.program.as_path()])
    }
}

fn warning(message: String) -> Diagnostic {
    Diagnostic::warning("", Span::NONE, message)
}
