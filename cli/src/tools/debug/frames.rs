//! The calls that the user is shown, and their source.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use microlisp_bytecode::{Position, SourceFile};
use microlisp_compiler::escape_controls;
use microlisp_vm::inspect::Call;

use super::{Answer, Debugger, error};
use crate::tools::{outline, show};

/// A backtrace shows this many of the newest frames, unless it is asked for more, and of the oldest.
pub const NEWEST: usize = 15;
const OLDEST: usize = 5;
/// The lines that `list` shows on each side.
const AROUND: u32 = 5;
/// The most characters of a line of source.
const SOURCE_WIDTH: usize = 200;

/// A call of the program's own code.
#[derive(Clone, Copy)]
pub struct Frame<'i> {
    pub call: Call<'i>,
    /// Its number among all calls, those of the bundled libraries included.
    pub number: usize,
}

pub fn is_own(call: Call<'_>) -> bool {
    !call.procedure().debug.library
}

impl<'i> Frame<'i> {
    /// Where it is. In code from a bundled macro or procedure, that is the last place before it.
    pub fn position(self) -> Option<(&'i SourceFile, Position)> {
        let (procedure, instruction) = (self.call.procedure(), self.call.instruction());
        let earlier = procedure.debug.places.iter().rev().filter(|it| it.start <= instruction);
        let at = outline::position(procedure, instruction)
            .or_else(|| outline::inlined_at(procedure, instruction).find_map(|it| it.1.position))
            .or_else(|| earlier.filter_map(|place| place.position).next())
            .or(procedure.debug.position)?;
        Some((self.call.program().image().files.get(at.file as usize)?, at))
    }
}

impl Debugger<'_> {
    /// Newest first.
    pub(super) fn frames(&self) -> impl Iterator<Item = Frame<'_>> {
        let calls = self.inspector.calls().enumerate();
        calls.filter(|&(_, call)| is_own(call)).map(|(number, call)| Frame { call, number })
    }

    pub(super) fn frame(&self) -> Answer<Frame<'_>> {
        Ok(self.frames().nth(self.selected).ok_or_else(|| error("no call is in progress"))?)
    }

    /// `(fact 3) at fact.scm:2`
    fn describe(&self, frame: Frame<'_>) -> String {
        let mut text = self.style.call(frame.call);
        if let Some((file, at)) = frame.position() {
            text += &format!(" at {}:{}", escape_controls(&file.path), at.line);
        }
        let mut inlined = outline::inlined_at(frame.call.procedure(), frame.call.instruction());
        if let Some((_, call)) = inlined.find(|(_, call)| !call.name.is_empty()) {
            text += &format!(", inside {}", escape_controls(&call.name));
        }
        text
    }

    /// Shows the selected frame and its line.
    pub(super) fn show_frame(&mut self, lead: &str) -> Answer {
        let frame = self.frame()?;
        let mut lines = vec![format!("{lead}{}", self.describe(frame))];
        if let Some((file, at)) = frame.position() {
            lines.extend(self.quote(file, at.line..=at.line, None).unwrap_or_default());
        }
        self.say(&lines.join("\n"))
    }

    pub(super) fn select(&mut self, wanted: usize) -> Answer {
        if self.frames().nth(wanted).is_none() {
            let oldest = self.frames().count().saturating_sub(1);
            return Err(error(format!("there is no frame {wanted}: the oldest is {oldest}")).into());
        }
        self.selected = wanted;
        self.show_frame(&format!("#{wanted} "))
    }

    pub(super) fn backtrace(&mut self, newest: usize) -> Answer {
        let line = |(index, frame)| {
            let mark = if index == self.selected { '*' } else { ' ' };
            format!("{mark} #{index} {}", self.describe(frame))
        };
        let mut frames = self.frames().enumerate();
        let mut lines = Vec::from_iter(frames.by_ref().take(newest).map(line));
        let (mut oldest, mut omitted) = (VecDeque::new(), 0);
        for frame in frames {
            oldest.push_back(frame);
            if oldest.len() > OLDEST {
                omitted += u64::from(oldest.pop_front().is_some());
            }
        }
        lines.extend((omitted > 0).then(|| format!("  ... {}", show::count(omitted, "more call"))));
        lines.extend(oldest.into_iter().map(line));
        self.say(&lines.join("\n"))
    }

    pub(super) fn list(&mut self, around: Option<u32>) -> Answer {
        let (file, at) =
            self.frame()?.position().ok_or_else(|| error("this code has no source"))?;
        let middle = around.unwrap_or(at.line);
        let range = middle.saturating_sub(AROUND)..=middle.saturating_add(AROUND);
        let missing =
            || error(format!("{} is missing, or has changed since it was compiled", file.path));
        match self.quote(file, range, Some(at.line)).ok_or_else(missing)? {
            lines if lines.is_empty() => {
                Err(error(format!("{} has no line {middle}", file.path)).into())
            }
            lines => self.say(&lines.join("\n")),
        }
    }

    fn quote(
        &self,
        file: &SourceFile,
        range: RangeInclusive<u32>,
        marked: Option<u32>,
    ) -> Option<Vec<String>> {
        let text = self.subject.reporter.sources.text(file)?;
        let lines = (1..).zip(text.lines()).filter(|(number, _)| range.contains(number));
        let quote = |(number, line): (u32, &str)| {
            let mark = if marked == Some(number) { '*' } else { ' ' };
            let shown = String::from_iter(line.replace('\t', "    ").chars().take(SOURCE_WIDTH));
            let cut = if line.chars().nth(SOURCE_WIDTH).is_some() { "..." } else { "" };
            format!("{mark}{number:>4} | {}{cut}", escape_controls(&shown)).trim_end().to_owned()
        };
        Some(lines.map(quote).collect())
    }
}
