//! The choices that a host makes for a compiler.

use crate::dialect::Dialect;
use crate::loader::{FileSystem, Loader};
use crate::source::Encoding;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Options {
    /// The dialect. Without one, a program's opening lines or its extension decide.
    pub lang: Option<&'static Dialect>,
    /// Where to look for libraries and included files, after the program's own directory.
    pub include_dirs: Vec<PathBuf>,
    /// The encoding of source files. Without one, it is detected.
    pub encoding: Option<Encoding>,
    /// Whether MicroLisp's numbers are Scheme's, not floats.
    pub exact: bool,
    /// Whether top-level values are printed. Without a choice, the dialect decides.
    pub echo: Option<bool>,
    pub optimise: bool,
    /// Whether to leave debug information out of the image.
    pub strip: bool,
    /// Whether the program's top-level variables stay open to the host and to later images, under
    /// their own names. Calls to its procedures are then not direct, and so are slower.
    pub late_bound: bool,
    /// The stage to show in [`Compilation::listing`](super::Compilation::listing).
    pub emit: Option<Stage>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            lang: None,
            include_dirs: Vec::new(),
            encoding: None,
            exact: false,
            echo: None,
            optimise: true,
            strip: false,
            late_bound: false,
            emit: None,
        }
    }
}

impl Options {
    /// What reads the files that the program at this path needs.
    pub(super) fn loader(&self, files: Arc<dyn FileSystem>, program: &Path) -> Loader {
        Loader::new(files, program, &self.include_dirs, self.encoding)
    }
}

/// A point in the pipeline at which a program can be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The core language, with every macro expanded.
    Expanded,
    /// After optimisation, with the address of each variable.
    Resolved,
}
