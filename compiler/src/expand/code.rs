//! The codes of the expander's diagnostics.

/// A special form has the wrong shape.
pub const MALFORMED: &str = "SX01";
/// A keyword or a definition stands where an expression should.
pub const MISPLACED: &str = "SX02";
/// One form binds a name twice.
pub const DUPLICATE: &str = "SX03";
/// A body has no expression to give its value.
pub const NO_VALUE: &str = "SX04";
/// `set!` on an imported variable or a keyword, or a definition in an immutable environment.
pub const IMMUTABLE: &str = "SX05";
/// Datum labels make code circular.
pub const CIRCULAR: &str = "SX06";
/// Code is nested too deeply, or a macro does not stop.
pub const TOO_LARGE: &str = "SX07";
/// A warning: a name is not bound.
pub const UNBOUND: &str = "SX08";
/// A warning: a definition or import replaces another, perhaps by accident.
pub const REDEFINED: &str = "SX09";
/// A warning: what is called is sure not to be a procedure. `advice` keeps it only for a known slip.
pub const NOT_CALLABLE: &str = "SX10";

/// A `syntax-rules` form is faulty.
pub const BAD_MACRO: &str = "MA01";
/// A use of a macro fits none of its rules.
pub const NO_RULE: &str = "MA02";
/// A macro rejected its use with `syntax-error` or `syntax-violation`.
pub const REJECTED: &str = "MA03";
/// A transformer raised an error, or gave something that is not syntax.
pub const TRANSFORMER_FAILED: &str = "MA04";
/// A variable is used where it has no value: in another phase, or outside a template.
pub const OUT_OF_CONTEXT: &str = "MA05";
/// A note: a transformer printed something.
pub const PRINTED: &str = "MA06";

/// A library cannot be found.
pub const NO_LIBRARY: &str = "LB01";
/// Libraries import each other, or a file includes itself.
pub const CYCLE: &str = "LB02";
/// An import set names what its library does not export.
pub const NOT_EXPORTED: &str = "LB03";
/// A library exports what it does not define.
pub const NOT_DEFINED: &str = "LB04";
/// Two imports or exports give one name different meanings.
pub const CONFLICT: &str = "LB05";
/// An included file or a library's file cannot be read.
pub const UNREADABLE: &str = "LB06";
