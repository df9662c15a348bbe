//! The syntax of a format string. A directive is `~`, parameters between commas, the flags `:` and
//! `@`, and a letter; `~{`, `~[` and `~(` enclose clauses.

use smallvec::SmallVec;

use crate::fault::{Fault, Result};
use crate::memory::Value;
use crate::primitives::Context;

/// Clauses and `~?` are run by recursion, so their depth is bounded.
pub const DEEPEST: usize = 64;

#[derive(Clone, Copy)]
pub enum Parameter {
    Omitted,
    Given(Value),
    /// `v`: the next value.
    Next,
    /// `#`: how many values are left.
    Remaining,
}

pub enum Piece<'t> {
    Literal(&'t str),
    Directive(Directive<'t>),
}

pub struct Directive<'t> {
    /// As it was written, without its clauses.
    pub source: &'t str,
    /// In lower case.
    pub letter: char,
    pub parameters: SmallVec<[Parameter; 2]>,
    pub colon: bool,
    pub at: bool,
    pub clauses: Vec<Clause<'t>>,
}

pub struct Clause<'t> {
    pub pieces: Vec<Piece<'t>>,
    /// Whether it ends with `~:;` or `~:}`.
    pub ends_with_colon: bool,
}

pub fn too_deep() -> Fault {
    Fault::error(format!("directives are nested more than {DEEPEST} deep"), &[])
}

pub fn parse<'t>(vm: &Context, template: &'t str) -> Result<Vec<Piece<'t>>> {
    let tildes = template.bytes().filter(|&byte| byte == b'~').count();
    vm.heap
        .reserve(tildes * 8 * size_of::<Piece<'_>>() + template.len() * size_of::<Parameter>())?;
    vm.meter.charge(tildes)?;
    let mut parser = Parser { vm, template, rest: template };
    match parser.pieces(0)? {
        (pieces, None) => Ok(pieces),
        (_, Some(stray)) => Err(parser.fault(&format!("`{}` closes nothing", stray.source))),
    }
}

struct Parser<'a, 't> {
    vm: &'a Context,
    template: &'t str,
    rest: &'t str,
}

impl<'t> Parser<'_, 't> {
    fn fault(&self, problem: &str) -> Fault {
        Fault::error(format!("{problem} in the template"), &[self.vm.heap.string(self.template)])
    }

    fn take(&mut self, bytes: usize) -> &'t str {
        let taken;
        (taken, self.rest) = self.rest.split_at(bytes);
        taken
    }

    fn take_if(&mut self, wanted: u8) -> bool {
        let is_next = self.rest.as_bytes().first() == Some(&wanted);
        if is_next {
            self.take(1);
        }
        is_next
    }

    fn character(&mut self) -> Result<char> {
        let next = self.rest.chars().next().ok_or_else(|| self.fault("a directive is cut off"))?;
        self.take(next.len_utf8());
        Ok(next)
    }

    /// The pieces up to the end, or up to a directive that ends a clause.
    fn pieces(&mut self, depth: usize) -> Result<(Vec<Piece<'t>>, Option<Directive<'t>>)> {
        let mut pieces = Vec::with_capacity(8);
        loop {
            match self.take(self.rest.bytes().take_while(|&byte| byte != b'~').count()) {
                "" if self.rest.is_empty() => return Ok((pieces, None)),
                "" => {}
                literal => {
                    pieces.push(Piece::Literal(literal));
                    continue;
                }
            }
            let mut directive = self.directive()?;
            match directive.letter {
                ';' | '}' | ']' | ')' => return Ok((pieces, Some(directive))),
                '{' => directive.clauses = self.clauses(&directive, '}', depth + 1)?,
                '[' => directive.clauses = self.clauses(&directive, ']', depth + 1)?,
                '(' => directive.clauses = self.clauses(&directive, ')', depth + 1)?,
                '\n' if !directive.colon => self.rest = self.rest.trim_start_matches([' ', '\t']),
                _ => {}
            }
            pieces.push(Piece::Directive(directive));
        }
    }

    fn clauses(
        &mut self,
        opener: &Directive<'_>,
        closer: char,
        depth: usize,
    ) -> Result<Vec<Clause<'t>>> {
        if depth > DEEPEST {
            return Err(too_deep());
        }
        let mut clauses = Vec::new();
        loop {
            let (pieces, end) = self.pieces(depth)?;
            let Some(end) =
                end.filter(|end| end.letter == closer || (end.letter, closer) == (';', ']'))
            else {
                return Err(self.fault(&format!("`{}` lacks its `~{closer}`", opener.source)));
            };
            clauses.push(Clause { pieces, ends_with_colon: end.colon });
            if end.letter == closer {
                return Ok(clauses);
            }
        }
    }

    fn directive(&mut self) -> Result<Directive<'t>> {
        let start = self.rest;
        self.take(1);
        let is_bare = matches!(self.rest.as_bytes(), [b'a'..=b'u' | b'A'..=b'U' | b'%', ..]);
        let parameters = if is_bare { SmallVec::new() } else { self.parameters()? };
        let (colon, at) = (self.take_if(b':'), self.take_if(b'@'));
        let colon = colon || self.take_if(b':');
        let letter = self.character()?.to_ascii_lowercase();
        let source = &start[..start.len() - self.rest.len()];
        Ok(Directive { source, letter, parameters, colon, at, clauses: Vec::new() })
    }

    fn parameters(&mut self) -> Result<SmallVec<[Parameter; 2]>> {
        let mut parameters = SmallVec::new();
        loop {
            let parameter = self.parameter()?;
            let has_more = self.take_if(b',');
            if has_more || !matches!(parameter, Parameter::Omitted) {
                parameters.push(parameter);
            }
            if !has_more {
                return Ok(parameters);
            }
        }
    }

    fn parameter(&mut self) -> Result<Parameter> {
        if self.take_if(b'v') || self.take_if(b'V') {
            return Ok(Parameter::Next);
        } else if self.take_if(b'#') {
            return Ok(Parameter::Remaining);
        } else if self.take_if(b'\'') {
            return Ok(Parameter::Given(Value::char(self.character()?)));
        }
        let unsigned = self.rest.strip_prefix(['+', '-']).unwrap_or(self.rest);
        let after = unsigned.trim_start_matches(|digit: char| digit.is_ascii_digit());
        match self.take(self.rest.len() - after.len()) {
            "" => Ok(Parameter::Omitted),
            numeral => (numeral.parse().ok().and_then(Value::fixnum).map(Parameter::Given))
                .ok_or_else(|| self.fault(&format!("`{numeral}` is not a valid parameter"))),
        }
    }
}
