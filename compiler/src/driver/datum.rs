//! Turns the data that a program gives to `eval` into syntax.
//!
//! Shared code is simply shared syntax. Labels mark cycles, and also sharing within a `quote`,
//! where it can be seen.

use super::session::invalid;
use crate::deep;
use crate::name::Names;
use crate::source::Span;
use crate::syntax::{Form, Syntax};
use bumpalo::Bump;
use microlisp_bytecode::{Constant, Refusal};

/// The memory that a node takes while it is compiled, and the native stack that its depth takes.
const BYTES_PER_NODE: usize = 128;
const BYTES_PER_LEVEL: usize = 512;

/// Labels from the reader are offsets into source files, so these keep clear of them.
const FIRST_LABEL: u32 = 1 << 31;

pub fn to_syntax<'a>(
    nodes: &[Constant],
    arena: &'a Bump,
    names: &mut Names,
    memory_limit: usize,
) -> Result<Syntax<'a>, Refusal> {
    let mut uses = vec![0_u8; nodes.len()];
    for part in nodes.iter().flat_map(parts) {
        if let Some(count) = uses.get_mut(part as usize) {
            *count = count.saturating_add(1);
        }
    }
    let states = vec![State::New; nodes.len()];
    let memory_left = memory_limit;
    Converter { nodes, uses, states, arena, names, memory_left, quotes: 0 }.convert(0, None)
}

/// The size of the data, as if it were text.
pub fn size(nodes: &[Constant]) -> usize {
    let size = |node: &Constant| match node {
        Constant::String(text) | Constant::Number(text) => text.len(),
        Constant::Bytevector(bytes) => bytes.len(),
        _ => 2 + 2 * parts(node).count(),
    };
    nodes.iter().map(size).sum()
}

fn parts(node: &Constant) -> impl Iterator<Item = u32> {
    let (items, tail) = match node {
        Constant::List { items, tail } => (items.as_slice(), *tail),
        Constant::Vector(items) => (items.as_slice(), None),
        _ => (&[][..], None),
    };
    items.iter().copied().chain(tail)
}

#[derive(Clone, Copy)]
enum State<'a> {
    New,
    /// Its parts are being converted; `true` once one of them has led back to it.
    Open(bool),
    Code(Form<'a>),
    /// It has a label within the `quote` of this number.
    Quoted(u32),
}

struct Converter<'a, 'c> {
    nodes: &'c [Constant],
    /// How many times each node is a part of another.
    uses: Vec<u8>,
    states: Vec<State<'a>>,
    arena: &'a Bump,
    names: &'c mut Names,
    memory_left: usize,
    quotes: u32,
}

impl<'a> Converter<'a, '_> {
    fn convert(&mut self, index: u32, quote: Option<u32>) -> Result<Syntax<'a>, Refusal> {
        let syntax = |form| Syntax { form, span: Span::NONE };
        self.spend(BYTES_PER_NODE)?;
        let (at, label) = (index as usize, FIRST_LABEL | index);
        let form = match self.nodes.get(at).ok_or_else(|| unusable("is damaged"))? {
            Constant::List { .. } | Constant::Vector(_) => match (self.states[at], quote) {
                (State::Open(_), _) => {
                    self.states[at] = State::Open(true);
                    Form::Reference(label)
                }
                (State::Quoted(labelled_in), Some(quote)) if labelled_in == quote => {
                    Form::Reference(label)
                }
                (State::Code(form), None) => form,
                _ => {
                    self.states[at] = State::Open(false);
                    self.spend(BYTES_PER_LEVEL)?;
                    let mut form = deep(|| self.container(at, quote))?;
                    self.memory_left += BYTES_PER_LEVEL;
                    let is_cyclic = matches!(self.states[at], State::Open(true));
                    if is_cyclic || (quote.is_some() && self.uses[at] > 1) {
                        form = Form::Labelled(label, self.arena.alloc(syntax(form)));
                    }
                    self.states[at] = quote.map_or(State::Code(form), State::Quoted);
                    form
                }
            },
            atom => self.atom(atom)?,
        };
        Ok(syntax(form))
    }

    fn container(&mut self, at: usize, mut quote: Option<u32>) -> Result<Form<'a>, Refusal> {
        let (parts, tail) = match &self.nodes[at] {
            Constant::List { items, tail } => (items, *tail),
            Constant::Vector(items) => (items, None),
            _ => unreachable!("not a container"),
        };
        let is_list = matches!(self.nodes[at], Constant::List { .. });
        let head = parts.first().and_then(|&head| self.nodes.get(head as usize));
        let starts_quote = matches!(head, Some(Constant::Symbol(name)) if name == "quote");
        if quote.is_none() && is_list && starts_quote {
            self.quotes += 1;
            quote = Some(self.quotes);
        }
        let items = parts.iter().map(|&part| self.convert(part, quote));
        let mut items = items.collect::<Result<Vec<_>, _>>()?;
        let mut tail = tail.map(|tail| self.convert(tail, quote)).transpose()?;
        if let Some(Syntax { form: form @ (Form::List(more) | Form::Dotted(more, _)), .. }) = tail {
            self.spend(size_of_val(more))?;
            items.extend(more);
            tail = if let Form::Dotted(_, &end) = form { Some(end) } else { None };
        }
        let items = self.arena.alloc_slice_copy(&items);
        Ok(match tail {
            Some(tail) if items.is_empty() => tail.form,
            Some(tail) => Form::Dotted(items, self.arena.alloc(tail)),
            None if is_list => Form::List(items),
            None => Form::Vector(items),
        })
    }

    fn atom(&mut self, atom: &Constant) -> Result<Form<'a>, Refusal> {
        self.spend(size(std::slice::from_ref(atom)))?;
        Ok(match atom {
            &Constant::Boolean(value) => Form::Boolean(value),
            Constant::Null => Form::List(&[]),
            &Constant::Integer(value) => Form::Integer(value),
            &Constant::Float(value) => Form::Float(value),
            Constant::Number(text) => Form::Number(self.arena.alloc_str(text)),
            &Constant::Character(value) => Form::Character(value),
            Constant::String(text) => Form::String(self.arena.alloc_str(text)),
            Constant::Symbol(name) => Form::Symbol(self.names.intern(name)),
            Constant::Bytevector(bytes) => Form::Bytevector(self.arena.alloc_slice_copy(bytes)),
            &Constant::Foreign(index) => Form::Foreign(index),
            // The compiler quotes what it cannot read as the unspecified value.
            Constant::Unspecified => Form::Invalid,
            _ => return Err(unusable("holds an object that has no written form")),
        })
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Refusal> {
        self.memory_left = self.memory_left.checked_sub(bytes).ok_or(Refusal::OutOfMemory)?;
        Ok(())
    }
}

fn unusable(problem: &str) -> Refusal {
    invalid(format!("the expression {problem}"))
}
