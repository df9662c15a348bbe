//! The derived forms of the reference evaluator, each in the shapes that `generate` gives it.

use microlisp_datum::number::Real;

use super::value::{Value, cons, form, list};

fn symbol(name: &str) -> Value {
    Value::Symbol(name.into())
}

fn integer(value: usize) -> Value {
    Value::Number(Real::Small(value as i64))
}

/// The variables that a form of a body defines.
pub fn defined_names(form: &Value) -> Vec<Value> {
    let Some((keyword, rest)) = form.parts() else { return Vec::new() };
    match keyword.name() {
        "define" => vec![rest.car().parts().map_or(rest.car(), |(name, _)| name)],
        "define-record-type" => {
            let parts = rest.items();
            let accessors = parts[3..].iter().flat_map(|field| field.cdr().items());
            accessors.chain([parts[1].car()]).collect()
        }
        _ => Vec::new(),
    }
}

/// Rewrites a derived form into simpler ones. No program has the variable `%it`.
pub fn rewrite(keyword: &str, operands: &Value) -> Option<Value> {
    let (first, rest) = operands.parts()?;
    let it = || symbol("%it");
    let with_it = |value, body| form("let", [list([list([it(), value])]), body]);
    let lambda = |parameters, body| cons(symbol("lambda"), cons(parameters, body));
    let column = |bindings: &Value, at: usize| {
        list(bindings.items().iter().map(|it| it.items()[at].clone()))
    };
    Some(match keyword {
        "define" => match first.parts() {
            Some((name, parameters)) => form("set!", [name, lambda(parameters, rest)]),
            None => form("set!", [first, rest.car()]),
        },
        "let" if first.name().is_empty() => {
            cons(lambda(column(&first, 0), rest), column(&first, 1))
        }
        "let" => {
            let procedure = lambda(column(&rest.car(), 0), rest.cdr());
            let operator =
                form("let", [Value::Null, form("define", [first.clone(), procedure]), first]);
            cons(operator, column(&rest.car(), 1))
        }
        "let*" => match first.parts() {
            Some((binding, others)) => {
                form("let", [list([binding]), cons(symbol("let*"), cons(others, rest))])
            }
            None => cons(symbol("let"), operands.clone()),
        },
        "case-lambda" => {
            let clauses = operands.items().into_iter().flat_map(|clause| {
                [integer(clause.car().items().len()), lambda(clause.car(), clause.cdr())]
            });
            form("choose-clause", clauses)
        }
        "parameterize" => {
            let [parameter, value] = [first.car().car(), first.car().cdr().car()];
            form("with-parameter", [parameter, value, lambda(Value::Null, rest)])
        }
        // Its one clause catches everything.
        "guard" => {
            let clause = lambda(list([first.car()]), first.cdr().car().cdr());
            form("with-guard", [clause, lambda(Value::Null, rest)])
        }
        // A record is a vector of its fields, all of which the constructor takes.
        "define-record-type" => {
            let mut forms = vec![form("set!", [rest.car().car(), symbol("vector")])];
            for (index, field) in rest.cdr().cdr().items().iter().enumerate() {
                let read = form("vector-ref", [it(), integer(index)]);
                let write = form("vector-set!", [it(), integer(index), symbol("new")]);
                let procedures = [
                    lambda(list([it()]), list([read])),
                    lambda(list([it(), symbol("new")]), list([write])),
                ];
                let named = field.cdr().items().into_iter().zip(procedures);
                forms.extend(named.map(|(name, procedure)| form("set!", [name, procedure])));
            }
            form("begin", forms)
        }
        "let-values" => form("apply", [lambda(first.car().car(), rest), first.car().cdr().car()]),
        "and" => form("if", [first, rest.car(), Value::Boolean(false)]),
        "or" => with_it(first, form("if", [it(), it(), rest.car()])),
        "case" => {
            let clauses = rest.items().into_iter().map(|clause| (clause.car(), clause.cdr().car()));
            let chain = clauses.rfold(Value::Null, |otherwise, (data, result)| match data.name() {
                "else" => result,
                _ => form("if", [form("memv", [it(), form("quote", [data])]), result, otherwise]),
            });
            with_it(first, chain)
        }
        _ => return None,
    })
}
