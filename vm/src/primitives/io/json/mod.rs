//! JSON, for SRFI 180. Nothing here recurses, so depth costs only memory that the limit counts.

mod grammar;
mod scanner;
mod writer;

use std::cell::RefCell;

use grammar::{Container, Event, Grammar};
use scanner::Scanner;
use writer::Writer;

use super::failure::{detail, with_detail};
use super::input::{Input, InputPort};
use crate::fault::{Category, Cause, Fault, Result};
use crate::memory::{Native, Value};
use crate::primitives::text::decode;
use crate::primitives::{Context, primitives};

/// The events between two looks at the heap limit, and the most bytes that each adds unseen.
const STRIDE: usize = 256;
const BYTES_PER_EVENT: usize = 64;

const BRACKET_EVENTS: [(&str, Event<Value>); 4] = [
    ("array-start", Event::Start(Container::Array)),
    ("array-end", Event::End(Container::Array)),
    ("object-start", Event::Start(Container::Object)),
    ("object-end", Event::End(Container::Object)),
];

/// The most that a text may have of each.
#[derive(Clone, Copy, Default)]
struct Bounds {
    depth: Option<usize>,
    characters: Option<usize>,
}

impl Bounds {
    /// Whatever is not a count is no bound.
    fn new(depth: Value, characters: Value) -> Bounds {
        let count = |value: Value| value.as_fixnum()?.try_into().ok();
        Bounds { depth: count(depth), characters: count(characters) }
    }
}

/// A text that is read or written one event at a time.
struct Progress(RefCell<(Grammar, Bounds)>);

impl Native for Progress {
    const NAME: &'static str = "json-progress";

    fn footprint(&self) -> usize {
        self.0.borrow().0.depth()
    }
}

impl Progress {
    fn of(vm: &Context, value: Value) -> Result<&RefCell<(Grammar, Bounds)>> {
        let progress = value.as_native::<Progress>(&vm.heap).map(|progress| &progress.0);
        progress.ok_or_else(|| Fault::wrong_type("the progress of a JSON text", value))
    }
}

#[cold]
fn json_error(category: Category, message: String, irritants: &[Value]) -> Fault {
    with_detail(Fault::of_category(category, message, irritants), Value::FALSE, Value::TRUE)
}

/// Reads with `read`, or gives the end-of-file object if there `is_between_texts` and none follows.
fn scan(
    vm: &mut Context,
    mut scanner: Scanner<'_>,
    is_between_texts: bool,
    read: impl FnOnce(&mut Context, &mut Scanner<'_>) -> Result<Value>,
) -> (Result<Value>, usize) {
    let outcome = match is_between_texts.then(|| scanner.has_text(vm)) {
        Some(Ok(false)) => Ok(Value::EOF),
        Some(Err(fault)) => Err(fault),
        _ => read(vm, &mut scanner),
    };
    (outcome, scanner.at)
}

/// Consumes what a scan has passed. After an error that is at least one byte, so that a loop which
/// goes on reading comes to an end. After any other fault it is nothing, for the next try.
fn conclude(input: &mut Input, (outcome, length): (Result<Value>, usize)) -> Result<Value> {
    match &outcome {
        Ok(Value::EOF) => input.consume_end(),
        Err(fault) if !matches!(*fault.0, Cause::Error { .. }) => return outcome,
        _ => {}
    }
    input.consume(length.max(1).min(input.unread().len()));
    outcome
}

fn read_value(vm: &mut Context, scanner: &mut Scanner<'_>) -> Result<Value> {
    // The parts of the open containers, and where those of each start.
    let (mut parts, mut starts) = (Vec::<Value>::new(), Vec::<usize>::new());
    let (mut grammar, mut events) = (Grammar::default(), 0_usize);
    while !grammar.is_complete() {
        let event = scanner.next(vm, &grammar)?;
        grammar.advance(&event);
        events += 1;
        if events.is_multiple_of(STRIDE) {
            vm.meter.charge(STRIDE)?;
            let pending = 4 * size_of_val(&parts[..]) + 2 * size_of_val(&starts[..]);
            vm.heap.reserve(pending + STRIDE * BYTES_PER_EVENT)?;
        }
        match event {
            Event::Atom(value) => parts.push(value),
            Event::Start(_) => starts.push(parts.len()),
            Event::End(container) => {
                let start = starts.pop().unwrap_or(0);
                let whole = if container == Container::Array {
                    vm.heap.vector(&parts[start..])
                } else {
                    let entries = parts[start..].as_chunks().0.iter().rev();
                    entries.fold(Value::NULL, |rest, &[key, value]| {
                        vm.heap.cons(vm.heap.cons(key, value), rest)
                    })
                };
                parts.truncate(start);
                parts.push(whole);
            }
        }
    }
    Ok(parts.pop().unwrap_or(Value::EOF))
}

fn event_as_value(vm: &mut Context, event: Event<Value>) -> Value {
    match (event, BRACKET_EVENTS.iter().find(|named| named.1 == event)) {
        (Event::Atom(value), _) => value,
        (_, named) => named.map_or(Value::FALSE, |named| vm.heap.intern(named.0).into()),
    }
}

fn value_as_event(vm: &Context, value: Value) -> Event<Value> {
    let name = value.as_symbol().map(|symbol| vm.heap.name(symbol));
    let named = BRACKET_EVENTS.iter().find(|named| Some(named.0) == name);
    named.map_or(Event::Atom(value), |named| named.1)
}

primitives! {
    /// `(json-error? obj)`: whether `obj` reports text that is not JSON or passes a limit, or a value
    /// that JSON cannot hold.
    #[primitive("json-error?", Total)]
    fn is_json_error(_: &mut Context, value: Value) -> bool {
        detail(value) == Some(Value::TRUE)
    }

    /// `(%json-read port most-depth most-characters)`: the next text as a value, or the end-of-file
    /// object.
    #[primitive("%json-read", Writes)]
    fn read(vm: &mut Context, port: Value, depth: Value, characters: Value) -> Result<Value> {
        InputPort::parse(vm, port, |vm, input| {
            let scanned = scan(vm, Scanner::new(input, Bounds::new(depth, characters), true), true, read_value);
            conclude(input, scanned)
        })
    }

    /// `(%json-progress most-depth most-characters)`: the state of a text that has not begun.
    #[primitive("%json-progress", Reads)]
    fn new_progress(vm: &mut Context, depth: Value, characters: Value) -> Value {
        vm.heap.native(Progress(RefCell::new((Grammar::default(), Bounds::new(depth, characters)))))
    }

    /// `(%json-read-event progress port)`: the next event, or the end-of-file object after the last.
    #[primitive("%json-read-event", Writes, shown = "json-generator")]
    fn read_event(vm: &mut Context, progress: Value, port: Value) -> Result<Value> {
        if Progress::of(vm, progress)?.borrow().0.is_complete() {
            return Ok(Value::EOF);
        }
        let (mut grammar, mut bounds) = Progress::of(vm, progress)?.take();
        let outcome = InputPort::parse(vm, port, |vm, input| {
            let scanned = scan(vm, Scanner::new(input, bounds, false), grammar.depth() == 0, |vm, scanner| {
                vm.heap.reserve(2 * grammar.depth())?;
                let event = scanner.next(vm, &grammar)?;
                grammar.advance(&event);
                bounds = scanner.bounds;
                Ok(event_as_value(vm, event))
            });
            conclude(input, scanned)
        });
        Progress::of(vm, progress)?.replace((grammar, bounds));
        outcome
    }

    /// `(%json-text obj)`: the JSON text for it, as a string.
    #[primitive("%json-text", Reads, shown = "json-write")]
    fn text(vm: &mut Context, value: Value) -> Result<Value> {
        let mut writer = Writer::new(vm);
        writer.value(value)?;
        decode(vm, &writer.text)
    }

    /// `(%json-event-text progress event)`: the string that the event adds to the text. The
    /// end-of-file object adds nothing, and checks that nothing is open.
    #[primitive("%json-event-text", Writes, shown = "json-accumulator")]
    fn event_text(vm: &mut Context, progress: Value, value: Value) -> Result<Value> {
        let grammar = &mut Progress::of(vm, progress)?.borrow_mut().0;
        if value == Value::EOF {
            let unfinished = || json_error(Category::General, "an array or object is still open".into(), &[]);
            return (grammar.depth() == 0).then(|| vm.heap.string("")).ok_or_else(unfinished);
        }
        let (mut writer, event) = (Writer::new(vm), value_as_event(vm, value));
        vm.heap.reserve(2 * grammar.depth())?;
        writer.event(grammar, event, value)?;
        let text = decode(vm, &writer.text)?;
        grammar.advance(&event);
        Ok(text)
    }
}
