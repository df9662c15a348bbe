//! Multiple values, and the machine's registers.

use crate::fault::{Fault, Result};
use crate::memory::{Fields, Pair, Value};
use crate::primitives::{Context, primitives, register};

fn register_at(vm: &mut Context, index: usize) -> Result<&mut Value> {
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
        register_at(vm, index).copied()
    }

    /// `(%set-register! index value)`: changes one of the machine's registers.
    #[primitive("%set-register!", Writes, intrinsic = SetRegister)]
    fn set_register(vm: &mut Context, index: usize, value: Value) -> Result<()> {
        register_at(vm, index).map(|slot| *slot = value)
    }

    /// `(%find-binding key)`: the innermost pair of a parameter's key and its value, or `#f`.
    #[primitive("%find-binding", Reads)]
    fn find_binding(vm: &mut Context, key: Value) -> Result<Option<Pair>> {
        vm.binding(key)
    }

    /// `(%set-binding! key value)`: changes that pair, or makes one that lasts for ever.
    #[primitive("%set-binding!", Writes)]
    fn set_binding(vm: &mut Context, key: Value, value: Value) -> Result<()> {
        if let Some(binding) = vm.binding(key)? {
            binding.set_cdr(&mut vm.heap, value);
        } else {
            let bindings = &mut vm.registers[register::GLOBAL_PARAMETERS];
            *bindings = vm.heap.cons(vm.heap.cons(key, value), *bindings);
        }
        Ok(())
    }
}
