//! The two forms of a profile: a table to read, and folded stacks for flame-graph tools.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use super::Profile;
use super::procedures::Label;
use crate::tools::show::{count, grouped, milliseconds};

/// The most rows of the table that took no time to speak of.
const MOST_IDLE_ROWS: usize = 30;
/// That is under this share, in percent.
const IDLE: f64 = 0.5;

pub fn table(Profile { procedures, stacks }: &Profile) -> String {
    let whole: Duration = stacks.times_by_stack.values().sum();
    let share = |time: Duration| 100.0 * time.div_duration_f64(whole.max(Duration::from_nanos(1)));
    let rows = procedures.labels.iter().zip(&procedures.calls).enumerate().map(
        |(row, (label, &calls))| {
            (stacks.times_by_row.get(row).copied().unwrap_or_default(), calls, label)
        },
    );
    let mut rows =
        Vec::from_iter(rows.filter(|(times, calls, _)| calls.count > 0 || !times.total.is_zero()));
    rows.sort_by_key(|&(times, calls, _)| Reverse((times.own, times.total, calls)));
    let (all, mut idle) = (rows.len(), 0);
    rows.retain(|(times, ..)| {
        idle += usize::from(share(times.total) < IDLE);
        share(times.total) >= IDLE || idle <= MOST_IDLE_ROWS
    });

    let width = rows.iter().map(|(.., label)| label.name.chars().count()).max().unwrap_or(0);
    let line = |[own, time, total, calls, name, place]: [&str; 6]| {
        let line = format!("{own:>6} {time:>11} {total:>7} {calls:>14}  {name:<width$}  {place}");
        line.trim_end().to_owned()
    };
    let mut lines = vec![
        format!("profile: {} in {}", milliseconds(whole), count(stacks.samples, "sample")),
        line(["self", "self time", "total", "calls", "procedure", ""]),
    ];
    for (times, calls, Label { name, place }) in &rows {
        let [own, total] = [times.own, times.total].map(|time| format!("{:.1}%", share(time)));
        let calls = format!("{}{}", if calls.is_estimate { "~" } else { "" }, calls.count);
        lines.push(line([&own, &milliseconds(times.own), &total, &calls, name, place]));
    }
    if all > rows.len() {
        lines.push(format!("and {} more, each under {IDLE}%", grouped((all - rows.len()) as u64)));
    }
    if rows.iter().any(|(_, calls, _)| calls.is_estimate) {
        lines.push("~ marks a count that inlining may have changed; -O0 gives it exactly".into());
    }
    lines.join("\n")
}

/// A line for each stack: its calls from the oldest, between semicolons, and its microseconds.
pub fn folded(Profile { procedures, stacks }: &Profile) -> String {
    let mut uses = HashMap::<&str, usize>::new();
    procedures.labels.iter().for_each(|label| *uses.entry(&label.name).or_default() += 1);
    let name = |&row: &usize| {
        let Label { name, place } = &procedures.labels[row];
        let name = if uses[&**name] > 1 { format!("{name} {place}") } else { name.clone() };
        name.replace(';', ":")
    };
    let mut lines = BTreeMap::<String, Duration>::new();
    for (stack, &time) in &stacks.times_by_stack {
        *lines.entry(Vec::from_iter(stack.iter().rev().map(name)).join(";")).or_default() += time;
    }
    lines.iter().map(|(stack, time)| format!("{stack} {}\n", time.as_micros().max(1))).collect()
}
