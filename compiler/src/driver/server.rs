//! What stands behind a [`Session`](super::Session): it serves one request at a time.

use super::pipeline::{Goal, Output, State, Unit};
use super::script::{Script, Scripts};
use super::snapshot::{self, Snapshot};
use super::{Compiler, Options, Report, datum};
use crate::diagnostic::Diagnostic;
use crate::dialect::Dialect;
use crate::expand::{Halt, IsDefined, Job, Limits, Place, World, describe};
use crate::loader::{FileSystem, Loader, NoFiles};
use crate::render::Style;
use crate::source::File;
use crate::syntax::{Form, Syntax};
use bumpalo::Bump;
use microlisp_bytecode::{Constant, Environment, Input, Refusal, Request};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const MOST_STEPS: usize = 1000;

pub struct Server {
    files: Arc<dyn FileSystem>,
    pub options: Options,
    /// The program beside which libraries are sought.
    program: PathBuf,
    pub state: State,
    /// The loaded programs whose environments have not been rebuilt yet.
    snapshots: VecDeque<Snapshot>,
    scripts: Scripts,
    /// The folder of the file that was loaded last.
    last_folder: PathBuf,
    pub report: Report,
    /// The uses of macros in the last dry run, each with what it became.
    pub steps: Vec<[String; 2]>,
}

impl Server {
    pub fn new(compiler: Compiler) -> Self {
        let mut state = State::new(&compiler);
        let Compiler { files, options, .. } = compiler;
        state.adopt(options.lang.unwrap_or(Dialect::scheme()), World::PROGRAM);
        let options = Options { late_bound: true, emit: None, ..options };
        let (program, snapshots, scripts, last_folder, report, steps) = Default::default();
        Server { files, options, program, state, snapshots, scripts, last_folder, report, steps }
    }

    /// Takes up a loaded program. Its environment is rebuilt when it is first needed.
    pub fn resume(&mut self, session: &[u8]) -> Result<(), Refusal> {
        self.snapshots.push_back(snapshot::decode(session).map_err(bad_snapshot)?);
        Ok(())
    }

    /// Expands the sources of the loaded programs again, for their macros and libraries.
    pub fn catch_up(&mut self, limits: Limits<'_>) -> Result<(), Refusal> {
        while let Some(snapshot) = self.snapshots.pop_front() {
            let Snapshot { options, rest, path, source, files } = &snapshot;
            let world = &mut self.state.world;
            let checkpoint = world.checkpoint();
            // A top level that the program does not share is rebuilt out of sight.
            let module =
                if options.late_bound { World::PROGRAM } else { world.add_module("(program)") };
            let loader = &mut options.loader(files.clone(), path);
            loader.prefer(files.clone());
            let mut diagnostics = Vec::new();
            let script =
                self.state.read_program((path, source), module, options, loader, &mut diagnostics);
            let job = Job {
                part: rest.map(|rest| script.part(0, Some(rest))),
                has_sequel: true,
                warnings: false,
                limits,
                ..self.state.job(script.forms.borrow_dependent(), Place::Program(module), options)
            };
            let unit =
                Unit { arena: &Bump::new(), job, diagnostics, options, goal: Goal::Environment };
            let output = self.state.compile(unit, loader);
            if output.has_errors() {
                self.state.world.roll_back(checkpoint);
                let limit =
                    limit_reached(&output).ok_or_else(|| bad_snapshot("does not compile"))?;
                self.snapshots.push_front(snapshot);
                return Err(limit);
            }
            if rest.is_some() {
                self.state.world.hold_all_names();
                self.scripts.keep(script, false);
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
    pub fn serve(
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
        mut request: Request<'_>,
        is_defined: Option<IsDefined<'_>>,
        options: &Options,
    ) -> Result<Output, Refusal> {
        request.memory_limit = request.memory_limit.saturating_sub(self.scripts.memory());
        let files = if request.may_read_files { self.files.clone() } else { Arc::new(NoFiles) };
        let arena = &Bump::new();
        let place = self.place(request, arena)?;
        let mut work = Work {
            request,
            is_defined,
            options,
            arena,
            place,
            loader: options.loader(files.clone(), &self.program),
            diagnostics: Vec::new(),
        };
        if let Some((key, start)) = Scripts::wanted_part(request.input) {
            let script = self.scripts.take(key).ok_or_else(|| {
                invalid(format!("more than {} files are being loaded at once", Scripts::MOST_KEPT))
            })?;
            work.loader = script.loader.for_later_part(files);
            work.loader.limit_memory(request.memory_limit);
            let outcome = self.compile_part(work, &script, start);
            self.scripts.keep(script, outcome.as_ref().is_ok_and(|output| output.rest.is_none()));
            return outcome;
        }
        work.loader.limit_memory(request.memory_limit);
        let (file, printer) = match request.input {
            Input::Datum(nodes) => return self.compile_datum(work, nodes),
            Input::Text { text, .. } if !work.loader.has_room_for(text.len()) => {
                return Err(Refusal::OutOfMemory);
            }
            Input::Text { name, text } => {
                (work.loader.add_text(name, text), self.state.printer(options))
            }
            Input::File(path) => (self.file_to_load(path, &mut work)?, None),
        };
        work.pay_for_input()?;
        let forms = self.state.read(&file, place, options, &mut work.diagnostics);
        let script = Script::new(self.scripts.new_key(), forms, &work.loader, printer);
        let output = self.compile_part(work, &script, 0)?;
        if output.rest.is_some() {
            self.state.world.hold_all_names();
            self.scripts.keep(script, false);
        }
        Ok(output)
    }

    fn place<'a>(&mut self, request: Request<'_>, arena: &'a Bump) -> Result<Place<'a>, Refusal> {
        let Environment::Imports(nodes) = request.environment else {
            return Ok(Place::Interaction);
        };
        let names = &mut self.state.world.names;
        match datum::to_syntax(nodes, arena, names, request.memory_limit)?.0 {
            Syntax { form: Form::List(import_sets), .. } => Ok(Place::Imports(import_sets)),
            other => {
                Err(invalid(format!("`{}` is not a list of import sets", describe(other, names))))
            }
        }
    }

    fn file_to_load(&mut self, path: &str, work: &mut Work<'_, '_>) -> Result<Arc<File>, Refusal> {
        let loader = &mut work.loader;
        let folders = Vec::from_iter(self.scripts.folders().chain([self.last_folder.clone()]));
        match loader.fetch_to_load(loader.load_candidates(Path::new(path), &folders)) {
            Ok((path, bytes)) => {
                self.last_folder = loader.first_folder();
                Ok(loader.add_input(&path, &bytes, &mut work.diagnostics))
            }
            Err(cause) if cause.kind() == io::ErrorKind::OutOfMemory => Err(Refusal::OutOfMemory),
            Err(cause) => Err(Refusal::Unreadable(format!("cannot read `{path}`: {cause}"))),
        }
    }

    fn compile_datum(
        &mut self,
        mut work: Work<'_, '_>,
        nodes: &[Constant],
    ) -> Result<Output, Refusal> {
        let Work { request, options, arena, place, .. } = work;
        work.loader.count_input(datum::size(nodes));
        let names = &mut self.state.world.names;
        let (form, originals) = datum::to_syntax(nodes, arena, names, request.memory_limit)?;
        work.pay_for_input()?;
        let forms = arena.alloc([form]);
        let forms = self.state.rewrite(forms, place, options, arena, &mut work.diagnostics);
        let job = self.state.job(forms, place, options);
        self.compile(work, Job { warnings: false, originals: Some(&originals), ..job })
    }

    fn compile_part(
        &mut self,
        work: Work<'_, '_>,
        script: &Script,
        start: usize,
    ) -> Result<Output, Refusal> {
        let forms = script.forms.borrow_dependent();
        let job = Job {
            // A dry run shows all that it is given.
            part: work.is_defined.map(|_| script.part(start.min(forms.len()), None)),
            printer: script.printer,
            ..self.state.job(forms, work.place, work.options)
        };
        self.compile(work, job)
    }

    fn compile<'a, 'r>(&mut self, work: Work<'a, 'r>, job: Job<'a, 'r>) -> Result<Output, Refusal> {
        let Work { request, is_defined, options, arena, mut loader, diagnostics, .. } = work;
        let steps = RefCell::new(Vec::new());
        let record_step = |step| {
            let mut steps = steps.borrow_mut();
            if steps.len() < MOST_STEPS {
                steps.push(step);
            }
        };
        let job = Job {
            is_defined: Some(is_defined.unwrap_or(&|_| true)),
            sees_host_globals: is_defined.is_some(),
            has_sequel: is_defined.is_some(),
            // Only a dry run is there to be looked at.
            record_step: is_defined.is_none().then_some(&record_step),
            limits: Limits { memory: request.memory_limit, pay: request.pay },
            ..job
        };
        let unit = Unit { arena, job, diagnostics, options, goal: Goal::Image };
        let mut output = self.state.compile(unit, &mut loader);
        self.steps = steps.take();
        let diagnostics = std::mem::take(&mut output.diagnostics);
        let report = Report { diagnostics, sources: loader.into_sources() };
        let refusal = limit_reached(&output).or_else(|| refusal(&report));
        if job.warnings {
            self.report = report;
        }
        refusal.map_or(Ok(output), Err)
    }
}

/// A request that is being served.
struct Work<'a, 'r> {
    request: Request<'r>,
    is_defined: Option<IsDefined<'r>>,
    options: &'r Options,
    arena: &'a Bump,
    place: Place<'a>,
    loader: Loader,
    diagnostics: Vec<Diagnostic>,
}

impl Work<'_, '_> {
    fn pay_for_input(&self) -> Result<(), Refusal> {
        if (self.request.pay)(self.loader.input_size()) { Ok(()) } else { Err(Refusal::Stopped) }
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
