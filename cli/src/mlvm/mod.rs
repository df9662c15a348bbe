//! The command line of `mlvm`.

pub(crate) mod run;

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::error::ErrorKind::{MissingRequiredArgument, UnknownArgument};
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
#[command(
    after_help = "Without a command, `mlvm` runs the FILE that is named, or else starts the REPL."
)]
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
        None => parse(words).command.unwrap_or(Command::Repl(Repl::default())),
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

/// Options with no command before them are those of `run` if a file follows, or else of `repl`.
fn parse(words: Vec<OsString>) -> Mlvm {
    let is_own =
        |word: &OsString| ["-h", "--help", "-V", "--version"].iter().any(|own| word == own);
    if !words.get(1).is_some_and(|word| is_option(word) && !is_own(word)) {
        return Mlvm::parse_from(words);
    }
    let with = |command: &str| [&words[..1], &[command.into()], &words[1..]].concat();
    match Mlvm::try_parse_from(with("run")) {
        Ok(Mlvm { command: Some(Command::Run(run)) }) if is_command(run.file()) => {
            let message = format!("options go after the command `{}`", run.file().display());
            Mlvm::command().error(UnknownArgument, message).exit()
        }
        Ok(parsed) => parsed,
        Err(error) if error.kind() == MissingRequiredArgument => Mlvm::parse_from(with("repl")),
        Err(error) => error.exit(),
    }
}

fn is_option(word: &OsStr) -> bool {
    word.as_encoded_bytes().starts_with(b"-")
}

fn is_command(word: &OsStr) -> bool {
    word == "help" || word.to_str().is_some_and(Command::has_subcommand)
}

/// The program's command line in `mlvm run FILE ...` and `mlvm FILE ...`, which start sooner for
/// having no parser built.
fn without_options(words: &[OsString]) -> Option<&[OsString]> {
    let names_file = |word: &OsString| {
        let looks_like_path = word.as_encoded_bytes().iter().any(|byte| b"./\\".contains(byte));
        !is_command(word) && (looks_like_path || Path::new(word).is_file())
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
