//! Tests of a position between two characters.

use std::ops::Range;

use unicode_segmentation::GraphemeCursor;

use crate::primitives::text::characters::is_digit;

#[derive(Clone, Copy)]
pub enum Assertion {
    TextStart,
    TextEnd,
    LineStart,
    LineEnd,
    WordStart { ascii: bool },
    WordEnd { ascii: bool },
    NoWordBoundary { ascii: bool },
    GraphemeBoundary,
    WithinGrapheme,
}

/// The part of a string that is matched. Nothing outside it is seen.
pub struct Subject<'a, Unit> {
    units: &'a [Unit],
    /// The start of a run of regional indicators, and as much of it as is known. They pair up as
    /// flags, and counting from the start at each one would take quadratic time.
    indicators: Range<usize>,
}

fn is_regional_indicator(character: char) -> bool {
    ('\u{1f1e6}'..='\u{1f1ff}').contains(&character)
}

impl<'a, Unit: Copy + Into<char>> Subject<'a, Unit> {
    pub fn new(units: &'a [Unit]) -> Self {
        Subject { units, indicators: 0..0 }
    }

    #[inline(always)]
    pub fn units(&self) -> &'a [Unit] {
        self.units
    }

    #[inline(always)]
    pub fn after(&self, position: usize) -> Option<char> {
        self.units.get(position).map(|&unit| unit.into())
    }

    #[inline(always)]
    pub fn before(&self, position: usize) -> Option<char> {
        self.after(position.wrapping_sub(1))
    }

    pub fn satisfies(&mut self, assertion: Assertion, position: usize) -> bool {
        let sides = [self.before(position), self.after(position)];
        let ends_line = |side: Option<char>| matches!(side, None | Some('\n' | '\r'));
        let splits_line_ending = sides == [Some('\r'), Some('\n')];
        let in_words = |ascii: bool| {
            let is_constituent = |one: char| one.is_alphabetic() || is_digit(one) || one == '_';
            sides.map(|side| {
                side.is_some_and(|one| (one.is_ascii() || !ascii) && is_constituent(one))
            })
        };
        match assertion {
            Assertion::TextStart => sides[0].is_none(),
            Assertion::TextEnd => sides[1].is_none(),
            Assertion::LineStart => ends_line(sides[0]) && !splits_line_ending,
            Assertion::LineEnd => ends_line(sides[1]) && !splits_line_ending,
            Assertion::WordStart { ascii } => in_words(ascii) == [false, true],
            Assertion::WordEnd { ascii } => in_words(ascii) == [true, false],
            Assertion::NoWordBoundary { ascii } => matches!(in_words(ascii), [a, b] if a == b),
            Assertion::GraphemeBoundary => self.is_grapheme_boundary(position),
            Assertion::WithinGrapheme => !self.is_grapheme_boundary(position),
        }
    }

    fn is_grapheme_boundary(&mut self, position: usize) -> bool {
        let (Some(before), Some(after)) = (self.before(position), self.after(position)) else {
            return true;
        };
        if before.is_ascii() && after.is_ascii() {
            return (before, after) != ('\r', '\n');
        }
        if is_regional_indicator(before) && is_regional_indicator(after) {
            return self.indicators_before(position).is_multiple_of(2);
        }
        // The cursor reads UTF-8, and fails if it is given too little of what comes before.
        let mut reach = 2;
        loop {
            let first = position.saturating_sub(reach);
            let window: String =
                self.units[first..=position].iter().map(|&unit| unit.into()).collect();
            let end = first + window.len();
            match GraphemeCursor::new(end - after.len_utf8(), end, true).is_boundary(&window, first)
            {
                Err(_) if first > 0 => reach *= 2,
                answer => return answer.unwrap_or(true),
            }
        }
    }

    fn indicators_before(&mut self, position: usize) -> usize {
        let mut start = position;
        while !self.indicators.contains(&start)
            && self.before(start).is_some_and(is_regional_indicator)
        {
            start -= 1;
        }
        self.indicators = match self.indicators.contains(&start) {
            true => self.indicators.start..self.indicators.end.max(position + 1),
            false => start..position + 1,
        };
        position - self.indicators.start
    }
}
