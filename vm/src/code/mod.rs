//! Loaded code, as every back end shares it: a unit for each image, a routine for each of its
//! procedures, and a version for each time that a routine has been lowered.
//!
//! **Invariant.** These point at each other freely. They all live in their unit, which never moves,
//! and which is freed only when a major collection has found no closure and no frame of any of its
//! routines. So a reference that comes from a closure or a frame is good while that is live.
#![allow(unsafe_code)]

mod address;
mod feedback;
pub mod op;
mod profile;
mod routine;
mod space;
mod unit;

pub use address::{Address, Callee, Entry, ReturnAddress};
pub use feedback::Feedback;
pub use profile::{Kinds, Observations, Profile, Seen};
pub use routine::{OsrEntry, Routine, SafePoint, Version};
pub use space::CodeSpace;
pub use unit::{Import, Unit};
