//! Matches a use of a macro against the pattern of one rule.

use super::{Match, Pattern, Repetition, Rule, Rules, Sequence};
use crate::deep;
use crate::expand::Outcome;
use crate::expand::context::Context;
use crate::expand::shape::{identifier, join, split};
use crate::source::Span;
use crate::syntax::{Form, Syntax};

/// Where a pattern stopped fitting, and how many of its nodes had been visited by then.
pub struct Mismatch {
    pub progress: usize,
    pub span: Span,
}

pub struct Matcher<'m, 'a, 'w> {
    cx: &'m Context<'a, 'w>,
    definition: &'m Rules,
    matches: Vec<Match<'a>>,
    visited: usize,
    /// Shared structure can make a small use cost exponential time, so visits are limited.
    visits_allowed: usize,
}

/// The error is the span of the part that does not fit.
type Fit = Result<(), Span>;

impl<'a> Matcher<'_, 'a, '_> {
    /// What each of the rule's variables matches.
    pub fn run(
        cx: &mut Context<'a, '_>,
        definition: &Rules,
        rule: &Rule,
        form: Syntax<'a>,
    ) -> Outcome<Result<Vec<Match<'a>>, Mismatch>> {
        let matches = vec![Match::Run(&[]); rule.variables.len()];
        let visits_allowed = cx.budget.remaining();
        let mut matcher = Matcher { cx, definition, matches, visited: 0, visits_allowed };
        let fit = matcher.pattern(rule.pattern, form);
        let Matcher { matches, visited, .. } = matcher;
        cx.budget.charge(visited, form.span)?;
        Ok(fit.map(|()| matches).map_err(|span| Mismatch { progress: visited, span }))
    }

    fn pattern(&mut self, pattern: usize, input: Syntax<'a>) -> Fit {
        self.visited += 1;
        let fits = match &self.definition.patterns[pattern] {
            _ if self.visited > self.visits_allowed => false,
            Pattern::Anything => true,
            &Pattern::Variable(slot) => {
                self.matches[slot] = Match::One(input);
                true
            }
            &Pattern::Literal(literal) => identifier(input)
                .is_some_and(|name| self.cx.env.same_meaning(name, literal, self.definition.scope)),
            Pattern::Atom(atom) => atom.borrowed().is_same_atom(input.form),
            Pattern::List(sequence, tail) => return deep(|| self.list(sequence, *tail, input)),
            Pattern::Vector(sequence) => match input.form {
                Form::Vector(items) => return deep(|| self.sequence(sequence, items, input.span)),
                _ => false,
            },
        };
        if fits { Ok(()) } else { Err(input.span) }
    }

    fn list(&mut self, sequence: &Sequence, tail: Option<usize>, input: Syntax<'a>) -> Fit {
        let (items, input_tail) = split(input);
        let Some(tail) = tail else {
            return match input_tail {
                Some(unexpected) => Err(unexpected.span),
                None => self.sequence(sequence, items, input.span),
            };
        };
        // An ellipsis takes all the items that it can; without one, the tail takes what is left.
        let taken = if sequence.repeated.is_some() { items.len() } else { sequence.before.len() };
        let (items, rest) = items.split_at_checked(taken).ok_or(input.span)?;
        self.sequence(sequence, items, input.span)?;
        self.pattern(tail, join(self.cx.arena, rest, input_tail, input.span))
    }

    fn sequence(&mut self, sequence: &Sequence, items: &'a [Syntax<'a>], whole: Span) -> Fit {
        let (before, rest) = items.split_at_checked(sequence.before.len()).ok_or(whole)?;
        let repeats = rest.len().checked_sub(sequence.after.len()).ok_or(whole)?;
        let (repeated, after) = rest.split_at(repeats);
        self.each(&sequence.before, before)?;
        match (&sequence.repeated, repeated) {
            (Some(repetition), _) => self.repetition(repetition, repeated)?,
            (None, [extra, ..]) => return Err(extra.span),
            (None, []) => {}
        }
        self.each(&sequence.after, after)
    }

    fn each(&mut self, patterns: &[usize], items: &[Syntax<'a>]) -> Fit {
        patterns.iter().zip(items).try_for_each(|(&pattern, &item)| self.pattern(pattern, item))
    }

    fn repetition(&mut self, repetition: &Repetition, items: &'a [Syntax<'a>]) -> Fit {
        if let Pattern::Variable(slot) = self.definition.patterns[repetition.pattern] {
            self.matches[slot] = Match::Run(items);
            return Ok(());
        }
        let slots = repetition.slots.clone();
        let mut rows = Vec::new();
        for &item in items {
            self.pattern(repetition.pattern, item)?;
            self.visited += slots.len();
            rows.extend_from_slice(&self.matches[slots.clone()]);
        }
        for (column, slot) in slots.clone().enumerate() {
            let cell = |row: usize| rows[row * slots.len() + column];
            self.matches[slot] =
                Match::Many(self.cx.arena.alloc_slice_fill_with(items.len(), cell));
        }
        Ok(())
    }
}
