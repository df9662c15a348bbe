//! Literals, variables and the special forms.

use super::resolution::Meaning;
use super::types::{Place, Type};
use super::vocabulary::{self, Builtin, Keyword};
use super::{Checker, Definition, Global, Kind, Role};
use crate::deep;
use crate::diagnostic::Diagnostic;
use crate::dialect::rewrite::{as_float, items_of, name_of};
use crate::dialect::scopes::Mark;
use crate::name::Name;
use crate::source::Span;
use crate::syntax::{Form, Syntax};

const DEFINE_SHAPES: &str = "(define name value)` or `(define (name parameter ...) body ...)";

impl<'a> Checker<'a, '_, '_> {
    pub(super) fn expression(&mut self, syntax: Syntax<'a>, place: Place) -> Syntax<'a> {
        let span = syntax.span;
        let what = match syntax.form {
            Form::Invalid => return syntax,
            Form::Boolean(_) => return self.typed(syntax, Type::Bool, place),
            Form::String(_) => return self.typed(syntax, Type::String, place),
            Form::Symbol(name) => return self.variable(syntax, name, place),
            Form::List([]) => return self.malformed(span, "`()` is not an expression", ""),
            Form::List([head, operands @ ..]) => {
                return deep(|| self.combination(span, *head, operands, place));
            }
            Form::Integer(_) | Form::Float(_) | Form::Number(_) => match as_float(syntax.form) {
                Some(_) if self.out.exact => return self.typed(syntax, Type::Real, place),
                Some(value) => return self.typed(float(span, value), Type::Real, place),
                None => "a complex number",
            },
            Form::Character(_) => "a character",
            Form::Dotted(..) => "a list with a dot",
            Form::Vector(_) | Form::Bytevector(_) => "a vector",
            Form::Labelled(..) | Form::Reference(_) | Form::Foreign(_) => "this kind of datum",
        };
        self.outside_microlisp(span, what, None)
    }

    /// Checks that `syntax`, whose type is `found`, may stand in `place`.
    pub(super) fn typed(&mut self, syntax: Syntax<'a>, found: Type, place: Place) -> Syntax<'a> {
        self.out.diagnostics.extend(place.objection(found, syntax.span, self.out.names));
        syntax
    }

    /// Notes that `syntax` gives no value. As a number, that is an error only if it is reached.
    pub(super) fn valueless(&mut self, syntax: Syntax<'a>, place: Place) -> Syntax<'a> {
        self.note_action();
        if !matches!(place, Place::Test) {
            return syntax;
        }
        let message = "a test must be a bool, but this form has no value";
        self.out.reject(Diagnostic::error("ML15", syntax.span, message))
    }

    /// Finds the errors inside forms whose own place is unknown.
    pub(super) fn unplaced(&mut self, forms: &[Syntax<'a>]) -> Vec<Syntax<'a>> {
        forms.iter().map(|&form| self.expression(form, Place::Printed)).collect()
    }

    fn variable(&mut self, syntax: Syntax<'a>, name: Name, place: Place) -> Syntax<'a> {
        let span = syntax.span;
        let value = match self.resolve(name) {
            Meaning::Local(_) => syntax,
            Meaning::Global(global @ Global { kind: Kind::Variable, .. }) => {
                self.note_use(name, None);
                if global.is_lazy { self.after_initialiser(name, syntax, true) } else { syntax }
            }
            Meaning::Builtin(Builtin::Constant(value)) => float(span, value),
            Meaning::Faulty => return syntax,
            Meaning::Unknown => {
                self.unknown(name, span, false);
                self.note_use(name, None);
                if !self.may_come_later() && !self.has_sure_type(name, place) {
                    return syntax;
                }
                self.out.form(span, "%global", &[syntax])
            }
            Meaning::Builtin(Builtin::Keyword(_)) => {
                let message = format!("`{}` is a keyword, not a value", self.spelling(name));
                return self.malformed(span, &message, "");
            }
            procedure => {
                let spelling = self.spelling(name);
                let message =
                    format!("`{spelling}` is a procedure, so it cannot be used as a value");
                let error = Diagnostic::error("ML12", span, message)
                    .also(procedure.span(), "defined here")
                    .help(format!("to call it, write `({spelling} ...)`"));
                return self.out.reject(error);
            }
        };
        self.typed(value, Type::of_name(self.spelling(name)), place)
    }

    /// Whether an undefined operand has a type worth checking: its `?` is not the mistake.
    fn has_sure_type(&self, name: Name, place: Place) -> bool {
        let spelling = self.spelling(name);
        let other_type = spelling.strip_suffix('?').map_or(format!("{spelling}?"), String::from);
        matches!(place, Place::Argument { .. }) && !self.is_known(&other_type)
    }

    fn combination(
        &mut self,
        span: Span,
        head: Syntax<'a>,
        operands: &'a [Syntax<'a>],
        place: Place,
    ) -> Syntax<'a> {
        let Some(name) = name_of(head) else { return self.nameless_call(head, operands) };
        match self.resolve(name) {
            Meaning::Builtin(Builtin::Keyword(keyword)) => {
                self.special_form(keyword, name, span, operands, place)
            }
            Meaning::Unknown if vocabulary::is_scheme_form(self.spelling(name)) => {
                let spelling = self.spelling(name);
                let (what, advice) = (format!("`{spelling}`"), vocabulary::substitute(spelling));
                self.outside_microlisp(head.span, &what, advice)
            }
            meaning => self.call(span, (name, head.span), meaning, operands, place),
        }
    }

    fn special_form(
        &mut self,
        keyword: Keyword,
        name: Name,
        span: Span,
        operands: &'a [Syntax<'a>],
        place: Place,
    ) -> Syntax<'a> {
        match (keyword, operands) {
            (Keyword::If, &[test, yes, no]) => {
                let parts = [(test, Place::Test), (yes, place), (no, place)];
                let parts = parts.map(|(part, place)| self.expression(part, place));
                self.out.form(span, "if", &parts)
            }
            (Keyword::If, [_, _]) => {
                self.unplaced(operands);
                let advice = "in MicroLisp, add the second branch or use `cond`";
                self.outside_microlisp(span, "`if` with one branch", Some(advice))
            }
            (Keyword::If, _) => {
                self.malformed(span, "`if` needs a test and two branches", "(if test yes no)")
            }
            (Keyword::And | Keyword::Or, _) => {
                let operands = self.operands(operands, Place::Operand(name, Type::Bool));
                let head = if keyword == Keyword::And { "and" } else { "or" };
                let form = self.out.form(span, head, &operands);
                self.typed(form, Type::Bool, place)
            }
            (Keyword::Cond, _) => self.cond(span, operands, place),
            (Keyword::Let, _) => self.block(span, operands, place),
            (Keyword::Set, &[target, value]) if name_of(target).is_some() => {
                let assignment = self.assignment(span, target, value);
                self.valueless(assignment, place)
            }
            (Keyword::Set, _) => {
                self.malformed(span, "`set!` needs a name and a value", "(set! name value)")
            }
            (Keyword::Define, _) if Definition::parse(operands).is_some() => {
                self.malformed(span, "a definition can only stand at top level or in a body", "")
            }
            (Keyword::Define, [Syntax { form: Form::Invalid, .. }, ..]) => operands[0],
            (Keyword::Define, _) => self.malformed(span, "`define` needs a name", DEFINE_SHAPES),
            (Keyword::Else, _) => {
                self.malformed(span, "`else` can only start the last clause of a `cond`", "")
            }
        }
    }

    fn assignment(&mut self, span: Span, mut target: Syntax<'a>, value: Syntax<'a>) -> Syntax<'a> {
        let Some(name) = name_of(target) else { return target };
        let meaning = self.resolve(name);
        let mut place = Place::Variable(name, meaning.span());
        match meaning {
            Meaning::Local(_) => {}
            Meaning::Global(Global { kind: Kind::Variable, .. }) => self.note_use(name, None),
            Meaning::Faulty => place = Place::Printed,
            Meaning::Unknown => {
                self.unknown(name, target.span, false);
                self.note_use(name, None);
                target = self.out.form(target.span, "%global", &[target]);
            }
            _ => {
                let (spelling, noun) = (self.spelling(name), meaning.noun());
                let message = format!("`{spelling}` is {noun}, so it cannot be assigned");
                let error = Diagnostic::error("ML13", target.span, message)
                    .also(meaning.span(), "defined here")
                    .with_note("`set!` changes only variables and parameters");
                self.out.reject(error);
                place = Place::Printed;
            }
        }
        let value = self.expression(value, place);
        let assignment = self.out.form(span, "set!", &[target, value]);
        match meaning {
            Meaning::Global(Global { is_lazy: true, .. }) => {
                self.after_initialiser(name, assignment, false)
            }
            _ => assignment,
        }
    }

    fn cond(&mut self, span: Span, clauses: &[Syntax<'a>], place: Place) -> Syntax<'a> {
        const SHAPE: &str = "(cond (test value) ... (else value))";
        if clauses.is_empty() {
            return self.malformed(span, "`cond` needs at least one clause", SHAPE);
        }
        self.note_action();
        let mut translated = Vec::with_capacity(clauses.len());
        for (index, &clause) in clauses.iter().enumerate() {
            let is_last = index + 1 == clauses.len();
            let Some(&[test, ref body @ ..]) = items_of(clause) else {
                if !matches!(clause.form, Form::Invalid) {
                    self.malformed(clause.span, "a clause of `cond` stands in parentheses", SHAPE);
                }
                continue;
            };
            let is_else = self.out.spelling_of(test) == Some("else");
            if is_else && !is_last {
                self.malformed(test.span, "the `else` clause must be the last", SHAPE);
            }
            let parts = match body {
                [] if is_last && !is_else => {
                    [self.out.system(span, "else"), self.expression(test, place)]
                }
                [] if !is_else => {
                    let test = self.expression(test, Place::Test);
                    let value = Syntax { form: Form::Boolean(true), span: clause.span };
                    [test, self.typed(value, Type::Bool, place)]
                }
                [arrow, ..] if self.out.spelling_of(*arrow) == Some("=>") => {
                    [test, self.outside_microlisp(arrow.span, "`=>`", None)]
                }
                _ => [
                    if is_else {
                        self.out.system(span, "else")
                    } else {
                        self.expression(test, Place::Test)
                    },
                    self.body(clause.span, body, place, self.locals.mark()),
                ],
            };
            translated.push(self.out.list(clause.span, &parts));
        }
        self.out.form(span, "cond", &translated)
    }

    fn block(&mut self, span: Span, operands: &'a [Syntax<'a>], place: Place) -> Syntax<'a> {
        const SHAPE: &str = "(let ((name value) ...) body ...)";
        let (declarations, body) = match operands {
            [Syntax { form: Form::List(declarations), .. }, body @ ..] => (*declarations, body),
            [
                label @ Syntax { form: Form::Symbol(_), .. },
                Syntax { form: Form::List(_), .. },
                _,
                ..,
            ] => {
                return self.outside_microlisp(
                    label.span,
                    "a named `let`",
                    vocabulary::substitute("do"),
                );
            }
            _ => return self.malformed(span, "`let` needs a list of variables", SHAPE),
        };
        let mut bindings = Vec::with_capacity(declarations.len());
        for &declaration in declarations {
            let Some(&[target, value]) = items_of(declaration) else {
                let message = "each variable of a `let` stands in parentheses with its value";
                return self.malformed(declaration.span, message, SHAPE);
            };
            bindings.push([target, value]);
        }
        let outer = self.initialising.len();
        self.initialising.extend(bindings.iter().filter_map(|[t, _]| Some((name_of(*t)?, t.span))));
        for [target, value] in &mut bindings {
            let place =
                name_of(*target).map_or(Place::Printed, |name| Place::Variable(name, target.span));
            *value = self.expression(*value, place);
        }
        self.initialising.truncate(outer);
        let scope = self.locals.mark();
        for &[target, _] in &bindings {
            self.bind(target, Role::Variable, scope);
        }
        // Only a branch passes the right to be a string on.
        let place = if matches!(place, Place::Printed) { Place::Statement } else { place };
        let body = self.body(span, body, place, scope);
        self.out.let_(span, &bindings, &[body])
    }

    /// Checks definitions and expressions in turn, then ends `scope`. Each definition is visible
    /// from the next form on.
    pub(super) fn body(
        &mut self,
        span: Span,
        forms: &[Syntax<'a>],
        place: Place,
        scope: Mark,
    ) -> Syntax<'a> {
        let mut steps = Vec::with_capacity(forms.len());
        for (index, &form) in forms.iter().enumerate() {
            let is_masked = || {
                items_of(form)
                    .and_then(|items| name_of(items[0]))
                    .is_some_and(|head| self.locals.contains(head))
            };
            steps.push(match self.definition(form).filter(|_| !is_masked()) {
                Some(definition) => {
                    (Some(definition.target), self.local_definition(form, definition, scope))
                }
                None if index + 1 == forms.len() => (None, self.expression(form, place)),
                None => (None, self.expression(form, Place::Statement)),
            });
        }
        self.close(scope);
        if !matches!(steps.last(), Some((None, _))) {
            let span = forms.last().map_or(span, |last| last.span);
            return self.malformed(span, "a body must end with an expression", "");
        }
        let mut rest = Vec::new();
        for (target, value) in steps.into_iter().rev() {
            match target {
                Some(target) => {
                    rest.reverse();
                    rest = vec![self.out.let_(span, &[[target, value]], &rest)];
                }
                None => rest.push(value),
            }
        }
        rest.reverse();
        if let [only] = rest[..] { only } else { self.out.form(span, "begin", &rest) }
    }

    fn local_definition(
        &mut self,
        form: Syntax<'a>,
        definition: Definition<'a>,
        scope: Mark,
    ) -> Syntax<'a> {
        let value = match definition.parameters {
            None => self.initialiser(form, definition),
            Some(_) => {
                let advice =
                    "move it to top level; if it is meant to be there, a `)` is missing above";
                self.outside_microlisp(definition.target.span, "a local procedure", Some(advice))
            }
        };
        let role = if matches!(value.form, Form::Invalid) { Role::Faulty } else { Role::Variable };
        self.bind(definition.target, role, scope);
        value
    }

    pub(super) fn initialiser(
        &mut self,
        form: Syntax<'a>,
        definition: Definition<'a>,
    ) -> Syntax<'a> {
        let Definition { name, target, body, .. } = definition;
        match *body {
            [value] => self.expression(value, Place::Variable(name, target.span)),
            _ => self.malformed(
                form.span,
                "a variable is defined with exactly one value",
                DEFINE_SHAPES,
            ),
        }
    }
}

pub(super) fn float<'a>(span: Span, value: f64) -> Syntax<'a> {
    Syntax { form: Form::Float(value), span }
}
