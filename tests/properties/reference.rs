//! A small, slow and plain evaluator for the Scheme that `generate` writes.
//!
//! It works on the text as read, looks variables up by name, and keeps its continuation as an
//! immutable linked list. It shares nothing with the compiler or the VM but arithmetic.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::rc::Rc;

use microlisp_datum::number::{Cost, Division, Number, NumberRef, Real, parse};

const MAX_STEPS: usize = 1_000_000;
const MAX_NUMBER_BYTES: u64 = 1_000;

/// Winding and exceptions, in terms of a continuation that knows of neither.
const LIBRARY: &str = "
(define winds '())
(define handlers '())
(define (length items) (if (null? items) 0 (+ 1 (length (cdr items)))))
(define (fold-left combine seed items)
  (if (null? items) seed (fold-left combine (combine seed (car items)) (cdr items))))
(define (square x) (* x x))
(define (values . items) items)
(define (call-with-values producer consumer) (apply consumer (producer)))
(define (dynamic-wind before thunk after)
  (before)
  (set! winds (cons (cons before after) winds))
  (let ((result (thunk))) (set! winds (cdr winds)) (after) result))
(define (travel-to target)
  (if (not (eq? winds target))
      (if (> (length winds) (length target))
          (let ((after (cdr (car winds)))) (set! winds (cdr winds)) (after) (travel-to target))
          (begin (travel-to (cdr target)) ((car (car target))) (set! winds target)))))
(define (call/cc receiver)
  (let ((its-winds winds) (its-handlers handlers))
    (capture (lambda (k)
      (receiver (lambda (value) (travel-to its-winds) (set! handlers its-handlers) (k value)))))))
(define (with-handlers inner thunk)
  (let ((outer handlers)) (set! handlers inner) (let ((result (thunk))) (set! handlers outer) result)))
(define (with-exception-handler handler thunk) (with-handlers (cons handler handlers) thunk))
(define (raise-continuable object)
  (let ((handler (car handlers))) (with-handlers (cdr handlers) (lambda () (handler object)))))
(define raise raise-continuable)
";

/// Values are also syntax. A name that nothing binds evaluates to the primitive of that name.
#[derive(Clone)]
enum Value {
    Null,
    Boolean(bool),
    Number(Real),
    Symbol(Rc<str>),
    Pair(Rc<RefCell<(Value, Value)>>),
    Vector(Rc<RefCell<Vec<Value>>>),
    /// The parameters and body of a `lambda`, and its scope.
    Closure(Rc<(Value, Scope)>),
    Continuation(Continuation),
}

type Scope = Option<Rc<Binding>>;

struct Binding {
    name: Rc<str>,
    value: RefCell<Value>,
    outer: Scope,
}

type Continuation = Option<Rc<Pending>>;

/// What is waiting for a value.
struct Pending {
    task: Task,
    scope: Scope,
    next: Continuation,
}

enum Task {
    /// Choose between these branches.
    Branch(Value),
    Assign(Value),
    /// Go on with the rest of a body.
    Sequence(Value),
    /// Evaluate the rest of a call, of which these parts are done.
    Call(Vec<Value>, Value),
}

enum Step {
    Evaluate(Value, Scope),
    Return(Value),
    Apply(Vec<Value>),
}

fn cons(car: Value, cdr: Value) -> Value {
    Value::Pair(Rc::new(RefCell::new((car, cdr))))
}

fn list(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
    items.into_iter().rfold(Value::Null, |rest, item| cons(item, rest))
}

fn form(
    keyword: &str,
    rest: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>,
) -> Value {
    cons(Value::Symbol(keyword.into()), list(rest))
}

impl Value {
    fn parts(&self) -> Option<(Value, Value)> {
        if let Value::Pair(pair) = self { Some(pair.borrow().clone()) } else { None }
    }

    fn car(&self) -> Value {
        self.parts().expect("a pair").0
    }

    fn cdr(&self) -> Value {
        self.parts().expect("a pair").1
    }

    fn items(&self) -> Vec<Value> {
        std::iter::successors(self.parts(), |(_, rest)| rest.parts())
            .map(|(item, _)| item)
            .collect()
    }

    fn name(&self) -> &str {
        if let Value::Symbol(name) = self { name } else { "" }
    }

    fn number(&self) -> &Real {
        if let Value::Number(number) = self { number } else { panic!("{self} is not a number") }
    }

    fn is_true(&self) -> bool {
        !matches!(self, Value::Boolean(false))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spaced =
            |items: &[Value]| items.iter().map(Value::to_string).collect::<Vec<_>>().join(" ");
        match self {
            Value::Boolean(truth) => out.write_str(if *truth { "#t" } else { "#f" }),
            Value::Number(number) => write!(out, "{number}"),
            Value::Symbol(name) => out.write_str(name),
            Value::Null | Value::Pair(_) => write!(out, "({})", spaced(&self.items())),
            Value::Vector(items) => write!(out, "#({})", spaced(&items.borrow())),
            Value::Closure(_) | Value::Continuation(_) => out.write_str("#<procedure>"),
        }
    }
}

/// The data up to the next closing parenthesis, as a list.
fn read_list<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> Value {
    match tokens.next() {
        None | Some(")") => Value::Null,
        Some("(") => cons(read_list(tokens), read_list(tokens)),
        Some(".") => read_list(tokens).car(),
        Some("'") => {
            let rest = read_list(tokens);
            cons(form("quote", [rest.car()]), rest.cdr())
        }
        Some(token) => {
            let atom = match (token, parse(token, 10)) {
                (_, Some(Number::Real(number))) => Value::Number(number),
                ("#t" | "#f", _) => Value::Boolean(token == "#t"),
                _ => Value::Symbol(token.into()),
            };
            cons(atom, read_list(tokens))
        }
    }
}

fn bind(name: &Value, value: Value, outer: Scope) -> Scope {
    Some(Rc::new(Binding { name: name.name().into(), value: RefCell::new(value), outer }))
}

fn lookup<'a>(scope: &'a Scope, name: &str) -> Option<&'a RefCell<Value>> {
    let mut bindings = std::iter::successors(scope.as_ref(), |binding| binding.outer.as_ref());
    bindings.find(|binding| *binding.name == *name).map(|binding| &binding.value)
}

/// Rewrites a derived form into simpler ones. No program has the variable `%it`.
fn rewrite(keyword: &str, operands: &Value) -> Option<Value> {
    let (first, rest) = operands.parts()?;
    let it = || Value::Symbol("%it".into());
    let with_it = |value, body| form("let", [list([list([it(), value])]), body]);
    let lambda = |parameters, body| cons(Value::Symbol("lambda".into()), cons(parameters, body));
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
        "let-values" => form("apply", [lambda(first.car().car(), rest), first.car().cdr().car()]),
        "and" => form("if", [first, rest.car(), Value::Boolean(false)]),
        "or" => with_it(first, form("if", [it(), it(), rest.car()])),
        "case" => {
            let clauses = rest.items().into_iter().map(|clause| (clause.car(), clause.cdr().car()));
            let chain = clauses.rfold(Value::Null, |otherwise, (data, result)| match data.name() {
                "else" => result,
                _ => {
                    form("if", [form("member?", [it(), form("quote", [data])]), result, otherwise])
                }
            });
            with_it(first, chain)
        }
        _ => return None,
    })
}

#[derive(Default)]
struct Machine {
    continuation: Continuation,
    output: String,
}

/// What the program prints; `None` if it takes too long or its numbers grow too large.
pub fn output_of(program: &str) -> Option<String> {
    // Dropping a long chain of closures or pairs recurses.
    let thread = std::thread::Builder::new().stack_size(256 << 20);
    std::thread::scope(|scope| thread.spawn_scoped(scope, || run(program)).unwrap().join().unwrap())
}

fn run(program: &str) -> Option<String> {
    let text = format!("(let () {LIBRARY} (let () {program}))");
    let text = text.replace('(', " ( ").replace(')', " ) ").replace('\'', " ' ");
    let mut step = Step::Evaluate(read_list(&mut text.split_whitespace()).car(), None);
    let mut machine = Machine::default();
    for _ in 0..MAX_STEPS {
        step = match step {
            Step::Evaluate(expression, scope) => machine.evaluate(expression, scope),
            Step::Apply(call) => machine.apply(&call[0], &call[1..]),
            Step::Return(Value::Number(n)) if is_huge(n.view().into()) => {
                break;
            }
            Step::Return(value) => match machine.continuation.take() {
                Some(pending) => machine.resume(&pending, value),
                None => return Some(machine.output),
            },
        };
    }
    None
}

fn is_huge(n: NumberRef<'_>) -> bool {
    Cost::sum(n, n).bytes > MAX_NUMBER_BYTES
}

impl Machine {
    fn evaluate_for(&mut self, task: Task, expression: Value, scope: Scope) -> Step {
        let next = self.continuation.take();
        self.continuation = Some(Rc::new(Pending { task, scope: scope.clone(), next }));
        Step::Evaluate(expression, scope)
    }

    fn evaluate(&mut self, expression: Value, scope: Scope) -> Step {
        let Some((head, rest)) = expression.parts() else {
            let value = lookup(&scope, expression.name()).map(|value| value.borrow().clone());
            return Step::Return(value.unwrap_or(expression));
        };
        match head.name() {
            "quote" => Step::Return(rest.car()),
            "lambda" => Step::Return(Value::Closure(Rc::new((rest, scope)))),
            "if" => self.evaluate_for(Task::Branch(rest.cdr()), rest.car(), scope),
            "set!" => self.evaluate_for(Task::Assign(rest.car()), rest.cdr().car(), scope),
            "begin" => self.sequence(&rest, scope),
            keyword => match rewrite(keyword, &rest) {
                Some(simpler) => Step::Evaluate(simpler, scope),
                None => self.evaluate_for(Task::Call(Vec::new(), rest), head, scope),
            },
        }
    }

    fn sequence(&mut self, body: &Value, scope: Scope) -> Step {
        match body.cdr() {
            Value::Null => Step::Evaluate(body.car(), scope),
            rest => self.evaluate_for(Task::Sequence(rest), body.car(), scope),
        }
    }

    fn resume(&mut self, pending: &Pending, value: Value) -> Step {
        self.continuation = pending.next.clone();
        let scope = pending.scope.clone();
        match &pending.task {
            Task::Branch(branches) => match branches.items().get(usize::from(!value.is_true())) {
                Some(branch) => Step::Evaluate(branch.clone(), scope),
                None => Step::Return(Value::Null),
            },
            Task::Assign(name) => {
                lookup(&scope, name.name()).expect("a bound variable").replace(value);
                Step::Return(Value::Null)
            }
            Task::Sequence(rest) => self.sequence(rest, scope),
            Task::Call(done, rest) => {
                let done = [&done[..], &[value]].concat();
                match rest.parts() {
                    Some((next, rest)) => self.evaluate_for(Task::Call(done, rest), next, scope),
                    None => Step::Apply(done),
                }
            }
        }
    }

    fn apply(&mut self, procedure: &Value, operands: &[Value]) -> Step {
        match (procedure, procedure.name()) {
            (Value::Closure(closure), _) => {
                let (mut parameters, body) = (closure.0.car(), closure.0.cdr());
                let (mut scope, mut operands) = (closure.1.clone(), list(operands.to_vec()));
                while let Some((name, others)) = parameters.parts() {
                    scope = bind(&name, operands.car(), scope);
                    (parameters, operands) = (others, operands.cdr());
                }
                if let Value::Symbol(_) = parameters {
                    scope = bind(&parameters, operands, scope);
                }
                for (keyword, rest) in body.items().iter().filter_map(Value::parts) {
                    if keyword.name() == "define" {
                        let name = rest.car().parts().map_or(rest.car(), |(name, _)| name);
                        scope = bind(&name, Value::Null, scope);
                    }
                }
                self.sequence(&body, scope)
            }
            (Value::Continuation(continuation), _) => {
                self.continuation = continuation.clone();
                Step::Return(operands[0].clone())
            }
            (_, "capture") => Step::Apply(vec![
                operands[0].clone(),
                Value::Continuation(self.continuation.clone()),
            ]),
            (_, "apply") => Step::Apply([&operands[..1], &operands[1].items()].concat()),
            (_, "display") => {
                write!(self.output, "{}", operands[0]).expect("a string accepts any text");
                Step::Return(Value::Null)
            }
            (_, name) => Step::Return(primitive(name, operands)),
        }
    }
}

fn primitive(name: &str, operands: &[Value]) -> Value {
    use Value::{Boolean, Number};
    let at = |index: usize| operands[index].number().view();
    let compare = |test: fn(Ordering) -> bool| Boolean(at(0).partial_cmp(&at(1)).is_some_and(test));
    let divide = |division: Division| division.of(at(0), at(1)).expect("a divisor");
    match (name, operands) {
        ("+", []) => Number(Real::Small(0)),
        ("+", [first, rest @ ..]) => Number(
            rest.iter().fold(first.number().clone(), |sum, x| sum.view() + x.number().view()),
        ),
        ("-", [_]) => Number(-at(0)),
        ("-", [_, _]) => Number(at(0) - at(1)),
        ("*", [_, _]) => Number(at(0) * at(1)),
        ("/", [_, _]) => Number(at(0).checked_div(at(1)).expect("a divisor")),
        ("quotient", _) => Number(divide(Division::Truncate).0),
        ("remainder", _) => Number(divide(Division::Truncate).1),
        ("modulo", _) => Number(divide(Division::Floor).1),
        ("=" | "eqv?", _) => compare(Ordering::is_eq),
        ("<", _) => compare(Ordering::is_lt),
        (">", _) => compare(Ordering::is_gt),
        ("<=", _) => compare(Ordering::is_le),
        (">=", _) => compare(Ordering::is_ge),
        ("abs", _) => Number(at(0).abs()),
        ("inexact", _) => Number(Real::Float(at(0).to_f64())),
        // Only the real part of a root is ever used.
        ("sqrt", _) => Number(NumberRef::from(at(0)).sqrt().view().re.into()),
        ("real-part", [x]) => x.clone(),
        ("negative?", _) => Boolean(at(0).is_negative()),
        ("zero?", _) => Boolean(at(0).is_zero()),
        ("member?", [x, data]) => Boolean(data.items().iter().any(|it| it.number() == x.number())),
        ("not", [x]) => Boolean(!x.is_true()),
        ("null?", [x]) => Boolean(matches!(x, Value::Null)),
        ("pair?", [x]) => Boolean(matches!(x, Value::Pair(_))),
        ("eq?", [Value::Pair(a), Value::Pair(b)]) => Boolean(Rc::ptr_eq(a, b)),
        ("eq?", pair) => Boolean(matches!(pair, [Value::Null, Value::Null])),
        ("cons", [car, cdr]) => cons(car.clone(), cdr.clone()),
        ("car", [pair]) => pair.car(),
        ("cdr", [pair]) => pair.cdr(),
        ("set-car!", [Value::Pair(pair), x]) => {
            std::mem::replace(&mut pair.borrow_mut().0, x.clone())
        }
        ("list", items) => list(items.to_vec()),
        ("vector", items) => Value::Vector(Rc::new(RefCell::new(items.to_vec()))),
        ("vector-ref", [Value::Vector(items), _]) => {
            items.borrow()[at(1).to_f64() as usize].clone()
        }
        ("vector-set!", [Value::Vector(items), _, x]) => {
            std::mem::replace(&mut items.borrow_mut()[at(1).to_f64() as usize], x.clone())
        }
        _ => panic!("no primitive takes {}", form(name, operands.to_vec())),
    }
}
