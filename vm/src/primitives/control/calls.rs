//! Primitives that lead to calls. Their bodies only check their operands; the machine does the rest.

use super::Evaluation;
use crate::memory::{Closure, Value};
use crate::primitives::{Context, primitives};

/// What a primitive asks of the machine, since its context cannot do it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    Apply,
    CallCc,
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
}
