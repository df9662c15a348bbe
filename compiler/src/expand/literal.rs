//! Literal data, and the datum labels that can make data shared or cyclic.

use super::context::Context;
use super::procedural::embedded_object;
use super::shape::identifier;
use super::{Expander, Outcome, code};
use crate::core::{Expr, Program};
use crate::deep;
use crate::diagnostic::Diagnostic;
use crate::name::Name;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use microlisp_bytecode::Constant;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Literals<'a, 'w> {
    originals: Option<&'w Originals>,
    /// The labels that stand for a constant by now.
    quoted: FxHashSet<u32>,
    /// The labelled expressions that have been expanded to their end.
    code: FxHashMap<u32, Syntax<'a>>,
}

/// Finds the run-time value behind a datum that was given to `eval`, so that quoting it gives that
/// very value and not a copy. What macros have rebuilt is at another address, and is not found.
#[derive(Default)]
pub struct Originals(FxHashMap<Identity, u32>);

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Symbol(Name),
    Label(u32),
    Contents { kind: u8, address: usize, length: usize },
}

impl Originals {
    /// Records that `form` was made from the value that `Constant::Foreign(index)` stands for.
    pub fn insert(&mut self, form: Form<'_>, index: u32) {
        self.0.extend(Identity::of(form).map(|identity| (identity, index)));
    }

    fn find(&self, form: Form<'_>) -> Option<u32> {
        self.0.get(&Identity::of(form)?).copied()
    }
}

impl Identity {
    fn of(form: Form<'_>) -> Option<Self> {
        let (kind, address, length) = match form {
            Form::Symbol(name) => return Some(Identity::Symbol(name)),
            Form::Labelled(label, _) | Form::Reference(label) => {
                return Some(Identity::Label(label));
            }
            Form::List(items) => (0, items.as_ptr().addr(), items.len()),
            Form::Dotted(items, _) => (1, items.as_ptr().addr(), items.len()),
            Form::Vector(items) => (2, items.as_ptr().addr(), items.len()),
            Form::String(text) => (3, text.as_ptr().addr(), text.len()),
            Form::Bytevector(bytes) => (4, bytes.as_ptr().addr(), bytes.len()),
            _ => return None,
        };
        (length > 0).then_some(Identity::Contents { kind, address, length })
    }
}

impl<'a, 'w> Literals<'a, 'w> {
    pub fn new(originals: Option<&'w Originals>) -> Self {
        Literals { originals, quoted: FxHashSet::default(), code: FxHashMap::default() }
    }

    fn constant(
        &mut self,
        cx: &mut Context<'a, '_>,
        program: &mut Program<'a>,
        datum: Syntax<'a>,
    ) -> Outcome<Expr<'a>> {
        if let Some(index) = self.originals.and_then(|originals| originals.find(datum.form)) {
            return Ok(program.constant(Constant::Foreign(index), datum.span));
        }
        self.check(cx, program, datum)?;
        Ok(program.quote(&datum, &cx.env.world.names))
    }

    /// Charges for every node, as macros can build a huge tree out of a few shared parts.
    fn check(
        &mut self,
        cx: &mut Context<'a, '_>,
        program: &mut Program<'a>,
        datum: Syntax<'a>,
    ) -> Outcome<()> {
        cx.budget.charge_node(datum.span)?;
        let (items, last) = match datum.form {
            Form::List(items) | Form::Vector(items) => (items, None),
            Form::Dotted(items, tail) => (items, Some(tail)),
            Form::Labelled(label, inner) => {
                self.quoted.insert(label);
                (&[][..], Some(inner))
            }
            Form::Reference(label) if !self.quoted.contains(&label) => {
                let labelled = self.finished_code(cx, label, datum)?;
                return deep(|| self.constant(cx, program, labelled)).map(drop);
            }
            Form::Symbol(name)
                if cx.env.world.macro_runtime.is_started()
                    && embedded_object(cx.spelling(name)).is_some() =>
            {
                let message = "the transformer of this macro gave a value that is not syntax";
                let help =
                    "only the code of another transformer can hold data without a written form";
                let error = Diagnostic::error(code::TRANSFORMER_FAILED, datum.span, message);
                return Err(cx.report(error.help(help)));
            }
            atom => return cx.budget.charge_contents(atom, datum.span).map(drop),
        };
        deep(|| items.iter().chain(last).try_for_each(|&item| self.check(cx, program, item)))
    }

    fn finished_code(
        &self,
        cx: &mut Context<'a, '_>,
        label: u32,
        reference: Syntax<'a>,
    ) -> Outcome<Syntax<'a>> {
        self.code.get(&label).copied().ok_or_else(|| {
            let message = "this label makes code circular; only literal data may be";
            cx.fail(code::CIRCULAR, reference.span, message)
        })
    }
}

impl<'a> Expander<'a, '_> {
    pub(super) fn quote(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let [datum] = self.cx.exactly(Special::Quote, form, "one datum")?;
        self.literal(datum)
    }

    pub(super) fn literal(&mut self, datum: Syntax<'a>) -> Outcome<Expr<'a>> {
        let object = identifier(datum).and_then(|name| embedded_object(self.cx.spelling(name)));
        if let Some(number) = object.filter(|_| self.cx.env.phase > 0) {
            let number = self.integer(number, datum.span);
            return Ok(self.call_system("%embedded-object", &[number], datum.span));
        }
        self.literals.constant(&mut self.cx, &mut self.program, datum)
    }

    /// Code may be shared, as in `(+ #0=(f) #0#)`, but not circular.
    pub(super) fn labelled_expression(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        match form.form {
            Form::Labelled(_, Syntax { form: Form::Vector(_), .. }) => self.literal(form),
            Form::Labelled(label, &inner) => {
                let expression = self.expression(inner);
                self.literals.code.insert(label, form);
                Ok(expression)
            }
            Form::Reference(label) if !self.literals.quoted.contains(&label) => {
                let labelled = self.literals.finished_code(&mut self.cx, label, form)?;
                Ok(self.expression(labelled))
            }
            _ => self.literal(form),
        }
    }
}
