//! `mlvm run`, which is also what a standalone program does, and `mlvm debug`.

use std::ffi::{OsStr, OsString};

use clap::Args;
use microlisp_compiler::{Options, Session};
use microlisp_vm::{Builder, Program};

use crate::failure::{Failure, Result, Status};
use crate::files::{Input, is_standard_stream};
use crate::limits::Limits;
use crate::source::{self, Loaded, SourceOptions};
use crate::stop::Reporter;
use crate::tools::{self, Subject, Tools};

#[derive(Args, Default)]
pub struct Run {
    #[command(flatten)]
    pub launch: Launch,
    #[command(flatten)]
    tools: Tools,
}

/// A program, and the conditions in which it is to run.
#[derive(Args, Default)]
pub struct Launch {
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
        Run { launch: Launch { command_line, ..Launch::default() }, ..Run::default() }
    }

    pub fn file(&self) -> &OsStr {
        &self.launch.command_line[0]
    }

    pub fn run(&self) -> Result<u8> {
        self.launch.limits.start_watchdog(self.launch.source.console);
        self.execute(Input::read(self.file().as_ref())?)
    }

    pub fn execute(&self, input: Input) -> Result<u8> {
        let options = self.tools.adjust(self.launch.source.options());
        self.launch.prepare(input, &options, |mut builder, subject| {
            let can_compile = !subject.program.image().session.is_empty();
            let session =
                can_compile.then(|| Session::new(self.launch.limits.compiler(options.clone())));
            if let Some(session) = &session {
                builder = builder.evaluator(session.clone());
            }
            let mut vm = builder.build();
            let reporter = &Reporter { session: session.as_ref(), ..*subject.reporter };
            let status = self.tools.run(&mut vm, Subject { reporter, ..subject });
            // Every port is flushed by now, and the system frees a heap faster than we could.
            std::mem::forget(vm);
            status
        })
    }
}

impl Launch {
    pub fn debug(&self) -> Result<u8> {
        let path = self.command_line[0].as_ref();
        if is_standard_stream(path) {
            let message = "the debugger reads its commands from standard input, so it needs a file";
            return Err(Failure::new(Status::Usage, message));
        }
        let options = tools::transparent(self.source.options());
        self.prepare(Input::read(path)?, &options, |builder, subject| {
            tools::debug::run(builder, |options| self.limits.compiler(options), subject)
        })
    }

    /// Loads the program, and hands it to `run` with the makings of its VM.
    fn prepare(
        &self,
        input: Input,
        options: &Options,
        run: impl FnOnce(Builder, Subject<'_>) -> Result<u8>,
    ) -> Result<u8> {
        let compiler = || self.limits.compiler(options.clone());
        let Loaded { image, sources } = self.source.load(&input, compiler)?;
        let program = Program::from(source::verify(&input, image)?);
        let words = self.command_line.iter().map(|word| word.to_string_lossy());
        let sources = self.source.sources(sources, input);
        let reporter = Reporter {
            console: self.source.console,
            limits: &self.limits,
            sources: &sources,
            session: None,
            own_file: tools::main_file(program.image()).map(|file| &*file.path),
        };
        let subject = Subject { program: &program, options: &self.source, reporter: &reporter };
        run(self.limits.builder().command_line(words), subject)
    }
}
