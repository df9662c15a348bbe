//! The documentation of the bundled names, for a REPL and for the manual.

use super::Compiler;

/// A library that comes with the compiler.
#[derive(Clone, Debug)]
pub struct BundledLibrary {
    /// As it is imported: `(scheme base)`. The library `(microlisp)` is the default environment.
    pub name: &'static str,
    pub exports: Vec<Export>,
}

#[derive(Clone, Debug)]
pub struct Export {
    pub name: &'static str,
    /// Markdown that starts with how the name is used. It may be empty.
    pub doc: String,
}

impl Compiler {
    /// The documentation of a name of the default environment.
    pub fn documentation(&self, name: &str) -> Option<String> {
        let doc = self.system.documentation(self.system.find_public(name)?);
        Some(doc).filter(|doc| !doc.is_empty())
    }

    /// Every bundled library, with its exports.
    pub fn libraries(&self) -> Vec<BundledLibrary> {
        let export = |(name, id)| Export { name, doc: self.system.documentation(id) };
        let library = |library| {
            let exports = self.system.exports(library).into_iter().map(export).collect();
            BundledLibrary { name: library.title(), exports }
        };
        self.system.libraries().into_iter().map(library).collect()
    }

    /// What the bundled library of this name is for, in one line.
    pub fn subject(&self, library: &str) -> Option<String> {
        self.system.library(library).map(|library| library.subject())
    }
}
