//! The diagnostic pass.
