//! Parallel moves: ordering copies so that they have the effect of all happening at once.

use super::{Registers, Step};
use crate::native::ir::{Class, Location};

#[derive(Clone, Copy)]
pub struct Move {
    pub class: Class,
    pub from: Location,
    pub to: Location,
}

/// No two moves have the same destination.
pub fn sequence(mut moves: Vec<Move>, registers: Registers, steps: &mut Vec<Step>) {
    moves.retain(|it| it.from != it.to);
    while let Some(&first) = moves.first() {
        let is_read = |location: Location| moves.iter().any(|other| other.from == location);
        if let Some(free) = moves.iter().position(|it| !is_read(it.to)) {
            steps.push(Step::Move(moves.remove(free)));
            continue;
        }
        // Only cycles are left; one is broken by way of the spare register.
        let spare = registers.spare(first.class);
        steps.push(Step::Move(Move { to: spare, ..first }));
        moves.iter_mut().filter(|it| it.from == first.from).for_each(|it| it.from = spare);
    }
}
