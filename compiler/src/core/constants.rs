//! The pool of literal data.

use crate::deep;
use crate::name::Names;
use crate::syntax::{Form, Syntax};
use microlisp_bytecode::Constant;
use std::collections::HashMap;
use std::ops::Index;

/// A node of the pool. Equal atoms other than strings have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstantId(pub u32);

impl ConstantId {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);
    pub const NULL: Self = Self(2);
    pub const UNSPECIFIED: Self = Self(3);
    pub const EOF: Self = Self(4);

    pub fn boolean(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

/// The constants that are the same object whenever they are spelled alike.
#[derive(PartialEq, Eq, Hash)]
enum Atom {
    Integer(i64),
    Float(u64),
    Number(String),
    Character(char),
    Symbol(String),
    Primitive(String),
}

pub struct Constants {
    nodes: Vec<Constant>,
    atoms: HashMap<Atom, ConstantId>,
    labels: HashMap<u32, ConstantId>,
    labelled: Vec<ConstantId>,
}

impl Default for Constants {
    fn default() -> Self {
        use Constant::{Boolean, Eof, Null, Unspecified};
        let nodes = vec![Boolean(false), Boolean(true), Null, Unspecified, Eof];
        Constants { nodes, atoms: HashMap::new(), labels: HashMap::new(), labelled: Vec::new() }
    }
}

impl Index<ConstantId> for Constants {
    type Output = Constant;

    fn index(&self, id: ConstantId) -> &Constant {
        &self.nodes[id.0 as usize]
    }
}

impl Constants {
    /// Adds a node. The parts of a list or vector are the numbers inside other ids.
    pub fn add(&mut self, constant: Constant) -> ConstantId {
        let fresh = ConstantId(self.nodes.len() as u32);
        let atom = match &constant {
            Constant::Boolean(value) => return ConstantId::boolean(*value),
            Constant::Null => return ConstantId::NULL,
            Constant::Unspecified => return ConstantId::UNSPECIFIED,
            Constant::Eof => return ConstantId::EOF,
            Constant::Integer(value) => Some(Atom::Integer(*value)),
            Constant::Float(value) => Some(Atom::Float(value.to_bits())),
            Constant::Number(text) => Some(Atom::Number(text.clone())),
            Constant::Character(value) => Some(Atom::Character(*value)),
            Constant::Symbol(name) => Some(Atom::Symbol(name.clone())),
            Constant::Primitive(name) => Some(Atom::Primitive(name.clone())),
            _ => None,
        };
        let id = atom.map_or(fresh, |atom| *self.atoms.entry(atom).or_insert(fresh));
        if id == fresh {
            self.nodes.push(constant);
        }
        id
    }

    /// Adds the datum that `syntax` spells, with its sharing and cycles.
    pub fn quote(&mut self, syntax: &Syntax<'_>, names: &Names) -> ConstantId {
        match syntax.form {
            Form::Reference(label) => {
                self.labels.get(&label).copied().unwrap_or(ConstantId::UNSPECIFIED)
            }
            Form::Labelled(..) => self.quote_labelled(syntax, names),
            form => {
                let node = self.node(form, names);
                self.add(node)
            }
        }
    }

    fn quote_labelled(&mut self, mut syntax: &Syntax<'_>, names: &Names) -> ConstantId {
        let mut labels = Vec::new();
        while let Form::Labelled(label, inner) = syntax.form {
            labels.push(label);
            syntax = inner;
        }
        // A container needs its id before its parts are quoted, as they may refer to it.
        let has_parts =
            matches!(syntax.form, Form::List([_, ..]) | Form::Dotted(..) | Form::Vector(_));
        let id = if has_parts {
            self.add(Constant::Vector(Vec::new()))
        } else {
            self.quote(syntax, names)
        };
        self.labels.extend(labels.into_iter().map(|label| (label, id)));
        self.labelled.push(id);
        if has_parts {
            self.nodes[id.0 as usize] = self.node(syntax.form, names);
        }
        id
    }

    fn node(&mut self, form: Form<'_>, names: &Names) -> Constant {
        let mut part = |item: &Syntax<'_>| deep(|| self.quote(item, names)).0;
        match form {
            Form::Boolean(value) => Constant::Boolean(value),
            Form::Integer(value) => Constant::Integer(value),
            Form::Float(value) => Constant::Float(value),
            Form::Number(text) => Constant::Number(text.into()),
            Form::Character(value) => Constant::Character(value),
            Form::String(text) => Constant::String(text.into()),
            Form::Symbol(name) => match names.spelling(name) {
                "#!eof" => Constant::Eof,
                "#!unspecific" => Constant::Unspecified,
                spelling => Constant::Symbol(spelling.into()),
            },
            Form::List([]) => Constant::Null,
            Form::List(items) => {
                Constant::List { items: items.iter().map(part).collect(), tail: None }
            }
            Form::Dotted(items, tail) => {
                let items = items.iter().map(&mut part).collect();
                Constant::List { items, tail: Some(part(tail)) }
            }
            Form::Vector(items) => Constant::Vector(items.iter().map(part).collect()),
            Form::Bytevector(bytes) => Constant::Bytevector(bytes.into()),
            Form::Foreign(index) => Constant::Foreign(index),
            Form::Labelled(..) | Form::Reference(_) | Form::Invalid => Constant::Unspecified,
        }
    }

    /// The nodes that a datum label names, which may therefore stand in several places.
    pub fn labelled(&self) -> impl Iterator<Item = ConstantId> {
        self.labelled.iter().copied()
    }

    pub fn nodes(&self) -> &[Constant] {
        &self.nodes
    }
}
