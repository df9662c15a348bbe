//! R6RS's record types: making them with a parent, and inspecting them.
//!
//! A type from R7RS's `define-record-type` is described only in a program that can ask for the
//! names of its fields.

use super::records::new_record_type;
use crate::fault::{Fault, Result};
use crate::memory::{
    FieldDescription, Fields, Record, RecordType, Symbol, TypeDescription, Value, Vector,
};
use crate::primitives::{Context, Operand, primitives};

/// Bounds the work of one test of a record's type.
const MOST_ANCESTORS: usize = 1000;

/// The description of a type. One that has none yet gets made-up names for its fields, and is
/// closed to inspection and extension if it is a bundled library's own.
pub(super) fn described(vm: &mut Context, of: RecordType) -> &TypeDescription {
    if vm.heap.type_description(of).is_none() {
        let is_private = vm.heap.name(of.name).starts_with('%');
        let field = |index| FieldDescription {
            name: vm.heap.intern(&format!("field-{index}")),
            is_mutable: true,
        };
        let fields = (0..of.fields).map(field).collect();
        let (is_sealed, is_opaque) = (is_private, is_private);
        vm.heap.describe_type(
            of,
            TypeDescription { parent: None, uid: None, is_sealed, is_opaque, fields },
        );
    }
    vm.heap.type_description(of).expect("it has just been described")
}

/// An operand that may be `#f`.
fn optional<T: Operand>(value: Value) -> Result<Option<T>> {
    let expected = || Fault::wrong_type(&format!("{} or #f", T::EXPECTED), value);
    value.is_true().then(|| T::from_value(value).ok_or_else(expected)).transpose()
}

fn field(vm: &Context, specifier: Value) -> Option<FieldDescription> {
    let first = specifier.as_pair()?;
    let last = first.cdr().as_pair().filter(|last| last.cdr() == Value::NULL)?;
    let is_mutable = match vm.heap.name(first.car().as_symbol()?) {
        "mutable" => true,
        "immutable" => false,
        _ => return None,
    };
    Some(FieldDescription { name: last.car().as_symbol()?, is_mutable })
}

fn description(
    vm: &mut Context,
    [parent, uid, sealed, opaque]: [Value; 4],
    fields: Vector,
) -> Result<TypeDescription> {
    let (parent, mut is_opaque) = (optional::<RecordType>(parent)?, opaque.is_true());
    if let Some(parent) = parent {
        if described(vm, parent).is_sealed {
            return Err(Fault::error("a sealed type cannot be a parent:", &[parent.into()]));
        }
        if vm.heap.lineage(parent).count() > MOST_ANCESTORS {
            let message = format!("a record type can have at most {MOST_ANCESTORS} ancestors");
            return Err(Fault::restriction(message, &[]));
        }
        is_opaque |= described(vm, parent).is_opaque;
    }
    vm.meter.charge(fields.len())?;
    let parse = |&specifier: &Value| {
        field(vm, specifier)
            .ok_or_else(|| Fault::wrong_type("`(mutable name)` or `(immutable name)`", specifier))
    };
    let fields = fields.items(&vm.heap).iter().map(parse).collect::<Result<_>>()?;
    Ok(TypeDescription {
        parent,
        uid: optional(uid)?,
        is_sealed: sealed.is_true(),
        is_opaque,
        fields,
    })
}

fn size(description: &TypeDescription) -> usize {
    description.parent.map_or(0, |parent| usize::from(parent.fields)) + description.fields.len()
}

/// A new type. Its parent must be described, and its uid must be free.
pub(super) fn new_described_type(
    vm: &mut Context,
    name: &str,
    description: TypeDescription,
) -> Result<RecordType> {
    let made = new_record_type(vm, name, size(&description))?;
    vm.heap.describe_type(made, description);
    Ok(made)
}

fn if_described_as(vm: &Context, of: RecordType, wanted: &TypeDescription) -> Result<RecordType> {
    match vm.heap.type_description(of) {
        Some(known) if known == wanted => Ok(of),
        _ => Err(Fault::error("the definition differs from the earlier one of", &[of.into()])),
    }
}

fn own_field(vm: &mut Context, of: RecordType, index: usize) -> Result<FieldDescription> {
    let fields = &described(vm, of).fields;
    fields.get(index).copied().ok_or_else(|| Fault::out_of_range(index, fields.len()))
}

primitives! {
    /// `(make-record-type-descriptor name parent uid sealed? opaque? fields)`: a record type.
    /// `fields` is a vector of `(mutable name)` and `(immutable name)`. With a symbol as `uid`, every
    /// call gives the same type.
    #[primitive("make-record-type-descriptor", Reads)]
    fn make_type(vm: &mut Context, name: Symbol, parent: Value, uid: Value, sealed: Value, opaque: Value, fields: Vector) -> Result<RecordType> {
        let description = description(vm, [parent, uid, sealed, opaque], fields)?;
        if let Some(earlier) = description.uid.and_then(|uid| vm.heap.type_with_uid(uid)) {
            return if_described_as(vm, earlier, &description);
        }
        let name = vm.heap.name(name).to_owned();
        new_described_type(vm, &name, description)
    }

    /// `(%describe-record-type type parent nongenerative? sealed? opaque? fields)`: completes a
    /// type that is a constant of the program, and returns it.
    #[primitive("%describe-record-type", Writes, shown = "define-record-type")]
    fn describe_type(vm: &mut Context, of: RecordType, parent: Value, nongenerative: bool, sealed: Value, opaque: Value, fields: Vector) -> Result<RecordType> {
        let uid = if nongenerative { of.name.into() } else { Value::FALSE };
        let description = description(vm, [parent, uid, sealed, opaque], fields)?;
        if vm.heap.type_description(of).is_none() && size(&description) == usize::from(of.fields) {
            vm.heap.describe_type(of, description.clone());
        }
        if_described_as(vm, of, &description)
    }

    /// `(record-type-descriptor? obj)`: whether `obj` is a record type.
    #[primitive("record-type-descriptor?", Total)]
    fn is_type(_: &mut Context, value: Value) -> bool {
        value.as_record_type().is_some()
    }

    /// `(record? obj)`: whether `obj` is a record whose type is not opaque.
    #[primitive("record?", Total)]
    fn is_inspectable(vm: &mut Context, value: Value) -> bool {
        value.as_record().is_some_and(|record| !described(vm, record.record_type()).is_opaque)
    }

    /// `(record-rtd record)`: its type, which must not be opaque.
    #[primitive("record-rtd", Reads)]
    fn type_of(vm: &mut Context, record: Record) -> Result<RecordType> {
        match described(vm, record.record_type()).is_opaque {
            true => Err(Fault::wrong_type("a record that is not opaque", record.into())),
            false => Ok(record.record_type()),
        }
    }

    /// `(record-type-name type)`: its name, as a symbol.
    #[primitive("record-type-name", Reads)]
    fn name(vm: &mut Context, of: RecordType) -> Symbol {
        let name = vm.heap.name(of.name).to_owned();
        vm.heap.intern(&name)
    }

    /// `(record-type-parent type)`: the type that it extends, or `#f`.
    #[primitive("record-type-parent", Reads)]
    fn parent(vm: &mut Context, of: RecordType) -> Option<RecordType> {
        vm.heap.parent_type(of)
    }

    /// `(record-type-uid type)`: the symbol that identifies a nongenerative type, or `#f`.
    #[primitive("record-type-uid", Reads)]
    fn uid(vm: &mut Context, of: RecordType) -> Option<Symbol> {
        described(vm, of).uid
    }

    /// `(record-type-generative? type)`: whether it has no uid.
    #[primitive("record-type-generative?", Reads)]
    fn is_generative(vm: &mut Context, of: RecordType) -> bool {
        described(vm, of).uid.is_none()
    }

    /// `(record-type-sealed? type)`: whether no type may extend it.
    #[primitive("record-type-sealed?", Reads)]
    fn is_sealed(vm: &mut Context, of: RecordType) -> bool {
        described(vm, of).is_sealed
    }

    /// `(record-type-opaque? type)`: whether its records hide their type.
    #[primitive("record-type-opaque?", Reads)]
    fn is_opaque(vm: &mut Context, of: RecordType) -> bool {
        described(vm, of).is_opaque
    }

    /// `(record-type-field-names type)`: a vector of the names of the fields that it adds to its
    /// parent's.
    #[primitive("record-type-field-names", Reads)]
    fn field_names(vm: &mut Context, of: RecordType) -> Result<Value> {
        let names: Vec<_> = described(vm, of).fields.iter().map(|field| field.name.into()).collect();
        vm.meter.charge(names.len() / 8)?;
        Ok(vm.heap.vector(&names))
    }

    /// `(record-field-mutable? type k)`: whether the `k`th of its own fields can be changed.
    #[primitive("record-field-mutable?", Reads)]
    fn is_field_mutable(vm: &mut Context, of: RecordType, index: usize) -> Result<bool> {
        Ok(own_field(vm, of, index)?.is_mutable)
    }

    /// `(%record-type-symbol type)`: a symbol that belongs to this type alone.
    #[primitive("%record-type-symbol", Reads)]
    fn type_symbol(_: &mut Context, of: RecordType) -> Symbol {
        of.name
    }

    /// `(%record-type-size type)`: the number of its fields, inherited ones included.
    #[primitive("%record-type-size", Reads)]
    fn type_size(_: &mut Context, of: RecordType) -> usize {
        of.fields.into()
    }
}
