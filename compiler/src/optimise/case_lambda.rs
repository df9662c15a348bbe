//! Splits each `case-lambda` into a procedure for each clause, and one that picks among them.
//! A call through a variable that is never assigned goes straight to its clause.
//!
//! ```text
//! (let ((f (case-lambda ((a) A) ((a b) B))))        (let* ((f1 (lambda (a) A))
//!   (f 1 2))                                   =>          (f2 (lambda (a b) B))
//!                                                          (f (lambda (a . more) ...)))
//!                                                     (f2 1 2))
//! ```

use crate::core::{Binding, Builtin, Expr, Kind, Lambda, Program, Site, Variable};
use crate::source::Span;
use microlisp_bytecode::Constant;
use rustc_hash::FxHashMap;

pub fn split<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    Splitter { program, known: FxHashMap::default() }.rewrite(expr)
}

type Clause<'a> = (Variable, &'a Lambda<'a>);

struct Splitter<'p, 'a> {
    program: &'p mut Program<'a>,
    known: FxHashMap<Variable, &'a [Clause<'a>]>,
}

impl<'a> Splitter<'_, 'a> {
    fn rewrite(&mut self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            Kind::CaseLambda(lambdas) => {
                let clauses = self.name_clauses(lambdas);
                let mut bindings = Vec::new();
                let chooser = self.bind_clauses(clauses, &mut bindings);
                return self.program.letrec(&bindings, chooser, expr.site);
            }
            Kind::Let(bindings, body) | Kind::Letrec(bindings, body)
                if bindings
                    .iter()
                    .any(|binding| matches!(binding.value.kind, Kind::CaseLambda(_))) =>
            {
                let (bindings, body) =
                    crate::deep(|| (self.bindings(bindings), self.rewrite(body)));
                let form =
                    if matches!(expr.kind, Kind::Let(..)) { Kind::Let } else { Kind::Letrec };
                return self.program.node(form(bindings, body), expr.site);
            }
            Kind::Call(operator, operands) => {
                if let Kind::Local(variable) = operator.kind
                    && let Some(clauses) = self.known.get(&variable)
                    && let Some(&(clause, _)) =
                        clauses.iter().find(|(_, c)| c.accepts(operands.len()))
                {
                    let call = Kind::Call(self.program.local(clause, operator.site), operands);
                    return self.rewrite(self.program.node(call, expr.site));
                }
            }
            _ => {}
        }
        expr.map_children(self.program.arena, |child| self.rewrite(child))
    }

    fn bindings(&mut self, bindings: &[Binding<'a>]) -> &'a [Binding<'a>] {
        for &Binding { variable, value } in bindings {
            if let Kind::CaseLambda(lambdas) = value.kind
                && !self.program.is_assigned(variable)
            {
                let clauses = self.name_clauses(lambdas);
                self.known.insert(variable, clauses);
            }
        }
        let mut rewritten = Vec::new();
        for &Binding { variable, value } in bindings {
            let value = match self.known.get(&variable) {
                Some(clauses) => self.bind_clauses(clauses, &mut rewritten),
                None => self.rewrite(value),
            };
            rewritten.push(Binding { variable, value });
        }
        self.program.slice(&rewritten)
    }

    fn name_clauses(&mut self, lambdas: &[&'a Lambda<'a>]) -> &'a [Clause<'a>] {
        let arena = self.program.arena;
        arena.alloc_slice_fill_iter(
            lambdas.iter().map(|&lambda| (self.program.variable(lambda.name), lambda)),
        )
    }

    /// Adds a binding for each clause, and returns the procedure that picks one.
    fn bind_clauses(
        &mut self,
        clauses: &[Clause<'a>],
        bindings: &mut Vec<Binding<'a>>,
    ) -> Expr<'a> {
        for &(variable, lambda) in clauses {
            bindings.push(Binding { variable, value: self.rewrite(self.program.lambda(lambda)) });
        }
        chooser(self.program, clauses)
    }
}

/// The chooser is in no user's file, so errors and tools point at its caller.
const NOWHERE: Site = Site { span: Span::NONE, within: None };

/// `(lambda (common ... . more) (let ((count (length more))) (if (eq? count 0) (first common ...) ...`
fn chooser<'a>(program: &mut Program<'a>, clauses: &[Clause<'a>]) -> Expr<'a> {
    let name = clauses.first().map_or("", |(_, lambda)| lambda.name);
    let least = clauses.iter().map(|(_, lambda)| lambda.required()).min().unwrap_or(0);
    let common: Vec<_> = (0..least).map(|_| program.variable("")).collect();
    let (more, count) = (program.variable(""), program.variable(""));
    let (more_value, count_value) = (program.local(more, NOWHERE), program.local(count, NOWHERE));

    let who = program.symbol(if name.is_empty() { "case-lambda" } else { name }, NOWHERE);
    let message = Constant::String("wrong number of arguments: no clause takes".into());
    let message = program.constant(message, NOWHERE);
    let operands = [count_value, program.integer(least, NOWHERE)];
    let given = program.call_builtin(Builtin::Add, &operands, NOWHERE);
    let mut body = program.call_builtin(Builtin::Error, &[who, message, given], NOWHERE);

    for &(variable, lambda) in clauses.iter().rev() {
        let (clause, extra) = (program.local(variable, NOWHERE), lambda.required() - least);
        let mut operands: Vec<_> = common.iter().map(|&v| program.local(v, NOWHERE)).collect();
        let call = if lambda.rest {
            operands.insert(0, clause);
            operands.push(more_value);
            program.call_builtin(Builtin::Apply, &operands, NOWHERE)
        } else {
            let (mut tails, mut tail) = (Vec::new(), more_value);
            for index in 0..extra {
                if index > 0 {
                    let variable = program.variable("");
                    tails.push(Binding {
                        variable,
                        value: program.call_builtin(Builtin::Cdr, &[tail], NOWHERE),
                    });
                    tail = program.local(variable, NOWHERE);
                }
                operands.push(program.call_builtin(Builtin::Car, &[tail], NOWHERE));
            }
            program.let_(&tails, program.call(clause, &operands, NOWHERE), NOWHERE)
        };
        body = if lambda.rest && extra == 0 {
            call
        } else {
            let operands = [count_value, program.integer(extra, NOWHERE)];
            let fits = program.call_builtin(
                if lambda.rest { Builtin::AtLeast } else { Builtin::IsEq },
                &operands,
                NOWHERE,
            );
            program.if_(fits, call, body, NOWHERE)
        };
    }
    // Most calls have no more than one optional argument, and `null?` is quicker than `length`.
    let mut value = program.call_builtin(Builtin::Length, &[more_value], NOWHERE);
    for (length, tail) in
        [(1, program.call_builtin(Builtin::Cdr, &[more_value], NOWHERE)), (0, more_value)]
    {
        let (ends, length) = (
            program.call_builtin(Builtin::IsNull, &[tail], NOWHERE),
            program.integer(length, NOWHERE),
        );
        value = program.if_(ends, length, value, NOWHERE);
    }
    let body = program.let_(&[Binding { variable: count, value }], body, NOWHERE);
    program.named(program.lambda(program.clause(&common, Some(more), body, Span::NONE)), name)
}
