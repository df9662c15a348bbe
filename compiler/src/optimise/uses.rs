//! Use counts: for each variable, at least how often some code refers to it.
//!
//! The counts change only by being shown the code that comes or goes, so no pass does arithmetic on
//! them. Debug builds check them against the code that a pass ends with.

use crate::core::{Expr, Kind, Program, Variable};

#[derive(Clone, Copy, Debug, Default)]
struct Count {
    references: u32,
    /// The references that hand the value on: all but the operands of `car`, `pair?` and the like.
    exposures: u32,
}

#[derive(Default)]
pub struct UseCounts(Vec<Count>);

impl UseCounts {
    /// The counts for no code at all.
    pub fn new(program: &Program<'_>) -> Self {
        UseCounts(vec![Count::default(); program.variables.len()])
    }

    pub fn of(program: &Program<'_>, code: Expr<'_>) -> Self {
        let mut counts = UseCounts::new(program);
        counts.add(code);
        counts
    }

    pub fn references(&self, variable: Variable) -> u32 {
        self.get(variable.index()).references
    }

    /// Whether nothing can get hold of its value through this variable, and so change it.
    pub fn is_only_inspected(&self, variable: Variable) -> bool {
        self.get(variable.index()).exposures == 0
    }

    /// Counts new code. Returns its number of nodes.
    pub fn add(&mut self, code: Expr<'_>) -> u32 {
        self.add_from(0, code)
    }

    /// Counts a copy that takes the place of its original, so that only the variables which were
    /// made for it are used more than before. The program had `earlier` variables until then.
    pub fn add_from(&mut self, earlier: usize, code: Expr<'_>) -> u32 {
        let inspected = match code.kind {
            Kind::Local(variable) if variable.index() >= earlier => {
                let count = self.entry(variable);
                count.references += 1;
                count.exposures += 1;
                return 1;
            }
            Kind::Operation(primitive, [first, ..]) if primitive.builtin.only_inspects() => {
                first.as_local().filter(|variable| variable.index() >= earlier)
            }
            _ => None,
        };
        let mut nodes = 1;
        code.for_each_child(|child| nodes += self.add_from(earlier, child));
        if let Some(variable) = inspected {
            self.entry(variable).exposures -= 1;
        }
        nodes
    }

    /// Takes out an atom that was counted by itself, and is now dropped.
    pub fn remove(&mut self, atom: Expr<'_>) {
        if let Some(variable) = atom.as_local() {
            let count = self.entry(variable);
            count.references -= 1;
            count.exposures -= 1;
        }
    }

    /// Notes that each use of `alias` is to become a copy of `atom`.
    pub fn substitute(&mut self, alias: Variable, atom: Expr<'_>) {
        if let Some(original) = atom.as_local() {
            let more = self.get(alias.index());
            let count = self.entry(original);
            count.references += more.references;
            count.exposures += more.exposures;
        }
    }

    /// Panics if `code` refers to some variable more often than is counted.
    pub fn assert_covers(&self, program: &Program<'_>, code: Expr<'_>) {
        for (index, actual) in UseCounts::of(program, code).0.into_iter().enumerate() {
            let counted = self.get(index);
            assert!(
                actual.references <= counted.references && actual.exposures <= counted.exposures,
                "`{}` has {actual:?}, but only {counted:?} was counted",
                program.variables[index].name
            );
        }
    }

    fn get(&self, index: usize) -> Count {
        self.0.get(index).copied().unwrap_or_default()
    }

    fn entry(&mut self, variable: Variable) -> &mut Count {
        if variable.index() >= self.0.len() {
            self.0.resize(variable.index() + 1, Count::default());
        }
        &mut self.0[variable.index()]
    }
}
