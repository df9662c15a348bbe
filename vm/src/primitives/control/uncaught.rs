//! The text that reports a value which was raised and not caught.
//!
//! ```text
//! reserve: no room 1 2 [&too-big size: 9]
//! ```

use super::condition_types::standard_name;
use super::conditions::{components, is_condition, standard_field};
use crate::memory::{Fields, Record, Value};
use crate::primitives::Context;
use crate::primitives::io::abbreviate;

/// The most characters of an error's own text, and of each value that it is about.
const MESSAGE_WIDTH: usize = 4000;
const IRRITANT_WIDTH: usize = 200;
/// The most irritants, components or fields that are shown.
const MOST_ITEMS: usize = 20;

fn with_items(mut text: String, items: impl Iterator<Item = String>) -> String {
    for (index, item) in items.take(MOST_ITEMS + 1).enumerate() {
        text.push(' ');
        text += if index == MOST_ITEMS { "..." } else { &item };
    }
    text
}

pub fn with_irritants(
    vm: &Context,
    text: String,
    irritants: impl Iterator<Item = Value>,
) -> String {
    with_items(text, irritants.map(|irritant| abbreviate(vm, irritant, true, IRRITANT_WIDTH)))
}

fn with_list(vm: &Context, text: String, list: Value) -> String {
    let pairs = std::iter::successors(list.as_pair(), |pair| pair.cdr().as_pair());
    with_irritants(vm, text, pairs.map(|pair| pair.car()))
}

fn component(vm: &Context, simple: Record) -> String {
    let heap = &vm.heap;
    let lineage = Vec::from_iter(heap.lineage(simple.record_type()));
    let descriptions = lineage.iter().rev().filter_map(|&of| heap.type_description(of));
    let names = descriptions.flat_map(|description| &description.fields);
    let fields = names.zip(simple.items(heap)).map(|(field, &value)| {
        format!("{}: {}", heap.name(field.name), abbreviate(vm, value, true, IRRITANT_WIDTH))
    });
    with_items(format!("[{}", heap.name(simple.record_type().name)), fields) + "]"
}

fn describe_components(vm: &Context, raised: Value) -> String {
    let field = |name| standard_field(&vm.heap, raised, name);
    let shown = |value| abbreviate(vm, value, false, MESSAGE_WIDTH);
    let who = field("&who").filter(|who| who.is_true()).map(|who| shown(who) + ": ");
    let message = field("&message").map_or_else(|| "uncaught condition".into(), shown);
    let text = with_list(
        vm,
        who.unwrap_or_default() + &message,
        field("&irritants").unwrap_or(Value::NULL),
    );
    // A message already says more than the name of a standard type does.
    let has_message = field("&message").is_some();
    let says_more = |simple: &Record| match standard_name(&vm.heap, simple.record_type()) {
        Some("&who" | "&message" | "&irritants") => false,
        Some(_) => !has_message || simple.len() > 0,
        None => true,
    };
    with_items(
        text,
        components(&vm.heap, raised).filter(says_more).map(|simple| component(vm, simple)),
    )
}

pub fn describe(vm: &Context, raised: Value) -> String {
    match raised.as_condition() {
        Some(error) if !error.is_compound() => {
            with_list(vm, abbreviate(vm, error.message(), false, MESSAGE_WIDTH), error.irritants())
        }
        _ if is_condition(&vm.heap, raised) => describe_components(vm, raised),
        _ => with_irritants(vm, "uncaught exception:".into(), [raised].into_iter()),
    }
}
