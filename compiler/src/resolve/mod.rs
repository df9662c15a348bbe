//! Decides where each variable lives: in the frame, in a box, in a closure, or nowhere at all.

mod boxes;
mod closures;
mod continuations;

use crate::core::{Exhausted, Expr, Lambda, Program, Variable};
use microlisp_bytecode::Home;
use rustc_hash::FxHashMap;

/// A program with its variables placed, ready to emit.
pub struct StoragePlan<'a> {
    /// The body of procedure 0.
    pub main: Expr<'a>,
    storage: Vec<Storage<'a>>,
    captures: FxHashMap<*const Lambda<'a>, &'a [Variable]>,
}

#[derive(Clone, Copy, Debug)]
pub enum Storage<'a> {
    /// A frame slot holds the value, and closures copy it.
    Slot,
    /// A frame slot holds a box with the value, and closures share the box.
    Boxed,
    /// The variable names a procedure that needs no closure of its own: whatever it captures, its
    /// callers pass as further arguments.
    Static(&'a Lambda<'a>),
}

/// `main` is the whole program, as the optimiser leaves it.
pub fn resolve<'a>(program: &Program<'a>, main: Expr<'a>) -> Result<StoragePlan<'a>, Exhausted> {
    let storage = vec![Storage::Slot; program.variables.len()];
    let mut plan = StoragePlan { main, storage, captures: FxHashMap::default() };
    program.charge_pass()?;
    boxes::choose(program, &mut plan);
    program.charge_pass()?;
    closures::choose(program, &mut plan)?;
    Ok(plan)
}

impl<'a> StoragePlan<'a> {
    pub fn storage(&self, variable: Variable) -> Storage<'a> {
        self.storage[variable.index()]
    }

    pub fn is_boxed(&self, variable: Variable) -> bool {
        matches!(self.storage(variable), Storage::Boxed)
    }

    pub fn is_static(&self, variable: Variable) -> bool {
        matches!(self.storage(variable), Storage::Static(_))
    }

    /// The outer variables that a procedure needs, apart from the one that names it.
    pub fn captures(&self, lambda: &'a Lambda<'a>) -> &'a [Variable] {
        self.captures.get(&(lambda as *const _)).copied().unwrap_or_default()
    }

    /// Where a procedure finds the variables that are bound outside it. `own` is its name.
    pub fn outer_homes(
        &self,
        lambda: &'a Lambda<'a>,
        own: Option<Variable>,
    ) -> impl Iterator<Item = (Variable, Home)> + use<'a> {
        let is_static = own.is_some_and(|own| self.is_static(own));
        let after_parameters = lambda.parameters.len() as u32;
        let home = move |index| {
            if is_static { Home::Local(after_parameters + index) } else { Home::Captured(index) }
        };
        let own = own.filter(|_| !is_static).map(|own| (own, Home::Local(after_parameters)));
        self.captures(lambda).iter().copied().zip((0..).map(home)).chain(own)
    }
}
