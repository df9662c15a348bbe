//! Primitives that lead to calls. Their bodies only check their operands; the machine does the rest.

use super::Evaluation;
use crate::memory::{Closure, Value};
use crate::primitives::{Context, primitives};

/// What a primitive asks of the machine, since its context cannot do it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    Apply,
    CallCc,
    CallOnFrames,
    FramesAbove,
    Depth,
    /// Gives a value like any primitive, but needs the compiler or the loaded code.
    Evaluate(Evaluation),
}

primitives! {
    /// `(apply proc arg ... list)`: calls `proc` on the `arg`s and then the items of `list`.
    #[primitive("apply", Control, service = Apply)]
    fn apply(_: &mut Context, _procedure: Closure, _first: Value, _others: &[Value]) {}

    /// `(call-with-current-continuation proc)`: calls `proc` on a procedure that returns from this
    /// call, whenever and however often it is called.
    #[primitive("call-with-current-continuation", Control, service = CallCc)]
    fn call_with_current_continuation(_: &mut Context, _procedure: Closure) {}

    /// `(%call-on-frames continuation thunk)`: calls `thunk` as if the frames of `continuation` had
    /// been called from here, and it from them.
    #[primitive("%call-on-frames", Control, service = CallOnFrames)]
    fn call_on_frames(_: &mut Context, _continuation: Closure, _thunk: Closure) {}

    /// `(%frames-above inner outer)`: a continuation of just the frames that the continuation
    /// `inner` has beyond those of `outer`, or `#f` if it is not within `outer`.
    #[primitive("%frames-above", Reads, service = FramesAbove)]
    fn frames_above(_: &mut Context, _inner: Closure, _outer: Closure) {}

    /// `(%continuation-depth continuation)`: the size of its frames.
    #[primitive("%continuation-depth", Reads, service = Depth)]
    fn continuation_depth(_: &mut Context, _continuation: Closure) {}
}
