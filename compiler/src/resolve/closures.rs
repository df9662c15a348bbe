//! Closure conversion and lambda lifting: finds what each procedure captures, and which procedures
//! need no closure.
//!
//! ```text
//! (fix ((add (lambda (x) (+ x n)))) (add (add 1)))
//! =>   (fix ((add (lambda (x n) (+ x n)))) (add (add 1 n) n))
//! ```
//!
//! A set of recursive procedures is static if it captures nothing but static procedures. It is also
//! static if it is only ever called and captures little, as its callers can then pass that along.

use super::{Storage, StoragePlan};
use crate::core::{Exhausted, Expr, Function, Kind, Lambda, Program, Variable};
use crate::deep;

/// Each captured value that is passed costs a move at every call.
const MOST_PASSED: usize = 6;

/// For each variable that a procedure captures: its entries in the lists here, and the instruction
/// that copies it. Nested procedures can capture the square of the program's size in all.
const BYTES_PER_CAPTURE: usize = 48;

pub fn choose<'a>(program: &Program<'a>, plan: &mut StoragePlan<'a>) -> Result<(), Exhausted> {
    let main = plan.main;
    let occurrences = vec![Occurrences::default(); program.variables.len()];
    let mut finder = CaptureFinder {
        program,
        plan,
        occurrences,
        free: vec![Vec::new()],
        sets: Vec::new(),
        stamp: 0,
    };
    finder.scan(main);
    program.meter.status()?;
    // Outer procedures come first, so those that a set refers to are settled before it is.
    for set in std::mem::take(&mut finder.sets) {
        finder.settle(&set);
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Occurrences {
    /// The number of procedures around its binding.
    level: u32,
    /// For a procedure that is only ever called, and properly, its number of parameters.
    always_called_with: Option<usize>,
    /// The last list in which it was put, to keep lists free of repeats.
    stamp: u32,
}

/// The procedures of one `Fix`, or one anonymous procedure.
struct ProcedureSet<'a> {
    functions: &'a [Function<'a>],
    /// Each procedure with its free variables.
    members: Vec<(&'a Lambda<'a>, Vec<Variable>)>,
}

struct CaptureFinder<'p, 'a> {
    program: &'p Program<'a>,
    plan: &'p mut StoragePlan<'a>,
    occurrences: Vec<Occurrences>,
    /// The free variables met so far in each enclosing procedure.
    free: Vec<Vec<Variable>>,
    sets: Vec<ProcedureSet<'a>>,
    stamp: u32,
}

impl<'a> CaptureFinder<'_, 'a> {
    fn scan(&mut self, expr: Expr<'a>) {
        match expr.kind {
            Kind::Local(variable) | Kind::SetLocal(variable, _) => {
                self.occurrences[variable.index()].always_called_with = None;
                self.refer(variable);
            }
            Kind::Call(operator, operands) => {
                if let Kind::Local(variable) = operator.kind
                    && self.occurrences[variable.index()].always_called_with == Some(operands.len())
                {
                    self.refer(variable);
                    return deep(|| operands.iter().for_each(|operand| self.scan(operand)));
                }
            }
            Kind::Lambda(lambda) => return self.scan_set(&[], [lambda].into_iter()),
            Kind::Fix(functions, body) => {
                for &Function { variable, lambda } in functions {
                    self.bind(variable);
                    self.occurrences[variable.index()].always_called_with =
                        (!lambda.rest).then_some(lambda.required());
                }
                self.scan_set(functions, functions.iter().map(|function| function.lambda));
                return deep(|| self.scan(body));
            }
            Kind::Let(bindings, _) => {
                bindings.iter().for_each(|binding| self.bind(binding.variable))
            }
            Kind::Labels(labels, _) => {
                labels.iter().flat_map(|label| label.lambda.parameters).for_each(|&v| self.bind(v));
            }
            _ => {}
        }
        expr.for_each_child(|child| self.scan(child));
    }

    fn level(&self) -> u32 {
        self.free.len() as u32 - 1
    }

    fn bind(&mut self, variable: Variable) {
        self.occurrences[variable.index()].level = self.level();
    }

    fn refer(&mut self, variable: Variable) {
        let level = self.level();
        if self.occurrences[variable.index()].level < level && !self.plan.is_static(variable) {
            self.free[level as usize].push(variable);
        }
    }

    fn scan_set(
        &mut self,
        functions: &'a [Function<'a>],
        lambdas: impl Iterator<Item = &'a Lambda<'a>>,
    ) {
        let index = self.sets.len();
        self.sets.push(ProcedureSet { functions, members: Vec::new() });
        let mut members = Vec::new();
        for lambda in lambdas {
            self.free.push(Vec::new());
            lambda.parameters.iter().for_each(|&parameter| self.bind(parameter));
            deep(|| self.scan(lambda.body));
            let free = self.free.pop().unwrap_or_default();
            let free = self.distinct(free, &[]);
            if self.program.charge(free.len(), free.len() * BYTES_PER_CAPTURE).is_err() {
                return;
            }
            members.push((lambda, free));
        }
        let own: Vec<_> = functions.iter().map(|function| function.variable).collect();
        let outer =
            self.distinct(members.iter().flat_map(|(_, free)| free).copied().collect(), &own);
        if outer.is_empty() {
            // Settled at once, so that later references to it are not even recorded.
            self.make_static(functions, &[]);
        } else {
            outer.into_iter().for_each(|variable| self.refer(variable));
            self.sets[index].members = members;
        }
    }

    /// The variables without repeats, and without those in `except`.
    fn distinct(&mut self, mut variables: Vec<Variable>, except: &[Variable]) -> Vec<Variable> {
        self.stamp += 1;
        let mut is_new = |v: &Variable| {
            std::mem::replace(&mut self.occurrences[v.index()].stamp, self.stamp) != self.stamp
        };
        except.iter().for_each(|variable| _ = is_new(variable));
        variables.retain(is_new);
        variables
    }

    /// The slots that a procedure with these free variables must be given.
    fn needs<'v>(
        &mut self,
        free: impl IntoIterator<Item = &'v Variable>,
        except: &[Variable],
    ) -> Vec<Variable> {
        let mut slots = Vec::new();
        for &variable in free {
            match self.plan.storage(variable) {
                Storage::Static(lambda) => slots.extend(self.plan.captures(lambda)),
                Storage::Slot | Storage::Boxed => slots.push(variable),
            }
        }
        self.distinct(slots, except)
    }

    fn settle(&mut self, set: &ProcedureSet<'a>) {
        if set.members.is_empty() {
            return;
        }
        let own: Vec<_> = set.functions.iter().map(|function| function.variable).collect();
        if !own.is_empty() {
            let shared = self.needs(set.members.iter().flat_map(|(_, free)| free), &own);
            let can_pass = self.program.is_optimised
                && shared.len() <= MOST_PASSED
                && own.iter().all(|variable| {
                    self.occurrences[variable.index()].always_called_with.is_some()
                });
            if shared.is_empty() || can_pass {
                return self.make_static(set.functions, self.program.slice(&shared));
            }
        }
        for (index, (lambda, free)) in set.members.iter().enumerate() {
            let captures = self.needs(free, own.get(index..=index).unwrap_or_default());
            self.plan.captures.insert(*lambda, self.program.slice(&captures));
        }
    }

    fn make_static(&mut self, functions: &[Function<'a>], passed: &'a [Variable]) {
        for function in functions {
            self.plan.storage[function.variable.index()] = Storage::Static(function.lambda);
            if !passed.is_empty() {
                self.plan.captures.insert(function.lambda, passed);
            }
        }
    }
}
