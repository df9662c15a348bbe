//! A resolved program as text, with the address of every variable.

use super::Emitter;
use crate::core::{Global, Kind, Lambda, Naming, Program, Variable, print_definitions, print_with};
use crate::resolve::{Storage, StoragePlan};

use microlisp_bytecode::Home;
use rustc_hash::FxHashMap;

/// The listing for `--emit resolved`: `x@frame:0`, `y@closure:1`, `z@global:2`, `f@procedure:3`.
pub fn listing<'a>(program: &Program<'a>, plan: &StoragePlan<'a>) -> String {
    let Emitter { slots, procedures, tables, .. } = Emitter::run(program, plan, None);
    let addresses = Addresses { slots, procedures, globals: tables.globals };
    let mut naming = Addressed { program, plan, addresses, scopes: vec![FxHashMap::default()] };
    let mut text = String::new();
    // The top level is shown as a series of forms, however it is nested.
    let mut main = plan.main;
    while let Kind::Fix(functions, body) = main.kind {
        text += &print_definitions(program, functions, &mut naming);
        main = body;
    }
    for form in main.forms().into_iter().filter(|form| !matches!(form.kind, Kind::Constant(_))) {
        text += &print_with(program, form, &mut naming);
    }
    text
}

/// The numbers that the image gives to variables; `None` for those that it has no use for.
struct Addresses {
    /// By variable: its slot in the frame of the procedure that binds it.
    slots: Vec<Option<u32>>,
    /// By variable: the static procedure that it names.
    procedures: Vec<Option<u32>>,
    globals: Vec<Option<u32>>,
}

struct Addressed<'p, 'a> {
    program: &'p Program<'a>,
    plan: &'p StoragePlan<'a>,
    addresses: Addresses,
    /// For each enclosing procedure, where it finds the variables that are bound outside it.
    scopes: Vec<FxHashMap<Variable, Home>>,
}

impl<'a> Naming<'a> for Addressed<'_, 'a> {
    fn local(&mut self, variable: Variable) -> String {
        let name = self.program.name_of(variable);
        let name = if name.is_empty() { "%" } else { name };
        let outer = self.scopes.last().and_then(|scope| scope.get(&variable)).copied();
        let suffix = if self.plan.is_boxed(variable) { ":boxed" } else { "" };
        let address = match (self.plan.storage(variable), outer) {
            (Storage::Static(_), _) => {
                self.addresses.procedures[variable.index()].map(|n| ("procedure", n))
            }
            (_, Some(Home::Captured(index))) => Some(("closure", index)),
            (_, Some(Home::Local(slot))) => Some(("frame", slot)),
            (_, None) => self.addresses.slots[variable.index()].map(|slot| ("frame", slot)),
        };
        address.map_or(name.into(), |(place, index)| format!("{name}@{place}:{index}{suffix}"))
    }

    fn global(&mut self, global: Global) -> String {
        let name = self.program.globals[global.index()].name;
        self.addresses.globals[global.index()]
            .map_or(name.into(), |index| format!("{name}@global:{index}"))
    }

    fn enter(&mut self, lambda: &'a Lambda<'a>, own: Option<Variable>) -> Option<String> {
        let captures: Vec<_> = self.plan.captures(lambda).iter().map(|&v| self.local(v)).collect();
        self.scopes.push(self.plan.outer_homes(lambda, own).collect());
        (!captures.is_empty()).then(|| format!("#|captures {}|#", captures.join(" ")))
    }

    fn leave(&mut self) {
        self.scopes.pop();
    }
}
