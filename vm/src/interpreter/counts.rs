//! The `count-steps` feature: counts how often each step is followed by each other without a jump,
//! and prints the pairs when the machine is dropped. `fusion` is chosen from this.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::cpu::StepId;
use super::instr::Instr;

#[derive(Default)]
struct Counts {
    names: FxHashMap<*const Instr, &'static str>,
    previous: usize,
    /// By instruction: how often it was reached by a jump, and from the one before.
    arrivals: FxHashMap<*const Instr, [u64; 2]>,
}

thread_local!(static COUNTS: RefCell<Counts> = RefCell::default());

/// Notes which step is at an address, and gives the instruction without fusion.
pub fn register(address: *const Instr, instr: Instr, step: StepId) -> Instr {
    COUNTS.with_borrow_mut(|counts| counts.names.insert(address, step.name));
    Instr { handler: step.handler, ..instr }
}

pub fn count(ip: *const Instr) {
    COUNTS.with_borrow_mut(|counts| {
        let fell =
            std::mem::replace(&mut counts.previous, ip as usize) == ip.wrapping_sub(1) as usize;
        counts.arrivals.entry(ip).or_default()[usize::from(fell)] += 1;
    });
}

/// Prints lines of `pair`, a count, the first step or `jump`, and the second step.
pub fn report() {
    let Counts { names, arrivals, .. } = COUNTS.take();
    let name = |ip: *const Instr| {
        let words = names.get(&ip).unwrap_or(&"header").split_inclusive(['<', ' ']);
        words.filter_map(|word| word.rsplit("::").next()).collect::<String>()
    };
    let mut pairs: FxHashMap<(String, String), u64> = FxHashMap::default();
    for (ip, [jumped, fell]) in arrivals {
        *pairs.entry(("jump".into(), name(ip))).or_default() += jumped;
        *pairs.entry((name(ip.wrapping_sub(1)), name(ip))).or_default() += fell;
    }
    let mut pairs: Vec<_> = pairs.into_iter().filter(|&(_, count)| count > 0).collect();
    pairs.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    pairs.iter().for_each(|((first, second), count)| eprintln!("pair\t{count}\t{first}\t{second}"));
}
