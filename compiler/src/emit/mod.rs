//! The emit pass.
