//! The reader pass.
