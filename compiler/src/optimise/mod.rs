//! The optimise pass.
