//! The tree that the reader makes and macros transform. It lives in the compilation's arena.

use crate::name::Name;
use crate::span::Span;
use bumpalo::Bump;
use microlisp_bytecode::Constant;

#[derive(Clone, Copy, Debug)]
pub struct Syntax<'a> {
    pub form: Form<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Form<'a> {
    Boolean(bool),
    Integer(i64),
    Float(f64),
    /// Any other number, as `number->string` writes it.
    Number(&'a str),
    Character(char),
    String(&'a str),
    Symbol(Name),
    /// A proper list, perhaps empty.
    List(&'a [Syntax<'a>]),
    /// At least one item, and a tail that is neither a `List` nor a `Dotted`.
    Dotted(&'a [Syntax<'a>], &'a Syntax<'a>),
    Vector(&'a [Syntax<'a>]),
    Bytevector(&'a [u8]),
    /// `#0=datum`. The reader renumbers labels, so that each is unique.
    Labelled(u32, &'a Syntax<'a>),
    /// `#0#`.
    Reference(u32),
    /// A run-time value inside data given to `eval`.
    Foreign(u32),
    /// Something already reported as unreadable; later passes keep quiet about it.
    Invalid,
}

impl<'a> Form<'a> {
    /// The atom that `constant` is, unless it is a symbol or has no written form.
    pub fn of_atom(constant: &Constant, arena: &'a Bump) -> Option<Self> {
        Some(match constant {
            &Constant::Boolean(value) => Form::Boolean(value),
            Constant::Null => Form::List(&[]),
            &Constant::Integer(value) => Form::Integer(value),
            &Constant::Float(value) => Form::Float(value),
            Constant::Number(text) => Form::Number(arena.alloc_str(text)),
            &Constant::Character(value) => Form::Character(value),
            Constant::String(text) => Form::String(arena.alloc_str(text)),
            Constant::Bytevector(bytes) => Form::Bytevector(arena.alloc_slice_copy(bytes)),
            _ => return None,
        })
    }

    /// The inverse of [`Self::of_atom`].
    pub fn to_atom(self) -> Option<Constant> {
        Some(match self {
            Form::Boolean(value) => Constant::Boolean(value),
            Form::List([]) => Constant::Null,
            Form::Integer(value) => Constant::Integer(value),
            Form::Float(value) => Constant::Float(value),
            Form::Number(text) => Constant::Number(text.into()),
            Form::Character(value) => Constant::Character(value),
            Form::String(text) => Constant::String(text.into()),
            Form::Bytevector(bytes) => Constant::Bytevector(bytes.into()),
            _ => return None,
        })
    }

    /// Whether both are atoms, other than symbols, and are written alike.
    pub fn is_same_atom(self, other: Form<'_>) -> bool {
        match (self, other) {
            (Form::Number(a), Form::Number(b)) | (Form::String(a), Form::String(b)) => a == b,
            (Form::Bytevector(a), Form::Bytevector(b)) => a == b,
            (Form::Boolean(a), Form::Boolean(b)) => a == b,
            (Form::Integer(a), Form::Integer(b)) => a == b,
            (Form::Float(a), Form::Float(b)) => a.to_bits() == b.to_bits(),
            (Form::Character(a), Form::Character(b)) => a == b,
            _ => false,
        }
    }

    /// An atom that holds nothing in an arena. Anything else becomes `Invalid`.
    pub fn unborrowed(self) -> Form<'static> {
        match self {
            Form::Boolean(value) => Form::Boolean(value),
            Form::Integer(value) => Form::Integer(value),
            Form::Float(value) => Form::Float(value),
            Form::Character(value) => Form::Character(value),
            Form::Reference(label) => Form::Reference(label),
            Form::Foreign(index) => Form::Foreign(index),
            _ => Form::Invalid,
        }
    }
}

type Slice<'a> = &'a [Syntax<'a>];

self_cell::self_cell! {
    /// Syntax that owns its arena.
    pub struct OwnedForms {
        owner: Bump,
        #[covariant]
        dependent: Slice,
    }
}
