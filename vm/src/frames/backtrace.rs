//! The waiting frames, as a user is told of them.

use std::collections::VecDeque;
use std::ptr;

use microlisp_bytecode::{Position, SourceFile};

use super::Stack;
use crate::code::{Routine, SafePoint};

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

/// Newest first, without the frames of the routine that is `hidden`.
pub fn backtrace(stack: &Stack, hidden: *const Routine) -> Vec<Frame> {
    let mut runs: VecDeque<(&SafePoint, u64)> = VecDeque::new();
    let mut omitted = 0;
    for (frame, _) in stack.frames() {
        match runs.back_mut() {
            _ if frame.safe_point.routine().is_none_or(|routine| ptr::eq(routine, hidden)) => {}
            Some((safe_point, repeats)) if is_same_call(safe_point, frame.safe_point) => {
                *repeats += 1
            }
            _ => runs.push_back((frame.safe_point, 1)),
        }
        if runs.len() > 2 * KEPT_AT_EACH_END {
            omitted += runs.remove(KEPT_AT_EACH_END).map_or(0, |(_, repeats)| repeats);
        }
    }
    let mut frames = Vec::new();
    for (index, (safe_point, repeats)) in runs.into_iter().enumerate() {
        add_run(&calls_at(safe_point), repeats, &mut frames);
        if index + 1 == KEPT_AT_EACH_END
            && let Some(last) = frames.last_mut()
        {
            last.omitted += omitted;
        }
    }
    frames
}

fn is_same_call(one: &SafePoint, other: &SafePoint) -> bool {
    one.routine().map(ptr::from_ref) == other.routine().map(ptr::from_ref)
        && one.op.origin == other.op.origin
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

/// A frame for each call that was inlined at the safe point, and one for its procedure.
fn calls_at(safe_point: &SafePoint) -> Vec<Frame> {
    let Some(routine) = safe_point.routine() else { return Vec::new() };
    let (debug, files) = (&routine.procedure().debug, &routine.unit().verified.image().files);
    let frame = |name: &str, position: Option<Position>, top_level: bool| {
        let position = position.and_then(|at| Some((files.get(at.file as usize)?.clone(), at)));
        let library = debug.library && position.is_none();
        Frame { name: name.into(), position, library, top_level, repeats: 1, omitted: 0 }
    };
    let place = debug.place(safe_point.op.origin);
    let (mut position, mut within) = place.map_or((None, None), |at| (at.position, at.within));
    let mut calls = Vec::new();
    while let Some(call) = within.and_then(|index| debug.inlined.get(index as usize)) {
        calls.push(frame(&call.name, position, false));
        (position, within) = (call.position, call.within);
    }
    calls.push(frame(&debug.name, position, routine.index == 0));
    calls
}
