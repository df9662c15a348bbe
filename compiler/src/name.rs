//! Interned identifiers, with the aliases that make macros hygienic.

use std::collections::HashMap;
use std::sync::Arc;

/// An identifier. Two are the same identifier exactly when they are equal; an alias is spelled like
/// its original but equals nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(u32);

impl Name {
    /// A dense number, for side tables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, Default)]
pub struct Names {
    spellings: Vec<Arc<str>>,
    interned: HashMap<Arc<str>, Name>,
}

impl Names {
    pub fn intern(&mut self, spelling: &str) -> Name {
        if let Some(&name) = self.interned.get(spelling) {
            return name;
        }
        let spelling: Arc<str> = spelling.into();
        let name = self.add(spelling.clone());
        self.interned.insert(spelling, name);
        name
    }

    /// A new identifier with the spelling of `original`.
    pub fn alias(&mut self, original: Name) -> Name {
        self.add(self.spellings[original.index()].clone())
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.spellings[name.index()]
    }

    fn add(&mut self, spelling: Arc<str>) -> Name {
        self.spellings.push(spelling);
        Name(self.spellings.len() as u32 - 1)
    }
}
