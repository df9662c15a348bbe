//! Assignment conversion: chooses the assigned variables that need a box.
//!
//! ```text
//! (let ((n 0)) (lambda () (set! n 1)))   =>   (let ((n (box 0))) (lambda () (set-box! n 1)))
//! ```
//!
//! Closures and continuations both copy what they keep. So a variable needs a box if a closure
//! captures it, or if it may be assigned after a continuation has been captured in its scope.

use super::continuations::CapturingCalls;
use super::{Storage, StoragePlan};
use crate::core::{Expr, Kind, Lambda, Program, Variable};
use crate::deep;

pub fn choose<'a>(program: &Program<'a>, plan: &mut StoragePlan<'a>) {
    if !program.variables.iter().any(|variable| variable.assigned) {
        return;
    }
    let mut boxer = Boxer {
        program,
        storage: &mut plan.storage,
        bound_at: vec![Moment::default(); program.variables.len()],
        now: Moment::default(),
        assigned: Vec::new(),
        capturing_calls: CapturingCalls::find(program, plan.main),
    };
    boxer.scan(plan.main);
}

/// A point in a walk that follows the order of evaluation.
#[derive(Clone, Copy, Default)]
struct Moment {
    /// The number of enclosing procedures.
    level: u32,
    /// The calls that may capture a continuation, so far in the innermost of them.
    calls: u32,
}

struct Boxer<'p, 'a> {
    program: &'p Program<'a>,
    storage: &'p mut [Storage<'a>],
    bound_at: Vec<Moment>,
    now: Moment,
    /// The targets of the assignments that no such call is yet known to precede.
    assigned: Vec<Variable>,
    capturing_calls: CapturingCalls,
}

impl<'a> Boxer<'_, 'a> {
    fn scan(&mut self, expr: Expr<'a>) {
        match expr.kind {
            Kind::Local(variable) => self.touch(variable),
            Kind::SetLocal(variable, value) => {
                deep(|| self.scan(value));
                self.touch(variable);
                if self.now.calls > self.bound_at[variable.index()].calls {
                    self.storage[variable.index()] = Storage::Boxed;
                } else {
                    self.assigned.push(variable);
                }
            }
            Kind::Lambda(lambda) => self.procedure(lambda),
            Kind::Let(bindings, body) => deep(|| {
                for binding in bindings {
                    self.scan(binding.value);
                    self.bind(&[binding.variable]);
                }
                self.scan(body);
            }),
            Kind::Fix(functions, body) => deep(|| {
                functions.iter().for_each(|function| self.procedure(function.lambda));
                self.scan(body);
            }),
            Kind::Labels(labels, body) => deep(|| {
                self.scan(body);
                let (calls, earlier) = (self.now.calls, self.assigned.len());
                for label in labels {
                    self.bind(label.lambda.parameters);
                    self.scan(label.lambda.body);
                }
                // In a loop, each call comes before every assignment.
                if self.now.calls > calls {
                    for variable in self.assigned.drain(earlier..) {
                        self.storage[variable.index()] = Storage::Boxed;
                    }
                }
            }),
            _ => {
                expr.for_each_child(|child| self.scan(child));
                self.now.calls += u32::from(self.capturing_calls.includes(expr));
            }
        }
    }

    fn procedure(&mut self, lambda: &'a Lambda<'a>) {
        let (outside, earlier) = (self.now, self.assigned.len());
        self.now.level += 1;
        self.bind(lambda.parameters);
        deep(|| self.scan(lambda.body));
        self.assigned.truncate(earlier);
        self.now = outside;
    }

    fn bind(&mut self, variables: &[Variable]) {
        variables.iter().for_each(|variable| self.bound_at[variable.index()] = self.now);
    }

    fn touch(&mut self, variable: Variable) {
        if self.program.is_assigned(variable)
            && self.bound_at[variable.index()].level != self.now.level
        {
            self.storage[variable.index()] = Storage::Boxed;
        }
    }
}
