//! The resolve pass.
