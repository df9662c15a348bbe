//! The system environment: one flat namespace of special forms, primitives and bundled definitions.
//!
//! It is only an index. A bundled definition is read and expanded when a program first uses it.

use super::bundled::{self, Snippet};
use crate::expand::special::Special;
use microlisp_bytecode::Signature;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SystemId(u32);

/// What stands behind a name of the system environment.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    Special(Special),
    Primitive(&'static Signature),
    Macro(Snippet),
    /// A `define` or a `define-record-type`.
    Variable(Snippet),
}

pub struct System {
    entries: Vec<(&'static str, Source)>,
    by_name: FxHashMap<&'static str, SystemId>,
    /// The primitives that a bundled definition masks.
    masked: Vec<&'static Signature>,
    libraries: Vec<Snippet>,
    /// What the default environment holds under another name than its own.
    renamed: FxHashMap<&'static str, SystemId>,
}

impl System {
    /// The library that exports the whole default environment.
    pub const DEFAULT_LIBRARY: &str = "(microlisp)";

    pub fn new(primitives: impl IntoIterator<Item = &'static Signature>) -> Self {
        const EXPECTED_NAMES: usize = 1750;
        let mut system = System {
            entries: Vec::with_capacity(EXPECTED_NAMES),
            by_name: FxHashMap::with_capacity_and_hasher(EXPECTED_NAMES, Default::default()),
            masked: Vec::new(),
            libraries: Vec::new(),
            renamed: FxHashMap::default(),
        };
        for &special in Special::ALL {
            system.add(special.name(), Source::Special(special));
        }
        for signature in primitives {
            system.add(signature.name, Source::Primitive(signature));
        }
        for snippet in bundled::snippets() {
            match snippet.heading() {
                ("define-library", _) => system.libraries.push(snippet),
                ("define-syntax", name) => system.add(name, Source::Macro(snippet)),
                ("define-record-type", _) => {
                    for name in snippet.record_names() {
                        system.add(name, Source::Variable(snippet));
                    }
                }
                (_, name) => system.add(name, Source::Variable(snippet)),
            }
        }
        if let Some(default) = system.library(Self::DEFAULT_LIBRARY) {
            system.renamed = system.listed_exports(default).collect();
        }
        system
    }

    fn add(&mut self, name: &'static str, source: Source) {
        let earlier = self.by_name.insert(name, SystemId(self.entries.len() as u32));
        if let Some(Source::Primitive(signature)) = earlier.map(|id| self.source(id)) {
            self.masked.push(signature);
        }
        self.entries.push((name, source));
    }

    /// Any name, private or not.
    pub fn find(&self, name: &str) -> Option<SystemId> {
        self.by_name.get(name).copied()
    }

    /// A name of the default environment.
    pub fn find_public(&self, name: &str) -> Option<SystemId> {
        self.renamed.get(name).copied().or_else(|| self.find(name).filter(|_| is_public(name)))
    }

    pub fn primitive(&self, name: &str) -> Option<&'static Signature> {
        match self.source(self.find(name)?) {
            Source::Primitive(signature) => Some(signature),
            _ => self.masked.iter().copied().find(|signature| signature.name == name),
        }
    }

    pub fn name(&self, id: SystemId) -> &'static str {
        self.entries[id.0 as usize].0
    }

    pub fn source(&self, id: SystemId) -> Source {
        self.entries[id.0 as usize].1
    }

    pub fn is_variable(&self, id: SystemId) -> bool {
        matches!(self.source(id), Source::Primitive(_) | Source::Variable(_))
    }

    pub fn documentation(&self, id: SystemId) -> String {
        match self.source(id) {
            Source::Special(special) => special.documentation(),
            Source::Primitive(signature) => {
                signature.doc.trim().lines().map(str::trim).collect::<Vec<_>>().join("\n")
            }
            Source::Macro(snippet) | Source::Variable(snippet) => snippet.documentation(),
        }
    }

    /// The names of the bundled libraries, without the environments of dialects.
    pub fn library_names(&self) -> impl Iterator<Item = &'static str> {
        let names = self.libraries.iter().map(Snippet::library_name);
        names.filter(|name| !name.starts_with("(microlisp "))
    }

    /// The exports of the bundled library that is written `name`.
    pub fn exports(&self, name: &str) -> Option<Vec<(&'static str, SystemId)>> {
        let mut exports: Vec<_> = self.listed_exports(self.library(name)?).collect();
        if name == Self::DEFAULT_LIBRARY {
            let unlisted = |name: &&str| is_public(name) && !self.renamed.contains_key(name);
            let public = self.by_name.iter().filter(|(name, _)| unlisted(name));
            exports.extend(public.map(|(&name, &id)| (name, id)));
            exports.sort_unstable_by_key(|&(name, _)| name);
        }
        Some(exports)
    }

    /// The first bundled library that exports `name`.
    pub fn exporter(&self, name: &str) -> Option<&'static str> {
        let exports_it = |library: &&str| {
            self.library(library).is_some_and(|snippet| {
                snippet.text.contains(name) && snippet.exports().any(|(_, outer)| outer == name)
            })
        };
        let listed = self.library_names().filter(|&library| library != Self::DEFAULT_LIBRARY);
        { listed }.find(exports_it).or(self.find_public(name).map(|_| Self::DEFAULT_LIBRARY))
    }

    pub fn library(&self, name: &str) -> Option<Snippet> {
        self.libraries.iter().copied().find(|library| library.library_name() == name)
    }

    fn listed_exports(&self, library: Snippet) -> impl Iterator<Item = (&'static str, SystemId)> {
        library.exports().filter_map(|(inner, outer)| Some((outer, self.find(inner)?)))
    }
}

fn is_public(name: &str) -> bool {
    !name.starts_with('%')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_export_of_a_bundled_library_exists() {
        let system = System::new(microlisp_vm::signatures());
        let exported = system.libraries.iter().flat_map(|library| library.exports());
        let missing: Vec<_> = exported.filter(|(inner, _)| system.find(inner).is_none()).collect();
        assert_eq!(missing, []);
    }

    #[test]
    fn no_name_is_defined_twice() {
        let system = System::new(microlisp_vm::signatures());
        let masked = (0..).zip(&system.entries).filter(|&(index, &(name, source))| {
            system.find(name) != Some(SystemId(index)) && !matches!(source, Source::Primitive(_))
        });
        assert_eq!(Vec::from_iter(masked.map(|(_, &(name, _))| name)), [""; 0]);
    }
}
