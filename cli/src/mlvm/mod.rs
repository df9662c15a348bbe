//! The command line of `mlvm`.

pub(crate) mod run;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use microlisp_vm::{ErrorKind, Program, Vm};

use crate::console::{Console, print};
use crate::failure::{Failure, Result};
use crate::files::Input;
use crate::manual::Manual;
use crate::repl::{Eval, Repl};
use crate::source;
use run::{Launch, Run};

/// Run Scheme, MicroLisp and other Lisps, from bytecode or from source
#[derive(Parser)]
#[command(name = "mlvm", version, args_override_self = true)]
#[command(after_help = "Bare `mlvm` is `mlvm repl`, and `mlvm FILE` is `mlvm run FILE`.")]
struct Mlvm {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Run bytecode, or source compiled in memory
    Run(Run),
    /// Evaluate an expression and print its value
    Eval(Eval),
    /// Start the interactive loop
    Repl(Repl),
    /// Run a program under the source-level debugger
    Debug(Launch),
    /// Check a bytecode file without running it
    Verify {
        /// The bytecode file, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        console: Console,
    },
    #[command(flatten)]
    Manual(Manual),
}

/// The whole of `mlvm`.
pub fn main() -> ExitCode {
    let words = Vec::from_iter(std::env::args_os());
    let command = match without_options(&words) {
        Some(command_line) => Command::Run(Run::plain(command_line.to_vec())),
        None => Mlvm::parse_from(words).command.unwrap_or(Command::Repl(Repl::default())),
    };
    let (console, outcome) = match command {
        Command::Run(run) => (run.launch.source.console, run.run()),
        Command::Debug(launch) => (launch.source.console, launch.debug()),
        Command::Eval(eval) => (eval.source.console, eval.run()),
        Command::Repl(repl) => (repl.source.console, repl.run()),
        Command::Verify { file, console } => (console, verify(&file).map(|()| 0)),
        Command::Manual(manual) => (Console::default(), manual.write(Mlvm::command()).map(|()| 0)),
    };
    console.conclude(outcome)
}

/// The program's command line in `mlvm run FILE ...` and `mlvm FILE ...`, which start sooner for
/// having no parser built.
fn without_options(words: &[OsString]) -> Option<&[OsString]> {
    let is_option = |word: &OsString| word.as_encoded_bytes().starts_with(b"-");
    let names_file = |word: &OsString| {
        let is_command = word == "help" || word.to_str().is_some_and(Command::has_subcommand);
        let looks_like_path = word.as_encoded_bytes().iter().any(|byte| b"./\\".contains(byte));
        !is_command && (looks_like_path || Path::new(word).is_file())
    };
    match words {
        [_, run, file, ..] if run == "run" && !is_option(file) => Some(&words[2..]),
        [_, file, ..] if !is_option(file) && names_file(file) => Some(&words[1..]),
        _ => None,
    }
}

/// Loading runs nothing, and adds what only a VM knows: whether it has every primitive that is needed.
fn verify(file: &Path) -> Result {
    let input = Input::read(file)?;
    let mut image = source::decode(&input)?;
    image.session.clear();
    let program = Program::from(source::verify(&input, image)?);
    match Vm::builder().max_heap(isize::MAX as usize).build().load(&program) {
        Err(error) if matches!(error.kind(), ErrorKind::BadProgram(_)) => {
            Err(Failure::invalid(&input.path, error))
        }
        _ => print(format!("{}: ok\n", input.path.display())),
    }
}
