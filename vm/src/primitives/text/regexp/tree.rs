//! A regular expression with its names, case and abbreviations resolved.

use std::sync::Arc;

use super::assertion::Assertion;
use crate::primitives::text::char_set::CharSet;

pub enum Node {
    Char(char),
    Class(Arc<CharSet>),
    Sequence(Vec<Node>),
    /// In order of preference.
    Alternatives(Vec<Node>),
    Repeat(Box<Node>, Repetition),
    Submatch(Box<Node>, usize),
    Assert(Assertion),
    LookAround {
        body: Box<Node>,
        behind: bool,
        negated: bool,
    },
    Backref(Arc<Backref>),
}

#[derive(Clone, Copy)]
pub struct Repetition {
    pub least: usize,
    pub most: Option<usize>,
    pub greedy: bool,
}

pub struct Backref {
    /// The first of these submatches that has matched is meant.
    pub numbers: Vec<usize>,
    pub ignores_case: bool,
}

/// The name of each submatch from number 1 on, if it has one.
#[derive(Default)]
pub struct Submatches(pub Vec<Option<Box<str>>>);

pub struct Pattern {
    pub root: Node,
    pub submatches: Submatches,
    pub has_backrefs: bool,
}

impl Submatches {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn named(&self, name: &str) -> impl Iterator<Item = usize> {
        (1..).zip(&self.0).filter(move |(_, own)| own.as_deref() == Some(name)).map(|found| found.0)
    }
}

impl Node {
    pub fn sequence(nodes: Vec<Node>) -> Node {
        <[Node; 1]>::try_from(nodes).map_or_else(Node::Sequence, |[only]| only)
    }

    /// The characters that it matches, if it always matches exactly one.
    pub fn as_set(&self) -> Option<Arc<CharSet>> {
        match self {
            Node::Char(character) => Some(Arc::new(CharSet::of([*character]))),
            Node::Class(set) => Some(set.clone()),
            _ => None,
        }
    }

    pub fn may_be_empty(&self) -> bool {
        match self {
            Node::Char(_) | Node::Class(_) => false,
            Node::Sequence(nodes) => nodes.iter().all(Node::may_be_empty),
            Node::Alternatives(nodes) => nodes.iter().any(Node::may_be_empty),
            Node::Repeat(body, repetition) => repetition.least == 0 || body.may_be_empty(),
            Node::Submatch(body, _) => body.may_be_empty(),
            Node::Assert(_) | Node::LookAround { .. } | Node::Backref(_) => true,
        }
    }

    /// Whether it can match only at the start of the text.
    pub fn is_anchored(&self) -> bool {
        match self {
            Node::Assert(assertion) => matches!(assertion, Assertion::TextStart),
            Node::Sequence(nodes) => nodes.first().is_some_and(Node::is_anchored),
            Node::Alternatives(nodes) => nodes.iter().all(Node::is_anchored),
            Node::Submatch(body, _) => body.is_anchored(),
            _ => false,
        }
    }
}
