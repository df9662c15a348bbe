//! The top level of a program or library.
//!
//! Forms are expanded in order, except that procedures wait until the end, so that they see the
//! definitions and macros that follow them. Redefining a macro first expands those that wait.

use super::body::{Forms, Item};
use super::definition::Definition;
use super::environment::{Binding, Fallback, Resolution};
use super::globals::Statement;
use super::libraries::heading;
use super::shape::{identifier, split};
use super::{Expander, Place, code};
use crate::diagnostic::Diagnostic;
use crate::name::{ModuleId, Name};
use crate::source::Span;
use crate::syntax::Syntax;
use crate::system::Special;

enum Task<'a> {
    Define(Definition<'a>),
    Evaluate { form: Syntax<'a>, echo: bool },
}

/// The forms of one top level, so far.
#[derive(Default)]
pub struct Sequence<'a> {
    statements: Vec<Statement<'a>>,
    /// The statements that are not expanded yet, by index: those of the current source form that
    /// run, and all those that only define procedures.
    running: Vec<(usize, Task<'a>)>,
    procedures: Vec<(usize, Task<'a>)>,
    /// Whether all the statements wait for all the definitions, as R6RS has it.
    pub defers_all: bool,
    has_imports: bool,
    ends_with_expression: bool,
}

impl<'a> Expander<'a, '_> {
    pub(super) fn program_forms(&mut self, module: ModuleId) {
        self.cx.env.module = module;
        self.libraries.announce(&self.cx, self.job.forms);
        let mut sequence = Sequence::default();
        for form in self.job.forms {
            self.top_level_form(form, &mut sequence, self.job.printer.is_some());
        }
        let has_value = sequence.ends_with_expression;
        self.finish_top_level(sequence);
        if !has_value {
            self.program.body.push(self.program.unspecified(Span::NONE));
        }
    }

    pub(super) fn forms_under_imports(&mut self, import_sets: &'a [Syntax<'a>]) {
        let Ok(module) = self.environment_of(import_sets) else { return };
        self.cx.env.module = module;
        let value = self.block(self.job.forms, Span::NONE, |definition| {
            let message = "this environment is immutable, so nothing can be defined in it";
            Diagnostic::error(code::IMMUTABLE, definition, message)
                .help("evaluate definitions in `(interaction-environment)`")
        });
        self.program.body.push(value);
    }

    pub(super) fn top_level_form(
        &mut self,
        form: &'a Syntax<'a>,
        sequence: &mut Sequence<'a>,
        echo: bool,
    ) {
        self.cx.budget.start_form();
        let mut forms = Forms::new(std::slice::from_ref(form));
        while let Some(item) = self.next_item(&mut forms) {
            sequence.ends_with_expression = matches!(item, Item::Expression(_));
            let index = sequence.statements.len();
            match item {
                Item::Definition(definition) => self.top_level_definition(definition, sequence),
                Item::Keyword(name, meaning) => {
                    if self.cx.env.world.lookup(self.cx.env.module, name).is_some() {
                        self.expand_waiting(sequence, true);
                    }
                    self.cx.env.world.bind(self.cx.env.module, name, meaning);
                }
                Item::Declaration(Special::Import, form) => {
                    self.expand_waiting(sequence, sequence.defers_all);
                    self.top_level_import(form, sequence);
                }
                // A failure has been reported, and the rest of the program can still be checked.
                Item::Declaration(keyword, form) => _ = self.define_library(keyword, form),
                Item::Expression(form) => {
                    sequence.statements.push(Statement { runs: true, ..Statement::default() });
                    sequence.running.push((index, Task::Evaluate { form, echo: false }));
                }
                Item::Faulty => {}
            }
        }
        if let Some((_, Task::Evaluate { form, echo: is_echoed })) = sequence.running.last_mut() {
            let is_quiet = |&head: &Syntax<'_>| self.cx.env.is_keyword(head, Special::Quiet);
            *is_echoed = echo
                && sequence.ends_with_expression
                && !split(*form).0.first().is_some_and(is_quiet);
        }
        if sequence.defers_all {
            sequence.procedures.append(&mut sequence.running);
        }
        self.expand_waiting(sequence, false);
    }

    /// A program that opens with an `import` sees only what it imports.
    fn top_level_import(&mut self, form: Syntax<'a>, sequence: &mut Sequence<'a>) {
        let is_program =
            matches!(self.job.place, Place::Program(module) if module == self.cx.env.module);
        if is_program && sequence.statements.is_empty() && !sequence.has_imports {
            let fallback = Fallback {
                default: false,
                ..self.cx.env.world.fallback(self.cx.env.module).clone()
            };
            self.cx.env.world.set_fallback(self.cx.env.module, fallback);
            sequence.defers_all = self.cx.describe(form).contains("(rnrs");
        }
        sequence.has_imports = true;
        self.import(form);
    }

    /// The keywords that a program's top level needs before it has imported anything.
    pub(super) fn implicit_keyword(
        &self,
        resolution: &Resolution,
        form: Syntax<'a>,
    ) -> Option<Special> {
        let fallback = self.cx.env.world.fallback(self.cx.env.module);
        let is_scheme = fallback.default || fallback.dialect.is_empty();
        if resolution.binding.is_some() || self.cx.env.locals.depth() > 0 || !is_scheme {
            return None;
        }
        let keywords = [Special::Import, Special::DefineLibrary, Special::CondExpand];
        let spelling = self.cx.spelling(resolution.name);
        // `library` is a common word, so it is a keyword only where a library's name follows.
        let library = || heading(&self.cx, form).map(|(keyword, _)| keyword);
        keywords.into_iter().find(|keyword| keyword.name() == spelling).or_else(library)
    }

    fn top_level_definition(&mut self, definition: Definition<'a>, sequence: &mut Sequence<'a>) {
        let is_macro = |name: Name| {
            matches!(self.cx.env.world.binding(self.cx.env.module, name), Some(Binding::Macro(_)))
        };
        if definition.names.iter().copied().filter_map(identifier).any(is_macro) {
            self.expand_waiting(sequence, true);
        }
        let defines =
            definition.names.iter().map(|&name| self.linker().declare_global(name)).collect();
        let runs = !self.only_makes_procedures(&definition);
        let queue = if runs { &mut sequence.running } else { &mut sequence.procedures };
        queue.push((sequence.statements.len(), Task::Define(definition)));
        sequence.statements.push(Statement { defines, runs, ..Statement::default() });
    }

    fn expand_waiting(&mut self, sequence: &mut Sequence<'a>, procedures_too: bool) {
        for (index, task) in sequence.running.drain(..) {
            self.expand_statement(task, &mut sequence.statements[index]);
        }
        if procedures_too {
            for (index, task) in sequence.procedures.drain(..) {
                self.expand_statement(task, &mut sequence.statements[index]);
            }
        }
    }

    fn expand_statement(&mut self, task: Task<'a>, statement: &mut Statement<'a>) {
        let first_mention = self.globals.mentions.len();
        match task {
            Task::Evaluate { form, echo } => {
                let mut value = self.expression(form);
                if let Some(printer) = self.job.printer.filter(|_| echo) {
                    let printer = self.linker().system_variable(printer, form.span);
                    value = self.program.call(printer, &[value], form.span);
                }
                statement.code.push(value);
            }
            Task::Define(definition) => {
                let (initialisers, span) = (self.initialisers(&definition), definition.span);
                let program = &self.program;
                let pairs = statement.defines.iter().zip(initialisers.values);
                statement.code = pairs
                    .map(|(&global, value)| program.define_global(global, value, span))
                    .collect();
                if let Some(temporary) = initialisers.temporary {
                    let definitions = program.sequence(&std::mem::take(&mut statement.code), span);
                    statement.code.push(program.let_(&[temporary], definitions, span));
                }
            }
        }
        statement.mentions = first_mention..self.globals.mentions.len();
    }

    /// Adds the forms to the program, after those of the libraries that they import.
    pub(super) fn finish_top_level(&mut self, mut sequence: Sequence<'a>) {
        for (index, task) in sequence.procedures.drain(..) {
            self.cx.budget.start_form();
            self.expand_statement(task, &mut sequence.statements[index]);
        }
        self.linker().initialise_inherited(&sequence.statements);
        // With `flat_map`, optimised code tests an absent `SmallVec`, and valgrind reports that.
        for statement in sequence.statements {
            self.program.body.extend(statement.code);
        }
    }
}
