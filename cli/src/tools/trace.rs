//! `--trace`: a line for each call and for each result.
//!
//! Each traced call is made through a marker, unless it is a tail call and so has one already. The
//! marker knows the call's depth and sees its result, wherever continuations take it.

use std::io::{self, IsTerminal, Write};

use microlisp_vm::Vm;
use microlisp_vm::inspect::{Call, Event, Inspector, Mode, Note, Progress};

use super::show::{LINE_WIDTH, Style};
use super::{Subject, outline, warning};
use crate::failure::{Failure, Result};

/// Past this depth, lines give a number in place of more indentation.
const MOST_INDENTED: usize = 12;
/// No call is further than this from a marker, so that its depth is found in constant time.
const REACH: usize = 16;

/// A traced call that is in progress, or the top level.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Context {
    /// How many traced calls are in progress, itself included.
    depth: usize,
    /// Tells it from other calls at that depth.
    serial: usize,
}

/// What a marker stands for.
#[derive(Clone, Copy)]
struct Mark {
    context: Context,
    /// Whether it is the call's own, and not one that only repeats the context within `REACH`.
    is_call: bool,
}

impl From<Note> for Mark {
    fn from([depth, serial]: Note) -> Mark {
        Mark { context: Context { depth, serial: serial >> 1 }, is_call: serial & 1 == 1 }
    }
}

impl From<Mark> for Note {
    fn from(Mark { context, is_call }: Mark) -> Note {
        [context.depth, context.serial << 1 | usize::from(is_call)]
    }
}

struct Tracer<'a> {
    /// Empty for all of the program's own procedures.
    names: Vec<&'a str>,
    style: Style,
    /// Where the lines so far say that the program is.
    current: Context,
    calls: usize,
    /// The lines that are still to be written.
    lines: String,
}

pub fn run(vm: &mut Vm, subject: Subject<'_>, names: &[String]) -> Result<u8> {
    let names =
        Vec::from_iter(names.iter().map(|name| name.trim()).filter(|name| !name.is_empty()));
    subject.warn_of_losses();
    names.iter().for_each(|name| check_name(subject, name));
    let style = subject.style(subject.dialect());
    let tracer =
        Tracer { names, style, current: Context::default(), calls: 0, lines: String::new() };
    subject.inspect(vm, Mode::Observed, |inspector| tracer.follow(inspector, subject))
}

fn check_name(subject: Subject<'_>, name: &str) {
    let image = subject.image();
    if image.procedures.iter().any(|procedure| procedure.debug.name == name) {
        return;
    }
    if microlisp_vm::signatures().any(|primitive| primitive.name == name) {
        subject.warn(&warning(format!("`{name}` is a primitive, so it cannot be traced")));
    } else if !outline::can_grow(image) {
        let unknown = warning(format!("there is no procedure `{name}` to trace"));
        subject.warn(&unknown.suggest(name, outline::own_names(image).filter(|&own| own != name)));
    }
}

/// The nearest marker under the newest call, and how many calls lie between.
fn nearest_mark(inspector: &Inspector<'_>) -> (Mark, usize) {
    let mut between = 0;
    let note = inspector.calls().skip(1).inspect(|_| between += 1).find_map(|call| call.note());
    (note.unwrap_or_default().into(), between - usize::from(note.is_some()))
}

impl Tracer<'_> {
    fn follow(mut self, mut inspector: Inspector<'_>, subject: Subject<'_>) -> Result<u8> {
        let shares_screen = io::stdout().is_terminal() && io::stderr().is_terminal();
        inspector.watcher().watch(&[Event::Enter, Event::Return]);
        // A call that is given a marker is entered a second time.
        let mut is_repeat = false;
        loop {
            let mut end = None;
            match inspector.advance() {
                Progress::At(Event::Return) => self.returned(&inspector),
                Progress::At(_) if inspector.calls().next().is_some_and(is_marker) => {}
                Progress::At(_) if is_repeat => is_repeat = false,
                Progress::At(_) => {
                    let mark = self.entered(&inspector);
                    is_repeat = mark.and_then(|mark| inspector.mark(mark.into())).is_some();
                }
                Progress::Ended(outcome) => end = Some(outcome),
            }
            if let Some(Ok(_)) = end {
                self.arrive(Context::default());
            }
            if !self.lines.is_empty() {
                if let Err(error) = inspector.flush() {
                    return subject.reporter.report(&error);
                }
                if shares_screen && inspector.vm().take_unfinished_line() {
                    self.lines.insert(0, '\n');
                }
                let written = io::stderr().write_all(self.lines.as_bytes());
                written.map_err(|error| Failure::unwritable("the trace", &error))?;
                self.lines.clear();
            }
            if let Some(outcome) = end {
                return subject.conclude(outcome);
            }
        }
    }

    fn is_traced(&self, call: Call<'_>) -> bool {
        let debug = &call.procedure().debug;
        let is_wanted = match &self.names[..] {
            [] => !debug.library,
            // What picks the clause of a `case-lambda` counts as library code, but has its name.
            names => names.contains(&&*debug.name) && !(debug.library && picks_clause(call)),
        };
        is_wanted && call.index() > 0 && self.style.owner(call).is_none()
    }

    /// Gives the marker that the call needs, if any.
    fn entered(&mut self, inspector: &Inspector<'_>) -> Option<Mark> {
        let call = inspector.calls().next()?;
        let (Mark { context, is_call }, between) = nearest_mark(inspector);
        self.arrive(context);
        if let Some(raised) = call.raised().filter(|_| context.depth > 0) {
            self.line(context.depth, &format!("; raised {}", self.style.value(raised, LINE_WIDTH)));
        }
        if !self.is_traced(call) {
            return (between >= REACH).then_some(Mark { context, is_call: false });
        }
        if is_call && between == 0 {
            self.line(context.depth - 1, &format!("{}  ; tail call", self.style.call(call)));
            return None;
        }
        self.line(context.depth, &self.style.call(call));
        self.calls += 1;
        self.current = Context { depth: context.depth + 1, serial: self.calls };
        Some(Mark { context: self.current, is_call: true })
    }

    fn returned(&mut self, inspector: &Inspector<'_>) {
        let Some(call) = inspector.calls().next() else { return };
        if let Some(Mark { context, is_call: true }) = call.note().map(Mark::from)
            && let Some(result) = call.result()
        {
            self.arrive(context);
            self.line(context.depth - 1, &format!("=> {}", self.style.value(result, LINE_WIDTH)));
            self.current = nearest_mark(inspector).0.context;
        }
    }

    /// Says so if the program is not where calls and returns alone would have taken it.
    fn arrive(&mut self, context: Context) {
        let from = std::mem::replace(&mut self.current, context);
        if from != context {
            let (from, to) = (from.depth, context.depth);
            self.line(to, &format!("; jump from depth {from} to depth {to}"));
        }
    }

    fn line(&mut self, depth: usize, text: &str) {
        self.lines += &"| ".repeat(depth.min(MOST_INDENTED));
        if depth > MOST_INDENTED {
            self.lines += &format!("[{depth}] ");
        }
        self.lines.extend([text, "\n"]);
    }
}

fn is_marker(call: Call<'_>) -> bool {
    call.note().is_some()
}

fn picks_clause(call: Call<'_>) -> bool {
    let name = &call.procedure().debug.name;
    let mut procedures = call.program().image().procedures.iter();
    procedures.any(|other| !other.debug.library && other.debug.name == *name)
}
