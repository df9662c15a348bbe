//! Runs a task in the macro VM, answers its questions, and reports how it failed.

use super::wire::{self, Use};
use crate::diagnostic::Diagnostic;
use crate::expand::shape::list;
use crate::expand::{Expander, Failed, Halt, Outcome, code};
use crate::source::{SourceMap, Span};
use crate::syntax::{Form, Syntax};
use microlisp_bytecode::{
    Constant, Datum, MacroFailure, MacroLimits, MacroTask, Position, SourceFile,
};
use std::path::{Path, PathBuf};

/// The link name of the procedure that takes the compiler's messages.
pub const ENTRY: &str = "(microlisp) %macro-message";

/// The memory of the macro VM when the host sets no lower limit.
const MOST_MEMORY: usize = 512 << 20;
/// The native stack that the VM is sure to have.
const VM_STACK: usize = 512 << 10;
const MOST_CALLS_SHOWN: usize = 8;

impl<'a> Expander<'a, '_> {
    /// Gives the VM's last reply, and the node of its result.
    pub(super) fn converse(
        &mut self,
        cause: &mut Use<'a>,
        task: MacroTask<'_>,
    ) -> Outcome<(Datum, u32)> {
        let mut reply = self.run_task(cause, task)?;
        let mut slots = Vec::new();
        loop {
            let answer = match wire::parts(&reply).ok_or_else(|| cause.garbled(&mut self.cx))? {
                ("done", &[result]) => return Ok((reply, result)),
                ("same-meaning?", &[one, other]) => {
                    let [one, other] =
                        [one, other].map(|node| cause.decode_name(&mut self.cx, &reply, node));
                    Constant::Boolean(self.cx.env.same_meaning(one?, other?, self.cx.env.scope()))
                }
                ("look-up", &[owner, ref key @ ..]) => {
                    let mut name = |&node| cause.decode_name(&mut self.cx, &reply, node);
                    let (owner, key) = (name(&owner)?, key.first().map(name).transpose()?);
                    self.look_up(owner, key).map_or(Constant::Boolean(false), Constant::Integer)
                }
                ("read", &[path]) => {
                    self.file_for_macro(wire::text(&reply, path).unwrap_or_default(), cause)?
                }
                ("compile", &[expression, imports]) => {
                    let [expression, imports] = [expression, imports]
                        .map(|node| cause.decode_data(&mut self.cx, &reply, node));
                    slots.push(self.compile_for_macro(cause, expression?, imports?)?);
                    Constant::Integer(slots[slots.len() - 1].number())
                }
                ("violation", &[who, message, form, subform]) => {
                    let [form, subform] =
                        [form, subform].map(|node| cause.decode_data(&mut self.cx, &reply, node));
                    let message = wire::text(&reply, message).unwrap_or_default();
                    return Err(self.violation(
                        cause,
                        wire::text(&reply, who),
                        message,
                        [form?, subform?],
                    ));
                }
                _ => return Err(cause.garbled(&mut self.cx)),
            };
            reply = self
                .run_task(cause, MacroTask::Call(ENTRY, &wire::message("answer", Some(answer))))?;
        }
    }

    /// What the macro VM may hold in all.
    pub(super) fn macro_memory(&self) -> usize {
        let held = self.cx.env.world.macro_runtime.memory();
        self.cx.budget.limits().memory.saturating_add(held).min(MOST_MEMORY)
    }

    pub(super) fn run_task(&mut self, cause: &Use<'a>, task: MacroTask<'_>) -> Outcome<Datum> {
        let (memory, span) = (self.macro_memory(), cause.form.span);
        self.cx.budget.charge_node(span)?;
        let (steps, pay) = (self.cx.budget.macro_steps(), self.cx.budget.limits().pay);
        let vm = self.cx.env.world.macro_runtime.vm.as_mut().ok_or(Failed)?;
        let run = || vm.run(task, MacroLimits { steps, memory, pay });
        let outcome = stacker::maybe_grow(VM_STACK, 4 * VM_STACK, run);
        self.cx.budget.spend_macro_steps(outcome.steps);
        if outcome.output.is_empty()
            && let Ok(reply) = outcome.result
        {
            return Ok(reply);
        }
        let subject = format!("the transformer of `{}`", self.cx.describe(cause.keyword));
        if !outcome.output.is_empty() {
            let message = format!("{subject} printed: {}", outcome.output.trim());
            self.cx.report(Diagnostic::note(code::PRINTED, span, message));
        }
        let (error, is_fatal) = match outcome.result {
            Ok(reply) => return Ok(reply),
            Err(MacroFailure::Stopped) => return Err(self.cx.budget.give_up(Halt::Unpaid, span)),
            Err(MacroFailure::OutOfMemory) if memory < MOST_MEMORY => {
                return Err(self.cx.budget.give_up(Halt::OutOfMemory, span));
            }
            Err(MacroFailure::OutOfMemory) => {
                let message = format!("{subject} needs more than {} MiB", MOST_MEMORY >> 20);
                (Diagnostic::error(code::TOO_LARGE, span, message), true)
            }
            Err(MacroFailure::OutOfSteps) => {
                let error =
                    Diagnostic::error(code::TOO_LARGE, span, format!("{subject} does not end"));
                (error.with_note(self.cx.budget.macro_allowance()), true)
            }
            Err(MacroFailure::Error(problem)) => (
                Diagnostic::error(
                    code::TRANSFORMER_FAILED,
                    span,
                    format!("{subject} failed: {problem}"),
                ),
                false,
            ),
        };
        self.cx.report(with_backtrace(error, &outcome.backtrace, self.cx.loader.sources()));
        // Each further use would take as long to fail.
        Err(if is_fatal { self.cx.budget.give_up_reported() } else { Failed })
    }

    /// The bytes of a file, or else a string that says why it cannot be read.
    fn file_for_macro(&mut self, path: &str, cause: &Use<'a>) -> Outcome<Constant> {
        let (loader, span) = (&mut *self.cx.loader, cause.form.span);
        let mut candidates = vec![PathBuf::from(path)];
        candidates.extend(loader.include_candidates(Path::new(path), span));
        let found = candidates.iter().find(|path| loader.fetch(path).is_ok());
        let answer = match loader.fetch(found.unwrap_or(&candidates[0])) {
            Ok(bytes) => Constant::Bytevector(bytes.to_vec()),
            Err(cause) => return Ok(Constant::String(format!("cannot read `{path}`: {cause}"))),
        };
        if let Constant::Bytevector(bytes) = &answer {
            self.cx.budget.charge_contents(Form::Bytevector(bytes), span)?;
        }
        Ok(answer)
    }

    /// For `eval` within a transformer: has the VM keep a thunk that evaluates the expression.
    fn compile_for_macro(
        &mut self,
        cause: &mut Use<'a>,
        expression: Syntax<'a>,
        imports: Syntax<'a>,
    ) -> Outcome<super::Slot> {
        let span = cause.form.span;
        let no_parameters = Syntax { form: Form::List(&[]), span };
        let thunk = self.cx.system_form("lambda", &[no_parameters, expression], span);
        self.nested(span, |this| {
            let module = match list(imports) {
                Some(import_sets) => this.environment_of(import_sets)?,
                None => this.cx.env.module,
            };
            let expand = |this: &mut Self| this.at_top_level(module, |this| this.expression(thunk));
            Ok(this.evaluate_for_macros(cause, "%register-value!", expand)?.0)
        })
    }

    /// Reports a `syntax-violation`. Without a subform, that is `#f`.
    fn violation(
        &mut self,
        cause: &Use<'a>,
        who: Option<&str>,
        message: &str,
        [form, subform]: [Syntax<'a>; 2],
    ) -> Failed {
        let subform = Some(subform).filter(|subform| !matches!(subform.form, Form::Boolean(false)));
        let culprit = subform.unwrap_or(form);
        let span = cause.place_of(culprit).or(cause.place_of(form)).unwrap_or(cause.form.span);
        let message = who.map_or(message.into(), |who| format!("{who}: {message}"));
        let mut error = Diagnostic::error(code::REJECTED, span, message);
        if span == Span::NONE || cause.place_of(culprit).is_none() || self.cx.was_introduced(form) {
            error = error.with_note(format!("the form is `{}`", self.cx.describe(culprit)));
        }
        if span != cause.form.span {
            error = error.also(
                cause.form.span,
                format!("in this use of `{}`", self.cx.describe(cause.keyword)),
            );
        }
        self.cx.report(error)
    }
}

fn with_backtrace(
    mut error: Diagnostic,
    calls: &[(String, SourceFile, Position)],
    sources: &SourceMap,
) -> Diagnostic {
    let innermost = calls.first().and_then(|(_, file, position)| sources.span_of(file, *position));
    if let Some(span) = innermost.filter(|&span| span != error.primary.span) {
        error = error.also(span, "it had got this far");
    }
    for (name, file, Position { line, column, .. }) in calls.iter().take(MOST_CALLS_SHOWN) {
        let name = if name.is_empty() { "a procedure".into() } else { format!("`{name}`") };
        error = error.with_note(format!("in {name} at {}:{line}:{column}", file.path));
    }
    error
}
