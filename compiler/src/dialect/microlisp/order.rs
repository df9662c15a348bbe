//! The order in which definitions run (rule 5).
//!
//! A use of a global whose definition has not run yet runs it first. Only the globals that some
//! form can reach that early pay for this: each use of such a *lazy* global tests its state, which
//! is `waiting`, `running`, or `#f` once it has a value.

use super::expressions::float;
use super::{Checker, Definition, Global, Kind};
use crate::dialect::rewrite::symbol;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};

impl<'a> Checker<'a, '_, '_> {
    /// Marks the lazy globals, and tells whether there are any.
    pub(super) fn find_lazy_globals(&mut self, forms: &[Syntax<'a>]) -> bool {
        if let [only] = forms
            && self
                .definition(*only)
                .is_some_and(|definition| self.recall(definition.name).is_some())
        {
            // In a session, `(define x (+ x 1))` means the earlier `x`.
            return false;
        }
        // A form reached once is not followed again: later, fewer definitions are still to come.
        let mut is_reached = vec![false; forms.len()];
        let mut found = false;
        for now in 0..forms.len() {
            let is_procedure = self.definition(forms[now]).is_some_and(|d| d.parameters.is_some());
            if is_procedure || std::mem::replace(&mut is_reached[now], true) {
                continue;
            }
            let mut pending = vec![now];
            while let Some(index) = pending.pop() {
                for (name, _) in &self.uses[index].globals {
                    let Some(global) = self.globals.get_mut(name) else { continue };
                    let Some(form) = global.form else { continue };
                    if matches!(global.kind, Kind::Variable)
                        && form >= now
                        && !self.uses[form].is_constant()
                    {
                        (global.is_lazy, found) = (true, true);
                    }
                    if !std::mem::replace(&mut is_reached[form], true) {
                        pending.push(form);
                    }
                }
            }
        }
        found
    }

    /// The whole program: first all that may as well exist from the start, then the rest in order.
    pub(super) fn arrange(
        &mut self,
        forms: &[Syntax<'a>],
        translated: &[Syntax<'a>],
    ) -> &'a [Syntax<'a>] {
        let (mut first, mut in_order) = (Vec::new(), Vec::new());
        for (index, (&form, &value)) in forms.iter().zip(translated).enumerate() {
            let Some(definition) = self.definition(form) else {
                in_order.push(value);
                continue;
            };
            match self.globals[&definition.name] {
                Global { is_lazy: true, .. } => {
                    first.extend(self.lazy_definition(definition, value));
                    let run = self.initialise_if_waiting(definition.name, form.span);
                    in_order.push(self.out.form(form.span, "%quiet", &[run]));
                }
                Global { kind, .. } => {
                    let is_early =
                        matches!(kind, Kind::Procedure(_)) || self.uses[index].is_constant();
                    let definition =
                        self.out.form(form.span, "define", &[definition.target, value]);
                    if is_early { first.push(definition) } else { in_order.push(definition) }
                }
            }
        }
        first.append(&mut in_order);
        self.out.arena.alloc_slice_copy(&first)
    }

    /// `access`, which reads or assigns the lazy global `name`, after that has had its turn.
    pub(super) fn after_initialiser(
        &mut self,
        name: Name,
        access: Syntax<'a>,
        reads: bool,
    ) -> Syntax<'a> {
        let span = access.span;
        let prepare = if reads {
            let [state, initialiser] = self.companions(name, span);
            self.out.form(span, "if", &[state, self.out.list(span, &[initialiser])])
        } else {
            self.initialise_if_waiting(name, span)
        };
        self.out.form(span, "begin", &[prepare, access])
    }

    fn initialise_if_waiting(&mut self, name: Name, span: Span) -> Syntax<'a> {
        let [_, initialiser] = self.companions(name, span);
        let is_waiting = self.is_in_state(name, span, "waiting");
        self.out.form(span, "if", &[is_waiting, self.out.list(span, &[initialiser])])
    }

    fn is_in_state(&mut self, name: Name, span: Span, wanted: &str) -> Syntax<'a> {
        let [state, _] = self.companions(name, span);
        let wanted = self.out.quoted(span, wanted);
        self.out.form(span, "eq?", &[state, wanted])
    }

    /// The names of a lazy global's state and initialiser. A backtrace shows the second.
    fn companions(&mut self, name: Name, span: Span) -> [Syntax<'a>; 2] {
        ["state", "initialiser"].map(|role| {
            let spelling = format!("{role} of {}", self.spelling(name));
            symbol(span, self.out.names.intern(&spelling))
        })
    }

    fn lazy_definition(
        &mut self,
        definition: Definition<'a>,
        value: Syntax<'a>,
    ) -> [Syntax<'a>; 3] {
        let Definition { name, target, .. } = definition;
        let span = target.span;
        let [state, initialiser] = self.companions(name, span);
        let [waiting, running] = ["waiting", "running"].map(|state| self.out.quoted(span, state));
        let is_running = self.is_in_state(name, span, "running");
        let who = self.out.form(span, "quote", &[target]);
        let message = Syntax { form: Form::String("its initialiser needs its own value"), span };
        let fail = self.out.form(span, "%error", &[who, message]);
        let body = [
            self.out.form(span, "if", &[is_running, fail]),
            self.out.form(span, "set!", &[state, running]),
            self.out.form(span, "set!", &[target, value]),
            self.out.form(span, "set!", &[state, Syntax { form: Form::Boolean(false), span }]),
        ];
        [
            self.out.form(span, "define", &[target, float(span, 0.0)]),
            self.out.form(span, "define", &[state, waiting]),
            self.out.form_with_body(span, "define", &[self.out.list(span, &[initialiser])], &body),
        ]
    }
}

impl super::Uses {
    /// Whether it makes no difference when the form runs.
    fn is_constant(&self) -> bool {
        self.globals.is_empty() && !self.may_act
    }
}
