//! `format`, with the directives of Common Lisp as Chez Scheme has them, or with those of SRFI 48.

mod arguments;
mod control;
mod numbers;
mod srfi_48;
mod template;

use self::arguments::Arguments;
use self::control::Flow;
use self::template::{DEEPEST, Directive, Piece};
use super::buffer::Buffer;
use super::strings::encode;
use crate::fault::{Fault, Result};
use crate::memory::{Str, Symbol, Value};
use crate::primitives::io::{Labelling, Style, Target};
use crate::primitives::{Context, Operand, primitives};

struct Formatter<'a> {
    vm: &'a Context,
    out: Buffer<'a>,
    is_srfi_48: bool,
    /// Whether the output goes after text that does not end a line.
    starts_mid_line: bool,
    depth: usize,
}

fn unknown(directive: &Directive<'_>) -> Fault {
    Fault::error(format!("there is no directive `{}`", directive.source), &[])
}

impl Formatter<'_> {
    /// Parses a template that is a value, and gives its pieces to `then`.
    fn with_template<T>(
        &mut self,
        template: Value,
        then: impl FnOnce(&mut Self, &[Piece<'_>]) -> Result<T>,
    ) -> Result<T> {
        let text = encode(self.vm, Str::check(template)?.chars(&self.vm.heap))?;
        then(self, &template::parse(self.vm, &text)?)
    }

    fn run(&mut self, pieces: &[Piece<'_>], arguments: &mut Arguments) -> Result<Flow> {
        if self.depth > DEEPEST {
            return Err(template::too_deep());
        }
        self.vm.meter.charge(1 + pieces.len())?;
        self.depth += 1;
        let mut flow = Flow::Onward;
        for piece in pieces {
            match piece {
                Piece::Literal(text) => self.out.push(text)?,
                Piece::Directive(directive) => flow = self.directive(directive, arguments)?,
            }
            if flow != Flow::Onward {
                break;
            }
        }
        self.depth -= 1;
        Ok(flow)
    }

    fn directive(&mut self, directive: &Directive<'_>, arguments: &mut Arguments) -> Result<Flow> {
        if self.is_srfi_48 && self.srfi_48_directive(directive, arguments)? {
            return Ok(Flow::Onward);
        }
        match directive.letter {
            '[' => return self.choose(directive, arguments),
            '(' => return self.convert_case(directive, arguments),
            '^' => return control::escape(directive, arguments),
            '{' => self.iterate(directive, arguments),
            '?' => self.include(directive, arguments),
            '*' => control::skip(directive, arguments),
            'a' => self.object(directive, arguments, Style::Display),
            's' | 'w' => self.object(directive, arguments, Style::Write),
            'c' => self.character(directive, arguments),
            'p' => self.plural(directive, arguments),
            'd' | 'b' | 'o' | 'x' | 'r' => self.integer(directive, arguments),
            'f' => self.fixed(directive, arguments),
            'e' => self.exponential(directive, arguments),
            '$' => self.money(directive, arguments),
            't' => self.tabulate(directive, arguments),
            '%' | 'n' | '&' | '~' | '|' => self.repeat(directive, arguments),
            '\n' => self.out.repeat('\n', directive.at.into()),
            _ => Err(unknown(directive)),
        }
        .map(|()| Flow::Onward)
    }

    /// Appends `text`, with `filler` on its left to make it `width` wide.
    fn align_right(&mut self, text: &str, width: usize, filler: char) -> Result<()> {
        self.out.repeat(filler, width.saturating_sub(text.chars().count()))?;
        self.out.push(text)
    }

    fn displayed(&mut self, value: Value) -> Result<String> {
        let start = self.out.as_str().len();
        self.out.print(value, Style::Display, Labelling::Cycles)?;
        Ok(self.out.split_off(start))
    }

    fn object(
        &mut self,
        directive: &Directive<'_>,
        arguments: &mut Arguments,
        style: Style,
    ) -> Result<()> {
        let [width, step, least, filler] = arguments.parameters(directive)?;
        let start = self.out.as_str().len();
        self.out.print(arguments.next()?, style, Labelling::Cycles)?;
        if directive.parameters.is_empty() {
            return Ok(());
        }
        let (text, least) = (self.out.split_off(start), least.or(0_usize)?);
        let lacking = width.or(0_usize)?.saturating_sub(text.chars().count() + least);
        let padding = least + lacking.next_multiple_of(step.or(1_usize)?.max(1));
        let (before, after) = if directive.at { (padding, 0) } else { (0, padding) };
        self.out.repeat(filler.or(' ')?, before)?;
        self.out.push(&text)?;
        self.out.repeat(filler.or(' ')?, after)
    }

    fn character(&mut self, directive: &Directive<'_>, arguments: &mut Arguments) -> Result<()> {
        let [] = arguments.parameters(directive)?;
        let character = char::check(arguments.next()?)?;
        if !directive.colon && !directive.at {
            return self.out.put_char(character);
        }
        let start = self.out.as_str().len();
        self.out.print(Value::char(character), Style::Write, Labelling::Nothing)?;
        if !directive.colon {
            return Ok(());
        }
        match &self.out.split_off(start)["#\\".len()..] {
            name if name.chars().count() > 1 => self.out.push(&format!("<{name}>")),
            itself => self.out.push(itself),
        }
    }

    fn plural(&mut self, directive: &Directive<'_>, arguments: &mut Arguments) -> Result<()> {
        let [] = arguments.parameters(directive)?;
        arguments.go_to(arguments.position.checked_sub(directive.colon.into()))?;
        let [one, many] = if directive.at { ["y", "ies"] } else { ["", "s"] };
        self.out.push(if arguments.next()? == Value::small(1) { one } else { many })
    }

    fn repeat(&mut self, directive: &Directive<'_>, arguments: &mut Arguments) -> Result<()> {
        let [count] = arguments.parameters(directive)?;
        let (count, text) = (count.or(1_usize)?, self.out.as_str());
        let is_mid_line =
            if text.is_empty() { self.starts_mid_line } else { !text.ends_with('\n') };
        match directive.letter {
            '~' => self.out.repeat('~', count),
            '|' => self.out.repeat('\x0c', count),
            '&' if !is_mid_line => self.out.repeat('\n', count.saturating_sub(1)),
            _ => self.out.repeat('\n', count),
        }
    }

    fn tabulate(&mut self, directive: &Directive<'_>, arguments: &mut Arguments) -> Result<()> {
        let [target, step] = arguments.parameters(directive)?;
        let (target, step) = (target.or(1_usize)?, step.or(1_usize)?);
        let column = self.out.as_str().chars().rev().take_while(|&one| one != '\n').count();
        self.vm.meter.charge(column / 8)?;
        let spaces = match column.checked_sub(target) {
            _ if directive.at => (column + target).next_multiple_of(step.max(1)) - column,
            None => target - column,
            Some(past) => past.checked_rem(step).map_or(0, |beyond| step - beyond),
        };
        self.out.repeat(' ', spaces)
    }
}

primitives! {
    /// `(%format who template objects srfi-48? mid-line?)`: the template, filled in.
    #[primitive("%format", Reads)]
    fn format(vm: &mut Context, who: Symbol, template: Value, objects: Value, is_srfi_48: bool, starts_mid_line: bool) -> Result<Value> {
        let mut formatter = Formatter { vm, out: Buffer::new(vm), is_srfi_48, starts_mid_line, depth: 0 };
        let outcome = formatter.with_template(template, |formatter, pieces| {
            let mut arguments = Arguments::new(formatter.vm, template, objects)?;
            formatter.run(pieces, &mut arguments)?;
            arguments.finish()
        });
        outcome.map_err(|fault| fault.named(vm.heap.name(who)))?;
        formatter.out.into_string()
    }
}
