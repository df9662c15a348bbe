//! When code is made, entered and thrown away.
//!
//! The interpreter counts at a *hotspot* at the start of each procedure and in each loop. A hot one is
//! compiled, and from then on leads to native code. Code that keeps taking side exits is thrown away.
//! The interpreter has seen what surprised it, so the next version does not guess the same; and each
//! version is given twice as long, so compiling never takes more than a share of the time.
#![allow(unsafe_code)]

mod leaving;
mod versions;

use rustc_hash::{FxHashMap, FxHashSet};
use versions::Code;

use super::catalogue::{Catalogue, Dependency};
use super::crossing::Crossing;
use super::executable::{CodeMemory, ReturnStack};
use super::x64::stubs::{self, Stub};
use super::{Departure, NativeMode, NativeStatistics, Settings};
use crate::code::op::Slot;
use crate::code::{Entry, Routine, SafePoint, Unit};
use crate::lower::Instrumentation;
use crate::memory::{Field, Value};
use crate::runtime::Runtime;

/// The calls of a procedure, or the turns of a loop, after which it is compiled.
const HOT: i64 = 4000;
/// A procedure with more instructions, or a deeper stack, stays interpreted.
const LONGEST: usize = 12_000;
const DEEPEST: u32 = 256;

pub struct Tier {
    settings: Settings,
    hot: i64,
    /// By its hotspot.
    codes: FxHashMap<*const SafePoint, Code>,
    catalogue: Catalogue,
    /// The globals that some code has taken for constants; and those that have been defined twice.
    constants: FxHashSet<*mut Value>,
    redefined: FxHashSet<*mut Value>,
    memory: CodeMemory,
    /// Mapped when the first code is made.
    returns: Option<ReturnStack>,
    /// The system has refused memory, so nothing more is compiled.
    is_refused: bool,
    crossing: Crossing,
    owes_collection: bool,
    statistics: NativeStatistics,
}

impl Tier {
    /// `None` unless the settings ask for one.
    pub fn new(mut settings: Settings, runtime: &mut Runtime) -> Option<Box<Tier>> {
        runtime.hot = match (settings.mode, &mut settings.chaos) {
            (NativeMode::Never, _) => return None,
            (_, Some(seed)) => random_below(seed, 6),
            (NativeMode::Auto, None) => HOT,
            (NativeMode::Always, None) => 0,
        };
        Some(Box::new(Tier {
            settings,
            hot: runtime.hot,
            codes: FxHashMap::default(),
            catalogue: Catalogue::default(),
            constants: FxHashSet::default(),
            redefined: FxHashSet::default(),
            memory: CodeMemory::default(),
            returns: None,
            is_refused: false,
            crossing: Crossing::new(),
            owes_collection: false,
            statistics: NativeStatistics::default(),
        }))
    }

    /// Whether a routine is to be lowered with hotspots.
    pub fn accepts(routine: &Routine) -> bool {
        routine.procedure().code.len() <= LONGEST && routine.unit().verified.max_depth(routine.index) <= DEEPEST
    }

    /// Lets native code call the closures that have this entry.
    pub fn open(&self, entry: Entry) {
        entry.set_native(stubs::general_call as Stub as usize);
    }

    /// Whether code has left to have the heap collected. The interpreter may not need to allocate what
    /// that was about to, so the machine sees to it before native code runs again.
    #[inline(always)]
    pub fn owes_collection(&mut self) -> bool {
        std::mem::take(&mut self.owes_collection)
    }

    /// Goes on from a hotspot in the running frame. `None` if there is no code for it.
    #[inline(always)]
    pub fn run<'a>(
        &mut self,
        runtime: &mut Runtime,
        hotspot: &SafePoint,
        instrumentation: Instrumentation,
    ) -> Option<Departure<'a>> {
        if runtime.context.heap.subtype_count() != self.crossing.subtypes {
            self.review_subtypes(runtime);
        }
        let address = hotspot.feedback.entry.get();
        let address = address.or_else(|| {
            self.catalogue.instrumentation = instrumentation;
            self.compile(runtime, hotspot)
        })?;
        let (returns, procedure) = (self.returns.as_ref()?.top(), hotspot.routine()?.procedure());
        self.crossing.closure = runtime.running.slots.get(procedure.parameters() as Slot);
        if let Some(seed) = &mut self.settings.chaos {
            let longest = 1 << random_below(seed, 10);
            self.crossing.chaos = random_below(seed, longest);
        }
        self.statistics.entries += 1;
        // SAFETY: this is the hotspot's code, and the frame is at the hotspot.
        unsafe {
            let way = self.crossing.run(runtime, address.get(), returns);
            Some(self.leave(way, runtime))
        }
    }

    /// Code that assigns this global is about to be able to run.
    pub fn assign(&mut self, global: Field) {
        if self.catalogue.make_variable(global) {
            self.invalidate(global);
        }
    }

    /// The machine is giving this global a value. One that is often given another is no constant.
    pub fn redefine(&mut self, global: Field) {
        if self.invalidate(global) && !self.redefined.insert(global.address()) {
            self.catalogue.make_variable(global);
        }
    }

    /// Gives whether the global was taken for a constant.
    fn invalidate(&mut self, global: Field) -> bool {
        let was_constant = self.constants.remove(&global.address());
        if was_constant {
            self.discard_if(|dependency| dependency == Dependency::Constant(global.address()));
        }
        was_constant
    }

    #[cold]
    fn review_subtypes(&mut self, runtime: &Runtime) {
        let heap = &runtime.context.heap;
        self.discard_if(|it| matches!(it, Dependency::NoSubtypes(of) if heap.has_subtypes(of)));
        self.crossing.subtypes = heap.subtype_count();
    }

    /// Forgets these units, which are about to be freed, and gives the bytes that the tier still takes.
    pub fn sweep(&mut self, dying: &[&Unit]) -> usize {
        if !dying.is_empty() {
            let units: FxHashSet<_> = dying.iter().map(|&unit| std::ptr::from_ref(unit)).collect();
            self.discard_if(|it| matches!(it, Dependency::Unit(unit) if units.contains(&unit)));
        }
        for unit in dying {
            self.catalogue.forget(unit);
            for global in unit.private_globals() {
                self.constants.remove(&global.address());
                self.redefined.remove(&global.address());
            }
        }
        self.memory.bytes() + self.catalogue.bytes() + self.codes.values().map(Code::bytes).sum::<usize>()
    }

    pub fn statistics(&self) -> NativeStatistics {
        self.statistics
    }
}

/// By a linear congruential generator, which is enough for tests.
fn random_below(seed: &mut u64, bound: i64) -> i64 {
    *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    (*seed >> 33) as i64 % bound
}
