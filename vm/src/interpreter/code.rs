//! Loaded code: a unit for each image, a routine for each of its procedures, and a site for each
//! instruction that can fail or be suspended.
//!
//! These point at each other freely. They all live in their unit, which never moves, and which is
//! freed only when a major collection has found no closure and no frame of any of its routines.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::sync::Arc;

use bumpalo::Bump;
use microlisp_bytecode::{Procedure, Verified};

use super::callee::Callee;
use super::cpu::{Code, Instr, Lower};
use crate::lower::{Feedback, Import, Op, Slot, SlotSet, Source};
use crate::memory::{Collector, Heap, Value};

pub struct Unit {
    pub verified: Arc<Verified>,
    pub imports: Vec<Import>,
    /// Holds the instructions and the jump tables.
    pub arena: Bump,
    /// The image's constants, then a closure for each procedure, then a place for each global.
    cells: Box<[Cell<Value>]>,
    /// Where each global really is: among the cells, or shared with other units.
    pub globals: Vec<*mut Value>,
    pub routines: Vec<Routine>,
    pub reached: Cell<bool>,
}

pub struct Routine {
    unit: *const Unit,
    pub index: u32,
    /// The first instruction, after the header. Before the first call, one that lowers the rest.
    pub entry: Cell<*mut Instr>,
    pub is_lowered: Cell<bool>,
    /// The instructions whose `x` is the entry.
    pub references: RefCell<Vec<*mut Instr>>,
    /// The general code, and then each specialisation for floats. Frames may be in any of them.
    pub versions: RefCell<Vec<Version>>,
    pub feedback: RefCell<Feedback>,
}

pub struct Version {
    pub sites: Vec<Site>,
    /// In order of `Op::index`.
    pub starts: Vec<(u32, Start)>,
}

/// A place where a frame can come in from another version, and what the code there assumes.
#[derive(Clone, Copy)]
pub struct Start {
    pub instr: *const Instr,
    pub raw: SlotSet,
    pub mirrored: Option<Slot>,
    pub float_mirrored: Option<Slot>,
}

impl Version {
    pub fn start(&self, index: u32) -> Option<Start> {
        let found = self.starts.binary_search_by_key(&index, |&(index, _)| index).ok()?;
        Some(self.starts[found].1)
    }
}

pub struct Site {
    /// Null in the machine's own instructions.
    pub routine: *const Routine,
    /// The slots of a frame that is suspended here.
    pub size: usize,
    /// The slot of which the accumulator is a copy after the instruction.
    pub mirrored: Option<Slot>,
    pub met_floats: Cell<bool>,
    pub op: Op,
    /// How often it has run, if it is an `Observe`.
    pub passes: Cell<u64>,
}

impl Site {
    pub fn routine(&self) -> Option<&Routine> {
        // SAFETY: a site lives in its routine.
        unsafe { self.routine.as_ref() }
    }
}

impl Routine {
    pub fn unit(&self) -> &Unit {
        // SAFETY: a routine lives in its unit.
        unsafe { &*self.unit }
    }

    pub fn procedure(&self) -> &Procedure {
        &self.unit().verified.image().procedures[self.index as usize]
    }

    /// Makes these instructions, a header and a body, the routine's code.
    pub fn install(&self, code: *mut Instr) {
        let entry = code.wrapping_add(1);
        let former = self.entry.replace(entry);
        self.is_lowered.set(true);
        // SAFETY: all are instructions of this unit, and no handler is running.
        unsafe {
            // Closures of the former code now take the general path, which updates them.
            *former.sub(1) = Callee::stale_header(self);
            self.references.borrow().iter().for_each(|&instr| (*instr).x = entry as u64);
        }
    }
}

impl Unit {
    pub fn constant(&self, index: u32) -> &Cell<Value> {
        &self.cells[index as usize]
    }

    /// The one closure of a procedure that captures nothing.
    pub fn closure(&self, procedure: u32) -> &Cell<Value> {
        &self.cells[self.verified.image().constants.len() + procedure as usize]
    }

    /// The cell that holds an operand which is a constant in the heap.
    pub fn cell(&self, source: Source) -> Option<&Cell<Value>> {
        match source {
            Source::Pooled(index) => Some(self.constant(index)),
            Source::Procedure(index) => Some(self.closure(index)),
            Source::Slot(_) | Source::Immediate(_) => None,
        }
    }

    /// The value of an operand that is a constant.
    pub fn value(&self, source: Source) -> Option<Value> {
        source.immediate().or_else(|| self.cell(source).map(Cell::get))
    }

    pub fn trace(&self, collector: &mut Collector<'_>) {
        if !self.reached.replace(true) {
            self.cells.iter().for_each(|cell| collector.visit_cell(cell));
        }
    }

    /// An estimate of the memory that it takes once it is lowered, its image included.
    pub fn bytes(&self) -> usize {
        let image = self.verified.image();
        let code: usize = image.procedures.iter().map(|procedure| procedure.code.len()).sum();
        1024 + 64 * self.cells.len() + 512 * self.routines.len() + 96 * code
    }
}

/// All the code of a machine, and the globals that units share by name.
#[derive(Default)]
pub struct Program {
    /// From `Box::into_raw`, since routines point back at their units.
    units: Vec<*mut Unit>,
    shared: HashMap<String, *mut Value>,
    /// Holds the shared globals and the machine's own instructions.
    pub arena: Bump,
}

impl Program {
    /// Gives the closure of the image's first procedure.
    pub fn add(
        &mut self,
        heap: &mut Heap,
        verified: Arc<Verified>,
        imports: Vec<Import>,
        constants: &[Value],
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
        // SAFETY: the unit is new. Its cells stay in place until a major collection frees them,
        // and each closure is of a routine that captures nothing.
        unsafe {
            let unit = &mut *address;
            let places = image.globals.iter().zip(&unit.cells[first_global..]);
            unit.globals.extend(places.map(|(global, own)| match &global.link {
                Some(name) => self.share(name),
                None => own.as_ptr(),
            }));
            unit.routines.extend((0..image.procedures.len() as u32).map(|index| Routine {
                unit: address,
                index,
                entry: Cell::new(std::ptr::null_mut()),
                is_lowered: Cell::new(false),
                references: RefCell::default(),
                versions: RefCell::default(),
                feedback: RefCell::default(),
            }));
            for (cell, &value) in unit.cells.iter().zip(constants) {
                heap.store(cell.as_ptr(), value);
            }
            for (routine, procedure) in unit.routines.iter().zip(&image.procedures) {
                let lower = Instr::new(Code::of::<Lower>().handler);
                let stub = unit.arena.alloc([Callee::stale_header(routine), lower]).as_mut_ptr();
                routine.entry.set(stub.add(1));
                if procedure.captures == 0 {
                    let closure = heap.closure(stub.add(1) as usize, &[]);
                    heap.store(unit.closure(routine.index).as_ptr(), closure);
                }
            }
            heap.add_old_external(unit.bytes());
            unit.closure(0).get()
        }
    }

    pub fn units(&self) -> impl Iterator<Item = &Unit> {
        // SAFETY: a unit lives until `sweep` takes it off the list.
        self.units.iter().map(|&unit| unsafe { &*unit })
    }

    fn share(&mut self, name: &str) -> *mut Value {
        let arena = &self.arena;
        *self.shared.entry(name.to_owned()).or_insert_with(|| arena.alloc(Value::UNDEFINED))
    }

    pub fn global(&self, name: &str) -> Option<Value> {
        // SAFETY: shared globals live as long as the program.
        let value = unsafe { **self.shared.get(name)? };
        (value != Value::UNDEFINED).then_some(value)
    }

    pub fn set_global(&mut self, heap: &mut Heap, name: &str, value: Value) {
        // SAFETY: shared globals live as long as the program.
        unsafe { heap.store(self.share(name), value) }
    }

    pub fn global_names(&self) -> impl Iterator<Item = &str> {
        self.shared.keys().map(String::as_str).filter(|name| self.global(name).is_some())
    }

    pub fn trace(&mut self, collector: &mut Collector<'_>) {
        // SAFETY: shared globals live as long as the program.
        self.shared.values().for_each(|&global| collector.visit(unsafe { &mut *global }));
    }

    /// Frees the units that were not reached, and gives the bytes of the rest.
    pub fn sweep(&mut self) -> usize {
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

impl Drop for Program {
    fn drop(&mut self) {
        // Between collections no unit is marked.
        self.sweep();
    }
}
