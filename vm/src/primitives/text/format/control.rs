//! The directives that choose, repeat, include and skip.

use super::Formatter;
use super::arguments::Arguments;
use super::template::{Directive, Piece};
use crate::fault::{Fault, Result};
use crate::primitives::text::strings::reserve_bytes;

/// How a run of pieces has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Onward,
    /// By `~^`.
    Escape,
    /// By `~:^`, which also ends a `~:{`.
    EscapeAll,
}

pub fn escape(directive: &Directive<'_>, arguments: &mut Arguments) -> Result<Flow> {
    arguments.are_optional = true;
    let [first, second, third] = arguments.parameters(directive)?;
    let ends = match (first.integer()?, second.integer()?, third.integer()?) {
        (Some(first), Some(second), Some(third)) => (first..=third).contains(&second),
        (Some(first), second, _) => first == second.unwrap_or(0),
        _ if directive.colon => arguments.are_last,
        _ => arguments.remaining() == 0,
    };
    Ok(match ends {
        true if directive.colon => Flow::EscapeAll,
        true => Flow::Escape,
        false => Flow::Onward,
    })
}

pub fn skip(directive: &Directive<'_>, arguments: &mut Arguments) -> Result<()> {
    arguments.are_optional = true;
    let [count] = arguments.parameters(directive)?;
    arguments.go_to(match (directive.at, directive.colon) {
        (true, _) => Some(count.or(0)?),
        (_, true) => arguments.position.checked_sub(count.or(1)?),
        _ => arguments.position.checked_add(count.or(1)?),
    })
}

impl Formatter<'_> {
    pub fn include(&mut self, directive: &Directive<'_>, arguments: &mut Arguments) -> Result<()> {
        let [] = arguments.parameters(directive)?;
        arguments.are_optional |= directive.at;
        self.with_template(arguments.next()?, |formatter, pieces| match directive.at {
            true => formatter.run(pieces, arguments),
            false => formatter.run(pieces, &mut arguments.next_list(formatter.vm)?),
        })
        .map(drop)
    }

    pub fn choose(&mut self, directive: &Directive<'_>, arguments: &mut Arguments) -> Result<Flow> {
        arguments.are_optional = true;
        let [index] = arguments.parameters(directive)?;
        let chosen = match (directive.colon, directive.at, &directive.clauses[..]) {
            (true, false, [no, yes]) => Some(if arguments.next()?.is_true() { yes } else { no }),
            (false, true, [only]) => {
                let is_true = arguments.next()?.is_true();
                arguments.position -= usize::from(is_true);
                is_true.then_some(only)
            }
            (false, false, clauses) => {
                let index = match index.integer()? {
                    None => arguments.next()?.as_fixnum(),
                    given => given,
                };
                let default = match clauses {
                    [.., before, last] if before.ends_with_colon => Some(last),
                    _ => None,
                };
                index.and_then(|index| clauses.get(usize::try_from(index).ok()?)).or(default)
            }
            _ => {
                let message = format!("`{}` has the wrong number of clauses", directive.source);
                return Err(Fault::error(message, &[]));
            }
        };
        chosen.map_or(Ok(Flow::Onward), |clause| self.run(&clause.pieces, arguments))
    }

    pub fn iterate(&mut self, directive: &Directive<'_>, arguments: &mut Arguments) -> Result<()> {
        let [most] = arguments.parameters(directive)?;
        let (most, body) = (most.get()?, &directive.clauses[0].pieces);
        let template = body.is_empty().then(|| arguments.next()).transpose()?;
        arguments.are_optional |= directive.at;
        let items = if directive.at { arguments } else { &mut arguments.next_list(self.vm)? };
        match template {
            None => self.repeat_over(directive, body, items, most),
            Some(template) => self.with_template(template, |formatter, body| {
                formatter.repeat_over(directive, body, items, most)
            }),
        }
    }

    fn repeat_over(
        &mut self,
        directive: &Directive<'_>,
        body: &[Piece<'_>],
        items: &mut Arguments,
        most: Option<usize>,
    ) -> Result<()> {
        let least = usize::from(directive.clauses[0].ends_with_colon);
        // With more turns than items, it has come back to one, and would do so for ever.
        let distinct_turns = items.position + items.remaining();
        for turn in 0..most.unwrap_or(usize::MAX) {
            if turn >= least && items.remaining() == 0 {
                break;
            } else if most.is_none() && turn > distinct_turns {
                let message = format!("`{}` never uses up its values", directive.source);
                return Err(Fault::error(message, &[]));
            }
            let ends = if directive.colon && items.remaining() > 0 {
                let mut item = items.next_list(self.vm)?;
                item.are_last = items.remaining() == 0;
                self.run(body, &mut item)? == Flow::EscapeAll
            } else {
                self.run(body, items)? != Flow::Onward
            };
            if ends {
                break;
            }
        }
        Ok(())
    }

    pub fn convert_case(
        &mut self,
        directive: &Directive<'_>,
        arguments: &mut Arguments,
    ) -> Result<Flow> {
        let [] = arguments.parameters(directive)?;
        let start = self.out.as_str().len();
        let flow = self.run(&directive.clauses[0].pieces, arguments)?;
        let text = self.out.split_off(start);
        reserve_bytes(self.vm, 8 * text.len())?;
        let mut converted = String::new();
        let mut is_capital = directive.colon || directive.at;
        for character in text.to_lowercase().chars() {
            match is_capital {
                true => converted.extend(character.to_uppercase()),
                false => converted.push(character),
            }
            is_capital = directive.colon && (directive.at || !character.is_alphanumeric());
        }
        self.out.push(&converted).map(|()| flow)
    }
}
