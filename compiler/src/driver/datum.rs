//! Turns the data that a program gives to `eval` into syntax.
//!
//! What is shared in the data is simply shared in the syntax, and labels mark the cycles.

use super::server::invalid;
use crate::deep;
use crate::expand::Originals;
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
) -> Result<(Syntax<'a>, Originals), Refusal> {
    let (states, originals) = (vec![State::New; nodes.len()], Originals::default());
    let mut converter =
        Converter { nodes, states, originals, arena, names, memory_left: memory_limit };
    Ok((converter.convert(0)?, converter.originals))
}

/// The size of the data, as if it were text.
pub fn size(nodes: &[Constant]) -> usize {
    let size = |node: &Constant| match node {
        Constant::String(text) | Constant::Number(text) => text.len(),
        Constant::Bytevector(bytes) => bytes.len(),
        Constant::List { items, .. } | Constant::Vector(items) => 2 + 2 * items.len(),
        _ => 2,
    };
    nodes.iter().map(size).sum()
}

#[derive(Clone, Copy)]
enum State<'a> {
    New,
    /// Its parts are being converted; `true` once one of them has led back to it.
    Open(bool),
    Done(Form<'a>),
}

struct Converter<'a, 'c> {
    nodes: &'c [Constant],
    originals: Originals,
    states: Vec<State<'a>>,
    arena: &'a Bump,
    names: &'c mut Names,
    memory_left: usize,
}

impl<'a> Converter<'a, '_> {
    fn convert(&mut self, index: u32) -> Result<Syntax<'a>, Refusal> {
        let syntax = |form| Syntax { form, span: Span::NONE };
        self.spend(BYTES_PER_NODE)?;
        let (at, label) = (index as usize, FIRST_LABEL | index);
        match self.states.get_mut(at).ok_or_else(|| unusable("is damaged"))? {
            &mut State::Done(form) => return Ok(syntax(form)),
            State::Open(is_cyclic) => {
                *is_cyclic = true;
                return Ok(syntax(Form::Reference(label)));
            }
            state => *state = State::Open(false),
        }
        self.spend(BYTES_PER_LEVEL)?;
        let mut form = deep(|| match &self.nodes[at] {
            Constant::List { items, tail } => self.list(items, *tail),
            Constant::Vector(items) => {
                Ok(Form::Vector(self.arena.alloc_slice_copy(&self.items(items)?)))
            }
            atom => self.atom(atom),
        })?;
        self.memory_left += BYTES_PER_LEVEL;
        if let State::Open(true) = self.states[at] {
            form = Form::Labelled(label, self.arena.alloc(syntax(form)));
        }
        self.states[at] = State::Done(form);
        self.originals.insert(form, index);
        Ok(syntax(form))
    }

    fn items(&mut self, indices: &[u32]) -> Result<Vec<Syntax<'a>>, Refusal> {
        indices.iter().map(|&index| self.convert(index)).collect()
    }

    fn list(&mut self, items: &[u32], tail: Option<u32>) -> Result<Form<'a>, Refusal> {
        let mut items = self.items(items)?;
        let mut tail = tail.map(|tail| self.convert(tail)).transpose()?;
        if let Some(Syntax { form: form @ (Form::List(more) | Form::Dotted(more, _)), .. }) = tail {
            self.spend(size_of_val(more))?;
            items.extend(more);
            tail = if let Form::Dotted(_, &end) = form { Some(end) } else { None };
        }
        let items = self.arena.alloc_slice_copy(&items);
        Ok(match tail {
            Some(tail) if items.is_empty() => tail.form,
            Some(tail) => Form::Dotted(items, self.arena.alloc(tail)),
            None => Form::List(items),
        })
    }

    fn atom(&mut self, atom: &Constant) -> Result<Form<'a>, Refusal> {
        self.spend(size(std::slice::from_ref(atom)))?;
        Ok(match atom {
            Constant::Symbol(name) => Form::Symbol(self.names.intern(name)),
            &Constant::Foreign(index) => Form::Foreign(index),
            // The compiler quotes what it cannot read as the unspecified value.
            Constant::Unspecified => Form::Invalid,
            atom => Form::of_atom(atom, self.arena)
                .ok_or_else(|| unusable("holds an object that has no written form"))?,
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
