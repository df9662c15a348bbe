//! The macro VM, and what the compiler remembers of it from one request to the next.

use super::Property;
use crate::core::Program;
use crate::diagnostic::Diagnostic;
use crate::expand::environment::TopLevel;
use crate::expand::macros::Macro;
use crate::expand::{Halt, Limits};
use crate::name::ModuleId;
use crate::source::SourceMap;
use crate::system::SystemId;
use microlisp_bytecode::{Image, MacroVm};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, Mutex, PoisonError};

/// The passes that follow expansion. They fail with an error, or because of a limit.
pub type MakeImage = for<'p> fn(
    Program<'p>,
    &'p SourceMap,
    Limits<'p>,
) -> Result<Image, (Vec<Diagnostic>, Option<Halt>)>;

#[derive(Default)]
pub struct MacroRuntime {
    /// What the host has plugged in, if anything.
    pub start: Option<fn(usize) -> Box<dyn MacroVm>>,
    pub(super) vm: Option<Box<dyn MacroVm>>,
    /// The bundled definitions that the VM has.
    pub linked: FxHashSet<SystemId>,
    /// The procedural macros of the bundled libraries that have been used.
    pub system_macros: FxHashMap<SystemId, Arc<Macro>>,
    /// Those that `define-property` has made outside any local scope.
    pub(super) properties: Vec<Property>,
    /// The users' variables that code in the VM refers to.
    pub(super) wanted: FxHashSet<TopLevel>,
    /// Those of them that may yet be defined, or defined again.
    pub(super) watched: Vec<TopLevel>,
    /// The users' forms that the VM has run, by `Kept::order`.
    pub(super) supplied: FxHashSet<u64>,
    /// The number of forms that had been kept when `watched` was last looked at.
    pub(super) kept_when_watched: u64,
    /// The top level of each use of a macro in this request, and the number of uses before it.
    pub(super) uses: Vec<ModuleId>,
    pub(super) earlier_uses: i64,
    free_slots: Arc<Mutex<Vec<i64>>>,
    slots: i64,
}

/// The number under which the VM keeps a value. It is used again once this is dropped.
#[derive(Debug)]
pub struct Slot(i64, Arc<Mutex<Vec<i64>>>);

impl Slot {
    pub fn number(&self) -> i64 {
        self.0
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.1.lock().unwrap_or_else(PoisonError::into_inner).push(self.0);
    }
}

impl MacroRuntime {
    pub fn is_started(&self) -> bool {
        self.vm.is_some()
    }

    /// Forgets the VM, and all that transformers have done in it.
    pub fn stop(&mut self) {
        *self = MacroRuntime { start: self.start, ..MacroRuntime::default() };
    }

    /// Notes that only so many top levels are left, as the numbers of the others will be used again.
    pub fn forget_modules(&mut self, count: usize) {
        self.wanted.retain(|variable| (variable.module.0 as usize) < count);
        self.watched.retain(|variable| (variable.module.0 as usize) < count);
        self.kept_when_watched = 0;
    }

    pub fn end_request(&mut self) {
        self.earlier_uses += self.uses.drain(..).len() as i64;
    }

    pub(super) fn new_slot(&mut self) -> Slot {
        let free = self.free_slots.lock().unwrap_or_else(PoisonError::into_inner).pop();
        self.slots += i64::from(free.is_none());
        Slot(free.unwrap_or(self.slots), self.free_slots.clone())
    }

    /// Roughly the memory that it holds, in bytes.
    pub fn memory(&self) -> usize {
        self.vm.as_ref().map_or(0, |vm| vm.memory())
    }
}
