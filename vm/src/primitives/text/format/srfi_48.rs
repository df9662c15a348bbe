//! The directives that SRFI 48 adds, or to which it gives another meaning.

use microlisp_datum::number::{NumberRef, RealRef};

use super::Formatter;
use super::arguments::Arguments;
use super::numbers::radix_of;
use super::template::Directive;
use crate::fault::Result;
use crate::primitives::io::{Labelling, Style};
use crate::primitives::text::numerals::{Numerals, Tie, number};
use crate::primitives::text::pretty;

/// From this size on, `~F` gives an exponent to a float that does not fit its field.
const LARGE: f64 = 1e10;

const HELP: &str = "\
(format [destination] template value ...)
The destination is a port, #t for the current one, or #f for a string. Text is Unicode.
~a     the value as display prints it
~s     the value as write prints it
~w     the value as write-shared prints it
~y     the value as pretty-print prints it
~d     a number in decimal
~x     a number in hexadecimal
~o     a number in octal
~b     a number in binary
~w,dF  a number or a string in a field of width w, with d digits after the point
~c     a character
~?     another template, and a list of its values
~k     the same as ~?
~~     a tilde
~t     a tab
~_     a space
~%     a newline
~&     a newline, unless one has just been printed
~h     this text
";

impl Formatter<'_> {
    /// Says whether the directive was one of these.
    pub fn srfi_48_directive(
        &mut self,
        directive: &Directive<'_>,
        arguments: &mut Arguments,
    ) -> Result<bool> {
        let is_bare = directive.source.len() == 2;
        match directive.letter {
            'f' => self.srfi_48_fixed(directive, arguments)?,
            _ if !is_bare => return Ok(false),
            'w' => self.out.print(arguments.next()?, Style::Write, Labelling::Shared)?,
            'y' => pretty::print(self.vm, &mut self.out, arguments.next()?)?,
            'd' | 'b' | 'o' | 'x' => {
                let numerals =
                    Numerals { vm: self.vm, radix: radix_of(directive.letter), tie: Tie::ToEven };
                self.out.push(&numerals.plain(number(self.vm, arguments.next()?)?)?)?;
            }
            'k' => self.include(directive, arguments)?,
            't' => self.out.push("\t")?,
            '_' => self.out.push(" ")?,
            'h' => self.out.push(HELP)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn srfi_48_fixed(
        &mut self,
        directive: &Directive<'_>,
        arguments: &mut Arguments,
    ) -> Result<()> {
        let [width, places] = arguments.parameters(directive)?;
        let (width, value) = (width.get::<usize>()?, arguments.next()?);
        let numerals = Numerals::decimal(self.vm, Tie::ToEven);
        let text = match (value.as_string(), places.get()?) {
            (Some(_), _) => self.displayed(value)?,
            (None, None) => numerals.plain(number(self.vm, value)?)?,
            (None, Some(places)) => with_places(numerals, number(self.vm, value)?, places, width)?,
        };
        self.align_right(&text, width.unwrap_or(0), ' ')
    }
}

fn with_places(
    numerals: Numerals<'_>,
    z: NumberRef<'_>,
    places: usize,
    width: Option<usize>,
) -> Result<String> {
    let fixed = numerals.fixed(z, places, true)?;
    let overflows = z.is_real() && width.is_some_and(|width| fixed.len() > width);
    match z.re {
        RealRef::Float(x) if overflows && x.is_finite() && x.abs() >= LARGE => {
            let (digits, exponent) = numerals.significant(x, Some(places + 1))?;
            let sign = if x < 0.0 { "-" } else { "" };
            Ok(format!("{sign}{}.{}e{exponent}", &digits[..1], &digits[1..]))
        }
        _ => Ok(fixed),
    }
}
