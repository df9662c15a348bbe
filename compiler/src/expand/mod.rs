//! The expand pass.
