//! The special forms that are more than a few lines.

mod binding;
mod conditional;
mod let_syntax;
mod procedure;
mod quasiquote;
mod record;
mod splicing;

pub use record::RecordType;
