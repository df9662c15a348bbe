//! The local scopes that are open around the form being expanded.
//!
//! Each name has a stack of its bindings, so a look-up costs the same at any nesting depth. A local
//! macro can only be used within its scope, so a depth is enough to say where it was defined.

use super::Binding;
use crate::expand::procedural::Property;
use crate::name::Name;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Default)]
pub struct Locals {
    /// For each name, its bindings and their depths, outermost first.
    stacks: FxHashMap<Name, SmallVec<[(u32, Binding); 1]>>,
    /// Every name that is bound, in order of binding.
    trail: Vec<Name>,
    depth: u32,
    /// The bindings that `fluid-let-syntax` has replaced, each with what stands for it.
    pub fluids: Vec<(Binding, Binding)>,
    pub properties: Vec<Property>,
}

/// A state of [`Locals`] to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    bindings: usize,
    fluids: usize,
    properties: usize,
    depth: u32,
}

impl Locals {
    pub fn depth(&self) -> u32 {
        self.depth
    }

    pub fn open(&mut self) {
        self.depth += 1;
    }

    pub fn mark(&self) -> Mark {
        let (fluids, properties) = (self.fluids.len(), self.properties.len());
        Mark { bindings: self.trail.len(), fluids, properties, depth: self.depth }
    }

    /// Closes the scopes that were opened after `mark` was taken.
    pub fn restore(&mut self, mark: Mark) {
        for name in self.trail.drain(mark.bindings..) {
            self.stacks.get_mut(&name).and_then(SmallVec::pop);
        }
        self.fluids.truncate(mark.fluids);
        self.properties.truncate(mark.properties);
        self.depth = mark.depth;
    }

    /// Binds `name` in the innermost scope.
    pub fn bind(&mut self, name: Name, binding: Binding) {
        self.stacks.entry(name).or_default().push((self.depth, binding));
        self.trail.push(name);
    }

    /// The binding of `name` as seen from the scope at `depth`, after its own depth.
    pub fn find(&self, name: Name, depth: u32) -> Option<&(u32, Binding)> {
        let stack = self.stacks.get(&name)?;
        let visible = stack.partition_point(|&(bound_at, _)| bound_at <= depth);
        stack[..visible].last()
    }

    pub fn in_innermost_scope(&self, name: Name) -> Option<&Binding> {
        let (depth, binding) = self.stacks.get(&name)?.last()?;
        (*depth == self.depth).then_some(binding)
    }

    pub fn names(&self) -> &[Name] {
        &self.trail
    }
}
