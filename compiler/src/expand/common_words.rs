//! The default environment has gained keywords since the first release, and a program may have a
//! procedure of such a name. Within one file, `Environment::resolve_use` sees its definition. But it
//! may stand in a later file or entry, or come from the host, so a use that could be a call is both:
//!
//! ```text
//! (time (f))   =>   (if (%is-defined? "time") (time (f)) (%timed (lambda () (f)) ...))
//! ```

use super::environment::{Binding, Resolution};
use super::shape::{identifier, list, split};
use super::{Expander, World};
use crate::core::Expr;
use crate::diagnostic::Diagnostic;
use crate::syntax::Syntax;
use microlisp_bytecode::Constant;

/// The keywords of expressions that somebody may well have given to a procedure.
const COMMON_WORDS: [&str; 14] = [
    "buffer-mode",
    "critical-section",
    "datum",
    "endianness",
    "eol-style",
    "error-handling-mode",
    "file-options",
    "rec",
    "record-case",
    "record-type-descriptor",
    "syntax",
    "time",
    "trace",
    "untrace",
];

/// What MIT Scheme's `declare` is given.
const DECLARATIONS: [&str; 7] = [
    "ignore",
    "integrate",
    "integrate-external",
    "integrate-operator",
    "no-range-checks",
    "no-type-checks",
    "usual-integrations",
];

/// What the first word of a form is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Keyword,
    Call,
    Either,
}

impl<'a> Expander<'a, '_> {
    /// How to read `form`, which starts with a name that has this `resolution`.
    pub(super) fn reading(&self, resolution: &Resolution, form: Syntax<'a>) -> Reading {
        let (env, Resolution { module, name, .. }) = (&self.cx.env, resolution);
        let Some(Binding::System(id)) = resolution.binding else { return Reading::Keyword };
        if *module != World::PROGRAM
            || resolution.is_lexical
            || env.world.system.is_variable(id)
            || env.world.binding(*module, *name).is_some()
        {
            return Reading::Keyword;
        }
        let (word, operands) = (self.cx.spelling(*name), &split(form).0[1..]);
        let starts = |operand: &Syntax<'a>, test: &dyn Fn(&str) -> bool| {
            let first = split(*operand).0.first().copied().unwrap_or(*operand);
            identifier(first).is_some_and(|first| test(self.cx.spelling(first)))
        };
        let defines = |word: &str| {
            word.starts_with("def") || ["import", "include", "meta", "module"].contains(&word)
        };
        // A definition cannot wait for the program to run, so its shape must tell.
        let is_keyword = match word {
            "module" | "meta" | "declare" if !env.in_procedure => true,
            "module" => operands.iter().any(|each| starts(each, &defines)),
            "meta" => {
                let first = operands.first().copied().and_then(identifier);
                let binding = first.and_then(|first| env.resolve(first).binding);
                binding.is_some_and(|binding| !env.is_variable(&binding))
            }
            "declare" => operands.iter().any(|each| {
                list(*each).is_some() && starts(each, &|word| DECLARATIONS.contains(&word))
            }),
            _ if self.job.late_bound
                && (env.in_procedure || self.job.is_defined.is_none())
                && COMMON_WORDS.contains(&word) =>
            {
                let settled = self.readings.iter().find(|(settled, _)| settled == name);
                return settled.map_or(Reading::Either, |&(_, reading)| reading);
            }
            _ => true,
        };
        if is_keyword { Reading::Keyword } else { Reading::Call }
    }

    /// The code of a form that is read either way. A reading that has errors is left out.
    pub(super) fn keyword_or_call(
        &mut self,
        resolution: &Resolution,
        form: Syntax<'a>,
    ) -> Expr<'a> {
        let (call, call_reports) = self.read_as(Reading::Call, resolution, form);
        let (expansion, reports) = self.read_as(Reading::Keyword, resolution, form);
        let is_sound = |reports: &[Diagnostic]| !reports.iter().any(Diagnostic::is_error);
        match (is_sound(&call_reports), is_sound(&reports)) {
            (true, false) => call,
            (may_be_call, _) => {
                self.cx.diagnostics.extend(reports);
                if !may_be_call {
                    return expansion;
                }
                let link = self.cx.env.world.link_name(resolution.own_variable());
                let link = self.program.constant(Constant::String(link), form.span);
                let test = self.program.call_primitive("%is-defined?", &[link], form.span);
                self.program.if_(test, call, expansion, form.span)
            }
        }
    }

    /// Uses of the word within `form` get the same reading, so nesting does not double the work.
    fn read_as(
        &mut self,
        reading: Reading,
        resolution: &Resolution,
        form: Syntax<'a>,
    ) -> (Expr<'a>, Vec<Diagnostic>) {
        let (reported, mentioned) = (self.cx.diagnostics.len(), self.globals.unbound.count());
        self.readings.push((resolution.name, reading));
        let code = self.expression(form);
        self.readings.pop();
        if reading == Reading::Call {
            self.globals.unbound.truncate(mentioned);
        }
        (code, self.cx.diagnostics.split_off(reported))
    }
}
