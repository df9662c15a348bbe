//! A VM and a compiler session that keep their definitions from one entry to the next.

use std::ops::ControlFlow;
use std::path::Path;

use microlisp_compiler::{Dialect, Options, Report, Session, SourceMap};
use microlisp_vm::{Error, ErrorKind, Handle, Vm};

use super::folding::Folding;
use super::{brackets, commands, pretty};
use crate::console::print;
use crate::failure::{Failure, Result, Status};
use crate::files::Input;
use crate::limits::Limits;
use crate::quote::Sources;
use crate::source::SourceOptions;
use crate::stop::Reporter;

/// A terminal is shown no more of one value than this many characters.
const LONGEST_RESULT: usize = 20_000;

/// Whether to go on, or to leave with a status.
pub type Flow = ControlFlow<u8>;

pub struct Workspace<'o> {
    pub vm: Vm,
    pub session: Session,
    /// Every entry and loaded file so far.
    pub sources: Sources,
    pub options: &'o SourceOptions,
    pub limits: &'o Limits,
    /// The columns of the terminal; without one, results are written whole and on one line.
    pub width: Option<usize>,
    pub folding: Folding,
    pub is_interactive: bool,
    entries: usize,
}

impl<'o> Workspace<'o> {
    /// The `first` file that is to be loaded chooses the dialect, unless an option does, and
    /// libraries are sought beside it.
    pub fn new(
        options: &'o SourceOptions,
        limits: &'o Limits,
        first: Option<&Path>,
        is_interactive: bool,
    ) -> Self {
        let lang = options.lang.or_else(|| dialect_of(first?));
        let mut settings = Options { lang, ..options.options() };
        settings.include_dirs.extend(first.and_then(Path::parent).map(Path::to_owned));
        let session = Session::new(limits.compiler(settings));
        let builder = limits.builder().interruptible(is_interactive).command_line(["mlvm"]);
        let (vm, sources) = (builder.evaluator(session.clone()).build(), Sources::default());
        Workspace {
            vm,
            session,
            sources,
            options,
            limits,
            width: None,
            folding: Folding::default(),
            is_interactive,
            entries: 0,
        }
    }

    /// Obeys a command, or evaluates each form and prints its values.
    pub fn enter(&mut self, entry: &str) -> Result<Flow> {
        if let Some(command) = entry.trim().strip_prefix(',') {
            return commands::obey(self, command);
        }
        let entry = self.folding.apply(entry);
        for form in brackets::forms(&entry, self.session.dialect().notation) {
            if let exit @ Flow::Break(_) = self.evaluate_entry(form)? {
                return Ok(exit);
            }
        }
        Ok(Flow::Continue(()))
    }

    pub fn evaluate_entry(&mut self, text: &str) -> Result<Flow> {
        self.entries += 1;
        self.evaluate(&format!("<entry {}>", self.entries), text)
    }

    /// Prints the values of the last form.
    pub fn evaluate(&mut self, name: &str, text: &str) -> Result<Flow> {
        let result = match self.execute(name, text)? {
            ControlFlow::Continue(result) => result,
            ControlFlow::Break(status) => return Ok(Flow::Break(status)),
        };
        if self.options.options().echo == Some(false) {
            return Ok(Flow::Continue(()));
        }
        let longest = self.width.map_or(usize::MAX, |_| LONGEST_RESULT);
        let texts = self.vm.values(&result).and_then(|values| {
            values
                .iter()
                .map(|value| self.vm.write(value, longest))
                .collect::<std::result::Result<Vec<_>, _>>()
        });
        match texts {
            Ok(texts) => texts.into_iter().try_for_each(|text| self.show(text)).map(Flow::Continue),
            Err(error) => self.stopped(&error).map(Flow::Break),
        }
    }

    fn show(&mut self, text: String) -> Result {
        self.finish_line()?;
        print(self.width.map(|width| pretty::lay_out(&text, width)).unwrap_or(text) + "\n")
    }

    pub fn load(&mut self, path: &Path) -> Result<Flow> {
        let (input, mut report) = (Input::read(path)?, Report::default());
        let (name, encoding) = (input.path.to_string_lossy(), self.options.options().encoding);
        let file = report.sources.add_bytes(&name, &input.bytes, encoding, &mut report.diagnostics);
        self.options.judge(&report)?;
        Ok(self.execute(&name, file.text())?.map_continue(drop))
    }

    fn execute(&mut self, name: &str, text: &str) -> Result<ControlFlow<u8, Handle>> {
        self.sources.compiled.add_text(name, text);
        let compiled = self.vm.compile(name, text);
        self.options.judge(&self.session.take_report())?;
        let outcome = compiled.and_then(|thunk| self.vm.call(&thunk, ()));
        if self.is_interactive {
            self.finish_line()?;
        }
        let flow = match outcome {
            Ok(result) => Ok(ControlFlow::Continue(result)),
            Err(error) => self.stopped(&error).map(ControlFlow::Break),
        };
        // What else `load` had to say while the entry ran has been raised, and caught.
        self.session.take_report();
        flow
    }

    fn stopped(&self, error: &Error) -> Result<u8> {
        let (console, limits) = (self.options.console, self.limits);
        if matches!(error.kind(), ErrorKind::Limit(microlisp_vm::Limit::Interrupt)) {
            // The terminal has echoed ^C.
            console.say("");
        }
        let (sources, session) = (&self.sources, Some(&self.session));
        Reporter { console, limits, sources, session, own_file: None }.report(error)
    }

    /// Lets what comes next start a line, whatever the program has printed.
    pub fn finish_line(&mut self) -> Result {
        if self.vm.take_unfinished_line() { print("\n") } else { Ok(()) }
    }

    /// Shows why an entry that was not to be run does not compile.
    pub fn refused(&self, report: &Report) -> Failure {
        self.options.judge(report).err().unwrap_or(Failure::quiet(Status::Invalid))
    }
}

fn dialect_of(path: &Path) -> Option<&'static Dialect> {
    // A pipe can be read only once, and that is for loading it.
    let input = path.is_file().then(|| Input::read(path))?.ok()?;
    let (name, ignored) = (path.to_string_lossy(), &mut Vec::new());
    let file = SourceMap::default().add_bytes(&name, &input.bytes, None, ignored);
    Some(Dialect::of(&file, ignored))
}
