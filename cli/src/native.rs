//! The options of the native tier.

use std::fs::File;
use std::io;

use clap::{Args, ValueEnum};
use microlisp_vm::{Builder, NativeMode};

#[derive(Clone, Copy, Debug, ValueEnum)]
enum When {
    /// What runs often
    Auto,
    /// Each procedure at its first call, for tests
    Always,
    /// Nothing
    Never,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Native code")]
pub struct NativeOptions {
    /// What to compile to machine code [default: auto, or never with --sandbox]
    #[arg(long, value_name = "WHEN")]
    native: Option<When>,
    /// Show each piece of native code on standard error, after each pass
    #[arg(long, hide_short_help = true)]
    print_native: bool,
    /// Name native code for `perf`, in /tmp/perf-PID.map
    #[arg(long, hide_short_help = true)]
    perf_map: bool,
    /// Compile early, and leave native code at random, to test the VM
    #[arg(long, value_name = "SEED", hide_short_help = true)]
    native_stress: Option<u64>,
}

impl NativeOptions {
    pub fn apply(&self, builder: Builder, is_sandboxed: bool) -> Builder {
        let mut builder = builder.native(match self.native {
            Some(When::Auto) => NativeMode::Auto,
            Some(When::Always) => NativeMode::Always,
            Some(When::Never) => NativeMode::Never,
            None if is_sandboxed => NativeMode::Never,
            None => NativeMode::Auto,
        });
        if let Some(seed) = self.native_stress {
            builder = builder.native_stress(seed);
        }
        if self.print_native {
            builder = builder.native_listing(io::stderr());
        }
        if self.perf_map {
            let path = format!("/tmp/perf-{}.map", std::process::id());
            // It is made afresh, since anyone may have left a link of that name.
            let _ = std::fs::remove_file(&path);
            match File::create_new(&path) {
                Ok(file) => builder = builder.perf_map(file),
                Err(error) => eprintln!("warning: cannot write {path}: {error}"),
            }
        }
        builder
    }
}
