//! Compiles code for the macro VM, with the definitions that it needs.

use super::Style;
use super::conversation::ENTRY;
use super::runtime::Slot;
use super::wire::{self, Use};
use crate::core::Expr;
use crate::diagnostic::Diagnostic;
use crate::expand::environment::{Kept, TopLevel};
use crate::expand::globals::Globals;
use crate::expand::literal::Literals;
use crate::expand::{Expander, Failed, Job, Outcome, code};
use crate::source::Span;
use microlisp_bytecode::{Constant, Image, MacroTask};
use std::mem::{replace, swap, take};
use std::sync::Arc;

impl<'a> Expander<'a, '_> {
    pub(super) fn start_macro_vm(&mut self, cause: &mut Use<'a>) -> Outcome<()> {
        let memory = self.macro_memory();
        let runtime = &mut self.cx.env.world.macro_runtime;
        if runtime.is_started() {
            return Ok(());
        }
        let Some(start) = runtime.start else {
            let message = "this host has no VM for macros, so only `syntax-rules` can define one";
            let help = "the host can plug one in with `Compiler::with_macro_vm`";
            let error = Diagnostic::error(code::BAD_MACRO, cause.form.span, message);
            return Err(self.cx.report(error.help(help)));
        };
        runtime.vm = Some(start(memory));
        let entry = |this: &mut Self| this.linker().system_variable("%macro-message", Span::NONE);
        let started = self.image_for_macros(Vec::new(), entry).and_then(|image| {
            self.run_task(cause, MacroTask::Run(image))?;
            self.converse(cause, MacroTask::Call(ENTRY, &wire::message("start", None)))
        });
        started.map(drop).inspect_err(|_| self.cx.env.world.macro_runtime.stop())
    }

    /// Evaluates what `expand` makes, and has the procedure `register` keep it. It gives the style
    /// too, if the value is a transformer.
    pub(super) fn evaluate_for_macros(
        &mut self,
        cause: &mut Use<'a>,
        register: &str,
        expand: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> Outcome<(Slot, Option<Style>)> {
        let slot = self.cx.env.world.macro_runtime.new_slot();
        let stale = self.stale_definitions();
        let image = self.image_for_macros(stale, |this| {
            let number = this.program.constant(Constant::Integer(slot.number()), Span::NONE);
            let operands = [number, expand(this)];
            this.call_system(register, &operands, Span::NONE)
        })?;
        let (reply, style) = self.converse(cause, MacroTask::Run(image))?;
        Ok((slot, wire::text(&reply, style).and_then(Style::named)))
    }

    /// Brings the VM up to date with the definitions that have been seen since it last ran.
    pub(super) fn supply_definitions(&mut self, cause: &mut Use<'a>) -> Outcome<()> {
        if !self.stale_definitions().is_empty() {
            self.cx.env.world.macro_runtime.kept_when_watched = 0;
            self.evaluate_for_macros(cause, "%register-value!", |this| {
                this.program.unspecified(Span::NONE)
            })?;
        }
        Ok(())
    }

    fn stale_definitions(&mut self) -> Vec<Arc<Kept>> {
        if self.cx.env.world.macro_runtime.watched.is_empty() {
            return Vec::new();
        }
        self.keep_definitions();
        let world = &mut *self.cx.env.world;
        let count = world.kept_count();
        if replace(&mut world.macro_runtime.kept_when_watched, count) == count {
            return Vec::new();
        }
        let runtime = &world.macro_runtime;
        let kept = runtime.watched.iter().filter_map(|&variable| world.definition_of(variable));
        kept.filter(|kept| !runtime.supplied.contains(&kept.order)).cloned().collect()
    }

    pub(in crate::expand) fn keep_definitions(&mut self) {
        self.seen.drain(..).for_each(|seen| self.cx.env.world.keep(seen));
    }

    /// An image that runs the `pending` forms, then whatever else is needed, and then `expand`'s code.
    fn image_for_macros(
        &mut self,
        pending: Vec<Arc<Kept>>,
        expand: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> Outcome<Image> {
        let job = Job { late_bound: false, is_defined: None, follows_loads: false, ..self.job };
        let (job, program) =
            (replace(&mut self.job, job), replace(&mut self.program, (self.new_program)()));
        let mut globals = replace(&mut self.globals, Globals::for_macros());
        swap(&mut globals.unbound, &mut self.globals.unbound);
        let literals = replace(&mut self.literals, Literals::new(None));
        let outer = self.cx.env.enter_phase();
        let reported = self.cx.diagnostics.len();

        let last = expand(self);
        let mut statements = self.needed_definitions(pending);
        statements.sort_by_key(|&(order, _)| order);
        self.linker().initialise_macro_heirs();
        self.program.body.extend(statements.iter().flat_map(|(_, code)| code).chain([&last]));
        self.expand_bundled_definitions();
        self.linker().link_globals();

        self.cx.env.leave_phase(outer);
        swap(&mut globals.unbound, &mut self.globals.unbound);
        (self.job, self.literals) = (job, literals);
        let (program, globals) =
            (replace(&mut self.program, program), replace(&mut self.globals, globals));
        let is_faulty = self.cx.diagnostics[reported..].iter().any(Diagnostic::is_error);
        let image = if is_faulty || self.cx.budget.is_exhausted() {
            Err(Failed)
        } else {
            (job.make_image)(program, self.cx.loader.sources(), self.cx.budget.limits()).map_err(
                |(errors, halt)| {
                    halt.inspect(|&halt| _ = self.cx.budget.give_up(halt, Span::NONE));
                    errors.into_iter().for_each(|error| _ = self.cx.report(error));
                    Failed
                },
            )
        };
        let runtime = &mut self.cx.env.world.macro_runtime;
        match image {
            Ok(_) => runtime.linked.extend(globals.system_variables()),
            Err(Failed) => {
                statements.iter().for_each(|(order, _)| _ = runtime.supplied.remove(order))
            }
        }
        image
    }

    /// The code of the `pending` forms, and of the definitions that the image has come to refer to.
    fn needed_definitions(&mut self, mut pending: Vec<Arc<Kept>>) -> Vec<(u64, Vec<Expr<'a>>)> {
        let mut statements = Vec::new();
        loop {
            for variable in take(&mut self.globals.newly_used) {
                self.want(variable, &mut pending);
            }
            let Some(kept) = pending.pop() else { return statements };
            if self.cx.env.world.macro_runtime.supplied.insert(kept.order) {
                // A failure has been reported, and the image will not be run.
                let code = self.at_top_level(kept.module, |this| this.kept_form(&kept));
                statements.push((kept.order, code.unwrap_or_default()));
            }
        }
    }

    fn want(&mut self, variable: TopLevel, pending: &mut Vec<Arc<Kept>>) {
        self.keep_definitions();
        let world = &mut *self.cx.env.world;
        pending.extend(world.definition_of(variable).cloned());
        if world.macro_runtime.wanted.insert(variable) {
            match world.expressions_of(variable.module) {
                Some(expressions) => pending.extend_from_slice(expressions),
                None => world.macro_runtime.watched.push(variable),
            }
        }
    }

    fn kept_form(&mut self, kept: &Kept) -> Outcome<Vec<Expr<'a>>> {
        let form = kept.form(self.cx.arena, self.cx.env.world.request);
        let Some(keyword) = kept.keyword else { return Ok(vec![self.expression(form)]) };
        let definition = self.definition(keyword, form)?;
        let globals =
            Vec::from_iter(kept.variables.iter().map(|&each| self.linker().user_global(each)));
        Ok(self.define_globals(&definition, &globals).into_vec())
    }
}
