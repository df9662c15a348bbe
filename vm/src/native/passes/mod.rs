//! The passes over the IR. What depends on types has been done while it was built; these remove what
//! has turned out not to be needed.

mod dead_code;
mod parameters;
mod reservations;
mod sinking;

use super::ir::Function;

pub type Pass = fn(&mut Function);

/// In order, each with the title under which its output is printed.
pub const PASSES: &[(&str, Pass)] = &[
    ("without redundant parameters", parameters::remove_redundant),
    ("without dead code", dead_code::eliminate),
    ("with allocations sunk", sinking::sink_allocations),
    ("with reservations merged", reservations::merge),
];
