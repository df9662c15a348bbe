//! What `define-record-type` expands into.

use crate::fault::{Fault, Result};
use crate::memory::{Fields, Record, RecordType, Symbol, Value};
use crate::primitives::{Context, primitives};

/// Keeps every record smaller than a large object, so that its header is its type alone.
const MAX_FIELDS: usize = 10_000;

pub fn new_record_type(vm: &mut Context, name: &str, fields: usize) -> Result<RecordType> {
    if fields > MAX_FIELDS {
        let message = format!("the record type `{name}` has more than {MAX_FIELDS} fields");
        return Err(Fault::restriction(message, &[]).named(""));
    }
    Ok(RecordType { name: vm.heap.uninterned(name), fields: fields as u16 })
}

/// The record, if it is of that type or a subtype, and the type has that field.
fn accessed(
    vm: &Context,
    value: Value,
    of: RecordType,
    field: usize,
    who: Symbol,
) -> Result<Record> {
    let instance = value.as_record().filter(|record| vm.heap.is_subtype(record.record_type(), of));
    let fault = match instance {
        Some(record) if field < usize::from(of.fields) => return Ok(record),
        Some(_) => Fault::out_of_range(field, of.fields.into()),
        _ => Fault::wrong_type(&format!("a record of type {}", vm.heap.name(of.name)), value),
    };
    Err(fault.named(vm.heap.name(who)))
}

primitives! {
    /// `(%make-record-type name field-count)`: a new type.
    #[primitive("%make-record-type", Reads)]
    fn make_record_type(vm: &mut Context, name: Symbol, fields: usize) -> Result<RecordType> {
        let name = vm.heap.name(name).to_owned();
        new_record_type(vm, &name, fields)
    }

    /// `(%record type field ...)`: a new record.
    #[primitive("%record", Reads, intrinsic = MakeRecord)]
    fn record(vm: &mut Context, of: RecordType, fields: &[Value]) -> Result<Value> {
        if fields.len() != usize::from(of.fields) {
            return Err(Fault::error("the number of fields is wrong for", &[of.into()]));
        }
        Ok(vm.heap.record(of, fields))
    }

    /// `(%record? obj type)`: whether `obj` is a record of that type or a subtype.
    #[primitive("%record?", Total, intrinsic = IsRecord)]
    fn is_record(vm: &mut Context, value: Value, of: Value) -> bool {
        let types = value.as_record().map(Record::record_type).zip(of.as_record_type());
        types.is_some_and(|(its, of)| vm.heap.is_subtype(its, of))
    }

    /// `(%record-ref record type index who)`: a field.
    #[primitive("%record-ref", Reads, intrinsic = RecordRef)]
    fn record_ref(vm: &mut Context, value: Value, of: RecordType, field: usize, who: Symbol) -> Result<Option<Value>> {
        Ok(accessed(vm, value, of, field, who)?.get(field))
    }

    /// `(%record-set! record type index value who)`: changes a field.
    #[primitive("%record-set!", Writes, intrinsic = RecordSet)]
    fn record_set(vm: &mut Context, value: Value, of: RecordType, field: usize, new: Value, who: Symbol) -> Result<()> {
        accessed(vm, value, of, field, who)?.set(&mut vm.heap, field, new);
        Ok(())
    }
}
