//! The line editor: when an entry is complete, how the next line is indented, which bracket
//! matches, and what a name may be completed to.

use std::borrow::Cow;
use std::cell::Cell;
use std::path::PathBuf;

use anstyle::AnsiColor;
use microlisp_compiler::{Notation, Session, is_complete};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{
    Cmd, CompletionType, ConditionalEventHandler, Config, Context, Event, EventContext,
    EventHandler, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use super::brackets::Brackets;
use super::commands::COMMANDS;
use crate::completion::split_at_name;

pub const PROMPT: &str = "> ";

pub type Editor = rustyline::Editor<Assistant, FileHistory>;

pub struct Assistant {
    session: Session,
    notation: Notation,
    /// Whether the entry is still being edited, so that a bracket may be marked.
    editing: Cell<bool>,
}

pub fn new(session: Session, notation: Notation, colour: bool) -> rustyline::Result<Editor> {
    use rustyline::ColorMode::{Disabled, Enabled};
    let config = Config::builder()
        .max_history_size(1000)?
        .completion_type(CompletionType::List)
        .color_mode(if colour { Enabled } else { Disabled });
    let mut editor = Editor::with_config(config.build())?;
    editor.set_helper(Some(Assistant { session, notation, editing: Cell::new(false) }));
    let enter = EventHandler::Conditional(Box::new(Indenter(notation)));
    editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::NONE), enter);
    Ok(editor)
}

/// `MLVM_HISTORY`, which may be empty for no file, or else a file in the home folder.
pub fn history_file() -> Option<PathBuf> {
    let path = match std::env::var_os("MLVM_HISTORY") {
        Some(path) => (!path.is_empty()).then(|| PathBuf::from(path))?,
        None => std::env::home_dir()?.join(".mlvm_history"),
    };
    // Saving makes the file private, which must not be done to a device such as `/dev/null`.
    (path.is_file() || !path.exists()).then_some(path)
}

/// A command's name would read as an unquoted symbol, which is complete, and so is its operand.
pub fn is_whole(entry: &str, notation: Notation) -> bool {
    entry.trim() == "," || is_complete(entry, notation)
}

/// Makes Enter, in an entry that is not complete, start a line two columns inside the open list.
struct Indenter(Notation);

impl ConditionalEventHandler for Indenter {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, editor: &EventContext) -> Option<Cmd> {
        if is_whole(editor.line(), self.0) {
            return None;
        }
        let before = &editor.line()[..editor.pos()];
        let found = Brackets::of(before, self.0);
        let open = found.unclosed.last().filter(|_| !found.ends_in_string(before));
        let indent = open.map_or(0, |&at| match before[..at].rsplit_once('\n') {
            Some((_, line)) => line.chars().count() + 2,
            None => PROMPT.len() + before[..at].chars().count() + 2,
        });
        Some(Cmd::Insert(1, format!("\n{:indent$}", "")))
    }
}

impl Validator for Assistant {
    fn validate(&self, entry: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_whole = is_whole(entry.input(), self.notation);
        Ok(if is_whole { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Highlighter for Assistant {
    /// Marks the partner of the bracket just before the cursor, or else of the one under it.
    fn highlight<'l>(&self, entry: &'l str, cursor: usize) -> Cow<'l, str> {
        let pairs = Brackets::of(entry, self.notation).pairs;
        let partner = |at: usize| {
            let [open, close] = *pairs.iter().find(|pair| pair.contains(&at))?;
            Some(if at == open { close } else { open })
        };
        let marked = cursor.checked_sub(1).and_then(partner).or_else(|| partner(cursor));
        let Some(at) = marked.filter(|_| self.editing.get()) else { return entry.into() };
        let style = AnsiColor::Cyan.on_default().bold().underline();
        format!("{}{style}{}{style:#}{}", &entry[..at], &entry[at..=at], &entry[at + 1..]).into()
    }

    /// Redraws only while a bracket is near the cursor, and once more to unmark its partner.
    fn highlight_char(&self, entry: &str, cursor: usize, kind: CmdKind) -> bool {
        let near = entry.bytes().take(cursor + 1).skip(cursor.saturating_sub(1));
        let marks =
            kind != CmdKind::ForcedRefresh && near.into_iter().any(|b| b"()[]".contains(&b));
        self.editing.replace(marks) || marks
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        entry: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &entry[..cursor];
        let in_string = before.matches('"').count() % 2 == 1;
        if in_string || before.starts_with(",load ") {
            return FilenameCompleter::new().complete_path(entry, cursor);
        }
        let (earlier, prefix) = split_at_name(before);
        let mut names = match earlier {
            "," => COMMANDS.iter().map(|command| command.name.to_owned()).collect(),
            _ if prefix.is_empty() => vec!["  ".to_owned()],
            _ => self.session.bound_names(),
        };
        names.retain(|name| name.starts_with(prefix));
        names.sort();
        names.dedup();
        let pair = |name: String| Pair { display: name.clone(), replacement: name };
        Ok((earlier.len(), names.into_iter().map(pair).collect()))
    }
}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl rustyline::Helper for Assistant {}
