//! The features that `cond-expand` takes as true.

use super::Context;

const FEATURES: &[&str] =
    &["r7rs", "exact-closed", "exact-complex", "ieee-float", "full-unicode", "ratios", "microlisp"];

/// What SRFI 115 asks an implementation to say of itself.
const REGEXP_FEATURES: &[&str] =
    &["regexp-non-greedy", "regexp-look-around", "regexp-backrefs", "regexp-unicode"];

impl Context<'_, '_> {
    /// Code that tests `srfi-N` goes on to use the names without importing them, so only the SRFIs
    /// of the default environment count.
    pub fn features(&self) -> impl Iterator<Item = String> {
        let srfis = self.env.world.system.default_srfis().map(|number| format!("srfi-{number}"));
        FEATURES.iter().chain(REGEXP_FEATURES).map(|&name| name.into()).chain(srfis)
    }
}
