//! The REPL's commands, which start with a comma.

use std::path::Path;
use std::time::Instant;

use microlisp_bytecode::{Image, Verified, disassemble};
use microlisp_compiler::did_you_mean;
use microlisp_datum::lexer::{Kind, Lexer};

use super::workspace::{Flow, Workspace};
use super::{brackets, pretty};
use crate::console::print;
use crate::failure::{Failure, Result, Status};
use crate::quote::Sources;

pub struct Command {
    pub name: &'static str,
    /// Empty if it takes none.
    operand: &'static str,
    summary: &'static str,
    action: fn(&mut Workspace, &str) -> Result<Flow>,
}

const fn command(
    name: &'static str,
    operand: &'static str,
    summary: &'static str,
    action: fn(&mut Workspace, &str) -> Result<Flow>,
) -> Command {
    Command { name, operand, summary, action }
}

pub static COMMANDS: [Command; 7] = [
    command("help", "", "list these commands", help),
    command("load", "FILE", "run a source file in this session", load),
    command("time", "EXPR", "evaluate it, and show how long that took", time),
    command(
        "expand",
        "EXPR",
        "show it with its macros expanded; after --steps, one at a time",
        expand,
    ),
    command("disasm", "EXPR", "show its bytecode, or that of the procedure it names", disasm),
    command("doc", "NAME", "describe a built-in name", doc),
    command("quit", "", "leave, as Ctrl-D does", |_, _| Ok(Flow::Break(0))),
];

/// A command may be cut to any start that no other has.
pub fn obey(workspace: &mut Workspace, line: &str) -> Result<Flow> {
    let (name, operand) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let candidates = Vec::from_iter(COMMANDS.iter().filter(|one| one.name.starts_with(name)));
    let [command] = candidates[..] else {
        let failure = Failure::new(Status::Usage, format!("`,{name}` is not a command"));
        return Err(failure.help("`,help` lists the commands"));
    };
    if operand.trim().is_empty() && !command.operand.is_empty() {
        let usage = format!("the command is `,{} {}`", command.name, command.operand);
        return Err(Failure::new(Status::Usage, usage));
    }
    let is_code = command.operand != "FILE";
    let operand = if is_code { workspace.folding.apply(operand) } else { operand.to_owned() };
    (command.action)(workspace, operand.trim())
}

fn answer(text: &str) -> Result<Flow> {
    print(format!("{}\n", text.trim_end())).map(Flow::Continue)
}

fn help(_: &mut Workspace, _: &str) -> Result<Flow> {
    let line =
        |one: &Command| format!("{:14}{}\n", format!(",{} {}", one.name, one.operand), one.summary);
    let keys = "Tab completes a name. Up and Ctrl-R recall earlier entries.\n\
                Ctrl-C stops what is running, and keeps every definition.";
    answer(&format!("{}\n{keys}", String::from_iter(COMMANDS.iter().map(line))))
}

fn load(workspace: &mut Workspace, path: &str) -> Result<Flow> {
    if workspace.limits.sandbox {
        return Err(Failure::new(Status::Unreadable, "the sandbox forbids access to files"));
    }
    let unquoted = path.strip_prefix('"').and_then(|path| path.strip_suffix('"'));
    workspace.load(Path::new(unquoted.unwrap_or(path)))
}

fn time(workspace: &mut Workspace, text: &str) -> Result<Flow> {
    let start = Instant::now();
    let flow = workspace.evaluate_entry(text)?;
    let elapsed = start.elapsed();
    workspace.finish_line()?;
    print(format!("; {elapsed:.2?}\n"))?;
    Ok(flow)
}

fn expand(workspace: &mut Workspace, text: &str) -> Result<Flow> {
    if let Some(("--steps", text)) = text.split_once(char::is_whitespace) {
        return expand_in_steps(workspace, text);
    }
    answer(&workspace.session.expand(text).map_err(|report| workspace.refused(&report))?)
}

/// Shows each use of a macro and what that one step makes of it. A terminal waits between them.
fn expand_in_steps(workspace: &mut Workspace, text: &str) -> Result<Flow> {
    const ARROW: &str = "  => ";
    let (steps, width) = (workspace.session.expansion_steps(text), workspace.width);
    let fit = |form: &str, indent: usize| match width {
        Some(width) => pretty::lay_out(form, width.saturating_sub(indent))
            .replace('\n', &format!("\n{:indent$}", "")),
        None => form.to_owned(),
    };
    for (index, [before, after]) in steps.iter().enumerate() {
        if index > 0 && workspace.is_interactive && !wants_more(workspace)? {
            return Ok(Flow::Continue(()));
        }
        print(format!("{}\n{ARROW}{}\n", fit(before, 0), fit(after, ARROW.len())))?;
    }
    workspace.session.expand(text).map_err(|report| workspace.refused(&report))?;
    if steps.is_empty() { answer("it uses no macro") } else { Ok(Flow::Continue(())) }
}

fn wants_more(workspace: &mut Workspace) -> Result<bool> {
    print("; Enter for the next step, q to stop: ")?;
    Ok(matches!(workspace.vm.read_line(), Ok(Some(line)) if line.trim() != "q"))
}

fn disasm(workspace: &mut Workspace, text: &str) -> Result<Flow> {
    if workspace.session.documentation(text).is_some() {
        return answer(&format!("`{text}` is built in; `,doc {text}` describes it"));
    }
    let text = definition(workspace, text).unwrap_or(text);
    let image: Image =
        workspace.session.preview(text).map_err(|report| workspace.refused(&report))?;
    let verified =
        Verified::new(image).map_err(|error| Failure::invalid(Path::new(text), error))?;
    let mut sources = Sources::default();
    sources.compiled.add_text("", text);
    answer(&disassemble(&verified, &|file| sources.text(file)))
}

/// The latest top-level `define` of `name` that was entered or loaded.
fn definition<'w>(workspace: &'w Workspace, name: &str) -> Option<&'w str> {
    let defines = |form: &&str| {
        let mut lexer = Lexer::new(form);
        let tokens = std::iter::repeat_with(|| lexer.next_token().kind);
        let mut words = tokens.filter(|kind| !matches!(kind, Kind::Open(_)));
        ["define", name].iter().all(|&word| words.next() == Some(Kind::Symbol(word.into())))
    };
    let notation = workspace.session.dialect().notation;
    let files = workspace.sources.compiled.files().filter(|file| file.text().contains(name));
    files.flat_map(|file| brackets::forms(file.text(), notation)).filter(defines).last()
}

fn doc(workspace: &mut Workspace, name: &str) -> Result<Flow> {
    if let Some(text) = workspace.session.documentation(name) {
        return answer(&text);
    }
    if let Some(text) = definition(workspace, name) {
        return answer(text);
    }
    let names = workspace.session.bound_names();
    if names.iter().any(|bound| bound == name) {
        return answer(&format!("`{name}` is defined, and has no documentation"));
    }
    let failure = Failure::new(Status::Usage, format!("`{name}` is not defined"));
    Err(match did_you_mean(name, names.iter().map(String::as_str)) {
        Some(near) => failure.help(format!("did you mean `{near}`?")),
        None => failure,
    })
}
