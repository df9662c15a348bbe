//! The static argument transformation, which prepares small recursive procedures such as a user's
//! own `map` for specialisation.
//!
//! ```text
//! (define (each f l) ... (f (car l)) (each f (cdr l)))
//! =>   (define (each f l) (define (inner l) ... (f (car l)) (inner (cdr l))) (inner l))
//! ```
//!
//! If every recursive call passes on a parameter that the procedure calls, the recursion moves to
//! an inner procedure without that parameter. The outer one can then be inlined.

use super::size::{SPECIALISED, node_count};
use crate::core::{Expr, Function, Kind, Lambda, Program, Variable};
use crate::source::Span;

pub fn extract<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    let expr = expr.map_children(program.arena, |child| extract(program, child));
    let Kind::Fix(&[function], body) = expr.kind else { return expr };
    match static_parameters(program, function) {
        Some(is_static) => {
            let function = split(program, function, &is_static);
            program.node(Kind::Fix(program.slice(&[function]), body), expr.site)
        }
        None => expr,
    }
}

/// For each parameter, whether it is called and always passed on; `None` if no parameter is.
fn static_parameters(program: &Program<'_>, function: Function<'_>) -> Option<Vec<bool>> {
    let lambda = function.lambda;
    node_count(lambda, SPECIALISED).filter(|_| !lambda.rest)?;
    let count = lambda.parameters.len();
    let mut uses = ParameterUses {
        function,
        is_called: vec![false; count],
        varies: vec![false; count],
        recurs: false,
    };
    uses.scan(lambda.body);
    let is_static = |index: usize| {
        uses.is_called[index]
            && !uses.varies[index]
            && !program.is_assigned(lambda.parameters[index])
    };
    (uses.recurs && (0..count).any(is_static)).then(|| (0..count).map(is_static).collect())
}

struct ParameterUses<'a> {
    function: Function<'a>,
    is_called: Vec<bool>,
    varies: Vec<bool>,
    recurs: bool,
}

impl<'a> ParameterUses<'a> {
    fn scan(&mut self, expr: Expr<'a>) {
        let Function { variable, lambda } = self.function;
        if let Kind::Call(operator, operands) = expr.kind {
            let callee = operator.as_local();
            if callee == Some(variable) && lambda.accepts(operands.len()) {
                self.recurs = true;
                for (index, operand) in operands.iter().enumerate() {
                    self.varies[index] |= operand.as_local() != Some(lambda.parameters[index]);
                    self.scan(operand);
                }
                return;
            }
            if let Some(index) =
                lambda.parameters.iter().position(|&parameter| callee == Some(parameter))
            {
                self.is_called[index] = true;
            }
        } else if expr.as_local() == Some(variable) {
            self.varies.fill(true);
        }
        expr.for_each_child(|child| self.scan(child));
    }
}

fn split<'a>(
    program: &mut Program<'a>,
    function: Function<'a>,
    is_static: &[bool],
) -> Function<'a> {
    let Function { variable, lambda } = function;
    let inner = program.add_variable(program.variables[variable.index()]);
    let mut outer_parameters = lambda.parameters.to_vec();
    for (parameter, _) in
        outer_parameters.iter_mut().zip(is_static).filter(|(_, is_static)| !**is_static)
    {
        *parameter = program.variable(program.name_of(*parameter));
    }
    let redirect = Redirect { program, outer: variable, inner, is_static };
    let parameters = program.slice(&redirect.varying(lambda.parameters));
    let inner_lambda =
        program.arena.alloc(Lambda { parameters, body: redirect.rewrite(lambda.body), ..*lambda });

    // The outer procedure is only a step on the way, which backtraces leave out.
    let site = Span::NONE;
    let operands: Vec<_> =
        redirect.varying(&outer_parameters).into_iter().map(|p| program.local(p, site)).collect();
    let call = program.call(program.local(inner, site), &operands, site);
    let body = program.node(
        Kind::Fix(program.slice(&[Function { variable: inner, lambda: inner_lambda }]), call),
        site,
    );
    let parameters = program.slice(&outer_parameters);
    Function {
        variable,
        lambda: program.arena.alloc(Lambda { parameters, body, span: site, ..*lambda }),
    }
}

struct Redirect<'p, 'a> {
    program: &'p Program<'a>,
    outer: Variable,
    inner: Variable,
    is_static: &'p [bool],
}

impl<'a> Redirect<'_, 'a> {
    fn varying<T: Copy>(&self, items: &[T]) -> Vec<T> {
        items
            .iter()
            .zip(self.is_static)
            .filter(|(_, is_static)| !**is_static)
            .map(|(&item, _)| item)
            .collect()
    }

    fn rewrite(&self, expr: Expr<'a>) -> Expr<'a> {
        let expr = expr.map_children(self.program.arena, |child| self.rewrite(child));
        match expr.kind {
            Kind::Call(operator, operands) if operator.as_local() == Some(self.outer) => {
                self.program.call(
                    self.program.local(self.inner, operator.site),
                    &self.varying(operands),
                    expr.site,
                )
            }
            _ => expr,
        }
    }
}
