//! The local names in scope at one point of a walk, found in constant time at any depth.

use rustc_hash::FxHashMap;

use crate::name::Name;

pub(super) struct Scopes<T> {
    /// Outermost first, each with the index of the binding that it masks.
    bindings: Vec<(Name, T, Option<usize>)>,
    innermost: FxHashMap<Name, usize>,
}

/// The start of a scope.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

impl<T> Scopes<T> {
    pub fn new() -> Self {
        Scopes { bindings: Vec::new(), innermost: FxHashMap::default() }
    }

    pub fn mark(&self) -> Mark {
        Mark(self.bindings.len())
    }

    pub fn bind(&mut self, name: Name, value: T) {
        let masked = self.innermost.insert(name, self.bindings.len());
        self.bindings.push((name, value, masked));
    }

    pub fn contains(&self, name: Name) -> bool {
        self.innermost.contains_key(&name)
    }

    pub fn get_mut(&mut self, name: Name) -> Option<&mut T> {
        Some(&mut self.bindings[*self.innermost.get(&name)?].1)
    }

    /// The binding of `name`, if it was made since `mark`.
    pub fn since(&self, mark: Mark, name: Name) -> Option<&T> {
        self.innermost
            .get(&name)
            .filter(|&&index| index >= mark.0)
            .map(|&index| &self.bindings[index].1)
    }

    /// Every binding of `name`, innermost first.
    pub fn all(&self, name: Name) -> impl Iterator<Item = &T> {
        std::iter::successors(self.innermost.get(&name).copied(), |&index| self.bindings[index].2)
            .map(|index| &self.bindings[index].1)
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.innermost.keys().copied()
    }

    /// Ends the innermost binding, if it was made since `mark`.
    pub fn pop_since(&mut self, mark: Mark) -> Option<(Name, T)> {
        if self.bindings.len() <= mark.0 {
            return None;
        }
        let (name, value, masked) = self.bindings.pop()?;
        match masked {
            Some(index) => self.innermost.insert(name, index),
            None => self.innermost.remove(&name),
        };
        Some((name, value))
    }

    pub fn close(&mut self, mark: Mark) {
        while self.pop_since(mark).is_some() {}
    }
}
