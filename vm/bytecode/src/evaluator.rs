//! The one trait through which a running program reaches a compiler.

use crate::{Constant, Image};

/// A run-time value as a graph of constants. Node 0 is the value itself.
pub type Datum = Vec<Constant>;

/// What is to be compiled.
#[derive(Clone, Copy, Debug)]
pub enum Input<'a> {
    /// An expression or definition, from `eval`. In the image, `Constant::Foreign(n)` stands for
    /// the very value that node `n` describes.
    Datum(&'a [Constant]),
    /// The file at this path, from `load`.
    File(&'a str),
    /// Source text, from the host; `name` stands for a path in messages.
    Text { name: &'a str, text: &'a str },
}

/// The environment to compile it in.
#[derive(Clone, Copy, Debug)]
pub enum Environment<'a> {
    /// The program's own top level, where definitions persist.
    Interaction,
    /// A list of import sets, as given to `environment`.
    Imports(&'a [Constant]),
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub input: Input<'a>,
    pub environment: Environment<'a>,
    /// Whether `load`, `include` and the search for libraries may read files.
    pub may_read_files: bool,
    /// The memory that the compiler may use for this request, in bytes.
    pub memory_limit: usize,
    /// Is told the steps of work done, in batches, and answers whether the compiler may go on.
    pub pay: &'a dyn Fn(usize) -> bool,
}

/// Why a request was not compiled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The source has errors. `summary` is one line, and `report` shows them all with their source.
    Invalid { summary: String, report: String },
    /// A file cannot be read, or the sandbox forbids it.
    Unreadable(String),
    /// The compiler would need more than `Request::memory_limit`.
    OutOfMemory,
    /// `Request::pay` said no.
    Stopped,
}

/// A compiler that a host plugs into a VM. It keeps the macros and libraries of earlier requests.
pub trait Evaluator: Send {
    /// Takes up the libraries and top level of a loaded program, given its `Image::session`.
    fn resume(&mut self, session: &[u8]) -> Result<(), Refusal>;

    /// Compiles the input to an image whose procedure 0 returns the value of the last form.
    /// `is_defined` tells whether the global of a link name has a value, so that what an earlier
    /// image initialised is not initialised again.
    fn compile(
        &mut self,
        request: Request<'_>,
        is_defined: &dyn Fn(&str) -> bool,
    ) -> Result<Image, Refusal>;
}
