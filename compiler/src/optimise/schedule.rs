//! Finds which uses of a definition are sure to come after it has run.
//!
//! The items of a body, or of the top level, run in order. The code of a deferred item, such as a
//! procedure, does not run in its turn: at the earliest it runs in the turn of the first other item
//! that can reach it.

pub struct Schedule {
    /// For each item, the first item in whose turn its code may run.
    first_run: Vec<u32>,
}

impl Schedule {
    /// `uses[i]` lists the items that the code of item `i` mentions.
    pub fn new(uses: &[Vec<u32>], is_deferred: impl Fn(usize) -> bool) -> Self {
        const NEVER: u32 = u32::MAX;
        let own_turn = |item| if is_deferred(item) { NEVER } else { item as u32 };
        let mut first_run: Vec<_> = (0..uses.len()).map(own_turn).collect();
        let mut pending = Vec::new();
        for turn in (0..uses.len()).filter(|&item| !is_deferred(item)) {
            pending.extend(&uses[turn]);
            while let Some(&item) = pending.pop() {
                if first_run[item as usize] == NEVER {
                    first_run[item as usize] = turn as u32;
                    pending.extend(&uses[item as usize]);
                }
            }
        }
        Schedule { first_run }
    }

    /// The first item in whose turn the code of `item` may run.
    pub fn first_run(&self, item: usize) -> u32 {
        self.first_run[item]
    }

    /// Whether item `used` has had its turn whenever the code of item `user` runs.
    pub fn is_ready(&self, user: u32, used: u32) -> bool {
        used < user || used < self.first_run[user as usize]
    }
}
