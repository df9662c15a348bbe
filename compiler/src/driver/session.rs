//! A compiler that keeps its definitions from one request to the next, for `eval` and the REPL.

use super::pipeline::{Goal, Output, State, Unit};
use super::snapshot::{self, Snapshot};
use super::{Compiler, Options, Report, Stage, datum};
use crate::diagnostic::{Diagnostic, Style};
use crate::dialect::Dialect;
use crate::expand::{Halt, IsDefined, Job, Limits, Originals, Place, World, describe};
use crate::loader::{FileSystem, Loader, NoFiles};
use crate::reader;
use crate::syntax::{Form, Syntax};
use bumpalo::Bump;
use microlisp_bytecode::{Environment, Evaluator, Image, Input, Refusal, Request};
use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The [`Evaluator`] to plug into a VM. Its globals are late-bound, so a redefinition reaches the
/// code compiled before; and a request that fails changes nothing.
///
/// Clones are handles to one session, so a REPL can keep one and give another to its VM.
#[derive(Clone)]
pub struct Session(Arc<Mutex<Inner>>);

struct Inner {
    files: Arc<dyn FileSystem>,
    options: Options,
    /// The program beside which libraries are sought.
    program: PathBuf,
    state: State,
    /// The loaded programs whose environments have not been rebuilt yet.
    snapshots: VecDeque<Snapshot>,
    report: Report,
}

impl Session {
    pub fn new(compiler: Compiler) -> Self {
        let Compiler { system, files, options } = compiler;
        let mut state = State::new(system);
        state.adopt(options.lang.unwrap_or(Dialect::scheme()), World::PROGRAM);
        let options = Options { late_bound: true, emit: None, ..options };
        let (program, snapshots, report) = Default::default();
        Session(Arc::new(Mutex::new(Inner { files, options, program, state, snapshots, report })))
    }

    pub fn dialect(&self) -> &'static Dialect {
        self.current().state.dialect
    }

    /// The errors and warnings of the last request that came as text or as a file.
    pub fn take_report(&self) -> Report {
        std::mem::take(&mut self.lock().report)
    }

    /// The names that are bound at top level, in order.
    pub fn bound_names(&self) -> Vec<String> {
        let inner = self.current();
        inner.state.world.visible_names(World::PROGRAM).into_iter().map(String::from).collect()
    }

    /// Whether `name` can be bound dynamically, in a dialect that has special variables.
    pub fn is_special(&self, name: &str) -> bool {
        self.current().state.memory.is_special(name)
    }

    /// The documentation of what `name` means at top level, if that is bundled.
    pub fn documentation(&self, name: &str) -> Option<String> {
        self.current().state.world.documentation(name).filter(|doc| !doc.is_empty())
    }

    /// `text` with its macros expanded. Its definitions are not kept.
    pub fn expand(&self, text: &str) -> Result<String, Report> {
        self.dry_run(text, Some(Stage::Expanded), |output| output.listing)
    }

    /// The code that `text` compiles to, for a listing: it leaves out the bundled definitions that
    /// it uses. Its own definitions are not kept.
    pub fn preview(&self, text: &str) -> Result<Image, Report> {
        self.dry_run(text, None, |output| output.image)
    }

    fn dry_run<T>(
        &self,
        text: &str,
        emit: Option<Stage>,
        result: impl FnOnce(Output) -> Option<T>,
    ) -> Result<T, Report> {
        let request = Request {
            input: Input::Text { name: "<input>", text },
            environment: Environment::Interaction,
            may_read_files: true,
            memory_limit: Limits::NONE.memory,
            pay: Limits::NONE.pay,
        };
        let mut inner = self.current();
        let options = Options { emit, echo: Some(false), ..inner.options.clone() };
        let output = inner.serve(request, None, &options);
        let report = std::mem::take(&mut inner.report);
        output.ok().and_then(result).ok_or(report)
    }

    fn lock(&self) -> MutexGuard<'_, Inner> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The session, with the environments of loaded programs rebuilt as far as they can be.
    fn current(&self) -> MutexGuard<'_, Inner> {
        let mut inner = self.lock();
        _ = inner.catch_up(Limits::NONE);
        inner
    }
}

impl Evaluator for Session {
    fn resume(&mut self, session: &[u8]) -> Result<(), Refusal> {
        if !session.is_empty() {
            self.lock().snapshots.push_back(snapshot::decode(session).map_err(bad_snapshot)?);
        }
        Ok(())
    }

    fn compile(
        &mut self,
        request: Request<'_>,
        is_defined: &dyn Fn(&str) -> bool,
    ) -> Result<Image, Refusal> {
        let mut inner = self.lock();
        inner.catch_up(Limits { memory: request.memory_limit, pay: request.pay })?;
        let options = inner.options.clone();
        let output = inner.serve(request, Some(is_defined), &options)?;
        Ok(output.image.expect("a request without errors gives an image"))
    }
}

impl Inner {
    /// Expands the sources of the loaded programs again, for their macros and libraries.
    fn catch_up(&mut self, limits: Limits<'_>) -> Result<(), Refusal> {
        while let Some(snapshot) = self.snapshots.pop_front() {
            let Snapshot { options, path, source, files } = &snapshot;
            let world = &mut self.state.world;
            let checkpoint = world.checkpoint();
            // A top level that the program does not share is rebuilt out of sight.
            let module =
                if options.late_bound { World::PROGRAM } else { world.add_module("(program)") };
            let loader = &mut options.loader(files.clone(), path);
            let output = self.state.program(
                (path, source),
                module,
                options,
                loader,
                Goal::Environment,
                limits,
            );
            if output.has_errors() {
                self.state.world.roll_back(checkpoint);
                let limit =
                    limit_reached(&output).ok_or_else(|| bad_snapshot("does not compile"))?;
                self.snapshots.push_front(snapshot);
                return Err(limit);
            }
            // Even a program with imports has the default environment when it evaluates.
            self.state.adopt(self.state.dialect, World::PROGRAM);
            self.state.world.end_request();
            self.options.exact = options.exact;
            self.options.include_dirs.extend(snapshot.options.include_dirs);
            self.program = snapshot.path;
        }
        Ok(())
    }

    /// Without a VM to ask, the request is a dry run, and its definitions are forgotten.
    fn serve(
        &mut self,
        request: Request<'_>,
        is_defined: Option<IsDefined<'_>>,
        options: &Options,
    ) -> Result<Output, Refusal> {
        let (checkpoint, memory) = (self.state.world.checkpoint(), self.state.memory.clone());
        let outcome = self.attempt(request, is_defined, options);
        if outcome.is_err() || is_defined.is_none() {
            self.state.world.roll_back(checkpoint);
            self.state.memory = memory;
        }
        self.state.world.end_request();
        outcome
    }

    fn attempt(
        &mut self,
        request: Request<'_>,
        is_defined: Option<IsDefined<'_>>,
        options: &Options,
    ) -> Result<Output, Refusal> {
        let Request { input, environment, may_read_files, memory_limit, pay } = request;
        let files = if may_read_files { self.files.clone() } else { Arc::new(NoFiles) };
        let mut loader = options.loader(files, &self.program);
        loader.limit_memory(memory_limit);
        let (arena, mut diagnostics) = (&Bump::new(), Vec::new());
        let (forms, originals) = self.read(request, arena, &mut loader, &mut diagnostics)?;
        if !pay(loader.input_size()) {
            return Err(Refusal::Stopped);
        }
        let place = match environment {
            Environment::Interaction => Place::Interaction,
            Environment::Imports(nodes) => {
                let names = &mut self.state.world.names;
                match datum::to_syntax(nodes, arena, names, memory_limit)?.0 {
                    Syntax { form: Form::List(import_sets), .. } => Place::Imports(import_sets),
                    other => {
                        let found = describe(other, names);
                        return Err(invalid(format!("`{found}` is not a list of import sets")));
                    }
                }
            }
        };
        let job = self.state.job(forms, place, options);
        let job = Job {
            printer: job.printer.filter(|_| matches!(input, Input::Text { .. })),
            is_defined: Some(is_defined.unwrap_or(&|_| true)),
            sees_host_globals: is_defined.is_some(),
            warnings: !matches!(input, Input::Datum(_)),
            limits: Limits { memory: memory_limit, pay },
            originals: originals.as_ref(),
            ..job
        };
        let unit = Unit { arena, job, diagnostics, options, goal: Goal::Image };
        let mut output = self.state.compile(unit, &mut loader);
        let diagnostics = std::mem::take(&mut output.diagnostics);
        let report = Report { diagnostics, sources: loader.into_sources() };
        let refusal = limit_reached(&output).or_else(|| refusal(&report));
        if job.warnings {
            self.report = report;
        }
        refusal.map_or(Ok(output), Err)
    }

    fn read<'a>(
        &mut self,
        request: Request<'_>,
        arena: &'a Bump,
        loader: &mut Loader,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<(&'a [Syntax<'a>], Option<Originals>), Refusal> {
        let names = &mut self.state.world.names;
        let file = match request.input {
            Input::Datum(nodes) => {
                loader.count_input(datum::size(nodes));
                let (form, originals) =
                    datum::to_syntax(nodes, arena, names, request.memory_limit)?;
                return Ok((arena.alloc([form]), Some(originals)));
            }
            Input::Text { text, .. } if !loader.has_room_for(text.len()) => {
                return Err(Refusal::OutOfMemory);
            }
            Input::Text { name, text } => loader.add_text(name, text),
            Input::File(path) => match loader.fetch_to_load(Path::new(path)) {
                Ok((path, bytes)) => loader.add_input(&path, &bytes, diagnostics),
                Err(cause) if cause.kind() == io::ErrorKind::OutOfMemory => {
                    return Err(Refusal::OutOfMemory);
                }
                Err(cause) => {
                    return Err(Refusal::Unreadable(format!("cannot read `{path}`: {cause}")));
                }
            },
        };
        Ok((reader::read(&file, self.state.dialect.notation, arena, names, diagnostics), None))
    }
}

fn limit_reached(output: &Output) -> Option<Refusal> {
    match output.halt? {
        Halt::OutOfMemory => Some(Refusal::OutOfMemory),
        Halt::Unpaid => Some(Refusal::Stopped),
        Halt::TooLarge | Halt::TooDeep => None,
    }
}

/// The refusal that the errors of `report` call for, if it has any.
fn refusal(report: &Report) -> Option<Refusal> {
    let error = report.diagnostics.iter().find(|diagnostic| diagnostic.is_error())?;
    let summary = match report.sources.file(error.primary.span) {
        Some(_) => error.render(&report.sources, Style::Short).trim_end().into(),
        None => error.message.clone(),
    };
    Some(Refusal::Invalid { summary, report: report.render(Style::Plain) })
}

pub(super) fn invalid(summary: String) -> Refusal {
    Refusal::Invalid { report: format!("error: {summary}\n"), summary }
}

fn bad_snapshot(problem: &str) -> Refusal {
    invalid(format!("the program's record of its environment {problem}"))
}
