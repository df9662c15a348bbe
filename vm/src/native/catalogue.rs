//! What is kept between compilations, and what compiled code relies on.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::body::Body;
use super::ir::{Class, Type};
use super::x64::stubs;
use crate::code::{Kinds, Profile, Routine, Unit};
use crate::lower::Instrumentation;
use crate::memory::{Field, RecordType, Value};

/// Code is thrown away when something that it has relied on stops being so.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dependency {
    /// This unit is loaded.
    Unit(*const Unit),
    /// The global at this address keeps its value.
    Constant(*mut Value),
    /// This is still the signature of its routine.
    Link(*const Link),
    /// This record type has no subtypes; or no type has.
    NoSubtypes(Option<RecordType>),
}

/// The types that a typed entry takes for granted. A float is passed raw.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Signature([Type; Profile::SAMPLED]);

/// How one function calls another that it knows: through this word, so that no code is ever patched.
#[repr(C)]
pub struct Link {
    /// The callee's typed entry, or a stub while it has none for this signature.
    pub address: Cell<usize>,
    pub routine: *const Routine,
    pub signature: Signature,
}

#[derive(Default)]
struct Record {
    body: Option<Rc<Body>>,
    #[allow(clippy::vec_box, reason = "code holds their addresses")]
    links: Vec<Box<Link>>,
}

#[derive(Default)]
pub struct Catalogue {
    pub instrumentation: Instrumentation,
    records: FxHashMap<*const Unit, FxHashMap<u32, Record>>,
    /// The globals that code may assign, or that have been defined again and again.
    variables: FxHashSet<*mut Value>,
}

impl Signature {
    pub const ANY: Signature = Signature([Type::ANY; Profile::SAMPLED]);

    /// What the routine's arguments have always been.
    pub fn of(routine: &Routine) -> Signature {
        let kinds = |index: usize| routine.profile().map(|profile| profile.arguments[index].get());
        Signature(std::array::from_fn(|index| match kinds(index) {
            Some(Kinds::FIXNUM) => Type::FIXNUM,
            Some(Kinds::FLOAT) => Type::FLOAT,
            Some(Kinds::VECTOR) => Type::VECTOR,
            _ => Type::ANY,
        }))
    }

    pub fn parameter(self, index: usize) -> (Class, Type) {
        let of = self.0.get(index).copied().unwrap_or(Type::ANY);
        (if of == Type::FLOAT { Class::Float } else { Class::Word }, of)
    }
}

impl Link {
    pub fn unlink(&self) {
        self.address.set(stubs::unlinked_call as stubs::Stub as usize);
    }
}

impl Catalogue {
    fn record(&mut self, routine: &Routine) -> &mut Record {
        self.records.entry(routine.unit()).or_default().entry(routine.index).or_default()
    }

    pub fn body(&mut self, routine: &Routine) -> Rc<Body> {
        let instrumentation = self.instrumentation;
        self.record(routine).body.get_or_insert_with(|| Rc::new(Body::new(routine, instrumentation))).clone()
    }

    pub fn link(&mut self, routine: &Routine, signature: Signature) -> &Link {
        let links = &mut self.record(routine).links;
        let known = links.iter().position(|link| link.signature == signature);
        let index = known.unwrap_or_else(|| {
            links.push(Box::new(Link { address: Cell::new(0), routine, signature }));
            links[links.len() - 1].unlink();
            links.len() - 1
        });
        &links[index]
    }

    pub fn is_variable(&self, global: Field) -> bool {
        self.variables.contains(&global.address())
    }

    /// Gives whether that is news.
    pub fn make_variable(&mut self, global: Field) -> bool {
        self.variables.insert(global.address())
    }

    pub fn forget(&mut self, unit: &Unit) {
        self.records.remove(&std::ptr::from_ref(unit));
        for global in unit.private_globals() { self.variables.remove(&global.address()); }
    }

    /// An estimate of the memory that it takes.
    pub fn bytes(&self) -> usize {
        let bodies = self.records.values().flat_map(FxHashMap::values).flat_map(|it| &it.body);
        bodies.map(|body| 2 * size_of_val(&body.ops[..])).sum()
    }
}
