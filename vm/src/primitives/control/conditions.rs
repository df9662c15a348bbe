//! Conditions, which are also R7RS's error objects.
//!
//! A simple condition is a record whose type extends `&condition`. Any other is a [`Condition`]
//! object: a compound one, or an error from the VM or from R7RS's `error`. Such an error is only a
//! category, a message and irritants until a program asks for its simple conditions.

use super::condition_types::{extends, index_of_category, standard_type, types_of_category};
use crate::fault::{Category, Fault, Result};
use crate::memory::{Condition, Fields, Heap, Record, RecordType, Symbol, Value};
use crate::primitives::{Context, Operand, primitives};

/// What an error object is made of.
pub struct Report {
    /// A symbol, or `#f`.
    pub who: Value,
    pub message: Value,
    pub irritants: Value,
    /// A list of the values for the fields of the category's type.
    pub fields: Value,
}

impl Report {
    /// The message starts with `who`, if there is one.
    pub fn into_error_object(self, heap: &Heap, category: Category) -> Value {
        let category = Value::count(index_of_category(category));
        heap.condition([
            self.message,
            self.irritants,
            Value::FALSE,
            category,
            self.who,
            self.fields,
        ])
    }
}

fn as_simple(heap: &Heap, value: Value) -> Option<Record> {
    value.as_record().filter(|record| extends(heap, record.record_type(), "&condition"))
}

pub fn is_condition(heap: &Heap, value: Value) -> bool {
    value.as_condition().is_some() || as_simple(heap, value).is_some()
}

/// The simple conditions of a value, but none for an error whose own have not been made yet.
pub fn components(heap: &Heap, value: Value) -> impl Iterator<Item = Record> {
    let several = value.as_condition().and_then(|compound| compound.components().as_vector());
    let several = several.map_or(&[][..], |vector| vector.items(heap));
    several.iter().filter_map(|component| component.as_record()).chain(as_simple(heap, value))
}

/// The first field of the first component of a standard type.
pub fn standard_field(heap: &Heap, value: Value, name: &str) -> Option<Value> {
    components(heap, value).find(|simple| extends(heap, simple.record_type(), name))?.get(0)
}

/// A record of a standard type, with `#f` in the fields for which there is no value.
fn simple(vm: &mut Context, name: &str, values: impl IntoIterator<Item = Value>) -> Result<Value> {
    let of = standard_type(vm, name)?;
    let values = values.into_iter().chain(std::iter::repeat(Value::FALSE));
    Ok(vm.heap.record(of, &Vec::from_iter(values.take(of.fields.into()))))
}

/// A vector of the simple conditions that an error consists of.
fn error_components(vm: &mut Context, report: &Report, types: &[&str]) -> Result<Value> {
    let mut made = Vec::new();
    for name in types {
        let pairs = std::iter::successors(report.fields.as_pair(), |pair| pair.cdr().as_pair());
        made.push(simple(vm, name, pairs.map(|pair| pair.car()))?);
    }
    if report.who.is_true() {
        made.push(simple(vm, "&who", [report.who])?);
    }
    made.push(simple(vm, "&message", [report.message])?);
    made.push(simple(vm, "&irritants", [report.irritants])?);
    Ok(vm.heap.vector(&made))
}

/// Makes the simple conditions of an error, if that is still to do, and pays for a pass over them.
pub fn expand(vm: &mut Context, value: Value) -> Result<()> {
    let Some(error) = value.as_condition() else { return Ok(()) };
    if let Some(made) = error.components().as_vector() {
        return vm.meter.charge(made.len() / 8);
    }
    let (category, who, fields) = error.origin();
    let mut message = error.message();
    if let (Some(who), Some(text)) = (who.as_symbol(), message.as_string()) {
        let prefix = format!("{}: ", vm.heap.name(who));
        message =
            text.text(&vm.heap).strip_prefix(&prefix).map_or(message, |rest| vm.heap.string(rest));
    }
    let report = Report { who, message, irritants: error.irritants(), fields };
    let made = error_components(vm, &report, types_of_category(category))?;
    error.set_components(&mut vm.heap, made);
    Ok(())
}

/// The message and irritants that R7RS sees in a condition. For want of a message, the name of its
/// first type stands in.
fn message_and_irritants(heap: &Heap, value: Value) -> (Value, Value) {
    let first_type = || components(heap, value).next().map(|simple| simple.record_type().name);
    let message = standard_field(heap, value, "&message")
        .unwrap_or_else(|| heap.string(first_type().map_or("", |name| heap.name(name))));
    (message, standard_field(heap, value, "&irritants").unwrap_or(Value::NULL))
}

/// The message and irritants of any error object.
pub fn error_parts(heap: &Heap, value: Value) -> Result<(Value, Value)> {
    match as_simple(heap, value) {
        Some(_) => Ok(message_and_irritants(heap, value)),
        None => Condition::check(value).map(|error| (error.message(), error.irritants())),
    }
}

fn compound_of(vm: &mut Context, components: Value) -> Value {
    let make = |(message, irritants)| {
        vm.heap.condition([message, irritants, components, Value::FALSE, Value::FALSE, Value::NULL])
    };
    make(message_and_irritants(&vm.heap, make((Value::FALSE, Value::NULL))))
}

/// What R6RS's `error` and `assertion-violation` raise. Its message does not start with `who`.
pub fn compound_error(vm: &mut Context, category: Category, report: &Report) -> Result<Value> {
    let components = error_components(vm, report, types_of_category(index_of_category(category)))?;
    Ok(compound_of(vm, components))
}

fn expanded(vm: &mut Context, value: Value) -> Result<impl Iterator<Item = Value>> {
    if !is_condition(&vm.heap, value) {
        return Err(Fault::wrong_type("a condition", value));
    }
    expand(vm, value)?;
    Ok(components(&vm.heap, value).map(Value::from))
}

primitives! {
    /// `(condition? obj)`: whether `obj` is a condition, as every error object is.
    #[primitive("condition?", Total)]
    fn is_a_condition(vm: &mut Context, value: Value) -> bool {
        is_condition(&vm.heap, value)
    }

    /// `(condition condition ...)`: a condition made of all the simple conditions of these.
    #[primitive("condition", Reads)]
    fn compound(vm: &mut Context, parts: &[Value]) -> Result<Value> {
        let mut all = Vec::new();
        for &part in parts {
            all.extend(expanded(vm, part)?);
            vm.heap.reserve(2 * size_of_val(&all[..]))?;
        }
        let all = vm.heap.vector(&all);
        Ok(compound_of(vm, all))
    }

    /// `(simple-conditions condition)`: a list of its components.
    #[primitive("simple-conditions", Reads)]
    fn simple_conditions(vm: &mut Context, value: Value) -> Result<Value> {
        let all = Vec::from_iter(expanded(vm, value)?);
        vm.heap.reserve(2 * size_of_val(&all[..]))?;
        Ok(vm.heap.list(&all))
    }

    /// `(%condition-type name)`: the standard condition type of that name.
    #[primitive("%condition-type", Reads)]
    fn condition_type(vm: &mut Context, name: Symbol) -> Result<RecordType> {
        let name = vm.heap.name(name).to_owned();
        standard_type(vm, &name)
    }

    /// `(condition-type? obj)`: whether `obj` is `&condition`, or a record type that extends it.
    #[primitive("condition-type?", Total)]
    fn is_condition_type(vm: &mut Context, value: Value) -> bool {
        value.as_record_type().is_some_and(|of| extends(&vm.heap, of, "&condition"))
    }

    /// `(%condition-component obj type)`: the first simple condition of that type in `obj`, or `#f`.
    #[primitive("%condition-component", Reads)]
    fn component(vm: &mut Context, value: Value, of: RecordType) -> Result<Option<Value>> {
        expand(vm, value)?;
        let is_wanted = |simple: &Record| vm.heap.is_subtype(simple.record_type(), of);
        Ok(components(&vm.heap, value).find(is_wanted).map(Value::from))
    }

    /// `(%condition-field condition type index who)`: a field of the first component of that type.
    #[primitive("%condition-field", Reads)]
    fn field(vm: &mut Context, value: Value, of: RecordType, index: usize, who: Symbol) -> Result<Value> {
        let found = component(vm, value, of)?.and_then(|simple| simple.as_record()?.get(index));
        found.ok_or_else(|| {
            let expected = format!("a condition of type {}", vm.heap.name(of.name));
            Fault::wrong_type(&expected, value).named(vm.heap.name(who))
        })
    }
}
