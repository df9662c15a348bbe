//! All the code of a machine, and the globals that units share by name.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::Arc;

use bumpalo::Bump;
use microlisp_bytecode::Verified;

use super::{Entry, Import, Routine, Unit};
use crate::memory::{Collector, Field, Heap, Value};

#[derive(Default)]
pub struct CodeSpace {
    /// From `Box::into_raw`, since routines point back at their units.
    units: Vec<*mut Unit>,
    shared: HashMap<String, Field>,
    /// Holds the shared globals, and code that belongs to no unit.
    pub arena: Bump,
}

impl CodeSpace {
    /// Gives the closure of the image's first procedure. `stub` makes the code that stands for a
    /// routine until its first call.
    pub fn add(
        &mut self,
        heap: &mut Heap,
        verified: Arc<Verified>,
        imports: Vec<Import>,
        constants: &[Value],
        stub: impl Fn(&Routine) -> Entry,
    ) -> Value {
        let image = verified.image();
        let first_global = constants.len() + image.procedures.len();
        let cells = vec![Cell::new(Value::UNDEFINED); first_global + image.globals.len()];
        let address = Box::into_raw(Box::new(Unit {
            verified: verified.clone(),
            imports,
            arena: Bump::new(),
            cells: cells.into(),
            globals: Vec::new(),
            routines: Vec::new(),
            reached: Cell::new(false),
        }));
        self.units.push(address);
        // SAFETY: the unit is new, and each routine is given its entry below.
        let unit = unsafe {
            let routine = |(index, procedure)| Routine::new(address, index, procedure);
            (*address).routines = (0..).zip(&image.procedures).map(routine).collect();
            let place = |(global, own): (&microlisp_bytecode::Global, usize)| match &global.link {
                Some(name) => self.share(name),
                None => (*address).cell(own),
            };
            (*address).globals = image.globals.iter().zip(first_global..).map(place).collect();
            &*address
        };
        for (index, &value) in constants.iter().enumerate() {
            heap.store(unit.cell(index), value);
        }
        for routine in &unit.routines {
            routine.entry.set(stub(routine));
            if routine.procedure().captures == 0 {
                let closure = routine.entry().closure(heap, &[]);
                heap.store(unit.closure(routine.index), closure);
            }
        }
        heap.add_old_external(unit.bytes());
        unit.closure(0).get()
    }

    pub fn units(&self) -> impl Iterator<Item = &Unit> {
        // SAFETY: a unit lives until `sweep` takes it off the list.
        self.units.iter().map(|&unit| unsafe { &*unit })
    }

    /// The global that has this link name.
    pub fn share(&mut self, name: &str) -> Field {
        // SAFETY: the word stays in the arena, and `trace` visits it.
        let undefined = || unsafe { Field::at(self.arena.alloc(Value::UNDEFINED)) };
        *self.shared.entry(name.to_owned()).or_insert_with(undefined)
    }

    pub fn global(&self, name: &str) -> Option<Value> {
        Some(self.shared.get(name)?.get()).filter(|&value| value != Value::UNDEFINED)
    }

    pub fn global_names(&self) -> impl Iterator<Item = &str> {
        self.shared.keys().map(String::as_str).filter(|name| self.global(name).is_some())
    }

    pub fn trace(&mut self, collector: &mut Collector<'_>) {
        // SAFETY: shared globals live as long as the space.
        self.shared.values().for_each(|global| collector.visit(unsafe { &mut *global.address() }));
        // Code stores its constant symbols without the barrier. So they last through any marking in
        // which it may have run, even if the unit itself does not.
        let is_marking = collector.is_major();
        for unit in self.units().filter(|unit| is_marking && !unit.reached.get()) {
            let constants = &unit.cells[..unit.verified.image().constants.len()];
            let immediates = constants.iter().filter(|cell| !cell.get().is_pointer());
            immediates.for_each(|cell| collector.visit_cell(cell));
        }
    }

    /// Visits the cells of the units that have been reached, once more.
    pub fn retrace(&self, collector: &mut Collector<'_>) {
        let cells = self.units().filter(|unit| unit.reached.get()).flat_map(|unit| &unit.cells);
        cells.for_each(|cell| collector.visit_cell(cell));
    }

    /// The units that `sweep` is about to free. What the others have noted of them is forgotten.
    pub fn condemn(&self) -> Vec<&Unit> {
        let (kept, dying): (Vec<_>, Vec<_>) = self.units().partition(|unit| unit.reached.get());
        let routines = kept.iter().filter(|_| !dying.is_empty()).flat_map(|unit| &unit.routines);
        for routine in routines.filter(|routine| routine.profile().is_some()) {
            routine.versions()[0]
                .safe_points
                .iter()
                .for_each(|it| it.feedback.forget_dying_callee());
        }
        dying
    }

    /// Frees the units that were not reached, and gives the bytes of the rest.
    ///
    /// # Safety
    /// Every unit that will be used again has been traced since the last sweep.
    pub unsafe fn sweep(&mut self) -> usize {
        let mut bytes = 96 * self.shared.len();
        // SAFETY: each unit came from `Box::into_raw`, and nothing refers to one that is unreached.
        self.units.retain(|&unit| unsafe {
            let reached = (*unit).reached.replace(false);
            if reached {
                bytes += (*unit).bytes()
            } else {
                drop(Box::from_raw(unit))
            }
            reached
        });
        bytes
    }
}

impl Drop for CodeSpace {
    fn drop(&mut self) {
        self.units().for_each(|unit| unit.reached.set(false));
        // SAFETY: none is used again.
        unsafe { self.sweep() };
    }
}
