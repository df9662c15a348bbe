//! The tree that the reader makes and macros transform. It lives in the compilation's arena.

use crate::name::Name;
use crate::source::Span;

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
