//! Finds and reads the files of one compilation. The compiler does no I/O of its own.

use crate::diagnostic::Diagnostic;
use crate::name::Names;
use crate::reader::{self, Notation};
use crate::source::{Encoding, File, SourceMap, Span};
use crate::syntax::Syntax;
use bumpalo::Bump;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::io;
use std::io::ErrorKind::{IsADirectory, NotFound};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The files that a host lets the compiler read.
pub trait FileSystem: Send + Sync {
    /// The contents of a file. The error `NotFound` makes a search go on to the next directory.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// As [`Self::read`], but it may stop after so many bytes. A host whose files can be huge or
    /// endless overrides this, so that `load` and `include` keep within a memory limit.
    fn read_at_most(&self, path: &Path, _bytes: usize) -> io::Result<Vec<u8>> {
        self.read(path)
    }
}

impl<F: Fn(&Path) -> io::Result<Vec<u8>> + Send + Sync> FileSystem for F {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self(path)
    }
}

/// A file system that refuses everything.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoFiles;

impl FileSystem for NoFiles {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::Error::new(io::ErrorKind::PermissionDenied, "the sandbox forbids access to files"))
    }
}

pub struct Loader {
    file_system: Arc<dyn FileSystem>,
    recorded: Option<Arc<dyn FileSystem>>,
    /// Where libraries are sought: the program's directory, then the include directories.
    directories: Vec<PathBuf>,
    encoding: Option<Encoding>,
    sources: SourceMap,
    /// Each file is fetched once, so that a compilation sees one version of it.
    fetched: BTreeMap<PathBuf, Vec<u8>>,
    read: HashSet<PathBuf>,
    /// For the first offset of each included file, the form that included it.
    includers: HashMap<u32, Span>,
    input_size: usize,
    /// The most source that the memory limit allows, in bytes.
    largest_input: usize,
}

/// The forms of a file.
pub struct Loaded<'a> {
    pub forms: &'a [Syntax<'a>],
    pub diagnostics: Vec<Diagnostic>,
}

impl Loader {
    pub fn new(
        file_system: Arc<dyn FileSystem>,
        program: &Path,
        include_dirs: &[PathBuf],
        encoding: Option<Encoding>,
    ) -> Self {
        let beside = directory_of(program);
        Loader {
            file_system,
            recorded: None,
            directories: [beside].into_iter().chain(include_dirs.iter().cloned()).collect(),
            encoding,
            sources: SourceMap::default(),
            fetched: BTreeMap::new(),
            read: HashSet::new(),
            includers: HashMap::new(),
            input_size: 0,
            largest_input: usize::MAX,
        }
    }

    pub fn limit_memory(&mut self, bytes: usize) {
        /// Dense source, such as a list of digits, takes about this much to read.
        const MEMORY_PER_SOURCE_BYTE: usize = 48;
        self.largest_input = bytes / MEMORY_PER_SOURCE_BYTE;
    }

    /// Whether the memory limit allows so many more bytes of source.
    pub fn has_room_for(&self, bytes: usize) -> bool {
        self.input_size.saturating_add(bytes) <= self.largest_input
    }

    fn contents(&self, path: &Path) -> io::Result<Vec<u8>> {
        let bytes = match self.recorded.as_ref().map(|recorded| recorded.read(path)) {
            Some(Ok(bytes)) => bytes,
            _ => self.file_system.read_at_most(path, self.largest_input.saturating_add(1))?,
        };
        if self.has_room_for(bytes.len()) {
            Ok(bytes)
        } else {
            Err(io::ErrorKind::OutOfMemory.into())
        }
    }

    /// Adds the file that is to be compiled.
    pub fn add_input(
        &mut self,
        path: &Path,
        bytes: &[u8],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Arc<File> {
        self.count_input(bytes.len());
        self.sources.add_bytes(&path.to_string_lossy(), bytes, self.encoding, diagnostics)
    }

    /// Adds the text that is to be compiled.
    pub fn add_text(&mut self, name: &str, text: &str) -> Arc<File> {
        self.count_input(text.len());
        self.sources.add_text(name, text)
    }

    pub fn count_input(&mut self, bytes: usize) {
        self.input_size += bytes;
    }

    /// The size of the source so far, in bytes.
    pub fn input_size(&self) -> usize {
        self.input_size
    }

    pub fn library_candidates(&self, relative: &Path) -> Vec<PathBuf> {
        self.directories.iter().map(|directory| directory.join(relative)).collect()
    }

    /// Where to look for a file that the form at `includer` includes.
    pub fn include_candidates(&self, path: &Path, includer: Span) -> Vec<PathBuf> {
        let mut candidates = vec![self.folder_of(includer).join(path)];
        for candidate in self.library_candidates(path) {
            if !candidates.contains(&candidate) {
                candidates.push(candidate);
            }
        }
        candidates
    }

    pub fn fetch(&mut self, path: &Path) -> io::Result<&[u8]> {
        if !self.fetched.contains_key(path) {
            self.fetched.insert(path.into(), self.contents(path)?);
        }
        Ok(&self.fetched[path])
    }

    /// Whether the file can be read and passes `test`. Only then is it fetched.
    pub fn peek(&mut self, path: &Path, test: impl FnOnce(&[u8]) -> bool) -> bool {
        let was_fetched = self.fetched.contains_key(path);
        let passes = self.fetch(path).is_ok_and(test);
        if !passes && !was_fetched {
            self.fetched.remove(path);
        }
        passes
    }

    /// Where `load` looks: in the working directory, where libraries are, and then in the `folders`
    /// of the files that are being loaded. As in MIT Scheme, `.scm` may be left out.
    pub fn load_candidates(&self, path: &Path, folders: &[PathBuf]) -> Vec<PathBuf> {
        let mut candidates = vec![path.to_owned()];
        candidates.extend(self.directories.iter().chain(folders).map(|folder| folder.join(path)));
        let completed = candidates.iter().map(|path| path.with_added_extension("scm"));
        candidates.extend(Vec::from_iter(completed.filter(|_| path.extension().is_none())));
        candidates
    }

    /// The first of the `candidates` that exists. The libraries that it imports are then sought
    /// beside it first.
    pub fn fetch_to_load(&mut self, candidates: Vec<PathBuf>) -> io::Result<(PathBuf, Vec<u8>)> {
        let mut first_cause = None;
        for path in candidates {
            match self.contents(&path) {
                Ok(contents) => {
                    self.directories.insert(0, directory_of(&path));
                    return Ok((path, contents));
                }
                Err(cause) if matches!(cause.kind(), NotFound | IsADirectory) => {
                    first_cause.get_or_insert(cause);
                }
                Err(cause) => return Err(cause),
            }
        }
        Err(first_cause.unwrap_or(NotFound.into()))
    }

    pub fn folder_of(&self, span: Span) -> PathBuf {
        directory_of(Path::new(self.sources.file(span).map_or("", File::path)))
    }

    /// The folder of the file that is being compiled.
    pub fn first_folder(&self) -> PathBuf {
        self.directories[0].clone()
    }

    /// A loader for a later part of the same file, which has read nothing more.
    pub fn for_later_part(&self, file_system: Arc<dyn FileSystem>) -> Loader {
        let Loader { encoding, input_size, .. } = *self;
        Loader {
            directories: self.directories.clone(),
            sources: self.sources.clone(),
            recorded: self.recorded.clone(),
            input_size,
            ..Loader::new(file_system, Path::new(""), &[], encoding)
        }
    }

    /// Makes it take these files as they were when a program was compiled.
    pub fn prefer(&mut self, recorded: Arc<dyn FileSystem>) {
        self.recorded = Some(recorded);
    }

    pub fn has_read(&self, path: &Path) -> bool {
        self.read.contains(path)
    }

    /// Whether the form at `span` was itself included, at any remove, from the file `path`.
    pub fn is_including(&self, path: &Path, span: Span) -> bool {
        // One file has many paths, such as `../a/b`, so a very long chain counts as a cycle too.
        const LONGEST_CHAIN: usize = 200;
        let includer =
            |file: &&File| self.sources.file(*self.includers.get(&file.span(0..0).start)?);
        let mut chain = std::iter::successors(self.sources.file(span), includer).enumerate();
        chain.any(|(length, file)| length == LONGEST_CHAIN || Path::new(file.path()) == path)
    }

    /// Reads a file that has been fetched, for the form at `includer`.
    pub fn read<'a>(
        &mut self,
        path: &Path,
        fold_case: bool,
        includer: Span,
        arena: &'a Bump,
        names: &mut Names,
    ) -> Loaded<'a> {
        let (bytes, mut diagnostics) = (&self.fetched[path], Vec::new());
        let name = path.to_string_lossy();
        let file = self.sources.add_bytes(&name, bytes, self.encoding, &mut diagnostics);
        if self.read.insert(path.into()) {
            self.input_size += bytes.len();
        }
        self.includers.insert(file.span(0..0).start, includer);
        let notation = Notation { fold_case, ..Notation::SCHEME };
        let forms = reader::read(&file, notation, arena, names, &mut diagnostics);
        Loaded { forms, diagnostics }
    }

    /// The files that have been fetched.
    pub fn files(&self) -> impl Iterator<Item = (&Path, &[u8])> {
        self.fetched.iter().map(|(path, bytes)| (path.as_path(), bytes.as_slice()))
    }

    pub fn sources(&self) -> &SourceMap {
        &self.sources
    }

    pub fn into_sources(self) -> SourceMap {
        self.sources
    }
}

fn directory_of(file: &Path) -> PathBuf {
    file.parent().map(Path::to_owned).unwrap_or_default()
}
