//! Expressions: variables, calls, assignments, and the choice among the special forms.

use super::environment::{Binding, Resolution};
use super::macros::{Head, Macro};
use super::shape::{identifier, split};
use super::{Expander, Failed, Outcome, World, code};
use crate::core::Expr;
use crate::diagnostic::Diagnostic;
use crate::name::Scope;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use smallvec::SmallVec;

pub type Exprs<'a> = SmallVec<[Expr<'a>; 4]>;

impl<'a> Expander<'a, '_> {
    /// After an error the result is a placeholder, and the forms around it are still checked.
    pub(super) fn expression(&mut self, form: Syntax<'a>) -> Expr<'a> {
        let outcome = self.nested(form.span, |this| this.try_expression(form));
        outcome.unwrap_or_else(|Failed| self.program.unspecified(form.span))
    }

    pub(super) fn expressions(&mut self, forms: &[Syntax<'a>]) -> Exprs<'a> {
        if self.cx.budget.is_exhausted() {
            return Exprs::new();
        }
        forms.iter().map(|&form| self.expression(form)).collect()
    }

    fn try_expression(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let (form, head) = self.expand_head(form)?;
        match (head, form.form) {
            (Head::Special(keyword), _) => self.special_form(keyword, form),
            (Head::Either(resolution), _) => Ok(self.keyword_or_call(&resolution, form)),
            (Head::Identifier(resolution), _) => self.variable(resolution, form),
            (head, Form::List([operator, operands @ ..])) => {
                let operator = match head {
                    Head::Variable(resolution) => {
                        self.check_context(&resolution, *operator)?;
                        self.note_load(&resolution, operands);
                        let is_unbound = resolution.binding.is_none();
                        let value = self.linker().reference(
                            resolution,
                            operator.span,
                            Some(operands.len()),
                        );
                        if is_unbound {
                            self.globals.unbound.note_form(form);
                        }
                        value
                    }
                    _ => {
                        self.check_callable(*operator);
                        self.expression(*operator)
                    }
                };
                let operands = self.expressions(operands);
                Ok(self.program.call(operator, &operands, form.span))
            }
            (_, Form::List([]) | Form::Dotted(..)) => Err(self.not_a_call(form)),
            (_, Form::Labelled(..) | Form::Reference(_)) => self.labelled_expression(form),
            _ => self.literal(form),
        }
    }

    /// Warns of an operator that is sure to be a number or some other datum.
    fn check_callable(&mut self, operator: Syntax<'a>) {
        const GIVING_DATA: [&str; 9] = ["+", "-", "*", "/", "=", "<", ">", "<=", ">="];
        let gives_data = |&head: &Syntax<'a>| {
            let binding = identifier(head).and_then(|name| self.cx.env.resolve(name).binding);
            matches!(binding, Some(Binding::System(id)) if GIVING_DATA.contains(&self.cx.env.world.system.name(id)))
        };
        if self.job.warnings
            && split(operator).0.first().map_or(operator.form.to_atom().is_some(), gives_data)
        {
            let message =
                format!("`{}` is called, but it is not a procedure", self.cx.describe(operator));
            self.cx.report(Diagnostic::warning(code::NOT_CALLABLE, operator.span, message));
        }
    }

    #[cold]
    fn not_a_call(&mut self, form: Syntax<'a>) -> Failed {
        let (message, help) = match form.form {
            Form::Dotted(..) => (
                "a call cannot have a dot among its operands",
                "quote it to make a pair, or use `apply` to pass a list of arguments",
            ),
            _ => ("`()` is a call with no procedure", "write `'()` for the empty list"),
        };
        self.cx.report(Diagnostic::error(code::MALFORMED, form.span, message).help(help))
    }

    fn special_form(&mut self, keyword: Special, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        use Special::*;
        match keyword {
            Quote => self.quote(form),
            Quasiquote => self.quasiquote(form),
            If => self.if_(form),
            Lambda => self.lambda(form),
            CaseLambda => self.case_lambda(form),
            Set => self.assignment(form),
            Begin | Include | IncludeCi | CondExpand | Quiet => self.sequence(keyword, form),
            Let => self.let_(form),
            LetStar => self.let_star(form),
            Letrec | LetrecStar => self.letrec(keyword, form),
            LetValues | LetStarValues => self.let_values(keyword, form),
            LetSyntax | LetrecSyntax | SplicingLetSyntax | SplicingLetrecSyntax => {
                self.let_syntax(keyword, form)
            }
            FluidLetSyntax => self.fluid_let_syntax(form),
            Do => self.do_(form),
            Cond => self.cond(form),
            Case | ChezCase => self.case(keyword, form),
            And | Or => self.connective(keyword, form),
            When | Unless => self.when(keyword, form),
            RecordTypeDescriptor | RecordConstructorDescriptor => {
                self.record_descriptor(keyword, form)
            }
            ConstantRecordType => self.constant_record_type(form),
            OneOf => self.one_of(form),
            SyntaxCase => self.syntax_case(form),
            Template => self.syntax(form),
            Quasisyntax => self.quasisyntax(form),
            SyntaxRules if self.cx.env.phase > 0 => {
                let operands = self.cx.operands(keyword, form)?;
                let procedure = self.cx.system_form("%rules-as-procedure", operands, form.span);
                Ok(self.expression(procedure))
            }
            SyntaxError => self.syntax_error(form),
            TheEnvironment => self.the_environment(form),
            Features => self.feature_list(form.span),
            Global => self.global_variable(form),
            DefineGlobal => self.global_definition(form),
            Define | DefineValues | DefineRecordType | DefineSyntax | SyntaxRules | Import
            | DefineLibrary | Library | Else | Arrow | Underscore | Ellipsis | Unquote
            | UnquoteSplicing | Unsyntax | UnsyntaxSplicing | Module | Interface | Alias
            | Export | Meta | DefineProperty | Declare => {
                Err(self.cx.misplaced(form, Some(keyword)))
            }
        }
    }

    fn sequence(&mut self, keyword: Special, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let forms = self.spliced_forms(keyword, form)?;
        let forms = self.expressions(forms);
        Ok(self.program.sequence(&forms, form.span))
    }

    fn variable(&mut self, resolution: Resolution, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        self.check_context(&resolution, form)?;
        match &resolution.binding {
            None if matches!(self.cx.spelling(resolution.name), "#!eof" | "#!unspecific") => {
                self.literal(form)
            }
            None if self.cx.spelling(resolution.name) == "#!default" => {
                Ok(self.linker().system_variable("%default-object", form.span))
            }
            Some(keyword) if !self.cx.env.is_variable(keyword) => {
                Err(self.cx.misplaced(form, self.cx.env.special(keyword)))
            }
            _ => Ok(self.linker().reference(resolution, form.span, None)),
        }
    }

    /// Checks that a local variable has a value where `name` uses it.
    fn check_context(&mut self, resolution: &Resolution, name: Syntax<'a>) -> Outcome<()> {
        let (problem, help) = match resolution.binding {
            Some(Binding::Local(_, phase) | Binding::Pattern(_, phase, _))
                if phase != self.cx.env.phase =>
            {
                (
                    "has no value yet when this transformer runs",
                    "a transformer can use its own variables, and those of the top level",
                )
            }
            Some(Binding::Pattern(..)) => (
                "is a pattern variable, so it has no value outside a template",
                "put `#'` before it",
            ),
            _ => return Ok(()),
        };
        let message = format!("`{}` {problem}", self.cx.describe(name));
        Err(self.cx.report(Diagnostic::error(code::OUT_OF_CONTEXT, name.span, message).help(help)))
    }

    fn global_variable(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let resolution = self.resolve_global(form)?;
        self.variable(resolution, form)
    }

    /// The variable of a `%global` form, which is never reported as unbound.
    fn resolve_global(&mut self, form: Syntax<'a>) -> Outcome<Resolution> {
        let [variable] = self.cx.exactly(Special::Global, form, "a name")?;
        let name = self.cx.expect_name(Special::Global, variable)?;
        let mut resolution =
            self.cx.env.resolve_in(name, Scope { depth: 0, ..self.cx.env.scope() });
        resolution.binding.get_or_insert(Binding::TopLevel(resolution.own_variable()));
        Ok(resolution)
    }

    fn global_definition(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let [target, value] = self.cx.exactly(Special::DefineGlobal, form, "a name and a value")?;
        self.cx.expect_name(Special::DefineGlobal, target)?;
        let (global, value) = (self.linker().declare_global(target), self.expression(value));
        Ok(self.program.define_global(global, value, form.span))
    }

    fn assignment(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let [target, value] = self.cx.exactly(Special::Set, form, "a variable and a value")?;
        let resolution = match target.form {
            Form::Symbol(name) => self.cx.env.resolve_use(name, false),
            Form::List(&[head, _]) if self.cx.env.is_keyword(head, Special::Global) => {
                self.resolve_global(target)?
            }
            _ => return Err(self.cx.unexpected(Special::Set, target, "a name")),
        };
        if let Some(Binding::Macro(definition)) = &resolution.binding
            && matches!(&**definition, Macro::Procedural(each) if each.takes_assignments())
        {
            let expansion = self.apply_macro(definition, target, form)?;
            return Ok(self.expression(expansion));
        }
        self.check_context(&resolution, target)?;
        let value = self.expression(value);
        match &resolution.binding {
            &Some(Binding::Local(variable, _)) => {
                Ok(self.program.set_local(variable, value, form.span))
            }
            Some(keyword) if !self.cx.env.is_variable(keyword) => {
                let message =
                    format!("`{}` is a keyword, not a variable", self.cx.describe(target));
                Err(self.cx.fail(code::IMMUTABLE, target.span, message))
            }
            _ => {
                let global = self.linker().assignable_global(resolution, target.span)?;
                Ok(self.program.set_global(global, value, form.span))
            }
        }
    }

    fn the_environment(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let (keyword, env) = (Special::TheEnvironment, &self.cx.env);
        if env.locals.depth() > 0 || env.module != World::PROGRAM {
            return Err(self.cx.misplaced(form, Some(keyword)));
        }
        let [] = self.cx.exactly(keyword, form, "no operands")?;
        Ok(self.call_system("interaction-environment", &[], form.span))
    }

    fn syntax_error(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let (text, culprits) = self.cx.first_and_rest(Special::SyntaxError, form, "a message")?;
        let Form::String(text) = text.form else {
            // Chez Scheme has a procedure of this name, which takes the form first.
            if self.cx.env.in_procedure {
                let operands = self.expressions(&split(form).0[1..]);
                return Ok(self.call_system("%chez:syntax-error", &operands, form.span));
            }
            return Err(self.cx.unexpected(Special::SyntaxError, text, "a string"));
        };
        let words = culprits.iter().map(|&culprit| format!(" {}", self.cx.describe(culprit)));
        let mut error = Diagnostic::error(
            code::REJECTED,
            form.span,
            text.to_owned() + &String::from_iter(words),
        );
        if let Some(culprit) = culprits.iter().find(|culprit| culprit.span != form.span) {
            error = error.also(culprit.span, "because of this");
        }
        Err(self.cx.report(error))
    }
}
