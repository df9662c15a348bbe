//! Primitives that lead to calls. The bodies of the `Control` ones only check their operands; the
//! interpreter does the rest.

use crate::fault::Result;
use crate::machine::Machine;
use crate::primitives::primitives;
use crate::value::{Closure, Str, Value};

primitives! {
    /// `(apply proc arg ... list)`: calls `proc` on the `arg`s and then the items of `list`.
    #[primitive("apply", Control)]
    fn apply(_: &mut Machine, _procedure: Closure, _first: Value, _others: &[Value]) {}

    /// `(call-with-current-continuation proc)`: calls `proc` on a procedure that returns from this
    /// call, whenever and however often it is called.
    #[primitive("call-with-current-continuation", Control)]
    fn call_with_current_continuation(_: &mut Machine, _procedure: Closure) {}

    /// `(%eval expression environment)`: a thunk that evaluates the expression.
    #[primitive("%eval", Writes)]
    fn eval(vm: &mut Machine, expression: Value, environment: Value) -> Result<Value> {
        vm.compile_for_program(expression, None, environment).map_err(|fault| fault.named("eval"))
    }

    /// `(%load path environment)`: a thunk that runs the file.
    #[primitive("%load", Writes)]
    fn load(vm: &mut Machine, path: Str, environment: Value) -> Result<Value> {
        let path = path.text(&vm.heap);
        vm.compile_for_program(Value::NULL, Some(&path), environment).map_err(|fault| fault.named("load"))
    }
}
