//! The core pass.
