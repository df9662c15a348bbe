//! Where the debugger's commands come from: a terminal, with editing and completion, or a pipe.

use std::io::{self, IsTerminal};
use std::path::Path;

use microlisp_bytecode::Image;
use microlisp_compiler::{Notation, is_complete};
use microlisp_vm::Vm;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use super::commands::{COMMANDS, is_repeatable};
use crate::completion::split_at_name;
use crate::console::print;
use crate::failure::{Failure, Result};
use crate::tools::outline;

const FIRST_LINE: &str = "(debug) ";
const NEXT_LINE: &str = "    ... ";

pub struct Prompt {
    /// `None` for a pipe.
    editor: Option<Editor<Names, DefaultHistory>>,
    notation: Notation,
    last_command: String,
}

/// The names in the program, in order.
struct Names(Vec<String>);

fn unreadable(cause: impl ToString) -> Failure {
    Failure::unreadable(Path::new("the commands"), &io::Error::other(cause.to_string()))
}

impl Prompt {
    pub fn new(image: &Image, notation: Notation) -> Result<Prompt> {
        let mut editor = None;
        if io::stdin().is_terminal() {
            let config =
                Config::builder().auto_add_history(true).completion_type(CompletionType::List);
            let created = Editor::with_config(config.build()).map_err(unreadable)?;
            editor.insert(created).set_helper(Some(Names::of(image)));
            print("The program is stopped at its start. Type help for the commands.\n")?;
        }
        Ok(Prompt { editor, notation, last_command: String::new() })
    }

    /// The next command, which goes on for as many lines as its expression needs.
    pub fn read(&mut self, vm: &mut Vm) -> Result<Option<String>> {
        let mut command = String::new();
        loop {
            let prompt = if command.is_empty() { FIRST_LINE } else { NEXT_LINE };
            let line = match self.editor.as_mut().map(|editor| editor.readline(prompt)) {
                // The VM reads the pipe, so that the program can `read` the lines that follow.
                None => vm.read_line().map_err(unreadable)?,
                Some(Ok(line)) => Some(line),
                Some(Err(ReadlineError::Eof)) => None,
                Some(Err(ReadlineError::Interrupted)) => return Ok(Some(String::new())),
                Some(Err(ReadlineError::Io(cause)))
                    if cause.kind() == io::ErrorKind::InvalidData =>
                {
                    continue;
                }
                Some(Err(cause)) => return Err(unreadable(cause)),
            };
            let Some(line) = line else { return Ok(Some(command).filter(|it| !it.is_empty())) };
            command.extend([&line, "\n"]);
            if is_complete(&command, self.notation) {
                break;
            }
        }
        if !(self.editor.is_some()
            && command.trim().is_empty()
            && is_repeatable(&self.last_command))
        {
            self.last_command = command;
        }
        Ok(Some(self.last_command.clone()))
    }
}

impl Names {
    fn of(image: &Image) -> Names {
        let own = image.procedures.iter().filter(|procedure| !procedure.debug.library);
        let variables = own.flat_map(|it| &it.debug.variables).map(|variable| &*variable.name);
        let globals = image.globals.iter().map(|global| &*global.name);
        let names = outline::own_names(image).chain(variables).chain(globals);
        let mut names =
            Vec::from_iter(names.filter(|name| !name.starts_with('%')).map(String::from));
        names.sort();
        names.dedup();
        Names(names)
    }
}

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let (earlier, prefix) = split_at_name(&line[..cursor]);
        let mut names = match earlier.trim() {
            "" => COMMANDS.iter().map(|command| format!("{} ", command.name)).collect(),
            _ => self.0.clone(),
        };
        names.retain(|name| name.starts_with(prefix));
        Ok((earlier.len(), names))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}

impl rustyline::validate::Validator for Names {}

impl rustyline::Helper for Names {}
