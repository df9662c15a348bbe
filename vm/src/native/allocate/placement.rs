//! Where the live variables are, at one point of the code.

use super::Registers;
use crate::code::op::Slot;
use crate::native::ir::{Class, Function, Location, Var};

/// A variable is in a register, in a slot of the frame, or in both. It never changes, so once it has
/// been stored it need not be stored again.
#[derive(Clone, Copy)]
pub struct Holding {
    pub var: Var,
    pub class: Class,
    pub register: Option<u8>,
    pub slot: Option<Slot>,
}

#[derive(Clone, Default)]
pub struct Placement(pub Vec<Holding>);

impl Holding {
    pub fn at(var: Var, class: Class, location: Location) -> Holding {
        let (register, slot) = match location {
            Location::Register(_, register) => (Some(register), None),
            Location::Slot(slot) => (None, Some(slot)),
            Location::Constant(_) => (None, None),
        };
        Holding { var, class, register, slot }
    }

    /// The quickest first.
    pub fn locations(self) -> impl Iterator<Item = Location> {
        let register = self.register.map(|register| Location::Register(self.class, register));
        register.into_iter().chain(self.slot.map(Location::Slot))
    }
}

impl Placement {
    pub fn find(&self, var: Var) -> Option<Holding> {
        self.0.iter().find(|holding| holding.var == var).copied()
    }

    pub fn holding_mut(&mut self, var: Var) -> &mut Holding {
        self.0.iter_mut().find(|holding| holding.var == var).expect("a live variable is held")
    }

    pub fn location(&self, function: &Function, var: Var) -> Location {
        let held = || self.find(var)?.locations().next();
        function[var].constant.map(Location::Constant).or_else(held).expect("a live variable is held")
    }

    /// A bit for each register of the class that is in use, by a variable that is not to be ignored.
    pub fn occupied(&self, class: Class, ignored: &[Var]) -> u32 {
        let holdings = self.0.iter().filter(|it| it.class == class && !ignored.contains(&it.var));
        holdings.filter_map(|holding| holding.register).fold(0, |bits, register| bits | 1 << register)
    }

    pub fn free_register(
        &self,
        class: Class,
        registers: Registers,
        preferred: impl IntoIterator<Item = u8>,
    ) -> Option<u8> {
        registers.first_free(class, self.occupied(class, &[]), preferred)
    }

    /// The preferred slot if it is free, or else the lowest.
    pub fn free_slot(&self, preferred: Option<Slot>) -> Slot {
        let is_free = |slot: &Slot| self.0.iter().all(|holding| holding.slot != Some(*slot));
        preferred.into_iter().chain(0..Slot::MAX).find(is_free).unwrap_or(Slot::MAX)
    }
}
