//! The command line of `mlc`.

mod compile;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::console::{Console, print};
use crate::failure::{Failure, Result, Status};
use crate::files::Input;
use crate::manual::Manual;
use crate::mlvm::run::Run;
use crate::source::{self, Loaded, SourceOptions};
use crate::standalone;

/// Compile Scheme, MicroLisp and other Lisps to bytecode for mlvm
#[derive(Parser)]
#[command(name = "mlc", version, args_override_self = true)]
struct Mlc {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Compile a program, with its libraries and includes, to one bytecode file
    Compile(compile::Compile),
    /// Report errors and warnings, and write nothing
    Check {
        /// The source files, or - for standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Let the source and its macros read no other file
        #[arg(long)]
        sandbox: bool,
        #[command(flatten)]
        source: SourceOptions,
    },
    /// List the bytecode of a source or bytecode file
    Disasm {
        /// Source or bytecode, or - for standard input
        file: PathBuf,
        /// List the operations on slots that the VM makes of the bytecode
        #[arg(long)]
        lowered: bool,
        /// Let the source and its macros read no other file
        #[arg(long)]
        sandbox: bool,
        #[command(flatten)]
        source: SourceOptions,
    },
    /// Explain a diagnostic, with a wrong and a right example
    Explain {
        /// Such as ML14; without one, every code is listed
        code: Option<String>,
    },
    #[command(flatten)]
    Manual(Manual),
}

/// The whole of `mlc`, and of the standalone programs that are copies of it.
pub fn main() -> ExitCode {
    if let Some(bytecode) = standalone::embedded() {
        let words = Vec::from_iter(std::env::args_os());
        let path = words.first().cloned().unwrap_or_default().into();
        let run = |bytes| Run::plain(words).execute(Input { path, bytes });
        return Console::default().conclude(bytecode.and_then(run));
    }
    let (console, outcome) = match Mlc::parse().command {
        Command::Compile(command) => (command.source.console, command.run()),
        Command::Check { files, sandbox, source } => {
            (source.console, check(&files, &source, sandbox))
        }
        Command::Disasm { file, lowered, sandbox, source } => {
            (source.console, disassemble(&file, &source, sandbox, lowered))
        }
        Command::Explain { code } => (Console::default(), explain(code.as_deref())),
        Command::Manual(manual) => (Console::default(), manual.write(Mlc::command())),
    };
    console.conclude(outcome.map(|()| 0))
}

/// Checks every file, whatever becomes of the others.
fn check(files: &[PathBuf], source: &SourceOptions, sandbox: bool) -> Result {
    let compiler = source::compiler(source.options(), sandbox);
    let failures = files.iter().filter_map(|file| {
        let check = |input: Input| source.judge(&compiler.check(&input.path, &input.bytes));
        let failure = Input::read(file).and_then(check).err()?;
        source.console.failure(&failure);
        Some(failure.status)
    });
    failures.max().map_or(Ok(()), |status| Err(Failure::quiet(status)))
}

fn disassemble(file: &Path, source: &SourceOptions, sandbox: bool, lowered: bool) -> Result {
    let input = Input::read(file)?;
    let Loaded { image, sources } =
        source.load(&input, || source::compiler(source.options(), sandbox))?;
    let verified = source::verify(&input, image)?;
    if lowered {
        let listing = microlisp_vm::inspect::lowered(&verified.into());
        return print(listing.map_err(|error| Failure::invalid(&input.path, error))?);
    }
    let sources = source.sources(sources, input);
    print(microlisp_bytecode::disassemble(&verified, &|file| sources.text(file)))
}

fn explain(code: Option<&str>) -> Result {
    let Some(code) = code else {
        let lines =
            microlisp_compiler::explanations().map(|one| format!("{}  {}\n", one.code, one.title));
        return print(String::from_iter(lines));
    };
    let explanation = microlisp_compiler::explain(code).ok_or_else(|| {
        Failure::new(Status::Usage, format!("no diagnostic has the code `{code}`"))
            .help("`mlc explain` lists the codes")
    })?;
    print(format!("{}\n", explanation.to_string().trim_end()))
}
