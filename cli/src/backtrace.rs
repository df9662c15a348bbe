//! Backtraces as text, folded so that deep recursion, mutual or not, takes a few lines.

use microlisp_compiler::escape_controls;
use microlisp_vm::Frame;

/// The longest cycle of calls that is recognised.
const LONGEST_CYCLE: usize = 8;
/// Longer names do not widen the column.
const WIDEST_NAME: usize = 32;

/// A library's private procedures mean nothing to its user.
pub fn is_shown(frame: &Frame) -> bool {
    !(frame.library && (frame.name.is_empty() || frame.name.starts_with('%')))
}

pub fn name(frame: &Frame) -> &str {
    match &*frame.name {
        _ if frame.top_level => "top level",
        "" => "a lambda",
        name => name,
    }
}

/// `FILE:LINE:COLUMN`
pub fn place(frame: &Frame) -> Option<String> {
    let (file, at) = frame.position.as_ref()?;
    Some(format!("{}:{}:{}", escape_controls(&file.path), at.line, at.column))
}

/// `None` if the frames would add nothing to the position of the error.
pub fn render(frames: &[Frame]) -> Option<String> {
    let mut shown =
        Vec::from_iter(frames.iter().filter(|frame| is_shown(frame) || frame.omitted > 0));
    // A dialect may wrap a procedure in library code of the same name.
    shown.dedup_by(|outer, inner| {
        outer.library && !inner.library && outer.name == inner.name && outer.omitted == 0
    });
    let is_stripped = |frame: &Frame| frame.name.is_empty() && frame.position.is_none();
    if shown.iter().all(|frame| frame.top_level || is_stripped(frame)) {
        return None;
    }
    let width = shown.iter().map(|frame| name(frame).chars().count()).max()?.min(WIDEST_NAME);
    let mut lines = vec!["backtrace, innermost call first:".to_owned()];
    let mut rest = &shown[..];
    while !rest.is_empty() {
        let (cycle, times) = leading_cycle(rest);
        for frame in cycle {
            let place = place(frame).map(|place| format!("  at {place}"));
            let place = place.or(frame.library.then(|| "  (built in)".into())).unwrap_or_default();
            let line = format!("  in {:width$}{place}", escape_controls(name(frame)));
            let line = line.trim_end();
            lines.push(match frame.repeats {
                1 => line.into(),
                2 => format!("{line}, and once more"),
                repeats => format!("{line}, and {} more times", repeats - 1),
            });
        }
        if times > 1 {
            lines.push(format!("  ... the {} calls above, {} more times", cycle.len(), times - 1));
        }
        let folded;
        (folded, rest) = rest.split_at(cycle.len() * times);
        if let Some(last) = folded.last().filter(|last| last.omitted > 0) {
            lines.push(format!("  ... {} calls are not shown", last.omitted));
        }
    }
    Some(lines.join("\n"))
}

/// The shortest run of frames that occurs three times or more at the start, and how many times; or
/// else the first frame alone. A cycle does not reach across omitted calls.
fn leading_cycle<'s, 'f>(frames: &'s [&'f Frame]) -> (&'s [&'f Frame], usize) {
    let gap = frames.iter().position(|frame| frame.omitted > 0);
    let frames = &frames[..gap.map_or(frames.len(), |gap| gap + 1)];
    let key = |frame: &&'f Frame| (&frame.name, &frame.position, frame.repeats);
    let cycle = |length: usize| {
        let cycle = frames.get(..length)?;
        let is_again = |next: &&[&'f Frame]| next.iter().map(key).eq(cycle.iter().map(key));
        let times = frames.chunks(length).take_while(is_again).count();
        (times > 2).then_some((cycle, times))
    };
    (2..=LONGEST_CYCLE).find_map(cycle).unwrap_or((&frames[..1], 1))
}
