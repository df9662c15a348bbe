//! `lambda`, `case-lambda`, and the parameter lists that they share with `let-values`.

use crate::core::{Expr, Lambda};
use crate::expand::context::Formals;
use crate::expand::definition::Initialisers;
use crate::expand::shape::{identifier, list};
use crate::expand::{Expander, Outcome};
use crate::name::Scope;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use crate::system::Special;
use microlisp_bytecode::Constant;
use smallvec::SmallVec;

impl<'a> Expander<'a, '_> {
    pub(in crate::expand) fn lambda(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let (formals, body) =
            self.cx.first_and_rest(Special::Lambda, form, "parameters and a body")?;
        let clause = self.clause(Special::Lambda, formals, body, form.span)?;
        Ok(self.program.lambda(clause))
    }

    pub(in crate::expand) fn case_lambda(&mut self, form: Syntax<'a>) -> Outcome<Expr<'a>> {
        let keyword = Special::CaseLambda;
        let mut clauses = Vec::new();
        for &clause in self.cx.operands(keyword, form)? {
            let Some([formals, body @ ..]) = list(clause) else {
                return Err(self.cx.unexpected(
                    keyword,
                    clause,
                    "a clause of parameters and a body",
                ));
            };
            clauses.push(self.clause(keyword, *formals, body, clause.span)?);
        }
        Ok(self.program.case_lambda(&clauses, form.span))
    }

    pub(in crate::expand) fn clause(
        &mut self,
        keyword: Special,
        formals: Syntax<'a>,
        body: &'a [Syntax<'a>],
        span: Span,
    ) -> Outcome<&'a Lambda<'a>> {
        let formals = self.cx.formals(keyword, formals)?;
        self.cx.check_distinct(formals.names(), "parameter")?;
        let (formals, body) = self.without_optionals(keyword, formals, body, span)?;
        let body = |this: &mut Self| this.body(keyword, body, span);
        Ok(self.procedure(formals.required, formals.rest, span, body))
    }

    /// Takes MIT Scheme's markers out of the parameters.
    ///
    /// ```text
    /// (lambda (a #!optional b #!rest c) body)   =>   (lambda (a . r) (%bind-optionals r (b) c body))
    /// ```
    fn without_optionals(
        &mut self,
        keyword: Special,
        Formals { required: all, rest }: Formals<'a>,
        body: &'a [Syntax<'a>],
        span: Span,
    ) -> Outcome<(Formals<'a>, &'a [Syntax<'a>])> {
        let place_of = |marker, items: &[Syntax<'a>]| {
            items.iter().position(|&item| {
                identifier(item).is_some_and(|name| self.cx.spelling(name) == marker)
            })
        };
        let (named, rest) = match (place_of("#!rest", all), rest) {
            (None, _) => (all, rest),
            (Some(at), None) if at + 2 == all.len() => (&all[..at], Some(all[at + 1])),
            (Some(at), _) => {
                return Err(self.cx.malformed(
                    keyword,
                    all[at].span,
                    "needs one last name after `#!rest`",
                ));
            }
        };
        let Some(at) = place_of("#!optional", named).filter(|_| !body.is_empty()) else {
            return Ok((Formals { required: named, rest }, body));
        };
        let names = &mut self.cx.env.world.names;
        let spelling = names.intern("operands");
        let operands = Syntax { form: Form::Symbol(names.stand_in(spelling, Scope::SYSTEM)), span };
        let optional = Syntax { form: Form::List(&named[at + 1..]), span };
        let rest = rest.unwrap_or(Syntax { form: Form::Boolean(false), span });
        let body = self.cx.system_form(
            "%bind-optionals",
            &[&[operands, optional, rest], body].concat(),
            span,
        );
        Ok((Formals { required: &named[..at], rest: Some(operands) }, self.cx.arena.alloc([body])))
    }

    /// A procedure whose body `expand_body` makes, in the scope of the parameters.
    pub(super) fn procedure(
        &mut self,
        required: &[Syntax<'a>],
        rest: Option<Syntax<'a>>,
        span: Span,
        expand_body: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> &'a Lambda<'a> {
        self.in_scope(|this| {
            let required: SmallVec<[_; 8]> =
                required.iter().map(|&name| this.bind_variable(name)).collect();
            let rest = rest.map(|name| this.bind_variable(name));
            let outer = std::mem::replace(&mut this.cx.env.in_procedure, true);
            let body = expand_body(this);
            this.cx.env.in_procedure = outer;
            this.program.clause(&required, rest, body, span)
        })
    }

    /// The values of `producer`, one for each of the `formals`.
    pub(in crate::expand) fn unpack_values(
        &mut self,
        formals: Formals<'a>,
        producer: Expr<'a>,
        span: Span,
    ) -> Initialisers<'a> {
        let count = formals.names().count();
        let tuple = if formals.rest.is_some() {
            self.gather_rest(formals.required.len(), producer, span)
        } else {
            let count = self.integer(count, span);
            self.program.call_primitive("%values-check", &[producer, count], span)
        };
        let tuple = self.temporary(tuple);
        let value = |index| {
            let operands = [self.program.local(tuple.variable, span), self.integer(index, span)];
            self.program.call_primitive("%values-ref", &operands, span)
        };
        Initialisers { temporary: Some(tuple), values: (0..count).map(value).collect() }
    }

    /// The first `required` values of `producer`, and then a list of the others as one more.
    fn gather_rest(&mut self, required: usize, producer: Expr<'a>, span: Span) -> Expr<'a> {
        let program = &mut self.program;
        let variables: Vec<_> = (0..=required).map(|_| program.variable("")).collect();
        let values: Vec<_> = variables.iter().map(|&each| program.local(each, span)).collect();
        let body = program.call_primitive("values", &values, span);
        let clause = program.clause(&variables[..required], Some(variables[required]), body, span);
        let list = program.call_primitive("%values->list", &[producer], span);
        program.call_primitive("apply", &[program.lambda(clause), list], span)
    }

    pub(in crate::expand) fn integer(&mut self, value: usize, span: Span) -> Expr<'a> {
        self.program.constant(Constant::Integer(value as i64), span)
    }
}
