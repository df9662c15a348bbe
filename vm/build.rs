//! Chooses the way to dispatch and whether there is a native tier, and writes the tables of
//! Unicode's classes.
//!
//! Threaded dispatch needs every handler's last call to become a jump. Rust does not promise that,
//! so it is used only where it is tested: optimised builds without debug assertions, on targets
//! that pass all of a handler's arguments in registers.

#[path = "build/unicode.rs"]
mod unicode;

use std::env::{var, var_os};
use std::path::PathBuf;

fn main() {
    let folder = PathBuf::from(var_os("OUT_DIR").expect("Cargo sets it"));
    std::fs::write(folder.join("character_classes.rs"), unicode::tables()).expect("it is writable");

    let is = |name: &str, values: &[&str]| var(name).is_ok_and(|value| values.contains(&&*value));
    let flags = var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let threaded = is("OPT_LEVEL", &["2", "3"])
        && is("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"])
        && !is("CARGO_CFG_TARGET_OS", &["windows"])
        && var("CARGO_CFG_DEBUG_ASSERTIONS").is_err()
        && var("CARGO_FEATURE_PORTABLE").is_err()
        && !["sanitizer", "instrument-", "opt-level", "sancov"]
            .iter()
            .any(|flag| flags.contains(flag));
    let native = var("CARGO_FEATURE_NATIVE").is_ok()
        && is("CARGO_CFG_TARGET_ARCH", &["x86_64"])
        && is("CARGO_CFG_TARGET_POINTER_WIDTH", &["64"])
        && is("CARGO_CFG_TARGET_OS", &["linux"]);
    println!("cargo::rustc-check-cfg=cfg(native)");
    if native {
        println!("cargo::rustc-cfg=native");
    }
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(threaded)");
    if threaded {
        println!("cargo::rustc-cfg=threaded");
    }
}
