//! A whole program in the core language, with the tables that its trees point into.

use super::{
    Builtin, ConstantId, Constants, Expr, Global, Inlining, Kind, Meter, Primitive, Site, Variable,
};
use crate::source::Span;
use bumpalo::Bump;
use microlisp_bytecode::Signature;
use rustc_hash::FxHashSet;
use std::cell::Cell;

/// Finds a primitive by name, so that passes can make calls of `car`, `eq?` and the like.
pub type PrimitiveLookup<'a> = &'a dyn Fn(&str) -> Option<&'static Signature>;

pub struct Program<'a> {
    pub arena: &'a Bump,
    pub constants: Constants,
    pub variables: Vec<VariableInfo<'a>>,
    pub globals: Vec<GlobalInfo<'a>>,
    /// Definitions from the bundled libraries, in any order. Those that are needed, or that have a
    /// link name, run before `body`, each after the ones that it uses.
    pub library: Vec<Definition<'a>>,
    /// The top-level forms in order. The value of the last is the value of the program.
    pub body: Vec<Expr<'a>>,
    /// The lists that [`Self::with_field_names`] has made.
    pub field_names: FxHashSet<ConstantId>,
    /// Whether it runs beside other images, which can hand it any procedure.
    pub is_open: bool,
    /// Whether it is to be optimised, so that calls need not stay calls.
    pub is_optimised: bool,
    pub meter: Meter<'a>,
    /// The name of the procedure and the site of the call, for each [`Inlining`].
    inlinings: Vec<(&'a str, Site)>,
    primitives: PrimitiveLookup<'a>,
    /// By builtin: whether an expression has been made of it.
    mentioned: [Cell<bool>; Builtin::ALL.len() + 1],
}

#[derive(Clone, Copy, Debug)]
pub struct Definition<'a> {
    pub global: Global,
    pub value: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct VariableInfo<'a> {
    /// Empty for a temporary, which debuggers do not show.
    pub name: &'a str,
    /// Whether some `SetLocal` names it.
    pub assigned: bool,
    /// Whether `letrec`, and not `letrec*`, binds it.
    pub parallel: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct GlobalInfo<'a> {
    pub name: &'a str,
    /// The name under which other images see it. A private global has none.
    pub link: Option<&'a str>,
    /// Whether another image may assign or redefine it, so that nothing is known of its value.
    pub late_bound: bool,
    /// Whether the optimiser has found that it has one value whenever it is read.
    pub is_stable: bool,
}

impl<'a> Program<'a> {
    pub fn new(arena: &'a Bump, primitives: PrimitiveLookup<'a>) -> Self {
        Program {
            arena,
            constants: Constants::default(),
            variables: Vec::new(),
            globals: Vec::new(),
            library: Vec::new(),
            body: Vec::new(),
            field_names: FxHashSet::default(),
            is_open: false,
            is_optimised: false,
            meter: Meter::unlimited(),
            inlinings: Vec::new(),
            primitives,
            mentioned: [const { Cell::new(false) }; _],
        }
    }

    /// A new variable, to be bound once.
    pub fn variable(&mut self, name: &str) -> Variable {
        let name = self.arena.alloc_str(name);
        self.add_variable(VariableInfo { name, assigned: false, parallel: false })
    }

    pub fn add_variable(&mut self, info: VariableInfo<'a>) -> Variable {
        self.variables.push(info);
        Variable(self.variables.len() as u32 - 1)
    }

    /// A new global. One that is used but never defined is an error when it is reached.
    pub fn global(&mut self, name: &str, link: Option<&str>, late_bound: bool) -> Global {
        let name = self.arena.alloc_str(name);
        let link = link.map(|link| &*self.arena.alloc_str(link));
        self.globals.push(GlobalInfo { name, link, late_bound, is_stable: false });
        Global(self.globals.len() as u32 - 1)
    }

    pub fn name_of(&self, variable: Variable) -> &'a str {
        self.variables[variable.index()].name
    }

    /// Whether evaluating it has no effect, and gives the same value at any time.
    pub fn is_atom(&self, expr: Expr<'_>) -> bool {
        match expr.kind {
            Kind::Constant(_) | Kind::Primitive(_) => true,
            Kind::Local(variable) => !self.is_assigned(variable),
            _ => false,
        }
    }

    pub fn is_assigned(&self, variable: Variable) -> bool {
        self.variables[variable.index()].assigned
    }

    /// Records that the call at `site` was replaced by the body of the procedure `name`.
    pub fn add_inlining(&mut self, name: &'a str, site: Site) -> Inlining {
        self.inlinings.push((name, site));
        Inlining(self.inlinings.len() as u32 - 1)
    }

    pub fn inlining(&self, inlining: Inlining) -> (&'a str, Site) {
        self.inlinings[inlining.index()]
    }

    pub fn find_primitive(&self, name: &str) -> Option<Primitive> {
        (self.primitives)(name).map(|signature| self.mention(signature))
    }

    pub(super) fn mention(&self, signature: &'static Signature) -> Primitive {
        let primitive = Primitive::new(signature);
        self.mentioned[primitive.builtin as usize].set(true);
        primitive
    }

    /// False if the builtin is nowhere in the program, which can save a pass its walk.
    pub fn may_use(&self, builtin: Builtin) -> bool {
        self.mentioned[builtin as usize].get()
    }
}

impl Site {
    /// Whether this is in no user's file.
    pub fn is_library(self) -> bool {
        self.span == Span::NONE
    }
}
