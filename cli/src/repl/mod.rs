//! `mlvm repl` and `mlvm eval`: where entries come from, and when the loop ends.

mod brackets;
mod commands;
mod editor;
mod folding;
mod pretty;
mod workspace;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::Args;
use rustyline::error::ReadlineError;

use crate::console::print;
use crate::failure::{Failure, Result, Status};
use crate::limits::Limits;
use crate::source::SourceOptions;
use brackets::Brackets;
use workspace::{Flow, Workspace};

#[derive(Args)]
pub struct Eval {
    /// One or more forms
    #[arg(value_name = "EXPR", allow_negative_numbers = true)]
    expression: String,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    pub source: SourceOptions,
}

#[derive(Args, Default)]
pub struct Repl {
    /// Source files to load first
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    pub source: SourceOptions,
}

impl Eval {
    pub fn run(&self) -> Result<u8> {
        self.limits.start_watchdog(self.source.console);
        let mut workspace = Workspace::new(&self.source, &self.limits, None, false);
        Ok(workspace.evaluate("<eval>", &self.expression)?.break_value().unwrap_or(0))
    }
}

impl Repl {
    pub fn run(&self) -> Result<u8> {
        let is_terminal = io::stdin().is_terminal();
        let first = self.files.first().map(PathBuf::as_path);
        let mut workspace = Workspace::new(&self.source, &self.limits, first, is_terminal);
        let mut status = 0;
        for file in &self.files {
            let outcome = workspace.load(file);
            if let ControlFlow::Break(status) = self.survive(outcome, &mut status)? {
                return Ok(status);
            }
        }
        if is_terminal { self.converse(workspace) } else { self.follow_pipe(workspace, status) }
    }

    /// Shows a failure and carries on, unless nothing more can be printed.
    fn survive(&self, outcome: Result<Flow>, status: &mut u8) -> Result<Flow> {
        outcome.or_else(|failure| {
            if failure.status == Status::Unwritable {
                return Err(failure);
            }
            self.source.console.failure(&failure);
            *status = failure.status as u8;
            Ok(ControlFlow::Continue(()))
        })
    }

    fn converse(&self, mut workspace: Workspace) -> Result<u8> {
        let broken =
            |error| Failure::unreadable(Path::new("the terminal"), &io::Error::other(error));
        let (session, dialect) = (workspace.session.clone(), workspace.session.dialect());
        let colour = self.source.console.is_coloured();
        let mut editor = editor::new(session, dialect.notation, colour).map_err(broken)?;
        let interrupter = workspace.vm.interrupter();
        // Without a handler Ctrl-C would end the session, which is no reason not to start one.
        let _ = ctrlc::set_handler(move || interrupter.interrupt());
        // History is a convenience: a file that is absent or read-only is not an error.
        let history = editor::history_file();
        let _ = history.as_ref().map(|file| editor.load_history(file));
        let (version, name) = (env!("CARGO_PKG_VERSION"), dialect.name);
        print(format!(
            "MicroLisp {version}, {name} dialect. Type ,help for help, Ctrl-D to leave.\n"
        ))?;
        loop {
            let entry = match editor.readline(editor::PROMPT) {
                Ok(entry) => entry,
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Eof) => return Ok(0),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    self.source
                        .console
                        .failure(&Failure::new(Status::Invalid, "that was not UTF-8"));
                    continue;
                }
                Err(error) => return Err(broken(error)),
            };
            if !entry.trim().is_empty() {
                let _ = editor.add_history_entry(&entry);
                let _ = history.as_ref().map(|file| editor.append_history(file));
            }
            workspace.vm.interrupter().clear();
            workspace.width = editor.dimensions().map(|(columns, _)| columns.into());
            if let ControlFlow::Break(status) = self.survive(workspace.enter(&entry), &mut 0)? {
                return Ok(status);
            }
        }
    }

    /// Entries come through the VM, so that one can `read` the lines that follow it.
    fn follow_pipe(&self, mut workspace: Workspace, mut status: u8) -> Result<u8> {
        let notation = workspace.session.dialect().notation;
        let unreadable =
            |error| Failure::new(Status::Unreadable, format!("cannot read the input: {error}"));
        let mut has_more = true;
        while has_more {
            let (mut entry, mut brackets) = (String::new(), Brackets::default());
            loop {
                let Some(line) = workspace.vm.read_line().map_err(unreadable)? else {
                    has_more = false;
                    break;
                };
                entry.extend([&line, "\n"]);
                brackets.scan(&entry, notation);
                if brackets.unclosed.is_empty() && editor::is_whole(&entry, notation) {
                    break;
                }
            }
            if let ControlFlow::Break(status) =
                self.survive(workspace.enter(&entry), &mut status)?
            {
                return Ok(status);
            }
        }
        Ok(status)
    }
}
