//! Primitives that need the compiler or the loaded code. Their bodies only check their operands;
//! `Machine::evaluate` does the rest.

use crate::memory::{Str, Value};
use crate::primitives::{Context, primitives};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evaluation {
    Eval,
    Load,
    IsDefined,
}

primitives! {
    /// `(%eval expression environment)`: a thunk that evaluates the expression.
    #[primitive("%eval", Writes, service = Evaluate(Eval))]
    fn eval(_: &mut Context, _expression: Value, _environment: Value) {}

    /// `(%load path environment)`: a thunk that runs the file.
    #[primitive("%load", Writes, service = Evaluate(Load))]
    fn load(_: &mut Context, _path: Str, _environment: Value) {}

    /// `(%is-defined? link-name)`: whether some image, or the host, has given that global a value.
    #[primitive("%is-defined?", Writes, service = Evaluate(IsDefined))]
    fn is_defined(_: &mut Context, _link_name: Str) {}
}
