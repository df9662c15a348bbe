//! The special forms that are more than a few lines.

mod binding;
mod conditional;
mod enumeration;
mod let_syntax;
mod procedure;
mod quasiquote;
mod record;
mod record_clauses;
mod record_rewrite;
mod splicing;
mod syntax_case;

pub use let_syntax::rename_all;
pub use record::RecordType;
