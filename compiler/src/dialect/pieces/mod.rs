//! The Lisp of *Lisp in Small Pieces*, chapter 1, with lexical or dynamic binding.
//!
//! Its globals and its `set!` come from the library `(microlisp pieces)`. Only special variables
//! need rewriting: each has a slot in the table of current bindings (see `specials.scm`).
//!
//! Where all the code is in sight, dynamic binding is paid for only where it can be seen. A name that
//! occurs only in the procedures that bind it is lexical, and a procedure reads a special that it has
//! bound itself from its own frame, unless something assigns that name.

mod usage;

use std::collections::HashMap;
use std::mem::{replace, take};

use rustc_hash::FxHashSet;
use usage::{FormUsage, Usage};

use super::Rewriter;
use super::rewrite::{items_of, name_of, symbol};
use super::scheme_forms::{Shape, Walker, pairs, parameters_of, variables_of};
use super::scopes::Scopes;
use crate::deep;
use crate::diagnostic::Diagnostic;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};

/// The slots in one row of the table, as in `specials.scm`.
const ROW: usize = 8;

/// The slot of each name that can be bound dynamically.
#[derive(Clone, Debug, Default)]
pub(super) struct Specials(HashMap<String, usize>);

impl Specials {
    pub fn contains(&self, spelling: &str) -> bool {
        self.0.contains_key(spelling)
    }

    fn add(&mut self, spelling: &str) {
        if !self.0.contains_key(spelling) {
            self.0.insert(spelling.into(), self.0.len());
        }
    }
}

struct Pieces<'a, 'r, 'c> {
    out: &'r mut Rewriter<'a, 'c>,
    /// Whether every parameter and `let` variable is special.
    is_dynamic: bool,
    /// Whether code that is yet to come may bind any free variable.
    is_open: bool,
    /// The names that this text declares special, but only further on.
    undeclared: FxHashSet<Name>,
    locals: Scopes<Local>,
    /// How many procedures, or macros that may make one, are around the current form.
    depth: usize,
    /// What this walk has found, and what an earlier one did if that covers all the code.
    usage: Usage,
    known: Option<Usage>,
    /// Whether the current procedure changes the table, or leaves word for a callee.
    needs_frame: bool,
}

#[derive(Clone, Copy)]
struct Local {
    is_special: bool,
    depth: usize,
}

pub(super) fn lexical<'a>(out: &mut Rewriter<'a, '_>, forms: &'a [Syntax<'a>]) -> &'a [Syntax<'a>] {
    Pieces::new(out, false).program(forms)
}

pub(super) fn dynamic<'a>(out: &mut Rewriter<'a, '_>, forms: &'a [Syntax<'a>]) -> &'a [Syntax<'a>] {
    let mut pieces = Pieces::new(out, true);
    // A first walk gives a slot to each name that is bound anywhere. No other needs looking up.
    let reported = pieces.out.diagnostics.len();
    pieces.program(forms);
    pieces.out.diagnostics.truncate(reported);
    if !pieces.is_open && pieces.out.is_whole_program {
        let (usage, out) = (take(&mut pieces.usage), &mut *pieces.out);
        let mut bound = Vec::from_iter(take(&mut out.memory.specials).0);
        bound.sort_unstable_by_key(|&(_, slot)| slot);
        let is_free = |spelling: &str| {
            out.names.find(spelling).is_some_and(|name| usage.free.contains(&name))
        };
        bound
            .iter()
            .filter(|(name, _)| is_free(name))
            .for_each(|(name, _)| out.memory.specials.add(name));
        pieces.known = Some(usage);
    }
    pieces.program(forms)
}

impl<'a, 'c> Walker<'a, 'c> for Pieces<'a, '_, 'c> {
    fn out(&mut self) -> &mut Rewriter<'a, 'c> {
        self.out
    }

    fn is_variable(&self, name: Name) -> bool {
        self.locals.contains(name)
    }

    fn with_variable<R>(&mut self, name: Name, walk: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.locals.mark();
        self.locals.bind(name, Local { is_special: false, depth: self.depth });
        let result = walk(self);
        self.locals.close(mark);
        result
    }

    /// A tail position always has a frame around it that will restore the bindings.
    fn expression(&mut self, syntax: Syntax<'a>, is_tail: bool) -> Syntax<'a> {
        let span = syntax.span;
        deep(|| match self.shape(syntax) {
            Shape::Inert => {
                let keyword =
                    items_of(syntax).and_then(|items| self.out.spelling_of(*items.first()?));
                let may_call = keyword.is_some_and(|keyword| keyword != "quote");
                self.form_usage().is_opaque |= may_call;
                syntax
            }
            Shape::Variable(name) if self.is_in_frame(name) => syntax,
            Shape::Variable(name) => match self.slot(name) {
                Some([row, column]) => self.out.form(span, "%special-ref", &[row, column, syntax]),
                None => syntax,
            },
            Shape::Assignment { target, value } => self.assignment(span, target, value),
            Shape::Definition { target, values } => {
                let is_special = name_of(target)
                    .and_then(|name| self.locals.get_mut(name).copied())
                    .is_some_and(|local| local.is_special);
                name_of(target).inspect(|&name| self.note_own(name));
                match *values {
                    [value] if is_special => self.assignment(span, target, value),
                    [value] => {
                        let value = self.value_of(target, value);
                        self.out.form(span, "define", &[target, value])
                    }
                    _ => syntax,
                }
            }
            Shape::Begin(forms) => {
                let forms = self.sequence(forms, is_tail);
                self.out.form(span, "begin", &forms)
            }
            Shape::Lambda { .. } | Shape::CaseLambda(_) => {
                let anonymous = self.out.temporary("lambda");
                self.value_of(anonymous, syntax)
            }
            Shape::Let { keyword, bindings, body } => {
                let binding = |[formals, value]: [Syntax<'a>; 2]| {
                    let value = self.value_of(formals, value);
                    self.out.list(span, &[formals, value])
                };
                let rewritten: Vec<_> = pairs(bindings).map(binding).collect();
                let variables = pairs(bindings).flat_map(|pair| variables_of(pair[0]));
                let (mut body, needs_frame) = self.body(span, variables, body);
                if is_tail {
                    self.needs_frame |= needs_frame;
                } else if needs_frame {
                    body = self.out.form(span, "%restoring-specials", &[body]);
                }
                self.out.list(span, &[keyword, self.out.list(span, &rewritten), body])
            }
            Shape::Derived(simpler) => self.expression(simpler, is_tail),
            Shape::Compound(items) => {
                let keyword = self.out.spelling_of(items[0]).unwrap_or_default();
                // A clause with `=>` calls its receiver.
                let has_receiver = items
                    .iter()
                    .filter_map(|&clause| items_of(clause)?.get(1))
                    .any(|&item| self.out.spelling_of(item) == Some("=>"));
                let may_delay = has_receiver
                    || !matches!(
                        keyword,
                        "if" | "cond" | "case" | "and" | "or" | "when" | "unless" | "quasiquote"
                    );
                self.form_usage().is_opaque |= may_delay;
                self.depth += usize::from(may_delay);
                let rewritten = self.parts(span, items, is_tail);
                self.depth -= usize::from(may_delay);
                rewritten
            }
            Shape::Call(items) => self.call(span, items, is_tail),
        })
    }
}

impl<'a, 'r, 'c> Pieces<'a, 'r, 'c> {
    fn new(out: &'r mut Rewriter<'a, 'c>, is_dynamic: bool) -> Self {
        let is_open = is_dynamic && out.interactive;
        Pieces {
            out,
            is_dynamic,
            is_open,
            undeclared: FxHashSet::default(),
            locals: Scopes::new(),
            depth: 0,
            usage: Usage::default(),
            known: None,
            needs_frame: false,
        }
    }

    fn program(&mut self, forms: &'a [Syntax<'a>]) -> &'a [Syntax<'a>] {
        let declarations: Vec<_> = forms.iter().map(|&form| self.declaration(form)).collect();
        for &name in declarations.iter().flatten().flatten() {
            let spelling = self.out.names.spelling(name);
            if !self.out.memory.specials.0.contains_key(spelling) {
                self.out.memory.specials.add(spelling);
                self.undeclared.insert(name);
            }
        }
        // What `function` makes takes a frame, unless its caller leaves word.
        let is_plain = |known: &Usage| !known.mentions("function", self.out.names);
        let has_specials = (self.is_dynamic && !self.known.as_ref().is_some_and(is_plain))
            || !self.out.memory.specials.0.is_empty();
        self.out.note_definitions(forms);
        let mut program = Vec::with_capacity(forms.len());
        let (names, specials) = (&*self.out.names, &self.out.memory.specials);
        let is_special = |name| specials.contains(names.spelling(name));
        let mut blind = self
            .known
            .iter()
            .flat_map(|known| known.blind_forms(is_special, names))
            .collect::<Vec<_>>()
            .into_iter();
        for (&form, declared) in forms.iter().zip(declarations) {
            let (procedure, is_blind) = (self.defined_procedure(form), blind.next() == Some(true));
            self.usage.forms.push(FormUsage { procedure, ..FormUsage::default() });
            match declared {
                Some(names) => {
                    for name in &names {
                        self.undeclared.remove(name);
                    }
                }
                None if has_specials && !is_blind => program.push(self.expression(form, false)),
                None => program.push(form),
            }
        }
        self.out.arena.alloc_slice_copy(&program)
    }

    /// The names in `(declare (special name ...) ...)`.
    fn declaration(&mut self, form: Syntax<'a>) -> Option<Vec<Name>> {
        let (&head, clauses) = items_of(form)?.split_first()?;
        if self.out.spelling_of(head)? != "declare" {
            return None;
        }
        let mut declared = Vec::new();
        for &clause in clauses {
            let names = items_of(clause).and_then(<[_]>::split_first).and_then(|(&kind, names)| {
                let names: Option<Vec<_>> = names.iter().map(|&name| name_of(name)).collect();
                names.filter(|_| self.out.spelling_of(kind) == Some("special"))
            });
            match names {
                Some(names) => declared.extend(names),
                None => {
                    let error = Diagnostic::error(
                        "DL03",
                        clause.span,
                        "this is not a list of special variables",
                    );
                    self.out.reject(error.help("write `(declare (special name ...))`"));
                }
            }
        }
        Some(declared)
    }

    fn note_own(&mut self, name: Name) {
        *self.usage.own.entry(name).or_default() += 1;
    }

    fn form_usage(&mut self) -> &mut FormUsage {
        self.usage.forms.last_mut().expect("every walk is within a top-level form")
    }

    /// The name of the procedure that a top-level form defines.
    fn defined_procedure(&mut self, form: Syntax<'a>) -> Option<Name> {
        match self.shape(form) {
            Shape::Derived(simpler) => self.defined_procedure(simpler),
            Shape::Definition { target, values: &[value] } => {
                name_of(target).filter(|_| matches!(self.shape(value), Shape::Lambda { .. }))
            }
            _ => None,
        }
    }

    /// Notes an occurrence of `name`, and tells whether its value is in the current procedure's frame.
    fn is_in_frame(&mut self, name: Name) -> bool {
        let local = self.locals.get_mut(name).copied();
        if local.is_none_or(|local| local.is_special && local.depth < self.depth) {
            self.usage.free.insert(name);
            self.form_usage().free.push(name);
            return false;
        }
        self.known.as_ref().is_some_and(|known| !known.assigned.contains(&name))
    }

    /// The row and column of `name`, unless it is lexical here or is never bound dynamically.
    fn slot(&mut self, name: Name) -> Option<[Syntax<'a>; 2]> {
        if self.locals.get_mut(name).is_some_and(|local| !local.is_special)
            || self.out.names.plain(name) != name
        {
            return None;
        }
        let spelling = self.out.names.spelling(name);
        self.is_open |= self.is_dynamic && matches!(spelling, "eval" | "load");
        if self.is_open {
            self.out.memory.specials.add(spelling);
        }
        let slot = *self.out.memory.specials.0.get(spelling)?;
        Some(
            [slot / ROW, slot % ROW]
                .map(|n| Syntax { form: Form::Integer(n as i64), span: Span::NONE }),
        )
    }

    fn is_declared(&self, name: Name) -> bool {
        !self.is_dynamic
            && !self.undeclared.contains(&name)
            && self.out.memory.specials.0.contains_key(self.out.names.spelling(name))
    }

    fn assignment(&mut self, span: Span, target: Syntax<'a>, value: Syntax<'a>) -> Syntax<'a> {
        let value = self.value_of(target, value);
        if let Some(name) = name_of(target) {
            self.is_in_frame(name);
            self.usage.assigned.insert(name);
        }
        match name_of(target).and_then(|name| self.slot(name)) {
            Some([row, column]) => {
                self.out.form(span, "%special-set!", &[row, column, target, value])
            }
            None => self.out.form(span, "%pieces-set!", &[target, value]),
        }
    }

    /// Rewrites the value for `target`, after which a procedure is named.
    fn value_of(&mut self, target: Syntax<'a>, value: Syntax<'a>) -> Syntax<'a> {
        let span = value.span;
        let clauses = match self.shape(value) {
            Shape::Lambda { formals, body } => vec![(formals, body)],
            Shape::CaseLambda(clauses) => clauses
                .iter()
                .filter_map(|&clause| items_of(clause))
                .map(|items| (items[0], &items[1..]))
                .collect(),
            _ => return self.expression(value, false),
        };
        // The value is an entry without a place in the source, so tools show only what it calls.
        let (hidden, spelling) =
            (Span::NONE, self.out.spelling_of(target).unwrap_or("lambda").to_owned());
        let entry = self.out.temporary(&spelling);
        let (mut bindings, mut entry_clauses) = (Vec::new(), Vec::new());
        for (formals, body) in clauses {
            let variables: Vec<_> = parameters_of(formals).collect();
            self.form_usage().is_opaque |= self.depth > 0;
            self.depth += 1;
            let (body, needs_frame) = self.body(span, variables_of(formals), body);
            self.depth -= 1;
            let name = self.out.temporary(&spelling);
            let procedure = self.out.form(span, "lambda", &[self.out.list(span, &variables), body]);
            bindings.push(self.out.list(span, &[name, procedure]));
            let call = self.out.list(hidden, &[&[name], &variables[..]].concat());
            let enter = if needs_frame {
                self.out.form(hidden, "%enter-procedure", &[entry, call])
            } else {
                call
            };
            entry_clauses.push(self.out.list(hidden, &[formals, enter]));
        }
        let procedure = match entry_clauses[..] {
            [only] => self.out.form(hidden, "lambda", items_of(only).unwrap_or_default()),
            _ => self.out.form(hidden, "case-lambda", &entry_clauses),
        };
        bindings.push(self.out.list(hidden, &[entry, procedure]));
        self.out.form(span, "letrec", &[self.out.list(span, &bindings), entry])
    }

    /// The body of a procedure or a `let`, which starts by binding its special variables; and whether
    /// it needs a frame around it that restores the table.
    fn body(
        &mut self,
        span: Span,
        variables: impl Iterator<Item = Name>,
        forms: &[Syntax<'a>],
    ) -> (Syntax<'a>, bool) {
        let (mark, mut bound) = (self.locals.mark(), Vec::new());
        for name in variables {
            let is_special = self.is_dynamic || self.is_declared(name);
            bound.extend(self.bind(name, is_special, symbol(span, name)));
        }
        let mut pending = forms.to_vec();
        while let Some(form) = pending.pop() {
            match self.shape(form) {
                Shape::Definition { target: Syntax { form: Form::Symbol(name), .. }, .. } => {
                    let nothing = self.out.form(span, "void", &[]);
                    bound.extend(self.bind(name, self.is_declared(name), nothing));
                }
                Shape::Begin(forms) => pending.extend(forms),
                Shape::Derived(simpler) => pending.push(simpler),
                _ => {}
            }
        }
        let mut body = self.table_with(span, &bound);
        let outer = replace(&mut self.needs_frame, self.known.is_none() || !bound.is_empty());
        let forms = self.sequence(forms, true);
        body.push(self.out.let_(span, &[], &forms));
        self.locals.close(mark);
        (self.out.form(span, "begin", &body), replace(&mut self.needs_frame, outer))
    }

    /// Gives the row, the column and the value, if the variable is special.
    fn bind(
        &mut self,
        name: Name,
        mut is_special: bool,
        value: Syntax<'a>,
    ) -> Option<[Syntax<'a>; 3]> {
        is_special &= self.known.as_ref().is_none_or(|known| known.free.contains(&name));
        self.note_own(name);
        self.locals.bind(name, Local { is_special, depth: self.depth });
        if is_special {
            self.out.memory.specials.add(self.out.names.spelling(name));
        }
        self.slot(name).map(|[row, column]| [row, column, value])
    }

    /// The forms that make these bindings. A table of one row is written out, which is far quicker.
    fn table_with(&mut self, span: Span, bound: &[[Syntax<'a>; 3]]) -> Vec<Syntax<'a>> {
        let count = self.out.memory.specials.0.len();
        if self.known.is_none() || count > ROW || bound.is_empty() {
            return bound.iter().map(|each| self.out.form(span, "%bind-special!", each)).collect();
        }
        let slots = Vec::from_iter((0..count as i64).map(|column| {
            let is_here = |each: &&[Syntax<'a>; 3]| matches!(each[1].form, Form::Integer(own) if own == column);
            match bound.iter().rfind(is_here) {
                Some(&[_, _, value]) => self.out.form(span, "list", &[value]),
                None => {
                    let place = [0, column].map(|n| Syntax { form: Form::Integer(n), span });
                    self.out.form(span, "%special-binding", &place)
                }
            }
        }));
        let row = self.out.form(span, "vector", &slots);
        let table = self.out.form(span, "vector", &[row]);
        vec![self.out.form(span, "%dialect-state", &[table])]
    }

    /// After its last operand, a tail call tells its callee that no new frame is needed.
    fn call(&mut self, span: Span, written: &[Syntax<'a>], is_tail: bool) -> Syntax<'a> {
        let mut items = self.sequence(written, false);
        let callee = name_of(written[0]).filter(|&name| !self.locals.contains(name));
        self.form_usage().callees.extend(callee);
        self.form_usage().is_opaque |= callee.is_none();
        let passes_on = written.len() > 1
            && name_of(written[0]).is_some_and(|name| !self.locals.contains(name))
            && matches!(
                self.out.spelling_of(written[0]),
                Some("apply" | "call/cc" | "call-with-current-continuation")
            );
        let is_bundled =
            self.known.as_ref().zip(callee).is_some_and(|(known, name)| known.is_bundled(name));
        if !is_tail || (is_bundled && !passes_on) {
            return self.out.list(span, &items);
        }
        self.needs_frame = true;
        let callee = Syntax { span: written[0].span, ..self.out.temporary("callee") };
        let value = replace(&mut items[usize::from(passes_on)], callee);
        let last = items.len() - 1;
        items[last] = self.out.form(span, "%before-tail-call", &[callee, items[last]]);
        self.out.let_(span, &[[callee, value]], &[self.out.list(span, &items)])
    }
}
