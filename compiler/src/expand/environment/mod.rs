//! What identifiers mean: the system environment, the top levels above it, and local scopes.

mod claims;
mod definitions;
mod locals;
mod scopes;
mod world;

pub use claims::{Claims, Outline};
pub use definitions::{Kept, Seen};
pub use locals::Locals;
pub use scopes::{Environment, IsDefined};
pub use world::{Exports, Fallback, Library, World};

use super::macros::Macro;
use super::rules::Repetitions;
use crate::core::Variable;
use crate::name::{ModuleId, Name};
use crate::system::SystemId;
use std::sync::Arc;

/// The meaning of an identifier. Two identifiers mean the same exactly when these are equal.
#[derive(Clone, Debug)]
pub enum Binding {
    /// With the phase of the code that binds it.
    Local(Variable, u32),
    /// Likewise, a pattern variable of `syntax-case`.
    Pattern(Variable, u32, Repetitions),
    TopLevel(TopLevel),
    Macro(Arc<Macro>),
    System(SystemId),
}

impl Binding {
    /// One more than the index of the newest name that it holds.
    pub fn names_needed(&self) -> usize {
        match self {
            Binding::Macro(definition) => definition.names_needed(),
            Binding::TopLevel(variable) => variable.name.index() + 1,
            Binding::Local(..) | Binding::Pattern(..) | Binding::System(_) => 0,
        }
    }

    /// Roughly the memory that it takes to keep this in a table, in bytes.
    fn memory(&self) -> usize {
        const TABLE_ENTRY: usize = 64;
        TABLE_ENTRY + if let Binding::Macro(definition) = self { definition.memory() } else { 0 }
    }
}

impl PartialEq for Binding {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Binding::Local(a, phase), Binding::Local(b, other))
            | (Binding::Pattern(a, phase, _), Binding::Pattern(b, other, _)) => {
                (a, phase) == (b, other)
            }
            (Binding::TopLevel(a), Binding::TopLevel(b)) => a == b,
            (Binding::Macro(a), Binding::Macro(b)) => Arc::ptr_eq(a, b),
            (Binding::System(a), Binding::System(b)) => a == b,
            _ => false,
        }
    }
}

/// A variable of a program or of a user's library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TopLevel {
    pub module: ModuleId,
    pub name: Name,
    /// Zero, unless a macro introduced the name: then it tells apart those of one spelling.
    pub serial: u32,
}

/// The outcome of looking an identifier up.
#[derive(Clone, Debug)]
pub struct Resolution {
    /// `None` if the identifier is unbound.
    pub binding: Option<Binding>,
    /// The top level where the search ended, and the name that was sought there.
    pub module: ModuleId,
    pub name: Name,
    /// Whether a local scope binds it, even if to what a top level has.
    pub is_lexical: bool,
}

impl Resolution {
    /// Its binding, or else the variable that a definition would make.
    pub fn meaning(&self) -> Binding {
        self.binding.clone().unwrap_or(Binding::TopLevel(self.own_variable()))
    }

    /// The variable that a definition of the name would make in that top level.
    pub fn own_variable(&self) -> TopLevel {
        TopLevel { module: self.module, name: self.name, serial: 0 }
    }
}
