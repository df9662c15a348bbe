//! Bodies: sequences of definitions and expressions, which mean a `letrec*`.

use super::definition::Definition;
use super::environment::Binding;
use super::macros::Head;
use super::shape::identifier;
use super::{Expander, Outcome, code};
use crate::core::{self, Expr, Variable};
use crate::diagnostic::Diagnostic;
use crate::name::{Mark, Name, Scope};
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

/// A form of a body or top level, expanded far enough to tell what it is.
pub enum Item<'a> {
    /// With the keyword and the form that it was parsed from.
    Definition(Definition<'a>, Special, Syntax<'a>),
    /// A keyword and its meaning.
    Keyword(Name, Binding),
    /// An `import` or a `define-library`.
    Declaration(Special, Syntax<'a>),
    Expression(Syntax<'a>),
    /// An error has been reported.
    Faulty,
}

/// The forms that are still to come in a body, with those of the `begin` forms being spliced.
pub struct Forms<'a> {
    pending: SmallVec<[&'a [Syntax<'a>]; 4]>,
    /// The place in `pending` of the body of the outermost `module`.
    module_start: Option<usize>,
    /// With what each splicing `let-syntax` so far has renamed its forms.
    splices: FxHashSet<Mark>,
}

impl<'a> Forms<'a> {
    pub fn new(forms: &'a [Syntax<'a>]) -> Self {
        Forms { pending: smallvec![forms], module_start: None, splices: FxHashSet::default() }
    }

    /// Whether the last form stood in a `module`.
    pub fn is_in_module(&self) -> bool {
        self.module_start.is_some()
    }

    fn next(&mut self) -> Option<Syntax<'a>> {
        loop {
            let forms = self.pending.pop()?;
            self.module_start.take_if(|start| self.pending.len() < *start);
            if let Some((&first, rest)) = forms.split_first() {
                self.pending.extend(Some(rest).filter(|rest| !rest.is_empty()));
                return Some(first);
            }
        }
    }
}

/// Where one value of a local definition goes.
enum Target {
    New(Variable),
    /// The name was defined earlier in the same body.
    Again(Variable),
}

enum Step<'a> {
    Define(Definition<'a>, SmallVec<[Target; 1]>),
    Evaluate(Syntax<'a>),
}

impl<'a> Expander<'a, '_> {
    pub(super) fn next_item(&mut self, forms: &mut Forms<'a>) -> Option<Item<'a>> {
        while !self.cx.budget.is_exhausted() {
            let form = forms.next()?;
            if let Some(item) = self.classify(form, forms).unwrap_or(Some(Item::Faulty)) {
                return Some(item);
            }
        }
        None
    }

    /// `None` if `form` has been replaced by the forms within it.
    fn classify(&mut self, form: Syntax<'a>, forms: &mut Forms<'a>) -> Outcome<Option<Item<'a>>> {
        use Special::*;
        self.cx.budget.charge(1, form.span)?;
        let (form, head) = self.expand_head(form)?;
        let keyword = match head {
            Head::Special(keyword) => Some(keyword),
            Head::Variable(resolution) => self.implicit_keyword(&resolution, form),
            Head::Either(_) | Head::Identifier(_) | Head::Other => None,
        };
        Ok(Some(match keyword {
            Some(keyword @ (Begin | Include | IncludeCi | CondExpand)) => {
                forms.pending.push(self.spliced_forms(keyword, form)?);
                return Ok(None);
            }
            Some(DefineRecordType) if self.is_r6rs_record(form) => {
                forms.pending.push(self.rewrite_r6rs_record(form)?);
                return Ok(None);
            }
            Some(keyword @ (Define | DefineValues | DefineRecordType)) => {
                let mut definition = self.definition(keyword, form)?;
                for name in &mut definition.names {
                    if let Form::Symbol(name) = &mut name.form {
                        *name = self.defined_name(*name, forms);
                    }
                }
                Item::Definition(definition, keyword, form)
            }
            Some(
                keyword @ (LetSyntax | LetrecSyntax | SplicingLetSyntax | SplicingLetrecSyntax),
            ) if self.splices(keyword, form) => {
                let mark = self.cx.env.world.names.new_region();
                forms.splices.insert(mark);
                forms.pending.push(self.splice_let_syntax(keyword, form, mark)?);
                return Ok(None);
            }
            Some(Module) => {
                let [body, ending] = self.open_module(form)?;
                forms.module_start.get_or_insert(forms.pending.len() + 1);
                forms.pending.extend([ending, body]);
                return Ok(None);
            }
            Some(Meta) => return self.nested(form.span, |this| this.meta(form)).map(|()| None),
            Some(DefineProperty) => return self.define_property(form).map(|()| None),
            Some(Declare) => return Ok(None),
            Some(keyword @ (DefineSyntax | Alias | Interface)) => {
                let (name, meaning) = match keyword {
                    Alias => self.alias(form)?,
                    Interface => self.interface(form)?,
                    _ => self.define_syntax(form)?,
                };
                Item::Keyword(self.defined_name(name, forms), meaning)
            }
            Some(keyword @ (Import | Export | DefineLibrary | Library)) => {
                Item::Declaration(keyword, form)
            }
            _ => Item::Expression(form),
        }))
    }

    /// What a definition of `name` among the `forms` binds: it outlives a splicing `let-syntax`.
    fn defined_name(&self, name: Name, forms: &Forms<'a>) -> Name {
        self.cx.env.outside(name, |_, mark| forms.splices.contains(&mark))
    }

    /// Expands the body of the `keyword` form at `span`.
    pub(super) fn body(
        &mut self,
        keyword: Special,
        forms: &'a [Syntax<'a>],
        span: Span,
    ) -> Expr<'a> {
        if forms.is_empty() {
            self.cx.malformed(keyword, span, "needs a body");
        }
        self.block(forms, span, |last_definition| {
            Diagnostic::error(code::NO_VALUE, last_definition, "this body ends with a definition")
                .help("add an expression to give the body its value, or check the parentheses")
        })
    }

    /// Expands `forms` in a scope of their own; `complaint` is for a definition that comes last.
    pub(super) fn block(
        &mut self,
        forms: &'a [Syntax<'a>],
        span: Span,
        complaint: fn(Span) -> Diagnostic,
    ) -> Expr<'a> {
        self.in_scope(|this| {
            let mut steps = Vec::with_capacity(forms.len());
            let mut last_definition = None;
            let mut pending = Forms::new(forms);
            while let Some(item) = this.next_item(&mut pending) {
                last_definition = None;
                match item {
                    Item::Definition(definition, ..) => {
                        last_definition = Some(definition.span);
                        let targets = definition.names.iter().map(|&n| this.declare(n)).collect();
                        steps.push(Step::Define(definition, targets));
                    }
                    Item::Keyword(name, meaning) => {
                        last_definition = forms.last().map(|form| form.span);
                        this.cx.env.locals.bind(name, meaning);
                    }
                    Item::Declaration(Special::Import, form) => {
                        last_definition = Some(form.span);
                        this.import_here(form);
                    }
                    Item::Declaration(keyword, form) => {
                        _ = this.cx.misplaced(form, Some(keyword));
                    }
                    Item::Expression(form) => steps.push(Step::Evaluate(form)),
                    Item::Faulty => {}
                }
            }
            if let Some(definition) = last_definition {
                this.cx.report(complaint(definition));
            }
            this.assemble(steps, span)
        })
    }

    fn declare(&mut self, name: Syntax<'a>) -> Target {
        let earlier = identifier(name).and_then(|name| self.cx.env.locals.in_innermost_scope(name));
        let Some(&Binding::Local(variable, _)) = earlier else {
            return Target::New(self.bind_variable(name));
        };
        let message = format!("`{}` is defined twice in this body", self.cx.describe(name));
        let warning = Diagnostic::warning(code::REDEFINED, name.span, message);
        self.cx.report(warning.with_note("the second definition assigns the same variable"));
        Target::Again(variable)
    }

    fn assemble(&mut self, steps: Vec<Step<'a>>, span: Span) -> Expr<'a> {
        let (mut bindings, mut effects) = (Vec::new(), Vec::new());
        for step in steps {
            let (definition, targets) = match step {
                Step::Define(definition, targets) => (definition, targets),
                Step::Evaluate(form) => {
                    effects.push(self.expression(form));
                    continue;
                }
            };
            if !effects.is_empty() {
                let value = self.program.sequence(&std::mem::take(&mut effects), span);
                bindings.push(self.temporary(value));
            }
            let initialisers = self.initialisers(&definition);
            bindings.extend(initialisers.temporary);
            for (target, value) in targets.into_iter().zip(initialisers.values) {
                bindings.push(match target {
                    Target::New(variable) => core::Binding { variable, value },
                    Target::Again(variable) => {
                        let assignment = self.program.set_local(variable, value, definition.span);
                        self.temporary(assignment)
                    }
                });
            }
        }
        self.program.letrec(&bindings, self.program.sequence(&effects, span), span)
    }

    /// Binds an identifier to a new variable in the innermost scope.
    pub(super) fn bind_variable(&mut self, name: Syntax<'a>) -> Variable {
        let name = identifier(name).expect("binding forms check their names first");
        // What a bundled macro binds is a temporary, which debuggers do not show.
        let is_hidden = matches!(self.cx.env.world.names.origin(name), Some((_, Scope::SYSTEM)));
        let variable = self.program.variable(if is_hidden {
            ""
        } else {
            self.cx.env.world.names.spelling(name)
        });
        self.cx.env.locals.bind(name, Binding::Local(variable, self.cx.env.phase));
        variable
    }

    /// Gives `value` a variable that no identifier names.
    pub(super) fn temporary(&mut self, value: Expr<'a>) -> core::Binding<'a> {
        core::Binding { variable: self.program.variable(""), value }
    }
}
