//! Generic traversals of core expressions.
