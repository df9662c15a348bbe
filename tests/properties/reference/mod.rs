//! A small, slow and plain evaluator for the Scheme that `generate` writes.
//!
//! It works on the text as read, looks variables up by name, and keeps its continuation as an
//! immutable linked list. It shares nothing with the compiler or the VM but arithmetic.

mod derived;
mod primitives;
mod value;

use std::cell::RefCell;
use std::fmt::Write;
use std::rc::Rc;

use microlisp_datum::number::{Cost, NumberRef};

use derived::rewrite;
use primitives::primitive;
use value::{Value, form, list, read};

thread_local! {
static LIBRARY: Value = read(concat!("(", include_str!("library.scm"), ")"));
}

const MAX_STEPS: usize = 200_000;
const MAX_NUMBER_BYTES: u64 = 1_000;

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

fn bind(name: &Value, value: Value, outer: Scope) -> Scope {
    Some(Rc::new(Binding { name: name.name().into(), value: RefCell::new(value), outer }))
}

fn lookup<'a>(scope: &'a Scope, name: &str) -> Option<&'a RefCell<Value>> {
    let mut bindings = std::iter::successors(scope.as_ref(), |binding| binding.outer.as_ref());
    bindings.find(|binding| *binding.name == *name).map(|binding| &binding.value)
}

#[derive(Default)]
struct Machine {
    continuation: Continuation,
    output: String,
    library: Scope,
}

/// What the program prints; `None` if it takes too long or its numbers grow too large.
pub fn output_of(program: &str) -> Option<String> {
    // The program is a procedure in the library's scope, which `eval` borrows from it.
    let start = read(&format!("(start (lambda () {program}))"));
    let body = [Value::Null].into_iter().chain(LIBRARY.with(Value::items)).chain([start]);
    let mut step = Step::Evaluate(form("let", body), None);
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
                let done: Vec<_> = done.iter().cloned().chain([value]).collect();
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
                for name in body.items().iter().flat_map(derived::defined_names) {
                    scope = bind(&name, Value::Null, scope);
                }
                self.sequence(&body, scope)
            }
            (Value::Continuation(continuation), _) => {
                self.continuation = continuation.clone();
                Step::Return(operands[0].clone())
            }
            (_, "start") if let Value::Closure(program) = &operands[0] => {
                self.library = program.1.clone();
                Step::Apply(operands.to_vec())
            }
            (_, "eval") => Step::Evaluate(operands[0].clone(), self.library.clone()),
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
