//! A compiler that keeps its definitions from one request to the next, for `eval` and the REPL.

use super::pipeline::Output;
use super::server::Server;
use super::{Compiler, Options, Report, Stage};
use crate::dialect::Dialect;
use crate::expand::{Limits, World};
use microlisp_bytecode::{Environment, Evaluator, Image, Input, Refusal, Request};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The [`Evaluator`] to plug into a VM. Its globals are late-bound, so a redefinition reaches the
/// code compiled before; and a request that fails changes nothing.
///
/// Clones are handles to one session, so a REPL can keep one and give another to its VM.
#[derive(Clone)]
pub struct Session(Arc<Mutex<Server>>);

impl Session {
    pub fn new(compiler: Compiler) -> Self {
        Session(Arc::new(Mutex::new(Server::new(compiler))))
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
        let server = self.current();
        server.state.world.visible_names(World::PROGRAM).into_iter().map(String::from).collect()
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

    /// Each use of a macro that expanding `text` meets, in order, with what that one step makes of
    /// it. The steps before an error are there too, and [`Self::expand`] gives the error.
    pub fn expansion_steps(&self, text: &str) -> Vec<[String; 2]> {
        _ = self.expand(text);
        std::mem::take(&mut self.lock().steps)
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
        let mut server = self.current();
        let options = Options { emit, echo: Some(false), ..server.options.clone() };
        let output = server.serve(request, None, &options);
        let report = std::mem::take(&mut server.report);
        output.ok().and_then(result).ok_or(report)
    }

    fn lock(&self) -> MutexGuard<'_, Server> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The session, with the environments of loaded programs rebuilt as far as they can be.
    fn current(&self) -> MutexGuard<'_, Server> {
        let mut server = self.lock();
        _ = server.catch_up(Limits::NONE);
        server
    }
}

impl Evaluator for Session {
    fn resume(&mut self, session: &[u8]) -> Result<(), Refusal> {
        if !session.is_empty() {
            self.lock().resume(session)?;
        }
        Ok(())
    }

    fn compile(
        &mut self,
        request: Request<'_>,
        is_defined: &dyn Fn(&str) -> bool,
    ) -> Result<Image, Refusal> {
        let mut server = self.lock();
        server.catch_up(Limits { memory: request.memory_limit, pay: request.pay })?;
        let options = server.options.clone();
        let output = server.serve(request, Some(is_defined), &options)?;
        Ok(output.image.expect("a request without errors gives an image"))
    }
}
