//! Tokens and numbers, shared by the compiler and by `read` at run time.

pub mod lexer;
pub mod number;
