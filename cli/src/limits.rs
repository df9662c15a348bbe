//! The options that bound a program, the VM that they ask for, and what is said when one is reached.

use std::sync::LazyLock;
use std::time::Duration;

use clap::Args;
use microlisp_compiler::{Compiler, Options};
use microlisp_vm::{Builder, Limit, Permission, Vm};

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::native::NativeOptions;
use crate::{memory, source};

const DEFAULT_STACK: usize = 1 << 30;
const UNITS: [char; 4] = ['K', 'M', 'G', 'T'];

static MEMORY: LazyLock<Option<u64>> = LazyLock::new(memory::available);

/// In whole mebibytes.
fn quarters_of_memory(quarters: u64) -> usize {
    const IF_UNKNOWN: usize = 1 << 30;
    let share = MEMORY.and_then(|bytes| usize::try_from(bytes / 4 * quarters).ok());
    (share.unwrap_or(IF_UNKNOWN) >> 20).max(1) << 20
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Bound all that the program holds, as in 64M [default: 3/4 of the memory available]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_heap: Option<usize>,
    /// Bound the memory of pending calls [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_stack: Option<usize>,
    /// Stop after this many steps; the count is the same on every run
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    /// Stop after this much wall time
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// Refuse files and the environment; the standard streams stay
    #[arg(long)]
    pub sandbox: bool,
    /// Collect garbage at every safe point, to test the VM
    #[arg(long, hide_short_help = true)]
    gc_stress: bool,
    #[command(flatten)]
    native: NativeOptions,
}

impl Limits {
    /// The last quarter is for the nursery, holes, the stack and the program's own code.
    fn heap(&self) -> usize {
        self.max_heap.unwrap_or_else(|| quarters_of_memory(3))
    }

    fn stack(&self) -> usize {
        self.max_stack.unwrap_or_else(|| DEFAULT_STACK.min(quarters_of_memory(2)))
    }

    /// A VM on this process's streams. It counts steps only if a limit needs that.
    pub fn builder(&self) -> Builder {
        let mut builder = (self.native.apply(Vm::builder(), self.sandbox))
            .max_heap(self.heap())
            .max_stack(self.stack())
            .gc_stress(self.gc_stress)
            .interruptible(false)
            .inherit_stdio()
            .allow(Permission::Exit);
        if !self.sandbox {
            builder = builder.allow(Permission::Files).allow(Permission::Environment);
        }
        if let Some(steps) = self.fuel {
            builder = builder.fuel(steps);
        }
        if let Some(time) = self.timeout {
            builder = builder.timeout(time);
        }
        builder
    }

    /// A compiler that reads no more files than the program may.
    pub fn compiler(&self, options: Options) -> Compiler {
        source::compiler(options, self.sandbox)
    }

    /// Ends the process soon after the timeout, if it is somewhere that the VM cannot stop it: in
    /// the compiler, or blocked on a pipe that nobody reads.
    pub fn start_watchdog(&self, console: Console) {
        const GRACE: Duration = Duration::from_secs(3);
        let Some(timeout) = self.timeout else { return };
        let failure = self.reached(Limit::Time);
        let exit_after = |wait: Duration| {
            std::thread::sleep(wait);
            std::process::exit(Status::Limit as i32)
        };
        // Without a thread, the VM's own clock still holds.
        let _ = std::thread::Builder::new().spawn(move || {
            std::thread::sleep(timeout.saturating_add(GRACE));
            // Standard error may be blocked as well.
            let _ = std::thread::Builder::new().spawn(move || exit_after(GRACE));
            console.failure(&failure);
            exit_after(Duration::ZERO)
        });
    }

    pub fn reached(&self, limit: Limit) -> Failure {
        let (what, option, bound) = match limit {
            Limit::Heap => {
                let bound = show_size(self.heap());
                ("the program ran out of memory", "--max-heap", bound)
            }
            Limit::Stack => {
                let bound = show_size(self.stack());
                ("the recursion is too deep for the stack", "--max-stack", bound)
            }
            Limit::Fuel => (
                "the program ran out of fuel",
                "--fuel",
                format!("{} steps", self.fuel.unwrap_or(0)),
            ),
            Limit::Time => {
                let seconds = self.timeout.unwrap_or_default().as_secs_f64();
                ("the program ran out of time", "--timeout", format!("{seconds} s"))
            }
            _ => return Failure::new(Status::Limit, "interrupted"),
        };
        Failure::new(Status::Limit, format!("{what}: the limit is {bound}, and {option} raises it"))
    }
}

/// Bytes, or a number with a unit: `512k`, `1.5G`, `64MiB`.
fn parse_size(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let text = text.strip_suffix("IB").or(text.strip_suffix('B')).unwrap_or(&text);
    let mut units = UNITS.iter().zip(1..);
    let scaled = units.find_map(|(&unit, power)| Some((text.strip_suffix(unit)?, power)));
    let (number, power) = scaled.unwrap_or((text, 0));
    match number.parse::<f64>().map(|number| number * 1024_f64.powi(power)) {
        Ok(bytes) if bytes >= isize::MAX as f64 => {
            Err("that is more than this machine can address")
        }
        Ok(bytes) if bytes >= 1.0 => Ok(bytes as usize),
        _ => Err("expected a positive size, such as 512K, 64M or 2G"),
    }
}

fn show_size(bytes: usize) -> String {
    let power = (bytes.trailing_zeros() as usize / 10).min(UNITS.len());
    match power.checked_sub(1) {
        Some(unit) => format!("{}{}", bytes as u64 >> (10 * power), UNITS[unit]),
        None => format!("{bytes} bytes"),
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a positive number of seconds, such as 2.5")
}

#[cfg(test)]
mod tests {
    use super::{parse_size, show_size};

    #[test]
    fn sizes_are_in_powers_of_1024() {
        for (text, shown) in
            [("1000", "1000 bytes"), ("2048b", "2K"), ("1.5g", "1536M"), ("64MiB", "64M")]
        {
            assert_eq!(parse_size(text).map(show_size), Ok(shown.into()));
        }
        for text in ["", "M", "0", "-1K", "nan", "inf", "1X", "1e30"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
