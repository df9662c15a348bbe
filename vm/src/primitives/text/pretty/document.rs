//! A value's written form on one line, and where in that text each of its parts lies.

use std::ops::Range;

use crate::fault::Result;
use crate::memory::{Fields, Pair, Value};
use crate::primitives::Context;
use crate::primitives::io::{Labelling, Labels, Style, Target, find_labels};
use crate::primitives::number::view;
use crate::primitives::text::buffer::Buffer;
use crate::primitives::text::numerals::{Numerals, Tie};

#[derive(Clone, Copy)]
pub struct Notation {
    pub labelling: Labelling,
    /// Whether `(quote x)` is written `'x`, and so on.
    pub abbreviates: bool,
    /// Of those that `read` has no prefix for, 10 is used.
    pub radix: u8,
    /// The digits after the point, in decimal.
    pub places: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Symbol,
    Atom,
    List,
    Vector,
}

/// Nodes are in the order of the text, so the first element of a list comes right after it.
pub struct Node {
    pub kind: Kind,
    /// With any label, quote or dot before it.
    pub bytes: Range<usize>,
    pub columns: Range<usize>,
    /// The index of the first node that is not inside it.
    pub end: usize,
}

pub struct Document<'a> {
    text: Buffer<'a>,
    pub nodes: Vec<Node>,
}

/// The elements of a list or vector that are still to be written.
enum Rest {
    Whole(Pair),
    List(Value),
    Vector(Value, usize),
}

struct Builder<'a> {
    vm: &'a Context,
    notation: Notation,
    labels: Labels,
    labels_used: usize,
    document: Document<'a>,
    /// A byte of the text and its column, to count on from.
    counted: (usize, usize),
}

impl<'a> Document<'a> {
    pub fn new(vm: &'a Context, value: Value, notation: Notation) -> Result<Document<'a>> {
        let mut text = Buffer::new(vm);
        let labels = find_labels(&vm.heap, &mut text, value, notation.labelling)?;
        let document = Document { text, nodes: Vec::new() };
        let mut builder =
            Builder { vm, notation, labels, labels_used: 0, document, counted: (0, 0) };
        let mut open = Vec::from_iter(builder.begin("", value)?);
        while let Some((index, rest)) = open.last_mut() {
            let Some((prefix, element)) = builder.next_element(rest) else {
                builder.document.text.push(")")?;
                builder.finish(*index);
                open.pop();
                continue;
            };
            if builder.document.nodes.len() > *index + 1 {
                builder.document.text.push(" ")?;
            }
            open.extend(builder.begin(prefix, element)?);
        }
        Ok(builder.document)
    }

    pub fn text(&self, bytes: Range<usize>) -> &str {
        &self.text.as_str()[bytes]
    }

    /// The indices of the elements of a list or vector.
    pub fn elements(&self, index: usize) -> impl Iterator<Item = usize> + Clone {
        let end = self.nodes[index].end;
        let inside = move |next: usize| (next < end).then_some(next);
        std::iter::successors(inside(index + 1), move |&element| inside(self.nodes[element].end))
    }
}

impl Builder<'_> {
    /// The byte and the column at which the text ends.
    fn here(&mut self) -> (usize, usize) {
        let (text, (byte, column)) = (self.document.text.as_str(), self.counted);
        self.counted = (text.len(), column + text[byte..].chars().count());
        self.counted
    }

    fn finish(&mut self, index: usize) {
        let ((byte, column), end) = (self.here(), self.document.nodes.len());
        let node = &mut self.document.nodes[index];
        (node.bytes.end, node.columns.end, node.end) = (byte, column, end);
    }

    /// A pair that can be written as part of the list before it.
    fn unlabelled_pair(&self, value: Value) -> Option<Pair> {
        value.as_pair().filter(|_| !self.labels.contains_key(&value))
    }

    fn next_element(&self, rest: &mut Rest) -> Option<(&'static str, Value)> {
        match rest {
            Rest::Vector(vector, index) => {
                *index += 1;
                vector.as_vector()?.get(*index - 1).map(|element| ("", element))
            }
            Rest::List(Value::NULL) => None,
            Rest::List(tail) => Some(match self.unlabelled_pair(*tail) {
                Some(pair) => {
                    *tail = pair.cdr();
                    ("", pair.car())
                }
                None => (". ", std::mem::replace(tail, Value::NULL)),
            }),
            Rest::Whole(pair) => {
                let pair = *pair;
                *rest = Rest::List(pair.cdr());
                Some(("", pair.car()))
            }
        }
    }

    /// The mark that stands for a form such as `(quote x)`, and its operand.
    fn abbreviation(&self, value: Value) -> Option<(&'static str, Value)> {
        let form = value.as_pair().filter(|_| self.notation.abbreviates)?;
        let operand =
            self.unlabelled_pair(form.cdr()).filter(|rest| rest.cdr() == Value::NULL)?.car();
        let name = |value: Value| value.as_symbol().map(|symbol| self.vm.heap.name(symbol));
        let mark = match name(form.car())? {
            "quote" => "'",
            "quasiquote" => "`",
            "unquote" if !name(operand).is_some_and(|name| name.starts_with('@')) => ",",
            "unquote-splicing" => ",@",
            _ => return None,
        };
        Some((mark, operand))
    }

    /// Writes an atom, or opens a list or vector and gives its node and elements.
    fn begin(&mut self, prefix: &str, mut value: Value) -> Result<Option<(usize, Rest)>> {
        let ((byte, column), index) = (self.here(), self.document.nodes.len());
        self.document.text.afford(1, 3 * index * size_of::<Node>())?;
        self.document.nodes.push(Node {
            kind: Kind::Atom,
            bytes: byte..byte,
            columns: column..column,
            end: 0,
        });
        self.document.text.push(prefix)?;
        while !self.label(value)? {
            if let Some((mark, operand)) = self.abbreviation(value) {
                self.document.text.push(mark)?;
                value = operand;
                continue;
            }
            let (kind, bracket, rest) = match (value.as_pair(), value.as_vector()) {
                (Some(pair), _) => (Kind::List, "(", Rest::Whole(pair)),
                (_, Some(_)) => (Kind::Vector, "#(", Rest::Vector(value, 0)),
                _ => {
                    if value.as_symbol().is_some() {
                        self.document.nodes[index].kind = Kind::Symbol;
                    }
                    self.atom(value)?;
                    break;
                }
            };
            self.document.nodes[index].kind = kind;
            return self.document.text.push(bracket).map(|()| Some((index, rest)));
        }
        self.finish(index);
        Ok(None)
    }

    /// Writes the label of a list or vector that has one, and says whether that is all of it.
    fn label(&mut self, value: Value) -> Result<bool> {
        let is_opened = value.as_pair().is_some() || value.as_vector().is_some();
        match self.labels.get_mut(&value).filter(|_| is_opened) {
            None => Ok(false),
            Some(Some(label)) => self.document.text.push(&format!("#{label}#")).map(|()| true),
            Some(unused) => {
                let label = *unused.insert(self.labels_used);
                self.labels_used += 1;
                self.document.text.push(&format!("#{label}=")).map(|()| false)
            }
        }
    }

    fn atom(&mut self, value: Value) -> Result<()> {
        let (vm, text) = (self.vm, &mut self.document.text);
        let prefix = match self.notation.radix {
            2 => Some("#b"),
            8 => Some("#o"),
            16 => Some("#x"),
            _ => None,
        };
        let decimal = Numerals::decimal(vm, Tie::ToEven);
        match (view(&vm.heap, value), prefix, self.notation.places) {
            (Some(z), Some(prefix), _) => {
                text.push(prefix)?;
                text.push(&Numerals { radix: self.notation.radix, ..decimal }.plain(z)?)
            }
            (Some(z), None, Some(places)) => text.push(&decimal.fixed(z, places, false)?),
            _ => text.print(value, Style::Write, self.notation.labelling),
        }
    }
}
