//! The system environment: one flat namespace of special forms, primitives and bundled definitions,
//! and the bundled libraries, which export parts of it.
//!
//! It is only an index. A bundled definition is read and expanded when a program first uses it.

mod bundled;
mod layout;
mod special;

pub use bundled::Snippet;
pub use layout::{DEFAULT_LIBRARY, Library, unqualified};
pub use special::Special;

use layout::{Entry, NONE};
use microlisp_bytecode::Signature;
use rustc_hash::FxHashMap;

/// A name of the system environment: an entry of the index, or past those, one of `System::natives`.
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
    /// The special forms and the host's primitives. A bundled definition of the name masks one.
    natives: Vec<(&'static str, Source)>,
    native_indices: FxHashMap<&'static str, u32>,
}

impl System {
    pub fn new(primitives: impl IntoIterator<Item = &'static Signature>) -> Self {
        let specials = Special::ALL.iter().map(|&each| (each.name(), Source::Special(each)));
        let primitives = primitives.into_iter().map(|each| (each.name, Source::Primitive(each)));
        let natives = Vec::from_iter(specials.chain(primitives));
        System { native_indices: natives.iter().map(|&(name, _)| name).zip(0..).collect(), natives }
    }

    /// Any name, private or not.
    pub fn find(&self, name: &str) -> Option<SystemId> {
        bundled::find(name).map_or_else(|| self.native(name), |entry| self.meaning(entry))
    }

    /// A name of the default environment. That also has the primitives that only the host knows.
    pub fn find_public(&self, name: &str) -> Option<SystemId> {
        match bundled::find(name).map(|number| entry(number).default) {
            Some(NONE) => None,
            Some(inner) => self.meaning(inner),
            None => self.native(name).filter(|_| !name.starts_with('%')),
        }
    }

    /// Whether the first release had this name in its default environment.
    pub fn is_original(&self, name: &str) -> bool {
        bundled::find(name).is_some_and(|number| entry(number).is_original)
    }

    fn native(&self, name: &str) -> Option<SystemId> {
        self.native_indices.get(name).map(|index| SystemId(bundled::entries().len() as u32 + index))
    }

    fn meaning(&self, number: u16) -> Option<SystemId> {
        match entry(number).form.length {
            0 => self.native(bundled::spelling(number)),
            _ => Some(SystemId(number.into())),
        }
    }

    /// What takes the place of a variable in the macro VM: see `lib/macros/overrides.scm`.
    pub fn in_macro_vm(&self, id: SystemId) -> SystemId {
        self.find(&format!("%macro:{}", self.name(id))).unwrap_or(id)
    }

    pub fn primitive(&self, name: &str) -> Option<&'static Signature> {
        let Source::Primitive(signature) = self.source(self.native(name)?) else { return None };
        Some(signature)
    }

    fn describe(&self, SystemId(id): SystemId) -> (&'static str, Source) {
        let Some(entry) = bundled::entries().get(id as usize) else {
            return self.natives[id as usize - bundled::entries().len()];
        };
        let source = if entry.is_macro { Source::Macro } else { Source::Variable };
        (bundled::spelling(id as u16), source(Snippet(entry.form)))
    }

    pub fn name(&self, id: SystemId) -> &'static str {
        self.describe(id).0
    }

    pub fn source(&self, id: SystemId) -> Source {
        self.describe(id).1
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

    /// The bundled library that is written `title`.
    pub fn library(&self, title: &str) -> Option<&'static Library> {
        let libraries = bundled::libraries();
        libraries.get(libraries.binary_search_by(|each| each.title().cmp(title)).ok()?)
    }

    /// The libraries for users, the more standard first. The others have no subject: they are the
    /// environments of dialects, or parts of larger libraries.
    pub fn libraries(&self) -> Vec<&'static Library> {
        let is_public = |library: &&Library| !library.subject().is_empty();
        let mut libraries = Vec::from_iter(bundled::libraries().iter().filter(is_public));
        libraries.sort_by_cached_key(|library| Self::rank(library));
        libraries
    }

    fn rank(library: &Library) -> impl Ord + use<> {
        let title = library.title();
        let family = ["(scheme", "(srfi", "(rnrs ", "(rnrs", "(microlisp ", "(chez", ""];
        let family = family.iter().position(|family| title.starts_with(family));
        let number = title.split([' ', ')']).nth(1).and_then(|word| word.parse::<u32>().ok());
        let is_minor = !library.is_original || title == DEFAULT_LIBRARY;
        (is_minor, family, number, title == "(scheme r5rs)", title.trim_end_matches(')'))
    }

    /// The names that `library` exports, less the primitives that the host lacks.
    pub fn exports(&self, library: &Library) -> Vec<(&'static str, SystemId)> {
        let listed = library.listed_exports().iter().filter_map(|export| {
            Some((bundled::spelling(export.outer), self.meaning(export.inner)?))
        });
        let mut exports = Vec::from_iter(listed);
        if library.title() == DEFAULT_LIBRARY {
            let unlisted = self.natives.iter().filter(|(name, _)| bundled::find(name).is_none());
            exports.extend(unlisted.filter_map(|&(name, _)| Some((name, self.find_public(name)?))));
        }
        exports
    }

    /// The first bundled library that exports `name`.
    pub fn exporter(&self, name: &str) -> Option<&'static str> {
        let number = bundled::find(name)?;
        let exports_it =
            |library: &&Library| library.listed_exports().iter().any(|each| each.outer == number);
        let public = bundled::libraries().iter().filter(|library| !library.subject().is_empty());
        public.filter(exports_it).min_by_key(|library| Self::rank(library)).map(Library::title)
    }

    /// The numbers of the SRFIs whose names are all in the default environment.
    pub fn default_srfis(&self) -> impl Iterator<Item = &'static str> {
        let is_default = |library: &&Library| {
            let mut exports = library.listed_exports().iter();
            library.is_original || exports.all(|each| entry(each.outer).default == each.inner)
        };
        let titles = bundled::libraries().iter().filter(is_default).map(Library::title);
        let numbers = titles.filter_map(|title| title.strip_prefix("(srfi ")?.strip_suffix(')'));
        numbers.filter(|number| !number.contains(' '))
    }
}

fn entry(number: u16) -> &'static Entry {
    &bundled::entries()[usize::from(number)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_export_of_a_bundled_library_exists() {
        let system = System::new(microlisp_vm::signatures());
        let exported = bundled::libraries().iter().flat_map(Library::listed_exports);
        let missing = exported.filter(|export| system.meaning(export.inner).is_none());
        assert_eq!(Vec::from_iter(missing.map(|export| bundled::spelling(export.inner))), [""; 0]);
    }

    /// One that is not would leak into the default environment, as a host's own primitives do.
    #[test]
    fn every_public_primitive_is_exported_by_a_library() {
        let system = System::new(microlisp_vm::signatures());
        let names = system.natives.iter().map(|&(name, _)| name);
        let strays = names.filter(|name| !name.starts_with('%') && bundled::find(name).is_none());
        assert_eq!(Vec::from_iter(strays), [""; 0]);
    }

    #[test]
    fn a_record_type_defines_everything_but_its_fields() {
        let system = System::new([]);
        for name in ["%caught", "%make-caught", "%caught?", "%caught-decline"] {
            assert!(system.find(name).is_some(), "{name}");
        }
        assert_eq!(system.find("decline"), None);
    }

    #[test]
    fn a_renamed_export_is_the_same_binding() {
        let system = System::new(microlisp_vm::signatures());
        assert_eq!(system.find_public("call/cc"), system.find("call-with-current-continuation"));
        assert_eq!(system.find_public("%caught"), None);
    }
}
