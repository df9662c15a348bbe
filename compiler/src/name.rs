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

/// A top level: the system environment, a library, a program, or an environment of `eval`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ModuleId(pub u32);

impl ModuleId {
    pub const SYSTEM: ModuleId = ModuleId(0);
}

/// A place in a program: a top level, and how many local scopes are open within it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scope {
    pub module: ModuleId,
    pub depth: u32,
}

impl Scope {
    pub const SYSTEM: Scope = Scope { module: ModuleId::SYSTEM, depth: 0 };
}

#[derive(Clone, Debug)]
struct Entry {
    spelling: Arc<str>,
    /// The plain name of this spelling.
    plain: Name,
    /// Unless something binds the alias itself, it means what this name means in this scope.
    origin: Option<(Name, Scope)>,
}

#[derive(Clone, Debug, Default)]
pub struct Names {
    entries: Vec<Entry>,
    interned: HashMap<Arc<str>, Name>,
    system_aliases: HashMap<Name, Name>,
    spelling_bytes: usize,
}

impl Names {
    pub fn intern(&mut self, spelling: &str) -> Name {
        if let Some(name) = self.find(spelling) {
            return name;
        }
        let spelling: Arc<str> = spelling.into();
        let name = Name(self.entries.len() as u32);
        self.spelling_bytes += spelling.len();
        self.entries.push(Entry { spelling: spelling.clone(), plain: name, origin: None });
        self.interned.insert(spelling, name);
        name
    }

    /// The plain name of this spelling, if it has been interned.
    pub fn find(&self, spelling: &str) -> Option<Name> {
        self.interned.get(spelling).copied()
    }

    /// Makes room for so many more names.
    pub fn reserve(&mut self, count: usize) {
        self.entries.reserve(count);
        self.interned.reserve(count);
    }

    /// A new identifier with the spelling of `original`, which means nothing until it is bound.
    pub fn alias(&mut self, original: Name) -> Name {
        self.add_alias(original, None)
    }

    /// A new identifier that, unless it is bound, means what `original` means in `scope`.
    pub fn rename(&mut self, original: Name, scope: Scope) -> Name {
        self.add_alias(original, Some((original, scope)))
    }

    /// An identifier for a special form, primitive or definition of the system environment, which
    /// no binding in a program can mask. It is shared, so it must not be bound itself.
    pub fn system(&mut self, spelling: &str) -> Name {
        let original = self.intern(spelling);
        if let Some(&alias) = self.system_aliases.get(&original) {
            return alias;
        }
        let alias = self.rename(original, Scope::SYSTEM);
        self.system_aliases.insert(original, alias);
        alias
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.entries[name.index()].spelling
    }

    /// The identifier that a program would get by writing `name`'s spelling.
    pub fn plain(&self, name: Name) -> Name {
        self.entries[name.index()].plain
    }

    /// What [`Names::rename`] made this alias from.
    pub fn origin(&self, name: Name) -> Option<(Name, Scope)> {
        self.entries[name.index()].origin
    }

    /// Roughly the memory that the table holds, in bytes.
    pub fn memory(&self) -> usize {
        self.entries.len() * size_of::<Entry>() + self.interned.len() * 64 + self.spelling_bytes
    }

    /// Forgets all but the first `count` identifiers.
    pub fn truncate(&mut self, count: usize) {
        for (index, entry) in (count..).zip(self.entries.drain(count..)) {
            let name = Name(index as u32);
            if entry.plain == name {
                self.spelling_bytes -= entry.spelling.len();
                self.interned.remove(&entry.spelling);
            } else if let Some((original, Scope::SYSTEM)) = entry.origin
                && self.system_aliases.get(&original) == Some(&name)
            {
                self.system_aliases.remove(&original);
            }
        }
    }

    fn add_alias(&mut self, original: Name, origin: Option<(Name, Scope)>) -> Name {
        self.entries.push(Entry { origin, ..self.entries[original.index()].clone() });
        Name(self.entries.len() as u32 - 1)
    }
}
