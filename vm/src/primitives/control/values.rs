//! Multiple values, and the machine's registers.

use crate::fault::{Fault, Result};
use crate::memory::{Fields, Value};
use crate::primitives::{Context, primitives};

fn register(vm: &mut Context, index: usize) -> Result<&mut Value> {
    let count = vm.registers.len();
    vm.registers.get_mut(index).ok_or_else(|| Fault::out_of_range(index, count))
}

primitives! {
    /// `(values obj ...)`: returns all of its operands.
    #[primitive("values", Total, intrinsic = Values)]
    fn values(vm: &mut Context, items: &[Value]) -> Value {
        vm.heap.values(items)
    }

    /// `(%values->list values)`: the values that an expression returned, as a list.
    #[primitive("%values->list", Total)]
    fn values_to_list(vm: &mut Context, values: Value) -> Value {
        vm.heap.list(values.as_tuple().map_or(&[values], |tuple| tuple.items(&vm.heap)))
    }

    /// `(%values-check values count)`: `values`, if there are exactly that many.
    #[primitive("%values-check", Reads, intrinsic = ValuesCheck)]
    fn values_check(vm: &mut Context, values: Value, wanted: usize) -> Result<Value> {
        let one = [values];
        let items = values.as_tuple().map_or(&one[..], |tuple| tuple.items(&vm.heap));
        if items.len() == wanted {
            return Ok(values);
        }
        let plural = if wanted == 1 { "" } else { "s" };
        let colon = if items.is_empty() { "" } else { ":" };
        let message = format!("expected {wanted} value{plural}, but got {}{colon}", items.len());
        Err(Fault::error(message, items).named(""))
    }

    /// `(%values-ref values index)`: one of the values that an expression returned.
    #[primitive("%values-ref", Reads, intrinsic = ValuesRef)]
    fn values_ref(_: &mut Context, values: Value, index: usize) -> Result<Value> {
        match values.as_tuple() {
            Some(tuple) => tuple.get(index).ok_or_else(|| Fault::out_of_range(index, tuple.len())),
            None if index == 0 => Ok(values),
            None => Err(Fault::out_of_range(index, 1)),
        }
    }

    /// `(%register index)`: one of the machine's registers.
    #[primitive("%register", Reads, intrinsic = GetRegister)]
    fn get_register(vm: &mut Context, index: usize) -> Result<Value> {
        register(vm, index).copied()
    }

    /// `(%set-register! index value)`: changes one of the machine's registers.
    #[primitive("%set-register!", Writes, intrinsic = SetRegister)]
    fn set_register(vm: &mut Context, index: usize, value: Value) -> Result<()> {
        register(vm, index).map(|slot| *slot = value)
    }
}
