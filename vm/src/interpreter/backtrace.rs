//! The waiting frames, as a user is told of them.

use std::collections::VecDeque;

use microlisp_bytecode::{Position, SourceFile};

use super::callee::Callee;
use super::code::Site;
use crate::machine::{HostProcedure, Machine};
use crate::memory::{Closure, Fields, Heap};

/// A long backtrace keeps this many runs of frames at each end.
const KEPT_AT_EACH_END: usize = 20;

/// One line of a backtrace: a call in progress.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// Empty for an anonymous procedure, and in stripped code.
    pub name: String,
    /// What the procedure is doing.
    pub position: Option<(SourceFile, Position)>,
    /// Whether the procedure is one of the bundled libraries'.
    pub library: bool,
    /// Whether this is a program's top level, and no procedure.
    pub top_level: bool,
    /// How many times it occurs in a row: at least 1.
    pub repeats: u64,
    /// How many calls after it are left out of the backtrace.
    pub omitted: u64,
}

impl Machine {
    /// Newest first. For use when every frame is waiting.
    pub fn backtrace(&self) -> Vec<Frame> {
        let mut runs: VecDeque<(&Site, u64)> = VecDeque::new();
        let mut omitted = 0;
        // SAFETY: this is called only between runs and from slow paths that have suspended.
        for frame in unsafe { self.core.stack.waiting(self.core.top) } {
            match runs.back_mut() {
                _ if frame.site.routine.is_null() || frame.site.routine == self.core.marker => {}
                Some((site, repeats)) if is_same_call(site, frame.site) => *repeats += 1,
                _ => runs.push_back((frame.site, 1)),
            }
            if runs.len() > 2 * KEPT_AT_EACH_END {
                omitted += runs.remove(KEPT_AT_EACH_END).map_or(0, |(_, repeats)| repeats);
            }
        }
        let mut frames = Vec::new();
        for (index, (site, repeats)) in runs.into_iter().enumerate() {
            add_run(&calls_at(site), repeats, &mut frames);
            if index + 1 == KEPT_AT_EACH_END
                && let Some(last) = frames.last_mut()
            {
                last.omitted += omitted;
            }
        }
        frames
    }
}

/// `None` for an anonymous procedure.
pub fn procedure_name(heap: &Heap, closure: Closure) -> Option<&str> {
    let name = match Callee::of(closure) {
        Callee::Compiled(routine) => &routine.procedure().debug.name,
        Callee::Primitive(primitive) => primitive.shown_name(),
        Callee::Host => &closure.get(0)?.as_native::<HostProcedure>(heap)?.name,
        Callee::Continuation => "continuation",
    };
    Some(name).filter(|name| !name.is_empty())
}

fn is_same_call(one: &Site, other: &Site) -> bool {
    one.routine == other.routine && one.op.origin == other.op.origin
}

/// Adds calls that occur several times in a row.
fn add_run(calls: &[Frame], repeats: u64, frames: &mut Vec<Frame>) {
    // Only a call that repeats by itself can be counted. A cycle is written out, and then cut.
    let is_one_call = calls.iter().all(|call| *call == calls[0]);
    let shown = repeats.min((KEPT_AT_EACH_END / calls.len().max(1)).max(3) as u64);
    let (turns, each) = if is_one_call { (1, repeats) } else { (shown, 1) };
    for call in (0..turns).flat_map(|_| calls) {
        match frames.last_mut() {
            Some(last) if Frame { repeats: 1, ..last.clone() } == *call => last.repeats += each,
            _ => frames.push(Frame { repeats: each, ..call.clone() }),
        }
    }
    if let Some(last) = frames.last_mut() {
        last.omitted += (repeats - turns * each) * calls.len() as u64;
    }
}

/// A frame for each call that was inlined at the site, and one for its procedure.
fn calls_at(site: &Site) -> Vec<Frame> {
    let Some(routine) = site.routine() else { return Vec::new() };
    let (debug, files) = (&routine.procedure().debug, &routine.unit().verified.image().files);
    let frame = |name: &str, position: Option<Position>, top_level: bool| {
        let position = position.and_then(|at| Some((files.get(at.file as usize)?.clone(), at)));
        let library = debug.library && position.is_none();
        Frame { name: name.into(), position, library, top_level, repeats: 1, omitted: 0 }
    };
    let place = debug.place(site.op.origin);
    let (mut position, mut within) = place.map_or((None, None), |at| (at.position, at.within));
    let mut calls = Vec::new();
    while let Some(call) = within.and_then(|index| debug.inlined.get(index as usize)) {
        calls.push(frame(&call.name, position, false));
        (position, within) = (call.position, call.within);
    }
    calls.push(frame(&debug.name, position, routine.index == 0));
    calls
}
