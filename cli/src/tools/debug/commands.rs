//! The debugger's commands, each declared once, with its help.

use super::frames::{self, is_own};
use super::motion::Motion;
use super::{Answer, Debugger, Next, error};
use crate::tools::show::LINE_WIDTH;

pub struct Command {
    pub name: &'static str,
    short: &'static str,
    /// In brackets if it may be left out.
    operands: &'static str,
    help: &'static str,
    run: fn(&mut Debugger<'_>, &str) -> Answer<Next>,
}

macro_rules! commands {
    ($($name:literal $short:literal $operands:literal $help:literal => $run:expr;)*) => {
        pub static COMMANDS: &[Command] =
            &[$(Command { name: $name, short: $short, operands: $operands, help: $help, run: $run }),*];
    };
}

commands! {
    "break" "b" "[PLACE [if EXPR]]" "stop at a NAME, LINE or FILE:LINE, or list breakpoints"
        => |debugger, operands| stay(debugger.add_breakpoint(operands));
    "delete" "d" "[N]" "remove breakpoint N, or all of them"
        => |debugger, operands| stay(debugger.delete(number(operands)?));
    "continue" "c" "" "run to a breakpoint, an error or the end"
        => |debugger, _| Ok(debugger.failed.map_or(Next::Move(Motion::Continue), Next::Exit));
    "step" "s" "" "run to another line, going into calls"
        => |debugger, _| debugger.start(Motion::Step);
    "next" "n" "" "run to another line, going over calls"
        => |debugger, _| debugger.start(Motion::Next);
    "finish" "f" "" "run until this call returns, and show its value"
        => |debugger, _| debugger.start(Motion::Finish);
    "backtrace" "bt" "[N]" "show the calls in progress, or the newest N"
        => |debugger, operands| stay(debugger.backtrace(number(operands)?.unwrap_or(frames::NEWEST)));
    "up" "u" "[N]" "select the caller"
        => |debugger, operands| {
            stay(debugger.select(debugger.selected.saturating_add(number(operands)?.unwrap_or(1))))
        };
    "down" "" "[N]" "select the callee"
        => |debugger, operands| {
            let wanted = debugger.selected.checked_sub(number(operands)?.unwrap_or(1));
            stay(debugger.select(wanted.ok_or_else(|| error("frame 0 is the newest"))?))
        };
    "frame" "" "[N]" "select frame N, or show the selected one"
        => |debugger, operands| stay(debugger.select(number(operands)?.unwrap_or(debugger.selected)));
    "list" "l" "[LINE]" "show the source around this line"
        => |debugger, operands| stay(debugger.list(number(operands)?));
    "locals" "" "" "show the local variables"
        => |debugger, _| stay(debugger.show_locals());
    "print" "p" "EXPR" "evaluate an expression in this call"
        => |debugger, operands| stay(debugger.print(operands));
    "set" "" "NAME EXPR" "change a variable"
        => |debugger, operands| match first_word(operands) {
            (_, "") => Err(error("`set` is written `set NAME EXPR`").into()),
            (name, expression) => stay(debugger.assign(name, expression)),
        };
    "return" "" "EXPR" "end this call with a value, even after an error"
        => |debugger, operands| debugger.force_return(operands);
    "help" "h" "" "show this list"
        => |debugger, _| stay(debugger.say(&help()));
    "quit" "q" "" "leave the debugger"
        => |debugger, _| Ok(Next::Exit(debugger.failed.unwrap_or(0)));
}

fn stay(answer: Answer) -> Answer<Next> {
    answer.map(|()| Next::Prompt)
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, rest) =
        text.split_at(text.find(|c: char| c.is_whitespace() || c == '(').unwrap_or(text.len()));
    (word, rest.trim_start())
}

fn number<N: std::str::FromStr>(operand: &str) -> Answer<Option<N>> {
    let parsed = Some(operand).filter(|text| !text.is_empty()).map(str::parse).transpose();
    Ok(parsed.map_err(|_| error(format!("expected a number, but got `{operand}`")))?)
}

fn find(word: &str) -> Option<&'static Command> {
    COMMANDS
        .iter()
        .find(|command| !word.is_empty() && [command.name, command.short].contains(&word))
}

/// Whether an empty line at the terminal repeats this command.
pub fn is_repeatable(line: &str) -> bool {
    find(line.trim()).is_some_and(|command| matches!(command.name, "step" | "next" | "up" | "down"))
}

impl Command {
    fn usage(&self) -> String {
        format!("{} {}", self.name, self.operands).trim_end().into()
    }
}

fn help() -> String {
    let line = |it: &Command| format!("{:<24}{:<3}{}", it.usage(), it.short, it.help);
    Vec::from_iter(COMMANDS.iter().map(line)).join("\n")
}

impl Debugger<'_> {
    pub(super) fn obey(&mut self, line: &str) -> Answer<Next> {
        let line = line.trim();
        if line.is_empty() || line.starts_with(';') {
            return Ok(Next::Prompt);
        }
        let (word, operands) = first_word(line);
        let Some(command) = find(word) else {
            let unknown = match word {
                "" => error("an expression is not a command").help(format!("write `print {line}`")),
                _ => error(format!("there is no command `{word}`"))
                    .suggest(word, COMMANDS.iter().map(|command| command.name))
                    .help("`help` lists the commands"),
            };
            return Err(unknown.into());
        };
        if !command.operands.starts_with('[') && command.operands.is_empty() != operands.is_empty()
        {
            return Err(error(format!("`{word}` is written `{}`", command.usage())).into());
        }
        (command.run)(self, operands)
    }

    fn start(&self, motion: Motion) -> Answer<Next> {
        if self.failed.is_some() {
            let refusal = error("the program has failed, so it cannot go on from here");
            return Err(refusal
                .help("`return EXPR` ends this call with a value; `quit` leaves")
                .into());
        }
        Ok(Next::Move(motion))
    }

    fn add_breakpoint(&mut self, operands: &str) -> Answer {
        let describe = |(number, breakpoint): (&usize, &super::breakpoints::Breakpoint)| {
            format!("breakpoint {number} at {breakpoint}")
        };
        if operands.is_empty() {
            let lines = Vec::from_iter(self.breakpoints.all.iter().map(describe));
            return self.say(&if lines.is_empty() {
                "no breakpoints".into()
            } else {
                lines.join("\n")
            });
        }
        let (place, condition) = match operands.split_once(" if ") {
            Some((place, condition)) => (place.trim_end(), Some(condition.trim_start())),
            None => (operands, None),
        };
        let current = self.frame()?.position().map(|(file, _)| file.clone());
        let image = self.subject.program.image();
        let current = current.as_ref().or_else(|| crate::tools::outline::main_file(image));
        let number = self.breakpoints.add(image, current, place, condition)?;
        self.say(&describe((&number, &self.breakpoints.all[&number])))
    }

    fn delete(&mut self, number: Option<usize>) -> Answer {
        let Some(number) = number else {
            self.breakpoints.all.clear();
            return self.say("deleted all breakpoints");
        };
        let unknown = || error(format!("there is no breakpoint {number}"));
        self.breakpoints.all.remove(&number).ok_or_else(unknown)?;
        self.say(&format!("deleted breakpoint {number}"))
    }

    fn force_return(&mut self, expression: &str) -> Answer<Next> {
        let frame = self.frame()?;
        if frame.call.index() == 0 {
            return Err(error("the top level has no caller to return to").into());
        }
        // A bundled procedure, such as `dynamic-wind`, may have something to undo.
        let skipped = self.inspector.calls().take(frame.number).skip_while(|&call| !is_own(call));
        if skipped.filter(|call| call.note().is_none()).any(|call| !is_own(call)) {
            let refusal = error("a built-in procedure is in progress inside this call");
            return Err(refusal.help("return from the newer calls first").into());
        }
        let (number, call) = (frame.number, self.style.call(frame.call));
        let value = self.evaluate(expression)?;
        self.inspector.return_from(number, &value).ok_or_else(|| error("the call has ended"))?;
        self.failed = None;
        self.say(&format!("{call} returned {}", self.write(&value, LINE_WIDTH)))?;
        Ok(Next::Move(Motion::Settle))
    }
}
