//! `mlvm debug`: runs a program a little at a time, and answers commands whenever it is stopped.

mod breakpoints;
mod commands;
mod frames;
mod lines;
mod motion;
mod prompt;
mod scope;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use microlisp_compiler::{Compiler, Diagnostic, Options, Session, Span};
use microlisp_vm::Builder;
use microlisp_vm::inspect::{Event, Inspector, Mode};

use super::Subject;
use super::show::Style;
use crate::console::{headline, help_line, print};
use crate::failure::{Failure, Result};
use crate::stop::Reporter;
use breakpoints::Breakpoints;
use motion::Motion;
use prompt::Prompt;

struct Debugger<'a> {
    inspector: Inspector<'a>,
    subject: Subject<'a>,
    session: Session,
    style: Style,
    breakpoints: Breakpoints,
    /// The number of the frame that commands are about.
    selected: usize,
    /// The exit status that is due, once the program has failed.
    failed: Option<u8>,
    ctrl_c: Arc<CtrlC>,
}

/// What the handler of Ctrl-C shares with the debugger.
#[derive(Default)]
struct CtrlC {
    is_pressed: AtomicBool,
    /// Whether it is to end what is running, which is an expression of the user's.
    cancels: AtomicBool,
}

/// What a command leads to.
enum Next {
    Prompt,
    Move(Motion),
    Exit(u8),
}

/// Why a command has not been carried out.
enum Problem {
    /// The user is told, and may try again.
    Refused(Box<Diagnostic>),
    Fatal(Failure),
}

type Answer<T = ()> = std::result::Result<T, Problem>;

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Problem {
        Problem::Fatal(failure)
    }
}

impl From<Diagnostic> for Problem {
    fn from(diagnostic: Diagnostic) -> Problem {
        Problem::Refused(Box::new(diagnostic))
    }
}

impl From<microlisp_vm::Error> for Problem {
    fn from(cause: microlisp_vm::Error) -> Problem {
        error(cause.to_string()).into()
    }
}

fn error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("", Span::NONE, message)
}

pub fn run(
    builder: Builder,
    compiler: impl FnOnce(Options) -> Compiler,
    subject: Subject<'_>,
) -> Result<u8> {
    subject.warn_of_losses();
    let lang = Some(scope::dialect_for_expressions(subject));
    let options = Options { lang, echo: Some(false), ..subject.options.options() };
    let session = Session::new(compiler(super::transparent(options)));
    let mut vm = builder.interruptible(true).evaluator(session.clone()).build();
    let reporter = &Reporter { session: Some(&session), ..*subject.reporter };
    let subject = Subject { reporter, ..subject };
    subject.inspect(&mut vm, Mode::Observed, |mut inspector| {
        // Only a request makes the VM hand the program's own environment to the session.
        if !subject.image().session.is_empty() {
            let _ = inspector.vm().compile("", "");
        }
        let debugger = Debugger {
            ctrl_c: Arc::default(),
            style: subject.style(session.dialect()),
            breakpoints: Breakpoints::default(),
            selected: 0,
            failed: None,
            inspector,
            subject,
            session: session.clone(),
        };
        debugger.converse()
    })
}

/// Ctrl-C stops the program at its next line. If it gets to none, a second one ends its run.
fn catch_ctrl_c(inspector: &mut Inspector<'_>, shared: Arc<CtrlC>) {
    let (watcher, interrupter) = (inspector.watcher(), inspector.vm().interrupter());

    // Without the handler Ctrl-C ends the debugger, which is no reason not to start it.
    let _ = ctrlc::set_handler(move || {
        if shared.cancels.load(Ordering::SeqCst) || shared.is_pressed.swap(true, Ordering::SeqCst) {
            interrupter.interrupt();
        } else {
            watcher.watch(&[Event::Step]);
        }
    });
}

impl Debugger<'_> {
    fn converse(mut self) -> Result<u8> {
        let mut prompt = Prompt::new(self.subject.image(), self.session.dialect().notation)?;
        // After the line editor is made, since that installs a handler of its own.
        catch_ctrl_c(&mut self.inspector, self.ctrl_c.clone());
        let mut budget = self.inspector.suspend_budget();
        let mut next = Next::Move(Motion::Start);
        loop {
            let answer = match next {
                Next::Exit(status) => return Ok(status),
                Next::Move(motion) => {
                    self.inspector.resume_budget(budget);
                    let answer = self.go(motion);
                    budget = self.inspector.suspend_budget();
                    answer
                }
                Next::Prompt => match prompt.read(self.inspector.vm())? {
                    Some(command) => self.obey(&command),
                    None => Ok(Next::Exit(self.failed.unwrap_or(0))),
                },
            };
            next = self.survive(answer)?.unwrap_or(Next::Prompt);
            self.ctrl_c.is_pressed.store(false, Ordering::SeqCst);
            self.inspector.vm().interrupter().clear();
        }
    }

    /// Shows a refusal, and carries on.
    fn survive<T>(&mut self, answer: Answer<T>) -> Result<Option<T>> {
        match answer {
            Ok(value) => Ok(Some(value)),
            Err(Problem::Fatal(failure)) => Err(failure),
            Err(Problem::Refused(diagnostic)) => {
                self.start_line()?;
                let help = diagnostic.help.iter().map(|help| help_line(help));
                let lines = [headline(&diagnostic.message)].into_iter().chain(help);
                self.subject.say(&Vec::from_iter(lines).join("\n"));
                Ok(None)
            }
        }
    }

    /// Ends any line that the program has begun.
    fn start_line(&mut self) -> Result {
        if let Err(error) = self.inspector.flush() {
            self.subject.reporter.report(&error)?;
        }
        if self.inspector.vm().take_unfinished_line() { print("\n") } else { Ok(()) }
    }

    fn say(&mut self, text: &str) -> Answer {
        self.start_line()?;
        Ok(print(format!("{text}\n"))?)
    }
}
