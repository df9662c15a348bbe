//! The top level of a program or library.
//!
//! Forms are expanded in order, except that procedures wait until the end, so that they see the
//! definitions and macros that follow them. Redefining a macro first expands those that wait.

use super::body::{Forms, Item};
use super::definition::Definition;
use super::environment::{Binding, Fallback, Resolution, Seen};
use super::globals::Statement;
use super::libraries::heading;
use super::macros::Macro;
use super::shape::{any_identifier, identifier, split};
use super::{Expander, Place, World, code};
use crate::core::{Expr, Global, Kind};
use crate::diagnostic::Diagnostic;
use crate::name::{Name, Names};
use crate::source::Span;
use crate::syntax::Syntax;
use crate::system::Special;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

/// A statement that is not expanded yet.
struct Task<'a> {
    index: usize,
    form: Syntax<'a>,
    kind: TaskKind<'a>,
}

enum TaskKind<'a> {
    Define(Definition<'a>),
    Evaluate { echo: bool },
}

/// The forms of one top level, so far.
#[derive(Default)]
pub struct Sequence<'a> {
    statements: Vec<Statement<'a>>,
    /// The statements of the current source form that are expanded as soon as it has been seen.
    running: Vec<Task<'a>>,
    waiting: Vec<Task<'a>>,
    /// Whether all the statements wait for all the definitions, as R6RS has it.
    pub defers_all: bool,
    /// Whether it may end after any form, and so must know what each does.
    pub is_cut: bool,
    /// The names that its forms plainly define as macros.
    keywords: FxHashSet<Name>,
    /// Whether it has imported a standard library, and so lost the default environment.
    has_language: bool,
    /// What the `export` forms among a library's definitions name.
    pub exports: Vec<Syntax<'a>>,
    pub ends_with_expression: bool,
    /// How many of the expanded statements may call a procedure.
    pub calls: usize,
}

impl<'a> Sequence<'a> {
    pub fn of(forms: impl IntoIterator<Item = &'a Syntax<'a>>, names: &Names) -> Self {
        let keyword = |&form| {
            let [head, target, ..] = *split(form).0 else { return None };
            let target = split(target).0.first().copied().unwrap_or(target);
            let defines =
                ["define-syntax", "define-macro"].contains(&names.spelling(identifier(head)?));
            identifier(target).filter(|_| defines)
        };
        Sequence {
            keywords: forms.into_iter().filter_map(keyword).collect(),
            ..Sequence::default()
        }
    }

    pub fn waiting_forms(&self) -> Vec<Syntax<'a>> {
        self.waiting.iter().map(|task| task.form).collect()
    }
}

impl<'a> Expander<'a, '_> {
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
            match item {
                Item::Definition(definition, keyword, form) => {
                    self.top_level_definition(definition, keyword, form, sequence);
                }
                Item::Keyword(name, meaning) => {
                    if self.cx.env.world.lookup(self.cx.env.module, name).is_some() {
                        self.expand_all(sequence);
                    }
                    self.cx.env.bind(name, meaning);
                }
                Item::Declaration(Special::Import, form) if forms.is_in_module() => {
                    self.import_here(form);
                }
                Item::Declaration(Special::Import, form) => self.top_level_import(form, sequence),
                Item::Declaration(keyword @ Special::Export, form) => {
                    if forms.is_in_module() || !self.libraries.has_open() {
                        self.cx.misplaced(form, Some(keyword));
                    }
                    sequence.exports.extend(self.cx.operands(keyword, form).unwrap_or_default());
                }
                // A failure has been reported, and the rest of the program can still be checked.
                Item::Declaration(keyword, form) => _ = self.define_library(keyword, form),
                Item::Expression(form) => {
                    if self.cx.env.module != World::PROGRAM {
                        self.note_seen(form, None, &[]);
                    }
                    let (index, kind) =
                        (sequence.statements.len(), TaskKind::Evaluate { echo: false });
                    sequence.statements.push(Statement { runs: true, ..Statement::default() });
                    sequence.running.push(Task { index, form, kind });
                }
                // What it was to define would be reported too, as exported but missing.
                Item::Faulty if self.libraries.has_open() => {
                    self.globals.unbound.excuse(self.cx.env.module);
                }
                Item::Faulty => {}
            }
        }
        if let Some(Task { form, kind: TaskKind::Evaluate { echo: is_echoed }, .. }) =
            sequence.running.last_mut()
        {
            let is_quiet = |&head: &Syntax<'_>| self.cx.env.is_keyword(head, Special::Quiet);
            *is_echoed = echo
                && sequence.ends_with_expression
                && !split(*form).0.first().is_some_and(is_quiet);
        }
        if sequence.defers_all {
            sequence.waiting.append(&mut sequence.running);
        }
        self.expand_running(sequence);
    }

    /// A program that opens with an `import` sees only what it imports. But one that names no
    /// standard library could do nothing then, so it is a script for a system such as Chez Scheme.
    fn top_level_import(&mut self, form: Syntax<'a>, sequence: &mut Sequence<'a>) {
        if sequence.defers_all {
            self.expand_all(sequence)
        } else {
            self.expand_running(sequence)
        }
        let (module, world) = (self.cx.env.module, &mut *self.cx.env.world);
        let is_program = matches!(self.job.place, Place::Program(own) if own == module);
        if is_program && sequence.statements.is_empty() && !sequence.has_language {
            let mut names_one_of = |words: &[&str]| {
                let test = &mut |name| words.contains(&world.names.spelling(name));
                any_identifier(form, &mut self.cx.budget, test)
            };
            let is_r6rs = names_one_of(&["rnrs", "chezscheme"]);
            sequence.defers_all = is_r6rs && !sequence.is_cut;
            sequence.has_language = is_r6rs || names_one_of(&["scheme", "microlisp"]);
            if sequence.has_language {
                let fallback = Fallback { default: false, ..world.fallback(module).clone() };
                world.set_fallback(module, fallback);
            }
        }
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

    fn top_level_definition(
        &mut self,
        definition: Definition<'a>,
        keyword: Special,
        form: Syntax<'a>,
        sequence: &mut Sequence<'a>,
    ) {
        let env = &self.cx.env;
        let is_macro =
            |name: Name| matches!(env.world.binding(env.module, name), Some(Binding::Macro(_)));
        if definition.names.iter().copied().filter_map(identifier).any(is_macro) {
            self.expand_all(sequence);
        }
        let defines =
            definition.names.iter().map(|&name| self.linker().declare_global(name)).collect();
        let runs = !self.only_makes_procedures(&definition);
        self.note_seen(form, Some(keyword), &definition.names);
        let queue = if runs || self.uses_transformer(form, sequence) {
            &mut sequence.running
        } else {
            &mut sequence.waiting
        };
        queue.push(Task {
            index: sequence.statements.len(),
            form,
            kind: TaskKind::Define(definition),
        });
        sequence.statements.push(Statement { defines, runs, ..Statement::default() });
    }

    fn note_seen(&mut self, form: Syntax<'a>, keyword: Option<Special>, names: &[Syntax<'a>]) {
        let (module, world) = (self.cx.env.module, &self.cx.env.world);
        if world.macro_runtime.start.is_some() {
            let variable = |&name| match world.binding(module, identifier(name)?)? {
                &Binding::TopLevel(variable) => Some(variable),
                _ => None,
            };
            let variables = names.iter().filter_map(variable).collect();
            self.seen.push(Seen { module, form, keyword, variables });
        }
    }

    /// A transformer may keep a state, so its uses are expanded in the order of the text, unless
    /// one has to wait for a macro that is defined later.
    fn uses_transformer(&mut self, form: Syntax<'a>, sequence: &Sequence<'a>) -> bool {
        let (module, world) = (self.cx.env.module, &self.cx.env.world);
        let mut is_procedural = |name| matches!(world.binding(module, name), Some(Binding::Macro(each)) if matches!(**each, Macro::Procedural(_)));
        let mut comes_later =
            |name| sequence.keywords.contains(&name) && world.binding(module, name).is_none();
        world.macro_runtime.is_started()
            && any_identifier(form, &mut self.cx.budget, &mut is_procedural)
            && !any_identifier(form, &mut self.cx.budget, &mut comes_later)
    }

    /// Code that gives the `globals` the values of a definition.
    pub(super) fn define_globals(
        &mut self,
        definition: &Definition<'a>,
        globals: &[Global],
    ) -> SmallVec<[Expr<'a>; 1]> {
        let (initialisers, span) = (self.initialisers(definition), definition.span);
        let program = &self.program;
        let pairs = globals.iter().zip(initialisers.values);
        let code: SmallVec<_> =
            pairs.map(|(&global, value)| program.define_global(global, value, span)).collect();
        match initialisers.temporary {
            Some(temporary) => {
                smallvec![program.let_(&[temporary], program.sequence(&code, span), span)]
            }
            None => code,
        }
    }

    fn expand_running(&mut self, sequence: &mut Sequence<'a>) {
        for task in sequence.running.drain(..) {
            let statement = &mut sequence.statements[task.index];
            self.expand_statement(task, statement);
            sequence.calls += usize::from(statement.code.iter().any(|&code| may_call(code)));
        }
    }

    fn expand_all(&mut self, sequence: &mut Sequence<'a>) {
        self.expand_running(sequence);
        sequence.waiting.sort_by_key(|task| task.index);
        for task in sequence.waiting.drain(..) {
            self.cx.budget.start_form();
            let statement = &mut sequence.statements[task.index];
            self.expand_statement(task, statement);
        }
    }

    fn expand_statement(
        &mut self,
        Task { form, kind, .. }: Task<'a>,
        statement: &mut Statement<'a>,
    ) {
        let first_mention = self.globals.mentions.len();
        match kind {
            TaskKind::Evaluate { echo } => {
                let mut value = self.expression(form);
                if let Some(printer) = self.job.printer.filter(|_| echo) {
                    let printer = self.linker().system_variable(printer, form.span);
                    value = self.program.call(printer, &[value], form.span);
                }
                statement.code.push(value);
            }
            TaskKind::Define(definition) => {
                statement.code = self.define_globals(&definition, &statement.defines)
            }
        }
        statement.mentions = first_mention..self.globals.mentions.len();
    }

    /// Adds the forms to the program, after those of the libraries that they import.
    pub(super) fn finish_top_level(&mut self, mut sequence: Sequence<'a>) {
        self.expand_all(&mut sequence);
        // A procedure may load a file too.
        while !self.loads.is_empty() && self.cx.env.module == World::PROGRAM {
            self.follow_loads(&mut sequence);
            self.expand_all(&mut sequence);
        }
        self.linker().initialise_inherited(&sequence.statements);
        // With `flat_map`, optimised code tests an absent `SmallVec`, and valgrind reports that.
        for statement in sequence.statements {
            self.program.body.extend(statement.code);
        }
    }
}

fn may_call(code: Expr<'_>) -> bool {
    let value = if let Kind::DefineGlobal(_, value) = code.kind { value } else { code };
    !value.is_procedure() && !matches!(value.kind, Kind::Constant(_) | Kind::Global(_))
}
