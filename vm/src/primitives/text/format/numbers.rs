//! The directives for numbers.

use microlisp_datum::number::RealRef;

use super::Formatter;
use super::arguments::{Arguments, Setting};
use super::template::Directive;
use crate::fault::{Fault, Result};
use crate::primitives::number::{real, view};
use crate::primitives::text::numerals::{Numerals, Tie, has_minus, radix};

/// The radix that a letter stands for.
pub fn radix_of(letter: char) -> u8 {
    match letter {
        'b' => 2,
        'o' => 8,
        'x' => 16,
        _ => 10,
    }
}

fn sign(x: RealRef<'_>, directive: &Directive<'_>) -> &'static str {
    match has_minus(x) {
        true => "-",
        false if directive.at => "+",
        false => "",
    }
}

fn grouped(digits: &str, size: usize, comma: char) -> String {
    let mut text = String::new();
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(size) {
            text.push(comma);
        }
        text.push(digit);
    }
    text
}

/// The most places that leave `room` for a numeral of `size`, but no more than identify it.
fn fitting_places(size: f64, room: Option<usize>) -> usize {
    let shortest = size.to_string();
    let (whole, fraction) = shortest.split_once('.').unwrap_or((&shortest, "0"));
    let whole = whole.trim_start_matches('0');
    fraction.len().min(room.unwrap_or(usize::MAX).saturating_sub(whole.len() + 1))
}

/// The width of a field, and what fills it when the numeral is too long or too short.
struct Field {
    width: Option<usize>,
    overflow: Option<char>,
    filler: char,
}

impl Field {
    fn new(width: Setting, overflow: Setting, filler: Setting) -> Result<Field> {
        Ok(Field { width: width.get()?, overflow: overflow.get()?, filler: filler.or(' ')? })
    }
}

impl<'a> Formatter<'a> {
    fn numerals(&self) -> Numerals<'a> {
        Numerals::decimal(self.vm, Tie::AwayFromZero)
    }

    fn fill(&mut self, field: &Field, sign: &str, numeral: &str) -> Result<()> {
        let exceeds =
            |numeral: &str| field.width.is_some_and(|width| sign.len() + numeral.len() > width);
        let may_drop_zero = numeral.starts_with("0.") && numeral.len() > 2;
        let numeral = &numeral[usize::from(may_drop_zero && exceeds(numeral))..];
        let width = field.width.unwrap_or(0);
        match field.overflow {
            Some(overflow) if exceeds(numeral) => self.out.repeat(overflow, width),
            _ => self.align_right(&[sign, numeral].concat(), width, field.filler),
        }
    }

    pub fn integer(&mut self, directive: &Directive<'_>, arguments: &mut Arguments) -> Result<()> {
        let (radix, [width, filler, comma, group]) = if directive.letter == 'r' {
            let [base, others @ ..] = arguments.parameters::<5>(directive)?;
            let needs_radix = || Fault::error("`~r` needs a radix, as in `~3r`", &[]);
            (radix(base.get()?.ok_or_else(needs_radix)?)?, others)
        } else {
            (radix_of(directive.letter), arguments.parameters(directive)?)
        };
        let value = arguments.next()?;
        let text = match view(&self.vm.heap, value) {
            None => self.displayed(value)?,
            Some(z) => match (Numerals { radix, ..self.numerals() }).plain(z)? {
                numeral if z.is_real() && z.re.is_exact_integer() => {
                    let digits = numeral.trim_start_matches('-').to_ascii_uppercase();
                    let group = if directive.colon { group.or(3)? } else { 0 };
                    sign(z.re, directive).to_owned() + &grouped(&digits, group, comma.or(',')?)
                }
                numeral if z.is_real() && z.re.is_finite() && radix > 10 => {
                    numeral.to_ascii_uppercase()
                }
                numeral => numeral,
            },
        };
        self.align_right(&text, width.or(0)?, filler.or(' ')?)
    }

    pub fn fixed(&mut self, directive: &Directive<'_>, arguments: &mut Arguments) -> Result<()> {
        let [width, places, scale, overflow, filler] = arguments.parameters(directive)?;
        let (field, x) = (Field::new(width, overflow, filler)?, real(self.vm, arguments.next()?)?);
        if !x.is_finite() {
            return self.fill(&field, "", &self.numerals().plain(x.into())?);
        }
        let (sign, scale) = (sign(x, directive), scale.integer()?.unwrap_or(0));
        let numeral = match places.get()? {
            Some(places) => self.numerals().unsigned_fixed(x, places, scale)?,
            None => {
                let size = x.to_f64().abs() * 10_f64.powf(scale as f64);
                let room = field.width.map(|width| width.saturating_sub(sign.len()));
                let places = fitting_places(size, room);
                let mut numeral = match x {
                    // The exact digits of a large float are more than it means.
                    RealRef::Float(_) if size.fract() == 0.0 => {
                        format!("{size}.{}", "0".repeat(places))
                    }
                    _ => self.numerals().unsigned_fixed(x, places, scale)?,
                };
                while numeral.ends_with('0') && !numeral.ends_with(".0") {
                    numeral.pop();
                }
                numeral
            }
        };
        self.fill(&field, sign, &numeral)
    }

    pub fn exponential(
        &mut self,
        directive: &Directive<'_>,
        arguments: &mut Arguments,
    ) -> Result<()> {
        let [width, places, exponent_width, before_point, overflow, filler, marker] =
            arguments.parameters(directive)?;
        let (field, x) =
            (Field::new(width, overflow, filler)?, real(self.vm, arguments.next()?)?.to_f64());
        if !x.is_finite() {
            return self.fill(&field, "", &self.numerals().plain(RealRef::Float(x).into())?);
        }
        let (sign, before_point) = (sign(RealRef::Float(x), directive), before_point.or(1_usize)?);
        let (marker, exponent_width) = (marker.or('e')?, exponent_width.or(1_usize)?);
        self.vm.heap.reserve(4 * (before_point + exponent_width))?;
        let numeral = |count: Option<usize>| -> Result<String> {
            let count = count.map(|count| count.max(before_point).max(1));
            let (mut digits, exponent) = self.numerals().significant(x, count)?;
            if count.is_none() {
                digits += &"0".repeat((before_point + 1).saturating_sub(digits.len()));
            }
            let (whole, fraction) = digits.split_at(before_point);
            let exponent = if x == 0.0 { 0 } else { exponent + 1 - before_point as i64 };
            let (size, sign) = (exponent.abs().to_string(), if exponent < 0 { '-' } else { '+' });
            let zeros = "0".repeat(exponent_width.saturating_sub(size.len()));
            Ok(format!("{whole:0>1}.{fraction}{marker}{sign}{zeros}{size}"))
        };
        let mut text = numeral(places.get::<usize>()?.map(|places| places + before_point.min(1)))?;
        let excess = field.width.map_or(0, |width| (sign.len() + text.len()).saturating_sub(width));
        if excess > 0 && places.get::<usize>()?.is_none() {
            let count = self.numerals().significant(x, None)?.0.len();
            text = numeral(Some(count.saturating_sub(excess).max(2)))?;
        }
        self.fill(&field, sign, &text)
    }

    pub fn money(&mut self, directive: &Directive<'_>, arguments: &mut Arguments) -> Result<()> {
        let [places, whole_digits, width, filler] = arguments.parameters(directive)?;
        let x = real(self.vm, arguments.next()?)?;
        if !x.is_finite() {
            return self.align_right(
                &self.numerals().plain(x.into())?,
                width.or(0)?,
                filler.or(' ')?,
            );
        }
        let (sign, places) = (sign(x, directive), places.or(2)?);
        let numeral = self.numerals().unsigned_fixed(x, places, 0)?;
        let length = numeral.len().max(whole_digits.or(1_usize)? + 1 + places);
        let (before_padding, after_padding) = if directive.colon { (sign, "") } else { ("", sign) };
        self.out.push(before_padding)?;
        self.out.repeat(filler.or(' ')?, width.or(0_usize)?.saturating_sub(sign.len() + length))?;
        self.out.push(after_padding)?;
        self.align_right(&numeral, length, '0')
    }
}
