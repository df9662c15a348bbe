//! Interned identifiers, with the aliases that make macros hygienic.

use rustc_hash::FxHashMap;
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
    mark: Mark,
}

/// Tells one use of a macro from another. All the aliases that a use makes have its mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mark(u32);

impl Mark {
    /// Of a name that no macro introduced.
    const NONE: Mark = Mark(0);
    /// The bit that is set if a `module` or a splicing `let-syntax` did the renaming, and no macro.
    const REGION: u32 = 1;
}

#[derive(Clone, Debug, Default)]
pub struct Names {
    entries: Vec<Entry>,
    interned: HashMap<Arc<str>, Name>,
    system_aliases: HashMap<Name, Name>,
    spelling_bytes: usize,
    last_mark: Mark,
    /// The aliases by what they were made from. Few programs need this, so it is filled on demand,
    /// and so far covers the first `indexed` entries.
    by_origin: FxHashMap<(Name, ModuleId, Mark), Name>,
    indexed: usize,
}

impl Names {
    pub fn intern(&mut self, spelling: &str) -> Name {
        if let Some(name) = self.find(spelling) {
            return name;
        }
        let spelling: Arc<str> = spelling.into();
        let name = Name(self.entries.len() as u32);
        self.spelling_bytes += spelling.len();
        self.entries.push(Entry {
            spelling: spelling.clone(),
            plain: name,
            origin: None,
            mark: Mark::NONE,
        });
        self.interned.insert(spelling, name);
        name
    }

    /// The plain name of this spelling, if it has been interned.
    pub fn find(&self, spelling: &str) -> Option<Name> {
        self.interned.get(spelling).copied()
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Makes room for so many more names.
    pub fn reserve(&mut self, count: usize) {
        self.entries.reserve(count);
        self.interned.reserve(count);
    }

    /// A new identifier with the spelling of `original`, which means nothing until it is bound.
    pub fn alias(&mut self, original: Name) -> Name {
        self.add_alias(original, None, Mark::NONE)
    }

    /// A new identifier that, unless it is bound, means what `original` means in `scope`.
    pub fn rename(&mut self, original: Name, scope: Scope, mark: Mark) -> Name {
        self.add_alias(original, Some((original, scope)), mark)
    }

    /// An alias that has the same siblings as `original`.
    pub fn stand_in(&mut self, original: Name, scope: Scope) -> Name {
        self.rename(original, scope, Mark::NONE)
    }

    pub fn new_mark(&mut self) -> Mark {
        self.last_mark = Mark(self.last_mark.0.checked_add(2).unwrap_or(2));
        self.last_mark
    }

    /// The mark with which a `module` or a splicing `let-syntax` renames its forms.
    pub fn new_region(&mut self) -> Mark {
        Mark(self.new_mark().0 | Mark::REGION)
    }

    /// If a region made this alias: the name outside it, where the region stands, and its mark.
    pub fn outside_region(&self, name: Name) -> Option<(Name, Scope, Mark)> {
        let Entry { origin, mark, .. } = self.entries[name.index()];
        origin.filter(|_| mark.0 & Mark::REGION != 0).map(|(name, scope)| (name, scope, mark))
    }

    /// As [`Self::rename`], but it gives the alias that `mark` has made already, if there is one.
    pub fn renamed_once(&mut self, original: Name, scope: Scope, mark: Mark) -> Name {
        for (index, entry) in self.entries.iter().enumerate().skip(self.indexed) {
            if let Some((original, scope)) = entry.origin {
                self.by_origin.insert((original, scope.module, entry.mark), Name(index as u32));
            }
        }
        self.indexed = self.entries.len();
        let known = self.by_origin.get(&(original, scope.module, mark)).copied();
        known.unwrap_or_else(|| self.rename(original, scope, mark))
    }

    /// The identifier `spelling`, as if it had been written next to `context` and had passed through
    /// the same macros. This is `datum->syntax`.
    pub fn sibling(&mut self, mut context: Name, spelling: &str) -> Name {
        let mut history = Vec::new();
        while let Entry { origin: Some((original, scope)), mark, .. } =
            self.entries[context.index()]
        {
            history.extend((mark != Mark::NONE).then_some((scope, mark)));
            context = original;
        }
        let plain = self.intern(spelling);
        history.into_iter().rfold(plain, |name, (scope, mark)| self.renamed_once(name, scope, mark))
    }

    /// An identifier for a special form, primitive or definition of the system environment, which
    /// no binding in a program can mask. It is shared, so it must not be bound itself.
    pub fn system(&mut self, spelling: &str) -> Name {
        let original = self.intern(spelling);
        if let Some(&alias) = self.system_aliases.get(&original) {
            return alias;
        }
        let mark = self.new_mark();
        let alias = self.rename(original, Scope::SYSTEM, mark);
        self.system_aliases.insert(original, alias);
        alias
    }

    /// One name that stands for all the siblings of `name`.
    pub fn history(&mut self, name: Name) -> Name {
        self.sibling(name, "")
    }

    /// The inverse of [`Name::index`].
    pub fn at(&self, index: usize) -> Option<Name> {
        (index < self.entries.len()).then_some(Name(index as u32))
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
        self.entries.len() * size_of::<Entry>()
            + (self.interned.len() + self.by_origin.len()) * 64
            + self.spelling_bytes
    }

    /// Forgets all but the first `count` identifiers.
    pub fn truncate(&mut self, count: usize) {
        for (index, entry) in (count..).zip(self.entries.drain(count..)) {
            let name = Name(index as u32);
            if entry.plain == name {
                self.spelling_bytes -= entry.spelling.len();
                self.interned.remove(&entry.spelling);
            } else if let Some((original, scope)) = entry.origin {
                if scope == Scope::SYSTEM && self.system_aliases.get(&original) == Some(&name) {
                    self.system_aliases.remove(&original);
                }
                if index < self.indexed {
                    self.by_origin.remove(&(original, scope.module, entry.mark));
                }
            }
        }
        self.indexed = self.indexed.min(count);
    }

    fn add_alias(&mut self, original: Name, origin: Option<(Name, Scope)>, mark: Mark) -> Name {
        self.entries.push(Entry { origin, mark, ..self.entries[original.index()].clone() });
        Name(self.entries.len() as u32 - 1)
    }
}
