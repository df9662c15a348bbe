//! A compiled program in memory: what the compiler makes, a file holds, and the VM loads.

use crate::Instruction;

/// The deepest stack that one procedure may use.
pub const MAX_STACK_DEPTH: u32 = 30_000;

/// The contents of a bytecode file. Running it calls procedure 0, which takes and captures nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Image {
    pub constants: Vec<Constant>,
    pub imports: Vec<Import>,
    pub globals: Vec<Global>,
    pub procedures: Vec<Procedure>,
    /// What a compiler needs in order to `eval` in this program's libraries and environment.
    /// The VM only hands it over. Empty for a program that cannot `eval`.
    pub session: Vec<u8>,
    /// The files that positions refer to; empty when stripped.
    pub files: Vec<SourceFile>,
}

/// One node of literal data. Nodes name their parts by index, in any order, so data may be shared
/// or cyclic, and nothing that reads them needs recursion.
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Boolean(bool),
    Null,
    Unspecified,
    Eof,
    Integer(i64),
    Float(f64),
    /// Any other number, as `number->string` writes it.
    Number(String),
    Character(char),
    String(String),
    Symbol(String),
    Bytevector(Vec<u8>),
    /// A chain of at least one pair. Without a `tail`, it ends in the empty list.
    List {
        items: Vec<u32>,
        tail: Option<u32>,
    },
    Vector(Vec<u32>),
    /// The primitive of this name, as a procedure.
    Primitive(String),
    /// A record type, made afresh when the image is loaded.
    RecordType {
        name: String,
        fields: u32,
    },
    /// A run-time value that passes through `eval` untouched. It never occurs in a file.
    Foreign(u32),
}

/// A primitive that the code applies to a given number of operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Import {
    pub name: String,
    pub operands: u32,
}

/// A global slot.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Global {
    /// The name that messages show; empty when stripped.
    pub name: String,
    /// Images in one VM share the globals that have the same link name. Without one, a global is
    /// private. The link name of a variable of the interaction environment is its plain name.
    pub link: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Procedure {
    /// The number of required arguments.
    pub required: u32,
    /// Whether one more parameter takes a list of the remaining arguments.
    pub rest: bool,
    pub captures: u32,
    pub code: Vec<Instruction>,
    pub debug: ProcedureDebug,
}

/// What `--strip` removes from a procedure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProcedureDebug {
    /// Empty for an anonymous procedure.
    pub name: String,
    /// Whether it belongs to the bundled libraries, which tools step over.
    pub library: bool,
    /// Where it is defined.
    pub position: Option<Position>,
    /// In order of `start`; each holds until the next.
    pub places: Vec<Place>,
    pub inlined: Vec<InlinedCall>,
    /// Parameters first.
    pub variables: Vec<VariableDebug>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceFile {
    pub path: String,
    /// The CRC-32 of the file's bytes, to tell whether a line may still be quoted.
    pub checksum: u32,
}

/// A stretch of source. Lines and columns count from 1, columns and `width` in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub file: u32,
    pub line: u32,
    pub column: u32,
    /// Cut at the end of the line.
    pub width: u32,
}

/// The source of the instructions from `start` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub start: u32,
    /// `None` in library code.
    pub position: Option<Position>,
    /// The entry of `inlined` whose body this is.
    pub within: Option<u32>,
}

/// A call that was replaced by the callee's body, kept so that backtraces still show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InlinedCall {
    pub name: String,
    pub position: Option<Position>,
    /// An earlier entry, if this call was itself in an inlined body.
    pub within: Option<u32>,
}

/// Where a named variable lives while the instructions `start..end` run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VariableDebug {
    pub name: String,
    pub home: Home,
    pub boxed: bool,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    Local(u32),
    Captured(u32),
}

impl Procedure {
    /// The number of parameter slots.
    pub fn parameters(&self) -> u32 {
        self.required + u32::from(self.rest)
    }

    /// The depth of the stack at the first instruction.
    pub fn entry_depth(&self) -> u32 {
        self.parameters() + u32::from(self.captures > 0)
    }
}

impl Image {
    /// Removes the debug information.
    pub fn strip(&mut self) {
        self.files.clear();
        self.globals.iter_mut().for_each(|global| global.name.clear());
        for procedure in &mut self.procedures {
            procedure.debug = ProcedureDebug::default();
        }
    }
}

impl ProcedureDebug {
    /// The source of the instruction at `index`.
    pub fn place(&self, index: u32) -> Option<&Place> {
        self.places[..self.places.partition_point(|place| place.start <= index)].last()
    }
}
