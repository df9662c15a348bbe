//! `--stats`: what the collector and the native tier have done.

use std::time::Duration;

use microlisp_vm::{NativeStatistics, Statistics};

use super::show::{grouped, milliseconds};

pub fn render(statistics: &Statistics, native: &NativeStatistics, elapsed: Duration) -> String {
    let Statistics { minor_collections: minor, major_collections: major, .. } = *statistics;
    let share =
        100.0 * statistics.total_pause.div_duration_f64(elapsed.max(Duration::from_nanos(1)));
    let (total, longest) = (statistics.total_pause, statistics.longest_pause);
    let (total, longest) = (milliseconds(total), milliseconds(longest));
    let rows = [
        ("run time", milliseconds(elapsed)),
        ("allocated", size(statistics.allocated)),
        ("copied", size(statistics.copied)),
        ("peak old heap", size(statistics.peak)),
        ("collections", format!("{} minor, {} major", grouped(minor), grouped(major))),
        ("pauses", format!("{total} in all ({share:.1}% of the run), the longest {longest}")),
        ("phases", phases(statistics)),
    ];
    let native_rows = native_rows(native).into_iter().filter(|_| native.compilations > 0);
    let rows = rows.into_iter().chain(native_rows);
    rows.map(|(label, figure)| format!("{label:<14}{figure}")).collect::<Vec<_>>().join("\n")
}

fn native_rows(native: &NativeStatistics) -> [(&'static str, String); 3] {
    let (made, discarded) = (grouped(native.compilations), grouped(native.discarded));
    let (entries, exits) = (grouped(native.entries), grouped(native.side_exits));
    let time = milliseconds(native.compile_time);
    [
        ("native code", size(native.bytes)),
        ("compilations", format!("{made} in {time}, of which {discarded} were discarded")),
        ("entered", format!("{entries} times, and left by a failed guess {exits} times")),
    ]
}

fn size(bytes: u64) -> String {
    let exact = format!("{} bytes", grouped(bytes));
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.into_iter().find(|&(shift, _)| bytes >> shift > 0) {
        Some((shift, unit)) => {
            format!("{exact} ({:.1} {unit})", bytes as f64 / f64::from(1 << shift))
        }
        None => exact,
    }
}

fn phases(statistics: &Statistics) -> String {
    let phases = [
        ("minor", statistics.minor_time),
        ("marking", statistics.marking_time),
        ("sweeping", statistics.sweeping_time),
        ("compacting", statistics.compacting_time),
    ];
    phases.map(|(phase, time)| format!("{phase} {}", milliseconds(time))).join(", ")
}
