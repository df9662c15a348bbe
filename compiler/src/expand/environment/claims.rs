//! A top level may define a name that it also imports, even after using it. The uses that come first
//! must know that, so the definition *claims* the name, and expansion starts again.

use crate::expand::shape::{identifier, list, split};
use crate::name::{ModuleId, Name, Names};
use crate::syntax::Syntax;
use rustc_hash::{FxHashMap, FxHashSet};

use super::World;

type Key = (ModuleId, Name);

#[derive(Default)]
pub struct Claims<'w> {
    /// What earlier attempts at this expansion have found.
    known: FxHashSet<Key>,
    /// The names that have been used in their imported meaning.
    borrowed: FxHashSet<Key>,
    has_grown: bool,
    /// The file of which a part is being compiled, and the first form of that part.
    outline: Option<(&'w Outline, usize)>,
}

impl<'w> Claims<'w> {
    pub fn contains(&self, key @ (module, name): Key) -> bool {
        let is_ahead = |(outline, start): (&Outline, usize)| {
            module == World::PROGRAM && outline.variables.get(&name).is_some_and(|&at| at >= start)
        };
        self.known.contains(&key) || self.outline.is_some_and(is_ahead)
    }

    pub fn borrow(&mut self, key: Key) {
        if key.0 != ModuleId::SYSTEM {
            self.borrowed.insert(key);
        }
    }

    /// Notes that the name is being defined or assigned.
    pub fn take(&mut self, key: Key) {
        self.has_grown |= self.borrowed.remove(&key) && self.known.insert(key);
    }

    pub fn has_grown(&self) -> bool {
        self.has_grown
    }

    pub fn for_next_attempt<'n>(self) -> Claims<'n> {
        Claims { known: self.known, ..Claims::default() }
    }

    pub fn look_ahead(&mut self, outline: &'w Outline, start: usize) {
        self.outline = Some((outline, start));
    }
}

/// What a file plainly defines, found without expanding it.
#[derive(Default)]
pub struct Outline {
    /// The last form that defines each variable, by its index.
    variables: FxHashMap<Name, usize>,
    /// The first form that defines each `syntax-rules` macro.
    pub macros: FxHashMap<Name, usize>,
}

impl Outline {
    pub fn of(forms: &[Syntax<'_>], names: &Names) -> Outline {
        let is = |word, item: Option<&Syntax<'_>>| {
            item.copied().and_then(identifier).is_some_and(|name| names.spelling(name) == word)
        };
        let mut outline = Outline::default();
        for (index, &form) in forms.iter().enumerate() {
            let items = list(form).unwrap_or_default();
            let Some(&(mut target)) = items.get(1) else { continue };
            while let Some(&heading) = split(target).0.first() {
                target = heading;
            }
            let Some(name) = identifier(target) else { continue };
            let rules = items.get(2).and_then(|&value| split(value).0.first());
            if is("define", items.first()) {
                outline.variables.insert(name, index);
            } else if is("define-syntax", items.first()) && is("syntax-rules", rules) {
                outline.macros.entry(name).or_insert(index);
            }
        }
        outline
    }
}
