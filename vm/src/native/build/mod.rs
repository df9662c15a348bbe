//! Building the IR, by abstract interpretation of the operations that `lower` has made.
//!
//! ```text
//! s1 = car s0; s1 = + s1 1   =>   Guard Is(pair) v0; v1 = Load v0; Guard Is(fixnum) v1; v2 = Add v1 8
//! ```
//!
//! The builder follows the blocks in order with a `State`: the variable that each slot holds, and
//! what is known of it. So copies vanish, and constants, types and earlier results are propagated as
//! the code is made. That is also when they are needed, to decide what to check and what to inline.
//!
//! | Module | Job |
//! |---|---|
//! | `state`, `values`, `conditions` | What is known, and instructions that make use of it |
//! | `control`, `joins` | Blocks, branches, joins and loops |
//! | `calls` | Calls, returns and inlining |
//! | `operations` | Each operation, and the ways in which a primitive is tried |
//! | `fixnums`, `floats`, `data`, `packed`, `records` | The intrinsics |

mod calls;
mod conditions;
mod control;
mod data;
mod fixnums;
mod floats;
mod joins;
mod operations;
mod packed;
mod records;
mod state;
mod values;

use std::rc::Rc;

use control::Scope;
use joins::Assumptions;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use state::{Path, State};

use super::catalogue::{Catalogue, Dependency, Signature};
use super::ir::{
    BlockId, CLOSURE, Call, Cause, Class, Constant, Function, Held, Location, Opcode, Operands,
    Snapshot, SnapshotId, Target, Type, Var, argument_location,
};
use crate::code::op::{Op, Slot, TRACKED, members};
use crate::code::{Routine, Seen};
use crate::frames::FramePointer;
use crate::memory::{Heap, Value};

/// A function of more instructions is given up.
const LARGEST: usize = 30_000;
/// After this many passes, loops assume nothing; and a few passes later, the function is given up.
const HOPEFUL_PASSES: usize = 8;

pub struct Request<'a> {
    pub routine: &'a Routine,
    pub start: Start,
    /// Whether code that has never run is left to the interpreter.
    pub prunes: bool,
    /// Whether every operation may be forced to exit, for a test.
    pub is_chaotic: bool,
    pub heap: &'a Heap,
    /// The address of the bits of the events that a tool is watching for.
    pub watched: usize,
}

#[derive(Clone, Copy)]
pub enum Start {
    Call(Signature),
    /// On-stack replacement: after the hotspot or the call with this index, in a frame like this one.
    Within(usize, FramePointer),
}

/// What outlasts a pass.
#[derive(Default)]
struct History {
    passes: usize,
    /// By scope and header.
    loops: FxHashMap<(u32, usize), Assumptions>,
    /// Numbers for the inlined calls: by scope, operation, and whether that is in a peeled turn.
    scopes: FxHashMap<(u32, usize, bool), u32>,
}

impl History {
    fn is_hopeless(&self) -> bool {
        self.passes > HOPEFUL_PASSES
    }
}

struct Builder<'a> {
    request: &'a Request<'a>,
    catalogue: &'a mut Catalogue,
    history: &'a mut History,
    function: Function,
    dependencies: Vec<Dependency>,
    /// The instructions so far, and how many operations have been inlined.
    size: usize,
    inlined: usize,
    /// Whether this pass must be made again, and whether another would give better code.
    is_wrong: bool,
    could_be_better: bool,

    constants: FxHashMap<(Class, Constant), Var>,
    values: FxHashMap<Var, Value>,
    /// The code of the closures that this function makes.
    closures: FxHashMap<Var, &'a Routine>,
    /// The block of dead paths.
    nowhere: BlockId,

    scope: Scope<'a>,
    path: Path,
    /// The operation being built, what a failure of its checks means, and its snapshots so far.
    at: usize,
    cause: Cause,
    snapshots: SmallVec<[(Cause, SnapshotId); 2]>,
    /// Where the operation has another way to try: the paths on which this one does not apply.
    misses: Option<Vec<Path>>,
}

/// `None` if the routine is too large or too tangled.
pub fn build(request: &Request<'_>, catalogue: &mut Catalogue) -> Option<(Function, Vec<Dependency>)> {
    let mut history = History::default();
    while history.passes < HOPEFUL_PASSES + 4 {
        history.passes += 1;
        let mut builder = Builder::new(request, catalogue, &mut history)?;
        match request.start {
            Start::Call(signature) => builder.enter_by_call(signature),
            Start::Within(hotspot, frame) => builder.enter_within(hotspot, frame),
        }
        if builder.size > LARGEST {
            return None;
        }
        let tries_again = builder.could_be_better && builder.history.passes < HOPEFUL_PASSES / 2;
        if !builder.is_wrong && !tries_again {
            return Some((builder.function, builder.dependencies));
        }
    }
    None
}

/// The tracked slots that hold something still needed before an operation.
fn live_before(op: &Op) -> u64 {
    op.live & !op.writes() | op.reads()
}

impl<'a> Builder<'a> {
    fn new(
        request: &'a Request<'a>,
        catalogue: &'a mut Catalogue,
        history: &'a mut History,
    ) -> Option<Builder<'a>> {
        let mut function = Function::default();
        let nowhere = function.block(0.0);
        Some(Builder {
            scope: Scope::new(request.routine, catalogue, 0, Rc::new([]))?,
            request,
            catalogue,
            history,
            function,
            dependencies: Vec::new(),
            size: 0,
            inlined: 0,
            is_wrong: false,
            could_be_better: false,
            constants: FxHashMap::default(),
            values: FxHashMap::default(),
            closures: FxHashMap::default(),
            nowhere,
            path: Path { block: nowhere, state: State::default(), is_dead: true },
            at: 0,
            cause: Cause::Routine,
            snapshots: SmallVec::new(),
            misses: None,
        })
    }

    /// Starts a path at a new entry, where these slots have these types and lie in these places.
    fn open_entry(&mut self, slots: impl Iterator<Item = (Slot, Class, Type, Location)>) {
        let (block, mut locations) = (self.function.block(1.0), Vec::new());
        self.path = Path { block, state: State::default(), is_dead: false };
        for (slot, class, of, location) in slots {
            let var = self.function.var(class, of);
            self.function[block].parameters.push(var);
            self.path.state.set(slot, var);
            locations.push(location);
        }
        self.function.order.push(block);
        self.function.entries.push((block, locations));
    }

    fn open_call_entry(&mut self, signature: Signature) {
        let procedure = self.request.routine.procedure();
        let count = procedure.parameters() as usize;
        let parameters = (0..count).map(|index| {
            let (class, of) = signature.parameter(index);
            (index as Slot, class, of, argument_location(index, class, 0))
        });
        let closure = (count as Slot, Class::Word, Type::CLOSURE, CLOSURE);
        self.open_entry(parameters.chain((procedure.captures > 0).then_some(closure)));
    }

    /// The first entry checks the arguments against the signature, and goes on to the second.
    fn enter_by_call(&mut self, signature: Signature) {
        let count = self.request.routine.procedure().parameters() as Slot;
        self.open_call_entry(Signature::ANY);
        let mut operands: Operands = self.path.state.live().map(|(_, var)| var).collect();
        (self.at, self.cause) = (1, Cause::Signature);
        self.fit(signature, &mut operands[..count.into()]);
        let call = Call { target: Target::Own, arguments: count, frame: 0 };
        self.push(Opcode::TailCall(call), &operands, None, None);

        self.open_call_entry(signature);
        self.follow(0);
    }

    /// The loop's own checks are hoisted as usual, but floats must be known for raw from the start.
    fn enter_within(&mut self, hotspot: usize, frame: FramePointer) {
        let body = self.scope.body.clone();
        let op = &body.ops[hotspot];
        let slots = members(op.live).chain(TRACKED..op.kept).chain(op.result);
        self.open_entry(slots.map(|slot| (slot, Class::Word, Type::ANY, Location::Slot(slot))));
        self.begin(hotspot + 1);
        if !self.scope.profile.has_misled_loops.get() {
            self.cause = Cause::LoopTypes;
            for (slot, var) in self.path.state.clone().live() {
                if frame.get(slot).as_float().is_some() {
                    self.require_type(var, Type::FLOAT);
                }
            }
        }
        self.follow(body.block_at(hotspot + 1));
    }

    /// Moves to an operation of the present scope, and drops the slots that are dead there.
    fn begin(&mut self, at: usize) {
        (self.at, self.cause) = (at, Cause::Guess(Seen::ALL));
        self.keep_slots(live_before(&self.scope.body.ops[at]));
    }

    fn keep_slots(&mut self, live: u64) {
        let own = self.path.state.slots.iter_mut().skip(self.scope.frame.into());
        for (slot, var) in own.take(TRACKED.into()).enumerate() {
            *var = var.filter(|_| live >> slot & 1 != 0);
        }
        self.snapshots.clear();
    }

    /// The slots as they are, for the interpreter to do the present operation.
    fn snapshot(&mut self, cause: Cause) -> SnapshotId {
        if let Some(&(_, known)) = self.snapshots.iter().find(|(other, _)| *other == cause) {
            return known;
        }
        let id = SnapshotId(self.function.snapshots.len() as u32);
        let slots: Vec<_> = self.path.state.live().map(|(slot, var)| (slot, Held::In(var))).collect();
        // Very large frames count toward the size, since every exit has to describe them.
        self.size += slots.len() / 16;
        self.function.snapshots.push(Snapshot {
            cause,
            routine: self.scope.routine,
            op: self.at as u32,
            frame: self.scope.frame,
            returns: self.scope.returns.clone(),
            slots,
            sunk: Vec::new(),
        });
        self.snapshots.push((cause, id));
        id
    }

    fn depend_on(&mut self, dependency: Dependency) {
        if !self.dependencies.contains(&dependency) {
            self.dependencies.push(dependency);
        }
    }
}
