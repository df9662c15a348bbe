//! How a primitive fails. A fault lives only until the interpreter acts on it, before any
//! collection, so it may hold values.

use crate::memory::{HeapFull, Value};

pub type Result<T> = std::result::Result<T, Fault>;

/// Boxed, so that a `Result<Value>` is returned in two registers.
#[derive(Debug)]
pub struct Fault(pub Box<Cause>);

#[derive(Debug)]
pub enum Cause {
    /// Becomes an error object, which the program can catch. Unless it is `named` already, the
    /// primitive's name is put before the message.
    Error {
        category: Category,
        message: String,
        irritants: Vec<Value>,
        /// For the fields of the category's condition type.
        fields: Vec<Value>,
        /// The length of the name with which the message starts.
        named: Option<usize>,
    },
    /// The program raises this value.
    Raise(Value),
    /// The machine is to call this procedure in the primitive's place, on the primitive and then its
    /// operands. That is how a custom port's procedures come to run.
    Divert(Value),
    /// The primitive needs more memory than is free, and may be tried again after a collection.
    HeapFull,
    /// The run ends here; the program cannot catch these.
    Limit(Limit),
    Exit(i32),
    /// Standard output or standard error cannot be written.
    Output(std::io::Error),
}

/// Which of R6RS's condition types an error has. `condition_types.rs` has the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    /// A procedure is misused.
    General,
    /// The program has called `error`.
    Error,
    Restriction,
    NonContinuable,
    Undefined,
    /// With the form and the subform as fields.
    Syntax,
    /// Text is not a datum.
    Read,
    /// Input or output has failed, in none of the ways below.
    File,
    Input,
    Output,
    /// With the position as a field.
    Position,
    // These have the name of the file as a field.
    FileName,
    FileProtection,
    FileReadOnly,
    FileExists,
    FileMissing,
    // These have the port as a field, and `Encoding` also the character.
    Port,
    Decoding,
    Encoding,
}

/// A bound that a program has reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// It holds too much memory.
    Heap,
    /// Too many calls are pending.
    Stack,
    /// It has taken too many steps.
    Fuel,
    /// It has run for too long.
    Time,
    /// The host has interrupted it.
    Interrupt,
}

impl From<Cause> for Fault {
    #[cold]
    fn from(cause: Cause) -> Fault {
        Fault(Box::new(cause))
    }
}

impl From<HeapFull> for Fault {
    #[cold]
    fn from(_: HeapFull) -> Fault {
        Fault::heap_full()
    }
}

impl Fault {
    /// Shown as `primitive: message irritant ...`.
    #[cold]
    pub fn error(message: impl Into<String>, irritants: &[Value]) -> Fault {
        Fault::of_category(Category::General, message, irritants)
    }

    #[cold]
    pub fn of_category(category: Category, message: impl Into<String>, values: &[Value]) -> Fault {
        let (message, irritants) = (message.into(), values.to_vec());
        Cause::Error { category, message, irritants, fields: Vec::new(), named: None }.into()
    }

    /// The operands are right, but this implementation cannot give the result.
    #[cold]
    pub fn restriction(message: impl Into<String>, irritants: &[Value]) -> Fault {
        Fault::of_category(Category::Restriction, message, irritants)
    }

    /// Gives values to the fields of the category's condition type, which are otherwise `#f`.
    #[cold]
    pub fn with_fields(mut self, values: &[Value]) -> Fault {
        if let Cause::Error { fields, .. } = &mut *self.0 {
            *fields = values.to_vec();
        }
        self
    }

    /// `expected` has its article: "a pair".
    #[cold]
    pub fn wrong_type(expected: &str, found: Value) -> Fault {
        Fault::error(format!("expected {expected}, but got"), &[found])
    }

    #[cold]
    pub fn out_of_range(index: usize, length: usize) -> Fault {
        let message = match length {
            0 => "it is empty, so it has no index".to_owned(),
            _ => format!("the index must be from 0 to {}, but is", length - 1),
        };
        Fault::error(message, &[Value::count(index)])
    }

    #[cold]
    pub fn heap_full() -> Fault {
        Cause::HeapFull.into()
    }

    /// Puts `who` before the message, unless something is there already. An empty `who` leaves the
    /// message bare.
    #[cold]
    pub fn named(mut self, who: &str) -> Fault {
        if let Cause::Error { message, named: named @ None, .. } = &mut *self.0 {
            *named = Some(who.len());
            if !who.is_empty() {
                *message = format!("{who}: {message}");
            }
        }
        self
    }
}
