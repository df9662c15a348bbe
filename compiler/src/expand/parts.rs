//! A file that can `load`, or `eval` at its own top level, is compiled in parts, since what those
//! define changes the meaning of the forms that follow.
//!
//! ```text
//! (load "macros.scm") (twice (display 1))   =>   (load "macros.scm") (%continue-file '#(KEY 1 #f))
//! ```
//!
//! A part ends with the first form that may have reached the compiler, and then asks the session for
//! the next part. A check runs nothing, so it reads each file that a `load` names instead.

use super::environment::{Binding, Fallback, Outline, Resolution};
use super::shape::any_identifier;
use super::top_level::Sequence;
use super::{Expander, Failed, Outcome, World};
use crate::core::Expr;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use std::path::Path;
use std::sync::OnceLock;

/// The part of a job's forms that is to be expanded.
#[derive(Clone, Copy)]
pub struct Part<'w> {
    /// What the session knows the file by.
    pub key: i64,
    pub start: usize,
    /// Where it ends, if an earlier compilation has settled that.
    pub end: Option<usize>,
    /// It is the same for every part, so the file keeps it.
    pub outline: &'w OnceLock<Outline>,
}

/// How far the forms of a job were expanded.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// The first form that is left for the next part.
    pub rest: Option<usize>,
    /// Whether the part goes on after a form that calls a procedure.
    pub has_passed_call: bool,
}

impl<'a> Expander<'a, '_> {
    /// Expands the forms of a program, or one part of them.
    pub(super) fn program_forms(&mut self) -> Progress {
        let (forms, part) = (self.job.forms, self.job.part.filter(|_| self.job.forms.len() > 1));
        let start = part.map_or(0, |part| part.start);
        let names = &self.cx.env.world.names;
        let outline = part.map(|part| part.outline.get_or_init(|| Outline::of(forms, names)));
        outline.inspect(|outline| self.cx.env.claims.look_ahead(outline, start));
        if start == 0 {
            self.libraries.announce(&self.cx, forms);
        }

        // Each later part would otherwise look through all the others.
        let ahead = if start == 0 { forms } else { &[] };
        let (mut sequence, mut progress) =
            (Sequence::of(ahead, &self.cx.env.world.names), Progress::default());
        sequence.is_cut = part.is_some();
        for (form, next) in forms[start..].iter().zip(start + 1..) {
            let before = (self.globals.reach.direct_calls, sequence.calls, self.program.body.len());
            self.top_level_form(form, &mut sequence, self.job.printer.is_some());
            self.follow_loads(&mut sequence);
            let Some(part) = part.filter(|_| next < forms.len()) else { continue };
            let reach = self.globals.reach;
            // The body of an imported library goes straight into the program.
            let calls = sequence.calls > before.1 || self.program.body.len() > before.2;
            let is_indirect = reach.indirect_calls || self.cx.env.world.has_indirect_evaluation;
            let may_evaluate = reach.direct_calls > before.0 || (calls && is_indirect);
            if part.end.map_or(may_evaluate, |end| end == next) {
                progress.rest = Some(next);
                break;
            }
            progress.has_passed_call |= calls;
        }

        if let (Some(outline), Some(rest)) = (outline, progress.rest) {
            self.hoist_macros(outline, rest, &mut sequence);
            self.cx.env.sees_later_definitions = true;
        }
        let has_value = sequence.ends_with_expression;
        self.finish_top_level(sequence);
        let last = match part.zip(progress.rest) {
            Some((part, rest)) => self.continuation(part.key, rest).ok(),
            None => (!has_value).then(|| self.program.unspecified(Span::NONE)),
        };
        self.program.body.extend(last);
        progress
    }

    /// A procedure may use a macro that its file defines later, even in a later part.
    fn hoist_macros(&mut self, outline: &Outline, rest: usize, sequence: &mut Sequence<'a>) {
        let mut users =
            if outline.macros.is_empty() { Vec::new() } else { sequence.waiting_forms() };
        let mut hoisted = Vec::new();
        while let Some(user) = users.pop() {
            any_identifier(user, &mut self.cx.budget, &mut |name| {
                if let Some(&index) = outline.macros.get(&name)
                    && index >= rest
                    && self.cx.env.world.lookup(World::PROGRAM, name).is_none()
                    && !hoisted.contains(&index)
                {
                    hoisted.push(index);
                    users.push(self.job.forms[index]);
                }
                false
            });
        }
        for index in hoisted {
            self.top_level_form(&self.job.forms[index], sequence, false);
        }
    }

    fn continuation(&mut self, key: i64, rest: usize) -> Outcome<Expr<'a>> {
        let unplaced = |form| Syntax { form, span: Span::NONE };
        let fields = [Form::Integer(key), Form::Integer(rest as i64), Form::Boolean(false)];
        let place =
            self.literal(unplaced(Form::Vector(self.cx.arena.alloc(fields.map(unplaced)))))?;
        let procedure = self.linker().system_variable("%continue-file", Span::NONE);
        Ok(self.program.call(procedure, &[place], Span::NONE))
    }

    /// Notes a call, in case it is a `load` of a literal name that is to be followed.
    pub(super) fn note_load(&mut self, operator: &Resolution, operands: &[Syntax<'a>]) {
        if self.job.follows_loads
            && let &[Syntax { form: Form::String(path), span }] = operands
            && operator.binding == self.cx.env.world.system.find("load").map(Binding::System)
        {
            self.loads.push((path, span));
        }
    }

    /// Expands the files that the last form loads, as if they stood after it.
    pub(super) fn follow_loads(&mut self, sequence: &mut Sequence<'a>) {
        for (path, span) in std::mem::take(&mut self.loads) {
            let Ok(forms) = self.loaded_forms(Path::new(path), span) else { continue };
            self.globals.reach.blind_loads -= 1;
            let world = &mut *self.cx.env.world;
            let fallback = Fallback { default: true, ..world.fallback(World::PROGRAM).clone() };
            world.set_fallback(World::PROGRAM, fallback);
            self.cx.env.is_interactive = true;
            self.libraries.announce(&self.cx, forms);
            for form in forms {
                self.top_level_form(form, sequence, false);
                _ = self.nested(span, |this| {
                    this.follow_loads(sequence);
                    Ok(())
                });
            }
        }
    }

    /// Nothing, if the file has been seen already.
    fn loaded_forms(&mut self, path: &Path, span: Span) -> Outcome<&'a [Syntax<'a>]> {
        let loader = &mut *self.cx.loader;
        let candidates = loader.load_candidates(path, &[loader.folder_of(span)]);
        // It may be made by the time that it is loaded.
        let found = candidates.iter().find(|path| loader.fetch(path).is_ok()).ok_or(Failed)?;
        if self.followed.contains(found) {
            return Ok(&[]);
        }
        self.followed.push(found.clone());
        self.cx.read_file(found, false, span)
    }
}
