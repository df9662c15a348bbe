//! Raising errors, and taking error objects apart.

use super::condition_types::extends;
use super::conditions::{Report, components, compound_error, error_parts, expand, is_condition};
use crate::fault::{Category, Cause, Fault, Result};
use crate::memory::{Str, Symbol, Value};
use crate::primitives::io::Permission;
use crate::primitives::{Context, primitives};

/// Turns a primitive's error into the raising of an error object, and leaves any other cause.
pub fn as_raised(vm: &mut Context, cause: Cause) -> Cause {
    let Cause::Error { category, message, irritants, fields, named } = cause else { return cause };
    let who = named.and_then(|length| message.get(..length)).filter(|who| !who.is_empty());
    let report = Report {
        who: who.map_or(Value::FALSE, |who| vm.heap.intern(who).into()),
        message: vm.heap.string(&message),
        irritants: vm.heap.list(&irritants),
        fields: vm.heap.list(&fields),
    };
    Cause::Raise(report.into_error_object(&vm.heap, category))
}

/// Raises an error object, given the operands of `error`.
fn raise_error(vm: &Context, category: Category, first: Value, others: &[Value]) -> Result<Value> {
    let message = others.first().and_then(|second| second.as_string());
    let (who, message, irritants) = match (first.as_symbol(), message) {
        (Some(who), Some(message)) => {
            let text = format!("{}: {}", vm.heap.name(who), message.text(&vm.heap));
            (first, vm.heap.string(&text), &others[1..])
        }
        (None, Some(message)) if !first.is_true() => (first, message.into(), &others[1..]),
        _ => (Value::FALSE, first, others),
    };
    let report = Report { who, message, irritants: vm.heap.list(irritants), fields: Value::NULL };
    Err(Cause::Raise(report.into_error_object(&vm.heap, category)).into())
}

fn raise_compound(
    vm: &mut Context,
    category: Category,
    who: Value,
    message: Str,
    irritants: &[Value],
) -> Result<Value> {
    if who.is_true() && who.as_symbol().is_none() && who.as_string().is_none() {
        return Err(Fault::wrong_type("a symbol, a string or #f before the message", who));
    }
    let irritants = vm.heap.list(irritants);
    let report = Report { who, message: message.into(), irritants, fields: Value::NULL };
    Err(Cause::Raise(compound_error(vm, category, &report)?).into())
}

fn has_type(vm: &mut Context, value: Value, name: &str) -> Result<bool> {
    expand(vm, value)?;
    Ok(components(&vm.heap, value).any(|simple| extends(&vm.heap, simple.record_type(), name)))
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
        raise_error(vm, Category::Error, first, others)
    }

    /// `(error who message irritant ...)`: raises a condition of type `&error`. `who` is a symbol,
    /// a string or `#f`.
    #[primitive("%r6rs:error", Raises)]
    fn r6rs_error(vm: &mut Context, who: Value, message: Str, irritants: &[Value]) -> Result<Value> {
        raise_compound(vm, Category::Error, who, message, irritants)
    }

    /// `(assertion-violation who message irritant ...)`: raises a condition of type `&assertion`,
    /// to say that the procedure `who` was misused.
    #[primitive("assertion-violation", Raises)]
    fn assertion_violation(vm: &mut Context, who: Value, message: Str, irritants: &[Value]) -> Result<Value> {
        raise_compound(vm, Category::General, who, message, irritants)
    }

    /// `(%error who message irritant ...)`: an error in a bundled procedure.
    #[primitive("%error", Raises)]
    fn library_error(vm: &mut Context, who: Value, others: &[Value]) -> Result<Value> {
        raise_error(vm, Category::General, who, others)
    }

    /// `(%restriction who message irritant ...)`: a bundled procedure cannot give its result.
    #[primitive("%restriction", Raises)]
    fn restriction(vm: &mut Context, who: Value, others: &[Value]) -> Result<Value> {
        raise_error(vm, Category::Restriction, who, others)
    }

    /// `(%handler-returned obj)`: the error for a handler that has returned from `(raise obj)`.
    #[primitive("%handler-returned", Raises, shown = "with-exception-handler")]
    fn handler_returned(_: &mut Context, raised: Value) -> Result<Value> {
        let message = "the handler returned, but this exception is not continuable:";
        Err(Fault::of_category(Category::NonContinuable, message, &[raised]))
    }

    /// `(error-object? obj)`: whether `obj` is a condition, such as `error` and failing procedures
    /// raise.
    #[primitive("error-object?", Total)]
    fn is_error_object(vm: &mut Context, value: Value) -> bool {
        is_condition(&vm.heap, value)
    }

    /// `(error-object-message error-object)`: its message.
    #[primitive("error-object-message", Reads)]
    fn error_object_message(vm: &mut Context, error: Value) -> Result<Value> {
        Ok(error_parts(&vm.heap, error)?.0)
    }

    /// `(error-object-irritants error-object)`: the list of the values that it is about.
    #[primitive("error-object-irritants", Reads)]
    fn error_object_irritants(vm: &mut Context, error: Value) -> Result<Value> {
        Ok(error_parts(&vm.heap, error)?.1)
    }

    /// `(file-error? obj)`: whether `obj` reports a failure to open or delete a file.
    #[primitive("file-error?", Total)]
    fn is_file_error(vm: &mut Context, value: Value) -> Result<bool> {
        Ok(has_type(vm, value, "&i/o")? && !has_type(vm, value, "&lexical")?)
    }

    /// `(read-error? obj)`: whether `obj` reports text that `read` could not parse.
    #[primitive("read-error?", Total)]
    fn is_read_error(vm: &mut Context, value: Value) -> Result<bool> {
        has_type(vm, value, "&lexical")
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
