//! The dialect pass.
