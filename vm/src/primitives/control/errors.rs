//! Raising errors, and taking error objects apart.

use crate::fault::{Cause, Fault, Result};
use crate::memory::{Condition, Symbol, Value};
use crate::primitives::io::Permission;
use crate::primitives::{Context, primitives};

fn has_category(vm: &Context, value: Value, category: &str) -> bool {
    let symbol = value.as_condition().and_then(|condition| condition.category().as_symbol());
    symbol.is_some_and(|symbol| vm.heap.name(symbol) == category)
}

fn raise_error(vm: &Context, message: Value, irritants: &[Value]) -> Result<Value> {
    Err(Cause::Raise(vm.heap.condition(Value::FALSE, message, vm.heap.list(irritants))).into())
}

primitives! {
    /// `(raise obj)`: calls the current exception handler on `obj`; the handler must not return.
    #[primitive("raise", Raises)]
    fn raise(_: &mut Context, value: Value) -> Result<Value> {
        Err(Cause::Raise(value).into())
    }

    /// `(error message irritant ...)`: raises a new error object. A symbol or `#f` may stand before
    /// the message, to say where the error arose.
    #[primitive("error", Raises)]
    fn error(vm: &mut Context, first: Value, others: &[Value]) -> Result<Value> {
        let message = others.first().and_then(|second| second.as_string());
        match (first.as_symbol(), message) {
            (Some(who), Some(message)) => {
                let text = format!("{}: {}", vm.heap.name(who), message.text(&vm.heap));
                raise_error(vm, vm.heap.string(&text), &others[1..])
            }
            (None, Some(message)) if !first.is_true() => raise_error(vm, message.into(), &others[1..]),
            _ => raise_error(vm, first, others),
        }
    }

    /// `(%error who message irritant ...)`: an error in a bundled procedure.
    #[primitive("%error", Raises)]
    fn library_error(vm: &mut Context, who: Value, others: &[Value]) -> Result<Value> {
        error(vm, who, others)
    }

    /// `(error-object? obj)`: whether `error` or a failing procedure made `obj`.
    #[primitive("error-object?", Total)]
    fn is_error_object(_: &mut Context, value: Value) -> bool {
        value.as_condition().is_some()
    }

    /// `(error-object-message error-object)`: its message.
    #[primitive("error-object-message", Reads)]
    fn error_object_message(_: &mut Context, condition: Condition) -> Value {
        condition.message()
    }

    /// `(error-object-irritants error-object)`: the list of the values that it is about.
    #[primitive("error-object-irritants", Reads)]
    fn error_object_irritants(_: &mut Context, condition: Condition) -> Value {
        condition.irritants()
    }

    /// `(file-error? obj)`: whether `obj` reports a failure to open or delete a file.
    #[primitive("file-error?", Total)]
    fn is_file_error(vm: &mut Context, value: Value) -> bool {
        has_category(vm, value, "file")
    }

    /// `(read-error? obj)`: whether `obj` reports text that `read` could not parse.
    #[primitive("read-error?", Total)]
    fn is_read_error(vm: &mut Context, value: Value) -> bool {
        has_category(vm, value, "read")
    }

    /// `(%unassigned)`: what a `letrec` variable holds before its definition has run.
    #[primitive("%unassigned", Total)]
    fn unassigned(_: &mut Context) -> Value {
        Value::UNASSIGNED
    }

    /// `(%assigned value name)`: `value`, unless it is the marker of an unassigned variable.
    #[primitive("%assigned", Reads, intrinsic = Assigned)]
    fn assigned(vm: &mut Context, value: Value, name: Symbol) -> Result<Value> {
        if value != Value::UNASSIGNED {
            return Ok(value);
        }
        let message = format!("`{}` is used before its definition", vm.heap.name(name));
        Err(Fault::error(message, &[]).named(""))
    }

    /// `(%halt status)`: ends the program at once.
    #[primitive("%halt", Raises)]
    fn halt(vm: &mut Context, status: Value) -> Result<Value> {
        vm.world.permit(Permission::Exit).map_err(|fault| fault.named("exit"))?;
        let code = status.as_fixnum().map_or(i64::from(!status.is_true()), |code| code & 0xff);
        Err(Cause::Exit(code as i32).into())
    }
}
