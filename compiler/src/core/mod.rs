//! The core language: what every dialect expands to, and what the later passes rewrite.
//!
//! Trees are immutable and live in the compilation's arena. Each [`Variable`] is bound in exactly
//! one place, so an expression that binds variables must not stand in a program twice.

mod build;
mod builtins;
mod constants;
mod meter;
mod print;
mod program;
mod validate;
mod walk;

pub use builtins::{Builtin, Family, Primitive};
pub use constants::{ConstantId, Constants};
pub use meter::{Exhausted, Meter};
pub use print::{Naming, print, print_definitions, print_with};
pub use program::{Definition, Program};
pub use validate::{Grammar, validate};

use crate::source::Span;

pub type Expr<'a> = &'a Node<'a>;

#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    pub kind: Kind<'a>,
    pub site: Site,
}

impl<'a> Node<'a> {
    pub fn as_local(&self) -> Option<Variable> {
        if let Kind::Local(variable) = self.kind { Some(variable) } else { None }
    }

    pub fn as_operation(&self) -> Option<(Builtin, &'a [Expr<'a>])> {
        let Kind::Operation(primitive, operands) = self.kind else { return None };
        Some((primitive.builtin, operands))
    }

    pub fn is_procedure(&self) -> bool {
        matches!(self.kind, Kind::Lambda(_) | Kind::CaseLambda(_))
    }

    /// Whether a continuation may be captured in it, as far as a glance can tell.
    pub fn may_return_twice(&self) -> bool {
        match self.kind {
            Kind::Operation(primitive, operands) => {
                primitive.may_use_port() || !operands.iter().all(|operand| operand.is_leaf())
            }
            _ => !self.is_leaf() && !self.is_procedure(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Kind<'a> {
    Constant(ConstantId),
    Local(Variable),
    SetLocal(Variable, Expr<'a>),
    Global(Global),
    /// An error if the global is not defined yet.
    SetGlobal(Global, Expr<'a>),
    /// May stand anywhere, and more than once for one global.
    DefineGlobal(Global, Expr<'a>),
    /// A primitive as a value.
    Primitive(Primitive),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    /// Effects, then the result.
    Sequence(&'a [Expr<'a>], Expr<'a>),
    Lambda(&'a Lambda<'a>),
    /// The first clause that accepts the arguments runs.
    CaseLambda(&'a [&'a Lambda<'a>]),
    /// The operator is evaluated first, then the operands from left to right.
    Call(Expr<'a>, &'a [Expr<'a>]),
    /// A call of a primitive that accepts these operands and is not `Effect::Control`.
    Operation(Primitive, &'a [Expr<'a>]),
    /// Binds in order; each value is in the scope of the bindings before it.
    Let(&'a [Binding<'a>], Expr<'a>),
    /// `letrec*`.
    Letrec(&'a [Binding<'a>], Expr<'a>),
    /// Recursive procedures whose variables are never assigned. Only the later passes make it.
    Fix(&'a [Function<'a>], Expr<'a>),
    /// As `Fix`, for procedures that are only called where their result is that of this whole
    /// expression. They need no closure and no frame: a call is a jump. Only the optimiser makes it.
    Labels(&'a [Function<'a>], Expr<'a>),
    /// A jump to one of the enclosing `Labels` of this procedure, leaving whatever was pending.
    Goto(Variable, &'a [Expr<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub struct Lambda<'a> {
    /// Empty for an anonymous procedure.
    pub name: &'a str,
    /// With `rest`, the last one takes a list of the remaining arguments.
    pub parameters: &'a [Variable],
    pub rest: bool,
    pub body: Expr<'a>,
    /// `Span::NONE` marks a procedure of the bundled libraries.
    pub span: Span,
}

impl Lambda<'_> {
    /// The least number of arguments.
    pub fn required(&self) -> usize {
        self.parameters.len() - usize::from(self.rest)
    }

    pub fn accepts(&self, arguments: usize) -> bool {
        arguments == self.required() || (self.rest && arguments > self.required())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Binding<'a> {
    pub variable: Variable,
    pub value: Expr<'a>,
}

/// A procedure, and the variable that names it.
#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub variable: Variable,
    pub lambda: &'a Lambda<'a>,
}

/// Where an expression came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Site {
    pub span: Span,
    /// The inlined call whose body it was part of.
    pub within: Option<Inlining>,
}

impl From<Span> for Site {
    fn from(span: Span) -> Self {
        Site { span, within: None }
    }
}

/// Declares an index into one of the program's tables.
macro_rules! index {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            /// A dense number, for side tables.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index! {
    /// A lexical variable.
    Variable
}
index! {
    /// A top-level variable.
    Global
}
index! {
    /// A call that was replaced by the body of its procedure.
    Inlining
}
